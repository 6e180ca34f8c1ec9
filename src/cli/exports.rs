//! The files that a run streams to, and its progress bar.

use crate::error::{Error, Result};
use crate::host::export::check_writable;
use crate::host::tbc::TbcFile;
use crate::host::vcd::Recorder;
use crate::host::video::{VideoFile, VideoWriter, WavFile};
use crate::machine::{Demand, Machine, Probe, Tapped};
use crate::time::Time;
use crate::video::ntsc::Line;
use indicatif::{ProgressBar, ProgressStyle};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// Write the tap's pictures as .y4m, .gif or, with sound and through ffmpeg, .mp4
    #[arg(long, value_name = "FILE")]
    pub video: Option<PathBuf>,
    /// Write the speaker's sound
    #[arg(long, value_name = "FILE")]
    wav: Option<PathBuf>,
    /// Write the composite video at or before the tap, for the ld-decode tools
    #[arg(long, value_name = "FILE")]
    tbc: Option<PathBuf>,
    /// Stream every wired pin to a value change dump
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Record only these pins
    #[arg(long, value_name = "PART.PIN", value_delimiter = ',', requires = "vcd")]
    probe: Vec<String>,
}

pub struct Exports {
    video: Option<VideoWriter>,
    tbc: Option<TbcFile>,
    wav: Option<WavFile>,
    vcd: Option<Recorder>,
    tap: Option<String>,
    /// The fields that have been written.
    fields: u64,
    progress: ProgressBar,
}

impl Exports {
    /// `end` is when the run will end, as far as that is known.
    pub fn open(
        arguments: &Arguments,
        scene: &Path,
        machine: &mut Machine,
        tap: Option<String>,
        (end, has_thread): (Time, bool),
    ) -> Result<Self> {
        let lacking = |cause| Error::in_file(scene, cause);
        [&arguments.video, &arguments.wav, &arguments.vcd]
            .into_iter()
            .flatten()
            .try_for_each(|path| check_writable(path))?;
        arguments
            .wav
            .as_ref()
            .map(|_| machine.sound_since(machine.line()))
            .transpose()
            .map_err(lacking)?;
        let pins = if arguments.probe.is_empty() {
            machine.pin_names()
        } else {
            arguments.probe.clone()
        };
        let record =
            |path| Recorder::create(path, Probe::new(machine, &pins).map_err(lacking)?, &pins);
        let vcd = arguments.vcd.as_deref().map(record).transpose()?;
        if arguments.tbc.is_some() {
            let source = tap
                .as_ref()
                .map_or(machine.usual_tap(), |tube| machine.composite_before(tube))
                .map(String::from);
            let source = source.ok_or_else(|| {
                lacking("there is no composite video on the way to the tap".into())
            })?;
            machine.set_tap(Some(&source)).map_err(lacking)?;
        }
        let tbc = arguments.tbc.as_deref().map(TbcFile::create).transpose()?;
        let (video, wav) = (
            arguments
                .video
                .as_deref()
                .map(VideoFile::create)
                .transpose()?
                .map(|file| VideoWriter::new(file, has_thread)),
            arguments.wav.as_deref().map(WavFile::create).transpose()?,
        );

        // It draws only on a terminal.
        let (progress, template) = match end {
            _ if video.is_none() && wav.is_none() => (ProgressBar::hidden(), ""),
            Time::ZERO | Time::NEVER => (ProgressBar::no_length(), "{spinner} {pos} fields"),
            end => (
                ProgressBar::new(end.0.div_ceil(Time::FIELD.0)),
                "{wide_bar} {pos}/{len} fields, {eta} left",
            ),
        };
        progress.set_style(ProgressStyle::with_template(template).map_err(Error::new)?);
        Ok(Self {
            video,
            tbc,
            wav,
            vcd,
            tap,
            fields: 0,
            progress,
        })
    }

    pub fn demand(&self) -> Demand {
        Demand {
            pictures: self.video.is_some() || self.tbc.is_some(),
            sound: self.video.is_some() || self.wav.is_some(),
        }
    }

    /// When [`record`](Self::record) must next be called.
    pub fn next_look(&self, machine: &Machine) -> Time {
        if self.vcd.is_some() || self.tbc.is_some() {
            machine.now()
        } else {
            Line::first_of(machine.line().field() + 1).start()
        }
    }

    pub fn record(&mut self, machine: &Machine) -> Result<()> {
        self.vcd
            .as_mut()
            .map(|vcd| vcd.record(machine))
            .transpose()?;
        if let Some(tbc) = &mut self.tbc
            && let Some(Tapped::Composite(video)) = machine.tapped()
        {
            tbc.write(&video.samples)?;
        }
        if self.demand().sound && machine.line().field() > self.fields {
            self.fields += 1;
            self.progress.inc(1);
            let sound = machine.latest_sound();
            self.wav.as_mut().map(|wav| wav.write(&sound)).transpose()?;
            if let Some(video) = &mut self.video {
                video.write(
                    machine
                        .tube(self.tap.as_deref())
                        .map_err(Error::new)?
                        .picture(),
                    &sound,
                )?;
            }
        }
        Ok(())
    }

    /// Each is closed, whatever becomes of the others.
    pub fn finish(self, machine: &Machine) -> Result<()> {
        self.progress.finish_and_clear();
        let results = [
            self.vcd.map(|vcd| vcd.finish(machine)),
            self.wav.map(WavFile::finish),
            self.video.map(VideoWriter::finish),
            self.tbc.map(TbcFile::finish),
        ];
        results.into_iter().flatten().collect()
    }
}
