//! Drives the display by its pins, as an emulator of your own would, and prints what it draws.

use overscan::upd6144::{Options, Pin, Upd6144};
use std::time::Duration;

const VSYNC_NS: u64 = 190_000;
const HSYNC_NS: u64 = 4_700;
const LINE_NS: u64 = 63_556;

/// The character code that shows nothing.
const EMPTY: u8 = 0x3F;

struct Board {
    osd: Upd6144,
    now: Duration,
}

impl Board {
    /// Sets a pin, and lets some time pass.
    fn set(&mut self, pin: Pin, is_high: bool, ns: u64) {
        self.osd.set_pin(self.now, pin, is_high);
        self.now += Duration::from_nanos(ns);
    }

    /// Clocks a command in, D7 first, and strobes it.
    fn send(&mut self, command: u8) {
        for bit in (0..8).rev() {
            self.set(Pin::Data, (command >> bit) & 1 != 0, 1000);
            self.set(Pin::Clk, true, 1000);
            self.set(Pin::Clk, false, 0);
        }
        self.set(Pin::Stb, true, 1000);
        self.set(Pin::Stb, false, 3000);
    }

    /// Starts a field.
    fn vsync(&mut self) {
        self.set(Pin::Vsync, false, VSYNC_NS);
        self.set(Pin::Vsync, true, 0);
        self.set(Pin::Hsync, false, HSYNC_NS);
    }

    /// Scans one line, and returns its first 50 dots, with `#` wherever the chip draws.
    fn scan_line(&mut self) -> String {
        self.set(Pin::Hsync, true, LINE_NS - HSYNC_NS);
        self.set(Pin::Hsync, false, HSYNC_NS);
        let mut row = String::new();
        for [_red, _green, _blue, blanking] in self.osd.scan().dots().take(50) {
            row.push(if blanking { '#' } else { ' ' });
        }
        row
    }
}

fn main() {
    let mut board = Board {
        osd: Upd6144::new(Options::default()),
        now: Duration::ZERO,
    };
    board.send(0xFD); // Format reset.
    board.send(0xFE); // Bank 1.
    board.send(0xC1); // Horizontal position 1.
    board.send(0x61); // Vertical position 1, which is nine lines down.
    board.send(0xFC); // Bank 0.
    board.send(0xF1); // Oscillator on.
    board.send(0x87); // White.

    // Video RAM holds rubbish at power-on, so all 96 cells are written. The first three are "OSD".
    let mut cells = vec![0x1F, 0x23, 0x14];
    cells.resize(96, EMPTY);
    for code in cells {
        board.send(code);
    }
    board.send(0xE3); // Display on, with smoothing.

    board.vsync();
    let picture: Vec<String> = (0..27).map(|_| board.scan_line()).collect();
    println!("{}", picture[9..].join("\n"));

    assert!(board.osd.text()[0].starts_with("OSD "));
    assert!(picture[15].contains('#'));
    assert!(board.osd.warnings().is_empty());
}
