//! The two needle meters: the level of the sound, and the strength of the signal at the heads.

use super::Vtr;
use crate::ui::canvas::{Canvas, Shading, area};
use bevy_egui::egui::{Color32, Rect, Stroke, Ui, Vec2, pos2, vec2};
use std::f32::consts::FRAC_PI_2;

/// A needle swings this many radians to each side of upright.
const SWING: f32 = 0.62;
/// The pivot is hidden below the dial.
const PIVOT_DEPTH: f32 = 14.0;
const SCALE_RADIUS: f32 = 70.0;
/// The sound meter's scale covers this many decibels below full level.
const SOUND_RANGE_DB: f32 = 40.0;
/// Where the needle points for a perfect signal.
const FULL_SIGNAL: f32 = 0.9;
/// A needle has some inertia.
const SETTLING_S: f32 = 0.15;
/// The last part of the scale has another colour, from here on.
const ZONE: f32 = 0.75;

const DIAL: Shading = Shading::new([206, 164, 92], [255, 228, 160]);
const INK: Color32 = Color32::from_rgb(38, 26, 16);
const TOO_LOUD: Color32 = Color32::from_rgb(200, 36, 26);
const ON_TRACK: Color32 = Color32::from_rgb(24, 120, 60);

pub fn draw(ui: &Ui, canvas: &Canvas, vtr: &Vtr) {
    let needle = |meter: &str, reading: f32| {
        let id = ui.id().with((vtr.name, meter));
        ui.ctx()
            .animate_value_with_time(id, reading.clamp(0.0, 1.0), SETTLING_S)
    };
    let meters = vtr.deck.meters();
    let sound = needle("sound", 1.0 + 20.0 * meters.sound.log10() / SOUND_RANGE_DB);
    draw_meter(
        canvas,
        area(716.0, 13.0, 834.0, 92.0),
        "AUDIO",
        sound,
        TOO_LOUD,
    );
    let signal = needle("signal", FULL_SIGNAL * meters.signal);
    draw_meter(
        canvas,
        area(846.0, 13.0, 964.0, 92.0),
        "VIDEO",
        signal,
        ON_TRACK,
    );
}

/// `reading` goes from 0 to 1.
fn draw_meter(canvas: &Canvas, dial: Rect, name: &str, reading: f32, zone: Color32) {
    canvas.fill(dial.expand(3.0), 6.0, Color32::from_gray(10));
    canvas.shade(dial, 4.0, DIAL);
    let pivot = dial.center_bottom() + vec2(0.0, PIVOT_DEPTH);
    let angle_of = |reading: f32| SWING * (2.0 * reading - 1.0) - FRAC_PI_2;
    let point = |reading: f32, radius: f32| pivot + Vec2::angled(angle_of(reading)) * radius;

    let [start, middle, end] = [0.0, ZONE, 1.0].map(angle_of);
    canvas.arc(pivot, SCALE_RADIUS, [start, middle], Stroke::new(1.6, INK));
    canvas.arc(
        pivot,
        SCALE_RADIUS + 1.5,
        [middle, end],
        Stroke::new(5.0, zone),
    );
    for tick in 0..=8_u8 {
        let at = f32::from(tick) / 8.0;
        let length = if tick % 2 == 0 { 10.0 } else { 6.0 };
        let ink = if at < ZONE { INK } else { zone };
        canvas.line(
            point(at, SCALE_RADIUS),
            point(at, SCALE_RADIUS + length),
            1.6,
            ink,
        );
    }
    canvas.text(pos2(dial.center().x, dial.bottom() - 20.0), name, 17.0, INK);
    let tip = point(reading, SCALE_RADIUS + 10.0);
    canvas.within(dial).line(pivot, tip, 2.2, Color32::BLACK);
}
