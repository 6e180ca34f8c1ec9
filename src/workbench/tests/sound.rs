//! The sound that the controller hands to the window.

use super::*;
use crate::machine::Demand;

fn peak(samples: &[f32]) -> f32 {
    samples
        .iter()
        .fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// What is heard of a television in its first 100 ms.
fn switching_on(volume: f32, frame_ms: usize) -> Vec<f32> {
    let mut controller = Controller::on_built_in("tv");
    let mut heard = Vec::new();
    for ms in (0..=100).step_by(frame_ms) {
        controller.machine.set_demand(Demand {
            pictures: false,
            sound: true,
        });
        controller.run_to_ms(ms);
        heard.extend(controller.take_sound(volume).unwrap());
    }
    heard
}

#[test]
fn the_mechanism_is_added_to_the_speaker_at_its_own_volume_whatever_the_frame_rate() {
    let speaker = switching_on(0.0, 50);
    let mechanism_at = |volume| -> Vec<f32> {
        let both = switching_on(volume, 50);
        assert_eq!(both.len(), speaker.len());
        std::iter::zip(both, &speaker)
            .map(|(both, speaker)| both - speaker)
            .collect()
    };
    let loud = peak(&mechanism_at(1.0));
    let quiet = peak(&mechanism_at(0.5));
    assert!(loud > 0.1, "{loud}");
    assert!((3.7..4.1).contains(&(loud / quiet)), "{loud} {quiet}");

    assert_eq!(switching_on(1.0, 10), switching_on(1.0, 50));
}

#[test]
fn a_board_with_no_speaker_and_no_mechanism_has_nothing_to_hear() {
    assert_eq!(Controller::on_program().take_sound(1.0), None);
}
