//! Films of scenarios: their captions, and all tubes side by side.

use crate::support::{BAD_INPUT, Folder};
use image::{GenericImageView, GrayImage};

const SCRIPT: &str = r#"Scenario(steps: [
    WaitFields(10), Say("It's a caption; with (small) letters."), WaitFields(4), Say(""), WaitFields(4),
])"#;
/// Frames before, during and after the caption.
const MOMENTS: [(usize, bool); 3] = [(8, false), (12, true), (16, false)];

/// Runs the script, and returns the brightness of each frame of its video.
fn film(arguments: &str) -> Vec<GrayImage> {
    let folder = Folder::new();
    folder.write("a.ron", SCRIPT);
    folder
        .overscan(&format!("run {arguments} --script a.ron --video a.y4m"))
        .succeeded();
    let bytes = folder.read("a.y4m");
    let mut decoder = y4m::decode(&bytes[..]).unwrap();
    let width = decoder.get_width() as u32;
    let height = decoder.get_height() as u32;
    let mut frames = Vec::new();
    while let Ok(frame) = decoder.read_frame() {
        frames.push(GrayImage::from_raw(width, height, frame.get_y_plane().into()).unwrap());
    }
    frames
}

#[test]
fn a_caption_is_at_the_foot_of_the_film_for_as_long_as_it_is_said() {
    let captioned = film("tv --channel 2");
    let plain = film("tv --channel 2 --no-captions");
    for (index, is_said) in MOMENTS {
        let changed_rows: Vec<_> = (0..480)
            .filter(|&y| (0..752).any(|x| captioned[index][(x, y)] != plain[index][(x, y)]))
            .collect();
        assert_eq!(!changed_rows.is_empty(), is_said, "frame {index}");
        assert!(changed_rows.iter().all(|&y| y > 440), "{changed_rows:?}");
    }
}

#[test]
fn all_tubes_stand_side_by_side_with_nothing_written_over_them() {
    let both = film("studio --all-tubes");
    let screen = film("studio --no-captions");
    let part = |index: usize, left| both[index].view(left, 60, 752, 480).to_image();
    for (index, is_said) in MOMENTS {
        assert!(part(index, 784) == screen[index], "frame {index}");
        // The viewfinder is on the left, and has signs that the television lacks.
        assert!(part(index, 16) != screen[index]);
        assert!(part(index, 16).pixels().any(|pixel| pixel[0] > 200));

        let frame = &both[index];
        let foot = frame.view(0, 540, frame.width(), frame.height() - 540);
        let has_text = foot.pixels().any(|(_, _, pixel)| pixel[0] > 200);
        assert_eq!(has_text, is_said, "frame {index}");
    }
}

#[test]
fn what_a_film_cannot_show_is_reported() {
    let folder = Folder::new();
    let long = "word ".repeat(100);
    let script = format!(r#"Scenario(steps: [Say("café ♞"), Say("{long}"), WaitFields(2)])"#);
    folder.write("a.ron", script);
    folder
        .overscan("run camcorder --script a.ron --video a.gif --all-tubes")
        .succeeded()
        .said("these characters: ♞")
        .said("only 6 lines");
    folder
        .overscan("run sbc --video a.gif --all-tubes")
        .exited_with(BAD_INPUT);
}
