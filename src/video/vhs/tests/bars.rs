//! The bars of pause and search.

use super::*;
use std::ops::Range;

const CHROMA_IRE: f32 = 20.0;
const DARK_IRE: f32 = 12.0;

fn at_pace(pace: f32) -> Transport {
    Transport {
        pace,
        ..Transport::playing(Speed::Sp, 0)
    }
}

/// The lines of each bar, which starts where the colour has gone and ends where it is back.
fn bars(transport: Transport) -> Vec<Range<usize>> {
    let lines = through_tape(transport, coloured(GREY_IRE, CHROMA_IRE));
    let mut bars = Vec::new();
    let mut start = None;
    for (index, line) in lines.iter().enumerate() {
        let share = chroma_of(line) / CHROMA_IRE;
        if share < 0.2 {
            start.get_or_insert(index);
        } else if share > 0.8
            && let Some(start) = start.take()
        {
            bars.push(start..index);
        }
    }
    bars.extend(start.map(|start| start..lines.len()));
    bars
}

fn middle_of(bar: &Range<usize>) -> usize {
    bar.start.midpoint(bar.end)
}

/// In each field, a head crosses as many tracks as the tape has gained or lost on the pace of play.
#[test]
fn there_is_a_bar_for_each_track_that_a_head_crosses() {
    for (pace, count) in [(1.0, 0), (0.0, 1), (2.0, 1), (-1.0, 2), (4.0, 3)] {
        // What shows at the very top is the rest of a bar that began at the bottom.
        let mut bars = bars(at_pace(pace));
        bars.retain(|bar| bar.start > 5);
        assert_eq!(bars.len(), count, "{pace}");
    }
}

#[test]
fn the_bar_of_a_pause_is_wide_and_the_tracking_control_moves_it() {
    let centred = bars(at_pace(0.0)).remove(0);
    assert!((36..72).contains(&centred.len()), "{centred:?}");

    let moved = bars(Transport {
        tracking: 0.5,
        ..at_pace(0.0)
    });
    let rise = middle_of(&centred) - middle_of(&moved[0]);
    assert!(rise.abs_diff(60) < 6, "{rise}");
}

#[test]
fn the_middle_of_a_bar_is_white_streaks_on_grey_and_its_edges_are_soft() {
    let middle = middle_of(&bars(at_pace(0.0))[0]);
    let lines = through_tape(at_pace(0.0), coloured(DARK_IRE, CHROMA_IRE));
    let luma_round = |index: usize| -> Vec<f32> {
        lines[index - 3..=index + 3]
            .iter()
            .flat_map(luma_of)
            .collect()
    };

    let luma = luma_round(middle);
    let white = luma.iter().filter(|&&level| level > 70.0).count();
    let black = luma.iter().filter(|&&level| level < 10.0).count();
    assert!((35.0..60.0).contains(&mean(&luma)), "{}", mean(&luma));
    assert!(
        white > luma.len() / 20 && white > 2 * black,
        "{white} {black}"
    );
    for line in &lines[middle - 3..=middle + 3] {
        assert!(chroma_of(line) < 2.0);
    }

    let outside = mean(&luma_round(middle - 45));
    let edge = mean(&luma_round(middle - 18));
    assert!((outside - DARK_IRE).abs() < 1.0, "{outside}");
    assert!(outside + 3.0 < edge && edge < mean(&luma) - 10.0, "{edge}");
}

#[test]
fn the_lines_above_a_bar_tear_to_the_left_and_those_below_it_to_the_right() {
    const EDGE: usize = 520;
    let middle = middle_of(&bars(at_pace(0.0))[0]);
    let step = |_| std::array::from_fn(|x| if x < EDGE { 10.0 } else { 90.0 });
    let lines = through_tape(at_pace(0.0), step);
    let shift_round = |index: usize| {
        let mut shifts = Vec::new();
        for line in &lines[index - 3..=index + 3] {
            let near_edge = &line[EDGE - 40..EDGE + 40];
            let dark = near_edge.iter().filter(|&&level| level < 50.0).count();
            shifts.push(dark as f32 - 40.0);
        }
        mean(&shifts)
    };

    assert!(shift_round(50).abs() < 1.5);
    let above = shift_round(middle - 22);
    let below = shift_round(middle + 24);
    assert!(above < -3.0 && below > 8.0, "{above} {below}");
}
