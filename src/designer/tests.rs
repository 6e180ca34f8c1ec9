use super::design::{Line, tidy};
use super::editor::{Editor, Outcome};
use super::judge::{self, Flaw};
use super::preview::Preview;
use super::store::Store;
use super::stream::Stream;
use super::{Blink, Design, EMPTY, Field, Page, Shows, project, source};
use crate::chips::upd6144::{Assumed, Background, Cell, DISPLAY_OFF, Make};
use crate::machine::{Demand, Machine};
use crate::scene::document::Document;
use crate::scene::fonts::Stencil;
use crate::scene::{Changes, Origin, Scene};
use crate::time::Time;
use crate::video::snow::hash;
use crate::video::sources::Programme;
use crate::workbench::project::Language;
use proptest::prelude::*;
use std::path::Path;
use std::sync::Arc;

fn parse(text: &str) -> crate::error::Result<Design> {
    Design::parse(&Document::new("a.ron".as_ref(), text))
}

fn text(editor: &Editor) -> Vec<String> {
    let font = &editor.design().font;
    editor
        .page()
        .cells(font)
        .map(|line| {
            String::from_iter(line.map(|cell| font.character(cell.code)))
                .trim_end()
                .into()
        })
        .into()
}

struct Dice(u32);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = hash(self.0 + 1) >> 1;
        self.0 as usize % limit
    }

    fn toss(&mut self) -> bool {
        self.below(2) == 0
    }

    /// Each tries to get out of an identifier, a string or a comment.
    fn name(&mut self) -> String {
        let names = [
            "main",
            "Main!",
            "",
            "9",
            "a */ }",
            "x\n.error \"no\"\n",
            "end\\",
            "??/",
            "録画",
            "\"; rts",
            "osd",
            "a\u{1b}[2J\r",
        ];
        names[self.below(names.len())].repeat(1 + 30 * usize::from(self.below(8) == 0))
    }

    /// The same kind and shape for the same `shape`, with a sample of its own.
    fn shows(&mut self, shape: u32) -> Shows {
        let mut fixed = Self(shape);
        match fixed.below(4) {
            0 => Shows::Counter {
                digits: 1 + fixed.below(5) as u8,
                zeros: fixed.toss(),
                sample: (self.below(65536) >> self.below(17)) as u16,
            },
            1 => {
                let digit = |c| {
                    if c == '0' {
                        char::from(b'0' + self.below(10) as u8)
                    } else {
                        c
                    }
                };
                Shows::Clock {
                    sample: ["0:00", "00:00", "0:00:00", "00:00:00"][fixed.below(4)]
                        .chars()
                        .map(digit)
                        .collect(),
                }
            }
            2 => Shows::Bar {
                cells: 1 + fixed.below(7) as u8,
                sample: self.below(16) as u8,
            },
            _ => Shows::Choice {
                words: ["A B", "▶", "", "%/!?"][..1 + fixed.below(4)]
                    .iter()
                    .map(|&word| word.into())
                    .collect(),
                sample: self.below(6) as u8,
            },
        }
    }

    /// All of it is on the raster. A field's shape comes from its line.
    fn design(&mut self) -> Design {
        let (double_speed, mask_pulse) = (self.toss(), self.toss());
        let oscillator_hz = if double_speed {
            7_000_000
        } else {
            4_000_000 + self.below(3_000_001) as u32
        };
        let mut design = Design {
            chip: Make {
                oscillator_hz,
                double_speed,
                mask_pulse,
            },
            pages: Vec::new(),
            ..Design::new(&self.name())
        };
        let font = Arc::make_mut(&mut design.font);
        font.set_dots(self.below(64) as u8, [(); _].map(|()| self.below(64) as u8));
        let mut characters = font.characters();
        characters.swap(self.below(63), self.below(63));
        font.set_characters(characters).unwrap();
        let colours = design.colour_names().len();
        for _ in 0..=self.below(3) {
            let mut page = Page {
                h: 1 + self.below(3) as u8,
                v: self.below(3) as u8,
                background: Assumed::default().backgrounds[self.below(4)],
                background_colour: self.below(colours) as u8,
                smoothing: self.toss(),
                blink: Blink::ALL[self.below(4)],
                ..Page::new(self.name())
            };
            for index in 0..6 {
                let size = 1 + self.below(if mask_pulse || index > 0 { 2 } else { 4 });
                let (mut line, mut cell) = (
                    Line {
                        size: size as u8,
                        is_masked: mask_pulse && self.toss(),
                        ..Line::default()
                    },
                    EMPTY,
                );
                for place in &mut line.cells[..12 / size] {
                    if self.toss() {
                        let code = if self.below(4) == 0 {
                            DISPLAY_OFF
                        } else {
                            self.below(64) as u8
                        };
                        cell = tidy(Cell {
                            code,
                            colour: self.below(colours) as u8,
                            blink: self.toss(),
                        });
                    }
                    *place = cell;
                }
                page.lines[index] = line;
                let (name, colour, shows) = (
                    self.name(),
                    self.below(colours) as u8,
                    self.shows(shape(&design, index)),
                );
                let field = Field {
                    name,
                    line: index,
                    column: self.below(3),
                    colour,
                    blink: self.toss(),
                    shows,
                };
                page.fields
                    .extend((field.columns().end <= 12 / size).then_some(field));
            }
            design.pages.push(page);
        }
        design
    }
}

fn shape(design: &Design, line: usize) -> u32 {
    hash(
        design
            .font
            .characters()
            .iter()
            .fold(line as u32, |sum, &c| hash(sum ^ u32::from(c))),
    ) >> 1
}

/// Firmware that shows the last page, over the first, and then gives each field the sample that `changed` has.
fn program(design: &Design, changed: &Page, language: Language) -> String {
    let names = source::names(design);
    let mut calls = vec![
        (&names[0].show, Vec::new()),
        (&names[names.len() - 1].show, Vec::new()),
    ];
    for (name, field) in names[names.len() - 1].fields.iter().zip(&changed.fields) {
        calls.push((
            name,
            match &field.shows {
                Shows::Counter { sample, .. } if language == Language::Asm => {
                    vec![sample & 0xFF, sample >> 8]
                }
                Shows::Counter { sample, .. } => vec![*sample],
                Shows::Clock { sample } => sample
                    .split(':')
                    .map(|number| number.parse().unwrap())
                    .collect(),
                Shows::Bar { sample, .. } | Shows::Choice { sample, .. } => {
                    vec![u16::from(*sample)]
                }
            },
        ));
    }
    let call = |(name, values): &(&String, Vec<u16>)| match language {
        Language::C => {
            format!(
                "{name}({});\n",
                values
                    .iter()
                    .map(|value| format!("{value}u"))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        }
        Language::Asm => {
            let loads: Vec<_> = values
                .iter()
                .zip("axy".chars())
                .map(|(value, register)| format!("ld{register} #{value}\n"))
                .collect();
            format!(".import {name}\n{}jsr {name}\n", loads.concat())
        }
    };
    let calls: String = calls.iter().map(call).collect();
    match language {
        Language::C => format!("#include \"design.h\"\nvoid main(void) {{\n{calls}}}\n"),
        Language::Asm => {
            format!(
                "reset: ldx #$FF\ntxs\n{calls}: bra :-\nnmi: rti\n.segment \"VECTORS\"\n.addr nmi, reset, nmi\n"
            )
        }
    }
}

fn board(design: &Design, language: Language, main: &str, folder: &Path) -> Machine {
    let mut project = project::project(design, language).unwrap();
    project.set(["main.s", "main.c"][language as usize], main);
    project.write(folder).unwrap();
    let scene = Scene::open(
        folder,
        &Changes {
            picture: Some("bars".into()),
            ..Changes::default()
        },
    )
    .unwrap();
    assert_eq!(scene.notes, [""; 0]);
    scene.machine
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..crate::testing::seeded(16) })]

    #[test]
    fn exported_assembly_and_c_give_the_previews_pixels_on_the_board(seed in 0..1u32 << 31) {
        let Some(folder) = crate::testing::with_cc65() else { return Ok(()) };
        let mut dice = Dice(seed);
        let design = dice.design();
        let mut changed = design.pages[design.pages.len() - 1].clone();
        changed.fields.iter_mut().for_each(|field| field.shows = dice.shows(shape(&design, field.line)));
        let mut preview = Preview::new(&design, &[design.usual_view()], Some(Programme::Bars)).unwrap();
        preview.show(&design, &changed);
        preview.run(4 + dice.below(2) as u64 * 12);
        prop_assert!(preview.picture(design.usual_view()) != *preview.footage());
        for (language, name) in [(Language::Asm, "asm"), (Language::C, "c")] {
            let mut machine = board(&design, language, &program(&design, &changed, language), &folder.path().join(name));
            machine.set_demand(Demand { pictures: true, sound: false });
            machine.run_until(Time::FIELD * preview.field());
            prop_assert_eq!(machine.osd_text(None).unwrap(), preview.chip().text());
            prop_assert!(*machine.tube(None).unwrap().picture() == preview.picture(design.usual_view()), "{name}");
            prop_assert_eq!(machine.warnings().map(|warning| warning.1.to_string()).collect::<Vec<_>>(), [""; 0]);
        }
    }

    #[test]
    fn a_design_comes_back_whole_from_its_file_and_a_page_from_the_chip(seed in 0..1u32 << 31) {
        let design = Dice(seed).design();
        let text = design.to_ron("a.ron".as_ref());
        prop_assert!(parse(&text).unwrap() == design, "{text}");

        let mut preview = Preview::new(&design, &[], Some(Programme::Bars)).unwrap();
        preview.show(&design, &design.pages[0]);
        let captured = Design::capture(preview.chip());
        prop_assert_eq!((captured.chip, &captured.font), (design.chip, &design.font));
        prop_assert_eq!(preview.stream(&captured, &captured.pages[0]).packed(), preview.stream(&design, &design.pages[0]).packed());
    }
}

#[test]
fn a_stream_has_the_data_sheets_commands_and_strobes_what_repeats() {
    let design =
        parse(r#"Overlay(pages: [(h: 2, v: 4, lines: [(text: "AA1", colours: "rrg", blink: "  *", size: 2)])])"#)
            .unwrap();
    let stream = Stream::of(&design, &design.pages[0], &Assumed::default());
    let setup = [
        0xFD, 0xE0, 0xFE, 0xC2, 0x64, 0x90, 0xFC, 0xC8, 0xF7, 0x90, 0xA0,
    ];
    assert_eq!(
        stream.packed(),
        [
            &setup[..],
            &[
                0x84, 0x11, 0x41, 0x8A, 0x01, 0x3F, 0x5F, 0x5F, 0x5E, 0xE7, 0x40
            ]
        ]
        .concat()
    );
    assert_eq!(
        crate::scene::stream::parse("a".as_ref(), &stream.text()).unwrap(),
        Vec::from_iter(stream.strobes())
    );
}

#[test]
fn the_time_to_send_a_page_is_within_two_per_cent_of_the_boards() {
    let Some(folder) = crate::testing::with_cc65() else {
        return;
    };
    let design =
        Design::parse(&Document::read("builtin:overlays/vcr-menu.ron".as_ref()).unwrap()).unwrap();
    let main = ".import vcr_show_menu\nreset: ldx #$FF\ntxs\njsr vcr_show_menu\n: bra :-\nnmi: rti\n.segment \"VECTORS\"\n.addr nmi, reset, nmi\n";
    let mut machine = board(&design, Language::Asm, main, &folder.path().join("a"));
    machine.run_until(Time::FIELD * 3);
    let taken = machine
        .cpu(None)
        .unwrap()
        .clock()
        .cycle_from(machine.osd(None).unwrap().strobes().back().unwrap().time);
    let said = Stream::of(&design, &design.pages[0], &Assumed::default()).cycles();
    assert!(taken.abs_diff(said.into()) < taken / 50, "{taken} {said}");
}

#[test]
fn what_the_chip_cannot_show_is_refused_with_its_place_and_the_reason() {
    for (chip, page, message) in [
        (
            "",
            r#"lines: [(text: "CAFÉ")]"#,
            "2:11: the font has no 'É' (U+00C9)",
        ),
        (
            "",
            r#"lines: [(text: "a")]"#,
            "the font has no 'a' (U+0061); it has 'A'",
        ),
        (
            "",
            r#"lines: [(text: "0123456789ABCDEFG")]"#,
            "17 characters",
        ),
        (
            "",
            "lines: [(), (), (), (), (), (), ()]",
            "2:34: the chip has six lines",
        ),
        (
            "",
            "lines: [(masked: true)]",
            "only a chip with the mask-pulse option",
        ),
        ("", "h: 0", "`h` must be from 1 to 31"),
        (
            "mask_pulse: true",
            "lines: [(size: 3)]",
            "the mask-pulse option uses the bit",
        ),
        (
            "mask_pulse: true",
            r#"lines: [(colour: "red")]"#,
            "there is no mask-pulse colour `red`",
        ),
        ("oscillator_hz: 8000000", "", "4 to 7 MHz"),
        (
            "",
            r#"fields: [(name: "a", line: 0, column: 14, shows: Counter(digits: 3))]"#,
            "field `a`: it does not fit",
        ),
        (
            "",
            r#"fields: [(name: "a", line: 0, column: 0, shows: Clock(sample: "1:2"))]"#,
            "such as 9:41",
        ),
        (
            "",
            r#"fields: [(name: "a", line: 0, column: 0, shows: Choice(words: ["A", "ß"]))]"#,
            "no 'ß'",
        ),
        (
            "",
            r#"fields: [(name: "a", line: 0, column: 0, shows: Bar(cells: 2)), (name: "b", line: 0, column: 1, shows: Bar(cells: 1))]"#,
            "overlaps `a`",
        ),
    ] {
        let error = parse(&format!("Overlay(chip: ({chip}), pages: [\n({page})])"))
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with("a.ron:") && error.contains(message),
            "{error}"
        );
    }
}

#[test]
fn the_judge_flags_what_is_cropped_or_faint_and_its_cure_works() {
    // The white bar is on the left, and the blue one on the right.
    let line = r#"(text: "A              B", colours: "w              b")"#;
    let mut design = parse(&format!(
        "Overlay(pages: [(h: 3, v: 9, background: None, lines: [{line}])])"
    ))
    .unwrap();
    let mut preview = Preview::new(&design, &[], Some(Programme::Bars)).unwrap();
    let mut flaws = |design: &Design| {
        preview.show(design, &design.pages[0]);
        Vec::from_iter(
            judge::judge(design, &design.pages[0], &preview, 8)
                .iter()
                .map(|finding| (finding.column, finding.flaw)),
        )
    };
    let [
        (0, Flaw::Faint { contrast, cure }),
        (
            15,
            Flaw::Faint {
                cure: second_cure, ..
            },
        ),
    ] = flaws(&design)[..]
    else {
        panic!()
    };
    // WCAG gives 1.84 for white on #BFBFBF.
    assert!((contrast - 1.84).abs() < 0.02, "{contrast}");
    assert_eq!(
        [cure, second_cure],
        [(Background::Fringe, 0), (Background::Square, 7)]
    );
    design.pages[0].background = Background::Fringe;
    assert!(matches!(flaws(&design)[..], [(15, _)]));
    // At 4.3 MHz, position 2 starts 0.8 µs into the picture, and 4% of the picture is 2.1 µs.
    design.pages[0].h = 2;
    assert_eq!(flaws(&design)[0], (0, Flaw::Cropped));
}

#[test]
fn typing_moving_and_pasting_can_all_be_undone_and_redone() {
    let mut editor = Editor::new(Design::new("a"));
    let steps: [fn(&mut Editor) -> Outcome; 5] = [
        |editor| editor.type_text("rec "),
        |editor| {
            editor.add_field(Shows::Clock {
                sample: "9:41".into(),
            })
        },
        |editor| {
            (
                editor.selection.cursor = [0, 0],
                editor.style(|cell| cell.colour = 4),
            )
                .1
        },
        |editor| editor.shift([1, 2]),
        |editor| {
            let text = editor.copy();
            editor.select([3, 0]);
            editor.paste(Some(&text))
        },
    ];
    let mut states = vec![editor.design().clone()];
    for step in steps {
        step(&mut editor).unwrap();
        editor.end_gesture();
        states.push(editor.design().clone());
    }
    assert_eq!(text(&editor), ["", "  REC 9:41", "", "REC 9:41", "", ""]);
    assert_eq!(
        (
            editor.page().lines[3].cells[0].colour,
            editor.page().fields[1].colour
        ),
        (4, 4)
    );
    assert!(
        editor.type_text("é").is_err()
            && editor.shift([0, -1]).is_err()
            && editor.paste(Some("\n\n\nA")).is_err()
    );
    for state in states.iter().rev().skip(1) {
        editor.undo();
        assert!(editor.design() == state);
    }
    (0..9).for_each(|_| editor.redo());
    assert!(*editor.design() == states[5]);
}

#[test]
fn a_picture_is_cut_into_unused_glyphs_and_a_dot_in_an_empty_cell_takes_another() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), Editor::new(Design::new("a")));
    let is_ink = |x, y| (1..17).contains(&x) && y == 4 || (x, y) == (2, 10);
    image::GrayImage::from_fn(24, 12, |x, y| [if is_ink(x, y) { 0 } else { 255 }].into())
        .save(folder.path().join("a.png"))
        .unwrap();
    editor.type_text("◷").unwrap();
    editor
        .cut(&Stencil::read(&folder.path().join("a.png")).unwrap())
        .unwrap();
    editor.paint([1, 2], [5, 0], true).unwrap();
    assert_eq!(text(&editor)[..2], ["◷αβγ", " δε"]);
    let (font, cells) = (
        &editor.design().font,
        editor.page().lines.map(|line| line.cells),
    );
    for (x, y) in (0..24).flat_map(|x| (0..12).map(move |y| (x, y))) {
        let is_lit = font.dots(cells[y / 9][1 + x / 6].code)[y % 9] >> (x % 6) & 1 != 0;
        assert_eq!(
            is_lit,
            is_ink(x as u32, y as u32) || (x, y) == (11, 9),
            "{x} {y}"
        );
    }
}

#[test]
fn unsaved_work_outlasts_a_crash_and_saving_keeps_the_heading_and_finds_the_font() {
    let folder = tempfile::tempdir().unwrap();
    let [path, elsewhere, font] =
        ["a.ron", "b/b.ron", "f.png"].map(|name| folder.path().join(name));
    std::fs::write(&font, include_bytes!("../../assets/font.png")).unwrap();
    std::fs::write(&path, "// Mine.\nOverlay(font: \"f.png\", pages: [()])").unwrap();
    let (mut store, saved) = Store::open(&path).unwrap();
    let changed = Design {
        name: "changed".into(),
        ..saved.clone()
    };
    store.back_up(&changed).unwrap();

    let (mut store, opened) = Store::open(&path).unwrap();
    assert!(
        opened == saved
            && store.recover().unwrap() == Some(changed.clone())
            && store.clash(&path).is_none()
    );
    std::fs::write(&path, "theirs").unwrap();
    assert!(store.clash(&path).is_some());
    std::fs::create_dir(folder.path().join("b")).unwrap();
    store.save(&changed, &elsewhere).unwrap();
    let text = std::fs::read_to_string(&elsewhere).unwrap();
    assert!(
        text.starts_with("// Mine.\nOverlay(") && text.contains("\"../f.png\""),
        "{text}"
    );
    assert!(store.is_saved(&changed) && !folder.path().join("a.ron.unsaved").exists());
}

#[test]
fn a_design_can_be_seen_through_a_scene_that_sends_by_a_6522_or_keys_in_composite() {
    for (scene, double_speed) in [("via", true), ("studio", false)] {
        let mut design = parse(r#"Overlay(pages: [(lines: [(text: "HI")])])"#).unwrap();
        (design.scene, design.chip.double_speed) =
            (Some(Origin::built_in(scene).path), double_speed);
        let mut preview = Preview::new(&design, &design.views(), None).unwrap();
        preview.show(&design, &design.pages[0]);
        assert!(
            preview.chip().text()[0].starts_with("HI ")
                && preview.picture(design.usual_view()) != *preview.footage()
        );
    }
}

#[test]
fn a_selection_uncovers_what_it_passes_over() {
    let mut editor =
        Editor::new(parse(r#"Overlay(pages: [(lines: [(text: "AB"), (text: "CDE")])])"#).unwrap());
    editor.walk([0, 1], true);
    (0..2).for_each(|_| editor.shift([1, 0]).unwrap());
    assert_eq!(text(&editor)[..3], ["", "CDE", "AB"]);
    assert!(editor.add_field(Shows::kinds()[0].clone()).is_err());
}

#[test]
fn a_field_is_judged_by_its_longest_word() {
    let field = r#"(name: "a", line: 0, column: 6, shows: Choice(words: ["ON", "AUTO"]))"#;
    let design = parse(&format!(
        "Overlay(pages: [(lines: [(size: 2)], fields: [{field}])])"
    ))
    .unwrap();
    let mut preview = Preview::new(&design, &[], None).unwrap();
    preview.show(&design, &design.pages[0]);
    let findings = judge::judge(&design, &design.pages[0], &preview, 8);
    assert_eq!(
        judge::describe(&design, &design.pages[0], &findings)[0].1,
        "Line 0, column 8: \"TO\" is cropped by the tube"
    );
}

#[test]
fn recovery_loses_neither_a_newer_file_nor_work_that_it_cannot_open() {
    let folder = tempfile::tempdir().unwrap();
    let [path, unsaved, kept] =
        ["a.ron", "a.ron.unsaved", "a.ron.unsaved.1"].map(|name| folder.path().join(name));
    [&path, &unsaved]
        .into_iter()
        .for_each(|path| std::fs::write(path, "Overlay(pages: [()])").unwrap());
    std::fs::File::options()
        .write(true)
        .open(&unsaved)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    let mut store = Store::open(&path).unwrap().0;
    assert!(store.recover().unwrap().is_some() && store.clash(&path).is_some());

    std::fs::write(&unsaved, "Overlay(font: \"gone.png\", pages: [()])").unwrap();
    assert!(store.recover().is_err() && kept.exists() && !unsaved.exists());
}
