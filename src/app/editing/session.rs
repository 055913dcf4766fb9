//! Keeps the open scene and its simulation consistent while the user edits.
//!
//! A live edit, such as dragging a goal, is applied to the run at once as a timed action. The list
//! of these actions is the run's script. When the gesture ends, the edit is also written into the
//! scene. Adding or removing disks, or changing their radii or starts, restarts the run.
//!
//! A gesture is one continuous interaction, such as a drag. It is one undo step.

use std::mem::discriminant;
use std::sync::Arc;

use bevy::prelude::Resource;

use super::undo::{Snapshot, Undo, maps_in, maps_of};
use crate::control::InputError;
use crate::picture::DiskStyles;
use crate::scene::{Draft, Scene, SceneError};
use crate::sim::{Action, ComparisonRuns, Player, Simulation, TimedAction};
use crate::world::Map;

/// When live edits grow the script by more than this, it is dropped and the timeline restarts from
/// the current state.
const MAX_SCRIPT_BYTES: usize = 12 << 20;

#[derive(Resource)]
pub(in crate::app) struct Session {
    /// The scene with all edits. Saving writes this.
    scene: Arc<Scene>,
    /// The scene that the run started from. The player's script holds every action since then.
    origin: Arc<Scene>,
    pub(in crate::app) player: Player,
    pub(in crate::app) comparisons: ComparisonRuns,
    pub(in crate::app) styles: Arc<DiskStyles>,
    /// The tick that the playhead is seeking to, if any.
    pub(in crate::app) seek: Option<u64>,
    undo: Undo,
    /// The state before the current gesture, and the gesture's latest action.
    gesture: Option<(Snapshot, Option<Action>)>,
}

impl Session {
    pub(in crate::app) fn new(scene: Arc<Scene>) -> Self {
        let (player, styles) =
            (Player::new(scene.problem().clone(), true), Arc::new(DiskStyles::new(&scene)));
        let mut session = Self {
            origin: scene.clone(),
            scene,
            player,
            comparisons: ComparisonRuns::default(),
            styles,
            seek: None,
            undo: Undo::default(),
            gesture: None,
        };
        session.sync_comparisons();
        session
    }

    pub(in crate::app) fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    pub(in crate::app) fn origin(&self) -> &Arc<Scene> {
        &self.origin
    }

    pub(in crate::app) fn run(&self) -> &Simulation {
        self.player.run()
    }

    pub(in crate::app) fn has_paths(&self) -> bool {
        self.scene.problem().paths.is_some()
    }

    /// The run that plays the recorded paths: the main one, or one beside it.
    pub(in crate::app) fn recorded_run(&self) -> Option<&Simulation> {
        let mut runs =
            [&self.player].into_iter().chain(self.comparisons.players()).map(Player::run);
        runs.find(|run| run.recorded_paths().is_some())
    }

    pub(in crate::app) fn last_event_tick(&self) -> u64 {
        self.origin.last_event_tick()
    }

    pub(in crate::app) fn is_at_end(&self) -> bool {
        let mut players = self.comparisons.players().chain([&self.player]);
        players.all(|player| player.run().is_over(None))
            && self.run().ticks() >= self.last_event_tick()
    }

    pub(in crate::app) fn is_comparing(&self) -> bool {
        !self.comparisons.runs().is_empty()
    }

    /// Does a bounded amount of work to bring all runs to `tick`. Returns whether they have reached
    /// it.
    pub(in crate::app) fn approach(&mut self, tick: u64) -> bool {
        self.comparisons.approach(&mut self.player, tick)
    }

    pub(in crate::app) fn step(&mut self) {
        self.approach(self.run().ticks() + 1);
    }

    /// Simulates one more tick of the runs' future, to at least `min_ticks`. Returns false when
    /// none is left.
    pub(in crate::app) fn look_ahead(&mut self, min_ticks: u64) -> bool {
        self.comparisons.look_ahead(&mut self.player, min_ticks)
    }

    /// Applies any changes to the comparison runs, and seeks if they are not at the main run's
    /// tick.
    fn sync_comparisons(&mut self) {
        self.comparisons.follow(&self.player, &self.origin.draft().compare);
        let now = self.run().ticks();
        if self.comparisons.players().any(|player| player.run().ticks() != now) {
            self.seek.get_or_insert(now);
        }
    }

    /// Whether a gesture is in progress.
    pub(in crate::app) fn is_editing(&self) -> bool {
        self.gesture.is_some()
    }

    /// Runs the edited scene from tick 0.
    pub(in crate::app) fn restart(&mut self) {
        self.start_from(self.scene.clone());
    }

    fn start_from(&mut self, origin: Arc<Scene>) {
        (self.player, self.styles) =
            (Player::new(origin.problem().clone(), true), Arc::new(self.styles.following(&origin)));
        (self.origin, self.seek, self.comparisons) = (origin, None, ComparisonRuns::default());
        self.sync_comparisons();
    }

    fn snapshot(&self) -> Snapshot {
        let (script, tick) =
            (self.player.problem().script.clone(), self.seek.unwrap_or(self.run().ticks()));
        Snapshot { scene: self.scene.clone(), origin: self.origin.clone(), script, tick }
    }

    /// Applies an action to the run at the current tick. Discards the user's actions at later
    /// ticks.
    pub(in crate::app) fn act(&mut self, action: Action) -> Result<(), InputError> {
        if self
            .gesture
            .as_ref()
            .and_then(|gesture| gesture.1.as_ref())
            .is_some_and(|last| discriminant(last) != discriminant(&action))
        {
            self.commit().ok();
        }
        let before = self.snapshot();
        self.player.act(action.clone(), &self.scene.problem().script)?;
        self.gesture.get_or_insert((before, None)).1 = Some(action);
        self.seek = None;
        self.sync_comparisons();
        Ok(())
    }

    /// Changes the scene and restarts the run.
    pub(in crate::app) fn edit_and_restart(
        &mut self,
        change: impl FnOnce(&mut Draft),
    ) -> Result<(), SceneError> {
        let scene = self.scene.edited(change)?;
        self.begin_gesture();
        self.scene = Arc::new(scene);
        self.restart();
        Ok(())
    }

    /// Replaces the scene with one reloaded from its file, as an undoable step. The current tick is
    /// kept. If only the appearance changed, the run and its live edits are kept too.
    pub(in crate::app) fn reload(&mut self, scene: Arc<Scene>) {
        self.begin_gesture();
        let same_run = scene.problem() == self.scene.problem();
        let restyled =
            same_run.then(|| self.origin.edited(|draft| draft.copy_appearance(scene.draft())).ok());
        self.scene = scene;
        if let Some(origin) = restyled.flatten() {
            (self.styles, self.origin) =
                (Arc::new(self.styles.following(&origin)), Arc::new(origin));
        } else {
            let tick = self.seek.unwrap_or(self.run().ticks());
            self.restart();
            (self.styles, self.seek) = (Arc::new(DiskStyles::new(&self.scene)), Some(tick));
        }
        self.sync_comparisons();
    }

    /// Makes a change that does not affect the run, such as to a label.
    pub(in crate::app) fn edit_appearance(
        &mut self,
        change: impl Fn(&mut Draft),
    ) -> Result<(), SceneError> {
        let (scene, origin) = (self.scene.edited(&change)?, self.origin.edited(&change)?);
        self.begin_gesture();
        (self.styles, self.scene, self.origin) =
            (Arc::new(self.styles.following(&origin)), Arc::new(scene), Arc::new(origin));
        Ok(())
    }

    fn begin_gesture(&mut self) {
        if self.gesture.is_none() {
            self.gesture = Some((self.snapshot(), None));
        }
    }

    /// Ends the gesture and records it as one undo step. An error means that the run has the change
    /// but the scene could not accept it.
    pub(in crate::app) fn commit(&mut self) -> Result<(), SceneError> {
        let Some((before, action)) = self.gesture.take() else { return Ok(()) };
        let written = action.map_or(Ok(()), |action| self.write_to_scene(&action));
        let bounded = written.and_then(|()| self.bound_script());
        self.undo.push(before, &self.snapshot());
        bounded
    }

    /// Writes a live action into the scene: into its initial state if possible, and else as a timed
    /// event.
    fn write_to_scene(&mut self, action: &Action) -> Result<(), SceneError> {
        let run = self.player.run();
        if matches!(action, Action::MoveDisks(_) | Action::Turn(_)) {
            // After tick 0, moving or turning a disk is a disturbance, which the scene does not store.
            if run.ticks() == 0 {
                self.scene =
                    Arc::new(self.scene.edited(|draft| draft.apply_from_start(action, run))?);
                self.restart();
            }
            return Ok(());
        }
        let (tick, mut scene) = (run.ticks(), self.scene.draft().clone());
        let replaces = scene.remove_replaced_event(tick, action);
        // If an earlier event in the scene sets the same thing, only a new event can override it.
        let past = self.scene.problem().script.iter().take_while(|event| event.tick <= tick);
        let scripted =
            past.filter(|event| event.action.overrides(action)).count() > usize::from(replaces);
        let edited = |change: &dyn Fn(&mut Draft)| {
            self.scene.edited(|draft| {
                draft.clone_from(&scene);
                change(draft)
            })
        };
        // A change that is invalid at tick 0, such as a wall over a disk's start, becomes a timed
        // event.
        let adopted =
            (!scripted).then(|| edited(&|draft| draft.apply_from_start(action, run)).ok());
        let timed = || {
            edited(&|draft| match (action, run.goal()) {
                (Action::MoveGoals(_), Some(goal)) => {
                    draft.add_action(tick, &Action::Goals(goal.clone(), None))
                }
                _ => draft.add_action(tick, action),
            })
        };
        self.scene = Arc::new(adopted.flatten().map_or_else(timed, Ok)?);
        if matches!(action, Action::Environment(_)) {
            self.reload_future();
        }
        Ok(())
    }

    /// Takes the run's later events from the scene again. An event that changes some walls carries
    /// all the others with it, so an outdated one would undo the user's edit.
    fn reload_future(&mut self) {
        let (taken, now) = (self.run().events_taken(), self.run().ticks());
        let future = self.scene.problem().script.iter().filter(|event| event.tick > now);
        let script = self.player.problem().script[..taken].iter().chain(future).cloned().collect();
        self.player.set_script(script);
        self.sync_comparisons();
    }

    /// Restarts the timeline from the current state if the script exceeds [`MAX_SCRIPT_BYTES`].
    pub(in crate::app) fn bound_script(&mut self) -> Result<(), SceneError> {
        let (script, origin) = (&self.player.problem().script, self.origin.problem());
        let new_maps = Map::bytes_beyond(maps_in(script), maps_of(&self.origin));
        if TimedAction::memory_bytes(script) + new_maps
            > MAX_SCRIPT_BYTES + TimedAction::memory_bytes(&origin.script)
        {
            let present = self.scene.edited(|draft| draft.resume_from(self.player.run()))?;
            self.start_from(Arc::new(present));
        }
        Ok(())
    }

    /// Whether there is a step to undo, and one to redo.
    pub(in crate::app) fn can_undo(&self) -> [bool; 2] {
        self.undo.available()
    }

    pub(in crate::app) fn undo(&mut self) {
        let state = self.undo.undo(self.snapshot());
        state.into_iter().for_each(|state| self.restore(state));
    }

    pub(in crate::app) fn redo(&mut self) {
        let state = self.undo.redo(self.snapshot());
        state.into_iter().for_each(|state| self.restore(state));
    }

    fn restore(&mut self, state: Snapshot) {
        if state.origin.problem() != self.origin.problem() {
            self.start_from(state.origin.clone());
        }
        self.player.set_script(state.script);
        (self.styles, self.scene, self.origin) =
            (Arc::new(self.styles.following(&state.origin)), state.scene, state.origin);
        self.seek = Some(state.tick);
        self.sync_comparisons();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Event, ViewDirective};
    use crate::strategy::Strategy;
    use crate::tree::Disk;
    use crate::world::{Environment, Obstacle};

    fn session(name: &str, tick: u64) -> Session {
        let mut session = Session::new(Arc::new(Scene::built_in(name).unwrap()));
        while !session.player.approach(tick) {}
        session
    }

    fn drag_goal(session: &mut Session, to: [f64; 2]) {
        for offset in [2.0, 1.0, 0.0] {
            session
                .act(Action::MoveGoals(vec![(Disk::new(0), vec![to[0] + offset, to[1]])]))
                .unwrap();
        }
        session.commit().unwrap();
    }

    fn finish_seek(session: &mut Session) {
        while session.seek.is_some_and(|tick| !session.approach(tick)) {}
        session.seek = None;
    }

    #[test]
    fn a_drag_is_one_step_that_undo_and_redo_restore_exactly() {
        let mut session = session("welcome", 100);
        let (scene, x) = (session.scene().clone(), session.run().positions().clone());
        drag_goal(&mut session, [30.0, 30.0]);
        assert_eq!(session.scene().draft().disks[0].goal, Some(vec![30.0, 30.0]));
        (0..50).for_each(|_| session.player.step());
        let later = session.run().positions().clone();

        session.undo();
        finish_seek(&mut session);
        assert_eq!((session.scene(), session.run().positions()), (&scene, &x));
        assert_eq!(session.can_undo(), [false, true]);
        session.redo();
        finish_seek(&mut session);
        assert_eq!(session.run().positions(), &later);
    }

    #[test]
    fn an_edit_after_rewinding_discards_later_actions() {
        let mut session = session("welcome", 200);
        drag_goal(&mut session, [30.0, 30.0]);
        while !session.player.approach(50) {}
        drag_goal(&mut session, [-30.0, 0.0]);
        let mut run = session.run().clone();
        assert!(run.run(None).arrived);
        assert!((run.positions()[0][0] + 30.0).abs() < 0.02);
    }

    #[test]
    fn dragging_a_scripted_goal_adds_an_event() {
        let mut session = session("show", 600);
        let before = session.scene().clone();
        drag_goal(&mut session, [40.0, 40.0]);
        assert_eq!(session.scene().draft().disks, before.draft().disks);
        session.restart();
        while !session.player.approach(600) {}
        assert_eq!(session.run().goal().unwrap()[0], [40.0, 40.0]);
    }

    #[test]
    fn a_disk_dragged_at_time_0_starts_there_and_a_later_one_is_only_disturbed() {
        for (tick, start) in [(0, [-20.0, 9.0]), (30, [0.5, 3.5])] {
            let mut session = session("welcome", tick);
            session.act(Action::MoveDisks(vec![(Disk::new(0), vec![-20.0, 9.0])])).unwrap();
            session.commit().unwrap();
            assert_eq!(session.run().positions()[0], [-20.0, 9.0]);
            assert_eq!(session.scene().draft().disks[0].start, start);
            assert!(session.run().clone().run(None).arrived);
        }
    }

    #[test]
    fn a_wall_drawn_over_a_start_position_becomes_a_timed_event() {
        for (center, events) in [([40.0, 40.0], 0), ([0.5, 3.5], 1)] {
            let mut session = session("welcome", 2000);
            let obstacles = vec![Obstacle::Circle { center: center.into(), radius: 0.2 }];
            session
                .act(Action::Environment(Environment { obstacles, ..Environment::default() }))
                .unwrap();
            session.commit().unwrap();
            let draft = session.scene().draft();
            assert_eq!((draft.obstacles.len(), draft.events.len()), (1 - events, events));
            assert!(session.scene().simulation().run(None).wall_clearance.is_some());
        }
    }

    /// Replaces the map, as one stroke of painting does.
    fn paint(session: &mut Session, origin: [f64; 2], rows: Vec<String>) {
        let map = Some(Arc::new(Map { origin: origin.into(), cell: 0.2, rows }));
        let environment = Environment { map, ..session.run().world().environment.clone() };
        session.act(Action::Environment(environment)).unwrap();
        session.commit().unwrap();
    }

    #[test]
    fn a_painted_map_is_saved_from_the_start_or_else_as_one_event_and_is_undone() {
        for (origin, version, events) in [([40.0, 40.0], 2, 0), ([0.5, 3.5], 3, 1)] {
            let mut session = session("welcome", 2000);
            for row in ["#..", "##.", "###"] {
                paint(&mut session, origin, vec![row.to_owned()]);
            }
            let text = session.scene().to_string();
            assert!(text.contains(&format!("version: {version}")), "{text}");
            let saved: Scene = text.parse().unwrap();
            let mut run = saved.simulation();
            (0..2001).for_each(|_| run.step());
            assert_eq!((saved.draft().events.len(), run.world()), (events, session.run().world()));
            session.undo();
            finish_seek(&mut session);
            assert_eq!(session.run().world().environment.map.as_ref().unwrap().rows, ["##."]);
        }
    }

    #[test]
    fn an_event_has_a_map_only_if_the_map_changes() {
        let mut session = session("welcome", 2000);
        paint(&mut session, [0.5, 3.5], vec!["#".to_owned()]);
        for keeps_map in [true, false] {
            session.step();
            let mut environment = session.run().world().environment.clone();
            environment.obstacles.push(Obstacle::Circle { center: [40.0; 2].into(), radius: 1.0 });
            environment.map.take_if(|_| !keeps_map);
            session.act(Action::Environment(environment)).unwrap();
            session.commit().unwrap();
        }
        let saved: Scene = session.scene().to_string().parse().unwrap();
        let maps = saved.draft().events.iter().map(|event| event.map.as_ref().map(Option::is_some));
        assert_eq!(Vec::from_iter(maps), [Some(true), None, Some(false)]);
    }

    #[test]
    fn a_later_event_keeps_the_walls_that_it_does_not_mention() {
        let text = "(version: 2, disks: [(start: (0, 0), goal: (5, 0))], events: [(at: 1, obstacles: [])])";
        let mut session = Session::new(Arc::new(text.parse().unwrap()));
        paint(&mut session, [40.0, 40.0], vec!["#".to_owned()]);
        (0..100).for_each(|_| session.step());
        assert!(session.run().world().environment.map.is_some());
    }

    #[test]
    fn endless_painting_keeps_the_script_and_undo_bounded() {
        let (mut session, mut maps) = (session("welcome", 0), Vec::new());
        for stroke in 0..70 {
            let mut rows = vec![".".repeat(1000); 1000];
            rows[stroke].replace_range(..1, "#");
            paint(&mut session, [40.0, 40.0], rows);
            maps.extend(session.run().world().environment.map.as_ref().map(Arc::downgrade));
        }
        let megabytes = maps.iter().filter(|map| map.strong_count() > 0).count();
        assert!((20..=55).contains(&megabytes), "{megabytes}");
    }

    #[test]
    fn a_reload_keeps_the_time_and_a_new_caption_keeps_the_run_too() {
        let mut session = session("welcome", 100);
        drag_goal(&mut session, [30.0, 30.0]);
        (0..50).for_each(|_| session.player.step());
        let x = session.run().positions().clone();
        let caption = Event {
            at: 1.0,
            directive: ViewDirective {
                caption: Some("New".to_owned()),
                ..ViewDirective::default()
            },
            ..Event::default()
        };
        session.reload(session.scene().edited(|draft| draft.events.push(caption)).unwrap().into());
        finish_seek(&mut session);
        assert_eq!(
            (session.run().positions(), session.origin().directives(150).caption),
            (&x, Some("New"))
        );
        session.reload(session.scene().edited(|draft| draft.max_speed = None).unwrap().into());
        finish_seek(&mut session);
        assert_eq!((session.run().ticks(), session.run().max_speed()), (150, None));
    }

    #[test]
    fn comparison_runs_match_standalone_runs_after_drags_walls_and_undo() {
        let mut session = session("welcome", 0);
        session
            .edit_and_restart(|draft| draft.compare = vec![Strategy::Paper, Strategy::Orca])
            .unwrap();
        let check = |session: &mut Session, count: usize| {
            finish_seek(session);
            (0..100).for_each(|_| session.step());
            assert_eq!(session.comparisons.players().count(), count);
            for compared in session.comparisons.players().map(Player::run) {
                let mut alone = Simulation::start(
                    &session.player.problem().under(compared.strategy()).unwrap(),
                );
                (0..session.run().ticks()).for_each(|_| alone.step());
                assert_eq!(
                    (compared.positions(), compared.goal()),
                    (alone.positions(), session.run().goal())
                );
            }
        };
        check(&mut session, 2);
        drag_goal(&mut session, [30.0, 30.0]);
        check(&mut session, 2);
        let obstacles = vec![Obstacle::Circle { center: [50.0, 0.0].into(), radius: 1.0 }];
        session
            .act(Action::Environment(Environment { obstacles, ..Environment::default() }))
            .unwrap();
        session.commit().unwrap();
        check(&mut session, 1);
        session.undo();
        check(&mut session, 2);
    }

    #[test]
    fn endless_steering_keeps_the_script_bounded() {
        let mut session = session("swarm-256", 5);
        let goal = session.run().goal().unwrap().clone();
        let all = Vec::from_iter(Disk::all(256).zip(goal.points().map(<[f64]>::to_vec)));
        for _ in 0..1000 {
            session.act(Action::MoveGoals(all.clone())).unwrap();
            session.bound_script().unwrap();
            assert!(
                TimedAction::memory_bytes(&session.player.problem().script) <= MAX_SCRIPT_BYTES
            );
        }
        assert_eq!((session.run().ticks(), session.run().goal()), (0, Some(&goal)));
    }
}
