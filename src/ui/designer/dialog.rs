//! The dialog that puts a question to the user.

use super::command::FileCommand;
use super::desk::Desk;
use super::files;
use super::question::{PathQuestion, Question};
use super::widgets::hint;
use crate::scene::footage::is_footage;
use crate::ui::simulation::Controller;
use crate::ui::theme;
use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{Context, Frame, Key, Modal, RichText, ScrollArea, TextEdit, Ui};
use std::path::{Path, is_separator};

const WIDTH: f32 = 440.0;
const LIST_HEIGHT: f32 = 220.0;
/// A folder is read in every frame, so only this many of its entries are looked at.
const MOST_LISTED: usize = 500;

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
    path_box(ui, question);
    let working_folder = std::env::current_dir().unwrap_or_default();
    hint(ui, format!("From {}", working_folder.display()));
    if !question.command.writes() {
        folder_list(ui, question);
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

/// The box that the path is typed in. It always has the keyboard.
fn path_box(ui: &mut Ui, question: &mut PathQuestion) {
    let mut output = TextEdit::singleline(&mut question.text)
        .hint_text("Path")
        .desired_width(f32::INFINITY)
        .show(ui);
    if question.selects_text {
        question.selects_text = false;
        let end = CCursor::new(question.text.chars().count());
        let everything = CCursorRange::two(CCursor::new(0), end);
        output.state.cursor.set_char_range(Some(everything));
        output.state.store(ui.ctx(), output.response.id);
    }
    if !output.response.has_focus() {
        output.response.request_focus();
    }
}

/// Lists the folder that the typed path is in. A click on an entry puts it in the path.
fn folder_list(ui: &mut Ui, question: &mut PathQuestion) {
    let up_to_last_separator = question.text.trim_end_matches(|c| !is_separator(c));
    let folder = up_to_last_separator.to_owned();
    let names = entry_names(&Path::new(".").join(&folder), question.command);
    ScrollArea::vertical()
        .min_scrolled_height(LIST_HEIGHT)
        .max_height(LIST_HEIGHT)
        .auto_shrink(false)
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for name in names {
                if ui.selectable_label(false, &name).clicked() {
                    question.text = format!("{folder}{name}");
                    question.selects_text = true;
                }
            }
        });
}

/// The folders, each ending in `/`, and then the files that a command can read. Hidden entries are
/// left out.
fn entry_names(folder: &Path, command: FileCommand) -> Vec<String> {
    let mut names = vec!["../".to_owned()];
    let Ok(entries) = folder.read_dir() else {
        return names;
    };
    for entry in entries.flatten().take(MOST_LISTED) {
        let Ok(name) = entry.file_name().into_string() else {
            continue;
        };
        if name.starts_with('.') {
            continue;
        }
        if entry.path().is_dir() {
            names.push(name + "/");
        } else if suits(command, &entry.path()) {
            names.push(name);
        }
    }
    names.sort_by_key(|name| (!name.ends_with('/'), name.to_lowercase()));
    names
}

fn suits(command: FileCommand, file: &Path) -> bool {
    match command {
        FileCommand::Open => file.extension().is_some_and(|extension| extension == "ron"),
        _ => is_footage(file),
    }
}
