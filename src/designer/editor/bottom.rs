//! Moves text to the bottom of the picture.
//!
//! The chip stacks its six lines with no gap, and they cover less than half of the picture. So text
//! reaches the bottom only if the whole page moves down, or if empty lines above it are made large.

use super::Editor;
use super::behaviour::has_text;
use crate::chips::upd6144::LINES;
use crate::designer::selection::Offset;
use crate::error::{Error, Result};
use crate::scene::design::Design;
use crate::scene::design::page::Page;
use std::ops::Range;

/// A line is this many steps of the vertical position high, for each step of its size.
const V_STEPS_PER_SIZE: u8 = 2;

/// How far down the text has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Descent {
    AtTheBottom,
    /// The lines above it cannot be made any larger.
    AsLowAsItGoes,
}

impl Editor {
    /// Moves the selected lines, and any text below them, down to `floor`. The text above them stays
    /// where it is. `floor` is the vertical position that a page would have if it started there.
    pub fn move_to_bottom(&mut self, floor: u8) -> Result<Descent> {
        let mut page = self.page().clone();
        let mut with_text =
            (*self.selection.lines().start()..LINES).filter(|&line| has_text(&page, line));
        let Some(first) = with_text.next() else {
            return Err(Error::new("there is no text on this line to move"));
        };
        let mut block = first..with_text.next_back().unwrap_or(first) + 1;
        let line_above = (0..first).rfind(|&line| has_text(&page, line));
        let gap_start = line_above.map_or(0, |line| line + 1);

        // The block takes the last lines, unless the empty ones above it would then push it too far.
        let top = if line_above.is_some() { page.v } else { 0 };
        let needed = top + height(&page, 0..gap_start) + height(&page, block.clone());
        let spare_lines = usize::from(floor.saturating_sub(needed) / V_STEPS_PER_SIZE);
        let end = LINES.min(gap_start + spare_lines + block.len());
        let shift = end as isize - block.end as isize;
        slide(&mut page, block.clone(), shift);
        block = end - block.len()..end;

        let gap = gap_start..block.start;
        for line in &mut page.lines[gap.clone()] {
            line.size = 1;
        }
        if line_above.is_some() {
            widen(&mut page, gap, end, floor, largest_size(&self.design));
        } else {
            page.v = floor
                .saturating_sub(height(&page, 0..end))
                .min(*Page::V_RANGE.end());
        }

        let shortfall = floor.saturating_sub(page.v + height(&page, 0..end));
        self.edit_page(|old, selection| {
            *old = page;
            let offset = Offset::new(shift, 0);
            selection.anchor = selection.anchor.saturating_add(offset);
            selection.cursor = selection.cursor.saturating_add(offset);
        })?;
        if shortfall < V_STEPS_PER_SIZE {
            Ok(Descent::AtTheBottom)
        } else {
            Ok(Descent::AsLowAsItGoes)
        }
    }
}

/// The height of some lines, in steps of the vertical position.
fn height(page: &Page, lines: Range<usize>) -> u8 {
    let sizes = page.lines[lines].iter().map(|line| line.size);
    V_STEPS_PER_SIZE * sizes.sum::<u8>()
}

fn largest_size(design: &Design) -> u8 {
    let sizes = (1..).take_while(|&size| design.why_not_size(size).is_none());
    sizes.last().unwrap_or(1)
}

/// Moves a block of lines down, or up if `shift` is negative, past lines that are empty.
fn slide(page: &mut Page, block: Range<usize>, shift: isize) {
    let distance = shift.unsigned_abs();
    if shift > 0 {
        page.lines[block.start..block.end + distance].rotate_right(distance);
    } else {
        page.lines[block.start - distance..block.end].rotate_left(distance);
    }
    for field in &mut page.fields {
        if block.contains(&field.line) {
            field.line = field.line.saturating_add_signed(shift);
        }
    }
}

/// Enlarges the lines of `gap` for as long as the lines before `end` stay above the floor.
fn widen(page: &mut Page, gap: Range<usize>, end: usize, floor: u8, largest_size: u8) {
    for line in gap {
        while page.lines[line].size < largest_size
            && page.v + height(page, 0..end) + V_STEPS_PER_SIZE <= floor
        {
            page.lines[line].size += 1;
        }
    }
}
