//! Requests: the events by which the UI changes the app's state, with one file per subject.
//!
//! A panel changes nothing itself. It triggers a request, and the requests are carried out in order
//! after all panels are drawn.

mod edit;
mod files;
mod flights;
mod images;
mod recorded;
mod takes;
mod time;
mod view;

use bevy::prelude::*;

pub(super) use edit::{Edit, EditRequest, Editor};
#[cfg(target_family = "wasm")]
pub(super) use files::Files;
pub(super) use files::{FileRequest, watch_files, watch_typing};
pub(super) use flights::{FlightRequest, poll_export};
pub(super) use recorded::offer_direct;
pub(super) use takes::{TakeRequest, update_recording};
pub(super) use time::{TimeRequest, step_starts};
pub(super) use view::{HelpOpen, ViewRequest};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<HelpOpen>()
        .add_message::<recorded::FixedByRecording>()
        .add_observer(edit::handle)
        .add_observer(files::handle)
        .add_observer(flights::handle)
        .add_observer(flights::close_export)
        .add_observer(takes::handle)
        .add_observer(time::handle)
        .add_observer(view::handle)
        .add_observer(images::save);
}
