//! What stands and turns on the harbour's shore. Everything is drawn from back to front.

use super::canvas::{Canvas, gradient, solid};
use super::shape::Point;
use super::world::{
    BLUE, BRIGHT, INK, RED, WATERLINE, WHITE, WOOD, YELLOW, chance, pick, shaded, sway,
};
use crate::video::noise::hash;
use std::f32::consts::TAU;

/// The level on which the front row of houses stands.
const QUAY: f32 = WATERLINE - 0.028;
const FLOOR_HEIGHT: f32 = 0.038;

const WALLS: [u32; 7] = [
    0xE8B04A, 0xD4644E, 0xF1E3C6, 0x5E9FB8, 0xE58F78, 0x86AE7C, 0xC98BA6,
];
const TILES: u32 = 0xA8452F;
const ROOFS: [u32; 3] = [TILES, 0x4E5468, 0xC0603A];

pub fn draw(canvas: &mut Canvas, time: f32) {
    hills(canvas);
    windmill(canvas, [-1.02, -0.045], time);
    big_wheel(canvas, [0.47, QUAY - 0.2], time);
    back_street(canvas);
    clock_tower(canvas, [-0.2, QUAY], time);
    waterfront(canvas);
    quay(canvas);
    for index in 0..14 {
        walker(canvas, index, time);
    }
    lighthouse(canvas, [1.25, WATERLINE - 0.03], time);
}

/// A place on a circle, `turns` clockwise from its top.
fn around([x, y]: Point, radius: f32, turns: f32) -> Point {
    [
        x + radius * (TAU * turns).sin(),
        y - radius * (TAU * turns).cos(),
    ]
}

/// Draws far mountains, two green hills, and the open sea to their right.
fn hills(canvas: &mut Canvas) {
    for (x, height) in [(-1.35, 0.36), (-0.6, 0.42), (-0.05, 0.33), (0.5, 0.22)] {
        canvas.tower([x, QUAY], [0.03, 1.1], height, gradient(0x8CA6C8, 0xB8CCDA));
    }
    let foot = QUAY + 0.01;
    canvas.ellipse([-0.35, foot], [0.8, 0.2], gradient(0x6FA870, 0x4E8C62));
    canvas.ellipse([-1.1, foot], [0.75, 0.235], gradient(0x8CBE5E, 0x4E9450));
    let sea = gradient(0x7CB8D0, 0x3C8CAC);
    canvas.tower([1.6, WATERLINE + 0.02], [2.4, 2.4], 0.075, sea);
}

fn back_street(canvas: &mut Canvas) {
    for index in 0..15 {
        let x = -1.5 + 0.115 * index as f32;
        let y = QUAY - 0.075 - 0.045 * chance(index);
        let height = 0.07 + 0.03 * chance(index + 20);
        house(canvas, [x, y], [0.07, height], index * 3 + 1);
        tree(canvas, [x + 0.058, y + 0.02], index);
    }
}

fn waterfront(canvas: &mut Canvas) {
    const CLOCK_TOWER_PLOT: u32 = 14;
    for plot in 0..19 {
        if plot == CLOCK_TOWER_PLOT {
            continue;
        }
        let x = -1.6 + 0.1 * plot as f32;
        let height = 0.105 + 0.04 * (plot * 7 % 3) as f32;
        house(canvas, [x, QUAY], [0.096, height], plot);
    }
}

fn house(canvas: &mut Canvas, [x, y]: Point, [width, height]: Point, seed: u32) {
    let wall = pick(&WALLS, seed * 3);
    let eaves = y - height;
    let chimney = [x + 0.26 * width, eaves];
    canvas.block(chimney, [0.12 * width, 0.42 * width], shaded(wall));
    canvas.block([x, y], [width, height], wall);
    canvas.block([x - 0.46 * width, y], [0.08 * width, height], shaded(wall));

    let roof = pick(&ROOFS, hash(seed));
    let ridge_width = if seed.is_multiple_of(3) {
        0.6 * width
    } else {
        0.0
    };
    let roof_widths = [ridge_width, 1.08 * width];
    canvas.tower(
        [x, eaves],
        roof_widths,
        0.4 * width,
        gradient(roof, shaded(roof)),
    );

    let left = x - 0.21 * width;
    let right = x + 0.21 * width;
    for floor in 0..(height / FLOOR_HEIGHT) as u32 {
        let sill = y - 0.009 - FLOOR_HEIGHT * floor as f32;
        if floor == 0 {
            let door = pick(&BRIGHT, seed);
            canvas.block([left, y], [0.19 * width, 0.031], door);
        } else {
            window(canvas, [left, sill], width);
        }
        window(canvas, [right, sill], width);
    }
}

fn window(canvas: &mut Canvas, [x, y]: Point, house_width: f32) {
    let glass = gradient(0x34486C, 0x6488B0);
    canvas.block([x, y], [0.24 * house_width, 0.024], WHITE);
    canvas.tower([x, y - 0.003], [0.17 * house_width; 2], 0.018, glass);
}

fn tree(canvas: &mut Canvas, [x, y]: Point, seed: u32) {
    let size = 0.02 + 0.012 * chance(seed + 70);
    let leaves = gradient(0x5CA050, 0x256040);
    canvas.block([x, y], [0.005, 2.0 * size], WOOD);
    canvas.ellipse([x, y - 2.2 * size], [size, 1.4 * size], leaves);
}

fn clock_tower(canvas: &mut Canvas, [x, y]: Point, time: f32) {
    let stone = gradient(0xE8D4B0, 0xC8AC88);
    let copper = gradient(0x62B0A0, 0x30786E);
    canvas.tower([x, y], [0.088, 0.1], 0.33, stone);
    canvas.block([x, y - 0.325], [0.104, 0.01], WHITE);
    canvas.tower([x, y - 0.335], [0.0, 0.096], 0.13, copper);
    canvas.ellipse([x, y - 0.19], [0.013, 0.024], solid(INK));
    canvas.ellipse([x, y - 0.02], [0.022, 0.05], solid(WOOD));
    clock(canvas, [x, y - 0.275], time);
}

/// Only the second hand moves.
fn clock(canvas: &mut Canvas, centre: Point, time: f32) {
    canvas.disc(centre, 0.036, INK);
    canvas.disc(centre, 0.032, WHITE);
    for hour in 0..12 {
        let turns = hour as f32 / 12.0;
        canvas.stroke(
            around(centre, 0.025, turns),
            around(centre, 0.03, turns),
            0.002,
            INK,
        );
    }
    let hour_hand = around(centre, 0.017, 0.34);
    let minute_hand = around(centre, 0.026, 0.1);
    let second_hand = around(centre, 0.028, time.floor() / 60.0);
    canvas.stroke(centre, hour_hand, 0.004, INK);
    canvas.stroke(centre, minute_hand, 0.003, INK);
    canvas.stroke(centre, second_hand, 0.001, RED);
}

fn windmill(canvas: &mut Canvas, [x, y]: Point, time: f32) {
    const SECONDS_PER_TURN: f32 = 10.0;
    let hub = [x, y - 0.125];
    canvas.ellipse(hub, [0.026, 0.024], solid(TILES));
    canvas.tower([x, y], [0.046, 0.08], 0.125, gradient(WHITE, 0xCCC4B4));
    canvas.block([x, y], [0.016, 0.028], INK);
    for sail in 0..4 {
        let turns = sail as f32 / 4.0 + time / SECONDS_PER_TURN;
        let cloth = [
            around(hub, 0.025, turns),
            around(hub, 0.115, turns),
            around(hub, 0.118, turns - 0.036),
            around(hub, 0.036, turns - 0.125),
        ];
        canvas.quad(cloth, gradient(0xFFF8E8, 0xE8DCC0));
        canvas.stroke(hub, around(hub, 0.12, turns), 0.004, WOOD);
    }
}

fn big_wheel(canvas: &mut Canvas, hub: Point, time: f32) {
    const SECONDS_PER_TURN: f32 = 50.0;
    const RIM_PIECES: u32 = 24;
    let rim = |piece: u32| {
        let turns = piece as f32 / RIM_PIECES as f32 + time / SECONDS_PER_TURN;
        around(hub, 0.155, turns)
    };
    for piece in 0..RIM_PIECES {
        canvas.stroke(rim(piece), rim(piece + 1), 0.005, WHITE);
    }
    for spoke in 0..RIM_PIECES / 2 {
        let end = rim(2 * spoke);
        canvas.stroke(hub, end, 0.0025, WHITE);
        gondola(canvas, end, pick(&[RED, YELLOW, BLUE], spoke));
    }
    for leg in [-0.075, 0.075] {
        canvas.stroke(hub, [hub[0] + leg, QUAY], 0.009, 0xB83C34);
    }
    canvas.disc(hub, 0.014, YELLOW);
}

/// Draws a basket, its canopy and the pole between them, hanging from a place on the rim.
fn gondola(canvas: &mut Canvas, [x, y]: Point, colour: u32) {
    canvas.tower([x, y + 0.03], [0.03, 0.022], 0.014, solid(colour));
    canvas.tower([x, y + 0.008], [0.006, 0.03], 0.008, solid(colour));
    canvas.block([x, y + 0.016], [0.003, 0.009], INK);
}

fn quay(canvas: &mut Canvas) {
    let foot = WATERLINE + 0.01;
    canvas.tower(
        [-1.0, foot],
        [3.4, 3.44],
        0.038,
        gradient(0xB8A890, 0x6C6258),
    );
    for post in 0..24 {
        canvas.block([-1.6 + 0.099 * post as f32, foot], [0.006, 0.042], 0x4A3C34);
    }
}

fn walker(canvas: &mut Canvas, index: u32, time: f32) {
    let stroll = 0.12 * sway(time, 60.0, index as f32);
    let x = -1.4 + 0.148 * index as f32 + stroll;
    let coat = solid(pick(&BRIGHT, index));
    canvas.block([x, QUAY], [0.005, 0.011], INK);
    canvas.tower([x, QUAY - 0.01], [0.007, 0.009], 0.012, coat);
    canvas.disc([x, QUAY - 0.026], 0.0036, 0xE0A880);
}

fn lighthouse(canvas: &mut Canvas, [x, y]: Point, time: f32) {
    let rock = gradient(0x988C84, 0x3C3C48);
    let rock_y = WATERLINE + 0.012;
    canvas.ellipse([x - 0.09, rock_y], [0.09, 0.035], rock);
    canvas.ellipse([x + 0.1, rock_y], [0.1, 0.045], rock);
    canvas.ellipse([x, rock_y], [0.11, 0.06], rock);

    let width = |band: u32| 0.086 - 0.0075 * band as f32;
    for band in 0..5 {
        let foot = [x, y - 0.055 * band as f32];
        let colour = pick(&[WHITE, RED], band);
        canvas.tower(foot, [width(band + 1), width(band)], 0.057, solid(colour));
    }

    let is_flashing = time % 3.0 < 0.6;
    let lamp = if is_flashing { 0xFFFCE0 } else { 0xE0B040 };
    canvas.block([x, y - 0.275], [0.07, 0.008], INK);
    canvas.block([x, y - 0.283], [0.036, 0.034], lamp);
    canvas.tower([x, y - 0.317], [0.0, 0.054], 0.03, solid(RED));
}
