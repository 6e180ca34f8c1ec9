//! A window that is ended by a signal finishes its files first.

use crate::desktop::{Desktop, count_pixels};
use crate::support::have;
use image::{GenericImageView, RgbImage};

/// The colour of a selected button's text, and that of the deck's counter while it records.
const AMBER: [u8; 3] = [255, 184, 76];
const RED: [u8; 3] = [255, 110, 96];

/// The remote's record key is red too, so only the strip along the foot is looked at.
fn red_in_rack(screen: &RgbImage) -> usize {
    let rack = screen.view(0, screen.height() - 30, screen.width(), 30);
    count_pixels(&rack.to_image(), RED)
}

#[test]
fn a_signal_finishes_the_video_and_saves_the_recording() {
    if !have(&["ffmpeg", "ffprobe"]) {
        return;
    }
    for signal in ["TERM", "INT"] {
        let Some(desktop) = Desktop::open("camcorder --no-sound --no-crt") else {
            return;
        };
        desktop.wait_until("the window", |screen| count_pixels(screen, AMBER) > 0);
        desktop.focus();
        desktop.xdotool("key v r");
        desktop.wait_until("the deck recording", |screen| red_in_rack(screen) > 0);
        // The counter moves on when a frame has been recorded.
        let first = red_in_rack(&desktop.screenshot());
        desktop.wait_until("the counter moving", |screen| red_in_rack(screen) != first);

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
