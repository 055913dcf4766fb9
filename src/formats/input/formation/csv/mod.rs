//! Reads a formation from a table with one point in each row, as a spreadsheet saves it.
//!
//! The delimiter, the header and the decimal mark are detected from the contents.

mod columns;
mod numbers;
mod rows;

use columns::{Columns, is_header};
use numbers::Notation;
use rows::TableRow;

use super::FormationPoint;
use crate::formats::input::InputFormat;
use crate::scene::{MAX_DISKS, Rgb};
use crate::wording;

/// A table has no signature to recognize. It is the default format for a formation.
pub(in crate::formats::input) const FORMAT: InputFormat = InputFormat {
    read_formation: Some(|file, notes| {
        parse(file.text()?, notes).map_err(|message| file.error(message))
    }),
    ..InputFormat::new("CSV", &["csv", "tsv", "txt"], |_| false)
};

/// The most rows that are read: enough for the largest formation with comments between its points.
const MAX_ROWS: usize = 4 * MAX_DISKS;

fn parse(text: &str, notes: &mut Vec<String>) -> Result<Vec<FormationPoint>, String> {
    let (delimiter, mut rows) = rows::parse(text, MAX_ROWS);
    if rows.len() == MAX_ROWS {
        return Err(format!("a formation may have at most {MAX_DISKS} points"));
    }
    let header = rows.iter().position(is_header).and_then(|at| {
        // Rows above the header are dropped. If any of them looks like a point, the user is told.
        let is_first = rows[..at].iter().all(|row| row.numbers() < 2);
        rows.drain(..=at).next_back().map(|header| (header, is_first))
    });
    let header =
        header.map(|(mut header, is_first)| {
            notes.extend((!is_first).then(|| {
                format!("everything above the header in row {} is ignored", header.number)
            }));
            header.cells.drain(..usize::from(delimiter == b' ' && header.cell(0) == "#"));
            header
        });
    let is_comment = |row: &TableRow| {
        let rest = ["#", "//"].iter().find_map(|marker| row.cell(0).strip_prefix(marker));
        // A name such as `#1` also starts with a comment marker, but its row has coordinates.
        rest.is_some_and(|rest| row.numbers() < 2 || !rest.starts_with(char::is_alphanumeric))
    };
    rows.retain(|row| !is_comment(row) && !is_header(row));
    // Without a header, skip any title lines before the first point.
    if header.is_none() {
        rows.drain(
            ..rows
                .iter()
                .take_while(|row| row.numbers() == 0 || (row.numbers() == 1 && delimiter == b' '))
                .count(),
        );
    }
    if rows.is_empty() {
        return Err("there are no points; write a row of x,y or x,y,z for each".to_owned());
    }
    let mut columns = header
        .as_ref()
        .map_or_else(|| Columns::guessed(&rows), |header| Columns::from_header(header, notes))?;
    if columns.axes.len() == 3 && rows.iter().all(|row| row.cell(columns.axes[2].0).is_empty()) {
        columns.axes.pop();
    }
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
        let coordinate = |(axis, &(column, unit)): (usize, &(usize, f64))| {
            notation
                .read(row.cell(column))
                .map(|value| value / unit + 0.0)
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
    rows.iter()
        .map(|row| point(row).map_err(|problem| format!("row {}: {problem}", row.number)))
        .collect()
}

/// A row's colour, from three columns of red, green and blue, or from one in hexadecimal.
fn color(row: &TableRow, columns: &[usize], notation: &Notation) -> Result<Option<Rgb>, String> {
    let channel = |column: usize| match notation.read(row.cell(column)) {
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
