//! The shift register.

use super::*;

fn cb1(via: &Via) -> bool {
    let [_, side_b] = via.outputs();
    side_b.c1
}

fn cb2(via: &Via) -> bool {
    let [_, side_b] = via.outputs();
    side_b.c2
}

fn has_finished(via: &Via) -> bool {
    via.peek(IFR) & 0x04 != 0
}

/// Reads the register in every seventh cycle, as the measurements on a VIC-20 did.
///
/// Timer 2 was started with a count of 7 and has rolled on. The register holds 1 when its mode is set.
fn vic_20_samples(acr: u8, count: usize) -> Vec<u8> {
    let mut via = via(&[(T2C_L, 7), (T2C_H, 0)]);
    via.after(19).write(SR, 1);
    via.after(7).write(ACR, acr);
    let mut samples = vec![via.after(4).read(SR)];
    while samples.len() < count {
        samples.push(via.after(7).read(SR));
    }
    samples
}

#[test]
fn a_byte_shifts_out_bit_7_first_on_eight_pulses_and_then_sets_its_flag() {
    let mut via = via(&[(ACR, 0x18), (SR, 0xC5)]);
    assert_eq!(via.clone().waveform(19, cb1), "1010101010101010111");
    assert_eq!(via.clone().waveform(19, cb2), "1111100000011001111");
    assert_eq!(via.waveform(19, has_finished), "0000000000000000111");
    assert_eq!(via.peek(SR), 0xC5);
}

#[test]
fn timer_2_gives_half_periods_of_n_plus_2_and_free_running_never_ends() {
    for (acr, ends) in [(0x04, true), (0x14, true), (0x10, false)] {
        let mut via = via(&[(ACR, acr), (T2C_L, 1), (T2C_H, 0), (SR, 0)]);
        assert_eq!(via.waveform(12, cb1), "111000111000");
        via.after(100);
        assert_eq!(has_finished(&via), ends);
        assert_eq!(via.next_event() == NEVER, ends);
    }
}

#[test]
fn an_outside_clock_shifts_a_byte_in() {
    let mut via = via(&[(ACR, 0x0C), (SR, 0)]);
    for bit in (0..8).rev() {
        assert!(!has_finished(&via));
        let c2 = (0x9A >> bit) & 1 != 0;
        via.drive_both_sides(Side {
            c1: false,
            c2,
            ..IDLE
        });
        via.drive_both_sides(Side {
            c1: true,
            c2,
            ..IDLE
        });
    }
    assert!(has_finished(&via));
    assert_eq!(via.read(SR), 0x9A);
    assert!(!has_finished(&via));
}

#[test]
fn an_outside_clock_shifts_a_byte_out() {
    let mut via = via(&[(ACR, 0x1C), (SR, 0x9A)]);
    let mut received = 0;
    for _ in 0..8 {
        assert!(!has_finished(&via));
        via.drive_both_sides(Side { c1: false, ..IDLE });
        received = (received << 1) | u8::from(cb2(&via));
        via.drive_both_sides(IDLE);
    }
    assert!(has_finished(&via));
    assert_eq!(received, 0x9A);
}

#[test]
fn on_a_vic_20_nothing_shifts_without_a_clock() {
    for acr in [0x00, 0x0C, 0x1C] {
        assert_eq!(vic_20_samples(acr, 64), [1; 64]);
    }
}

#[test]
fn on_a_vic_20_phi2_shifts_from_the_second_cycle_after_an_access() {
    assert_eq!(vic_20_samples(0x08, 4), [0x01, 0x0F, 0x7F, 0xFF]);
}

#[test]
fn on_a_vic_20_an_access_in_mid_byte_does_not_restart_the_bit_count() {
    assert_eq!(
        vic_20_samples(0x18, 6),
        [0x01, 0x08, 0x80, 0x01, 0x08, 0x80]
    );
}

#[test]
fn on_a_vic_20_the_first_shift_waits_for_the_running_low_byte_of_timer_2() {
    let shifted_in = vic_20_samples(0x04, 46);
    assert_eq!(shifted_in[..36], [1; 36]);
    assert_eq!(shifted_in[36..], [3, 3, 7, 7, 7, 15, 15, 31, 31, 31]);
    for acr in [0x10, 0x14] {
        let shifted_out = vic_20_samples(acr, 45);
        assert_eq!(shifted_out[..34], [1; 34]);
        assert_eq!(shifted_out[34..], [2, 2, 2, 4, 4, 8, 8, 8, 16, 16, 16]);
    }
}
