//! A design's file as serde sees it.
//!
//! Whatever is checked later is kept as a [`RawValue`], so that an error can point at its place.

use crate::chips::upd6144::Background;
use crate::scene::design::appliance::Appliance;
use crate::scene::design::behaviour::{Condition, Row};
use crate::scene::design::field::Shows;
use crate::scene::design::page::{Blink, Page};
use crate::scene::design::source::Source;
use ron::value::RawValue;
use serde::Deserialize;

/// Version 2 added all that a design needs to behave.
pub const NEWEST_VERSION: u32 = 2;

#[derive(Deserialize)]
#[serde(rename = "Overlay", deny_unknown_fields)]
pub struct DesignText<'a> {
    #[serde(default, rename = "version")]
    _version: u32,
    pub name: Option<String>,
    pub appliance: Option<Appliance>,
    #[serde(borrow)]
    pub mask_colours: Option<&'a RawValue>,
    #[serde(borrow)]
    pub date: Option<&'a RawValue>,
    #[serde(borrow, default)]
    pub variables: Vec<&'a RawValue>,
    #[serde(borrow)]
    pub scene: Option<&'a RawValue>,
    #[serde(borrow)]
    pub chip: Option<&'a RawValue>,
    #[serde(borrow)]
    pub font: Option<&'a RawValue>,
    #[serde(borrow, default)]
    pub glyphs: Vec<&'a RawValue>,
    #[serde(borrow)]
    pub pages: Vec<&'a RawValue>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "Chip", default, deny_unknown_fields)]
pub struct ChipText {
    pub oscillator_hz: Option<u32>,
    pub double_speed: Option<bool>,
    pub mask_pulse: bool,
}

#[derive(Deserialize)]
#[serde(rename = "Variable", deny_unknown_fields)]
pub struct VariableText {
    pub name: String,
    #[serde(default)]
    pub min: u16,
    pub max: u16,
    pub step: Option<u16>,
    #[serde(default)]
    pub wraps: bool,
    pub start: Option<u16>,
}

#[derive(Deserialize)]
#[serde(rename = "Glyph", deny_unknown_fields)]
pub struct GlyphText {
    pub code: u8,
    pub character: Option<char>,
    pub dots: Option<Vec<String>>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "Page", default, deny_unknown_fields)]
pub struct PageText<'a> {
    pub name: Option<String>,
    pub h: Option<u8>,
    pub v: Option<u8>,
    /// This is no `Option`, because RON would then read the background `None` as a missing value.
    #[serde(default = "usual_background")]
    pub background: Background,
    pub background_colour: Option<String>,
    pub smoothing: Option<bool>,
    pub blink: Option<Blink>,
    #[serde(borrow)]
    pub lines: Vec<&'a RawValue>,
    #[serde(borrow)]
    pub fields: Vec<&'a RawValue>,
    #[serde(borrow)]
    pub triggers: Vec<&'a RawValue>,
    #[serde(borrow)]
    pub cursor: Option<&'a RawValue>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "Cursor", default, deny_unknown_fields)]
pub struct CursorText {
    pub character: Option<char>,
    pub column: usize,
    pub colour: Option<String>,
    pub blink: bool,
}

fn usual_background() -> Background {
    Page::USUAL_BACKGROUND
}

#[derive(Default, Deserialize)]
#[serde(rename = "Line", default, deny_unknown_fields)]
pub struct LineText {
    pub text: String,
    pub colour: Option<String>,
    pub colours: String,
    pub blink: String,
    pub size: Option<u8>,
    pub masked: bool,
    pub when: Option<Condition>,
    pub cells: Vec<CellsText>,
    pub row: Option<Row>,
}

/// A run of cells that share a condition.
#[derive(Deserialize)]
#[serde(rename = "Cells", deny_unknown_fields)]
pub struct CellsText {
    pub column: usize,
    pub count: Option<usize>,
    pub when: Condition,
}

#[derive(Deserialize)]
#[serde(rename = "Field", deny_unknown_fields)]
pub struct FieldText {
    pub name: String,
    pub line: usize,
    pub column: usize,
    pub colour: Option<String>,
    #[serde(default)]
    pub blink: bool,
    pub shows: Shows,
    pub source: Option<Source>,
    pub when: Option<Condition>,
}
