//! A formation as a spreadsheet saves it.

use super::FormationPoint;
use super::cells::{self, TableRow};
use super::columns::{Columns, is_header};
use super::numbers::Notation;
use crate::scene::{MAX_DISKS, Rgb};
use crate::wording;

/// Enough to see that a file has too many points, whatever else is among them.
const MOST_ROWS: usize = 4 * MAX_DISKS;

pub(super) fn places(text: &str, remarks: &mut Vec<String>) -> Result<Vec<FormationPoint>, String> {
    let (delimiter, mut rows) = cells::rows(text, MOST_ROWS);
    if rows.len() == MOST_ROWS {
        return Err(format!("a formation may have at most {MAX_DISKS} points"));
    }
    let header = rows.iter().position(is_header).and_then(|at| {
        // Points above it would be lost without a word.
        let is_first = rows[..at].iter().all(|row| row.numbers() < 2);
        rows.drain(..=at).next_back().map(|header| (header, is_first))
    });
    let header = header.map(|(mut header, is_first)| {
        remarks.extend(
            (!is_first)
                .then(|| format!("all above the header in row {} is left out", header.number)),
        );
        header.cells.drain(..usize::from(delimiter == b' ' && header.cell(0) == "#"));
        header
    });
    let is_comment = |row: &TableRow| {
        let rest = ["#", "//"].iter().find_map(|sign| row.cell(0).strip_prefix(sign));
        // A name may start with the sign too.
        rest.is_some_and(|rest| row.numbers() < 2 || !rest.starts_with(char::is_alphanumeric))
    };
    rows.retain(|row| !is_comment(row) && !is_header(row));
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
        .map_or_else(|| Columns::guessed(&rows), |header| Columns::named(header, remarks))?;
    if columns.axes.len() == 3 && rows.iter().all(|row| row.cell(columns.axes[2].0).is_empty()) {
        columns.axes.pop();
    }
    let notation = Notation::of(
        rows.iter().flat_map(|row| columns.axes.iter().map(|axis| row.cell(axis.0))),
        delimiter,
    );
    let model = header.as_ref().unwrap_or(&rows[0]).number;
    let place = |row: &TableRow| {
        if row.cells.len() > columns.width {
            let advice = if delimiter == b',' {
                "; if commas mark decimals, part the columns with semicolons"
            } else {
                ""
            };
            return Err(format!(
                "it has {} cells, but row {model} has {}{advice}",
                row.cells.len(),
                columns.width
            ));
        }
        let coordinate = |(axis, &(column, unit)): (usize, &(usize, f64))| {
            notation
                .read(row.cell(column))
                .map(|value| value / unit + 0.0)
                .map_err(|fault| format!("{} {fault}", wording::axis(axis)))
        };
        Ok(FormationPoint {
            origin: format!("row {}", row.number),
            name: columns
                .name
                .map(|column| row.cell(column).to_owned())
                .filter(|name| !name.is_empty()),
            point: columns.axes.iter().enumerate().map(coordinate).collect::<Result<_, _>>()?,
            color: color(row, &columns.color, &notation)?,
        })
    };
    rows.iter()
        .map(|row| place(row).map_err(|fault| format!("row {}: {fault}", row.number)))
        .collect()
}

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
