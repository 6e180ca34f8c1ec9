//! Holds and releases the scene's buttons for the user.

use super::Controller;
use crate::machine::parts::button::TAP;
use crate::scene::scenario::Action;
use crate::time::Time;
use crate::workbench::observer::Observer;

/// A button that the user has pressed, and that the machine has yet to see released.
pub(super) struct Press {
    button: String,
    began: Time,
    is_held: bool,
}

impl<O: Observer> Controller<O> {
    /// Holds down the button that has `name`. A paused machine ignores its buttons.
    pub fn press_button(&mut self, name: &str) {
        if self.is_paused {
            return;
        }
        self.input(Action::ButtonDown(name.into()));
        self.presses.retain(|press| press.button != name);
        self.presses.push(Press {
            button: name.into(),
            began: self.machine.now(),
            is_held: true,
        });
    }

    /// Lets go of a button. A click can begin and end within one frame, in no simulated time at all, so the button
    /// stays down until it has had a whole tap.
    pub fn release_button(&mut self, name: &str) {
        for press in &mut self.presses {
            if press.button == name {
                press.is_held = false;
            }
        }
        self.finish_taps();
    }

    /// Releases each button that the user has let go of, once its tap is over or has been rewound.
    pub(super) fn finish_taps(&mut self) {
        let now = self.machine.now();
        let is_over = |press: &mut Press| {
            let tap = press.began..press.began + TAP;
            !press.is_held && !tap.contains(&now)
        };
        let finished: Vec<Press> = self.presses.extract_if(.., is_over).collect();
        for press in finished {
            // Like releasing a key, this leaves the future of a rewound machine alone.
            self.controls.note(&Action::ButtonUp(press.button));
            self.match_controls();
        }
    }
}
