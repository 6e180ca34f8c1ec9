//! Which sets a scene has, and what belongs to each.

use super::{is_remote_on, next_alone, piece, set_alone, sole_receiver, toggle_remote};
use crate::machine::Machine;
use crate::machine::parts::remote::{self, Control};
use crate::scene::document::Document;
use crate::scene::{Changes, Origin, Scene};
use crate::ui::camcorder::Camcorder;
use crate::ui::instruments::Instruments;
use crate::ui::simulation::Controller;
use crate::ui::view::View;
use crate::ui::vtr;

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
