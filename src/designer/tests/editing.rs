//! Typing, moving, undoing and drawing.

use super::parse;
use crate::chips::upd6144::Font;
use crate::designer::editor::{Descent, Editor, NewField};
use crate::designer::logo::{Logo, Room, Scale, Tracing};
use crate::designer::selection::{Offset, Place};
use crate::error::Result;
use crate::scene::design::Design;
use crate::scene::design::field::Shows;
use image::{GrayImage, Luma};

const RED: u8 = 4;

fn text(editor: &Editor) -> [String; 6] {
    let lines = editor.page().text(&editor.design().font);
    lines.map(|line| line.trim_end().to_owned())
}

fn add_clock(editor: &mut Editor) -> Result<()> {
    let sample = "9:41".to_owned();
    editor.add_field(NewField::plain(Shows::Clock { sample }))
}

fn colour_from_the_start(editor: &mut Editor) -> Result<()> {
    editor.selection.cursor = Place::FIRST;
    editor.style(|cell| cell.colour = RED)
}

fn copy_to_line_3(editor: &mut Editor) -> Result<()> {
    let text = editor.copy();
    editor.select(Place::new(3, 0));
    editor.paste(Some(&text))
}

#[test]
fn typing_moving_and_pasting_can_all_be_undone_and_redone() {
    let steps: [fn(&mut Editor) -> Result<()>; 5] = [
        |editor| editor.type_text("rec "),
        add_clock,
        colour_from_the_start,
        |editor| editor.move_selection(Offset::new(1, 2)),
        copy_to_line_3,
    ];
    let mut editor = Editor::new(Design::new("a"));
    let mut earlier_designs = Vec::new();
    for step in steps {
        earlier_designs.push(editor.design().clone());
        step(&mut editor).unwrap();
        editor.end_gesture();
    }
    let finished = editor.design().clone();
    assert_eq!(text(&editor), ["", "  REC 9:41", "", "REC 9:41", "", ""]);
    assert_eq!(editor.page().cell(Place::new(3, 0)).colour, RED);
    assert_eq!(editor.page().fields[1].colour, RED);

    // What is refused leaves no step to undo.
    assert!(editor.type_text("é").is_err());
    assert!(editor.move_selection(Offset::new(0, -1)).is_err());
    assert!(editor.paste(Some("\n\n\nA")).is_err());

    for earlier in earlier_designs.iter().rev() {
        editor.undo();
        assert!(editor.design() == earlier);
    }
    for _ in 0..steps.len() + 1 {
        editor.redo();
    }
    assert!(*editor.design() == finished);
}

#[test]
fn a_selection_uncovers_what_it_passes_over() {
    let design = parse(r#"Overlay(pages: [(lines: [(text: "AB"), (text: "CDE")])])"#);
    let mut editor = Editor::new(design);
    editor.extend_selection(Offset::new(0, 1));
    editor.move_selection(Offset::new(1, 0)).unwrap();
    editor.move_selection(Offset::new(1, 0)).unwrap();
    assert_eq!(text(&editor)[..3], ["", "CDE", "AB"]);
}

#[test]
fn a_field_is_not_added_over_text() {
    let mut editor = Editor::new(parse(r#"Overlay(pages: [(lines: [(text: "   A")])])"#));
    let error = add_clock(&mut editor).unwrap_err().to_string();
    assert!(error.contains("it needs 4 empty cells"), "{error}");
}

#[test]
fn a_picture_is_cut_into_unused_glyphs_and_a_dot_in_an_empty_cell_takes_another() {
    const WIDTH: usize = 24;
    const HEIGHT: usize = 12;
    let is_ink = |x: usize, y: usize| ((1..17).contains(&x) && y == 4) || (x == 2 && y == 10);
    let picture = GrayImage::from_fn(WIDTH as u32, HEIGHT as u32, |x, y| {
        Luma([if is_ink(x as usize, y as usize) {
            0
        } else {
            255
        }])
    });
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.png");
    picture.save(&path).unwrap();

    let mut editor = Editor::new(Design::new("a"));
    editor.type_text("◷").unwrap();
    let room = Room {
        columns: 15,
        lines: 6,
        dot_aspect: 1.0,
    };
    let stencil = Logo::read(&path)
        .unwrap()
        .trace(Tracing::at(Scale::DotForPixel), room);
    assert_eq!(editor.glyphs_taken_by(&stencil).unwrap().len(), 4);
    editor.cut(&stencil).unwrap();
    editor.paint(Place::new(1, 2), [5, 0], true).unwrap();
    assert_eq!(text(&editor)[..2], ["◷αβγ", " δε"]);

    for y in 0..HEIGHT {
        for x in 0..WIDTH {
            let place = Place::new(y / Font::ROWS, 1 + x / Font::COLUMNS);
            let dots = editor.design().font.dots(editor.page().cell(place).code);
            let is_lit = dots[y % Font::ROWS] >> (x % Font::COLUMNS) & 1 != 0;
            let was_painted = x == 11 && y == 9;
            assert_eq!(is_lit, is_ink(x, y) || was_painted, "{x} {y}");
        }
    }
}

fn sizes(editor: &Editor) -> Vec<u8> {
    editor.page().lines.iter().map(|line| line.size).collect()
}

#[test]
fn text_reaches_the_bottom_on_enlarged_empty_lines_and_the_text_above_stays() {
    let page = r#"(v: 4, lines: [(text: "REC"), (text: "JUL")])"#;
    // A line of size 1 is two steps high, so 20 steps below the page's top there is room for sizes that add up to 10.
    for (mask_pulse, floor, expected_sizes, descent) in [
        (false, 24, [1, 4, 2, 1, 1, 1], Descent::AtTheBottom),
        (true, 24, [1, 2, 2, 2, 2, 1], Descent::AtTheBottom),
        (true, 26, [1, 2, 2, 2, 2, 1], Descent::AsLowAsItGoes),
    ] {
        let design = format!("Overlay(chip: (mask_pulse: {mask_pulse}), pages: [{page}])");
        let mut editor = Editor::new(parse(&design));
        editor.select(Place::new(1, 4));
        add_clock(&mut editor).unwrap();
        assert_eq!(editor.move_to_bottom(floor).unwrap(), descent);
        assert_eq!(text(&editor), ["REC", "", "", "", "", "JUL 9:41"]);
        assert_eq!(sizes(&editor), expected_sizes);
        assert_eq!(editor.page().v, 4);
        assert_eq!(editor.selection.corner(), Place::new(5, 4));

        let moved_once = editor.design().clone();
        editor.move_to_bottom(floor).unwrap();
        assert!(*editor.design() == moved_once);
    }
}

#[test]
fn text_with_nothing_above_it_takes_the_whole_page_down() {
    let design = r#"Overlay(pages: [(lines: [(text: "A", size: 2), (text: "B")])])"#;
    let mut editor = Editor::new(parse(design));
    editor.move_to_bottom(24).unwrap();
    assert_eq!(text(&editor), ["", "", "", "", "A", "B"]);
    assert_eq!(sizes(&editor), [1, 1, 1, 1, 2, 1]);
    assert_eq!(editor.page().v, 10);

    assert!(Editor::new(Design::new("a")).move_to_bottom(24).is_err());
}

#[test]
fn text_that_is_below_the_bottom_comes_up_to_it() {
    let design = r#"Overlay(pages: [(v: 16, lines: [(text: "A"), (), (), (), (), (text: "B")])])"#;
    let mut editor = Editor::new(parse(design));
    editor.select(Place::new(5, 0));
    editor.move_to_bottom(24).unwrap();
    assert_eq!(text(&editor), ["A", "", "", "B", "", ""]);
}
