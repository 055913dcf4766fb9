//! Parses numbers as spreadsheets write them: with a decimal point or comma, and thousands separators.

use crate::wording;

/// Strips a cell of the characters that mark it as text (`'`, `=`, `"`), a trailing `m` for metres,
/// and spaces between groups of digits.
fn strip(cell: &str) -> String {
    let cell = cell.trim_start_matches(['\'', '=', '"']).trim_end_matches('"');
    let cell = cell.strip_suffix('m').unwrap_or(cell).trim_end();
    let is_grouped = cell
        .split(' ')
        .skip(1)
        .all(|group| group.split(['.', ',']).next().is_some_and(|digits| digits.len() == 3));
    let spaces: &[char] = if is_grouped { &[' ', '\u{a0}', '\u{202f}', '\''] } else { &[] };
    cell.replace(['−', '–'], "-").replace(spaces, "")
}

/// Parses a number whose decimal mark is `decimal`. The other mark may only separate thousands.
fn parse_with_mark(stripped: &str, decimal: char) -> Option<f64> {
    let other = if decimal == '.' { ',' } else { '.' };
    let (whole, fraction) = stripped.split_once(decimal).unwrap_or((stripped, ""));
    let groups = Vec::from_iter(whole.trim_start_matches(['-', '+']).split(other));
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    ((groups.len() == 1 || is_grouped) && !fraction.contains(other)).then_some(())?;
    stripped
        .replace(other, "")
        .replace(decimal, ".")
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// The cell's value if the decimal mark is a point, and its value if the mark is a comma.
fn readings(cell: &str) -> [Option<f64>; 2] {
    let stripped = strip(cell);
    ['.', ','].map(|decimal| parse_with_mark(&stripped, decimal))
}

pub(super) fn is_number(cell: &str) -> bool {
    readings(cell) != [None; 2]
}

/// How one file writes its numbers.
pub(super) struct Notation {
    /// Whether some cell is valid only with a decimal point, and whether some cell is valid only
    /// with a decimal comma.
    marks: [bool; 2],
    delimiter: u8,
}

impl Notation {
    pub(super) fn of<'a>(cells: impl Iterator<Item = &'a str>, delimiter: u8) -> Self {
        let marks = cells.map(readings).fold([false; 2], |[point, comma], read| {
            [point || matches!(read, [Some(_), None]), comma || matches!(read, [None, Some(_)])]
        });
        Self { marks, delimiter }
    }

    /// Parses a cell. An error is the end of a sentence that starts with the column's name.
    pub(super) fn read(&self, cell: &str) -> Result<f64, String> {
        match (readings(cell), self.marks) {
            ([None, None], _) if cell.is_empty() => Err("is empty".to_owned()),
            ([None, None], _) => {
                Err(format!("is {}, which is not a number", wording::quoted(cell)))
            }
            ([Some(value), None] | [None, Some(value)], _) => Ok(value),
            ([Some(point), Some(comma)], _) if point == comma => Ok(point),
            // Formations are rarely a kilometre wide, so a single mark, as in 1.250, is taken as the
            // decimal mark unless other cells of the file contradict that.
            ([Some(point), _], [_, false]) if cell.contains('.') => Ok(point),
            ([_, Some(comma)], [false, has_decimal_comma])
                if cell.contains(',') && (has_decimal_comma || self.delimiter != b',') =>
            {
                Ok(comma)
            }
            ([Some(point), Some(comma)], _) => Err(format!(
                "is {}, which is ambiguous: {point} or {comma}; use one decimal mark, and none for thousands",
                wording::quoted(cell)
            )),
        }
    }
}
