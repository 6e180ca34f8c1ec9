//! Commands are written as the bytes that the data sheet's table gives.

use super::*;
use proptest::prelude::*;

const FULL: u8 = 0x00;
/// Dots (0, 0) and (1, 1).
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

/// An empty page at H = 2 and V = 1, so its origin is (24, 9), with the display on and a white pen. Then `bytes`.
fn page_with(options: Options, bytes: &[u8]) -> Driver {
    let mut driver = Driver::new(options);
    send(
        &mut driver,
        &[
            &[0xFF, 0xC2, 0x61, 0xFC][..],
            &[0x3F; 96],
            &[0xF1, 0xE1, 0x87],
            bytes,
        ]
        .concat(),
    );
    driver
}

fn page(bytes: &[u8]) -> Driver {
    page_with(options(), bytes)
}

/// The box round every dot that has V_BLK: left, top, width and height.
fn extent(rows: &[Vec<Dot>]) -> [usize; 4] {
    let keyed = |dot: &Dot| dot.contains(Dot::V_BLK);
    let has_any = |row: &Vec<Dot>| row.iter().any(keyed);
    let (top, bottom) = (
        rows.iter().position(has_any).unwrap(),
        rows.iter().rposition(has_any).unwrap(),
    );
    let left = rows
        .iter()
        .filter_map(|row| row.iter().position(keyed))
        .min()
        .unwrap();
    let right = rows
        .iter()
        .filter_map(|row| row.iter().rposition(keyed))
        .max()
        .unwrap();
    [left, top, right + 1 - left, bottom + 1 - top]
}

/// Six rows of six from (23, 8): `#` is lit, `o` is black and `.` is the picture.
fn corner(rows: &[Vec<Dot>]) -> String {
    let symbol = |&dot: &Dot| {
        if dot == WHITE {
            '#'
        } else if dot == Dot::V_BLK {
            'o'
        } else {
            '.'
        }
    };
    rows[8..14]
        .iter()
        .map(|row| row[23..29].iter().map(symbol).collect::<String>())
        .collect::<Vec<_>>()
        .join(" ")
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
    assert_eq!(driver.warnings.codes(), [""; 0]);
}

#[test]
fn test_mode_obeys_only_the_format_command_and_its_own_release() {
    let mut driver = Driver::new(options());
    send(&mut driver, &[0xF1, 0xE1, 0xFE, 0xE0, 0xFC]);
    assert_eq!(driver.warnings.codes(), ["osd-no-format-reset"]);
    assert!(!driver.chip.page.test_mode && !driver.chip.page.display_on);

    let mut driver = page(&[FULL, 0xFE, 0xE5]);
    assert!(driver.scan_field(0).concat().iter().all(Dot::is_empty));
}

#[test]
fn a_format_reset_restores_the_sizes_and_the_test_release_keeps_them() {
    assert_eq!(
        extent(&page(&[FULL, 0xFE, 0x90, 0xE1, 0xE0]).scan_field(0)),
        [24, 9, 24, 36]
    );
    assert_eq!(
        extent(&page(&[FULL, 0xFE, 0x90, 0xFD]).scan_field(0)),
        [24, 9, 12, 18]
    );
}

#[test]
fn the_address_carries_into_the_next_line_and_wraps_to_the_first() {
    let text = page(&[0x92, 0xAF, 0x11, 0x12, 0x95, 0xAF, 0x13, 0x14, 0x96, 0x15])
        .chip
        .text();
    assert_eq!(
        text.map(|line| line.replace(' ', "")),
        ["D", "", "A", "B", "", "C"]
    );
}

#[test]
fn each_colour_bit_drives_its_own_pin() {
    let rows = page(
        &(0..8)
            .flat_map(|colour| [0x80 | colour, FULL])
            .collect::<Vec<_>>(),
    )
    .scan_field(0);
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
            let rows = page_with(
                Options {
                    double_speed,
                    ..options()
                },
                &[FULL, 0xFE, command, 0xC3, 0x62],
            )
            .scan_field(0);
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
        extent(&page(&[0x92, FULL, 0xFE, 0xB0, 0x91]).scan_field(0)),
        [24, 9 + 72 + 36, 12, 18]
    );
}

#[test]
fn smoothing_fills_in_a_diagonal_and_the_fringe_follows_it_but_stays_in_its_line() {
    assert_eq!(
        corner(&page(&[DIAGONAL]).scan_field(0)),
        "...... .##... .##... ...##. ...##. ......"
    );
    assert_eq!(
        corner(&page(&[DIAGONAL, 0xE3]).scan_field(0)),
        "...... .##... .###.. ..###. ...##. ......"
    );
    assert_eq!(
        corner(&page(&[DIAGONAL, 0xE3, 0xCF]).scan_field(0)),
        "...... o##oo. o###oo oo###o .oo##o ..oooo"
    );
}

#[test]
fn a_square_is_behind_every_code_but_3f_and_a_solid_background_is_everywhere() {
    let rows = page(&[BLANK, BLANK, 0x3F, 0xD1]).scan_field(0);
    assert_eq!(
        (extent(&rows), rows[9][24]),
        ([24, 9, 24, 18], Dot::V_B | Dot::V_BLK)
    );
    assert!(
        page(&[0xDC])
            .scan_field(0)
            .concat()
            .iter()
            .all(|&dot| dot == Dot::V_R | Dot::V_BLK)
    );
    assert!(
        page(&[0xDC, 0xE0])
            .scan_field(0)
            .concat()
            .iter()
            .all(Dot::is_empty)
    );
}

#[test]
fn blinking_is_1_to_3_or_3_to_1_or_1_to_1_over_64_fields_and_the_square_stays() {
    for (command, lit_fields) in [(0xF1, 64), (0xF3, 16), (0xF5, 48), (0xF7, 32)] {
        for field in [0, 15, 16, 31, 32, 47, 48, 63, 64] {
            let rows = page(&[0x8F, FULL, 0x87, FULL, 0xD0, command]).scan_field(field);
            assert_eq!(
                [rows[9][24], rows[9][36]],
                [
                    if field % 64 < lit_fields {
                        WHITE
                    } else {
                        Dot::V_BLK
                    },
                    WHITE
                ]
            );
        }
    }
}

#[test]
fn the_mask_pulse_covers_its_lines_from_sync_to_sync_and_leaves_two_colour_bits() {
    let rows = page_with(
        Options {
            mask_pulse: true,
            ..options()
        },
        &[FULL, 0xFE, 0xB1],
    )
    .scan_field(0);
    assert_eq!(rows[9][24], WHITE - Dot::V_R);
    let masked: Vec<_> = (0..rows.len())
        .filter(|&y| rows[y].iter().all(|&dot| dot == Dot::V_R))
        .collect();
    assert_eq!(masked, (27..27 + 36).collect::<Vec<_>>());
}

#[test]
fn hold_forces_the_outputs_low_and_a_stopped_oscillator_freezes_them() {
    let mut driver = page(&[0xDF]);
    driver.drive(Pins::HOLD, false, US);
    assert!(driver.scan_field(0).concat().iter().all(Dot::is_empty));

    let mut driver = page(&[0xDA, FULL, 0xF0]);
    assert!(
        driver
            .scan_field(0)
            .concat()
            .iter()
            .all(|&dot| dot == Dot::V_G | Dot::V_BLK)
    );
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
    assert_eq!(
        strobe_in_mid_line(&mut page(&[]), 0xDF)
            .iter()
            .position(|&dot| dot == WHITE),
        Some(20 * 7)
    );
}

#[test]
fn only_an_unsynchronised_write_disturbs_the_line() {
    assert!(strobe_in_mid_line(&mut page(&[0xE1]), BLANK).contains(&WHITE));
    let mut driver = page(&[0xE5]);
    assert!(
        strobe_in_mid_line(&mut driver, 0x11)
            .iter()
            .all(Dot::is_empty)
    );
    assert_eq!(
        (driver.chip.text()[0].trim(), driver.warnings.codes()),
        ("A", vec![])
    );
}

#[test]
fn a_synchronised_write_stores_what_the_shift_register_holds_at_hsync() {
    let mut driver = page(&[0xE5]);
    driver.shift(0x11);
    driver.drive(Pins::STB, true, US);
    driver.drive(Pins::STB, false, US * 4);
    driver.shift(0x12);
    driver.drive(Pins::HSYNC, false, US * 5);
    assert_eq!(
        (driver.chip.text()[0].trim(), driver.warnings.codes()),
        ("B", vec!["osd-write-sync"])
    );
}

#[test]
fn each_minimum_time_is_met_at_the_sheets_figure_and_missed_a_nanosecond_sooner() {
    const SLOW: u64 = 10_000;
    let (data, clk, stb) = (Pins::DATA, Pins::CLK, Pins::STB);
    // Each pin is toggled in turn, after the wait before it. The last wait is the one under test.
    let cases: [(&str, &[(u64, Pins)]); 10] = [
        ("osd-setup-time", &[(0, data), (200, clk)]),
        ("osd-hold-time", &[(0, clk), (200, data)]),
        ("osd-clock-width", &[(0, clk), (700, clk)]),
        ("osd-clock-width", &[(0, clk), (SLOW, clk), (700, clk)]),
        ("osd-clock-cycle", &[(0, clk), (800, clk), (800, clk)]),
        ("osd-clock-to-strobe", &[(0, clk), (400, stb)]),
        ("osd-strobe-width", &[(0, stb), (1000, stb)]),
        ("osd-strobe-to-clock", &[(0, stb), (2000, stb), (2000, clk)]),
        ("osd-sync-width", &[(0, Pins::HSYNC), (4000, Pins::HSYNC)]),
        ("osd-sync-width", &[(0, Pins::VSYNC), (4000, Pins::VSYNC)]),
    ];
    for (code, toggles) in cases {
        for early in [0, 1] {
            let (mut chip, mut warnings, mut ns) =
                (Upd6144::new(options()), Warnings::default(), 0);
            for (index, &(wait, pin)) in toggles.iter().enumerate() {
                ns += wait - if index + 1 == toggles.len() { early } else { 0 };
                chip.set_pins(Time::from_ns(ns), chip.pins ^ pin, &mut warnings);
            }
            assert_eq!(warnings.codes().contains(&code), early == 1, "{code}");
        }
    }
}

#[test]
fn what_the_sheet_forbids_is_warned_of() {
    let codes = |mut driver: Driver| {
        driver.scan_field(0);
        driver.warnings.codes()
    };
    assert_eq!(codes(page(&[0x40])), ["osd-bad-command"]);
    assert_eq!(codes(page(&[0x96])), ["osd-bad-command"]);
    assert_eq!(codes(page(&[0xFE, 0xC0])), ["osd-horizontal-zero"]);
    assert_eq!(
        codes(page_with(
            Options {
                oscillator: Clock::from_hz(7_000_001),
                ..options()
            },
            &[]
        )),
        ["osd-oscillator-range"]
    );
    // The raster is 412 periods wide, and column 15 ends at 12 × H + 192.
    assert_eq!(codes(page(&[0xAF, FULL, 0xFE, 0xC0 + 18])), [""; 0]);
    assert_eq!(
        codes(page(&[0xAF, FULL, 0xFE, 0xC0 + 19])),
        ["osd-off-screen"]
    );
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
        steps in prop::collection::vec((any::<u8>(), any::<u8>(), prop_oneof![0..3000u64, 0..2_000_000u64]), 0..300),
    ) {
        let mut driver = page_with(Options { double_speed, mask_pulse, ..options() }, &[]);
        for (byte, pins, ns) in steps {
            send(&mut driver, &[byte]);
            driver.drive(Pins::from_bits_truncate(pins), pins & 0x80 != 0, Time::from_ns(ns));
            prop_assert!(driver.chip.kept_scans().iter().all(|scan| scan.dots.len() <= 2048));
        }
        prop_assert!(driver.chip.text().iter().all(|line| line.chars().count() == 16));
    }
}
