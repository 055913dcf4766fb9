//! What a pilot should know of a flight that has passed its checks.

use std::path::Path;

use super::route::Route;
use crate::formats::flight::{FlightFormat, Point};
use crate::scene::Scene;
use crate::wording::{self, Named};

/// Where a name such as "cf7" has another number than its drone gets in the files.
pub(super) fn numbering(scene: &Scene, format: FlightFormat) -> Option<String> {
    const SHOWN: usize = 3;
    let odd = scene.draft().labels().into_iter().zip(1_usize..).filter_map(|(label, number)| {
        let stem = label?.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let own: usize = label?[stem.len()..].parse().ok()?;
        (own != number).then_some(format!("{number} is {}", wording::quoted(label?)))
    });
    let mut odd = Vec::from_iter(odd.take(SHOWN + 1));
    if let Some(more) = odd.get_mut(SHOWN) {
        *more = "and so on".to_owned();
    }
    // Skybrush's files bear the names.
    (format != FlightFormat::Skybrush && !odd.is_empty()).then(|| {
        format!("Drones are numbered in the scene's order, not by name: {}.", odd.join(", "))
    })
}

/// Where nothing holds the drones up, and they go below all their starts and goals.
pub(super) fn dip(scene: &Scene, route: &Route) -> Option<String> {
    let (problem, lower) = (scene.problem(), |least: f64, point: &Point| least.min(point.z));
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

/// Where a file's name promises another of the formats.
pub(super) fn ending(path: &Path, format: FlightFormat) -> Option<String> {
    let ending = path.extension()?;
    let is_promised =
        |other: &FlightFormat| *other != format && ending.eq_ignore_ascii_case(other.extension());
    FlightFormat::ALL
        .iter()
        .any(is_promised)
        .then(|| format!("Despite its name, it is a {} file.", format.extension().to_uppercase()))
}
