//! Reads a formation from the list of drones in a `crazyflies.yaml` of Crazyswarm or Crazyswarm2.

use serde_norway::Value;

use super::FormationPoint;
use crate::formats::input::InputFormat;
use crate::formats::input::file::InputFile;
use crate::wording;

pub(in crate::formats::input) const FORMAT: InputFormat = InputFormat {
    read_formation: Some(|file, _| parse(file.text()?).map_err(|message| file.error(message))),
    ..InputFormat::new("Crazyswarm YAML", &["yaml", "yml"], recognizes)
};

/// Crazyswarm lists its drones under the top-level key `crazyflies`, and Crazyswarm2 under `robots`.
fn recognizes(file: &InputFile) -> bool {
    let mut lines = file.text().unwrap_or_default().lines();
    lines.any(|line| line.starts_with("crazyflies:") || line.starts_with("robots:"))
}

/// A YAML string or number, as text.
fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// The point of one drone, whose position is under `key`.
fn drone_point(
    location: String,
    name: Option<String>,
    drone: &Value,
    key: &str,
) -> Result<FormationPoint, String> {
    let number =
        |value: &Value| scalar(value)?.parse().ok().filter(|value: &f64| value.is_finite());
    let position: Option<Vec<f64>> =
        drone[key].as_sequence().and_then(|values| values.iter().map(number).collect());
    let position = position
        .filter(|position| position.len() == 3)
        .ok_or(format!("{location}: it needs `{key}: [x, y, z]`"))?;
    Ok(FormationPoint { location, name, position, color: None })
}

fn parse(text: &str) -> Result<Vec<FormationPoint>, String> {
    // The parser's time grows with the square of the nesting depth, so the depth is limited first.
    let depth = |depth: usize, byte: u8| match byte {
        b'[' | b'{' => (depth < 64).then_some(depth + 1),
        b']' | b'}' => Some(depth.saturating_sub(1)),
        _ => Some(depth),
    };
    text.bytes().try_fold(0, depth).ok_or("its brackets are nested too deeply")?;
    let parsed = serde_norway::from_str::<Value>(text)
        .and_then(|mut file| file.apply_merge().map(|()| file));
    let file = parsed.map_err(|error| format!("it is not valid YAML: {error}"))?;
    if let Some(drones) = file["crazyflies"].as_sequence() {
        let drone = |(drone, entry): (&Value, usize)| {
            drone_point(format!("entry {entry}"), scalar(&drone["id"]), drone, "initialPosition")
        };
        return drones.iter().zip(1..).map(drone).collect();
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
    (!points.is_empty()).then_some(points).ok_or("no robot is enabled".to_owned())
}
