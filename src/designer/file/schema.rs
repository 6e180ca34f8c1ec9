//! A design's file as serde sees it.
//!
//! Whatever is checked later is kept as a [`RawValue`], so that an error can point at its place.

use crate::chips::upd6144::Background;
use crate::designer::field::Shows;
use crate::designer::page::{Blink, Page};
use ron::value::RawValue;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename = "Overlay", deny_unknown_fields)]
pub struct DesignText<'a> {
    #[serde(default, rename = "version")]
    _version: u32,
    pub name: Option<String>,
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
    pub double_speed: bool,
    pub mask_pulse: bool,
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
}
