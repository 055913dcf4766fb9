//! All that the user can ask for, by subject. A panel changes nothing itself: it triggers a
//! request, which is carried out once all panels are drawn, in the order of asking.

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
pub(super) use takes::{TakeRequest, keep_recording};
pub(super) use time::TimeRequest;
pub(super) use view::{Help, ViewRequest};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Help>()
        .add_observer(edit::carry_out)
        .add_observer(files::carry_out)
        .add_observer(flights::carry_out)
        .add_observer(flights::close_export)
        .add_observer(takes::carry_out)
        .add_observer(time::carry_out)
        .add_observer(view::carry_out)
        .add_observer(takes::save_still);
}
