//! What a port tells a cable or a protocol decoder about itself.

use super::format::Format;
use super::receiver::Receiver;
use super::settings::Settings;
use super::transmitter::Transmitter;
use crate::time::Time;

/// The two halves of a port. A half that is in reset, or has not been given a rate, has no settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Duplex {
    pub tx: Option<Settings>,
    pub rx: Option<Settings>,
    /// The earliest that a new character can start on TX.
    pub tx_free_at: Time,
    /// The earliest that a new character can start on RX.
    pub rx_free_at: Time,
}

impl Duplex {
    /// Describes a port whose halves share `format`, which is `None` while the port is not set up.
    pub fn of(transmitter: &Transmitter, receiver: &Receiver, format: Option<Format>) -> Self {
        let settings_at = |rate| format.map(|format| Settings { rate, format });
        Self {
            tx: settings_at(transmitter.rate()),
            rx: settings_at(receiver.rate()),
            tx_free_at: transmitter.free_at(),
            rx_free_at: receiver.free_at(format.unwrap_or_default()),
        }
    }

    /// A port with the same settings in both directions.
    pub fn both(settings: Settings) -> Self {
        Self {
            tx: Some(settings),
            rx: Some(settings),
            ..Self::default()
        }
    }
}
