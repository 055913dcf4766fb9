//! Saves the present view as a still, or the paths so far as a figure.

use bevy::prelude::*;

use super::TakeRequest;
use crate::app::editing::Session;
use crate::app::files::Document;
use crate::app::notice::Notice;
use crate::app::playback::Playback;
use crate::app::preferences::Preferences;
use crate::app::view::{ViewState, Viewport};
use crate::export::ImageFile;
use crate::picture::frames::figure::{self, Figure};
use crate::picture::frames::{FrameComposer, FrameInputs, Layout};
use crate::picture::{Moment, Picture, Size};
use crate::scene::CameraMode;

const STILL_SIZE: Size = Size { width: 1920, height: 1080 };

pub(super) fn save(
    request: On<TakeRequest>,
    (session, playback, document): (Res<Session>, Res<Playback>, Res<Document>),
    (view_state, viewport, preferences): (Res<ViewState>, Res<Viewport>, Res<Preferences>),
    mut notice: ResMut<Notice>,
) {
    let is_image = matches!(*request, TakeRequest::Still | TakeRequest::Figure);
    let Some(camera) = viewport.camera.filter(|_| is_image) else { return };
    let options = view_state.options(session.scene(), preferences.theme);
    let mut moment = Moment::new(&session.player, playback.lag, &session.styles, options)
        .with_focus(view_state.scripted_focus)
        .with_inspector(view_state.shown_stage().is_some())
        .with_comparisons(&session.comparisons);
    let (path, size, picture) = if *request == TakeRequest::Figure {
        let mut picture = Picture::default();
        moment.set_layers(Figure::path_layers(&moment));
        figure::draw(&mut picture, &moment, Figure::Trajectories, figure::SIZE.logical());
        (document.unused_path("figure", "svg"), figure::SIZE, picture)
    } else {
        let layout = match (preferences.plots, preferences.trees) {
            (true, _) => Layout::Plots,
            (_, true) => Layout::Trees,
            _ => Layout::Canvas,
        };
        let inspection = view_state.inspection(moment.run);
        let direction = FrameInputs {
            camera_mode: CameraMode::Fixed(camera.view),
            caption: session.origin().directives(moment.run.ticks()).caption,
            end: playback.end,
            seconds: 0.0,
            inspection: inspection.as_ref(),
            tree_space: view_state.shows_tree_space(&preferences),
            pointer: None,
        };
        let picture = FrameComposer::new(STILL_SIZE, layout).frame(&moment, direction);
        (document.unused_path("still", "png"), STILL_SIZE, picture)
    };
    let written = ImageFile::create(&path)
        .and_then(|file| file.write(&picture, size, moment.theme.background));
    if notice.check(written).is_some() {
        notice.info(format!("Saved {}.", path.display()));
    }
}
