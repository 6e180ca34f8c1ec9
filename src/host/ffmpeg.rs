//! ffmpeg, as an optional child process. Nothing starts it until a file needs it.

use crate::error::{Error, Result};
use std::ffi::OsString;
use std::fs::File;
use std::io::{ErrorKind, Read, Seek};
use std::path::Path;
use std::process::{Child, Command, Stdio};

pub struct Ffmpeg {
    pub child: Child,
    /// A file, since a pipe that nobody read would fill and stop it.
    messages: File,
}

/// A path in a form that cannot be taken for an option or an address.
pub fn file_argument(path: &Path) -> OsString {
    let mut argument = OsString::from("file:");
    argument.push(path);
    argument
}

pub fn is_installed() -> bool {
    Command::new("ffmpeg")
        .arg("-version")
        .stdin(Stdio::null())
        .output()
        .is_ok()
}

impl Ffmpeg {
    /// `subject` is the user's file, for messages.
    pub fn start(
        subject: &Path,
        set_up: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Result<Self> {
        let start = || {
            let (messages, mut command) = (tempfile::tempfile()?, Command::new("ffmpeg"));
            command
                .args(["-hide_banner", "-v", "error", "-y"])
                .stdin(Stdio::null())
                .stdout(Stdio::null())
                .stderr(messages.try_clone()?);
            // Ctrl-C is for us, who then close its input in good order.
            #[cfg(unix)]
            std::os::unix::process::CommandExt::process_group(&mut command, 0);
            std::io::Result::Ok(Self {
                child: set_up(&mut command).spawn()?,
                messages,
            })
        };
        start().map_err(|error| match error.kind() {
            ErrorKind::NotFound => Error::in_file(
                subject,
                "this format needs ffmpeg, which is not installed; install it, or use a .y4m file",
            ),
            _ => Error::in_file(subject, format!("ffmpeg cannot be started: {error}")),
        })
    }

    /// Closes its input, and waits for it to end.
    pub fn finish(&mut self, subject: &Path) -> Result<()> {
        drop(self.child.stdin.take());
        if self.child.wait().is_ok_and(|status| status.success()) {
            return Ok(());
        }
        let mut text = String::new();
        _ = self
            .messages
            .rewind()
            .and_then(|()| (&self.messages).take(4000).read_to_string(&mut text));
        Err(Error::in_file(
            subject,
            format!(
                "ffmpeg failed: {}",
                text.lines().last().unwrap_or("it gave no reason")
            ),
        ))
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
