//! The display settings that a scene can give: colours, theme, layers and camera.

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
            // In the short form `#rgb` each digit is doubled: 0xf * 17 = 0xff.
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

/// Something that the canvas can draw in addition to the disks. Scene files use these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layer {
    /// A ring at each disk's goal.
    Goals,
    /// The hyperplane that separates each cluster's two children.
    Lines,
    /// The portal configuration at which the next tree transition becomes possible.
    Portal,
    Labels,
    /// The last few seconds of each disk's trajectory.
    Trails,
    /// Each disk's whole trajectory.
    Paths,
    /// Colours trajectories by the controller that was active.
    ByController,
    /// A dot wherever the tree changed.
    Transitions,
    Velocities,
    /// Each cluster's centroid.
    Centroids,
    /// The safety margins α and β along each separating hyperplane.
    Margins,
    /// An outline around each cluster.
    Hulls,
    /// The half-plane constraints between neighbours that restrict a disk's velocity.
    Neighbours,
    /// Each disk's planned path.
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

/// A set of layers, with one bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layers(u16);

impl Layers {
    pub(crate) fn has(self, layer: Layer) -> bool {
        self.0 & (1 << layer as u16) != 0
    }

    /// This set with one layer turned on or off.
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

/// A camera view: the region that is visible and, in 3D, the viewing direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    pub(crate) center: [f64; 3],
    /// The width and height that must be visible, in the scene's units.
    pub(crate) size: [f64; 2],
    /// In 3D, the rotation about the z axis and the tilt away from looking straight down, in
    /// degrees.
    pub(crate) orbit: [f64; 2],
}

/// How a scene positions the camera.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CameraMode {
    /// Keep everything in view.
    Auto,
    Fixed(View),
}

/// A stage in the paper's construction of a portal, as the portal inspector shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PortalStage {
    Centroids,
    Napoleon,
    Balls,
    Scaling,
    Merging,
    /// The target that the strategy uses instead of the paper's portal, if it uses another.
    Target,
}

impl Named for PortalStage {
    const KIND: &'static str = "stage";
    const ALL: &'static [Self] =
        &[Self::Centroids, Self::Napoleon, Self::Balls, Self::Scaling, Self::Merging, Self::Target];
}
