//! The command line.

mod check;
mod decode;
mod exports;
#[cfg(test)]
mod fuzz;
mod junit;
mod new;
mod osd;
mod output;
mod overlay;
mod run;
mod test;

use crate::error::Result;
use crate::host::port::{Address, HostPort};
use crate::machine::Machine;
use crate::scene::scenario::Scenario;
use crate::scene::{Changes, Scene};
use crate::ui;
use clap::{Args, CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use std::path::PathBuf;
use std::process::ExitCode;
use std::str::FromStr;

const EXAMPLES: &str = "\
Examples:
  overscan                                   Open the television
  overscan tv --firmware mine.bin            See your own on-screen display
  overscan new mine && overscan mine         Start a firmware project, and see each save
  overscan overlay mine.ron                  Design an overlay, with no assembly
  overscan studio --demo                     Watch a tour of the camcorder, the VTR and the TV
  overscan run tv --seconds 1 --png tv.png   The same with no window
  overscan sbc --attach acia=pty:/tmp/sbc    Talk to a board from your own terminal
  overscan test tests/scenarios              Run scenarios";

/// A virtual TV: real 65C02 firmware drives a µPD6144 on-screen display over simulated NTSC.
///
/// With no command, opens SCENE in a window.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    window: ui::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Run a scene with no window, as fast as possible
    #[command(
        after_help = "Examples:\n  overscan run tv --seconds 1 --png tv.png --json\n  overscan run camcorder --script record.ron --tap tape --video take.mp4"
    )]
    Run(Box<run::Arguments>),
    /// Feed bytes straight to a µPD6144 and draw its output pins
    #[command(
        after_help = "Examples:\n  overscan osd menu.osd --png menu.png\n  overscan osd capture.vcd --pin data=D0,clk=D1,stb=D2"
    )]
    Osd(osd::Arguments),
    /// Run scenario files, or all the scenarios under a folder
    #[command(
        after_help = "Examples:\n  overscan test . --junit results.xml\n  overscan test menu.ron --update"
    )]
    Test(test::Arguments),
    /// Start a firmware project, with a scenario that passes
    #[command(
        after_help = "Examples:\n  overscan new mine\n  overscan new finder --board camcorder --language c"
    )]
    New(new::Arguments),
    /// Design an overlay in the window, or export one
    #[command(
        after_help = "Examples:\n  overscan overlay title.ron\n  overscan overlay title.ron --export c > title.c\n  overscan overlay title.ron --view ep --picture holiday.jpg --png ep.png"
    )]
    Overlay(overlay::Arguments),
    /// Show raw composite samples as the television would
    #[command(
        after_help = "Examples:\n  overscan decode capture.s16 --png capture.png --filter adaptive"
    )]
    Decode(decode::Arguments),
    /// Print a scene's registers as definitions for assembly or C
    #[command(after_help = "Examples:\n  overscan registers scene.ron > board.inc")]
    Registers(new::Registers),
    /// Validate scenes, scenarios, designs, bindings, images, streams and pictures without running them
    #[command(after_help = "Examples:\n  overscan check scene.ron rom.hex font.png")]
    Check(check::Arguments),
    /// Print a script that completes commands in a shell
    #[command(after_help = "Examples:\n  source <(overscan completions bash)")]
    Completions { shell: Shell },
}

#[derive(Args, Clone)]
struct SceneArguments {
    /// A scene file, or a built-in scene: tv, camcorder, studio, sbc, lab, via or dual
    #[arg(default_value = "tv")]
    scene: PathBuf,
    /// Replace what is in the scene's first ROM (binary, Intel HEX, S-records, or one file of assembly)
    #[arg(long, value_name = "FILE")]
    firmware: Option<PathBuf>,
    /// That ROM's ld65 debug file or VICE label file [default: one beside its image]
    #[arg(long, value_name = "FILE")]
    symbols: Option<PathBuf>,
    /// A picture, a folder of them or a video, for the camera to film or else for the TV to tune to
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
    /// Put this tape file in the first deck; a new one is made when it is first recorded on
    #[arg(long, value_name = "FILE")]
    tape: Option<PathBuf>,
    /// Allow recording on a tape file that already exists
    #[arg(long)]
    overwrite: bool,
    /// Start with the tuner on this channel
    #[arg(long, value_name = "N")]
    channel: Option<u8>,
    /// Put the host on a serial port in place of its cable, as tcp:PORT (loopback only) or pty:LINK
    #[arg(long, value_name = "PORT=WHERE", value_parser = assignment::<Address>)]
    attach: Vec<(String, Address)>,
}

/// Reads `NAME=VALUE`.
fn assignment<T: FromStr<Err: ToString>>(text: &str) -> std::result::Result<(String, T), String> {
    let (name, value) = text
        .split_once('=')
        .filter(|pair| !pair.1.is_empty())
        .ok_or("it needs a name, `=` and a value")?;
    Ok((
        name.into(),
        value.parse().map_err(|error: T::Err| error.to_string())?,
    ))
}

impl SceneArguments {
    fn open(&self, tap: Option<String>) -> Result<Scene> {
        let hosts = self
            .attach
            .iter()
            .map(|attachment| attachment.0.clone())
            .collect();
        let Self {
            firmware,
            symbols,
            picture,
            tape,
            overwrite,
            channel,
            ..
        } = self.clone();
        let scene = Scene::open(
            &self.scene,
            &Changes {
                firmware,
                symbols,
                tape,
                overwrite,
                tap,
                hosts,
                picture,
                channel,
                ..Changes::default()
            },
        )?;
        output::notes(&scene.notes);
        Ok(scene)
    }

    fn open_ports(&self, scene: &Scene) -> Result<Vec<HostPort>> {
        let open = |(terminal, (name, address)): (&String, &(String, Address))| {
            let port = HostPort::open(terminal.clone(), address)?;
            output::message(format_args!("note: `{name}` is on {}", port.address()));
            Ok(port)
        };
        scene.hosts.iter().zip(&self.attach).map(open).collect()
    }

    fn open_window(&self, options: &ui::Options) -> Result<Outcome> {
        let scene = self.open(None)?;
        let ports = self.open_ports(&scene)?;
        ui::open(scene, ports, options, None).map(|()| Outcome::Success)
    }
}

fn has_unexpected_warning(machine: &Machine, scenario: Option<&Scenario>) -> bool {
    machine
        .warnings()
        .any(|(part, warning)| !scenario.is_some_and(|scenario| scenario.expects(part, warning)))
}

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Success = 0,
    /// A scenario failed, or a warning was denied.
    Failure = 1,
    BadInput = 2,
    /// A signal cut a run short.
    Interrupted = 130,
}

/// Runs the program with the process's own arguments.
pub fn main() -> ExitCode {
    let Arguments {
        command,
        scene,
        window,
    } = Arguments::parse();
    let result = match command {
        None => scene.open_window(&window),
        Some(Command::Run(arguments)) => run::run(*arguments),
        Some(Command::Osd(arguments)) => osd::run(&arguments),
        Some(Command::Test(arguments)) => test::run(&arguments),
        Some(Command::New(arguments)) => new::run(&arguments),
        Some(Command::Overlay(arguments)) => overlay::run(&arguments),
        Some(Command::Decode(arguments)) => decode::run(&arguments),
        Some(Command::Registers(arguments)) => new::registers(&arguments),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "overscan", &mut script);
            output::result(String::from_utf8_lossy(&script));
            Ok(Outcome::Success)
        }
        Some(Command::Check(arguments)) => Ok(check::run(&arguments)),
    };
    let outcome = result.unwrap_or_else(|error| output::error(&error));
    ExitCode::from(if output::result_was_lost() {
        Outcome::BadInput
    } else {
        outcome
    } as u8)
}
