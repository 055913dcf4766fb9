//! The states that undo and redo go back to, in bounded memory.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::scene::Scene;
use crate::sim::TimedAction;

const MOST_STEPS: usize = 500;
const MOST_BYTES: usize = 40 << 20;

pub(super) struct Snapshot {
    pub(super) scene: Arc<Scene>,
    pub(super) origin: Arc<Scene>,
    pub(super) script: Arc<[TimedAction]>,
    pub(super) tick: u64,
}

#[derive(Default)]
pub(super) struct Undo {
    /// Each with an estimate of the bytes that it alone keeps alive.
    past: VecDeque<(Snapshot, usize)>,
    future: Vec<Snapshot>,
}

impl Undo {
    /// Notes the state before an edit, which left the run with `script`.
    pub(super) fn push(&mut self, before: Snapshot, script: &[TimedAction]) {
        self.future.clear();
        self.remember(before, script);
    }

    fn remember(&mut self, state: Snapshot, script: &[TimedAction]) {
        let problem = state.scene.problem();
        let shared = TimedAction::common_prefix(&state.script, script);
        let scene = problem.start.disk_count() * (400 + 32 * problem.start.dimension())
            + 2 * TimedAction::memory_bytes(&problem.script);
        let bytes = scene
            + size_of_val(&*state.script)
            + TimedAction::memory_bytes(&state.script[shared..]);
        self.past.push_back((state, bytes));
        let mut total: usize = self.past.iter().map(|step| step.1).sum();
        while self.past.len() > MOST_STEPS || (total > MOST_BYTES && self.past.len() > 1) {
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
        self.remember(now, &state.script);
        Some(state)
    }

    /// Whether there is a step to undo, and one to redo.
    pub(super) fn available(&self) -> [bool; 2] {
        [!self.past.is_empty(), !self.future.is_empty()]
    }
}
