//! What is clipped on to a scene from outside: monitors, and the overlay designer's sender.

use crate::chips::upd6144::Make;
use crate::error::{Error, Result};
use crate::machine::parts::deck::Deck;
use crate::machine::parts::decoder::Decoder;
use crate::machine::parts::doubler::LineDoubler;
use crate::machine::parts::encoder::Encoder;
use crate::machine::parts::sender::{self, Sender};
use crate::machine::parts::sync::{Deflection, SyncSeparator};
use crate::machine::parts::tube::{self, Tube};
use crate::machine::parts::{keyers, upd6144};
use crate::machine::tools::tap;
use crate::machine::{AnyPart, Builder, Files, Part};
use crate::video::deflection::ScanRate;
use crate::video::vhs::Speed;
use std::any::Any;

/// The tube that shows the picture before the overlay is keyed into it.
pub const FOOTAGE_TUBE: &str = "footage view";

const SENDER: &str = "design sender";

/// Changes the scene's first µPD6144, takes its command pins, and adds a tube for each view.
#[derive(Clone, Debug, PartialEq)]
pub struct Rig {
    pub make: Make,
    pub views: Vec<View>,
}

impl Rig {
    /// Gives a part the design's options, if it is a µPD6144. Returns whether it is.
    pub fn remake(&self, description: &mut dyn AnyPart) -> bool {
        let description: &mut dyn Any = description;
        let Some(display) = description.downcast_mut::<upd6144::Upd6144>() else {
            return false;
        };
        display.remake(self.make);
        true
    }

    /// Whether the rig's sender drives an input, such as `osd.clk`, in place of the scene's wire.
    pub fn takes_input(display: &str, input: &str) -> bool {
        let Some((part, pin)) = input.trim_start_matches('!').split_once('.') else {
            return false;
        };
        part == display && sender::PIN_NAMES.contains(&pin.to_lowercase().as_str())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum View {
    Pins,
    Viewfinder,
    Composite,
    Sp,
    Lp,
    Ep,
    Tv,
}

impl View {
    pub const ALL: [Self; 7] = [
        Self::Pins,
        Self::Viewfinder,
        Self::Composite,
        Self::Sp,
        Self::Lp,
        Self::Ep,
        Self::Tv,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Pins => "Pins",
            Self::Viewfinder => "Viewfinder",
            Self::Composite => "Composite",
            Self::Sp => "Tape SP",
            Self::Lp => "Tape LP",
            Self::Ep => "Tape EP",
            Self::Tv => "TV",
        }
    }

    /// Its name on the command line.
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The name of the tube that shows it.
    pub fn tube(self) -> String {
        format!("{} view", self.name())
    }
}

/// Adds parts to a scene that has all of its own.
pub struct Fitter<'a> {
    pub builder: &'a mut Builder,
    pub files: &'a mut dyn Files,
}

impl Fitter<'_> {
    /// Adds a part that is fed by others, and returns its name.
    fn add_stage(
        &mut self,
        name: String,
        description: impl Part,
        feeders: &[&str],
    ) -> Result<String> {
        self.builder
            .add(&name, description, self.files)
            .map_err(Error::new)?;
        for feeder in feeders {
            self.builder.video(feeder, &name)?;
        }
        Ok(name)
    }

    /// Connects a tube to `source`, and returns the tube's name. If `source` is itself a tube, that
    /// is the one.
    pub fn add_monitor(&mut self, tube: String, source: &str, scan: ScanRate) -> Result<String> {
        let machine = self.builder.machine();
        let picture = match tap::output_kind(machine, source)? {
            tap::RGB => source.into(),
            tap::COMPOSITE => self.add_receiver(&tube, source, scan)?,
            _ if tube::names(machine).contains(&source) => return Ok(source.into()),
            other => {
                return Err(Error::new(format!(
                    "`{source}` gives {other}, and a tap needs RGB, composite video or a tube"
                )));
            }
        };
        self.add_stage(tube, Tube::default(), &[&picture])
    }

    /// Adds the stages that turn composite video into RGB, and returns the name of the last.
    fn add_receiver(&mut self, tube: &str, source: &str, scan: ScanRate) -> Result<String> {
        let name = |stage| format!("{tube} {stage}");
        let sync = self.add_stage(name("separator"), SyncSeparator {}, &[source])?;
        let raster = self.add_stage(name("deflection"), Deflection { scan }, &[&sync])?;
        let decoder = self.add_stage(name("decoder"), Decoder::default(), &[source, &raster])?;
        self.add_stage(
            name("doubler"),
            LineDoubler::default(),
            &[&decoder, &raster],
        )
    }

    pub fn add_rig(&mut self, rig: &Rig, display: &str) -> Result<()> {
        self.builder
            .add(SENDER, Sender, self.files)
            .map_err(Error::new)?;
        for pin in sender::PIN_NAMES {
            self.builder
                .wire(&format!("{SENDER}.{pin}"), &format!("{display}.{pin}"))?;
        }

        // The first keyer shows everything, as a viewfinder does. The last gives what is recorded.
        let keyers = keyers::fed_by(self.builder.machine(), display);
        let (Some(first), Some(last)) = (keyers.first(), keyers.last()) else {
            return Err(Error::new(format!(
                "`{display}` is not keyed into any picture"
            )));
        };
        let footage = first.picture.to_owned();
        let viewfinder = first.name.to_owned();
        let mut recorded = last.name.to_owned();

        self.add_monitor(FOOTAGE_TUBE.into(), &footage, ScanRate::Normal)?;
        let is_rgb = tap::output_kind(self.builder.machine(), &recorded)? == tap::RGB;
        if is_rgb && !rig.make.double_speed {
            recorded = self.add_stage("design encoder".into(), Encoder::default(), &[&recorded])?;
        }
        for &view in &rig.views {
            self.add_view(view, &viewfinder, &recorded)?;
        }
        Ok(())
    }

    fn add_view(&mut self, view: View, viewfinder: &str, recorded: &str) -> Result<()> {
        let mut add_deck = |speed| {
            let name = format!("{} deck", view.tube());
            self.add_stage(name, Deck::at_speed(speed), &[recorded])
        };
        let source = match view {
            View::Pins => return Ok(()),
            View::Viewfinder => viewfinder.into(),
            View::Composite | View::Tv => recorded.into(),
            View::Sp => add_deck(Speed::Sp)?,
            View::Lp => add_deck(Speed::Lp)?,
            View::Ep => add_deck(Speed::Ep)?,
        };
        let scan = match view {
            View::Tv => ScanRate::Double,
            _ => ScanRate::Normal,
        };
        self.add_monitor(view.tube(), &source, scan)?;
        Ok(())
    }
}
