//! The commands that put a page on a µPD6144 in any state, and how long firmware takes to send
//! them.

use super::Design;
use super::page::{Page, text_of};
use crate::chips::upd6144::{Assumed, Cell, DISPLAY_OFF};
use crate::scene::stream::Strobe;

// Commands that work in either bank.
const SELECT_BANK_0: u8 = 0xFC;
const RESET_FORMAT: u8 = 0xFD;
const SELECT_BANK_1: u8 = 0xFE;

// The commands of bank 0. Each takes its arguments in its low bits.
const ATTRIBUTE: u8 = 0x80;
const LINE_ADDRESS: u8 = 0x90;
const COLUMN_ADDRESS: u8 = 0xA0;
const BACKGROUND: u8 = 0xC0;
const DISPLAY: u8 = 0xE0;
const BLINK_AND_OSCILLATOR: u8 = 0xF0;

// The arguments of `DISPLAY`.
const DISPLAY_ON: u8 = 0b001;
const SMOOTHING: u8 = 0b010;
const D_SYNC: u8 = 0b100;

// The commands of bank 1.
const VERTICAL_POSITION: u8 = 0x60;
const SIZE: u8 = 0x80;
const HORIZONTAL_POSITION: u8 = 0xC0;

/// Ends a packed stream. The bytes above it, up to [`MOST_REPEATS`], count bare strobes. Neither
/// bank has a command in that range.
const END: u8 = 0x40;
const MOST_REPEATS: u8 = END + 31;

// The processor's cycles in `overlay_send`, counted from its source. A byte that is shifted out
// also takes one cycle for each bit that is set.
const CYCLES_PER_CHARACTER: u32 = 253;
const CYCLES_PER_COMMAND: u32 = 248;
const CYCLES_PER_COUNT: u32 = 24;
const CYCLES_PER_BARE_STROBE: u32 = 15;

/// In a stream's text, the comments start after this many characters.
const COMMENT_COLUMN: usize = 54;

/// The commands for one page.
pub struct Stream {
    sections: Vec<Section>,
}

/// Commands that belong together, and are written on one line.
struct Section {
    purpose: String,
    bytes: Vec<u8>,
}

/// The command that sets the colour and blink of the characters that follow.
pub fn attribute(colour: u8, blink: bool) -> u8 {
    ATTRIBUTE | u8::from(blink) << 3 | colour
}

/// The commands that choose the cell which is written next.
pub fn address(line: usize, column: usize) -> Vec<u8> {
    vec![LINE_ADDRESS | line as u8, COLUMN_ADDRESS | column as u8]
}

impl Stream {
    /// `assumed` says how the scene reads the bits that the data sheet leaves in doubt.
    pub fn of(design: &Design, page: &Page, assumed: &Assumed) -> Self {
        let mut stream = Self {
            sections: Vec::new(),
        };
        stream.add("Format reset, and display off", vec![RESET_FORMAT, DISPLAY]);
        stream.add("Bank 1: position and sizes", layout_commands(page));
        let mut style = vec![SELECT_BANK_0];
        style.extend(style_commands(page, assumed));
        stream.add("Bank 0: background, blink, oscillator", style);
        stream.add("The first cell", address(0, 0));
        let mut latest_attribute = None;
        for line in page.cells(&design.font) {
            let purpose = format!("|{}|", text_of(&line, &design.font));
            stream.add(&purpose, text_commands(&line, &mut latest_attribute));
        }
        stream.add(
            "Display on, with writes synchronised",
            vec![display_command(page)],
        );
        stream
    }

    fn add(&mut self, purpose: &str, bytes: Vec<u8>) {
        let purpose = purpose.to_owned();
        self.sections.push(Section { purpose, bytes });
    }

    /// One strobe for each command. A byte that is already in the chip's shift register is not
    /// shifted in again.
    pub fn strobes(&self) -> Vec<Strobe> {
        let mut strobes = Vec::new();
        let mut shift_register = None;
        for &byte in self.sections.iter().flat_map(|section| &section.bytes) {
            if shift_register == Some(byte) {
                strobes.push(None);
            } else {
                strobes.push(Some(byte));
                shift_register = Some(byte);
            }
        }
        strobes
    }

    /// The stream as `overscan osd` reads it.
    pub fn text(&self) -> String {
        let word = |strobe| match strobe {
            Some(byte) => format!("{byte:02X}"),
            None => "*".to_owned(),
        };
        let mut words = self.strobes().into_iter().map(word);
        let mut text = String::new();
        for Section { purpose, bytes } in &self.sections {
            let line: Vec<String> = words.by_ref().take(bytes.len()).collect();
            text += &format!("{:COMMENT_COLUMN$} # {purpose}\n", line.join(" "));
        }
        text
    }

    /// The stream as the firmware library's `overlay_send` reads it.
    pub fn packed(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for strobe in self.strobes() {
            match (strobe, bytes.last_mut()) {
                (Some(byte), _) => bytes.push(byte),
                (None, Some(count @ END..MOST_REPEATS)) => *count += 1,
                (None, _) => bytes.push(END + 1),
            }
        }
        bytes.push(END);
        bytes
    }

    /// How many processor cycles `overlay_send` takes to send the stream. It takes about 3% more if its
    /// innermost loop is linked across a page boundary.
    pub fn cycles(&self) -> u32 {
        let cycles = |byte: u8| match byte {
            ..END => CYCLES_PER_CHARACTER + byte.count_ones(),
            END..=MOST_REPEATS => CYCLES_PER_COUNT + CYCLES_PER_BARE_STROBE * u32::from(byte - END),
            _ => CYCLES_PER_COMMAND + byte.count_ones(),
        };
        self.packed().into_iter().map(cycles).sum()
    }
}

/// The commands for a page's position, sizes and style, as the firmware library's `osd.s` keeps them. The sizes have
/// no line number.
pub fn settings(page: &Page, assumed: &Assumed) -> Vec<u8> {
    let mut commands = vec![HORIZONTAL_POSITION | page.h, VERTICAL_POSITION | page.v];
    for line in &page.lines {
        commands.push(SIZE | line.size_bits() << 4);
    }
    commands.extend(style_commands(page, assumed));
    commands.push(display_command(page));
    commands
}

fn display_command(page: &Page) -> u8 {
    let smoothing = if page.smoothing { SMOOTHING } else { 0 };
    DISPLAY | DISPLAY_ON | D_SYNC | smoothing
}

fn layout_commands(page: &Page) -> Vec<u8> {
    let mut commands = vec![
        SELECT_BANK_1,
        HORIZONTAL_POSITION | page.h,
        VERTICAL_POSITION | page.v,
    ];
    for (index, line) in (0..).zip(&page.lines) {
        // The format reset has already made every line the smallest.
        if line.size_bits() != 0 {
            commands.push(SIZE | line.size_bits() << 4 | index);
        }
    }
    commands
}

fn style_commands(page: &Page, assumed: &Assumed) -> Vec<u8> {
    let mut backgrounds = assumed.backgrounds.iter();
    let position = backgrounds.position(|&background| background == page.background);
    let bs = position.unwrap_or(0) as u8;
    let bl = page.blink as u8;
    vec![
        BACKGROUND | bs << 3 | page.background_colour,
        BLINK_AND_OSCILLATOR | bl << 1 | u8::from(assumed.osc_one_runs),
    ]
}

/// Writes a line's cells, with an attribute command only where the attribute changes.
fn text_commands(cells: &[Cell], latest_attribute: &mut Option<u8>) -> Vec<u8> {
    let mut commands = Vec::new();
    for cell in cells {
        let wanted = attribute(cell.colour, cell.blink);
        if cell.code != DISPLAY_OFF && *latest_attribute != Some(wanted) {
            commands.push(wanted);
            *latest_attribute = Some(wanted);
        }
        commands.push(cell.code);
    }
    commands
}
