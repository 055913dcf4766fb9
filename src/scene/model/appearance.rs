//! How a scene asks to be shown: colours, theme, layers and camera.

use std::fmt;

use crate::wording::{self, Named};

/// A colour, written `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rgb(pub(crate) [u8; 3]);

impl std::str::FromStr for Rgb {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let digits: Option<Vec<u32>> = text
            .trim()
            .strip_prefix('#')
            .and_then(|hex| hex.chars().map(|c| c.to_digit(16)).collect());
        match digits.as_deref() {
            Some(&[r, g, b]) => Ok(Self([r, g, b].map(|digit| 17 * digit as u8))),
            Some(six @ [_, _, _, _, _, _]) => {
                Ok(Self([0, 2, 4].map(|k| (16 * six[k] + six[k + 1]) as u8)))
            }
            _ => Err(format!(
                "{} is not a colour; write one like \"#e69f00\"",
                wording::quoted(text)
            )),
        }
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b] = self.0;
        write!(f, "#{r:02x}{g:02x}{b:02x}")
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum ThemeName {
    #[default]
    Dark,
    Light,
}

impl Named for ThemeName {
    const KIND: &'static str = "theme";
    const ALL: &'static [Self] = &[Self::Dark, Self::Light];
}

/// Something that the canvas can show besides the disks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layer {
    Goals,
    Lines,
    Portal,
    Labels,
    Trails,
    Paths,
    ByController,
    Transitions,
    Velocities,
    Centroids,
    Margins,
    Hulls,
    Neighbours,
    Ways,
}

impl Named for Layer {
    const KIND: &'static str = "layer";
    const ALL: &'static [Self] = &[
        Self::Goals,
        Self::Lines,
        Self::Portal,
        Self::Labels,
        Self::Trails,
        Self::Paths,
        Self::ByController,
        Self::Transitions,
        Self::Velocities,
        Self::Centroids,
        Self::Margins,
        Self::Hulls,
        Self::Neighbours,
        Self::Ways,
    ];
}

/// A set of layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layers(u16);

impl Layers {
    pub(crate) fn has(self, layer: Layer) -> bool {
        self.0 & (1 << layer as u16) != 0
    }

    pub(crate) fn with(self, layer: Layer, on: bool) -> Self {
        Self(self.0 & !(1 << layer as u16) | (u16::from(on) << layer as u16))
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Layer> {
        Layer::ALL.iter().copied().filter(move |&layer| self.has(layer))
    }
}

impl FromIterator<Layer> for Layers {
    fn from_iter<I: IntoIterator<Item = Layer>>(layers: I) -> Self {
        layers.into_iter().fold(Self(0), |set, layer| set.with(layer, true))
    }
}

impl Default for Layers {
    fn default() -> Self {
        Self::from_iter([Layer::Goals, Layer::Lines, Layer::Portal, Layer::Labels, Layer::Trails])
    }
}

/// What the camera sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    pub(crate) center: [f64; 3],
    /// The width and height that must fit, in the scene's units.
    pub(crate) size: [f64; 2],
    /// For three dimensions, in degrees: the turn about the third axis, and the tilt away from
    /// looking down it.
    pub(crate) orbit: [f64; 2],
}

/// What a scene tells the camera.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CameraMode {
    /// Keep everything in view.
    Auto,
    Fixed(View),
}

/// A stage of the portal's construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PortalStage {
    Centroids,
    Napoleon,
    Balls,
    Scaling,
    Merging,
    /// The target that is used in place of the paper's, if one is.
    Target,
}

impl Named for PortalStage {
    const KIND: &'static str = "stage";
    const ALL: &'static [Self] =
        &[Self::Centroids, Self::Napoleon, Self::Balls, Self::Scaling, Self::Merging, Self::Target];
}
