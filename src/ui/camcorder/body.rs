//! The parts of the camcorder that are not for pressing: the shell, the lens, the microphone and the tally lamp.

use super::{Camcorder, Pose};
use crate::devices::camera::optics::{FOCUS, Motor, ZOOM};
use crate::devices::deck::Deck;
use crate::devices::deck::transport::Mode;
use crate::machine::parts::tuner;
use crate::ui::canvas::{Canvas, Shading, area};
use bevy_egui::egui::{Color32, Rect, pos2};
use std::f32::consts::{PI, TAU};
use std::ops::RangeInclusive;

const SHELL: Rect = area(256.0, 66.0, 922.0, 470.0);
/// The shell is lighter above this seam, and the controls are below it.
const SEAM: f32 = 182.0;
const UPPER_SHELL: Shading = Shading::new([104, 107, 116], [66, 68, 76]);
const LOWER_SHELL: Shading = Shading::new([46, 47, 53], [29, 30, 34]);
const RUBBER: Shading = Shading::new([78, 80, 87], [22, 22, 25]);
const NECK: Shading = Shading::new([44, 45, 51], [72, 74, 82]);
const METAL: Shading = Shading::new([150, 153, 162], [34, 35, 40]);
const TALLY: Color32 = Color32::from_rgb(255, 48, 36);
const GOLD: Color32 = Color32::from_rgb(224, 188, 112);

pub fn draw(canvas: &Canvas, camcorder: &Camcorder, pose: Pose) {
    draw_hinge(canvas, pose);
    draw_microphone(canvas);
    draw_lens(canvas, camcorder);

    canvas.fill(
        area(330.0, 460.0, 850.0, 480.0),
        6.0,
        Color32::from_gray(16),
    );
    let (upper, lower) = SHELL.split_top_bottom_at_y(SEAM);
    // Each half is drawn too long and cut off, so that only its outer corners are round.
    let top = canvas.within(upper.expand2([4.0, 0.0].into()));
    top.shade(upper.with_max_y(SEAM + 40.0), 38.0, UPPER_SHELL);
    let bottom = canvas.within(lower.expand2([4.0, 0.0].into()));
    bottom.shade(lower.with_min_y(SEAM - 30.0), 28.0, LOWER_SHELL);
    canvas.line(
        lower.left_top(),
        lower.right_top(),
        4.0,
        Color32::from_gray(12),
    );
    canvas.line(
        pos2(290.0, 69.0),
        pos2(888.0, 69.0),
        2.5,
        Color32::from_gray(150),
    );

    canvas.badge(
        area(350.0, 96.0, 580.0, 132.0),
        "OVERSCAN",
        31.0,
        Color32::from_gray(240),
    );
    canvas.text(pos2(465.0, 152.0), "8× POWER ZOOM", 20.0, GOLD);
    canvas.lamp(pos2(306.0, 114.0), 13.0, TALLY, is_on_tape(camcorder));
    canvas.text(pos2(306.0, 152.0), "TALLY", 20.0, Color32::from_gray(226));
}

/// Whether some deck is recording this camera's picture.
fn is_on_tape(camcorder: &Camcorder) -> bool {
    let machine = camcorder.machine;
    machine.chips::<Deck>().any(|deck| {
        deck.item.transport.mode == Mode::Record
            && tuner::lets_through(machine, camcorder.head, deck.entity)
    })
}

/// The arm on which the eyepiece swivels.
fn draw_hinge(canvas: &Canvas, pose: Pose) {
    match pose {
        Pose::NoEyepiece => {}
        Pose::EyepieceAbove => {
            canvas.shade(area(500.0, -8.0, 680.0, 70.0), 0.0, NECK);
            canvas.cylinder(area(476.0, 18.0, 704.0, 54.0), METAL);
            for x in [516.0, 664.0] {
                canvas.line(pos2(x, 18.0), pos2(x, 54.0), 3.0, Color32::from_gray(14));
            }
        }
        Pose::EyepieceBehind => {
            canvas.cylinder(area(900.0, 96.0, 1008.0, 166.0), RUBBER);
            canvas.cylinder(area(944.0, 86.0, 978.0, 176.0), METAL);
        }
    }
}

fn draw_microphone(canvas: &Canvas) {
    canvas.cylinder(area(190.0, 98.0, 262.0, 132.0), METAL);
    let foam = Shading::new([84, 86, 93], [32, 33, 37]);
    canvas.shade(area(56.0, 82.0, 204.0, 148.0), 30.0, foam);
    for column in 0..8_u8 {
        for row in 0..3_u8 {
            let x = 78.0 + 14.0 * f32::from(column) + 7.0 * f32::from(row % 2);
            let y = 101.0 + 14.0 * f32::from(row);
            canvas.disc(pos2(x, y), 3.0, Color32::from_gray(14));
        }
    }
}

fn draw_lens(canvas: &Canvas, camcorder: &Camcorder) {
    let optics = &camcorder.camera.optics;
    canvas.cylinder(area(212.0, 204.0, 260.0, 416.0), RUBBER);
    canvas.cylinder(area(138.0, 214.0, 212.0, 406.0), METAL);
    canvas.cylinder(
        area(220.0, 204.0, 229.0, 416.0),
        Shading::new([240, 78, 60], [70, 16, 14]),
    );
    draw_ring(
        canvas,
        area(152.0, 208.0, 200.0, 412.0),
        travel(optics.zoom, ZOOM),
    );
    draw_ring(
        canvas,
        area(66.0, 200.0, 138.0, 420.0),
        travel(optics.focus, FOCUS),
    );

    let hood = [
        pos2(12.0, 172.0),
        pos2(66.0, 204.0),
        pos2(66.0, 416.0),
        pos2(12.0, 448.0),
    ];
    canvas.shade_polygon(&hood, Shading::new([76, 78, 85], [30, 31, 35]));
    canvas.cylinder(area(0.0, 170.0, 14.0, 450.0), RUBBER);
}

/// How far a motor is along its travel, from 0 to 1.
fn travel(motor: Motor, limits: RangeInclusive<u16>) -> f32 {
    let from_start = motor.position.saturating_sub(*limits.start());
    f32::from(from_start) / f32::from(limits.end() - limits.start())
}

/// A ribbed ring, which makes a third of a turn over its motor's travel. One of its ribs is white.
fn draw_ring(canvas: &Canvas, ring: Rect, travel: f32) {
    const RIBS: u8 = 36;
    canvas.cylinder(ring, RUBBER);
    for rib in 0..RIBS {
        let angle = TAU * f32::from(rib) / f32::from(RIBS) + (0.5 - travel) * 2.0 * PI / 3.0;
        let (height, nearness) = angle.sin_cos();
        if nearness < 0.2 {
            continue;
        }
        let y = ring.center().y + height * ring.height() / 2.0;
        let colour = Color32::from_gray(if rib == 0 { 230 } else { 6 });
        let from = pos2(ring.left() + 6.0, y);
        let to = pos2(ring.right() - 6.0, y);
        canvas.line(from, to, 6.0 * nearness, colour);
    }
}
