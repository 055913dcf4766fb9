//! The undo and redo stacks, with bounded memory.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::scene::Scene;
use crate::sim::{Action, TimedAction};
use crate::world::Map;

/// The oldest undo steps are dropped beyond this count, or beyond [`MAX_BYTES`].
const MAX_STEPS: usize = 500;
const MAX_BYTES: usize = 40 << 20;

/// The state of a `Session`. The run is not stored: it is re-simulated from `origin` and `script`.
pub(super) struct Snapshot {
    pub(super) scene: Arc<Scene>,
    pub(super) origin: Arc<Scene>,
    pub(super) script: Arc<[TimedAction]>,
    pub(super) tick: u64,
}

/// The map of each action that has one. Actions that do not change the map share it.
pub(in crate::app) fn maps_in(script: &[TimedAction]) -> impl Iterator<Item = &Arc<Map>> {
    script.iter().filter_map(|event| match &*event.action {
        Action::Environment(environment) => environment.map.as_ref(),
        _ => None,
    })
}

/// The maps of a scene and of its events.
pub(super) fn maps_of(scene: &Scene) -> impl Iterator<Item = &Arc<Map>> {
    scene.draft().map.iter().chain(maps_in(&scene.problem().script))
}

impl Snapshot {
    fn maps(&self) -> impl Iterator<Item = &Arc<Map>> {
        maps_of(&self.scene).chain(maps_of(&self.origin)).chain(maps_in(&self.script))
    }
}

#[derive(Default)]
pub(super) struct Undo {
    /// Each snapshot, with an estimate of the memory that it does not share with later ones.
    past: VecDeque<(Snapshot, usize)>,
    future: Vec<Snapshot>,
}

impl Undo {
    /// Records the state before an edit. `after` is the state after it.
    pub(super) fn push(&mut self, before: Snapshot, after: &Snapshot) {
        self.future.clear();
        self.remember(before, after);
    }

    fn remember(&mut self, state: Snapshot, next: &Snapshot) {
        let problem = state.scene.problem();
        let shared = TimedAction::common_prefix(&state.script, &next.script);
        let scene = problem.start.disk_count() * (400 + 32 * problem.start.dimension())
            + 2 * TimedAction::memory_bytes(&problem.script);
        let bytes = scene
            + size_of_val(&*state.script)
            + TimedAction::memory_bytes(&state.script[shared..])
            + Map::bytes_beyond(state.maps(), next.maps())
            + problem
                .paths
                .as_ref()
                .filter(|_| problem.paths != next.scene.problem().paths)
                .map_or(0, |paths| paths.memory_bytes());
        self.past.push_back((state, bytes));
        let mut total: usize = self.past.iter().map(|step| step.1).sum();
        while self.past.len() > MAX_STEPS || (total > MAX_BYTES && self.past.len() > 1) {
            total -= self.past.pop_front().map_or(0, |step| step.1);
        }
    }

    pub(super) fn undo(&mut self, now: Snapshot) -> Option<Snapshot> {
        let (state, _) = self.past.pop_back()?;
        self.future.push(now);
        Some(state)
    }

    pub(super) fn redo(&mut self, now: Snapshot) -> Option<Snapshot> {
        let state = self.future.pop()?;
        self.remember(now, &state);
        Some(state)
    }

    /// Whether there is a step to undo, and one to redo.
    pub(super) fn available(&self) -> [bool; 2] {
        [!self.past.is_empty(), !self.future.is_empty()]
    }
}
