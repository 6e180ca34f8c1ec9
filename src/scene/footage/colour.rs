//! Brings HDR and wide-gamut video into the range of an ordinary screen.
//!
//! A pixel's signal is turned into light, moved to the primaries of sRGB, compressed where it is brighter than the screen
//! can show, and turned back into a signal. ffmpeg can do that only if it was built with zimg, which many builds are not.

/// The light of a white page in HDR video, in candelas a square metre. Only lamps and glints are brighter.
const REFERENCE_WHITE_NITS: f32 = 203.0;
/// Light up to this share of reference white is left as it is. All that is brighter is squeezed into the rest.
const KNEE: f32 = 0.7;

/// Signals are looked up by their highest bits, which are as many as any video has.
const SIGNAL_BITS: u32 = 12;
const SIGNAL_STEPS: usize = 1 << SIGNAL_BITS;
/// Light is looked up in this many steps, which tell apart even the darkest 8-bit levels.
const LIGHT_STEPS: usize = 1 << 13;

/// The curve by which a signal stands for light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    /// Ordinary gamma.
    Standard,
    /// Hybrid log-gamma, the HDR that phones record.
    Hlg,
    /// The perceptual quantiser, which is the curve of HDR10.
    Pq,
}

/// Which red, green and blue a video is mixed from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primaries {
    /// Those of sRGB and BT.709, or the very similar ones of standard definition.
    Standard,
    DisplayP3,
    Bt2020,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    pub transfer: Transfer,
    pub primaries: Primaries,
}

impl Colour {
    /// Video with this kind of colour is shown as it is.
    pub const STANDARD: Self = Self {
        transfer: Transfer::Standard,
        primaries: Primaries::Standard,
    };
}

impl Transfer {
    /// The light for a signal from 0 to 1, where reference white is 1.
    fn light(self, signal: f32) -> f32 {
        match self {
            Self::Standard => srgb_light(signal),
            Self::Hlg => hlg_nits(signal) / REFERENCE_WHITE_NITS,
            Self::Pq => pq_nits(signal) / REFERENCE_WHITE_NITS,
        }
    }
}

impl Primaries {
    /// The weights of these primaries in each of sRGB's red, green and blue.
    fn to_srgb(self) -> [[f32; 3]; 3] {
        match self {
            Self::Standard => [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
            Self::DisplayP3 => [
                [1.2249, -0.2249, 0.0],
                [-0.0421, 1.0421, 0.0],
                [-0.0196, -0.0786, 1.0982],
            ],
            Self::Bt2020 => [
                [1.6605, -0.5876, -0.0729],
                [-0.1246, 1.1329, -0.0083],
                [-0.0182, -0.1006, 1.1188],
            ],
        }
    }
}

fn srgb_light(signal: f32) -> f32 {
    if signal <= 0.040_45 {
        signal / 12.92
    } else {
        ((signal + 0.055) / 1.055).powf(2.4)
    }
}

fn srgb_signal(light: f32) -> f32 {
    if light <= 0.003_130_8 {
        light * 12.92
    } else {
        1.055 * light.powf(1.0 / 2.4) - 0.055
    }
}

/// HLG gives the light in the scene: by a square law in the lower half of the signal, and an exponential in the upper.
///
/// A display then adds a gamma of its own. Here that is applied to each primary by itself, as a picture tube would.
fn hlg_nits(signal: f32) -> f32 {
    const A: f32 = 0.178_832_77;
    const B: f32 = 0.284_668_92;
    const C: f32 = 0.559_910_7;
    const DISPLAY_PEAK_NITS: f32 = 1000.0;
    const DISPLAY_GAMMA: f32 = 1.2;
    let scene_light = if signal <= 0.5 {
        signal * signal / 3.0
    } else {
        (((signal - C) / A).exp() + B) / 12.0
    };
    DISPLAY_PEAK_NITS * scene_light.powf(DISPLAY_GAMMA)
}

/// PQ gives the light on the screen itself. The constants have the names that SMPTE ST 2084 gives them.
fn pq_nits(signal: f32) -> f32 {
    const M1: f32 = 2610.0 / 16_384.0;
    const M2: f32 = 2523.0 / 32.0;
    const C1: f32 = 3424.0 / 4096.0;
    const C2: f32 = 2413.0 / 128.0;
    const C3: f32 = 2392.0 / 128.0;
    const PEAK_NITS: f32 = 10_000.0;
    let root = signal.powf(1.0 / M2);
    let ratio = (root - C1).max(0.0) / (C2 - C3 * root);
    PEAK_NITS * ratio.powf(1.0 / M1)
}

/// Squeezes any light into the range up to 1, by a curve that leaves the knee smoothly.
fn compress(light: f32) -> f32 {
    const HEADROOM: f32 = 1.0 - KNEE;
    let excess = light - KNEE;
    KNEE + HEADROOM * excess / (excess + HEADROOM)
}

/// Converts pixels of one kind of colour to sRGB.
pub struct Converter {
    /// The light for each step of the video's signal.
    lights: Vec<f32>,
    matrix: [[f32; 3]; 3],
    is_hdr: bool,
    /// The 8-bit level for each step of light.
    levels: Vec<u8>,
}

impl Converter {
    pub fn new(colour: Colour) -> Self {
        let light = |step| {
            colour
                .transfer
                .light(step as f32 / (SIGNAL_STEPS - 1) as f32)
        };
        let level = |step| (255.0 * srgb_signal(step as f32 / LIGHT_STEPS as f32)).round() as u8;
        Self {
            lights: (0..SIGNAL_STEPS).map(light).collect(),
            matrix: colour.primaries.to_srgb(),
            is_hdr: colour.transfer != Transfer::Standard,
            levels: (0..=LIGHT_STEPS).map(level).collect(),
        }
    }

    /// Converts red, green and blue from 16 bits each to 8.
    pub fn convert(&self, signals: [u16; 3]) -> [u8; 3] {
        let [red, green, blue] =
            signals.map(|signal| self.lights[usize::from(signal >> (u16::BITS - SIGNAL_BITS))]);
        let lights = self
            .matrix
            .map(|weights| weights[0] * red + weights[1] * green + weights[2] * blue);

        // All three are dimmed by the same factor, so that a bright colour keeps its hue.
        let brightest = lights[0].max(lights[1]).max(lights[2]);
        let dimming = if self.is_hdr && brightest > KNEE {
            compress(brightest) / brightest
        } else {
            1.0
        };
        lights.map(|light| {
            let step = (light * dimming).clamp(0.0, 1.0) * LIGHT_STEPS as f32;
            self.levels[(step + 0.5) as usize]
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reference_white_is_75_percent_of_hlg_and_58_percent_of_pq() {
        assert!((hlg_nits(0.75) - 203.0).abs() < 1.0);
        assert!((pq_nits(0.58) - 203.0).abs() < 2.0);
        assert!((pq_nits(1.0) - 10_000.0).abs() < 1.0);
    }

    #[test]
    fn a_grey_scale_stays_grey_and_in_order_and_its_highlights_are_not_clipped() {
        for transfer in [Transfer::Hlg, Transfer::Pq] {
            let converter = Converter::new(Colour {
                transfer,
                primaries: Primaries::Bt2020,
            });
            let mut levels = Vec::new();
            for percent in 0..=100 {
                let [red, green, blue] = converter.convert([percent * 655; 3]);
                assert!(red.abs_diff(green) <= 1 && green.abs_diff(blue) <= 1);
                levels.push(green);
            }
            assert!(levels.is_sorted());
            assert_eq!(levels[0], 0);
            assert!(levels[65] < levels[80] && levels[100] >= 250, "{levels:?}");
        }
    }
}
