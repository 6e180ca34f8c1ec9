//! A design that is running on its appliance while it is edited.
//!
//! The trial has a machine of its own, so the window's machine and its tapes are left as they were.

use crate::designer::Design;
use crate::devices::remote::Key;
use crate::error::{Error, Result};
use crate::machine::parts::footage;
use crate::scene::design::player;
use crate::time::Time;
use crate::ui::instruments::Instruments;
use crate::ui::simulation::Controller;
use crate::video::sources::Programme;
use std::time::Duration;

/// A page that appears within this time of a key is taken to be the key's doing. A deck needs most
/// of it to start recording.
const KEY_EFFECT: Time = Time::from_ms(3000);

pub struct Trial {
    pub controller: Controller,
    /// The design that the machine has.
    running: Design,
    refusal: Option<Refusal>,
    /// Whether the keyboard is the remote. Otherwise it edits the page.
    pub has_keyboard: bool,
    pub key_under_pointer: Option<Key>,
    shown_page: Option<usize>,
    last_key: Option<Time>,
}

/// An edit that the machine could not be given. It is not tried again in every frame.
struct Refusal {
    design: Design,
    error: Error,
}

impl Trial {
    /// With no footage, the appliance's own is used.
    pub fn start(design: &Design, footage: Option<&Programme>) -> Result<Self> {
        let mut scene = design.running().open()?;
        if let Some(footage) = footage {
            footage::show(&mut scene.machine, footage.clone())?;
        }
        Ok(Self {
            controller: Controller::new(scene, Vec::new(), Instruments::default()),
            running: design.clone(),
            refusal: None,
            has_keyboard: true,
            key_under_pointer: None,
            shown_page: None,
            last_key: None,
        })
    }

    /// Gives the machine the design as it is now. It stays on its page, unless the edit needs
    /// another board.
    pub fn follow(&mut self, design: &Design, footage: Option<&Programme>) {
        if self
            .refusal
            .as_ref()
            .is_some_and(|refusal| refusal.design == *design)
        {
            return;
        }
        self.refusal = None;
        if self.running != *design
            && let Err(error) = self.take_up(design, footage)
        {
            let design = design.clone();
            self.refusal = Some(Refusal { design, error });
        }
    }

    fn take_up(&mut self, design: &Design, footage: Option<&Programme>) -> Result<()> {
        if has_same_board(&self.running, design) {
            player::update(&mut self.controller.machine, &self.running, design)?;
            self.running = design.clone();
        } else {
            let mut restarted = Self::start(design, footage)?;
            restarted.has_keyboard = self.has_keyboard;
            *self = restarted;
        }
        Ok(())
    }

    /// Why what is running is not the latest edit.
    pub fn error(&self) -> Option<&Error> {
        self.refusal.as_ref().map(|refusal| &refusal.error)
    }

    pub fn press_key(&mut self, key: Key) {
        self.controller.press_key(key);
        self.last_key = Some(self.controller.machine.now());
    }

    /// Lets time pass. Returns the page that a key has just led to, if one has.
    pub fn advance(&mut self, elapsed: Duration) -> Option<usize> {
        self.controller.advance(elapsed);
        let machine = &self.controller.machine;
        let before = std::mem::replace(&mut self.shown_page, player::shown_page(machine));
        let follows_key = self
            .last_key
            .is_some_and(|key| machine.now() < key + KEY_EFFECT);
        if self.shown_page != before && follows_key {
            self.shown_page
        } else {
            None
        }
    }

    pub fn shown_page(&self) -> Option<usize> {
        self.shown_page
    }
}

impl Drop for Trial {
    /// What a trial records is for the trial alone, so it is not rescued into a file.
    fn drop(&mut self) {
        self.controller.tapes.abandon_recordings();
    }
}

fn has_same_board(one: &Design, other: &Design) -> bool {
    one.appliance == other.appliance
        && one.chip == other.chip
        && one.mask_colours == other.mask_colours
        && one.date == other.date
}
