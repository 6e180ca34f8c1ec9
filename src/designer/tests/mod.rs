//! Tests of the designer, and what they share.

mod behaviour;
mod editing;
mod exports;
mod files;
mod judging;
mod previews;
mod random;
mod random_behaviour;
mod running;

use crate::error::Result;
use crate::scene::design::Design;
use crate::scene::document::Document;

fn try_parse(text: &str) -> Result<Design> {
    Design::parse(&Document::new("a.ron".as_ref(), text))
}

fn parse(text: &str) -> Design {
    try_parse(text).unwrap()
}
