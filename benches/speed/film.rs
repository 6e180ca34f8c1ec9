//! `overscan film` on a 1080p clip, with the ffmpegs that it starts.

use crate::measure::{Rounds, median, seconds_of};
use crate::support::{Background, Folder, PROGRAM, have};
use std::fs;
use std::process::Stdio;
use std::time::Duration;

const CLIP_SECONDS: u32 = 60;
/// The clip repeats a piece of this length, because coding 1080p takes longer than filming it.
const PIECE_SECONDS: u32 = 4;

/// Makes a clip as a phone does: H.264 with grain at 12 Mbit/s and 30 frames a second, and stereo AAC.
fn make_clip(folder: &Folder) {
    let piece = format!(
        "-f lavfi -i testsrc2=s=1920x1080:r=30,noise=alls=6:allf=t -t {PIECE_SECONDS} \
         -c:v libx264 -preset veryfast -b:v 12M -pix_fmt yuv420p piece.mp4"
    );
    let whole = format!(
        "-stream_loop -1 -i piece.mp4 -f lavfi -i anoisesrc=r=48000:c=pink -t {CLIP_SECONDS} \
         -c:v copy -ac 2 clip.mp4"
    );
    for arguments in [piece, whole] {
        folder
            .tool("ffmpeg", &format!("-v error {arguments}"))
            .succeeded();
    }
}

fn start_film(folder: &Folder, options: &str) -> Background {
    let arguments = format!("film clip.mp4 out.mp4 --title Holiday {options}");
    Background::spawn(folder.command(PROGRAM, &arguments).stdout(Stdio::null()))
}

fn times_real_time(folder: &Folder, options: &str) -> f64 {
    let seconds = seconds_of(|| {
        let status = start_film(folder, options).child().wait().unwrap();
        assert!(status.success(), "{options}");
    });
    f64::from(CLIP_SECONDS) / seconds
}

/// The memory of a process and its children, where Linux's `/proc` tells it. A page that they share counts once.
fn family_kilobytes(process_id: &str) -> Option<u64> {
    let summary = fs::read_to_string(format!("/proc/{process_id}/smaps_rollup")).ok()?;
    let (_, rest) = summary.split_once("\nPss:")?;
    let mut kilobytes = rest.split_whitespace().next()?.parse().ok()?;
    for thread in fs::read_dir(format!("/proc/{process_id}/task")).ok()? {
        let children = fs::read_to_string(thread.ok()?.path().join("children")).ok()?;
        for child in children.split_whitespace() {
            kilobytes += family_kilobytes(child).unwrap_or(0);
        }
    }
    Some(kilobytes)
}

/// The peak in each half of a film. Watching takes time, so this has a run of its own.
fn peak_megabytes(folder: &Folder, options: &str) -> [String; 2] {
    let mut run = start_film(folder, options);
    let mut samples = Vec::new();
    while run.is_running() {
        samples.extend(family_kilobytes(&run.id().to_string()));
        std::thread::sleep(Duration::from_millis(50));
    }
    let (first, second) = samples.split_at(samples.len() / 2);
    [first, second].map(|half| match half.iter().max() {
        Some(kilobytes) => kilobytes.div_ceil(1024).to_string(),
        None => String::new(),
    })
}

pub fn run(rounds: Rounds) {
    if !have(&["ffmpeg"]) {
        return;
    }
    let folder = Folder::new();
    make_clip(&folder);
    println!("| Film of a 1080p clip | Times real time | MB, first half | MB, second half |");
    println!("|---|---|---|---|");
    for (title, options) in [
        ("A new tape", ""),
        ("`--wear 0.5 --generations 3`", "--wear 0.5 --generations 3"),
    ] {
        let speed = median(rounds.or(3).map(|_| times_real_time(&folder, options)));
        let [first, second] = peak_megabytes(&folder, options);
        println!("| {title} | {speed:.1} | {first} | {second} |");
    }
}
