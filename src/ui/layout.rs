//! Shares out the window between the toolbar, the instruments, the remote and the television.

use super::bindings::Bindings;
use super::cabinet::Placements;
use super::designer::Designer;
use super::input::{Pressed, Request};
use super::session::Session;
use super::view::View;
use super::workbench::{self, Workbench};
use super::{help, meters, rack, rebinding, scope, sets, theme, toolbar};
use crate::devices::remote::Key;
use bevy::asset::AssetEventSystems;
use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, CentralPanel, Frame, LayerId, Margin, Panel, RichText, Ui, UiBuilder,
};
use bevy_egui::{EguiContexts, EguiPostUpdateSet, EguiPrimaryContextPass};

/// In full screen, the toolbar shows while the pointer is this near the top.
const TOOLBAR_REACH: f32 = 48.0;
pub const GAP: f32 = 14.0;

/// What every panel works on, and where it sends the user's wishes.
pub struct Panels<'a> {
    pub session: &'a mut Session,
    pub view: &'a View,
    pub bindings: &'a Bindings,
    pub requests: Vec<Request>,
}

#[derive(Default)]
struct Memory {
    is_styled: bool,
    workbench: Workbench,
    key_under_pointer: Option<Key>,
}

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, draw);
    // Otherwise a glyph's first frame is drawn before the font's texture has it, and text flickers.
    app.configure_sets(
        PostUpdate,
        EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems),
    );
}

fn draw(
    mut contexts: EguiContexts,
    mut session: ResMut<Session>,
    (view, mut bindings, pressed): (Res<View>, ResMut<Bindings>, Res<Pressed>),
    mut designer: ResMut<Designer>,
    mut placements: ResMut<Placements>,
    mut requests: MessageWriter<Request>,
    mut memory: Local<Memory>,
) -> Result {
    let context = contexts.ctx_mut()?;
    if !std::mem::replace(&mut memory.is_styled, true) {
        theme::apply(context);
    }
    let has_tube = session.machine.tube(None).is_ok();
    let is_bare = view.full_screen && has_tube;
    let mut panels = Panels {
        session: &mut session,
        view: &view,
        bindings: &bindings,
        requests: Vec::new(),
    };
    let whole = context.viewport_rect();
    let mut ui = Ui::new(
        context.clone(),
        "window".into(),
        UiBuilder::new()
            .layer_id(LayerId::background())
            .max_rect(whole),
    );

    placements.0.clear();
    if panels.session.preferences.is_designing {
        designer.draw(&mut ui, panels.session);
        announce(context, whole.shrink2(egui::vec2(0.0, 120.0)), &panels);
        return Ok(());
    }
    if !is_bare
        || context
            .pointer_hover_pos()
            .is_some_and(|pointer| pointer.y < TOOLBAR_REACH)
    {
        Panel::top("toolbar")
            .frame(frame(6))
            .show_separator_line(false)
            .show(&mut ui, |ui| toolbar::draw(ui, &mut panels));
    }
    if let Some(error) = &panels.session.reload_error {
        Panel::top("error")
            .frame(frame(8).fill(egui::Color32::from_rgb(58, 26, 26)))
            .show(&mut ui, |ui| {
                ui.colored_label(
                    theme::ALARM,
                    "What was saved cannot be used, so the last good version is still running.",
                );
                let area = egui::ScrollArea::vertical()
                    .max_height(whole.height() / 4.0)
                    .min_scrolled_height(whole.height() / 4.0);
                area.show(ui, |ui| ui.monospace(error.to_string()));
            });
    }
    let is_debugging = panels.session.preferences.is_debugging && !is_bare;
    if !is_bare {
        if rack::is_needed(&panels.session.machine) {
            let panel = Panel::bottom("rack")
                .frame(frame(6))
                .show_separator_line(false);
            panel.show(&mut ui, |ui| rack::draw(ui, panels.session));
        }
        instruments(&mut ui, &mut panels, has_tube);
    }
    let room = if is_bare {
        whole
    } else {
        ui.available_rect_before_wrap().shrink(GAP)
    };
    let stage = if is_debugging {
        memory.workbench.draw(&mut ui, &mut panels)
    } else {
        Some(room)
    };
    (!is_debugging).then(|| workbench::rest_unseen(&mut panels, &[]));
    match stage {
        Some(stage) if has_tube => {
            placements.0 = sets::draw(&mut ui, stage, &mut panels, &mut memory.key_under_pointer)
        }
        Some(stage) => {
            let stage =
                UiBuilder::new().max_rect(stage.expand(if is_debugging { 6.0 } else { GAP }));
            ui.scope_builder(stage, |ui| {
                CentralPanel::default()
                    .frame(frame(8))
                    .show(ui, |ui| terminals(ui, panels.session))
            });
        }
        None => {}
    }

    if view.show_help {
        help::draw(context, &mut panels);
    }
    announce(context, room, &panels);
    requests.write_batch(panels.requests);
    if session.preferences.is_rebinding {
        session.preferences.is_rebinding =
            rebinding::draw(context, &mut bindings, &pressed.0, &mut session.news);
    }
    Ok(())
}

/// Shows the latest news, or the demo's caption, at the foot of `room`.
fn announce(context: &egui::Context, room: egui::Rect, panels: &Panels) {
    let (whole, view) = (context.viewport_rect(), panels.view);
    let caption = panels
        .session
        .demo
        .as_ref()
        .and_then(|demo| demo.caption.as_ref());
    let notice = view.notice().map(|notice| {
        notice.as_ref().map_or_else(
            |error| RichText::new(error.to_string()).color(theme::ALARM),
            RichText::new,
        )
    });
    if let Some(text) =
        notice.or(caption.map(|caption| RichText::new(caption).size(whole.width() / 64.0)))
    {
        let area = egui::Area::new(egui::Id::new(text.text()))
            .pivot(Align2::CENTER_BOTTOM)
            .interactable(false);
        area.fixed_pos(room.center_bottom() - egui::vec2(0.0, 6.0))
            .show(context, |ui| {
                ui.set_max_width(0.9 * whole.width());
                Frame::popup(ui.style())
                    .inner_margin(10)
                    .show(ui, |ui| ui.label(text));
            });
    }
}

pub fn frame(above_and_below: i8) -> Frame {
    Frame::new()
        .fill(theme::PANEL)
        .inner_margin(Margin::symmetric(10, above_and_below))
}

/// The scope goes along the foot. Terminals go beside the tubes, or in their place if there are none.
fn instruments(ui: &mut Ui, panels: &mut Panels, has_tube: bool) {
    if panels.session.instruments.meters.is_some() {
        let panel = Panel::bottom("meters")
            .frame(frame(8))
            .resizable(true)
            .default_size(236.0)
            .size_range(150.0..=500.0);
        panel.show(ui, |ui| meters::draw(ui, panels.session));
    }
    let (
        Session {
            machine,
            instruments,
            ..
        },
        room,
    ) = (&mut *panels.session, ui.available_size());
    if let Some(scope) = &mut instruments.scope {
        let panel = Panel::bottom("scope")
            .frame(frame(8))
            .resizable(true)
            .default_size(0.46 * room.y)
            .size_range(140.0..=0.8 * room.y);
        panel.show(ui, |ui| scope::panel::draw(ui, scope, machine));
    }
    if has_tube && panels.view.show_terminals && !instruments.terminals.is_empty() {
        let panel = Panel::left("terminals")
            .frame(frame(8))
            .resizable(true)
            .default_size(0.44 * room.x)
            .size_range(0.3 * room.x..=0.8 * room.x);
        panel.show(ui, |ui| terminals(ui, panels.session));
    }
}

fn terminals(ui: &mut Ui, session: &mut Session) {
    let (terminals, mut inputs) = (&mut session.instruments.terminals, Vec::new());
    if terminals.is_empty() {
        let text = "This scene has no tube and no terminal. The scope shows its pins.";
        ui.centered_and_justified(|ui| ui.colored_label(theme::FAINT, text));
        return;
    }
    ui.columns(terminals.len(), |columns| {
        terminals
            .iter_mut()
            .zip(columns)
            .for_each(|(terminal, ui)| terminal.draw(ui, &session.machine, &mut inputs))
    });
    inputs.into_iter().for_each(|input| session.input(input));
}
