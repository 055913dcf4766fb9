//! The list of drones in a `crazyflies.yaml` of Crazyswarm or Crazyswarm2.

use serde_norway::Value;

use super::FormationPoint;
use crate::wording;

pub(super) fn is_list(text: &str) -> bool {
    text.lines().any(|line| line.starts_with("crazyflies:") || line.starts_with("robots:"))
}

fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

fn place(
    origin: String,
    name: Option<String>,
    drone: &Value,
    key: &str,
) -> Result<FormationPoint, String> {
    let number =
        |value: &Value| scalar(value)?.parse().ok().filter(|value: &f64| value.is_finite());
    let point: Option<Vec<f64>> =
        drone[key].as_sequence().and_then(|values| values.iter().map(number).collect());
    let point = point
        .filter(|point| point.len() == 3)
        .ok_or(format!("{origin}: it needs `{key}: [x, y, z]`"))?;
    Ok(FormationPoint { origin, name, point, color: None })
}

pub(super) fn places(text: &str) -> Result<Vec<FormationPoint>, String> {
    // Deep brackets take the parser a time that grows as their square.
    let depth = |depth: usize, byte: u8| match byte {
        b'[' | b'{' => (depth < 64).then_some(depth + 1),
        b']' | b'}' => Some(depth.saturating_sub(1)),
        _ => Some(depth),
    };
    text.bytes().try_fold(0, depth).ok_or("its brackets are nested too deeply")?;
    let read = serde_norway::from_str::<Value>(text)
        .and_then(|mut file| file.apply_merge().map(|()| file));
    let file = read.map_err(|error| format!("it is not sound YAML: {error}"))?;
    if let Some(drones) = file["crazyflies"].as_sequence() {
        let drone = |(drone, entry): (&Value, usize)| {
            place(format!("entry {entry}"), scalar(&drone["id"]), drone, "initialPosition")
        };
        return drones.iter().zip(1..).map(drone).collect();
    }
    let robots = file["robots"]
        .as_mapping()
        .ok_or("it has neither a list under `crazyflies:` nor a map under `robots:`")?;
    let mut places = Vec::new();
    for (name, robot) in robots {
        let name = scalar(name).unwrap_or_default();
        let origin = format!("robot {}", wording::quoted(&name));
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
                places.push(place(origin, Some(name), robot, "initial_position")?)
            }
            "false" | "no" | "off" | "0" => {}
            _ => return Err(format!("{origin}: `enabled` must be true or false")),
        }
    }
    (!places.is_empty()).then_some(places).ok_or("no robot is enabled".to_owned())
}
