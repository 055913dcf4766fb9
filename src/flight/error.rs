//! Why a scene gives no flight, and what to change.

use super::check::Gaps;
use super::{FlightOptions, MAX_PIECES, MAX_POINTS};
use crate::export::ExportError;
use crate::formats::flight::FlightFormat;
use crate::scene::Scene;
use crate::wording;

#[derive(Debug, thiserror::Error)]
pub(crate) enum FlightError {
    /// The scene is of a kind that cannot be flown.
    #[error("{0}")]
    Unsuited(String),
    #[error(
        "The run does not arrive, so nothing was written. Stuck at {time:.1} s: {stuck}. Give them more room, or other goals."
    )]
    NotArrived { time: f64, stuck: String },
    #[error("{0}")]
    Unsafe(String),
    #[error(
        "Nothing was written: the flight needs over {MAX_POINTS} points, or finer numbers than the format has. Use fewer disks, shorter ways or higher limits, and give the scene in metres."
    )]
    OutOfRange,
    #[error("{0}")]
    Output(#[from] ExportError),
}

impl FlightError {
    pub(super) fn unsafe_plan(gaps: &Gaps, scene: &Scene, options: FlightOptions) -> Self {
        let mut lines = vec![
            "No smooth flight passed the check, so nothing was written. In the best attempt:"
                .to_owned(),
        ];
        let mut faults = Vec::from_iter(&gaps.faults);
        faults.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
        for (clash, (gap, time)) in faults.iter().take(5) {
            lines.push(format!(
                "  at {time:.2} s, {} by {} m",
                clash.describe(scene),
                wording::number(-gap)
            ));
        }
        lines.extend((faults.len() > 5).then(|| format!("  and {} more", faults.len() - 5)));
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
