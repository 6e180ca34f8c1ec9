//! The commands that put a page on a chip in any state, and how long firmware takes to send them.

use super::{Design, Page};
use crate::chips::upd6144::{Assumed, DISPLAY_OFF};
use crate::scene::stream::Strobe;

/// In a packed stream this ends it, and up to 31 more than this is a count of bare strobes. Neither bank has a
/// command there.
const END: u8 = 0x40;

pub struct Stream {
    /// Each with what it does.
    parts: Vec<(String, Vec<u8>)>,
}

pub fn attribute(colour: u8, blink: bool) -> u8 {
    0x80 | u8::from(blink) << 3 | colour
}

impl Stream {
    pub fn of(design: &Design, page: &Page, assumed: &Assumed) -> Self {
        let mut layout = vec![0xFE, 0xC0 | page.h, 0x60 | page.v];
        for (index, line) in (0..).zip(&page.lines) {
            // The reset has already made every line the smallest.
            let s = (line.size - 1) | u8::from(line.is_masked) << 1;
            layout.extend((s != 0).then_some(0x80 | s << 4 | index));
        }
        let bs = assumed
            .backgrounds
            .iter()
            .position(|&mode| mode == page.background)
            .unwrap_or(0) as u8;
        let control = 0xF0 | (page.blink as u8) << 1 | u8::from(assumed.osc_one_runs);
        let mut parts = vec![
            ("Format reset, and display off".into(), vec![0xFD, 0xE0]),
            ("Bank 1: position and sizes".into(), layout),
            (
                "Bank 0: background, blink, oscillator".into(),
                vec![0xFC, 0xC0 | bs << 3 | page.background_colour, control],
            ),
            ("The first cell".into(), vec![0x90, 0xA0]),
        ];
        let mut pen = None;
        for line in page.cells(&design.font) {
            let mut bytes = Vec::new();
            for cell in line {
                let wanted = attribute(cell.colour, cell.blink);
                bytes.extend(
                    (cell.code != DISPLAY_OFF && pen.replace(wanted) != Some(wanted))
                        .then_some(wanted),
                );
                bytes.push(cell.code);
            }
            parts.push((
                format!(
                    "|{}|",
                    String::from_iter(line.map(|cell| design.font.character(cell.code)))
                ),
                bytes,
            ));
        }
        parts.push((
            "Display on, with writes synchronised".into(),
            vec![0xE5 | u8::from(page.smoothing) << 1],
        ));
        Self { parts }
    }

    /// A byte that is already in the shift register needs only a strobe.
    pub fn strobes(&self) -> impl Iterator<Item = Strobe> {
        let bytes = self.parts.iter().flat_map(|part| &part.1);
        bytes.scan(None, |held, &byte| {
            Some((held.replace(byte) != Some(byte)).then_some(byte))
        })
    }

    /// As `overscan osd` reads it.
    pub fn text(&self) -> String {
        let mut words = self
            .strobes()
            .map(|strobe| strobe.map_or("*".into(), |byte| format!("{byte:02X}")));
        let line = |(purpose, bytes): &(String, Vec<u8>)| {
            format!(
                "{:54} # {purpose}\n",
                words
                    .by_ref()
                    .take(bytes.len())
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        };
        self.parts.iter().map(line).collect()
    }

    /// As `overlay_send` reads it.
    pub fn packed(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for strobe in self.strobes() {
            match (strobe, bytes.last_mut()) {
                (Some(byte), _) => bytes.push(byte),
                (None, Some(count @ END..0x5F)) => *count += 1,
                (None, _) => bytes.push(END + 1),
            }
        }
        bytes.push(END);
        bytes
    }

    /// The processor's cycles in `overlay_send`, counted from its source.
    pub fn cycles(&self) -> u32 {
        let cycles = |byte: u8| match byte {
            ..END => 253 + byte.count_ones(),
            END..0x60 => 24 + 15 * u32::from(byte - END),
            _ => 248 + byte.count_ones(),
        };
        self.packed().into_iter().map(cycles).sum()
    }
}
