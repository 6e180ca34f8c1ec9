//! The sky over the harbour: the sun, drifting clouds and three balloons.

use super::canvas::{Canvas, gradient, solid};
use super::shape::Point;
use super::world::{BLUE, INK, RED, WATERLINE, WHITE, YELLOW, chance, drift, shaded, sway};

/// One of the ellipses that make a cloud.
struct Puff {
    offset: Point,
    radii: Point,
}

const PUFFS: [Puff; 4] = [
    Puff {
        offset: [-0.05, -0.012],
        radii: [0.045, 0.03],
    },
    Puff {
        offset: [0.01, -0.028],
        radii: [0.058, 0.046],
    },
    Puff {
        offset: [0.065, -0.008],
        radii: [0.04, 0.026],
    },
    Puff {
        offset: [0.0, 0.004],
        radii: [0.125, 0.018],
    },
];

struct Balloon {
    start: Point,
    size: f32,
    colour: u32,
    stripe: u32,
}

const BALLOONS: [Balloon; 3] = [
    Balloon {
        start: [0.08, -0.3],
        size: 1.0,
        colour: RED,
        stripe: YELLOW,
    },
    Balloon {
        start: [-0.75, -0.42],
        size: 0.6,
        colour: YELLOW,
        stripe: BLUE,
    },
    Balloon {
        start: [1.3, -0.25],
        size: 0.75,
        colour: BLUE,
        stripe: WHITE,
    },
];

pub fn draw(canvas: &mut Canvas, time: f32) {
    let upper_sky = gradient(0x2F72C4, 0x86BEE8);
    let lower_sky = gradient(0x84BCE8, 0xFFEFD0);
    canvas.tower([0.0, -0.15], [6.0, 6.0], 0.7, upper_sky);
    canvas.tower([0.0, WATERLINE + 0.1], [6.0, 6.0], 0.47, lower_sky);
    sun(canvas, [0.86, -0.4]);
    for index in 0..9 {
        cloud(canvas, index, time);
    }
    for each in &BALLOONS {
        balloon(canvas, each, time);
    }
}

/// Draws two faint haloes, and then the disc.
fn sun(canvas: &mut Canvas, centre: Point) {
    for (radius, opacity) in [(0.11, 0.13), (0.08, 0.2), (0.052, 1.0)] {
        canvas.opacity = opacity;
        canvas.disc(centre, radius, 0xFFF6D0);
    }
}

fn cloud(canvas: &mut Canvas, index: u32, time: f32) {
    let crossings = 1.0 + (index % 2) as f32;
    let x = drift(0.445 * index as f32, crossings, time);
    let y = -0.58 + 0.36 * chance(index + 47);
    let size = 0.7 + 0.6 * chance(index + 50);
    for Puff { offset, radii } in PUFFS {
        let centre = [x + offset[0] * size, y + offset[1] * size];
        let radii = [radii[0] * size, radii[1] * size];
        canvas.ellipse(centre, radii, gradient(0xFBFBFD, 0xE4EAF6));
    }
}

fn balloon(canvas: &mut Canvas, balloon: &Balloon, time: f32) {
    let Balloon {
        start: [start_x, start_y],
        size,
        colour,
        stripe,
    } = *balloon;
    let x = drift(start_x, 1.0, time);
    let y = start_y + 0.012 * sway(time, 12.0, start_x);

    let mouth_y = y + 0.078 * size;
    let neck_widths = [0.092 * size, 0.02 * size];
    canvas.tower(
        [x, mouth_y],
        neck_widths,
        0.046 * size,
        gradient(colour, shaded(colour)),
    );
    for (width, colour) in [(0.056, colour), (0.038, stripe), (0.016, colour)] {
        canvas.ellipse([x, y], [width * size, 0.06 * size], solid(colour));
    }
    for side in [-0.008, 0.008] {
        let rope_x = x + side * size;
        canvas.stroke([rope_x, mouth_y], [rope_x, y + 0.094 * size], 0.0012, INK);
    }
    let basket = [x, y + 0.106 * size];
    canvas.block(basket, [0.02 * size, 0.014 * size], 0x8A5A30);
}
