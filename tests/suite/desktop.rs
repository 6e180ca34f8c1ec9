//! Runs the real window under Xvfb.

use crate::support::{Background, Folder, have};
use image::RgbImage;
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::{Duration, Instant};

/// Long enough for a loaded machine. Nothing is timed by it.
pub const PATIENCE: Duration = Duration::from_secs(90);

pub struct Desktop {
    pub folder: Folder,
    display: String,
    processes: [Background; 2],
}

impl Desktop {
    /// Opens the window, which fills the screen.
    pub fn open(arguments: &str) -> Option<Self> {
        Self::open_in(Folder::new(), arguments)
    }

    pub fn open_in(folder: Folder, arguments: &str) -> Option<Self> {
        Self::run(folder, env!("CARGO_BIN_EXE_overscan").as_ref(), arguments)
    }

    pub fn run(folder: Folder, program: &std::path::Path, arguments: &str) -> Option<Self> {
        have(&["Xvfb", "xdotool"]).then_some(())?;
        let mut server = folder.command(
            "Xvfb",
            "-displayfd 1 -nolisten tcp -screen 0 1280x720x24 -fbdir .",
        );
        let mut server = Background(
            server
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        );
        let display = format!(
            ":{}",
            BufReader::new(server.0.stdout.take().unwrap())
                .lines()
                .next()
                .unwrap()
                .unwrap()
        );
        let mut program = folder.command(program, arguments);
        let program = Background(
            program
                .env("DISPLAY", &display)
                .env("XDG_RUNTIME_DIR", folder.path(""))
                .spawn()
                .unwrap(),
        );
        Some(Self {
            folder,
            display,
            processes: [program, server],
        })
    }

    /// A number from one of the program's files in Linux's `/proc`.
    fn figure(&self, file: &str, index: usize) -> f64 {
        let text =
            std::fs::read_to_string(format!("/proc/{}/{file}", self.processes[0].0.id())).unwrap();
        text.split(' ').nth(index).unwrap().parse().unwrap()
    }

    pub fn resident_megabytes(&self) -> f64 {
        self.figure("statm", 1) / 256.0
    }

    /// The processor time that it has used.
    pub fn busy_seconds(&self) -> f64 {
        (self.figure("stat", 13) + self.figure("stat", 14)) / 100.0
    }

    pub fn kill(self) -> Folder {
        self.folder
    }

    pub fn xdotool(&self, arguments: &str) {
        assert!(
            self.folder
                .command("xdotool", arguments)
                .env("DISPLAY", &self.display)
                .status()
                .unwrap()
                .success()
        );
    }

    /// Xvfb keeps its screen in a file, as blue, green, red and a spare byte after a header.
    pub fn screenshot(&self) -> RgbImage {
        let file = self.folder.read("Xvfb_screen0");
        let pixels = file[file.len() - 1280 * 720 * 4..]
            .as_chunks()
            .0
            .iter()
            .flat_map(|&[b, g, r, _]| [r, g, b]);
        RgbImage::from_raw(1280, 720, pixels.collect()).unwrap()
    }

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
    screen[place]
        .0
        .iter()
        .zip(bright)
        .all(|(&level, bright)| if bright { level > 128 } else { level < 64 })
}
