//! A design as a firmware project that runs.

use super::source::{self, Names};
use super::{Design, Shows};
use crate::chips::upd6144::{Assumed, Font, Make};
use crate::error::Result;
use crate::scene::fonts;
use crate::workbench::project::{Board, Language, Project, template};
use std::path::Path;

/// It is for the built-in board that suits the chip, whatever scene the design is previewed in.
pub fn project(design: &Design, language: Language) -> Result<Project> {
    let Make {
        oscillator_hz,
        double_speed,
        mask_pulse,
    } = design.chip;
    let ending = ["s", "c"][language as usize];
    let (main, export) = (format!("main.{ending}"), format!("design.{ending}"));
    let board = if double_speed {
        Board::Tv
    } else {
        Board::Camcorder
    };
    let mut project = Project::with_sources(board, language, &[&export, "lib/overlay.s"])?;
    project.set("lib/overlay.s", template("lib/overlay.s")?);
    project.set(
        &export,
        source::write(design, &Assumed::default(), language),
    );
    if language == Language::C {
        project.set("design.h", source::header(design));
    }
    project.set(
        &main,
        program(
            design,
            language,
            &template(&format!("new/design.{ending}"))?,
        ),
    );

    project.set("font.png", fonts::encode(&design.font)?);
    let chip = format!(
        "oscillator_hz: {oscillator_hz}, double_speed: {double_speed}, mask_pulse: {mask_pulse}"
    );
    let part = |line: &str| match line.split_once("Upd6144(") {
        Some((name, _)) => format!("{name}Upd6144({chip}, font: \"font.png\"),\n"),
        None => format!("{line}\n"),
    };
    let scene: String = project
        .text("scene.ron")
        .lines()
        .filter(|line| !line.contains("MHz"))
        .map(part)
        .collect();
    project.set("scene.ron", scene);

    let copy = Design {
        scene: None,
        font_file: None,
        base_font: Font::built_in(),
        ..design.clone()
    };
    project.set("design.ron", copy.to_ron(Path::new("design.ron")));
    project.set("test.ron", scenario(design));
    let export = ["asm", "c"][language as usize];
    let again = format!(
        "| `design.*` | The overlay, and its export: `overscan overlay design.ron --export {export} > design.{ending}` |\n"
    );
    project.set("README.md", project.text("README.md") + &again);
    Ok(project)
}

/// Fills in the template's list of pages, and what it does to the fields of each.
fn program(design: &Design, language: Language, template: &str) -> String {
    let (mut shows, mut updates, mut routines) = (String::new(), String::new(), String::new());
    for (index, (page, Names { show, fields })) in
        design.pages.iter().zip(source::names(design)).enumerate()
    {
        let mut calls = String::new();
        for (field, name) in page.fields.iter().zip(fields) {
            // The value goes to a clock's last place.
            let zeros = field.shows.parameters().len() - 1;
            calls += &match (language, &field.shows) {
                (Language::C, _) => format!("        {name}({}value);\n", "0, ".repeat(zeros)),
                (Language::Asm, shows) => {
                    let loads = match shows {
                        Shows::Counter { .. } => &["lda     value", "ldx     #0"][..],
                        _ => [
                            &["lda     value"][..],
                            &["lda     #0", "ldx     value"],
                            &["lda     #0", "tax", "ldy     value"],
                        ][zeros],
                    };
                    format!(
                        "        .import {name}\n        {}\n        jsr     {name}\n",
                        loads.join("\n        ")
                    )
                }
            };
        }
        if language == Language::C {
            shows += &format!("    {show},\n");
            updates += &format!("    case {index}:\n{calls}        break;\n");
        } else {
            shows += &format!("        .import {show}\n        .addr   {show}\n");
            updates += &format!("        .addr   update_{index}\n");
            routines += &format!("\n.proc   update_{index}\n{calls}        rts\n.endproc\n");
        }
    }
    template
        .replace("@SHOWS\n", &shows)
        .replace("@UPDATES\n", &updates)
        .replace("@ROUTINES\n", &routines)
}

/// Turns through the pages, and expects each one's longest line.
fn scenario(design: &Design) -> String {
    let mut steps = String::new();
    for page in &design.pages {
        let lines = page
            .cells(&design.font)
            .map(|line| String::from_iter(line.map(|cell| design.font.character(cell.code))));
        let longest = lines
            .iter()
            .map(|line| line.trim())
            .filter(|line| !line.is_empty())
            .max_by_key(|line| line.len());
        steps.extend(
            longest
                .and_then(|text| ron::to_string(text).ok())
                .map(|text| format!("        ExpectOsd(text: {text}),\n")),
        );
        steps += "        Press(\"Right\"),\n";
    }
    format!(
        "Scenario(\n    version: 1,\n    scene: \"scene.ron\",\n    steps: [\n{steps}        ExpectNoWarning(),\n    ],\n)\n"
    )
}
