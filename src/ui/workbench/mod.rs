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

use super::instruments::PickedCell;
use super::panels::Panels;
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
    picked: Option<PickedCell>,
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
        let (controller, state) = (&mut *self.panels.controller, &mut *self.state);
        widgets::compact(ui);
        self.drawn.push(*tab);
        match tab {
            Tab::Screen => self.screen = Some(ui.available_rect_before_wrap()),
            Tab::Source => code::source(ui, controller, state),
            Tab::Disassembly => code::disassembly(ui, controller, state),
            Tab::Registers => processor::registers(ui, controller),
            Tab::Calls => processor::calls(ui, controller, state),
            Tab::Memory => memory::draw(ui, controller, &mut state.memory),
            Tab::Breakpoints => breakpoints::draw(ui, controller, &mut state.breakpoints),
            Tab::Trace => processor::trace(ui, controller),
            Tab::Profile => processor::profile(ui, controller, state),
            Tab::Chips => display::chips(ui, controller, state),
            Tab::Character => display::character(ui, controller, state),
            Tab::Commands => display::commands(ui, controller, state),
            Tab::Raster => raster::draw(ui, controller, state),
            Tab::Warnings => breakpoints::warnings(ui, controller, state),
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
            .get_or_insert_with(|| Dock::read(&mut panels.controller.notifications));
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
            panels.controller.notifications.report_failure(dock.save());
        }
        screen
    }
}

/// What costs time is done only for a panel that is showing.
pub fn rest_unseen(panels: &mut Panels, drawn: &[Tab]) {
    panels
        .controller
        .raster
        .take_if(|_| !drawn.contains(&Tab::Raster));
    if !drawn.contains(&Tab::Profile)
        && panels
            .controller
            .machine
            .cpus()
            .any(|cpu| cpu.hooks().profile.is_some())
    {
        panels
            .controller
            .machine
            .use_hooks(|_, _, hooks| hooks.profile = None);
    }
}

impl State {
    /// Shows the instruction at which the machine has stopped, and the character that has been clicked.
    fn follow(&mut self, Panels { controller, .. }: &Panels) {
        let position = controller.is_paused().then(|| controller.position());
        if std::mem::replace(&mut self.stood_at, position) != position
            && let Some(cpu) = controller
                .debugger
                .cpu(&controller.machine)
                .filter(|_| controller.is_paused())
        {
            self.code.reveal(cpu.registers().pc);
        }
        if self.picked != controller.instruments.picked {
            self.picked.clone_from(&controller.instruments.picked);
            self.wanted = Some(Tab::Character);
        }
    }
}
