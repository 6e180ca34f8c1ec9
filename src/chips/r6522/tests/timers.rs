//! The two timers.

use super::*;

fn pb7(via: &Via) -> bool {
    let [_, side_b] = via.outputs();
    side_b.port & 0x80 != 0
}

#[test]
fn timer_1_counts_through_zero_and_reloads_but_interrupts_once_as_a_one_shot() {
    let mut via = via(&[(ACR, 0x80), (IER, 0xC0), (T1C_L, 2), (T1C_H, 0)]);
    assert_eq!(via.clone().watch(T1C_L, 5), [2, 1, 0, 0xFF, 2]);
    assert_eq!(via.clone().waveform(9, pb7), "000111111");
    assert_eq!(via.watch(IFR, 5), [0, 0, 0, 0xC0, 0xC0]);
    via.read(T1C_L);
    assert_eq!(via.after(200_000).peek(IFR), 0);
    assert_eq!(via.peek(T1C_L), 2);
}

#[test]
fn timer_2_counts_through_zero_and_rolls_on_but_interrupts_once() {
    let mut via = via(&[(IER, 0xA0), (T2C_L, 2), (T2C_H, 0)]);
    assert_eq!(via.clone().watch(T2C_L, 5), [2, 1, 0, 0xFF, 0xFE]);
    assert_eq!(via.watch(IFR, 5), [0, 0, 0, 0xA0, 0xA0]);
    via.read(T2C_L);
    assert_eq!(via.after(3 * 65_536).peek(IFR), 0);
    assert_eq!(via.timer2.count(), 0xFFFE);
}

#[test]
fn free_running_inverts_pb7_every_n_plus_2_cycles_and_takes_a_new_latch_at_the_next_reload() {
    let mut via = via(&[(ACR, 0xC0), (T1C_L, 1), (T1C_H, 0), (T1L_L, 3)]);
    assert_eq!(via.waveform(13, pb7), "0111110000011");
    assert_eq!(via.peek(IFR), 0x40);
    assert!(!via.irq());
}

/// A BBC Micro shows this for timer 1 and a write to IFR.
#[test]
fn a_flag_cannot_be_cleared_in_the_cycle_that_sets_it() {
    for (low, high, flag) in [(T1C_L, T1C_H, 0x40), (T2C_L, T2C_H, 0x20)] {
        for (wait, left) in [(12, flag), (13, 0)] {
            let mut written = via(&[(low, 10), (high, 0)]);
            let mut read = written.clone();
            written.after(wait).write(IFR, 0x7F);
            read.after(wait).read(low);
            assert_eq!(written.after(4).peek(IFR), left);
            assert_eq!(read.after(4).peek(IFR), left);
        }
    }
}

#[test]
fn on_a_bbc_micro_a_change_of_mode_in_the_cycle_of_expiry_always_leaves_a_one_shot() {
    // The timer expires 8 cycles after it starts.
    for (old, new, wait, expires_again) in [
        (0x40, 0x00, 7, false),
        (0x40, 0x00, 8, false),
        (0x40, 0x00, 9, true),
        (0x40, 0xC0, 8, true),
        (0x00, 0x40, 7, true),
        (0x00, 0x40, 8, false),
    ] {
        let mut via = via(&[(ACR, old), (T1C_L, 6), (T1C_H, 0)]);
        via.after(wait).write(ACR, new);
        via.after(3).read(T1C_L);
        let has_expired = via.after(30).peek(IFR) == 0x40;
        assert_eq!(
            has_expired, expires_again,
            "${old:02X} to ${new:02X} after {wait}"
        );
    }
}

#[test]
fn on_a_bbc_micro_a_latch_written_as_timer_1_reads_ffff_is_in_time_for_the_reload() {
    for acr in [0x00, 0x40] {
        // The second expiry of a one-shot sets no flag, but it reloads in the same way.
        for (wait, count) in [(12, 0x7C), (13, 6), (24, 0x7C)] {
            let mut via = via(&[(ACR, acr), (T1C_L, 10), (T1C_H, 0)]);
            via.after(wait).write(T1L_L, 0x7F);
            assert_eq!(via.after(4).read(T1C_L), count, "after {wait}");
        }
    }
}

#[test]
fn on_a_vic_20_pb7_starts_high_when_a_running_timer_is_given_it_and_falls_at_expiry() {
    for acr in [0x80, 0xC0] {
        let mut via = via(&[(T1C_L, 3), (T1C_H, 0), (ACR, acr)]);
        assert_eq!(via.waveform(6, pb7), "111000");
    }
}

#[test]
fn timer_2_counts_falls_of_pb6() {
    let mut via = via(&[(ACR, 0x20), (T2C_L, 2), (T2C_H, 0)]);
    via.after(1000);
    for (port, count, ifr) in [(0xBF, 1, 0), (0xFF, 1, 0), (0xBF, 0, 0x20)] {
        via.drive_both_sides(Side { port, ..IDLE });
        assert_eq!(via.peek(T2C_L), count);
        assert_eq!(via.peek(IFR), ifr);
    }
}

#[test]
fn on_a_bbc_micro_timer_2_counts_the_falls_of_pb6_that_the_chip_drives() {
    let mut via = via(&[(ACR, 0x20), (T2C_L, 100), (T2C_H, 0)]);
    for (register, value, count) in [
        (DDRB, 0xFF, 99),
        (DDRB, 0x00, 99),
        (DDRB, 0xFF, 98),
        (ORB, 0x40, 98),
        (ORB, 0x00, 97),
    ] {
        via.after(4).write(register, value);
        assert_eq!(via.after(4).peek(T2C_L), count);
    }
    // The pin is already low, so pulling it low from outside makes no fall.
    via.drive_both_sides(Side { port: 0, ..IDLE });
    assert_eq!(via.peek(T2C_L), 97);
}

#[test]
fn on_a_bbc_micro_timer_2_stops_and_starts_one_cycle_after_acr_is_written() {
    let mut via = via(&[(T2C_L, 0xFF), (T2C_H, 0xFF)]);
    via.after(4).write(ACR, 0x20);
    assert_eq!(via.peek(T2C_L), 0xFC);
    assert_eq!(via.watch(T2C_L, 3), [0xFB, 0xFB, 0xFB]);
    via.write(ACR, 0x00);
    assert_eq!(via.watch(T2C_L, 3), [0xFB, 0xFA, 0xF9]);
}

#[test]
fn on_a_vic_20_timer_2_reloads_its_low_byte_in_the_modes_that_clock_the_shift_register() {
    for acr in [0x04, 0x10, 0x14] {
        let mut via = via(&[(ACR, acr), (T2C_L, 1), (T2C_H, 1)]);
        assert_eq!(via.clone().watch(T2C_L, 7), [1, 0, 0xFF, 1, 0, 0xFF, 1]);
        assert_eq!(via.clone().watch(T2C_H, 7), [1, 1, 0, 0, 0, 0xFF, 0xFF]);
        assert_eq!(via.watch(IFR, 7), [0, 0, 0, 0, 0, 0x20, 0x20]);
    }
}
