//! Every way from one page to another, in the order in which the player tries them.

use super::Design;
use super::behaviour::{Action, Condition, Event, State};
use crate::devices::remote::Key;
use std::path::Path;

/// A menu keeps these from every trigger that does not start from that very page.
const MENU_KEYS: [Key; 5] = [Key::Up, Key::Down, Key::Left, Key::Right, Key::Ok];

/// A trigger, with its pages as indexes.
#[derive(Clone, Debug, PartialEq)]
pub struct Transition {
    pub on: Event,
    /// With none, it starts from any page.
    pub from: Option<usize>,
    pub to: usize,
}

impl Design {
    /// Whether Left and Right turn the pages, as they do when the design has no trigger and no menu.
    pub fn turns_pages_by_itself(&self) -> bool {
        let mut pages = self.pages.iter();
        self.pages.len() > 1 && pages.all(|page| page.triggers.is_empty() && !page.is_menu())
    }

    /// When one event suits several of these, the player takes the first.
    pub fn transitions(&self) -> Vec<Transition> {
        if self.turns_pages_by_itself() {
            let mut pages: Vec<usize> = (0..self.pages.len()).collect();
            let mut transitions = cycle(Key::Right, &pages);
            pages.reverse();
            transitions.extend(cycle(Key::Left, &pages));
            return transitions;
        }

        let mut transitions = Vec::new();
        for (to, page) in self.pages.iter().enumerate() {
            for trigger in &page.triggers {
                let from = trigger.from.as_deref();
                transitions.push(Transition {
                    on: trigger.on.clone(),
                    from: from.and_then(|name| self.page_index(name)),
                    to,
                });
            }
        }
        // A key that shows several pages from anywhere goes round them.
        for &key in Key::ALL {
            let mut pages = Vec::new();
            for transition in &transitions {
                if transition.on == Event::Key(key) && transition.from.is_none() {
                    pages.push(transition.to);
                }
            }
            pages.dedup();
            if pages.len() > 1 {
                transitions.extend(cycle(key, &pages));
            }
        }
        transitions.sort_by_key(|transition| (transition.from.is_none(), !transition.is_warning()));
        transitions
    }

    /// The pages that nothing leads to from the first page, by their indexes.
    pub fn unreachable_pages(&self) -> Vec<usize> {
        let transitions = self.transitions();
        let mut reached = vec![0];
        let mut visited = 0;
        while let Some(&page) = reached.get(visited) {
            for next in self.pages_after(page, &transitions) {
                if !reached.contains(&next) {
                    reached.push(next);
                }
            }
            visited += 1;
        }
        let pages = 0..self.pages.len();
        pages.filter(|page| !reached.contains(page)).collect()
    }

    /// A note for each page that can never be shown.
    pub fn unreachable_notes(&self, file: &Path) -> Vec<String> {
        let mut notes = Vec::new();
        for index in self.unreachable_pages() {
            notes.push(format!(
                "{}: nothing leads to the page `{}`; give it a trigger, or a row that opens it",
                file.display(),
                self.pages[index].name
            ));
        }
        notes
    }

    /// The pages that one event or one row can lead to.
    fn pages_after(&self, page: usize, transitions: &[Transition]) -> Vec<usize> {
        let mut pages = Vec::new();
        let mut taken: Vec<&Event> = Vec::new();
        for Transition { on, from, to } in transitions {
            if from.is_some_and(|from| from != page) {
                continue;
            }
            let is_blocked = match on {
                Event::Key(key) if from.is_none() && MENU_KEYS.contains(key) => {
                    self.pages[page].is_menu() || taken.contains(&on)
                }
                Event::Key(_) | Event::When(_) => taken.contains(&on),
                Event::Changes(_) => self.pages[page].is_menu() || taken.contains(&on),
                Event::After(seconds) => transitions
                    .iter()
                    .any(|other| other.leaves_sooner(page, *seconds)),
            };
            if !is_blocked {
                pages.push(*to);
                taken.push(on);
            }
        }
        for row in self.pages[page].rows() {
            if let Some(Action::Open(name)) = &row.ok {
                pages.extend(self.page_index(name));
            }
        }
        pages
    }
}

impl Transition {
    /// A warning wins over any other state that begins at the same moment.
    fn is_warning(&self) -> bool {
        let Event::When(Condition::While(state)) = self.on else {
            return false;
        };
        matches!(
            state,
            State::NoTape | State::TapeEnd | State::LowBattery | State::NoSignal
        )
    }

    /// Whether it always takes a page away before that has been shown for so long.
    fn leaves_sooner(&self, page: usize, seconds: f32) -> bool {
        let applies = self.from.is_none_or(|from| from == page) && self.to != page;
        applies && matches!(self.on, Event::After(own) if own < seconds)
    }
}

/// Makes a key lead from each of these pages to the next, and from the last to the first.
fn cycle(key: Key, pages: &[usize]) -> Vec<Transition> {
    let mut transitions = Vec::new();
    for (index, &page) in pages.iter().enumerate() {
        transitions.push(Transition {
            on: Event::Key(key),
            from: Some(page),
            to: pages[(index + 1) % pages.len()],
        });
    }
    transitions
}
