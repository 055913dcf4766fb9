//! The colours of the dark and light themes, loaded from assets/themes.

use crate::strategy::PhaseKind;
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
    /// The background inside an arena.
    pub(crate) ground: Color,
    pub(crate) wall: Color,
    pub(crate) wall_edge: Color,
    pub(crate) accent: Color,
    pub(crate) danger: Color,
    attract: Color,
    separate: Color,
    preserve: Color,
    /// The colours of the clusters A, B and C of an NNI move.
    pub(crate) triplet: [Color; 3],
    controllers: Vec<Color>,
    pub(super) disks: [Color; Self::PALETTE],
    ramp: Vec<Color>,
}

impl Theme {
    /// The number of distinct disk colours.
    pub(super) const PALETTE: usize = 16;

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

    /// A user's colour, blended toward the text colour if it has too little contrast with the
    /// background.
    pub(crate) fn legible(&self, color: Color) -> Color {
        self.with_contrast(color, 1.7)
    }

    /// `color`, blended toward the text colour until its contrast ratio with the background is at
    /// least `min_ratio`.
    pub(super) fn with_contrast(&self, color: Color, min_ratio: f64) -> Color {
        let mixes = (0..=10).map(|tenths| color.mixed(self.text, f64::from(tenths) / 10.0));
        mixes
            .into_iter()
            .find(|mix| mix.contrast(self.background) >= min_ratio)
            .unwrap_or(self.text)
    }

    pub(crate) fn mode(&self, mode: Mode) -> Color {
        match mode {
            Mode::Attract => self.attract,
            Mode::Separate => self.separate,
            Mode::Preserve => self.preserve,
        }
    }

    pub(crate) fn phase_color(&self, kind: PhaseKind) -> Color {
        match kind {
            PhaseKind::Steering => self.preserve,
            PhaseKind::Recovering => self.separate,
            PhaseKind::Straight => self.attract,
            PhaseKind::Planned => self.accent,
        }
    }

    pub(crate) fn controller(&self, number: usize) -> Color {
        self.controllers[number % self.controllers.len()]
    }

    /// The colour at `fraction` along the ramp, from 0 to 1.
    pub(crate) fn ramp(&self, fraction: f64) -> Color {
        let position = fraction * (self.ramp.len() - 1) as f64;
        let below = (position as usize).min(self.ramp.len() - 2);
        self.ramp[below].mixed(self.ramp[below + 1], position - below as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_eight_disks_are_easy_to_tell_apart_in_either_theme() {
        // The usual weights for a perceived distance in sRGB.
        let distance = |Color(a): Color, Color(b): Color| {
            let squares =
                (0..3).map(|k| [2.0, 4.0, 3.0][k] * f64::from(a[k].abs_diff(b[k])).powi(2));
            squares.sum::<f64>().sqrt()
        };
        for theme in [ThemeName::Dark, ThemeName::Light].map(Theme::named) {
            for (a, b) in (0..8).flat_map(|a| (0..a).map(move |b| (a, b))) {
                assert!(distance(theme.disks[a], theme.disks[b]) > 100.0, "disks {a} and {b}");
            }
        }
    }

    #[test]
    fn no_disk_is_faint_in_either_theme() {
        for theme in [ThemeName::Dark, ThemeName::Light].map(Theme::named) {
            let ramp = (0..=50).map(|step| theme.ramp(f64::from(step) / 50.0));
            for color in ramp.chain(theme.disks).chain(theme.controllers.iter().copied()) {
                assert!(color.contrast(theme.background) >= 2.2, "{}", color.rgb());
            }
            for color in [Color([255, 255, 0, 255]), Color::WHITE, Color::BLACK] {
                assert!(theme.legible(color).contrast(theme.background) >= 1.7);
            }
        }
    }
}
