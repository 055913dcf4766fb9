//! Works out what each column of a table holds: from the header, or else from the columns' order.

use crate::formats::input::table::numbers::is_number;
use crate::formats::input::table::rows::TableRow;
use crate::formats::input::table::titles::{METRES, TITLES, Title, Unit, title};
use crate::scene::Rgb;
use crate::wording;

/// How many unused columns a note names.
const MAX_LISTED_COLUMNS: usize = 8;

pub(super) struct Columns {
    /// Each coordinate's column, and its unit if the header gives one.
    pub(super) axes: Vec<(usize, Option<Unit>)>,
    pub(super) name: Option<usize>,
    /// The colour columns: none, one in hexadecimal, or three for red, green and blue.
    pub(super) color: Vec<usize>,
    /// The most cells that a row may have.
    pub(super) width: usize,
}

impl Columns {
    /// Reads the columns from a header. Columns that are not used are reported in `notes`.
    pub(super) fn from_header(header: &TableRow, notes: &mut Vec<String>) -> Result<Self, String> {
        let row = header.number;
        let mut found: [Option<(usize, Option<Unit>)>; TITLES.len()] = Default::default();
        let mut unclear = [None; 3];
        for (column, cell) in header.cells.iter().enumerate() {
            match title(cell) {
                Some(Title::Known(kind, unit)) => {
                    if let Some((first, _)) =
                        found[kind].replace((column, unit)).filter(|_| kind < 3)
                    {
                        return Err(format!(
                            "row {row}: the header is ambiguous, since columns {} and {} could both be {}; keep one",
                            first + 1,
                            column + 1,
                            wording::axis(kind)
                        ));
                    }
                }
                Some(Title::UnclearAxis(axis)) => _ = unclear[axis].get_or_insert(cell),
                None => {}
            }
        }
        for axis in (0..3).filter(|&axis| found[axis].is_none()) {
            let name = wording::axis(axis);
            if let Some(cell) = unclear[axis] {
                return Err(format!(
                    "row {row}: the column {} may be {name}, but its unit or meaning is unknown; call it `{name}` or `{name} (mm)`, with one of m, cm, mm, km, in, ft or yd, or delete it",
                    wording::quoted(cell)
                ));
            }
            if axis < 2 {
                return Err(format!(
                    "row {row} looks like a header, but none of its columns ({}) is known as {name}; call the coordinates x, y and z, or delete the row if it is a title",
                    listed(header.cells.iter())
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
        let unused = header.cells.iter().enumerate();
        let unused = unused.filter(|(at, cell)| !columns.uses(*at) && !cell.is_empty());
        let unused = Vec::from_iter(unused.map(|(_, cell)| cell));
        notes.extend(match unused[..] {
            [] => None,
            [cell] => Some(format!("the column {} is not used", wording::quoted(cell))),
            _ => Some(format!("the columns {} are not used", listed(unused.into_iter()))),
        });
        Ok(columns)
    }

    pub(super) fn uses(&self, column: usize) -> bool {
        self.axes.iter().any(|axis| axis.0 == column)
            || self.name == Some(column)
            || self.color.contains(&column)
    }

    /// Fails if one coordinate is not in metres and another has no unit, since it could be either.
    pub(super) fn check_units(&self, header: &TableRow) -> Result<(), String> {
        let stated = self.axes.iter().find_map(|axis| axis.1.filter(|&unit| unit != METRES));
        match (stated, self.axes.iter().find(|axis| axis.1.is_none())) {
            (Some(unit), Some(&(column, _))) => Err(format!(
                "row {}: the column {} has no unit, but another is in {}; give each coordinate its unit",
                header.number,
                wording::quoted(header.cell(column)),
                unit.name
            )),
            _ => Ok(()),
        }
    }

    /// Says which columns are read, and in which unit.
    pub(super) fn describe(&self, header: Option<&TableRow>) -> String {
        let list = |columns: &[usize]| {
            let name = |&column: &usize| match header {
                Some(header) => wording::quoted(header.cell(column)),
                None => (column + 1).to_string(),
            };
            let noun = if columns.len() == 1 { "column" } else { "columns" };
            format!("{noun} {}", Vec::from_iter(columns.iter().map(name)).join(", "))
        };
        let mut units = Vec::from_iter(self.axes.iter().map(|axis| axis.1.unwrap_or(METRES).name));
        if units.iter().all(|&unit| unit == units[0]) {
            units.truncate(1);
        }
        let mut text = format!(
            "{}{} from {}, in {}",
            if header.is_none() { "no header, so " } else { "" },
            Vec::from_iter((0..self.axes.len()).map(wording::axis)).join(", "),
            list(&Vec::from_iter(self.axes.iter().map(|axis| axis.0))),
            units.join(", ")
        );
        if self.axes.iter().all(|axis| axis.1.is_none()) {
            text += " (assumed)";
        }
        for (what, columns) in [("names", self.name.as_slice()), ("colours", &self.color)] {
            if !columns.is_empty() {
                text += &format!("; {what} from {}", list(columns));
            }
        }
        text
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
        let name = match used[..] {
            [name, _, _, ..]
                if is_text(&name)
                    || ([4, 7].contains(&used.len()) && is_row_counter(rows, name)) =>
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
            axes: used.into_iter().map(|column| (column, None)).collect(),
            name,
            color,
            width: first.cells.len(),
        })
    }
}

/// Whether a column counts the rows, from 0 or from 1.
pub(super) fn is_row_counter(rows: &[TableRow], column: usize) -> bool {
    let ids: Option<Vec<u32>> = rows.iter().map(|row| row.cell(column).parse().ok()).collect();
    ids.is_some_and(|ids| {
        ids.len() > 1
            && ids[0] <= 1
            && ids.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1))
    })
}

/// The first few cells, quoted.
fn listed<'a>(mut cells: impl Iterator<Item = &'a String>) -> String {
    let shown =
        Vec::from_iter(cells.by_ref().take(MAX_LISTED_COLUMNS).map(|cell| wording::quoted(cell)));
    match cells.count() {
        0 => shown.join(", "),
        rest => format!("{} and {rest} more", shown.join(", ")),
    }
}
