//! The middle of the workspace, where the preview's pictures are shown.

use super::desk::Desk;
use super::placement::Placement;
use super::textures::Screen;
use super::widgets::paint_chequers;
use super::{guides, pointer};
use crate::scene::rig::View;
use crate::ui::theme;
use bevy_egui::egui::{Align2, Color32, FontId, Pos2, Rect, Sense, Ui, Vec2, pos2, vec2};

const GAP: f32 = 8.0;
const CAPTION_HEIGHT: f32 = 18.0;
/// A picture's height for each point of its width.
pub const ASPECT: f32 = 3.0 / 4.0;
pub const WHOLE_TEXTURE: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));

/// Tiles the views in `room`, as large as they fit.
pub fn show(ui: &mut Ui, desk: &mut Desk, room: Rect) {
    if let Some(error) = desk.stage.error() {
        ui.colored_label(theme::ALARM, error.to_string());
    }
    let views = desk.stage.views.clone();
    let has_captions = desk.stage.is_side_by_side;
    let caption_height = if has_captions { CAPTION_HEIGHT } else { 0.0 };
    let Some(grid) = Grid::best(room, views.len(), caption_height) else {
        return;
    };
    for (index, view) in views.into_iter().enumerate() {
        let rect = grid.picture_rect(index);
        if has_captions {
            ui.painter().text(
                rect.left_bottom() + vec2(0.0, 2.0),
                Align2::LEFT_TOP,
                view.title(),
                FontId::proportional(12.0),
                theme::FAINT,
            );
        }
        show_view(ui, desk, view, rect);
    }
}

/// Only the picture of the chosen view, with no guides. The pointer does nothing on it.
pub fn show_picture(ui: &Ui, desk: &Desk, rect: Rect) {
    if let Some(texture) = desk.textures.get(Screen::Preview(desk.stage.view)) {
        ui.painter()
            .image(texture.id, rect, WHOLE_TEXTURE, Color32::WHITE);
    }
}

/// Pictures of one size in rows, centred in the room that they have.
struct Grid {
    across: usize,
    picture_size: Vec2,
    /// The top left corner of the first picture.
    origin: Pos2,
    /// The distance from one picture to the next, across and down.
    pitch: Vec2,
}

impl Grid {
    /// The grid that makes the pictures largest, or `None` if there are no pictures.
    fn best(room: Rect, count: usize, caption_height: f32) -> Option<Self> {
        (1..=count)
            .map(|across| Self::new(room, count, across, caption_height))
            .max_by(|one, other| one.picture_size.x.total_cmp(&other.picture_size.x))
    }

    fn new(room: Rect, count: usize, across: usize, caption_height: f32) -> Self {
        let shape = vec2(across as f32, count.div_ceil(across) as f32);
        let tile = (room.size() + Vec2::splat(GAP)) / shape;
        let widest = tile.x - GAP;
        let highest = tile.y - GAP - caption_height;
        let width = widest.min(highest / ASPECT).max(1.0);
        let picture_size = width * vec2(1.0, ASPECT);
        let pitch = picture_size + vec2(GAP, GAP + caption_height);
        let whole = pitch * shape - Vec2::splat(GAP);
        Self {
            across,
            picture_size,
            origin: room.center() - whole / 2.0,
            pitch,
        }
    }

    fn picture_rect(&self, index: usize) -> Rect {
        let column = index % self.across;
        let row = index / self.across;
        let corner = self.origin + self.pitch * vec2(column as f32, row as f32);
        Rect::from_min_size(corner.round(), self.picture_size.round())
    }
}

fn show_view(ui: &Ui, desk: &mut Desk, view: View, rect: Rect) {
    let Some(preview) = desk.stage.preview() else {
        return;
    };
    let Some(texture) = desk.textures.get(Screen::Preview(view)) else {
        return;
    };
    let placement = Placement::new(preview, view, texture.size, rect);
    let painter = ui.painter_at(rect);
    // The chip's bare outputs are transparent wherever it draws nothing, and are on no tube.
    let is_bare = view == View::Pins;
    if is_bare {
        paint_chequers(&painter, rect);
    }
    painter.image(texture.id, rect, WHOLE_TEXTURE, Color32::WHITE);

    let response = ui.interact(rect, ui.id().with(view.title()), Sense::CLICK | Sense::DRAG);
    if desk.shows_guides && !is_bare {
        guides::paint_tube_guides(&painter, &placement, desk.overscan_percent);
    }
    if !desk.stage.is_side_by_side || response.hovered() || view == desk.stage.view {
        guides::paint_page_marks(&painter, &placement, desk);
    }
    pointer::follow(ui, desk, &response, &placement);
}
