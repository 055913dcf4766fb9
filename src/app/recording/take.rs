//! A take: for each frame of the window, enough to play that moment again exactly.

use std::sync::Arc;

use crate::app::editing::Session;
use crate::picture::frames::Pointer;
use crate::picture::{DiskStyles, Focus, ViewOptions};
use crate::scene::{CameraMode, Event, PortalStage, Scene, SceneError, View, ViewDirective};
use crate::sim::{TimedAction, round_to_step};
use crate::tick::seconds;

/// A take ends by itself when it holds so many bytes: after about an hour, with few drags.
const MOST_BYTES: usize = 40 << 20;
/// A saved take notes the camera at most once in so many ticks.
const CAMERA_SPACING: u64 = 6;

/// How the window shows the run.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::app) struct Framing {
    pub(in crate::app) view: View,
    /// Whether the user has taken over the camera.
    pub(in crate::app) manual: bool,
    pub(in crate::app) look: ViewOptions,
    pub(in crate::app) focus: Option<Focus>,
    pub(in crate::app) stage: Option<PortalStage>,
    pub(in crate::app) tree_space: bool,
    pub(in crate::app) pointer: Option<Pointer>,
}

pub(super) struct Beat {
    /// Seconds into the take.
    pub(super) time: f64,
    pub(super) ticks: f64,
    pub(super) framing: Framing,
    pub(super) origin: Arc<Scene>,
    pub(super) styles: Arc<DiskStyles>,
    /// The script, if it changed: how much of the one before stays, and what follows that.
    pub(super) script: Option<(usize, Vec<TimedAction>)>,
}

#[derive(Default)]
pub(in crate::app) struct Take {
    pub(super) beats: Vec<Beat>,
    /// As of the last beat.
    script: Arc<[TimedAction]>,
    bytes: usize,
}

impl Take {
    /// Adds the moment that the window shows, `seconds` after the one before.
    pub(in crate::app) fn add(
        &mut self,
        seconds: f64,
        session: &Session,
        behind: f64,
        framing: Framing,
    ) {
        let script = &session.player.problem().script;
        let change = (!Arc::ptr_eq(script, &self.script)).then(|| {
            let kept = TimedAction::common_prefix(&self.script, script);
            (kept, script[kept..].to_vec())
        });
        let last = self.beats.last();
        let new_scene = last.is_none_or(|last| !Arc::ptr_eq(&last.origin, session.origin()));
        self.bytes += size_of::<Beat>()
            + change.as_ref().map_or(0, |change| TimedAction::memory_bytes(&change.1));
        self.bytes += usize::from(new_scene) * 500 * session.styles.labels.len();
        self.beats.push(Beat {
            time: last.map_or(0.0, |last| last.time + seconds),
            ticks: (session.run().ticks() as f64 - behind).max(0.0),
            framing,
            origin: session.origin().clone(),
            styles: session.styles.clone(),
            script: change,
        });
        self.script = script.clone();
    }

    pub(in crate::app) fn is_full(&self) -> bool {
        self.bytes > MOST_BYTES
    }

    /// In seconds.
    pub(in crate::app) fn length(&self) -> f64 {
        self.beats.last().map_or(0.0, |beat| beat.time)
    }

    /// A scene whose events replay, from its start, the run that the take ended on.
    pub(in crate::app) fn scene(&self) -> Result<Scene, SceneError> {
        let last = self.beats.last().ok_or_else(|| SceneError::plain("the take is empty"))?;
        last.origin.edited(|draft| {
            let directives = Vec::from_iter(draft.events.iter().filter_map(Event::directive));
            let assigns = draft.assign;
            let actions =
                self.script.iter().map(|event| Event::of(event.tick, &event.action, assigns));
            draft.events = directives
                .into_iter()
                .chain(self.camera_events(&last.origin))
                .chain(actions)
                .collect();
            draft.events.sort_by(|a, b| a.at.total_cmp(&b.at));
            last.framing.look.write_to(draft);
        })
    }

    fn camera_events(&self, origin: &Scene) -> impl Iterator<Item = Event> {
        let mut shots: Vec<(u64, CameraMode)> = vec![];
        let first = self.beats.iter().rposition(|beat| {
            !std::ptr::eq(&*beat.origin, origin) && beat.origin.problem() != origin.problem()
        });
        for beat in &self.beats[first.map_or(0, |other| other + 1)..] {
            let tick = beat.ticks as u64 / CAMERA_SPACING * CAMERA_SPACING;
            // After a rewind, the camera's last way through a stretch is the one that counts.
            shots.truncate(shots.partition_point(|shot| shot.0 < tick));
            // Following chooses no direction in a solid scene, so its orbit has to be written down.
            let fixed = beat.framing.manual || beat.framing.look.space.is_3d();
            let shot = if fixed {
                CameraMode::Fixed(beat.framing.view.tidied())
            } else {
                CameraMode::Auto
            };
            if shots.last().map_or(CameraMode::Auto, |last| last.1) != shot {
                shots.push((tick, shot));
            }
        }
        shots.into_iter().map(|(tick, shot)| Event {
            at: seconds(tick),
            directive: ViewDirective { camera: Some(shot), ..ViewDirective::default() },
            ..Event::default()
        })
    }
}

impl View {
    fn tidied(self) -> Self {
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
    use crate::app::editing::placing::{aim_at, pin_goals};
    use crate::app::recording::replay::Replay;
    use crate::geometry::Configuration;
    use crate::picture::Size;
    use crate::picture::frames::{Director, Layout};
    use crate::scene::ThemeName;
    use crate::sim::Action;
    use crate::strategy::Strategy;
    use crate::tree::Disk;
    use crate::world::{Environment, Obstacle};

    /// A take with every kind of action, and the positions at each of its ticks.
    fn performance() -> (Take, Vec<Configuration>) {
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
                    .map(|tree| aim_at(session.run(), &tree)),
                300 => pin_goals(session.run()),
                330 => Some(Action::Environment(Environment {
                    obstacles: vec![Obstacle::Circle { center: [50.0, 0.0].into(), radius: 2.0 }],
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
            let framing = Framing {
                view,
                manual: (100..200).contains(&tick),
                look: ViewOptions::of(session.scene(), ThemeName::Dark),
                focus: None,
                stage: None,
                tree_space: tick > 200,
                pointer: None,
            };
            take.add(1.0 / 60.0, &session, 0.0, framing);
            trace.push(session.run().positions().clone());
            session.player.step();
        }
        (take, trace)
    }

    #[test]
    fn a_take_saved_as_a_scene_replays_to_the_same_trace() {
        let (take, trace) = performance();
        let scene: Scene = take.scene().unwrap().to_string().parse().unwrap();
        let mut run = scene.simulation();
        for x in &trace {
            assert_eq!(run.positions(), x, "at tick {}", run.ticks());
            run.step();
        }
        assert!(matches!(
            [50, 150, 250].map(|tick| scene.directives(tick).camera),
            [CameraMode::Auto, CameraMode::Fixed(_), CameraMode::Auto]
        ));
    }

    #[test]
    fn a_rendered_take_passes_through_the_moments_that_the_window_showed() {
        let (take, trace) = performance();
        let (take, director) =
            (Arc::new(take), Director::new(Size { width: 640, height: 360 }, Layout::Plots));
        let mut replay = Replay::new(take.clone(), director, true);
        for tick in (0..400).step_by(7).chain([25, 399, 0, 65, 340, 155]) {
            replay.frame(take.beats[tick].time, 0.1, || false).unwrap();
            assert_eq!(replay.runs.as_ref().unwrap().1.run().positions(), &trace[tick]);
        }
    }
}
