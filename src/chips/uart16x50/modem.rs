//! The modem lines: the four outputs that MCR drives, and the four inputs that MSR shows.

use super::pins::{Inputs, Outputs};
use super::registers::{Mcr, Msr};

/// A modem output, with the input that it feeds in loop-back. Both pins are active when low.
struct ModemLine {
    control: Mcr,
    output: Outputs,
    input: Inputs,
    status: Msr,
}

const MODEM_LINES: [ModemLine; 4] = [
    ModemLine {
        control: Mcr::RTS,
        output: Outputs::RTS,
        input: Inputs::CTS,
        status: Msr::CTS,
    },
    ModemLine {
        control: Mcr::DTR,
        output: Outputs::DTR,
        input: Inputs::DSR,
        status: Msr::DSR,
    },
    ModemLine {
        control: Mcr::OP1,
        output: Outputs::OP1,
        input: Inputs::RI,
        status: Msr::RI,
    },
    ModemLine {
        control: Mcr::OP2,
        output: Outputs::OP2,
        input: Inputs::CD,
        status: Msr::CD,
    },
];

/// The modem outputs that are high. In loop-back, all of them are.
pub fn outputs(mcr: Mcr) -> Outputs {
    let mut outputs = Outputs::empty();
    for line in &MODEM_LINES {
        let is_high = mcr.contains(Mcr::LOOP_BACK) || !mcr.contains(line.control);
        outputs.set(line.output, is_high);
    }
    outputs
}

/// The new value of MSR, with a delta bit added for each line that has changed.
pub fn updated_status(old: Msr, mcr: Mcr, inputs: Inputs) -> Msr {
    let mut active = Msr::empty();
    for line in &MODEM_LINES {
        let is_active = if mcr.contains(Mcr::LOOP_BACK) {
            mcr.contains(line.control)
        } else {
            !inputs.contains(line.input)
        };
        active.set(line.status, is_active);
    }
    // Only the end of a ring counts as a change.
    let changed = (active ^ old) - (active & Msr::RI);
    // Each delta bit is four places below its line's bit.
    let new_deltas = Msr::from_bits_retain(changed.bits() >> 4);
    active | (old & Msr::DELTAS) | new_deltas
}
