//! A controller that talks to an appliance over its wires, for tests.

use super::port::Port;
use crate::chips::serial::Settings;
use crate::time::Time;

/// The wires are looked at this often, which is several times in a bit at the fastest rate.
const STEP: Time = Time::from_ns(4000);

/// Something on the far end of the cable.
pub trait Appliance {
    /// Runs everything that is due before `until`.
    fn run(&mut self, until: Time);
    fn port(&mut self) -> &mut Port;
}

pub struct Bench<T> {
    pub device: T,
    /// The controller's own port.
    pub port: Port,
    now: Time,
}

impl<T: Appliance> Bench<T> {
    pub fn new(device: T, settings: Settings) -> Self {
        Self {
            device,
            port: Port::new(settings),
            now: Time::ZERO,
        }
    }

    /// Sends bytes that are written in hexadecimal, and returns what comes back within `ms`, written the same way.
    pub fn ask(&mut self, request: &str, ms: u32) -> String {
        self.port.send(self.now, &from_hex(request));
        self.wait(ms)
    }

    /// Returns what comes within `ms`, in hexadecimal.
    pub fn wait(&mut self, ms: u32) -> String {
        let end = self.now + Time::from_ms(ms);
        let mut reply = Vec::new();
        while self.now < end {
            self.now += STEP;
            while self.port.next_event() < self.now {
                if let Some(frame) = self.port.step() {
                    reply.push(frame.data);
                }
            }
            self.device.run(self.now);
            let far_end = self.device.port();
            far_end.set_rx(self.now, self.port.tx());
            self.port.set_rx(self.now, far_end.tx());
        }
        to_hex(&reply)
    }
}

fn from_hex(text: &str) -> Vec<u8> {
    text.split_whitespace()
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect()
}

pub fn to_hex(bytes: &[u8]) -> String {
    let words: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    words.join(" ")
}
