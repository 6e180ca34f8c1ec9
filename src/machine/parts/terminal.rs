//! A serial terminal.

use crate::chips::serial::{Duplex, Rate, Settings};
use crate::devices::terminal::{self, Flow, Pacing, to_text};
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::serial::Serial;
use crate::machine::{Builder, Chip, Fault, Files, Machine, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use serde::Deserialize;
use serde_json::json;

pub const FASTEST_BAUD: u32 = 3_000_000;
const LONGEST_DELAY_MS: f64 = 10_000.0;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Terminal {
    pub baud: u32,
    pub format: String,
    pub char_delay_ms: f64,
    pub line_delay_ms: f64,
    /// Stop sending while CTS is high.
    pub rts_cts: bool,
    /// It stands for a program on the host.
    #[serde(skip)]
    pub is_host: bool,
}

impl Default for Terminal {
    fn default() -> Self {
        Self {
            baud: 9600,
            format: "8N1".into(),
            char_delay_ms: 0.0,
            line_delay_ms: 0.0,
            rts_cts: false,
            is_host: false,
        }
    }
}

impl Terminal {
    pub fn checked(&self) -> Result<(Settings, Pacing), Fault> {
        if !(1..=FASTEST_BAUD).contains(&self.baud) {
            return Err(Fault::new(
                "baud",
                format!(
                    "`baud` is {}; it must be from 1 to {FASTEST_BAUD}",
                    self.baud
                ),
            ));
        }
        let delay = |field, ms: f64| match (0.0..=LONGEST_DELAY_MS).contains(&ms) {
            true => Ok(Time::from_seconds(ms / 1000.0)),
            false => Err(Fault::new(
                field,
                format!("`{field}` is {ms}; it must be from 0 to {LONGEST_DELAY_MS}"),
            )),
        };
        let pacing = Pacing {
            after_character: delay("char_delay_ms", self.char_delay_ms)?,
            after_line: delay("line_delay_ms", self.line_delay_ms)?,
            flow: if self.is_host {
                Flow::ObeyedIfUsed
            } else if self.rts_cts {
                Flow::Obeyed
            } else {
                Flow::Ignored
            },
        };
        let format = self
            .format
            .parse()
            .map_err(|cause| Fault::new("format", cause))?;
        Ok((
            Settings {
                rate: Rate::from_baud(self.baud),
                format,
            },
            pacing,
        ))
    }

    pub fn host() -> Self {
        Self {
            is_host: true,
            ..Self::default()
        }
    }
}

/// Marks the terminals that people use.
#[derive(bevy_ecs::component::Component)]
struct HasScreen;

impl Plugin for Terminal {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let (settings, pacing) = self.checked()?;
        let mut terminal = terminal::Terminal::new(settings, pacing);
        if self.is_host {
            terminal.configure(Duplex::default());
        } else {
            part.insert(HasScreen).report(|part| {
                json!({"received": part.get::<Chip<terminal::Terminal>>().map(|chip| to_text(chip.0.received_after(0)))})
            });
        }
        part.serial(terminal, Phase::Input);
        Ok(())
    }
}

impl Logic for terminal::Terminal {
    const INPUTS: &[&str] = &["rx", "cts"];
    /// The handshake lines are always low, which is active.
    const OUTPUTS: &[&str] = &["tx", "rts", "dtr"];
    const RESTING: Levels = 0b01;

    fn set_inputs(&mut self, _: Time, levels: Levels, _: &mut Warnings) {
        self.set_inputs(levels & 1 != 0, levels & 2 != 0);
    }

    fn saved(&self) -> Self {
        self.with_short_log()
    }

    fn inspect(&self, out: &mut crate::chips::Inspection) {
        out.add("Received", self.received_count())
            .add("Unsent", self.unsent());
    }

    fn outputs(&self) -> Levels {
        self.tx().into()
    }

    fn next_event(&self) -> Time {
        self.next_event()
    }

    fn advance(&mut self, until: Time, warnings: &mut Warnings) {
        self.advance(until, warnings);
    }
}

impl Serial for terminal::Terminal {
    fn settings(&self, _: usize) -> Duplex {
        self.settings()
    }

    fn set_clock_error(&mut self, percent: f64) {
        self.set_clock_error(percent);
    }
}

impl Builder {
    pub fn is_terminal(&self, name: &str) -> bool {
        self.has::<HasScreen>(name)
    }
}

impl Machine {
    /// The terminals that the scene describes.
    pub fn terminal_names(&self) -> Vec<String> {
        let on_show = self
            .chips::<terminal::Terminal>()
            .filter(|chip| self.world.get::<HasScreen>(chip.1).is_some());
        on_show.map(|chip| chip.0.into()).collect()
    }

    /// With no name, the scene's first.
    pub fn terminal(&self, name: Option<&str>) -> Result<&terminal::Terminal, String> {
        Ok(self.find("terminal", name)?.1)
    }

    pub fn use_terminal(
        &mut self,
        name: Option<&str>,
        action: impl FnOnce(&mut terminal::Terminal),
    ) -> Result<(), String> {
        let entity = self.find::<terminal::Terminal>("terminal", name)?.0;
        self.act(entity, action);
        Ok(())
    }
}
