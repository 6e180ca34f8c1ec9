//! Runs the real window under Xvfb, sends it keys and clicks, and reads its pixels.

use crate::support::{Background, Folder, PROGRAM, have};
use image::RgbImage;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// How long to wait for a result. It is long enough for a loaded machine, and nothing is timed by it.
pub const PATIENCE: Duration = Duration::from_secs(90);

const WIDTH: u32 = 1280;
const HEIGHT: u32 = 720;

/// An X server of its own, with one program on it.
pub struct Desktop {
    pub folder: Folder,
    display: String,
    // Fields are dropped in order, so the program is stopped before its server.
    program: Background,
    _server: Background,
}

impl Desktop {
    /// Opens the window, which fills the screen. Returns `None` if the test has to be skipped.
    pub fn open(arguments: &str) -> Option<Self> {
        Self::open_in(Folder::new(), arguments)
    }

    /// Opens the window in a folder that the test has prepared.
    pub fn open_in(folder: Folder, arguments: &str) -> Option<Self> {
        Self::run(folder, PROGRAM.as_ref(), arguments)
    }

    /// Runs any program that opens a window.
    pub fn run(folder: Folder, program: &Path, arguments: &str) -> Option<Self> {
        if !have(&["Xvfb", "xdotool"]) {
            return None;
        }
        let options = format!("-displayfd 1 -nolisten tcp -screen 0 {WIDTH}x{HEIGHT}x24 -fbdir .");
        let mut server = Background::spawn(
            folder
                .command("Xvfb", &options)
                .stdout(Stdio::piped())
                .stderr(Stdio::null()),
        );
        // The server prints the number of its display when it is ready.
        let mut announcements = BufReader::new(server.child().stdout.take().unwrap()).lines();
        let number = announcements.next().unwrap().unwrap();
        let display = format!(":{number}");

        let program = Background::spawn(
            folder
                .command(program, arguments)
                .env("DISPLAY", &display)
                .env("XDG_RUNTIME_DIR", folder.path("")),
        );
        Some(Self {
            folder,
            display,
            program,
            _server: server,
        })
    }

    /// Reads a number from one of the program's files in Linux's `/proc`.
    fn statistic(&self, file: &str, index: usize) -> f64 {
        let path = format!("/proc/{}/{file}", self.program.id());
        let text = std::fs::read_to_string(path).unwrap();
        text.split(' ').nth(index).unwrap().parse().unwrap()
    }

    pub fn resident_megabytes(&self) -> f64 {
        const PAGES_PER_MEGABYTE: f64 = 256.0;
        self.statistic("statm", 1) / PAGES_PER_MEGABYTE
    }

    /// The processor time that the program has used.
    pub fn busy_seconds(&self) -> f64 {
        const TICKS_PER_SECOND: f64 = 100.0;
        let user_ticks = self.statistic("stat", 13);
        let system_ticks = self.statistic("stat", 14);
        (user_ticks + system_ticks) / TICKS_PER_SECOND
    }

    /// Stops the program with no warning, and returns the folder as it was left.
    pub fn kill(self) -> Folder {
        self.folder
    }

    /// Prepares another program to run on this desktop.
    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = self.folder.command(program, arguments);
        command.env("DISPLAY", &self.display);
        command
    }

    /// Sends the program a signal, such as `TERM`, waits for it to end, and returns the folder as it was left.
    #[cfg(unix)]
    pub fn end_with_signal(mut self, signal: &str) -> Folder {
        let arguments = format!("-{signal} {}", self.program.id());
        self.folder.tool("kill", &arguments).succeeded();
        let started = Instant::now();
        while self.program.is_running() {
            assert!(started.elapsed() < PATIENCE, "the program never ended");
            std::thread::sleep(Duration::from_millis(10));
        }
        assert!(self.program.child().wait().unwrap().success(), "{signal}");
        self.folder
    }

    pub fn xdotool(&self, arguments: &str) {
        let status = self.command("xdotool", arguments).status().unwrap();
        assert!(status.success(), "xdotool {arguments}");
    }

    /// Gives the window the keyboard, since there is no window manager to do so.
    pub fn focus(&self) {
        self.xdotool("search --name Overscan windowfocus --sync");
    }

    pub fn screenshot(&self) -> RgbImage {
        // Xvfb keeps its screen in a file: a header, then blue, green, red and a spare byte for each pixel.
        let file = self.folder.read("Xvfb_screen0");
        let header_length = file.len() - (WIDTH * HEIGHT * 4) as usize;
        let (pixels, _) = file[header_length..].as_chunks();
        let rgb = pixels
            .iter()
            .flat_map(|&[blue, green, red, _]| [red, green, blue]);
        RgbImage::from_raw(WIDTH, HEIGHT, rgb.collect()).unwrap()
    }

    /// Takes screenshots until one satisfies `is_so`. `what` describes it, for the message if none does.
    #[track_caller]
    pub fn wait_until(&self, what: &str, is_so: impl Fn(&RgbImage) -> bool) {
        let started = Instant::now();
        while !is_so(&self.screenshot()) {
            assert!(started.elapsed() < PATIENCE, "never saw {what}");
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}

/// Whether the pixel's channels are above half where `bright` says, and well below it elsewhere.
pub fn shows(screen: &RgbImage, place: (u32, u32), bright: [bool; 3]) -> bool {
    std::iter::zip(screen[place].0, bright)
        .all(|(level, is_bright)| if is_bright { level > 128 } else { level < 64 })
}

/// How many pixels are exactly this colour.
pub fn count_pixels(screen: &RgbImage, colour: [u8; 3]) -> usize {
    screen.pixels().filter(|pixel| pixel.0 == colour).count()
}
