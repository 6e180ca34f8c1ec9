//! The edits that must also change whatever refers to a page, a variable or the appliance.

use super::Design;
use super::appliance::Appliance;
use super::behaviour::{Action, Condition, Event, State};
use super::field::Shows;
use super::page::Page;
use super::source::Source;

/// A place in a page that names something outside it.
enum Reference<'a> {
    Page(&'a mut String),
    Source(&'a mut Source),
    State(State),
}

/// Looks at a reference, may change it, and returns whether to keep whatever holds it.
type Visitor<'a> = &'a mut dyn FnMut(Reference) -> bool;

impl Design {
    pub fn rename_page(&mut self, index: usize, name: &str) {
        let old = std::mem::replace(&mut self.pages[index].name, name.to_owned());
        if self.page_index(&old).is_some() {
            return;
        }
        self.retain_references(&mut |reference| {
            if let Reference::Page(page) = reference
                && *page == old
            {
                name.clone_into(page);
            }
            true
        });
    }

    /// Also removes the triggers that start from the page, and the actions that open it.
    pub fn remove_page(&mut self, index: usize) {
        let name = self.pages.remove(index).name;
        if self.page_index(&name).is_some() {
            return;
        }
        self.retain_references(&mut |reference| match reference {
            Reference::Page(page) => *page != name,
            _ => true,
        });
    }

    pub fn rename_variable(&mut self, index: usize, name: &str) {
        let old = self.variables[index].source();
        name.clone_into(&mut self.variables[index].name);
        self.retain_references(&mut |reference| {
            if let Reference::Source(source) = reference
                && *source == old
            {
                *source = Source::Variable(name.to_owned());
            }
            true
        });
    }

    /// Also removes every binding, condition, trigger and action that uses the variable.
    pub fn remove_variable(&mut self, index: usize) {
        let removed = self.variables.remove(index).source();
        self.retain_references(&mut |reference| match reference {
            Reference::Source(source) => *source != removed,
            _ => true,
        });
    }

    /// Fits the chip to another appliance, and removes every use of what that appliance lacks.
    pub fn set_appliance(&mut self, appliance: Appliance) {
        self.appliance = appliance;
        if self.chip.double_speed != appliance.is_double_speed() {
            self.chip.double_speed = appliance.is_double_speed();
            self.chip.oscillator_hz = Self::usual_hz(self.chip.double_speed);
        }
        self.retain_references(&mut |reference| match reference {
            Reference::Page(_) => true,
            Reference::Source(source) => source.is_on(appliance),
            Reference::State(state) => state.is_on(appliance),
        });
        if !Source::Battery.is_on(appliance) {
            for page in &mut self.pages {
                let fields = &mut page.fields;
                fields.retain(|field| !matches!(field.shows, Shows::Battery { .. }));
            }
        }
    }

    fn retain_references(&mut self, keep: Visitor) {
        for page in &mut self.pages {
            retain_in_page(page, keep);
        }
    }
}

fn retain_in_page(page: &mut Page, keep: Visitor) {
    page.triggers.retain_mut(|trigger| {
        let from = trigger.from.as_mut();
        from.is_none_or(|name| keep(Reference::Page(name))) && keeps_event(&mut trigger.on, keep)
    });
    for field in &mut page.fields {
        field
            .source
            .take_if(|source| !keep(Reference::Source(source)));
        field.when.take_if(|when| !keeps_condition(when, keep));
    }
    for line in &mut page.lines {
        for when in line.cells_when.iter_mut().chain([&mut line.when]) {
            when.take_if(|when| !keeps_condition(when, keep));
        }
        if let Some(row) = &mut line.row {
            row.value.take_if(|source| !keep(Reference::Source(source)));
            row.ok.take_if(|action| !keeps_action(action, keep));
        }
    }
}

fn keeps_event(event: &mut Event, keep: Visitor) -> bool {
    match event {
        Event::When(condition) => keeps_condition(condition, keep),
        Event::Changes(source) => keep(Reference::Source(source)),
        Event::Key(_) | Event::After(_) => true,
    }
}

fn keeps_condition(condition: &mut Condition, keep: Visitor) -> bool {
    match condition {
        Condition::While(state) | Condition::Unless(state) => keep(Reference::State(*state)),
        Condition::Compare(source, ..) => keep(Reference::Source(source)),
    }
}

fn keeps_action(action: &mut Action, keep: Visitor) -> bool {
    match action {
        Action::Open(name) => keep(Reference::Page(name)),
        Action::Set(source, _) => keep(Reference::Source(source)),
        Action::Back | Action::Press(_) => true,
    }
}
