//! Codes a video on a thread of its own, while the machine makes the next field.

use super::VideoFile;
use crate::error::{Error, Result};
use crate::video::Picture;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::JoinHandle;

/// Fields that may wait. Beyond that the machine does, so memory stays flat.
const QUEUE: usize = 4;

pub enum VideoWriter {
    Here(Box<VideoFile>),
    /// The thread is gone once it has failed.
    Elsewhere(
        SyncSender<(Picture, Vec<f32>)>,
        Option<JoinHandle<Result<()>>>,
    ),
}

impl VideoWriter {
    pub fn new(mut file: VideoFile, has_thread: bool) -> Self {
        if !has_thread {
            return Self::Here(file.into());
        }
        let (sender, fields) = sync_channel::<(Picture, Vec<f32>)>(QUEUE);
        let work = move || {
            let written = fields
                .into_iter()
                .try_for_each(|(picture, sound)| file.write(&picture, &sound));
            written.and(file.finish())
        };
        Self::Elsewhere(sender, Some(std::thread::spawn(work)))
    }

    /// Call once a field.
    pub fn write(&mut self, picture: &Picture, sound: &[f32]) -> Result<()> {
        match self {
            Self::Here(file) => file.write(picture, sound),
            Self::Elsewhere(sender, thread) => sender
                .send((picture.clone(), sound.into()))
                .or_else(|_| join(thread.take())),
        }
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::Here(file) => file.finish(),
            Self::Elsewhere(sender, thread) => {
                drop(sender);
                join(thread)
            }
        }
    }
}

fn join(thread: Option<JoinHandle<Result<()>>>) -> Result<()> {
    thread.map_or(Ok(()), |thread| {
        thread
            .join()
            .unwrap_or_else(|_| Err(Error::new("the video could not be coded")))
    })
}
