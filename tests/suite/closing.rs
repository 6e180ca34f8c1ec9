//! A window that is ended by a signal finishes its files first.

use crate::desktop::{Desktop, count_pixels};
use crate::support::have;

/// The colours of the camcorder's tally lamp, and of the deck's counter.
const TALLY: [u8; 3] = [255, 48, 36];
const COUNTER: [u8; 3] = [128, 255, 226];

#[test]
fn a_signal_finishes_the_video_and_saves_the_recording() {
    if !have(&["ffmpeg", "ffprobe"]) {
        return;
    }
    for signal in ["TERM", "INT"] {
        let Some(desktop) = Desktop::open("camcorder --no-sound --no-crt") else {
            return;
        };
        desktop.wait_until("the window", |screen| count_pixels(screen, COUNTER) > 0);
        desktop.focus();
        desktop.xdotool("key v r");
        desktop.wait_until("the deck recording", |screen| {
            count_pixels(screen, TALLY) > 0
        });
        // The counter moves on when a second has been recorded.
        let first = count_pixels(&desktop.screenshot(), COUNTER);
        desktop.wait_until("the counter moving", |screen| {
            count_pixels(screen, COUNTER) != first
        });

        let folder = desktop.end_with_signal(signal);
        folder.overscan("check overscan-001.tape").succeeded();
        let arguments = "-v error -show_entries stream=codec_type -of csv=p=0 overscan-001.mp4";
        let streams = folder.tool("ffprobe", arguments).succeeded().stdout;
        assert!(
            streams.contains("video") && streams.contains("audio"),
            "{streams}"
        );
        for entry in folder.path("").read_dir().unwrap() {
            let name = entry.unwrap().file_name();
            assert!(!name.to_string_lossy().starts_with(".overscan"), "{name:?}");
        }
    }
}
