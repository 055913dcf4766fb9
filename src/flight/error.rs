//! The reasons why a flight cannot be exported, with advice on what to change.

use super::check::Clearances;
use super::{FlightOptions, MAX_PIECES, MAX_POINTS};
use crate::export::ExportError;
use crate::formats::flight::FlightFormat;
use crate::scene::Scene;
use crate::wording;

#[derive(Debug, thiserror::Error)]
pub(crate) enum FlightError {
    /// The scene uses a feature that drones cannot fly.
    #[error("{0}")]
    Unsuited(String),
    #[error(
        "The run does not arrive, so nothing was written. Stuck at {time:.1} s: {stuck}. Give them more room, or other goals."
    )]
    NotArrived { time: f64, stuck: String },
    /// Every smoothed trajectory failed the collision check.
    #[error("{0}")]
    Unsafe(String),
    #[error(
        "Nothing was written: the flight needs over {MAX_POINTS} points, or more precision than the format has. Use fewer disks, shorter paths or higher limits, and give the scene in metres."
    )]
    OutOfRange,
    #[error("{0}")]
    Output(#[from] ExportError),
}

impl FlightError {
    /// Lists the deepest collisions of the best attempt, and suggests remedies.
    pub(super) fn unsafe_plan(
        clearances: &Clearances,
        scene: &Scene,
        options: FlightOptions,
    ) -> Self {
        let mut lines = vec![
            "No smooth flight passed the check, so nothing was written. In the best attempt:"
                .to_owned(),
        ];
        let mut collisions = Vec::from_iter(&clearances.collisions);
        collisions.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
        for (collision, (clearance, time)) in collisions.iter().take(5) {
            lines.push(format!(
                "  at {time:.2} s, {} by {} m",
                collision.describe(scene),
                wording::number(-clearance)
            ));
        }
        lines
            .extend((collisions.len() > 5).then(|| format!("  and {} more", collisions.len() - 5)));
        lines.push("Leave more room at the starts and goals, or use a smaller radius.".to_owned());
        if options.format == FlightFormat::Crazyswarm {
            lines.push(format!("{} pieces may be too few: raise --pieces (up to {MAX_PIECES}, if your drones hold them), or split the flight.", options.pieces));
        }
        if scene.problem().strategy.profile().follows_field {
            lines.push("The strategy Direct gives shorter and simpler paths.".to_owned());
        }
        Self::Unsafe(lines.join("\n"))
    }
}
