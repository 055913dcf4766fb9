//! Numbers as spreadsheets write them.

use crate::wording;

/// Without the signs that mark it as text, a unit of metres, or spaces between its digits' groups.
fn bare(cell: &str) -> String {
    let cell = cell.trim_start_matches(['\'', '=', '"']).trim_end_matches('"');
    let cell = cell.strip_suffix('m').unwrap_or(cell).trim_end();
    let is_grouped = cell
        .split(' ')
        .skip(1)
        .all(|group| group.split(['.', ',']).next().is_some_and(|digits| digits.len() == 3));
    let spaces: &[char] = if is_grouped { &[' ', '\u{a0}', '\u{202f}', '\''] } else { &[] };
    cell.replace(['−', '–'], "-").replace(spaces, "")
}

/// The other mark may only part thousands.
fn with_mark(bare: &str, decimal: char) -> Option<f64> {
    let other = if decimal == '.' { ',' } else { '.' };
    let (whole, fraction) = bare.split_once(decimal).unwrap_or((bare, ""));
    let groups = Vec::from_iter(whole.trim_start_matches(['-', '+']).split(other));
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    ((groups.len() == 1 || is_grouped) && !fraction.contains(other)).then_some(())?;
    bare.replace(other, "")
        .replace(decimal, ".")
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// With a decimal point, and with a decimal comma.
fn readings(cell: &str) -> [Option<f64>; 2] {
    let bare = bare(cell);
    ['.', ','].map(|decimal| with_mark(&bare, decimal))
}

pub(super) fn is_number(cell: &str) -> bool {
    readings(cell) != [None; 2]
}

/// How one file writes its numbers.
pub(super) struct Notation {
    /// Whether some cell can only have a decimal point, and whether some can only have a comma.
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

    pub(super) fn read(&self, cell: &str) -> Result<f64, String> {
        match (readings(cell), self.marks) {
            ([None, None], _) if cell.is_empty() => Err("is empty".to_owned()),
            ([None, None], _) => {
                Err(format!("is {}, which is not a number", wording::quoted(cell)))
            }
            ([Some(value), None] | [None, Some(value)], _) => Ok(value),
            ([Some(point), Some(comma)], _) if point == comma => Ok(point),
            // Formations are rarely a kilometre wide, so a lone mark is a decimal one unless the
            // file speaks against that.
            ([Some(point), _], [_, false]) if cell.contains('.') => Ok(point),
            ([_, Some(comma)], [false, sure])
                if cell.contains(',') && (sure || self.delimiter != b',') =>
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
