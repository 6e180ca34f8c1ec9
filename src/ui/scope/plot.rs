//! The scope's screen: the ruler, a lane for each channel, and the cursors. The mouse pans and zooms it.

use super::axis::{Axis, duration};
use super::instrument::{Capture, Scope, View};
use super::lane::{Lane, STRIP};
use crate::ui::theme;
use bevy_egui::egui::{
    Align2, Color32, CursorIcon, FontId, Painter, Rangef, Rect, Response, Sense, Shape, Stroke, Ui,
    pos2, vec2,
};

const NAMES_WIDTH: f32 = 150.0;
const RULER_HEIGHT: f32 = 18.0;
/// The ruler's ticks are at least this far apart.
const TICK_SPACING: f32 = 90.0;
/// The least and the most height that a wave is given, with its margins.
const WAVE_HEIGHTS: Rangef = Rangef {
    min: 24.0,
    max: 64.0,
};
const WAVE_MARGIN: f32 = 5.0;
/// A cursor jumps to an edge that is this near.
const SNAP: f32 = 7.0;
/// Scrolling the wheel by this many points zooms by a factor of e.
const WHEEL_PER_ZOOM: f32 = 200.0;

const GRID: Color32 = Color32::from_rgb(30, 34, 40);
const CHANNEL_COLOURS: [Color32; 4] = [
    Color32::from_rgb(255, 214, 90),
    Color32::from_rgb(96, 214, 240),
    Color32::from_rgb(240, 130, 210),
    Color32::from_rgb(120, 226, 140),
];
/// The pins that pass through a line driver, which inverts them.
const RS232_PINS: [&str; 9] = ["tx", "rx", "rts", "cts", "dtr", "dsr", "cd", "dcd", "ri"];

/// Draws the screen at least as high as `room`, and higher if the channels need it.
pub fn draw(ui: &mut Ui, scope: &mut Scope, room: f32) {
    let count = scope.pins.len();
    let strips: f32 = (0..count).map(|index| strips_height(scope, index)).sum();
    let fixed_height = RULER_HEIGHT + strips;
    let wave_height = WAVE_HEIGHTS.clamp((room - fixed_height) / count.max(1) as f32);
    let height = room.max(fixed_height + count as f32 * wave_height);

    let (whole, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::DRAG);
    let rect = whole.with_min_x(whole.left() + NAMES_WIDTH);
    let screen = Screen {
        painter: ui.painter_at(rect),
        rect,
        axis: Axis {
            pixels: rect.x_range(),
            view: scope.view,
            origin: scope.capture.origin,
        },
    };
    screen.painter.rect_filled(rect, 4.0, theme::SCREEN);
    screen.draw_ruler(&scope.capture);
    screen.draw_channels(ui, scope, wave_height);

    screen.pan_and_zoom(ui, &response, &mut scope.view);
    if let Some(cursors) = &mut scope.view.cursors {
        for (index, cursor) in cursors.iter_mut().enumerate() {
            screen.drag_cursor(ui, index, cursor, &scope.capture);
            screen.draw_cursor(*cursor);
        }
    }
}

/// The height of the rows of bits and words below a channel's wave.
fn strips_height(scope: &Scope, channel: usize) -> f32 {
    if scope.has_words(channel) {
        2.0 * STRIP
    } else {
        0.0
    }
}

/// Whether a name such as `duart.tx_a` is that of a serial port's pin.
fn has_line_driver(pin: &str) -> bool {
    let name = pin.split('.').nth(1).unwrap_or_default();
    let signal = name.split('_').next().unwrap_or_default();
    RS232_PINS.contains(&signal)
}

struct Screen {
    painter: Painter,
    rect: Rect,
    axis: Axis,
}

impl Screen {
    fn draw_ruler(&self, capture: &Capture) {
        let step = self.axis.round_step(TICK_SPACING);
        let first_tick = (self.axis.view.left / step).floor() as i64;
        let last_tick = (self.axis.view.right() / step) as i64;
        for tick in first_tick..=last_tick {
            let seconds = tick as f64 * step;
            let x = self.axis.x(seconds);
            if tick == 0 && capture.is_triggered {
                self.draw_tick(
                    x,
                    theme::ACCENT.gamma_multiply(0.45),
                    "trigger",
                    theme::ACCENT,
                );
            } else {
                self.draw_tick(x, GRID, &duration(seconds), theme::FAINT);
            }
        }
    }

    fn draw_tick(&self, x: f32, line_colour: Color32, text: &str, text_colour: Color32) {
        self.painter
            .vline(x, self.rect.y_range(), Stroke::new(1.0, line_colour));
        if x >= self.rect.left() {
            let corner = pos2(x + 4.0, self.rect.top() + 2.0);
            let font = FontId::proportional(11.0);
            self.painter
                .text(corner, Align2::LEFT_TOP, text, font, text_colour);
        }
    }

    fn draw_channels(&self, ui: &Ui, scope: &Scope, wave_height: f32) {
        let mut top = self.rect.top() + RULER_HEIGHT;
        for (index, (pin, trace)) in scope.pins.iter().zip(&scope.capture.traces).enumerate() {
            let lane = Lane {
                painter: &self.painter,
                axis: &self.axis,
                colour: CHANNEL_COLOURS[index % CHANNEL_COLOURS.len()],
                wave: Rangef::new(top + WAVE_MARGIN, top + wave_height - WAVE_MARGIN),
                is_inverted: scope.view.shows_rs232 && has_line_driver(pin),
                strips_top: top + wave_height,
            };
            self.draw_legend(ui.painter(), pin, &lane);
            lane.draw_wave(trace, scope.capture.until);
            lane.draw_words(trace);
            top += wave_height + strips_height(scope, index);
        }
    }

    /// Writes a pin's name and voltages to the left of the screen.
    fn draw_legend(&self, painter: &Painter, pin: &str, lane: &Lane) {
        let name_place = pos2(self.rect.left() - NAMES_WIDTH, lane.wave.center());
        let font = FontId::proportional(13.0);
        painter.text(name_place, Align2::LEFT_CENTER, pin, font, lane.colour);

        let write_volts = |y, volts| {
            let place = pos2(self.rect.left() - 5.0, y);
            let font = FontId::proportional(9.0);
            painter.text(place, Align2::RIGHT_CENTER, volts, font, theme::FAINT);
        };
        if lane.is_inverted {
            write_volts(lane.wave.min, "+12 V");
            write_volts(lane.wave.max, "−12 V");
        } else {
            write_volts(lane.wave.min, "5 V");
            write_volts(lane.wave.max, "0 V");
        }
    }

    fn pan_and_zoom(&self, ui: &Ui, response: &Response, view: &mut View) {
        let dragged_fraction = response.drag_delta().x / self.rect.width();
        view.pan(-f64::from(dragged_fraction) * view.span);

        if let Some(pointer) = response.hover_pos()
            && pointer.x > self.rect.left()
        {
            // The wheel's movement is taken, so that it does not also scroll the panel.
            let wheel = ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y));
            let factor = f64::from(-wheel / WHEEL_PER_ZOOM).exp();
            view.zoom(factor, self.axis.seconds(pointer.x));
        }
    }

    fn drag_cursor(&self, ui: &Ui, index: usize, cursor: &mut f64, capture: &Capture) {
        let grip_width = Rangef::point(self.axis.x(*cursor)).expand(5.0);
        let grip = Rect::from_x_y_ranges(grip_width, self.rect.y_range());
        let response = ui
            .interact(grip, ui.id().with(("cursor", index)), Sense::DRAG)
            .on_hover_cursor(CursorIcon::ResizeHorizontal);
        if let Some(pointer) = response.interact_pointer_pos() {
            *cursor = self.snap(self.axis.pixels.clamp(pointer.x), capture);
        }
    }

    /// The time of the nearest edge to a place on the screen, or of the place itself if no edge is near.
    fn snap(&self, x: f32, capture: &Capture) -> f64 {
        let mut seconds = self.axis.seconds(x);
        let mut least_distance = SNAP;
        for edge in capture.traces.iter().flat_map(|trace| &trace.edges) {
            let distance = (self.axis.x_of(edge.time) - x).abs();
            if distance < least_distance {
                least_distance = distance;
                seconds = self.axis.seconds_of(edge.time);
            }
        }
        seconds
    }

    fn draw_cursor(&self, seconds: f64) {
        let x = self.axis.x(seconds);
        let head = pos2(x, self.rect.top());
        let foot = pos2(x, self.rect.bottom());
        let stroke = Stroke::new(1.0, Color32::WHITE);
        self.painter
            .extend(Shape::dashed_line(&[head, foot], stroke, 4.0, 3.0));

        let corner = foot + vec2(4.0, -2.0);
        let font = FontId::proportional(11.0);
        self.painter.text(
            corner,
            Align2::LEFT_BOTTOM,
            duration(seconds),
            font,
            Color32::WHITE,
        );
    }
}
