//! The hidden `--report FILE`: the app's state as JSON after every frame, so that the window tests
//! know where to click and what came of it, and the benchmark how many frames were drawn.

use std::path::PathBuf;

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use serde_json::{Value, json};

use super::ui::Workspace;
use crate::geometry::Configuration;

/// Larger groups are not listed, or the report would cost more than the frame.
const MOST_LISTED: usize = 64;

#[derive(Resource)]
struct Report(PathBuf);

pub(super) fn plugin(path: Option<PathBuf>) -> impl Plugin {
    move |app: &mut App| {
        if let Some(path) = &path {
            app.insert_resource(Report(path.clone())).add_systems(Last, write);
        }
    }
}

fn write(report: Res<Report>, space: Workspace, frames: Res<FrameCount>) {
    let (run, viewport, look) = (space.session.run(), &space.viewer.viewport, space.look());
    let listed = |x: &Configuration| -> Option<Value> {
        let view = viewport.projection.filter(|_| x.disk_count() <= MOST_LISTED)?;
        Some(
            x.points()
                .map(
                    |point| json!({ "at": point, "screen": view.screen(look.space.show(point)).as_slice() }),
                )
                .collect(),
        )
    };
    let landmarks = space.landmarks.0.iter().map(|(name, rect)| {
        (name.clone(), json!([rect.left(), rect.top(), rect.right(), rect.bottom()]))
    });
    let state = json!({
        "frames": frames.0,

        "name": space.document.name(),
        "unsaved": space.is_unsaved(),
        "tick": run.ticks(),
        "end": space.playback.end,
        "playing": space.playback.playing,
        "slowed": space.playback.slowed_to(),
        "summary": run.summary(),
        "strategy": run.strategy().to_string(),
        "goal_tree": (run.positions().disk_count() <= MOST_LISTED).then(|| run.goal_tree().to_string()),
        "disks": listed(run.positions()),
        "goals": run.goal().and_then(listed),
        "selected": space.selection.disks.len(),
        "theme": look.theme,
        "camera": viewport.camera.map(|camera| json!([camera.view.center, camera.view.size, camera.view.orbit])),
        "manual": viewport.manual,
        "asking": space.filing.is_open() || space.forms.help,
        "broken": space.filing.broken.as_ref().map(|broken| &broken.message),
        "notice": space.notice.current().map(|notice| &notice.text),
        "recording": space.studio.rolling.is_some(),
        "landmarks": Value::from_iter(landmarks),
    });
    let draft = report.0.with_extension("part");
    std::fs::write(&draft, state.to_string()).and_then(|()| std::fs::rename(draft, &report.0)).ok();
}
