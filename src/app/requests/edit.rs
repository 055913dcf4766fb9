//! Requests that edit the scene, its run or the selection.

use std::sync::{Arc, LazyLock};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::ViewRequest;
use super::recorded::FixedByRecording;
use crate::app::editing::dimensions::{self, Dimension};
use crate::app::editing::selection::{set_goal_tree, set_goals_here};
use crate::app::editing::{
    DrawTool, Selection, SelectionTarget, Session, ToolSettings, WallSketch, cells, walls,
};
use crate::app::notice::Notice;
use crate::app::view::{CancelDrag, ViewState, Viewport};
use crate::control::InputError;
use crate::picture::{Projection, Space, ViewOptions};
use crate::random::Random;
use crate::scene::{Draft, Rgb, SceneError, add_remove};
use crate::sim::{Action, MAX_ASSIGNED};
use crate::strategy::{Drive, Preset, Strategy};
use crate::tree::{Disk, Tree};
use crate::wording;
use crate::world::{Environment, Map, Obstacle, WorldPart};

static TOO_MANY_TO_ASSIGN: LazyLock<String> =
    LazyLock::new(|| format!("Goals can be assigned to at most {MAX_ASSIGNED} disks."));

/// An edit command that completes at once and is one undo step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum Edit {
    Restart,
    Undo,
    Redo,
    SelectAll,
    Deselect,
    Add,
    Remove,
    Swap,
    Shuffle,
    /// Reassigns the goals to shorten the disks' paths.
    Assign,
    RotateLeft,
    RotateRight,
    Mirror,
    SetGoalsHere,
    /// Fixes the selected disks in place, or releases them.
    Pin,
    /// Turns a drawing tool on, or off if it is on.
    Draw(DrawTool),
    /// Replaces the map with an empty one.
    NewMap,
    RemoveMap,
    /// Turns the side-by-side comparison of strategies on or off.
    Compare,
    /// Drops the recorded paths, and goes on from the playhead under Direct.
    LeaveRecording,
}

#[derive(Event, Clone)]
pub(in crate::app) enum EditRequest {
    Discrete(Edit),
    /// A live action within a gesture, such as a slider drag. The variants up to
    /// `SaveViewOptions` are also parts of a gesture, which becomes one undo step when it ends.
    Act(Action),
    Color(Rgb),
    Radius(f64),
    RadiusOfAll(f64),
    /// The floor's height and the downwash factor of a 3D scene.
    FloorAndDownwash(Option<f64>, Option<f64>),
    Drive(Option<Drive>),
    Tolerance(f64),
    Label(String),
    /// Sets one number of a wall's position or size.
    Dimension(WorldPart, Dimension, f64),
    /// The lowest and highest z of a 3D arena.
    ArenaHeights([f64; 2]),
    SaveViewOptions(ViewOptions),
    /// Gives the scene a real robot's size, speed and drive.
    Preset(Preset),
    GoalTree(Tree),
    /// Adds a strategy to the side-by-side comparison, or removes it.
    ToggleComparison(Strategy),
    Select(Selection),
    ToolSettings(ToolSettings),
}

impl Edit {
    /// Why the edit is unavailable, or `None` if it is available. The reason is empty if it is too
    /// obvious to show.
    pub(in crate::app) fn unsupported_reason(
        self,
        session: &Session,
        selection: &Selection,
    ) -> Option<&'static str> {
        let (selected, run) = (selection.disks.len(), session.run());
        let (count, goals) = (run.positions().disk_count(), run.goal().is_some());
        Some(match self {
            Self::Undo if !session.can_undo()[0] && !session.is_editing() => "",
            Self::Redo if !session.can_undo()[1] => "",
            Self::Remove if selection.wall.is_some() => return None,
            Self::Remove if selected == 0 => "Select the disks to remove first.",
            Self::Pin | Self::Draw(_) if !goals => {
                "Give each disk a goal first: a goal tree without positions works only in open space."
            }
            Self::Pin if selected == 0 => "Select the disks to pin first.",
            Self::Remove if selected >= count => "A scene needs at least one disk.",
            Self::Swap if selected != 2 || !goals => "Select two disks that have goals first.",
            Self::Shuffle | Self::Assign if count < 2 || !goals => "",
            Self::Assign if count > MAX_ASSIGNED => TOO_MANY_TO_ASSIGN.as_str(),
            Self::RotateLeft | Self::RotateRight | Self::Mirror if selected < 2 => {
                "Select two or more disks first."
            }
            _ => return None,
        })
    }
}

/// Wraps the session, and shows its errors to the user.
#[derive(SystemParam)]
pub(in crate::app) struct Editor<'w> {
    pub(in crate::app) session: ResMut<'w, Session>,
    pub(in crate::app) notice: ResMut<'w, Notice>,
    pub(super) refusals: MessageWriter<'w, FixedByRecording>,
}

impl Editor<'_> {
    pub(in crate::app) fn act(&mut self, action: Action) {
        let done = self.try_act(action);
        self.notice.check(done);
    }

    /// One frame of a drag. A disk waits where it is while the pointer is in a robot's stopping path.
    pub(in crate::app) fn drag(&mut self, action: Action) {
        match self.try_act(action) {
            Err(InputError::CannotStop { .. }) => {}
            done => _ = self.notice.check(done),
        }
    }

    fn use_preset(&mut self, preset: Preset) {
        let name = preset.name;
        let radius = wording::number(preset.radius);
        let changed = match self.session.scene().with_preset(preset) {
            Ok(changed) => changed,
            Err(error) => {
                let cause = error.listed().next().map_or("", |(_, cause)| cause);
                return self.notice.error(format!(
                    "The {name}, with its radius of {radius} m, does not fit in this scene: {cause}"
                ));
            }
        };
        let replace = |draft: &mut Draft| draft.clone_from(changed.scene.draft());
        if self.change(|session| session.edit_and_restart(replace)) {
            self.notice.info(match changed.scaled_by.map(wording::number) {
                Some(factor) => format!(
                    "The scene was scaled by {factor}, so that its mean radius is the {name}'s {radius} m."
                ),
                None => format!("The robots now have the {name}'s radius of {radius} m, and its limits."),
            });
        }
        self.commit();
    }

    /// Applies an action. If that makes another strategy take over, tells the user why.
    fn try_act(&mut self, action: Action) -> Result<(), InputError> {
        if !matches!(action, Action::Margins(..)) && self.is_refused_by_recording() {
            return Ok(());
        }
        let before = self.session.run().strategy();
        self.session.act(action)?;
        let run = self.session.run();
        if let Some(reason) = before.unsupported_reason(run.requirements()) {
            let now = run.strategy();
            self.notice.info(format!("The strategy changed to {now}, because {before} {reason}."));
        }
        Ok(())
    }

    /// Changes the walls, unless they are the same. The error is a phrase.
    pub(in crate::app) fn set_walls(&mut self, environment: Environment) -> Result<(), String> {
        // An earlier refusal would seem to be about this change.
        if self.notice.current().is_some_and(|notice| notice.is_error) {
            *self.notice = Notice::default();
        }
        if environment == self.session.run().world().environment {
            return Ok(());
        }
        if self.is_refused_by_recording() {
            return Err("the recorded paths are checked against these walls".to_owned());
        }
        self.try_act(Action::Environment(environment)).map_err(walls::explain)
    }

    /// Gives `part` a shape, or tells the user why not. Returns whether it did.
    pub(in crate::app) fn place_wall(&mut self, part: WorldPart, shape: Obstacle) -> bool {
        let run = self.session.run();
        let environment = walls::check(run, part, &shape)
            .map(|()| walls::with_part(run, &run.world().environment, part, Some(shape)));
        let done = environment.and_then(|environment| self.set_walls(environment));
        done.map_err(|reason| self.refuse_wall(&reason)).is_ok()
    }

    pub(in crate::app) fn refuse_wall(&mut self, reason: &str) {
        self.notice.error(format!("The wall cannot go there: {reason}."));
    }

    pub(in crate::app) fn set_map(&mut self, map: Option<Map>) {
        let others = self.session.run().world().environment.clone();
        let done = self.set_walls(Environment { map: map.map(Arc::new), ..others });
        done.unwrap_or_else(|reason| self.refuse_wall(&reason));
    }

    fn set_dimension(&mut self, part: WorldPart, dimension: Dimension, value: f64) {
        let shape = walls::shape_of(&self.session.run().world().environment, part);
        match shape.map(|shape| dimensions::with(&shape, dimension, value)) {
            Some(Ok(shape)) => _ = self.place_wall(part, shape),
            Some(Err(reason)) => self.notice.error(format!("The wall is unchanged: {reason}.")),
            None => {}
        }
    }

    fn set_arena_heights(&mut self, [low, high]: [f64; 2]) {
        let mut environment = self.session.run().world().environment.clone();
        let Some(arena) = environment.arena.as_mut().filter(|arena| arena.min.len() > 2) else {
            return;
        };
        (arena.min[2], arena.max[2]) = (low, high);
        let done = match low < high && self.session.run().disks().in_range(&[low, high]) {
            true => self.set_walls(environment),
            false => {
                Err("its lowest z must be below its highest, within 1e9 mean radii of 0".into())
            }
        };
        self.notice.check(done.map_err(|reason| format!("The arena is unchanged: {reason}.")));
    }

    pub(in crate::app) fn commit(&mut self) {
        let done = self.session.commit();
        self.notice.check(done.map_err(|error| {
            format!("The change applies to this run, but cannot be stored in the scene: {error}")
        }));
    }

    fn act_or_report_overlap(&mut self, action: Option<Action>) {
        match action {
            Some(action) => self.act(action),
            None => self.notice.error("There is no room: some disks would overlap."),
        }
    }

    /// Runs an edit and shows any error. Returns whether it succeeded.
    pub(super) fn change(
        &mut self,
        change: impl FnOnce(&mut Session) -> Result<(), SceneError>,
    ) -> bool {
        let done = change(&mut self.session).map_err(|error| {
            format!(
                "That change would make the scene invalid. {}",
                error.to_string().replace('`', "")
            )
        });
        self.notice.check(done).is_some()
    }

    fn set_goal_tree(&mut self, tree: &Tree) {
        let action = set_goal_tree(self.session.run(), tree);
        if matches!(action, Action::GoalTree(_)) && self.session.run().goal().is_some() {
            self.notice.info("The goal positions do not support that tree, so they were removed and the tree is the only goal. Undo restores them.");
        }
        self.act(action);
        self.commit();
    }

    /// Sets which strategies run side by side. The list includes the scene's own strategy, so that
    /// it stays in the comparison when the user selects another.
    fn compare(&mut self, is_wanted: impl Fn(Strategy) -> bool) {
        let own = self.session.scene().problem().strategy;
        let offered = Strategy::offered(self.session.has_paths());
        let mut all =
            Vec::from_iter(offered.filter(|&strategy| strategy == own || is_wanted(strategy)));
        all.sort_by_key(|&strategy| strategy != Strategy::Recorded);
        if all.len() == 1 {
            all.clear();
        }
        if let (None, Some(warning)) =
            (self.session.scene().problem().max_speed, Strategy::speed_warning(&all))
        {
            self.notice.info(format!("{warning} To compare times, set one."));
        }
        self.change(|session| session.edit_and_restart(|draft| draft.compare = all));
    }

    fn transform(&mut self, selection: &Selection, view: (Space, Projection), map: [[f64; 2]; 2]) {
        let action = selection.transformed(self.session.run(), view.0, &view.1, map);
        self.act_or_report_overlap(action);
    }
}

pub(super) fn handle(
    request: On<EditRequest>,
    mut editor: Editor,
    (mut selection, mut sketch): (ResMut<Selection>, ResMut<WallSketch>),
    (view_state, mut viewport): (Res<ViewState>, ResMut<Viewport>),
    mut random: Local<Option<Random>>,
    mut commands: Commands,
) {
    let (selected, walls_before) = (&selection.disks, wall_state(&editor.session));
    if request.is_ruled_out_by_recording() && editor.is_refused_by_recording() {
        return;
    }
    match request.clone() {
        // Restart, because a comparison is fair only if each strategy runs from the start.
        EditRequest::Act(Action::Strategy(strategy))
            if editor.session.is_comparing() || editor.session.has_paths() =>
        {
            _ = editor
                .change(|session| session.edit_and_restart(|draft| draft.strategy = Some(strategy)))
        }
        EditRequest::Act(action) => editor.act(action),
        EditRequest::ToggleComparison(toggled) => {
            let shown = Vec::from_iter(editor.session.comparisons.runs().iter().map(|run| run.0));
            editor.compare(|strategy| shown.contains(&strategy) != (strategy == toggled));
        }
        EditRequest::Color(color) => {
            _ = editor.change(|session| {
                session.edit_appearance(|draft| {
                    selected.iter().for_each(|&disk| draft.disks[disk].color = Some(color))
                })
            })
        }
        EditRequest::Radius(radius) => {
            _ = editor.change(|session| {
                session.edit_and_restart(|draft| {
                    selected.iter().for_each(|&disk| draft.disks[disk].radius = radius)
                })
            })
        }
        EditRequest::RadiusOfAll(radius) => {
            _ = editor.change(|session| {
                session.edit_and_restart(|draft| {
                    draft.disks.iter_mut().for_each(|disk| disk.radius = radius)
                })
            })
        }
        EditRequest::FloorAndDownwash(floor, downwash) => {
            _ = editor.change(|session| {
                session.edit_and_restart(|draft| (draft.floor, draft.downwash) = (floor, downwash))
            })
        }
        EditRequest::Drive(drive) => {
            _ = editor.change(|session| session.edit_and_restart(|draft| draft.set_drive(drive)))
        }
        EditRequest::Tolerance(tolerance) => {
            _ = editor.change(|session| {
                session.edit_and_restart(|draft| draft.tolerance = Some(tolerance))
            })
        }
        EditRequest::Preset(preset) => {
            editor.use_preset(preset);
            (viewport.camera, viewport.manual, viewport.frozen) = (None, false, false);
            return;
        }
        EditRequest::Label(label) => {
            _ = editor.change(|session| {
                let label = Some(label).filter(|label| !label.is_empty());
                session.edit_appearance(|draft| {
                    selected.iter().for_each(|&disk| draft.disks[disk].label = label.clone())
                })
            })
        }
        EditRequest::SaveViewOptions(options) => {
            editor.change(|session| session.edit_appearance(|draft| options.write_to(draft)));
        }

        EditRequest::GoalTree(tree) => editor.set_goal_tree(&tree),
        EditRequest::Select(chosen) => *selection = chosen,
        EditRequest::Dimension(part, dimension, value) => {
            editor.set_dimension(part, dimension, value)
        }
        EditRequest::ArenaHeights(heights) => editor.set_arena_heights(heights),
        EditRequest::ToolSettings(settings) => sketch.settings = settings,
        // These take back the last click of a polygon or a chain, with the segment that it made.
        EditRequest::Discrete(Edit::Undo | Edit::Remove) if !sketch.corners.is_empty() => {
            sketch.corners.pop();
            if sketch.tool == Some(DrawTool::Segment) && !sketch.corners.is_empty() {
                editor.commit();
                editor.session.undo();
            }
        }
        EditRequest::Discrete(edit) => match edit.unsupported_reason(&editor.session, &selection) {
            Some("") => {}
            Some(reason) => editor.notice.info(reason),
            None => {
                *editor.notice = Notice::default();
                commands.trigger(CancelDrag);
                if edit == Edit::Deselect {
                    commands.trigger(ViewRequest::PortalStage(None));
                    commands.trigger(ViewRequest::EndPresenting);
                    commands.trigger(ViewRequest::CloseHelp);
                }
                let space = view_state.space(editor.session.scene());
                sketch.corners.clear();
                match edit {
                    Edit::Draw(tool) => {
                        sketch.tool = Some(tool).filter(|_| sketch.tool != Some(tool))
                    }
                    Edit::Deselect => sketch.tool = None,
                    _ => {}
                }
                viewport.frozen |= sketch.tool.is_some();
                if sketch.tool.is_some() && !space.is_from_above() {
                    commands.trigger(ViewRequest::Space(Space { axes: Some([0, 1]), ..space }));
                }
                editor.commit();
                apply(
                    edit,
                    &mut editor,
                    &mut selection,
                    (space, &viewport),
                    sketch.settings,
                    random.get_or_insert(Random(1)),
                );
                editor.commit();
            }
        },
    }
    viewport.frozen |= wall_state(&editor.session) != walls_before;
    let count = editor.session.run().positions().disk_count();
    selection.disks.retain(|disk| disk.index() < count);
    if !selection.disks.is_empty() {
        selection.wall = None;
    }
}

/// A value that changes with every edit of the walls, and with its undo: the scene's walls, and how
/// often the run changes them.
fn wall_state(session: &Session) -> (Environment, usize) {
    let script = session.player.problem().script.iter();
    let changes = script.filter(|event| matches!(*event.action, Action::Environment(_)));
    (session.scene().draft().environment(), changes.count())
}

/// Performs an edit that is known to be available.
fn apply(
    edit: Edit,
    editor: &mut Editor<'_>,
    selection: &mut Selection,
    (space, viewport): (Space, &Viewport),
    settings: ToolSettings,
    random: &mut Random,
) {
    let Some(view) = viewport.projection() else { return };
    let (run, (sin, cos)) = (editor.session.run(), 15_f64.to_radians().sin_cos());
    let count = run.positions().disk_count();
    match edit {
        Edit::Compare => {
            let (starts, scene) = (!editor.session.is_comparing(), editor.session.scene().clone());
            // Leave out Paper: its paths are so long that the others would be tiny at the same
            // scale.
            let is_wanted = |strategy: Strategy| match scene.problem().paths {
                Some(_) => matches!(strategy, Strategy::Recorded | Strategy::Direct),
                None => strategy != Strategy::Paper,
            };
            editor.compare(|strategy| {
                starts && is_wanted(strategy) && scene.problem().under(strategy).is_ok()
            });
            if starts && !editor.session.is_comparing() {
                editor.notice.info("No other strategy supports this scene.");
            }
        }
        Edit::LeaveRecording => editor.leave_recording(),
        Edit::Restart => editor.session.restart(),
        Edit::Undo => editor.session.undo(),
        Edit::Redo => editor.session.redo(),
        Edit::SelectAll => selection.disks = Disk::all(count).collect(),
        Edit::Deselect | Edit::Draw(_) => *selection = Selection::of(selection.target, Vec::new()),
        Edit::NewMap => {
            let map = cells::empty_map(run, settings.cell(run));
            if let Some(map) = editor.notice.check(map) {
                editor.set_map(Some(map));
            }
        }
        Edit::RemoveMap => editor.set_map(None),
        Edit::Pin => editor.act(Action::Environment(walls::with_pins_toggled(
            &run.world().environment,
            &selection.disks,
        ))),
        Edit::Remove if let Some(part) = selection.wall.take() => editor
            .act(Action::Environment(walls::with_part(run, &run.world().environment, part, None))),
        Edit::Add => {
            let shown = view.world(viewport.pointer.unwrap_or(view.rect.center()));
            let at = space.lift(&run.positions()[0], shown);
            if editor
                .change(|session| session.edit_and_restart(|draft| add_remove::add(draft, &at)))
            {
                *selection = Selection::of(SelectionTarget::Goal, vec![Disk::new(count)]);
            }
        }
        Edit::Remove => {
            let gone = std::mem::take(&mut selection.disks);
            editor.change(|session| {
                session.edit_and_restart(|draft| add_remove::remove(draft, &gone))
            });
        }
        Edit::Swap | Edit::Shuffle => {
            let action = selection.shuffled(run, random);
            editor.act_or_report_overlap(action);
        }
        Edit::Assign => {
            let action = run.goal().cloned().map(Action::Formation);
            editor.act_or_report_overlap(action);
        }
        Edit::SetGoalsHere => {
            let action = set_goals_here(run);
            editor.act_or_report_overlap(action);
        }
        Edit::RotateLeft => editor.transform(selection, (space, view), [[cos, -sin], [sin, cos]]),
        Edit::RotateRight => editor.transform(selection, (space, view), [[cos, sin], [-sin, cos]]),
        Edit::Mirror => editor.transform(selection, (space, view), [[-1.0, 0.0], [0.0, 1.0]]),
    }
}
