//! Finding the parts that show text.

use crate::error::Result;
use crate::machine::display::{
    CommandLog, LogsCommands, OffScreen, ShowsText, TextCell, TextDisplay,
};
use crate::machine::running::{Found, Machine, pick};

/// Every text display, in the scene's order.
pub fn all(machine: &Machine) -> impl Iterator<Item = Found<'_, dyn TextDisplay + '_>> {
    machine.with::<ShowsText>().filter_map(|found| {
        let ShowsText(display_of) = found.item;
        Some(Found {
            name: found.name,
            entity: found.entity,
            item: display_of(machine.world().entity(found.entity))?,
        })
    })
}

/// Every text display whose text goes over a picture, in the scene's order.
pub fn on_screen(machine: &Machine) -> impl Iterator<Item = Found<'_, dyn TextDisplay + '_>> {
    let world = machine.world();
    all(machine).filter(|display| world.get::<OffScreen>(display.entity).is_none())
}

/// The text display that has `name` or, with no name, the scene's first on-screen display.
pub fn find<'a>(machine: &'a Machine, name: Option<&str>) -> Result<&'a dyn TextDisplay> {
    let noun = "on-screen display";
    let found = match name {
        Some(_) => pick(all(machine), noun, name)?,
        None => pick(on_screen(machine), noun, None)?,
    };
    Ok(found.item)
}

/// The first on-screen display on a processor's board.
pub fn on_board_of<'a>(machine: &'a Machine, cpu: &str) -> Option<Found<'a, dyn TextDisplay + 'a>> {
    let is_on_board = |part| machine.cpu_of(part).is_some_and(|other| other.name == cpu);
    on_screen(machine).find(|display| is_on_board(display.name))
}

/// A display's log of commands, if it keeps one.
pub fn command_log<'a>(machine: &'a Machine, name: &str) -> Option<&'a dyn CommandLog> {
    let part = machine.part(name).ok()?;
    let LogsCommands(log_of) = part.get()?;
    log_of(part)
}

/// Every cell of a display, by line and then by column.
pub fn cells(display: &dyn TextDisplay) -> Vec<Vec<TextCell>> {
    let mut lines = Vec::new();
    for line in 0..display.text().len() {
        let cells = (0..).map_while(|column| display.cell(line, column));
        lines.push(cells.collect());
    }
    lines
}
