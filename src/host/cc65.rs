//! Builds firmware with cc65's compiler, assembler and linker. No other program is ever run, and no shell.

use crate::error::{Error, Result};
use std::ffi::OsStr;
use std::fs::File;
use std::io::{ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A macro can loop for ever.
const PATIENCE: Duration = Duration::from_secs(20);
const MOST_MESSAGES: usize = 30;
const INSTALLING: &str = "install it with `sudo apt install cc65` or `brew install cc65`, or from https://cc65.github.io";

pub struct Job<'a> {
    pub sources: &'a [PathBuf],
    pub include: &'a [PathBuf],
    /// The linker configuration's name, for messages, and its text.
    pub config: (&'a Path, &'a str),
}

pub struct Built {
    pub image: Vec<u8>,
    pub debug_file: String,
    pub warnings: Vec<String>,
}

pub fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|ending| {
        ["s", "asm", "a65", "c"]
            .iter()
            .any(|known| ending.eq_ignore_ascii_case(known))
    })
}

/// From the current folder, if it is under that.
pub fn shorten(path: &Path) -> PathBuf {
    std::env::current_dir()
        .ok()
        .and_then(|here| path.strip_prefix(here).ok())
        .unwrap_or(path)
        .into()
}

/// `depends_on` is given every file that went into it, or into as much of it as could be built.
pub fn build(job: &Job, depends_on: &mut dyn FnMut(&Path)) -> Result<Built> {
    check_outputs(job.config)?;
    let subject = job.sources.first().map_or(job.config.0, PathBuf::as_path);
    let failed =
        |error: std::io::Error| Error::in_file(subject, format!("it cannot be built: {error}"));
    let mut tools = Tools {
        scratch: tempfile::tempdir().map_err(failed)?,
        subject,
        messages: Vec::new(),
        has_failed: false,
    };
    // An absolute path cannot be taken for an option.
    let absolute = |paths: &[PathBuf]| {
        paths
            .iter()
            .map(std::path::absolute)
            .collect::<std::io::Result<Vec<_>>>()
            .map_err(failed)
    };
    let include = absolute(job.include)?;
    let common = [
        "-g",
        "-t",
        "none",
        "--cpu",
        "65C02",
        "--create-dep",
        "needs",
    ]
    .map(OsStr::new)
    .into_iter();
    let common: Vec<_> = common
        .chain(
            include
                .iter()
                .flat_map(|folder| ["-I".as_ref(), folder.as_os_str()]),
        )
        .collect();

    let (mut objects, mut has_c) = (Vec::new(), false);
    for (index, mut source) in absolute(job.sources)?.into_iter().enumerate() {
        let is_c = source
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("c"));
        for (program, output) in [
            ("cc65", format!("{index}.s")),
            ("ca65", format!("{index}.o")),
        ]
        .into_iter()
        .skip(usize::from(!is_c))
        {
            let is_built = tools.run(program, |command| {
                command
                    .args(&common)
                    .args((program == "cc65").then_some("-O"))
                    .args(["-o", &output])
                    .arg(&source)
            })?;
            tools.needs().iter().for_each(|path| depends_on(path));
            if !is_built {
                break;
            }
            source = output.into();
        }
        has_c |= is_c;
        objects.push(source);
    }
    if !tools.has_failed {
        std::fs::write(tools.scratch.path().join("rom.cfg"), job.config.1).map_err(failed)?;
        let options = ["-C", "rom.cfg", "-o", "rom.bin", "--dbgfile", "rom.dbg"];
        tools.run("ld65", |command| {
            command
                .args(options)
                .args(&objects)
                .args(has_c.then_some("none.lib"))
        })?;
    }

    let config = job.config.0.display().to_string();
    let messages: Vec<_> = tools
        .messages
        .iter()
        .take(MOST_MESSAGES)
        .map(|line| tidy(line, &config))
        .collect();
    if tools.has_failed {
        messages
            .iter()
            .filter_map(|line| line.split_once(':'))
            .map(|place| Path::new(place.0))
            .filter(|path| path.is_file())
            .for_each(depends_on);
        return Err(Error::new(messages.join("\n")));
    }
    let read = |name| std::fs::read(tools.scratch.path().join(name)).map_err(failed);
    Ok(Built {
        image: read("rom.bin")?,
        debug_file: String::from_utf8_lossy(&read("rom.dbg")?).into(),
        warnings: messages,
    })
}

/// A configuration can name files for the linker to write. They must stay in the scratch folder.
fn check_outputs((path, text): (&Path, &str)) -> Result<()> {
    let is_path = |line: &str| {
        line.split('"')
            .skip(1)
            .step_by(2)
            .any(|string| string.contains(['/', '\\', ':']))
    };
    match text
        .lines()
        .position(|line| !line.trim_start().starts_with('#') && is_path(line))
    {
        Some(index) => Err(Error::at(
            path,
            index + 1,
            1,
            "the linker may not write to a path; use `file = %O`",
        )),
        None => Ok(()),
    }
}

/// Older versions write `file(line):`, and newer ones `file:line:`, which is what editors follow.
fn tidy(message: &str, config: &str) -> String {
    let message = message
        .trim()
        .trim_start_matches("ld65: Error: ")
        .trim_start_matches("ld65: Warning: ");
    let place = message
        .split_inclusive("):")
        .next()
        .unwrap_or_default()
        .trim_end_matches(':');
    match place
        .strip_suffix(')')
        .and_then(|place| place.rsplit_once('('))
        .filter(|place| place.1.parse::<u32>().is_ok())
    {
        Some(("rom.cfg", line)) => format!("{config}:{line}{}", &message[place.len()..]),
        Some((file, line)) => format!(
            "{}:{line}{}",
            shorten(file.as_ref()).display(),
            &message[place.len()..]
        ),
        None => message.into(),
    }
}

struct Tools<'a> {
    scratch: tempfile::TempDir,
    subject: &'a Path,
    messages: Vec<String>,
    has_failed: bool,
}

impl Tools<'_> {
    /// Returns whether it succeeded.
    fn run(
        &mut self,
        program: &str,
        set_up: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Result<bool> {
        let run = || {
            let (mut log, mut command): (File, _) = (tempfile::tempfile()?, Command::new(program));
            command
                .current_dir(&self.scratch)
                .stdin(Stdio::null())
                .stdout(Stdio::null())
                .stderr(log.try_clone()?);
            let (mut child, started) = (set_up(&mut command).spawn()?, Instant::now());
            while child.try_wait()?.is_none() {
                if started.elapsed() > PATIENCE {
                    _ = child.kill().and_then(|()| child.wait());
                    return Err(std::io::Error::other("it did not finish in 20 s"));
                }
                std::thread::sleep(Duration::from_micros(300));
            }
            let mut text = Vec::new();
            log.rewind()
                .and_then(|()| log.take(1 << 16).read_to_end(&mut text))?;
            Ok((child.wait()?, text))
        };
        let (status, text) = run().map_err(|error| match error.kind() {
            ErrorKind::NotFound => Error::in_file(
                self.subject,
                format!("building it needs cc65, which is not installed; {INSTALLING}"),
            ),
            _ => Error::in_file(self.subject, format!("{program} failed: {error}")),
        })?;
        self.messages
            .extend(String::from_utf8_lossy(&text).lines().map(Into::into));
        if !status.success() && text.is_empty() {
            self.messages.push(format!(
                "{}: {program} ended with {status}",
                self.subject.display()
            ));
        }
        self.has_failed |= !status.success();
        Ok(status.success())
    }

    /// The files in the rule for `make` that the last tool wrote.
    fn needs(&self) -> Vec<PathBuf> {
        let rule = std::fs::read_to_string(self.scratch.path().join("needs"))
            .unwrap_or_default()
            .replace("\\ ", "\0");
        let words = rule
            .lines()
            .next()
            .unwrap_or_default()
            .split_whitespace()
            .map(|word| PathBuf::from(word.replace('\0', " ")));
        words.filter(|path| path.is_absolute()).collect()
    }
}
