//! Snaps walls that are being drawn, moved or resized.
//!
//! A wall snaps to the first of these that is near: a corner of another wall, an edge of one, the
//! horizontal or vertical through a neighbouring corner of its own, and the grid. The two axes
//! snap separately, so a corner can slide along an edge in steps of the grid.

use crate::geometry::VectorExt;
use crate::picture::canvas::scale::round_length;
use crate::sim::round_to_step;
use crate::world::{Obstacle, Vector2, Wall, World, WorldPart, bounds, box_corners};

use super::walls::{handles, tidy};

/// How near a corner or an edge must be to attract, in logical pixels.
const REACH: f64 = 8.0;
/// The smallest spacing of the grid, in logical pixels. Finer steps would be hard to hit.
const MIN_GRID_SPACING: f64 = 12.0;

/// A straight edge, given by its ends, or a corner, whose ends are equal.
pub(in crate::app) type Feature = [Vector2; 2];

/// The spacing of the grid when a pixel has the length `pixel`.
pub(in crate::app) fn grid_spacing(pixel: f64) -> f64 {
    round_length(MIN_GRID_SPACING * pixel)
}

/// A snapped point or shape, with the corners and edges that it snapped to.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::app) struct Snapped<T> {
    pub(in crate::app) value: T,
    pub(in crate::app) targets: Vec<Feature>,
}

impl<T> Snapped<T> {
    pub(in crate::app) fn map<U>(self, change: impl FnOnce(T) -> U) -> Snapped<U> {
        Snapped { value: change(self.value), targets: self.targets }
    }
}

#[derive(Clone, Copy)]
pub(in crate::app) struct Snapping<'a> {
    pub(in crate::app) world: &'a World,
    /// The wall being edited, which must not snap to itself.
    pub(in crate::app) part: WorldPart,
    /// Whether that wall is a segment. Segments join at their centre lines, whereas other shapes
    /// snap to a segment's surface.
    pub(in crate::app) is_segment: bool,
    /// The length of a pixel, in the scene's units.
    pub(in crate::app) pixel: f64,
    pub(in crate::app) is_off: bool,
}

fn sides(corners: &[Vector2]) -> impl Iterator<Item = Feature> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// The corners and edges of a shape. A circle has its centre and its four outermost points.
fn features(shape: &Obstacle) -> Vec<Feature> {
    let corners = handles(shape);
    let others = match *shape {
        Obstacle::Circle { center, .. } => vec![[center; 2]],
        Obstacle::Segment { from, to, .. } => vec![[from, to]],
        _ => sides(&corners).collect(),
    };
    corners.iter().map(|&at| [at; 2]).chain(others).collect()
}

fn nearest<T>(candidates: impl Iterator<Item = (f64, T)>, reach: f64) -> Option<T> {
    let near = candidates.filter(|candidate| candidate.0 <= reach);
    near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|candidate| candidate.1)
}

impl Snapping<'_> {
    fn reach(&self) -> f64 {
        REACH * self.pixel
    }

    /// The nearest multiple of the grid's spacing. With snapping off, the value is only rounded to
    /// the decimal place of a pixel.
    fn on_grid(&self, value: f64) -> f64 {
        let spacing = grid_spacing(self.pixel);
        match self.is_off {
            true => round_to_step(value, self.pixel),
            false => round_to_step((value / spacing).round() * spacing, self.pixel),
        }
    }

    /// The other walls whose bounding boxes are near that of `feature`, and the arena's sides.
    fn walls_near(&self, [from, to]: Feature) -> Vec<Wall> {
        let arena = self.world.environment.arena.iter().flat_map(|arena| {
            let wall = |ends| Wall { ends, radius: 0.0, part: WorldPart::Arena };
            Vec::from_iter(sides(&box_corners(arena.bounds())).map(wall))
        });
        let all = self.world.walls.around(from, to, self.reach()).copied().chain(arena);
        all.filter(|wall| !self.is_off && wall.part != self.part).collect()
    }

    /// The corners and edges of other walls near `feature`.
    fn targets_near(&self, feature: Feature) -> Vec<Feature> {
        let mut targets = Vec::new();
        for Wall { ends: [from, to], radius, .. } in self.walls_near(feature) {
            let Some(along) = (to - from).direction(0.0) else {
                targets.extend(features(&Obstacle::Circle { center: from, radius }));
                continue;
            };
            let offset = Vector2::new(-along.y, along.x) * radius;
            let lines = match radius == 0.0 || self.is_segment {
                true => vec![[from, to]],
                false => {
                    [offset, -offset].map(|by| [from, to].map(|at| (at + by).map(tidy))).into()
                }
            };
            targets.extend(lines.into_iter().flat_map(|[a, b]| [[a, a], [b, b], [a, b]]));
        }
        targets
    }

    /// Snaps the point `at`, which carries `probes` with it: the corners and edges that may touch
    /// other walls. It also lines up with the `neighbours`.
    fn place(&self, at: Vector2, probes: &[Feature], neighbours: &[Vector2]) -> Snapped<Vector2> {
        let reach = self.reach();
        let pairs = Vec::from_iter(probes.iter().flat_map(|&probe| {
            self.targets_near(probe).into_iter().map(move |target| (probe, target))
        }));
        // The coordinate of `at` when a probe has moved from `from` to `to`.
        let carried = |axis: usize, from: Vector2, to: Vector2| match from[axis] == at[axis] {
            true => to[axis],
            false => tidy(to[axis] + (at[axis] - from[axis])),
        };
        let onto = |(from, to, target): (Vector2, Vector2, Feature)| Snapped {
            value: Vector2::from_fn(|axis, _| carried(axis, from, to)),
            targets: vec![target],
        };

        let corners = pairs.iter().filter(|([a, b], [c, d])| a == b && c == d);
        let corners =
            corners.map(|&([from, _], [to, _])| ((to - from).norm(), (from, to, [to; 2])));
        if let Some(corner) = nearest(corners, reach) {
            return onto(corner);
        }

        // A feature can set a coordinate if it has the same value of it all along.
        let along_edge = |axis: usize| {
            let candidates = pairs.iter().filter_map(|&(probe, target)| {
                let [[a, b], [c, d]] = [probe, target].map(|ends| bounds(ends.into_iter()));
                let overlap =
                    a[1 - axis] <= d[1 - axis] + reach && c[1 - axis] <= b[1 - axis] + reach;
                (a[axis] == b[axis] && c[axis] == d[axis] && overlap && (a != b || c != d))
                    .then(|| ((c[axis] - a[axis]).abs(), (carried(axis, a, c), target)))
            });
            nearest(candidates, reach)
        };
        let edges = [0, 1].map(along_edge);
        if edges == [None; 2] {
            let points = probes.iter().filter(|[a, b]| a == b).map(|probe| probe[0]);
            let oblique = points.flat_map(|from| {
                self.walls_near([from; 2]).into_iter().map(move |mut wall| {
                    if self.is_segment && wall.ends[0] != wall.ends[1] {
                        wall.radius = 0.0;
                    }
                    let (away, distance) = wall.away(from);
                    let to = (from - away * distance).map(tidy);
                    let is_line = wall.radius == 0.0;
                    (distance.abs(), (from, to, if is_line { wall.ends } else { [to; 2] }))
                })
            });
            if let Some(touch) = nearest(oblique, reach) {
                return onto(touch);
            }
        }

        let in_line = |axis: usize| {
            let lines = neighbours.iter().filter(|_| !self.is_off);
            let lines = lines.map(|&other| ((other[axis] - at[axis]).abs(), other[axis]));
            nearest(lines, reach)
        };
        let value = Vector2::from_fn(|axis, _| {
            let snapped = edges[axis].map(|edge| edge.0).or_else(|| in_line(axis));
            snapped.unwrap_or_else(|| self.on_grid(at[axis]))
        });
        Snapped { value, targets: edges.into_iter().flatten().map(|edge| edge.1).collect() }
    }

    /// Snaps a single point. It also lines up with the `neighbours`.
    pub(in crate::app) fn point(&self, at: Vector2, neighbours: &[Vector2]) -> Snapped<Vector2> {
        self.place(at, &[[at; 2]], neighbours)
    }

    /// The box between a fixed corner and one near `at`.
    pub(in crate::app) fn box_to(&self, fixed: Vector2, at: Vector2) -> Snapped<Obstacle> {
        let probes = [at, Vector2::new(at.x, fixed.y), Vector2::new(fixed.x, at.y)];
        self.place(at, &probes.map(|end| [at, end]), &[]).map(|at| {
            let [min, max] = bounds([fixed, at].into_iter());
            Obstacle::Box { min, max }
        })
    }

    /// The circle about `center` that passes near `at`. It touches a wall if one is near.
    pub(in crate::app) fn circle_to(&self, center: Vector2, at: Vector2) -> Snapped<Obstacle> {
        let wanted = (at - center).norm();
        let walls = self.walls_near(Obstacle::Circle { center, radius: wanted }.bounds());
        let touches = walls.iter().map(|wall| wall.away(center)).filter(|touch| touch.1 > 0.0);
        let touch = nearest(touches.map(|touch| ((touch.1 - wanted).abs(), touch)), self.reach());
        let radius = touch.map_or_else(|| self.on_grid(wanted), |touch| tidy(touch.1));
        Snapped {
            value: Obstacle::Circle { center, radius },
            targets: Vec::from_iter(touch.map(|(away, _)| [center - away * radius; 2])),
        }
    }

    /// The shape after dragging one of its handles to `at`.
    pub(in crate::app) fn resized(
        &self,
        shape: &Obstacle,
        handle: usize,
        at: Vector2,
    ) -> Snapped<Obstacle> {
        let mut points = handles(shape);
        let count = points.len();
        let neighbours = [1, count - 1].map(|step| points[(handle + step) % count]);
        match *shape {
            Obstacle::Box { .. } => self.box_to(points[(handle + 2) % 4], at),
            Obstacle::Circle { center, .. } => self.circle_to(center, at),
            _ => self.point(at, &neighbours).map(|at| {
                points[handle] = at;
                match *shape {
                    Obstacle::Segment { thickness, .. } => {
                        Obstacle::Segment { from: points[0], to: points[1], thickness }
                    }
                    _ => Obstacle::Polygon { points },
                }
            }),
        }
    }

    /// The shape after dragging all of it from one point to another. Its size stays the same. The
    /// grid applies to a circle's centre, or else to the corner nearest to `from`.
    pub(in crate::app) fn moved(&self, shape: &Obstacle, [from, to]: Feature) -> Snapped<Obstacle> {
        let corners = handles(shape).into_iter().map(|at| ((at - from).norm(), at));
        let anchor = match *shape {
            Obstacle::Circle { center, .. } => center,
            _ => nearest(corners, f64::INFINITY).unwrap_or(from),
        };
        let shift = to - from;
        let probes = features(shape).into_iter().map(|ends| ends.map(|at| at + shift));
        self.place(anchor + shift, &Vec::from_iter(probes), &[])
            .map(|at| super::walls::mapped(shape, |point| at + (point - anchor)))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::world::{Arena, Environment};

    fn boxed(min: [f64; 2], max: [f64; 2]) -> Obstacle {
        Obstacle::Box { min: min.into(), max: max.into() }
    }

    fn segment(from: [f64; 2], to: [f64; 2], thickness: f64) -> Obstacle {
        Obstacle::Segment { from: from.into(), to: to.into(), thickness }
    }

    fn world() -> Arc<World> {
        World::new(Environment {
            arena: Some(Arena { min: vec![-20.3, -20.3], max: vec![20.3, 20.3] }),
            obstacles: vec![
                boxed([1.13, 1.13], [3.37, 5.37]),
                segment([10.0, 0.0], [14.0, 4.0], 0.0),
                segment([-10.1, 0.1], [-10.1, 6.1], 0.4),
                Obstacle::Circle { center: [0.0, -10.0].into(), radius: 2.5 },
            ],
            ..Environment::default()
        })
    }

    /// At 40 pixels a unit, the grid's spacing is 0.5 and the reach is 0.2.
    fn snapping(world: &World) -> Snapping<'_> {
        let part = WorldPart::Obstacle(9);
        Snapping { world, part, is_segment: false, pixel: 0.025, is_off: false }
    }

    #[test]
    fn a_point_snaps_to_a_corner_an_edge_the_arena_a_neighbour_or_the_grid() {
        let world = world();
        for (at, wanted, targets) in [
            ([1.2, 1.0], [1.13, 1.13], 1),
            ([3.5, 2.9], [3.37, 3.0], 1),
            ([20.2, 7.1], [20.3, 7.0], 1),
            ([-20.2, 20.4], [-20.3, 20.3], 1),
            ([12.1, 1.9], [12.0, 2.0], 1),
            ([-9.8, 3.1], [-9.9, 3.0], 1),
            ([1.56, -7.92], [1.5, -8.0], 1),
            ([7.3, 9.2], [7.21, 9.0], 0),
            ([3.4, 8.1], [3.5, 8.0], 0),
        ] {
            let snapped = snapping(&world).point(at.into(), &[[7.21, 15.0].into()]);
            assert_eq!((snapped.value, snapped.targets.len()), (wanted.into(), targets), "{at:?}");
        }
    }

    #[test]
    fn segments_join_at_their_centre_lines() {
        let world = world();
        let snapping = Snapping { is_segment: true, ..snapping(&world) };
        let snapped = [[-10.0, 6.2], [-9.95, 3.1]].map(|at| snapping.point(at.into(), &[]).value);
        assert_eq!(snapped, [[-10.1, 6.1], [-10.1, 3.0]].map(Vector2::from));
    }

    #[test]
    fn nothing_snaps_to_itself_or_with_snapping_off() {
        let (world, at) = (world(), Vector2::new(1.2049, 1.0912));
        let own = Snapping { part: WorldPart::Obstacle(0), ..snapping(&world) };
        assert_eq!(own.point(at, &[]).value, Vector2::new(1.0, 1.0));
        let off = Snapping { is_off: true, ..snapping(&world) }.point(at, &[[1.1, 0.0].into()]);
        assert_eq!(off, Snapped { value: Vector2::new(1.2, 1.09), targets: Vec::new() });
    }

    #[test]
    fn the_grid_has_round_steps_that_suit_the_zoom() {
        assert_eq!([0.001, 0.025, 0.1, 7.0].map(grid_spacing), [0.02, 0.5, 2.0, 100.0]);
        let world = World::default();
        let fine = Snapping { pixel: 0.008, ..snapping(&world) };
        assert_eq!(fine.point([0.31, -0.69].into(), &[]).value, Vector2::new(0.3, -0.7));
    }

    #[test]
    fn a_moved_wall_keeps_its_size_and_its_edge_meets_a_shorter_one() {
        let (world, long) = (world(), boxed([6.0, -3.0], [6.123, 9.0]));
        let moved = snapping(&world).moved(&long, [[6.0, -2.0].into(), [3.45, -1.9].into()]);
        assert_eq!(moved.value, boxed([3.37, -3.0], [3.493, 9.0]));
        let moved = snapping(&world).moved(&long, [[6.0, -2.0].into(), [0.95, -1.9].into()]);
        assert_eq!(moved.value, boxed([1.007, -3.0], [1.13, 9.0]));
    }

    #[test]
    fn handles_resize_each_shape() {
        let world = world();
        let resized = |shape: &Obstacle, handle, at: [f64; 2]| {
            snapping(&world).resized(shape, handle, at.into()).value
        };
        let shape = boxed([-3.0, -1.0], [-1.0, 8.0]);
        assert_eq!(resized(&shape, 2, [1.0, 9.1]), boxed([-3.0, -1.0], [1.13, 9.0]));
        assert_eq!(resized(&shape, 0, [0.1, -1.0]), boxed([-1.0, -1.0], [0.0, 8.0]));
        let circle = |radius| Obstacle::Circle { center: [6.0, 3.0].into(), radius };
        assert_eq!(resized(&circle(1.0), 0, [7.4, 3.0]), circle(1.5));
        assert_eq!(resized(&circle(1.0), 0, [8.5, 3.0]), circle(2.63));
        assert_eq!(
            resized(&segment([5.0, 9.27], [6.0, 12.0], 0.1), 1, [8.1, 9.4]),
            segment([5.0, 9.27], [8.0, 9.27], 0.1)
        );
    }
}
