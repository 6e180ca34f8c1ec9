//! The video camera.

use super::station::Picture;
use crate::chips::Inspection;
use crate::chips::serial::Duplex;
use crate::devices::camera;
use crate::devices::camera::optics::{LIGHT, Situation};
use crate::machine::chain::{Context, Port, Stage};
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::serial::Serial;
use crate::machine::{Fault, Files, Machine, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::Time;
use crate::video::RgbLines;
use crate::video::sound::Soundtrack;
use crate::video::sources::Programme;
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Camera {
    picture: Option<Picture>,
    /// What its microphone hears.
    sound: Soundtrack,
    light_stops: f32,
    lamp: bool,
}

#[derive(Clone)]
struct WithMicrophone {
    camera: camera::Camera,
    sound: Soundtrack,
}

pub fn checked_light(stops: f32) -> Result<f32, String> {
    Some(stops)
        .filter(|stops| LIGHT.contains(stops))
        .ok_or(format!(
            "the light must be from {} to 0 stops",
            LIGHT.start()
        ))
}

impl Plugin for Camera {
    fn build(self, part: &mut Part, files: &mut dyn Files) -> Result<(), Fault> {
        let light_stops =
            checked_light(self.light_stops).map_err(|cause| Fault::new("light_stops", cause))?;
        let subject = self.picture.unwrap_or(Picture::Harbour).load(files)?;
        let camera = camera::Camera::new(
            subject,
            Situation {
                light_stops,
                is_lamp_lit: self.lamp,
                ..Situation::default()
            },
        );
        part.serial(
            WithMicrophone {
                camera,
                sound: self.sound,
            },
            Phase::Input,
        )
        .video_ports::<WithMicrophone>();
        Ok(())
    }
}

impl Logic for WithMicrophone {
    const INPUTS: &[&str] = &["rx"];
    const OUTPUTS: &[&str] = &["tx", "hsync", "vsync"];

    fn set_inputs(&mut self, now: Time, levels: Levels, _: &mut Warnings) {
        self.camera.port.set_rx(now, levels & 1 != 0);
    }

    fn inspect(&self, out: &mut Inspection) {
        let optics = &self.camera.optics;
        out.add("Power", self.camera.is_on())
            .add(
                "Zoom",
                format!(
                    "${:04X}  {:.1}×",
                    optics.zoom.position,
                    optics.magnification()
                ),
            )
            .add("Focus", format!("${:04X}", optics.focus.position))
            .add("Auto focus", optics.is_auto_focus)
            .add("Auto exposure", optics.is_auto_exposure)
            .add("White balance", format!("{:?}", optics.white_balance))
            .add("Faded", optics.is_faded);
    }

    fn outputs(&self) -> Levels {
        let [hsync, vsync] = self.camera.syncs().map(Levels::from);
        Levels::from(self.camera.port.tx()) | hsync << 1 | vsync << 2
    }

    fn next_event(&self) -> Time {
        self.camera.next_event()
    }

    fn advance(&mut self, until: Time, _: &mut Warnings) {
        self.camera.advance(until);
    }
}

impl Serial for WithMicrophone {
    fn settings(&self, _: usize) -> Duplex {
        self.camera.port.settings()
    }

    fn set_clock_error(&mut self, percent: f64) {
        self.camera.port.set_clock_error(self.camera.now, percent);
    }
}

impl Stage for WithMicrophone {
    type Output = RgbLines;
    const PORTS: &[Port] = &[];

    fn run(&mut self, Context { line, demand, .. }: Context, out: &mut RgbLines) {
        out.clear();
        if demand.pictures {
            self.camera.expose(line, out);
        }
        if demand.sound {
            out.sound = self.sound.play(line);
        }
    }
}

impl Machine {
    /// The scene's first.
    pub fn camera(&self) -> Result<&camera::Camera, String> {
        Ok(&self.find::<WithMicrophone>("camera", None)?.1.camera)
    }

    /// Changes what the operator and the weather decide for the first camera.
    pub fn direct(&mut self, change: impl FnOnce(&mut Situation)) -> Result<(), String> {
        let entity = self.find::<WithMicrophone>("camera", None)?.0;
        self.act(entity, |part: &mut WithMicrophone| {
            change(&mut part.camera.optics.situation)
        });
        Ok(())
    }

    pub(super) fn film(&mut self, subject: Programme) -> Result<(), String> {
        let entity = self.find::<WithMicrophone>("camera", None)?.0;
        self.act(entity, |part: &mut WithMicrophone| {
            part.camera.subject = subject
        });
        Ok(())
    }
}
