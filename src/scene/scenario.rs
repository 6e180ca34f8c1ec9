//! Scenarios: what to do to a machine, and what to expect of it.

use super::document::{Document, code};
use super::{Changes, Scene, files};
use crate::devices::remote::Key;
use crate::error::{Error, Result};
use crate::signal;
use crate::video::reception::Reception;
use crate::video::vhs::Speed;
use ron::value::RawValue;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

#[derive(Deserialize)]
#[serde(rename = "Scenario", deny_unknown_fields)]
struct Description<'a> {
    #[serde(default, rename = "version")]
    _version: u32,
    #[serde(borrow)]
    scene: Option<&'a RawValue>,
    firmware: Option<String>,
    picture: Option<String>,
    tape: Option<String>,
    channel: Option<u8>,
    #[serde(borrow)]
    steps: Vec<&'a RawValue>,
}

/// Those that the window can do are also written.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename = "step", deny_unknown_fields)]
pub enum Action {
    WaitFields(u32),
    WaitMs(u32),
    Press(Key),
    Hold {
        key: Key,
        ms: u32,
    },
    KeyDown(Key),
    KeyUp(Key),
    #[serde(skip_serializing)]
    ExpectOsd(Text),
    #[serde(skip_serializing)]
    ExpectNoOsd(Text),
    #[serde(skip_serializing)]
    ExpectColour(Colour),
    #[serde(skip_serializing)]
    ExpectSound(Sound),
    Type {
        to: Option<String>,
        text: String,
    },
    SendFile {
        to: Option<String>,
        file: String,
        #[serde(skip)]
        bytes: Vec<u8>,
    },
    ExpectText {
        from: Option<String>,
        text: String,
        #[serde(default = "a_second")]
        within_ms: u32,
    },
    #[serde(skip_serializing)]
    ExpectWaveform(Waveform),
    #[serde(skip_serializing)]
    ExpectMemory(Memory),
    #[serde(skip_serializing)]
    ExpectWarning(Warning),
    ExpectNoWarning {
        code: Option<String>,
    },
    #[serde(skip_serializing)]
    ExpectCell(Cell),
    #[serde(skip_serializing)]
    ExpectPicture(Reference),
    ExpectBytes {
        from: String,
        bytes: Vec<u8>,
        #[serde(default = "a_second")]
        within_ms: u32,
    },
    /// Unlike `Type`, it does not wait.
    Send {
        to: Option<String>,
        bytes: Vec<u8>,
    },
    SendBreak {
        to: Option<String>,
    },
    CancelSending {
        to: Option<String>,
    },
    SetTerminal {
        part: Option<String>,
        baud: u32,
        format: String,
        #[serde(default)]
        char_delay_ms: f64,
        #[serde(default)]
        line_delay_ms: f64,
        #[serde(default)]
        rts_cts: bool,
    },
    Poke {
        cpu: Option<String>,
        at: String,
        bytes: Vec<u8>,
    },
    SetRegisters {
        cpu: Option<String>,
        pc: u16,
        a: u8,
        x: u8,
        y: u8,
        s: u8,
        p: u8,
    },
    /// A caption for the window's demo mode.
    Say(String),
    Aim {
        x: f32,
        y: f32,
    },
    Pan {
        x: f32,
        y: f32,
    },
    Light {
        stops: f32,
        #[serde(default)]
        lamp: bool,
    },
    Battery(u8),
    InsertCassette {
        part: Option<String>,
        #[serde(default)]
        write_protect: bool,
    },
    EjectCassette {
        part: Option<String>,
    },
    SetDeck {
        part: Option<String>,
        speed: Option<Speed>,
        tracking: Option<f32>,
    },
    SetTube {
        part: String,
        monochrome: bool,
    },
    Unplug(String),
    Plug(String),
    Glitch {
        to: String,
        ns: u32,
        #[serde(default)]
        after_ms: f64,
    },
    Noise {
        to: String,
        per_second: u32,
        #[serde(default)]
        ns: u32,
    },
    ClockError {
        port: String,
        percent: f64,
    },
    Reception(Reception),
}

impl Action {
    /// Whether it is a debugger's, and so can be done between any two instructions.
    pub fn is_edit(&self) -> bool {
        matches!(self, Self::Poke { .. } | Self::SetRegisters { .. })
    }
}

/// One character of a display. What is left out may be anything.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cell {
    pub line: usize,
    pub column: usize,
    pub text: Option<String>,
    #[serde(alias = "color")]
    pub colour: Option<String>,
    pub blink: Option<bool>,
    pub part: Option<String>,
    #[serde(default = "a_second")]
    pub within_ms: u32,
}

/// A picture that a tube must match.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reference {
    file: String,
    #[serde(skip)]
    pub path: PathBuf,
    /// How far any channel of a pixel may be out, and how many pixels may be further.
    #[serde(default = "tolerance")]
    pub tolerance: u8,
    #[serde(default)]
    pub pixels: u32,
    pub part: Option<String>,
}

/// Levels that follow a fall of a pin, one for each bit time.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Waveform {
    pub pin: String,
    pub baud: u32,
    pub bits: String,
    #[serde(default = "a_second")]
    pub within_ms: u32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Memory {
    /// A memory; or with a symbol, the processor whose it is.
    pub part: Option<String>,
    pub symbol: Option<String>,
    /// From the symbol, or else the start of the part.
    #[serde(default)]
    pub offset: u16,
    pub bytes: Vec<u8>,
    #[serde(default = "a_second")]
    pub within_ms: u32,
}

/// A warning that the scenario provokes on purpose.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Warning {
    pub code: String,
    pub part: Option<String>,
    /// Something that its message must contain.
    #[serde(default)]
    pub text: String,
    #[serde(default = "a_second")]
    pub within_ms: u32,
}

impl Warning {
    pub fn matches(&self, part: &str, warning: &signal::Warning) -> bool {
        warning.code == self.code
            && self.part.as_ref().is_none_or(|name| name == part)
            && warning.message.contains(&self.text)
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Text {
    pub text: String,
    pub part: Option<String>,
    #[serde(default = "a_second")]
    pub within_ms: u32,
}

/// The mean colour of a patch of a tube.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Colour {
    pub at: [u16; 2],
    #[serde(default = "small_patch")]
    pub size: [u16; 2],
    pub rgb: [u8; 3],
    #[serde(default = "tolerance")]
    pub tolerance: u8,
    pub part: Option<String>,
    #[serde(default = "a_second")]
    pub within_ms: u32,
}

/// What the speaker plays over a tenth of a second.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sound {
    /// The least and greatest RMS level, where full scale is 1.
    pub level: [f32; 2],
    pub hz: Option<u32>,
    #[serde(default = "a_second")]
    pub within_ms: u32,
}

fn a_second() -> u32 {
    1000
}

fn small_patch() -> [u16; 2] {
    [4, 4]
}

fn tolerance() -> u8 {
    8
}

#[derive(Clone, Debug)]
pub struct Step {
    pub action: Action,
    /// Where it starts in the file's text.
    pub offset: usize,
}

pub struct Scenario {
    pub steps: Vec<Step>,
    scene: Result<PathBuf>,
    pub changes: Changes,
    document: Document,
}

impl Scenario {
    pub fn parse(document: Document) -> Result<Self> {
        let scenario: Description = document.parse_all()?;
        let step = |piece| {
            let mut action = document.parse(piece)?;
            if let Action::SendFile { file, bytes, .. } = &mut action {
                let read = files::read(&files::beside(&document.path, file), files::MEGABYTE);
                *bytes = read.map_err(|error| document.error(piece, error))?.into();
            }
            if let Action::ExpectPicture(Reference { file, path, .. }) = &mut action {
                *path = files::beside(&document.path, file);
                // `--update` writes to it.
                if !file.to_lowercase().ends_with(".png") {
                    return Err(
                        document.error(piece, "a reference picture's name must end in .png")
                    );
                }
            }
            Ok(Step {
                action,
                offset: document.offset(code(piece)),
            })
        };
        let steps = scenario
            .steps
            .into_iter()
            .map(step)
            .collect::<Result<_>>()?;
        // The command line may name the scene instead, so a wrong name here is an error only when it is used.
        let scene = match scenario.scene {
            None => Ok(files::built_in("tv.ron")),
            Some(piece) => {
                let name: String = document.parse(piece)?;
                super::locate(name.as_ref(), files::beside(&document.path, &name))
                    .map_err(|error| document.error(piece, error))
            }
        };
        let [firmware, picture, tape] = [scenario.firmware, scenario.picture, scenario.tape]
            .map(|path| Some(files::beside(&document.path, &path?)));
        let changes = Changes {
            firmware,
            picture,
            tape,
            channel: scenario.channel,
            ..Changes::default()
        };
        Ok(Self {
            steps,
            scene,
            changes,
            document,
        })
    }

    /// Builds the scene that it names.
    pub fn scene(&self) -> Result<Scene> {
        Scene::build(&Document::read(&self.scene.clone()?)?, &self.changes)
    }

    /// Whether a step expects this warning, which then is no fault.
    pub fn expects(&self, part: &str, warning: &signal::Warning) -> bool {
        self.steps
            .iter()
            .any(|step| matches!(&step.action, Action::ExpectWarning(expected) if expected.matches(part, warning)))
    }

    pub fn error(&self, step: &Step, cause: String) -> Error {
        self.document.error_at(step.offset, cause)
    }
}
