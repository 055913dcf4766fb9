//! A log in CSV: a header, and then a row for each robot and time, in any order. `hiernav run --csv` writes
//! one.

use std::sync::Arc;

use super::{ParsedPaths, Samples, finite};
use crate::formats::input::file::InputFile;
use crate::formats::input::table::rows::{self, TableRow};
use crate::formats::input::table::titles::{METRES, Title, Unit, title};
use crate::geometry::MAX_DIMENSION;
use crate::scene::SceneError;
use crate::strategy::Units;
use crate::wording;

/// The accepted titles, in order of preference.
const TIME: &[&str] = &["t", "time", "timestamp", "stamp", "simtime"];
const ROBOT: &[&str] = &[
    "disk",
    "robot",
    "agent",
    "drone",
    "robotid",
    "agentid",
    "uav",
    "vehicle",
    "droneid",
    "vehicleid",
    "robotname",
    "vehiclename",
    "name",
    "id",
    "label",
];
const HEADING: &[&str] = &["heading", "theta", "yaw", "psi"];
/// The spellings of each unit, and how many of it make a second or a radian.
const TIME_UNITS: &[(&[&str], f64)] = &[
    (&["s", "sec", "secs", "seconds"], 1.0),
    (&["ms", "msec", "milliseconds"], 1e3),
    (&["us", "µs", "usec", "microseconds"], 1e6),
    (&["ns", "nsec", "nanoseconds"], 1e9),
];
const ANGLE_UNITS: &[(&[&str], f64)] =
    &[(&["rad", "radians"], 1.0), (&["deg", "degrees", "°"], 180.0 / std::f64::consts::PI)];
/// Titles and comments may come before the header.
const MAX_HEADER_ROW: usize = 50;

/// The column with one of these titles, and how many of its unit make the standard one.
fn find(header: &TableRow, titles: &[&str], units: &[(&[&str], f64)]) -> Option<(usize, f64)> {
    let read = |cell: &str| {
        let lower = cell.to_lowercase();
        let words = lower.split(|letter: char| !letter.is_alphanumeric() && letter != '°');
        let mut words = Vec::from_iter(words.filter(|word| !word.is_empty() && *word != "in"));
        let unit = units.iter().find(|unit| words.last().is_some_and(|word| unit.0.contains(word)));
        words.truncate(words.len() - usize::from(unit.is_some()));
        Some((
            titles.iter().position(|known| *known == words.concat())?,
            unit.map_or(1.0, |unit| unit.1),
        ))
    };
    let found =
        header.cells.iter().enumerate().filter_map(|(column, cell)| Some((column, read(cell)?)));
    found.min_by_key(|(_, (rank, _))| *rank).map(|(column, (_, unit))| (column, unit))
}

/// The columns that could hold a robot's position on an axis. Titles such as `goal x` are about other places.
fn axis_columns(header: &TableRow, axis: usize) -> impl Iterator<Item = (usize, Unit)> {
    let unit = move |cell: &str| {
        let lower = cell.to_lowercase();
        let is_elsewhere =
            ["goal", "target", "start", "initial"].iter().any(|word| lower.contains(word));
        match title(&lower.replace("odom", "").replace("pose", "")) {
            _ if axis >= 3 => (cell == wording::axis(axis)).then_some(METRES),
            Some(Title::Known(kind, unit)) if kind == axis && !is_elsewhere => {
                Some(unit.unwrap_or(METRES))
            }
            _ => None,
        }
    };
    header.cells.iter().enumerate().filter_map(move |(column, cell)| Some((column, unit(cell)?)))
}

/// The column of an axis. Of `x` and `odom x`, it is the one with the shorter title.
fn find_axis(header: &TableRow, axis: usize) -> Option<(usize, Unit)> {
    axis_columns(header, axis).min_by_key(|found| header.cell(found.0).len())
}

struct Columns {
    header: TableRow,
    time: (usize, f64),
    /// `None` in the log of a single robot.
    robot: Option<usize>,
    axes: Vec<(usize, Unit)>,
    heading: Option<(usize, f64)>,
    /// Whether a comma can be a decimal mark, and whether a point and a comma have been seen as one.
    allows_commas: bool,
    marks: [bool; 2],
}

impl Columns {
    fn from_header(mut header: TableRow, delimiter: u8) -> Option<Self> {
        // A line of YAML, such as `{x: 0, y: 0, t: 0}`, is no header.
        if header.cells.iter().any(|cell| cell.contains(['{', '}'])) {
            return None;
        }
        if delimiter == b' ' {
            header.join_spaced_titles();
        }
        let axes = Vec::from_iter((0..MAX_DIMENSION).map_while(|axis| find_axis(&header, axis)));
        Some(Self {
            time: find(&header, TIME, TIME_UNITS).filter(|_| axes.len() >= 2)?,
            robot: find(&header, ROBOT, &[]).map(|found| found.0),
            heading: find(&header, HEADING, ANGLE_UNITS),
            axes,
            header,
            allows_commas: delimiter != b',',
            marks: [false; 2],
        })
    }

    fn number(&mut self, row: &TableRow, column: usize) -> Result<f64, String> {
        let (cell, title) = (row.cell(column), || wording::quoted(self.header.cell(column)));
        let value = finite(cell).or_else(|| {
            finite(&cell.replace('−', "-").replace(',', if self.allows_commas { "." } else { "," }))
        });
        if self.allows_commas {
            self.marks = [self.marks[0] || cell.contains('.'), self.marks[1] || cell.contains(',')];
        }
        match value {
            None if cell.is_empty() => Err(format!("{} is empty", title())),
            None => Err(format!("{} is {}, which is not a finite number", title(), wording::quoted(cell))),
            Some(_) if self.marks == [true; 2] => Err("the numbers have both points and commas; use one decimal mark, and none for thousands".to_owned()),
            Some(value) => Ok(value),
        }
    }

    fn read_row(&mut self, row: &TableRow, samples: &mut Samples) -> Result<(), String> {
        if row.cells.len() > self.header.cells.len() {
            return Err(format!(
                "it has {} cells, but the header has {}",
                row.cells.len(),
                self.header.cells.len()
            ));
        }
        let (time, mut values) = (self.number(row, self.time.0)?, [0.0; MAX_DIMENSION + 1]);
        for (axis, value) in values.iter_mut().enumerate().take(self.axes.len()) {
            let (column, unit) = self.axes[axis];
            *value = unit.to_metres(self.number(row, column)?);
        }
        if let Some((column, unit)) = self.heading {
            values[self.axes.len()] = self.number(row, column)? / unit;
        }
        let name = self.robot.map_or("1", |column| row.cell(column));
        if name.is_empty() {
            return Err("the robot has no name".to_owned());
        }
        // NumPy writes a robot's number as a float.
        let whole = name
            .contains('.')
            .then(|| finite(name))
            .flatten()
            .filter(|number| number.fract() == 0.0);
        let robot = match whole {
            Some(number) => samples.robot(&number.to_string())?,
            None => samples.robot(name)?,
        };
        let stride = samples.paths.stride();
        samples.add(robot, time, &values[..stride])
    }

    fn describe(&self) -> String {
        let columns =
            [self.time.0].into_iter().chain(self.robot).chain(self.axes.iter().map(|axis| axis.0));
        let titles = columns
            .chain(self.heading.map(|heading| heading.0))
            .map(|column| wording::quoted(self.header.cell(column)));
        format!("from the columns {}", Vec::from_iter(titles).join(", "))
    }
}

/// The columns, and the rows after the header.
fn split(text: &str) -> Option<(Columns, impl Iterator<Item = TableRow>)> {
    let delimiter = rows::delimiter(text);
    let mut rows = rows::split(text, delimiter);
    let columns =
        rows.by_ref().take(MAX_HEADER_ROW).find_map(|row| Columns::from_header(row, delimiter))?;
    Some((columns, rows))
}

pub(super) fn recognizes(file: &InputFile) -> bool {
    /// Enough for the header, and for the rows that show the delimiter.
    const START: usize = 1 << 16;
    file.text().is_ok_and(|text| split(&text[..text.floor_char_boundary(START)]).is_some())
}

pub(super) fn read(file: &InputFile) -> Result<ParsedPaths, SceneError> {
    let (mut columns, rows) = split(file.text()?).ok_or_else(|| {
        file.error_at(1, "expected a header with a time, a robot, x and y, such as t,disk,x,y")
    })?;
    let is_numbered =
        |found: &(usize, Unit)| columns.header.cell(found.0).contains(char::is_numeric);
    if axis_columns(&columns.header, 0).filter(is_numbered).count() > 1 {
        let message = "several columns hold an x; give each robot its own rows, as in t,disk,x,y";
        return Err(file.error_at(columns.header.number, message));
    }
    let mut samples = Samples::new(Units::Scene, columns.axes.len(), columns.heading.is_some());
    let header = columns.header.cells.clone();
    // A spreadsheet's error, such as `#N/A`, is no comment.
    let is_comment = |row: &TableRow| {
        let rest = row.cell(0).strip_prefix('#');
        rest.is_some_and(|rest| {
            row.cells.len() != header.len() || !rest.starts_with(char::is_uppercase)
        })
    };
    // Logs that were joined repeat the header.
    for row in rows.filter(|row| !is_comment(row) && row.cells != header) {
        columns
            .read_row(&row, &mut samples)
            .map_err(|message| file.error_at(row.number, message))?;
    }
    let row_count = samples.count;
    let mut parsed =
        samples.finish(1, &columns.describe()).map_err(|message| file.error(message))?;
    if columns.robot.is_none() {
        // One robot's clock may repeat now and then, but two robots repeat every time.
        if 3 * parsed.paths.sample_count() < 2 * row_count {
            let message =
                "many rows have the same time, but no column names the robots; title it `robot`";
            return Err(file.error_at(columns.header.number, message));
        }
        parsed.notes.push("No column names the robots, so all rows are one robot's.".to_owned());
    }
    let robots = &parsed.paths.robots;
    if let Some(name) =
        robots.iter().find(|path| path.times.len() == 1).and_then(|path| path.name.as_ref())
        && robots.iter().any(|path| path.times.len() > 1)
    {
        parsed.notes.push(format!(
            "Robot {} has only one row. Is its name misspelt?",
            wording::quoted(name)
        ));
    }
    // The times may be those of a clock, such as Unix seconds.
    let robots = &mut Arc::make_mut(&mut parsed.paths).robots;
    let first = robots.iter().map(|path| path.times[0]).fold(f64::INFINITY, f64::min);
    robots
        .iter_mut()
        .flat_map(|path| &mut path.times)
        .for_each(|time| *time = (*time - first) / columns.time.1);
    Ok(parsed)
}
