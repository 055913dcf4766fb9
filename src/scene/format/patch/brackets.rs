//! Adding parts to a pair of brackets and taking parts out, in the layout of those that are there.

use std::ops::Range;

use super::edits::Edits;
use crate::scene::format::scanner::{Mark, marks};

/// One part of what the brackets are to hold.
pub(super) enum Entry {
    /// The old part with this number. These must rise.
    Kept(usize),
    New(String),
}

pub(super) struct Brackets {
    /// The offset just inside the opening bracket.
    inside: usize,
    /// Each old part, and the comma after it.
    parts: Vec<(Range<usize>, Option<usize>)>,
}

/// The first offset from `at` on that is not a space or a block comment, and whether the line
/// ends there or in a comment. It is then the offset of the line's end.
fn past_remarks(text: &str, mut at: usize) -> (usize, bool) {
    loop {
        let rest = text[at..].trim_start_matches([' ', '\t']);
        at = text.len() - rest.len();
        match rest.starts_with("/*").then(|| marks(rest).next()).flatten() {
            Some((comment, _)) => at += comment.end,
            None if rest.starts_with("//") => return (at + rest.find('\n').unwrap_or(0), true),
            None => return (at, rest.starts_with('\n')),
        }
    }
}

/// The first offset from `at` on that is not white space or in a comment.
fn past_trivia(text: &str, mut at: usize) -> usize {
    loop {
        at = text.len() - text[at..].trim_start().len();
        match text[at..].starts_with('/').then(|| marks(&text[at..]).next()).flatten() {
            Some((comment, _)) => at += comment.end,
            None => return at,
        }
    }
}

impl Brackets {
    /// `whole` ends with these brackets, and may have a name or attributes before them.
    pub(super) fn new(
        text: &str,
        whole: Range<usize>,
        parts: impl Iterator<Item = Range<usize>>,
    ) -> Self {
        let comma =
            |end: usize| Some(past_trivia(text, end)).filter(|&at| text[at..].starts_with(','));
        let parts = Vec::from_iter(parts.map(|part| (part.clone(), comma(part.end))));
        let before = &text[whole.start..parts.first().map_or(whole.end, |part| part.0.start)];
        let opening = marks(before).filter(|(_, mark)| *mark == Mark::Open).last();
        Self { inside: whole.start + opening.map_or(0, |(range, _)| range.end), parts }
    }

    /// The indent of an old part, if it starts a line.
    fn own_line<'a>(&self, edits: &Edits<'a>, part: usize) -> Option<&'a str> {
        let start = self.parts.get(part)?.0.start;
        let before = part.checked_sub(1).map_or(self.inside, |last| self.parts[last].0.end);
        edits.text[before..start].contains('\n').then(|| edits.indent_at(start))
    }

    /// What follows a comma on a line.
    fn space(&self, text: &str) -> &'static str {
        let tight =
            |pair: &[(Range<usize>, Option<usize>)]| &text[pair[0].0.end..pair[1].0.start] == ",";
        if self.parts.windows(2).any(tight) { "" } else { " " }
    }

    pub(super) fn fill(&self, edits: &mut Edits<'_>, wanted: Vec<Entry>) {
        let (text, count) = (edits.text, wanted.len());
        let trailing_comma = self.parts.last().is_some_and(|part| part.1.is_some());
        let (space, mut kept) = (self.space(text), vec![false; self.parts.len()]);
        let first_kept = wanted.iter().position(|part| matches!(part, Entry::Kept(_)));
        // The last old part that stays, and the offset after it and its comma.
        let (mut last, mut after): (Option<usize>, usize) = (None, self.inside);
        for (place, part) in wanted.into_iter().enumerate() {
            let comma = if place + 1 < count || trailing_comma { "," } else { "" };
            match part {
                Entry::Kept(index) => {
                    let (range, old_comma) = &self.parts[index];
                    match old_comma {
                        Some(at) if comma.is_empty() => edits.delete(*at..at + 1),
                        None if !comma.is_empty() => edits.insert(range.end, comma),
                        _ => {}
                    }
                    (kept[index], last) = (true, Some(index));
                    after = old_comma.map_or(range.end, |at| at + 1);
                }
                Entry::New(new) => {
                    let (end, ends_line) = past_remarks(text, after);
                    let model = last.unwrap_or(0);
                    // A row of several parts goes on in that row.
                    let alone = ends_line || model + 1 == self.parts.len();
                    match self.own_line(edits, model).filter(|_| alone) {
                        Some(indent) => {
                            let at = if ends_line { end } else { after };
                            edits.insert(at, format!("\n{indent}{new}{comma}"));
                        }
                        None if last.is_some() => {
                            edits.insert(after, format!("{space}{new}{comma}"))
                        }
                        None => {
                            let more = place + 1 < count || first_kept.is_some();
                            edits.insert(
                                after,
                                format!("{new}{comma}{}", if more { space } else { "" }),
                            );
                        }
                    }
                }
            }
        }
        for ((range, comma), _) in self.parts.iter().zip(kept).filter(|(_, kept)| !kept) {
            edits.delete(range.clone());
            comma.iter().for_each(|&at| edits.delete(at..at + 1));
            edits.close_gap(comma.map_or(range.end, |at| at + 1));
        }
    }
}
