//! Finds rows that could be read in two ways. A likely misreading is an error, and a merely possible
//! one gets a note.

use super::columns::{Columns, is_row_counter};
use crate::formats::input::formation::FormationPoint;
use crate::formats::input::table::numbers::is_number;
use crate::formats::input::table::rows::TableRow;
use crate::formats::input::table::titles::Unit;
use crate::wording;

/// What spreadsheets call a row that sums up the others, in English, German, French and Spanish.
const SUMMARY_WORDS: [&str; 19] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "average",
    "avg",
    "mean",
    "median",
    "centroid",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "ergebnis",
    "mittelwert",
    "somme",
    "moyenne",
    "suma",
    "promedio",
    "std",
];

/// Fails on a row that is labelled as a total or an average.
pub(super) fn check_no_summary_row(rows: &[TableRow], columns: &Columns) -> Result<(), String> {
    let is_summary = |cell: &&str| {
        // "Total 3" or "sum_a" may well be a robot's name.
        let label = cell.trim_end_matches([':', '.', ' ']).to_lowercase();
        SUMMARY_WORDS.contains(&label.strip_prefix("grand ").unwrap_or(&label))
    };
    for row in rows {
        if let Some(label) =
            [0, columns.name.unwrap_or(0)].map(|at| row.cell(at)).into_iter().find(is_summary)
        {
            return Err(format!(
                "row {}: {} looks like a summary of the other rows; delete the row, or rename it if it is a robot",
                row.number,
                wording::quoted(label)
            ));
        }
    }
    Ok(())
}

/// A note if the last point is the sum of the others, as an unlabelled row of totals would be.
pub(super) fn possible_total(points: &[FormationPoint]) -> Option<String> {
    let (last, others) = points.split_last().filter(|split| split.1.len() >= 2)?;
    let is_sum = |(axis, &value): (usize, &f64)| {
        let sum: f64 = others.iter().map(|point| point.position[axis]).sum();
        (sum - value).abs() <= 1e-9 * value.abs().max(1.0)
    };
    (last.position.iter().any(|&value| value != 0.0)
        && last.position.iter().enumerate().all(is_sum))
    .then(|| {
        format!("{} is read as a robot, although it is the sum of the rows above", last.location)
    })
}

/// Fails if the coordinates have no unit, but a title, a comment or an unused cell names one.
pub(super) fn check_no_stray_unit(
    skipped: &[TableRow],
    first: &TableRow,
    columns: &Columns,
) -> Result<(), String> {
    if columns.axes.iter().any(|axis| axis.1.is_some()) {
        return Ok(());
    }
    let unused = first.cells.iter().enumerate().filter(|cell| !columns.uses(cell.0));
    // A cell with a number, such as "150 mm", has a unit of its own.
    let unused = unused.filter(|cell| cell.1.chars().all(char::is_alphabetic));
    let cells = skipped.iter().flat_map(|row| row.cells.iter().map(|cell| (row.number, cell)));
    let mut cells = cells.chain(unused.map(|cell| (first.number, cell.1)));
    match cells.find_map(|(row, cell)| Some((row, Unit::mentioned_in(cell)?.name))) {
        Some((row, unit)) => Err(format!(
            "row {row} mentions {unit}, but the coordinates have no unit; give it in a header, as in `x ({unit}),y ({unit})` or `x (m),y (m)`"
        )),
        None => Ok(()),
    }
}

/// Checks the columns that were guessed for a table with no header.
pub(super) fn check_guess(
    rows: &[TableRow],
    columns: &Columns,
    notes: &mut Vec<String>,
) -> Result<(), String> {
    let (first, rest) = (&rows[0], &rows[1..]);
    // pandas numbers the columns of a table that has no titles.
    let filled = Vec::from_iter(first.cells.iter().skip_while(|cell| cell.is_empty()));
    if !rest.is_empty() && filled.iter().zip(0_usize..).all(|(cell, at)| **cell == at.to_string()) {
        let has_decimals =
            |row: &TableRow| columns.axes.iter().all(|axis| row.cell(axis.0).contains(['.', ',']));
        if rest.iter().all(has_decimals) {
            return Err(format!(
                "row {} is ambiguous: it may be a point, or number the columns; replace it with a header such as x,y,z, or add one above it",
                first.number
            ));
        }
        notes.push(format!(
            "row {} is read as a robot, although it may number the columns",
            first.number
        ));
    }
    for row in rest {
        let width = row.cells.len().min(columns.width);
        if let Some(at) = (0..width).find(|&at| !columns.uses(at) && !row.cell(at).is_empty()) {
            return Err(format!(
                "row {}: column {} has a value, but is empty in row {}; add a header such as name,x,y,z",
                row.number,
                at + 1,
                first.number
            ));
        }
    }
    // Among numbers, a first cell such as "NaN" is a damaged coordinate rather than a name.
    if let Some(name) = columns.name.filter(|&name| !is_number(first.cell(name)))
        && !rest.is_empty()
        && rest.iter().all(|row| is_number(row.cell(name)))
    {
        return Err(format!(
            "row {}: {} is not a number, unlike the cells below it; if they are all names, add a header such as name,x,y",
            first.number,
            wording::quoted(first.cell(name))
        ));
    }
    let x = columns.axes[0].0;
    if columns.name.is_none() && columns.axes.len() == 3 && is_row_counter(rows, x) {
        notes.push(format!(
            "column {} is read as x, although it counts the rows; if it holds ids, add the header id,x,y",
            x + 1
        ));
    }
    Ok(())
}
