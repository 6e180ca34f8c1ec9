//! Runs each processor against its bus, a line at a time.
//!
//! Whole instructions run while nothing else on the board is due. Near an event, such as a timer running out or an
//! edge on its way to IRQ, the processor goes a cycle at a time, so that the event lands on the right one.

mod hooked;
mod sprint;

use super::bus::{AddressMap, Memory, Target};
use super::debug::{Calls, Edit, HookMode, Hooks};
use super::loan::Parts;
use super::logic::Clocked;
use super::wiring::{Socket, Wiring};
use crate::chips::r65c02::{self, Notice, Pins, R65C02, Read};
use crate::chips::upd6144::Upd6144;
use crate::signal::{Code, IS_CHECKED, Levels, Site};
use crate::time::{Clock, Time};
use bevy_ecs::prelude::*;
use hooked::Watched;
use smallvec::SmallVec;

/// An R65C02 lacks the last of each.
pub const INPUTS: &[&str] = &["irq", "nmi", "res", "rdy", "so", "be"];
pub const OUTPUTS: &[&str] = &["sync", "ml"];
pub const BE_PIN: u8 = 5;
const IRQ: Levels = 1 << 0;
const NMI: Levels = 1 << 1;
const RES: Levels = 1 << 2;
const RDY: Levels = 1 << 3;
const SO: Levels = 1 << 4;
const BE: Levels = 1 << BE_PIN;

#[derive(Component, Clone)]
pub struct Processor {
    pub cpu: R65C02,
    pub state: BusState,
}

/// What the bus remembers from one line to the next.
#[derive(Clone)]
pub struct BusState {
    pub clock: Clock,
    pub cycles: u64,
    /// The data lines keep their last byte, which is what an unmapped read gives.
    last_byte: u8,
    nmi_edges: u32,
    /// This line's I/O cycles. Only a write has its callers.
    io_log: Vec<(Time, Site)>,
    pub calls: Calls,
    pub edits: Vec<(Time, Edit)>,
}

impl BusState {
    /// When the next cycle starts.
    fn now(&self) -> Time {
        self.clock.time_of(self.cycles)
    }
}

impl Processor {
    /// SYNC and ML, for the next cycle.
    pub fn outputs(cpu: &R65C02) -> Levels {
        Levels::from(cpu.is_between_instructions()) | Levels::from(!cpu.is_memory_locked()) << 1
    }

    /// The instruction that last touched I/O up to `time`, or failing that the current one.
    fn site_at(&self, time: Time) -> Site {
        let latest = self.state.io_log.iter().rfind(|access| access.0 <= time);
        latest.map_or(
            Site::new(self.cpu.registers().pc, std::iter::empty()),
            |access| access.1,
        )
    }

    pub fn new(clock: Clock) -> Self {
        Self {
            cpu: R65C02::new(),
            state: BusState {
                clock,
                cycles: 0,
                last_byte: 0,
                nmi_edges: 0,
                io_log: Vec::new(),
                calls: Calls::default(),
                edits: Vec::new(),
            },
        }
    }
}

/// The parts that share a board with a processor.
#[derive(Component)]
pub struct Board {
    /// Those on its bus that drive a wire. They are kept in step with it, since it may see what they do.
    pub in_step: Vec<Clocked>,
    /// Those whose warnings are laid to its firmware.
    pub sockets: Vec<Socket>,
}

/// Whether the processors take turns by the cycle, because they can see each other or their own pins.
#[derive(Resource)]
pub struct Lockstep(pub bool);

type Surroundings<'a> = (&'a AddressMap, &'a Board, &'a Socket);

pub type Processors<'w, 's> = Query<
    'w,
    's,
    (
        &'static mut Processor,
        &'static mut Hooks,
        Surroundings<'static>,
    ),
>;

pub fn run(
    (end, lockstep, mode): (Time, bool, HookMode),
    processors: &mut Processors,
    parts: &mut Parts,
    memory: &mut Memory,
    wiring: &mut Wiring,
) {
    let mut turn =
        |processor: &mut Processor, hooks: &mut Hooks, (map, board, &socket): Surroundings| {
            let (Processor { cpu, state }, parts, memory, wiring) =
                (processor, &mut *parts, &mut *memory, &mut *wiring);
            let is_hooked = hooks.are_needed(mode) || !state.edits.is_empty();
            let mut bus = Bus {
                state,
                map,
                board,
                socket,
                parts,
                memory,
                wiring,
                hooks,
                mode,
                end,
                lockstep,
                pc: 0,
                pins: 0,
                horizon: 0,
            };
            match (lockstep, is_hooked) {
                (true, _) => bus.run_cycle(cpu, is_hooked),
                (false, true) => bus.run_line::<true>(cpu),
                (false, false) => bus.run_line::<false>(cpu),
            }
            // An edit that was made at the halt is seen there.
            if is_hooked && cpu.is_between_instructions() {
                bus.make_edits(cpu);
            }
        };
    let boards = processors.iter_mut().map(|(processor, hooks, board)| {
        let processor = processor.into_inner();
        processor.state.io_log.clear();
        processor.state.calls.interrupts.clear();
        (processor, hooks.into_inner(), board)
    });
    if lockstep {
        let mut boards: SmallVec<[_; 4]> = boards.collect();
        while let Some((processor, hooks, board)) = boards
            .iter_mut()
            .min_by_key(|board| board.0.state.now())
            .filter(|board| board.0.state.now() < end)
        {
            turn(processor, hooks, *board);
        }
    } else {
        boards.for_each(|(processor, hooks, board)| turn(processor, hooks, board));
    }
}

/// Lays each new warning, and each command to a display, to the firmware on its board.
pub fn blame(processors: &Processors, parts: &mut Parts, wiring: &mut Wiring) {
    while let Some(socket) = wiring.warned.pop() {
        let processor = processors
            .iter()
            .find(|(.., (_, board, _))| board.sockets.contains(&socket))
            .map(|found| found.0);
        processor.inspect(|processor| {
            wiring[socket]
                .warnings
                .blame(|time| processor.site_at(time).pc())
        });
        if let Some(display) = parts.find::<Upd6144>(socket) {
            display.blame(|time| {
                processor
                    .map(|processor| processor.site_at(time))
                    .unwrap_or_default()
            });
        }
    }
}

struct Bus<'a, 'w> {
    state: &'a mut BusState,
    map: &'a AddressMap,
    board: &'a Board,
    socket: Socket,
    parts: &'a mut Parts<'w>,
    memory: &'a mut Memory,
    wiring: &'a mut Wiring,
    hooks: &'a mut Hooks,
    mode: HookMode,
    end: Time,
    lockstep: bool,
    /// The current instruction's address.
    pc: u16,
    pins: Levels,
    /// The first cycle before which something else may happen.
    horizon: u64,
}

impl Bus<'_, '_> {
    fn run_line<const IS_HOOKED: bool>(&mut self, cpu: &mut R65C02) {
        let last_cycle = self.state.clock.cycle_from(self.end);
        while self.state.cycles < last_cycle {
            if self.state.cycles >= self.horizon {
                self.settle(self.state.cycles);
            }
            if IS_HOOKED {
                self.call_hooks(cpu);
            } else if cpu.may_step(self.control_pins()) {
                self.sprint(cpu);
                if self.state.cycles >= self.horizon {
                    continue;
                }
            }
            let (s, pins) = (self.note_start(cpu), self.control_pins());
            let may_step = self.state.cycles + R65C02::MOST_CYCLES as u64 <= self.horizon
                && cpu.may_step(pins);
            match (IS_HOOKED, may_step) {
                (false, true) => cpu.step(self),
                (false, false) => cpu.tick(self, pins),
                (true, true) => cpu.step(&mut Watched(self)),
                (true, false) => cpu.tick(&mut Watched(self), pins),
            }
            self.follow_calls(s, cpu);
        }
    }

    /// Returns S.
    #[inline(always)]
    fn note_start(&mut self, cpu: &R65C02) -> u8 {
        self.pc = cpu.registers().pc;
        cpu.registers().s
    }

    #[inline(always)]
    fn follow_calls(&mut self, s: u8, cpu: &R65C02) {
        if IS_CHECKED && cpu.registers().s != s {
            let BusState {
                calls,
                clock,
                cycles,
                ..
            } = self.state;
            calls.follow(
                (self.pc, s),
                (cpu.registers().pc, cpu.registers().s),
                *cycles,
                clock,
            );
        }
    }

    fn run_cycle(&mut self, cpu: &mut R65C02, is_hooked: bool) {
        let start = self.state.now();
        self.settle(self.state.cycles);
        if is_hooked {
            self.call_hooks(cpu);
        }
        let (s, pins) = (self.note_start(cpu), self.control_pins());
        match (self.pins & BE, is_hooked) {
            (0, _) => cpu.tick(&mut Floating(self), pins),
            (_, true) => cpu.tick(&mut Watched(self), pins),
            (_, false) => cpu.tick(self, pins),
        }
        self.follow_calls(s, cpu);
        // The next cycle's SYNC and ML come out early in this one, so that RDY and BE can answer in time.
        self.wiring.drive(
            self.socket,
            start + (self.state.now() - start) / 4,
            Processor::outputs(cpu),
        );
    }

    fn control_pins(&self) -> Pins {
        Pins {
            res_low: self.pins & RES == 0,
            rdy_low: self.pins & RDY == 0,
            so_low: self.pins & SO == 0,
        }
    }

    /// Brings the board up to the start of `cycle`, and looks ahead to its next event.
    fn settle(&mut self, cycle: u64) {
        let until = self.state.clock.time_of(cycle).min(self.end);
        // Waking one part may send an edge to another.
        while self
            .board
            .in_step
            .iter()
            .any(|part| part.wake(self.parts, self.wiring, until))
        {}

        let inputs = &mut self.wiring[self.socket].inputs;
        while inputs.next_edge() < until {
            let before = inputs.levels();
            let fell = before & !inputs.arrive(inputs.next_edge());
            self.state.nmi_edges = self
                .state
                .nmi_edges
                .wrapping_add(u32::from(fell & NMI != 0));
        }
        self.pins = inputs.levels();
        self.wiring[self.socket].sleep_until(Time::NEVER);

        let sockets = self
            .board
            .in_step
            .iter()
            .map(|part| part.socket)
            .chain([self.socket]);
        let due = sockets
            .map(|socket| self.wiring[socket].due())
            .fold(Time::NEVER, Time::min);
        self.horizon = self.state.clock.cycle_from(self.end.min(due + Time(1)));
    }

    /// A cycle on a page that is not plain memory.
    #[inline(never)]
    fn search(&mut self, address: u16, value: Option<u8>, is_idle: bool) -> u8 {
        match (self.map.find(address, value.is_some()), value) {
            (Some((Target::Io { socket, access, .. }, register)), _) => {
                let now = self.state.now();
                if IS_CHECKED {
                    let callers = if value.is_some() {
                        &self.state.calls.frames[..]
                    } else {
                        &[]
                    };
                    self.state.io_log.push((
                        now,
                        Site::new(self.pc, callers.iter().rev().map(|frame| frame.from)),
                    ));
                }
                let byte = access(self.parts, self.wiring, socket, now, register as u8, value);
                if !self.lockstep {
                    self.settle(self.state.cycles + 1);
                }
                return byte;
            }
            (Some((Target::Ram { start } | Target::Rom { start }, offset)), None) => {
                return self.memory.bytes()[start + offset];
            }
            (Some((Target::Ram { start }, offset)), Some(value)) => {
                self.memory.bytes_mut()[start + offset] = value
            }
            (Some((Target::Rom { .. }, _)), Some(value)) => {
                self.warn("bus-rom-write", || {
                    format!("${value:02X} was written to ROM at ${address:04X}, and is lost")
                });
            }
            (None, _) if is_idle => {}
            (None, _) => self.warn("bus-unmapped", || {
                format!(
                    "nothing answers a {} at ${address:04X}",
                    if value.is_some() { "write" } else { "read" }
                )
            }),
        }
        self.state.last_byte
    }

    #[cold]
    fn warn(&mut self, code: Code, message: impl FnOnce() -> String) {
        let warnings = &mut self.wiring[self.socket].warnings;
        warnings.raise(code, self.state.now(), message);
        warnings.blame(|_| self.pc);
    }
}

impl r65c02::Bus for Bus<'_, '_> {
    #[inline(always)]
    fn read(&mut self, address: u16, purpose: Read) -> u8 {
        let [offset, page] = address.to_le_bytes().map(usize::from);
        let byte = match self.memory.0.get(self.map.read_pages[page] as usize) {
            Some(page) => page[offset],
            None => self.search(address, None, purpose == Read::Idle),
        };
        self.state.last_byte = byte;
        self.state.cycles += 1;
        byte
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8) {
        let [offset, page] = address.to_le_bytes().map(usize::from);
        match self.memory.0.get_mut(self.map.write_pages[page] as usize) {
            Some(page) => page[offset] = value,
            None => _ = self.search(address, Some(value), false),
        }
        self.state.last_byte = value;
        self.state.cycles += 1;
    }

    #[inline(always)]
    fn irq(&self) -> bool {
        self.pins & IRQ == 0
    }

    #[inline(always)]
    fn nmi_edges(&self) -> u32 {
        self.state.nmi_edges
    }

    #[cold]
    fn notice(&mut self, notice: Notice) {
        match notice {
            Notice::UndefinedOpcode(opcode) => {
                self.warn("cpu-undefined-opcode", || {
                    format!("${opcode:02X} is not an R65C02 opcode, and ran as a NOP")
                });
            }
            Notice::StackWrap => self.warn("cpu-stack-wrap", || {
                "the stack pointer passed between $00 and $FF".into()
            }),
        }
    }
}

/// The bus while BE is low. The processor goes on unless RDY stops it, but reaches nothing.
struct Floating<'b, 'a, 'w>(&'b mut Bus<'a, 'w>);

impl r65c02::Bus for Floating<'_, '_, '_> {
    fn read(&mut self, _: u16, _: Read) -> u8 {
        self.0.state.cycles += 1;
        self.0.state.last_byte
    }

    fn write(&mut self, _: u16, _: u8) {
        self.0.state.cycles += 1;
    }

    fn irq(&self) -> bool {
        self.0.irq()
    }

    fn nmi_edges(&self) -> u32 {
        self.0.nmi_edges()
    }
}
