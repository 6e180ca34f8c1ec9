//! The composite signal, against other programs' idea of it, and with faults in it.

use crate::support::{Background, Folder, have};
use image::RgbaImage;
use std::io::Read;
use std::process::Stdio;

/// Yellow, cyan, green, magenta, red and blue, on a vectorscope.
const HUES: [f64; 6] = [167.1, 283.5, 240.7, 60.7, 103.5, 347.1];

fn mean(picture: &RgbaImage, x: u32, y: u32) -> [f64; 3] {
    let patch = (x - 12..x + 12).flat_map(|x| (y - 12..y + 12).map(move |y| (x, y)));
    [0, 1, 2].map(|gun| {
        patch
            .clone()
            .map(|at| f64::from(picture[at][gun]))
            .sum::<f64>()
            / 576.0
    })
}

/// The largest error of hue among the coloured bars, which are so wide.
fn hue_error(picture: &RgbaImage, bar_width: f64) -> f64 {
    let error = |(index, hue): (usize, &f64)| {
        let [r, g, b] = mean(picture, ((index as f64 + 1.5) * bar_width) as u32, 200);
        let y = 0.299 * r + 0.587 * g + 0.114 * b;
        let (u, v) = (0.492 * (b - y), 0.877 * (r - y));
        if u.hypot(v) < 40.0 {
            180.0
        } else {
            ((v.atan2(u).to_degrees() - hue + 180.0).rem_euclid(360.0) - 180.0).abs()
        }
    };
    HUES.iter().enumerate().map(error).fold(0.0, f64::max)
}

#[test]
fn the_receiver_locks_to_hacktv_from_any_sample_at_half_level_and_in_noise() {
    if !have(&["hacktv"]) {
        return;
    }
    let (folder, mut bytes) = (Folder::new(), vec![0; 2 * 910 * 525 * 4]);
    let mut hacktv = folder.command(
        "hacktv",
        "-m ntsc -s 14318182 -t int16 -o file:- test:colourbars",
    );
    let mut hacktv = Background(
        hacktv
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap(),
    );
    hacktv
        .0
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut bytes)
        .unwrap();
    let samples: Vec<_> = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| f64::from(i16::from_le_bytes(bytes)))
        .collect();

    let mut seed = 1_u32;
    let mut noise = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        f64::from(seed >> 16) / 32_768.0 - 1.0
    };
    // The noise reaches 10 IRE either way.
    for (start, gain, noise_level, degrees) in [
        (0, 1.0, 0.0, 3.0),
        (1, 1.0, 0.0, 3.0),
        (123_458, 1.0, 0.0, 3.0),
        (400_003, 0.5, 0.0, 3.0),
        (777, 0.5, 1150.0, 6.0),
    ] {
        let codes: Vec<_> = samples[start..]
            .iter()
            .map(|sample| (sample * gain + noise() * noise_level) as i16)
            .collect();
        folder.write(
            "a.s16",
            Vec::from_iter(codes.iter().flat_map(|code| code.to_le_bytes())),
        );
        folder.write(
            "a.u16",
            Vec::from_iter(
                codes
                    .iter()
                    .flat_map(|code| (code.cast_unsigned() ^ 0x8000).to_le_bytes()),
            ),
        );
        for name in ["a.s16", "a.u16"] {
            folder
                .overscan(&format!("decode {name} --png a.png"))
                .succeeded();
            let error = hue_error(&folder.picture("a.png"), 752.0 / 8.0);
            assert!(error < degrees, "{name} from {start}: {error}");
        }
    }
    folder.write("a.s16", vec![7; bytes.len()]);
    assert!(
        folder
            .overscan("decode a.s16 --png a.png")
            .stderr
            .contains("there is no NTSC sync")
    );
}

#[test]
fn a_tbc_file_has_ld_decodes_levels_and_phases_and_decodes_to_the_same_bars() {
    let folder = Folder::new();
    folder
        .overscan("run tv --channel 2 --fields 5 --tbc a.tbc")
        .succeeded();
    let codes: Vec<_> = folder
        .read("a.tbc")
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| u16::from_le_bytes(bytes))
        .collect();
    let json: serde_json::Value = serde_json::from_slice(&folder.read("a.tbc.json")).unwrap();
    assert_eq!(
        (
            codes.len(),
            &json["videoParameters"]["numberOfSequentialFields"]
        ),
        (4 * 263 * 910, &4.into())
    );
    for (field, row) in (0..4).flat_map(|field| [(field, 50), (field, 51)]) {
        let (line, id) = (
            &codes[(field * 263 + row) * 910..],
            json["fields"][field]["fieldPhaseID"].as_u64().unwrap(),
        );
        let sign = if [1, 4].contains(&id) == (row % 2 == 0) {
            1.0
        } else {
            -1.0
        };
        assert_eq!(
            [line[50], line[8], codes[525 * 910 + 50]],
            [1024, 15_360, 15_360]
        );
        for (code, ire) in line[104..108].iter().zip([16.8, 10.9, -16.8, -10.9]) {
            assert!(
                ((f64::from(*code) - 15_360.0) / 358.4 - sign * ire).abs() < 0.1,
                "field {field}, row {row}"
            );
        }
    }
    folder
        .overscan("decode a.tbc --png a.png --filter adaptive")
        .succeeded();
    assert!(hue_error(&folder.picture("a.png"), 752.0 / 7.0) < 1.0);

    // The studio's keyer delays the signal by two lines, and the file still starts with the field.
    folder
        .overscan("run studio --fields 3 --tbc b.tbc")
        .succeeded();
    let broad = |row: usize| folder.read("b.tbc")[2 * (row * 910 + 200) + 1] < 16;
    assert_eq!([2, 3, 5, 6].map(broad), [false, true, true, false]);
}

#[test]
fn each_fault_of_reception_does_its_own_harm_whether_or_not_pictures_are_made() {
    let folder = Folder::new();
    let picture = |fault: &str| {
        folder.write(
            "a.ron",
            format!("Scenario(steps: [Reception({fault}), WaitFields(20)])"),
        );
        let run = |more: &str| {
            folder
                .overscan(&format!("run tv --channel 2 --script a.ron --json {more}"))
                .json()["parts"]
                .clone()
        };
        assert_eq!(run(""), run("--png a.png"));
        folder.picture("a.png")
    };
    let grey = |picture: &RgbaImage, y| mean(picture, 50, y)[1];
    let roughness = |picture: &RgbaImage| {
        (20..80)
            .map(|x| u32::from(picture[(x, 150)][1].abs_diff(picture[(x + 3, 150)][1])))
            .sum::<u32>()
    };
    let [clean, noise, ghost, hum, rolling] = [
        "",
        "noise: 0.3",
        "ghost: 0.6",
        "hum: 1",
        "vertical_hold: 0.8",
    ]
    .map(picture);
    assert!(roughness(&clean) < 60 && roughness(&noise) > 400);
    // The white bar's echo lies on the first 36 pixels of the yellow one.
    assert!(mean(&ghost, 125, 200)[2] > mean(&ghost, 190, 200)[2] + 30.0);
    assert!(
        (grey(&hum, 120) - grey(&hum, 300)).abs() > 20.0 && grey(&clean, 120) == grey(&clean, 300)
    );
    assert!((0..20).any(|step| (grey(&rolling, 20 + 14 * step) - 191.0).abs() > 60.0));
}

#[test]
fn a_second_thread_changes_no_byte() {
    let folder = Folder::new();
    for threads in [1, 3] {
        folder
            .overscan(&format!(
                "run tv --fields 30 --threads {threads} --video {threads}.y4m --tbc {threads}.tbc"
            ))
            .succeeded();
    }
    assert!(
        folder.read("1.y4m") == folder.read("3.y4m")
            && folder.read("1.tbc") == folder.read("3.tbc")
    );
}
