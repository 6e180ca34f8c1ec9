//! Writes a project's test: it presses the design's keys, and expects the pages that the design itself then showed.

use crate::devices::remote::{Key, SEPARATE_PRESS};
use crate::machine::Machine;
use crate::machine::parts::remote;
use crate::machine::tools::displays;
use crate::scene::design::Design;
use crate::scene::design::behaviour::{Condition, Event, State};
use crate::scene::design::player;
use crate::time::Time;

/// The test waits this long on each side of an expectation, in milliseconds.
const MARGIN_MS: u32 = 200;

/// The keys that leave any menu, put the deck in a state, and stop it again.
const STATE_KEYS: [(State, [Key; 3]); 3] = [
    (State::Recording, [Key::Back, Key::Record, Key::Stop]),
    (State::Playing, [Key::Back, Key::Play, Key::Stop]),
    (State::NoTape, [Key::Back, Key::Eject, Key::Stop]),
];

/// `machine` is the design, just switched on.
pub fn write(design: &Design, machine: &mut Machine) -> String {
    let mut steps = watch(design, machine);
    for key in keys(design) {
        remote::set_key(machine, key, true);
        remote::set_key(machine, key, false);
        machine.run_until(machine.now() + SEPARATE_PRESS);
        steps.push(format!("Press({:?})", key.name()));
        steps.extend(watch(design, machine));
    }
    steps.push("ExpectNoWarning()".to_owned());

    let mut text = "Scenario(\n".to_owned();
    text += "    version: 1,\n";
    text += "    scene: \"scene.ron\",\n";
    text += "    steps: [\n";
    for step in steps {
        text += &format!("        {step},\n");
    }
    text += "    ],\n";
    text += ")\n";
    text
}

/// Every key that is a trigger, and then those that lead to the deck's states; or, for a design that turns its pages, enough to go once round them.
fn keys(design: &Design) -> Vec<Key> {
    if design.turns_pages_by_itself() {
        return vec![Key::Right; design.pages.len()];
    }
    let transitions = design.transitions();
    let mut keys = Vec::new();
    for transition in &transitions {
        if let Event::Key(key) = transition.on
            && !keys.contains(&key)
        {
            keys.push(key);
        }
    }
    for (state, state_keys) in STATE_KEYS {
        let event = Event::When(Condition::While(state));
        if transitions.iter().any(|transition| transition.on == event) {
            keys.extend(state_keys);
        }
    }
    keys
}

/// Lets a little time pass, and returns the steps that do the same. They expect nothing of a page that was changing.
fn watch(design: &Design, machine: &mut Machine) -> Vec<String> {
    let margin = Time::from_ms(MARGIN_MS);
    machine.run_until(machine.now() + margin);
    let page = player::shown_page(machine);
    machine.run_until(machine.now() + margin);

    let wait = format!("WaitMs({MARGIN_MS})");
    let mut steps = vec![wait.clone()];
    if let Some(index) = page
        && player::shown_page(machine) == page
        && let Some(text) = fixed_text(design, index)
        && shows(machine, &text)
        && let Ok(quoted) = ron::to_string(&text)
    {
        steps.push(format!("ExpectOsd(text: {quoted})"));
    }
    steps.push(wait);
    steps
}

fn shows(machine: &Machine, text: &str) -> bool {
    let display = displays::find(machine, None);
    display.is_ok_and(|display| display.text().iter().any(|line| line.contains(text)))
}

/// The longest run of a page's text that no value, condition or cursor changes.
fn fixed_text(design: &Design, index: usize) -> Option<String> {
    let page = &design.pages[index];
    let mut runs: Vec<String> = Vec::new();
    for (number, text) in page.text(&design.font).iter().enumerate() {
        let line = &page.lines[number];
        if line.when.is_some() {
            continue;
        }
        let mut is_live = line.cells_when.each_ref().map(Option::is_some);
        for field in page.fields.iter().filter(|field| field.line == number) {
            if field.source.is_some() || field.when.is_some() || !field.shows.takes_a_value() {
                is_live[field.columns()].fill(true);
            }
        }
        if line.row.is_some() {
            is_live[page.cursor.column] = true;
        }

        let mut run = String::new();
        for (character, is_live) in text.chars().zip(is_live) {
            if is_live {
                runs.push(std::mem::take(&mut run));
            } else {
                run.push(character);
            }
        }
        runs.push(run);
    }
    let trimmed = runs.iter().map(|run| run.trim());
    let longest = trimmed.max_by_key(|run| run.chars().count())?;
    (!longest.is_empty()).then(|| longest.to_owned())
}
