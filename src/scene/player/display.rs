//! `ExpectOsd`, `ExpectNoOsd` and `ExpectCell`, which read the text of an on-screen display.

use super::verdict::Verdict;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::scene::scenario::{Cell, Text};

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

/// The lines of the named display, or of every display if none is named.
fn searched_lines(machine: &Machine, part: Option<&str>) -> Result<Vec<String>> {
    let mut lines = machine.osd_text(part)?;
    if part.is_none() {
        for name in machine.osd_names().into_iter().skip(1) {
            lines.extend(machine.osd_text(Some(name))?);
        }
    }
    Ok(lines)
}

fn text_unmet(expected: &Text, what_happened: &str, lines: &[String]) -> Verdict {
    let heading = format!(
        "{:?} {what_happened} after {} ms",
        expected.text, expected.within_ms
    );
    Verdict::Unmet(with_screen(&heading, lines))
}

pub fn shows_cell(machine: &Machine, expected: &Cell) -> Result<Verdict> {
    let Cell { line, column, .. } = *expected;
    let display = machine.osd(expected.part.as_deref())?;
    let cells = &display.page().cells;
    let Some(cell) = cells.get(line).and_then(|cells| cells.get(column)) else {
        return Err(Error::new("the lines are 0 to 5, and the columns 0 to 15"));
    };
    let colour_names = display.options().colour_names();
    if let Some(name) = &expected.colour
        && !colour_names.contains(&name.to_lowercase().as_str())
    {
        return Err(Error::unknown("colour", name, colour_names.iter().copied()));
    }

    let lines = display.text();
    let found = Appearance {
        character: lines[line].chars().nth(column).unwrap_or(' ').to_string(),
        colour: display.options().colour_name(cell.colour),
        blink: cell.blink,
    };
    let found = if !display.is_shown() {
        "not shown".to_owned()
    } else if found.matches(expected) {
        return Ok(Verdict::Met);
    } else {
        found.describe()
    };
    let wanted = describe_expected(expected);
    let heading = format!("line {line}, column {column} is {found}, and should be {wanted}");
    Ok(Verdict::Unmet(with_screen(&heading, &lines)))
}

/// How one cell of a display looks.
struct Appearance {
    character: String,
    colour: &'static str,
    blink: bool,
}

impl Appearance {
    fn matches(&self, expected: &Cell) -> bool {
        let Cell {
            text,
            colour,
            blink,
            ..
        } = expected;
        let is_this_colour = |name: &String| name.eq_ignore_ascii_case(self.colour);
        text.as_ref().is_none_or(|text| *text == self.character)
            && colour.as_ref().is_none_or(is_this_colour)
            && blink.is_none_or(|blink| blink == self.blink)
    }

    fn describe(&self) -> String {
        let blink = describe_blink(self.blink);
        format!("{:?}, {}, {blink}", self.character, self.colour)
    }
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
