//! Everything that a picture is drawn from: a run, a time in it, and how to show it.

use super::{Color, DiskStyles, Focus, Side, Space, Theme};
use crate::geometry::{Configuration, Vector, VectorExt, fill_centroids};
use crate::scene::{Draft, Layer, Layers, Scene, ThemeName};
use crate::sim::{ComparisonRuns, Player, Simulation};
use crate::strategy::Strategy;
use crate::tree::{Cluster, Disk, Tree};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ViewOptions {
    pub(crate) theme: ThemeName,
    pub(crate) layers: Layers,
    pub(crate) space: Space,
}

impl ViewOptions {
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

/// The smallest cluster of either tree that holds some disks.
pub(crate) fn focus_on(run: &Simulation, disks: &[Disk]) -> Option<Focus> {
    let within = |(side, tree): (Side, &Tree)| {
        let cluster = tree.home_of(disks)?;
        Some((tree.size(cluster), Focus { side, cluster }))
    };
    let sides = [(Side::Current, run.tree()), (Side::Goal, run.goal_tree())];
    sides.into_iter().filter_map(within).min_by_key(|found| found.0).map(|found| found.1)
}

/// Earlier positions, each with its tick.
pub(super) type Past<'a> = Vec<(u64, &'a Configuration)>;

pub(crate) struct Moment<'a> {
    pub(crate) player: &'a Player,
    pub(crate) run: &'a Simulation,
    pub(crate) styles: &'a DiskStyles,
    pub(crate) look: ViewOptions,
    pub(crate) theme: &'static Theme,
    /// The time in ticks, which may lie between two.
    pub(crate) ticks: f64,
    /// The disks, then the centroids of the current tree's other clusters, in the space shown.
    pub(crate) centroids: Vec<Vector<3>>,
    /// The same moment under other strategies, or why one cannot take the scene.
    pub(crate) comparisons: Vec<(Strategy, Result<Moment<'a>, &'a str>)>,
    /// The cluster to light, by side: where that side's tree has it.
    lit_clusters: [Option<Cluster>; 2],
    /// By disk; empty if nothing is lit.
    lit: Vec<bool>,
}

impl<'a> Moment<'a> {
    /// `behind` is how far before the player's tick the moment lies, from 0 to 1.
    pub(crate) fn new(
        player: &'a Player,
        behind: f64,
        styles: &'a DiskStyles,
        look: ViewOptions,
    ) -> Self {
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
            styles,
            look,
            theme,
            ticks,
            centroids,
            comparisons: Vec::new(),
            lit_clusters: [None; 2],
            lit: Vec::new(),
        }
    }

    pub(crate) fn with_comparisons(mut self, comparisons: &'a ComparisonRuns) -> Self {
        let behind = self.run.ticks() as f64 - self.ticks;
        let moment = |player: &'a Player| Self::new(player, behind, self.styles, self.look);
        let runs = comparisons.runs().iter();
        self.comparisons = runs
            .map(|(strategy, run)| (*strategy, run.as_ref().map(moment).map_err(String::as_str)))
            .collect();
        self
    }

    /// This one, and those of its comparisons.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(self.comparisons.iter().flat_map(|rival| &rival.1))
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

    /// At most `points` points over all disks, evenly spread, from tick `since` on.
    pub(super) fn past(&self, since: u64, points: usize) -> Past<'a> {
        let each = (points / self.count()).max(3) as u64;
        let spacing = ((self.run.ticks() - since) / each).next_power_of_two();
        let mut past: Past<'a> = self.player.past(since).collect();
        past.dedup_by_key(|(tick, _)| *tick / spacing);
        past
    }

    pub(super) fn whole_past(&self) -> Past<'a> {
        self.past(0, 16_000)
    }

    pub(crate) fn radius(&self, disk: Disk) -> f64 {
        self.run.disks().radii()[disk]
    }

    /// How far a body reaches from its centre, in the space shown.
    pub(super) fn reach(&self, disk: Disk) -> f64 {
        let shows_height = self.look.space.axes.is_none_or(|axes| axes.contains(&2));
        self.radius(disk) * if shows_height { self.run.disks().0.downwash } else { 1.0 }
    }

    pub(crate) fn lit_cluster(&self, side: Side) -> Option<Cluster> {
        self.lit_clusters[side as usize]
    }

    pub(crate) fn lit_disks(&self) -> impl Iterator<Item = Disk> {
        Disk::all(self.lit.len()).filter(|&disk| self.lit[disk])
    }

    /// A disk's colour. It recedes while a cluster of several others is lit.
    pub(crate) fn color(&self, disk: Disk) -> Color {
        let color = self.styles.color(self.look.theme, disk);
        let single = self.lit_clusters[0].is_some_and(|cluster| self.run.tree().is_leaf(cluster));
        if single || self.lit.is_empty() || self.lit[disk] {
            color
        } else {
            color.mixed(self.theme.background, 0.6)
        }
    }
}
