//! Sends a word from an ST16C450 to an MC6850 at 115,200 baud, edge by edge.

use overscan::uart::{Input, Model, Output, Uart};
use std::num::NonZero;

// The ST16C450's registers. DLL and DLM take the place of the first two while LCR bit 7 is set.
const THR: u8 = 0;
const DLL: u8 = 0;
const DLM: u8 = 1;
const LCR: u8 = 3;
const LSR: u8 = 5;
const LSR_THR_EMPTY: u8 = 0x20;

// The MC6850's registers.
const CONTROL: u8 = 0;
const DATA: u8 = 1;

fn main() {
    let crystal_hz = NonZero::new(1_843_200).unwrap();

    let mut sender = Uart::new(Model::St16c450, crystal_hz);
    sender.write(LCR, 0x80); // Show the divisor.
    sender.write(DLL, 1);
    sender.write(DLM, 0);
    sender.write(LCR, 0x03); // 8N1.

    let mut receiver = Uart::new(Model::Mc6850, crystal_hz);
    receiver.write(CONTROL, 0x03); // Master reset.
    receiver.write(CONTROL, 0x95); // Divide by 16, 8N1, and an interrupt for each byte.

    let mut unsent = "HELLO".bytes();
    let mut received = String::new();
    loop {
        if sender.peek(LSR) & LSR_THR_EMPTY != 0
            && let Some(byte) = unsent.next()
        {
            sender.write(THR, byte);
        }

        // Go straight to the next thing that either chip does, and stop when both are idle.
        let events = [sender.next_event(), receiver.next_event()];
        let Some(now) = events.into_iter().flatten().min() else {
            break;
        };
        sender.advance(now);
        receiver.advance(now);
        receiver.set_input(Input::Rx, sender.output(Output::Tx));

        if receiver.is_interrupting() {
            received.push(receiver.read(DATA).into());
            println!("{:4} µs  {received}", now.as_micros());
        }
    }
    assert_eq!(received, "HELLO");
    assert!(receiver.warnings().is_empty());
}
