//! A tape deck: its carriage, its cam, its head drum and its reels.

use super::knock::{Knock, Knocks, ring};
use super::motor::{Design, Motor, tone};
use super::rush::Band;
use crate::devices::deck::reels::Reels;
use crate::devices::deck::transport::{Activity, Transport};

/// The motor that moves the cassette. The cassette's shell slides on the carriage meanwhile.
static CARRIAGE: Design = Design {
    usual_hz: 82.0,
    tones: &[
        tone(1, 0.012),
        tone(3, 0.016),
        tone(6, 0.014),
        tone(12, 0.011),
        tone(24, 0.005),
    ],
    rush: Band {
        centre_hz: 1500.0,
        width_hz: 1800.0,
        level: 0.014,
    },
    throb: 0.35,
    unsteadiness: 0.02,
    spin_up_s: 0.06,
    spin_down_s: 0.03,
};

/// The motor that turns the cam through a worm gear. The cam threads the tape, and works the brakes and the pinch roller.
static CAM: Design = Design {
    usual_hz: 112.0,
    tones: &[
        tone(1, 0.010),
        tone(2, 0.008),
        tone(6, 0.016),
        tone(12, 0.007),
        tone(18, 0.004),
    ],
    rush: Band {
        centre_hz: 2400.0,
        width_hz: 2000.0,
        level: 0.009,
    },
    throb: 0.25,
    unsteadiness: 0.012,
    spin_up_s: 0.04,
    spin_down_s: 0.025,
};

/// The drum turns once a frame, so one of its two heads meets the tape in each field. Its motor has twelve poles.
static DRUM: Design = Design {
    usual_hz: 29.97,
    tones: &[
        tone(2, 0.0030),
        tone(4, 0.0020),
        tone(6, 0.0010),
        tone(12, 0.0012),
        tone(36, 0.0004),
    ],
    rush: Band {
        centre_hz: 700.0,
        width_hz: 900.0,
        level: 0.0012,
    },
    throb: 0.3,
    unsteadiness: 0.0,
    spin_up_s: 0.3,
    spin_down_s: 0.5,
};

/// The reel that is being emptied, with the gears that it turns and the tape that rushes off it.
static REEL: Design = Design {
    usual_hz: 6.0,
    tones: &[
        tone(24, 0.010),
        tone(72, 0.012),
        tone(144, 0.024),
        tone(288, 0.010),
        tone(432, 0.004),
    ],
    rush: Band {
        centre_hz: 3000.0,
        width_hz: 3500.0,
        level: 0.014,
    },
    throb: 0.22,
    unsteadiness: 0.003,
    spin_up_s: 0.22,
    spin_down_s: 0.06,
};

/// Light plastic: the door of the slot, or the cassette's own lid.
static FLAP: Knock = Knock {
    rings: &[
        ring(540.0, 0.05, 0.014),
        ring(1150.0, 0.05, 0.010),
        ring(2350.0, 0.03, 0.006),
    ],
    blow: Band {
        centre_hz: 2200.0,
        width_hz: 2600.0,
        level: 0.05,
    },
    blow_decay_s: 0.008,
};

/// The cassette's weight, which sets the whole chassis going.
static THUD: Knock = Knock {
    rings: &[
        ring(88.0, 0.13, 0.05),
        ring(165.0, 0.10, 0.035),
        ring(390.0, 0.06, 0.02),
        ring(860.0, 0.03, 0.012),
    ],
    blow: Band {
        centre_hz: 600.0,
        width_hz: 1100.0,
        level: 0.05,
    },
    blow_decay_s: 0.016,
};

/// Small steel parts: a latch, or a guide that reaches its stop.
static LATCH: Knock = Knock {
    rings: &[
        ring(1700.0, 0.03, 0.012),
        ring(3150.0, 0.04, 0.010),
        ring(5200.0, 0.02, 0.006),
    ],
    blow: Band {
        centre_hz: 4200.0,
        width_hz: 4000.0,
        level: 0.04,
    },
    blow_decay_s: 0.003,
};

/// A sprung lever with a rubber or felt pad: the pinch roller, or a brake.
static LEVER: Knock = Knock {
    rings: &[
        ring(135.0, 0.08, 0.03),
        ring(295.0, 0.07, 0.02),
        ring(720.0, 0.04, 0.012),
    ],
    blow: Band {
        centre_hz: 1200.0,
        width_hz: 1600.0,
        level: 0.04,
    },
    blow_decay_s: 0.007,
};

/// All that can be heard of a deck.
#[derive(Clone, Copy, Debug)]
pub struct DeckState {
    pub activity: Activity,
    is_threaded: bool,
    reels: Option<Reels>,
}

impl DeckState {
    pub fn of(transport: &Transport) -> Self {
        Self {
            activity: transport.activity(),
            is_threaded: transport.standby,
            reels: transport.reels(),
        }
    }

    /// The turns a second of the reel that is being emptied. It speeds up as it shrinks, so its whine rises.
    pub(super) fn reel_hz(&self) -> f32 {
        let (Activity::Running { pace } | Activity::Winding { pace }) = self.activity else {
            return 0.0;
        };
        match self.reels {
            Some(reels) if pace < 0.0 => reels.take_up.turns_a_second(-pace),
            Some(reels) => reels.supply.turns_a_second(pace),
            None => 0.0,
        }
    }
}

#[derive(Clone)]
pub struct DeckSound {
    carriage: Motor,
    cam: Motor,
    drum: Motor,
    reel: Motor,
}

impl Default for DeckSound {
    fn default() -> Self {
        Self {
            carriage: Motor::new(&CARRIAGE),
            cam: Motor::new(&CAM),
            drum: Motor::new(&DRUM),
            reel: Motor::new(&REEL),
        }
    }
}

impl DeckSound {
    pub fn drive(&mut self, state: &DeckState) {
        use Activity::{Ejecting, Loading, Shifting, Threading, Unthreading};
        let activity = state.activity;
        self.carriage.switch(matches!(activity, Loading | Ejecting));
        self.cam
            .switch(matches!(activity, Threading | Shifting | Unthreading));
        self.drum.switch(state.is_threaded || activity == Threading);
        self.reel.drive(state.reel_hz());
    }

    pub fn sample(&mut self, noise: f32) -> f32 {
        self.carriage.sample(noise)
            + self.cam.sample(noise)
            + self.drum.sample(noise)
            + self.reel.sample(noise)
    }
}

/// Strikes the knocks with which one activity ends and the next begins.
pub fn knock(before: Activity, after: Activity, knocks: &mut Knocks) {
    if let (Activity::Running { pace: old }, Activity::Running { pace: new }) = (before, after) {
        let has_paused_or_resumed = (old == 0.0) != (new == 0.0);
        if has_paused_or_resumed {
            knocks.strike(&LEVER, 0.0, 0.3);
        }
    } else if std::mem::discriminant(&before) != std::mem::discriminant(&after) {
        knock_at_end(before, knocks);
        knock_at_start(after, knocks);
    }
}

fn knock_at_start(activity: Activity, knocks: &mut Knocks) {
    match activity {
        Activity::Loading => {
            knocks.strike(&FLAP, 0.0, 1.0);
            knocks.strike(&LATCH, 0.09, 0.6);
        }
        Activity::Ejecting => knocks.strike(&FLAP, 0.06, 0.6),
        Activity::Running { .. } | Activity::Winding { .. } => knocks.strike(&LEVER, 0.0, 0.7),
        Activity::Threading | Activity::Shifting | Activity::Unthreading => {
            knocks.strike(&LATCH, 0.0, 0.35);
        }
        Activity::Resting => {}
    }
}

fn knock_at_end(activity: Activity, knocks: &mut Knocks) {
    match activity {
        Activity::Loading => {
            knocks.strike(&THUD, 0.0, 1.0);
            knocks.strike(&FLAP, 0.07, 0.5);
        }
        Activity::Ejecting => {
            knocks.strike(&THUD, 0.0, 0.6);
            knocks.strike(&FLAP, 0.02, 1.0);
        }
        // The two guides do not arrive quite together.
        Activity::Threading | Activity::Unthreading => {
            knocks.strike(&LATCH, 0.0, 0.9);
            knocks.strike(&LATCH, 0.035, 0.7);
        }
        // The brakes snatch both reels, and the slack tape snaps tight.
        Activity::Winding { .. } => {
            knocks.strike(&THUD, 0.0, 0.8);
            knocks.strike(&LEVER, 0.05, 0.8);
        }
        Activity::Running { .. } => knocks.strike(&LEVER, 0.0, 0.6),
        Activity::Shifting | Activity::Resting => {}
    }
}
