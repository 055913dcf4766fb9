//! Draws the arena, obstacles and grid map (as 2D shapes from above, otherwise as columns), and the
//! planned paths around them.

use super::Canvas;
use crate::geometry::{Vector, VectorExt, extent};
use crate::picture::convex::cut;
use crate::picture::{Moment, Point, Rect};
use crate::world::{Arena, Obstacle, Vector2, WorldPart, bounds, box_corners};

/// A grid map is outlined only if its cells are at least this many pixels wide.
const MIN_OUTLINED_CELL: f64 = 5.0;
/// More translucent columns than this would obscure the scene, so only their footprints are drawn.
const MAX_COLUMNS: usize = 400;

/// A segment that is thinner than this many pixels is drawn as a line.
const MIN_FILLED_THICKNESS: f64 = 1.5;

impl Moment<'_> {
    /// The arena as it bounds the disks: a floor inside it replaces its underside.
    fn arena(&self) -> Option<Arena> {
        let environment = &self.run.world().environment;
        let mut arena = environment.arena.clone()?;
        if let Some((floor, underside)) = environment.floor.zip(arena.min.get_mut(2)) {
            *underside = underside.max(floor);
        }
        Some(arena)
    }

    /// The box that gives the columns their extent: the arena, or else a box around the starts and
    /// goals.
    fn column_span(&self) -> Arena {
        self.arena().unwrap_or_else(|| {
            let (start, padding) =
                (&self.player.problem().start, 2.0 * self.run.disks().0.mean_radius);
            let [min, max] = extent([start, self.run.goal().unwrap_or(start)]);
            let shifted =
                |corner: Vec<f64>, by: f64| corner.into_iter().map(|value| value + by).collect();
            Arena { min: shifted(min, -padding), max: shifted(max, padding) }
        })
    }

    /// Converts a point of the xy plane to display coordinates, taking its other coordinates from
    /// `rest`.
    pub(crate) fn lifted(&self, at: Vector2, rest: &[f64]) -> Vector<3> {
        self.look.space.show(&[at.as_slice(), &rest[2..]].concat())
    }

    /// The corners of the bounding box of all walls, in display coordinates.
    pub(in crate::picture) fn wall_corners(&self) -> Vec<Vector<3>> {
        let environment = &self.run.world().environment;
        if !environment.has_walls() {
            return Vec::new();
        }
        let (span, area) = (self.column_span(), environment.arena.as_ref().map(Arena::bounds));
        let corners = box_corners(area.unwrap_or_else(|| bounds(environment.extremes())));
        corners
            .into_iter()
            .flat_map(|at| [&span.min, &span.max].map(|rest| self.lifted(at, rest)))
            .collect()
    }
}

/// Clips a convex polygon to a rectangle.
fn clipped(polygon: &[Point], rect: Rect) -> Vec<Point> {
    let inward = [Point::x(), Point::y(), -Point::x(), -Point::y()];
    let corners = [rect.at(0.0, 0.0), rect.at(0.0, 0.0), rect.at(1.0, 1.0), rect.at(1.0, 1.0)];
    corners
        .into_iter()
        .zip(inward)
        .fold(polygon.to_vec(), |rest, (on, normal)| cut(&rest, on, normal).0)
}

impl Canvas<'_> {
    /// The screen position of a point of the xy plane, in a view from above.
    fn screen_from_above(&self, at: Vector2) -> Point {
        self.view.screen(self.moment.look.space.show(at.as_slice()))
    }

    /// The visible part of the arena as a polygon on screen, or else the whole view.
    pub(super) fn visible_arena(&self) -> Vec<Point> {
        match self
            .moment
            .run
            .world()
            .environment
            .arena
            .as_ref()
            .filter(|_| self.moment.look.space.is_from_above())
        {
            Some(arena) => clipped(
                &box_corners(arena.bounds()).map(|at| self.screen_from_above(at)),
                self.view.rect.inset([-4.0; 4]),
            ),
            None => self.view.rect.corners().to_vec(),
        }
    }

    /// Draws the arena's background, which lies under the lines and trails.
    pub(super) fn ground(&mut self) {
        let Some(Arena { min, max }) = &self.moment.arena() else { return };
        let (moment, view) = (self.moment, self.view);
        let [low, high] = [min, max].map(|corner| moment.look.space.show(corner));
        let face = |z: f64| box_corners([low.xy(), high.xy()]).map(|at| view.screen(at.push(z)));
        self.picture.polygon(clipped(&face(low.z), view.rect), moment.theme.ground);
        if moment.look.space.is_3d() {
            let pen = moment.theme.wall_edge.faded(0.6).pen(1.0);
            self.picture.outline(face(high.z), pen);
            (0..4).for_each(|k| self.picture.line([face(low.z)[k], face(high.z)[k]], pen));
        }
        if !moment.look.space.is_from_above() {
            self.picture.outline(face(low.z), moment.theme.wall_edge.pen(1.5));
        }
    }

    pub(super) fn walls(&mut self) {
        match self.moment.run.world().environment.has_walls() {
            true if self.moment.look.space.is_from_above() => self.walls_from_above(),
            true => self.columns(),
            false => {}
        }
    }

    /// Draws the walls from above. All outlines go under all fills, so that overlapping shapes
    /// merge.
    fn walls_from_above(&mut self) {
        let (world, theme, view) = (self.moment.run.world(), self.moment.theme, self.view);
        let plane = |at: Point| {
            Vector2::from_column_slice(&self.moment.look.space.lift(&[0.0; 2], view.world(at)))
        };
        let [low, high] = bounds(view.rect.inset([-4.0; 4]).corners().into_iter().map(plane));
        let is_visible = |[min, max]: [Vector2; 2]| min <= high && max >= low;
        let (tolerance, width) =
            (0.1 / view.scale, (0.3 * self.mean_radius_pixels()).clamp(2.0, 3.0));
        let blocks = world.walls.blocks.iter().filter(|&&block| is_visible(block));
        let mut pieces =
            Vec::from_iter(blocks.map(|&[min, max]| box_corners([min.sup(&low), max.inf(&high)])));
        let is_outlined = world
            .environment
            .map
            .as_ref()
            .is_none_or(|map| map.cell * view.scale >= MIN_OUTLINED_CELL);
        if is_outlined {
            // Draw each edge as a rectangle, so that two of them meet in a square corner.
            let half = 0.5 * width / view.scale;
            let edges =
                world.walls.around(low, high, 0.0).filter(|wall| wall.part == WorldPart::Map);
            let edges = edges.map(|wall| bounds(wall.ends.into_iter()));
            let edges = edges.map(|[min, max]| {
                box_corners([min.add_scalar(-half).sup(&low), max.add_scalar(half).inf(&high)])
            });
            self.picture.area(
                edges.map(|piece| piece.map(|at| self.screen_from_above(at))).collect(),
                theme.wall_edge,
            );
        }
        let mut segment_fills = Vec::new();
        for obstacle in
            world.environment.obstacles.iter().filter(|obstacle| is_visible(obstacle.bounds()))
        {
            if let Obstacle::Segment { from, to, thickness } = *obstacle {
                // A stroked outline would fold over on itself when the segment is thin.
                let ([from, to], pixels) =
                    ([from, to].map(|at| self.screen_from_above(at)), thickness * view.scale);
                let capsule = |thickness: f64| {
                    let outline = Obstacle::Segment { from, to, thickness }.outline(0.1);
                    clipped(&outline, view.rect.inset([-4.0; 4]))
                };
                self.picture.polygon(capsule(pixels + width), theme.wall_edge);
                segment_fills.extend((pixels >= MIN_FILLED_THICKNESS).then(|| capsule(pixels)));
                continue;
            }
            let outline = Vec::from_iter(
                obstacle.outline(tolerance).into_iter().map(|at| self.screen_from_above(at)),
            );
            self.picture.outline(outline, theme.wall_edge.pen(width));
            pieces.extend(obstacle.pieces(tolerance));
        }
        let fill = if is_outlined { theme.wall } else { theme.wall.mixed(theme.wall_edge, 0.4) };
        self.picture.area(
            pieces.into_iter().map(|piece| piece.map(|at| self.screen_from_above(at))).collect(),
            fill,
        );
        segment_fills.into_iter().for_each(|outline| self.picture.polygon(outline, fill));
        if let Some([min, max]) = world.environment.arena.as_ref().map(Arena::bounds) {
            let half = 0.5 * width / view.scale;
            let corners = box_corners([min.add_scalar(-half), max.add_scalar(half)])
                .map(|at| self.screen_from_above(at));
            self.picture.outline(corners, theme.wall_edge.pen(width));
        }
    }

    /// Draws the walls as columns. They are translucent, because disks pass both in front of and
    /// behind them.
    fn columns(&mut self) {
        let (moment, view, span) = (self.moment, self.view, self.moment.column_span());
        let (world, theme, tolerance) = (moment.run.world(), moment.theme, 0.3 / view.scale);
        let [foot, top] = [&span.min, &span.max]
            .map(|rest| move |at: Vector2| view.screen(moment.lifted(at, rest)));
        let blocks = world.walls.blocks.iter().map(|&block| box_corners(block));
        let pieces = Vec::from_iter(blocks.clone().chain(
            world.environment.obstacles.iter().flat_map(|obstacle| obstacle.pieces(tolerance)),
        ));
        self.picture.area(pieces.iter().map(|piece| piece.map(foot)).collect(), theme.wall);
        let outline = |obstacle: &Obstacle| match *obstacle {
            Obstacle::Segment { from, to, thickness }
                if thickness * view.scale < MIN_FILLED_THICKNESS =>
            {
                vec![from, to]
            }
            _ => obstacle.outline(tolerance),
        };
        let outlines = Vec::from_iter(world.environment.obstacles.iter().map(outline));
        for line in outlines.iter().filter(|outline| outline.len() == 2) {
            self.picture.line(line.iter().copied().map(foot), theme.wall_edge.pen(2.0));
        }
        if world.walls.blocks.len() + outlines.len() > MAX_COLUMNS {
            return;
        }
        let pen = theme.wall_edge.faded(0.8).pen(1.0);
        for outline in blocks.map(Vec::from).chain(outlines) {
            if let [a, b] = outline[..] {
                let face = [foot(a), foot(b), top(b), top(a)];
                self.picture.area(vec![face], theme.wall_edge.faded(0.3));
                (0..4).for_each(|k| self.picture.line([face[k], face[(k + 1) % 4]], pen));
                continue;
            }
            let sides = outline.iter().zip(outline.iter().cycle().skip(1));
            let sides = sides.map(|(&a, &b)| [foot(a), foot(b), top(b), top(a)]);
            self.picture.area(sides.collect(), theme.wall_edge.faded(0.2));
            self.picture.outline(outline.iter().copied().map(foot), pen);
            self.picture.outline(outline.iter().copied().map(top), pen);
            // A rounded column has upright edges only at its silhouette.
            let across = |at: &&Vector2| (top(**at) - foot(**at)).perp(&foot(**at));
            let order = |a: &&Vector2, b: &&Vector2| across(a).total_cmp(&across(b));
            let silhouette = [outline.iter().min_by(order), outline.iter().max_by(order)];
            let uprights = match outline.len() < 8 {
                true => Vec::from_iter(&outline),
                false => silhouette.into_iter().flatten().collect(),
            };
            uprights.into_iter().for_each(|&at| self.picture.line([foot(at), top(at)], pen));
        }
    }

    /// Draws each disk's planned path: around the walls, or else straight to its target.
    pub(super) fn planned_paths(&mut self) {
        let (moment, is_crowded) = (self.moment, self.moment.count() > 64);
        for disk in moment.run.disks_away() {
            let [from, to] =
                [moment.run.positions(), moment.run.target()].map(|x| &x[disk.index()]);
            let corners = moment
                .run
                .planned_path(disk)
                .unwrap_or_else(|| [from, to].map(Vector2::padded).to_vec());
            let lengths = corners.windows(2).map(|ends| (ends[1] - ends[0]).norm());
            let (total, mut travelled) = (lengths.clone().sum::<f64>(), 0.0);
            let later = corners[1..].iter().zip(lengths).map(|(&corner, length)| {
                travelled += length;
                let fraction = if total > 0.0 { travelled / total } else { 1.0 };
                moment.lifted(
                    corner,
                    &Vec::from_iter(from.iter().zip(to).map(|(a, b)| a + (b - a) * fraction)),
                )
            });
            let places = [moment.position(disk)].into_iter().chain(later);
            let mut points = Vec::from_iter(places.map(|at| self.view.screen(at)));
            // End the line at the goal ring, so that it does not cross the label.
            let (end, radius) = (points[points.len() - 1], self.radius_pixels(disk));
            while points.pop_if(|at| (*at - end).norm() <= radius).is_some() {}
            points.extend(points.last().map(|&last| end + (last - end).normalize() * radius));
            let color = moment.color(disk);
            let pen = if is_crowded {
                color.faded(0.3).pen(1.0)
            } else {
                color.faded(0.7).pen(1.3).dashed(4.0)
            };
            self.picture.line(points, pen);
        }
    }
}
