//! Commands are written as the bytes that the data sheet's table gives.

use super::*;
use crate::signal::Code;
use crate::signal::Dot;
use crate::time::Clock;
use proptest::prelude::*;

/// The code of a glyph with every dot lit.
const FULL: u8 = 0x00;
/// The code of a glyph with dots (0, 0) and (1, 1).
const DIAGONAL: u8 = 0x01;
const BLANK: u8 = 0x10;
const WHITE: Dot = Dot::all();
const US: Time = Time::from_ns(1000);

fn options() -> Options {
    let mut font = Font::default();
    font.set_dots(FULL, [0x3F; _]);
    font.set_dots(DIAGONAL, [1, 2, 0, 0, 0, 0, 0, 0, 0]);
    Options {
        oscillator: Clock::from_hz(7_000_000),
        double_speed: false,
        mask_pulse: false,
        font: font.into(),
        assumed: Assumed::default(),
    }
}

fn send(driver: &mut Driver, bytes: &[u8]) {
    driver.send(bytes.iter().copied().map(Some));
}

/// Sets up an empty page, and then sends `bytes`.
///
/// The page is at H = 2 and V = 1, so its origin is (24, 9). The display is on, and new characters are white.
fn page_with(options: Options, bytes: &[u8]) -> Driver {
    let white = 0x80 | options.colour_mask();
    let mut driver = Driver::new(options);
    send(&mut driver, &[0xFF, 0xC2, 0x61, 0xFC]);
    send(&mut driver, &[0x3F; 96]);
    send(&mut driver, &[0xF1, 0xE1, white]);
    send(&mut driver, bytes);
    driver
}

fn page(bytes: &[u8]) -> Driver {
    page_with(options(), bytes)
}

/// The first field of a page that has been sent `bytes`.
fn field(bytes: &[u8]) -> Vec<Vec<Dot>> {
    page(bytes).scan_field(0)
}

fn is_filled_with(rows: &[Vec<Dot>], expected: Dot) -> bool {
    rows.iter().flatten().all(|&dot| dot == expected)
}

/// The box round every dot that has V_BLK: left, top, width and height.
fn extent(rows: &[Vec<Dot>]) -> [usize; 4] {
    let mut left = usize::MAX;
    let mut top = usize::MAX;
    let mut right = 0;
    let mut bottom = 0;
    for (y, row) in rows.iter().enumerate() {
        for (x, dot) in row.iter().enumerate() {
            if dot.contains(Dot::V_BLK) {
                left = left.min(x);
                top = top.min(y);
                right = right.max(x + 1);
                bottom = y + 1;
            }
        }
    }
    [left, top, right - left, bottom - top]
}

/// Six rows of six dots from (23, 8): `#` is lit, `o` is black and `.` is the picture.
fn corner(rows: &[Vec<Dot>]) -> String {
    let symbol = |dot: &Dot| match *dot {
        WHITE => '#',
        Dot::V_BLK => 'o',
        _ => '.',
    };
    let rows: Vec<String> = rows[8..14]
        .iter()
        .map(|row| row[23..29].iter().map(symbol).collect())
        .collect();
    rows.join(" ")
}

/// The warnings that a driver has after one more field.
fn warnings_after_a_field(mut driver: Driver) -> Vec<Code> {
    driver.scan_field(0);
    driver.warnings.codes()
}

#[test]
fn the_sheets_worked_example_gives_its_table() {
    let mut driver = page(&[
        0x90, 0xA0, 0x81, 0x00, 0x01, 0x02, 0x89, 0x03, 0x04, 0x8C, 0x05, 0x06, 0x07, 0x08, 0x09,
    ]);
    driver.send([None, Some(0x82), Some(0x09), None, None, None, None]);
    assert_eq!(driver.chip.text()[0], "0123456789999999");
    let cells = driver.chip.page.cells[0];
    assert_eq!(
        cells.map(|cell| cell.colour),
        [1, 1, 1, 1, 1, 4, 4, 4, 4, 4, 4, 2, 2, 2, 2, 2]
    );
    assert_eq!(
        cells.map(|cell| u8::from(cell.blink)),
        [0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0]
    );
    assert!(driver.warnings.codes().is_empty());
}

#[test]
fn test_mode_obeys_only_the_format_command_and_its_own_release() {
    let mut driver = Driver::new(options());
    send(&mut driver, &[0xF1, 0xE1, 0xFE, 0xE0, 0xFC]);
    assert_eq!(driver.warnings.codes(), ["osd-no-format-reset"]);
    assert!(!driver.chip.page.test_mode && !driver.chip.page.display_on);

    let mut driver = page(&[FULL, 0xFE, 0xE5]);
    assert!(is_filled_with(&driver.scan_field(0), Dot::empty()));
}

#[test]
fn a_format_reset_restores_the_sizes_and_the_test_release_keeps_them() {
    assert_eq!(
        extent(&field(&[FULL, 0xFE, 0x90, 0xE1, 0xE0])),
        [24, 9, 24, 36]
    );
    assert_eq!(extent(&field(&[FULL, 0xFE, 0x90, 0xFD])), [24, 9, 12, 18]);
}

#[test]
fn the_address_carries_into_the_next_line_and_wraps_to_the_first() {
    let driver = page(&[0x92, 0xAF, 0x11, 0x12, 0x95, 0xAF, 0x13, 0x14, 0x96, 0x15]);
    let text = driver.chip.text();
    assert_eq!(
        text.map(|line| line.replace(' ', "")),
        ["D", "", "A", "B", "", "C"]
    );
}

#[test]
fn each_colour_bit_drives_its_own_pin() {
    let mut bytes = Vec::new();
    for colour in 0..8 {
        bytes.extend([0x80 | colour, FULL]);
    }
    let rows = field(&bytes);
    for (column, pins) in [
        (0, Dot::empty()),
        (1, Dot::V_B),
        (2, Dot::V_G),
        (4, Dot::V_R),
        (6, Dot::V_R | Dot::V_G),
    ] {
        assert_eq!(rows[9][24 + 12 * column], pins | Dot::V_BLK);
    }
}

#[test]
fn a_dot_is_2_4_6_or_8_lines_high_and_twice_that_at_double_speed() {
    for (size, command) in (1..).zip([0x80, 0x90, 0xA0, 0xB0]) {
        for (double_speed, scale) in [(false, 1), (true, 2)] {
            let options = Options {
                double_speed,
                ..options()
            };
            let rows = page_with(options, &[FULL, 0xFE, command, 0xC3, 0x62]).scan_field(0);
            assert_eq!(
                extent(&rows),
                [36, 2 * 9 * scale, 12 * size, 9 * 2 * size * scale]
            );
        }
    }
}

#[test]
fn text_lines_stack_with_no_gap() {
    assert_eq!(
        extent(&field(&[0x92, FULL, 0xFE, 0xB0, 0x91])),
        [24, 9 + 72 + 36, 12, 18]
    );
}

#[test]
fn smoothing_fills_in_a_diagonal_and_the_fringe_follows_it_but_stays_in_its_line() {
    assert_eq!(
        corner(&field(&[DIAGONAL])),
        "...... .##... .##... ...##. ...##. ......"
    );
    assert_eq!(
        corner(&field(&[DIAGONAL, 0xE3])),
        "...... .##... .###.. ..###. ...##. ......"
    );
    assert_eq!(
        corner(&field(&[DIAGONAL, 0xE3, 0xCF])),
        "...... o##oo. o###oo oo###o .oo##o ..oooo"
    );
}

#[test]
fn a_square_is_behind_every_code_but_3f_and_a_solid_background_is_everywhere() {
    let rows = field(&[BLANK, BLANK, 0x3F, 0xD1]);
    assert_eq!(extent(&rows), [24, 9, 24, 18]);
    assert_eq!(rows[9][24], Dot::V_B | Dot::V_BLK);
    assert!(is_filled_with(&field(&[0xDC]), Dot::V_R | Dot::V_BLK));
    assert!(is_filled_with(&field(&[0xDC, 0xE0]), Dot::empty()));
}

#[test]
fn blinking_is_1_to_3_or_3_to_1_or_1_to_1_over_64_fields_and_the_square_stays() {
    for (command, lit_fields) in [(0xF1, 64), (0xF3, 16), (0xF5, 48), (0xF7, 32)] {
        for field in [0, 15, 16, 31, 32, 47, 48, 63, 64] {
            let rows = page(&[0x8F, FULL, 0x87, FULL, 0xD0, command]).scan_field(field);
            let is_lit = field % 64 < lit_fields;
            assert_eq!(rows[9][24], if is_lit { WHITE } else { Dot::V_BLK });
            assert_eq!(rows[9][36], WHITE);
        }
    }
}

#[test]
fn the_mask_pulse_covers_its_lines_from_sync_to_sync_and_leaves_two_colour_bits() {
    let options = Options {
        mask_pulse: true,
        ..options()
    };
    let rows = page_with(options, &[FULL, 0xFE, 0xB1]).scan_field(0);
    assert_eq!(rows[9][24], WHITE - Dot::V_R);
    let masked: Vec<_> = (0..rows.len())
        .filter(|&y| rows[y].iter().all(|&dot| dot == Dot::V_R))
        .collect();
    assert_eq!(masked, (27..27 + 36).collect::<Vec<_>>());
}

#[test]
fn with_the_mask_pulse_option_a_colour_that_has_d2_set_is_unassigned() {
    let options = Options {
        mask_pulse: true,
        ..options()
    };
    for byte in [0x84, 0x87, 0x8E, 0xC7, 0xDC] {
        let mut driver = page_with(options.clone(), &[0x81, byte, FULL]);
        assert_eq!(driver.warnings.codes(), ["osd-bad-command"], "${byte:02X}");
        let mut without_d2 = page_with(options.clone(), &[0x81, byte & !0x04, FULL]);
        assert!(
            driver.scan_field(0) == without_d2.scan_field(0),
            "${byte:02X}"
        );
    }
    assert!(
        page_with(options, &[0x8B, 0xDB])
            .warnings
            .codes()
            .is_empty()
    );
}

#[test]
fn a_bare_strobe_must_wait_for_the_hsync_of_a_synchronised_write() {
    let mut hurried = page(&[0xE5]);
    hurried.shift(0x11);
    for _ in 0..2 {
        hurried.drive(Pins::STB, true, US);
        hurried.drive(Pins::STB, false, US * 4);
    }
    assert_eq!(hurried.warnings.codes(), ["osd-write-sync"]);

    let mut patient = page(&[0xE5]);
    patient.send([Some(0x11), None, None, None]);
    assert_eq!(patient.chip.text()[0].trim(), "AAAA");
    assert!(patient.warnings.codes().is_empty());
}

#[test]
fn during_hsync_a_trace_is_low_except_for_a_mask_pulse() {
    for (mask_pulse, expected) in [(false, Dot::empty()), (true, Dot::V_R)] {
        let mut driver = page_with(
            Options {
                mask_pulse,
                ..options()
            },
            &[],
        );
        driver.drive(Pins::HSYNC, false, US);
        let mut copy = driver.chip.copy_for_tracing();
        let start = Time::from_ms(100);
        let mut dots = Vec::new();
        copy.trace(start..start + US, WHITE, |_, dot| dots.push(dot));
        assert_eq!(dots, [expected]);
    }
}

#[test]
fn hold_forces_the_outputs_low_and_a_stopped_oscillator_freezes_them() {
    let mut driver = page(&[0xDF]);
    driver.drive(Pins::HOLD, false, US);
    assert!(is_filled_with(&driver.scan_field(0), Dot::empty()));

    let mut driver = page(&[0xDA, FULL, 0xF0]);
    assert!(is_filled_with(&driver.scan_field(0), Dot::V_G | Dot::V_BLK));
    assert_eq!(driver.warnings.codes(), ["osd-oscillator-stopped"]);
}

/// Strobes `byte` in 20 µs after the start of the first scan line of the text, and returns that line.
fn strobe_in_mid_line(driver: &mut Driver, byte: u8) -> Vec<Dot> {
    driver.shift(byte);
    driver.drive(Pins::VSYNC, false, US * 5);
    driver.drive(Pins::VSYNC, true, US);
    for _ in 0..10 {
        driver.drive(Pins::HSYNC, false, US * 5);
        driver.drive(Pins::HSYNC, true, US * 20);
    }
    driver.drive(Pins::STB, true, US);
    driver.drive(Pins::STB, false, US * 20);
    driver.drive(Pins::HSYNC, false, US * 5);
    driver.chip.last_scan().dots.clone()
}

#[test]
fn a_command_acts_from_the_dot_at_which_it_is_strobed() {
    let dots = strobe_in_mid_line(&mut page(&[]), 0xDF);
    let first_white = dots.iter().position(|&dot| dot == WHITE);
    assert_eq!(first_white, Some(20 * 7));
}

#[test]
fn only_an_unsynchronised_write_disturbs_the_line() {
    assert!(strobe_in_mid_line(&mut page(&[0xE1]), BLANK).contains(&WHITE));
    let mut driver = page(&[0xE5]);
    let dots = strobe_in_mid_line(&mut driver, 0x11);
    assert!(dots.iter().all(Dot::is_empty));
    assert_eq!(driver.chip.text()[0].trim(), "A");
    assert!(driver.warnings.codes().is_empty());
}

#[test]
fn a_synchronised_write_stores_what_the_shift_register_holds_at_hsync() {
    let mut driver = page(&[0xE5]);
    driver.shift(0x11);
    driver.drive(Pins::STB, true, US);
    driver.drive(Pins::STB, false, US * 4);
    driver.shift(0x12);
    driver.drive(Pins::HSYNC, false, US * 5);
    assert_eq!(driver.chip.text()[0].trim(), "B");
    assert_eq!(driver.warnings.codes(), ["osd-write-sync"]);
}

/// Toggles each pin in turn, and checks that `code` is raised exactly when the last comes less than `minimum_ns` after
/// the one before it. Each of the `earlier` pins comes with the nanoseconds to wait before it is toggled.
fn assert_minimum(code: Code, earlier: &[(u64, Pins)], minimum_ns: u64, last: Pins) {
    let is_raised = |last_wait_ns| {
        let mut chip = Upd6144::new(options());
        let mut warnings = Warnings::default();
        let mut now = Time::ZERO;
        for &(wait_ns, pin) in earlier.iter().chain(&[(last_wait_ns, last)]) {
            now += Time::from_ns(wait_ns);
            chip.set_pins(now, chip.pins ^ pin, &mut warnings);
        }
        warnings.codes().contains(&code)
    };
    assert!(!is_raised(minimum_ns), "{code}");
    assert!(is_raised(minimum_ns - 1), "{code}");
}

#[test]
fn each_minimum_time_is_met_at_the_sheets_figure_and_missed_a_nanosecond_sooner() {
    const DATA: Pins = Pins::DATA;
    const CLK: Pins = Pins::CLK;
    const STB: Pins = Pins::STB;
    assert_minimum("osd-setup-time", &[(0, DATA)], 200, CLK);
    assert_minimum("osd-hold-time", &[(0, CLK)], 200, DATA);
    assert_minimum("osd-clock-width", &[(0, CLK)], 700, CLK);
    assert_minimum("osd-clock-width", &[(0, CLK), (10_000, CLK)], 700, CLK);
    assert_minimum("osd-clock-cycle", &[(0, CLK), (800, CLK)], 800, CLK);
    assert_minimum("osd-clock-to-strobe", &[(0, CLK)], 400, STB);
    assert_minimum("osd-strobe-width", &[(0, STB)], 1000, STB);
    assert_minimum("osd-strobe-to-clock", &[(0, STB), (2000, STB)], 2000, CLK);
    assert_minimum("osd-sync-width", &[(0, Pins::HSYNC)], 4000, Pins::HSYNC);
    assert_minimum("osd-sync-width", &[(0, Pins::VSYNC)], 4000, Pins::VSYNC);
}

#[test]
fn an_unassigned_code_or_line_is_warned_of() {
    assert_eq!(page(&[0x40]).warnings.codes(), ["osd-bad-command"]);
    assert_eq!(page(&[0x96]).warnings.codes(), ["osd-bad-command"]);
}

#[test]
fn a_horizontal_position_of_zero_is_warned_of() {
    let driver = page(&[0xFE, 0xC0]);
    assert_eq!(warnings_after_a_field(driver), ["osd-horizontal-zero"]);
}

#[test]
fn an_oscillator_above_7_mhz_is_warned_of() {
    let options = Options {
        oscillator: Clock::from_hz(7_000_001),
        ..options()
    };
    let driver = page_with(options, &[]);
    assert_eq!(warnings_after_a_field(driver), ["osd-oscillator-range"]);
}

#[test]
fn a_dot_beyond_the_raster_is_warned_of() {
    // The raster is 412 periods wide, and column 15 ends at 12 × H + 192.
    let inside = page(&[0xAF, FULL, 0xFE, 0xC0 + 18]);
    assert!(warnings_after_a_field(inside).is_empty());
    let beyond = page(&[0xAF, FULL, 0xFE, 0xC0 + 19]);
    assert_eq!(warnings_after_a_field(beyond), ["osd-off-screen"]);
}

#[test]
fn a_strobe_after_part_of_a_byte_is_warned_of() {
    let mut driver = page(&[]);
    driver.drive(Pins::CLK, true, US * 2);
    driver.strobe();
    assert!(driver.warnings.codes().contains(&"osd-bit-count"));
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn any_commands_and_pins_leave_six_lines_of_sixteen_and_scans_of_bounded_length(
        double_speed: bool,
        mask_pulse: bool,
        steps in prop::collection::vec(
            (any::<u8>(), any::<u8>(), any::<bool>(), prop_oneof![0..3000u64, 0..2_000_000u64]),
            0..300,
        ),
    ) {
        let mut driver = page_with(Options { double_speed, mask_pulse, ..options() }, &[]);
        for (byte, pins, level, ns) in steps {
            send(&mut driver, &[byte]);
            driver.drive(Pins::from_bits_truncate(pins), level, Time::from_ns(ns));
            prop_assert!(driver.chip.kept_scans().iter().all(|scan| scan.dots.len() <= 2048));
        }
        prop_assert!(driver.chip.text().iter().all(|line| line.chars().count() == 16));
    }
}
