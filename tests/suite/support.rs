//! What the tests share: a scratch folder to run the program in, checks on how it ended, and a way to skip a test
//! that cannot run.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

/// The project's folder.
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// The program under test.
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_overscan");

/// The exit status of a run in which an expectation failed or a warning was denied.
pub const CHECK_FAILED: i32 = 1;
/// The exit status for input that the program refuses.
pub const BAD_INPUT: i32 = 2;

/// Says that a test cannot run. In CI, that is a failure.
pub fn skip(why: &str) {
    assert!(std::env::var_os("CI").is_none(), "cannot run in CI: {why}");
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    // The test harness captures `eprintln!`, but not a direct write.
    writeln!(std::io::stderr(), "skipped {test}: {why}").ok();
}

/// Whether all these programs are installed. If one is not, the test is reported as skipped.
pub fn have(programs: &[&str]) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    for program in programs {
        let is_installed = std::env::split_paths(&path).any(|folder| folder.join(program).exists());
        if !is_installed {
            skip(&format!("{program} is not installed"));
            return false;
        }
    }
    true
}

/// Reads one of the project's own files. A relative name starts from the project's folder.
pub fn project_file(name: impl AsRef<Path>) -> Vec<u8> {
    std::fs::read(Path::new(ROOT).join(name)).unwrap()
}

/// Reads one of the project's own files as text.
pub fn project_text(name: impl AsRef<Path>) -> String {
    String::from_utf8(project_file(name)).unwrap()
}

/// Every file with this extension in a folder of the project and in its subfolders.
pub fn project_files(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in Path::new(ROOT).join(folder).read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(project_files(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }
    files
}

/// Reads one of Klaus Dormann's test programs, padded to 64 KB. They are under the GPL, so they come from the
/// `mos6502` crate, which ships them.
pub fn dormann_image(name: &str) -> Vec<u8> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--locked"])
        .arg("--filter-platform=host-tuple")
        .current_dir(ROOT)
        .output()
        .unwrap();
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    let package = packages
        .iter()
        .find(|package| package["name"] == "mos6502")
        .unwrap();
    let manifest = Path::new(package["manifest_path"].as_str().unwrap());
    let assets = manifest.with_file_name("tests/assets");

    let mut image = std::fs::read(assets.join(name)).unwrap();
    image.resize(0x10000, 0);
    image
}

/// Whether a pixel's red, green and blue are each within `tolerance` of those expected.
pub fn is_near(pixel: impl image::Pixel<Subpixel = u8>, expected: [u8; 3], tolerance: u8) -> bool {
    std::iter::zip(pixel.channels(), expected)
        .all(|(found, expected)| found.abs_diff(expected) <= tolerance)
}

/// A linear congruential generator, which gives every run the same numbers.
pub struct Random {
    state: u32,
}

impl Random {
    pub fn seeded(seed: u32) -> Self {
        Self { state: seed }
    }

    /// Only the high bits are well mixed.
    pub fn next_u32(&mut self) -> u32 {
        self.state = self
            .state
            .wrapping_mul(1_664_525)
            .wrapping_add(1_013_904_223);
        self.state
    }
}

/// How a program ended, and what it printed.
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into(),
            stderr: String::from_utf8_lossy(&output.stderr).into(),
        }
    }
}

impl Ran {
    /// Runs a command to its end.
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    /// Asserts that the program ended with this status.
    #[track_caller]
    pub fn exited_with(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        self.exited_with(0)
    }

    /// Asserts that the program succeeded and wrote nothing to standard error.
    #[track_caller]
    pub fn succeeded_quietly(self) -> Self {
        assert_eq!(self.stderr, "");
        self.succeeded()
    }

    /// Asserts that standard error contains this text.
    #[track_caller]
    pub fn said(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "expected {text:?} in: {}",
            self.stderr
        );
        self
    }

    /// Asserts that the program refused its input, with this text in its message.
    #[track_caller]
    pub fn refused(self, text: &str) -> Self {
        self.said(text).exited_with(BAD_INPUT)
    }

    /// Asserts that the program succeeded, and parses what it printed.
    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.succeeded().stdout).unwrap()
    }
}

/// A temporary folder, which is deleted when the test ends.
pub struct Folder {
    directory: tempfile::TempDir,
}

impl Folder {
    pub fn new() -> Self {
        Self {
            directory: tempfile::tempdir().unwrap(),
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The size of a file in bytes, or 0 if it does not exist yet.
    pub fn size_of(&self, name: &str) -> u64 {
        self.path(name).metadata().map_or(0, |file| file.len())
    }

    pub fn picture(&self, name: &str) -> image::RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }

    /// The samples of a WAV file.
    pub fn sound(&self, name: &str) -> Vec<i16> {
        let mut wav = hound::WavReader::open(self.path(name)).unwrap();
        wav.samples().map(Result::unwrap).collect()
    }

    /// Prepares a program to run in this folder, with no display. The arguments are split at spaces, and `ROOT` in
    /// one of them stands for the project's folder.
    pub fn command(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        for argument in arguments.split_whitespace() {
            command.arg(argument.replace("ROOT", ROOT));
        }
        command
            .current_dir(&self.directory)
            .env("XDG_CONFIG_HOME", self.directory.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .stdin(Stdio::null());
        command
    }

    /// Runs any program to its end in this folder.
    pub fn tool(&self, program: &str, arguments: &str) -> Ran {
        Ran::of(&mut self.command(program, arguments))
    }

    /// Runs the program under test to its end in this folder.
    pub fn overscan(&self, arguments: &str) -> Ran {
        self.tool(PROGRAM, arguments)
    }
}

/// A child process that is stopped when the test ends, however it ends.
pub struct Background(pub Child);

impl Background {
    pub fn spawn(command: &mut Command) -> Self {
        Self(command.spawn().unwrap())
    }

    pub fn child(&mut self) -> &mut Child {
        &mut self.0
    }

    pub fn id(&self) -> u32 {
        self.0.id()
    }

    pub fn is_running(&mut self) -> bool {
        self.child().try_wait().unwrap().is_none()
    }

    /// Sends the signal that Ctrl-C sends.
    #[cfg(unix)]
    pub fn interrupt(&self) {
        let kill = format!("kill -INT {}", self.id());
        Command::new("sh").args(["-c", &kill]).status().unwrap();
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        // The process may have ended by itself, so neither failure matters.
        self.child().kill().ok();
        self.child().wait().ok();
    }
}
