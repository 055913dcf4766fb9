//! Validates the arena, obstacles, map, floor and downwash, and checks the disks against them.

use super::Checker;
use crate::geometry::{Configuration, VectorExt};
use crate::scene::SceneError;
use crate::scene::error::FieldPath;
use crate::scene::limits::{
    MAX_CELLS, MAX_CORNERS, MAX_CROSSINGS, MAX_MAP_SIDE, MAX_NEAR_PAIRS, MAX_OBSTACLES,
    MAX_OUTLINE_CORNERS, MAX_POLYGON_CORNERS,
};
use crate::tree::Disk;
use crate::wording;
use crate::world::{
    Arena, Environment, Map, Obstacle, SidePairs, Vector2, World, WorldPart, outline_corners,
};

/// An error message if a map with this many cells is too large.
pub(crate) fn map_size_error(width: usize, height: usize) -> Option<String> {
    (width.max(height) > MAX_MAP_SIDE || width.saturating_mul(height) > MAX_CELLS).then(|| {
        format!("it has {width} by {height} cells; the limits are {MAX_MAP_SIDE} a side and {MAX_CELLS} in all")
    })
}

/// The goals that must be reachable from the start positions, in the scene's own environment. They
/// are collected first, so that one navmesh answers for all of them.
#[derive(Default)]
pub(super) struct Reachability {
    goals: Vec<(FieldPath, Disk, Vector2)>,
    /// The latest goals, so that an event adds only those that it changes.
    latest: Option<Configuration>,
}

impl Checker {
    /// Checks `environment` and makes it the current one, without its invalid parts. `path` is the
    /// scene or event that gives it.
    pub(super) fn check_environment(&mut self, path: FieldPath, mut environment: Environment) {
        environment.arena =
            environment.arena.filter(|arena| self.check_arena(path.at("arena"), arena));
        let current = &self.world.environment;
        let (is_new_map, are_new_obstacles) =
            (environment.map != current.map, environment.obstacles != current.obstacles);
        environment.map =
            environment.map.filter(|map| !is_new_map || self.check_map(path.at("map"), map));
        if are_new_obstacles && !self.check_obstacles(path, &environment.obstacles) {
            environment.obstacles.clear();
        }
        if (is_new_map || are_new_obstacles) && !self.check_outlines(path, &environment) {
            (environment.obstacles, environment.map) = (Vec::new(), None);
        }
        environment.floor = environment.floor.filter(|&floor| {
            self.check_3d_field(
                path.at("floor"),
                self.disks.in_range(&[floor]),
                "a finite height, within 1e9 mean radii of 0",
            )
        });
        environment.downwash = environment.downwash.filter(|factor| {
            self.check_3d_field(
                path.at("downwash"),
                (1.0..=100.0).contains(factor),
                "a factor from 1 to 100",
            )
        });
        self.disks.0.downwash = environment.downwash.unwrap_or(1.0);
        self.world = World::new(environment);
    }

    /// Checks a field that applies only in 3D, and returns whether it can be used.
    fn check_3d_field(&mut self, path: FieldPath, is_valid: bool, requirement: &str) -> bool {
        if self.dimension != 3 {
            self.error(path, format!("it needs points with 3 coordinates, not {}", self.dimension));
        } else if !is_valid {
            self.error(path, format!("give {requirement}"));
        }
        is_valid && self.dimension == 3
    }

    /// Returns whether the arena is valid.
    fn check_arena(&mut self, path: FieldPath, Arena { min, max }: &Arena) -> bool {
        if !(self.check_point(path, min) && self.check_point(path, max)) {
            return false;
        }
        let valid = min.iter().zip(max).all(|(min, max)| min < max);
        if !valid {
            self.error(path, "`min` must be below `max` on every axis");
        }
        valid
    }

    /// Whether both corners of a bounding box are finite and near enough to the origin.
    fn in_range(&self, corners: [Vector2; 2]) -> bool {
        corners.iter().all(|corner| self.disks.in_range(corner.as_slice()))
    }

    /// Returns whether all obstacles of the scene or event at `parent` are valid.
    fn check_obstacles(&mut self, parent: FieldPath, obstacles: &[Obstacle]) -> bool {
        let corners = |obstacle: &Obstacle| {
            if let Obstacle::Polygon { points } = obstacle { points.len() } else { 4 }
        };
        let (errors_before, all) =
            (self.errors.len(), obstacles.iter().map(corners).sum::<usize>());
        if obstacles.len() > MAX_OBSTACLES || all > MAX_CORNERS {
            let limits =
                format!("there may be at most {MAX_OBSTACLES}, with {MAX_CORNERS} corners in all");
            self.error(parent.at("obstacles"), limits);
            return false;
        }
        for (index, obstacle) in obstacles.iter().enumerate() {
            let finite = match obstacle {
                Obstacle::Polygon { points } => {
                    points.iter().all(|&point| self.in_range([point; 2]))
                }
                Obstacle::Segment { from, to, thickness } => {
                    self.in_range([*from, *to]) && self.disks.in_range(&[*thickness])
                }
                _ => self.in_range(obstacle.bounds()),
            };
            let error = match obstacle {
                _ if !finite => {
                    Some("use finite numbers, within 1e9 mean radii of the origin".to_owned())
                }
                _ if corners(obstacle) > MAX_POLYGON_CORNERS => {
                    Some(format!("a polygon may have at most {MAX_POLYGON_CORNERS} points"))
                }
                _ => obstacle.shape_error().map(str::to_owned),
            };
            match (error, parent) {
                (Some(error), FieldPath::Scene(_)) => self.error(FieldPath::Obstacle(index), error),
                (Some(error), _) => {
                    self.error(parent.at("obstacles"), format!("obstacle {}: {error}", index + 1))
                }
                (None, _) => {}
            }
        }
        self.errors.len() == errors_before
    }

    /// Returns whether the obstacles and the map together are simple enough for a navmesh.
    fn check_outlines(&mut self, parent: FieldPath, environment: &Environment) -> bool {
        let (obstacles, mean_radius) = (&environment.obstacles, self.disks.0.mean_radius);
        let path = parent.at(if obstacles.is_empty() { "map" } else { "obstacles" });
        let blocks = environment.blocks();
        let corners = outline_corners(obstacles, &blocks, mean_radius);
        if corners > MAX_OUTLINE_CORNERS {
            let limit = format!("the limit is {MAX_OUTLINE_CORNERS}; simplify them");
            self.error(path, format!("the walls' outlines have {corners} corners, and {limit}"));
            return false;
        }
        // Outlines need a valid mean radius, and after an error no navmesh is built.
        if !self.errors.is_empty() {
            return true;
        }
        let limits = SidePairs { near: MAX_NEAR_PAIRS - self.near_pairs, crossing: MAX_CROSSINGS };
        let pairs = SidePairs::count(obstacles, &blocks, mean_radius, limits);
        if pairs.crossing > MAX_CROSSINGS {
            let advice = "merge the walls that overlap, or remove some";
            self.error(path, format!("walls may cross at most {MAX_CROSSINGS} times; {advice}"));
            return false;
        }
        self.add_near_pairs(path, pairs.near)
    }

    /// Counts pairs against the limit, and returns whether they are within it.
    fn add_near_pairs(&mut self, path: FieldPath, pairs: usize) -> bool {
        self.near_pairs += pairs;
        if self.near_pairs > MAX_NEAR_PAIRS {
            let message = format!(
                "the bounding boxes of walls overlap each other or disks over {MAX_NEAR_PAIRS} \
                 times; use fewer long, slanted walls"
            );
            self.error(path, message);
        }
        self.near_pairs <= MAX_NEAR_PAIRS
    }

    /// Returns whether the map is valid.
    fn check_map(&mut self, path: FieldPath, map: &Map) -> bool {
        let known = |letter: char| Map::FREE.contains(letter) || Map::BLOCKED.contains(letter);
        let row_error =
            |(index, row): (usize, &String)| match row.chars().find(|&letter| !known(letter)) {
                Some(letter) => Some(format!(
                    "row {} has {letter:?}; write . for a free cell and # for a blocked one",
                    index + 1
                )),
                None => (row.len() != map.width()).then(|| {
                    format!(
                        "row {} has {}, but row 1 has {}",
                        index + 1,
                        wording::count(row.len(), "cell"),
                        map.width()
                    )
                }),
            };
        let error = map_size_error(map.width(), map.rows.len())
            .or_else(|| map.rows.iter().enumerate().find_map(row_error))
            .or_else(|| (map.width() == 0).then(|| "it has no cells".to_owned()))
            .or_else(|| {
                let valid = map.cell > 0.0 && self.in_range(map.bounds());
                (!valid).then(|| {
                    "`cell` must be above 0, and the map within 1e9 mean radii of the origin"
                        .to_owned()
                })
            });
        error.map(|error| self.error(path, error)).is_none()
    }

    /// Checks that a disk at `point` penetrates no wall or floor, and returns whether it is clear.
    pub(super) fn check_clear_of_walls(
        &mut self,
        path: FieldPath,
        disk: Disk,
        point: &[f64],
    ) -> bool {
        let (at, radius) = (Vector2::padded(point), self.disks.0.wall_radius(disk));
        if self.near_pairs > MAX_NEAR_PAIRS
            || !self.add_near_pairs(path, self.world.penetration_tests(at, radius))
        {
            return false;
        }
        let Some(wall) = self.world.penetration(&self.disks.0, disk, point) else { return true };
        let advice = match self.world.penetrated_part(&self.disks.0, disk, point) {
            Some(WorldPart::Floor) => "raise it",
            _ => "move it, or make it smaller",
        };
        self.error(path, format!("disk {disk} reaches into {wall}; {advice}"));
        false
    }

    /// Notes that each disk needs a path from the start positions `x` to its goal.
    /// [`Self::report_unreachable`] gives the errors.
    pub(super) fn check_reachable(
        &mut self,
        path: impl Fn(usize) -> FieldPath,
        x: &Configuration,
        goal: &Configuration,
    ) {
        if self.world.environment.is_open() || self.allows_overlaps || !self.errors.is_empty() {
            return;
        }
        let Reachability { goals, latest } = &mut self.reachability;
        let is_new =
            |&k: &usize| goal[k] != x[k] && latest.as_ref().is_none_or(|old| goal[k] != old[k]);
        let entry = |k: usize| (path(k), Disk::new(k), Vector2::padded(&goal[k]));
        goals.extend((0..x.disk_count()).filter(is_new).map(entry));
        *latest = Some(goal.clone());
    }

    /// Reports each noted goal to which no path is wide enough. The arguments are the scene's own.
    /// This builds a navmesh, which is slow and needs a valid scene, so it is skipped after any
    /// error.
    pub(super) fn report_unreachable(
        &mut self,
        world: &World,
        start: &Configuration,
        goal: &Configuration,
    ) {
        let goals = std::mem::take(&mut self.reachability.goals);
        if goals.is_empty() || !self.errors.is_empty() {
            return;
        }
        let group = &self.disks.0;
        let trips = Vec::from_iter(goals.iter().map(|&(_, disk, goal)| {
            (group.radii[disk], [Vector2::padded(&start[disk.index()]), goal])
        }));
        let cut_off = world.mesh(group, start, goal).cut_off(&trips);
        for index in cut_off.into_iter().take(SceneError::MAX_LISTED + 1) {
            let (path, disk, _) = goals[index];
            self.error(path, format!("disk {disk} cannot reach it: no path to it is wide enough"));
        }
    }
}
