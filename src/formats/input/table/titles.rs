//! Reads one cell of a header: what its column holds, and in which unit.

use super::rows::TableRow;

/// The accepted column titles for x, y, z, red, green, blue and a hexadecimal colour, followed by
/// three groups of titles for the name, in order of preference.
pub(in crate::formats::input) const TITLES: [&[&str]; 10] = [
    &["x", "px", "posx", "positionx", "xpos", "east", "easting"],
    &["y", "py", "posy", "positiony", "ypos", "north", "northing"],
    &["z", "pz", "posz", "positionz", "zpos", "up", "height", "altitude", "alt", "elevation"],
    &["red", "r"],
    &["green", "g"],
    &["blue", "b"],
    &["color", "colour", "hex", "rgb"],
    &["name", "label", "dronename", "robotname"],
    &["id", "droneid", "robotid"],
    &["drone", "robot", "agent", "disk", "uav"],
];
/// Words that are skipped in a title, so that "start position x" means x.
const IGNORED_WORDS: [&str; 10] =
    ["pos", "position", "coord", "coordinate", "start", "goal", "initial", "target", "led", "in"];
/// Titles of a vertical axis that points the other way. Leaving it out would flatten the formation.
const DOWNWARD_TITLES: [&str; 2] = ["down", "depth"];
/// A longer cell, in bytes, is not a title.
const MAX_TITLE_BYTES: usize = 200;

/// A unit of length.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats::input) struct Unit {
    pub(in crate::formats::input) name: &'static str,
    /// The unit's length in metres, as a numerator and a denominator, so that 600 mm is exactly 0.6.
    metres: [f64; 2],
}

pub(in crate::formats::input) const METRES: Unit = Unit { name: "metres", metres: [1.0, 1.0] };

/// Each unit, and its spellings in the singular.
#[rustfmt::skip]
const UNITS: [(Unit, &[&str]); 8] = [
    (METRES, &["m", "metre", "meter"]),
    (Unit { name: "millimetres", metres: [1.0, 1000.0] }, &["mm", "millimetre", "millimeter"]),
    (Unit { name: "centimetres", metres: [1.0, 100.0] }, &["cm", "centimetre", "centimeter"]),
    (Unit { name: "decimetres", metres: [1.0, 10.0] }, &["dm", "decimetre", "decimeter"]),
    (Unit { name: "kilometres", metres: [1000.0, 1.0] }, &["km", "kilometre", "kilometer"]),
    (Unit { name: "inches", metres: [254.0, 10_000.0] }, &["inch", "inches"]),
    (Unit { name: "feet", metres: [3048.0, 10_000.0] }, &["ft", "foot", "feet"]),
    (Unit { name: "yards", metres: [9144.0, 10_000.0] }, &["yd", "yard"]),
];

impl Unit {
    /// The unit that a word in lower case stands for.
    fn named(word: &str) -> Option<Self> {
        // Only a word that is written out has a plural: `ms` is not metres.
        let singular = word.strip_suffix('s').filter(|rest| rest.len() > 2).unwrap_or(word);
        UNITS
            .iter()
            .find(|unit| unit.1.contains(&word) || unit.1.contains(&singular))
            .map(|unit| unit.0)
    }

    /// A unit other than metres that free text mentions, as in "Positions in mm".
    pub(in crate::formats::input) fn mentioned_in(text: &str) -> Option<Self> {
        let lower = text.to_lowercase();
        // "Yard" and "foot" are also ordinary words.
        let words = words(&lower).filter(|word| !["yard", "foot"].contains(word));
        words.filter_map(Self::named).find(|&unit| unit != METRES)
    }

    pub(in crate::formats::input) fn to_metres(self, value: f64) -> f64 {
        value * self.metres[0] / self.metres[1] + 0.0
    }
}

#[derive(Clone, Copy)]
pub(in crate::formats::input) enum Title {
    /// An index in [`TITLES`], and the unit if one is given.
    Known(usize, Option<Unit>),
    /// Starts like the title of this axis, but goes on with something unknown, as in "x (px)".
    UnclearAxis(usize),
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

pub(in crate::formats::input) fn title(cell: &str) -> Option<Title> {
    (cell.len() <= MAX_TITLE_BYTES).then_some(())?;
    let lower = cell.to_lowercase();
    let mut words = Vec::from_iter(words(&lower));
    // "in" is a unit in "x (in)", but not in "x in mm".
    if let Some(last @ &mut "in") = words.last_mut() {
        *last = "inch";
    }
    let units = Vec::from_iter(words.iter().copied().filter_map(Unit::named));
    words.retain(|word| Unit::named(word).is_none() && !IGNORED_WORDS.contains(word));
    let kind = |name: &str| TITLES.iter().position(|names| names.contains(&name));
    let first = *words.first()?;
    // A factor or a symbol changes the unit, as in "x (0.1 m)", "x/1000" and "x (%)".
    let suffix = lower.split_once(['(', '[', '/', '*']).map_or("", |parts| parts.1);
    let has_factor = suffix.contains(|c: char| !c.is_alphabetic() && !" .)]".contains(c))
        || lower.ends_with(['"', '°', '%']);
    match kind(&words.concat()) {
        Some(axis @ 0..3) if has_factor || units.len() > 1 => Some(Title::UnclearAxis(axis)),
        Some(kind) => Some(Title::Known(kind, units.first().copied())),
        None if DOWNWARD_TITLES.contains(&first) && words.len() == 1 => Some(Title::UnclearAxis(2)),
        None => kind(first).filter(|&kind| kind < 3).map(Title::UnclearAxis),
    }
}

/// A header is a row with titles for both x and y.
pub(in crate::formats::input) fn is_header(row: &TableRow) -> bool {
    let has = |axis: usize| {
        row.cells
            .iter()
            .any(|cell| matches!(title(cell), Some(Title::Known(kind, _)) if kind == axis))
    };
    has(0) && has(1)
}
