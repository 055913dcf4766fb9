//! Requests: the events by which the UI changes the app's state, with one file per subject.
//!
//! A panel changes nothing itself. It triggers a request, and the requests are carried out in order
//! after all panels are drawn.

mod edit;
mod files;
mod flights;
mod takes;
mod time;
mod view;

use bevy::prelude::*;

pub(super) use edit::{Edit, EditRequest, Editor};
pub(super) use files::{FileRequest, watch_files};
pub(super) use flights::{FlightRequest, collect_flight};
pub(super) use takes::{TakeRequest, update_recording};
pub(super) use time::TimeRequest;
pub(super) use view::{HelpOpen, ViewRequest};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<HelpOpen>()
        .add_observer(edit::carry_out)
        .add_observer(files::carry_out)
        .add_observer(flights::carry_out)
        .add_observer(flights::close_export)
        .add_observer(takes::carry_out)
        .add_observer(time::carry_out)
        .add_observer(view::carry_out)
        .add_observer(takes::save_still);
}
