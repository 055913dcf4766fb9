//! Splits text into rows of cells, and detects the delimiter between the cells.

use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};

use super::numbers::is_number;
use super::titles::is_header;
use crate::scene::MAX_DISKS;

/// The most rows that are not empty: enough for the largest formation with comments between its
/// points.
const MAX_ROWS: usize = 4 * MAX_DISKS;
/// The most lines, empty ones included: twice a spreadsheet's height.
const MAX_LINES: usize = 1 << 21;
/// The most columns, and the most cells in all. They bound the time and the memory that a table takes.
const MAX_COLUMNS: usize = 1000;
const MAX_CELLS: usize = 50 * MAX_DISKS;
/// How many rows, and how many cells of each, decide the delimiter.
const SAMPLE: [usize; 2] = [200, 50];

pub(in crate::formats::input) struct TableRow {
    /// The line on which the row starts, counted from 1.
    pub(in crate::formats::input) number: usize,
    /// The trimmed cells. Empty cells at the end are dropped, and at least one cell remains.
    pub(in crate::formats::input) cells: Vec<String>,
}

impl TableRow {
    pub(in crate::formats::input) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// How many of the cells are numbers.
    pub(in crate::formats::input) fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }

    /// Repairs a header that was split at spaces: drops a leading `#`, and joins a unit in brackets
    /// to the title before it.
    pub(in crate::formats::input) fn join_spaced_titles(&mut self) {
        self.cells.drain(..usize::from(self.cell(0) == "#"));
        self.cells.dedup_by(|cell, before| {
            let is_unit = cell.starts_with(['(', '[']);
            if is_unit {
                before.extend([" ", cell]);
            }
            is_unit
        });
    }
}

/// The rows that are not empty. A row that is too wide is cut off after [`MAX_COLUMNS`] + 1 cells, and
/// is the last.
pub(in crate::formats::input) fn split(
    text: &str,
    delimiter: u8,
) -> impl Iterator<Item = TableRow> {
    let mut reader =
        ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build();
    let (mut rest, mut field) = (text.as_bytes(), vec![0; text.len() + 1]);
    let mut is_cut_off = false;
    let rows = std::iter::from_fn(move || {
        (!is_cut_off).then_some(())?;
        let mut column = 0;
        let blank = rest.iter().take_while(|&&byte| byte == b'\n').count();
        let (mut row, mut length) =
            (TableRow { number: reader.line() as usize + blank, cells: Vec::new() }, 0);
        loop {
            let (result, read, written) = reader.read_field(rest, &mut field[length..]);
            (rest, length) = (&rest[read..], length + written);
            let ReadFieldResult::Field { record_end } = result else {
                (result == ReadFieldResult::InputEmpty).then_some(())?;
                continue;
            };
            // The reader cuts only at ASCII characters, so each cell is valid text.
            let cell = str::from_utf8(&field[..std::mem::take(&mut length)]).unwrap_or_default();
            let cell = cell.trim_matches(|c: char| {
                c.is_whitespace() || ['\u{feff}', '\u{200b}', '\u{1a}'].contains(&c)
            });
            // The CSV reader does not remove quotes that follow a space.
            let cell =
                cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell);
            if !cell.is_empty() {
                row.cells.resize(column.min(MAX_COLUMNS), String::new());
                row.cells.push(cell.to_owned());
            }
            column += usize::from(delimiter != b' ' || !cell.is_empty());
            is_cut_off = row.cells.len() > MAX_COLUMNS;
            if record_end || is_cut_off {
                return Some(row);
            }
        }
    });
    rows.filter(|row| !row.cells.is_empty())
}

/// The delimiter that gives the most rows of numbers, then the fewest cells that are not numbers, and
/// then a header.
pub(in crate::formats::input) fn delimiter(text: &str) -> u8 {
    let score = |&delimiter: &u8| {
        let sample = split(text, delimiter).take(SAMPLE[0]).map(|mut row| {
            row.cells.truncate(SAMPLE[1]);
            row
        });
        sample.fold((0, 0, false), |(rows, rest, has_header), row| match row.numbers() {
            0 | 1 => (rows, rest, has_header || is_header(&row)),
            numbers => (rows + 1, rest + numbers as i64 - row.cells.len() as i64, has_header),
        })
    };
    // A tie goes to the later delimiter, so a comma is read as a decimal mark wherever possible.
    (*b", |;\t").into_iter().max_by_key(score).unwrap_or(b',')
}

/// The delimiter and the rows of a formation.
pub(in crate::formats::input) fn parse(text: &str) -> Result<(u8, Vec<TableRow>), String> {
    let too_long =
        || format!("it has too many rows; a formation may have at most {MAX_DISKS} points");
    if text.bytes().filter(|&byte| byte == b'\n').count() > MAX_LINES {
        return Err(too_long());
    }
    let delimiter = delimiter(text);
    let (mut rows, mut cells) = (Vec::new(), 0);
    for row in split(text, delimiter) {
        cells += row.cells.len();
        if row.cells.len() > MAX_COLUMNS {
            return Err(format!(
                "row {}: a table may have at most {MAX_COLUMNS} columns",
                row.number
            ));
        } else if cells > MAX_CELLS {
            return Err(format!("a table may have at most {MAX_CELLS} cells"));
        } else if rows.len() == MAX_ROWS {
            return Err(too_long());
        }
        rows.push(row);
    }
    Ok((delimiter, rows))
}
