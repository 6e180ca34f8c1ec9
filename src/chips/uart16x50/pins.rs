//! The chip's pins, apart from its bus and clocks.

use bitflags::bitflags;

bitflags! {
    /// The input pins that are high.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Inputs: u8 {
        const RX = 0x01;
        const CTS = 0x02;
        const DSR = 0x04;
        const CD = 0x08;
        const RI = 0x10;
        const RESET = 0x20;
    }

    /// The output pins that are high. A 2550's INT counts as low while it floats.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Outputs: u8 {
        const TX = 0x01;
        const RTS = 0x02;
        const DTR = 0x04;
        const OP2 = 0x08;
        const INT = 0x10;
        const TXRDY = 0x20;
        const RXRDY = 0x40;
        const OP1 = 0x80;
    }
}
