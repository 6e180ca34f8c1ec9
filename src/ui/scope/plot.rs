//! The scope's screen.

use super::{Scope, Trace};
use crate::devices::analyser::{Bit, Word};
use crate::time::Time;
use crate::ui::theme;
use bevy_egui::egui::{
    Align2, Color32, CursorIcon, FontId, Painter, Rangef, Rect, Response, Sense, Shape, Stroke, Ui,
    pos2, vec2,
};

const NAMES_WIDTH: f32 = 150.0;
const RULER_HEIGHT: f32 = 18.0;
/// The height of a row of decoded words, or of bit labels.
const STRIP: f32 = 17.0;
const WAVE_HEIGHTS: Rangef = Rangef {
    min: 24.0,
    max: 64.0,
};
/// A cursor jumps to an edge that is this near.
const SNAP: f32 = 7.0;

const GRID: Color32 = Color32::from_rgb(30, 34, 40);
const TRACES: [Color32; 4] = [
    Color32::from_rgb(255, 214, 90),
    Color32::from_rgb(96, 214, 240),
    Color32::from_rgb(240, 130, 210),
    Color32::from_rgb(120, 226, 140),
];
/// The pins that pass through a line driver, which inverts them.
const RS232_PINS: [&str; 9] = ["tx", "rx", "rts", "cts", "dtr", "dsr", "cd", "dcd", "ri"];

/// Between places on the screen and seconds from the origin.
#[derive(Clone, Copy)]
struct Axis {
    pixels: Rangef,
    left: f64,
    span: f64,
    origin: Time,
}

impl Axis {
    fn x(self, seconds: f64) -> f32 {
        let x = self.pixels.min + ((seconds - self.left) / self.span) as f32 * self.pixels.span();
        self.pixels.expand(20.0).clamp(x)
    }

    fn seconds(self, x: f32) -> f64 {
        self.left + f64::from((x - self.pixels.min) / self.pixels.span()) * self.span
    }

    fn offset(self, time: Time) -> f64 {
        time.as_seconds() - self.origin.as_seconds()
    }

    fn x_of(self, time: Time) -> f32 {
        self.x(self.offset(time))
    }
}

/// To four figures, in the unit that suits.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")];
    let Some((size, unit)) = units
        .into_iter()
        .find(|unit| seconds.abs() >= 0.9999 * unit.0)
    else {
        return "0".into();
    };
    let number = format!(
        "{:.*}",
        3 - (seconds / size).abs().log10().clamp(0.0, 2.0) as usize,
        seconds / size
    );
    format!(
        "{} {unit}",
        number.trim_end_matches('0').trim_end_matches('.')
    )
}

pub fn draw(ui: &mut Ui, scope: &mut Scope, room: f32) {
    let strips = |index| {
        if scope.has_words(index) {
            2.0 * STRIP
        } else {
            0.0
        }
    };
    let (count, all_strips) = (
        scope.pins.len() as f32,
        (0..scope.pins.len()).map(strips).sum::<f32>(),
    );
    let wave_height = WAVE_HEIGHTS.clamp((room - RULER_HEIGHT - all_strips) / count.max(1.0));
    let size = vec2(
        ui.available_width(),
        room.max(RULER_HEIGHT + all_strips + count * wave_height),
    );
    let (whole, response) = ui.allocate_exact_size(size, Sense::DRAG);
    let screen = whole.with_min_x(whole.left() + NAMES_WIDTH);
    let axis = Axis {
        pixels: screen.x_range(),
        left: scope.left,
        span: scope.span,
        origin: scope.capture.origin,
    };
    let painter = ui.painter_at(screen);
    painter.rect_filled(screen, 4.0, theme::SCREEN);
    draw_ruler(&painter, axis, screen, scope.capture.is_triggered);

    let mut top = screen.top() + RULER_HEIGHT;
    for (index, (pin, trace)) in scope.pins.iter().zip(&scope.capture.traces).enumerate() {
        let (colour, wave) = (
            TRACES[index % TRACES.len()],
            Rangef::new(top + 5.0, top + wave_height - 5.0),
        );
        let is_rs232 = scope.rs232
            && RS232_PINS.contains(
                &pin.split(['.'])
                    .nth(1)
                    .and_then(|name| name.split('_').next())
                    .unwrap_or_default(),
            );
        ui.painter().text(
            pos2(whole.left(), wave.center()),
            Align2::LEFT_CENTER,
            pin,
            FontId::proportional(13.0),
            colour,
        );
        for (y, volts) in [wave.min, wave.max].into_iter().zip(if is_rs232 {
            ["+12 V", "−12 V"]
        } else {
            ["5 V", "0 V"]
        }) {
            ui.painter().text(
                pos2(screen.left() - 5.0, y),
                Align2::RIGHT_CENTER,
                volts,
                FontId::proportional(9.0),
                theme::FAINT,
            );
        }
        draw_wave(
            &painter,
            axis,
            trace,
            scope.capture.until,
            if is_rs232 {
                [wave.min, wave.max]
            } else {
                [wave.max, wave.min]
            },
            colour,
        );
        let first = trace
            .words
            .partition_point(|word| axis.x_of(word.end) < screen.left());
        let mut drawn_to = f32::MIN;
        for word in trace
            .words
            .range(first..)
            .take_while(|word| axis.x_of(word.start) < screen.right())
        {
            // Words narrower than a pixel would only be drawn over each other.
            if axis.x_of(word.end) >= drawn_to + 1.0 {
                drawn_to = axis.x_of(word.end);
                draw_word(&painter, axis, word, top + wave_height, colour);
            }
        }
        top += wave_height + strips(index);
    }
    navigate(ui, &response, scope, axis);
    move_cursors(ui, &painter, scope, axis, screen);
}

fn draw_ruler(painter: &Painter, axis: Axis, screen: Rect, is_triggered: bool) {
    let least = axis.span * f64::from(90.0 / screen.width().max(90.0));
    let decade = 10_f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|factor| factor * decade)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade);
    for tick in (axis.left / step).floor() as i64..=((axis.left + axis.span) / step) as i64 {
        let (x, is_trigger) = (axis.x(tick as f64 * step), tick == 0 && is_triggered);
        painter.vline(
            x,
            screen.y_range(),
            Stroke::new(
                1.0,
                if is_trigger {
                    theme::ACCENT.gamma_multiply(0.45)
                } else {
                    GRID
                },
            ),
        );
        let (text, colour) = if is_trigger {
            ("trigger".into(), theme::ACCENT)
        } else {
            (duration(tick as f64 * step), theme::FAINT)
        };
        if x >= screen.left() {
            painter.text(
                pos2(x + 4.0, screen.top() + 2.0),
                Align2::LEFT_TOP,
                text,
                FontId::proportional(11.0),
                colour,
            );
        }
    }
}

/// `heights` are those of a low and a high level.
fn draw_wave(
    painter: &Painter,
    axis: Axis,
    trace: &Trace,
    until: Time,
    heights: [f32; 2],
    colour: Color32,
) {
    let (stroke, right) = (
        Stroke::new(1.5, colour),
        axis.x_of(until).min(axis.pixels.max),
    );
    let mut next = trace
        .edges
        .partition_point(|edge| axis.x_of(edge.time) < axis.pixels.min);
    let (mut x, mut shapes) = (axis.pixels.min.max(axis.x_of(Time::ZERO)), Vec::new());
    while x < right {
        let level = next
            .checked_sub(1)
            .map_or(trace.initial, |last| trace.edges[last].level);
        let edge_x = trace
            .edges
            .get(next)
            .map_or(f32::MAX, |edge| axis.x_of(edge.time));
        shapes.push(Shape::hline(
            x..=edge_x.min(right),
            heights[usize::from(level)],
            stroke,
        ));
        shapes.extend((edge_x <= right).then(|| {
            Shape::vline(
                edge_x,
                heights[0].min(heights[1])..=heights[0].max(heights[1]),
                stroke,
            )
        }));
        // However many edges fall in one pixel, they are drawn as one.
        (x, next) = (
            edge_x,
            trace
                .edges
                .partition_point(|edge| axis.x_of(edge.time) < edge_x + 1.0)
                .max(next + 1),
        );
    }
    painter.extend(shapes);
}

fn draw_word(painter: &Painter, axis: Axis, word: &Word, top: f32, colour: Color32) {
    // Each gets the longest of its labels that fits.
    let boxed = |start, end, top: f32, height: f32, fill: Color32, labels: &[&str]| {
        let rect =
            Rect::from_x_y_ranges(axis.x_of(start)..=axis.x_of(end), top..=top + height - 2.0);
        painter.rect_filled(
            rect.shrink2(vec2(0.5_f32.min(rect.width() / 4.0), 0.0)),
            3.0,
            fill,
        );
        let visible = rect.intersect(painter.clip_rect());
        let labels = labels.iter().filter(|_| visible.width() > 8.0);
        let mut galleys = labels.map(|&label| {
            painter.layout_no_wrap(label.into(), FontId::proportional(11.5), Color32::WHITE)
        });
        if let Some(galley) = galleys.find(|galley| galley.size().x + 2.0 < visible.width()) {
            painter.galley(
                visible.center() - galley.size() / 2.0,
                galley,
                Color32::WHITE,
            );
        }
    };
    let has_room_for_bits = axis.x_of(word.end) - axis.x_of(word.start) > 40.0;
    for (bit, start, end) in word.bits().filter(|_| has_room_for_bits) {
        let (fill, labels) = match bit {
            Bit::Start => (Color32::from_rgb(40, 96, 60), ["start".into(), "S".into()]),
            Bit::Data(index) => (
                Color32::from_rgb(44, 50, 62),
                [
                    format!("D{index} = {}", word.byte >> index & 1),
                    format!("D{index}"),
                ],
            ),
            Bit::Parity => (
                Color32::from_rgb(92, 62, 120),
                ["parity".into(), "P".into()],
            ),
            Bit::Stop => (Color32::from_rgb(112, 58, 46), ["stop".into(), "T".into()]),
        };
        boxed(
            start,
            end,
            top,
            STRIP,
            fill,
            &labels.each_ref().map(String::as_str),
        );
    }
    let (byte, fill) = (
        format!("${:02X}", word.byte),
        if word.is_faulty { theme::ALARM } else { colour }.gamma_multiply(0.3),
    );
    let top = top
        + if word.settings.is_some() {
            STRIP
        } else {
            STRIP / 2.0
        };
    boxed(
        word.start,
        word.end,
        top,
        STRIP,
        fill,
        &[&format!("{byte}  {}", word.meaning), &word.meaning, &byte],
    );
}

fn navigate(ui: &Ui, response: &Response, scope: &mut Scope, axis: Axis) {
    scope.pan(axis.left - axis.seconds(axis.pixels.min + response.drag_delta().x));
    if let Some(pointer) = response
        .hover_pos()
        .filter(|pointer| pointer.x > axis.pixels.min)
    {
        let wheel = ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y));
        scope.zoom(f64::from(-wheel / 200.0).exp(), axis.seconds(pointer.x));
    }
}

fn move_cursors(ui: &Ui, painter: &Painter, scope: &mut Scope, axis: Axis, screen: Rect) {
    for (index, cursor) in scope.cursors.iter_mut().flatten().enumerate() {
        let grip =
            Rect::from_x_y_ranges(Rangef::point(axis.x(*cursor)).expand(5.0), screen.y_range());
        let response = ui
            .interact(grip, ui.id().with(("cursor", index)), Sense::DRAG)
            .on_hover_cursor(CursorIcon::ResizeHorizontal);
        if let Some(x) = response
            .interact_pointer_pos()
            .map(|pointer| axis.pixels.clamp(pointer.x))
        {
            let distance = |time: &Time| (axis.x_of(*time) - x).abs();
            let edges = scope
                .capture
                .traces
                .iter()
                .flat_map(|trace| &trace.edges)
                .map(|edge| edge.time);
            let nearest = edges
                .filter(|time| distance(time) < SNAP)
                .min_by(|a, b| distance(a).total_cmp(&distance(b)));
            *cursor = nearest.map_or(axis.seconds(x), |time| axis.offset(time));
        }
        let ends = [screen.top(), screen.bottom()].map(|y| pos2(axis.x(*cursor), y));
        painter.extend(Shape::dashed_line(
            &ends,
            Stroke::new(1.0, Color32::WHITE),
            4.0,
            3.0,
        ));
        painter.text(
            ends[1] + vec2(4.0, -2.0),
            Align2::LEFT_BOTTOM,
            duration(*cursor),
            FontId::proportional(11.0),
            Color32::WHITE,
        );
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn durations_have_four_figures_and_a_unit() {
        let written = [0.0, 1.0 / 9600.0, -2e-3, 8.6806e-6, 1e-7, 0.5].map(super::duration);
        assert_eq!(
            written,
            ["0", "104.2 µs", "-2 ms", "8.681 µs", "100 ns", "500 ms"]
        );
    }
}
