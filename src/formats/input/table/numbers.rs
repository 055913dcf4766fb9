//! Parses numbers as spreadsheets write them: with a decimal point or comma, and thousands separators.

use super::titles::{METRES, Unit};
use crate::wording;

/// A longer cell, in bytes, is not a number.
const MAX_NUMBER_BYTES: usize = 400;

/// Strips a cell of the characters that mark it as text (`'`, `=`, `"`), a trailing `m` for metres,
/// and spaces between groups of digits.
fn strip(cell: &str) -> String {
    let cell = cell.trim_start_matches(['\'', '=']);
    let cell = cell.strip_prefix('"').map_or(cell, |quoted| quoted.trim_matches('"'));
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
    // A trailing apostrophe stands for feet.
    if cell.len() > MAX_NUMBER_BYTES || (cell.ends_with('\'') && !cell.starts_with('\'')) {
        return [None; 2];
    }
    let stripped = strip(cell);
    ['.', ','].map(|decimal| parse_with_mark(&stripped, decimal))
}

pub(in crate::formats::input) fn is_number(cell: &str) -> bool {
    readings(cell) != [None; 2]
}

/// How one file writes its numbers.
pub(in crate::formats::input) struct Notation {
    /// Whether some cell is valid only with a decimal point, and whether some cell is valid only
    /// with a decimal comma.
    marks: [bool; 2],
    /// Whether some number is 100 or more however it is read, so that thousands are plausible.
    has_hundreds: bool,
    /// Whether some cell could be read with either mark, and has a point; or has a comma.
    unclear_marks: [bool; 2],
    delimiter: u8,
}

impl Notation {
    pub(in crate::formats::input) fn of<'a>(
        cells: impl Iterator<Item = &'a str>,
        delimiter: u8,
    ) -> Self {
        let mut notation =
            Self { marks: [false; 2], has_hundreds: false, unclear_marks: [false; 2], delimiter };
        for cell in cells {
            match readings(cell) {
                [Some(_), None] => notation.marks[0] = true,
                [None, Some(_)] => notation.marks[1] = true,
                [Some(point), Some(comma)] if point == comma => {
                    notation.has_hundreds |= point.abs() >= 100.0
                }
                [Some(_), Some(_)] => {
                    notation.unclear_marks[usize::from(cell.contains(','))] = true
                }
                [None, None] => {}
            }
        }
        notation
    }

    /// Says which mark was taken as the decimal mark, if that is not obvious.
    pub(in crate::formats::input) fn describe(&self) -> Option<&'static str> {
        match (self.marks, self.unclear_marks) {
            ([_, true], _) | (_, [_, true]) => Some("; commas mark decimals"),
            ([false, _], [true, _]) => Some("; points mark decimals"),
            _ => None,
        }
    }

    /// Parses a length in `unit`, and converts it to metres.
    pub(in crate::formats::input) fn read_length(
        &self,
        cell: &str,
        unit: Unit,
    ) -> Result<f64, String> {
        let value = self.read(cell, unit != METRES || self.has_hundreds)?;
        if unit != METRES && cell.trim_end_matches('"').ends_with('m') {
            return Err(format!(
                "is {}, but its column is in {}",
                wording::quoted(cell),
                unit.name
            ));
        }
        Ok(unit.to_metres(value))
    }

    /// Parses a cell. An error is the end of a sentence that starts with the column's name.
    pub(in crate::formats::input) fn read(
        &self,
        cell: &str,
        may_be_thousands: bool,
    ) -> Result<f64, String> {
        let may_guess = !may_be_thousands && self.unclear_marks != [true; 2];
        match (readings(cell), self.marks) {
            ([None, None], _) if cell.is_empty() => Err("is empty".to_owned()),
            ([None, None], _) => {
                Err(format!("is {}, which is not a number", wording::quoted(cell)))
            }
            ([Some(value), None] | [None, Some(value)], _) => Ok(value),
            ([Some(point), Some(comma)], _) if point == comma => Ok(point),
            // A single mark, as in 1.250, is the decimal mark if other cells show that. If none do,
            // it is so only among small numbers of metres: formations are rarely a kilometre wide.
            ([Some(point), _], [has_decimal_point, false])
                if cell.contains('.') && (has_decimal_point || may_guess) =>
            {
                Ok(point)
            }
            ([_, Some(comma)], [false, has_decimal_comma])
                if cell.contains(',')
                    && (has_decimal_comma || (may_guess && self.delimiter != b',')) =>
            {
                Ok(comma)
            }
            ([Some(point), Some(comma)], _) => Err(format!(
                "is {}, which is ambiguous: {point} or {comma}; use no mark for thousands, or add a 0 after the decimals",
                wording::quoted(cell)
            )),
        }
    }
}
