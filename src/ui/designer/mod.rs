//! The overlay designer's workspace.

mod canvas;
mod dots;
mod fields;
mod files;
mod keys;
mod menus;
mod settings;
mod stage;
mod textures;
mod tools;
mod widgets;

use super::schedule::Step;
use super::simulation::{Controller, Simulation};
use super::theme::{self, frame};
use super::workspace::Workspace;
use crate::designer::Design;
use crate::designer::editor::{Editor, Outcome};
use crate::designer::judge::USUAL_OVERSCAN;
use crate::designer::store::Store;
use crate::error::{Error, Result};
use crate::scene::Origin;
use bevy::prelude::*;
use bevy::window::WindowCloseRequested;
use bevy_egui::egui::{CentralPanel, Panel, ScrollArea, Ui};
use files::{Dialog, Errand, Leaving};
use stage::Stage;
use std::path::Path;

/// It has no desk until it is first shown.
#[derive(Resource)]
pub struct Designer(pub Option<Desk>);

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Type,
    MovePage,
    Dots,
}

/// One design, and all that is open round it.
pub struct Desk {
    editor: Editor,
    store: Store,
    stage: Stage,
    mode: Mode,
    /// The glyph in the dot editor, in place of the selected cells.
    glyph: Option<u8>,
    drag: Option<canvas::Drag>,
    strokes: Vec<keys::Stroke>,
    shows_guides: bool,
    overscan_percent: u8,
    dialog: Option<Dialog>,
    notifications: Vec<Result<String>>,
    /// The user has asked to go back to the machine.
    is_dismissed: bool,
    has_quit: bool,
}

impl Desk {
    pub fn open(path: &Path, footage: Option<&Path>) -> Result<Self> {
        let (store, design) = Store::open(path)?;
        let mut desk = Self::new(store, design);
        footage.map(|name| desk.stage.film(name)).transpose()?;
        Ok(desk)
    }

    fn new(mut store: Store, design: Design) -> Self {
        let (mut editor, mut notifications) = (Editor::new(design), Vec::new());
        match store.recover() {
            Ok(Some(unsaved)) if unsaved != *editor.design() => {
                _ = editor.edit(|design, _| {
                    *design = unsaved;
                    Ok(())
                });
                notifications.push(Ok(
                    "Unsaved work was recovered. Undo goes back to what was saved.".into(),
                ));
            }
            other => notifications.extend(other.err().map(Err)),
        }
        Self {
            stage: Stage::new(editor.design()),
            editor,
            store,
            mode: Mode::Type,
            glyph: None,
            drag: None,
            strokes: Vec::new(),
            shows_guides: true,
            overscan_percent: USUAL_OVERSCAN,
            dialog: None,
            notifications,
            is_dismissed: false,
            has_quit: false,
        }
    }

    pub fn origin(&self) -> Origin {
        self.editor.design().origin()
    }

    fn is_saved(&self) -> bool {
        self.store.is_saved(self.editor.design())
    }

    pub fn title(&self) -> String {
        let file = self.store.path.as_ref().and_then(|path| path.file_name());
        let name = file.map_or(self.editor.design().name.as_str().into(), |name| {
            name.to_string_lossy()
        });
        format!("{name}{}", if self.is_saved() { "" } else { " *" })
    }

    /// Does something with the editor, and tells the user why if it is refused.
    fn attempt(&mut self, action: impl FnOnce(&mut Editor) -> Outcome) {
        let before = self.editor.design().font.characters();
        let outcome = action(&mut self.editor);
        self.tell_of_lost_characters(before);
        if let Err(mut cause) = outcome {
            cause.get_mut(..1).map(str::make_ascii_uppercase);
            self.notifications.push(Err(Error::new(cause)));
        }
    }

    fn tell_of_lost_characters(&mut self, before: [char; 64]) {
        let font = &self.editor.design().font;
        // By code, since the window's own font lacks some of the characters.
        let lost = before
            .into_iter()
            .enumerate()
            .filter(|&(_, old)| old != ' ' && font.code(old).is_err());
        let codes = lost
            .map(|(code, _)| format!("${code:02X}"))
            .collect::<Vec<_>>()
            .join(", ");
        self.notifications
            .extend((!codes.is_empty()).then(|| Ok(format!("That replaced the font's {codes}"))));
    }

    fn draw(&mut self, ui: &mut Ui, controller: &mut Controller) {
        self.read_keys(ui, controller);
        Panel::top("design menus")
            .frame(frame(6))
            .show(ui, |ui| self.menus(ui, controller));
        let width = (0.2 * ui.available_width()).clamp(190.0, 256.0);
        let side =
            |panel: Panel, ui: &mut Ui, desk: &mut Self, contents: fn(&mut Self, &mut Ui)| {
                panel
                    .frame(frame(4))
                    .resizable(false)
                    .exact_size(width)
                    .show(ui, |ui| {
                        widgets::compact(ui);
                        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
                            (ui.set_max_width(width - 22.0), contents(desk, ui))
                        });
                    });
            };
        side(Panel::left("design settings"), ui, self, Self::settings);
        side(Panel::right("design tools"), ui, self, Self::tools);
        self.stage.refresh(&self.editor, self.overscan_percent);
        Panel::top("design views")
            .frame(frame(5))
            .show(ui, |ui| self.view_bar(ui));
        Panel::bottom("design findings")
            .frame(frame(6))
            .resizable(false)
            .exact_size(86.0)
            .show(ui, |ui| self.findings(ui));
        CentralPanel::default()
            .frame(frame(8).fill(theme::ROOM))
            .show(ui, |ui| {
                let mut room = ui.available_rect_before_wrap();
                if self.mode == Mode::Dots {
                    let dots;
                    (room, dots) = room.split_top_bottom_at_fraction(0.42);
                    self.dot_editor(ui, dots);
                }
                self.pictures(ui, room);
            });
        self.show_dialog(ui.ctx(), controller);
        // A drag, or all that is typed into one box, is one step to undo.
        if !ui.input(|input| input.pointer.any_down()) {
            (!ui.ctx().text_edit_focused()).then(|| self.editor.end_gesture());
            let backed_up = if self.has_quit {
                Ok(())
            } else {
                self.store.back_up(self.editor.design())
            };
            self.notifications.extend(backed_up.err().map(Err));
        }
        controller
            .notifications
            .extend(self.notifications.drain(..));
    }
}

impl Designer {
    pub fn draw(&mut self, ui: &mut Ui, controller: &mut Controller) {
        let untitled = Design::new("Untitled");
        self.0
            .get_or_insert_with(|| Desk::new(Store::of(&untitled), untitled))
            .draw(ui, controller);
    }
}

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (dismiss, keys::listen, take_dropped_files, close)
            .chain()
            .in_set(Step::Obey),
    );
    app.add_systems(Update, textures::upload.in_set(Step::Present));
}

/// Gives the window back to the machine.
fn dismiss(mut designer: ResMut<Designer>, mut workspace: ResMut<Workspace>) {
    if let Some(desk) = &mut designer.0
        && desk.is_dismissed
    {
        desk.is_dismissed = false;
        workspace.is_designing = false;
    }
}

fn take_dropped_files(
    mut drops: MessageReader<FileDragAndDrop>,
    mut designer: ResMut<Designer>,
    mut simulation: ResMut<Simulation>,
    workspace: Res<Workspace>,
) {
    for drop in drops.read() {
        if let (FileDragAndDrop::DroppedFile { path_buf: path, .. }, Some(desk)) =
            (drop, &mut designer.0)
            && workspace.is_designing
        {
            let errand = match desk.mode {
                _ if path
                    .extension()
                    .is_some_and(|ending| ending.eq_ignore_ascii_case("ron")) =>
                {
                    Errand::Open
                }
                Mode::Dots if crate::scene::fonts::read(path).is_ok() => Errand::LoadFont,
                Mode::Dots => Errand::Cut,
                _ => Errand::Footage,
            };
            let done = desk.run_errand(errand, path, &mut simulation);
            desk.notifications.extend(done.err().map(Err));
        }
    }
}

/// The window closes only when there is no work to lose.
fn close(
    mut requests: MessageReader<WindowCloseRequested>,
    mut designer: ResMut<Designer>,
    mut simulation: ResMut<Simulation>,
    mut workspace: ResMut<Workspace>,
    mut exit: MessageWriter<AppExit>,
) {
    let is_asked = requests.read().count() > 0;
    if let Some(desk) = designer.0.as_mut().filter(|_| is_asked) {
        workspace.is_designing |= !desk.is_saved();
        desk.leave(Leaving::Quit, &mut simulation);
    }
    if designer.0.as_ref().map_or(is_asked, |desk| desk.has_quit) {
        exit.write(AppExit::Success);
    }
}
