//! The dialog that puts a question to the user.

use super::desk::Desk;
use super::files;
use super::question::{Leaving, Question};
use crate::ui::chooser::Choice;
use crate::ui::simulation::Controller;
use bevy_egui::egui::{Context, Frame, Key, Modal, RichText, Ui};

const WIDTH: f32 = 440.0;

#[derive(Clone, Copy)]
enum Reply {
    Accept,
    Cancel,
    Discard,
}

/// Shows the open question, if there is one, and acts on the reply.
pub fn show(context: &Context, desk: &mut Desk, controller: &mut Controller) {
    match desk.question.take() {
        None => {}
        Some(Question::Unsaved(leaving)) => ask_before_leaving(context, desk, controller, leaving),
        Some(Question::Path(mut question)) => match question.chooser.show(context) {
            Choice::Pending => desk.question = Some(Question::Path(question)),
            Choice::Cancelled => {}
            Choice::Picked(path) => files::answer(desk, controller, question, &path),
        },
    }
}

fn ask_before_leaving(
    context: &Context,
    desk: &mut Desk,
    controller: &mut Controller,
    leaving: Leaving,
) {
    let modal = Modal::new("design dialog".into())
        .frame(Frame::window(&context.global_style()))
        .show(context, |ui| {
            ui.set_width(WIDTH);
            ui.spacing_mut().item_spacing.y = 10.0;
            ask_whether_to_save(ui, &desk.name())
        });
    match modal.inner {
        Some(Reply::Accept) => files::save(desk, controller, Some(leaving)),
        Some(Reply::Discard) => files::leave_without_saving(desk, controller, leaving),
        None if !modal.should_close() => desk.question = Some(Question::Unsaved(leaving)),
        Some(Reply::Cancel) | None => {}
    }
}

fn ask_whether_to_save(ui: &mut Ui, name: &str) -> Option<Reply> {
    title(ui, &format!("Save the changes to {name}?"));
    let replies = [
        ("Save", Reply::Accept),
        ("Cancel", Reply::Cancel),
        ("Discard", Reply::Discard),
    ];
    reply_buttons(ui, &replies)
}

fn title(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).size(16.0));
}

/// A row of buttons. Enter also accepts.
fn reply_buttons(ui: &mut Ui, replies: &[(&str, Reply)]) -> Option<Reply> {
    let mut chosen = None;
    if ui.input(|input| input.key_pressed(Key::Enter)) {
        chosen = Some(Reply::Accept);
    }
    ui.horizontal(|ui| {
        for &(label, reply) in replies {
            if ui.button(label).clicked() {
                chosen = Some(reply);
            }
        }
    });
    chosen
}
