//! Checks that whatever a design's behaviour names is there, and can do what is asked of it.

use super::behaviour::{Action, Condition, Cursor, Event, Row, Trigger};
use super::field::{Field, Shows};
use super::page::{Line, Page};
use super::source::{Range, Source};
use super::{Design, MOST_VARIABLES};
use crate::chips::upd6144::COLUMNS;
use crate::error::{Error, Result};

impl Design {
    pub(super) fn check_appliance(&self) -> Result<()> {
        if self.chip.double_speed == self.appliance.is_double_speed() {
            return Ok(());
        }
        Err(Error::new(
            "the television's chip has the double-speed option, and no other appliance's does",
        ))
    }

    pub(super) fn check_mask_colours(&self) -> Result<()> {
        for (index, ink) in self.mask_colours.iter().enumerate() {
            if self.mask_colours[..index].contains(ink) {
                let name = ink.name();
                let cause = format!("the four colours must differ, and {name} comes twice");
                return Err(Error::new(cause));
            }
        }
        Ok(())
    }

    /// Checks a variable by itself, and against the variables before it.
    pub(super) fn check_variable(&self, index: usize) -> Result<()> {
        if index >= MOST_VARIABLES {
            let cause = format!("a design has {MOST_VARIABLES} variables at most");
            return Err(Error::new(cause));
        }
        let name = &self.variables[index].name;
        let earlier = &self.variables[..index];
        if earlier.iter().any(|variable| variable.name == *name) {
            return Err(Error::new(format!("two variables are called `{name}`")));
        }
        self.variables[index].check()
    }

    pub(super) fn check_behaviour(&self, page: &Page) -> Result<()> {
        for trigger in &page.triggers {
            self.check_trigger(trigger)?;
        }
        for line in &page.lines {
            self.check_line(line)?;
        }
        for field in &page.fields {
            self.check_binding(field)?;
        }
        if page.is_menu() {
            self.check_cursor(page.cursor)?;
        }
        Ok(())
    }

    pub(super) fn check_trigger(&self, trigger: &Trigger) -> Result<()> {
        if let Some(name) = &trigger.from {
            self.check_page_name(name)?;
        }
        match &trigger.on {
            Event::Key(_) => Ok(()),
            Event::When(condition) => self.check_condition(condition),
            Event::Changes(source) => self.check_source(source),
            Event::After(seconds) if Event::SECONDS.contains(seconds) => Ok(()),
            Event::After(_) => {
                let (shortest, longest) = Event::SECONDS.into_inner();
                let cause = format!("a trigger waits from {shortest} to {longest} seconds");
                Err(Error::new(cause))
            }
        }
    }

    pub(super) fn check_line(&self, line: &Line) -> Result<()> {
        for condition in line.cells_when.iter().chain([&line.when]).flatten() {
            self.check_condition(condition)?;
        }
        let Some(Row { value, ok }) = &line.row else {
            return Ok(());
        };
        if let Some(source) = value {
            self.check_adjustable(source)?;
        }
        match ok {
            Some(Action::Open(name)) => self.check_page_name(name),
            Some(Action::Set(source, value)) => self.check_setting(source, *value),
            Some(Action::Back | Action::Press(_)) | None => Ok(()),
        }
    }

    /// Checks a field's source and its condition.
    pub(super) fn check_binding(&self, field: &Field) -> Result<()> {
        let in_field = |cause: Error| Error::new(format!("field `{}`: {cause}", field.name));
        if let Some(condition) = &field.when {
            self.check_condition(condition).map_err(in_field)?;
        }
        let checked = match (&field.shows, &field.source) {
            (shows, Some(_)) if !shows.takes_a_value() => Err(Error::new(format!(
                "a {} takes no source, because it has its own",
                field.shows.kind()
            ))),
            (Shows::Battery { .. }, None) => self.check_source(&Source::Battery),
            (_, Some(source)) => self.check_source(source),
            (_, None) => Ok(()),
        };
        checked.map_err(in_field)
    }

    pub(super) fn check_cursor(&self, cursor: Cursor) -> Result<()> {
        if cursor.column >= COLUMNS {
            return Err(Error::new("the cursor's column must be from 0 to 15"));
        }
        match self.font.code(cursor.character) {
            Ok(_) => Ok(()),
            Err(cause) => Err(Error::new(format!("the menu's cursor: {cause}"))),
        }
    }

    fn check_condition(&self, condition: &Condition) -> Result<()> {
        match condition {
            Condition::Compare(source, ..) => self.check_source(source),
            Condition::While(state) | Condition::Unless(state) => {
                if state.is_on(self.appliance) {
                    return Ok(());
                }
                Err(self.lacks(&format!("state `{state:?}`")))
            }
        }
    }

    fn check_source(&self, source: &Source) -> Result<()> {
        if !source.is_on(self.appliance) {
            return Err(self.lacks(&format!("source `{source:?}`")));
        }
        if source.range(&self.variables).is_none() {
            let known = self.variables.iter().map(|variable| variable.name.as_str());
            return Err(Error::unknown("variable", source.label(), known));
        }
        Ok(())
    }

    fn lacks(&self, what: &str) -> Error {
        let noun = self.appliance.noun();
        Error::new(format!(
            "this design's appliance is the {noun}, which has no {what}"
        ))
    }

    fn check_adjustable(&self, source: &Source) -> Result<()> {
        self.check_source(source)?;
        if source.is_adjustable() {
            return Ok(());
        }
        let label = source.label();
        Err(Error::new(format!("a menu cannot change the {label}")))
    }

    fn check_setting(&self, source: &Source, value: u16) -> Result<()> {
        self.check_adjustable(source)?;
        let range = self.range(source);
        if range.contains(value) {
            return Ok(());
        }
        let Range { min, max, .. } = range;
        let label = source.label();
        Err(Error::new(format!(
            "`{label}` goes from {min} to {max}, so it cannot be set to {value}"
        )))
    }

    /// Pages may share a name, so long as nothing refers to them by it.
    fn check_page_name(&self, name: &str) -> Result<()> {
        let names = self.pages.iter().map(|page| page.name.as_str());
        match names.clone().filter(|&known| known == name).count() {
            0 => Err(Error::unknown("page", name, names)),
            1 => Ok(()),
            _ => Err(Error::new(format!("more than one page is called `{name}`"))),
        }
    }
}
