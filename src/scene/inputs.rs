//! The steps that take no time. The window works a machine through these alone, so all that it does can be replayed.

use super::faults;
use super::scenario::Action;
use crate::chips::r65c02::Registers;
use crate::chips::serial::Duplex;
use crate::devices::deck::transport::Mode;
use crate::devices::terminal::Terminal;
use crate::machine::Machine;
use crate::machine::debug::{Edit, Expression};
use crate::machine::parts::{self, checked_light};
use crate::time::Time;

/// `time` is in the line that runs next, and matters only to an edit. With none, it only checks that the machine has
/// what the step needs.
pub fn apply(action: &Action, machine: &mut Machine, time: Option<Time>) -> Result<(), String> {
    let for_real = time.is_some();
    /// Sets `place`, if this is no rehearsal.
    fn set<T>(for_real: bool, place: &mut T, value: T) {
        if for_real {
            *place = value;
        }
    }
    match *action {
        Action::KeyDown(_) | Action::KeyUp(_) if !machine.has_remote() => {
            Err("the scene has no remote".into())
        }
        Action::KeyDown(key) | Action::KeyUp(key) => {
            for_real.then(|| machine.set_key(key, matches!(action, Action::KeyDown(_))));
            Ok(())
        }
        Action::Aim { x, y } if !(x.is_finite() && y.is_finite()) => {
            Err("`x` and `y` must be numbers".into())
        }
        Action::Aim { x, y } => {
            machine.direct(|situation| set(for_real, &mut situation.aim, [x, y]))
        }
        Action::Pan { x, y } if !(x.abs() <= 1.0 && y.abs() <= 1.0) => {
            Err("`x` and `y` must be from -1 to 1".into())
        }
        Action::Pan { x, y } => {
            machine.direct(|situation| set(for_real, &mut situation.panning, [x, y]))
        }
        Action::Light { stops, lamp } => {
            let stops = checked_light(stops)?;
            machine.direct(|situation| {
                set(for_real, &mut situation.light_stops, stops);
                set(for_real, &mut situation.is_lamp_lit, lamp);
            })
        }
        Action::Battery(101..) => Err("the charge must be from 0 to 100".into()),
        Action::Battery(percent) => machine.use_battery(|charge| set(for_real, charge, percent)),
        Action::InsertCassette {
            ref part,
            write_protect,
        } => machine.use_deck(part.as_deref(), |deck| {
            if for_real && deck.transport.length.is_none() {
                deck.cassette.is_protected = write_protect;
                deck.insert();
            }
        }),
        Action::EjectCassette { ref part } => machine.use_deck(part.as_deref(), |deck| {
            _ = for_real.then(|| deck.transport.request(Mode::Eject))
        }),
        Action::SetDeck {
            tracking: Some(tracking),
            ..
        } if !(-1.0..=1.0).contains(&tracking) => Err("`tracking` must be from -1 to 1".into()),
        Action::SetDeck {
            ref part,
            speed,
            tracking,
        } => machine.use_deck(part.as_deref(), |deck| {
            speed.inspect(|&speed| set(for_real, &mut deck.speed, speed));
            tracking.inspect(|&tracking| set(for_real, &mut deck.tracking, tracking));
        }),
        Action::SetTube {
            ref part,
            monochrome,
        } if for_real => machine.set_monochrome(part, monochrome),
        Action::SetTube { ref part, .. } => machine.tube(Some(part)).map(drop),
        Action::Send { ref to, .. }
        | Action::SendBreak { ref to }
        | Action::CancelSending { ref to }
            if !for_real =>
        {
            machine.terminal(to.as_deref()).map(drop)
        }
        Action::Send { ref to, ref bytes } => {
            machine.use_terminal(to.as_deref(), |terminal| terminal.send(bytes))
        }
        Action::SendBreak { ref to } => machine.use_terminal(to.as_deref(), Terminal::send_break),
        Action::CancelSending { ref to } => machine.use_terminal(to.as_deref(), Terminal::cancel),
        Action::SetTerminal {
            ref part,
            baud,
            ref format,
            char_delay_ms,
            line_delay_ms,
            rts_cts,
        } => {
            let description = parts::Terminal {
                baud,
                format: format.clone(),
                char_delay_ms,
                line_delay_ms,
                rts_cts,
                is_host: false,
            };
            let (settings, pacing) = description.checked().map_err(|fault| fault.cause)?;
            machine.use_terminal(part.as_deref(), |terminal| {
                set(for_real, &mut terminal.pacing, pacing);
                for_real.then(|| terminal.configure(Duplex::both(settings)));
            })
        }
        Action::Poke {
            ref cpu,
            ref at,
            ref bytes,
        } => {
            let processor = machine.cpu(cpu.as_deref())?;
            let start = Expression::address(at, processor.symbols())?;
            if (start..=u16::MAX)
                .take(bytes.len())
                .take_while(|&address| processor.is_memory(address))
                .count()
                < bytes.len()
            {
                return Err("only RAM and ROM can be poked".into());
            }
            time.map_or(Ok(()), |time| {
                machine.edit(cpu.as_deref(), time, Edit::Memory(start, bytes.clone()))
            })
        }
        Action::SetRegisters {
            ref cpu,
            pc,
            a,
            x,
            y,
            s,
            p,
        } => match time {
            Some(time) => machine.edit(
                cpu.as_deref(),
                time,
                Edit::Registers(Registers { pc, a, x, y, s, p }),
            ),
            None => machine.cpu(cpu.as_deref()).map(drop),
        },
        _ => faults::inject(action, machine, for_real),
    }
}
