//! Draws the NNI moves: an outline, a letter and a tinted cell for each of A, B and C, and an arrow from B
//! to C. Once a move is made, the old lines fade, and an outline closes round B and C together.

use std::f64::consts::TAU;

use super::Canvas;
use crate::geometry::{Bisector, VectorExt};
use crate::picture::convex::{cut, hull};
use crate::picture::shown_moves::ShownMove;
use crate::picture::{Align, Color, Moment, Point, point, polar};
use crate::scene::Layer;
use crate::sim::MAX_LOGGED_DISKS;
use crate::tree::{Cluster, Disk};

/// The radius of the dot that holds a letter, in pixels.
const BADGE_RADIUS: f64 = 11.0;
/// How much of the background's colour is mixed into what the moves do not involve.
const RECEDING: f64 = 0.45;

impl Moment<'_> {
    /// Whether the canvas shows moves. They come with the portal. A lesson may introduce them before that.
    fn draws_moves(&self) -> bool {
        let is_introduced = self.look.layers.withholds_anything() && self.shows(Layer::Transitions);
        (self.shows(Layer::Portal) || is_introduced) && self.count() <= MAX_LOGGED_DISKS
    }

    pub(super) fn moves_on_canvas(&self) -> &[ShownMove] {
        if self.draws_moves() { &self.moves } else { &[] }
    }
}

impl Canvas<'_> {
    /// The move on the canvas that a cluster is part of.
    pub(super) fn move_of(&self, cluster: Cluster) -> Option<&ShownMove> {
        let tree = self.moment.run.tree();
        self.moves.iter().find(|shown| tree.contains(shown.whole(tree), cluster))
    }

    /// `color`, faded if there are moves to look at.
    pub(super) fn receded(&self, color: Color) -> Color {
        color
            .mixed(self.moment.theme.background, if self.moves.is_empty() { 0.0 } else { RECEDING })
    }

    /// A disk's colour, which recedes unless it takes part in a move.
    pub(super) fn body_color(&self, disk: Disk) -> Color {
        let color = self.moment.color(disk);
        if self.moment.is_highlighted(disk) || self.move_of(disk.leaf()).is_some() {
            color
        } else {
            self.receded(color)
        }
    }

    fn centroid(&self, cluster: Cluster) -> Point {
        self.view.screen(self.moment.centroids[cluster])
    }

    /// The part of the view that the separating lines give to a cluster.
    fn cell(&self, cluster: Cluster) -> Vec<Point> {
        let tree = self.moment.run.tree();
        let mut cell = self.visible_arena();
        for half in std::iter::once(cluster).chain(tree.ancestors(cluster)) {
            let Some(sibling) = tree.sibling(half) else { break };
            if let Some(line) = Bisector::between(self.centroid(half), self.centroid(sibling)) {
                cell = cut(&cell, line.midpoint, line.normal).0;
            }
        }
        cell
    }

    /// The gap between a disk and its cluster's outline, in pixels.
    fn outline_gap(&self) -> f64 {
        (0.25 * self.mean_radius_pixels()).clamp(2.5, 6.0)
    }

    fn outline_of(&self, clusters: &[Cluster], gap: f64) -> Vec<Point> {
        let tree = self.moment.run.tree();
        let disks = clusters.iter().flat_map(|&cluster| tree.members(cluster));
        let circle = |&disk: &Disk| {
            (self.centroid(disk.leaf()), self.radius_pixels(disk) * self.stretch.max() + gap)
        };
        hull(&Vec::from_iter(disks.map(circle)))
    }

    /// Draws what lies under the disks. With no move, it outlines the two top clusters.
    pub(super) fn move_backdrops(&mut self) {
        let (moment, tree, theme) = (self.moment, self.moment.run.tree(), self.moment.theme);
        let follows_hierarchy = moment.run.strategy_state().plan.is_some();
        if self.moves.is_empty() && follows_hierarchy && moment.draws_moves() && moment.count() > 2
        {
            for half in tree.children(tree.root()) {
                let outline = self.outline_of(&[half], 1.5 * self.outline_gap());
                self.picture.polygon(outline.clone(), theme.line.faded(0.05));
                self.picture.outline(outline, theme.line.faded(0.35).pen(1.0));
            }
        }
        let has_cells = moment.look.space.dimension == 2 && moment.shows(Layer::Lines);
        for shown in self.moves {
            for (cluster, color) in shown.triplet.into_iter().zip(theme.triplet) {
                if has_cells {
                    self.picture.polygon(self.cell(cluster), color.faded(0.07));
                }
                let outline = self.outline_of(&[cluster], self.outline_gap());
                self.picture.polygon(outline.clone(), color.faded(0.16));
                self.picture.outline(outline, color.pen(2.0));
            }
            let Some(since_made) = shown.since_made else { continue };
            if has_cells {
                self.old_lines(shown, 1.0 - since_made);
            }
            let gap = self.outline_gap() + 4.0 + 10.0 * (1.0 - since_made).powi(3);
            let joined = self.outline_of(&shown.triplet[1..], gap);
            self.picture.outline(joined, theme.text.faded(0.9 - 0.5 * since_made).pen(1.5));
        }
    }

    /// The two lines of the tree before the move: between A ∪ B and C, and between A and B.
    fn old_lines(&mut self, shown: &ShownMove, opacity: f64) {
        let tree = self.moment.run.tree();
        let [a, b, c] = shown.triplet.map(|cluster| self.centroid(cluster));
        let [a_size, b_size, _] = shown.triplet.map(|cluster| tree.size(cluster) as f64);
        let mut cell = self.cell(shown.whole(tree));
        for (own, other) in [(a.toward(b, b_size / (a_size + b_size)), c), (a, b)] {
            let Some(line) = Bisector::between(own, other) else { return };
            let (rest, ends) = cut(&cell, line.midpoint, line.normal);
            let pen = self.moment.theme.line.faded(0.8 * opacity).pen(1.5).dashed(6.0);
            self.picture.line(ends.into_iter().flatten(), pen);
            cell = rest;
        }
    }

    /// Draws what lies over the disks: the arrows and the letters.
    pub(super) fn move_marks(&mut self) {
        if self.moves.is_empty() {
            return;
        }
        let (moment, theme) = (self.moment, self.moment.theme);
        let mut taken = Vec::from_iter(
            moment.disks().map(|disk| (self.centroid(disk.leaf()), self.radius_pixels(disk))),
        );
        // The letters of a second and a third move get primes.
        for (shown, primes) in self.moves.iter().zip(["", "′", "″"]) {
            let outlines =
                shown.triplet.map(|cluster| self.outline_of(&[cluster], self.outline_gap()));
            let arrow = self.move_arrow(shown, &outlines);
            taken.extend(arrow.into_iter().step_by(2).map(|at| (at, 3.0)));
            for (role, letter) in ["A", "B", "C"].into_iter().enumerate() {
                let (cluster, color) = (shown.triplet[role], theme.triplet[role]);
                // In a projection, an outline also encloses disks that are behind or in front of its own.
                if moment.look.space.dimension > 2 {
                    for &disk in moment.run.tree().members(cluster) {
                        self.ring(
                            self.centroid(disk.leaf()),
                            self.radius_pixels(disk) + 1.0,
                            color.pen(2.0),
                        );
                    }
                }
                let at = self.place_for_letter(role, &outlines, &taken);
                taken.push((at, BADGE_RADIUS));
                self.picture.dot(at, BADGE_RADIUS + 1.5, theme.background);
                self.picture.dot(at, BADGE_RADIUS, color);
                self.picture.text(
                    at,
                    Align::Center,
                    13.0,
                    color.ink(),
                    &format!("{letter}{primes}"),
                );
            }
        }
    }

    /// Draws a curved arrow from B's outline to C's, and returns its points. It bends away from A.
    fn move_arrow(&mut self, shown: &ShownMove, outlines: &[Vec<Point>; 3]) -> Vec<Point> {
        const MIN_LENGTH: f64 = 30.0;
        let [a, b, c] = shown.triplet.map(|cluster| self.centroid(cluster));
        let Some(along) = (c - b).direction(0.0) else { return Vec::new() };
        let across = point(-along.y, along.x);
        let away_from_a = if across.dot(&(a - b)) > 0.0 { -across } else { across };
        let curve = |bend: f64| {
            let control = b.toward(c, 0.5) + away_from_a * bend * (c - b).norm();
            let at = |share: f64| b.toward(control, share).toward(control.toward(c, share), share);
            Vec::from_iter((0..=64).map(|step| at(f64::from(step) / 64.0)))
        };
        let length = |points: &[Point]| {
            points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum::<f64>()
        };
        // Where B and C nearly touch, only a wider curve has room between them.
        let between_outlines = [0.2, 0.5, 0.9, 1.4].into_iter().map(|bend| {
            let is_outside =
                |at: &Point| outlines[1..].iter().all(|outline| depth(outline, *at) < -1.0);
            Vec::from_iter(curve(bend).into_iter().filter(is_outside))
        });
        let mut between_outlines = between_outlines.filter(|points| length(points) >= MIN_LENGTH);
        let points = between_outlines.next().unwrap_or_else(|| curve(0.3)[12..53].to_vec());

        let tip = points[points.len() - 1];
        let head_length = (0.45 * length(&points)).min(13.0);
        let shaft_end = points.iter().rposition(|at| (tip - at).norm() >= head_length).unwrap_or(0);
        let Some(heading) = (tip - points[shaft_end]).direction(0.0) else { return points };
        let (base, side) =
            (tip - heading * head_length, point(-heading.y, heading.x) * 0.5 * head_length);
        let shaft =
            Vec::from_iter(points[..=shaft_end].iter().copied().chain([base.toward(tip, 0.3)]));
        let (head, theme) = ([tip, base + side, base - side], self.moment.theme);
        self.picture.line(shaft.clone(), theme.background.faded(0.7).pen(6.0));
        self.picture.line(shaft, theme.triplet[1].pen(3.0));
        self.picture.polygon(head, theme.triplet[1]);
        points
    }

    /// The place on a cluster's outline that is best for its letter: in view, clear of the `taken` circles,
    /// and far from the other two clusters.
    fn place_for_letter(
        &self,
        role: usize,
        outlines: &[Vec<Point>; 3],
        taken: &[(Point, f64)],
    ) -> Point {
        let own = &outlines[role];
        let view = self.view.rect.inset([0.0, 36.0, 0.0, 0.0]);
        let others = [1, 2].map(|offset| &outlines[(role + offset) % 3]);
        let centers = others.map(|other| other.iter().sum::<Point>() / other.len() as f64);
        let score = |at: Point| {
            let gaps =
                taken.iter().map(|(center, radius)| (at - center).norm() - radius - BADGE_RADIUS);
            let overlap = gaps.fold(0.0, f64::min)
                - others
                    .map(|other| (depth(other, at) + BADGE_RADIUS).max(0.0))
                    .iter()
                    .sum::<f64>();
            let distance: f64 = centers.iter().map(|center| (at - center).norm()).sum();
            let out_of_view = if view.touches(at, -BADGE_RADIUS) { 0.0 } else { 1e4 };
            distance + 30.0 * overlap - out_of_view
        };
        // The outline's corners face outward in evenly spaced directions.
        let outward = |index: usize| polar(TAU * index as f64 / own.len() as f64);
        let places =
            (0..own.len()).step_by(2).map(|index| own[index] + outward(index) * 0.8 * BADGE_RADIUS);
        let best = places.map(|at| (score(at), at)).max_by(|a, b| a.0.total_cmp(&b.0));
        best.map_or(view.center(), |(_, at)| at)
    }
}

/// How far a point is inside an outline from [`hull`], in pixels. It is negative outside.
fn depth(outline: &[Point], at: Point) -> f64 {
    let corners = outline.iter().enumerate().step_by(4);
    let inside = |(index, corner): (usize, &Point)| {
        (corner - at).dot(&polar(TAU * index as f64 / outline.len() as f64))
    };
    corners.map(inside).fold(f64::INFINITY, f64::min)
}
