//! Showing a design on a chip, and capturing it again.

use super::parse;
use super::random::{self, Dice, SEEDS};
use crate::chips::upd6144::{Assumed, Driver, Font, Options};
use crate::designer::preview::Preview;
use crate::scene::Origin;
use crate::scene::design::Design;
use crate::scene::design::page::EMPTY;
use crate::time::Clock;
use crate::video::sources::Programme;
use proptest::prelude::*;

proptest! {
    #![proptest_config(random::config())]

    #[test]
    fn a_page_comes_back_whole_from_the_chip(seed in SEEDS) {
        let design = Dice::new(seed).design();
        let mut preview = Preview::new(&design, &[], Some(Programme::Bars)).unwrap();
        preview.show(&design, &design.pages[0]);

        let captured = Design::capture(preview.chip());
        prop_assert_eq!(captured.chip, design.chip);
        prop_assert_eq!(&captured.font, &design.font);
        let first_stream = |design: &Design| preview.stream(design, &design.pages[0]).packed();
        prop_assert_eq!(first_stream(&captured), first_stream(&design));
    }
}

#[test]
fn a_design_can_be_seen_through_a_scene_that_sends_by_a_6522_or_keys_in_composite() {
    for (scene, double_speed) in [("via", true), ("studio", false)] {
        let mut design = parse(r#"Overlay(pages: [(lines: [(text: "HI")])])"#);
        design.scene = Some(Origin::built_in(scene).path);
        design.chip.double_speed = double_speed;
        let mut preview = Preview::new(&design, &design.views(), None).unwrap();
        preview.show(&design, &design.pages[0]);
        assert!(preview.chip().text()[0].starts_with("HI "));
        assert!(preview.picture(design.usual_view()) != *preview.footage());
    }
}

#[test]
fn a_mask_pulse_chip_that_shows_its_power_on_rubbish_is_captured_in_its_four_colours() {
    let mut driver = Driver::new(Options {
        oscillator: Clock::from_hz(4_300_000),
        double_speed: false,
        mask_pulse: true,
        font: Font::built_in(),
        assumed: Assumed::default(),
    });
    // These reset the format, start the oscillator and turn the display on, but write no cell.
    driver.send([Some(0xFD), Some(0xF1), Some(0xE1)]);
    let chip = &driver.chip;
    let held = chip.page().cells;
    assert!(held.as_flattened().iter().any(|cell| cell.colour > 3));

    let captured = Design::capture(chip);
    let page = &captured.pages[0];
    assert_eq!(page.text(&captured.font), chip.text());
    for (line, held) in page.lines.iter().zip(held) {
        for (cell, held) in line.cells.into_iter().zip(held) {
            if cell != EMPTY {
                let shown = chip.options().colour_name(held.colour);
                assert_eq!(captured.colour_name(cell.colour), shown);
            }
        }
    }
    assert!(parse(&captured.to_ron("a.ron".as_ref())) == captured);
}
