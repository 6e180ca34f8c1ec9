//! `ExpectOsd`, `ExpectNoOsd` and `ExpectCell`, which read the text of an on-screen display.

use super::verdict::{Verdict, can_never_fail, can_never_pass};
use crate::error::{Error, Result};
use crate::machine::tools::displays;
use crate::machine::{Machine, TextCell, TextDisplay};
use crate::scene::scenario::{Cell, Text};

/// Checks an `ExpectOsd`: its text must be something that a display could show, or could lack.
pub fn check_shows_text(machine: &Machine, expected: &Text) -> Result<()> {
    if let Some(reason) = why_never_shown(machine, expected)? {
        return Err(can_never_pass(reason));
    }
    if expected.text.is_empty() {
        return Err(can_never_fail("`text` is empty"));
    }
    Ok(())
}

/// Checks an `ExpectNoOsd`, which has the opposite result for the same mistakes.
pub fn check_lacks_text(machine: &Machine, expected: &Text) -> Result<()> {
    if let Some(reason) = why_never_shown(machine, expected)? {
        return Err(can_never_fail(reason));
    }
    if expected.text.is_empty() {
        return Err(can_never_pass("`text` is empty"));
    }
    Ok(())
}

/// If none of the searched displays could ever show the text, says why the first could not.
fn why_never_shown(machine: &Machine, expected: &Text) -> Result<Option<String>> {
    let mut first_reason = None;
    for display in searched_displays(machine, expected.part.as_deref())? {
        let Some(reason) = why_cannot_show(display, &expected.text) else {
            return Ok(None);
        };
        first_reason.get_or_insert(reason);
    }
    Ok(first_reason)
}

/// Why a display could never have this text on one line, or `None` if it could.
fn why_cannot_show(display: &dyn TextDisplay, text: &str) -> Option<String> {
    if text.contains('\n') {
        return Some("`text` has a line break, and each line is searched by itself".to_owned());
    }
    let is_missing = |&character: &char| !display.has_character(character);
    if let Some(missing) = text.chars().find(is_missing) {
        let mut reason = format!(
            "the display's font has no {missing:?} (U+{:04X})",
            u32::from(missing)
        );
        let capitals = text.to_uppercase();
        if !capitals.chars().any(|capital| is_missing(&capital)) {
            reason += &format!("; did you mean {capitals:?}?");
        }
        return Some(reason);
    }
    let length = text.chars().count();
    let columns = column_count(display);
    if length > columns {
        return Some(format!(
            "`text` has {length} characters, and a line of the display has {columns}"
        ));
    }
    None
}

fn column_count(display: &dyn TextDisplay) -> usize {
    let lines = display.text();
    lines.first().map_or(0, |line| line.chars().count())
}

pub fn shows_text(machine: &Machine, expected: &Text) -> Result<Verdict> {
    let lines = searched_lines(machine, expected.part.as_deref())?;
    if lines.iter().any(|line| line.contains(&expected.text)) {
        Ok(Verdict::Met)
    } else {
        Ok(text_unmet(expected, "had not appeared", &lines))
    }
}

pub fn lacks_text(machine: &Machine, expected: &Text) -> Result<Verdict> {
    let lines = searched_lines(machine, expected.part.as_deref())?;
    if lines.iter().any(|line| line.contains(&expected.text)) {
        Ok(text_unmet(expected, "had not gone", &lines))
    } else {
        Ok(Verdict::Met)
    }
}

/// The named display, or every on-screen display if none is named. There must be at least one.
fn searched_displays<'a>(
    machine: &'a Machine,
    part: Option<&str>,
) -> Result<Vec<&'a dyn TextDisplay>> {
    let first = displays::find(machine, part)?;
    match part {
        Some(_) => Ok(vec![first]),
        None => Ok(displays::on_screen(machine)
            .map(|found| found.item)
            .collect()),
    }
}

fn searched_lines(machine: &Machine, part: Option<&str>) -> Result<Vec<String>> {
    let searched = searched_displays(machine, part)?;
    Ok(searched.iter().flat_map(|display| display.text()).collect())
}

fn text_unmet(expected: &Text, what_happened: &str, lines: &[String]) -> Verdict {
    let heading = format!(
        "{:?} {what_happened} after {} ms",
        expected.text, expected.within_ms
    );
    Verdict::Unmet(with_screen(&heading, lines))
}

/// Checks that the display has the cell, and could give it the expected character and colour.
pub fn check_cell(machine: &Machine, expected: &Cell) -> Result<()> {
    let display = displays::find(machine, expected.part.as_deref())?;
    find_cell(display, expected)?;
    let colour_names = display.colour_names();
    if let Some(name) = &expected.colour
        && !colour_names.contains(&name.to_lowercase().as_str())
    {
        return Err(Error::unknown("colour", name, colour_names.iter().copied()));
    }
    let Some(text) = &expected.text else {
        return Ok(());
    };
    if text.chars().count() != 1 {
        return Err(can_never_pass("a cell's `text` is exactly one character"));
    }
    match why_cannot_show(display, text) {
        Some(reason) => Err(can_never_pass(reason)),
        None => Ok(()),
    }
}

pub fn shows_cell(machine: &Machine, expected: &Cell) -> Result<Verdict> {
    let display = displays::find(machine, expected.part.as_deref())?;
    let cell = find_cell(display, expected)?;
    if display.is_shown() && matches(&cell, expected) {
        return Ok(Verdict::Met);
    }
    let found = if display.is_shown() {
        describe_found(&cell)
    } else {
        "not shown".to_owned()
    };
    let Cell { line, column, .. } = expected;
    let wanted = describe_expected(expected);
    let heading = format!("line {line}, column {column} is {found}, and should be {wanted}");
    Ok(Verdict::Unmet(with_screen(&heading, &display.text())))
}

fn find_cell(display: &dyn TextDisplay, expected: &Cell) -> Result<TextCell> {
    display.cell(expected.line, expected.column).ok_or_else(|| {
        let last_line = display.text().len().saturating_sub(1);
        let last_column = column_count(display).saturating_sub(1);
        Error::new(format!(
            "the lines are 0 to {last_line}, and the columns 0 to {last_column}"
        ))
    })
}

fn matches(cell: &TextCell, expected: &Cell) -> bool {
    let is_its_text = |text: &String| *text == cell.character.to_string();
    let is_its_colour = |name: &String| name.eq_ignore_ascii_case(cell.colour);
    expected.text.as_ref().is_none_or(is_its_text)
        && expected.colour.as_ref().is_none_or(is_its_colour)
        && expected.blink.is_none_or(|blink| blink == cell.blinks)
}

fn describe_found(cell: &TextCell) -> String {
    let text = cell.character.to_string();
    format!("{text:?}, {}, {}", cell.colour, describe_blink(cell.blinks))
}

fn describe_expected(expected: &Cell) -> String {
    let mut properties = Vec::new();
    if let Some(text) = &expected.text {
        properties.push(format!("{text:?}"));
    }
    if let Some(colour) = &expected.colour {
        properties.push(colour.clone());
    }
    if let Some(blink) = expected.blink {
        properties.push(describe_blink(blink).to_owned());
    }
    if properties.is_empty() {
        return "shown".to_owned();
    }
    properties.join(", ")
}

fn describe_blink(blink: bool) -> &'static str {
    if blink { "blinking" } else { "steady" }
}

/// Follows a message with what the display shows.
fn with_screen(heading: &str, lines: &[String]) -> String {
    let mut message = format!("{heading}; the display shows");
    for line in lines {
        message += &format!("\n    |{line}|");
    }
    message
}
