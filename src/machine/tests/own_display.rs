//! A second kind of display chip, which uses only the public API. The keyers, the scope's decoder
//! and the scenario steps must work with it as they are.

use super::{run_fields, with_plugin};
use crate::machine::parts::{keyers, tube};
use crate::machine::tools::words::WordReader;
use crate::machine::tools::{displays, inspector};
use crate::machine::{Demand, Machine};
use crate::parts::{
    AddParts, Dot, Edge, FieldError, Levels, Logic, Overlay, OverlaySource, Part, PartBuilder,
    Phase, ProtocolDecoder, TextDisplay, Time, Warnings, Word,
};
use crate::scene::document::Document;
use crate::scene::player::{Player, Status};
use crate::scene::scenario::Scenario;
use bevy_app::App;

const COUNT: Levels = 1 << 0;
const HSYNC: Levels = 1 << 1;

/// It counts the rises of one pin, shows the count as text, and draws a green bar down the screen.
#[derive(Clone, Default, serde::Deserialize)]
#[serde(default)]
struct Counter {
    count: u8,
    #[serde(skip)]
    levels: Levels,
    #[serde(skip)]
    scan_start: Time,
}

impl Part for Counter {
    fn build(self, part: &mut PartBuilder) -> Result<(), FieldError> {
        part.chip(self)
            .text_display()
            .overlay()
            .protocol(&["count"], |counter| CountDecoder {
                count: counter.count,
            });
        Ok(())
    }
}

impl Logic for Counter {
    const INPUTS: &[&str] = &["count", "hsync"];

    fn power_on(&mut self, levels: Levels, _: &mut Warnings) {
        self.levels = levels;
    }

    fn set_inputs(&mut self, now: Time, levels: Levels, _: &mut Warnings) {
        let rose = levels & !self.levels;
        self.levels = levels;
        if rose & COUNT != 0 {
            self.count += 1;
        }
        if rose & HSYNC != 0 {
            self.scan_start = now;
        }
    }
}

impl TextDisplay for Counter {
    fn text(&self) -> Vec<String> {
        vec![format!("COUNT {:03}", self.count)]
    }
}

impl OverlaySource for Counter {
    fn draw(&mut self, _: Time, overlay: &mut Overlay) {
        // The bar is from 20 to 30 µs after HSYNC.
        let mut dots = [Dot::empty(); 30];
        dots[20..].fill(Dot::V_G | Dot::V_BLK);
        overlay.set_dot_clock(1_000_000);
        overlay.add_scan(self.scan_start, 0, dots);
    }
}

struct CountDecoder {
    count: u8,
}

impl ProtocolDecoder for CountDecoder {
    fn edge(&mut self, _: usize, edge: Edge) -> Option<Word> {
        if !edge.level {
            return None;
        }
        self.count += 1;
        Some(Word::new(edge.time..edge.time, self.count, "count"))
    }
}

/// The count goes up every 10 ms.
fn monitor() -> Machine {
    let text = r#"Scene(
        parts: {
            "bars": Source(picture: Bars), "encoder": Encoder, "separator": SyncSeparator,
            "deflection": Deflection, "decoder": Decoder, "keyer": Keyer, "screen": Tube,
            "pulses": Oscillator(hz: 100), "counter": Counter(count: 40),
        },
        wires: [("pulses.out", "counter.count"), ("deflection.hsync", "counter.hsync")],
        video: [
            ["bars", "encoder", "decoder", "keyer", "screen"],
            ["encoder", "separator", "deflection", "decoder"],
            ["counter", "keyer"],
        ],
    )"#;
    let plugin = |app: &mut App| {
        app.add_part::<Counter>("Counter")
            .add_chip::<Counter>(Phase::Devices);
    };
    with_plugin(text, plugin).unwrap()
}

#[test]
fn scenario_steps_read_its_text() {
    let text = r#"Scenario(steps: [
        ExpectOsd(text: "COUNT 042"),
        ExpectCell(line: 0, column: 8, text: "3", colour: "white", blink: false),
        ExpectNoOsd(text: "043"),
    ])"#;
    let scenario = Scenario::parse(Document::new("a.ron".as_ref(), text)).unwrap();
    let mut machine = monitor();
    let mut player = Player::new(scenario.into(), &mut machine).unwrap();
    loop {
        match player.poll(&mut machine) {
            Status::Playing => machine.run_line(),
            Status::Passed => break,
            Status::Failed(error) => panic!("{error}"),
        }
    }
    assert_eq!(
        displays::find(&machine, None).unwrap().text(),
        ["COUNT 044"]
    );
    assert!(inspector::inspectable(&machine).contains(&"counter"));
}

#[test]
fn a_keyer_puts_its_overlay_on_the_picture() {
    let mut machine = monitor();
    machine.set_demand(Demand::ALL);
    run_fields(&mut machine, 6);

    // The picture starts 4.8 µs after HSYNC ends, and has 14.3 pixels to the microsecond.
    let picture = tube::find(&machine, None).unwrap().picture();
    let green = [0, 255, 0];
    assert_ne!(picture.rgb(205, 400), green);
    assert_eq!(picture.rgb(230, 400), green);
    assert_eq!(picture.rgb(350, 400), green);
    assert_ne!(picture.rgb(375, 400), green);
    assert_eq!(keyers::feeding(&machine, "screen")[0].display, "counter");
}

#[test]
fn its_protocol_is_decoded() {
    let mut machine = monitor();
    let mut reader = WordReader::new(&machine, "counter.count").unwrap();
    let mut words = Vec::new();
    while machine.now() < Time::from_ms(25) {
        machine.run_line();
        words.extend(
            reader
                .collect(&machine)
                .iter()
                .map(|word| (word.start, word.byte)),
        );
    }
    assert_eq!(words, [(Time::from_ms(10), 41), (Time::from_ms(20), 42)]);
}
