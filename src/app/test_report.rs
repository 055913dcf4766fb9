//! The hidden option `--report FILE`, which writes the app's state as JSON after every frame.
//! A page does the same with `?report`, and keeps it in a variable.
//!
//! The window tests read it to find controls and check results. The benchmark reads the frame
//! count.

use std::path::PathBuf;

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::EguiContexts;
use serde_json::{Value, json};

use super::editing::{Selection, Session, WallSketch};
use super::files::{BrokenFile, Document, Prompt, RonText};
use super::frame_pacing::choose_update_mode;
use super::notice::Notice;
use super::playback::Playback;
use super::preferences::Preferences;
use super::recording::Takes;
use super::requests::HelpOpen;
use super::ui::Tags;
use super::view::{PresentationMode, ViewState, Viewport};
use crate::geometry::Configuration;
use crate::picture::Pickable;

/// Scenes with more disks omit per-disk data, which would take longer to write than a frame to
/// draw.
const MAX_LISTED_DISKS: usize = 64;

/// Wider maps are omitted, for the same reason.
const MAX_LISTED_COLUMNS: usize = 128;

#[derive(Resource)]
struct Report(PathBuf);

pub(super) fn plugin(path: Option<PathBuf>) -> impl Plugin {
    move |app: &mut App| {
        if let Some(path) = &path {
            app.insert_resource(Report(path.clone()))
                .add_systems(Last, write.after(choose_update_mode));
        }
    }
}

fn write(
    (report, frames): (Res<Report>, Res<FrameCount>),
    (session, selection, document): (Res<Session>, Res<Selection>, Res<Document>),
    (view_state, viewport, preferences): (Res<ViewState>, Res<Viewport>, Res<Preferences>),
    (prompt, help, broken, notice): (Res<Prompt>, Res<HelpOpen>, Res<BrokenFile>, Res<Notice>),
    (playback, takes, sketch): (Res<Playback>, Res<Takes>, Res<WallSketch>),
    (ron, pacing, presenting): (Res<RonText>, Res<WinitSettings>, Res<PresentationMode>),
    mut contexts: EguiContexts,
) {
    let (run, options) = (session.run(), view_state.options(session.scene(), preferences.theme));
    let tags = contexts.ctx_mut().map(|ctx| Tags::collect(ctx)).unwrap_or_default();
    let listed = |x: &Configuration| -> Option<Value> {
        let view = viewport.projection().filter(|_| x.disk_count() <= MAX_LISTED_DISKS)?;
        Some(
            x.points()
                .map(
                    |point| json!({ "at": point, "screen": view.screen(options.space.show(point)).as_slice() }),
                )
                .collect(),
        )
    };
    let controls = tags.0.iter().map(|(name, rect)| {
        (name.clone(), json!([rect.left(), rect.top(), rect.right(), rect.bottom()]))
    });
    let handle = viewport
        .picture
        .hits
        .iter()
        .find(|hit| matches!(hit.target, Pickable::Heading(_) | Pickable::GoalHeading(_)));
    let mut state = json!({
        "frames": frames.0,
        "name": document.name(),
        "unsaved": document.differs_from(session.scene()),
        "tick": run.ticks(),
        "end": playback.end,
        "playing": playback.playing,
        "slowed": playback.slowed_to(),
        "summary": (run.positions().disk_count() <= 16 * MAX_LISTED_DISKS).then(|| run.summary()),
        "strategy": run.strategy().to_string(),
        "max_speed": run.max_speed(),
        "drive": run.drive().map(|drive| format!("{drive:?}")),
        "headings": run.headings().filter(|all| all.len() <= MAX_LISTED_DISKS),
        "goal_headings": run.goal_headings().get(..MAX_LISTED_DISKS).unwrap_or(run.goal_headings()),
        "goal_tree": (run.positions().disk_count() <= MAX_LISTED_DISKS).then(|| run.goal_tree().to_string()),
        "disks": listed(run.positions()),
        "goals": run.goal().and_then(listed),
        "rivals": Vec::from_iter(session.comparisons.players().map(|player| json!({ "summary": player.run().summary(), "goals": player.run().goal().and_then(listed) }))),
        "caption": session.origin().directives(run.ticks()).caption,
        "stage": view_state.shown_stage().map(|stage| format!("{stage:?}")),
        "lit": view_state.highlighted().is_some(),
        "selected": selection.disks.len(),
        "obstacles": Vec::from_iter(run.world().environment.obstacles.iter().map(|obstacle| obstacle.bounds().map(|at| [at.x, at.y]))),
        "arena": run.world().environment.arena.as_ref().map(|arena| [&arena.min, &arena.max]),
        "map": run.world().environment.map.as_ref().filter(|map| map.width() <= MAX_LISTED_COLUMNS).map(|map| json!({ "cell": map.cell, "origin": map.origin.as_slice(), "rows": map.rows })),
        "tool": sketch.tool.map(|tool| format!("{tool:?}")),
        "fixed": run.world().environment.fixed.len(),
        "theme": options.theme,
        "camera": viewport.camera.map(|camera| json!([camera.view.center, camera.view.size, camera.view.orbit])),
        "looping": playback.looping,
        "manual": viewport.manual,
        "asking": prompt.is_open() || help.0,
        "broken": broken.0.as_ref().map(|broken| &broken.1),
        "notice": notice.current().map(|notice| &notice.text),
        "recording": takes.in_progress.is_some(),
        "controls": Value::from_iter(controls),
    });
    state["heading_handle"] = json!(handle.map(|hit| hit.ends[0].as_slice()));
    state["text"] = json!((ron.is_open && !ron.is_too_long()).then_some(&ron.text));
    state["text_error"] = json!(ron.error.as_ref().map(ToString::to_string));
    state["presenting"] = json!(presenting.0);
    if let Ok(ctx) = contexts.ctx_mut() {
        // Whether no frame follows this one until something happens.
        let wants_another_frame = pacing.focused_mode == UpdateMode::Continuous;
        state["idle"] = json!(!wants_another_frame && !ctx.has_requested_repaint());
        state["pointer"] = json!(ctx.pointer_latest_pos().map(|at| [at.x, at.y]));
        state["zoom"] = json!(ctx.zoom_factor());
    }
    report.publish(&state.to_string());
}

impl Report {
    #[cfg(target_family = "wasm")]
    fn publish(&self, json: &str) {
        crate::platform::page::set_report(json);
    }

    /// Writes and renames, so that a reader never sees a partial report.
    #[cfg(not(target_family = "wasm"))]
    fn publish(&self, json: &str) {
        let temporary = self.0.with_extension("part");
        std::fs::write(&temporary, json).and_then(|()| std::fs::rename(temporary, &self.0)).ok();
    }
}
