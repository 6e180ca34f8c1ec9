//! The ST16C450 UART, and one channel of the ST16C2550, which is the same with 16-byte FIFOs.
//!
//! ```text
//!             ┌──────────┐
//!   D0-D7 ◀─▶ │          │──▶  TX
//!   A0-A2 ──▶ │          │◀──  RX
//!     INT ◀── │ ST16C450 │o──▶ RTS DTR OP2, and OP1 on a 450
//!   RESET ──▶ │ ST16C2550│o◀── CTS DSR RI CD
//!    XTAL ──▶ │          │◀──  RCLK on a 450
//!             │          │o──▶ TXRDY RXRDY on a 2550
//!             └──────────┘
//! ```
//!
//! Call [`Uart::advance`] to bring the chip to an instant, then read, write or change its pins there.

mod fifo;
mod registers;

use super::Inspection;
use super::serial::{Duplex, Rate, Receiver, Settings, StartRule, Transmitter};
use crate::signal::Warnings;
use crate::time::Time;
use bitflags::bitflags;
use fifo::ReceiveFifo;
use registers::{DATA, FCR, Fcr, IER, ISR, Ier, Isr, LCR, LSR, Lcr, Lsr, MCR, MSR, Mcr, Msr, SPR};
use std::collections::VecDeque;

/// From rest, a start bit comes 8 to 24 ticks after the write.
const LEAD_TICKS: u64 = 8;
/// Firmware may set IER and MCR in either order, so the two are given this long to agree.
const INT_GRACE: Time = Time::from_ms(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    St16c450,
    St16c2550,
}

bitflags! {
    /// The input pins that are high.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Inputs: u8 {
        const RX = 0x01;
        const CTS = 0x02;
        const DSR = 0x04;
        const CD = 0x08;
        const RI = 0x10;
        const RESET = 0x20;
    }

    /// The output pins that are high. A 2550's INT counts as low while it floats.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Outputs: u8 {
        const TX = 0x01;
        const RTS = 0x02;
        const DTR = 0x04;
        const OP2 = 0x08;
        const INT = 0x10;
        const TXRDY = 0x20;
        const RXRDY = 0x40;
        const OP1 = 0x80;
    }
}

/// Each modem output, with the input that it feeds in loop-back.
const MODEM_LINES: [(Mcr, Outputs, Inputs, Msr); 4] = [
    (Mcr::RTS, Outputs::RTS, Inputs::CTS, Msr::CTS),
    (Mcr::DTR, Outputs::DTR, Inputs::DSR, Msr::DSR),
    (Mcr::OP1, Outputs::OP1, Inputs::RI, Msr::RI),
    (Mcr::OP2, Outputs::OP2, Inputs::CD, Msr::CD),
];

/// One UART channel.
#[derive(Clone, Debug)]
pub struct Uart {
    model: Model,
    crystal_hz: u32,
    /// The receiver's own clock, unless RCLK is tied to BAUDOUT as it usually is.
    rclk_hz: Option<u32>,
    clock_error_percent: f64,
    now: Time,
    transmitter: Transmitter,
    receiver: Receiver,
    inputs: Inputs,
    outputs: Outputs,
    rhr: ReceiveFifo,
    thr: VecDeque<u8>,
    thr_interrupt: bool,
    ier: Ier,
    fcr: Fcr,
    lcr: Lcr,
    mcr: Mcr,
    msr: Msr,
    spr: u8,
    /// DLL and DLM.
    divisor: [u8; 2],
    /// When to warn that IER is set but INT is not, if nothing changes.
    int_warning_due: Time,
}

impl Uart {
    /// A chip just out of reset.
    pub fn new(model: Model, crystal_hz: u32, rclk_hz: Option<u32>) -> Self {
        let rate = Rate::new(crystal_hz, 1);
        let mut uart = Self {
            model,
            crystal_hz,
            rclk_hz,
            clock_error_percent: 0.0,
            now: Time::ZERO,
            transmitter: Transmitter::new(rate),
            receiver: Receiver::new(rate, StartRule::LowInTheMiddle),
            inputs: !Inputs::RESET,
            outputs: Outputs::empty(),
            rhr: ReceiveFifo::default(),
            thr: VecDeque::new(),
            thr_interrupt: false,
            ier: Ier::empty(),
            fcr: Fcr::empty(),
            lcr: Lcr::empty(),
            mcr: Mcr::empty(),
            msr: Msr::empty(),
            spr: if model == Model::St16c2550 { 0xFF } else { 0 },
            divisor: [0, 0],
            int_warning_due: Time::NEVER,
        };
        uart.set_rates();
        uart.settle();
        uart
    }

    pub fn outputs(&self) -> Outputs {
        self.outputs
    }

    pub fn settings(&self) -> Duplex {
        let is_set = self.divisor != [0, 0] && !self.lcr.contains(Lcr::DIVISOR_LATCH);
        Duplex::of(
            &self.transmitter,
            &self.receiver,
            is_set.then(|| self.lcr.format()),
        )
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
            .min(self.rhr.time_out_due())
            .min(self.int_warning_due)
    }

    /// Runs everything that is due before `until`.
    pub fn advance(&mut self, until: Time, warnings: &mut Warnings) {
        while self.next_event() < until {
            self.now = self.next_event();
            if self.now == self.transmitter.next_event() {
                let take = || {
                    self.thr
                        .pop_front()
                        .inspect(|_| self.thr_interrupt = self.thr.is_empty())
                };
                self.transmitter.shift(self.lcr.format(), take);
            } else if self.now == self.receiver.next_event() {
                self.receive(warnings);
            } else if self.now == self.rhr.time_out_due() {
                self.rhr.time_out();
            } else {
                self.int_warning_due = Time::NEVER;
                warnings.raise("uart-int-disabled", self.now, || {
                    format!(
                        "IER is ${:02X}, but INT floats, because MCR bit 3 is clear",
                        self.ier.bits()
                    )
                });
            }
            self.settle();
        }
        self.now = until;
    }

    pub fn set_inputs(&mut self, inputs: Inputs) {
        self.inputs = inputs;
        self.settle();
    }

    pub fn inspect(&self, out: &mut Inspection) {
        out.add(
            "Line",
            self.settings()
                .tx
                .map_or("stopped".into(), |settings| settings.to_string()),
        )
        .add("Divisor", u16::from_le_bytes(self.divisor))
        .register("RHR", self.rhr.top(), "")
        .add("THR", format!("{:02X?}", self.thr))
        .flags("IER", self.ier)
        .register("ISR", self.peek(ISR), format!("{:?}", self.isr()))
        .flags("LCR", self.lcr)
        .flags("MCR", self.mcr)
        .flags("LSR", Lsr::from_bits_retain(self.peek(LSR)))
        .flags("MSR", self.msr)
        .register("SPR", self.spr, "");
        if self.model == Model::St16c2550 {
            out.flags("FCR", self.fcr)
                .add("Trigger level", self.fcr.trigger_level());
        }
    }

    /// What [`read`](Self::read) would return, with none of its effects.
    pub fn peek(&self, register: u8) -> u8 {
        match register & 7 {
            index @ (DATA | IER) if self.lcr.contains(Lcr::DIVISOR_LATCH) => {
                self.divisor[usize::from(index)]
            }
            DATA => self.rhr.top(),
            IER => self.ier.bits(),
            ISR => {
                self.isr() as u8
                    | if self.fcr.contains(Fcr::ENABLE) {
                        0xC0
                    } else {
                        0
                    }
            }
            LCR => self.lcr.bits(),
            MCR => self.mcr.bits(),
            LSR => {
                let mut lsr = self.rhr.status();
                lsr.set(Lsr::THR_EMPTY, self.thr.is_empty());
                lsr.set(
                    Lsr::TRANSMITTER_EMPTY,
                    self.thr.is_empty() && self.transmitter.is_at_rest(),
                );
                lsr.bits()
            }
            MSR => self.msr.bits(),
            _ => self.spr,
        }
    }

    pub fn read(&mut self, register: u8) -> u8 {
        let value = self.peek(register);
        match register & 7 {
            DATA if !self.lcr.contains(Lcr::DIVISOR_LATCH) => self.rhr.pop(self.time_out()),
            ISR if self.isr() == Isr::TransmitterEmpty => self.thr_interrupt = false,
            LSR => self.rhr.clear_errors(),
            MSR => self.msr -= Msr::DELTAS,
            _ => {}
        }
        self.settle();
        value
    }

    pub fn write(&mut self, register: u8, value: u8, warnings: &mut Warnings) {
        let was_gagged = self.is_gagged();
        match register & 7 {
            index @ (DATA | IER) if self.lcr.contains(Lcr::DIVISOR_LATCH) => {
                self.divisor[usize::from(index)] = value;
                self.set_rates();
            }
            DATA if self.thr.len() == self.fcr.depth() => warnings.raise("uart-tx-overwrite", self.now, || {
                format!("${value:02X} was written while THR was full, and is lost; wait for LSR bit 5")
            }),
            DATA => {
                self.thr.push_back(value);
                self.thr_interrupt = false;
                self.transmitter.wake(self.now, LEAD_TICKS);
            }
            IER => {
                let ier = Ier::from_bits_truncate(value);
                self.thr_interrupt |= (ier - self.ier).contains(Ier::TRANSMITTER_EMPTY) && self.thr.is_empty();
                self.ier = ier;
            }
            FCR if self.model == Model::St16c2550 => self.write_fcr(Fcr::from_bits_truncate(value)),
            LCR => self.lcr = Lcr::from_bits_retain(value),
            MCR => self.mcr = Mcr::from_bits_truncate(value),
            SPR => self.spr = value,
            _ => {}
        }
        if self.is_gagged() && !was_gagged {
            self.int_warning_due = self.now + INT_GRACE;
        }
        self.settle();
    }

    fn write_fcr(&mut self, fcr: Fcr) {
        let fcr = if fcr.contains(Fcr::ENABLE) {
            fcr
        } else {
            Fcr::empty()
        };
        let switched = (fcr ^ self.fcr).contains(Fcr::ENABLE);
        if switched || fcr.contains(Fcr::RESET_RECEIVER) {
            self.rhr.clear();
        }
        if switched || fcr.contains(Fcr::RESET_TRANSMITTER) {
            self.thr_interrupt |= !self.thr.is_empty();
            self.thr.clear();
        }
        self.fcr = fcr;
    }

    /// Whether an interrupt is enabled that could not reach the pin.
    fn is_gagged(&self) -> bool {
        self.model == Model::St16c2550 && !self.ier.is_empty() && !self.mcr.contains(Mcr::OP2)
    }

    fn isr(&self) -> Isr {
        let by_priority = [
            (
                Isr::LineStatus,
                Ier::LINE_STATUS,
                self.rhr.status().intersects(Lsr::ERRORS),
            ),
            (
                Isr::ReceiverReady,
                Ier::RECEIVER_READY,
                self.rhr.len() >= self.fcr.trigger_level(),
            ),
            (
                Isr::ReceiverTimeOut,
                Ier::RECEIVER_READY,
                self.rhr.has_timed_out(),
            ),
            (
                Isr::TransmitterEmpty,
                Ier::TRANSMITTER_EMPTY,
                self.thr_interrupt,
            ),
            (
                Isr::ModemStatus,
                Ier::MODEM_STATUS,
                self.msr.intersects(Msr::DELTAS),
            ),
        ];
        let reported = by_priority
            .into_iter()
            .find(|&(_, enable, pending)| pending && self.ier.contains(enable));
        reported.map_or(Isr::None, |(isr, ..)| isr)
    }

    fn receive(&mut self, warnings: &mut Warnings) {
        let settings = Settings {
            rate: self.receiver.rate(),
            format: self.lcr.format(),
        };
        let Some(frame) = self.receiver.sample(settings.format) else {
            return;
        };
        frame.check(self.now, settings, warnings);
        if !self.rhr.push(frame, self.fcr, self.time_out()) {
            frame.overran(self.now, settings, warnings);
        }
    }

    /// When the receiver times out, if nothing arrives or is read from now on.
    fn time_out(&self) -> Time {
        let bits = 4 * u64::from(self.lcr.format().data_bits) + 12;
        if self.fcr.contains(Fcr::ENABLE) {
            self.now + self.receiver.rate().bit_time() * bits
        } else {
            Time::NEVER
        }
    }

    fn set_rates(&mut self) {
        // The sheet gives a divisor of 0 no meaning. A 16-bit counter would take 65,536 cycles to come round.
        let rate = Rate::new(
            self.crystal_hz,
            u32::from(u16::from_le_bytes(self.divisor).wrapping_sub(1)) + 1,
        );
        let rx_rate = self.rclk_hz.map_or(rate, |hz| Rate::new(hz, 1));
        self.transmitter
            .set_rate(self.now, rate.with_error(self.clock_error_percent));
        self.receiver
            .set_rate(self.now, rx_rate.with_error(self.clock_error_percent));
    }

    /// Carries a change through the chip's combinational logic.
    fn settle(&mut self) {
        let in_reset = self.inputs.contains(Inputs::RESET);
        if in_reset {
            (self.ier, self.fcr, self.lcr, self.mcr) =
                (Ier::empty(), Fcr::empty(), Lcr::empty(), Mcr::empty());
            (self.rhr, self.thr, self.thr_interrupt) = Default::default();
            self.transmitter = Transmitter::new(self.transmitter.rate());
        }

        let loop_back = self.mcr.contains(Mcr::LOOP_BACK);
        let tx = self.transmitter.level() && !self.lcr.contains(Lcr::SET_BREAK);
        self.receiver.set_level(
            self.now,
            if loop_back {
                tx
            } else {
                self.inputs.contains(Inputs::RX)
            },
        );

        let (mut outputs, mut status) = (Outputs::empty(), Msr::empty());
        outputs.set(Outputs::TX, tx || loop_back);
        for (control, output, input, state) in MODEM_LINES {
            outputs.set(output, loop_back || !self.mcr.contains(control));
            status.set(
                state,
                if loop_back {
                    self.mcr.contains(control)
                } else {
                    !self.inputs.contains(input)
                },
            );
        }
        // Only the end of a ring counts as a change.
        let changed = (status ^ self.msr) - (status & Msr::RI);
        self.msr = status | self.msr & Msr::DELTAS | Msr::from_bits_retain(changed.bits() >> 4);
        if in_reset {
            self.receiver.reset();
            self.msr -= Msr::DELTAS;
        }

        let by_blocks = self.fcr.contains(Fcr::DMA_MODE_1);
        outputs.set(
            Outputs::TXRDY,
            self.thr.len() >= if by_blocks { self.fcr.depth() } else { 1 },
        );
        outputs.set(
            Outputs::RXRDY,
            if by_blocks {
                !self.rhr.has_block()
            } else {
                self.rhr.len() == 0
            },
        );
        outputs.set(Outputs::INT, self.isr() != Isr::None && !self.is_gagged());
        self.outputs = outputs;
        if !self.is_gagged() {
            self.int_warning_due = Time::NEVER;
        }
    }
}

#[cfg(test)]
mod tests;
