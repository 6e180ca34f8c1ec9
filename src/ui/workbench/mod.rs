//! The debugger's panels, in a dock.

mod bar;
mod breakpoints;
mod code;
mod display;
mod dock;
mod memory;
mod processor;
mod raster;
mod widgets;

use super::layout::Panels;
use super::theme;
use crate::time::Time;
use bevy_egui::egui::{self, Id, Rect, Ui, WidgetText};
use dock::Dock;
pub use dock::check_layout;
use egui_dock::{DockArea, Style, TabViewer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tab {
    Screen,
    Source,
    Disassembly,
    Registers,
    Calls,
    Memory,
    Breakpoints,
    Trace,
    Profile,
    Chips,
    Character,
    Commands,
    Raster,
    Warnings,
}

impl Tab {
    const ALL: [Self; 14] = {
        use Tab::*;
        [
            Screen,
            Source,
            Disassembly,
            Registers,
            Calls,
            Memory,
            Breakpoints,
            Trace,
            Profile,
            Chips,
            Character,
            Commands,
            Raster,
            Warnings,
        ]
    };

    fn name(self) -> String {
        format!("{self:?}")
    }
}

/// What the panels remember, and pass to each other.
#[derive(Default)]
struct State {
    code: code::State,
    memory: memory::State,
    breakpoints: breakpoints::State,
    part: Option<String>,
    /// How many fields the raster shows at once, less one.
    persistence: usize,
    /// Where the machine last stood, and the character that was last picked.
    stood_at: Option<Time>,
    picked: Option<(String, usize, usize)>,
    /// To be brought to the front.
    wanted: Option<Tab>,
}

#[derive(Default)]
pub struct Workbench {
    /// It is read when the debugger is first opened.
    dock: Option<Dock>,
    state: State,
}

struct Viewer<'a, 'b> {
    panels: &'a mut Panels<'b>,
    state: &'a mut State,
    screen: Option<Rect>,
    drawn: Vec<Tab>,
}

impl TabViewer for Viewer<'_, '_> {
    type Tab = Tab;

    fn id(&mut self, tab: &mut Tab) -> Id {
        Id::new(*tab)
    }

    fn title(&mut self, tab: &mut Tab) -> WidgetText {
        egui::RichText::new(tab.name()).size(13.0).into()
    }

    fn ui(&mut self, ui: &mut Ui, tab: &mut Tab) {
        let (session, state) = (&mut *self.panels.session, &mut *self.state);
        widgets::compact(ui);
        self.drawn.push(*tab);
        match tab {
            Tab::Screen => self.screen = Some(ui.available_rect_before_wrap()),
            Tab::Source => code::source(ui, session, state),
            Tab::Disassembly => code::disassembly(ui, session, state),
            Tab::Registers => processor::registers(ui, session),
            Tab::Calls => processor::calls(ui, session, state),
            Tab::Memory => memory::draw(ui, session, &mut state.memory),
            Tab::Breakpoints => breakpoints::draw(ui, session, &mut state.breakpoints),
            Tab::Trace => processor::trace(ui, session),
            Tab::Profile => processor::profile(ui, session, state),
            Tab::Chips => display::chips(ui, session, state),
            Tab::Character => display::character(ui, session, state),
            Tab::Commands => display::commands(ui, session, state),
            Tab::Raster => raster::draw(ui, session, state),
            Tab::Warnings => breakpoints::warnings(ui, session, state),
        }
    }

    /// The tubes are drawn behind the panels.
    fn clear_background(&self, tab: &Tab) -> bool {
        *tab != Tab::Screen
    }

    fn scroll_bars(&self, tab: &Tab) -> [bool; 2] {
        [
            false,
            matches!(
                tab,
                Tab::Registers
                    | Tab::Calls
                    | Tab::Breakpoints
                    | Tab::Chips
                    | Tab::Character
                    | Tab::Warnings
                    | Tab::Profile
            ),
        ]
    }

    fn allowed_in_windows(&self, _: &mut Tab) -> bool {
        false
    }
}

impl Workbench {
    /// Returns the room that is left for the tubes, if their panel is showing.
    pub fn draw(&mut self, ui: &mut Ui, panels: &mut Panels) -> Option<Rect> {
        let dock = self
            .dock
            .get_or_insert_with(|| Dock::read(&mut panels.session.news));
        bar::draw(ui, panels, dock);
        self.state.follow(panels);
        self.state.wanted.take().inspect(|&tab| dock.show(tab));

        let mut style = Style::from_egui(ui.style());
        (style.tab_bar.bg_fill, style.tab.tab_body.bg_fill) = (theme::ROOM, theme::PANEL);
        style.tab.tab_body.inner_margin = 6.into();
        style.tab.tab_body.stroke = egui::Stroke::NONE;
        style.separator.extra = 90.0;
        let mut viewer = Viewer {
            panels,
            state: &mut self.state,
            screen: None,
            drawn: Vec::new(),
        };
        DockArea::new(&mut dock.tabs)
            .style(style)
            .show_close_buttons(false)
            .show_leaf_close_all_buttons(false)
            .show_leaf_collapse_buttons(false)
            .show_inside(ui, &mut viewer);
        let Viewer { screen, drawn, .. } = viewer;
        rest_unseen(panels, &drawn);
        if !ui.input(|input| input.pointer.any_down()) {
            panels.session.news.extend(dock.save().err().map(Err));
        }
        screen
    }
}

/// What costs time is done only for a panel that is showing.
pub fn rest_unseen(panels: &mut Panels, drawn: &[Tab]) {
    panels
        .session
        .instruments
        .raster
        .take_if(|_| !drawn.contains(&Tab::Raster));
    if !drawn.contains(&Tab::Profile)
        && panels
            .session
            .machine
            .cpus()
            .any(|cpu| cpu.hooks().profile.is_some())
    {
        panels
            .session
            .machine
            .use_hooks(|_, _, hooks| hooks.profile = None);
    }
}

impl State {
    /// Shows the instruction at which the machine has stopped, and the character that has been clicked.
    fn follow(&mut self, Panels { session, .. }: &Panels) {
        let position = session
            .paused
            .then(|| session.timeline.position(&session.machine));
        if std::mem::replace(&mut self.stood_at, position) != position
            && let Some(cpu) = session
                .debugger
                .cpu(&session.machine)
                .filter(|_| session.paused)
        {
            self.code.reveal(cpu.registers().pc);
        }
        if self.picked != session.picked {
            self.picked.clone_from(&session.picked);
            self.wanted = Some(Tab::Character);
        }
    }
}
