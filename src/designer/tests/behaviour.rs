//! Editing what a design does: bindings, conditions, rows and variables.

use super::parse;
use crate::designer::editor::{Editor, NewField};
use crate::designer::selection::{Offset, Place};
use crate::error::Result;
use crate::scene::design::Design;
use crate::scene::design::appliance::Appliance;
use crate::scene::design::behaviour::{Action, Condition, State};
use crate::scene::design::field::Shows;
use crate::scene::design::ink::Ink;
use crate::scene::design::source::{Range, Source, Variable};

const RECORDING: Option<Condition> = Some(Condition::While(State::Recording));

fn editor_for(appliance: Appliance) -> Editor {
    let mut design = Design::new("a");
    design.set_appliance(appliance);
    Editor::new(design)
}

fn line(editor: &Editor, index: usize) -> String {
    let lines = editor.page().text(&editor.design().font);
    lines[index].trim_end().to_owned()
}

#[test]
fn every_source_of_every_appliance_makes_a_field_that_fits_at_the_end_of_a_line() {
    for &appliance in Appliance::ALL {
        let design = editor_for(appliance).design().clone();
        let mut fields = NewField::ready_made(&design);
        for source in design.sources() {
            fields.push(NewField::showing(source, &design));
        }
        for field in fields {
            let mut editor = editor_for(appliance);
            editor.select(Place::LAST);
            editor.add_field(field).unwrap();
            assert_eq!(editor.page().fields[0].columns().end, 16);
        }
    }
}

#[test]
fn a_menu_is_built_row_by_row_and_every_step_can_be_undone() {
    let steps: [fn(&mut Editor) -> Result<()>; 6] = [
        |editor| editor.type_text("speed"),
        Editor::add_rows,
        |editor| editor.set_row_value(Some(Source::Volume), 16),
        |editor| editor.set_row_value(Some(Source::TapeSpeed), 16),
        Editor::open_new_page_from_row,
        |editor| editor.rename_page("timer"),
    ];
    let mut editor = editor_for(Appliance::Vtr);
    let mut earlier_designs = Vec::new();
    for step in steps {
        earlier_designs.push(editor.design().clone());
        step(&mut editor).unwrap();
        editor.end_gesture();
    }
    assert!(editor.rename_page("main").is_err());
    assert_eq!(editor.design().unreachable_pages(), [0; 0]);

    editor.turn_pages(-1);
    // The text has made room for the cursor, and the field has followed the row's value.
    assert_eq!(line(&editor, 0), "▶SPEED        SP");
    let row = editor.page().lines[0].row.clone().unwrap();
    assert_eq!(row.ok, Some(Action::Open("timer".into())));
    assert!(parse(&editor.design().to_ron("a.ron".as_ref())) == *editor.design());

    for earlier in earlier_designs.iter().rev() {
        editor.undo();
        assert!(editor.design() == earlier);
    }
}

#[test]
fn a_new_page_is_named_after_its_row_and_a_copy_after_its_original() {
    let mut editor = editor_for(Appliance::Vtr);
    editor.type_text("set  clock").unwrap();
    editor.open_new_page_from_row().unwrap();
    assert_eq!(editor.page().name, "set clock");
    assert_eq!(editor.selection.cursor, Place::FIRST);
    editor.duplicate_page().unwrap();
    assert_eq!(editor.page().name, "set clock 2");
}

#[test]
fn a_menu_on_the_first_page_can_be_put_behind_the_menu_key() {
    let mut editor = editor_for(Appliance::Television);
    editor.type_text("exit").unwrap();
    editor.add_rows().unwrap();
    editor.open_first_page_with_menu_key().unwrap();
    let design = editor.design();
    assert_eq!(design.pages[0].text(&design.font).concat().trim(), "");
    assert_eq!(line(&editor, 0), "▶EXIT");
    assert_eq!(design.unreachable_pages(), [0; 0]);
}

#[test]
fn a_row_and_a_lines_condition_move_with_all_of_its_text_but_not_with_a_part() {
    for (first_column, expected_line) in [(0, 1), (2, 0)] {
        let design =
            r#"Overlay(pages: [(lines: [(text: " AB", when: While(Recording), row: ())])])"#;
        let mut editor = Editor::new(parse(design));
        editor.select(Place::new(0, first_column));
        editor.selection.anchor = Place::new(0, 2);
        editor.move_selection(Offset::new(1, 0)).unwrap();
        let lines = &editor.page().lines;
        assert_eq!(lines[expected_line].when, RECORDING);
        assert!(lines[expected_line].row.is_some());
        assert_eq!(lines[1 - expected_line].when, None);
        assert_eq!(lines[1 - expected_line].row, None);
    }
}

#[test]
fn a_rows_value_stays_on_the_tube_and_is_a_number_if_a_bar_has_no_room() {
    for (text, expected) in [
        ("tint", "▶TINT  ██▌··"),
        ("colour", "▶COLOUR   12"),
        ("saturation", "▶SATURATION"),
    ] {
        let mut editor = editor_for(Appliance::Television);
        editor.type_text(text).unwrap();
        editor.add_rows().unwrap();
        editor.set_row_value(Some(Source::Colour), 12).unwrap();
        assert_eq!(line(&editor, 0), expected);
    }
}

#[test]
fn a_condition_goes_with_its_characters_and_ends_with_them() {
    let mut editor = editor_for(Appliance::Camcorder);
    editor.type_text("rec").unwrap();
    editor.selection.anchor = Place::FIRST;
    editor.set_condition(RECORDING).unwrap();
    editor.move_selection(Offset::new(1, 1)).unwrap();
    let conditions =
        |editor: &Editor, line: usize| editor.page().lines[line].cells_when[..5].to_vec();
    assert_eq!(conditions(&editor, 0), [const { None }; 5]);
    assert_eq!(
        conditions(&editor, 1),
        [None, RECORDING, RECORDING, RECORDING, None]
    );

    editor.select(Place::new(1, 1));
    editor.type_text("s ").unwrap();
    editor.delete().unwrap();
    assert_eq!(conditions(&editor, 1), [None, RECORDING, None, None, None]);
}

#[test]
fn a_choice_takes_its_sources_words_and_a_symbol_goes_into_the_word_on_show() {
    let mut editor = editor_for(Appliance::Camcorder);
    let choice = Shows::Choice {
        words: vec!["A".into()],
        sample: 0,
    };
    editor.add_field(NewField::plain(choice)).unwrap();
    editor.bind_field(0, Some(Source::TapeSpeed)).unwrap();
    editor
        .put_symbol(editor.design().font.code('▶').unwrap())
        .unwrap();
    assert_eq!(line(&editor, 0), "SP▶");
    assert_eq!(editor.page().fields[0].shows.alphabet(), "SP▶LPEP");
}

#[test]
fn what_uses_a_variable_follows_its_name_and_its_start_follows_its_range() {
    let mut editor = editor_for(Appliance::Television);
    let source = editor.add_variable().unwrap();
    editor.set_row_value(Some(source), 16).unwrap();
    let sleep = Variable {
        range: Range::new(30, 90),
        ..Variable::new("sleep")
    };
    editor.replace_variable(0, sleep.clone()).unwrap();
    assert_eq!(editor.design().variables[0].start, 30);
    assert_eq!(editor.page().fields[0].source, Some(sleep.source()));
}

#[test]
fn choosing_a_colour_that_the_chip_has_already_swaps_the_two() {
    let mut editor = Editor::new(parse("Overlay(chip: (mask_pulse: true), pages: [()])"));
    editor.set_mask_colour(1, Ink::Red).unwrap();
    editor.set_mask_colour(2, Ink::Red).unwrap();
    assert_eq!(
        editor.design().colour_names(),
        ["black", "yellow", "red", "white"]
    );
}
