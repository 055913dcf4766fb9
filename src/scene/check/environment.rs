//! The rules of meaning for the arena, the obstacles, the map and the fixed disks.

use super::Checker;
use crate::geometry::{Configuration, VectorExt};
use crate::scene::error::FieldPath;
use crate::scene::limits::{
    MAX_CELLS, MAX_CORNERS, MAX_MAP_SIDE, MAX_OBSTACLES, MAX_POLYGON_CORNERS,
};
use crate::tree::Disk;
use crate::wording;
use crate::world::{Arena, Environment, Map, Obstacle, Vector2, World, WorldPart};

/// Why a map of this size cannot be, if it cannot.
pub(crate) fn map_size_fault(width: usize, height: usize) -> Option<String> {
    (width.max(height) > MAX_MAP_SIDE || width * height > MAX_CELLS).then(|| {
        format!("it has {width} by {height} cells; the limits are {MAX_MAP_SIDE} a side and {MAX_CELLS} in all")
    })
}

impl Checker {
    /// Takes a environment as the world from now on, without the parts that are at fault. `place` is the
    /// struct that gives it.
    pub(super) fn environment(&mut self, place: FieldPath, mut environment: Environment) {
        environment.arena = environment.arena.filter(|arena| self.arena(place.at("arena"), arena));
        environment.map = environment.map.filter(|map| self.map(place.at("map"), map));
        if !self.obstacles(place, &environment.obstacles) {
            environment.obstacles.clear();
        }
        environment.floor = environment.floor.filter(|&floor| {
            self.height(
                place.at("floor"),
                self.disks.in_range(&[floor]),
                "a finite height, within 1e9 mean radii of 0",
            )
        });
        environment.downwash = environment.downwash.filter(|factor| {
            self.height(
                place.at("downwash"),
                (1.0..=100.0).contains(factor),
                "a factor from 1 to 100",
            )
        });
        self.disks.0.downwash = environment.downwash.unwrap_or(1.0);
        self.world = World::new(environment);
    }

    /// Returns whether a field about heights can be used.
    fn height(&mut self, place: FieldPath, is_sound: bool, wanted: &str) -> bool {
        if self.dimension != 3 {
            self.fault(
                place,
                format!("it needs points with 3 coordinates, not {}", self.dimension),
            );
        } else if !is_sound {
            self.fault(place, format!("give {wanted}"));
        }
        is_sound && self.dimension == 3
    }

    fn arena(&mut self, place: FieldPath, Arena { min, max }: &Arena) -> bool {
        if !(self.point(place, min) && self.point(place, max)) {
            return false;
        }
        let sound = min.iter().zip(max).all(|(min, max)| min < max);
        if !sound {
            self.fault(place, "`min` must be below `max` on every axis");
        }
        sound
    }

    fn in_range(&self, corners: [Vector2; 2]) -> bool {
        corners.iter().all(|corner| self.disks.in_range(corner.as_slice()))
    }

    fn obstacles(&mut self, within: FieldPath, obstacles: &[Obstacle]) -> bool {
        let corners = |obstacle: &Obstacle| {
            if let Obstacle::Polygon { points } = obstacle { points.len() } else { 4 }
        };
        let (before, all) = (self.faults.len(), obstacles.iter().map(corners).sum::<usize>());
        if obstacles.len() > MAX_OBSTACLES || all > MAX_CORNERS {
            let limits =
                format!("there may be at most {MAX_OBSTACLES}, with {MAX_CORNERS} corners in all");
            self.fault(within.at("obstacles"), limits);
            return false;
        }
        for (index, obstacle) in obstacles.iter().enumerate() {
            let finite = match obstacle {
                Obstacle::Polygon { points } => {
                    points.iter().all(|&point| self.in_range([point; 2]))
                }
                _ => self.in_range(obstacle.bounds()),
            };
            let fault = match obstacle {
                _ if !finite => {
                    Some("use finite numbers, within 1e9 mean radii of the origin".to_owned())
                }
                _ if corners(obstacle) > MAX_POLYGON_CORNERS => {
                    Some(format!("a polygon may have at most {MAX_POLYGON_CORNERS} points"))
                }
                _ => obstacle.fault().map(str::to_owned),
            };
            match (fault, within) {
                (Some(fault), FieldPath::Scene(_)) => self.fault(FieldPath::Obstacle(index), fault),
                (Some(fault), _) => {
                    self.fault(within.at("obstacles"), format!("obstacle {}: {fault}", index + 1))
                }
                (None, _) => {}
            }
        }
        self.faults.len() == before
    }

    fn map(&mut self, place: FieldPath, map: &Map) -> bool {
        let known = |letter: char| Map::FREE.contains(letter) || Map::BLOCKED.contains(letter);
        let row_fault =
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
        let fault = map_size_fault(map.width(), map.rows.len())
            .or_else(|| map.rows.iter().enumerate().find_map(row_fault))
            .or_else(|| (map.width() == 0).then(|| "it has no cells".to_owned()))
            .or_else(|| {
                let sound = map.cell > 0.0 && self.in_range(map.bounds());
                (!sound).then(|| {
                    "`cell` must be above 0, and all within 1e9 mean radii of the origin".to_owned()
                })
            });
        fault.map(|fault| self.fault(place, fault)).is_none()
    }

    /// Returns whether a disk can stand there.
    pub(super) fn clear_of_walls(&mut self, place: FieldPath, disk: Disk, point: &[f64]) -> bool {
        let Some(part) = self.world.penetrated_part(&self.disks.0, disk, point) else {
            return true;
        };
        let advice =
            if part == WorldPart::Floor { "raise it" } else { "move it, or make it smaller" };
        self.fault(place, format!("disk {disk} reaches into {part}; {advice}"));
        false
    }

    /// Only worth asking if all else is sound.
    pub(super) fn reachable(
        &mut self,
        place: impl Fn(usize) -> FieldPath,
        x: &Configuration,
        goal: &Configuration,
    ) {
        if self.world.environment.is_open() || !self.faults.is_empty() {
            return;
        }
        let (group, moves) = (&self.disks.0, |disk: &Disk| x[disk.index()] != goal[disk.index()]);
        let entry = |disk: Disk| {
            (disk, group.radii[disk], [x, goal].map(|all| Vector2::padded(&all[disk.index()])))
        };
        let disks = Disk::all(x.disk_count()).filter(moves).map(entry).collect();
        for disk in self.world.mesh(group, x, goal).cut_off(disks) {
            let message = format!("disk {disk} cannot reach it: no way there is wide enough");
            self.fault(place(disk.index()), message);
        }
    }
}
