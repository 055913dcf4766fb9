//! A scene from two formations, each a table or a Crazyswarm list.

mod cells;
mod columns;
mod crazyswarm;
mod numbers;
mod table;

use std::collections::HashMap;
use std::path::Path;

use super::{has_ending, read, stem};
use crate::geometry::{Configuration, Group, overlaps};
use crate::scene::{DiskSpec, Draft, Layer, Layers, MAX_DISKS, Rgb, Scene, SceneError};
use crate::sim::round_to_step;
use crate::strategy::Strategy;
use crate::wording;

/// The radius that is chosen, as a share of the least distance between two points.
const FIT: f64 = 0.3;
/// For a lone drone: a small quadcopter's.
const LONE_RADIUS: f64 = 0.15;

pub(crate) const ENDINGS: [&str; 5] = ["csv", "tsv", "txt", "yaml", "yml"];

/// One point of a formation.
struct FormationPoint {
    /// What a message calls it, such as "row 3".
    origin: String,
    name: Option<String>,
    point: Vec<f64>,
    color: Option<Rgb>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct FormationOptions {
    pub(crate) radius: Option<f64>,
    pub(crate) assign: bool,
    pub(crate) downwash: Option<f64>,
}

pub(crate) fn is_formation(path: &Path) -> bool {
    ENDINGS.iter().any(|ending| has_ending(path, ending))
}

struct Formation<'a> {
    path: &'a Path,
    places: Vec<FormationPoint>,
    x: Configuration,
}

impl<'a> Formation<'a> {
    fn read(path: &'a Path, remarks: &mut Vec<String>) -> Result<Self, SceneError> {
        let (text, mut said) = (read(path)?, Vec::new());
        let fault = |message: String| SceneError::plain(message).in_file(path);
        let is_yaml =
            has_ending(path, "yaml") || has_ending(path, "yml") || crazyswarm::is_list(&text);
        let places =
            if is_yaml { crazyswarm::places(&text) } else { table::places(&text, &mut said) }
                .map_err(fault)?;
        remarks.extend(said.iter().map(|remark| format!("{}: {remark}.", path.display())));
        if places.len() > MAX_DISKS {
            return Err(fault(format!("a formation may have at most {MAX_DISKS} points")));
        }
        let mut seen = HashMap::new();
        for (place, name) in places.iter().filter_map(|place| Some((place, place.name.as_ref()?))) {
            if let Some(first) = seen.insert(name, &place.origin) {
                return Err(fault(format!(
                    "{}: the name {} is repeated from {first}; give each its own",
                    place.origin,
                    wording::quoted(name)
                )));
            }
        }
        if let Some(place) = places.iter().find(|place| place.name.is_none() && !seen.is_empty()) {
            return Err(fault(format!(
                "{}: it has no name, though others have; name all or none",
                place.origin
            )));
        }
        let x = Configuration::new(places.iter().map(|place| &place.point))
            .map_err(|error| fault(error.to_string()))?;
        Ok(Self { path, places, x })
    }

    fn group(&self, radius: f64, options: FormationOptions) -> Group {
        Group {
            downwash: options.downwash.unwrap_or(1.0),
            ..Group::new(vec![radius; self.places.len()], None, None)
        }
    }

    /// Names the points whose bodies would overlap. With a radius of 0, those at one place.
    fn check_apart(&self, radius: f64, options: FormationOptions) -> Result<(), SceneError> {
        let (group, call) =
            (self.group(radius, options), |place: &FormationPoint| match &place.name {
                Some(name) if !place.origin.contains(&wording::quoted(name)) => {
                    format!("{} ({})", place.origin, wording::quoted(name))
                }
                _ => place.origin.clone(),
            });
        let found = overlaps(&group, &group.height_scaled(&self.x).padded::<3>(), 10);
        let faults = found.iter().map(|overlap| {
            let [a, b] = overlap.disks.map(|disk| call(&self.places[disk]));
            match radius - 0.5 * overlap.depth {
                fits if fits > 0.0 => format!(
                    "{a} and {b} overlap; move them apart, or use a radius under {}",
                    wording::number(fits)
                ),
                _ => format!("{a} and {b} overlap, since they are at one place; move them apart"),
            }
        });
        if found.is_empty() { Ok(()) } else { Err(SceneError::listing(faults).in_file(self.path)) }
    }

    /// For each place of `start`, its counterpart here: by name if both have names, or else in order.
    fn matched(
        &self,
        start: &Self,
        options: FormationOptions,
    ) -> Result<Vec<&FormationPoint>, SceneError> {
        let fault = |message: String| SceneError::plain(message).in_file(self.path);
        let (own, other) = (
            start.path.display(),
            [self, start].map(|each| (each.places.len(), each.x.dimension())),
        );
        if other[0].0 != other[1].0 {
            return Err(fault(format!(
                "it has {}, but {own} has {}; each start needs one goal",
                wording::count(other[0].0, "point"),
                other[1].0
            )));
        }
        if other[0].1 != other[1].1 {
            return Err(fault(format!(
                "its points have {} coordinates, but those of {own} have {}; give both a z, or neither",
                other[0].1, other[1].1
            )));
        }
        let named: HashMap<&String, &FormationPoint> =
            self.places.iter().filter_map(|place| Some((place.name.as_ref()?, place))).collect();
        let counterpart = |place: &FormationPoint| {
            let name = place.name.clone().unwrap_or_default();
            named.get(&name).copied().ok_or_else(|| fault(format!(
                "nothing here is named {}, as in {} of {own}; use the same names, or let the goals be assigned (--assign)",
                wording::quoted(&name), place.origin)))
        };
        match start.places.iter().map(counterpart).collect() {
            Err(_) if options.assign || named.is_empty() || start.places[0].name.is_none() => {
                Ok(self.places.iter().collect())
            }
            matched => matched,
        }
    }
}

/// The scene, and what the user should know of how it was made.
pub(crate) fn import(
    [start, goal]: [&Path; 2],
    options: FormationOptions,
) -> Result<(Scene, Vec<String>), SceneError> {
    let mut remarks = Vec::new();
    let both @ [start, goal] =
        &[Formation::read(start, &mut remarks)?, Formation::read(goal, &mut remarks)?];
    let goals = goal.matched(start, options)?;
    both.iter().try_for_each(|each| each.check_apart(options.radius.unwrap_or(0.0), options))?;
    let radius = options.radius.unwrap_or_else(|| {
        let least = both.iter().map(|each| each.x.clearance(&each.group(0.0, options))).fold(f64::INFINITY, f64::min);
        let radius = if least.is_finite() { round_to_step(FIT * least, 0.1 * FIT * least) } else { LONE_RADIUS };
        remarks.push(format!("Chose a radius of {radius}, which fits both formations. Give the real radius before a flight."));
        radius
    });
    // A take-off grid often has its lights off.
    let is_lit = start.places.iter().any(|place| place.color != start.places[0].color);
    let disk = |(start, goal): (&FormationPoint, &FormationPoint)| DiskSpec {
        radius,
        label: start.name.clone().or(goal.name.clone().filter(|_| !options.assign)),
        color: start.color.filter(|_| is_lit).or(goal.color).or(start.color),
        ..DiskSpec::new(start.point.clone(), Some(goal.point.clone()))
    };
    // A measured start can lie a little under 0.
    let heights =
        both.iter().flat_map(|each| each.x.points()).filter_map(|point| point.get(2).copied());
    let floor = heights.reduce(f64::min).map(|lowest| if lowest < 0.0 { lowest } else { 0.0 });
    if let Some(floor) = floor.filter(|&floor| floor < 0.0) {
        remarks.push(format!("Put the floor at {floor}, the height of the lowest point."));
    }
    let draft = Draft {
        name: format!("{} to {}", stem(start.path), stem(goal.path)),
        strategy: Some(Strategy::Direct),
        layers: Some(Layers::default().with(Layer::Lines, false)),
        floor,
        downwash: options.downwash,
        assign: options.assign,
        disks: start.places.iter().zip(goals).map(disk).collect(),
        ..Draft::default()
    };
    Ok((draft.check()?, remarks))
}
