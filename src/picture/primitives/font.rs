//! The typeface, the same for the window and for files, and the room that text takes in it.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

use super::system_fonts;

/// Inter, then a fallback for symbols in users' labels.
pub(crate) const FILES: [&[u8]; 2] = [ttf_inter::REGULAR, epaint_default_fonts::NOTO_EMOJI_REGULAR];

/// How far the baseline lies below a text's mid-height, in font sizes.
pub(crate) const BASELINE: f64 = 0.364;

static FACES: LazyLock<[Face<'static>; 2]> =
    LazyLock::new(|| FILES.map(|file| Face::parse(file, 0).expect("the built-in fonts are valid")));

pub(crate) struct Glyph {
    pub(crate) face: &'static Face<'static>,
    pub(crate) id: GlyphId,
}

impl Glyph {
    pub(crate) fn of(character: char) -> Self {
        let built_in = FACES.iter().find(|face| face.glyph_index(character).is_some());
        let face = built_in
            .or_else(|| system_fonts::face_with(Some(character).filter(|c| !c.is_control())?));
        let found = face.and_then(|face| Some(Self { face, id: face.glyph_index(character)? }));
        found.unwrap_or(Self { face: &FACES[0], id: GlyphId(0) })
    }

    /// In font sizes.
    pub(crate) fn advance(&self) -> f64 {
        f64::from(self.face.glyph_hor_advance(self.id).unwrap_or(0))
            / f64::from(self.face.units_per_em())
    }
}

pub(crate) fn width(text: &str, size: f64) -> f64 {
    size * text.chars().map(|character| Glyph::of(character).advance()).sum::<f64>()
}

/// `text`, cut short with an ellipsis if it is wider than `room`.
pub(crate) fn fitted(text: &str, size: f64, room: f64) -> String {
    if width(text, size) <= room {
        return text.to_owned();
    }
    let mut left = room - width("…", size);
    let fits = |character: &char| {
        left -= size * Glyph::of(*character).advance();
        left >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// [`fitted`] for a disk's label. It keeps the end, which often tells the disks apart.
pub(crate) fn abridged(label: &str, size: f64, room: f64) -> String {
    let end = label.rsplit([' ', '-', '_']).next().filter(|word| word.chars().count() <= 3);
    let end =
        end.unwrap_or_else(|| label.char_indices().rev().nth(1).map_or("", |(at, _)| &label[at..]));
    if width(label, size) <= room || width(end, size) + width("W…", size) > room {
        return fitted(label, size, room);
    }
    fitted(label, size, room - width(end, size)) + end
}

/// A word, broken where it is wider than `room`. Some scripts have no spaces.
fn pieces(word: &str, size: f64, room: f64) -> impl Iterator<Item = &str> {
    let (mut rest, room) = (word, room / size);
    std::iter::from_fn(move || {
        let mut used = 0.0;
        let end = rest.char_indices().find(|&(at, character)| {
            used += Glyph::of(character).advance();
            at > 0 && used > room
        });
        let piece;
        (piece, rest) = rest.split_at(end.map_or(rest.len(), |end| end.0));
        Some(piece).filter(|piece| !piece.is_empty())
    })
}

/// `text` in at most `most` lines no wider than `room`.
pub(crate) fn wrapped(text: &str, size: f64, room: f64, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        let words = paragraph.split_whitespace().flat_map(|word| pieces(word, size, room));
        for (place, word) in words.enumerate() {
            let full = lines.len() == most;
            match lines.last_mut() {
                Some(line)
                    if full || (place > 0 && width(&format!("{line} {word}"), size) <= room) =>
                {
                    line.push(' ');
                    line.push_str(word);
                }
                _ => lines.push(word.to_owned()),
            }
        }
    }
    lines.iter().map(|line| fitted(line, size, room)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_symbol_that_we_write_has_a_glyph() {
        for symbol in "αβηζ…×·←→−°±".chars() {
            assert!(FACES[0].glyph_index(symbol).is_some(), "{symbol}");
        }
    }

    #[test]
    fn labels_that_differ_at_the_end_stay_apart() {
        let [a, b] = ["Turtlebot 4", "Turtlebot 5"].map(|label| abridged(label, 12.0, 45.0));
        assert!(a != b && a.starts_with("Tur") && width(&a, 12.0) <= 45.0, "{a}");
    }

    #[test]
    fn wrapped_text_keeps_to_its_room() {
        let lines = wrapped(&"many words ".repeat(40), 12.0, 150.0, 3);
        assert_eq!(wrapped(&"w".repeat(30), 12.0, 150.0, 3).concat(), "w".repeat(30));
        assert!(lines.len() == 3 && lines[2].ends_with('…'));
        assert!(lines.iter().all(|line| (100.0..=150.0).contains(&width(line, 12.0))));
    }
}
