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
    /// The move under way, and the portal configuration at which it becomes possible.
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
    /// Under a drive: each robot's stopping path, and the ideal disk that it tracks.
    StoppingPaths,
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
        Self::StoppingPaths,
    ];
}

/// A part of the method that the panels and the status line show. A lesson withholds it until one
/// of its layers is first turned on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Topic {
    Trees,
    Moves,
    Modes,
}

impl Topic {
    pub(super) const ALL: [Self; 3] = [Self::Trees, Self::Moves, Self::Modes];

    pub(super) fn is_introduced_by(self, layers: Layers) -> bool {
        match self {
            Self::Trees => layers.has(Layer::Hulls) || layers.has(Layer::Lines),
            Self::Moves => layers.has(Layer::Transitions) || layers.has(Layer::Portal),
            Self::Modes => layers.has(Layer::Velocities),
        }
    }
}

/// What is shown: a set of layers, and the topics that a lesson still withholds. A scene file holds
/// only the set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layers {
    /// One bit for each [`Layer`].
    bits: u16,
    /// Whether [`Layer::Lines`] is in the set only by default, and not by anyone's choice.
    has_default_lines: bool,
    /// One flag for each [`Topic`].
    withheld: [bool; 3],
}

impl Layers {
    const NONE: Self = Self { bits: 0, has_default_lines: false, withheld: [false; 3] };

    /// The default layers, for when nobody has chosen any. See [`Self::for_run`].
    pub(crate) fn unchosen() -> Self {
        Self { has_default_lines: true, ..Self::default() }
    }

    /// The layers to draw for a run. Lines that nobody chose are left out if the run never uses the
    /// hierarchy, because they would suggest that they steer the disks.
    pub(crate) fn for_run(self, uses_hierarchy: bool) -> Self {
        if self.has_default_lines { self.with(Layer::Lines, uses_hierarchy) } else { self }
    }

    pub(crate) fn has(self, layer: Layer) -> bool {
        self.bits & (1 << layer as u16) != 0
    }

    /// This set with one layer turned on or off.
    pub(crate) fn with(self, layer: Layer, on: bool) -> Self {
        Self {
            bits: self.bits & !(1 << layer as u16) | (u16::from(on) << layer as u16),
            has_default_lines: self.has_default_lines && layer != Layer::Lines,
            ..self
        }
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Layer> {
        Layer::ALL.iter().copied().filter(move |&layer| self.has(layer))
    }

    pub(super) fn withholding(self, is_withheld: impl Fn(Topic) -> bool) -> Self {
        Self { withheld: Topic::ALL.map(is_withheld), ..self }
    }

    /// Whether to show the current tree and the goal tree.
    pub(crate) fn shows_trees(self) -> bool {
        !self.withheld[Topic::Trees as usize]
    }

    /// Whether to show moves: in the status line, on the trees, in tree space and on the timeline.
    pub(crate) fn shows_moves(self) -> bool {
        !self.withheld[Topic::Moves as usize]
    }

    /// Whether to show each cluster's control mode.
    pub(crate) fn shows_modes(self) -> bool {
        !self.withheld[Topic::Modes as usize]
    }

    pub(crate) fn withholds_anything(self) -> bool {
        self.withheld.contains(&true)
    }
}

impl FromIterator<Layer> for Layers {
    fn from_iter<I: IntoIterator<Item = Layer>>(layers: I) -> Self {
        layers.into_iter().fold(Self::NONE, |set, layer| set.with(layer, true))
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
