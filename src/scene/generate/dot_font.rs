//! A dot-matrix font, for formations that spell a text. Each capital is 5 dots wide and 7 high.

use std::collections::BTreeSet;

/// Each character's rows from top to bottom. A row has five bits, and the highest is the left dot.
const LETTERS: [(char, [u8; 7]); 41] = [
    ('A', [14, 17, 17, 31, 17, 17, 17]),
    ('B', [30, 17, 17, 30, 17, 17, 30]),
    ('C', [14, 17, 16, 16, 16, 17, 14]),
    ('D', [30, 17, 17, 17, 17, 17, 30]),
    ('E', [31, 16, 16, 30, 16, 16, 31]),
    ('F', [31, 16, 16, 30, 16, 16, 16]),
    ('G', [14, 17, 16, 23, 17, 17, 14]),
    ('H', [17, 17, 17, 31, 17, 17, 17]),
    ('I', [14, 4, 4, 4, 4, 4, 14]),
    ('J', [7, 2, 2, 2, 2, 18, 12]),
    ('K', [17, 18, 20, 24, 20, 18, 17]),
    ('L', [16, 16, 16, 16, 16, 16, 31]),
    ('M', [17, 27, 21, 21, 17, 17, 17]),
    ('N', [17, 17, 25, 21, 19, 17, 17]),
    ('O', [14, 17, 17, 17, 17, 17, 14]),
    ('P', [30, 17, 17, 30, 16, 16, 16]),
    ('Q', [14, 17, 17, 17, 21, 18, 13]),
    ('R', [30, 17, 17, 30, 20, 18, 17]),
    ('S', [15, 16, 16, 14, 1, 1, 30]),
    ('T', [31, 4, 4, 4, 4, 4, 4]),
    ('U', [17, 17, 17, 17, 17, 17, 14]),
    ('V', [17, 17, 17, 17, 17, 10, 4]),
    ('W', [17, 17, 17, 21, 21, 21, 10]),
    ('X', [17, 17, 10, 4, 10, 17, 17]),
    ('Y', [17, 17, 10, 4, 4, 4, 4]),
    ('Z', [31, 1, 2, 4, 8, 16, 31]),
    ('0', [14, 17, 19, 21, 25, 17, 14]),
    ('1', [4, 12, 4, 4, 4, 4, 14]),
    ('2', [14, 17, 1, 2, 4, 8, 31]),
    ('3', [30, 1, 1, 14, 1, 1, 30]),
    ('4', [2, 6, 10, 18, 31, 2, 2]),
    ('5', [31, 16, 30, 1, 1, 17, 14]),
    ('6', [6, 8, 16, 30, 17, 17, 14]),
    ('7', [31, 1, 2, 4, 8, 8, 8]),
    ('8', [14, 17, 17, 14, 17, 17, 14]),
    ('9', [14, 17, 17, 15, 1, 2, 12]),
    ('!', [4, 4, 4, 4, 4, 0, 4]),
    ('?', [14, 17, 1, 2, 4, 0, 4]),
    ('-', [0, 0, 0, 14, 0, 0, 0]),
    ('.', [0, 0, 0, 0, 0, 0, 4]),
    (' ', [0; 7]),
];

type Dot = [i32; 2];

/// `count` points that spell `text` and are at least 1 apart. The default is one point per dot.
pub(super) fn spell(text: &str, count: Option<usize>) -> Result<Vec<[f64; 2]>, String> {
    let dots = dots(text)?;
    let count = count.unwrap_or(dots.len());
    // If there are more disks than dots, subdivide each dot into a square of points.
    let subdivisions = (count as f64 / dots.len() as f64).sqrt().ceil() as i32;
    let cells = (0..subdivisions * subdivisions).map(|k| [k % subdivisions, k / subdivisions]);
    let all: Vec<Dot> = dots
        .iter()
        .flat_map(|[x, y]| {
            cells.clone().map(move |[dx, dy]| [x * subdivisions + dx, y * subdivisions + dy])
        })
        .collect();
    Ok(farthest_point_sample(all, count).into_iter().map(|dot| dot.map(f64::from)).collect())
}

/// The dots of `text`, with y pointing up and two empty columns between characters.
fn dots(text: &str) -> Result<BTreeSet<Dot>, String> {
    const MAX_CHARACTERS: usize = 40;
    if text.chars().count() > MAX_CHARACTERS {
        return Err(format!("the text may have at most {MAX_CHARACTERS} characters"));
    }
    let mut dots = BTreeSet::new();
    for (index, character) in (0..).zip(text.chars()) {
        let found = LETTERS.iter().find(|letter| letter.0 == character.to_ascii_uppercase());
        let (_, rows) =
            found.ok_or(format!("cannot spell {character:?}; use A-Z, 0-9, space and !?-."))?;
        for (row, bits) in (0..).zip(rows) {
            let columns = (0..5).filter(|column| bits >> (4 - column) & 1 == 1);
            dots.extend(columns.map(|column| [7 * index + column, -row]));
        }
    }
    if dots.is_empty() { Err("the text has no letters".to_owned()) } else { Ok(dots) }
}

/// Picks `count` evenly spread dots: each is the one farthest from all those already picked.
fn farthest_point_sample(all: Vec<Dot>, count: usize) -> Vec<Dot> {
    // Each remaining dot, with its squared distance to the nearest picked dot.
    let mut remaining: Vec<(Dot, i32)> = all.into_iter().map(|dot| (dot, i32::MAX)).collect();
    let mut picked = Vec::new();
    // Break ties by a hash of the position, so that all letters fill at the same rate.
    let hash = |[x, y]: Dot| (x.wrapping_mul(73_856_093) ^ y.wrapping_mul(19_349_663)) % 1009;
    while picked.len() < count
        && let Some(next) =
            (0..remaining.len()).max_by_key(|&k| (remaining[k].1, hash(remaining[k].0)))
    {
        let ([x, y], _) = remaining.swap_remove(next);
        for (dot, nearest) in &mut remaining {
            *nearest = (*nearest).min((dot[0] - x).pow(2) + (dot[1] - y).pow(2));
        }
        picked.push([x, y]);
    }
    picked.sort_unstable();
    picked
}
