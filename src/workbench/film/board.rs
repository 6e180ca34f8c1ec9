//! The scene that a film is made in.
//!
//! It has the built-in camcorder's memory map, so that any design for that runs here. It has no viewfinder, and has a
//! deck for each generation. A deck gives out its input as its tape would play it back, so one pass makes every copy.

use super::options::Options;
use crate::host::video::Cadence;
use crate::scene::document::Document;
use crate::scene::files;

/// Every consumer deck sharpens a little, which leaves the rims that VHS is known by.
const HALO: f32 = 0.3;

pub fn document(options: &Options, cadence: Cadence) -> Document {
    let Options { speed, wear, .. } = options;
    let mut decks = String::new();
    let mut deck_names = Vec::new();
    for seed in 0..options.generations {
        let name = match seed {
            0 => r#""deck""#.to_owned(),
            _ => format!(r#""copy {seed}""#),
        };
        decks +=
            &format!("{name}: Deck(speed: {speed:?}, wear: {wear:?}, halo: {HALO}, seed: {seed}),");
        deck_names.push(name);
    }
    let deck_chain = deck_names.join(", ");
    let last_deck = deck_names.pop().unwrap_or_default();

    // The two fields of a frame are woven if they show the same moment. If not, each needs all of the rows.
    let scan = match cadence {
        Cadence::EveryFrame => "Normal",
        Cadence::EveryField => "Double",
    };
    let text = format!(
        r#"Scene(
            name: "Film",
            parts: {{
                "cpu": R65C02(clock_hz: 2_000_000),
                "ram": Ram(at: 0x0000, size: 0x8000),
                "rom": Rom(at: 0xC000, size: 0x4000, image: "builtin:player.bin"),
                "latch": Latch(at: 0x8000),
                "status": InputPort(at: 0x8001),
                "battery": Battery(at: 0x8002, minutes: 65535),
                "seconds": Oscillator(hz: 1),
                "uart": St16c450(at: 0x9000, irq: true),
                "remote": Remote(),
                "duart": St16c2550(at: 0xA000),
                "osd": Upd6144(oscillator_hz: 4_300_000, mask_pulse: true),
                "camera": Camera(picture: Bars),
                "tape_keyer": Keyer(hide_masked: true),
                "encoder": Encoder(),
                {decks}
                "separator": SyncSeparator(),
                "deflection": Deflection(scan: {scan}),
                "decoder": Decoder(filter: Notch),
                "doubler": LineDoubler(adaptive: true),
                "screen": Tube(),
                "speaker": Speaker(volume: 255),
            }},
            cables: [("remote", "uart"), ("duart.a", "camera"), ("duart.b", "deck")],
            wires: [
                ("latch.0", "osd.data"),
                ("latch.1", "osd.clk"),
                ("latch.2", "osd.stb"),
                ("camera.hsync", "osd.hsync"),
                ("camera.vsync", "osd.vsync"),
                ("camera.vsync", "cpu.nmi"),
                ("camera.hsync", "status.0"),
                ("camera.vsync", "status.1"),
                ("seconds.out", "status.3"),
            ],
            video: [
                ["camera", "tape_keyer", "encoder", {deck_chain}, "decoder", "doubler", "screen"],
                ["osd", "tape_keyer"],
                [{last_deck}, "separator", "deflection", "decoder"],
                ["deflection", "doubler"],
                [{last_deck}, "speaker"],
            ],
        )"#
    );
    Document::new(&files::built_in("film.ron"), &text)
}
