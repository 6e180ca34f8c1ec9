//! What the ST16C2550's sheet adds. Everything else is the same code as the ST16C450's.

use super::*;

/// An ST16C2550 at 9600 baud, with INT enabled.
fn bench(lcr: u8, fcr: u8) -> Bench {
    let mut bench = Bench::with(Uart::new(Model::St16c2550, 1_843_200, None), 12, lcr);
    bench.write(&[(FCR, fcr), (MCR, 0x08)]);
    bench
}

impl Bench {
    /// Drives RX with each byte in turn, in 8N1.
    fn rx_bytes(&mut self, bytes: impl IntoIterator<Item = u8>) {
        for byte in bytes {
            self.rx(&format!("0{:08b}", byte.reverse_bits()));
        }
    }

    fn is_low(&self, pin: Outputs) -> bool {
        !self.uart.outputs().contains(pin)
    }
}

#[test]
fn it_starts_and_resets_to_the_values_of_the_sheets_tables() {
    let mut bench = bench(0x03, 0xC9);
    bench.write(&[(SPR, 0x55)]);
    bench.rx_bytes([1]);
    bench.pin(Inputs::RESET, true);
    bench.pin(Inputs::RESET, false);
    for uart in [bench.uart, Uart::new(Model::St16c2550, 1_843_200, None)] {
        assert_eq!(
            [IER, ISR, LCR, MCR, LSR, MSR, SPR].map(|register| uart.peek(register)),
            [0, 1, 0, 0, 0x60, 0, 0xFF]
        );
        assert_eq!(uart.outputs(), !(Outputs::INT | Outputs::TXRDY));
    }
}

#[test]
fn isr_shows_the_fifos_which_a_450_does_not_have_and_other_fcr_bits_need_bit_0() {
    let mut st16c450 = Bench::new(0x03);
    st16c450.write(&[(FCR, 0x01)]);
    assert_eq!(st16c450.read([ISR]), [0x01]);
    assert_eq!(bench(0x03, 0x01).read([ISR]), [0xC1]);

    let mut bench = bench(0x03, 0x00);
    bench.rx_bytes([7]);
    bench.write(&[(FCR, 0xC2), (IER, 0x01)]);
    assert_eq!(bench.read([ISR, DATA]), [0x04, 7]);
}

#[test]
fn the_receiver_interrupts_from_each_trigger_level_until_it_drops_below() {
    for (fcr, level) in [(0x01, 1), (0x41, 4), (0x81, 8), (0xC1, 14)] {
        let mut bench = bench(0x03, fcr);
        bench.write(&[(IER, 0x01)]);
        bench.rx_bytes(1..level);
        assert_eq!(bench.read([ISR]), [0xC1]);
        bench.rx_bytes([level]);
        assert!(bench.int());
        assert_eq!(bench.read([ISR, ISR, DATA, ISR]), [0xC4, 0xC4, 1, 0xC1]);
    }
}

#[test]
fn a_seventeenth_byte_overruns_and_leaves_the_fifo_alone() {
    let mut bench = bench(0x03, 0x01);
    bench.rx_bytes(1..=16);
    assert_eq!(bench.read([LSR]), [0x61]);
    bench.rx_bytes([17]);
    assert_eq!(bench.read([LSR, LSR]), [0x63, 0x61]);
    assert_eq!(
        bench.read([DATA; 16]),
        std::array::from_fn(|index| index as u8 + 1)
    );
    assert_eq!(bench.read([LSR]), [0x60]);
    assert_eq!(bench.warnings.codes(), ["uart-overrun"]);
}

#[test]
fn each_bytes_errors_show_when_it_reaches_the_top_and_bit_7_at_once() {
    let mut bench = bench(0x1B, 0xC1);
    bench.write(&[(IER, 0x04)]);
    for levels in [
        "0 10000000 1",
        "0 01000000 0",
        "0 11000000 0 0",
        "0 00000000 0 0 0000000000000",
        "0 00100000 1",
    ] {
        bench.rx(levels);
    }
    assert_eq!(bench.read([ISR, LSR, LSR, DATA]), [0xC1, 0xE1, 0x61, 1]);
    assert_eq!(bench.read([ISR, LSR, ISR, DATA]), [0xC6, 0x65, 0xC1, 2]);
    assert_eq!(bench.read([LSR, DATA]), [0x69, 3]);
    // The break is one character, and its bits go with it even if they are not read.
    assert_eq!(bench.uart.peek(LSR), 0x79);
    assert_eq!(bench.read([DATA, LSR, DATA, LSR]), [0, 0x61, 4, 0x60]);
}

#[test]
fn a_damaged_byte_takes_its_errors_with_it_whether_or_not_another_is_queued() {
    const LOW_STOP_BIT: &str = "0 11000000 0";
    let mut emptied = bench(0x03, 0x01);
    emptied.rx(LOW_STOP_BIT);
    assert_eq!(emptied.read([DATA]), [3]);
    emptied.rx_bytes([0xFF]);
    assert_eq!(emptied.read([LSR, DATA]), [0x61, 0xFF]);

    let mut queued = bench(0x03, 0x01);
    queued.rx(LOW_STOP_BIT);
    queued.rx_bytes([0xFF]);
    assert_eq!(queued.read([DATA, LSR, DATA]), [3, 0x61, 0xFF]);
}

#[test]
fn lsr_bit_7_stays_while_another_damaged_byte_is_in_the_fifo() {
    let mut bench = bench(0x03, 0x01);
    bench.rx("0 11000000 0");
    bench.rx_bytes([0xFF]);
    bench.rx("0 11000000 0");
    assert_eq!(bench.read([DATA, LSR]), [3, 0xE1]);
}

#[test]
fn the_time_out_is_four_word_lengths_and_12_bits_from_the_stop_bit_or_a_read() {
    // The sheet's two examples are 7N1 and 7E1.
    for (lcr, levels, bits) in [
        (0x02, "0 1000000", 40),
        (0x1A, "0 1000000 1", 40),
        (0x00, "0 10000", 32),
        (0x03, "0 10000000", 44),
    ] {
        let mut bench = bench(lcr, 0x41);
        bench.write(&[(IER, 0x01)]);
        bench.rx(levels);
        bench.rx(levels);
        for (elapsed, byte_left) in [(BIT / 2, true), (Time::ZERO, false)] {
            bench.wait(BIT * bits - elapsed - BIT / 8);
            assert!(!bench.int());
            bench.wait(BIT / 4);
            assert_eq!(
                bench.read([ISR, ISR, DATA, ISR, LSR]),
                [0xCC, 0xCC, 1, 0xC1, 0x60 | u8::from(byte_left)]
            );
        }
        bench.wait(BIT * 100);
        assert!(!bench.int());
    }
}

#[test]
fn the_transmitter_takes_sixteen_bytes_and_lsr_bit_5_means_empty() {
    let mut bench = bench(0x03, 0x01);
    bench.write(&[(MCR, 0x18), (IER, 0x02)]);
    for byte in 1..=17 {
        bench.write(&[(DATA, byte)]);
    }
    bench.wait(BIT * 150);
    assert_eq!(bench.read([ISR, LSR]), [0xC1, 0x01]);
    bench.wait(BIT * 2);
    assert_eq!(bench.read([ISR, ISR, LSR]), [0xC2, 0xC1, 0x21]);
    bench.wait(BIT * 10);
    assert_eq!(bench.read([LSR]), [0x61]);
    assert_eq!(bench.read([DATA; 16])[15], 16);
    assert_eq!(bench.warnings.codes(), ["uart-tx-overwrite"]);
}

#[test]
fn fcr_clears_either_fifo_but_not_its_shift_register() {
    let mut bench = bench(0x03, 0x01);
    bench.write(&[(MCR, 0x18), (DATA, 1), (DATA, 2), (DATA, 3), (DATA, 4)]);
    bench.wait(BIT * 15);
    bench.write(&[(FCR, 0x03)]);
    assert_eq!(bench.read([LSR]), [0x00]);
    bench.write(&[(FCR, 0x05)]);
    assert_eq!(bench.read([LSR]), [0x20]);
    bench.wait(BIT * 40);
    assert_eq!(bench.read([DATA, LSR]), [2, 0x60]);
}

#[test]
fn in_dma_mode_0_the_ready_pins_go_by_single_bytes() {
    for fcr in [0x00, 0x41] {
        let mut bench = bench(0x03, fcr);
        assert!(bench.is_low(Outputs::TXRDY));
        assert!(!bench.is_low(Outputs::RXRDY));
        bench.rx_bytes([1]);
        bench.write(&[(DATA, 0)]);
        assert!(!bench.is_low(Outputs::TXRDY));
        assert!(bench.is_low(Outputs::RXRDY));
        bench.read([DATA]);
        bench.wait(BIT * 2);
        assert!(bench.is_low(Outputs::TXRDY));
        assert!(!bench.is_low(Outputs::RXRDY));
    }
}

#[test]
fn in_dma_mode_1_the_ready_pins_go_by_blocks() {
    let mut bench = bench(0x03, 0x49);
    for count in 1..=16 {
        bench.write(&[(DATA, 0)]);
        assert_eq!(bench.is_low(Outputs::TXRDY), count < 16);
    }
    for count in 1..=4 {
        bench.rx_bytes([0x55]);
        assert_eq!(bench.is_low(Outputs::RXRDY), count == 4);
    }
    for left in (0..4).rev() {
        bench.read([DATA]);
        assert_eq!(bench.is_low(Outputs::RXRDY), left > 0);
    }
    bench.rx_bytes([0x55]);
    bench.wait(BIT * 44);
    assert!(bench.is_low(Outputs::RXRDY));
}

#[test]
fn int_needs_mcr_bit_3_and_its_lack_is_warned_of_unless_it_soon_follows() {
    for (wait_bits, codes) in [(1, vec![]), (20, vec!["uart-int-disabled"])] {
        let mut bench = bench(0x03, 0x00);
        bench.write(&[(MCR, 0x00), (IER, 0x02)]);
        bench.wait(BIT * wait_bits);
        assert!(!bench.int());
        assert_eq!(bench.uart.peek(ISR), 0x02);
        assert!(!bench.is_low(Outputs::OP2));
        bench.write(&[(MCR, 0x08)]);
        bench.wait(BIT * 20);
        assert!(bench.int());
        assert!(bench.is_low(Outputs::OP2));
        assert_eq!(bench.warnings.codes(), codes);
    }
}

#[test]
fn a_24_mhz_crystal_gives_one_and_a_half_megabits() {
    let mut bench = Bench::with(Uart::new(Model::St16c2550, 24_000_000, None), 1, 0x03);
    bench.write(&[(DATA, 0)]);
    let edges = bench.tx_edges();
    assert_eq!(edges[1] - edges[0], Time::from_ns(6000));
}
