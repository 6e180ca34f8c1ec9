//! Everything that reads or writes a file, and the questions that come first.

use super::Desk;
use crate::designer::preview::Preview;
use crate::designer::store::Store;
use crate::designer::{Design, project, sheet, source};
use crate::error::{Error, Result};
use crate::host::export;
use crate::scene::fonts::{self, Stencil};
use crate::scene::footage::is_footage;
use crate::scene::rig::View;
use crate::scene::{Changes, Origin};
use crate::ui::simulation::Controller;
use crate::ui::theme;
use crate::workbench::project::Language;
use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{Context, Frame, Key, Modal, RichText, ScrollArea, TextEdit, Ui};
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

const MOST_LISTED: usize = 500;

/// Something that needs a path.
#[derive(Clone, Copy, PartialEq)]
pub enum Errand {
    Open,
    Footage,
    LoadFont,
    Cut,
    SaveAs,
    SaveFont,
    Stream,
    Source(Language),
    Png,
    Sheet,
    Project(Language),
}

impl Errand {
    /// Its title, and what it adds to the design's name if it writes.
    fn wording(self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Open => ("Open a design", None),
            Self::Footage => ("Show a picture or video", None),
            Self::LoadFont => ("Load a font", None),
            Self::Cut => ("Cut a picture into glyphs", None),
            Self::SaveAs => ("Save the design", Some(".ron")),
            Self::SaveFont => ("Save the font", Some("-font.png")),
            Self::Stream => ("This page's stream", Some(".osd")),
            Self::Source(Language::Asm) => ("Assembly", Some(".s")),
            Self::Source(Language::C) => ("C", Some(".c")),
            Self::Png => ("A picture of this view", Some(".png")),
            Self::Sheet => ("A contact sheet", Some("-sheet.png")),
            Self::Project(Language::Asm) => ("Run as firmware, in assembly", Some("-firmware")),
            Self::Project(Language::C) => ("Run as firmware, in C", Some("-firmware")),
        }
    }

    pub fn title(self) -> &'static str {
        self.wording().0
    }
}

/// Something that puts the design away.
#[derive(Clone)]
pub enum Leaving {
    Quit,
    New,
    Open(PathBuf),
    Capture(String),
}

pub enum Dialog {
    Unsaved(Leaving),
    Path(Question),
}

pub struct Question {
    errand: Errand,
    text: String,
    /// Why the last answer would not do.
    objection: Option<String>,
    /// The answer that has been warned about, and will now replace a file.
    replaces: Option<String>,
    then: Option<Leaving>,
    is_new: bool,
}

impl Desk {
    fn question(&self, errand: Errand) -> Question {
        let name = self
            .editor
            .design()
            .name
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), "-");
        let stem = self.store.path.as_ref().map_or(name, |path| {
            path.with_extension("").to_string_lossy().into()
        });
        let mut text = errand
            .wording()
            .1
            .map(|ending| stem + ending)
            .unwrap_or_default();
        if matches!(errand, Errand::Project(_)) {
            // An earlier project may have the user's own work in it.
            let mut names = [text.clone()]
                .into_iter()
                .chain((2..).map(|number| format!("{text}-{number}")));
            text = names
                .find(|name| !Path::new(name).exists())
                .unwrap_or_default();
        }
        Question {
            errand,
            text,
            objection: None,
            replaces: None,
            then: None,
            is_new: true,
        }
    }

    pub(super) fn ask_for(&mut self, errand: Errand) {
        self.dialog = Some(Dialog::Path(self.question(errand)));
    }

    pub(super) fn save(&mut self, then: Option<Leaving>, controller: &mut Controller) {
        let mut question = Question {
            then,
            ..self.question(Errand::SaveAs)
        };
        question.text = self
            .store
            .path
            .as_ref()
            .map_or(question.text, |path| path.to_string_lossy().into());
        if self.store.path.is_some() {
            self.answer(question, controller)
        } else {
            self.dialog = Some(Dialog::Path(question))
        }
    }

    pub(super) fn leave(&mut self, leaving: Leaving, controller: &mut Controller) {
        if self.is_saved() {
            self.discard(leaving, controller)
        } else {
            self.dialog = Some(Dialog::Unsaved(leaving))
        }
    }

    /// If the next design cannot be had, this one stays.
    fn discard(&mut self, leaving: Leaving, controller: &Controller) {
        let without_file = |design| (Store::of(&design), design);
        let next = match leaving {
            Leaving::Quit => return (self.store.discard(), self.has_quit = true).0,
            Leaving::New => Ok(without_file(Design::new("Untitled"))),
            Leaving::Open(path) => Store::open(&path),
            Leaving::Capture(name) => controller
                .machine
                .osd(Some(&name))
                .ok()
                .filter(|display| display.is_shown())
                .ok_or_else(|| {
                    Error::new("Its display is off. Go to the machine, and come back when it shows something.")
                })
                .map(Design::capture)
                .map(without_file),
        };
        match next {
            Ok((store, design)) => {
                self.store.discard();
                *self = Self::new(store, design);
            }
            Err(error) => self.notifications.push(Err(error)),
        }
    }

    pub(super) fn run_errand(
        &mut self,
        errand: Errand,
        path: &Path,
        controller: &mut Controller,
    ) -> Result<()> {
        let (design, page) = (self.editor.design(), self.editor.page());
        let preview = |view| Preview::new(design, &[view], self.stage.footage.clone());
        match errand {
            Errand::Open => {
                crate::scene::files::read_text(path).and_then(|_| Store::open(path))?;
                self.leave(Leaving::Open(path.into()), controller);
            }
            Errand::Footage => self.stage.film(path)?,
            Errand::LoadFont => {
                let font = fonts::read(path)?;
                let load = |design: &mut Design, _: &mut _| {
                    (design.font_file, design.base_font, design.font) =
                        (Some(path.into()), font.clone(), font);
                    Ok(())
                };
                self.editor
                    .edit(load)
                    .map_err(|cause| Error::in_file(path, cause))?;
            }
            Errand::Cut => {
                let before = design.font.characters();
                self.editor
                    .cut(&Stencil::read(path)?)
                    .map_err(|cause| Error::in_file(path, cause))?;
                self.tell_of_lost_characters(before);
            }
            Errand::SaveAs => self.store.save(design, path)?,
            Errand::SaveFont => export::write(path, &fonts::encode(&design.font)?)?,
            Errand::Stream => export::write(
                path,
                preview(View::Pins)?.stream(design, page).text().as_bytes(),
            )?,
            Errand::Source(language) => {
                export::write(
                    path,
                    source::write(
                        design,
                        &preview(View::Pins)?.chip().options().assumed,
                        language,
                    )
                    .as_bytes(),
                )?;
            }
            Errand::Png => {
                let mut preview = preview(self.stage.view)?;
                preview.show(design, page);
                export::write_png(path, &preview.picture(self.stage.view))?;
            }
            Errand::Sheet => export::write_png(
                path,
                &sheet::contact_sheet(design, self.stage.footage.clone())?,
            )?,
            Errand::Project(language) => {
                project::project(design, language)?.write(path)?;
                if controller.can_change_scene() {
                    controller.open(&Origin {
                        path: path.join("scene.ron"),
                        changes: Changes::default(),
                    })?;
                    self.is_dismissed = true;
                    self.notifications.push(Ok(format!(
                        "{}\nLeft and Right turn the pages. Up and Down change the live fields.",
                        export::saved(path)
                    )));
                    return Ok(());
                }
            }
        }
        self.notifications
            .extend(errand.wording().1.map(|_| Ok(export::saved(path))));
        Ok(())
    }

    /// If it will not do, the question is asked again.
    fn answer(&mut self, mut question: Question, controller: &mut Controller) {
        let mut path = PathBuf::from(question.text.trim());
        if question.errand == Errand::SaveAs
            && path.extension().is_none()
            && self.store.path.as_ref() != Some(&path)
        {
            path.set_extension("ron");
        }
        let clash = match question.errand {
            _ if question.replaces.as_ref() == Some(&question.text) => None,
            Errand::SaveAs => self.store.clash(&path),
            errand => (errand.wording().1.is_some() && path.is_file()).then_some("exists"),
        };
        if let Some(clash) = clash {
            question.objection = Some(format!("That file {clash}."));
            question.replaces = Some(question.text.clone());
        } else if let Err(error) = self.run_errand(question.errand, &path, controller) {
            question.objection = Some(error.to_string());
        } else {
            return question
                .then
                .into_iter()
                .for_each(|leaving| self.discard(leaving, controller));
        }
        self.dialog = Some(Dialog::Path(Question {
            is_new: true,
            ..question
        }));
    }

    pub(super) fn show_dialog(&mut self, context: &Context, controller: &mut Controller) {
        let Some(mut dialog) = self.dialog.take() else {
            return;
        };
        let modal = Modal::new("design dialog".into())
            .frame(Frame::window(&context.global_style()))
            .show(context, |ui| {
                ui.set_width(440.0);
                ui.spacing_mut().item_spacing.y = 10.0;
                let choices = match &mut dialog {
                    Dialog::Unsaved(_) => {
                        ui.label(
                            RichText::new(format!(
                                "Save the changes to {}?",
                                self.title().trim_end_matches(" *")
                            ))
                            .size(16.0),
                        );
                        &["Save", "Cancel", "Discard"][..]
                    }
                    Dialog::Path(question) => question.ask(ui),
                };
                let clicked = ui.horizontal(|ui| {
                    (0..choices.len()).fold(None, |clicked, at| {
                        ui.button(choices[at]).clicked().then_some(at).or(clicked)
                    })
                });
                clicked
                    .inner
                    .or(ui.input(|input| input.key_pressed(Key::Enter)).then_some(0))
            });
        match (modal.inner, dialog) {
            (Some(0), Dialog::Unsaved(leaving)) => self.save(Some(leaving), controller),
            (Some(2), Dialog::Unsaved(leaving)) => self.discard(leaving, controller),
            (Some(0), Dialog::Path(question)) => self.answer(question, controller),
            (None, dialog) if !modal.should_close() => self.dialog = Some(dialog),
            _ => {}
        }
    }
}

impl Question {
    /// Returns the buttons that it needs.
    fn ask(&mut self, ui: &mut Ui) -> &'static [&'static str] {
        ui.label(RichText::new(self.errand.title()).size(16.0));
        let mut entry = TextEdit::singleline(&mut self.text)
            .hint_text("Path")
            .desired_width(f32::INFINITY)
            .show(ui);
        if std::mem::take(&mut self.is_new) {
            entry.state.cursor.set_char_range(Some(CCursorRange::two(
                CCursor::new(0),
                CCursor::new(self.text.chars().count()),
            )));
            entry.state.store(ui.ctx(), entry.response.id);
        }
        if !entry.response.has_focus() {
            entry.response.request_focus();
        }
        let folder = std::env::current_dir().unwrap_or_default();
        ui.label(
            RichText::new(format!("From {}", folder.display()))
                .size(12.0)
                .color(theme::FAINT),
        );
        if self.errand.wording().1.is_none() {
            self.browse(ui);
        }
        self.objection
            .iter()
            .for_each(|objection| _ = ui.colored_label(theme::ALARM, objection));
        if self.replaces.as_ref() == Some(&self.text) {
            &["Replace it", "Cancel"]
        } else {
            &["OK", "Cancel"]
        }
    }

    /// Lists the folder that the path is in. A click goes on with one of its entries.
    fn browse(&mut self, ui: &mut Ui) {
        let folder = self.text[..self
            .text
            .rfind(std::path::is_separator)
            .map_or(0, |at| at + 1)]
            .to_owned();
        let entries = Path::new(".")
            .join(&folder)
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .take(MOST_LISTED);
        let is_wanted = |path: &Path| {
            if self.errand == Errand::Open {
                path.extension().is_some_and(|ending| ending == "ron")
            } else {
                is_footage(path)
            }
        };
        let name = |entry: DirEntry| {
            let (name, is_folder) = (entry.file_name().into_string().ok()?, entry.path().is_dir());
            (!name.starts_with('.') && (is_folder || is_wanted(&entry.path())))
                .then(|| name + if is_folder { "/" } else { "" })
        };
        let mut names: Vec<_> = entries.filter_map(name).chain(["../".into()]).collect();
        names.sort_by_key(|name| (!name.ends_with('/'), name.to_lowercase()));
        ScrollArea::vertical()
            .min_scrolled_height(220.0)
            .max_height(220.0)
            .auto_shrink(false)
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for name in names
                    .into_iter()
                    .filter(|name| ui.selectable_label(false, name).clicked())
                {
                    (self.text, self.is_new) = (format!("{folder}{name}"), true);
                }
            });
    }
}
