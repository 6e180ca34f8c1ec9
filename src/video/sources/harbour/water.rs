//! What floats on the harbour's water or flies over it: glints, boats and gulls.

use super::canvas::{Canvas, gradient, solid};
use super::shape::Point;
use super::world::{BRIGHT, WATERLINE, WHITE, WOOD, chance, drift, pick, shaded, sway};
use std::f32::consts::TAU;

struct Boat {
    start: Point,
    size: f32,
    /// How many times the boat crosses the world in each period. A negative number sails to the left.
    crossings: f32,
}

/// The boats, from the furthest to the nearest.
const FLEET: [Boat; 5] = [
    Boat {
        start: [0.9, 0.255],
        size: 0.5,
        crossings: 3.0,
    },
    Boat {
        start: [-1.1, 0.29],
        size: 0.7,
        crossings: 2.0,
    },
    Boat {
        start: [0.12, 0.33],
        size: 0.8,
        crossings: -2.0,
    },
    Boat {
        start: [-0.42, 0.43],
        size: 1.2,
        crossings: 4.0,
    },
    Boat {
        start: [1.2, 0.55],
        size: 1.5,
        crossings: -3.0,
    },
];

pub fn draw(canvas: &mut Canvas, time: f32) {
    for index in 0..70 {
        glint(canvas, index, time);
    }
    canvas.opacity = 1.0;
    for (index, each) in FLEET.iter().enumerate() {
        boat(canvas, each, index as u32, time);
    }
    for index in 0..7 {
        gull(canvas, index, time);
    }
}

fn glint(canvas: &mut Canvas, index: u32, time: f32) {
    // Squaring crowds the glints towards the far side, as perspective would.
    let nearness = chance(index + 200).powi(2);
    let x = 3.2 * chance(index + 300) - 1.6;
    let y = WATERLINE + 0.02 + 0.44 * nearness;
    let size = [0.02 + 0.07 * nearness, 0.002 + 0.003 * nearness];
    canvas.opacity = (0.55 * sway(time, 4.0, index as f32)).max(0.0);
    canvas.block([x, y], size, 0xDCF0F8);
}

fn boat(canvas: &mut Canvas, boat: &Boat, index: u32, time: f32) {
    let Boat {
        start: [start_x, start_y],
        size,
        crossings,
    } = *boat;
    let x = drift(start_x, crossings, time);
    let y = start_y + 0.002 * size * sway(time, 3.0, start_x);
    let heading = size * crossings.signum();
    let heel = 0.04 * sway(time, 5.0, start_x);
    // Places on the boat are measured forwards and upwards from the foot of its mast.
    let at = |forward: f32, up: f32| [x + forward * heading + heel * up * size, y - up * size];

    let shadow_radii = [0.075 * size, 0.011 * size];
    canvas.opacity = 0.3;
    canvas.ellipse(at(0.0, -0.004), shadow_radii, solid(0x082C48));
    canvas.opacity = 1.0;

    let mainsail = [at(-0.003, 0.17), at(-0.003, 0.03), at(-0.062, 0.03)];
    let jib = [at(0.003, 0.15), at(0.066, 0.027), at(0.005, 0.027)];
    let hull = [
        at(-0.068, 0.02),
        at(0.078, 0.022),
        at(0.05, 0.0),
        at(-0.058, 0.0),
    ];
    let paint = pick(&BRIGHT, index);
    canvas.triangle(mainsail, gradient(0xFFFFFF, 0xE4E0DC));
    canvas.triangle(jib, solid(pick(&BRIGHT, index + 2)));
    canvas.stroke(at(0.0, 0.0), at(0.0, 0.18), 0.003 * size, WOOD);
    canvas.quad(hull, gradient(paint, shaded(paint)));
}

fn gull(canvas: &mut Canvas, index: u32, time: f32) {
    const WINGBEATS_PER_SECOND: f32 = 1.5;
    let x = drift(0.57 * index as f32, 9.0, time);
    let y = -0.32 + 0.25 * chance(index + 90) + 0.01 * sway(time, 6.0, index as f32);
    let lift = 0.003 + 0.006 * (time * TAU * WINGBEATS_PER_SECOND + index as f32).sin();
    for wing_tip in [-0.013, 0.013] {
        canvas.stroke([x, y], [x + wing_tip, y - lift], 0.0028, WHITE);
    }
}
