//! A take: one sample per window frame, with enough data to reproduce that frame exactly.

use std::sync::Arc;

use crate::app::editing::Session;
use crate::app::editing::undo::maps_in;
use crate::picture::frames::Pointer;
use crate::picture::{DiskStyles, Focus, ViewOptions};
use crate::scene::{CameraMode, Event, PortalStage, Scene, SceneError, View, ViewDirective};
use crate::sim::{TimedAction, round_to_step};
use crate::tick::seconds;
use crate::world::Map;

/// Recording stops at this memory use, which is about an hour with few drags.
const MAX_BYTES: usize = 40 << 20;
/// The minimum number of ticks between camera events in a take that is saved as a scene.
const CAMERA_SPACING: u64 = 6;

/// The camera and view settings of one frame.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::app) struct RecordedView {
    pub(in crate::app) view: View,
    /// Whether the user has panned or zoomed.
    pub(in crate::app) manual: bool,
    pub(in crate::app) options: ViewOptions,
    pub(in crate::app) focus: Option<Focus>,
    pub(in crate::app) stage: Option<PortalStage>,
    pub(in crate::app) tree_space: bool,
    pub(in crate::app) pointer: Option<Pointer>,
}

/// One frame of the window.
pub(super) struct Sample {
    /// Seconds into the take.
    pub(super) time: f64,
    /// The displayed simulation time, in ticks.
    pub(super) ticks: f64,
    pub(super) recorded_view: RecordedView,
    pub(super) origin: Arc<Scene>,
    pub(super) styles: Arc<DiskStyles>,
    /// How the script of timed actions changed, if it did: the length of the unchanged prefix, and
    /// the actions after it.
    pub(super) script: Option<(usize, Vec<TimedAction>)>,
}

#[derive(Default)]
pub(in crate::app) struct Take {
    pub(super) samples: Vec<Sample>,
    /// The script at the last sample.
    script: Arc<[TimedAction]>,
    /// Estimated memory use.
    bytes: usize,
}

impl Take {
    /// Records the current frame, `seconds` after the previous one. The displayed time is `lag`
    /// ticks before the playhead.
    pub(in crate::app) fn add(
        &mut self,
        seconds: f64,
        session: &Session,
        lag: f64,
        recorded_view: RecordedView,
    ) {
        let script = &session.player.problem().script;
        let change = (!Arc::ptr_eq(script, &self.script)).then(|| {
            let kept = TimedAction::common_prefix(&self.script, script);
            (kept, script[kept..].to_vec())
        });
        let last = self.samples.last();
        let new_scene = last.is_none_or(|last| !Arc::ptr_eq(&last.origin, session.origin()));
        self.bytes += size_of::<Sample>()
            + change.as_ref().map_or(0, |change| TimedAction::memory_bytes(&change.1));
        if change.is_some() {
            self.bytes += Map::bytes_beyond(maps_in(script), maps_in(&self.script));
        }
        self.bytes += usize::from(new_scene) * 500 * session.styles.labels.len();
        self.samples.push(Sample {
            time: last.map_or(0.0, |last| last.time + seconds),
            ticks: (session.run().ticks() as f64 - lag).max(0.0),
            recorded_view,
            origin: session.origin().clone(),
            styles: session.styles.clone(),
            script: change,
        });
        self.script = script.clone();
    }

    pub(in crate::app) fn is_full(&self) -> bool {
        self.bytes > MAX_BYTES
    }

    /// The duration, in seconds.
    pub(in crate::app) fn length(&self) -> f64 {
        self.samples.last().map_or(0.0, |sample| sample.time)
    }

    /// A scene whose events replay, from tick 0, the run that was open when the take ended.
    pub(in crate::app) fn scene(&self) -> Result<Scene, SceneError> {
        self.scene_builder().ok_or_else(|| SceneError::from_message("the take is empty"))?()
    }

    /// A function that makes [`Self::scene`] for the take so far. Checking a large scene is slow, so
    /// it may be called on another thread. `None` if the take is empty.
    pub(in crate::app) fn scene_builder(
        &self,
    ) -> Option<impl FnOnce() -> Result<Scene, SceneError> + Send + use<>> {
        let last = self.samples.last()?;
        let (origin, script, options) =
            (last.origin.clone(), self.script.clone(), last.recorded_view.options);
        let camera_events = Vec::from_iter(self.camera_events(&origin));
        Some(move || {
            origin.edited(|draft| {
                let directives = Vec::from_iter(draft.events.iter().filter_map(Event::directive));
                draft.events = directives.into_iter().chain(camera_events).collect();
                script.iter().for_each(|event| draft.add_action(event.tick, &event.action));
                draft.events.sort_by(|a, b| a.at.total_cmp(&b.at));
                options.write_to(draft);
            })
        })
    }

    /// The camera's movements during the run of `origin`, as view directives.
    fn camera_events(&self, origin: &Scene) -> impl Iterator<Item = Event> {
        let mut keyframes: Vec<(u64, CameraMode)> = vec![];
        let first = self.samples.iter().rposition(|sample| {
            !std::ptr::eq(&*sample.origin, origin) && sample.origin.problem() != origin.problem()
        });
        for sample in &self.samples[first.map_or(0, |other| other + 1)..] {
            let tick = sample.ticks as u64 / CAMERA_SPACING * CAMERA_SPACING;
            // After a rewind, keep only the camera's last pass through these ticks.
            keyframes.truncate(keyframes.partition_point(|keyframe| keyframe.0 < tick));
            // The automatic camera does not choose a 3D orbit, so a 3D view is always stored.
            let fixed = sample.recorded_view.manual || sample.recorded_view.options.space.is_3d();
            let camera_mode = if fixed {
                CameraMode::Fixed(sample.recorded_view.view.rounded())
            } else {
                CameraMode::Auto
            };
            if keyframes.last().map_or(CameraMode::Auto, |last| last.1) != camera_mode {
                keyframes.push((tick, camera_mode));
            }
        }
        keyframes.into_iter().map(|(tick, camera_mode)| Event {
            at: seconds(tick),
            directive: ViewDirective { camera: Some(camera_mode), ..ViewDirective::default() },
            ..Event::default()
        })
    }
}

impl View {
    /// Rounds the view so that it has few digits in a scene file.
    fn rounded(self) -> Self {
        let length = |value: f64| round_to_step(value, 1e-3 * self.size[0].min(self.size[1]));
        Self {
            center: self.center.map(length),
            size: self.size.map(length),
            orbit: self.orbit.map(|angle| round_to_step(angle, 0.1)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::editing::selection::{set_goal_tree, set_goals_here};
    use crate::app::recording::replay::Replay;
    use crate::geometry::Configuration;
    use crate::picture::Size;
    use crate::picture::frames::{FrameComposer, Layout};
    use crate::scene::ThemeName;
    use crate::sim::Action;
    use crate::strategy::Strategy;
    use crate::tree::Disk;
    use crate::world::{Environment, Obstacle};

    /// A take with every kind of action, and the positions at each of its ticks.
    fn take_with_every_action() -> (Take, Vec<Configuration>) {
        let mut session = Session::new(Arc::new(Scene::built_in("welcome").unwrap()));
        let (mut take, mut trace) = (Take::default(), Vec::new());
        for tick in 0..400 {
            let place = vec![(Disk::new(2), vec![f64::from(tick) / 7.0, 11.0])];
            let tree = session.run().goal_tree();
            let action = match tick {
                0 | 20..40 => Some(Action::MoveGoals(place)),
                60..70 => Some(Action::MoveDisks(place)),
                90 => Some(Action::Strategy(Strategy::Paper)),
                110 => Some(Action::Margins(0.4, 2.0)),
                120 | 250 => Some(Action::Strategy(Strategy::Direct)),
                200 => Some(Action::Strategy(Strategy::Compact)),
                130 => Some(Action::MaxSpeed(None)),
                150 => (0..6)
                    .find_map(|k| tree.regrafted(Disk::new(k).leaf(), tree.root()))
                    .map(|tree| set_goal_tree(session.run(), &tree)),
                300 => set_goals_here(session.run()),
                330 => Some(Action::Environment(Environment {
                    obstacles: vec![Obstacle::Circle { center: [50.0, 0.0].into(), radius: 2.0 }],
                    map: Some(Arc::new(Map {
                        origin: [0.0, 50.0].into(),
                        cell: 1.0,
                        rows: vec!["#.".to_owned()],
                    })),
                    fixed: vec![Disk::new(1)],
                    ..Environment::default()
                })),
                _ => None,
            };
            action.into_iter().for_each(|action| session.act(action).unwrap());
            session.commit().unwrap();
            let view = View {
                center: [f64::from(tick) / 9.0, 0.0, 0.0],
                size: [60.0; 2],
                orbit: [0.0; 2],
            };
            let recorded_view = RecordedView {
                view,
                manual: (100..200).contains(&tick),
                options: ViewOptions::of(session.scene(), ThemeName::Dark),
                focus: None,
                stage: None,
                tree_space: tick > 200,
                pointer: None,
            };
            take.add(1.0 / 60.0, &session, 0.0, recorded_view);
            trace.push(session.run().positions().clone());
            session.player.step();
        }
        (take, trace)
    }

    #[test]
    fn a_take_saved_as_a_scene_replays_to_the_same_trace() {
        let (take, trace) = take_with_every_action();
        let scene: Scene = take.scene().unwrap().to_string().parse().unwrap();
        let mut run = scene.simulation();
        for x in &trace {
            assert_eq!(run.positions(), x, "at tick {}", run.ticks());
            run.step();
        }
        assert!(run.world().environment.map.is_some());
        assert!(matches!(
            [50, 150, 250].map(|tick| scene.directives(tick).camera),
            [CameraMode::Auto, CameraMode::Fixed(_), CameraMode::Auto]
        ));
    }

    #[test]
    fn a_rendered_take_passes_through_the_moments_that_the_window_showed() {
        let (take, trace) = take_with_every_action();
        let (take, composer) =
            (Arc::new(take), FrameComposer::new(Size { width: 640, height: 360 }, Layout::Plots));
        let mut replay = Replay::new(take.clone(), composer, true);
        for tick in (0..400).step_by(7).chain([25, 399, 0, 65, 340, 155]) {
            replay.frame(take.samples[tick].time, 0.1, || false).unwrap();
            assert_eq!(replay.runs.as_ref().unwrap().1.run().positions(), &trace[tick]);
        }
    }
}
