//! The font that the window and exported files share, and the measuring, shortening and wrapping of
//! text.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

use super::system_fonts;

/// The built-in fonts: Inter, and a fallback for symbols in users' labels.
pub(crate) const FILES: [&[u8]; 2] = [ttf_inter::REGULAR, epaint_default_fonts::NOTO_EMOJI_REGULAR];

/// The distance from the vertical centre of a line of text down to its baseline, in em.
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

    /// The horizontal advance, in em.
    pub(crate) fn advance(&self) -> f64 {
        f64::from(self.face.glyph_hor_advance(self.id).unwrap_or(0))
            / f64::from(self.face.units_per_em())
    }
}

pub(crate) fn width(text: &str, size: f64) -> f64 {
    size * text.chars().map(|character| Glyph::of(character).advance()).sum::<f64>()
}

/// `text`, truncated with an ellipsis if it is wider than `max_width`.
pub(crate) fn fitted(text: &str, size: f64, max_width: f64) -> String {
    if width(text, size) <= max_width {
        return text.to_owned();
    }
    let mut left = max_width - width("…", size);
    let fits = |character: &char| {
        left -= size * Glyph::of(*character).advance();
        left >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// Like [`fitted`], but keeps the end of the label, which often distinguishes the disks.
pub(crate) fn abridged(label: &str, size: f64, max_width: f64) -> String {
    let end = label.rsplit([' ', '-', '_']).next().filter(|word| word.chars().count() <= 3);
    let end =
        end.unwrap_or_else(|| label.char_indices().rev().nth(1).map_or("", |(at, _)| &label[at..]));
    if width(label, size) <= max_width || width(end, size) + width("W…", size) > max_width {
        return fitted(label, size, max_width);
    }
    fitted(label, size, max_width - width(end, size)) + end
}

/// Breaks a word into pieces no wider than `max_width`, since some writing systems have no spaces.
fn pieces(word: &str, size: f64, max_width: f64) -> impl Iterator<Item = &str> {
    let (mut rest, max_width) = (word, max_width / size);
    std::iter::from_fn(move || {
        let mut used = 0.0;
        let end = rest.char_indices().find(|&(at, character)| {
            used += Glyph::of(character).advance();
            at > 0 && used > max_width
        });
        let piece;
        (piece, rest) = rest.split_at(end.map_or(rest.len(), |end| end.0));
        Some(piece).filter(|piece| !piece.is_empty())
    })
}

/// Wraps `text` into at most `max_lines` lines, each no wider than `max_width`.
pub(crate) fn wrapped(text: &str, size: f64, max_width: f64, max_lines: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        let words = paragraph.split_whitespace().flat_map(|word| pieces(word, size, max_width));
        for (place, word) in words.enumerate() {
            let full = lines.len() == max_lines;
            match lines.last_mut() {
                Some(line)
                    if full
                        || (place > 0 && width(&format!("{line} {word}"), size) <= max_width) =>
                {
                    line.push(' ');
                    line.push_str(word);
                }
                _ => lines.push(word.to_owned()),
            }
        }
    }
    lines.iter().map(|line| fitted(line, size, max_width)).collect()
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
    fn shortened_labels_keep_their_distinct_endings() {
        let [a, b] = ["Turtlebot 4", "Turtlebot 5"].map(|label| abridged(label, 12.0, 45.0));
        assert!(a != b && a.starts_with("Tur") && width(&a, 12.0) <= 45.0, "{a}");
    }

    #[test]
    fn wrapped_text_fits_its_width() {
        let lines = wrapped(&"many words ".repeat(40), 12.0, 150.0, 3);
        assert_eq!(wrapped(&"w".repeat(30), 12.0, 150.0, 3).concat(), "w".repeat(30));
        assert!(lines.len() == 3 && lines[2].ends_with('…'));
        assert!(lines.iter().all(|line| (100.0..=150.0).contains(&width(line, 12.0))));
    }
}
