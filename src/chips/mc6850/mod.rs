//! The Motorola MC6850 asynchronous communications interface adapter.
//!
//! ```text
//!             ┌────────┐
//!   D0-D7 ◀─▶ │        │──▶  Tx Data
//!      RS ──▶ │        │◀──  Rx Data
//!     IRQ ◀──o│ MC6850 │o──▶ RTS
//!  Tx CLK ──▶ │        │o◀── CTS
//!  Rx CLK ──▶ │        │o◀── DCD
//!             └────────┘
//! ```
//!
//! Call [`Acia::advance`] to bring the chip to an instant, then read, write or change its pins there.

use super::Inspection;
use super::serial::{
    Duplex, Format, Frame, Parity, Rate, Receiver, Settings, StartRule, Transmitter,
};
use crate::signal::Warnings;
use crate::time::Time;
use bitflags::bitflags;

bitflags! {
    /// The input pins that are high.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Inputs: u8 {
        const RX = 0x01;
        const CTS = 0x02;
        const DCD = 0x04;
    }

    /// The output pins that are high.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Outputs: u8 {
        const TX = 0x01;
        const RTS = 0x02;
        const IRQ = 0x04;
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    struct Status: u8 {
        const RDRF = 0x01;
        const TDRE = 0x02;
        const DCD = 0x04;
        const CTS = 0x08;
        const FE = 0x10;
        const OVRN = 0x20;
        const PE = 0x40;
        const IRQ = 0x80;
    }
}

/// The control register.
#[derive(Clone, Copy, Debug)]
struct Control(u8);

/// CR6 and CR5.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum TransmitControl {
    Plain,
    Interrupt,
    RtsHigh,
    Break,
}

impl Control {
    /// Clock ticks in a bit. `None` is a master reset.
    fn divide(self) -> Option<u64> {
        [Some(1), Some(16), Some(64), None][usize::from(self.0 & 3)]
    }

    fn format(self) -> Format {
        use Parity::{Even, None, Odd};
        let formats = [
            (7, Even, 2),
            (7, Odd, 2),
            (7, Even, 1),
            (7, Odd, 1),
            (8, None, 2),
            (8, None, 1),
            (8, Even, 1),
            (8, Odd, 1),
        ];
        let (data_bits, parity, stop_bits) = formats[usize::from(self.0 >> 2 & 7)];
        Format {
            data_bits,
            parity,
            stop_halves: 2 * stop_bits,
        }
    }

    fn transmit(self) -> TransmitControl {
        use TransmitControl::*;
        [Plain, Interrupt, RtsHigh, Break][usize::from(self.0 >> 5 & 3)]
    }

    fn receive_interrupt(self) -> bool {
        self.0 & 0x80 != 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// Held in reset since the power came on.
    PowerOn,
    /// In the first master reset, which still holds RTS high.
    FirstReset,
    Reset,
    Running,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Overrun {
    None,
    /// A character was lost, but the good one before it has not been read yet.
    Hidden,
    Shown,
}

/// A rise of DCD is remembered until the status and then the data are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum CarrierLoss {
    None,
    Latched,
    StatusRead,
}

/// What is fixed when the chip is soldered in.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub tx_clock_hz: u32,
    pub rx_clock_hz: u32,
    /// Stay in reset until a master reset, as the sheet says. Many real chips do not, and ROMs rely on that.
    pub strict: bool,
}

#[derive(Clone, Debug)]
pub struct Acia {
    options: Options,
    clock_error_percent: f64,
    now: Time,
    transmitter: Transmitter,
    receiver: Receiver,
    inputs: Inputs,
    state: State,
    control: Control,
    tdr: Option<u8>,
    rdr: Frame,
    rdrf: bool,
    overrun: Overrun,
    carrier_loss: CarrierLoss,
}

impl Acia {
    pub fn new(options: Options) -> Self {
        let rate = Rate::from_clock(options.tx_clock_hz, 1);
        Self {
            options,
            clock_error_percent: 0.0,
            now: Time::ZERO,
            transmitter: Transmitter::new(rate),
            receiver: Receiver::new(rate, StartRule::LowForHalfABit),
            inputs: Inputs::RX,
            state: State::PowerOn,
            control: Control(0x03),
            tdr: None,
            rdr: Frame::default(),
            rdrf: false,
            overrun: Overrun::None,
            carrier_loss: CarrierLoss::None,
        }
    }

    pub fn outputs(&self) -> Outputs {
        let (mut outputs, transmit) = (Outputs::empty(), self.control.transmit());
        outputs.set(
            Outputs::TX,
            self.transmitter.level() && !(self.is_running() && transmit == TransmitControl::Break),
        );
        outputs.set(
            Outputs::RTS,
            matches!(self.state, State::PowerOn | State::FirstReset)
                || transmit == TransmitControl::RtsHigh,
        );
        outputs.set(Outputs::IRQ, !self.status().contains(Status::IRQ));
        outputs
    }

    pub fn settings(&self) -> Duplex {
        Duplex::of(
            &self.transmitter,
            &self.receiver,
            self.is_running().then(|| self.control.format()),
        )
    }

    pub fn inspect(&self, out: &mut Inspection) {
        let control = self.control;
        let divide = control
            .divide()
            .map_or("master reset".into(), |ticks| format!("÷{ticks}"));
        let interrupt = if control.receive_interrupt() {
            "on"
        } else {
            "off"
        };
        out.add(
            "Line",
            self.settings()
                .tx
                .map_or("in reset".into(), |settings| settings.to_string()),
        )
        .register(
            "Control",
            control.0,
            format!(
                "{divide}, {}, transmit {:?}, RIE {interrupt}",
                control.format(),
                control.transmit()
            ),
        )
        .flags("Status", Status::from_bits_retain(self.peek(false)))
        .register("RDR", self.peek(true), "")
        .add(
            "TDR",
            self.tdr
                .map_or("empty".into(), |byte| format!("${byte:02X}")),
        );
    }

    pub fn set_clock_error(&mut self, percent: f64) {
        self.clock_error_percent = percent;
        self.set_rates();
    }

    /// When the chip next does something by itself.
    pub fn next_event(&self) -> Time {
        self.transmitter
            .next_event()
            .min(self.receiver.next_event())
    }

    /// Runs everything that is due before `until`.
    pub fn advance(&mut self, until: Time, warnings: &mut Warnings) {
        while self.next_event() < until {
            self.now = self.next_event();
            let settings = Settings {
                rate: self.receiver.rate(),
                format: self.control.format(),
            };
            if self.now == self.transmitter.next_event() {
                self.transmitter.shift(settings.format, || self.tdr.take());
            } else if let Some(frame) = self.receiver.sample(settings.format) {
                frame.check(self.now, settings, warnings);
                if !self.rdrf {
                    (self.rdr, self.rdrf) = (frame, true);
                    continue;
                }
                frame.overran(self.now, settings, warnings);
                if self.overrun == Overrun::None {
                    self.overrun = Overrun::Hidden;
                }
            }
        }
        self.now = until;
    }

    pub fn set_inputs(&mut self, inputs: Inputs) {
        if (inputs - self.inputs).contains(Inputs::DCD) && self.is_running() {
            self.carrier_loss = CarrierLoss::Latched;
        }
        self.inputs = inputs;
        self.receiver
            .set_level(self.now, inputs.contains(Inputs::RX));
        if !self.is_running() || inputs.contains(Inputs::DCD) {
            self.reset_receiver();
        }
    }

    /// What [`read`](Self::read) would return, with none of its effects. `rs` chooses data over status.
    pub fn peek(&self, rs: bool) -> u8 {
        if rs {
            self.rdr.data
        } else {
            self.status().bits()
        }
    }

    pub fn read(&mut self, rs: bool) -> u8 {
        let value = self.peek(rs);
        match (rs, self.carrier_loss) {
            (false, CarrierLoss::Latched) => self.carrier_loss = CarrierLoss::StatusRead,
            (true, CarrierLoss::StatusRead) => self.carrier_loss = CarrierLoss::None,
            _ => {}
        }
        if rs {
            self.rdrf = self.overrun == Overrun::Hidden;
            self.overrun = if self.rdrf {
                Overrun::Shown
            } else {
                Overrun::None
            };
        }
        value
    }

    pub fn write(&mut self, rs: bool, value: u8, warnings: &mut Warnings) {
        if self.state == State::PowerOn && (rs || Control(value).divide().is_some()) {
            let is_ignored = rs || self.options.strict;
            warnings.raise("acia-no-master-reset", self.now, || {
                let (register, outcome) = (if rs { "TDR" } else { "the control register" }, if is_ignored { ", and was ignored" } else { "" });
                format!("${value:02X} was written to {register} before any master reset{outcome}; the sheet asks for $03 first")
            });
            if is_ignored {
                return;
            }
        }
        if !rs {
            return self.write_control(Control(value));
        }
        if self.is_running() {
            if let Some(lost) = self.tdr.replace(value) {
                warnings.raise("uart-tx-overwrite", self.now, || {
                    format!("${lost:02X} was overwritten in TDR, and is lost; wait for TDRE")
                });
            }
            self.transmitter.wake(self.now, 0);
        }
    }

    fn write_control(&mut self, control: Control) {
        self.control = control;
        self.state = match (control.divide(), self.state) {
            (Some(_), _) => State::Running,
            (None, State::PowerOn) => State::FirstReset,
            (None, _) => State::Reset,
        };
        self.set_rates();
        if !self.is_running() {
            self.reset_receiver();
            (self.transmitter, self.tdr, self.carrier_loss) = (
                Transmitter::new(self.transmitter.rate()),
                None,
                CarrierLoss::None,
            );
        }
    }

    fn is_running(&self) -> bool {
        self.state == State::Running
    }

    fn set_rates(&mut self) {
        let Some(divide) = self.control.divide() else {
            return;
        };
        let rate = |hz| Rate::from_clock(hz, divide).with_error(self.clock_error_percent);
        self.transmitter
            .set_rate(self.now, rate(self.options.tx_clock_hz));
        self.receiver
            .set_rate(self.now, rate(self.options.rx_clock_hz));
    }

    fn reset_receiver(&mut self) {
        self.receiver.reset();
        (self.rdr, self.rdrf, self.overrun) = (
            Frame {
                data: self.rdr.data,
                ..Frame::default()
            },
            false,
            Overrun::None,
        );
    }

    fn status(&self) -> Status {
        let (is_clear_to_send, lost_carrier) = (
            !self.inputs.contains(Inputs::CTS),
            self.carrier_loss != CarrierLoss::None,
        );
        let tdre = self.tdr.is_none() && is_clear_to_send && self.is_running();
        let mut status = Status::empty();
        status.set(Status::RDRF, self.rdrf);
        status.set(Status::TDRE, tdre);
        status.set(
            Status::DCD,
            lost_carrier || self.inputs.contains(Inputs::DCD),
        );
        status.set(Status::CTS, !is_clear_to_send);
        status.set(Status::FE, self.rdr.framing_error);
        status.set(Status::OVRN, self.overrun == Overrun::Shown);
        status.set(Status::PE, self.rdr.parity_error);
        let from_receiver = self.control.receive_interrupt() && (self.rdrf || lost_carrier);
        status.set(
            Status::IRQ,
            from_receiver || tdre && self.control.transmit() == TransmitControl::Interrupt,
        );
        status
    }
}

#[cfg(test)]
mod tests;
