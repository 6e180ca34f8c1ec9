//! The strip under the picture, which says what the page costs to send and what is wrong with it.

use super::colours::flaw_colour;
use super::desk::Desk;
use super::widgets::{compact, hint};
use crate::designer::judge;
use crate::scene::design::player::RomUse;
use crate::ui::theme;
use bevy_egui::egui::style::ScrollStyle;
use bevy_egui::egui::{Label, RichText, ScrollArea, Sense, Ui};

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    compact(ui);
    ui.spacing_mut().item_spacing.y = 2.0;
    let Some(preview) = desk.stage.preview() else {
        return;
    };
    let design = desk.editor.design();
    let page = desk.editor.page();
    let remarks = judge::describe(design, page, &desk.stage.findings);

    let mut summary = format!("This page is {}.", preview.cost(design, page));
    if remarks.len() > 1 {
        summary += &format!(" It has {} flaws.", remarks.len());
    }
    let RomUse { used, size } = desk.review.rom;
    if used <= size {
        summary += &format!(" The ROM has {} bytes to spare.", size - used);
    }
    hint(ui, summary);
    if used > size {
        let excess = used - size;
        let text = format!("The design does not fit the ROM: it is {excess} bytes too large.");
        ui.colored_label(theme::ALARM, text);
    }
    if remarks.is_empty() {
        ui.colored_label(
            theme::COMMENT,
            "Nothing is cropped, and everything stands out from this footage.",
        );
    }

    ui.spacing_mut().scroll = ScrollStyle::solid();
    ScrollArea::vertical()
        .min_scrolled_height(0.0)
        .auto_shrink(false)
        .show(ui, |ui| {
            for remark in remarks {
                let text = RichText::new(remark.sentence).color(flaw_colour(remark.first.flaw));
                if ui.add(Label::new(text).sense(Sense::click())).clicked() {
                    desk.editor.select(remark.first.place);
                }
            }
        });
}
