//! Which sets a scene has, and what belongs to each.

use super::{
    Memory, draw, is_remote_on, next_alone, piece, set_alone, sole_receiver, toggle_remote,
};
use crate::machine::Machine;
use crate::machine::parts::remote::{self, Control};
use crate::scene::document::Document;
use crate::scene::{Changes, Origin, Scene};
use crate::ui::bindings::Bindings;
use crate::ui::cabinet::Placement;
use crate::ui::camcorder::Camcorder;
use crate::ui::input::Pressed;
use crate::ui::instruments::Instruments;
use crate::ui::panels::Panels;
use crate::ui::simulation::Controller;
use crate::ui::view::View;
use crate::ui::{help, theme, vtr};
use bevy_egui::egui::{Context, Pos2, RawInput, Rect, Shape, vec2};

fn built_in(name: &str) -> Machine {
    Origin::built_in(name).open().unwrap().machine
}

fn controller_on(name: &str) -> Controller {
    let scene = Origin::built_in(name).open().unwrap();
    Controller::new(scene, Vec::new(), Instruments::default())
}

fn own_scene(text: &str) -> Machine {
    let document = Document::new("own.ron".as_ref(), text);
    Scene::build(&document, &Changes::default())
        .unwrap()
        .machine
}

fn labels(machine: &Machine) -> Vec<String> {
    let sets = piece::sets(machine).into_iter();
    sets.map(|set| set.label).collect()
}

#[test]
fn each_set_of_a_built_in_scene_is_labelled() {
    assert_eq!(labels(&built_in("tv")), ["TELEVISION"]);
    assert_eq!(
        labels(&built_in("camcorder")),
        ["CAMCORDER", "TAPE MONITOR", "VIDEO TAPE RECORDER"]
    );
    assert_eq!(
        labels(&built_in("studio")),
        ["CAMCORDER", "TELEVISION", "VIDEO TAPE RECORDER"]
    );
    assert!(labels(&built_in("sbc")).is_empty());
}

#[test]
fn a_design_has_the_remote_and_no_buttons_that_its_firmware_ignores() {
    let machine = own_scene(include_str!("../../../scenes/overlays/viewfinder.ron"));
    let controls = Camcorder::find(&machine).unwrap().receiver.controls;
    assert!(controls.contains(&Control::Zoom));
    assert!(!controls.contains(&Control::Title));
    assert!(remote::has_handset(&machine));
    assert!(!remote::has_handset(&built_in("camcorder")));
}

#[test]
fn the_camcorders_remote_is_hidden_until_it_is_asked_for() {
    let controller = controller_on("camcorder");
    let mut view = View::default();
    assert!(!is_remote_on(&controller, &view));
    toggle_remote(&controller, &mut view);
    assert!(is_remote_on(&controller, &view));
    assert!(is_remote_on(&controller_on("tv"), &view));
}

#[test]
fn one_key_shows_each_set_alone_in_turn_and_only_a_lone_camcorder_takes_the_remote() {
    let machine = built_in("studio");
    let mut shown = Vec::new();
    let mut alone = next_alone(&machine, None);
    while let Some(set) = set_alone(&machine, alone) {
        shown.push((set.label, sole_receiver(&machine, alone)));
        alone = next_alone(&machine, alone);
    }
    let expected = [
        ("TELEVISION".to_owned(), None),
        ("CAMCORDER".to_owned(), Some("cam_remote")),
        ("VIDEO TAPE RECORDER".to_owned(), None),
    ];
    assert_eq!(shown, expected);
    assert_eq!(alone, None);
    assert_eq!(next_alone(&built_in("tv"), None), None);
}

#[test]
fn a_deck_has_only_the_buttons_and_the_display_of_the_board_that_works_it() {
    let machine = own_scene(
        r#"Scene(
            parts: {
                "cpu": R65C02(), "duart": St16c2550(at: 0xA000), "port": InputPort(at: 0x8000),
                "panel": FrontPanel(at: 0x8020), "play": Button(label: "Play"),
                "first": Deck(), "second": Deck(), "loose": Deck(),
                "other_cpu": R65C02(), "other_port": InputPort(at: 0x8000), "bell": Button(label: "STOP"),
            },
            boards: {"vtr": ["cpu", "duart", "port", "panel"], "other": ["other_cpu", "other_port"]},
            cables: [("duart.a", "first"), ("duart.b", "second")],
            wires: [("play.out", "port.0"), ("bell.out", "other_port.0")],
        )"#,
    );
    let parts = ["panel", "play", "bell"];
    let fronts: Vec<_> = vtr::all(&machine)
        .iter()
        .map(|vtr| parts.map(|part| vtr.has_part(part)))
        .collect();
    assert_eq!(fronts, [[true, true, false], [false; 3], [false; 3]]);
    assert_eq!(
        labels(&machine),
        ["RECORDER: FIRST", "RECORDER: SECOND", "RECORDER: LOOSE"]
    );
}

/// A piece of text that is painted in the window.
struct Words {
    text: String,
    place: Rect,
    /// The part of the window in which it can be seen.
    clip: Rect,
}

/// What a window of this size shows.
struct Shown {
    words: Vec<Words>,
    placements: Vec<Placement>,
}

fn show(controller: &mut Controller, view: &View, window: Rect) -> Shown {
    let context = Context::default();
    theme::apply(&context);
    let bindings = Bindings::usual();
    let mut memory = Memory::default();
    let mut placements = Vec::new();
    let mut shapes = Vec::new();
    // An overlay takes its first frames to find its size.
    for _ in 0..4 {
        let input = RawInput {
            screen_rect: Some(window),
            ..RawInput::default()
        };
        let output = context.run_ui(input, |ui| {
            let mut panels = Panels {
                controller: &mut *controller,
                view,
                bindings: &bindings,
                requests: Vec::new(),
            };
            placements = draw(ui, window, &mut panels, &mut memory);
            if view.show_help {
                help::draw(ui.ctx(), &mut panels, &Pressed::default());
            }
        });
        shapes.clone_from(&output.shapes);
    }
    let mut words = Vec::new();
    for clipped in shapes {
        if let Shape::Text(text) = clipped.shape {
            words.push(Words {
                text: text.galley.text().into(),
                place: text.visual_bounding_rect(),
                clip: clipped.clip_rect.intersect(window),
            });
        }
    }
    Shown { words, placements }
}

#[test]
fn no_word_of_the_studio_or_its_help_is_clipped_or_over_a_picture_from_1024_by_640_upwards() {
    let mut controller = controller_on("studio");
    let keyboard_help = View {
        show_help: true,
        ..View::default()
    };
    let gamepad_help = View {
        is_help_turned: true,
        ..keyboard_help.clone()
    };
    let views = [
        (View::default(), "TRACKING"),
        (View::default(), "WHITE BALANCE"),
        (keyboard_help, "The mouse works"),
        (gamepad_help, "No gamepad"),
    ];
    for size in [
        vec2(1024.0, 640.0),
        vec2(1024.0, 1280.0),
        vec2(3440.0, 1440.0),
    ] {
        let window = Rect::from_min_size(Pos2::ZERO, size);
        for (view, expected) in &views {
            let shown = show(&mut controller, view, window);
            assert!(
                shown
                    .words
                    .iter()
                    .any(|words| words.text.contains(expected)),
                "{expected}"
            );
            assert_eq!(shown.placements.len(), 2);
            for Words { text, place, clip } in &shown.words {
                if text.trim().is_empty() {
                    continue;
                }
                assert!(clip.expand(1.0).contains_rect(*place), "{text} in {size}");
                for placement in &shown.placements {
                    assert!(
                        view.show_help || !placement.tube.intersects(*place),
                        "{text}"
                    );
                }
            }
        }
    }
}
