//! The on-screen remote. A key lights while its code is really being sent.

use super::bindings::Action;
use super::input::Request;
use super::panels::Panels;
use super::theme;
use crate::devices::remote::Key::{self, *};
use bevy_egui::egui::epaint::Shadow;
use bevy_egui::egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, vec2,
};

/// The body is drawn on a grid this wide and high.
const GRID: Vec2 = vec2(100.0, 350.0);
pub const ASPECT: f32 = GRID.x / GRID.y;

const BODY: Color32 = Color32::from_rgb(31, 32, 37);
const EDGE: Color32 = Color32::from_rgb(62, 64, 73);
const CAP: Color32 = Color32::from_rgb(56, 58, 67);
const RED: Color32 = Color32::from_rgb(186, 54, 48);

/// What is printed on a key.
#[derive(Clone, Copy)]
enum Legend {
    Text(&'static str, f32),
    /// Arrowheads, side by side, pointing this way.
    Arrows(Vec2, u8),
    /// One wide bar, or two narrow ones.
    Bars(u8),
    Dot,
    Standby,
    Eject,
}

const PILL: Vec2 = vec2(24.0, 13.0);
const ROUND: Vec2 = vec2(19.0, 19.0);

fn keys() -> impl Iterator<Item = (Key, [f32; 2], Vec2, Legend)> {
    let word = |text| Legend::Text(text, 5.6);
    let digits = [
        Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9,
    ]
    .into_iter()
    .enumerate();
    let digits = digits.map(|(index, key)| {
        let place = [
            21.0 + 29.0 * (index % 3) as f32,
            56.0 + 19.0 * (index / 3) as f32,
        ];
        (
            key,
            place,
            PILL,
            Legend::Text(&key.name()["Digit".len()..], 8.5),
        )
    });
    digits.chain([
        (Power, [21.0, 28.0], ROUND, Legend::Standby),
        (Sleep, [79.0, 28.0], PILL, word("SLEEP")),
        (Info, [21.0, 113.0], PILL, word("INFO")),
        (Digit0, [50.0, 113.0], PILL, Legend::Text("0", 8.5)),
        (Mute, [79.0, 113.0], PILL, word("MUTE")),
        (Menu, [21.0, 134.0], PILL, word("MENU")),
        (Back, [79.0, 134.0], PILL, word("BACK")),
        (Up, [50.0, 156.0], ROUND, Legend::Arrows(Vec2::UP, 1)),
        (Left, [26.0, 180.0], ROUND, Legend::Arrows(Vec2::LEFT, 1)),
        (Ok, [50.0, 180.0], ROUND * 1.15, Legend::Text("OK", 7.0)),
        (Right, [74.0, 180.0], ROUND, Legend::Arrows(Vec2::RIGHT, 1)),
        (Down, [50.0, 204.0], ROUND, Legend::Arrows(Vec2::DOWN, 1)),
        (
            VolumeUp,
            [26.0, 233.0],
            vec2(34.0, 16.0),
            Legend::Text("VOL +", 6.4),
        ),
        (
            VolumeDown,
            [26.0, 253.0],
            vec2(34.0, 16.0),
            Legend::Text("VOL −", 6.4),
        ),
        (
            ChannelUp,
            [74.0, 233.0],
            vec2(34.0, 16.0),
            Legend::Text("CH +", 6.4),
        ),
        (
            ChannelDown,
            [74.0, 253.0],
            vec2(34.0, 16.0),
            Legend::Text("CH −", 6.4),
        ),
        (Rewind, [21.0, 281.0], PILL, Legend::Arrows(Vec2::LEFT, 2)),
        (Play, [50.0, 281.0], PILL, Legend::Arrows(Vec2::RIGHT, 1)),
        (
            FastForward,
            [79.0, 281.0],
            PILL,
            Legend::Arrows(Vec2::RIGHT, 2),
        ),
        (Record, [18.0, 300.0], vec2(18.0, 13.0), Legend::Dot),
        (Stop, [39.3, 300.0], vec2(18.0, 13.0), Legend::Bars(1)),
        (Pause, [60.7, 300.0], vec2(18.0, 13.0), Legend::Bars(2)),
        (Eject, [82.0, 300.0], vec2(18.0, 13.0), Legend::Eject),
        (ZoomOut, [29.0, 319.0], vec2(38.0, 13.0), word("WIDE")),
        (ZoomIn, [71.0, 319.0], vec2(38.0, 13.0), word("TELE")),
    ])
}

/// `held` remembers the key that the pointer is holding down.
pub fn draw(ui: &mut Ui, body: Rect, panels: &mut Panels, held: &mut Option<Key>) {
    let (unit, painter) = (body.width() / GRID.x, ui.painter().clone());
    let at = |[x, y]: [f32; 2]| body.min + vec2(x, y) * unit;
    let sending = panels.controller.machine.key_being_sent();

    let shadow = Shadow {
        offset: [0, 6],
        blur: 24,
        spread: 0,
        color: Color32::from_black_alpha(170),
    };
    painter.add(shadow.as_shape(body, 16.0 * unit));
    painter.rect(
        body,
        16.0 * unit,
        BODY,
        Stroke::new(1.0, EDGE),
        StrokeKind::Inside,
    );
    painter.circle_filled(
        at([50.0, 180.0]),
        37.0 * unit,
        Color32::from_rgb(23, 24, 28),
    );
    painter.circle_filled(
        at([50.0, 12.0]),
        2.0 * unit,
        if sending.is_some() {
            theme::ALARM
        } else {
            Color32::from_rgb(66, 30, 30)
        },
    );
    painter.text(
        at([50.0, 338.0]),
        Align2::CENTER_CENTER,
        "O V E R S C A N",
        FontId::proportional(6.0 * unit),
        theme::FAINT,
    );

    let mut pressed = None;
    for (key, centre, size, legend) in keys() {
        let cap = Rect::from_center_size(at(centre), size * unit);
        let mut response = ui.interact(cap, ui.id().with(key.name()), Sense::CLICK);
        if let Some(name) = panels.bindings.keys_for(Action::Remote(key)).next() {
            response = response.on_hover_text(format!("Key: {name}"));
        }
        // A quick click may start and end within one frame.
        if response.is_pointer_button_down_on() || response.clicked() && *held != Some(key) {
            pressed = Some(key);
        }
        let colour = if key == Power { RED } else { CAP };
        let (fill, ink) = match sending {
            Some(sent) if sent == key => (theme::ACCENT, Color32::BLACK),
            _ if response.hovered() => (colour.lerp_to_gamma(Color32::WHITE, 0.14), Color32::WHITE),
            _ => (colour, theme::TEXT),
        };
        let radius = if size.x == size.y {
            cap.height() / 2.0
        } else {
            4.5 * unit
        };
        painter.rect_filled(
            cap.translate(vec2(0.0, 1.2 * unit)),
            radius,
            Color32::from_black_alpha(150),
        );
        painter.rect_filled(cap, radius, fill);
        print(&painter, legend, cap.center(), unit, ink);
    }
    if *held != pressed {
        panels
            .requests
            .extend(held.map(|key| Request::end(Action::Remote(key))));
        panels
            .requests
            .extend(pressed.map(|key| Request::start(Action::Remote(key))));
        *held = pressed;
    }
}

fn print(painter: &Painter, legend: Legend, centre: Pos2, unit: f32, ink: Color32) {
    let arrow = |centre: Pos2, way: Vec2| {
        let corners = [
            way * 2.8,
            way * -2.0 - way.rot90() * 2.9,
            way * -2.0 + way.rot90() * 2.9,
        ];
        painter.add(Shape::convex_polygon(
            corners.map(|corner| centre + corner * unit).into(),
            ink,
            Stroke::NONE,
        ));
    };
    let bar = |offset: Vec2, size: Vec2| {
        painter.rect_filled(
            Rect::from_center_size(centre + offset * unit, size * unit),
            0.0,
            ink,
        )
    };
    let spread =
        |count: u8| (0..count).map(move |index| f32::from(index) - f32::from(count - 1) / 2.0);
    match legend {
        Legend::Text(text, size) => {
            _ = painter.text(
                centre,
                Align2::CENTER_CENTER,
                text,
                FontId::proportional(size * unit),
                ink,
            )
        }
        Legend::Arrows(way, count) => {
            spread(count).for_each(|step| arrow(centre + way * step * 4.6 * unit, way))
        }
        Legend::Bars(count) => spread(count).for_each(|step| {
            _ = bar(
                vec2(3.2 * step, 0.0),
                vec2(if count == 1 { 5.0 } else { 1.8 }, 5.0),
            )
        }),
        Legend::Dot => _ = painter.circle_filled(centre, 2.8 * unit, theme::ALARM),
        Legend::Eject => {
            arrow(centre - vec2(0.0, unit), Vec2::UP);
            bar(vec2(0.0, 2.6), vec2(5.8, 1.2));
        }
        Legend::Standby => {
            let ring = (0..=20)
                .map(|step| centre + Vec2::angled(-0.95 + 5.04 * step as f32 / 20.0) * 4.2 * unit);
            painter.add(Shape::line(ring.collect(), Stroke::new(1.1 * unit, ink)));
            bar(vec2(0.0, -2.8), vec2(1.1, 5.0));
        }
    }
}
