//! Which systems a machine has, and the order in which they run.

use super::*;
use crate::devices::terminal::Terminal;
use crate::machine::{Demand, Phase, Scanline};
use bevy_app::App;
use bevy_ecs::prelude::*;

fn system_count(parts: &str) -> usize {
    let scene = Scene::from_text(&format!("Scene(parts: {{{parts}}})"));
    scene.unwrap().machine.schedule.systems_len()
}

#[test]
fn a_scene_has_one_system_for_each_kind_of_part_that_acts_and_no_others() {
    assert_eq!(system_count(""), 0);
    assert_eq!(system_count(r#""cpu": R65C02, "latch": Latch(at: 0)"#), 1);
    assert_eq!(
        system_count(r#""a": Terminal, "b": Terminal, "c": Remote"#),
        2
    );
}

#[test]
fn a_plugins_systems_run_in_the_order_of_their_phases() {
    #[derive(Resource, Default)]
    struct Order(Vec<Phase>);

    const PHASES: [Phase; 7] = [
        Phase::Input,
        Phase::Sync,
        Phase::Cpu,
        Phase::Serial,
        Phase::Devices,
        Phase::Picture,
        Phase::Sound,
    ];
    let plugin = |app: &mut App| {
        app.init_resource::<Order>();
        for phase in PHASES.into_iter().rev() {
            let note = move |mut order: ResMut<Order>| order.0.push(phase);
            app.add_systems(Scanline, note.in_set(phase));
        }
    };
    let mut machine = with_plugin("Scene(parts: {})", plugin).unwrap();
    machine.run_line();
    assert_eq!(machine.world().resource::<Order>().0, PHASES);
    assert_eq!(machine.now(), Time::LINE);
}

#[test]
fn systems_that_cannot_be_ordered_are_an_error() {
    let plugin = |app: &mut App| {
        app.add_systems(Scanline, (|| {}).after(Phase::Sound).before(Phase::Input));
    };
    let error = with_plugin("Scene(parts: {})", plugin).err().unwrap();
    assert!(error.to_string().contains("cannot be ordered"), "{error}");
}

#[test]
fn a_part_gets_exact_edges_from_an_earlier_part_of_its_own_phase() {
    // At 115,200 baud a bit is a seventh of a line, so an edge that came a line late would garble
    // the byte. An oscillator at half that rate sends `U` for ever.
    let text = r#"Scene(
        parts: {"idle": Terminal, "bits": Oscillator(hz: 57_600), "listener": Terminal(baud: 115_200)},
        wires: [("bits.out", "listener.rx")],
    )"#;
    let mut machine = Scene::from_text(text).unwrap().machine;
    machine.run_until(Time::from_ms(1));
    let received = machine
        .chip::<Terminal>(Some("listener"))
        .unwrap()
        .received_after(0);
    assert_eq!(received, b"UUUUUUUUUUU");
}

#[test]
fn nothing_is_allocated_line_by_line() {
    for name in ["tv", "camcorder", "studio", "dual"] {
        let mut machine = built_in(name);
        machine.set_demand(Demand::ALL);
        run_fields(&mut machine, 70);
        // A command over a cable may allocate, but a field has 262 lines.
        let allocations = allocation_counter::measure(|| run_fields(&mut machine, 20));
        let count = allocations.count_total;
        assert!(count < 20 * 10, "{name}: {count}");
    }
}
