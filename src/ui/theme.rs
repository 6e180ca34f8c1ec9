//! The window's colours and spacing.

use bevy_egui::egui::{self, Color32, CornerRadius, Frame, Margin, Stroke, TextStyle, vec2};

pub const ROOM: Color32 = Color32::from_rgb(14, 15, 18);
pub const PANEL: Color32 = Color32::from_rgb(24, 25, 30);
pub const SCREEN: Color32 = Color32::from_rgb(8, 11, 12);
pub const TEXT: Color32 = Color32::from_rgb(214, 216, 222);
pub const FAINT: Color32 = Color32::from_rgb(136, 139, 150);
pub const ACCENT: Color32 = Color32::from_rgb(255, 184, 76);
pub const LINK: Color32 = Color32::from_rgb(122, 184, 255);
pub const COMMENT: Color32 = Color32::from_rgb(124, 160, 128);
pub const FLAG: Color32 = Color32::from_rgb(232, 128, 255);
pub const ALARM: Color32 = Color32::from_rgb(255, 110, 96);

/// The space between cabinets, and round them.
pub const GAP: f32 = 14.0;

/// A panel's background, with this margin above and below its contents.
pub fn frame(above_and_below: i8) -> Frame {
    Frame::new()
        .fill(PANEL)
        .inner_margin(Margin::symmetric(10, above_and_below))
}

pub fn apply(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        for text in [TextStyle::Body, TextStyle::Button] {
            style
                .text_styles
                .insert(text, egui::FontId::proportional(14.0));
        }
        style.spacing.button_padding = vec2(9.0, 4.0);
        style.spacing.interact_size.y = 24.0;
        style.spacing.window_margin = 16.into();
        style.interaction.selectable_labels = false;

        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill) = (PANEL, PANEL);
        visuals.window_corner_radius = CornerRadius::same(10);
        visuals.selection.bg_fill = Color32::from_rgb(72, 56, 30);
        visuals.selection.stroke = Stroke::new(1.0, ACCENT);
        visuals.widgets.noninteractive.fg_stroke.color = TEXT;
        visuals.widgets.inactive.fg_stroke.color = TEXT;
        visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(40, 42, 50);
        for widget in [
            &mut visuals.widgets.inactive,
            &mut visuals.widgets.hovered,
            &mut visuals.widgets.active,
        ] {
            widget.corner_radius = CornerRadius::same(5);
        }
    });
}
