//! Expected values are from the MC6850 data sheet, written as the numbers that it prints.

use super::*;

/// The clock is 1 MHz, so at divide-by-16 a bit is 16 µs.
const US: Time = Time::from_ns(1000);
const OPTIONS: Options = Options {
    tx_clock_hz: 1_000_000,
    rx_clock_hz: 1_000_000,
    strict: false,
};

struct Bench {
    acia: Acia,
    warnings: Warnings,
}

impl Bench {
    fn with(options: Options, controls: &[u8]) -> Self {
        let mut bench = Self {
            acia: Acia::new(options),
            warnings: Warnings::default(),
        };
        for &control in controls {
            bench.control(control);
        }
        bench
    }

    /// A chip that has had a master reset, and then `control`.
    fn new(control: u8) -> Self {
        Self::with(OPTIONS, &[0x03, control])
    }

    fn control(&mut self, value: u8) {
        self.acia.write(false, value, &mut self.warnings);
    }

    fn send(&mut self, value: u8) {
        self.acia.write(true, value, &mut self.warnings);
    }

    fn status(&mut self) -> u8 {
        let status = self.acia.read(false);
        assert_eq!(
            status & 0x80 == 0,
            self.is_high(Outputs::IRQ),
            "bit 7 is the IRQ pin"
        );
        status
    }

    fn data(&mut self) -> u8 {
        self.acia.read(true)
    }

    fn is_high(&self, pin: Outputs) -> bool {
        self.acia.outputs().contains(pin)
    }

    fn wait(&mut self, time: Time) {
        self.acia.advance(self.acia.now + time, &mut self.warnings);
    }

    /// Sets a pin, and waits.
    fn pin(&mut self, pin: Inputs, high: bool, microseconds: u64) {
        let mut inputs = self.acia.inputs;
        inputs.set(pin, high);
        self.acia.set_inputs(inputs);
        self.wait(US * microseconds);
    }

    /// Drives Rx Data with one level per digit, then leaves it at rest.
    fn rx(&mut self, levels: &str, bit_us: u64) {
        for level in levels.replace(' ', "").chars() {
            self.pin(Inputs::RX, level == '1', bit_us);
        }
        self.pin(Inputs::RX, true, bit_us);
    }

    /// Sends two bytes back to back, and samples Tx Data in the middle of each bit.
    fn tx(&mut self, byte: u8, bits: usize, bit_us: u64) -> String {
        self.send(byte);
        self.wait(self.acia.next_event() - self.acia.now + US * bit_us / 2);
        self.send(byte);
        self.watch_tx(bits, bit_us)
    }

    /// Samples Tx Data now, and then once in each bit.
    fn watch_tx(&mut self, bits: usize, bit_us: u64) -> String {
        let mut levels = String::new();
        for _ in 0..bits {
            levels.push(if self.is_high(Outputs::TX) { '1' } else { '0' });
            self.wait(US * bit_us);
        }
        levels
    }
}

#[test]
fn the_eight_word_formats_work_in_both_directions() {
    // $C8, which in seven bits is the sheet's "H". The last 0 is the next start bit.
    let waveforms = [
        "0 0001001 0 11 0",
        "0 0001001 1 11 0",
        "0 0001001 0 1 0",
        "0 0001001 1 1 0",
        "0 00010011 11 0",
        "0 00010011 1 0",
        "0 00010011 1 1 0",
        "0 00010011 0 1 0",
    ];
    for (word_select, waveform) in (0..).zip(waveforms) {
        let mut bench = Bench::new((word_select << 2) | 0x01);
        let bits = waveform.replace(' ', "");
        assert_eq!(bench.tx(0xC8, bits.len(), 16), bits);
        bench.rx(&bits[..bits.len() - 1], 16);
        assert_eq!(bench.status(), 0x03);
        assert_eq!(bench.data(), if word_select < 4 { 0x48 } else { 0xC8 });
    }
}

#[test]
fn the_clocks_are_separate_and_divided_by_1_16_or_64() {
    for (control, divide) in [(0x14, 1), (0x15, 16), (0x16, 64)] {
        let options = Options {
            rx_clock_hz: 250_000,
            ..OPTIONS
        };
        let mut bench = Bench::with(options, &[0x03, control]);
        assert_eq!(bench.tx(0x35, 11, divide), "01010110010");
        bench.rx("0 10101100 1", 4 * divide);
        assert_eq!(bench.status(), 0x03);
        assert_eq!(bench.data(), 0x35);
    }
}

#[test]
fn a_start_bit_must_be_low_for_8_or_32_samples_together() {
    for (control, samples) in [(0x15, 8), (0x16, 32)] {
        let status_after_pulses = |lows: &[u64]| {
            let mut bench = Bench::new(control);
            for &low in lows {
                bench.pin(Inputs::RX, false, low);
                bench.pin(Inputs::RX, true, 1);
            }
            bench.wait(US * 1000);
            bench.status()
        };
        assert_eq!(status_after_pulses(&[samples - 1]), 0x02);
        assert_eq!(status_after_pulses(&[samples]), 0x03);
        assert_eq!(status_after_pulses(&[2, samples - 2]), 0x02);
    }
}

#[test]
fn tdre_returns_within_a_bit_and_then_when_the_next_character_starts() {
    let mut bench = Bench::new(0x35);
    bench.wait(US * 3);
    assert_eq!(bench.status(), 0x82);
    bench.send(0x00);
    assert_eq!(bench.status(), 0x00);
    bench.wait(US * 14);
    assert_eq!(bench.status(), 0x82);
    assert!(!bench.is_high(Outputs::TX));
    bench.send(0x00);
    bench.wait(US * 158);
    assert_eq!(bench.status(), 0x00);
    bench.wait(US * 2);
    assert_eq!(bench.status(), 0x82);
    assert!(bench.warnings.codes().is_empty());
    bench.send(1);
    bench.send(2);
    assert_eq!(bench.warnings.codes(), ["uart-tx-overwrite"]);
}

#[test]
fn cts_holds_back_tdre_and_its_interrupt_and_shows_through_a_master_reset() {
    let mut bench = Bench::new(0x35);
    bench.pin(Inputs::CTS, true, 1);
    assert_eq!(bench.status(), 0x08);
    bench.control(0x03);
    assert_eq!(bench.status(), 0x08);
    bench.control(0x35);
    bench.pin(Inputs::CTS, false, 1);
    assert_eq!(bench.status(), 0x82);
}

#[test]
fn cr6_and_cr5_choose_rts_the_transmit_interrupt_and_break() {
    for (control, high) in [
        (0x15, Outputs::TX | Outputs::IRQ),
        (0x35, Outputs::TX),
        (0x55, Outputs::TX | Outputs::RTS | Outputs::IRQ),
        (0x75, Outputs::IRQ),
    ] {
        assert_eq!(Bench::new(control).acia.outputs(), high);
    }
}

#[test]
fn rts_is_held_high_in_the_first_master_reset_and_can_be_programmed_in_later_ones() {
    let rts = |controls| Bench::with(OPTIONS, controls).is_high(Outputs::RTS);
    assert!(rts(&[]));
    assert!(rts(&[0x03]));
    assert!(!rts(&[0x03, 0x15, 0x03]));
    assert!(rts(&[0x03, 0x15, 0x43]));
}

#[test]
fn a_master_reset_clears_the_status_and_stops_both_sides() {
    let mut bench = Bench::new(0xB9);
    bench.rx("0 10000000 0 0", 16);
    bench.send(0x00);
    bench.wait(US * 20);
    assert_eq!(bench.status(), 0xD3);
    bench.control(0xBB);
    bench.rx("0 10000000 1", 16);
    assert_eq!(bench.status(), 0x00);
    assert!(bench.is_high(Outputs::TX));
}

#[test]
fn without_a_master_reset_it_warns_and_starts_unless_it_is_strict() {
    for (strict, status) in [(false, 0x02), (true, 0x00)] {
        let mut bench = Bench::with(Options { strict, ..OPTIONS }, &[0x15]);
        assert_eq!(bench.status(), status);
        assert_eq!(bench.warnings.codes(), ["acia-no-master-reset"]);
    }
}

#[test]
fn reading_the_data_clears_rdrf_and_its_interrupt_but_keeps_the_byte() {
    let mut bench = Bench::new(0x95);
    bench.rx("0 10000010", 16);
    assert_eq!(bench.status(), 0x83);
    assert_eq!(bench.status(), 0x83);
    assert_eq!(bench.data(), 0x41);
    assert_eq!(bench.status(), 0x02);
    assert_eq!(bench.data(), 0x41);
}

#[test]
fn overrun_shows_only_after_the_good_byte_is_read() {
    let mut bench = Bench::new(0x95);
    bench.rx("0 10000000 1 0 01000000 1 0 11000000", 16);
    // $A3 is the lab exercise's own example.
    assert_eq!(bench.status(), 0x83);
    assert_eq!(bench.data(), 1);
    assert_eq!(bench.status(), 0xA3);
    assert_eq!(bench.data(), 1);
    assert_eq!(bench.status(), 0x02);
    bench.rx("0 00100000", 16);
    assert_eq!(bench.data(), 4);
    assert_eq!(bench.warnings.codes(), ["uart-overrun"]);
}

#[test]
fn framing_and_parity_errors_stay_with_their_character() {
    let mut bench = Bench::new(0x19);
    for (levels, status) in [
        ("0 10000000 0 1", 0x43),
        ("0 10000000 1 0", 0x13),
        ("0 00000000 0 0", 0x13),
        ("0 10000000 1 1", 0x03),
    ] {
        bench.rx(levels, 16);
        assert_eq!(bench.status(), status);
        assert_eq!(bench.status(), status);
        bench.data();
    }
    assert_eq!(bench.warnings.codes(), ["uart-parity", "uart-framing"]);
}

#[test]
fn a_loss_of_carrier_is_latched_until_the_status_and_then_the_data_are_read() {
    let mut bench = Bench::new(0x95);
    bench.pin(Inputs::DCD, true, 1);
    bench.pin(Inputs::DCD, false, 1);
    bench.data();
    assert_eq!(bench.status(), 0x86);
    assert_eq!(bench.status(), 0x86);
    bench.data();
    assert_eq!(bench.status(), 0x02);
}

#[test]
fn while_dcd_stays_high_the_receiver_is_held_empty_and_the_bit_follows_the_pin() {
    let mut bench = Bench::new(0x95);
    bench.rx("0 10000000", 16);
    bench.pin(Inputs::DCD, true, 1);
    assert_eq!(bench.status(), 0x86);
    bench.data();
    bench.rx("0 10000000", 16);
    assert_eq!(bench.status(), 0x06);
    bench.pin(Inputs::DCD, false, 1);
    assert_eq!(bench.status(), 0x02);
}

#[test]
fn a_new_word_format_acts_in_the_middle_of_a_character() {
    const SEVEN_E_ONE: u8 = 0x09;
    const EIGHT_N_TWO: u8 = 0x11;
    const EIGHT_N_ONE: u8 = 0x15;
    const EIGHT_O_ONE: u8 = 0x1D;
    // $D5 is sent twice, and the format changes in the last bit of `before`. The last 0 is the second start bit.
    for (old, before, new, after) in [
        (SEVEN_E_ONE, "0", EIGHT_N_ONE, "10101011 1 0"),
        (EIGHT_N_ONE, "0 101", SEVEN_E_ONE, "0101 0 1 0"),
        (EIGHT_N_ONE, "0 10101011", EIGHT_O_ONE, "0 1 0"),
        (EIGHT_O_ONE, "0 10101011 0", EIGHT_N_ONE, "1 0"),
        (EIGHT_N_ONE, "0 10101011 1", EIGHT_N_TWO, "1 0"),
        (EIGHT_N_TWO, "0 10101011 1", EIGHT_N_ONE, "0"),
        (EIGHT_N_TWO, "0 10101011 11", EIGHT_N_ONE, "0"),
    ] {
        let before = before.replace(' ', "");
        let after = after.replace(' ', "");
        let mut bench = Bench::new(old);
        let mut levels = bench.tx(0xD5, before.len() - 1, 16);
        bench.control(new);
        levels += &bench.watch_tx(after.len() + 1, 16);
        assert_eq!(levels, before + &after, "${old:02X} to ${new:02X}");
    }
}

#[test]
fn a_line_that_stays_low_gives_a_zero_with_a_framing_error_in_each_character_time() {
    for (control, bit_us) in [(0x14, 1), (0x15, 16), (0x16, 64)] {
        let mut bench = Bench::new(control);
        bench.pin(Inputs::RX, false, bit_us);
        for _ in 0..4 {
            bench.wait(US * bit_us * 10);
            assert_eq!(bench.status(), 0x13);
            assert_eq!(bench.data(), 0x00);
        }
        assert!(bench.warnings.codes().is_empty());
    }
}

#[test]
fn a_line_that_is_low_as_a_reset_ends_or_the_carrier_returns_starts_a_character() {
    let mut reset = Bench::with(OPTIONS, &[0x03]);
    reset.pin(Inputs::RX, false, 1000);
    reset.control(0x15);

    let mut carrier = Bench::with(OPTIONS, &[0x03]);
    carrier.pin(Inputs::DCD, true, 0);
    carrier.control(0x15);
    carrier.pin(Inputs::RX, false, 1000);
    carrier.pin(Inputs::DCD, false, 0);

    for mut bench in [reset, carrier] {
        bench.rx("0 10100011", 16);
        assert_eq!(bench.status(), 0x03);
        assert_eq!(bench.data(), 0xC5);
    }
}
