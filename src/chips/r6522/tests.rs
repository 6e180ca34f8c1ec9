use super::*;
use proptest::prelude::*;

const IDLE: Side = Side {
    port: 0xFF,
    c1: true,
    c2: true,
};

/// A chip in cycle 100, after these writes.
fn via(writes: &[(u8, u8)]) -> Via {
    let mut via = Via::default();
    via.advance(100);
    writes
        .iter()
        .for_each(|&(register, value)| via.write(register, value));
    via
}

/// What `look` finds in each of the next `N` cycles.
fn watch<T, const N: usize>(via: &mut Via, look: impl Fn(&Via) -> T) -> [T; N] {
    [(); N].map(|()| {
        via.advance(via.cycle + 1);
        look(via)
    })
}

fn digits(levels: &[bool]) -> String {
    levels
        .iter()
        .map(|&level| if level { '1' } else { '0' })
        .collect()
}

#[test]
fn port_a_reads_its_pins_and_port_b_reads_its_outputs_as_written() {
    let mut via = via(&[(DDRA, 0x0F), (ORA, 0x05), (DDRB, 0x0F), (ORB, 0x05)]);
    assert_eq!(via.outputs().map(|side| side.port), [0xF5, 0xF5]);
    via.set_inputs([Side { port: 0x3E, ..IDLE }; 2], false);
    assert_eq!(
        [ORA, 15, ORB].map(|register| via.read(register)),
        [0x34, 0x34, 0x35]
    );
}

#[test]
fn a_one_shot_counts_through_zero_and_interrupts_once() {
    let mut via = via(&[
        (ACR, 0x80),
        (IER, 0xE0),
        (T1C_L, 2),
        (T1C_H, 0),
        (T2C_L, 2),
        (T2C_H, 0),
    ]);
    let seen = watch(&mut via, |via| {
        [
            via.peek(T1C_L),
            via.peek(T2C_L),
            via.peek(IFR),
            via.peek(ORB) >> 7,
        ]
    });
    // Timer 1 then reloads, and timer 2 rolls on.
    assert_eq!(
        seen,
        [
            [2, 2, 0, 0],
            [1, 1, 0, 0],
            [0, 0, 0, 0],
            [0xFF, 0xFF, 0xE0, 1],
            [2, 0xFE, 0xE0, 1]
        ]
    );
    via.read(T1C_L);
    assert_eq!(via.peek(IFR), 0xA0);
    via.read(T2C_L);
    via.advance(200_101);
    assert_eq!([via.peek(IFR), via.peek(T1C_L)], [0, 2]);
}

#[test]
fn free_running_inverts_pb7_every_n_plus_2_cycles_and_takes_a_new_latch_at_the_next_reload() {
    let mut via = via(&[(ACR, 0xC0), (T1C_L, 1), (T1C_H, 0), (T1L_L, 3)]);
    assert_eq!(
        digits(&watch::<_, 14>(&mut via, |via| via.outputs()[1].port > 0x7F)),
        "00111110000011"
    );
    assert_eq!((via.peek(IFR), via.irq()), (0x40, false));
}

#[test]
fn timer_2_counts_falls_of_pb6() {
    let mut via = via(&[(ACR, 0x20), (T2C_L, 2), (T2C_H, 0)]);
    via.advance(1000);
    let seen = [0xBF, 0xFF, 0xBF].map(|port| {
        via.set_inputs([IDLE, Side { port, ..IDLE }], false);
        [via.peek(T2C_L), via.peek(IFR)]
    });
    assert_eq!(seen, [[1, 0], [1, 0], [0, 0x20]]);
}

#[test]
fn control_lines_flag_their_chosen_edge_and_the_port_clears_all_but_independent_ones() {
    let low = [Side {
        c1: false,
        c2: false,
        ..IDLE
    }; 2];
    for (pcr, after_fall, after_reading) in [
        (0x00, 0x1B, 0x00),
        (0x22, 0x1B, 0x09),
        (0x55, 0x00, 0x00),
        (0x77, 0x00, 0x09),
    ] {
        let mut via = via(&[(PCR, pcr)]);
        via.set_inputs(low, false);
        assert_eq!(via.peek(IFR), after_fall);
        via.set_inputs([IDLE; 2], false);
        via.read(15);
        assert_eq!(via.peek(IFR), 0x1B);
        via.read(ORA);
        via.read(ORB);
        assert_eq!(via.peek(IFR), after_reading);
    }
}

#[test]
fn c1_latches_the_port() {
    let mut via = via(&[(ACR, 0x03)]);
    via.set_inputs(
        [Side {
            port: 0x12,
            c1: false,
            c2: true,
        }; 2],
        false,
    );
    via.set_inputs([IDLE; 2], false);
    assert_eq!([ORA, ORB].map(|register| via.read(register)), [0x12, 0x12]);
}

#[test]
fn c2_gives_a_handshake_a_pulse_or_a_level() {
    let c2 = |via: &Via| via.outputs().map(|side| side.c2);
    assert_eq!(c2(&via(&[(PCR, 0xEC)])), [false, true]);

    let mut pulsed = via(&[(PCR, 0xAA), (ORA, 0), (ORB, 0)]);
    assert_eq!(
        [c2(&pulsed), watch::<_, 1>(&mut pulsed, c2)[0]],
        [[false; 2], [true; 2]]
    );

    // Only port A answers a read.
    let mut via = via(&[(PCR, 0x88)]);
    via.read(ORA);
    via.read(ORB);
    assert_eq!(watch::<_, 9>(&mut via, c2)[8], [false, true]);
    via.set_inputs([Side { c1: false, ..IDLE }; 2], false);
    assert_eq!(c2(&via), [true; 2]);
}

#[test]
fn bit_7_of_ier_chooses_between_setting_and_clearing() {
    assert_eq!(
        via(&[(IER, 0xC3), (IER, 0x01), (IER, 0x84)]).peek(IER),
        0xC6
    );
}

#[test]
fn a_byte_shifts_out_bit_7_first_on_eight_pulses_and_then_sets_its_flag() {
    let mut via = via(&[(ACR, 0x18), (SR, 0xC5)]);
    let seen: [_; 18] = watch(&mut via, |via| (via.outputs()[1], via.peek(IFR) != 0));
    assert_eq!(digits(&seen.map(|seen| seen.0.c1)), "010101010101010111");
    assert_eq!(digits(&seen.map(|seen| seen.0.c2)), "111100000011001111");
    assert_eq!(digits(&seen.map(|seen| seen.1)), "000000000000000111");
    assert_eq!(via.peek(SR), 0xC5);
}

#[test]
fn timer_2_clocks_the_shifter_with_half_periods_of_n_plus_2_and_free_running_never_ends() {
    for (acr, ends) in [(0x04, true), (0x14, true), (0x10, false)] {
        let mut via = via(&[(T2C_L, 1), (ACR, acr), (SR, 0)]);
        assert_eq!(
            digits(&watch::<_, 9>(&mut via, |via| via.outputs()[1].c1)),
            "110001110"
        );
        via.advance(100 + 16 * 3);
        assert_eq!(
            (via.peek(IFR) == 0x04, via.next_event() == NEVER),
            (ends, ends)
        );
    }
}

#[test]
fn an_outside_clock_shifts_a_byte_in() {
    let mut via = via(&[(ACR, 0x0C), (SR, 0)]);
    for (bit, c1) in (0..8).rev().flat_map(|bit| [(bit, false), (bit, true)]) {
        assert_eq!(via.peek(IFR) & 0x04, 0);
        via.set_inputs(
            [
                IDLE,
                Side {
                    c1,
                    c2: 0x9A >> bit & 1 != 0,
                    ..IDLE
                },
            ],
            false,
        );
    }
    assert_eq!(
        [via.peek(IFR) & 0x04, via.read(SR), via.peek(IFR) & 0x04],
        [0x04, 0x9A, 0]
    );
}

#[test]
fn reset_makes_every_pin_an_input_and_keeps_the_latches() {
    let mut via = via(&[
        (DDRA, 0xFF),
        (PCR, 0xCC),
        (ACR, 0xC0),
        (IER, 0xFF),
        (T1C_L, 9),
        (T1C_H, 0),
        (SR, 7),
    ]);
    via.set_inputs([IDLE; 2], true);
    via.advance(1000);
    assert_eq!(
        [DDRA, PCR, ACR, IFR, IER, T1L_L, SR].map(|register| via.peek(register)),
        [0, 0, 0, 0, 0x80, 9, 7]
    );
    assert_eq!(via.outputs(), [IDLE; 2]);
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn sleeping_until_the_next_access_gives_what_ticking_does(steps in prop::collection::vec((0..48u8, 0..=255u8, 0..40u64), 0..80)) {
        let [mut slept, mut ticked] = [via(&[]), via(&[])];
        for (action, value, wait) in steps {
            // Small counts, so that timers expire.
            let value = if matches!(action, T1C_H | T1L_H | T2C_H) { 0 } else { value };
            slept.advance(slept.cycle + wait);
            (0..wait).for_each(|_| ticked.advance(ticked.cycle + 1));
            for via in [&mut slept, &mut ticked] {
                match action {
                    0..16 => via.write(action, value),
                    16..32 => prop_assert_eq!(via.peek(action), via.read(action)),
                    _ => via.set_inputs([Side { port: value, c1: action & 1 != 0, c2: action & 2 != 0 }; 2], value == 0),
                }
            }
            let state = |via: &Via| ((0..16).map(|register| via.peek(register)).collect::<Vec<_>>(), via.outputs());
            prop_assert_eq!(state(&slept), state(&ticked));
        }
    }
}
