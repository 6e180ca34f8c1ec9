//! Showing a design on a chip, and capturing it again.

use super::parse;
use super::random::{self, Dice, SEEDS};
use crate::designer::design::Design;
use crate::designer::preview::Preview;
use crate::scene::Origin;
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
