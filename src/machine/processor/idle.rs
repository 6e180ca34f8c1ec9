//! Skips the loop in which firmware waits for an interrupt.
//!
//! Such a loop touches only plain memory, and after each time round the processor and its memory
//! are exactly as they were. Until something disturbs the processor, whole times round can be added
//! to the cycle count without being run, and the result is the same to the cycle.

use crate::chips::r65c02::{self, Notice, R65C02, Read};
use crate::machine::address::{AddressMap, Memory, PAGE_SIZE};
use smallvec::SmallVec;

/// The longest loop that is looked for. A longer one would seldom fit between two events.
const LONGEST_LOOP_CYCLES: u64 = 128;
/// A loop is first looked for after this many undisturbed cycles. The wait doubles after each
/// failure, so that firmware which is busy loses little time.
const FIRST_WAIT_CYCLES: u64 = 256;
/// How many different bytes a loop may write. Most write only a few return addresses.
const MOST_WRITTEN_BYTES: usize = 16;

/// What is known of whether a processor is in an idle loop.
#[derive(Clone, Copy, Debug)]
pub enum Idleness {
    Unknown {
        /// The cycle of the last disturbance.
        quiet_since: u64,
        /// The first cycle at which to look for a loop.
        next_look: u64,
    },
    Looping {
        period: u64,
        /// The cycle by which the processor has been round once, so that its call stack repeats too.
        from: u64,
    },
}

impl Idleness {
    /// For a processor that something has just disturbed: a change of one of its pins, of its
    /// address map or of its memory, or its own access to anything but plain memory.
    #[inline]
    pub fn disturbed_at(cycle: u64) -> Self {
        Self::Unknown {
            quiet_since: cycle,
            next_look: cycle + FIRST_WAIT_CYCLES,
        }
    }

    /// The length of the loop that the processor is in at `cycle`, if it is known to be in one.
    /// `find_loop` is called now and then while that is not known.
    #[inline]
    pub fn period(&mut self, cycle: u64, find_loop: impl FnOnce() -> Option<u64>) -> Option<u64> {
        match *self {
            Self::Looping { period, from } if cycle >= from => return Some(period),
            Self::Unknown {
                quiet_since,
                next_look,
            } if cycle >= next_look => {
                *self = match find_loop() {
                    Some(period) => Self::Looping {
                        period,
                        from: cycle + period,
                    },
                    None => Self::Unknown {
                        quiet_since,
                        next_look: cycle + (cycle - quiet_since),
                    },
                };
            }
            _ => {}
        }
        None
    }
}

/// The levels of a processor's interrupt pins, which stay as they are while it is undisturbed.
#[derive(Clone, Copy)]
pub struct Interrupts {
    pub irq: bool,
    pub nmi_edges: u32,
}

/// Runs a copy of the processor, to see whether it comes back to where it is with its memory as it
/// is. Returns how many cycles that takes. The processor must be between two instructions.
#[inline(never)]
pub fn find_loop(
    start: &R65C02,
    map: &AddressMap,
    memory: &Memory,
    interrupts: Interrupts,
) -> Option<u64> {
    let mut cpu = start.clone();
    let mut bus = TrialBus {
        map,
        memory,
        interrupts,
        writes: SmallVec::new(),
        cycles: 0,
        has_failed: false,
    };
    while bus.cycles < LONGEST_LOOP_CYCLES {
        let s_before = cpu.registers().s;
        cpu.step(&mut bus);
        // An interrupt or a `BRK` pushes three bytes. The debugger lists each, so none is skipped.
        let is_interrupt = s_before.wrapping_sub(cpu.registers().s) == 3;
        if bus.has_failed || is_interrupt {
            return None;
        }
        if cpu == *start && bus.has_changed_nothing() {
            return Some(bus.cycles);
        }
    }
    None
}

struct Write {
    /// An index in [`Memory`].
    index: usize,
    value: u8,
}

/// A bus on which writes go into a list, and leave the real memory alone.
struct TrialBus<'a> {
    map: &'a AddressMap,
    memory: &'a Memory,
    interrupts: Interrupts,
    /// The latest write to each byte.
    writes: SmallVec<[Write; MOST_WRITTEN_BYTES]>,
    cycles: u64,
    /// Whether the processor has done something that an idle loop does not.
    has_failed: bool,
}

impl TrialBus<'_> {
    /// The index in memory of an address, if its page in `pages` is plain memory.
    fn index_of(&mut self, pages: &[u32], address: u16) -> Option<usize> {
        let [offset, page] = address.to_le_bytes();
        let page = pages[usize::from(page)] as usize;
        if page >= self.memory.pages.len() {
            self.has_failed = true;
            return None;
        }
        Some(page * PAGE_SIZE + usize::from(offset))
    }

    fn has_changed_nothing(&self) -> bool {
        let bytes = self.memory.bytes();
        self.writes
            .iter()
            .all(|write| bytes[write.index] == write.value)
    }
}

impl r65c02::Bus for TrialBus<'_> {
    fn read(&mut self, address: u16, _: Read) -> u8 {
        self.cycles += 1;
        let Some(index) = self.index_of(&self.map.read_pages, address) else {
            return 0;
        };
        match self.writes.iter().find(|write| write.index == index) {
            Some(write) => write.value,
            None => self.memory.bytes()[index],
        }
    }

    fn write(&mut self, address: u16, value: u8) {
        self.cycles += 1;
        let Some(index) = self.index_of(&self.map.write_pages, address) else {
            return;
        };
        self.writes.retain(|write| write.index != index);
        if self.writes.len() == MOST_WRITTEN_BYTES {
            self.has_failed = true;
            return;
        }
        self.writes.push(Write { index, value });
    }

    fn irq(&self) -> bool {
        self.interrupts.irq
    }

    fn nmi_edges(&self) -> u32 {
        self.interrupts.nmi_edges
    }

    fn notice(&mut self, _: Notice) {
        self.has_failed = true;
    }
}
