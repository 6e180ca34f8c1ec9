//! Changing addresses, wires, cables and boards in a running world.

use super::*;
use crate::devices::terminal::Terminal;
use crate::machine::serial::CableEnds;
use crate::machine::tools::cables::find_port;
use crate::machine::tools::probe::Probe;
use crate::machine::{Board, Bus, Mapped, Pins, Scanline, Wire};
use bevy_app::App;
use bevy_ecs::prelude::*;
use proptest::prelude::*;

/// For ever copies `$8000` to `$00`, and `$9000` to `$01`. A read that nothing answers gives the
/// high byte of its own address, which was the last byte on the bus.
const COPY_BOTH: &[u8] = &[
    LDA,
    0x00,
    0x80,
    STA_ZERO_PAGE,
    0,
    LDA,
    0x00,
    0x90,
    STA_ZERO_PAGE,
    1,
    BRA,
    0xF4,
];

/// A port at `$8000`, whose bit 0 a latch pulls low.
const PORT_AND_LATCH: TestBoard = TestBoard {
    parts: r#""port": InputPort(at: 0x8000), "latch": Latch(at: 0xA000)"#,
    links: r#"wires: [("latch.0", "port.0")]"#,
    code: COPY_BOTH,
    handler: &[],
};

fn entity(machine: &Machine, name: &str) -> Entity {
    machine.part(name).unwrap().id()
}

fn pins(machine: &Machine, name: &str) -> Pins {
    *machine.part(name).unwrap().get().unwrap()
}

fn only<C: Component>(machine: &mut Machine) -> Entity {
    let world = machine.world_mut();
    let mut query = world.query_filtered::<Entity, With<C>>();
    query.single(world).unwrap()
}

fn insert(machine: &mut Machine, name: &str, component: impl Component) {
    let part = entity(machine, name);
    machine.world_mut().entity_mut(part).insert(component);
}

/// Runs a line, and returns what the firmware has then read at `$8000` and at `$9000`.
fn firmware_sees(machine: &mut Machine) -> [u8; 2] {
    machine.run_line();
    [ram(machine)[0], ram(machine)[1]]
}

#[test]
fn firmware_sees_a_part_move_and_a_wire_go_from_the_next_line_on() {
    let mut machine = PORT_AND_LATCH.build();
    assert_eq!(firmware_sees(&mut machine), [0xFE, 0x90]);

    insert(&mut machine, "port", Mapped(0x9000..=0x9000));
    assert_eq!(firmware_sees(&mut machine), [0x80, 0xFE]);

    let wire = only::<Wire>(&mut machine);
    machine.world_mut().despawn(wire);
    assert_eq!(firmware_sees(&mut machine), [0x80, 0xFF]);

    let from = pins(&machine, "latch").output("3").unwrap();
    let to = pins(&machine, "port").input("7").unwrap();
    machine.world_mut().spawn(Wire::new(from, to));
    assert_eq!(firmware_sees(&mut machine), [0x80, 0x7F]);
}

#[test]
fn the_page_tables_follow_a_memory_that_moves() {
    let mut machine = TestBoard {
        parts: r#""bank": Rom(at: 0x8000, size: 0x100)"#,
        code: COPY_BOTH,
        ..TestBoard::default()
    }
    .build();
    assert_eq!(firmware_sees(&mut machine), [0xFF, 0x90]);
    insert(&mut machine, "bank", Mapped(0x9000..=0x90FF));
    assert_eq!(firmware_sees(&mut machine), [0x80, 0xFF]);
}

#[test]
fn a_part_answers_only_while_it_is_on_the_board_and_in_the_world() {
    let mut machine = PORT_AND_LATCH.build();
    let board = only::<Board>(&mut machine);
    let whole = machine.world().get::<Board>(board).unwrap().clone();
    let port = entity(&machine, "port");

    let mut without_port = whole.clone();
    without_port.0.retain(|&part| part != port);
    machine.world_mut().entity_mut(board).insert(without_port);
    assert_eq!(firmware_sees(&mut machine), [0x80, 0x90]);

    machine.world_mut().entity_mut(board).insert(whole);
    assert_eq!(firmware_sees(&mut machine), [0xFE, 0x90]);

    let latch = entity(&machine, "latch");
    machine.world_mut().despawn(latch);
    assert_eq!(firmware_sees(&mut machine), [0xFF, 0x90]);
    machine.world_mut().despawn(port);
    assert_eq!(firmware_sees(&mut machine), [0x80, 0x90]);
}

#[test]
fn a_cable_that_is_moved_carries_bytes_to_its_new_end() {
    let text =
        r#"Scene(parts: {"a": Terminal, "b": Terminal, "c": Terminal}, cables: [("a", "b")])"#;
    let mut machine = Scene::from_text(text).unwrap().machine;
    let send = |machine: &mut Machine, bytes: &[u8]| {
        let sent = machine.update(Some("a"), |terminal: &mut Terminal| terminal.send(bytes));
        sent.unwrap();
        run_fields(machine, 1);
    };
    send(&mut machine, b"one");

    let ends = CableEnds {
        ports: ["a", "c"].map(|name| find_port(&machine, name).unwrap()),
        has_handshake: true,
    };
    let cable = only::<CableEnds>(&mut machine);
    machine.world_mut().entity_mut(cable).insert(ends);
    send(&mut machine, b"two");
    machine.world_mut().despawn(cable);
    send(&mut machine, b"lost");

    assert_eq!(machine.report()["b"]["received"], "one");
    assert_eq!(machine.report()["c"]["received"], "two");
}

#[test]
fn restoring_a_snapshot_puts_addresses_and_wires_back() {
    let mut machine = PORT_AND_LATCH.build();
    machine.run_line();
    let before = machine.snapshot();

    insert(&mut machine, "port", Mapped(0x9000..=0x9000));
    let wire = only::<Wire>(&mut machine);
    machine.world_mut().despawn(wire);
    let after = machine.snapshot();
    let entities = machine.world().entities().count_spawned();

    for _ in 0..2 {
        machine.restore(&before);
        assert_eq!(firmware_sees(&mut machine), [0xFE, 0x90]);
        machine.restore(&after);
        assert_eq!(firmware_sees(&mut machine), [0x80, 0xFF]);
        assert_eq!(machine.world().entities().count_spawned(), entities);
    }
}

#[test]
fn a_systems_commands_change_the_wiring_when_its_line_ends_and_a_probe_sees_it() {
    fn cut_wires(wires: Query<Entity, With<Wire>>, bus: Res<Bus>, mut commands: Commands) {
        if bus.now() == Time::LINE {
            for wire in &wires {
                commands.entity(wire).despawn();
            }
        }
    }
    let mut machine = PORT_AND_LATCH.build_with(|app: &mut App| {
        app.add_systems(Scanline, cut_wires);
    });
    let mut probe = Probe::new(&machine, &["port.0"]).unwrap();
    let mut seen = Vec::new();
    let mut edges = Vec::new();
    for _ in 0..3 {
        seen.push(firmware_sees(&mut machine)[0]);
        let collected = probe.collect(&machine).iter();
        edges.extend(collected.map(|probed| (probed.edge.time, probed.edge.level)));
    }
    assert_eq!(seen, [0xFE, 0xFE, 0xFF]);
    assert_eq!(edges, [(Time::LINE * 2, true)]);
}

proptest! {
    #![proptest_config(crate::testing::seeded(32))]

    /// Each step adds a wire from a bit of the latch to a bit of the port, or removes one.
    #[test]
    fn an_input_is_low_exactly_while_some_wire_to_it_is_low(
        steps in prop::collection::vec((0..8_u8, 0..3_u8, any::<bool>(), any::<bool>()), 1..20),
    ) {
        let latch_value = 0b1100_1010_u8;
        let mut machine = TestBoard {
            parts: &format!(r#""port": InputPort(at: 0x8000), "latch": Latch(at: 0xA000, value: {latch_value})"#),
            code: COPY_BOTH,
            ..TestBoard::default()
        }
        .build();
        let latch = pins(&machine, "latch");
        let port = pins(&machine, "port");

        let mut wires: Vec<(Entity, Wire)> = Vec::new();
        for (from, to, is_inverted, removes) in steps {
            if removes && !wires.is_empty() {
                let (entity, _) = wires.remove(usize::from(from) % wires.len());
                machine.world_mut().despawn(entity);
            } else {
                let mut wire = Wire::new(latch.output_at(from), port.input_at(to));
                wire.is_inverted = is_inverted;
                wires.push((machine.world_mut().spawn(wire).id(), wire));
            }

            let mut expected = 0xFF;
            for (_, wire) in &wires {
                if (latch_value >> wire.from.bit & 1 != 0) == wire.is_inverted {
                    expected &= !(1 << wire.to.bit);
                }
            }
            prop_assert_eq!(firmware_sees(&mut machine)[0], expected);
        }
    }
}
