//! Warnings for the pilot about a flight that has passed its checks.

use std::path::Path;

use super::route::Route;
use crate::formats::flight::{FlightFormat, Point3};
use crate::scene::Scene;
use crate::wording::{self, Named};

/// Warns if a label such as "cf7" ends in a number that differs from the drone's number in the
/// files.
pub(super) fn numbering_mismatch(scene: &Scene, format: FlightFormat) -> Option<String> {
    const MAX_LISTED: usize = 3;
    let mismatches =
        scene.draft().labels().into_iter().zip(1_usize..).filter_map(|(label, number)| {
            let stem = label?.trim_end_matches(|letter: char| letter.is_ascii_digit());
            let own: usize = label?[stem.len()..].parse().ok()?;
            (own != number).then_some(format!("{number} is {}", wording::quoted(label?)))
        });
    let mut mismatches = Vec::from_iter(mismatches.take(MAX_LISTED + 1));
    if let Some(more) = mismatches.get_mut(MAX_LISTED) {
        *more = "and so on".to_owned();
    }
    // Skybrush files identify drones by name.
    (format != FlightFormat::Skybrush && !mismatches.is_empty()).then(|| {
        format!("Drones are numbered in the scene's order, not by name: {}.", mismatches.join(", "))
    })
}

/// Warns if the scene has no floor and the flight descends below its lowest start or goal.
pub(super) fn below_start_and_goal(scene: &Scene, route: &Route) -> Option<String> {
    let (problem, lower) = (scene.problem(), |lowest: f64, point: &Point3| lowest.min(point.z));
    let ends = route.points.iter().flat_map(|path| path.first().into_iter().chain(path.last()));
    let ends = ends.fold(f64::INFINITY, lower);
    let depth = ends - route.points.iter().flatten().fold(ends, lower);
    (problem.world.environment.floor.is_none() && depth > 0.01 * problem.disks.0.mean_radius).then(|| {
        format!(
            "The flight goes about {} m below its lowest start or goal. If the ground is there, give the scene a `floor`.",
            wording::number(depth)
        )
    })
}

/// Warns if the file's extension belongs to a different flight format.
pub(super) fn wrong_extension(path: &Path, format: FlightFormat) -> Option<String> {
    let extension = path.extension()?;
    let matches_extension = |other: &FlightFormat| {
        *other != format && extension.eq_ignore_ascii_case(other.extension())
    };
    FlightFormat::ALL
        .iter()
        .any(matches_extension)
        .then(|| format!("Despite its name, it is a {} file.", format.extension().to_uppercase()))
}

/// Warns of the ways to play a format that would not fly the checked paths.
pub(super) fn how_to_fly(format: FlightFormat) -> Option<&'static str> {
    match format {
        FlightFormat::Crazyswarm => Some(
            "Bring each drone to its start, then call startTrajectory with relative=False. The default would shift the checked paths.",
        ),
        FlightFormat::Waypoints => Some(
            "These are samples to stream as setpoints. Do not give them to Crazyswarm's waypoints.py, which stops at every row; use the format crazyswarm.",
        ),
        FlightFormat::Skybrush => None,
    }
}
