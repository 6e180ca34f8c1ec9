//! The panel that shows the processor's registers, and lets them be edited while the machine is paused.

use super::widgets::{hint, row};
use crate::chips::r65c02::Registers;
use crate::machine::Cpu;
use crate::scene::scenario::Action;
use crate::ui::simulation::Controller;
use crate::ui::theme;
use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{DragValue, RichText, TextStyle, Ui};

/// Each flag of the status register, with its mask.
const FLAGS: [(&str, u8); 6] = [
    ("N", 0x80),
    ("V", 0x40),
    ("D", 0x08),
    ("I", 0x04),
    ("Z", 0x02),
    ("C", 0x01),
];

pub fn draw(ui: &mut Ui, controller: &mut Controller) {
    let Some(cpu) = controller.debugger.cpu(&controller.machine) else {
        hint(ui, "The scene has no processor.");
        return;
    };
    ui.style_mut().drag_value_text_style = TextStyle::Monospace;
    ui.spacing_mut().interact_size.x = 20.0;
    ui.spacing_mut().item_spacing.x = 4.0;

    let mut edited = cpu.registers();
    ui.add_enabled_ui(controller.is_paused(), |ui| {
        ui.horizontal_wrapped(|ui| edit_registers(ui, &mut edited));
        ui.horizontal_wrapped(|ui| {
            edit_flags(ui, &mut edited.p);
            hint(ui, &format!("cycle {}", cpu.cycles()));
        });
    });
    let colour = if controller.is_paused() {
        theme::ACCENT
    } else {
        theme::FAINT
    };
    row(ui, what_comes_next(cpu), colour);

    if edited != cpu.registers() {
        let Registers { pc, a, x, y, s, p } = edited;
        controller.input(Action::SetRegisters {
            cpu: Some(cpu.name.into()),
            pc,
            a,
            x,
            y,
            s,
            p,
            after_ns: 0,
        });
    }
}

fn edit_registers(ui: &mut Ui, registers: &mut Registers) {
    edit_hex(ui, "PC", &mut registers.pc);
    edit_hex(ui, "A", &mut registers.a);
    edit_hex(ui, "X", &mut registers.x);
    edit_hex(ui, "Y", &mut registers.y);
    edit_hex(ui, "S", &mut registers.s);
}

fn edit_hex<T: Numeric>(ui: &mut Ui, name: &str, value: &mut T) {
    let digits = 2 * size_of::<T>();
    hint(ui, name);
    ui.add(
        DragValue::new(value)
            .hexadecimal(digits, false, true)
            .update_while_editing(false),
    );
}

fn edit_flags(ui: &mut Ui, status: &mut u8) {
    for (name, mask) in FLAGS {
        let is_set = *status & mask != 0;
        if ui
            .selectable_label(is_set, RichText::new(name).monospace())
            .clicked()
        {
            *status ^= mask;
        }
    }
}

fn what_comes_next(cpu: Cpu) -> String {
    match cpu.interrupt() {
        Some(name) => format!("{name} comes first"),
        None => cpu.disassemble(cpu.registers().pc).text,
    }
}
