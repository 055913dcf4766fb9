//! Works out what each column of a table holds: from the header, or else from the columns' order.

use super::numbers::is_number;
use super::rows::TableRow;
use crate::scene::Rgb;
use crate::wording;

#[derive(Default)]
pub(super) struct Columns {
    /// Each coordinate's column, and how many of its units make a metre.
    pub(super) axes: Vec<(usize, f64)>,
    pub(super) name: Option<usize>,
    /// The colour columns: none, one in hexadecimal, or three for red, green and blue.
    pub(super) color: Vec<usize>,
    /// The most cells that a row may have.
    pub(super) width: usize,
}

/// The accepted column titles for x, y, z, red, green, blue and a hexadecimal colour, followed by
/// three groups of titles for the name, in order of preference.
const TITLES: [&[&str]; 10] = [
    &["x", "posx", "positionx", "xpos"],
    &["y", "posy", "positiony", "ypos"],
    &["z", "posz", "positionz", "zpos", "height", "altitude", "alt"],
    &["red", "r"],
    &["green", "g"],
    &["blue", "b"],
    &["color", "colour", "hex", "rgb"],
    &["name", "label", "dronename", "robotname"],
    &["id", "droneid", "robotid"],
    &["drone", "robot", "agent", "disk", "uav"],
];
/// The spellings of each unit of length, and how many of it make a metre.
const UNITS: [(&[&str], f64); 4] = [
    (&["m", "metre", "metres", "meter", "meters"], 1.0),
    (&["cm"], 100.0),
    (&["mm"], 1000.0),
    (&["ft", "feet"], 1.0 / 0.3048),
];
/// Words that are skipped in a title, so that "start position x" means x.
const IGNORED_WORDS: [&str; 10] =
    ["pos", "position", "coord", "coordinate", "start", "goal", "initial", "target", "led", "in"];

/// A header cell's index in [`TITLES`], and how many of its units make a metre.
fn title(cell: &str) -> Option<(usize, f64)> {
    let lower = cell.to_lowercase();
    let unit = |word: &str| UNITS.iter().find(|unit| unit.0.contains(&word)).map(|unit| unit.1);
    let words =
        lower.split(|c: char| !c.is_alphabetic()).filter(|word| !IGNORED_WORDS.contains(word));
    let rest = String::from_iter(words.clone().filter(|word| unit(word).is_none()));
    Some((
        TITLES.iter().position(|names| names.contains(&rest.as_str()))?,
        words.filter_map(unit).next().unwrap_or(1.0),
    ))
}

/// A header is a row with titles for both x and y.
pub(super) fn is_header(row: &TableRow) -> bool {
    [0, 1]
        .iter()
        .all(|axis| row.cells.iter().any(|cell| title(cell).is_some_and(|title| title.0 == *axis)))
}

impl Columns {
    /// Reads the columns from a header. Columns that are not used are reported in `notes`.
    pub(super) fn from_header(header: &TableRow, notes: &mut Vec<String>) -> Result<Self, String> {
        let mut found: [Option<(usize, f64)>; TITLES.len()] = Default::default();
        for (column, cell) in header.cells.iter().enumerate() {
            let Some((kind, unit)) = title(cell) else { continue };
            if let Some((first, _)) = found[kind].replace((column, unit)).filter(|_| kind < 3) {
                return Err(format!(
                    "row {}: the header is ambiguous, since columns {} and {} could both be {}; keep one",
                    header.number,
                    first + 1,
                    column + 1,
                    wording::axis(kind)
                ));
            }
        }
        let column = |kind: usize| found[kind].map(|found| found.0);
        let channels: Option<Vec<usize>> = (3..6).map(column).collect();
        let columns = Self {
            axes: found[..3].iter().flatten().copied().collect(),
            name: (7..TITLES.len()).find_map(column),
            color: channels.unwrap_or(column(6).into_iter().collect()),
            width: header.cells.len(),
        };
        let is_used = |at: usize| {
            columns.axes.iter().any(|axis| axis.0 == at)
                || columns.name == Some(at)
                || columns.color.contains(&at)
        };
        let unused =
            header.cells.iter().enumerate().filter(|(at, cell)| !is_used(*at) && !cell.is_empty());
        notes.extend(
            unused
                .take(8)
                .map(|(_, cell)| format!("the column {} is not used", wording::quoted(cell))),
        );
        Ok(columns)
    }

    /// Guesses the columns of a table with no header: an optional name, x, y, an optional z and an
    /// optional colour. `rows` must not be empty.
    pub(super) fn guessed(rows: &[TableRow]) -> Result<Self, String> {
        let first = &rows[0];
        let mut used =
            Vec::from_iter((0..first.cells.len()).filter(|&column| !first.cell(column).is_empty()));
        let is_text = |column: &usize| !is_number(first.cell(*column));
        let mut color =
            Vec::from_iter(used.pop_if(|last| first.cell(*last).parse::<Rgb>().is_ok()));
        let is_row_counter = |column: usize| {
            let ids: Option<Vec<u32>> =
                rows.iter().map(|row| row.cell(column).parse().ok()).collect();
            ids.is_some_and(|ids| {
                ids.len() > 1
                    && ids[0] <= 1
                    && ids.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1))
            })
        };
        let name = match used[..] {
            [name, _, _, ..]
                if is_text(&name) || ([4, 7].contains(&used.len()) && is_row_counter(name)) =>
            {
                Some(used.remove(0))
            }
            [_, _, .., last]
                if is_text(&last) && rows.iter().all(|row| !is_number(row.cell(last))) =>
            {
                used.pop()
            }
            _ => None,
        };
        if color.is_empty() && [5, 6].contains(&used.len()) {
            color = used.split_off(used.len() - 3);
        }
        if ![2, 3].contains(&used.len()) {
            return Err(format!(
                "row {}: with no header, {} are ambiguous; add one such as name,x,y,z, and if commas mark decimals, separate the columns with semicolons",
                first.number,
                wording::count(used.len(), "number")
            ));
        }
        Ok(Self {
            axes: used.into_iter().map(|column| (column, 1.0)).collect(),
            name,
            color,
            width: first.cells.len(),
        })
    }
}
