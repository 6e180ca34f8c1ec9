//! Clips in which a flash and a beep mark the same moments, and ways to find those moments again.

use crate::support::Folder;

/// How long each flash and each beep lasts, in seconds.
const MARK_S: f64 = 0.2;
/// A flash and its beep may be this many seconds apart. A viewer notices sound that is any earlier.
pub const LIP_SYNC_S: f64 = 0.045;

pub fn ffmpeg(folder: &Folder, arguments: &str) {
    folder
        .tool("ffmpeg", &format!("-v error -y {arguments}"))
        .succeeded();
}

/// An expression of ffmpeg's that is true during each mark.
fn during(marks: &[f64]) -> String {
    let spans: Vec<String> = marks
        .iter()
        .map(|start| format!("gte(t,{start})*lt(t,{})", start + MARK_S))
        .collect();
    spans.join("+")
}

/// ffmpeg's arguments for an input that is black, with a white flash at each mark.
pub fn flashes(rate: &str, seconds: f64, marks: &[f64]) -> String {
    let flash = format!("drawbox=t=fill:c=white:enable='{}'", during(marks));
    format!("-f lavfi -i color=black:s=64x48:r={rate}:d={seconds},{flash}")
}

/// ffmpeg's arguments for an input that is silent, with a beep of half the full level at each mark.
pub fn beeps(seconds: f64, marks: &[f64]) -> String {
    let beep = format!("0.5*sin(2*PI*1000*t)*({})", during(marks));
    format!("-f lavfi -i aevalsrc='{beep}':s=44100:d={seconds}")
}

/// When each run of marked samples starts. Unmarked samples within a mark are passed over.
fn onsets(is_marked: impl Iterator<Item = bool>, samples_per_second: f64) -> Vec<f64> {
    let mut onsets = Vec::new();
    let mut last_marked = f64::NEG_INFINITY;
    for (index, is_marked) in is_marked.enumerate() {
        let time = index as f64 / samples_per_second;
        if is_marked {
            if time - last_marked > MARK_S / 2.0 {
                onsets.push(time);
            }
            last_marked = time;
        }
    }
    onsets
}

/// When each flash starts in a video, by its timestamps.
pub fn flash_times(folder: &Folder, video: &str) -> Vec<f64> {
    let filters = "scale=1:1:flags=area,format=gray,fps=500";
    ffmpeg(
        folder,
        &format!("-i {video} -vf {filters} -f rawvideo levels.raw"),
    );
    let levels = folder.read("levels.raw");
    onsets(levels.iter().map(|&level| level > 96), 500.0)
}

/// When each beep starts in a video or a sound file, by its timestamps.
pub fn beep_times(folder: &Folder, file: &str) -> Vec<f64> {
    let filter = "aresample=8000:async=1:first_pts=0";
    ffmpeg(
        folder,
        &format!("-i {file} -af {filter} -f s16le sound.raw"),
    );
    let bytes = folder.read("sound.raw");
    let (samples, _) = bytes.as_chunks();
    let is_loud = |&sample| i16::from_le_bytes(sample).unsigned_abs() > 2000;
    onsets(samples.iter().map(is_loud), 8000.0)
}

/// Asserts that there are as many times as were expected, and that each is within [`LIP_SYNC_S`] of its own.
#[track_caller]
pub fn assert_in_step(found: &[f64], expected: &[f64], context: &str) {
    let is_near = |(found, expected): (&f64, &f64)| (found - expected).abs() < LIP_SYNC_S;
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{context}: {found:?} is not {expected:?}"
    );
}
