//! How a camera frames its subject.

/// The part of a programme that is in the frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// How far the frame's centre is to the right of the subject's, and below it, in heights of the widest shot.
    pub centre: [f32; 2],
    pub magnification: f32,
}

impl Default for View {
    fn default() -> Self {
        Self {
            centre: [0.0; 2],
            magnification: 1.0,
        }
    }
}
