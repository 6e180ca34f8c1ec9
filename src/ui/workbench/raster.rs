//! Plots a board's events where the display's beam was.

use super::State;
use super::widgets::hint;
use crate::time::Time;
use crate::ui::simulation::Controller;
use crate::ui::theme;
use crate::workbench::raster::{Beam, Kind, Raster};
use bevy_egui::egui::{Color32, Rect, Sense, Stroke, StrokeKind, Ui, vec2};

const KINDS: [(Kind, &str, Color32); 3] = [
    (Kind::Command, "OSD", theme::ACCENT),
    (Kind::Interrupt, "Interrupt", theme::ALARM),
    (Kind::Byte, "UART", theme::LINK),
];
const SPANS: [(usize, &str); 3] = [(60, "1 s"), (6, "0.1 s"), (1, "1 field")];

pub fn draw(ui: &mut Ui, controller: &mut Controller, state: &mut State) {
    let cpu = controller
        .debugger
        .cpu(&controller.machine)
        .map(|cpu| cpu.name.to_owned());
    if controller.raster.is_none() {
        controller.raster = cpu
            .as_ref()
            .and_then(|cpu| Raster::new(&controller.machine, cpu));
        // Going through the last few fields again fills it.
        (controller.is_paused() && controller.raster.is_some())
            .then(|| controller.go_to(controller.position()));
    }
    let Some(raster) = &controller.raster else {
        return hint(ui, "This board has no µPD6144 with its syncs wired.");
    };
    ui.horizontal(|ui| {
        SPANS.iter().enumerate().for_each(|(index, span)| {
            _ = ui.selectable_value(&mut state.persistence, index, span.1)
        });
        KINDS
            .iter()
            .for_each(|&(_, name, colour)| _ = ui.colored_label(colour, format!("• {name}")));
    });
    let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK);
    let painter = ui.painter_at(rect.expand(3.0));
    painter.rect_filled(rect, 2.0, theme::SCREEN);
    let Some(shape) = raster.fields.back().filter(|field| field.scans.len() > 1) else {
        return;
    };
    let period =
        (shape.scans[shape.scans.len() - 1] - shape.scans[0]) / (shape.scans.len() as u64 - 1);
    let place = |Beam {
                     scan,
                     after_sync: after,
                 }| {
        rect.lerp_inside(vec2(
            (after.0 as f32 / period.0 as f32).min(1.0),
            scan as f32 / shape.scans.len() as f32,
        ))
    };

    // The text, which is where a write without D_SYNC would show.
    if let Some((display, origin)) = controller
        .machine
        .osd(Some(&raster.display))
        .ok()
        .zip(raster.origin)
    {
        for line in display.page().layout(display.options()) {
            let corner = |x: usize, y| {
                place(Beam {
                    scan: origin.scan + y,
                    after_sync: origin.after_sync + display.options().oscillator.time_of(x as u64),
                })
            };
            let area = Rect::from_min_max(
                corner(line.left, line.top),
                corner(line.right(), line.bottom()),
            );
            painter.rect(
                area,
                0.0,
                Color32::from_gray(24),
                Stroke::new(1.0, Color32::from_gray(44)),
                StrokeKind::Inside,
            );
        }
    }

    let fields = raster
        .fields
        .iter()
        .chain(controller.is_paused().then_some(&raster.current))
        .rev()
        .take(SPANS[state.persistence].0);
    let mut nearest = None;
    for (field, event) in
        fields.flat_map(|field| field.events.iter().map(move |event| (field, event)))
    {
        let (beam, colour) = (
            field.beam_at(event.time),
            KINDS
                .iter()
                .find(|kind| kind.0 == event.kind)
                .map_or(theme::TEXT, |kind| kind.2),
        );
        painter.circle_filled(place(beam), 2.0, colour);
        let distance = response
            .hover_pos()
            .map_or(f32::MAX, |pointer| pointer.distance(place(beam)));
        if distance
            < nearest
                .as_ref()
                .map_or(8.0, |nearest: &(f32, _, _)| nearest.0)
        {
            nearest = Some((distance, beam, event));
        }
    }
    if controller.is_paused() {
        let Beam {
            scan,
            after_sync: after,
        } = raster.current.beam_at(controller.position());
        let beam = place(Beam {
            scan: scan + (after.0 / period.0) as usize,
            after_sync: Time(after.0 % period.0),
        });
        painter.hline(
            rect.x_range(),
            beam.y,
            Stroke::new(1.0, theme::TEXT.gamma_multiply(0.3)),
        );
        painter.circle_stroke(beam, 4.0, Stroke::new(1.5, theme::TEXT));
    }
    if let Some((
        _,
        Beam {
            scan,
            after_sync: after,
        },
        event,
    )) = nearest
    {
        let (time, text) = (
            event.time,
            format!(
                "{}\nScan line {scan}, {:.1} µs after HSYNC",
                event.text,
                after.as_seconds() * 1e6
            ),
        );
        response
            .on_hover_text_at_pointer(text)
            .clicked()
            .then(|| controller.go_to_event(cpu, time));
    }
}
