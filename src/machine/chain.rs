//! The video chain: stages with typed ports, run in dependency order.
//!
//! Each end of the chain pulls a line from the stages that feed it, and they pull from theirs. So a stage runs at most
//! once a line, and not at all if nothing wants its output.

use super::loan::Parts;
use super::logic::Logic;
use super::schedule::Phase;
use super::wiring::{Socket, Wiring};
use crate::signal::Edge;
use crate::video::ntsc::Line;
use bevy_ecs::prelude::*;
use std::any::Any;
use std::ops::Range;

/// What is wanted besides sync, which is always made. Firmware cannot tell the difference.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Demand {
    pub pictures: bool,
    pub sound: bool,
}

impl Demand {
    pub const ALL: Self = Self {
        pictures: true,
        sound: true,
    };

    pub fn with(self, other: Self) -> Self {
        Self {
            pictures: self.pictures || other.pictures,
            sound: self.sound || other.sound,
        }
    }
}

/// What a link carries during one line.
pub trait Signal: Any + Default + Send + Sync {
    /// Names the type of port, for matching and for errors.
    const KIND: &str;
    /// If not, it is only pictures and sound, and nothing makes it while those are not wanted.
    const CARRIES_SYNC: bool = true;
}

/// The output of a stage that ends the chain.
impl Signal for () {
    const KIND: &str = "nothing";
}

/// A stage's input.
pub struct Port {
    pub name: &'static str,
    pub kind: &'static str,
    pub optional: bool,
}

impl Port {
    pub const fn of<S: Signal>(name: &'static str) -> Self {
        Self {
            name,
            kind: S::KIND,
            optional: false,
        }
    }

    pub const fn optional<S: Signal>(name: &'static str) -> Self {
        Self {
            name,
            kind: S::KIND,
            optional: true,
        }
    }
}

pub trait Stage: Logic {
    type Output: Signal;
    const PORTS: &[Port];
    /// If it ends a chain, the phase in which it pulls.
    const PULLS_IN: Option<Phase> = None;

    /// Whether what it does now depends on the picture, as recording does. It is then pulled, and everything is made for it.
    const RECORDS: Option<fn(&Self) -> bool> = None;

    /// If it is a switch, what it does with its inputs in this line.
    const SWITCH: Option<fn(&Self) -> Switch> = None;

    /// `out` still holds the last line's output.
    fn run(&mut self, context: Context, out: &mut Self::Output);
}

pub enum Switch {
    Reads(Range<usize>),
    /// Its output is this input, so it need not run. If nothing is linked there, it runs with no input.
    Passes(usize),
}

/// What a stage is given for one line.
pub struct Context<'a> {
    pub line: Line,
    pub demand: Demand,
    links: &'a [Option<usize>],
    nodes: &'a [Node],
    wiring: &'a mut Wiring,
    socket: Socket,
}

impl<'a> Context<'a> {
    pub fn optional_input<S: Signal>(&self, port: usize) -> Option<&'a S> {
        self.nodes[self.nodes[(*self.links.get(port)?)?].holder]
            .output
            .downcast_ref()
    }

    pub fn input<S: Signal>(&self, port: usize) -> &'a S {
        self.optional_input(port)
            .expect("the builder checks each link's kind, and that none is missing")
    }

    pub fn drive(&mut self, pin: u8, edge: Edge) {
        self.wiring.drive_pin(self.socket, pin, edge);
    }
}

type IsRecording = fn(&mut Parts, Socket) -> bool;

/// A part's video ports, and what is linked to them.
#[derive(Component)]
pub struct Ports {
    pub inputs: &'static [Port],
    pub output: &'static str,
    /// For each input, the part that feeds it.
    pub links: Vec<Option<Entity>>,
    carries_sync: bool,
    pulls_in: Option<Phase>,
    is_recording: Option<IsRecording>,
    new_output: fn() -> Box<dyn Any + Send + Sync>,
    run: fn(&mut Pull, usize),
}

impl Ports {
    pub fn of<T: Stage>() -> Self {
        Self {
            inputs: T::PORTS,
            output: T::Output::KIND,
            links: vec![None; T::PORTS.len()],
            carries_sync: T::Output::CARRIES_SYNC,
            pulls_in: T::PULLS_IN,
            is_recording: T::RECORDS.map(|_| {
                (|parts, socket| T::RECORDS.is_some_and(|records| records(parts.chip(socket))))
                    as IsRecording
            }),
            new_output: || Box::new(T::Output::default()),
            run: run::<T>,
        }
    }
}

struct Node {
    entity: Entity,
    socket: Socket,
    links: Vec<Option<usize>>,
    run: fn(&mut Pull, usize),
    output: Box<dyn Any + Send + Sync>,
    new_output: fn() -> Box<dyn Any + Send + Sync>,
    carries_sync: bool,
    /// The node that has its output: itself, unless it passes an input on.
    holder: usize,
    /// The line that its output belongs to.
    line: Option<Line>,
}

/// The stages, gathered for speed. It holds nothing that outlasts a line.
#[derive(Resource)]
pub struct Chain {
    nodes: Vec<Node>,
    /// The ends of the chain, for each phase.
    sinks: [Vec<usize>; Phase::COUNT],
    recorders: Vec<(usize, IsRecording)>,
    /// Those of them that are recording in this line.
    recording: Vec<usize>,
    /// A stage that an instrument is watching.
    tap: Option<usize>,
}

impl Chain {
    pub fn new(stages: &[(Entity, Socket, &Ports)]) -> Self {
        let index = |link: &Option<Entity>| stages.iter().position(|stage| Some(stage.0) == *link);
        let node = |(holder, &(entity, socket, ports)): (usize, &(Entity, Socket, &Ports))| Node {
            holder,
            new_output: ports.new_output,
            carries_sync: ports.carries_sync,
            entity,
            socket,
            links: ports.links.iter().map(index).collect(),
            run: ports.run,
            output: (ports.new_output)(),
            line: None,
        };
        let mut chain = Self {
            nodes: stages.iter().enumerate().map(node).collect(),
            sinks: Default::default(),
            recorders: Vec::new(),
            recording: Vec::new(),
            tap: None,
        };
        for (index, (.., ports)) in stages.iter().enumerate() {
            ports
                .pulls_in
                .inspect(|&phase| chain.sinks[phase as usize].push(index));
            chain
                .recorders
                .extend(ports.is_recording.map(|is_recording| (index, is_recording)));
        }
        chain
    }

    /// Stops making pictures for any other tube.
    pub fn light_only(&mut self, tubes: &[Entity]) {
        self.sinks[Phase::Picture as usize]
            .retain(|&index| tubes.contains(&self.nodes[index].entity));
    }

    /// Makes every stage run again, though it may have run the same line before.
    pub fn forget(&mut self) {
        self.nodes
            .iter_mut()
            .for_each(|node| (node.line, node.output) = (None, (node.new_output)()));
    }

    /// Makes a stage run whenever pictures are wanted, though nothing else may need it.
    pub fn set_tap(&mut self, stage: Option<Entity>) {
        self.tap = self
            .nodes
            .iter()
            .position(|node| Some(node.entity) == stage);
    }

    /// What the tap put out, if it ran in that line and gives such a signal.
    pub fn tapped<S: Signal>(&self, line: Line) -> Option<&S> {
        let node = Some(&self.nodes[self.tap?]).filter(|node| node.line == Some(line))?;
        self.nodes[node.holder].output.downcast_ref()
    }

    /// Pulls a line through to each end of the chain that belongs to one phase.
    #[inline(always)]
    pub fn run(
        &mut self,
        phase: Phase,
        line: Line,
        wanted: Demand,
        parts: &mut Parts,
        wiring: &mut Wiring,
    ) {
        let Self {
            nodes,
            sinks,
            recorders,
            recording,
            tap,
        } = self;
        if phase == Phase::Sync {
            let mut is_recording = |&&(index, is_recording): &&(usize, IsRecording)| {
                is_recording(parts, nodes[index].socket)
            };
            recording.clear();
            recording.extend(
                recorders
                    .iter()
                    .filter(&mut is_recording)
                    .map(|recorder| recorder.0),
            );
        }
        let demand = if recording.is_empty() {
            wanted
        } else {
            Demand::ALL
        };
        let mut pull = Pull {
            line,
            demand,
            nodes,
            parts,
            wiring,
        };
        if phase == Phase::Sync
            || phase == Phase::Picture && wanted.pictures
            || phase == Phase::Sound && wanted.sound
        {
            sinks[phase as usize]
                .iter()
                .for_each(|&index| pull.pull(index));
        }
        if phase == Phase::Picture {
            recording
                .iter()
                .copied()
                .chain(tap.filter(|_| wanted.pictures))
                .for_each(|index| pull.pull(index));
        }
    }
}

/// Whether the picture at `stage` comes by way of `source`, or is its own.
pub fn is_fed_by(world: &World, stage: Entity, source: Entity) -> bool {
    let (mut seen, mut next) = (vec![stage], 0);
    while let Some(&stage) = seen.get(next) {
        for &link in world
            .get::<Ports>(stage)
            .iter()
            .flat_map(|ports| ports.links.iter().flatten())
        {
            if !seen.contains(&link) {
                seen.push(link);
            }
        }
        next += 1;
    }
    seen.contains(&source)
}

struct Pull<'a, 'w> {
    line: Line,
    demand: Demand,
    nodes: &'a mut [Node],
    parts: &'a mut Parts<'w>,
    wiring: &'a mut Wiring,
}

impl Pull<'_, '_> {
    /// Inlined, each call has one usual target, which the host can predict.
    #[inline(always)]
    fn pull(&mut self, index: usize) {
        if self.nodes[index].line.replace(self.line) != Some(self.line) {
            (self.nodes[index].run)(self, index);
        }
    }
}

fn run<T: Stage>(pull: &mut Pull, index: usize) {
    let socket = pull.nodes[index].socket;
    let switch = T::SWITCH.map_or(Switch::Reads(0..T::PORTS.len()), |switch| {
        switch(pull.parts.chip(socket))
    });
    let feeder = |pull: &Pull, port: usize| pull.nodes[index].links.get(port).copied().flatten();
    pull.nodes[index].holder = index;
    match switch {
        Switch::Passes(port) => {
            if let Some(feeder) = feeder(pull, port) {
                pull.pull(feeder);
                return pull.nodes[index].holder = pull.nodes[feeder].holder;
            }
        }
        Switch::Reads(ports) => {
            for port in ports {
                let is_wanted = |&feeder: &usize| {
                    pull.nodes[feeder].carries_sync || pull.demand != Demand::default()
                };
                if let Some(feeder) = feeder(pull, port).filter(is_wanted) {
                    pull.pull(feeder);
                }
            }
        }
    }
    let mut output = std::mem::replace(&mut pull.nodes[index].output, Box::new(()));
    let (line, demand, nodes) = (pull.line, pull.demand, &*pull.nodes);
    let context = Context {
        line,
        demand,
        links: &nodes[index].links,
        nodes,
        wiring: pull.wiring,
        socket,
    };
    pull.parts
        .chip::<T>(socket)
        .run(context, output.downcast_mut().expect("made by `Ports::of`"));
    pull.nodes[index].output = output;
}
