//! Stands things of fixed proportions in columns, about as large as a room allows.

use bevy_egui::egui::{Rect, Vec2, pos2, vec2};

/// The space between two columns, and between two things in a column, in the units of their sizes.
const SPACE: Vec2 = vec2(0.04, 0.02);

/// Where one thing stands.
#[derive(Clone, Copy, Debug)]
pub struct Stand {
    pub place: Rect,
    /// The same place, but as wide as its column.
    pub bay: Rect,
}

pub struct Arrangement {
    /// How many points there are to a unit of size.
    pub scale: f32,
    /// There is one for each size, in the same order.
    pub stands: Vec<Stand>,
}

/// The things keep their order, down each column and then from left to right. The columns stand on one floor, in the
/// middle of the room.
pub fn arrange(sizes: &[Vec2], room: Rect) -> Arrangement {
    let scale_of = |columns: &[&[Vec2]]| (room.size() / extent(columns)).min_elem().max(0.0);
    // The tallest column of the best arrangement is some run of the things.
    let mut best = Vec::new();
    let mut best_merit = -1.0;
    for first in 0..sizes.len() {
        for last in first..sizes.len() {
            let columns = fill_columns(sizes, column_size(&sizes[first..=last]).y);
            // Slightly smaller things look better than a column that is nearly empty.
            let merit = scale_of(&columns) * fullness(&columns).sqrt();
            if merit > best_merit {
                best_merit = merit;
                best = columns;
            }
        }
    }

    let scale = scale_of(&best);
    let whole = Rect::from_center_size(room.center(), extent(&best) * scale);
    let mut stands = Vec::new();
    let mut left = whole.left();
    for column in best {
        let size = column_size(column) * scale;
        let mut top = whole.bottom() - size.y;
        for &thing in column {
            let bay = Rect::from_min_size(pos2(left, top), vec2(size.x, thing.y * scale));
            let place = Rect::from_center_size(bay.center(), thing * scale);
            stands.push(Stand { place, bay });
            top = bay.bottom() + SPACE.y * scale;
        }
        left += size.x + SPACE.x * scale;
    }
    Arrangement { scale, stands }
}

/// Starts a new column whenever the next thing would make one taller than `height`.
fn fill_columns(sizes: &[Vec2], height: f32) -> Vec<&[Vec2]> {
    let mut columns = Vec::new();
    let mut first = 0;
    for next in 1..sizes.len() {
        if column_size(&sizes[first..=next]).y > height {
            columns.push(&sizes[first..next]);
            first = next;
        }
    }
    columns.push(&sizes[first..]);
    columns
}

fn column_size(column: &[Vec2]) -> Vec2 {
    let mut size = vec2(0.0, -SPACE.y);
    for thing in column {
        size.x = size.x.max(thing.x);
        size.y += thing.y + SPACE.y;
    }
    size
}

fn extent(columns: &[&[Vec2]]) -> Vec2 {
    let mut size = vec2(-SPACE.x, 0.0);
    for column in columns {
        let column = column_size(column);
        size.x += column.x + SPACE.x;
        size.y = size.y.max(column.y);
    }
    size
}

/// The share of the rectangle round the columns that their things cover.
fn fullness(columns: &[&[Vec2]]) -> f32 {
    let things = columns.iter().copied().flatten();
    let covered: f32 = things.map(|thing| thing.x * thing.y).sum();
    let whole = extent(columns);
    covered / (whole.x * whole.y)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn room(width: f32, height: f32) -> Rect {
        Rect::from_min_size(pos2(14.0, 50.0), vec2(width, height))
    }

    #[test]
    fn two_sets_stand_side_by_side_in_a_wide_room_and_one_above_the_other_in_a_narrow_one() {
        let sizes = [vec2(1.5, 1.2); 2];
        let wide = arrange(&sizes, room(1200.0, 600.0)).stands;
        assert!(wide[0].place.right() < wide[1].place.left());
        let narrow = arrange(&sizes, room(500.0, 600.0)).stands;
        assert!(narrow[0].place.bottom() < narrow[1].place.top());
    }

    #[test]
    fn a_low_shelf_does_not_get_a_column_to_itself() {
        let sizes = [vec2(1.8, 1.3), vec2(1.8, 0.5), vec2(1.3, 0.3)];
        let stands = arrange(&sizes, room(1100.0, 650.0)).stands;
        assert!(stands[1].place.bottom() < stands[2].place.top());
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn nothing_is_clipped_or_covered_and_the_room_is_filled_one_way(
            sizes in prop::collection::vec((0.5_f32..2.5, 0.2_f32..2.0), 1..10),
            width in 100.0_f32..4000.0,
            height in 100.0_f32..2200.0,
        ) {
            let sizes: Vec<_> = sizes.into_iter().map(Vec2::from).collect();
            let room = room(width, height);
            let stands = arrange(&sizes, room).stands;
            prop_assert_eq!(stands.len(), sizes.len());

            let mut whole = Rect::NOTHING;
            for (index, stand) in stands.iter().enumerate() {
                prop_assert!(room.expand(0.1).contains_rect(stand.bay));
                prop_assert!(stand.bay.expand(0.1).contains_rect(stand.place));
                for other in &stands[..index] {
                    prop_assert!(!stand.bay.intersects(other.bay));
                }
                whole = whole.union(stand.bay);
            }
            prop_assert!((room.size() - whole.size()).min_elem() < 0.1);
        }
    }
}
