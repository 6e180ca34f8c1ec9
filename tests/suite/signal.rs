//! The composite signal, against other programs' idea of it, and with faults in it.

use crate::support::{Background, Folder, Random, have};
use image::{GenericImageView, RgbaImage};
use std::io::Read;
use std::process::Stdio;

const SAMPLES_PER_LINE: usize = 910;
const PICTURE_WIDTH: f64 = 752.0;

/// The angles of yellow, cyan, green, magenta, red and blue on a vectorscope, in degrees.
const HUES: [f64; 6] = [167.1, 283.5, 240.7, 60.7, 103.5, 347.1];

#[derive(Default)]
struct Colour {
    red: f64,
    green: f64,
    blue: f64,
}

impl Colour {
    /// The mean of a square patch that is centred on a place.
    fn around(picture: &RgbaImage, x: u32, y: u32) -> Self {
        const SIDE: u32 = 24;
        let patch = picture.view(x - SIDE / 2, y - SIDE / 2, SIDE, SIDE);
        let mut sum = Self::default();
        for (_, _, pixel) in patch.pixels() {
            sum.red += f64::from(pixel[0]);
            sum.green += f64::from(pixel[1]);
            sum.blue += f64::from(pixel[2]);
        }
        let count = f64::from(SIDE * SIDE);
        Self {
            red: sum.red / count,
            green: sum.green / count,
            blue: sum.blue / count,
        }
    }

    /// How many degrees its hue is from `hue`. A colour that is nearly grey counts as wholly wrong.
    fn hue_error(&self, hue: f64) -> f64 {
        let luma = 0.299 * self.red + 0.587 * self.green + 0.114 * self.blue;
        let u = 0.492 * (self.blue - luma);
        let v = 0.877 * (self.red - luma);
        if u.hypot(v) < 40.0 {
            return 180.0;
        }
        let difference = (v.atan2(u).to_degrees() - hue).rem_euclid(360.0);
        difference.min(360.0 - difference)
    }
}

/// The largest error of hue among the coloured bars. They follow a white bar, and `bar_count` bars fill the width.
fn worst_hue_error(picture: &RgbaImage, bar_count: u8) -> f64 {
    let bar_width = PICTURE_WIDTH / f64::from(bar_count);
    let mut worst = 0.0_f64;
    for (index, hue) in HUES.into_iter().enumerate() {
        let centre = (index as f64 + 1.5) * bar_width;
        let colour = Colour::around(picture, centre as u32, 200);
        worst = worst.max(colour.hue_error(hue));
    }
    worst
}

/// Four frames of colour bars from hacktv, at four times the subcarrier.
fn hacktv_bars(folder: &Folder) -> Vec<i16> {
    let arguments = "-m ntsc -s 14318182 -t int16 -o file:- test:colourbars";
    let mut hacktv = Background::spawn(
        folder
            .command("hacktv", arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null()),
    );
    let mut bytes = vec![0; size_of::<i16>() * SAMPLES_PER_LINE * 525 * 4];
    let mut output = hacktv.child().stdout.take().unwrap();
    output.read_exact(&mut bytes).unwrap();

    let (pairs, _) = bytes.as_chunks();
    pairs.iter().map(|&pair| i16::from_le_bytes(pair)).collect()
}

/// How a capture differs from hacktv's own samples, and how well it must still decode.
struct Capture {
    first_sample: usize,
    gain: f64,
    /// The most that noise adds or takes away, in codes.
    noise: f64,
    tolerance_degrees: f64,
}

impl Capture {
    const CLEAN: Self = Self {
        first_sample: 0,
        gain: 1.0,
        noise: 0.0,
        tolerance_degrees: 3.0,
    };

    /// Writes the capture with signed samples as `a.s16`, and with unsigned ones as `a.u16`.
    fn write(&self, folder: &Folder, samples: &[i16], random: &mut Random) {
        let mut signed = Vec::new();
        let mut unsigned = Vec::new();
        for &sample in &samples[self.first_sample..] {
            let unit_noise = f64::from(random.next_u32() >> 16) / 32_768.0 - 1.0;
            let code = (f64::from(sample) * self.gain + unit_noise * self.noise) as i16;
            signed.extend(code.to_le_bytes());
            unsigned.extend((code.cast_unsigned() ^ 0x8000).to_le_bytes());
        }
        folder.write("a.s16", signed);
        folder.write("a.u16", unsigned);
    }
}

#[test]
fn the_receiver_locks_to_hacktv_from_any_sample_at_half_level_and_in_noise() {
    if !have(&["hacktv"]) {
        return;
    }
    let folder = Folder::new();
    let samples = hacktv_bars(&folder);
    let captures = [
        Capture::CLEAN,
        Capture {
            first_sample: 1,
            ..Capture::CLEAN
        },
        Capture {
            first_sample: 123_458,
            ..Capture::CLEAN
        },
        Capture {
            first_sample: 400_003,
            gain: 0.5,
            ..Capture::CLEAN
        },
        // This noise reaches 10 IRE either way.
        Capture {
            first_sample: 777,
            gain: 0.5,
            noise: 1150.0,
            tolerance_degrees: 6.0,
        },
    ];
    let mut random = Random::seeded(1);
    for capture in captures {
        capture.write(&folder, &samples, &mut random);
        for name in ["a.s16", "a.u16"] {
            folder
                .overscan(&format!("decode {name} --png a.png"))
                .succeeded();
            let error = worst_hue_error(&folder.picture("a.png"), 8);
            assert!(
                error < capture.tolerance_degrees,
                "{name} from {}: {error}",
                capture.first_sample
            );
        }
    }

    let flat = vec![7; size_of_val(&samples[..])];
    folder.write("a.s16", flat);
    folder
        .overscan("decode a.s16 --png a.png")
        .said("there is no NTSC sync");
}

/// The samples of a `.tbc` file, as ld-decode lays them out.
struct Tbc {
    codes: Vec<u16>,
}

impl Tbc {
    const ROWS_PER_FIELD: usize = 263;
    const SYNC_TIP: u16 = 1024;
    const BLANKING: u16 = 15_360;
    const CODES_PER_IRE: f64 = 358.4;

    fn read(folder: &Folder, name: &str) -> Self {
        let bytes = folder.read(name);
        let (pairs, _) = bytes.as_chunks();
        let codes = pairs.iter().map(|&pair| u16::from_le_bytes(pair)).collect();
        Self { codes }
    }

    fn row(&self, field: usize, row: usize) -> &[u16] {
        let start = (field * Self::ROWS_PER_FIELD + row) * SAMPLES_PER_LINE;
        &self.codes[start..start + SAMPLES_PER_LINE]
    }

    fn ire(code: u16) -> f64 {
        (f64::from(code) - f64::from(Self::BLANKING)) / Self::CODES_PER_IRE
    }
}

#[test]
fn a_tbc_file_has_ld_decodes_levels_and_phases_and_decodes_to_the_same_bars() {
    const IN_SYNC: usize = 50;
    const IN_FRONT_PORCH: usize = 8;
    const IN_BURST: usize = 104;
    const BURST_CYCLE_IRE: [f64; 4] = [16.8, 10.9, -16.8, -10.9];

    let folder = Folder::new();
    folder
        .overscan("run tv --channel 2 --fields 5 --tbc a.tbc")
        .succeeded();
    let tbc = Tbc::read(&folder, "a.tbc");
    let metadata: serde_json::Value = serde_json::from_slice(&folder.read("a.tbc.json")).unwrap();
    assert_eq!(tbc.codes.len(), 4 * Tbc::ROWS_PER_FIELD * SAMPLES_PER_LINE);
    assert_eq!(metadata["videoParameters"]["numberOfSequentialFields"], 4);
    // The second field is a line shorter, so its last row is padding.
    assert_eq!(tbc.row(1, 262)[IN_SYNC], Tbc::BLANKING);

    for field in 0..4 {
        let phase_id = metadata["fields"][field]["fieldPhaseID"].as_u64().unwrap();
        for row in [50, 51] {
            let line = tbc.row(field, row);
            assert_eq!(line[IN_SYNC], Tbc::SYNC_TIP);
            assert_eq!(line[IN_FRONT_PORCH], Tbc::BLANKING);

            let is_positive = matches!(phase_id, 1 | 4) == (row % 2 == 0);
            let sign = if is_positive { 1.0 } else { -1.0 };
            for (&code, expected) in line[IN_BURST..].iter().zip(BURST_CYCLE_IRE) {
                let error = Tbc::ire(code) - sign * expected;
                assert!(error.abs() < 0.1, "field {field}, row {row}");
            }
        }
    }
    folder
        .overscan("decode a.tbc --png a.png --filter adaptive")
        .succeeded();
    assert!(worst_hue_error(&folder.picture("a.png"), 7) < 1.0);
}

/// The studio's keyer delays the signal by two lines.
#[test]
fn a_tbc_file_of_a_delayed_signal_still_starts_with_the_field() {
    let folder = Folder::new();
    folder
        .overscan("run studio --fields 3 --tbc a.tbc")
        .succeeded();
    let tbc = Tbc::read(&folder, "a.tbc");
    // Only vertical sync's broad pulses are still near the sync tip 200 samples into a line.
    let has_broad_pulse = |row| tbc.row(0, row)[200] < 4096;
    assert!(!has_broad_pulse(2));
    assert!(has_broad_pulse(3));
    assert!(has_broad_pulse(5));
    assert!(!has_broad_pulse(6));
}

/// The colour bars with a fault of reception. It also asserts that making the picture changes no part's state.
fn received_with(fault: &str) -> RgbaImage {
    let folder = Folder::new();
    folder.write(
        "a.ron",
        format!("Scenario(steps: [Reception({fault}), WaitFields(20)])"),
    );
    let command = "run tv --channel 2 --script a.ron --json";
    let without_picture = folder.overscan(command).json();
    let with_picture = folder.overscan(&format!("{command} --png a.png")).json();
    assert_eq!(without_picture["parts"], with_picture["parts"]);
    folder.picture("a.png")
}

/// The level of the white bar at a height.
fn white_level(picture: &RgbaImage, y: u32) -> f64 {
    Colour::around(picture, 50, y).green
}

/// How much the level varies along a row of the white bar.
fn roughness(picture: &RgbaImage) -> u32 {
    let level = |x| u32::from(picture[(x, 150)][1]);
    (20..80).map(|x| level(x).abs_diff(level(x + 3))).sum()
}

#[test]
fn each_fault_of_reception_does_its_own_harm_whether_or_not_pictures_are_made() {
    let clean = received_with("");
    assert!(roughness(&clean) < 60);
    assert_eq!(white_level(&clean, 120), white_level(&clean, 300));

    let noisy = received_with("noise: 0.3");
    assert!(roughness(&noisy) > 400);

    // The white bar's echo lies on the first 36 pixels of the yellow one.
    let ghosted = received_with("ghost: 0.6");
    let under_echo = Colour::around(&ghosted, 125, 200);
    let beyond_echo = Colour::around(&ghosted, 190, 200);
    assert!(under_echo.blue > beyond_echo.blue + 30.0);

    let humming = received_with("hum: 1");
    assert!((white_level(&humming, 120) - white_level(&humming, 300)).abs() > 20.0);

    let rolling = received_with("vertical_hold: 0.8");
    let is_not_white = |y| (white_level(&rolling, y) - 191.0).abs() > 60.0;
    assert!((20..300).step_by(14).any(is_not_white));
}

#[test]
fn a_second_thread_changes_no_byte() {
    let folder = Folder::new();
    for threads in [1, 3] {
        let outputs = format!("--video {threads}.y4m --tbc {threads}.tbc");
        folder
            .overscan(&format!("run tv --fields 30 --threads {threads} {outputs}"))
            .succeeded();
    }
    assert!(folder.read("1.y4m") == folder.read("3.y4m"));
    assert!(folder.read("1.tbc") == folder.read("3.tbc"));
}
