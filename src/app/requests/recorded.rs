//! Refuses the edits that recorded paths rule out, and offers to go on under Direct instead.

use bevy::prelude::*;

use super::{Edit, EditRequest, Editor};
use crate::app::files::{Prompt, Question};
use crate::app::view::CancelDrag;
use crate::sim::Action;
use crate::strategy::Strategy;

/// An edit was refused because the scene has recorded paths.
#[derive(Message)]
pub(in crate::app) struct FixedByRecording;

impl EditRequest {
    /// Whether it changes the robots, their goals, their motion or the walls. An `Act` is judged as an action.
    pub(super) fn is_ruled_out_by_recording(&self) -> bool {
        match self {
            Self::Discrete(edit) => !matches!(
                edit,
                Edit::Restart
                    | Edit::Undo
                    | Edit::Redo
                    | Edit::SelectAll
                    | Edit::Deselect
                    | Edit::Compare
                    | Edit::LeaveRecording
            ),
            Self::Drive(_)
            | Self::Preset(_)
            | Self::GoalTree(_)
            | Self::Dimension(..)
            | Self::ArenaHeights(_) => true,
            _ => false,
        }
    }
}

impl Editor<'_> {
    /// If the scene has recorded paths, has the user asked whether to leave them, and returns true.
    pub(super) fn is_refused_by_recording(&mut self) -> bool {
        let has_paths = self.session.has_paths();
        if has_paths {
            self.refusals.write(FixedByRecording);
        }
        has_paths
    }

    /// Makes the scene go on from the playhead under Direct, without its recorded paths.
    pub(super) fn leave_recording(&mut self) {
        let mut run = self.session.run().clone();
        match run.apply(&Action::Strategy(Strategy::Direct)) {
            Err(error) => self.notice.error(format!("Direct cannot take over: {error}.")),
            Ok(())
                if self.change(|session| {
                    session.edit_and_restart(|draft| draft.resume_from(&run))
                }) =>
            {
                self.notice.info(
                    "The robots go on from here under Direct. Undo brings the recording back.",
                )
            }
            Ok(()) => {}
        }
    }
}

pub(in crate::app) fn offer_direct(
    mut refusals: MessageReader<FixedByRecording>,
    mut prompt: ResMut<Prompt>,
    mut commands: Commands,
) {
    if refusals.read().count() > 0 && !prompt.is_open() {
        *prompt = Prompt::Question(Question::LeaveRecording);
        commands.trigger(CancelDrag);
    }
}
