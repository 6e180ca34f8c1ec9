use super::debugger::{Breakpoint, Debugger, Stop, Stride};
use super::raster::{Kind, Raster};
use super::timeline::Timeline;
use crate::devices::remote::Key;
use crate::machine::debug::{Access, Cpu, Profile};
use crate::machine::{Demand, Machine};
use crate::scene::document::Document;
use crate::scene::player::{Player, Status};
use crate::scene::scenario::{Action, Scenario};
use crate::scene::{Changes, Origin, Scene};
use crate::time::Time;
use proptest::prelude::*;

/// It counts in `$10`, twice over in X, and now and then touches what is not there.
const PROGRAM: &[u8] = &[
    0xA2, 0xFF, 0x9A, //       C000 LDX #$FF, TXS
    0x20, 0x10, 0xC0, //       C003 JSR $C010
    0xE6, 0x10, //             C006 INC $10
    0xD0, 0xF9, //             C008 BNE $C003
    0x8D, 0x00, 0x90, //       C00A STA $9000
    0x80, 0xF4, 0xEA, //       C00D BRA $C003
    0x20, 0x15, 0xC0, 0xE8, 0x60, // C010 JSR $C015, INX, RTS
    0xE8, 0x60, //             C015 INX, RTS
];

struct Rig {
    machine: Machine,
    timeline: Timeline,
    debugger: Debugger,
}

impl Rig {
    fn on(machine: Machine) -> Self {
        Self {
            timeline: Timeline::new(&machine),
            machine,
            debugger: Debugger::default(),
        }
    }

    fn built_in(name: &str) -> Self {
        Self::on(Origin::built_in(name).open().unwrap().machine)
    }

    fn program() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut rom = PROGRAM.to_vec();
        rom.resize(0x3FFC, 0);
        std::fs::write(
            folder.path().join("rom.bin"),
            [&rom[..], &[0x00, 0xC0, 0, 0]].concat(),
        )
        .unwrap();
        let scene = r#"Scene(parts: {"cpu": R65C02, "ram": Ram(at: 0, size: 0x200), "rom": Rom(at: 0xC000, size: 0x4000, image: "rom.bin")})"#;
        Self::on(
            Scene::build(
                &Document::new(&folder.path().join("a.ron"), scene),
                &Changes::default(),
            )
            .unwrap()
            .machine,
        )
    }

    fn cpu(&self) -> Cpu<'_> {
        self.machine.cpu(None).unwrap()
    }

    fn land(&mut self, stop: Stop) {
        self.debugger
            .land(&mut self.machine, &mut self.timeline, stop, &mut |_, _| {});
    }

    fn go_to(&mut self, time: Time) {
        self.land(Stop {
            time,
            reason: String::new(),
        });
    }

    /// Runs until `ms` after power-on. If something stops it first, returns where.
    fn run(&mut self, ms: u32) -> Option<u16> {
        if self.timeline.is_halted() {
            let start = self.machine.now();
            self.timeline.seek(&mut self.machine, start, &mut |_, _| {});
        }
        while self.machine.now() < Time::from_ms(ms) {
            self.timeline.run_line(&mut self.machine);
            if let Some(stop) = self.debugger.check(&self.machine) {
                self.land(stop);
                return Some(self.cpu().registers().pc);
            }
        }
        None
    }

    fn step(&mut self, stride: Stride) -> u16 {
        self.debugger.aim_step(&mut self.machine, stride);
        self.run(1000).unwrap()
    }

    fn set(&mut self, access: Access, place: &str, condition: &str) {
        let (cpu, place, condition) = ("cpu".into(), place.into(), condition.into());
        self.debugger.breakpoints = vec![Breakpoint {
            cpu,
            place,
            access,
            condition,
            is_enabled: true,
        }];
        self.debugger.arm(&mut self.machine);
    }

    fn press(&mut self, key: Key) {
        for action in [Action::KeyDown(key), Action::KeyUp(key)] {
            self.timeline.input(&mut self.machine, action).unwrap();
        }
    }

    fn state(&self) -> impl PartialEq + use<> {
        let picture = self
            .machine
            .tube(None)
            .ok()
            .map(|tube| tube.picture().clone());
        (
            self.machine.report(),
            self.machine.memory("ram").ok().map(<[u8]>::to_vec),
            picture,
        )
    }
}

#[test]
fn steps_go_in_over_out_and_back() {
    let mut rig = Rig::program();
    rig.set(Access::Execute, "$C003", "[$10] == 200");
    assert_eq!(
        (rig.run(100), rig.cpu().peek(0x10)),
        (Some(0xC003), Some(200))
    );
    let strides = [
        Stride::In,
        Stride::In,
        Stride::Out,
        Stride::Out,
        Stride::In,
        Stride::In,
        Stride::Over,
    ];
    assert_eq!(
        strides.map(|stride| rig.step(stride)),
        [0xC010, 0xC015, 0xC013, 0xC006, 0xC008, 0xC003, 0xC006]
    );

    let backwards = [(); 3].map(|()| {
        rig.land(rig.debugger.previous(&rig.machine).unwrap());
        (
            rig.cpu().registers().pc,
            rig.cpu()
                .calls()
                .frames
                .iter()
                .map(|frame| frame.from)
                .collect::<Vec<_>>(),
        )
    });
    assert_eq!(
        backwards,
        [
            (0xC014, vec![0xC003]),
            (0xC013, vec![0xC003]),
            (0xC016, vec![0xC003, 0xC010])
        ]
    );
}

#[test]
fn a_watchpoint_and_a_warning_stop_before_the_instruction_that_does_it() {
    let mut rig = Rig::program();
    rig.set(Access::Write, "$0F..$11", "value == 7");
    assert_eq!(
        (rig.run(100), rig.cpu().peek(0x10)),
        (Some(0xC006), Some(6))
    );
    rig.set(Access::Read, "$9000", "");
    rig.debugger.stop_on.push("bus-unmapped");
    // A turn of the loop is 6 + 6 + 2 + 6 + 2 + 6 + 5 + 3 cycles. The last of 256 has 4 + 3 - 1 more.
    let stops = [(); 3].map(|()| (rig.run(100), rig.cpu().cycles()));
    assert_eq!(
        stops,
        [0, 1, 2].map(|turn| (Some(0xC00A), 7 + 4 + 256 * 36 - 1 + turn * (256 * 36 + 6)))
    );
}

#[test]
fn an_edit_in_mid_line_is_seen_at_once_and_is_part_of_the_past() {
    let mut rig = Rig::program();
    rig.set(Access::Execute, "$C006", "[$10] == 9");
    rig.run(100);
    let time = rig.timeline.position(&rig.machine);
    rig.timeline
        .input(
            &mut rig.machine,
            Action::Poke {
                cpu: None,
                at: "$10".into(),
                bytes: vec![0x7F],
            },
        )
        .unwrap();
    rig.go_to(time);
    assert_eq!(
        (
            rig.cpu().peek(0x10),
            rig.step(Stride::In),
            rig.cpu().peek(0x10)
        ),
        (Some(0x7F), 0xC008, Some(0x80))
    );
    rig.go_to(time - Time(1));
    assert_eq!(rig.cpu().peek(0x10), Some(9));
}

#[test]
fn the_profile_has_the_data_sheets_cycles() {
    let mut rig = Rig::program();
    rig.machine
        .use_hooks(|_, _, hooks| hooks.profile = Some(Profile::default()));
    rig.run(100);
    let routines = &rig.cpu().hooks().profile.as_ref().unwrap().routines;
    let each = |address| {
        [routines[&Some(address)].own, routines[&Some(address)].total]
            .map(|cycles| (cycles as f64 / routines[&Some(address)].calls as f64).round())
    };
    assert_eq!([0xC010, 0xC015].map(each), [[14.0, 22.0], [8.0, 8.0]]);
    assert!(routines[&None].worst_field.abs_diff(33_367) < 40);
}

#[test]
fn rewind_reaches_back_a_minute() {
    let mut rig = Rig::program();
    rig.run(70_500);
    assert!((63.0..65.0).contains(&(rig.machine.now() - rig.timeline.earliest()).as_seconds()));
}

#[test]
fn a_new_input_ends_the_old_future() {
    let mut rig = Rig::built_in("tv");
    rig.run(1200);
    rig.press(Key::Menu);
    rig.run(2400);
    rig.go_to(Time::from_ms(1100));
    rig.press(Key::Mute);
    rig.run(2400);
    let text = rig.machine.osd_text(None).unwrap().concat();
    assert!(text.contains("MUTE") && !text.contains("PICTURE"), "{text}");
}

#[test]
fn what_was_done_plays_again_as_a_scenario() {
    let mut rig = Rig::built_in("tv");
    for (ms, key) in [(300, Key::Menu), (700, Key::Down), (1000, Key::Ok)] {
        rig.run(ms);
        rig.press(key);
    }
    rig.timeline
        .input(
            &mut rig.machine,
            Action::Send {
                to: Some("service".into()),
                bytes: b"W 8010 2\r".into(),
            },
        )
        .unwrap();
    rig.run(1300);
    let text = super::script::write(&Origin::built_in("tv"), rig.timeline.past(), &rig.machine);
    assert!(
        text.contains("WaitMs(400),\n        KeyDown(\"Down\"),")
            && text.contains("text: \"CLOCK\""),
        "{text}"
    );

    let scenario = Scenario::parse(Document::new("a.ron".as_ref(), &text)).unwrap();
    let mut machine = scenario.scene().unwrap().machine;
    let mut player = Player::new(scenario.into(), &mut machine).unwrap();
    while matches!(player.poll(&mut machine), Status::Playing) {
        machine.run_line();
    }
    assert!(matches!(player.poll(&mut machine), Status::Passed));
    assert_eq!(machine.cpu(None).unwrap().peek(0x8010), Some(2));
}

#[test]
fn a_character_is_where_the_tube_shows_it_and_knows_who_wrote_it() {
    for (scene, tube, column) in [("tv", "screen", 8), ("camcorder", "viewfinder", 1)] {
        let mut rig = Rig::built_in(scene);
        rig.go_to(Time::from_ms(400));
        let (name, mapping) = rig.machine.overlays_on(tube)[0];
        let display = rig.machine.osd(Some(name)).unwrap();
        let [left, top, right, bottom] = mapping
            .place(
                display
                    .page()
                    .layout(display.options())
                    .next()
                    .unwrap()
                    .cell(column),
            )
            .map(|edge| edge as usize);
        // The first line's fringe is the highest black on the tube.
        let picture = rig.machine.tube(Some(tube)).unwrap().picture();
        let first_black = (0..bottom).find(|&y| (left..right).any(|x| picture.rgb(x, y) == [0; 3]));
        assert!(
            first_black.is_some_and(|y| (top..top + 6).contains(&y)),
            "{scene} {top} {first_black:?}"
        );

        let writer = *display.writer(0, column).unwrap();
        rig.go_to(writer.time + Time(1));
        let callers = rig
            .cpu()
            .calls()
            .frames
            .iter()
            .rev()
            .map(|frame| frame.from);
        assert_eq!(
            writer.site.addresses(),
            [rig.cpu().registers().pc]
                .into_iter()
                .chain(callers)
                .collect::<Vec<_>>()
        );
        assert!(
            writer.site.addresses().len() > 2
                && rig.cpu().disassemble(writer.site.pc()).text == "sta  $8000"
        );
    }
}

#[test]
fn the_raster_has_the_nmi_at_the_top_and_a_keys_three_bytes() {
    let mut rig = Rig::built_in("tv");
    rig.run(200);
    let mut raster = Raster::new(&rig.machine, "cpu").unwrap();
    rig.press(Key::Menu);
    while rig.machine.now() < Time::from_ms(400) {
        rig.timeline.run_line(&mut rig.machine);
        raster.record(&rig.machine);
    }
    let events = |kind| {
        raster
            .fields
            .iter()
            .flat_map(|field| &field.events)
            .filter(move |event| event.kind == kind)
    };
    assert_eq!(
        events(Kind::Byte)
            .map(|event| &event.text[..11])
            .collect::<Vec<_>>(),
        ["uart.rx $00", "uart.rx $FF", "uart.rx $16"]
    );
    assert!(events(Kind::Command).any(|event| event.text.contains("'M' at 0,")));
    let field = raster.fields.back().unwrap();
    assert_eq!((field.scans.len(), field.events.len()), (525, 1));
    assert!(field.beam_at(field.events[0].time).0 <= 1);
}

#[test]
fn an_inspector_names_the_bits() {
    let mut rig = Rig::built_in("tv");
    rig.run(50);
    let row = |part, name| {
        rig.machine
            .inspect(part)
            .0
            .into_iter()
            .find(|row| row.0 == name)
            .unwrap()
            .1
    };
    assert_eq!(
        [
            row("uart", "MCR"),
            row("uart", "Line"),
            row("tuner", "channel")
        ],
        ["$0B  DTR RTS OP2", "9600 baud, 8N1", "$01  1"]
    );
}

proptest! {
    #![proptest_config(crate::testing::seeded(10))]
    #[test]
    fn neither_looking_nor_rewinding_changes_what_follows(
        scene in prop::sample::select(&["tv", "camcorder", "via", "dual"]),
        keys in prop::collection::vec(prop::sample::select(&[Key::Menu, Key::Ok, Key::Digit5, Key::Record, Key::VolumeUp]), 3),
        halts in prop::collection::vec(0..Time::from_ms(1200).0, 2),
    ) {
        let mut rig = Rig::built_in(scene);
        rig.machine.set_demand(Demand::ALL);
        for (index, key) in (1..).zip(keys) {
            rig.run(350 * index);
            rig.machine.has_remote().then(|| rig.press(key));
        }
        rig.run(1300);
        let first = rig.state();
        for halt in halts {
            rig.go_to(Time(halt));
            rig.machine.inspectable().for_each(|part| _ = rig.machine.inspect(part));
            (0..=0xFFFF).for_each(|address| _ = rig.cpu().peek(address));
        }
        rig.machine.use_hooks(|_, _, hooks| hooks.profile = Some(Profile::default()));
        rig.run(1300);
        prop_assert!(rig.state() == first);
    }
}
