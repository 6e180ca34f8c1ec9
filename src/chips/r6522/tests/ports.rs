//! The two ports and their control lines.

use super::*;

/// The levels of CA2 and CB2.
fn c2_levels(via: &Via) -> [bool; 2] {
    let [side_a, side_b] = via.outputs();
    [side_a.c2, side_b.c2]
}

/// Gives both C1 lines a low pulse while the ports are at `port`.
fn strobe_in(via: &mut Via, port: u8) {
    via.drive_both_sides(Side {
        port,
        c1: false,
        c2: true,
    });
    via.drive_both_sides(IDLE);
}

#[test]
fn port_a_reads_its_pins_and_port_b_reads_its_outputs_as_written() {
    let mut via = via(&[(DDRA, 0x0F), (ORA, 0x05), (DDRB, 0x0F), (ORB, 0x05)]);
    assert_eq!(via.outputs(), [Side { port: 0xF5, ..IDLE }; 2]);
    via.drive_both_sides(Side { port: 0x3E, ..IDLE });
    assert_eq!(via.read(ORA), 0x34);
    assert_eq!(via.read(ORA_QUIET), 0x34);
    assert_eq!(via.read(ORB), 0x35);
}

#[test]
fn control_lines_flag_their_chosen_edge_and_the_port_clears_all_but_independent_ones() {
    for (pcr, after_fall, after_reading) in [
        (0x00, 0x1B, 0x00),
        (0x22, 0x1B, 0x09),
        (0x55, 0x00, 0x00),
        (0x77, 0x00, 0x09),
    ] {
        let mut via = via(&[(PCR, pcr)]);
        via.drive_both_sides(Side {
            c1: false,
            c2: false,
            ..IDLE
        });
        assert_eq!(via.peek(IFR), after_fall);
        via.drive_both_sides(IDLE);
        via.read(ORA_QUIET);
        assert_eq!(via.peek(IFR), 0x1B);
        via.read(ORA);
        via.read(ORB);
        assert_eq!(via.peek(IFR), after_reading);
    }
}

#[test]
fn c1_latches_a_port_and_later_edges_are_ignored_until_its_flag_is_cleared() {
    for port in [ORA, ORB] {
        let mut via = via(&[(ACR, 0x03)]);
        strobe_in(&mut via, 0x12);
        strobe_in(&mut via, 0x34);
        assert_eq!(via.read(port), 0x12);
        assert_eq!(via.read(port), 0xFF);
        strobe_in(&mut via, 0x56);
        assert_eq!(via.read(port), 0x56);
    }
}

#[test]
fn c2_can_be_held_low_or_high() {
    assert_eq!(c2_levels(&via(&[(PCR, 0xEC)])), [false, true]);
}

#[test]
fn c2_can_pulse_for_one_cycle_after_a_write() {
    for (port, during) in [(ORA, [false, true]), (ORB, [true, false])] {
        let mut via = via(&[(PCR, 0xAA), (port, 0)]);
        assert_eq!(c2_levels(&via), during);
        assert_eq!(c2_levels(via.after(1)), [true, true]);
    }
}

#[test]
fn a_handshake_lasts_until_c1_and_only_port_a_starts_one_on_a_read() {
    let mut via = via(&[(PCR, 0x88)]);
    via.read(ORA);
    via.read(ORB);
    assert_eq!(c2_levels(via.after(9)), [false, true]);
    strobe_in(&mut via, 0xFF);
    assert_eq!(c2_levels(&via), [true, true]);
}
