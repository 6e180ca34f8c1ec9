//! Judges what a machine shows and holds. Each `_fault` function says what is wrong, if anything is.

use crate::error::unknown;
use crate::machine::Machine;
use crate::machine::debug::Expression;
use crate::scene::scenario::{Cell, Colour, Memory, Sound, Text, Warning};
use crate::video::Picture;
use crate::video::sound::SAMPLE_RATE;

pub fn text_fault(
    machine: &Machine,
    expected: &Text,
    present: bool,
) -> Result<Option<String>, String> {
    let mut lines = Vec::from(machine.osd_text(expected.part.as_deref())?);
    for name in machine
        .osd_names()
        .into_iter()
        .skip(1)
        .filter(|_| expected.part.is_none())
    {
        lines.extend(machine.osd_text(Some(name))?);
    }
    Ok(
        (lines.iter().any(|line| line.contains(&expected.text)) != present).then(|| {
            let verdict = if present {
                "had not appeared"
            } else {
                "had not gone"
            };
            with_screen(
                format!(
                    "{:?} {verdict} after {} ms",
                    expected.text, expected.within_ms
                ),
                &lines,
            )
        }),
    )
}

pub fn colour_fault(machine: &Machine, expected: &Colour) -> Result<Option<String>, String> {
    let Colour {
        at, rgb, tolerance, ..
    } = *expected;
    let found = mean_colour(machine.tube(expected.part.as_deref())?.picture(), expected)?;
    let is_wrong = found
        .iter()
        .zip(rgb)
        .any(|(found, expected)| found.abs_diff(expected) > tolerance);
    Ok(is_wrong.then(|| {
        format!("the colour at {at:?} is {found:?}, which is not within {tolerance} of {rgb:?}")
    }))
}

fn mean_colour(picture: &Picture, patch: &Colour) -> Result<[u8; 3], String> {
    let ([left, top], [width, height]) = (patch.at.map(usize::from), patch.size.map(usize::from));
    if width * height == 0 || left + width > picture.width() || top + height > picture.height() {
        return Err(format!(
            "the patch must lie within the picture, which is {} × {}",
            picture.width(),
            picture.height()
        ));
    }
    Ok(picture.mean(left..left + width, top..top + height))
}

pub fn sound_fault(samples: &[f32], expected: &Sound) -> Option<String> {
    let level =
        (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32).sqrt();
    let rises = samples
        .array_windows()
        .filter(|[before, after]| *before <= 0.0 && *after > 0.0)
        .count();
    let hz = rises as f32 * SAMPLE_RATE as f32 / samples.len() as f32;
    let [least, most] = expected.level;
    match expected.hz {
        _ if !(least..=most).contains(&level) => Some(format!(
            "the sound's level is {level:.4}, not {least} to {most}"
        )),
        Some(expected) if (hz - expected as f32).abs() > 10.0 + 0.02 * hz => {
            Some(format!("the sound's pitch is {hz:.0} Hz, not {expected}"))
        }
        _ => None,
    }
}

pub fn cell_fault(machine: &Machine, expected: &Cell) -> Result<Option<String>, String> {
    let (display, &Cell { line, column, .. }) = (machine.osd(expected.part.as_deref())?, expected);
    let cell = display
        .page()
        .cells
        .get(line)
        .and_then(|cells| cells.get(column))
        .ok_or("the lines are 0 to 5, and the columns 0 to 15")?;
    let (names, text) = (display.options().colour_names(), display.text());
    if let Some(name) = expected
        .colour
        .as_ref()
        .filter(|name| !names.contains(&name.to_lowercase().as_str()))
    {
        return Err(unknown("colour", name, names.iter().copied()));
    }
    let (character, colour) = (
        text[line].chars().nth(column).unwrap_or(' ').to_string(),
        display.options().colour_name(cell.colour),
    );
    let is_right = display.is_shown()
        && expected.text.as_ref().is_none_or(|text| *text == character)
        && expected
            .colour
            .as_ref()
            .is_none_or(|name| name.eq_ignore_ascii_case(colour))
        && expected.blink.is_none_or(|blink| blink == cell.blink);
    Ok((!is_right).then(|| {
        let blinking = |blink| if blink { "blinking" } else { "steady" };
        let wanted = [
            expected.text.as_ref().map(|text| format!("{text:?}")),
            expected.colour.clone(),
            expected.blink.map(|blink| blinking(blink).into()),
        ];
        let wanted = wanted.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let found = if display.is_shown() {
            format!("{character:?}, {colour}, {}", blinking(cell.blink))
        } else {
            "not shown".into()
        };
        with_screen(
            format!("line {line}, column {column} is {found}, and should be {wanted}"),
            &text,
        )
    }))
}

fn with_screen(heading: String, lines: &[String]) -> String {
    lines
        .iter()
        .fold(heading + "; the display shows", |message, line| {
            format!("{message}\n    |{line}|")
        })
}

pub fn memory_fault(machine: &Machine, expected: &Memory) -> Result<Option<String>, String> {
    let Memory {
        part,
        symbol,
        offset,
        bytes,
        ..
    } = expected;
    let (place, found): (_, Vec<_>) = match (symbol, part) {
        (Some(symbol), _) => {
            let cpu = machine.cpu(part.as_deref())?;
            let start = Expression::address(symbol, cpu.symbols())?.saturating_add(*offset);
            (
                format!("`{symbol}` (${start:04X})"),
                (start..=u16::MAX)
                    .take(bytes.len())
                    .map_while(|at| cpu.peek(at))
                    .collect(),
            )
        }
        (None, Some(part)) => {
            let memory = machine.memory(part)?;
            let found = memory.get(usize::from(*offset)..usize::from(*offset) + bytes.len());
            (
                format!("`{part}` at ${offset:04X}"),
                found
                    .ok_or_else(|| format!("`{part}` has only ${:X} bytes", memory.len()))?
                    .into(),
            )
        }
        (None, None) => return Err("it needs a `symbol` or a `part`".into()),
    };
    Ok((found != *bytes).then(|| format!("{place} holds {found:02X?}, not {bytes:02X?}")))
}

pub fn warning_fault(machine: &Machine, expected: &Warning) -> Option<String> {
    (!machine
        .warnings()
        .any(|(part, warning)| expected.matches(part, warning)))
    .then(|| {
        format!(
            "no such `{}` had been raised after {} ms",
            expected.code, expected.within_ms
        )
    })
}
