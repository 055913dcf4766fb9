//! The colours of the dark and the light theme, from assets/themes.

use std::sync::LazyLock;

use super::Color;
use crate::control::Mode;
use crate::scene::ThemeName;

#[derive(Debug, serde::Deserialize)]
pub(crate) struct Theme {
    pub(crate) background: Color,
    pub(crate) panel: Color,
    pub(crate) border: Color,
    pub(crate) text: Color,
    pub(crate) muted: Color,
    pub(crate) line: Color,
    pub(crate) accent: Color,
    pub(crate) danger: Color,
    attract: Color,
    separate: Color,
    preserve: Color,
    /// For the clusters A, B and C of a move.
    pub(crate) triplet: [Color; 3],
    controllers: Vec<Color>,
    pub(super) disks: Vec<Color>,
    ramp: Vec<Color>,
}

impl Theme {
    pub(crate) fn named(name: ThemeName) -> &'static Theme {
        static THEMES: LazyLock<[Theme; 2]> = LazyLock::new(|| {
            [
                include_str!("../../assets/themes/dark.ron"),
                include_str!("../../assets/themes/light.ron"),
            ]
            .map(|text| ron::from_str(text).expect("the built-in themes are valid"))
        });
        &THEMES[name as usize]
    }

    /// A user's colour, moved away from the background if it would vanish there.
    pub(crate) fn legible(&self, color: Color) -> Color {
        let apart =
            (0..3).any(|channel| color.0[channel].abs_diff(self.background.0[channel]) > 40);
        if apart { color } else { color.mixed(self.text, 0.3) }
    }

    pub(crate) fn mode(&self, mode: Mode) -> Color {
        match mode {
            Mode::Attract => self.attract,
            Mode::Separate => self.separate,
            Mode::Preserve => self.preserve,
        }
    }

    pub(crate) fn controller(&self, number: usize) -> Color {
        self.controllers[number % self.controllers.len()]
    }

    /// The colour so far along the ramp, from 0 to 1.
    pub(crate) fn ramp(&self, share: f64) -> Color {
        let place = share * (self.ramp.len() - 1) as f64;
        let below = (place as usize).min(self.ramp.len() - 2);
        self.ramp[below].mixed(self.ramp[below + 1], place - below as f64)
    }
}
