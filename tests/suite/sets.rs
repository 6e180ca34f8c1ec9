//! The studio's VTR and camcorder, worked with the mouse in the real window.

use crate::desktop::{Desktop, count_pixels, shows};
use image::{GenericImageView, RgbImage};

type Place = (u32, u32);

// The VTR's controls.
const SLOT: Place = (646, 604);
const EJECT: Place = (518, 622);
const CHANNEL_DOWN: Place = (515, 652);
const CHANNEL_UP: Place = (557, 652);
const REWIND: Place = (783, 652);
const PLAY: Place = (841, 652);
const STOP: Place = (957, 652);
const RECORD: Place = (1073, 652);

// The camcorder's controls.
const CAMCORDER_RECORD: Place = (403, 401);
const FADER: Place = (338, 455);

/// A rectangle of the screen.
#[derive(Clone, Copy)]
struct Patch {
    corner: Place,
    width: u32,
    height: u32,
}

const fn patch(left: u32, top: u32, width: u32, height: u32) -> Patch {
    Patch {
        corner: (left, top),
        width,
        height,
    }
}

// The parts of the VTR's display.
const TAPE_SIGN: Patch = patch(762, 590, 22, 9);
const RECORD_SIGN: Patch = patch(790, 590, 18, 9);
const PLAY_SIGN: Patch = patch(834, 590, 9, 9);
const STOP_SIGN: Patch = patch(866, 590, 9, 9);
const CHANNEL: Patch = patch(763, 608, 30, 24);
const COUNTER: Patch = patch(814, 603, 100, 28);

/// Where an ejected cassette has its label.
const SPINE: Patch = patch(600, 615, 100, 10);
const TAKE_UP_REEL: Patch = patch(684, 532, 40, 26);
const VIEWFINDER: Patch = patch(200, 190, 140, 60);
/// A place on the television where the colour bars are yellow.
const IN_YELLOW_BAR: Place = (660, 250);
const TALLY: [u8; 3] = [255, 48, 36];

impl Patch {
    /// Which of its pixels are bright.
    fn pattern(self, screen: &RgbImage) -> Vec<bool> {
        let (left, top) = self.corner;
        let view = screen.view(left, top, self.width, self.height);
        view.pixels()
            .map(|(_, _, pixel)| pixel.0.iter().any(|&level| level > 180))
            .collect()
    }

    fn is_lit(self, screen: &RgbImage) -> bool {
        self.pattern(screen).contains(&true)
    }
}

fn shows_bars(screen: &RgbImage) -> bool {
    shows(screen, IN_YELLOW_BAR, [true, true, false])
}

fn open_studio() -> Option<Desktop> {
    let desktop = Desktop::open("studio --no-sound --no-crt")?;
    desktop.wait_until("the VTR ready", |screen| {
        STOP_SIGN.is_lit(screen) && VIEWFINDER.is_lit(screen)
    });
    desktop.focus();
    Some(desktop)
}

fn click(desktop: &Desktop, (x, y): Place) {
    desktop.xdotool(&format!(
        "mousemove {x} {y} sleep 0.3 mousedown 1 sleep 0.1 mouseup 1"
    ));
}

/// Does something, and waits until a patch no longer looks as it did before.
#[track_caller]
fn see_change(desktop: &Desktop, what: &str, patch: Patch, act: impl FnOnce()) {
    let before = patch.pattern(&desktop.screenshot());
    act();
    desktop.wait_until(what, |screen| patch.pattern(screen) != before);
}

#[test]
fn the_mouse_inserts_a_cassette_records_a_station_rewinds_and_plays_it() {
    let Some(desktop) = open_studio() else {
        return;
    };
    let at_start = COUNTER.pattern(&desktop.screenshot());
    click(&desktop, EJECT);
    desktop.wait_until("the cassette out", |screen| {
        SPINE.is_lit(screen) && !TAPE_SIGN.is_lit(screen)
    });
    click(&desktop, SLOT);
    desktop.wait_until("the cassette in", |screen| {
        !SPINE.is_lit(screen) && STOP_SIGN.is_lit(screen)
    });

    // The colour bars are on channel 2.
    for _ in 0..2 {
        see_change(&desktop, "a higher channel", CHANNEL, || {
            click(&desktop, CHANNEL_UP);
        });
    }
    click(&desktop, RECORD);
    desktop.wait_until("REC", |screen| RECORD_SIGN.is_lit(screen));
    see_change(&desktop, "the reel turning", TAKE_UP_REEL, || {});
    for _ in 0..4 {
        see_change(&desktop, "another second", COUNTER, || {});
    }
    let tally = count_pixels(&desktop.screenshot(), TALLY);
    assert_eq!(tally, 0, "the camcorder is not what is being recorded");
    click(&desktop, STOP);
    desktop.wait_until("the end of the recording", |screen| {
        STOP_SIGN.is_lit(screen)
    });

    // Back on the camcorder's channel, the bars can come only from the tape.
    for _ in 0..2 {
        see_change(&desktop, "a lower channel", CHANNEL, || {
            click(&desktop, CHANNEL_DOWN);
        });
    }
    click(&desktop, REWIND);
    desktop.wait_until("the start of the tape", |screen| {
        COUNTER.pattern(screen) == at_start && STOP_SIGN.is_lit(screen) && !shows_bars(screen)
    });
    click(&desktop, PLAY);
    desktop.wait_until("the recording", |screen| {
        PLAY_SIGN.is_lit(screen) && shows_bars(screen)
    });
}

#[test]
fn the_camcorders_own_buttons_record_and_fade() {
    let Some(desktop) = open_studio() else {
        return;
    };
    assert_eq!(count_pixels(&desktop.screenshot(), TALLY), 0);
    click(&desktop, CAMCORDER_RECORD);
    desktop.wait_until("the tally lamp, and the VTR recording", |screen| {
        count_pixels(screen, TALLY) > 0 && RECORD_SIGN.is_lit(screen)
    });
    click(&desktop, FADER);
    desktop.wait_until("a faded picture", |screen| {
        shows(screen, IN_YELLOW_BAR, [false; 3])
    });
}
