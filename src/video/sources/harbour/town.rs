//! What stands, turns, flies and floats in the harbour.

use super::WATERLINE;
use super::canvas::{Canvas, Point};
use crate::video::snow::hash;
use std::f32::consts::TAU;

pub const PERIOD_S: f64 = 600.0;
const QUAY: f32 = WATERLINE - 0.028;

const WALLS: [u32; 7] = [
    0xE8B04A, 0xD4644E, 0xF1E3C6, 0x5E9FB8, 0xE58F78, 0x86AE7C, 0xC98BA6,
];
const ROOFS: [u32; 3] = [0xA8452F, 0x4E5468, 0xC0603A];
const BRIGHT: [u32; 5] = [0xDC4438, 0xF2C230, 0x2E86C8, 0xF4F0E6, 0x3CA860];
const WHITE: u32 = 0xF4F0E6;
const INK: u32 = 0x30364A;

/// From 0 to 1, and always the same for one seed.
fn chance(seed: u32) -> f32 {
    hash(seed + 1) as f32 / u32::MAX as f32
}

fn pick(colours: &[u32], seed: u32) -> u32 {
    colours[seed as usize % colours.len()]
}

fn shaded(colour: u32) -> u32 {
    colour - (colour >> 2 & 0x3F3F3F) + 0x000008
}

/// Crosses the world `crossings` times in each period.
fn drift(start: f32, crossings: f32, time: f32) -> f32 {
    (start + 2.0 + 4.0 * crossings * time / PERIOD_S as f32).rem_euclid(4.0) - 2.0
}

fn around([x, y]: Point, radius: f32, turns: f32) -> Point {
    [
        x + radius * (TAU * turns).sin(),
        y - radius * (TAU * turns).cos(),
    ]
}

pub fn shore(canvas: &mut Canvas, time: f32) {
    sky(canvas, time);
    hills(canvas);
    windmill(canvas, [-1.02, -0.045], time);
    wheel(canvas, [0.47, QUAY - 0.2], time);
    for index in 0..15 {
        let foot = [
            -1.5 + 0.115 * index as f32,
            QUAY - 0.075 - 0.045 * chance(index),
        ];
        house(
            canvas,
            foot,
            [0.07, 0.07 + 0.03 * chance(index + 20)],
            index * 3 + 1,
        );
        tree(canvas, [foot[0] + 0.058, foot[1] + 0.02], index);
    }
    clock_tower(canvas, [-0.2, QUAY], time);
    for index in (0..19).filter(|&index| index != 14) {
        house(
            canvas,
            [-1.6 + 0.1 * index as f32, QUAY],
            [0.096, 0.105 + 0.04 * (index * 7 % 3) as f32],
            index,
        );
    }
    quay(canvas, time);
    lighthouse(canvas, [1.25, WATERLINE - 0.03], time);
}

fn sky(canvas: &mut Canvas, time: f32) {
    canvas.tower([0.0, -0.15], [6.0; 2], 0.7, [0x2F72C4, 0x86BEE8]);
    canvas.tower([0.0, WATERLINE + 0.1], [6.0; 2], 0.47, [0x84BCE8, 0xFFEFD0]);
    for (radius, opacity) in [(0.11, 0.13), (0.08, 0.2), (0.052, 1.0)] {
        canvas.opacity = opacity;
        canvas.disc([0.86, -0.4], radius, 0xFFF6D0);
    }
    for index in 0..9 {
        let (x, y) = (
            drift(0.445 * index as f32, 1.0 + (index % 2) as f32, time),
            -0.58 + 0.36 * chance(index + 47),
        );
        let size = 0.7 + 0.6 * chance(index + 50);
        for [across, down, width, height] in [
            [-0.05, -0.012, 0.045, 0.03],
            [0.01, -0.028, 0.058, 0.046],
            [0.065, -0.008, 0.04, 0.026],
            [0.0, 0.004, 0.125, 0.018],
        ] {
            canvas.ellipse(
                [x + across * size, y + down * size],
                [width * size, height * size],
                [0xFBFBFD, 0xE4EAF6],
            );
        }
    }
    for (index, (start, height, size)) in
        (0..).zip([(0.08, -0.3, 1.0), (-0.75, -0.42, 0.6), (1.3, -0.25, 0.75)])
    {
        let [x, y] = [
            drift(start, 1.0, time),
            height + 0.012 * (time * TAU / 12.0 + start).sin(),
        ];
        let (main, stripe) = (BRIGHT[index], BRIGHT[index + 1]);
        canvas.tower(
            [x, y + 0.078 * size],
            [0.092 * size, 0.02 * size],
            0.046 * size,
            [main, shaded(main)],
        );
        for (width, colour) in [(0.056, main), (0.038, stripe), (0.016, main)] {
            canvas.ellipse([x, y], [width * size, 0.06 * size], [colour; 2]);
        }
        for side in [-0.008, 0.008] {
            canvas.stroke(
                [x + side * size, y + 0.078 * size],
                [x + side * size, y + 0.094 * size],
                0.0012,
                INK,
            );
        }
        canvas.block([x, y + 0.106 * size], [0.02 * size, 0.014 * size], 0x8A5A30);
    }
}

fn hills(canvas: &mut Canvas) {
    for (x, height) in [(-1.35, 0.36), (-0.6, 0.42), (-0.05, 0.33), (0.5, 0.22)] {
        canvas.tower([x, QUAY], [0.03, 1.1], height, [0x8CA6C8, 0xB8CCDA]);
    }
    for (x, radii, colours) in [
        (-0.35, [0.8, 0.2], [0x6FA870, 0x4E8C62]),
        (-1.1, [0.75, 0.235], [0x8CBE5E, 0x4E9450]),
    ] {
        canvas.ellipse([x, QUAY + 0.01], radii, colours);
    }
    canvas.tower(
        [1.6, WATERLINE + 0.02],
        [2.4; 2],
        0.075,
        [0x7CB8D0, 0x3C8CAC],
    );
}

fn house(canvas: &mut Canvas, [x, y]: Point, [width, height]: Point, seed: u32) {
    let (wall, roof) = (pick(&WALLS, seed * 3), pick(&ROOFS, hash(seed)));
    canvas.block(
        [x + 0.26 * width, y - height],
        [0.12 * width, 0.42 * width],
        shaded(wall),
    );
    canvas.block([x, y], [width, height], wall);
    canvas.block([x - 0.46 * width, y], [0.08 * width, height], shaded(wall));
    canvas.tower(
        [x, y - height],
        [
            if seed.is_multiple_of(3) {
                0.6 * width
            } else {
                0.0
            },
            1.08 * width,
        ],
        0.4 * width,
        [roof, shaded(roof)],
    );
    for (floor, side) in
        (0..(height / 0.038) as u32).flat_map(|floor| [(floor, -1.0), (floor, 1.0)])
    {
        let sill = [x + side * 0.21 * width, y - 0.009 - 0.038 * floor as f32];
        if floor == 0 && side < 0.0 {
            canvas.block([sill[0], y], [0.19 * width, 0.031], pick(&BRIGHT, seed));
        } else {
            canvas.block(sill, [0.24 * width, 0.024], WHITE);
            canvas.tower(
                [sill[0], sill[1] - 0.003],
                [0.17 * width; 2],
                0.018,
                [0x34486C, 0x6488B0],
            );
        }
    }
}

fn tree(canvas: &mut Canvas, [x, y]: Point, seed: u32) {
    let size = 0.02 + 0.012 * chance(seed + 70);
    canvas.block([x, y], [0.005, 2.0 * size], 0x5C4030);
    canvas.ellipse(
        [x, y - 2.2 * size],
        [size, 1.4 * size],
        [0x5CA050, 0x256040],
    );
}

fn clock_tower(canvas: &mut Canvas, [x, y]: Point, time: f32) {
    let face = [x, y - 0.275];
    canvas.tower([x, y], [0.088, 0.1], 0.33, [0xE8D4B0, 0xC8AC88]);
    canvas.block([x, y - 0.325], [0.104, 0.01], WHITE);
    canvas.tower([x, y - 0.335], [0.0, 0.096], 0.13, [0x62B0A0, 0x30786E]);
    canvas.ellipse([x, y - 0.19], [0.013, 0.024], [INK; 2]);
    canvas.ellipse([x, y - 0.02], [0.022, 0.05], [0x5C4030; 2]);
    canvas.disc(face, 0.036, INK);
    canvas.disc(face, 0.032, WHITE);
    (0..12).for_each(|hour| {
        canvas.stroke(
            around(face, 0.025, hour as f32 / 12.0),
            around(face, 0.03, hour as f32 / 12.0),
            0.002,
            INK,
        )
    });
    for (length, width, turns, colour) in [
        (0.017, 0.004, 0.34, INK),
        (0.026, 0.003, 0.1, INK),
        (0.028, 0.001, time.floor() / 60.0, BRIGHT[0]),
    ] {
        canvas.stroke(face, around(face, length, turns), width, colour);
    }
}

fn windmill(canvas: &mut Canvas, [x, y]: Point, time: f32) {
    let hub = [x, y - 0.125];
    canvas.ellipse(hub, [0.026, 0.024], [ROOFS[0]; 2]);
    canvas.tower([x, y], [0.046, 0.08], 0.125, [WHITE, 0xCCC4B4]);
    canvas.block([x, y], [0.016, 0.028], INK);
    for turns in (0..4).map(|sail| sail as f32 / 4.0 + time / 10.0) {
        let corners = [(0.025, 0.0), (0.115, 0.0), (0.118, 0.036), (0.036, 0.125)];
        canvas.quad(
            corners.map(|(radius, lead)| around(hub, radius, turns - lead)),
            [0xFFF8E8, 0xE8DCC0],
        );
        canvas.stroke(hub, around(hub, 0.12, turns), 0.004, 0x5C4030);
    }
}

fn wheel(canvas: &mut Canvas, hub: Point, time: f32) {
    let turns = |step: u32| step as f32 / 24.0 + time / 50.0;
    for step in 0..24 {
        canvas.stroke(
            around(hub, 0.155, turns(step)),
            around(hub, 0.155, turns(step + 1)),
            0.005,
            WHITE,
        );
    }
    for step in (0..24).step_by(2) {
        let [x, y] = around(hub, 0.155, turns(step));
        canvas.stroke(hub, [x, y], 0.0025, WHITE);
        canvas.tower(
            [x, y + 0.03],
            [0.03, 0.022],
            0.014,
            [pick(&BRIGHT[..3], step / 2); 2],
        );
        canvas.tower(
            [x, y + 0.008],
            [0.006, 0.03],
            0.008,
            [pick(&BRIGHT[..3], step / 2); 2],
        );
        canvas.block([x, y + 0.016], [0.003, 0.009], INK);
    }
    for side in [-0.075, 0.075] {
        canvas.stroke(hub, [hub[0] + side, QUAY], 0.009, 0xB83C34);
    }
    canvas.disc(hub, 0.014, BRIGHT[1]);
}

fn quay(canvas: &mut Canvas, time: f32) {
    canvas.tower(
        [-1.0, WATERLINE + 0.01],
        [3.4, 3.44],
        0.038,
        [0xB8A890, 0x6C6258],
    );
    (0..24).for_each(|post| {
        canvas.block(
            [-1.6 + 0.099 * post as f32, WATERLINE + 0.01],
            [0.006, 0.042],
            0x4A3C34,
        )
    });
    for index in 0..14 {
        let stroll = 0.12 * (time * TAU / 60.0 + index as f32).sin();
        let x = -1.4 + 0.148 * index as f32 + stroll;
        canvas.block([x, QUAY], [0.005, 0.011], INK);
        canvas.tower(
            [x, QUAY - 0.01],
            [0.007, 0.009],
            0.012,
            [pick(&BRIGHT, index); 2],
        );
        canvas.disc([x, QUAY - 0.026], 0.0036, 0xE0A880);
    }
}

fn lighthouse(canvas: &mut Canvas, [x, y]: Point, time: f32) {
    for (across, radii) in [
        (-0.09, [0.09, 0.035]),
        (0.1, [0.1, 0.045]),
        (0.0, [0.11, 0.06]),
    ] {
        canvas.ellipse([x + across, WATERLINE + 0.012], radii, [0x988C84, 0x3C3C48]);
    }
    let width = |band: u32| 0.086 - 0.0075 * band as f32;
    for band in 0..5 {
        canvas.tower(
            [x, y - 0.055 * band as f32],
            [width(band + 1), width(band)],
            0.057,
            [if band % 2 == 0 { WHITE } else { BRIGHT[0] }; 2],
        );
    }
    canvas.block([x, y - 0.275], [0.07, 0.008], INK);
    canvas.block(
        [x, y - 0.283],
        [0.036, 0.034],
        if time % 3.0 < 0.6 { 0xFFFCE0 } else { 0xE0B040 },
    );
    canvas.tower([x, y - 0.317], [0.0, 0.054], 0.03, [BRIGHT[0]; 2]);
}

pub fn afloat(canvas: &mut Canvas, time: f32) {
    for index in 0..70 {
        let depth = chance(index + 200).powi(2);
        canvas.opacity = (0.55 * (time * TAU / 4.0 + index as f32).sin()).max(0.0);
        canvas.block(
            [
                3.2 * chance(index + 300) - 1.6,
                WATERLINE + 0.02 + 0.44 * depth,
            ],
            [0.02 + 0.07 * depth, 0.002 + 0.003 * depth],
            0xDCF0F8,
        );
    }
    let fleet = [
        (0.9, 0.255, 0.5, 3.0),
        (-1.1, 0.29, 0.7, 2.0),
        (0.12, 0.33, 0.8, -2.0),
        (-0.42, 0.43, 1.2, 4.0),
        (1.2, 0.55, 1.5, -3.0),
    ];
    for (index, (start, level, size, crossings)) in (0..).zip(fleet) {
        let (x, y) = (
            drift(start, crossings, time),
            level + 0.002 * size * (time * TAU / 3.0 + start).sin(),
        );
        let (heading, heel) = (
            size * f32::signum(crossings),
            0.04 * (time * TAU / 5.0 + start).sin(),
        );
        let at = |along: f32, up: f32| [x + along * heading + heel * up * size, y - up * size];
        canvas.opacity = 0.3;
        canvas.ellipse(at(0.0, -0.004), [0.075 * size, 0.011 * size], [0x082C48; 2]);
        canvas.opacity = 1.0;
        canvas.triangle(
            [at(-0.003, 0.17), at(-0.003, 0.03), at(-0.062, 0.03)],
            [0xFFFFFF, 0xE4E0DC],
        );
        canvas.triangle(
            [at(0.003, 0.15), at(0.066, 0.027), at(0.005, 0.027)],
            [pick(&BRIGHT, index + 2); 2],
        );
        canvas.stroke(at(0.0, 0.0), at(0.0, 0.18), 0.003 * size, 0x5C4030);
        let hull = pick(&BRIGHT, index);
        canvas.quad(
            [
                at(-0.068, 0.02),
                at(0.078, 0.022),
                at(0.05, 0.0),
                at(-0.058, 0.0),
            ],
            [hull, shaded(hull)],
        );
    }
    for index in 0..7 {
        let [x, y] = [
            drift(0.57 * index as f32, 9.0, time),
            -0.32 + 0.25 * chance(index + 90) + 0.01 * (time * TAU / 6.0 + index as f32).sin(),
        ];
        let lift = 0.003 + 0.006 * (time * TAU * 1.5 + index as f32).sin();
        for side in [-0.013, 0.013] {
            canvas.stroke([x, y], [x + side, y - lift], 0.0028, WHITE);
        }
    }
}
