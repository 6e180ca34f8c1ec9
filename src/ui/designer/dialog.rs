//! The dialog that puts a question to the user.

use super::command::FileCommand;
use super::desk::Desk;
use super::files;
use super::question::{PathQuestion, Question};
use crate::scene::footage::is_footage;
use crate::ui::simulation::Controller;
use crate::ui::theme;
use bevy_egui::egui::{Context, Frame, Key, Modal, RichText, Ui};
use std::path::Path;

const WIDTH: f32 = 440.0;

#[derive(Clone, Copy)]
enum Reply {
    Accept,
    Cancel,
    Discard,
}

/// Shows the open question, if there is one, and acts on the reply.
pub fn show(context: &Context, desk: &mut Desk, controller: &mut Controller) {
    let Some(mut question) = desk.question.take() else {
        return;
    };
    let modal = Modal::new("design dialog".into())
        .frame(Frame::window(&context.global_style()))
        .show(context, |ui| {
            ui.set_width(WIDTH);
            ui.spacing_mut().item_spacing.y = 10.0;
            match &mut question {
                Question::Unsaved(_) => ask_whether_to_save(ui, &desk.name()),
                Question::Path(question) => ask_for_path(ui, question),
            }
        });
    let Some(reply) = modal.inner else {
        if !modal.should_close() {
            desk.question = Some(question);
        }
        return;
    };
    match (question, reply) {
        (Question::Unsaved(leaving), Reply::Accept) => files::save(desk, controller, Some(leaving)),
        (Question::Unsaved(leaving), Reply::Discard) => {
            files::leave_without_saving(desk, controller, leaving);
        }
        (Question::Path(question), Reply::Accept) => files::answer(desk, controller, question),
        _ => {}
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

fn ask_for_path(ui: &mut Ui, question: &mut PathQuestion) -> Option<Reply> {
    title(ui, question.command.title());
    question.chooser.path_box(ui);
    if !question.command.writes() {
        let command = question.command;
        question
            .chooser
            .folder_list(ui, |file| suits(command, file));
    }
    if let Some(objection) = &question.objection {
        ui.colored_label(theme::ALARM, objection);
    }
    let accept = if question.confirms_replacing() {
        "Replace it"
    } else {
        "OK"
    };
    reply_buttons(ui, &[(accept, Reply::Accept), ("Cancel", Reply::Cancel)])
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

fn suits(command: FileCommand, file: &Path) -> bool {
    match command {
        FileCommand::Open => file.extension().is_some_and(|extension| extension == "ron"),
        _ => is_footage(file),
    }
}
