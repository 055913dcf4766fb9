//! Reads a formation from a table with one point in each row, as a spreadsheet saves it.
//!
//! The delimiter, the header and the decimal mark are detected from the contents. What could be
//! read in two ways is refused, or reported in a note.

mod columns;
mod doubts;
#[cfg(test)]
mod tests;

use columns::Columns;

use super::{FormationPoint, ParsedPoints};
use crate::formats::input::InputFormat;
use crate::formats::input::table::numbers::Notation;
use crate::formats::input::table::rows::{self, TableRow};
use crate::formats::input::table::titles::{METRES, Unit, is_header};
use crate::scene::Rgb;
use crate::wording;

/// A table has no signature to recognize. It is the default format for a formation.
pub(in crate::formats::input) const FORMAT: InputFormat = InputFormat {
    read_formation: Some(|file| parse(file.text()?).map_err(|message| file.error(message))),
    ..InputFormat::new("CSV", &["csv", "tsv", "txt"], |_| false)
};

/// A table's rows, sorted by their purpose.
struct Table {
    header: Option<TableRow>,
    /// Titles and comments.
    skipped: Vec<TableRow>,
    /// The points. There is at least one.
    rows: Vec<TableRow>,
}

fn is_comment(row: &TableRow) -> bool {
    let rest = ["#", "//", "```"].iter().find_map(|marker| row.cell(0).strip_prefix(marker));
    // A name such as `#1` also starts with a comment marker, but its row has coordinates.
    rest.is_some_and(|rest| row.numbers() < 2 || !rest.starts_with(char::is_alphanumeric))
}

impl Table {
    fn new(
        mut rows: Vec<TableRow>,
        delimiter: u8,
        notes: &mut Vec<String>,
    ) -> Result<Self, String> {
        let is_title = |row: &&TableRow| {
            is_comment(row) || row.numbers() == 0 || (row.numbers() == 1 && delimiter == b' ')
        };
        let header_at = rows.iter().position(is_header);
        let top = header_at.map_or_else(|| rows.iter().take_while(is_title).count(), |at| at + 1);
        let mut skipped = Vec::from_iter(rows.drain(..top));
        let mut header = skipped.pop_if(|_| header_at.is_some());
        if let Some(header) = &header {
            if skipped.iter().any(|row| row.numbers() >= 2) {
                notes.push(format!(
                    "everything above the header in row {} is ignored",
                    header.number
                ));
            }
            let differs =
                |row: &&TableRow| row.cells != header.cells && !is_comment(row) && is_header(row);
            if let Some(other) = rows.iter().find(differs) {
                return Err(format!(
                    "row {} is a second header, which differs from row {}; keep one table in a file",
                    other.number, header.number
                ));
            }
            rows.retain(|row| row.cells != header.cells);
        }
        let comments = Vec::from_iter(rows.extract_if(.., |row| is_comment(row)));
        let first =
            rows.first().ok_or("there are no points; write a row of x,y or x,y,z for each")?;
        if header.is_none() {
            // A row of text that is about as wide as the points is a header, even if its titles are
            // unknown. R and pandas may leave out the title of the first column.
            let is_as_wide = |row: &TableRow| match is_comment(row) {
                true => delimiter != b' ' && row.cells.len() == first.cells.len(),
                false => row.cells.len() >= 2.max(first.cells.len() - 1),
            };
            header = skipped.iter().rposition(is_as_wide).map(|at| skipped.remove(at));
            notes.extend(skipped.iter().rfind(|row| !is_comment(row)).map(|row| {
                format!(
                    "row {} ({}) is skipped as a title",
                    row.number,
                    wording::quoted(row.cell(0))
                )
            }));
        }
        if let Some(header) = header.as_mut().filter(|_| delimiter == b' ') {
            header.join_spaced_titles();
        }
        skipped.extend(comments);
        Ok(Self { header, skipped, rows })
    }
}

fn parse(text: &str) -> Result<ParsedPoints, String> {
    let ((delimiter, rows), mut notes) = (rows::parse(text)?, Vec::new());
    let Table { header, skipped, rows } = Table::new(rows, delimiter, &mut notes)?;
    let mut columns = match &header {
        Some(header) => Columns::from_header(header, &mut notes)?,
        None => Columns::guessed(&rows)?,
    };
    // Spaces leave no trace of an empty cell, so a short row cannot be matched to the titles.
    let is_short = |row: &&TableRow| row.cells.len() < columns.width;
    if let Some(header) = header.as_ref().filter(|_| delimiter == b' ')
        && let Some(row) = rows.iter().find(is_short)
        && (0..row.cells.len()).any(|column| !columns.uses(column))
    {
        return Err(format!(
            "row {} has fewer cells than row {} has titles; separate the columns with commas",
            row.number, header.number
        ));
    }
    if columns.axes.len() == 3 && rows.iter().all(|row| row.cell(columns.axes[2].0).is_empty()) {
        columns.axes.pop();
    }
    match &header {
        Some(header) => columns.check_units(header)?,
        None => doubts::check_guess(&rows, &columns, &mut notes)?,
    }
    doubts::check_no_stray_unit(&skipped, &rows[0], &columns)?;
    doubts::check_no_summary_row(&rows, &columns)?;
    let notation = Notation::of(
        rows.iter().flat_map(|row| columns.axes.iter().map(|axis| row.cell(axis.0))),
        delimiter,
    );
    let reference_row = header.as_ref().unwrap_or(&rows[0]).number;
    let point = |row: &TableRow| {
        if row.cells.len() > columns.width {
            let advice = if delimiter == b',' {
                "; if commas mark decimals, separate the columns with semicolons"
            } else {
                ""
            };
            return Err(format!(
                "it has {} cells, but row {reference_row} has {}{advice}",
                row.cells.len(),
                columns.width
            ));
        }
        let coordinate = |(axis, &(column, unit)): (usize, &(usize, Option<Unit>))| {
            notation
                .read_length(row.cell(column), unit.unwrap_or(METRES))
                .map_err(|problem| format!("{} {problem}", wording::axis(axis)))
        };
        Ok(FormationPoint {
            location: format!("row {}", row.number),
            name: columns
                .name
                .map(|column| row.cell(column).to_owned())
                .filter(|name| !name.is_empty()),
            position: columns.axes.iter().enumerate().map(coordinate).collect::<Result<_, _>>()?,
            color: color(row, &columns.color, &notation)?,
        })
    };
    let points = rows
        .iter()
        .map(|row| point(row).map_err(|problem| format!("row {}: {problem}", row.number)))
        .collect::<Result<Vec<_>, _>>()?;
    notes.extend(doubts::possible_total(&points));
    let mut reading = columns.describe(header.as_ref());
    reading.extend(notation.describe());
    Ok(ParsedPoints { points, reading, notes })
}

/// A row's colour, from three columns of red, green and blue, or from one in hexadecimal.
fn color(row: &TableRow, columns: &[usize], notation: &Notation) -> Result<Option<Rgb>, String> {
    let channel = |column: usize| match notation.read(row.cell(column), false) {
        Ok(value) if (0.0..=255.0).contains(&value) && value.fract() == 0.0 => Ok(value as u8),
        _ => Err(format!(
            "column {} is {}, but a colour needs whole numbers from 0 to 255",
            column + 1,
            wording::quoted(row.cell(column))
        )),
    };
    match *columns {
        _ if columns.iter().all(|&column| row.cell(column).is_empty()) => Ok(None),
        [red, green, blue] => Ok(Some(Rgb([channel(red)?, channel(green)?, channel(blue)?]))),
        _ => format!("#{}", row.cell(columns[0]).trim_start_matches('#')).parse().map(Some),
    }
}
