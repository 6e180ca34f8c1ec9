//! Smooth noise, for clouds, hills and waves.

use crate::video::snow::hash;

/// One octave along a row, added to `out`: `cells` random values across it, smoothly joined, whose ends meet.
/// `y` is in cells too.
fn add_octave(out: &mut [f32], cells: u32, y: f32, seed: u32, amplitude: f32) {
    let ease = |t: f32| t * t * (3.0 - 2.0 * t);
    let lattice =
        |x: u32, y: u32| hash(hash(seed << 16 | y) ^ x) as f32 / u32::MAX as f32 * 2.0 - 1.0;
    let (row, down) = (y as u32, ease(y.fract()));
    let knots: Vec<f32> = (0..=cells)
        .map(|x| {
            amplitude
                * (lattice(x % cells, row) * (1.0 - down) + lattice(x % cells, row + 1) * down)
        })
        .collect();
    // A cell at a time, so that the work within each can be done a vector at a time.
    let period = out.len();
    let (step, edge) = (cells as f32 / period as f32, |cell: usize| {
        (cell * period).div_ceil(cells as usize)
    });
    for (cell, &[left, right]) in knots.array_windows().enumerate() {
        for (x, value) in (edge(cell) as i32..).zip(&mut out[edge(cell)..edge(cell + 1)]) {
            *value += left + (right - left) * ease(x as f32 * step - cell as f32);
        }
    }
}

/// A row `length` long of noise that repeats after `period`, each octave twice as fine and half as strong.
pub fn fractal(
    length: usize,
    period: usize,
    cells: u32,
    y: f32,
    seed: u32,
    octaves: u32,
) -> Vec<f32> {
    let mut row = vec![0.0; period];
    for octave in 0..octaves {
        let scale = 1 << octave;
        add_octave(
            &mut row,
            cells * scale,
            y * scale as f32,
            seed * 8 + octave,
            1.0 / scale as f32,
        );
    }
    row.iter().copied().cycle().take(length).collect()
}
