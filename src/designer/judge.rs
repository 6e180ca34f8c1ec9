//! Finds the characters that a viewer would not be able to read.

use super::preview::Preview;
use super::{Design, Page};
use crate::chips::upd6144::{Background, COLUMNS, Cell, LINES};
use crate::scene::rig::View;
use crate::video::{HEIGHT, Picture, Rgb, WIDTH};

/// Shares of the picture's width and height (SMPTE RP 218).
pub const ACTION_SAFE: f32 = 0.9;
pub const TITLE_SAFE: f32 = 0.8;
/// How much of each a domestic tube loses, in per cent.
pub const USUAL_OVERSCAN: u8 = 8;
/// WCAG's least ratio of luminances for large text.
const LEAST_CONTRAST: f32 = 3.0;
/// A character may be lost against this share of what is round it.
const FORGIVEN: f32 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    Cropped,
    /// With the contrast that was measured, and a background that is enough.
    Faint {
        contrast: f32,
        cure: (Background, u8),
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Finding {
    pub line: usize,
    pub column: usize,
    pub flaw: Flaw,
}

/// The left, top, right and bottom of a centred share of the picture.
pub fn area(share: f32) -> [f32; 4] {
    let [width, height] = [WIDTH, HEIGHT].map(|side| side as f32 / 2.0);
    [
        width * (1.0 - share),
        height * (1.0 - share),
        width * (1.0 + share),
        height * (1.0 + share),
    ]
}

/// Relative luminance, as WCAG defines it.
fn luminance(levels: [f32; 3]) -> f32 {
    let linear = |level: f32| {
        if level <= 0.04045 {
            level / 12.92
        } else {
            ((level + 0.055) / 1.055).powf(2.4)
        }
    };
    levels
        .into_iter()
        .zip([0.2126, 0.7152, 0.0722])
        .map(|(level, weight)| weight * linear(level))
        .sum()
}

fn contrast(a: f32, b: f32) -> f32 {
    (a.max(b) + 0.05) / (a.min(b) + 0.05)
}

fn against_footage(ink: f32, footage: &Picture, edges: [f32; 4]) -> f32 {
    let [columns, rows] = [(0, WIDTH), (1, HEIGHT)].map(|(axis, size)| {
        ((edges[axis] as usize).min(size - 1)..=(edges[axis + 2] as usize).min(size - 1)).step_by(3)
    });
    let pixels = rows.flat_map(|y| {
        columns
            .clone()
            .map(move |x| footage.rgb(x, y).map(|level| f32::from(level) / 255.0))
    });
    let mut ratios: Vec<_> = pixels
        .map(|pixel| contrast(ink, luminance(pixel)))
        .collect();
    ratios.sort_by(f32::total_cmp);
    ratios[(FORGIVEN * ratios.len() as f32) as usize]
}

fn fullest_cells(design: &Design, page: &Page) -> [[Cell; COLUMNS]; LINES] {
    let mut page = page.clone();
    page.fields
        .iter_mut()
        .for_each(|field| field.shows = field.shows.at_fullest());
    page.cells(&design.font)
}

/// The preview must be showing the page.
pub fn judge(
    design: &Design,
    page: &Page,
    preview: &Preview,
    overscan_percent: u8,
) -> Vec<Finding> {
    let shade = |colour: u8| {
        luminance(
            preview.palette[usize::from(colour)]
                .unwrap_or(Rgb::BLACK)
                .levels(),
        )
    };
    let (seen, places) = (
        area(1.0 - f32::from(overscan_percent) / 100.0),
        preview.cells(View::Viewfinder),
    );
    let flaw = |cell: Cell, [left, top, right, bottom]: [f32; 4]| {
        let [across, down] = design.font.extent(cell.code)?;
        let [x, y] = [
            across.map(|part| left + part * (right - left)),
            down.map(|part| top + part * (bottom - top)),
        ];
        if x[0] < seen[0] || y[0] < seen[1] || x[1] > seen[2] || y[1] > seen[3] {
            return Some(Flaw::Cropped);
        }
        let ink = shade(cell.colour);
        let bare = against_footage(ink, preview.footage(), [x[0], y[0], x[1], y[1]]);
        let with = |(background, colour): (Background, u8)| match background {
            Background::None => bare,
            // An outline of much the same shade only makes the character bolder.
            Background::Fringe => Some(contrast(ink, shade(0)))
                .filter(|&ratio| ratio >= LEAST_CONTRAST)
                .unwrap_or(bare),
            Background::Square | Background::Solid => contrast(ink, shade(colour)),
        };
        let measured = with((page.background, page.background_colour));
        let cures = [
            (Background::Fringe, 0),
            (Background::Square, 0),
            (Background::Square, design.white()),
        ];
        let cure = cures
            .into_iter()
            .find(|&cure| with(cure) >= LEAST_CONTRAST)
            .unwrap_or(cures[2]);
        (measured < LEAST_CONTRAST).then_some(Flaw::Faint {
            contrast: measured,
            cure,
        })
    };
    let mut findings = Vec::new();
    for (line, cells) in fullest_cells(design, page).into_iter().enumerate() {
        let found = |(column, cell)| {
            Some(Finding {
                line,
                column,
                flaw: flaw(cell, places[line][column])?,
            })
        };
        findings.extend(cells.into_iter().enumerate().filter_map(found));
    }
    findings.sort_by_key(|finding| finding.flaw != Flaw::Cropped);
    findings
}

/// A sentence for each run of characters that have the same flaw, with the first of them.
pub fn describe(design: &Design, page: &Page, findings: &[Finding]) -> Vec<(Finding, String)> {
    let cure = |finding: &Finding| {
        if let Flaw::Faint { cure, .. } = finding.flaw {
            Some(cure)
        } else {
            None
        }
    };
    let cells = fullest_cells(design, page);
    let sentence = |run: &[Finding]| {
        let (first, last) = (run[0], run[run.len() - 1]);
        let text: String = cells[first.line][first.column..=last.column]
            .iter()
            .map(|cell| design.font.character(cell.code))
            .collect();
        let contrasts = run.iter().filter_map(|one| {
            if let Flaw::Faint { contrast, .. } = one.flaw {
                Some(contrast)
            } else {
                None
            }
        });
        let low = format!(
            "has a contrast of {:.1} to 1, under {LEAST_CONTRAST}",
            (10.0 * contrasts.fold(f32::MAX, f32::min)).floor() / 10.0
        );
        let flaw = match cure(&first) {
            None => "is cropped by the tube".into(),
            Some((Background::Fringe, _)) => format!("{low}; the Fringe background would fix it"),
            Some((mode, colour)) => {
                format!(
                    "{low}; the {mode:?} background in {} would fix it",
                    design.colour_names()[usize::from(colour)]
                )
            }
        };
        (
            first,
            format!(
                "Line {}, column {}: \"{text}\" {flaw}",
                first.line, first.column
            ),
        )
    };
    findings
        .chunk_by(|a, b| {
            a.line == b.line && (a.column..=a.column + 2).contains(&b.column) && cure(a) == cure(b)
        })
        .map(sentence)
        .collect()
}
