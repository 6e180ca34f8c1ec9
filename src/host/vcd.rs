//! Streams pins to a value change dump, which logic analysers' programs read.

use super::stream::Stream;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::tools::probe::{Probe, ProbedEdge};
use std::io;
use std::path::{Path, PathBuf};
use vcd::{IdCode, TimescaleUnit, Writer};

/// Writes the edges that a probe sees to a file, as the machine runs.
pub struct Recorder {
    path: PathBuf,
    writer: Writer<Stream>,
    probe: Probe,
    /// The file's identifier for each of the probe's pins.
    codes: Vec<IdCode>,
    /// The last time that was written.
    last_ns: u64,
}

impl Recorder {
    /// `probe` watches the pins in `names`.
    pub fn create(path: &Path, probe: Probe, names: &[String]) -> Result<Self> {
        let unwritable = |error| Error::io(path, "written", &error);
        let mut recorder = Self {
            path: path.into(),
            writer: Writer::new(Stream::create(path)?),
            probe,
            codes: Vec::new(),
            last_ns: 0,
        };
        recorder.write_header(names).map_err(unwritable)?;
        Ok(recorder)
    }

    /// Writes the edges of the line that has just run. Call this after every line.
    pub fn record(&mut self, machine: &Machine) -> Result<()> {
        self.write_edges(machine)
            .map_err(|error| Error::io(&self.path, "written", &error))
    }

    /// Ends the file at the machine's present time.
    pub fn finish(mut self, machine: &Machine) -> Result<()> {
        let unwritable = |error| Error::io(&self.path, "written", &error);
        let end_ns = machine.now().as_ns();
        self.writer.timestamp(end_ns).map_err(unwritable)?;
        self.writer.flush().map_err(unwritable)
    }

    /// Declares the pins, and gives their first levels.
    fn write_header(&mut self, names: &[String]) -> io::Result<()> {
        let writer = &mut self.writer;
        writer.version(concat!("Overscan ", env!("CARGO_PKG_VERSION")))?;
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("overscan")?;
        for name in names {
            // Some readers ignore scopes, so each signal's name includes the name of its part.
            let identifier = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            self.codes.push(writer.add_wire(1, &identifier)?);
        }
        writer.upscope()?;
        writer.enddefinitions()?;

        writer.timestamp(0)?;
        for (index, &code) in self.codes.iter().enumerate() {
            writer.change_scalar(code, self.probe.level(index))?;
        }
        Ok(())
    }

    fn write_edges(&mut self, machine: &Machine) -> io::Result<()> {
        for &ProbedEdge { pin, edge } in self.probe.collect(machine) {
            let time_ns = edge.time.as_ns();
            if time_ns > self.last_ns {
                self.last_ns = time_ns;
                self.writer.timestamp(time_ns)?;
            }
            self.writer.change_scalar(self.codes[pin], edge.level)?;
        }
        self.writer.writer().end_record()
    }
}
