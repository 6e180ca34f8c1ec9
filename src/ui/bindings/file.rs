//! Reads and writes the tables of a bindings file.

use super::action::Action;
use super::gamepad::{CONTROLS, PadBinding};
use super::keyboard::KeyBinding;
use crate::devices::keyboard::key_name;
use crate::error::{Error, Result};
use crate::scene::document::{Document, Entries};
use ron::value::RawValue;
use serde::Deserialize;

/// The file as it is written. Its values stay unparsed, so that an error can point at one.
#[derive(Deserialize)]
#[serde(rename = "Bindings", deny_unknown_fields)]
pub struct Description<'a> {
    #[serde(default, rename = "version")]
    _version: u32,
    #[serde(borrow, default)]
    pub keyboard: Option<Entries<'a>>,
    #[serde(borrow, default)]
    pub gamepad: Option<Entries<'a>>,
    #[serde(borrow, default)]
    pub gamepad_with_camera: Option<Entries<'a>>,
}

/// Finds a name in a list, whatever its case. Returns the entry, which has the list's own spelling.
fn look_up<T>(
    kind: &str,
    wanted: &str,
    known: impl Iterator<Item = (&'static str, T)> + Clone,
) -> Result<(&'static str, T)> {
    let found = known
        .clone()
        .find(|(name, _)| name.eq_ignore_ascii_case(wanted));
    found.ok_or_else(|| Error::unknown(kind, wanted, known.map(|(name, _)| name)))
}

fn read_action(document: &Document, value: &RawValue) -> Result<Action> {
    let name: String = document.parse(value)?;
    match look_up("action", &name, Action::all()) {
        Ok((_, action)) => Ok(action),
        Err(cause) => Err(document.error(value, cause)),
    }
}

pub fn read_keyboard(document: &Document, entries: Entries) -> Result<Vec<KeyBinding>> {
    let mut bindings = Vec::new();
    for (written, value) in entries.0 {
        let name = key_name(&written).map_err(|cause| document.error(value, cause))?;
        let action = read_action(document, value)?;
        bindings.push(KeyBinding { name, action });
    }
    Ok(bindings)
}

pub fn read_gamepad(document: &Document, entries: Entries) -> Result<Vec<PadBinding>> {
    let mut bindings = Vec::new();
    for (written, value) in entries.0 {
        let (name, control) = look_up("gamepad control", &written, CONTROLS.into_iter())
            .map_err(|cause| document.error(value, cause))?;
        let action = read_action(document, value)?;
        bindings.push(PadBinding {
            name,
            control,
            action,
        });
    }
    Ok(bindings)
}

pub fn write_keyboard(bindings: &[KeyBinding]) -> String {
    let entries = bindings.iter().map(|key| (key.name.as_str(), key.action));
    write_table("keyboard", entries)
}

pub fn write_gamepad(field: &str, bindings: &[PadBinding]) -> String {
    write_table(field, bindings.iter().map(|pad| (pad.name, pad.action)))
}

fn write_table<'a>(field: &str, entries: impl Iterator<Item = (&'a str, Action)>) -> String {
    let mut text = format!("    {field}: {{\n");
    for (name, action) in entries {
        text += &format!("        {name:?}: {:?},\n", action.name());
    }
    text + "    },\n"
}
