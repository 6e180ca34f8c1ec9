//! Exports a design as a firmware project that builds, runs and tests itself.

use super::source;
use crate::chips::upd6144::{Assumed, Font, Make};
use crate::error::Result;
use crate::scene::design::Design;
use crate::scene::design::field::Shows;
use crate::scene::fonts;
use crate::workbench::project::{Board, Language, Project, template};
use std::path::Path;

const LIBRARY: &str = "lib/overlay.s";

/// The project is for the built-in board that suits the design's chip, whatever scene the design is
/// previewed in.
pub fn project(design: &Design, language: Language) -> Result<Project> {
    let board = if design.chip.double_speed {
        Board::Tv
    } else {
        Board::Camcorder
    };
    let extension = match language {
        Language::Asm => "s",
        Language::C => "c",
    };
    let export_name = format!("design.{extension}");
    let mut project = Project::with_sources(board, language, &[&export_name, LIBRARY])?;

    project.set(LIBRARY, template(LIBRARY)?);
    let export = source::write(design, &Assumed::default(), language);
    project.set(&export_name, export);
    let main_template = template(&format!("new/design.{extension}"))?;
    match language {
        Language::Asm => project.set("main.s", main_in_assembly(design, &main_template)),
        Language::C => {
            project.set("design.h", source::header(design));
            project.set("main.c", main_in_c(design, &main_template));
        }
    }

    project.set("font.png", fonts::encode(&design.font)?);
    let scene = scene_with_chip(&project.text("scene.ron"), design.chip);
    project.set("scene.ron", scene);
    project.set("design.ron", self_contained_copy(design));
    project.set("test.ron", scenario(design));
    let readme = project.text("README.md") + &readme_row(language, &export_name);
    project.set("README.md", readme);
    Ok(project)
}

/// Replaces the µPD6144 in a board's scene with the design's.
fn scene_with_chip(scene: &str, chip: Make) -> String {
    let Make {
        oscillator_hz,
        double_speed,
        mask_pulse,
    } = chip;
    let part = format!(
        "Upd6144(oscillator_hz: {oscillator_hz}, double_speed: {double_speed}, mask_pulse: {mask_pulse}, font: \"font.png\")"
    );
    let mut text = String::new();
    // The board's comment on its oscillator would be wrong for this chip.
    for line in scene.lines().filter(|line| !line.contains("MHz")) {
        match line.split_once("Upd6144(") {
            Some((name, _)) => text += &format!("{name}{part},\n"),
            None => text += &format!("{line}\n"),
        }
    }
    text
}

/// The design's file, changed to name no other file. Its glyphs are written out instead.
fn self_contained_copy(design: &Design) -> String {
    let copy = Design {
        scene: None,
        font_file: None,
        base_font: Font::built_in(),
        ..design.clone()
    };
    copy.to_ron(Path::new("design.ron"))
}

/// The row of the README's table of files that says how to export the design again.
fn readme_row(language: Language, export_name: &str) -> String {
    let format = match language {
        Language::Asm => "asm",
        Language::C => "c",
    };
    format!(
        "| `design.*` | The overlay, and its export: `overscan overlay design.ron --export {format} > {export_name}` |\n"
    )
}

/// Fills in the template's list of pages, and the code that sets the fields of each.
fn main_in_c(design: &Design, template: &str) -> String {
    let mut shows = String::new();
    let mut updates = String::new();
    for (index, (page, names)) in design.pages.iter().zip(source::names(design)).enumerate() {
        shows += &format!("    {},\n", names.show);
        updates += &format!("    case {index}:\n");
        for (field, name) in page.fields.iter().zip(&names.fields) {
            // The value goes to a clock's last number, and the others are zero.
            let zeros = "0, ".repeat(field.shows.parameters().len() - 1);
            updates += &format!("        {name}({zeros}value);\n");
        }
        updates += "        break;\n";
    }
    template
        .replace("@SHOWS\n", &shows)
        .replace("@UPDATES\n", &updates)
}

/// Fills in the template's two tables of pages, and a routine that sets the fields of each.
fn main_in_assembly(design: &Design, template: &str) -> String {
    let mut shows = String::new();
    let mut updates = String::new();
    let mut routines = String::new();
    for (index, (page, names)) in design.pages.iter().zip(source::names(design)).enumerate() {
        shows += &format!("        .import {}\n", names.show);
        shows += &format!("        .addr   {}\n", names.show);
        updates += &format!("        .addr   update_{index}\n");
        routines += &format!("\n.proc   update_{index}\n");
        for (field, name) in page.fields.iter().zip(&names.fields) {
            routines += &format!("        .import {name}\n");
            for instruction in load_value(&field.shows) {
                routines += &format!("        {instruction}\n");
            }
            routines += &format!("        jsr     {name}\n");
        }
        routines += "        rts\n.endproc\n";
    }
    template
        .replace("@SHOWS\n", &shows)
        .replace("@UPDATES\n", &updates)
        .replace("@ROUTINES\n", &routines)
}

/// The instructions that pass the template's `value` to a field. It goes to a clock's last number.
fn load_value(shows: &Shows) -> &'static [&'static str] {
    match shows {
        Shows::Counter { .. } => &["lda     value", "ldx     #0"],
        Shows::Clock { .. } if shows.parameters().len() == 2 => &["lda     #0", "ldx     value"],
        Shows::Clock { .. } => &["lda     #0", "tax", "ldy     value"],
        Shows::Bar { .. } | Shows::Choice { .. } => &["lda     value"],
        Shows::Date { .. } | Shows::Battery { .. } => &[],
    }
}

/// A scenario that turns through the pages, and expects the longest line of each.
fn scenario(design: &Design) -> String {
    let mut text = "Scenario(\n".to_owned();
    text += "    version: 1,\n";
    text += "    scene: \"scene.ron\",\n";
    text += "    steps: [\n";
    for page in &design.pages {
        let lines = page.text(&design.font);
        let trimmed = lines.iter().map(|line| line.trim());
        if let Some(longest) = trimmed.max_by_key(|line| line.len())
            && !longest.is_empty()
            && let Ok(quoted) = ron::to_string(longest)
        {
            text += &format!("        ExpectOsd(text: {quoted}),\n");
        }
        text += "        Press(\"Right\"),\n";
    }
    text += "        ExpectNoWarning(),\n";
    text += "    ],\n";
    text += ")\n";
    text
}
