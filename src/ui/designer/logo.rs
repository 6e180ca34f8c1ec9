//! The dialog that scales a picture to the cells, and shows the dots before they are laid.

use super::symbols;
use super::widgets::{capitalised, compact, hint, named, paint_chequers};
use crate::chips::upd6144::{COLUMNS, Font, LINES};
use crate::designer::editor::Editor;
use crate::designer::logo::{Logo, Room, Scale, Tracing};
use crate::scene::fonts::Stencil;
use crate::ui::theme;
use bevy_egui::egui::{
    Checkbox, Color32, ColorImage, Image, Rect, Sense, Slider, Stroke, TextureHandle,
    TextureOptions, Ui, Vec2, vec2,
};

pub const WIDTH: f32 = 560.0;
const PANE_HEIGHT: f32 = 170.0;
const PANE_MARGIN: f32 = 8.0;
const SLIDER_WIDTH: f32 = 220.0;
/// A logo starts this many cells wide, unless cells are selected for it.
const USUAL_COLUMNS: usize = 4;

/// A picture on its way to the page.
pub struct LogoQuestion {
    logo: Logo,
    room: Room,
    tracing: Tracing,
    /// The width to go back to from a dot for each pixel.
    columns: usize,
    /// The logo as `tracing` makes it.
    pub stencil: Stencil,
    texture: Option<TextureHandle>,
}

impl LogoQuestion {
    /// The logo fills the selection or, if that is one cell, starts there.
    pub fn new(logo: Logo, editor: &Editor, dot_aspect: f32) -> Self {
        let selection = editor.selection;
        let corner = selection.corner();
        let mut room = Room {
            columns: COLUMNS - corner.column,
            lines: LINES - corner.line,
            dot_aspect,
        };
        let mut columns = USUAL_COLUMNS.min(room.columns);
        if !selection.is_one_cell() {
            room.columns = selection.columns().count();
            room.lines = selection.lines().count();
            columns = room.columns;
        }
        let tracing = if logo.fits_unscaled(room) {
            Tracing::at(Scale::DotForPixel)
        } else {
            Tracing::at(Scale::Columns(columns))
        };
        Self {
            stencil: logo.trace(tracing, room),
            logo,
            room,
            tracing,
            columns,
            texture: None,
        }
    }

    /// Returns whether the logo can be laid as it is now.
    pub fn show(&mut self, ui: &mut Ui, editor: &Editor) -> bool {
        ui.columns(2, |panes| {
            self.picture_pane(&mut panes[0]);
            self.dots_pane(&mut panes[1]);
        });
        let before = self.tracing;
        ui.scope(|ui| self.controls(ui));
        if self.tracing != before {
            self.stencil = self.logo.trace(self.tracing, self.room);
        }
        match editor.glyphs_taken_by(&self.stencil) {
            Ok(codes) if codes.is_empty() => true,
            Ok(codes) => {
                hint(
                    ui,
                    "It takes the place of these glyphs, which no page uses:",
                );
                symbols::display(ui, &editor.design().font, &codes);
                true
            }
            Err(cause) => {
                let advice = format!("{}. Make the logo narrower.", capitalised(cause));
                ui.colored_label(theme::ALARM, advice);
                false
            }
        }
    }

    fn picture_pane(&mut self, ui: &mut Ui) {
        let picture = &self.logo.picture;
        let texture = self.texture.get_or_insert_with(|| {
            let size = [picture.width() as usize, picture.height() as usize];
            let image = ColorImage::from_rgba_unmultiplied(size, picture);
            ui.ctx().load_texture("logo", image, TextureOptions::LINEAR)
        });
        let rect = pane(ui, texture.size_vec2());
        paint_chequers(&ui.painter_at(rect), rect);
        Image::new(&*texture).paint_at(ui, rect);
        hint(ui, "The picture");
    }

    fn dots_pane(&self, ui: &mut Ui) {
        let columns = self.stencil.width.div_ceil(Font::COLUMNS);
        let lines = self.stencil.height.div_ceil(Font::ROWS);
        let cells = vec2(columns as f32, lines as f32);
        let dots = cells * vec2(Font::COLUMNS as f32, Font::ROWS as f32);
        let rect = pane(ui, dots * vec2(self.room.dot_aspect, 1.0));

        let painter = ui.painter();
        let dot = rect.size() / dots;
        let corner = |x: usize, y: usize| (rect.min + dot * vec2(x as f32, y as f32)).round();
        for y in 0..self.stencil.height {
            for x in (0..self.stencil.width).filter(|&x| self.stencil.is_lit(x, y)) {
                let square = Rect::from_min_max(corner(x, y), corner(x + 1, y + 1));
                painter.rect_filled(square, 0.0, Color32::WHITE);
            }
        }
        let rule = Stroke::new(1.0, theme::ACCENT.gamma_multiply(0.4));
        for column in 0..=columns {
            painter.vline(corner(column * Font::COLUMNS, 0).x, rect.y_range(), rule);
        }
        for line in 0..=lines {
            painter.hline(rect.x_range(), corner(0, line * Font::ROWS).y, rule);
        }
        hint(ui, format!("On the chip: {columns} × {lines} cells"));
    }

    fn controls(&mut self, ui: &mut Ui) {
        compact(ui);
        ui.spacing_mut().slider_width = SLIDER_WIDTH;
        let mut is_unscaled = self.tracing.scale == Scale::DotForPixel;
        named(ui, "Width", |ui| {
            let slider = Slider::new(&mut self.columns, 1..=self.room.columns).suffix(" cells");
            if ui.add(slider).changed() {
                is_unscaled = false;
            }
            let unscaled = Checkbox::new(&mut is_unscaled, "A dot for each pixel");
            ui.add_enabled(self.logo.fits_unscaled(self.room), unscaled)
                .on_disabled_hover_text("The picture has more pixels than there are dots for it");
        });
        self.tracing.scale = if is_unscaled {
            Scale::DotForPixel
        } else {
            Scale::Columns(self.columns)
        };
        named(ui, "Threshold", |ui| {
            ui.add(Slider::new(&mut self.tracing.threshold_percent, 1..=100).suffix("%"))
                .on_hover_text("A lower threshold lights more dots, and makes strokes thicker");
            ui.checkbox(&mut self.tracing.is_inverted, "Invert")
                .on_hover_text("Light the background instead of the logo");
        });
    }
}

/// Draws an empty pane, and returns the largest place in it that has this shape.
fn pane(ui: &mut Ui, shape: Vec2) -> Rect {
    let size = vec2(ui.available_width(), PANE_HEIGHT);
    let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
    ui.painter().rect_filled(rect, 5.0, theme::SCREEN);
    let scale = (rect.shrink(PANE_MARGIN).size() / shape).min_elem();
    Rect::from_center_size(rect.center(), shape * scale)
}
