//! The chip by its registers and pins.
//!
//! Where a test names a VIC-20, its figures were read from a real one by VICE's test programs. Where it names a BBC
//! Micro, they are the real machine's results that jsbeeb's tests record.

mod ports;
mod shifter;
mod timers;

use super::*;
use proptest::prelude::*;

const IDLE: Side = Side {
    port: 0xFF,
    c1: true,
    c2: true,
};

/// A chip that has had these writes, one in each cycle. It is still in the cycle of the last.
fn via(writes: &[(u8, u8)]) -> Via {
    let mut via = Via::default();
    via.advance(100);
    for &(register, value) in writes {
        via.after(1).write(register, value);
    }
    via
}

impl Via {
    /// Lets some cycles pass.
    fn after(&mut self, cycles: u64) -> &mut Self {
        self.advance(self.cycle + cycles);
        self
    }

    /// A register's value in each of the next `cycles` cycles.
    fn watch(&mut self, register: u8, cycles: usize) -> Vec<u8> {
        (0..cycles).map(|_| self.after(1).peek(register)).collect()
    }

    /// A level in each of the next `cycles` cycles, as digits.
    fn waveform(&mut self, cycles: usize, level: impl Fn(&Self) -> bool) -> String {
        (0..cycles)
            .map(|_| if level(self.after(1)) { '1' } else { '0' })
            .collect()
    }

    fn drive_both_sides(&mut self, side: Side) {
        self.set_inputs([side, side], false);
    }
}

#[test]
fn bit_7_of_ier_chooses_between_setting_and_clearing() {
    let via = via(&[(IER, 0xC3), (IER, 0x01), (IER, 0x84)]);
    assert_eq!(via.peek(IER), 0xC6);
}

#[test]
fn reset_makes_every_pin_an_input_and_keeps_the_latches() {
    let mut via = via(&[
        (DDRA, 0xFF),
        (PCR, 0xCC),
        (ACR, 0xC0),
        (IER, 0xFF),
        (T1C_L, 9),
        (T1C_H, 0),
        (SR, 7),
    ]);
    via.set_inputs([IDLE; 2], true);
    via.after(1000);
    for register in [DDRA, PCR, ACR, IFR] {
        assert_eq!(via.peek(register), 0, "register {register}");
    }
    assert_eq!(via.peek(IER), 0x80);
    assert_eq!(via.peek(T1L_L), 9);
    assert_eq!(via.peek(SR), 7);
    assert_eq!(via.outputs(), [IDLE; 2]);
}

#[derive(Clone, Copy, Debug)]
enum Action {
    Write { register: u8, value: u8 },
    Read { register: u8 },
    Drive(Side),
    Reset,
}

fn any_action() -> impl Strategy<Value = Action> {
    let write = (0..16u8, any::<u8>()).prop_map(|(register, value)| {
        // Counts are kept small, so that the timers expire and clock the shift register.
        let value = match register {
            T1C_H | T1L_H | T2C_H => value % 2,
            T2C_L => value % 16,
            _ => value,
        };
        Action::Write { register, value }
    });
    let read = (0..16u8).prop_map(|register| Action::Read { register });
    let drive =
        any::<(u8, bool, bool)>().prop_map(|(port, c1, c2)| Action::Drive(Side { port, c1, c2 }));
    prop_oneof![40 => write, 20 => read, 10 => drive, 1 => Just(Action::Reset)]
}

fn perform(via: &mut Via, action: Action) {
    match action {
        Action::Write { register, value } => via.write(register, value),
        Action::Read { register } => assert_eq!(via.peek(register), via.read(register)),
        Action::Drive(side) => via.drive_both_sides(side),
        Action::Reset => {
            via.set_inputs([IDLE; 2], true);
            via.set_inputs([IDLE; 2], false);
        }
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn sleeping_gives_what_ticking_does_and_no_pin_moves_before_the_next_event(
        steps in prop::collection::vec((any_action(), prop_oneof![0..4u64, 0..300u64]), 0..80),
    ) {
        let mut slept = via(&[]);
        let mut ticked = via(&[]);
        for (action, wait) in steps {
            slept.after(wait);
            for _ in 0..wait {
                let next_event = ticked.next_event();
                let outputs = ticked.outputs();
                let irq = ticked.irq();
                ticked.after(1);
                if ticked.cycle < next_event {
                    prop_assert_eq!(ticked.outputs(), outputs);
                    prop_assert_eq!(ticked.irq(), irq);
                }
            }
            perform(&mut slept, action);
            perform(&mut ticked, action);
            for register in 0..16 {
                prop_assert_eq!(slept.peek(register), ticked.peek(register), "register {}", register);
            }
            prop_assert_eq!(slept.outputs(), ticked.outputs());
        }
    }
}
