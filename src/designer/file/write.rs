//! Writes a design with one thing to a line, and each line's colours under its text.

use super::{BLINKING, DOTS, letter, spell};
use crate::chips::upd6144::{Cell, DISPLAY_OFF, Font, Make};
use crate::designer::design::Line;
use crate::designer::{Design, EMPTY, Field, Page, Shows};
use crate::scene::files;
use std::path::Path;

fn quoted(text: &str) -> String {
    ron::to_string(text).unwrap_or_default()
}

/// `name: [`, an item to a line, and `],`. With no items, nothing.
fn list(name: &str, items: impl Iterator<Item = String>) -> String {
    let items: String = items.map(|item| indented(&format!("{item},"))).collect();
    if items.is_empty() {
        items
    } else {
        format!("{name}: [\n{items}],\n")
    }
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}\n")).collect()
}

impl Design {
    /// `path` is where it will be kept, since the files that it names are found from there.
    pub fn to_ron(&self, path: &Path) -> String {
        let Make {
            oscillator_hz,
            double_speed,
            mask_pulse,
        } = self.chip;
        let mut text = format!("version: 1,\nname: {},\n", quoted(&self.name));
        text += &format!(
            "chip: (oscillator_hz: {oscillator_hz}, double_speed: {double_speed}, mask_pulse: {mask_pulse}),\n"
        );
        for (name, file) in [("scene", &self.scene), ("font", &self.font_file)] {
            text.extend(
                file.as_ref()
                    .map(|file| format!("{name}: {},\n", quoted(&files::as_seen_from(path, file)))),
            );
        }
        text += &list("pages", self.pages.iter().map(|page| self.page_text(page)));
        text += &list(
            "glyphs",
            (0..DISPLAY_OFF).filter_map(|code| self.glyph_text(code)),
        );
        format!("{}Overlay(\n{})\n", self.heading, indented(&text))
    }

    fn colour_text(&self, colour: u8) -> String {
        quoted(self.colour_names()[usize::from(colour)])
    }

    fn page_text(&self, page: &Page) -> String {
        let Page {
            name,
            h,
            v,
            background,
            smoothing,
            blink,
            ..
        } = page;
        let mut text = format!("name: {},\nh: {h}, v: {v},\n", quoted(name));
        text += &format!(
            "background: {background:?}, background_colour: {},\n",
            self.colour_text(page.background_colour)
        );
        text += &format!("smoothing: {smoothing}, blink: {blink:?},\n");
        let used = page
            .lines
            .iter()
            .rposition(|line| *line != Line::default())
            .map_or(0, |last| last + 1);
        text += &list(
            "lines",
            page.lines[..used].iter().map(|line| self.line_text(line)),
        );
        text += &list(
            "fields",
            page.fields.iter().map(|field| self.field_text(field)),
        );
        format!("Page(\n{})", indented(&text))
    }

    fn line_text(&self, line: &Line) -> String {
        let row = |mark: &dyn Fn(&Cell) -> char| {
            let marks = line
                .cells
                .iter()
                .map(|cell| if *cell == EMPTY { ' ' } else { mark(cell) });
            marks.collect::<String>().trim_end_matches(' ').to_owned()
        };
        let colours: Vec<_> = line
            .cells
            .iter()
            .filter(|&&cell| cell != EMPTY)
            .map(|cell| cell.colour)
            .collect();
        let mut rows = vec![("text:", row(&|cell| spell(&self.font, cell.code)))];
        let mut settings = Vec::new();
        if colours.iter().any(|&colour| colour != colours[0]) {
            rows.push((
                "colours:",
                row(&|cell| letter(self.colour_names()[usize::from(cell.colour)])),
            ));
        } else if let Some(&colour) = colours.first().filter(|&&colour| colour != self.white()) {
            settings.push(format!("colour: {}", self.colour_text(colour)));
        }
        rows.push((
            "blink:",
            row(&|cell| if cell.blink { BLINKING } else { ' ' }),
        ));
        rows.retain(|row| !row.1.is_empty());
        settings.extend((line.size != 1).then(|| format!("size: {}", line.size)));
        settings.extend(line.is_masked.then(|| "masked: true".into()));
        let width = if rows.len() > 1 { "colours:".len() } else { 0 };
        let rows: Vec<_> = rows
            .iter()
            .map(|(name, row)| format!("{name:width$} {}", quoted(row)))
            .collect();
        settings.splice(..0, (!rows.is_empty()).then(|| rows.join(",\n ")));
        format!("({})", settings.join(", "))
    }

    fn field_text(&self, field: &Field) -> String {
        let shows = match &field.shows {
            Shows::Counter {
                digits,
                zeros,
                sample,
            } => {
                format!("Counter(digits: {digits}, zeros: {zeros}, sample: {sample})")
            }
            Shows::Clock { sample } => format!("Clock(sample: {})", quoted(sample)),
            Shows::Bar { cells, sample } => format!("Bar(cells: {cells}, sample: {sample})"),
            Shows::Choice { words, sample } => {
                let words: Vec<_> = words.iter().map(|word| quoted(word)).collect();
                format!("Choice(words: [{}], sample: {sample})", words.join(", "))
            }
        };
        let (name, colour) = (quoted(&field.name), self.colour_text(field.colour));
        let blink = if field.blink { ", blink: true" } else { "" };
        format!(
            "(name: {name}, line: {}, column: {}, colour: {colour}{blink},\n shows: {shows})",
            field.line, field.column
        )
    }

    /// Nothing, if it is as the font's picture has it.
    fn glyph_text(&self, code: u8) -> Option<String> {
        let (font, base) = (&self.font, &self.base_font);
        let row = |row: u8| {
            quoted(
                &(0..Font::COLUMNS)
                    .map(|x| DOTS[usize::from(row >> x & 1)])
                    .collect::<String>(),
            )
        };
        let dots = list(
            "dots",
            font.dots(code)
                .into_iter()
                .filter(|_| font.dots(code) != base.dots(code))
                .map(row),
        );
        let text = format!(
            "code: 0x{code:02X}, character: {}, {dots}",
            ron::to_string(&font.character(code)).ok()?
        );
        (!dots.is_empty() || font.character(code) != base.character(code))
            .then(|| format!("({})", text.trim_end().trim_end_matches(',')))
    }
}
