//! Shows the latest notification, or else the demo's caption, at the foot of the window.

use super::schedule::Step;
use super::simulation::Simulation;
use super::theme;
use crate::workbench::Notification;
use bevy::input::gamepad::{GamepadConnection, GamepadConnectionEvent};
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Area, Context, Frame, Id, RichText};
use std::time::{Duration, Instant};

/// How long a notification stays on the screen.
const LIFETIME: Duration = Duration::from_secs(5);
/// The window is this many times as wide as a caption's letters are high.
const WIDTH_IN_CAPTION_HEIGHTS: f32 = 64.0;

#[derive(Resource, Default)]
pub struct Toast {
    latest: Option<Shown>,
}

struct Shown {
    notification: Notification,
    since: Instant,
}

impl Toast {
    /// The latest notification, while it is fresh.
    pub fn notification(&self) -> Option<&Notification> {
        match &self.latest {
            Some(shown) if shown.since.elapsed() < LIFETIME => Some(&shown.notification),
            _ => None,
        }
    }

    /// Draws at the foot of `room`. A notification hides the caption.
    pub fn draw(&self, context: &Context, room: egui::Rect, caption: Option<&str>) {
        let width = context.viewport_rect().width();
        let text = match (self.notification(), caption) {
            (Some(Ok(text)), _) => RichText::new(text),
            (Some(Err(error)), _) => RichText::new(error.to_string()).color(theme::ALARM),
            (None, Some(caption)) => RichText::new(caption).size(width / WIDTH_IN_CAPTION_HEIGHTS),
            (None, None) => return,
        };
        Area::new(Id::new(text.text()))
            .pivot(Align2::CENTER_BOTTOM)
            .interactable(false)
            .fixed_pos(room.center_bottom() - egui::vec2(0.0, 6.0))
            .show(context, |ui| {
                ui.set_max_width(0.9 * width);
                Frame::popup(ui.style())
                    .inner_margin(10)
                    .show(ui, |ui| ui.label(text));
            });
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Toast>();
    app.add_systems(Update, announce_gamepads.in_set(Step::Obey));
    app.add_systems(Update, take_notifications.in_set(Step::Present));
}

fn announce_gamepads(
    mut connections: MessageReader<GamepadConnectionEvent>,
    mut simulation: ResMut<Simulation>,
) {
    for event in connections.read() {
        let text = match &event.connection {
            GamepadConnection::Connected { name, .. } => format!("{name} is now the remote"),
            GamepadConnection::Disconnected => "The gamepad was unplugged".into(),
        };
        simulation.notifications.inform(text);
    }
}

fn take_notifications(mut toast: ResMut<Toast>, mut simulation: ResMut<Simulation>) {
    // What is left to say when the window closes is printed instead.
    if simulation.is_closed() {
        return;
    }
    if let Some(notification) = simulation.notifications.take().pop() {
        toast.latest = Some(Shown {
            notification,
            since: Instant::now(),
        });
    }
}
