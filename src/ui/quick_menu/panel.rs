//! Draws the quick menu beside the sets, so that it covers none of them. Places are on a grid that grows with the window.

use super::QuickMenu;
use super::item::{Command, Effect, Item};
use crate::devices::remote::Key;
use crate::ui::bindings::{Action, Bindings, Make, Navigation};
use crate::ui::canvas::{Canvas, Legend, area};
use crate::ui::input::Request;
use crate::ui::panels::Panels;
use crate::ui::theme;
use bevy_egui::egui::{Align2, Frame, Panel, Rect, Sense, Ui, Vec2, pos2, vec2};

const WIDTH: f32 = 250.0;
/// In a window of this height, a unit of the grid is one point.
const USUAL_HEIGHT: f32 = 680.0;
const ROWS_TOP: f32 = 70.0;
const ROW_HEIGHT: f32 = 32.0;
const FOOT_HEIGHT: f32 = 48.0;
const MARGIN: f32 = 16.0;
const ARROW_WIDTH: f32 = 16.0;

/// Cuts the menu from the right of `ui`. `make` is that of the gamepad, if there is one.
pub fn draw(ui: &mut Ui, menu: &mut QuickMenu, panels: &mut Panels, make: Option<Make>) {
    let scale = (ui.ctx().viewport_rect().height() / USUAL_HEIGHT).max(0.8);
    Panel::right("quick menu")
        .frame(Frame::new().fill(theme::PANEL))
        .resizable(false)
        .exact_size(WIDTH * scale)
        .show(ui, |ui| {
            let (_, place) = ui.allocate_space(ui.available_size());
            let grid = place.size() / scale;
            let canvas = Canvas::new(ui.painter(), place, grid);
            let line = |y| area(MARGIN, y, WIDTH - MARGIN, y);
            let sheet = &menu.sheet;
            canvas.text_at(
                line(22.0),
                Align2::LEFT_CENTER,
                sheet.title,
                20.0,
                theme::ACCENT,
            );
            canvas.text_at(
                line(47.0),
                Align2::LEFT_CENTER,
                &sheet.note,
                14.0,
                theme::FAINT,
            );
            let hint = hint(panels.bindings, make);
            canvas.text_in(line(grid.y - 18.0), &hint, 14.0, theme::FAINT);
            draw_rows(ui, &canvas, grid.y - FOOT_HEIGHT, menu, panels);
        });
}

/// Names the controls that choose and go back.
fn hint(bindings: &Bindings, make: Option<Make>) -> String {
    let mut parts = Vec::new();
    for (key, meaning) in [(Key::Ok, "choose"), (Key::Back, "back")] {
        let action = Action::Remote(key);
        let name = match make {
            Some(make) => bindings
                .control_for(action)
                .map(|control| make.name_of(control)),
            None => bindings.keys_for(action).next().map(String::from),
        };
        if let Some(name) = name {
            parts.push(format!("{name}: {meaning}"));
        }
    }
    parts.join("     ")
}

/// Draws as many rows as fit above `bottom`, with the chosen one among them.
fn draw_rows(ui: &Ui, canvas: &Canvas, bottom: f32, menu: &mut QuickMenu, panels: &mut Panels) {
    let count = menu.sheet.items.len();
    let shown = (((bottom - ROWS_TOP) / ROW_HEIGHT) as usize)
        .max(1)
        .min(count);
    let first = menu.row().saturating_sub(shown / 2).min(count - shown);
    let rows_bottom = ROWS_TOP + shown as f32 * ROW_HEIGHT;
    for (is_hiding, y, direction) in [
        (first > 0, ROWS_TOP - 6.0, Vec2::UP),
        (first + shown < count, rows_bottom + 6.0, Vec2::DOWN),
    ] {
        if is_hiding {
            let mark = Rect::from_pos(pos2(WIDTH / 2.0, y));
            canvas.legend(mark, Legend::Arrow(direction), 8.0, theme::FAINT);
        }
    }

    for (place, index) in (first..first + shown).enumerate() {
        let top = ROWS_TOP + place as f32 * ROW_HEIGHT;
        let row = area(MARGIN / 2.0, top, WIDTH - MARGIN / 2.0, top + ROW_HEIGHT);
        let response = ui.interact(canvas.on_screen(row), ui.id().with(place), Sense::CLICK);
        let is_chosen = index == menu.row();
        let look = ui.style().interact_selectable(&response, is_chosen);
        if is_chosen || response.hovered() {
            canvas.fill(row.shrink(1.0), 5.0, look.weak_bg_fill);
        }
        let item = &menu.sheet.items[index];
        let middle_of_value = draw_item(canvas, row, item, is_chosen);

        if response.clicked()
            && let Some(pointer) = response.interact_pointer_pos()
        {
            let navigation = match item.effect {
                Effect::Single(_) => Navigation::Accept,
                Effect::Range { .. } if pointer.x < middle_of_value => Navigation::Left,
                Effect::Range { .. } => Navigation::Right,
            };
            menu.set_row(index);
            let action = Action::Navigate(navigation);
            panels
                .requests
                .extend([Request::start(action), Request::end(action)]);
        }
    }
}

/// Returns where in the window the middle of the row's value is.
fn draw_item(canvas: &Canvas, row: Rect, item: &Item, is_chosen: bool) -> f32 {
    let ink = if is_chosen {
        theme::ACCENT
    } else {
        theme::TEXT
    };
    let inside = row.shrink2(vec2(MARGIN / 2.0, 0.0));
    let arrow = |x, direction| {
        let place = Rect::from_pos(pos2(x, row.center().y));
        canvas.legend(place, Legend::Arrow(direction), 9.0, ink);
    };
    let mut value = inside.with_min_x(inside.right() - 7.5 * item.value.chars().count() as f32);
    let mut title = inside.with_max_x(value.left() - 6.0);
    match item.effect {
        Effect::Single(Command::Open(_)) => arrow(inside.right() - 4.0, Vec2::RIGHT),
        Effect::Single(_) => {}
        Effect::Range { .. } => {
            value = value.translate(vec2(-ARROW_WIDTH, 0.0));
            title.max.x -= 2.0 * ARROW_WIDTH;
            arrow(value.left() - ARROW_WIDTH + 4.0, Vec2::LEFT);
            arrow(inside.right() - 4.0, Vec2::RIGHT);
        }
    }
    canvas.text_at(title, Align2::LEFT_CENTER, &item.title, 16.0, ink);
    if !item.value.is_empty() {
        let value_ink = if is_chosen { ink } else { theme::FAINT };
        canvas.text_at(
            value.expand(3.0),
            Align2::CENTER_CENTER,
            &item.value,
            14.0,
            value_ink,
        );
    }
    canvas.at(value.center()).x
}
