//! Compares a tube with a reference picture.

use crate::host::export;
use crate::scene::pictures;
use crate::scene::scenario::Reference;
use crate::video::Picture;

/// With `update`, makes the reference agree instead. On a failure, what was seen and the difference go beside it.
pub fn picture_fault(actual: &Picture, reference: &Reference, update: bool) -> Option<String> {
    let Reference {
        path,
        tolerance,
        pixels,
        ..
    } = reference;
    let leftovers = ["actual.png", "diff.png"].map(|ending| path.with_extension(ending));
    let mut difference = actual.clone();
    let fault = match pictures::read_rgba(path) {
        Err(error) => Some(format!("{error}; `overscan test --update` writes it")),
        Ok(expected)
            if expected.dimensions() != (actual.width() as u32, actual.height() as u32) =>
        {
            Some(format!(
                "{} is not {} × {} pixels",
                path.display(),
                actual.width(),
                actual.height()
            ))
        }
        Ok(expected) => {
            let (mut wrong, mut worst) = (0, 0);
            for (x, y, pixel) in expected.enumerate_pixels() {
                let found = actual.rgb(x as usize, y as usize);
                let error = found
                    .iter()
                    .zip(pixel.0)
                    .map(|(a, b)| a.abs_diff(b))
                    .max()
                    .unwrap_or(0);
                (wrong, worst) = (wrong + u32::from(error > *tolerance), worst.max(error));
                // What is wrong is magenta, on a dim copy of the rest.
                let shown = if error > *tolerance {
                    [255, 0, 255, 255]
                } else {
                    [found[1] / 3, found[1] / 3, found[1] / 3, 255]
                };
                difference.row_mut(y as usize)[x as usize] = u32::from_ne_bytes(shown);
            }
            (wrong > *pixels && !update).then(|| export::write_png(&leftovers[1], &difference));
            (wrong > *pixels).then(|| {
                format!(
                    "{wrong} pixels differ from {} by over {tolerance}, the worst by {worst}; see {}",
                    path.display(),
                    leftovers[1].display()
                )
            })
        }
    };
    if fault.is_some() && !update {
        _ = export::write_png(&leftovers[0], actual);
        return fault;
    }
    leftovers
        .iter()
        .for_each(|path| _ = std::fs::remove_file(path));
    fault
        .and_then(|_| export::write_png(path, actual).err())
        .map(|error| error.to_string())
}
