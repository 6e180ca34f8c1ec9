//! Streams pins to a value change dump, which logic analysers' programs read.

use crate::error::{Error, Result};
use crate::machine::{Machine, Probe};
use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use vcd::{IdCode, TimescaleUnit, Writer};

pub struct Recorder {
    path: PathBuf,
    writer: Writer<BufWriter<File>>,
    probe: Probe,
    codes: Vec<IdCode>,
    last_ns: u64,
}

impl Recorder {
    /// `probe` watches the pins in `names`.
    pub fn create(path: &Path, probe: Probe, names: &[String]) -> Result<Self> {
        let start = || {
            let mut writer = Writer::new(BufWriter::new(File::create(path)?));
            writer.version(concat!("Overscan ", env!("CARGO_PKG_VERSION")))?;
            writer.timescale(1, TimescaleUnit::NS)?;
            // Some readers ignore scopes, so each name holds its part's too.
            writer.add_module("overscan")?;
            let identifier =
                |name: &String| name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            let codes = names
                .iter()
                .map(|name| writer.add_wire(1, &identifier(name)))
                .collect::<io::Result<Vec<_>>>()?;
            writer.upscope()?;
            writer.enddefinitions()?;
            writer.timestamp(0)?;
            codes
                .iter()
                .enumerate()
                .try_for_each(|(index, &code)| writer.change_scalar(code, probe.level(index)))?;
            Ok((writer, codes))
        };
        let (writer, codes) = start().map_err(|error| Error::io(path, "written", &error))?;
        Ok(Self {
            path: path.into(),
            writer,
            probe,
            codes,
            last_ns: 0,
        })
    }

    /// Call after every line.
    pub fn record(&mut self, machine: &Machine) -> Result<()> {
        let written = self
            .probe
            .collect(machine)
            .iter()
            .try_for_each(|&(index, edge)| {
                if edge.time.as_ns() > self.last_ns {
                    self.last_ns = edge.time.as_ns();
                    self.writer.timestamp(self.last_ns)?;
                }
                self.writer.change_scalar(self.codes[index], edge.level)
            });
        written.map_err(|error| Error::io(&self.path, "written", &error))
    }

    pub fn finish(mut self, machine: &Machine) -> Result<()> {
        let finished = self
            .writer
            .timestamp(machine.now().as_ns())
            .and_then(|()| self.writer.flush());
        finished.map_err(|error| Error::io(&self.path, "written", &error))
    }
}
