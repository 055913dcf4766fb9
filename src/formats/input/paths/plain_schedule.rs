//! Reads a libMultiRobotPlanning schedule that is laid out as the planners write it, with one value on each
//! line. That is several times faster than parsing it as YAML.

use super::{Samples, finite};
use crate::strategy::Units;

/// A line's indentation, its key and its value. The dash that starts a list's item counts as indentation.
fn split(line: &str) -> Option<(usize, bool, &str, &str)> {
    let rest = line.trim_start_matches(' ');
    let (starts_item, rest) = rest.strip_prefix("- ").map_or((false, rest), |rest| (true, rest));
    let length =
        rest.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
    let value = rest[length..].strip_prefix(':').filter(|_| length > 0)?;
    let value = if value.is_empty() { value } else { value.strip_prefix(' ')? };
    Some((line.len() - rest.len(), starts_item, &rest[..length], value))
}

/// `None` if the text has any other layout, or an error. The YAML parser then reads it, or names the error.
pub(super) fn read(text: &str) -> Option<Samples> {
    let mut samples = Samples::new(Units::CellsFromBottom, 2, false);
    let mut lines = text.lines().map(split).peekable();
    while let Some(line) = lines.next() {
        match line? {
            (0, false, "schedule", "") => {}
            // The statistics, which are not used.
            (0, false, key, value) if key != "schedule" => {
                let is_entry = |line: &Option<_>| matches!(*line, Some((2, false, _, entry)) if finite(entry).is_some());
                match value {
                    "" => while lines.next_if(is_entry).is_some() {},
                    _ => _ = finite(value)?,
                }
                continue;
            }
            _ => return None,
        }
        while let Some(agent) = lines.next_if(|line| matches!(line, Some((2, false, _, "")))) {
            let robot = samples.new_robot(agent?.2).ok()?;
            let indent = (*lines.peek()?).filter(|line| line.1 && line.0 >= 4)?.0;
            while matches!(lines.peek(), Some(&Some((found, true, ..))) if found == indent) {
                let mut values = [None; 3];
                for index in 0..3 {
                    let (found, starts_item, key, value) = lines.next()??;
                    (found == indent && starts_item == (index == 0)).then_some(())?;
                    values[["x", "y", "t"].iter().position(|&known| known == key)?] = finite(value);
                }
                let [Some(x), Some(y), Some(t @ 0.0..)] = values else { return None };
                samples.add(robot, t, &[x, y]).ok()?;
            }
        }
    }
    (samples.count > 0).then_some(samples)
}
