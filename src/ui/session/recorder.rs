//! The window's record button.

use crate::error::{Error, Result};
use crate::host::video::{VideoFile, VideoWriter};
use crate::host::{export, ffmpeg};
use crate::machine::Machine;
use crate::time::Time;
use std::sync::{Mutex, PoisonError};

pub struct Recorder {
    /// The lock only makes it shareable, as a resource must be.
    video: Mutex<VideoWriter>,
    path: std::path::PathBuf,
    field: u64,
    pub length: Time,
}

impl Recorder {
    /// Films the tube called `tape` if there is one, and else the first.
    pub fn start(machine: &Machine) -> Result<Self> {
        machine.tube(None).map_err(Error::new)?;
        let video = VideoFile::create(&export::free_name(if ffmpeg::is_installed() {
            "mp4"
        } else {
            "gif"
        }))?;
        Ok(Self {
            path: video.path.clone(),
            video: VideoWriter::new(video, true).into(),
            field: machine.line().field(),
            length: Time::ZERO,
        })
    }

    /// Call after every line.
    pub fn record(&mut self, machine: &Machine) -> Result<()> {
        if std::mem::replace(&mut self.field, machine.line().field()) == self.field {
            return Ok(());
        }
        self.length += Time::FIELD;
        let tube = machine
            .tube(Some("tape"))
            .or_else(|_| machine.tube(None))
            .map_err(Error::new)?;
        self.video
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
            .write(tube.picture(), &machine.latest_sound())
    }

    /// Returns what to tell the user.
    pub fn finish(self) -> Result<String> {
        let video = self
            .video
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        let news = export::saved(&self.path);
        video.finish().map(|()| news)
    }
}
