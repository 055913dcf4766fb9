//! Everything that a picture is drawn from: who the disks are, how to show them, and where they are.

use super::camera::Space;
use super::{Color, Theme};
use crate::geometry::{Configuration, Vector, VectorExt, fill_centroids};
use crate::scene::{Draft, Layer, Layers, Scene, ThemeName};
use crate::sim::{Player, Simulation};
use crate::tree::{Cluster, Disk, Tree};

/// Each disk's one label and one colour.
#[derive(Clone, Debug)]
pub(crate) struct Cast {
    pub(crate) labels: Vec<String>,
    /// By theme, then by disk.
    colors: [Vec<Color>; 2],
}

impl Cast {
    /// A group too large for the palette is coloured in the order of `goal_tree`, so that it can
    /// be seen to sort itself.
    pub(crate) fn new(scene: &Scene, goal_tree: &Tree) -> Self {
        let (draft, count) = (scene.draft(), goal_tree.disk_count());
        let colors = [ThemeName::Dark, ThemeName::Light].map(Theme::named).map(|theme| {
            let default = |disk: Disk| match count <= theme.disks.len() {
                true => theme.disks[disk],
                false => theme.ramp(goal_tree.span(disk.leaf()).start as f64 / (count - 1) as f64),
            };
            Disk::all(count)
                .map(|disk| {
                    draft.disks[disk]
                        .color
                        .map_or(default(disk), |color| theme.legible(color.into()))
                })
                .collect()
        });
        Self { labels: (0..count).map(|disk| draft.label(disk)).collect(), colors }
    }

    pub(crate) fn color(&self, theme: ThemeName, disk: Disk) -> Color {
        self.colors[theme as usize][disk]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Look {
    pub(crate) theme: ThemeName,
    pub(crate) layers: Layers,
    pub(crate) space: Space,
}

impl Look {
    /// As a scene asks, before any event.
    pub(crate) fn of(scene: &Scene, default_theme: ThemeName) -> Self {
        let draft = scene.draft();
        Self {
            theme: draft.theme.unwrap_or(default_theme),
            layers: draft.layers.unwrap_or_default(),
            space: Space::new(scene.problem().start.dimension(), draft.axes),
        }
    }

    /// Makes a scene ask for this look.
    pub(crate) fn write_to(self, draft: &mut Draft) {
        (draft.theme, draft.layers) = (Some(self.theme), Some(self.layers));
        draft.axes = self.space.axes.filter(|_| self.space.dimension > 2);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Current,
    Goal,
}

/// A cluster of one of the two trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Focus {
    pub(crate) side: Side,
    pub(crate) cluster: Cluster,
}

pub(crate) struct Moment<'a> {
    pub(crate) player: &'a Player,
    pub(crate) run: &'a Simulation,
    pub(crate) cast: &'a Cast,
    pub(crate) look: Look,
    pub(crate) theme: &'static Theme,
    /// The time in ticks, which may lie between two.
    pub(crate) ticks: f64,
    /// The disks, then the centroids of the current tree's other clusters, in the space shown.
    pub(crate) centroids: Vec<Vector<3>>,
    /// The cluster to light, by side: where that side's tree has it.
    lit_clusters: [Option<Cluster>; 2],
    /// By disk; empty if nothing is lit.
    lit: Vec<bool>,
}

impl<'a> Moment<'a> {
    /// `behind` is how far before the player's tick the moment lies, from 0 to 1.
    pub(crate) fn new(player: &'a Player, behind: f64, cast: &'a Cast, look: Look) -> Self {
        let run = player.run();
        let ends = run.positions().points().zip(player.previous().points());
        let x = Vec::from_iter(
            ends.map(|(now, before)| look.space.show(now).toward(look.space.show(before), behind)),
        );
        let mut centroids = Vec::new();
        fill_centroids(run.tree(), &x, &mut centroids);
        let (theme, ticks) = (Theme::named(look.theme), (run.ticks() as f64 - behind).max(0.0));
        Self {
            player,
            run,
            cast,
            look,
            theme,
            ticks,
            centroids,
            lit_clusters: [None; 2],
            lit: Vec::new(),
        }
    }

    /// Lights a cluster everywhere.
    pub(crate) fn with_focus(mut self, focus: Option<Focus>) -> Self {
        let focus = focus.filter(|focus| focus.cluster.index() < self.centroids.len());
        let Some(Focus { side, cluster }) = focus else { return self };
        let tree = self.tree(side);
        self.lit_clusters =
            [Side::Current, Side::Goal].map(|other| tree.twins_in(self.tree(other))[cluster]);
        self.lit = vec![false; self.count()];
        tree.members(cluster).iter().for_each(|&disk| self.lit[disk] = true);
        self
    }

    pub(crate) fn tree(&self, side: Side) -> &'a Tree {
        match side {
            Side::Current => self.run.tree(),
            Side::Goal => self.run.goal_tree(),
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.run.positions().disk_count()
    }

    pub(crate) fn disks(&self) -> impl DoubleEndedIterator<Item = Disk> + Clone + use<> {
        Disk::all(self.count())
    }

    pub(crate) fn shows(&self, layer: Layer) -> bool {
        self.look.layers.has(layer)
    }

    pub(crate) fn position(&self, disk: Disk) -> Vector<3> {
        self.centroids[disk.leaf()]
    }

    /// A disk's point of some other configuration, in the space shown.
    pub(crate) fn place(&self, x: &Configuration, disk: Disk) -> Vector<3> {
        self.look.space.show(&x[disk.index()])
    }

    pub(crate) fn radius(&self, disk: Disk) -> f64 {
        self.run.disks().radii()[disk]
    }

    pub(crate) fn lit_cluster(&self, side: Side) -> Option<Cluster> {
        self.lit_clusters[side as usize]
    }

    pub(crate) fn lit_disks(&self) -> impl Iterator<Item = Disk> {
        Disk::all(self.lit.len()).filter(|&disk| self.lit[disk])
    }

    /// A disk's colour. It recedes while a cluster of several others is lit.
    pub(crate) fn color(&self, disk: Disk) -> Color {
        let color = self.cast.color(self.look.theme, disk);
        let single = self.lit_clusters[0].is_some_and(|cluster| self.run.tree().is_leaf(cluster));
        if single || self.lit.is_empty() || self.lit[disk] {
            color
        } else {
            color.mixed(self.theme.background, 0.6)
        }
    }
}
