//! The shelf of cassettes. Each has a label and a thumbnail, and a click puts it in the first deck.

use super::canvas::{Canvas, Cap, KeyState, Legend};
use super::cassette::{self, ASPECT, Cassette, Label};
use super::simulation::Controller;
use super::theme::{self, minutes};
use crate::devices::deck::Deck;
use crate::machine::parts::deck;
use crate::workbench::KeptTape;
use bevy_egui::egui::{
    Align2, Color32, ColorImage, Context, CursorIcon, Pos2, Rect, Sense, Stroke, StrokeKind,
    TextureHandle, TextureId, TextureOptions, Ui, Vec2, vec2,
};
use std::sync::{Arc, Weak};

/// The shelf shows this many cassettes at least, and more if they fit at its full height.
const FEWEST_PLACES: usize = 3;
/// The space between two cassettes, as a share of one's width.
const SPACING: f32 = 0.05;
/// The width of the buttons at each end of a crowded shelf, as a share of its height.
const ARROW_WIDTH: f32 = 0.26;
/// While a tape is being recorded, its thumbnail is made again after this many fields.
const FIELDS_PER_THUMBNAIL: u64 = 60;
const WIDTH_IN_TOOLTIP: f32 = 300.0;

#[derive(Default)]
pub struct Shelf {
    /// The cassette at the left end, if they do not all fit.
    first: usize,
    thumbnails: Vec<Thumbnail>,
}

struct Thumbnail {
    tape: Weak<KeptTape>,
    /// Changes whenever the thumbnail is out of date.
    stamp: u64,
    /// A blank tape has none.
    texture: Option<TextureHandle>,
}

impl Shelf {
    pub fn draw(&mut self, ui: &Ui, area: Rect, controller: &mut Controller) {
        let tapes = controller.cassettes();
        // The last place is for a new cassette.
        let count = tapes.len() + 1;
        let mut room = area;
        if count > places_in(room) {
            room = area.shrink2(vec2(ARROW_WIDTH * area.height(), 0.0));
            self.draw_arrows(ui, area, room, count - places_in(room));
        }
        let places = places_in(room);
        self.first = self.first.min(count.saturating_sub(places));

        let pitch = room.width() / places as f32;
        let width = (pitch * (1.0 - SPACING)).min(room.height() * ASPECT);
        for (place, index) in (self.first..count).take(places).enumerate() {
            let foot = room.left_bottom() + vec2((place as f32 + 0.5) * pitch, 0.0);
            let face = Align2::CENTER_BOTTOM.anchor_size(foot, vec2(width, width / ASPECT));
            match tapes.get(index) {
                Some(tape) => self.draw_tape(ui, face, index, tape, controller),
                None => draw_vacancy(ui, face, controller),
            }
        }
    }

    fn draw_arrows(&mut self, ui: &Ui, area: Rect, between: Rect, last_first: usize) {
        let earlier = self.first.saturating_sub(1);
        let later = (self.first + 1).min(last_first);
        for (end, direction, first) in [
            (area.with_max_x(between.left()), Vec2::LEFT, earlier),
            (area.with_min_x(between.right()), Vec2::RIGHT, later),
        ] {
            if first == self.first {
                continue;
            }
            let size = vec2(0.85, 1.4) * end.width();
            let place = Rect::from_center_size(end.center() + vec2(0.0, 0.1 * end.height()), size);
            let id = ui.id().with(("shelf arrow", direction.x > 0.0));
            let response = ui.interact(place, id, Sense::CLICK);
            let state = KeyState::of(&response, false);
            let whole = Rect::from_min_size(Pos2::ZERO, size);
            Canvas::new(ui.painter(), place, size).key(
                whole,
                Cap::GREY,
                Legend::Arrow(direction),
                state,
            );
            if response.clicked() {
                self.first = first;
            }
        }
    }

    fn draw_tape(
        &mut self,
        ui: &Ui,
        face: Rect,
        index: usize,
        tape: &Arc<KeptTape>,
        controller: &mut Controller,
    ) {
        let label = self.label(tape, ui.ctx(), controller);
        let drawing = Cassette {
            wound: (tape.resting().position / f64::from(tape.length().max(1))) as f32,
            ..label.on_cassette()
        };
        cassette::draw(ui.painter(), face, &drawing);
        let is_in_deck = controller.is_in_deck(tape);
        if is_in_deck {
            mark_as_in_deck(ui, face);
        }

        let mut response = ui.interact(face, ui.id().with(("cassette", index)), Sense::CLICK);
        if !is_in_deck {
            response = response.on_hover_cursor(CursorIcon::PointingHand);
        }
        let response = response.on_hover_ui(|ui| {
            let (_, large) = ui.allocate_space(vec2(WIDTH_IN_TOOLTIP, WIDTH_IN_TOOLTIP / ASPECT));
            cassette::draw(ui.painter(), large, &drawing);
            ui.label(describe(tape));
            if let Some(path) = tape.file() {
                ui.colored_label(theme::FAINT, path.display().to_string());
            }
            if !is_in_deck {
                ui.colored_label(theme::FAINT, "Click to put it in the deck.");
            }
        });
        if response.clicked() {
            controller.load_cassette(tape);
        }
    }

    /// The label of the cassette that a deck has. Only the first deck takes its cassettes from the shelf.
    pub fn label_in(
        &mut self,
        deck_name: &str,
        context: &Context,
        controller: &Controller,
    ) -> Label {
        let machine = &controller.machine;
        let is_first = deck::all(machine)
            .next()
            .is_some_and(|(name, _)| name == deck_name);
        if is_first && let Some(tape) = controller.chosen_cassette() {
            return self.label(tape, context, controller);
        }
        let deck = machine.chip::<Deck>(Some(deck_name)).ok();
        let stem = deck.and_then(|deck| deck.cassette.tape.file()?.file_stem());
        Label {
            title: stem.unwrap_or_default().to_string_lossy().into(),
            thumbnail: None,
        }
    }

    fn label(&mut self, tape: &Arc<KeptTape>, context: &Context, controller: &Controller) -> Label {
        let padlock = if tape.is_writable() { "" } else { "🔒 " };
        Label {
            title: format!("{padlock}{}", controller.label_of(tape)),
            thumbnail: self.thumbnail(context, tape),
        }
    }

    fn thumbnail(&mut self, context: &Context, tape: &Arc<KeptTape>) -> Option<TextureId> {
        let stamp = tape.fields_written().div_ceil(FIELDS_PER_THUMBNAIL);
        let is_this = |old: &Thumbnail| old.tape.as_ptr() == Arc::as_ptr(tape);
        self.thumbnails
            .retain(|old| old.tape.strong_count() > 0 && (!is_this(old) || old.stamp == stamp));
        if !self.thumbnails.iter().any(is_this) {
            let texture = tape.thumbnail().map(|picture| {
                let size = [picture.width(), picture.height()];
                let image = ColorImage::from_rgba_unmultiplied(size, picture.rgba());
                context.load_texture("thumbnail", image, TextureOptions::LINEAR)
            });
            self.thumbnails.push(Thumbnail {
                tape: Arc::downgrade(tape),
                stamp,
                texture,
            });
        }
        let thumbnail = self.thumbnails.iter().find(|old| is_this(old))?;
        thumbnail.texture.as_ref().map(TextureHandle::id)
    }
}

fn places_in(room: Rect) -> usize {
    let pitch = room.height() * ASPECT / (1.0 - SPACING);
    ((room.width() / pitch) as usize).max(FEWEST_PLACES)
}

fn describe(tape: &KeptTape) -> String {
    if tape.is_blank() {
        return "Blank".into();
    }
    let mut text = format!("{} recorded", minutes(tape.running_time()));
    if !tape.is_writable() {
        text += ", write-protected";
    } else if tape.is_unsaved() {
        text += ", not saved";
    }
    text
}

fn mark_as_in_deck(ui: &Ui, face: Rect) {
    let canvas = Canvas::new(ui.painter(), face, face.size());
    let size = face.size() * vec2(0.5, 0.2);
    let tag = Align2::CENTER_CENTER.anchor_size(Pos2::new(face.width() / 2.0, 0.0), size);
    canvas.fill(tag, 0.3 * size.y, theme::ACCENT);
    canvas.text_in(tag, "IN THE DECK", 0.72 * size.y, Color32::BLACK);
}

/// An empty place, which a click fills with a blank cassette.
fn draw_vacancy(ui: &Ui, face: Rect, controller: &mut Controller) {
    let response = ui
        .interact(face, ui.id().with("new cassette"), Sense::CLICK)
        .on_hover_cursor(CursorIcon::PointingHand)
        .on_hover_text("Puts a blank cassette in the deck");
    let ink = if response.hovered() {
        theme::TEXT
    } else {
        theme::FAINT
    };
    let outline = Stroke::new(1.0, ink.gamma_multiply(0.5));
    ui.painter()
        .rect_stroke(face, 0.04 * face.height(), outline, StrokeKind::Inside);
    let canvas = Canvas::new(ui.painter(), face, face.size());
    let whole = Rect::from_min_size(Pos2::ZERO, face.size());
    canvas.text_in(
        whole.shrink(4.0),
        "+ New cassette",
        0.2 * face.height(),
        ink,
    );
    if response.clicked() {
        let outcome = controller.load_blank_cassette();
        controller.notifications.report_failure(outcome);
    }
}
