//! The camcorder's buttons, its zoom rocker and its battery.

use super::Camcorder;
use crate::devices::camera::Camera;
use crate::devices::camera::optics::WhiteBalance;
use crate::devices::remote::Key;
use crate::machine::parts::battery::Charge;
use crate::machine::parts::remote::Control;
use crate::ui::canvas::{Canvas, Cap, KeyState, Legend, Shading, area};
use crate::ui::hand::{Hand, Touch};
use crate::ui::{setup, theme};
use bevy_egui::egui::{Color32, Rect, Response, Sense, Ui, Vec2, pos2, vec2};

/// The tops of the three rows of buttons. Each row has its headings above it.
const ROWS: [f32; 3] = [222.0, 314.0, 406.0];
const BUTTON_HEIGHT: f32 = 46.0;
const HEADING: Color32 = Color32::from_gray(200);
const LAMP: Color32 = Color32::from_rgb(96, 232, 128);

/// The buttons under one heading.
struct Group {
    control: Control,
    heading: &'static str,
    row: usize,
    buttons: &'static [Button],
}

struct Button {
    key: Key,
    left: f32,
    width: f32,
    legend: Legend<'static>,
    hint: &'static str,
}

const fn word(key: Key, left: f32, text: &'static str, hint: &'static str) -> Button {
    Button {
        key,
        left,
        width: 112.0,
        legend: Legend::Text(text),
        hint,
    }
}

const fn arrow(key: Key, left: f32, direction: Vec2, hint: &'static str) -> Button {
    Button {
        key,
        left,
        width: 55.0,
        legend: Legend::Arrow(direction),
        hint,
    }
}

#[rustfmt::skip]
const GROUPS: &[Group] = &[
    Group { control: Control::Focus, heading: "FOCUS", row: 0, buttons: &[
        word(Key::Ok,    278.0, "AUTO", "Switches between automatic and manual focus"),
        word(Key::Left,  398.0, "NEAR", "Hold it to focus nearer"),
        word(Key::Right, 518.0, "FAR",  "Hold it to focus farther"),
    ] },
    Group { control: Control::Fader, heading: "FADER", row: 0, buttons: &[
        word(Key::Mute, 653.0, "FADE", "Fades the picture out, or in"),
    ] },
    Group { control: Control::Date, heading: "DATE", row: 0, buttons: &[
        word(Key::Info, 788.0, "ON/OFF", "Shows or hides the date"),
    ] },
    Group { control: Control::WhiteBalance, heading: "WHITE BALANCE", row: 1, buttons: &[
        word(Key::Digit1, 278.0, "AUTO",    "Follows the colour of the light"),
        word(Key::Digit2, 398.0, "INDOOR",  "Balances for a lamp"),
        word(Key::Digit3, 518.0, "OUTDOOR", "Balances for daylight"),
    ] },
    Group { control: Control::Power, heading: "POWER", row: 1, buttons: &[
        word(Key::Power, 788.0, "ON", "Switches the camera off, or on"),
    ] },
    Group { control: Control::Title, heading: "TITLE AND CLOCK", row: 2, buttons: &[
        word(Key::Menu,   278.0, "TITLE",     "Edits the title, and then sets the date and time"),
        arrow(Key::Left,  398.0, Vec2::LEFT,  "Goes to the previous place"),
        arrow(Key::Right, 461.0, Vec2::RIGHT, "Goes to the next place"),
        arrow(Key::Up,    524.0, Vec2::UP,    "Chooses the next letter or number"),
        arrow(Key::Down,  587.0, Vec2::DOWN,  "Chooses the previous letter or number"),
        word(Key::Back,   653.0, "ERASE",     "Erases a letter"),
        word(Key::Ok,     788.0, "DONE",      "Finishes editing"),
    ] },
];

pub fn draw(ui: &Ui, canvas: &Canvas, camcorder: &Camcorder, hand: &mut Hand) {
    let mut panel = Panel {
        ui,
        canvas,
        camcorder,
        hand,
    };
    let controls = camcorder.receiver.controls;
    for group in GROUPS {
        if controls.contains(&group.control) {
            panel.group(group);
        }
    }
    if controls.contains(&Control::Record) {
        panel.record_button();
    }
    if controls.contains(&Control::Zoom) {
        panel.zoom_rocker();
    }
    panel.light_button();
    panel.battery();
}

/// Whether a button's lamp is lit, if it has one. The lamps show the camera's own state.
fn lamp_of(control: Control, key: Key, camera: &Camera) -> Option<bool> {
    let optics = &camera.optics;
    let is_so = match (control, key) {
        (Control::Focus, Key::Ok) => optics.is_auto_focus,
        (Control::WhiteBalance, Key::Digit1) => optics.white_balance == WhiteBalance::Auto,
        (Control::WhiteBalance, Key::Digit2) => optics.white_balance == WhiteBalance::Indoor,
        (Control::WhiteBalance, Key::Digit3) => optics.white_balance == WhiteBalance::Outdoor,
        (Control::Fader, _) => optics.is_faded,
        (Control::Power, _) => true,
        _ => return None,
    };
    Some(is_so && camera.is_on())
}

struct Panel<'a> {
    ui: &'a Ui,
    canvas: &'a Canvas,
    camcorder: &'a Camcorder<'a>,
    hand: &'a mut Hand,
}

impl Panel<'_> {
    fn sense(&self, place: Rect, hint: &str) -> Response {
        let id = self.ui.id().with("camcorder").with(hint);
        let on_screen = self.canvas.on_screen(place);
        self.ui
            .interact(on_screen, id, Sense::CLICK)
            .on_hover_text(hint)
    }

    /// Makes a place on the body send a key for as long as the pointer holds it.
    fn sense_key(&mut self, place: Rect, key: Key, hint: &str) -> Response {
        let response = self.sense(place, hint);
        let receiver = self.camcorder.receiver.name.into();
        self.hand.feel(&response, Touch::Keypad { receiver, key });
        response
    }

    /// Whether the camcorder is getting this key, from any control.
    fn is_receiving(&self, key: Key) -> bool {
        let now = self.camcorder.machine.now();
        self.camcorder.receiver.module.sending(now) == Some(key)
    }

    fn heading(&self, text: &str, over: Rect) {
        let centre = over.center_top() - vec2(0.0, 19.0);
        self.canvas.text(centre, text, 21.0, HEADING);
    }

    fn group(&mut self, group: &Group) {
        let mut bounds = Rect::NOTHING;
        for button in group.buttons {
            let corner = pos2(button.left, ROWS[group.row]);
            let place = Rect::from_min_size(corner, vec2(button.width, BUTTON_HEIGHT));
            bounds = bounds.union(place);
            let response = self.sense_key(place, button.key, button.hint);
            let state = KeyState::of(&response, false);
            let face = self.canvas.key(place, Cap::GREY, button.legend, state);

            if let Some(is_lit) = lamp_of(group.control, button.key, self.camcorder.camera) {
                let centre = face.center_bottom() - vec2(0.0, 5.0);
                let colour = if is_lit { LAMP } else { Color32::from_gray(30) };
                self.canvas
                    .fill(Rect::from_center_size(centre, vec2(44.0, 5.0)), 2.0, colour);
            }
        }
        self.heading(group.heading, bounds);
    }

    fn record_button(&mut self) {
        let place = Rect::from_center_size(pos2(850.0, 126.0), Vec2::splat(82.0));
        let response = self.sense_key(place, Key::Record, "Starts or stops recording");
        let state = KeyState::of(&response, self.is_receiving(Key::Record));
        let cap = Cap {
            roundness: 0.5,
            legend_size: 0.33,
            ..Cap::RED
        };
        self.canvas.key(place, cap, Legend::Text("REC"), state);
    }

    fn zoom_rocker(&mut self) {
        let rocker = area(606.0, 92.0, 786.0, 134.0);
        let (wide, tele) = rocker.split_left_right_at_fraction(0.5);
        let cap = Cap {
            plastic: Shading::new([52, 54, 61], [26, 27, 31]),
            roundness: 0.5,
            legend_size: 0.62,
            ..Cap::GREY
        };
        let ends = [
            (wide, Key::ZoomOut, "W", "Hold it to zoom out"),
            (tele, Key::ZoomIn, "T", "Hold it to zoom in"),
        ];
        for (end, key, letter, hint) in ends {
            let response = self.sense_key(end, key, hint);
            let state = KeyState::of(&response, self.is_receiving(key));
            // Each end shows its own half of one long key.
            let half = self.canvas.within(
                end.expand(6.0)
                    .translate((end.center() - rocker.center()).normalized() * 6.0),
            );
            let face = half.key(rocker, cap, Legend::Text(""), state);
            let ink = cap.ink_when(state);
            half.text(pos2(end.center().x, face.center().y), letter, 27.0, ink);
        }
        self.canvas.line(
            rocker.center_top(),
            rocker.center_bottom(),
            3.0,
            Color32::from_gray(9),
        );
        let magnification = self.camcorder.camera.optics.magnification();
        let caption = format!("ZOOM {magnification:.1}×");
        self.canvas.text(
            pos2(rocker.center().x, 156.0),
            &caption,
            20.0,
            Color32::from_gray(226),
        );
    }

    /// The light is not the firmware's to set, so this button opens a menu.
    fn light_button(&mut self) {
        let corner = pos2(653.0, ROWS[1]);
        let place = Rect::from_min_size(corner, vec2(112.0, BUTTON_HEIGHT));
        let response = self.sense(place, "Sets the light, the battery and the viewfinder");
        let state = KeyState::of(&response, false);
        self.canvas
            .key(place, Cap::GREY, Legend::Text("ADJUST"), state);
        self.heading("LIGHT", place);
        self.offer_setup(&response);
    }

    fn battery(&mut self) {
        const BARS: u8 = 5;
        let Ok(charge) = self.camcorder.machine.chip::<Charge>(None) else {
            return;
        };
        let pack = area(922.0, 204.0, 996.0, 452.0);
        self.canvas
            .shade(pack, 12.0, Shading::new([58, 60, 67], [24, 25, 28]));
        self.canvas
            .fill(area(940.0, 228.0, 978.0, 388.0), 5.0, Color32::from_gray(9));
        self.canvas
            .text_in(area(926.0, 400.0, 992.0, 436.0), "BATT", 21.0, HEADING);
        let lit_bars = charge.percent.div_ceil(100 / BARS);
        for bar in 0..BARS {
            let colour = match lit_bars {
                _ if bar >= lit_bars => Color32::from_gray(32),
                1 => theme::ALARM,
                _ => LAMP,
            };
            let bottom = 380.0 - 30.0 * f32::from(bar);
            self.canvas
                .fill(area(947.0, bottom - 24.0, 971.0, bottom), 2.0, colour);
        }
        let response = self.sense(pack, "Sets the battery's charge");
        self.offer_setup(&response);
    }

    fn offer_setup(&mut self, response: &Response) {
        theme::lasting_popup(response, |ui| {
            setup::camera(ui, self.camcorder.machine, self.hand);
        });
    }
}
