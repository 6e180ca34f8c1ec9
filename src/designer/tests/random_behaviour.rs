//! Gives a random design random sources, conditions, triggers and menus.

use super::random::Dice;
use crate::devices::remote::Key;
use crate::scene::design::appliance::Appliance;
use crate::scene::design::behaviour::{Action, Comparison, Condition, Event, Row, State, Trigger};
use crate::scene::design::field::Shows;
use crate::scene::design::ink::Ink;
use crate::scene::design::page::Page;
use crate::scene::design::source::{Range, Source, Variable};
use crate::scene::design::{Design, date};

/// Random keys come from these, so that they often meet a trigger or a menu.
pub const KEYS: [Key; 20] = [
    Key::Up,
    Key::Down,
    Key::Left,
    Key::Right,
    Key::Right,
    Key::Ok,
    Key::Back,
    Key::Menu,
    Key::Record,
    Key::Play,
    Key::FastForward,
    Key::ZoomIn,
    Key::VolumeUp,
    Key::ChannelDown,
    Key::Stop,
    Key::Eject,
    Key::Pause,
    Key::Mute,
    Key::Info,
    Key::Power,
];

impl Dice {
    pub fn behaving_design(&mut self) -> Design {
        let mut design = self.design();
        if !design.chip.double_speed && self.toss() {
            design.set_appliance(Appliance::Vtr);
        }
        let mut inks = Ink::ALL.to_vec();
        design.mask_colours = std::array::from_fn(|_| inks.swap_remove(self.below(inks.len())));
        let date = self.pick(&["1999-12-31 23:59:58", "2000-02-29 12:00", "1900-01-01"]);
        design.date = date::parse(date).unwrap();
        for index in 0..=self.below(3) {
            let variable = self.variable(format!("variable {index}"));
            design.variables.push(variable);
        }
        for (index, page) in design.pages.iter_mut().enumerate() {
            page.name += &index.to_string();
        }
        for index in 0..design.pages.len() {
            let mut page = design.pages[index].clone();
            self.add_behaviour(&design, &mut page);
            design.pages[index] = page;
        }
        design.check().unwrap();
        design
    }

    fn variable(&mut self, name: String) -> Variable {
        let min = self.below(3) as u16 * 200;
        let step = 1 + self.below(90) as u16;
        Variable {
            name,
            range: Range {
                min,
                max: min + step + self.below(300) as u16,
                step,
                wraps: self.toss(),
            },
            start: min,
        }
    }

    fn add_behaviour(&mut self, design: &Design, page: &mut Page) {
        let is_menu = self.toss();
        for line in &mut page.lines {
            line.when = self.rare_condition(design);
            line.cells_when[self.below(6)] = self.rare_condition(design);
            if is_menu && self.toss() {
                line.row = Some(self.row(design));
            }
        }
        for field in &mut page.fields {
            field.when = self.rare_condition(design);
            if field.shows.width() >= 5 && self.toss() {
                let format = self.pick(&["hh:mm", "h am", "MM/YY"]).to_owned();
                field.shows = Shows::Date { format };
            } else if field.shows.width() >= 4 && design.appliance.has_camera() && self.toss() {
                field.shows = Shows::Battery { cells: 2 };
            } else {
                field.source = Some(self.source(design));
            }
        }
        for _ in 0..=self.below(3) {
            let on = self.event(design);
            let from = self.one_in(3).then(|| self.page_name(design));
            page.triggers.push(Trigger { on, from });
        }
        page.cursor.colour = self.colour(design);
    }

    fn event(&mut self, design: &Design) -> Event {
        match self.below(6) {
            0 => Event::When(self.condition(design)),
            1 => Event::Changes(self.source(design)),
            2 => Event::After(self.pick(&[0.5, 1.5])),
            _ => Event::Key(self.pick(&KEYS)),
        }
    }

    fn row(&mut self, design: &Design) -> Row {
        let setting = self.adjustable_source(design);
        let highest = design.range(&setting).max;
        let ok = match self.below(4) {
            0 => Action::Open(self.page_name(design)),
            1 => Action::Press(self.pick(&KEYS)),
            2 => Action::Set(setting, highest),
            _ => Action::Back,
        };
        Row {
            value: Some(self.adjustable_source(design)),
            ok: Some(ok),
        }
    }

    fn page_name(&mut self, design: &Design) -> String {
        design.pages[self.below(design.pages.len())].name.clone()
    }

    fn source(&mut self, design: &Design) -> Source {
        let mut sources = design.sources();
        sources.swap_remove(self.below(sources.len()))
    }

    fn adjustable_source(&mut self, design: &Design) -> Source {
        let mut sources = design.sources();
        sources.retain(Source::is_adjustable);
        sources.swap_remove(self.below(sources.len()))
    }

    fn rare_condition(&mut self, design: &Design) -> Option<Condition> {
        self.one_in(4).then(|| self.condition(design))
    }

    fn condition(&mut self, design: &Design) -> Condition {
        let mut states = State::ALL.to_vec();
        states.retain(|state| state.is_on(design.appliance));
        match self.below(3) {
            0 => Condition::While(self.pick(&states)),
            1 => Condition::Unless(self.pick(&states)),
            _ => {
                let source = self.source(design);
                let limit = design.range(&source).min + self.below(3) as u16;
                Condition::Compare(source, self.pick(Comparison::ALL), limit)
            }
        }
    }
}
