//! What is clipped on to a scene from outside: monitors, and the overlay designer's sender.

use crate::chips::upd6144::Make;
use crate::machine::{Builder, Files, Plugin, parts};
use crate::video::deflection::ScanRate;
use crate::video::vhs::Speed;

/// Shows the picture before the overlay is keyed into it.
pub const FOOTAGE_TUBE: &str = "footage view";

/// Changes the scene's first µPD6144, takes its command pins, and adds a tube for each view.
#[derive(Clone, Debug, PartialEq)]
pub struct Rig {
    pub make: Make,
    pub views: Vec<View>,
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
        [
            "Pins",
            "Viewfinder",
            "Composite",
            "Tape SP",
            "Tape LP",
            "Tape EP",
            "TV",
        ][self as usize]
    }

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn tube(self) -> String {
        format!("{} view", self.name())
    }
}

pub struct Fitter<'a> {
    pub builder: &'a mut Builder,
    pub files: &'a mut dyn Files,
}

type Fitted = Result<String, String>;

impl Fitter<'_> {
    /// Adds a part that is fed by others, and returns its name.
    fn stage(&mut self, name: String, plugin: impl Plugin, feeders: &[&str]) -> Fitted {
        self.builder
            .add(&name, plugin, self.files)
            .map_err(|fault| fault.cause)?;
        feeders
            .iter()
            .try_for_each(|feeder| self.builder.video(feeder, &name))
            .map(|()| name)
    }

    /// Connects a tube to `tap`, with a receiver of its own if the signal there is composite. Returns the tube's name.
    pub fn monitor(&mut self, tube: String, tap: &str, scan: ScanRate) -> Fitted {
        let picture = match self.builder.video_output(tap)? {
            parts::RGB => tap.into(),
            parts::COMPOSITE => {
                let sync =
                    self.stage(format!("{tube} separator"), parts::SyncSeparator {}, &[tap])?;
                let raster = self.stage(
                    format!("{tube} deflection"),
                    parts::Deflection { scan },
                    &[&sync],
                )?;
                let decoder = self.stage(
                    format!("{tube} decoder"),
                    parts::Decoder::default(),
                    &[tap, &raster],
                )?;
                self.stage(
                    format!("{tube} doubler"),
                    parts::LineDoubler::default(),
                    &[&decoder, &raster],
                )?
            }
            _ if self.builder.is_tube(tap) => return Ok(tap.into()),
            other => {
                return Err(format!(
                    "`{tap}` gives {other}, and a tap needs RGB, composite video or a tube"
                ));
            }
        };
        self.stage(tube, parts::Tube::default(), &[&picture])
    }

    pub fn rig(&mut self, rig: &Rig, display: &str) -> Result<(), String> {
        self.builder
            .add("design sender", parts::Sender, self.files)
            .map_err(|fault| fault.cause)?;
        for pin in parts::Sender::PINS {
            self.builder
                .wire(&format!("design sender.{pin}"), &format!("{display}.{pin}"))?;
        }
        let keyers = self.builder.keyers_of(display);
        let finder = keyers
            .first()
            .ok_or_else(|| format!("`{display}` is not keyed into any picture"))?;
        let mut recorded = keyers[keyers.len() - 1].name.clone();
        self.monitor(FOOTAGE_TUBE.into(), &finder.picture, ScanRate::Normal)?;
        if !rig.make.double_speed && self.builder.video_output(&recorded)? == parts::RGB {
            recorded = self.stage(
                "design encoder".into(),
                parts::Encoder::default(),
                &[&recorded],
            )?;
        }
        for &view in &rig.views {
            let tap = match view {
                View::Pins => continue,
                View::Viewfinder => finder.name.clone(),
                View::Composite | View::Tv => recorded.clone(),
                View::Sp | View::Lp | View::Ep => {
                    let speed = Speed::ALL[view as usize - View::Sp as usize];
                    self.stage(
                        format!("{} deck", view.tube()),
                        parts::Deck::at_speed(speed),
                        &[&recorded],
                    )?
                }
            };
            self.monitor(
                view.tube(),
                &tap,
                if view == View::Tv {
                    ScanRate::Double
                } else {
                    ScanRate::Normal
                },
            )?;
        }
        Ok(())
    }
}
