//! Reads a formation from the list of drones in a `crazyflies.yaml` of Crazyswarm or Crazyswarm2.

use serde_norway::Value;

use super::{FormationPoint, ParsedPoints};
use crate::formats::input::InputFormat;
use crate::formats::input::file::InputFile;
use crate::formats::input::yaml::{self, scalar};
use crate::wording;

pub(in crate::formats::input) const FORMAT: InputFormat = InputFormat {
    read_formation: Some(|file| parse(file.text()?).map_err(|message| file.error(message))),
    ..InputFormat::new("Crazyswarm YAML", &["yaml", "yml"], recognizes)
};

/// Crazyswarm lists its drones under the top-level key `crazyflies`, and Crazyswarm2 under `robots`.
fn recognizes(file: &InputFile) -> bool {
    let mut lines = file.text().unwrap_or_default().lines();
    lines.any(|line| line.starts_with("crazyflies:") || line.starts_with("robots:"))
}

/// The point of one drone, whose position is under `key`.
fn drone_point(
    location: String,
    name: Option<String>,
    drone: &Value,
    key: &str,
) -> Result<FormationPoint, String> {
    let position = yaml::numbers::<3>(&drone[key])
        .ok_or(format!("{location}: it needs `{key}: [x, y, z]`"))?
        .to_vec();
    Ok(FormationPoint { location, name, position, color: None })
}

fn parse(text: &str) -> Result<ParsedPoints, String> {
    let file = yaml::parse(text)?;
    let reading = |key: &str| format!("x, y, z from `{key}`, in metres");
    if let Some(drones) = file["crazyflies"].as_sequence() {
        let drone = |(drone, entry): (&Value, usize)| {
            drone_point(format!("entry {entry}"), scalar(&drone["id"]), drone, "initialPosition")
        };
        let points = drones.iter().zip(1..).map(drone).collect::<Result<_, _>>()?;
        return Ok(ParsedPoints { points, reading: reading("initialPosition"), notes: Vec::new() });
    }
    let robots = file["robots"]
        .as_mapping()
        .ok_or("it has neither a list under `crazyflies:` nor a map under `robots:`")?;
    let mut points = Vec::new();
    for (name, robot) in robots {
        let name = scalar(name).unwrap_or_default();
        let location = format!("robot {}", wording::quoted(&name));
        let enabled = match &robot["enabled"] {
            Value::Null => "true".to_owned(),
            other => other
                .as_bool()
                .map(|on| on.to_string())
                .or_else(|| scalar(other))
                .unwrap_or_default(),
        };
        match enabled.to_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => {
                points.push(drone_point(location, Some(name), robot, "initial_position")?)
            }
            "false" | "no" | "off" | "0" => {}
            _ => return Err(format!("{location}: `enabled` must be true or false")),
        }
    }
    if points.is_empty() {
        return Err("no robot is enabled".to_owned());
    }
    let disabled = robots.len() - points.len();
    let note =
        (disabled > 0).then(|| format!("skipped {}", wording::count(disabled, "disabled robot")));
    Ok(ParsedPoints { points, reading: reading("initial_position"), notes: Vec::from_iter(note) })
}
