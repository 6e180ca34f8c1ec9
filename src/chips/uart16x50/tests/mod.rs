//! Expected values are from the ST16C450 data sheet, written as the numbers that it prints.

mod st16c2550;

use super::*;
use proptest::prelude::*;

const BIT: Time = Time(Time::from_ms(1000).0 / 9600);

struct Bench {
    uart: Uart,
    warnings: Warnings,
}

impl Bench {
    /// An ST16C450 at 9600 baud.
    fn new(lcr: u8) -> Self {
        Self::with(Uart::new(Model::St16c450, 1_843_200, None), 12, lcr)
    }

    fn with(uart: Uart, divisor: u16, lcr: u8) -> Self {
        let mut bench = Self {
            uart,
            warnings: Warnings::default(),
        };
        let [low, high] = divisor.to_le_bytes();
        bench.write(&[(LCR, 0x80), (DATA, low), (IER, high), (LCR, lcr)]);
        bench
    }

    fn write(&mut self, writes: &[(u8, u8)]) {
        for &(register, value) in writes {
            self.uart.write(register, value, &mut self.warnings);
        }
    }

    /// Reads each register in turn.
    fn read<const N: usize>(&mut self, registers: [u8; N]) -> [u8; N] {
        registers.map(|register| self.uart.read(register))
    }

    fn wait(&mut self, time: Time) {
        self.uart.advance(self.uart.now + time, &mut self.warnings);
    }

    fn pin(&mut self, pin: Inputs, high: bool) {
        let mut inputs = self.uart.inputs;
        inputs.set(pin, high);
        self.uart.set_inputs(inputs);
    }

    /// Drives RX with one level per digit, then leaves it at rest.
    fn rx(&mut self, levels: &str) {
        for level in levels.chars().filter(|&level| level != ' ').chain(['1']) {
            self.pin(Inputs::RX, level == '1');
            self.wait(BIT);
        }
    }

    /// Runs until the chip is idle, and returns the times at which TX changed.
    fn tx_edges(&mut self) -> Vec<Time> {
        let mut edges = Vec::new();
        while self.uart.next_event() != Time::NEVER {
            let now = self.uart.next_event();
            let before = self.uart.outputs();
            self.uart.advance(now + Time(1), &mut self.warnings);
            let changed = before ^ self.uart.outputs();
            if changed.contains(Outputs::TX) {
                edges.push(now);
            }
        }
        edges
    }

    fn int(&self) -> bool {
        self.uart.outputs().contains(Outputs::INT)
    }
}

#[test]
fn reset_clears_the_control_registers_and_raises_the_outputs_but_keeps_divisor_and_scratchpad() {
    let mut bench = Bench::new(0x1B);
    bench.write(&[(IER, 0x0F), (MCR, 0x0F), (SPR, 0x5A), (DATA, 0), (DATA, 0)]);
    bench.rx("0 10101010 0 0");
    bench.pin(Inputs::CTS, false);
    bench.pin(Inputs::RESET, true);
    bench.pin(Inputs::RESET, false);
    assert_eq!(
        bench.read([IER, ISR, LCR, MCR, LSR, MSR, SPR]),
        [0, 1, 0, 0, 0x60, 0x10, 0x5A]
    );
    assert_eq!(bench.uart.outputs(), !(Outputs::INT | Outputs::TXRDY));
    bench.write(&[(LCR, 0x80)]);
    assert_eq!(bench.read([DATA, IER]), [12, 0]);
}

#[test]
fn unused_register_bits_read_as_zero() {
    let mut bench = Bench::new(0x03);
    bench.write(&[
        (IER, 0xFD),
        (MCR, 0xEF),
        (ISR, 0xFF),
        (LSR, 0xFF),
        (MSR, 0xFF),
    ]);
    assert_eq!(
        bench.read([IER, MCR, ISR, LSR, MSR]),
        [0x0D, 0x0F, 0x01, 0x60, 0x00]
    );
}

#[test]
fn the_divisors_of_the_sheets_table_give_its_rates() {
    for (divisor, baud) in [(2304, 50.0), (384, 300.0), (12, 9600.0), (1, 115_200.0)] {
        let mut bench = Bench::with(Uart::new(Model::St16c450, 1_843_200, None), divisor, 0x03);
        bench.write(&[(DATA, 0x00)]);
        let edges = bench.tx_edges();
        // The start bit and eight zeros are low.
        let measured = 9.0 / (edges[1] - edges[0]).as_seconds();
        assert!((measured - baud).abs() < 0.1, "{baud} baud");
    }
}

#[test]
fn lcr_sets_the_length_of_a_character() {
    for (lcr, half_bits) in [
        (0x00, 14),
        (0x04, 15),
        (0x01, 16),
        (0x05, 18),
        (0x02, 18),
        (0x03, 20),
        (0x1F, 24),
    ] {
        let mut bench = Bench::new(lcr);
        bench.write(&[(DATA, 0)]);
        let first_start = bench.uart.next_event();
        bench.wait(BIT * 2);
        bench.write(&[(DATA, 0)]);
        assert_eq!(
            bench.tx_edges()[1] - first_start,
            BIT * half_bits / 2,
            "LCR ${lcr:02X}"
        );
    }
}

#[test]
fn parity_is_odd_even_or_forced_in_both_directions() {
    for (lcr, parity_of_zero) in [(0x0B, true), (0x1B, false), (0x2B, true), (0x3B, false)] {
        let mut bench = Bench::new(lcr);
        bench.write(&[(DATA, 0)]);
        let edges = bench.tx_edges();
        let low_bits = if parity_of_zero { 9 } else { 10 };
        assert_eq!(edges[1] - edges[0], BIT * low_bits, "LCR ${lcr:02X}");
    }
    for (lcr, lsr) in [(0x0B, 0x65), (0x1B, 0x61), (0x2B, 0x61), (0x3B, 0x65)] {
        let mut bench = Bench::new(lcr);
        bench.rx("0 10000000 1 1");
        assert_eq!(
            bench.read([LSR, DATA, LSR]),
            [lsr, 0x01, 0x60],
            "LCR ${lcr:02X}"
        );
        assert_eq!(bench.warnings.codes() == ["uart-parity"], lsr == 0x65);
    }
}

#[test]
fn transmission_starts_8_to_24_clocks_after_the_write() {
    for delay in 0..32 {
        let mut bench = Bench::new(0x03);
        bench.wait(BIT * delay / 32);
        let written = bench.uart.now;
        bench.write(&[(DATA, 0)]);
        let lead = bench.tx_edges()[0] - written;
        assert!(lead >= BIT / 2 && lead <= BIT * 3 / 2);
    }
}

#[test]
fn a_full_holding_register_accepts_nothing() {
    let mut bench = Bench::new(0x03);
    bench.write(&[(MCR, 0x10), (DATA, 1)]);
    assert_eq!(bench.read([LSR]), [0x00]);
    bench.wait(BIT * 2);
    assert_eq!(bench.read([LSR]), [0x20]);
    bench.write(&[(DATA, 2), (DATA, 3)]);
    assert_eq!(bench.read([LSR]), [0x00]);
    bench.wait(BIT * 12);
    assert_eq!(bench.read([LSR, DATA]), [0x21, 1]);
    bench.wait(BIT * 30);
    assert_eq!(bench.read([LSR, DATA]), [0x61, 2]);
    assert_eq!(bench.warnings.codes(), ["uart-tx-overwrite"]);
}

#[test]
fn data_is_ready_at_the_middle_of_the_stop_bit() {
    let mut bench = Bench::new(0x03);
    bench.write(&[(IER, 0x01)]);
    bench.pin(Inputs::RX, false);
    bench.wait(BIT);
    bench.pin(Inputs::RX, true);
    bench.wait(BIT * (8 * 16 + 7) / 16);
    assert!(!bench.int());
    bench.wait(BIT / 16);
    assert!(bench.int());
}

#[test]
fn an_unread_byte_is_overrun() {
    let mut bench = Bench::new(0x03);
    bench.rx("0 10000000 1 0 01000000 1");
    assert_eq!(bench.read([LSR, LSR, DATA, LSR]), [0x63, 0x61, 0x02, 0x60]);
    assert_eq!(bench.warnings.codes(), ["uart-overrun"]);
}

#[test]
fn a_low_stop_bit_is_a_framing_error_and_a_low_character_is_one_break() {
    let mut bench = Bench::new(0x03);
    bench.rx(&"0".repeat(50));
    assert_eq!(bench.read([LSR, DATA]), [0x79, 0x00]);
    assert!(bench.warnings.codes().is_empty());
    bench.rx("0 11000000 0");
    assert_eq!(bench.read([LSR, DATA]), [0x69, 0x03]);
    assert_eq!(bench.warnings.codes(), ["uart-framing"]);
}

#[test]
fn a_break_that_begins_in_mid_character_is_reported_once_it_has_lasted_a_character() {
    for model in [Model::St16c450, Model::St16c2550] {
        let mut bench = Bench::with(Uart::new(model, 1_843_200, None), 12, 0x03);
        bench.rx("0 11");
        bench.pin(Inputs::RX, false);
        bench.wait(BIT * 9);
        assert_eq!(bench.read([LSR, DATA, LSR]), [0x69, 0x07, 0x60]);
        bench.wait(BIT);
        assert_eq!(bench.read([LSR, DATA]), [0x79, 0x00]);
        bench.wait(BIT * 100);
        assert_eq!(bench.read([LSR]), [0x60]);
    }
}

#[test]
fn a_low_stretch_that_is_shorter_than_a_character_is_no_break() {
    let mut bench = Bench::new(0x03);
    bench.rx("0 111 000000000");
    bench.wait(BIT * 100);
    assert_eq!(bench.read([LSR, DATA]), [0x69, 0x07]);
}

#[test]
fn without_a_fifo_an_error_outlasts_its_byte_until_lsr_is_read() {
    let mut bench = Bench::new(0x03);
    bench.rx("0 11000000 0");
    assert_eq!(bench.read([DATA, LSR, LSR]), [0x03, 0x68, 0x60]);
}

#[test]
fn set_break_holds_tx_low() {
    let mut bench = Bench::new(0x43);
    bench.write(&[(DATA, 0x55)]);
    assert_eq!(bench.tx_edges(), []);
    assert!(!bench.uart.outputs().contains(Outputs::TX));
}

#[test]
fn interrupts_are_reported_and_cleared_in_order_of_priority() {
    let mut bench = Bench::new(0x03);
    bench.rx("0 11000000 0");
    bench.pin(Inputs::CD, false);
    assert_eq!(bench.read([ISR]), [1]);
    assert!(!bench.int());
    bench.write(&[(IER, 0x0F)]);
    assert!(bench.int());
    assert_eq!(
        bench.read([ISR, LSR, ISR, DATA, ISR, ISR, MSR, ISR]),
        [6, 0x69, 4, 3, 2, 0, 0x88, 1]
    );
    assert!(!bench.int());
}

#[test]
fn the_transmitter_interrupt_returns_when_thr_empties_or_is_enabled_anew() {
    let mut bench = Bench::new(0x03);
    bench.write(&[(IER, 0x02)]);
    assert_eq!(bench.read([ISR, ISR]), [2, 1]);
    bench.write(&[(IER, 0x02)]);
    assert!(!bench.int());
    bench.write(&[(IER, 0x00), (IER, 0x02)]);
    assert!(bench.int());
    bench.write(&[(DATA, 1)]);
    assert!(!bench.int());
    bench.wait(BIT * 2);
    assert!(bench.int());
}

#[test]
fn modem_inputs_show_inverted_with_deltas_and_ring_only_at_its_end() {
    for (pin, fall, rise) in [
        (Inputs::CTS, 0x11, 0x01),
        (Inputs::DSR, 0x22, 0x02),
        (Inputs::RI, 0x40, 0x04),
        (Inputs::CD, 0x88, 0x08),
    ] {
        let mut bench = Bench::new(0x03);
        bench.pin(pin, false);
        assert_eq!(bench.read([MSR, MSR]), [fall, fall & 0xF0]);
        bench.pin(pin, true);
        assert_eq!(bench.read([MSR, MSR]), [rise, 0]);
    }
}

#[test]
fn mcr_drives_its_pins_low_or_in_loop_back_the_status_bits() {
    for (mcr, pin, msr) in [
        (1, Outputs::DTR, 0x20),
        (2, Outputs::RTS, 0x10),
        (4, Outputs::OP1, 0x40),
        (8, Outputs::OP2, 0x80),
    ] {
        let mut bench = Bench::new(0x03);
        bench.write(&[(MCR, mcr)]);
        assert_eq!(bench.uart.outputs(), !(pin | Outputs::INT | Outputs::TXRDY));
        bench.write(&[(MCR, mcr | 0x10)]);
        bench.uart.set_inputs(Inputs::RX);
        assert_eq!(bench.read([MSR])[0] & 0xF0, msr);
    }
}

#[test]
fn loop_back_holds_tx_high_and_ignores_rx() {
    let mut bench = Bench::new(0x03);
    bench.write(&[(MCR, 0x10), (DATA, 0xC5)]);
    bench.rx("0 00000000 0 0 0");
    assert_eq!(bench.tx_edges(), []);
    assert_eq!(bench.read([LSR, DATA]), [0x61, 0xC5]);
}

#[test]
fn rclk_gives_the_receiver_its_own_rate() {
    let mut bench = Bench::with(
        Uart::new(Model::St16c450, 1_843_200, Some(16 * 9600)),
        384,
        0x03,
    );
    bench.rx("0 10100011 1");
    assert_eq!(bench.read([LSR, DATA]), [0x61, 0xC5]);
}

#[derive(Clone, Copy, Debug)]
enum Action {
    Write { register: u8, value: u8 },
    Read { register: u8 },
    SetInputs(Inputs),
    Wait(Time),
}

fn any_action() -> impl Strategy<Value = Action> {
    let write = any::<(u8, u8)>().prop_map(|(register, value)| Action::Write { register, value });
    let read = any::<u8>().prop_map(|register| Action::Read { register });
    let set_inputs = (any::<u8>(), prop::bool::weighted(0.25)).prop_map(|(levels, reset)| {
        let mut inputs = Inputs::from_bits_truncate(levels);
        inputs.set(Inputs::RESET, reset);
        Action::SetInputs(inputs)
    });
    let wait = (0..256u64).prop_map(|steps| Action::Wait(BIT * steps / 32));
    prop_oneof![write, read, set_inputs, wait]
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn under_any_accesses_and_pins_peek_matches_read_and_int_matches_isr(
        model in prop::sample::select(&[Model::St16c450, Model::St16c2550][..]),
        actions in prop::collection::vec(any_action(), 0..300),
    ) {
        let mut bench = Bench::with(Uart::new(model, 1_843_200, None), 12, 0x03);
        for action in actions {
            match action {
                Action::Write { register, value } => bench.write(&[(register, value)]),
                Action::Read { register } => {
                    prop_assert_eq!(bench.uart.peek(register), bench.uart.read(register));
                }
                Action::SetInputs(inputs) => bench.uart.set_inputs(inputs),
                Action::Wait(time) => bench.wait(time),
            }
            let is_enabled = model == Model::St16c450 || bench.uart.peek(MCR) & 0x08 != 0;
            prop_assert_eq!(bench.int(), is_enabled && bench.uart.peek(ISR) & 1 == 0);
        }
    }
}
