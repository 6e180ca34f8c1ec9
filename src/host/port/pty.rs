//! A pseudo-terminal, which programs open as they would a serial port.

use super::Link;
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions};
use std::ffi::OsStr;
use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

pub struct Pty {
    master: File,
    /// Held open, so that the pty and its settings outlive each program that uses it.
    slave: OwnedFd,
    device: PathBuf,
    link: PathBuf,
}

impl Pty {
    pub fn open(link: &Path) -> io::Result<Self> {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        pty::grantpt(&master)?;
        pty::unlockpt(&master)?;
        rustix::fs::fcntl_setfl(&master, OFlags::NONBLOCK)?;
        let device = PathBuf::from(OsStr::from_bytes(
            pty::ptsname(&master, Vec::new())?.as_bytes(),
        ));
        let slave = rustix::fs::open(
            &device,
            OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC,
            Mode::empty(),
        )?;
        let mut settings = termios::tcgetattr(&slave)?;
        settings.make_raw();
        termios::tcsetattr(&slave, OptionalActions::Now, &settings)?;

        // A link to a pty that has gone was left by a run that was killed. Anything else is in use.
        if fs::read_link(link).is_ok_and(|target| {
            target == device || target.parent() == device.parent() && !target.exists()
        }) {
            fs::remove_file(link)?;
        }
        std::os::unix::fs::symlink(&device, link)?;
        Ok(Self {
            master: master.into(),
            slave,
            device,
            link: link.into(),
        })
    }

    /// A pty keeps no parity, and the C library refuses a request for some unless it changes something else too. So
    /// the speed, which means nothing here, is set to one that nobody asks for.
    fn forget_speed(&self) -> io::Result<()> {
        let mut settings = termios::tcgetattr(&self.slave)?;
        if settings.output_speed() != termios::speed::B134 {
            settings.set_speed(termios::speed::B134)?;
            termios::tcsetattr(&self.slave, OptionalActions::Now, &settings)?;
        }
        Ok(())
    }
}

impl Link for Pty {
    fn read(&mut self, buffer: &mut [u8]) -> usize {
        let count = self.master.read(buffer).unwrap_or(0);
        // A program that is sending has finished setting up.
        if count > 0 {
            _ = self.forget_speed();
        }
        count
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        self.master.write(bytes).unwrap_or(0)
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if fs::read_link(&self.link).is_ok_and(|target| target == self.device) {
            _ = fs::remove_file(&self.link);
        }
    }
}

impl fmt::Display for Pty {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} ({})", self.link.display(), self.device.display())
    }
}
