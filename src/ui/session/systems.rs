//! The systems that give a session its requests and its time, and play its sound.

use super::Session;
use crate::error::Error;
use crate::host::output;
use crate::host::sound::Output;
use crate::scene::scenario::Action;
use crate::ui::Step;
use crate::ui::input::{Panning, Request};
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (obey.in_set(Step::Obey), simulate.in_set(Step::Simulate)),
    );
    app.add_systems(
        Last,
        close
            .after(bevy::window::ExitSystems)
            .run_if(on_message::<AppExit>),
    );
}

fn obey(mut requests: MessageReader<Request>, panning: Res<Panning>, mut session: ResMut<Session>) {
    for &request in requests.read() {
        if let Err(error) = session.obey(request) {
            session.news.push(Err(error));
        }
    }
    let [x, y] = panning.rate();
    if session
        .machine
        .camera()
        .is_ok_and(|camera| camera.optics.situation.panning != [x, y])
        && panning.is_changed()
    {
        session.input(Action::Pan { x, y });
    }
    session.reload();
    if session.preferences.is_debugging {
        session.fetch_symbols();
    }
}

fn simulate(time: Res<Time<Real>>, mut session: ResMut<Session>) {
    let is_running =
        !(session.paused || session.preferences.is_designing || session.preferences.is_hidden);
    if is_running && let Err(error) = session.advance(time.delta()) {
        session.news.push(Err(error));
    }
    let Session {
        machine,
        instruments,
        ..
    } = &mut *session;
    instruments
        .scope
        .iter_mut()
        .for_each(|scope| scope.refresh(machine.now()));
}

/// Closing the window must not spoil a video.
fn close(mut session: ResMut<Session>) {
    match session.recorder.take().map(super::Recorder::finish) {
        Some(Ok(news)) => output::message(news),
        Some(Err(error)) => output::message(format_args!("error: {error}")),
        None => {}
    }
}

/// Plays the machine's speaker. The host's sound device is opened when a scene first has one.
pub fn sound(app: &mut App) {
    app.insert_non_send(None::<Option<Output>>)
        .add_systems(Update, play.in_set(Step::Present));
}

fn play(mut device: NonSendMut<Option<Option<Output>>>, mut session: ResMut<Session>) {
    let line = session.machine.line();
    let since = std::mem::replace(&mut session.heard, line);
    let Ok(samples) = session.machine.sound_since(since) else {
        return;
    };
    let silent =
        |_: &_| output::message("note: there is no sound device, so the window will be silent");
    let device = device.get_or_insert_with(|| Output::open().inspect_err(silent).ok());
    if device.take_if(|output| output.has_gone()).is_some() {
        *device = Output::open().ok();
        let outcome = if device.is_some() {
            "the host's usual one has taken its place"
        } else {
            "the window will be silent"
        };
        session.news.push(Err(Error::new(format!(
            "The sound device has gone, so {outcome}"
        ))));
    }
    device
        .iter()
        .filter(|_| session.pace.speed() == 1.0)
        .zip([samples])
        .for_each(|(output, samples)| output.play(samples));
}
