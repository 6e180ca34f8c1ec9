//! The calls that tools made before they queried the machine's components. Each says what replaces it.
#![allow(dead_code, reason = "each goes when its last caller has moved")]

use super::debug::{HookMode, Hooks, SourceFile, Symbols};
use super::parts::{battery, camera, footage, keyers, memory, remote, sender, source, speaker};
use super::parts::{terminal, tube, tuner};
use super::tools::words::SerialLine;
use super::tools::{cables, displays, firmware, inspector, probe, tap};
use super::{Edit, Machine};
use crate::chips::Inspection;
use crate::chips::upd6144::{Font, Upd6144};
use crate::devices::analyser::SerialDecoder;
use crate::devices::camera::{Camera, optics::Situation};
use crate::devices::{deck::Deck, remote::Key, terminal::Terminal};
use crate::error::Result;
use crate::signal::{Edge, Warning};
use crate::time::Time;
use crate::video::keyer::Mapping;
use crate::video::{ntsc::Line, reception::Reception, sources::Programme, tube::Tube};
use std::sync::Arc;

/// Replaced by `tools::probe::Probe`, whose edges have named fields.
pub struct Probe(probe::Probe, Vec<(usize, Edge)>);

impl Probe {
    pub fn new(machine: &Machine, names: &[impl AsRef<str>]) -> Result<Self> {
        Ok(Self(probe::Probe::new(machine, names)?, Vec::new()))
    }
    pub fn level(&self, pin: usize) -> bool {
        self.0.level(pin)
    }
    pub fn collect(&mut self, machine: &Machine) -> &[(usize, Edge)] {
        self.1.clear();
        self.1.extend(
            self.0
                .collect(machine)
                .iter()
                .map(|probed| (probed.pin, probed.edge)),
        );
        &self.1
    }
}

/// Replaced by `tools::words::WordReader`, which has its own probe and decodes any protocol.
pub enum Protocol {
    Levels,
    Serial(SerialLine),
}

impl SerialLine {
    pub fn decoder(&self, machine: &Machine, level: bool) -> SerialDecoder {
        SerialDecoder::starting_at(self.free_at(machine, level))
    }
}

impl Machine {
    pub fn protocol(&self, pin: &str) -> Protocol {
        let (part, name) = pin.split_once('.').unwrap_or_default();
        let line = self
            .part(part)
            .ok()
            .and_then(|part| SerialLine::find(part, name));
        line.map_or(Protocol::Levels, Protocol::Serial)
    }
    pub fn pin_names(&self) -> Vec<String> {
        probe::pin_names(self)
    }
    pub fn port_pin(&self, port: &str, pin: &str) -> Result<String> {
        cables::port_pin(self, port, pin)
    }
    pub fn cables(&self) -> impl Iterator<Item = ([String; 2], bool)> {
        cables::list(self)
            .into_iter()
            .map(|cable| (cable.ports, cable.is_plugged_in))
    }
    pub fn part_names(&self) -> impl Iterator<Item = &str> {
        self.parts().map(|(name, _)| name)
    }

    /// Only the designer and `run --design` may use `chip::<Upd6144>`. Other code uses `tools::displays`.
    pub fn osd(&self, name: Option<&str>) -> Result<&Upd6144> {
        self.chip(name)
    }
    pub fn osd_text(&self, name: Option<&str>) -> Result<Vec<String>> {
        Ok(displays::find(self, name)?.text())
    }
    pub fn osd_names(&self) -> Vec<&str> {
        displays::all(self).map(|display| display.name).collect()
    }
    pub fn set_font(&mut self, font: Arc<Font>) {
        _ = self.update(None, |chip: &mut Upd6144| chip.set_font(font));
    }
    pub fn send_to_display(&mut self, strobes: &[Option<u8>]) {
        _ = sender::send(self, strobes);
    }
    pub fn overlays_on(&self, tube: &str) -> Vec<(&str, Mapping)> {
        keyers::feeding(self, tube)
            .iter()
            .filter_map(|keyer| Some((keyer.display, keyer.mapping?)))
            .collect()
    }
    pub fn keyers_of(&self, display: &str) -> Vec<keyers::Keying<'_>> {
        keyers::fed_by(self, display)
    }

    pub fn tube(&self, name: Option<&str>) -> Result<&Tube> {
        tube::find(self, name)
    }
    pub fn tube_names(&self) -> Vec<&str> {
        tube::names(self)
    }
    pub fn light_only(&mut self, names: &[String]) {
        tube::light_only(self, names)
    }
    pub fn set_monochrome(&mut self, name: &str, is_monochrome: bool) -> Result<()> {
        self.update(Some(name), |tube: &mut Tube| {
            tube.is_monochrome = is_monochrome
        })
    }
    pub fn usual_tap(&self) -> Option<&str> {
        tube::usual_tap(self)
    }
    pub fn taps(&self) -> Vec<&str> {
        tap::names(self)
    }
    pub fn composite_before(&self, name: &str) -> Option<&str> {
        tap::composite_before(self, name)
    }
    pub fn set_tap(&mut self, name: Option<&str>) -> Result<()> {
        tap::set(self, name)
    }
    pub fn tapped(&self) -> Option<tap::Tapped<'_>> {
        tap::last_line(self)
    }
    pub fn sound_since(&self, line: Line) -> Result<Vec<f32>> {
        speaker::sound_since(self, line)
    }
    pub fn latest_sound(&self) -> Vec<f32> {
        speaker::last_field(self)
    }
    pub fn draw_ahead(&mut self) {
        source::draw_ahead(self)
    }
    pub fn show(&mut self, programme: Programme) -> Result<()> {
        footage::show(self, programme)
    }
    pub fn reception(&self) -> Result<Reception> {
        Ok(self.chip::<tuner::FrontEnd>(None)?.reception())
    }
    pub fn set_reception(&mut self, reception: Reception) -> Result<()> {
        tuner::set_reception(self, reception)
    }

    pub fn camera(&self) -> Result<&Camera> {
        camera::first(self)
    }
    pub fn direct(&mut self, change: impl FnOnce(&mut Situation)) -> Result<()> {
        camera::direct(self, change)
    }
    pub fn battery(&self) -> Option<u8> {
        self.chip::<battery::Charge>(None)
            .ok()
            .map(|charge| charge.percent)
    }
    pub fn use_battery(&mut self, change: impl FnOnce(&mut u8)) -> Result<()> {
        self.update(None, |charge: &mut battery::Charge| {
            change(&mut charge.percent)
        })
    }
    pub fn decks(&self) -> impl Iterator<Item = (&str, &Deck)> {
        self.chips().map(|deck| (deck.name, deck.item))
    }
    pub fn use_deck(&mut self, name: Option<&str>, change: impl FnOnce(&mut Deck)) -> Result<()> {
        self.update(name, change)
    }
    pub fn has_remote(&self) -> bool {
        remote::is_present(self)
    }
    pub fn set_key(&mut self, key: Key, is_down: bool) {
        remote::set_key(self, key, is_down)
    }
    pub fn key_being_sent(&self) -> Option<Key> {
        remote::key_being_sent(self)
    }
    pub fn terminal_names(&self) -> Vec<String> {
        terminal::names(self)
    }
    pub fn terminal(&self, name: Option<&str>) -> Result<&Terminal> {
        self.chip(name)
    }
    pub fn use_terminal(
        &mut self,
        name: Option<&str>,
        change: impl FnOnce(&mut Terminal),
    ) -> Result<()> {
        self.update(name, change)
    }
    pub fn memory(&self, name: &str) -> Result<&[u8]> {
        memory::bytes(self, name)
    }

    pub fn inspectable(&self) -> impl Iterator<Item = &str> {
        inspector::inspectable(self).into_iter()
    }
    pub fn address_of(&self, name: &str) -> Option<u16> {
        inspector::address_of(self, name)
    }
    pub fn inspect(&self, name: &str) -> Inspection {
        inspector::inspect(self, name)
    }
    pub fn source_of(&self, part: &str, warning: &Warning) -> Option<(&SourceFile, usize)> {
        firmware::source_of(self, part, warning).map(|line| (line.file, line.number))
    }
    pub fn describe(&self, part: &str, warning: &Warning) -> String {
        firmware::describe_warning(self, part, warning)
    }
    pub fn add_symbols(&mut self, memory: &str, symbols: Symbols) {
        firmware::add_symbols(self, memory, symbols)
    }
    pub fn use_hooks(&mut self, change: impl FnMut(&str, &Symbols, &mut Hooks)) {
        firmware::update_hooks(self, change)
    }
    pub fn set_hook_mode(&mut self, mode: HookMode) {
        firmware::set_hook_mode(self, mode)
    }
    pub fn edit(&mut self, cpu: Option<&str>, time: Time, edit: Edit) -> Result<()> {
        firmware::queue_edit(self, cpu, time, edit)
    }
}
