//! The right panel: what can be done to the selected characters and their lines.

use super::files::Errand;
use super::widgets::{heading, hint, named, offer, paint_rows};
use super::{Desk, Mode};
use crate::chips::upd6144::DISPLAY_OFF;
use crate::designer::EMPTY;
use crate::ui::theme;
use bevy_egui::egui::{Color32, Sense, TextEdit, Ui, vec2};
use std::sync::Arc;

impl Desk {
    pub(super) fn tools(&mut self, ui: &mut Ui) {
        heading(ui, "Characters");
        let [line, column] = self.editor.selection.corner();
        let under = self.editor.page().cells(&self.editor.design().font)[line][column];
        let mut cell = if under == EMPTY {
            self.editor.pen
        } else {
            under
        };
        if let Some(colour) = self.swatches(ui, cell.colour) {
            self.attempt(|editor| editor.style(|cell| cell.colour = colour));
        }
        if ui.checkbox(&mut cell.blink, "Blinking").changed() {
            self.attempt(|editor| editor.style(|styled| styled.blink = cell.blink));
        }
        self.line_tools(ui, line);
        heading(ui, "Symbols");
        self.palette(ui);
        if self.mode == Mode::Dots {
            self.font_tools(ui, under.code)
        } else {
            self.field_tools(ui)
        }
    }

    fn line_tools(&mut self, ui: &mut Ui, index: usize) {
        heading(ui, &format!("Line {index}"));
        let (design, line) = (self.editor.design(), self.editor.page().lines[index]);
        let size = named(ui, "Size", |ui| {
            (1..=4).fold(None, |chosen, size| {
                offer(
                    ui,
                    &format!(" {size} "),
                    line.size == size,
                    design.bars_size(size),
                )
                .then_some(size)
                .or(chosen)
            })
        });
        let toggles = named(ui, "Mask", |ui| {
            offer(ui, "Viewfinder only", line.is_masked, design.bars_masking())
        });
        if size.is_some() || toggles {
            self.attempt(|editor| {
                editor.edit_page(|page, selection| {
                    for other in &mut page.lines[selection.span(0)] {
                        other.size = size.unwrap_or(other.size);
                        other.is_masked = if toggles {
                            !line.is_masked
                        } else {
                            other.is_masked
                        };
                    }
                })
            });
        }
    }

    fn palette(&mut self, ui: &mut Ui) {
        let font = self.editor.design().font.clone();
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(1.0, 1.0);
            for code in 0..DISPLAY_OFF {
                let (rect, response) = ui.allocate_exact_size(vec2(20.0, 24.0), Sense::click());
                let is_lit =
                    response.hovered() || self.mode == Mode::Dots && self.glyph == Some(code);
                ui.painter().rect_filled(
                    rect,
                    3.0,
                    if is_lit {
                        ui.visuals().selection.bg_fill
                    } else {
                        Color32::from_rgb(36, 38, 45)
                    },
                );
                paint_rows(
                    ui.painter(),
                    (rect.center() - vec2(6.0, 9.0)).round(),
                    1.0,
                    *font.glyph(code, true),
                    theme::TEXT,
                );
                let remark = if font.character(code) == ' ' {
                    ", a space with a background"
                } else {
                    ""
                };
                match response
                    .on_hover_text(format!("${code:02X}{remark}"))
                    .clicked()
                {
                    true if self.mode == Mode::Dots => self.glyph = Some(code),
                    true => self.attempt(|editor| editor.put(code)),
                    false => {}
                }
            }
        });
    }

    fn font_tools(&mut self, ui: &mut Ui, under_cursor: u8) {
        let code = self.glyph.unwrap_or(under_cursor);
        if code != DISPLAY_OFF {
            heading(ui, &format!("Glyph ${code:02X}"));
            let mut characters = self.editor.design().font.characters();
            let (old, mut text) = (
                characters[usize::from(code)],
                characters[usize::from(code)].to_string(),
            );
            named(ui, "Typed as", |ui| {
                ui.add(TextEdit::singleline(&mut text).desired_width(30.0));
                hint(ui, format!("U+{:04X}", u32::from(old)));
            });
            if let Some(new) = text.chars().find(|&typed| typed != old) {
                characters[usize::from(code)] = new;
                self.attempt(|editor| {
                    editor.edit(|design, _| {
                        Arc::make_mut(&mut design.font).set_characters(characters)
                    })
                });
            }
            hint(
                ui,
                "A glyph changes wherever it is used. Drawing in an empty cell takes one that no page uses.",
            );
        }
        heading(ui, "Pictures");
        for errand in [Errand::Cut, Errand::LoadFont, Errand::SaveFont] {
            ui.button(format!("{}…", errand.title()))
                .clicked()
                .then(|| self.ask_for(errand));
        }
    }
}
