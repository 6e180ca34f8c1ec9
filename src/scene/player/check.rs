//! Finds the mistakes in a step that can be found before the scenario runs.

use super::waveform::Watch;
use super::{colour, display, memory, warnings};
use crate::error::Result;
use crate::machine::Machine;
use crate::scene::inputs;
use crate::scene::scenario::Action;

/// Checks that the step makes sense, and that the machine has the parts that it names.
pub fn check(action: &Action, machine: &mut Machine) -> Result<()> {
    match action {
        Action::WaitFields(_) | Action::WaitMs(_) | Action::Say(_) => {}
        Action::Press(_) | Action::Hold { .. } => inputs::check_remote(machine)?,
        Action::Type { to: terminal, .. }
        | Action::SendFile { to: terminal, .. }
        | Action::ExpectText { from: terminal, .. } => {
            machine.terminal(terminal.as_deref())?;
        }
        Action::ExpectOsd(text) | Action::ExpectNoOsd(text) => {
            display::shows_text(machine, text)?;
        }
        Action::ExpectCell(cell) => {
            display::shows_cell(machine, cell)?;
        }
        Action::ExpectColour(patch) => {
            colour::judge(machine, patch)?;
        }
        Action::ExpectPicture(reference) => {
            machine.tube(reference.part.as_deref())?;
        }
        Action::ExpectSound(_) => {
            machine.sound_since(machine.line())?;
        }
        Action::ExpectMemory(expected) => {
            memory::judge(machine, expected)?;
        }
        Action::ExpectWaveform(waveform) => {
            Watch::new(machine, waveform)?;
        }
        Action::ExpectWarning(expected) => warnings::check_code(&expected.code)?,
        Action::ExpectNoWarning { code: Some(code) } => warnings::check_code(code)?,
        Action::ExpectNoWarning { code: None } | Action::ExpectBytes { .. } => {}
        _ => inputs::check(action, machine)?,
    }
    Ok(())
}
