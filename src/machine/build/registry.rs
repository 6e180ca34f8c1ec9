//! What plugins register: kinds of part, and their systems.

use super::part::{AnyPart, Part};
use crate::machine::chip::{Chip, Logic, run_chips};
use crate::machine::running::ExtraWarningCodes;
use crate::machine::schedule::{Phase, ProcessorSystems};
use bevy_app::{App, Plugin};
use bevy_ecs::prelude::*;
use bevy_ecs::schedule::ScheduleConfigs;
use bevy_ecs::system::ScheduleSystem;
use ron::error::SpannedResult;
use serde::de::{DeserializeOwned, Deserializer, EnumAccess, IgnoredAny, VariantAccess, Visitor};
use std::any::TypeId;
use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

/// The calls with which a plugin adds a kind of part to the `App` that a machine is built from.
pub trait AddParts: sealed::Sealed {
    /// Lets scenes name a kind of part. A kind with the name of an earlier one takes its place.
    fn add_part<P: Part + DeserializeOwned>(&mut self, name: &'static str) -> &mut Self;

    /// Gives a kind of chip its system, which takes each such chip through its edges and events in
    /// one phase of every line. A chip with no inputs and no events of its own needs none.
    fn add_chip<T: Logic>(&mut self, phase: Phase) -> &mut Self;

    /// Adds systems to the [`Scanline`](crate::parts::Scanline) schedule, but only if the scene has
    /// a part with the component `C`. They cost nothing in any other scene.
    fn add_systems_for<C: Component, M>(
        &mut self,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self;

    /// Lets scenes allow, and scenarios expect, a warning that the plugin's chips raise.
    fn add_warning(&mut self, code: &'static str) -> &mut Self;
}

mod sealed {
    /// Only `App` has [`AddParts`](super::AddParts), so that it can gain methods.
    pub trait Sealed {}
    impl Sealed for bevy_app::App {}
}

impl AddParts for App {
    fn add_part<P: Part + DeserializeOwned>(&mut self, name: &'static str) -> &mut Self {
        let kinds = &mut registry(self).kinds;
        kinds.retain(|kind| kind.name != name);
        kinds.push(PartKind {
            name,
            parse: parse::<P>,
        });
        self
    }

    fn add_chip<T: Logic>(&mut self, phase: Phase) -> &mut Self {
        let id = TypeId::of::<T>();
        if registry(self).chip_phases.contains_key(&id) {
            return self;
        }
        registry(self).chip_phases.insert(id, phase);
        let mut system = run_chips::<T>.in_set(phase).in_set(ChipSystem(id));
        if phase == Phase::Cpu {
            system = system.after(ProcessorSystems);
        }
        self.add_systems_for::<Chip<T>, _>(system)
    }

    fn add_systems_for<C: Component, M>(
        &mut self,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        registry(self).systems.push(OptionalSystems {
            is_needed_by: |part| part.contains::<C>(),
            systems: systems.into_configs(),
        });
        self
    }

    fn add_warning(&mut self, code: &'static str) -> &mut Self {
        let mut codes = self.world_mut().get_resource_or_init::<ExtraWarningCodes>();
        codes.0.push(code);
        self
    }
}

fn registry(app: &mut App) -> &mut Registry {
    app.init_non_send::<Registry>();
    app.world_mut().non_send_mut::<Registry>().into_inner()
}

/// The system that runs one kind of chip.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChipSystem(pub TypeId);

/// Systems that are scheduled only if some part needs them.
pub struct OptionalSystems {
    pub is_needed_by: fn(EntityRef) -> bool,
    pub systems: ScheduleConfigs<ScheduleSystem>,
}

/// It is in the `App` only while plugins are being added. Systems that are not in a schedule yet
/// cannot be sent between threads, so it is not a resource.
#[derive(Default)]
pub struct Registry {
    pub kinds: Vec<PartKind>,
    pub chip_phases: HashMap<TypeId, Phase>,
    pub systems: Vec<OptionalSystems>,
}

/// A kind of part that scenes can name.
#[derive(Clone, Copy)]
pub struct PartKind {
    pub name: &'static str,
    /// Reads a description such as `Ram(at: 0, size: 256)`.
    pub parse: fn(&ron::Options, &str) -> SpannedResult<Box<dyn AnyPart>>,
}

fn parse<P: Part + DeserializeOwned>(
    options: &ron::Options,
    text: &str,
) -> SpannedResult<Box<dyn AnyPart>> {
    let description = options.from_str_seed(text, Description::<P>(PhantomData))?;
    Ok(Box::new(description))
}

/// Reads `Name(fields)` as a `P`, whatever the name is. To RON, that is a variant of an enum.
struct Description<P>(PhantomData<P>);

impl<'de, P: DeserializeOwned> serde::de::DeserializeSeed<'de> for Description<P> {
    type Value = P;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<P, D::Error> {
        deserializer.deserialize_enum("kind of part", &[], self)
    }
}

impl<'de, P: DeserializeOwned> Visitor<'de> for Description<P> {
    type Value = P;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a kind of part with its fields")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<P, A::Error> {
        let (KindName, fields) = data.variant()?;
        fields.newtype_variant()
    }
}

/// Skips the name of an enum's variant.
struct KindName;

impl<'de> serde::Deserialize<'de> for KindName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_identifier(IgnoredAny)?;
        Ok(Self)
    }
}

type AddPlugin = dyn Fn(&mut App) + Send + Sync;

/// Plugins beyond the built-in parts. Each machine is built from an `App` of its own, so they are
/// added afresh whenever a scene is opened or reloaded.
#[derive(Clone, Default)]
pub struct Plugins(Vec<Arc<AddPlugin>>);

impl Plugins {
    pub const NONE: Self = Self(Vec::new());

    pub fn followed_by(&self, others: &Self) -> Self {
        Self([self.0.as_slice(), others.0.as_slice()].concat())
    }

    pub fn push(&mut self, plugin: impl Plugin + Clone) {
        self.0.push(Arc::new(move |app| {
            app.add_plugins(plugin.clone());
        }));
    }

    pub fn add_to(&self, app: &mut App) {
        for add in &self.0 {
            add(app);
        }
    }
}

impl fmt::Debug for Plugins {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} plugins", self.0.len())
    }
}
