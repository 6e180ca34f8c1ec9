//! How the window is set up, the requests that change that, and the messages that it shows.

use super::bindings::Action;
use super::designer::Designer;
use super::input::Request;
use super::session::Session;
use super::{Options, Step};
use crate::devices::remote::Key;
use crate::error::{Error, Result};
use crate::host::{export, output};
use crate::scene::footage;
use bevy::input::gamepad::{GamepadConnection, GamepadConnectionEvent};
use bevy::prelude::*;
use bevy::window::WindowMode;
use std::time::{Duration, Instant};

const NOTICE_TIME: Duration = Duration::from_secs(5);

#[derive(Resource)]
pub struct View {
    pub crt_glass: bool,
    pub show_remote: bool,
    pub show_terminals: bool,
    pub show_help: bool,
    pub full_screen: bool,
    notice: Option<(Instant, Result<String>)>,
}

impl View {
    pub fn new(options: &Options) -> Self {
        Self {
            crt_glass: !options.no_crt,
            show_remote: true,
            show_terminals: false,
            show_help: false,
            full_screen: options.full_screen,
            notice: None,
        }
    }

    /// The latest news, good or bad, while it is fresh.
    pub fn notice(&self) -> Option<&Result<String>> {
        self.notice
            .as_ref()
            .filter(|notice| notice.0.elapsed() < NOTICE_TIME)
            .map(|notice| &notice.1)
    }

    fn tell(&mut self, news: Result<String>) {
        self.notice = Some((Instant::now(), news));
    }
}

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (obey, set_window_mode, take_dropped_files, announce_gamepads)
            .chain()
            .in_set(Step::Obey),
    );
    app.add_systems(Update, (pass_on_news, print_warnings).in_set(Step::Present));
}

fn obey(
    mut requests: MessageReader<Request>,
    mut view: ResMut<View>,
    mut session: ResMut<Session>,
) {
    for request in requests.read().filter(|request| request.down) {
        match request.action {
            Action::CrtGlass => view.crt_glass = !view.crt_glass,
            Action::ShowRemote => view.show_remote = !view.show_remote,
            Action::ShowTerminal => {
                view.show_terminals = !view.show_terminals;
                session
                    .instruments
                    .terminals
                    .iter_mut()
                    .take(1)
                    .for_each(|first| first.wants_focus = true);
            }
            Action::FullScreen => view.full_screen = !view.full_screen,
            Action::Help => view.show_help = !view.show_help,
            Action::Remote(Key::Back) => view.show_help = false,
            Action::Screenshot => view.tell(screenshot(&session)),
            _ => {}
        }
    }
}

fn screenshot(session: &Session) -> Result<String> {
    let picture = session.machine.tube(None).map_err(Error::new)?.picture();
    let path = export::free_name("png");
    export::write_png(&path, picture).map(|()| export::saved(&path))
}

pub fn title(session: &Session) -> String {
    format!("{} - Overscan", session.name)
}

fn pass_on_news(
    mut view: ResMut<View>,
    mut session: ResMut<Session>,
    designer: Res<Designer>,
    mut window: Single<&mut Window>,
) {
    session.news.drain(..).for_each(|news| view.tell(news));
    let desk = designer
        .0
        .as_ref()
        .filter(|_| session.preferences.is_designing);
    let title = desk.map_or_else(
        || title(&session),
        |desk| format!("{} - Overscan", desk.title()),
    );
    if window.title != title {
        window.title = title;
    }
}

fn set_window_mode(view: Res<View>, mut window: Single<&mut Window>) {
    let mode = if view.full_screen {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    if window.mode != mode {
        window.mode = mode;
    }
}

/// A picture or a video goes before the camera, or on the air. Anything else is sent from the terminal that has the keyboard, or else the first.
fn take_dropped_files(
    mut drops: MessageReader<FileDragAndDrop>,
    mut view: ResMut<View>,
    mut session: ResMut<Session>,
) {
    let is_for_the_machine = !session.preferences.is_designing;
    for drop in drops.read().filter(|_| is_for_the_machine) {
        let FileDragAndDrop::DroppedFile { path_buf: path, .. } = drop else {
            continue;
        };
        let terminals = &session.instruments.terminals;
        let terminal = terminals
            .iter()
            .find(|terminal| terminal.has_focus)
            .or(terminals.first());
        let news = match terminal
            .filter(|_| !footage::is_footage(path))
            .map(|terminal| terminal.upload(path))
        {
            Some(upload) => {
                view.show_terminals = true;
                upload
                    .map(|upload| session.input(upload))
                    .map(|()| format!("Sending {}", path.display()))
            }
            None => session
                .show(path)
                .map(|()| format!("Showing {}", path.display())),
        };
        view.tell(news);
    }
}

fn announce_gamepads(
    mut connections: MessageReader<GamepadConnectionEvent>,
    mut view: ResMut<View>,
) {
    for event in connections.read() {
        view.tell(Ok(match &event.connection {
            GamepadConnection::Connected { name, .. } => format!("{name} is now the remote"),
            GamepadConnection::Disconnected => "The gamepad was unplugged".into(),
        }));
    }
}

/// Prints each warning once, when it is first raised.
fn print_warnings(mut session: ResMut<Session>) {
    let Session {
        machine, printed, ..
    } = &mut *session;
    for (part, warning) in machine.warnings() {
        if !printed
            .iter()
            .any(|printed| printed.0 == part && printed.1 == warning.code)
        {
            output::message(format_args!("warning: {}", machine.describe(part, warning)));
            printed.push((part.into(), warning.code));
        }
    }
}
