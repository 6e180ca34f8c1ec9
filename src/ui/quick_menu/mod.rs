//! The quick menu, which puts everything within reach of a gamepad's arrows, OK and Back.
//!
//! While it is open, `input` turns those controls into [`Navigation`], and the others go on working the machine.

mod appliances;
mod dials;
mod item;
mod pages;
mod panel;
mod perform;

pub use panel::draw;

use super::bindings::{Action, Navigation};
use super::input::Request;
use super::recent::Recent;
use super::schedule::Step;
use super::simulation::Simulation;
use super::toolbar::FirstScene;
use super::view::View;
use super::workspace::Workspace;
use bevy::prelude::*;
use item::{Command, Effect, Page};
use pages::{Pages, Sheet};
use perform::Performer;
use std::time::Duration;

/// A held arrow repeats after the first of these, and then as often as the second.
const REPEAT_DELAY: Duration = Duration::from_millis(400);
const REPEAT_INTERVAL: Duration = Duration::from_millis(120);

/// The menu opens where it was left, unless the row that was chosen closed it.
#[derive(Resource, Default)]
pub struct QuickMenu {
    place: Place,
    /// The places that Back returns to, the latest last.
    trail: Vec<Place>,
    /// The chosen row of the question about leaving the scene, while that is being asked.
    answer: Option<usize>,
    sheet: Sheet,
    held: Option<Held>,
}

#[derive(Clone, Copy, Default)]
struct Place {
    page: Page,
    row: usize,
}

/// The control that was pressed last, while it is still down.
struct Held {
    navigation: Navigation,
    command: Option<Command>,
    repeats_in: Duration,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<QuickMenu>();
    app.add_systems(Update, navigate.in_set(Step::Navigate));
    app.add_systems(Update, refresh_page.in_set(Step::Present));
}

fn navigate(
    mut menu: ResMut<QuickMenu>,
    mut workspace: ResMut<Workspace>,
    mut performer: Performer,
    mut requests: ParamSet<(MessageReader<Request>, MessageWriter<Request>)>,
    recent: Res<Recent>,
    first_scene: Res<FirstScene>,
    time: Res<Time<Real>>,
) {
    let mut requests_in: Vec<Request> = requests.p0().read().copied().collect();
    // Any request may be the release of the held arrow. And one slow frame must not turn a tap into a hold.
    if requests_in.is_empty() {
        requests_in.extend(menu.repeat(time.delta().min(REPEAT_INTERVAL)));
    }
    for request in requests_in {
        let Action::Navigate(navigation) = request.action else {
            continue;
        };
        let was_held = menu.is_held(navigation);
        if request.down || was_held {
            menu.let_go(&mut performer);
        }
        // The help lies over the menu, and takes the same controls.
        if request.down && workspace.has_quick_menu && !performer.view.show_help {
            menu.refresh(&Pages {
                controller: &performer.simulation,
                view: &performer.view,
                recent: &recent,
                first_scene: &first_scene,
            });
            let delay = if was_held {
                REPEAT_INTERVAL
            } else {
                REPEAT_DELAY
            };
            workspace.has_quick_menu = menu.press(navigation, delay, &mut performer);
        }
    }
    requests.p1().write_batch(performer.requests.drain(..));
}

/// Brings the open page up to date with all that this frame has done, before it is drawn.
fn refresh_page(
    mut menu: ResMut<QuickMenu>,
    workspace: Res<Workspace>,
    simulation: Res<Simulation>,
    view: Res<View>,
    recent: Res<Recent>,
    first_scene: Res<FirstScene>,
) {
    if workspace.has_quick_menu {
        menu.refresh(&Pages {
            controller: &simulation,
            view: &view,
            recent: &recent,
            first_scene: &first_scene,
        });
    }
}

impl QuickMenu {
    pub fn row(&self) -> usize {
        self.answer.unwrap_or(self.place.row)
    }

    fn set_row(&mut self, row: usize) {
        match &mut self.answer {
            Some(answer) => *answer = row,
            None => self.place.row = row,
        }
    }

    fn refresh(&mut self, pages: &Pages) {
        if let Some(departure) = pages.controller.pending_departure() {
            self.answer.get_or_insert(0);
            self.sheet = pages.question(departure);
        } else {
            self.answer = None;
            self.sheet = pages.sheet(self.place.page);
            // The scene has changed to one that lacks this page. The top page is never empty.
            if self.sheet.items.is_empty() {
                self.go_to_top();
                self.sheet = pages.sheet(Page::Top);
            }
        }
        self.set_row(self.row().min(self.sheet.items.len() - 1));
    }

    fn go_to_top(&mut self) {
        self.place = Place::default();
        self.trail.clear();
    }

    fn is_held(&self, navigation: Navigation) -> bool {
        self.held
            .as_ref()
            .is_some_and(|held| held.navigation == navigation)
    }

    fn let_go(&mut self, performer: &mut Performer) {
        if let Some(command) = self.held.take().and_then(|held| held.command) {
            performer.end(&command);
        }
    }

    /// Another press of a held arrow, when one is due. A key needs none, since the remote repeats it.
    fn repeat(&mut self, elapsed: Duration) -> Option<Request> {
        let held = self.held.as_mut()?;
        let repeats = match held.navigation {
            Navigation::Up | Navigation::Down => true,
            Navigation::Left | Navigation::Right => {
                matches!(held.command, Some(Command::Input(_) | Command::Request(_)))
            }
            Navigation::Accept | Navigation::Back => false,
        };
        held.repeats_in = held.repeats_in.saturating_sub(elapsed);
        let is_due = repeats && held.repeats_in.is_zero();
        is_due.then_some(Request::start(Action::Navigate(held.navigation)))
    }

    /// Returns whether the menu stays open.
    fn press(
        &mut self,
        navigation: Navigation,
        repeats_in: Duration,
        performer: &mut Performer,
    ) -> bool {
        let count = self.sheet.items.len();
        let item = self.sheet.items[self.row()].clone();
        let mut command = None;
        match (navigation, item.effect) {
            (Navigation::Up, _) => self.set_row((self.row() + count - 1) % count),
            (Navigation::Down, _) => self.set_row((self.row() + 1) % count),
            (Navigation::Left, Effect::Range { less, .. }) => command = Some(less),
            (Navigation::Right, Effect::Range { more, .. }) => command = Some(more),
            (Navigation::Accept | Navigation::Right, Effect::Single(Command::Open(page))) => {
                self.trail.push(self.place);
                self.place = Place { page, row: 0 };
            }
            (Navigation::Accept, Effect::Single(chosen)) => command = Some(chosen),
            (Navigation::Back, _) if self.answer.is_some() => command = Some(Command::Cancel),
            (Navigation::Back, _) if self.trail.is_empty() => return false,
            (Navigation::Back | Navigation::Left, _) if self.answer.is_none() => {
                if let Some(place) = self.trail.pop() {
                    self.place = place;
                }
            }
            _ => {}
        }

        let mut stays_open = true;
        if let Some(command) = &command {
            performer.start(command);
            let is_asking = performer.simulation.pending_departure().is_some();
            stays_open = is_asking || navigation != Navigation::Accept || !item.closes_menu;
        }
        if !stays_open {
            self.go_to_top();
        }
        self.held = Some(Held {
            navigation,
            command,
            repeats_in,
        });
        stays_open
    }
}

#[cfg(test)]
impl QuickMenu {
    pub fn titles(&self) -> Vec<&str> {
        let items = self.sheet.items.iter();
        items.map(|item| item.title.as_str()).collect()
    }

    /// The actions that the rows of the open page do, and the titles of the rows that open other pages.
    pub fn contents(&self) -> (Vec<Action>, Vec<String>) {
        use crate::devices::remote::Key;
        use crate::scene::scenario::Action::EjectCassette;
        let mut actions = Vec::new();
        let mut pages = Vec::new();
        for item in &self.sheet.items {
            let commands = match &item.effect {
                Effect::Single(command) => vec![command],
                Effect::Range { less, more } => vec![less, more],
            };
            for command in commands {
                match *command {
                    Command::Open(_) => pages.push(item.title.clone()),
                    Command::Request(action) => actions.push(action),
                    Command::Key(key) => actions.push(Action::Remote(key)),
                    Command::Input(EjectCassette { .. }) => {
                        actions.push(Action::Remote(Key::Eject))
                    }
                    Command::Depart(crate::workbench::Departure::Demo) => {
                        actions.push(Action::Demo)
                    }
                    _ => {}
                }
            }
        }
        (actions, pages)
    }
}
