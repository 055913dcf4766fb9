//! Makes a scene from two formations: one set of points for the starts, and one for the goals.
//!
//! The submodules read the points from a file. This module checks them, pairs each start with a
//! goal, and chooses a radius if none is given.

pub(super) mod crazyswarm;
pub(super) mod csv;

use std::collections::HashMap;

use super::file::InputFile;
use crate::geometry::{Configuration, Group, overlaps};
use crate::scene::{DiskSpec, Draft, Layer, Layers, MAX_DISKS, Rgb, Scene, SceneError};
use crate::sim::round_to_step;
use crate::strategy::Strategy;
use crate::wording;

/// The default radius, as a fraction of the smallest distance between two points. At 0.5 the
/// closest disks would touch.
const RADIUS_FRACTION: f64 = 0.3;
/// The default radius if there is only one point, in metres: that of a small quadcopter.
const SINGLE_DRONE_RADIUS: f64 = 0.15;

/// One point of a formation.
pub(super) struct FormationPoint {
    /// Where the point is in its file, for messages; for example "row 3".
    location: String,
    name: Option<String>,
    /// Two or three coordinates, in metres.
    position: Vec<f64>,
    color: Option<Rgb>,
}

/// What a format's reader found in a file.
pub(super) struct ParsedPoints {
    points: Vec<FormationPoint>,
    /// Where the coordinates came from, and their unit; for example "x, y from columns 1, 2, in metres".
    reading: String,
    /// What was skipped, or could have been read in another way.
    notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct FormationOptions {
    /// Every disk's radius. By default, one that fits both formations is chosen.
    pub(crate) radius: Option<f64>,
    /// Whether any disk may take any goal.
    pub(crate) assign: bool,
    /// How many times taller than wide each body is, to keep drones out of each other's downwash.
    pub(crate) downwash: Option<f64>,
}

/// The points of one file. Either each has a name of its own, or none has a name.
pub(super) struct Formation {
    file: InputFile,
    points: Vec<FormationPoint>,
    configuration: Configuration,
    reading: String,
    notes: Vec<String>,
}

impl Formation {
    pub(super) fn new(file: InputFile, parsed: ParsedPoints) -> Result<Self, SceneError> {
        let ParsedPoints { points, reading, notes } = parsed;
        if points.len() > MAX_DISKS {
            return Err(file.error(format!("a formation may have at most {MAX_DISKS} points")));
        }
        let mut seen = HashMap::new();
        for (point, name) in points.iter().filter_map(|point| Some((point, point.name.as_ref()?))) {
            if let Some(first) = seen.insert(name, &point.location) {
                return Err(file.error(format!(
                    "{}: the name {} is repeated from {first}; names must be unique",
                    point.location,
                    wording::quoted(name)
                )));
            }
        }
        if let Some(point) = points.iter().find(|point| point.name.is_none() && !seen.is_empty()) {
            return Err(file.error(format!(
                "{}: it has no name, but other points do; name all points or none",
                point.location
            )));
        }
        let configuration = Configuration::new(points.iter().map(|point| &point.position))
            .map_err(|error| file.error(error.to_string()))?;
        Ok(Self { file, points, configuration, reading, notes })
    }

    /// The bodies at these points, all with one radius.
    fn group(&self, radius: f64, options: FormationOptions) -> Group {
        Group {
            downwash: options.downwash.unwrap_or(1.0),
            ..Group::new(vec![radius; self.points.len()], None, None)
        }
    }

    /// Fails with a list of the points whose bodies would overlap. With a radius of 0, these are the
    /// points that coincide.
    fn check_no_overlap(&self, radius: f64, options: FormationOptions) -> Result<(), SceneError> {
        let (group, describe) =
            (self.group(radius, options), |point: &FormationPoint| match &point.name {
                Some(name) if !point.location.contains(&wording::quoted(name)) => {
                    format!("{} ({})", point.location, wording::quoted(name))
                }
                _ => point.location.clone(),
            });
        let found = overlaps(&group, &group.height_scaled(&self.configuration).padded::<3>(), 10);
        let messages = found.iter().map(|overlap| {
            let [a, b] = overlap.disks.map(|disk| describe(&self.points[disk]));
            match radius - 0.5 * overlap.depth {
                max_radius if max_radius > 0.0 => format!(
                    "{a} and {b} overlap; move them apart, or use a radius under {}",
                    wording::number(max_radius)
                ),
                _ => format!(
                    "{a} and {b} overlap, since they are at the same position; move them apart"
                ),
            }
        });
        if found.is_empty() {
            Ok(())
        } else {
            Err(SceneError::from_messages(messages).in_file(&self.file.name))
        }
    }

    /// For each point of `start`, its goal in this formation. Points are paired by name if both
    /// files have names, and otherwise by their order.
    fn paired_with(
        &self,
        start: &Self,
        options: FormationOptions,
    ) -> Result<Vec<&FormationPoint>, SceneError> {
        let file = &self.file;
        let start_file = start.file.name.display();
        if self.points.len() != start.points.len() {
            return Err(file.error(format!(
                "it has {}, but {start_file} has {}; each start needs one goal",
                wording::count(self.points.len(), "point"),
                start.points.len()
            )));
        }
        if self.configuration.dimension() != start.configuration.dimension() {
            return Err(file.error(format!(
                "its points have {} coordinates, but those of {start_file} have {}; give both a z, or neither",
                self.configuration.dimension(),
                start.configuration.dimension()
            )));
        }
        let named: HashMap<&String, &FormationPoint> =
            self.points.iter().filter_map(|point| Some((point.name.as_ref()?, point))).collect();
        let counterpart = |point: &FormationPoint| {
            let name = point.name.clone().unwrap_or_default();
            named.get(&name).copied().ok_or_else(|| file.error(format!(
                "no point is named {}, as in {} of {start_file}; use the same names, or let the goals be assigned{}",
                wording::quoted(&name), point.location, wording::on_the_command_line("--assign"))))
        };
        match start.points.iter().map(counterpart).collect() {
            Err(_) if options.assign || named.is_empty() || start.points[0].name.is_none() => {
                Ok(self.points.iter().collect())
            }
            paired => paired,
        }
    }
}

/// The scene that moves the first formation to the second, and notes for the user. The first note says
/// how the files were read.
pub(super) fn scene(
    both @ [start, goal]: &[Formation; 2],
    options: FormationOptions,
) -> Result<(Scene, Vec<String>), SceneError> {
    let goals = goal.paired_with(start, options)?;
    let pairing = match start.points[0].name.is_some() && goals[0].name.is_some() {
        _ if options.assign => "which may take any goal",
        true => "paired with goals by name",
        false => "paired with goals in order",
    };
    let mut notes = vec![format!(
        "Read {}, {pairing}. Starts in {}: {}. Goals in {}: {}.",
        wording::count(goals.len(), "robot"),
        start.file.title(),
        start.reading,
        goal.file.title(),
        if goal.reading == start.reading { "the same" } else { &goal.reading }
    )];
    for Formation { file, notes: file_notes, .. } in both {
        notes.extend(file_notes.iter().map(|note| format!("{}: {note}.", file.title())));
    }
    notes.dedup();
    both.iter().try_for_each(|formation| {
        formation.check_no_overlap(options.radius.unwrap_or(0.0), options)
    })?;
    let radius = options.radius.unwrap_or_else(|| {
        let min_distance = both.iter().map(|formation| formation.configuration.clearance(&formation.group(0.0, options))).fold(f64::INFINITY, f64::min);
        let radius = if min_distance.is_finite() { round_to_step(RADIUS_FRACTION * min_distance, 0.1 * RADIUS_FRACTION * min_distance) } else { SINGLE_DRONE_RADIUS };
        notes.push(format!(
            "Chose a radius of {radius}, which fits both formations. Give the real radius before a flight."
        ));
        radius
    });
    // A take-off grid often has all its lights off, so the goals' colours are preferred unless the
    // starts' colours differ from each other.
    let starts_have_colors = start.points.iter().any(|point| point.color != start.points[0].color);
    let disk = |(start, goal): (&FormationPoint, &FormationPoint)| DiskSpec {
        radius,
        label: start.name.clone().or(goal.name.clone().filter(|_| !options.assign)),
        color: start.color.filter(|_| starts_have_colors).or(goal.color).or(start.color),
        ..DiskSpec::new(start.position.clone(), Some(goal.position.clone()))
    };
    // A measured start can be slightly below 0. The floor is then lowered to it.
    let heights = both
        .iter()
        .flat_map(|formation| formation.configuration.points())
        .filter_map(|point| point.get(2).copied());
    let floor = heights.reduce(f64::min).map(|lowest| if lowest < 0.0 { lowest } else { 0.0 });
    if let Some(floor) = floor.filter(|&floor| floor < 0.0) {
        notes.push(format!("Put the floor at {floor}, the height of the lowest point."));
    }
    let draft = Draft {
        name: format!("{} to {}", start.file.stem(), goal.file.stem()),
        strategy: Some(Strategy::Direct),
        layers: Some(Layers::default().with(Layer::Lines, false)),
        floor,
        downwash: options.downwash,
        assign: options.assign,
        disks: start.points.iter().zip(goals).map(disk).collect(),
        ..Draft::default()
    };
    Ok((draft.check()?, notes))
}
