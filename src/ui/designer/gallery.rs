//! The dialog that starts a new design, from an empty page or from an example.

use super::inks::plain_shade;
use super::widgets::{heading, paint_rows};
use crate::chips::upd6144::{Background, COLUMNS, Cell, Font};
use crate::designer::store::Store;
use crate::designer::{Design, EMPTY, Page};
use crate::scene::design::appliance::Appliance;
use crate::scene::design::ink::Ink;
use crate::scene::files::{built_in, built_in_overlays};
use crate::ui::theme;
use bevy_egui::egui::{
    Align2, Color32, CursorIcon, FontId, Painter, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, pos2,
    vec2,
};

const CARD_WIDTH: f32 = 208.0;
const CARDS_ACROSS: f32 = 4.0;
const GAP: f32 = 10.0;
pub const WIDTH: f32 = CARDS_ACROSS * (CARD_WIDTH + GAP) - GAP;
const SCREEN_HEIGHT: f32 = 156.0;
const CAPTION_HEIGHT: f32 = 76.0;
/// The television's cells are so wide that its page starts at the edge of the title-safe area, to have room for 12.
const TELEVISION_H: u8 = 2;
/// Stands for the footage behind a page.
const BACKDROP: Color32 = Color32::from_rgb(52, 66, 84);
/// A cell's size in half-dots, each of which is drawn as one point.
const CELL: Vec2 = vec2(2.0 * Font::COLUMNS as f32, 2.0 * Font::ROWS as f32);

pub struct Gallery {
    empty: Vec<Card>,
    examples: Vec<Card>,
}

struct Card {
    title: String,
    description: String,
    design: Design,
}

impl Gallery {
    pub fn new() -> Self {
        let mut examples = Vec::new();
        for file in built_in_overlays() {
            let store = Store::open(&built_in(file)).expect("a test opens every example");
            let design = store.saved().clone();
            examples.push(Card {
                title: design.name.clone(),
                description: first_sentence(&design.heading),
                design,
            });
        }
        Self {
            empty: empty_cards(),
            examples,
        }
    }

    /// Returns the design that was clicked.
    pub fn show(&self, ui: &mut Ui) -> Option<Design> {
        let mut chosen = None;
        let rows = [
            ("From an empty page", &self.empty, 0.0),
            ("From an example", &self.examples, SCREEN_HEIGHT),
        ];
        for (title, cards, screen_height) in rows {
            heading(ui, title);
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = GAP;
                for card in cards {
                    if card.show(ui, screen_height) {
                        chosen = Some(card.design.clone());
                    }
                }
            });
        }
        chosen
    }
}

/// What a design's opening comment says first.
fn first_sentence(heading: &str) -> String {
    let lines = heading
        .lines()
        .map(|line| line.trim_start_matches('/').trim());
    let text = lines.collect::<Vec<_>>().join(" ");
    let end = text.find(". ").map_or(text.len(), |stop| stop + 1);
    text[..end].to_owned()
}

fn empty_cards() -> Vec<Card> {
    let card = |title: &str, description: &str, appliance| {
        let mut design = Design::new("Untitled");
        design.set_appliance(appliance);
        Card {
            title: title.into(),
            description: description.into(),
            design,
        }
    };
    let mut viewfinder = card(
        "Camcorder viewfinder",
        "Its lines stay off the tape, unless you say otherwise. It has four colours.",
        Appliance::Camcorder,
    );
    viewfinder.design.set_mask_pulse(true);
    viewfinder.design.mask_colours = [Ink::Black, Ink::Red, Ink::Yellow, Ink::White];
    for line in &mut viewfinder.design.pages[0].lines {
        line.is_masked = true;
    }
    let mut television = card(
        "Television",
        "Menus and displays for a double-speed television.",
        Appliance::Television,
    );
    television.design.pages[0].h = TELEVISION_H;
    vec![
        viewfinder,
        card(
            "Camcorder title",
            "All of it is recorded with the picture. It has eight colours.",
            Appliance::Camcorder,
        ),
        card(
            "VTR",
            "Menus and displays for a recorder and its television.",
            Appliance::Vtr,
        ),
        television,
    ]
}

impl Card {
    /// Returns whether the card was clicked.
    fn show(&self, ui: &mut Ui, screen_height: f32) -> bool {
        let size = vec2(CARD_WIDTH, screen_height + CAPTION_HEIGHT);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        let (screen, caption) = rect.split_top_bottom_at_y(rect.top() + screen_height);
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 6.0, ui.visuals().widgets.inactive.weak_bg_fill);
        if screen_height > 0.0 {
            paint_first_page(
                &painter.with_clip_rect(screen),
                screen.shrink(3.0),
                &self.design,
            );
        }

        let caption = caption.shrink2(vec2(9.0, 7.0));
        let font = FontId::proportional(14.0);
        let title = painter.text(
            caption.min,
            Align2::LEFT_TOP,
            &self.title,
            font,
            theme::TEXT,
        );
        let font = FontId::proportional(12.0);
        let description = painter.layout(
            self.description.clone(),
            font,
            theme::FAINT,
            caption.width(),
        );
        painter.galley(
            title.left_bottom() + vec2(0.0, 2.0),
            description,
            theme::FAINT,
        );

        if response.hovered() {
            let edge = Stroke::new(2.0, theme::ACCENT);
            painter.rect_stroke(rect, 6.0, edge, StrokeKind::Inside);
        }
        response.on_hover_cursor(CursorIcon::PointingHand).clicked()
    }
}

fn is_empty(cells: &[Cell]) -> bool {
    cells.iter().all(|&cell| cell == EMPTY)
}

/// A sketch of the first page that has any text. Empty lines are drawn small, so that all of it fits.
fn paint_first_page(painter: &Painter, screen: Rect, design: &Design) {
    let has_text = |page: &&Page| !is_empty(page.cells(&design.font).as_flattened());
    let Some(page) = design.pages.iter().find(has_text) else {
        return;
    };
    let backdrop = match page.background {
        Background::Solid => plain_shade(design, page.background_colour),
        _ => BACKDROP,
    };
    painter.rect_filled(screen, 4.0, backdrop);
    let left = (screen.center().x - CELL.x * COLUMNS as f32 / 2.0).round();
    let mut lines = page.cells(&design.font);
    let mut scales = Vec::new();
    for (line, cells) in page.lines.iter().zip(&mut lines) {
        // Such a line is usually a warning, which would hide what the design is like.
        if line.when.is_some() {
            cells.fill(EMPTY);
        }
        let size = if is_empty(cells) { 1 } else { line.size };
        scales.push(f32::from(size));
    }
    let height = CELL.y * scales.iter().sum::<f32>();
    let mut top = (screen.center().y - height / 2.0).max(screen.top()).round();
    for (cells, scale) in lines.into_iter().zip(scales) {
        for (column, cell) in cells.into_iter().enumerate() {
            let corner = pos2(left + scale * CELL.x * column as f32, top);
            let glyph = *design.font.glyph(cell.code, page.smoothing);
            paint_rows(
                painter,
                corner,
                scale,
                glyph,
                plain_shade(design, cell.colour),
            );
        }
        top += scale * CELL.y;
    }
}
