//! The source and the disassembly. A click in the margin of either sets a breakpoint.

use super::widgets::{ROW, font, hint};
use crate::machine::debug::{Access, Expression};
use crate::ui::simulation::Controller;
use crate::ui::theme;
use crate::workbench::debugger::Breakpoint;
use bevy_egui::egui::text::{LayoutJob, TextFormat};
use bevy_egui::egui::{Color32, ComboBox, ScrollArea, Sense, TextEdit, Ui, vec2};
use std::collections::HashSet;

#[derive(Default)]
pub struct State {
    file: usize,
    /// The address that is being pointed out, and whether each panel has yet to scroll to it.
    marked: Option<u16>,
    is_due: [bool; 2],
    /// Where the disassembly starts.
    top: u16,
    wheel: f32,
    typed: String,
}

impl State {
    pub fn reveal(&mut self, address: u16) {
        (self.marked, self.is_due) = (Some(address), [true; 2]);
    }
}

struct Line<'a> {
    margin: String,
    text: &'a str,
    /// Where its comment starts.
    comment: Option<usize>,
    has_code: bool,
    has_breakpoint: bool,
    is_current: bool,
    is_marked: bool,
}

/// Returns whether its margin was clicked.
fn draw_line(ui: &mut Ui, line: Line) -> bool {
    let (code, comment) = line.text.split_at(line.comment.unwrap_or(line.text.len()));
    let mut job = LayoutJob::default();
    let number = if line.has_code {
        theme::FAINT
    } else {
        theme::FAINT.gamma_multiply(0.45)
    };
    for (text, colour) in [
        (line.margin.as_str(), number),
        (code, theme::TEXT),
        (comment, theme::COMMENT),
    ] {
        job.append(text, 0.0, TextFormat::simple(font(), colour));
    }
    let galley = ui.painter().layout_job(job);
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width().max(galley.size().x + 20.0), ROW),
        Sense::CLICK,
    );
    if line.is_current || line.is_marked {
        let fill = if line.is_current {
            ui.visuals().selection.bg_fill
        } else {
            Color32::from_rgb(36, 48, 66)
        };
        ui.painter().rect_filled(rect, 2.0, fill);
    }
    let is_in_margin = line.has_code
        && response
            .hover_pos()
            .is_some_and(|pointer| pointer.x < rect.left() + 56.0);
    if line.has_breakpoint || is_in_margin {
        let colour = theme::ALARM.gamma_multiply(if line.has_breakpoint { 1.0 } else { 0.35 });
        ui.painter()
            .circle_filled(rect.left_center() + vec2(7.0, 0.0), 4.5, colour);
    }
    ui.painter()
        .galley(rect.left_top() + vec2(14.0, 1.0), galley, theme::TEXT);
    is_in_margin && response.clicked()
}

/// The addresses that have a breakpoint.
fn trapped(controller: &Controller) -> HashSet<u16> {
    let traps = controller
        .debugger
        .cpu(&controller.machine)
        .into_iter()
        .flat_map(|cpu| &cpu.hooks().traps);
    traps
        .filter(|trap| trap.access == Access::Execute)
        .map(|trap| *trap.addresses.start())
        .collect()
}

/// Takes away the breakpoints at these addresses, or if there are none, sets one.
fn toggle(controller: &mut Controller, place: String, addresses: &[u16]) {
    let Some(cpu) = controller.debugger.cpu(&controller.machine) else {
        return;
    };
    let is_here = |breakpoint: &mut Breakpoint| {
        let ranges = breakpoint.addresses(cpu.symbols()).unwrap_or_default();
        breakpoint.cpu == cpu.name
            && breakpoint.access == Access::Execute
            && ranges.iter().any(|range| addresses.contains(range.start()))
    };
    let breakpoints = &mut controller.debugger.breakpoints;
    if breakpoints.extract_if(.., is_here).count() == 0 {
        breakpoints.push(Breakpoint {
            cpu: cpu.name.into(),
            place,
            access: Access::Execute,
            condition: String::new(),
            is_enabled: true,
        });
    }
    controller.debugger.arm(&mut controller.machine);
}

pub fn source(
    ui: &mut Ui,
    controller: &mut Controller,
    super::State { code: state, .. }: &mut super::State,
) {
    let Some(cpu) = controller
        .debugger
        .cpu(&controller.machine)
        .filter(|cpu| !cpu.symbols().files.is_empty())
    else {
        return hint(
            ui,
            "There is no source. Name `sources` in the ROM, or put ld65's debug file beside its image.",
        );
    };
    let symbols = cpu.symbols();
    if state.marked.is_none() {
        let reset = u16::from_le_bytes([0xFFFC, 0xFFFD].map(|at| cpu.peek(at).unwrap_or(0)));
        state.reveal(symbols.value("_main").unwrap_or(reset));
    }
    let [current, marked] = [
        controller.is_paused().then(|| cpu.registers().pc),
        state.marked,
    ]
    .map(|address| symbols.place(address?));
    let mut area = ScrollArea::both().auto_shrink(false);
    if let Some(place) = marked.filter(|_| std::mem::take(&mut state.is_due[0])) {
        state.file = place.file;
        area = area.vertical_scroll_offset(
            (place.line as f32 * ROW - 0.45 * ui.available_height()).max(0.0),
        );
    }
    state.file = state.file.min(symbols.files.len() - 1);
    let name = |index: usize| symbols.files[index].path.display().to_string();
    ComboBox::from_id_salt("file")
        .width(200.0)
        .height(400.0)
        .selected_text(name(state.file))
        .show_ui(ui, |ui| {
            (0..symbols.files.len())
                .for_each(|index| _ = ui.selectable_value(&mut state.file, index, name(index)));
        });

    let (file, trapped, mut clicked) = (&symbols.files[state.file], trapped(controller), None);
    if file.lines.is_empty() {
        return hint(ui, "This file cannot be found.");
    }
    let starts: Vec<_> = symbols
        .line_starts()
        .filter(|start| start.1.file == state.file)
        .collect();
    let marks = if starts.iter().any(|start| start.1.is_c) {
        &["/*", "//"][..]
    } else {
        &[";"]
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    area.show_rows(ui, ROW, file.lines.len(), |ui, rows| {
        for (text, number) in file.lines[rows.clone()].iter().zip(rows.start + 1..) {
            let addresses: Vec<_> = starts
                .iter()
                .filter(|start| start.1.line == number)
                .map(|start| start.0)
                .collect();
            let [is_current, is_marked] = [current, marked].map(|place| {
                place.is_some_and(|place| (place.file, place.line) == (state.file, number))
            });
            let (has_code, has_breakpoint) = (
                !addresses.is_empty(),
                addresses.iter().any(|at| trapped.contains(at)),
            );
            let (margin, comment) = (
                format!("{number:4}  "),
                marks.iter().filter_map(|mark| text.find(mark)).min(),
            );
            if draw_line(
                ui,
                Line {
                    margin,
                    text,
                    comment,
                    has_code,
                    has_breakpoint,
                    is_current,
                    is_marked,
                },
            ) {
                let is_unique = symbols
                    .files
                    .iter()
                    .filter(|other| other.name() == file.name())
                    .count()
                    == 1;
                clicked = Some((
                    format!(
                        "{}:{number}",
                        if is_unique {
                            file.name()
                        } else {
                            name(state.file)
                        }
                    ),
                    addresses,
                ));
            }
        }
    });
    clicked
        .into_iter()
        .for_each(|(place, addresses)| toggle(controller, place, &addresses));
}

pub fn disassembly(
    ui: &mut Ui,
    controller: &mut Controller,
    super::State { code: state, .. }: &mut super::State,
) {
    let Some(cpu) = controller.debugger.cpu(&controller.machine) else {
        return;
    };
    let field = ui.add(
        TextEdit::singleline(&mut state.typed)
            .hint_text("Go to an address or a label")
            .font(font()),
    );
    if let Some(address) = Expression::address(&state.typed, cpu.symbols())
        .ok()
        .filter(|_| field.changed())
    {
        state.reveal(address);
    }
    if state.marked.is_none() {
        state.reveal(cpu.registers().pc);
    }
    let next = |at: &u16| Some(at.wrapping_add(cpu.disassemble(*at).length));
    // Code cannot be read backwards, so this takes the longest run that leads up to the address.
    let before = |address: u16, count: usize| {
        let run = |back: u16| {
            std::iter::successors(Some(address.wrapping_sub(back)), next)
                .take_while(|at| (1..=back).contains(&address.wrapping_sub(*at)))
                .collect::<Vec<_>>()
        };
        let found = (1..=3 * count as u16 + 12)
            .rev()
            .map(run)
            .find(|run| run.last().and_then(next) == Some(address));
        found.map_or(address.wrapping_sub(1), |run| {
            run[run.len().saturating_sub(count)]
        })
    };
    if let Some(address) = state
        .marked
        .filter(|_| std::mem::take(&mut state.is_due[1]))
    {
        state.top = before(address, 6);
    }
    if ui.rect_contains_pointer(ui.available_rect_before_wrap()) {
        state.wheel += ui.input(|input| input.smooth_scroll_delta.y) / ROW;
        state.top = match state.wheel as isize {
            rows @ 1.. => before(state.top, rows.min(50) as usize),
            rows => std::iter::successors(Some(state.top), next)
                .nth(rows.unsigned_abs().min(50))
                .unwrap_or(0),
        };
        state.wheel = state.wheel.fract();
    }

    let (trapped, mut clicked) = (trapped(controller), None);
    ui.spacing_mut().item_spacing.y = 0.0;
    for at in
        std::iter::successors(Some(state.top), next).take((ui.available_height() / ROW) as usize)
    {
        let (instruction, label) = (
            cpu.disassemble(at),
            cpu.symbols().label(at).unwrap_or_default(),
        );
        let bytes: String = (0..instruction.length)
            .map(|offset| format!("{:02X} ", cpu.peek(at.wrapping_add(offset)).unwrap_or(0)))
            .collect();
        let code = format!("{label:14.14} {:22} ", instruction.text);
        let line = Line {
            margin: format!("{at:04X}  {bytes:9} "),
            text: &format!("{code}{}", cpu.symbols().source(at).unwrap_or_default()),
            comment: Some(code.len()),
            has_code: true,
            has_breakpoint: trapped.contains(&at),
            is_current: controller.is_paused() && at == cpu.registers().pc,
            is_marked: state.marked == Some(at),
        };
        clicked = draw_line(ui, line).then_some(at).or(clicked);
    }
    clicked
        .into_iter()
        .for_each(|at| toggle(controller, format!("${at:04X}"), &[at]));
}
