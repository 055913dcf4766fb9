//! Gives a scene a drive, or the size and limits of a real robot.

use std::sync::Arc;

use crate::geometry::Group;
use crate::scene::{CameraMode, Draft, Points, Scene, SceneError};
use crate::sim::round_to_step;
use crate::strategy::{DEFAULT_SPEED, Drive, Preset};
use crate::world::{Arena, Map, Obstacle};

/// A scene that has been given a real robot.
pub(crate) struct WithPreset {
    pub(crate) scene: Scene,
    /// The factor by which every length was multiplied, unless only the robots changed.
    pub(crate) scaled_by: Option<f64>,
}

impl Scene {
    /// Gives the scene a real robot's size and limits.
    ///
    /// In a scene that may be in metres, only the robots change, and it is an error if they do not
    /// fit between its walls. Any other scene is scaled, so that its mean radius is the robot's. So
    /// is a scene in open space in which the robots would overlap.
    pub(crate) fn with_preset(&self, preset: Preset) -> Result<WithPreset, SceneError> {
        let problem = self.problem();
        if problem.may_be_in_metres() {
            let resized = self.edited(|draft| {
                for disk in draft.disks.iter_mut().filter(|disk| !disk.fixed) {
                    disk.radius = preset.radius;
                }
                draft.set_limits(preset);
            });
            if resized.is_ok() || problem.world.environment.has_walls() {
                return Ok(WithPreset { scene: resized?, scaled_by: None });
            }
        }
        let factor = preset.radius / problem.disks.0.mean_radius;
        let scene = self.edited(|draft| {
            draft.scale(factor);
            draft.set_limits(preset);
        })?;
        Ok(WithPreset { scene, scaled_by: Some(factor) })
    }
}

impl Draft {
    fn mean_radius(&self) -> f64 {
        Group::new(self.disks.iter().map(|disk| disk.radius).collect(), None, None).mean_radius
    }

    /// Sets the drive. It needs a speed limit, so the default one is filled in wherever there is none.
    pub(crate) fn set_drive(&mut self, drive: Option<Drive>) {
        let mean_radius = self.mean_radius();
        let speed = self
            .max_speed
            .unwrap_or(round_to_step(DEFAULT_SPEED * mean_radius, 0.01 * mean_radius));
        let limits = self.events.iter_mut().filter_map(|event| event.max_speed.as_mut());
        for limit in limits.chain([&mut self.max_speed]).filter(|_| drive.is_some()) {
            limit.get_or_insert(speed);
        }
        self.drive = drive;
    }

    fn set_limits(&mut self, preset: Preset) {
        for limit in self.events.iter_mut().filter_map(|event| event.max_speed.as_mut()?.as_mut()) {
            *limit = limit.min(preset.max_speed);
        }
        self.max_speed = Some(preset.max_speed);
        self.set_drive(Some(preset.drive));
    }

    /// Multiplies every length and speed by `factor`.
    fn scale(&mut self, factor: f64) {
        // Fourteen digits hide the product's rounding error, and still let disks that touched touch.
        let scale = |value: &mut f64| {
            *value = format!("{:.13e}", *value * factor).parse().unwrap_or(*value * factor)
        };
        let lengths = [
            &mut self.alpha,
            &mut self.beta,
            &mut self.max_speed,
            &mut self.tolerance,
            &mut self.floor,
        ];
        lengths.into_iter().flatten().for_each(scale);
        scale_walls(self.arena.as_mut(), &mut self.obstacles, self.map.as_mut(), scale);
        for disk in &mut self.disks {
            disk.start
                .iter_mut()
                .chain(disk.goal.iter_mut().flatten())
                .chain([&mut disk.radius])
                .for_each(scale);
        }
        for event in &mut self.events {
            let speed = event.max_speed.as_mut().and_then(Option::as_mut);
            [event.alpha.as_mut(), event.beta.as_mut(), speed]
                .into_iter()
                .flatten()
                .for_each(scale);
            let (arena, map) = (
                event.arena.as_mut().and_then(Option::as_mut),
                event.map.as_mut().and_then(Option::as_mut),
            );
            scale_walls(arena, event.obstacles.as_deref_mut().unwrap_or_default(), map, scale);
            for points in [&mut event.goals, &mut event.positions].into_iter().flatten() {
                match points {
                    Points::All(all) => all.iter_mut().flatten().for_each(scale),
                    Points::Subset(subset) => {
                        subset.iter_mut().flat_map(|entry| &mut entry.1).for_each(scale)
                    }
                }
            }
            if let Some(CameraMode::Fixed(view)) = &mut event.directive.camera {
                view.center.iter_mut().chain(&mut view.size).for_each(scale);
            }
        }
    }
}

fn scale_walls(
    arena: Option<&mut Arena>,
    obstacles: &mut [Obstacle],
    map: Option<&mut Arc<Map>>,
    scale: impl Fn(&mut f64) + Copy,
) {
    arena.into_iter().flat_map(|arena| arena.min.iter_mut().chain(&mut arena.max)).for_each(scale);
    map.into_iter()
        .map(Arc::make_mut)
        .flat_map(|map| map.origin.iter_mut().chain([&mut map.cell]))
        .for_each(scale);
    for obstacle in obstacles {
        match obstacle {
            Obstacle::Box { min, max } => min.iter_mut().chain(max).for_each(scale),
            Obstacle::Circle { center, radius } => {
                center.iter_mut().chain([radius]).for_each(scale)
            }
            Obstacle::Polygon { points } => points.iter_mut().flatten().for_each(scale),
            Obstacle::Segment { from, to, thickness } => {
                from.iter_mut().chain(to).chain([thickness]).for_each(scale)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::scene::{Scene, built_in_names};
    use crate::strategy::PRESETS;

    #[test]
    fn a_preset_scales_a_built_in_scene_or_keeps_its_walls() {
        let scenes = built_in_names().map(|name| Scene::built_in(name).unwrap());
        for scene in scenes.filter(|scene| scene.problem().start.dimension() == 2) {
            for preset in PRESETS {
                let old = scene.problem();
                let Ok(changed) = scene.with_preset(preset) else {
                    assert!(old.may_be_in_metres() && preset.radius > old.disks.0.mean_radius);
                    continue;
                };
                let new = changed.scene.problem();
                assert_eq!(new.drive, Some(preset.drive));
                assert_eq!(new.max_speed, Some(preset.max_speed));
                if changed.scaled_by.is_none() {
                    assert_eq!(new.world.environment, old.world.environment);
                    assert_eq!((&new.start, &new.goal), (&old.start, &old.goal));
                    continue;
                }
                assert!((new.disks.0.mean_radius - preset.radius).abs() < 1e-12);
                let [before, after] = [old, new].map(|problem| {
                    problem.start.clearance(&problem.disks.0) / problem.disks.0.mean_radius
                });
                assert!((before - after).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn a_building_in_metres_keeps_its_size() {
        let building = |y: f64| {
            let disks = format!("[(start: (1, {y}), goal: (29, 5), radius: 0.12)]");
            let text =
                format!("(version: 2, arena: (min: (0, 0), max: (30.2, 15)), disks: {disks})");
            text.parse::<Scene>().unwrap()
        };
        let turtlebot_4 = PRESETS[1];
        let changed = building(5.0).with_preset(turtlebot_4).unwrap().scene;
        assert_eq!(changed.draft().arena, building(5.0).draft().arena);
        assert_eq!(changed.draft().disks[0].radius, turtlebot_4.radius);
        assert!(building(0.15).with_preset(turtlebot_4).is_err());
    }
}
