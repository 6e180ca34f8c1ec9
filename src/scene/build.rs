//! How a scene's description becomes a machine.

use super::document::{Document, Entries, code};
use super::reader::Reader;
use super::rig::Fitter;
use super::scenario::Action;
use super::{Changes, Origin, Scene, faults, footage};
use crate::error::{Error, Result, unknown};
use crate::machine::{Builder, CableOptions, Fault, Files, Machine, Part, Plugin, parts};
use crate::signal::{Code, codes};
use crate::video::deflection::ScanRate;
use ron::value::RawValue;
use serde::Deserialize;

/// Limits, far above any real board.
const MOST_PARTS: usize = 256;
const MOST_LINKS: usize = 4096;

macro_rules! kinds {
    ($($kind:ident,)+) => {
        #[derive(Deserialize)]
        #[serde(rename = "kind of part")]
        enum Kind {
            $($kind(parts::$kind),)+
        }

        impl Plugin for Kind {
            fn build(self, part: &mut Part, files: &mut dyn Files) -> std::result::Result<(), Fault> {
                match self {
                    $(Self::$kind(plugin) => plugin.build(part, files),)+
                }
            }
        }
    };
}

kinds! {
    R65C02, R65C102, R65C112, Arbiter, Ram, Rom, Latch, InputPort, R6522, Oscillator,
    St16c450, St16c2550, Mc6850, Terminal, Remote, Upd6144, Camera, Deck, Battery,
    Source, CompositeFile, Encoder, SVideoEncoder, Tuner, SyncSeparator, Deflection, Decoder, LineDoubler, Keyer, CompositeKeyer, Tube, Speaker,
}

#[derive(Deserialize)]
#[serde(rename = "Scene", deny_unknown_fields)]
struct Description<'a> {
    #[serde(default, rename = "version")]
    _version: u32,
    name: Option<String>,
    #[serde(borrow)]
    parts: Entries<'a>,
    #[serde(borrow, default)]
    boards: Entries<'a>,
    #[serde(borrow, default)]
    wires: Vec<&'a RawValue>,
    #[serde(borrow, default)]
    cables: Vec<&'a RawValue>,
    #[serde(borrow, default)]
    video: Vec<&'a RawValue>,
    #[serde(borrow, default)]
    faults: Vec<&'a RawValue>,
    #[serde(borrow, default)]
    allow: Vec<&'a RawValue>,
}

/// A bare pair is a null modem.
#[derive(Deserialize)]
#[serde(rename = "kind of cable")]
enum Cable {
    NullModem(String, String),
    ThreeWire(String, String),
    LoopBack(String),
}

pub fn build(document: &Document, changes: &Changes) -> Result<Scene> {
    let scene: Description = document.parse_all()?;
    let [parts, boards] = [&scene.parts, &scene.boards]
        .map(|entries| entries.0.iter().map(|entry| entry.1).collect());
    for (list, limit, what) in [
        (&parts, MOST_PARTS, "parts"),
        (&boards, MOST_PARTS, "boards"),
        (&scene.wires, MOST_LINKS, "wires"),
        (&scene.video, MOST_LINKS, "video chains"),
        (&scene.faults, MOST_LINKS, "faults"),
    ] {
        if let Some(extra) = list.get(limit) {
            return Err(document.error(extra, format!("a scene may have {limit} {what} at most")));
        }
    }

    let boards = scene
        .boards
        .0
        .iter()
        .map(|board| document.parse(board.1))
        .collect::<Result<Vec<Vec<String>>>>()?;
    let reader = Reader::new(&document.path, changes);
    let mut assembly = Assembly {
        document,
        builder: Builder::new(boards.clone()),
        reader,
        rigged: None,
    };
    assembly.add_parts(&scene.parts, changes)?;
    for (names, (board, piece)) in boards.iter().zip(&scene.boards.0) {
        assembly
            .builder
            .check_board(names)
            .map_err(|cause| document.error(piece, format!("board `{board}`: {cause}")))?;
    }
    assembly.link(&scene, &changes.hosts)?;

    let lacking = |cause| Error::in_file(&document.path, cause);
    let hosts = changes
        .hosts
        .iter()
        .map(|port| assembly.attach_host(port))
        .collect::<std::result::Result<_, _>>()
        .map_err(lacking)?;
    if let Some(rig) = &changes.rig {
        let display = assembly.rigged.clone().ok_or("it has no µPD6144".into());
        let fitted = display.and_then(|display| assembly.fitter().rig(rig, &display));
        fitted
            .map_err(|cause| lacking(format!("no design can be shown in this scene: {cause}")))?;
    }
    let tap = changes
        .tap
        .as_deref()
        .map(|tap| {
            assembly
                .fitter()
                .monitor("tap tube".into(), tap, ScanRate::Normal)
        })
        .transpose();
    let tap = tap.map_err(|cause| lacking(format!("no picture can be taken: {cause}")))?;

    let mut machine = assembly.builder.finish().map_err(|(name, fault)| {
        match scene.parts.0.iter().find(|part| part.0 == name) {
            Some(part) => part_error(document, part, fault),
            None => lacking(fault.cause),
        }
    })?;
    for piece in scene.faults {
        faults::inject(&document.parse::<Action>(piece)?, &mut machine)
            .map_err(|cause| document.error(piece, cause))?;
    }
    for piece in scene.allow {
        let allowed = allowance(&document.parse::<String>(piece)?, &machine);
        machine
            .allowed
            .push(allowed.map_err(|cause| document.error(piece, cause))?);
    }
    let Reader {
        notes,
        symbols,
        built_in_images,
        ..
    } = assembly.reader;
    symbols
        .into_iter()
        .for_each(|(part, symbols)| machine.add_symbols(&part, symbols));
    if let Some(path) = &changes.picture {
        machine.show(footage::open(path)?).map_err(lacking)?;
    }
    changes
        .channel
        .map(|channel| machine.tune(channel))
        .transpose()
        .map_err(lacking)?;
    let origin = Origin {
        path: document.path.clone(),
        changes: changes.clone(),
    };
    let name = scene.name.unwrap_or_else(|| {
        document
            .path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into()
    });
    Ok(Scene {
        name,
        origin,
        machine,
        tap,
        hosts,
        notes,
        files: Vec::new(),
        built_in_images,
    })
}

/// Reads `code` or `part.code`.
fn allowance(text: &str, machine: &Machine) -> std::result::Result<(Option<String>, Code), String> {
    let (part, code) = text
        .split_once('.')
        .map_or((None, text), |(part, code)| (Some(part), code));
    if let Some(part) = part.filter(|&part| machine.part_names().all(|known| known != part)) {
        return Err(unknown("part", part, machine.part_names()));
    }
    Ok((
        part.map(Into::into),
        codes()
            .find(|&known| known == code)
            .ok_or_else(|| unknown("warning", code, codes()))?,
    ))
}

fn part_error(document: &Document, (name, piece): &(String, &RawValue), fault: Fault) -> Error {
    document.error_in_field(
        piece,
        fault.field,
        format!("part `{name}`: {}", fault.cause),
    )
}

struct Assembly<'a> {
    document: &'a Document,
    builder: Builder,
    reader: Reader<'a>,
    /// The display whose command pins a rig takes.
    rigged: Option<String>,
}

impl<'a> Assembly<'a> {
    fn add_parts(&mut self, parts: &Entries, changes: &'a Changes) -> Result<()> {
        let (mut firmware, mut tape) = (changes.firmware.as_deref(), changes.tape.as_deref());
        let mut symbols = changes.symbols.as_deref();
        let mut kinds = parts
            .0
            .iter()
            .map(|part| Ok((part, self.document.parse_variant(part.1)?)))
            .collect::<Result<Vec<_>>>()?;
        // Each comes after whatever gives it its clock.
        kinds.sort_by_key(|part| match part.1 {
            Kind::R65C02(_) | Kind::R65C102(_) => 0,
            Kind::R65C112(_) => 1,
            _ => 2,
        });
        for (part, mut kind) in kinds {
            self.reader.part = part.0.clone();
            match &mut kind {
                Kind::Rom(_) => {
                    (self.reader.stand_in, self.reader.stand_in_symbols) =
                        (firmware.take(), symbols.take())
                }
                Kind::Upd6144(display) if self.rigged.is_none() => {
                    if let Some(rig) = &changes.rig {
                        display.remake(rig.make);
                        self.rigged = Some(part.0.clone());
                    }
                }
                Kind::Deck(deck) => {
                    (deck.overwrite, self.reader.stand_in) =
                        (deck.overwrite || changes.overwrite, tape.take())
                }
                _ => {}
            }
            let added = self.builder.add(&part.0, kind, &mut self.reader);
            added.map_err(|fault| {
                self.reader
                    .own_error
                    .take()
                    .unwrap_or_else(|| part_error(self.document, part, fault))
            })?;
        }
        let lack = firmware
            .or(symbols)
            .map(|_| "ROM for the firmware")
            .or(tape.map(|_| "deck for the tape"));
        lack.map_or(Ok(()), |lack| {
            Err(Error::in_file(
                &self.document.path,
                format!("the scene has no {lack} to go in"),
            ))
        })
    }

    /// Leaves out the cables of the ports that the host will take.
    fn link(&mut self, scene: &Description, hosts: &[String]) -> Result<()> {
        let Self {
            document,
            builder,
            reader,
            rigged,
        } = self;
        for piece in &scene.wires {
            let (from, to): (String, String) = document.parse(piece)?;
            let (part, pin) = to
                .trim_start_matches('!')
                .split_once('.')
                .unwrap_or_default();
            if rigged.as_deref() != Some(part)
                || !parts::Sender::PINS.contains(&pin.to_lowercase().as_str())
            {
                builder
                    .wire(&from, &to)
                    .map_err(|cause| document.error(piece, cause))?;
            }
        }
        for piece in &scene.cables {
            let is_pair = code(piece).starts_with('(');
            let (ends, handshake) = match if is_pair {
                document.parse(piece).map(|(a, b)| Cable::NullModem(a, b))?
            } else {
                document.parse(piece)?
            } {
                Cable::NullModem(a, b) => ([a, b], true),
                Cable::ThreeWire(a, b) => ([a, b], false),
                Cable::LoopBack(port) => ([port.clone(), port], true),
            };
            match ends
                .iter()
                .position(|end| hosts.contains(end))
                .map(|taken| (&ends[taken], &ends[1 - taken]))
            {
                Some((taken, other)) if builder.is_terminal(taken) => {
                    reader.notes.push(format!(
                        "`{taken}` is a terminal; to take its place, attach the host to `{other}`"
                    ));
                }
                Some(_) => {}
                None => builder
                    .cable(
                        [&ends[0], &ends[1]],
                        CableOptions {
                            handshake,
                            second_follows: false,
                        },
                    )
                    .map_err(|cause| document.error(piece, cause))?,
            }
        }
        for piece in &scene.video {
            for [from, to] in document.parse::<Vec<String>>(piece)?.array_windows() {
                builder
                    .video(from, to)
                    .map_err(|cause| document.error(piece, cause))?;
            }
        }
        Ok(())
    }

    /// Cables a port to a terminal that stands for the host. Returns the terminal's name.
    fn attach_host(&mut self, port: &str) -> std::result::Result<String, String> {
        self.builder.check_port(port)?;
        let name = format!("host on {}", port.replace('.', " "));
        let added = self
            .builder
            .add(&name, parts::Terminal::host(), &mut self.reader);
        added.map_err(|_| format!("`{port}` is attached twice"))?;
        self.builder.cable(
            [port, &name],
            CableOptions {
                handshake: true,
                second_follows: true,
            },
        )?;
        Ok(name)
    }

    fn fitter(&mut self) -> Fitter<'_> {
        Fitter {
            builder: &mut self.builder,
            files: &mut self.reader,
        }
    }
}
