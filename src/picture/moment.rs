//! The input to all drawing: a run at one instant, with the view options.

use super::shown_moves::{self, ShownMove};
use super::{Color, DiskStyles, Focus, Side, Space, Theme};
use crate::geometry::{Configuration, Vector, VectorExt, fill_centroids};
use crate::scene::{Draft, Layer, Layers, Scene, ThemeName};
use crate::sim::{ComparisonRuns, Player, Simulation};
use crate::strategy::Strategy;
use crate::tree::{Cluster, Disk, Tree};

/// The contrast ratio of a goal's colour with the background. It leaves WCAG's minimum for graphics,
/// 3, to the translucent rings of a crowd.
const MIN_GOAL_CONTRAST: f64 = 4.0;

/// How a run is shown: the theme, the visible layers and the displayed axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ViewOptions {
    pub(crate) theme: ThemeName,
    pub(crate) layers: Layers,
    pub(crate) space: Space,
}

impl ViewOptions {
    /// The options that a scene specifies, before any of its events.
    pub(crate) fn of(scene: &Scene, default_theme: ThemeName) -> Self {
        let draft = scene.draft();
        Self {
            theme: draft.theme.unwrap_or(default_theme),
            layers: draft.layers.unwrap_or(Layers::unchosen()),
            space: Space::new(scene.problem().start.dimension(), draft.axes),
        }
    }

    /// Stores these options in a scene.
    pub(crate) fn write_to(self, draft: &mut Draft) {
        (draft.theme, draft.layers) = (Some(self.theme), Some(self.layers));
        draft.axes = self.space.axes.filter(|_| self.space.dimension > 2);
    }
}

/// The smallest cluster, in either the current tree or the goal tree, that contains all of `disks`.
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

/// A run at one instant, with everything needed to draw it.
pub(crate) struct Moment<'a> {
    pub(crate) player: &'a Player,
    pub(crate) run: &'a Simulation,
    pub(crate) styles: &'a DiskStyles,
    pub(crate) look: ViewOptions,
    pub(crate) theme: &'static Theme,
    /// The time in ticks. It is fractional between two ticks.
    pub(crate) ticks: f64,
    /// The centroid of each cluster of the current tree, in display coordinates. The disks come
    /// first.
    pub(crate) centroids: Vec<Vector<3>>,
    /// The NNI moves to show. The status line names the first.
    pub(super) moves: Vec<ShownMove>,
    /// The same instant under each other strategy, or the reason why that strategy does not support
    /// the scene.
    pub(crate) comparisons: Vec<(Strategy, Result<Moment<'a>, &'a str>)>,
    /// The highlighted cluster in the current tree and in the goal tree, where that tree has it.
    highlighted_clusters: [Option<Cluster>; 2],
    /// Whether each disk is highlighted. Empty if nothing is.
    highlighted: Vec<bool>,
}

impl<'a> Moment<'a> {
    /// `behind` is the fraction of a tick, from 0 to 1, by which the instant precedes the player's
    /// current tick. Positions are interpolated.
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
            moves: if look.layers.shows_moves() {
                shown_moves::choose(player, ticks)
            } else {
                Vec::new()
            },
            comparisons: Vec::new(),
            highlighted_clusters: [None; 2],
            highlighted: Vec::new(),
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

    /// This moment, followed by those of the comparison runs.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(self.comparisons.iter().flat_map(|comparison| &comparison.1))
    }

    /// While the portal inspector is open, every view shows the move that it explains.
    pub(crate) fn with_inspector(mut self, is_open: bool) -> Self {
        if is_open {
            self.moves = shown_moves::largest_under_way(self.run);
        }
        self
    }

    /// Highlights a cluster in every view.
    pub(crate) fn with_focus(mut self, focus: Option<Focus>) -> Self {
        let focus = focus.filter(|focus| focus.cluster.index() < self.centroids.len());
        let Some(Focus { side, cluster }) = focus else { return self };
        let tree = self.tree(side);
        self.highlighted_clusters = [Side::Current, Side::Goal]
            .map(|other| tree.matching_clusters(self.tree(other))[cluster]);
        self.highlighted = vec![false; self.count()];
        tree.members(cluster).iter().for_each(|&disk| self.highlighted[disk] = true);
        self
    }

    pub(crate) fn tree(&self, side: Side) -> &'a Tree {
        match side {
            Side::Current => self.run.tree(),
            Side::Goal => self.run.goal_tree(),
        }
    }

    /// Chooses the layers of every pane.
    pub(crate) fn set_layers(&mut self, layers: Layers) {
        self.look.layers = layers;
        let panes = self.comparisons.iter_mut().flat_map(|comparison| &mut comparison.1);
        panes.for_each(|pane| pane.look.layers = layers);
    }

    /// The number of disks.
    pub(crate) fn count(&self) -> usize {
        self.run.positions().disk_count()
    }

    pub(crate) fn disks(&self) -> impl DoubleEndedIterator<Item = Disk> + Clone + use<> {
        Disk::all(self.count())
    }

    pub(crate) fn shows(&self, layer: Layer) -> bool {
        let uses_hierarchy =
            self.run.strategy().profile().is_safe && self.run.world().environment.is_open();
        self.look.layers.for_run(uses_hierarchy).has(layer)
    }

    /// A disk's position, in display coordinates.
    pub(crate) fn position(&self, disk: Disk) -> Vector<3> {
        self.centroids[disk.leaf()]
    }

    /// A robot's heading, in radians. `None` if it has none.
    pub(crate) fn heading(&self, disk: Disk) -> Option<f64> {
        self.run.heading(disk, self.run.ticks() as f64 - self.ticks)
    }

    /// A disk's position in the configuration `x`, in display coordinates.
    pub(crate) fn place(&self, x: &Configuration, disk: Disk) -> Vector<3> {
        self.look.space.show(&x[disk.index()])
    }

    /// Evenly spaced past configurations from tick `since` on, with about `points` points over all
    /// disks at most.
    pub(super) fn past(&self, since: u64, points: usize) -> Past<'a> {
        let per_disk = (points / self.count()).max(3) as u64;
        let spacing = ((self.run.ticks() - since) / per_disk).next_power_of_two();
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

    /// The largest distance from a body's centre to its surface in display coordinates, including
    /// downwash.
    pub(super) fn reach(&self, disk: Disk) -> f64 {
        let shows_height = self.look.space.axes.is_none_or(|axes| axes.contains(&2));
        self.radius(disk) * if shows_height { self.run.disks().0.downwash } else { 1.0 }
    }

    pub(crate) fn highlighted_cluster(&self, side: Side) -> Option<Cluster> {
        self.highlighted_clusters[side as usize]
    }

    pub(super) fn is_highlighted(&self, disk: Disk) -> bool {
        !self.highlighted.is_empty() && self.highlighted[disk]
    }

    pub(crate) fn highlighted_disks(&self) -> impl Iterator<Item = Disk> {
        Disk::all(self.highlighted.len()).filter(|&disk| self.highlighted[disk])
    }

    /// A disk's colour. It is dimmed while a cluster of several other disks is highlighted.
    pub(crate) fn color(&self, disk: Disk) -> Color {
        self.dimmed(disk, self.styles.color(self.look.theme, disk))
    }

    /// The colour of a disk's goal. A thin ring needs more contrast than a filled disk to be seen.
    pub(super) fn goal_color(&self, disk: Disk) -> Color {
        let color = self.styles.color(self.look.theme, disk);
        self.dimmed(disk, self.theme.with_contrast(color, MIN_GOAL_CONTRAST))
    }

    fn dimmed(&self, disk: Disk, color: Color) -> Color {
        let single =
            self.highlighted_clusters[0].is_some_and(|cluster| self.run.tree().is_leaf(cluster));
        if single || self.highlighted.is_empty() || self.highlighted[disk] {
            color
        } else {
            color.mixed(self.theme.background, 0.6)
        }
    }
}
