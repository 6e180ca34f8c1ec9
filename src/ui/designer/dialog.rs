//! The dialog that puts a question to the user.

use super::desk::Desk;
use super::files;
use super::gallery::{self, Gallery};
use super::logo::{self, LogoQuestion};
use super::question::{Leaving, Question};
use crate::ui::chooser::Choice;
use crate::ui::simulation::Controller;
use bevy_egui::egui::{Context, Frame, Id, Key, Modal, RichText, Ui};

const WIDTH: f32 = 440.0;

/// What to do with the unsaved changes.
enum Changes {
    Save,
    Discard,
}

/// Shows the open question, if there is one, and acts on the reply.
pub fn show(context: &Context, desk: &mut Desk, controller: &mut Controller) {
    match desk.question.take() {
        None => {}
        Some(Question::Unsaved(leaving)) => ask_before_leaving(context, desk, controller, leaving),
        Some(Question::New(gallery)) => ask_for_design(context, desk, controller, gallery),
        Some(Question::Logo(question)) => ask_about_logo(context, desk, question),
        Some(Question::ExportNotes(notes)) => show_notes(context, desk, notes),
        Some(Question::Path(mut question)) => match question.chooser.show(context) {
            Choice::Pending => desk.question = Some(Question::Path(question)),
            Choice::Cancelled => {}
            Choice::Picked(path) => files::answer(desk, controller, question, &path),
        },
    }
}

/// What a dialog has come to in one frame.
enum Outcome<T> {
    Open,
    Cancelled,
    Answered(T),
}

/// Draws a dialog over the whole window. Escape, or a click outside it, cancels it.
fn modal<T>(
    context: &Context,
    heading: &str,
    width: f32,
    contents: impl FnOnce(&mut Ui) -> Outcome<T>,
) -> Outcome<T> {
    let modal = Modal::new(Id::new("design dialog").with(heading))
        .frame(Frame::window(&context.global_style()))
        .show(context, |ui| {
            ui.set_width(width);
            ui.spacing_mut().item_spacing.y = 10.0;
            ui.label(RichText::new(heading).size(16.0));
            contents(ui)
        });
    let should_close = modal.should_close();
    match modal.inner {
        Outcome::Open if should_close => Outcome::Cancelled,
        outcome => outcome,
    }
}

fn ask_before_leaving(
    context: &Context,
    desk: &mut Desk,
    controller: &mut Controller,
    leaving: Leaving,
) {
    let heading = format!("Save the changes to {}?", desk.name());
    let outcome = modal(context, &heading, WIDTH, |ui| {
        let buttons = ui.horizontal(|ui| {
            if default_button(ui, "Save") {
                Outcome::Answered(Changes::Save)
            } else if ui.button("Cancel").clicked() {
                Outcome::Cancelled
            } else if ui.button("Discard").clicked() {
                Outcome::Answered(Changes::Discard)
            } else {
                Outcome::Open
            }
        });
        buttons.inner
    });
    match outcome {
        Outcome::Open => desk.question = Some(Question::Unsaved(leaving)),
        Outcome::Cancelled => {}
        Outcome::Answered(Changes::Save) => files::save(desk, controller, Some(leaving)),
        Outcome::Answered(Changes::Discard) => {
            files::leave_without_saving(desk, controller, leaving);
        }
    }
}

fn ask_for_design(context: &Context, desk: &mut Desk, controller: &Controller, gallery: Gallery) {
    let outcome = modal(context, "Start a new design", gallery::WIDTH, |ui| {
        if let Some(design) = gallery.show(ui) {
            Outcome::Answered(design)
        } else if ui.button("Cancel").clicked() {
            Outcome::Cancelled
        } else {
            Outcome::Open
        }
    });
    match outcome {
        Outcome::Open => desk.question = Some(Question::New(gallery)),
        Outcome::Cancelled => {}
        Outcome::Answered(design) => files::leave(desk, controller, Leaving::New(design.into())),
    }
}

fn ask_about_logo(context: &Context, desk: &mut Desk, mut question: Box<LogoQuestion>) {
    let outcome = modal(context, "Add a logo", logo::WIDTH, |ui| {
        let can_be_laid = question.show(ui, &desk.editor);
        let buttons = ui.horizontal(|ui| {
            if ui
                .add_enabled_ui(can_be_laid, |ui| default_button(ui, "Add it"))
                .inner
            {
                Outcome::Answered(())
            } else if ui.button("Cancel").clicked() {
                Outcome::Cancelled
            } else {
                Outcome::Open
            }
        });
        buttons.inner
    });
    match outcome {
        Outcome::Open => desk.question = Some(Question::Logo(question)),
        Outcome::Cancelled => {}
        Outcome::Answered(()) => {
            if let Err(error) = desk.editor.cut(&question.stencil) {
                desk.refuse(error);
            }
        }
    }
}

fn show_notes(context: &Context, desk: &mut Desk, notes: Vec<String>) {
    let outcome = modal(context, "The project is updated", WIDTH, |ui| {
        for note in &notes {
            ui.label(note);
        }
        if default_button(ui, "OK") {
            Outcome::Answered(())
        } else {
            Outcome::Open
        }
    });
    if matches!(outcome, Outcome::Open) {
        desk.question = Some(Question::ExportNotes(notes));
    }
}

/// A button that Enter also presses.
fn default_button(ui: &mut Ui, text: &str) -> bool {
    let has_enter = ui.input(|input| input.key_pressed(Key::Enter));
    ui.button(text).clicked() || (has_enter && ui.is_enabled())
}
