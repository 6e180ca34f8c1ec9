//! A design's scene with no firmware in it, whose µPD6144 is sent the stream through its pins.

use super::stream::Stream;
use super::{Design, Page};
use crate::chips::upd6144::{COLUMNS, Driver, LINES, Options, Upd6144};
use crate::error::{Error, Result};
use crate::machine::{Demand, Machine};
use crate::scene::rig::{FOOTAGE_TUBE, Rig, View};
use crate::scene::{Changes, Origin};
use crate::time::Time;
use crate::video::Picture;
use crate::video::keyer::{Mapping, Palette, draw_pins};
use crate::video::sources::Programme;

/// The receivers lock and the frame stores fill within this many fields.
const SETTLING_FIELDS: u64 = 6;

pub struct Preview {
    machine: Machine,
    display: String,
    /// The chip's colours, as the scene's keyer shows them.
    pub palette: Palette,
    sent: Vec<Option<u8>>,
}

impl Design {
    pub fn origin(&self) -> Origin {
        let usual = Origin::built_in(if self.chip.double_speed {
            "tv"
        } else {
            "camcorder"
        });
        Origin {
            path: self.scene.clone().unwrap_or(usual.path),
            ..usual
        }
    }

    /// Why the chip's picture never gets there, if it does not.
    pub fn bars_view(&self, view: View) -> Option<&'static str> {
        (self.chip.double_speed && !matches!(view, View::Pins | View::Tv))
            .then_some("a double-speed chip is keyed after the line doubler, so its picture reaches only the tube")
    }

    pub fn views(&self) -> Vec<View> {
        View::ALL
            .into_iter()
            .filter(|&view| self.bars_view(view).is_none())
            .collect()
    }

    pub fn usual_view(&self) -> View {
        if self.chip.double_speed {
            View::Tv
        } else {
            View::Viewfinder
        }
    }
}

impl Preview {
    /// With no footage, the scene's own.
    pub fn new(design: &Design, views: &[View], footage: Option<Programme>) -> Result<Self> {
        if let Some((view, why)) = views
            .iter()
            .find_map(|&view| Some((view, design.bars_view(view)?)))
        {
            return Err(Error::new(format!(
                "there is no `{}` view of this design: {why}",
                view.name()
            )));
        }
        let (rig, origin) = (
            Rig {
                make: design.chip,
                views: views.into(),
            },
            design.origin(),
        );
        let changes = Changes {
            without_firmware: true,
            rig: Some(rig),
            ..Changes::default()
        };
        let mut machine = Origin {
            changes,
            ..origin.clone()
        }
        .open()?
        .machine;
        let lacking = |cause| Error::in_file(&origin.path, cause);
        footage
            .map(|footage| machine.show(footage))
            .transpose()
            .map_err(lacking)?;
        machine.light_only(
            &views
                .iter()
                .map(|view| view.tube())
                .chain([FOOTAGE_TUBE.into()])
                .collect::<Vec<_>>(),
        );
        machine.set_demand(Demand {
            pictures: true,
            sound: false,
        });
        let display = machine.osd_names()[0].to_owned();
        let palette = machine.keyers_of(&display)[0].palettes[usize::from(design.chip.mask_pulse)];
        Ok(Self {
            machine,
            display,
            palette,
            sent: Vec::new(),
        })
    }

    pub fn chip(&self) -> &Upd6144 {
        self.machine
            .osd(Some(&self.display))
            .expect("the rig is made round it")
    }

    pub fn stream(&self, design: &Design, page: &Page) -> Stream {
        Stream::of(design, page, &self.chip().options().assumed)
    }

    /// Sends a page, unless the chip has it, and runs until the pictures show it.
    pub fn show(&mut self, design: &Design, page: &Page) {
        let strobes: Vec<_> = self.stream(design, page).strobes().collect();
        self.machine.set_font(design.font.clone());
        if strobes != self.sent {
            self.machine.send_to_display(&strobes);
            self.run(if self.sent.is_empty() {
                SETTLING_FIELDS
            } else {
                SETTLING_FIELDS / 2 + 1
            });
            self.sent = strobes;
        }
    }

    pub fn run(&mut self, fields: u64) {
        self.machine
            .run_until(Time::FIELD * (self.field() + fields));
    }

    pub fn field(&self) -> u64 {
        self.machine.line().field()
    }

    /// The view must be one of those asked for.
    pub fn picture(&self, view: View) -> Picture {
        if view != View::Pins {
            return self.tube(&view.tube()).clone();
        }
        let mut options: Options = self.chip().options().clone();
        options.assumed.msb_first = true;
        let mut driver = Driver::new(options);
        driver.send(self.sent.iter().copied());
        draw_pins(&driver.scan_field(self.field()))
    }

    /// The picture as it comes to the keyer.
    pub fn footage(&self) -> &Picture {
        self.tube(FOOTAGE_TUBE)
    }

    fn tube(&self, name: &str) -> &Picture {
        self.machine
            .tube(Some(name))
            .expect("the rig has a tube for each view")
            .picture()
    }

    /// Where the chip's raster lies on a view's picture.
    pub fn mapping(&self, view: View) -> Mapping {
        let keyers = self.machine.keyers_of(&self.display);
        keyers
            .iter()
            .find_map(|keyer| keyer.mapping)
            .filter(|_| view != View::Pins)
            .unwrap_or(Mapping::SAME)
    }

    /// Each cell's left, top, right and bottom on a view's picture.
    pub fn cells(&self, view: View) -> [[[f32; 4]; COLUMNS]; LINES] {
        let (chip, mapping) = (self.chip(), self.mapping(view));
        let lines: Vec<_> = chip.page().layout(chip.options()).collect();
        std::array::from_fn(|line| {
            std::array::from_fn(|column| mapping.place(lines[line].cell(column)))
        })
    }

    /// Says how long a page takes to send.
    pub fn cost(&self, stream: &Stream) -> String {
        let hz = self
            .machine
            .cpu_of(&self.display)
            .map_or(2_000_000, |cpu| cpu.clock().hz()) as f64;
        let ms = 1000.0 * f64::from(stream.cycles()) / hz;
        format!(
            "{} bytes, sent in {ms:.1} ms at {} MHz",
            stream.packed().len(),
            (hz / 1e3).round() / 1e3
        )
    }
}
