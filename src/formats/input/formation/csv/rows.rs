//! Splits text into rows of cells, and detects the delimiter between the cells.

use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};

use super::numbers::is_number;

pub(super) struct TableRow {
    /// The line on which the row starts, counted from 1.
    pub(super) number: usize,
    /// The trimmed cells. Empty cells at the end are dropped, and at least one cell remains.
    pub(super) cells: Vec<String>,
}

impl TableRow {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// How many of the cells are numbers.
    pub(super) fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }
}

fn split(text: &str, delimiter: u8) -> impl Iterator<Item = TableRow> {
    let mut reader =
        ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build();
    let (mut rest, mut field) = (text.as_bytes(), vec![0; text.len() + 1]);
    let rows = std::iter::from_fn(move || {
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
            let cell = String::from_utf8_lossy(&field[..std::mem::take(&mut length)]);
            let cell = cell.trim_matches(|c: char| {
                c.is_whitespace() || ['\u{feff}', '\u{200b}', '\u{1a}'].contains(&c)
            });
            // The CSV reader does not remove quotes that follow a space.
            let cell =
                cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell);
            row.cells.extend((delimiter != b' ' || !cell.is_empty()).then(|| cell.to_owned()));
            if record_end {
                while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
                return Some(row);
            }
        }
    });
    rows.filter(|row| !row.cells.is_empty())
}

/// The delimiter, and the first `max_rows` rows. The delimiter chosen is the one that gives the most
/// rows of numbers, and then the fewest cells that are not numbers.
pub(super) fn parse(text: &str, max_rows: usize) -> (u8, Vec<TableRow>) {
    let score = |&delimiter: &u8| {
        let data = split(text, delimiter).take(200).filter(|row| row.numbers() >= 2);
        data.fold((0, 0), |(rows, rest), row| {
            (rows + 1, rest + row.numbers() as i64 - row.cells.len() as i64)
        })
    };
    // A tie goes to the later delimiter, so a comma is read as a decimal mark wherever possible.
    let delimiter = (*b", |;\t").into_iter().max_by_key(score).unwrap_or(b',');
    (delimiter, split(text, delimiter).take(max_rows).collect())
}
