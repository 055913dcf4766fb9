//! Inserts and removes the comma-separated entries between a pair of brackets, following the layout
//! of the existing entries.

use std::ops::Range;

use super::edits::Edits;
use crate::scene::format::scanner::{Token, tokens};

/// One entry that the brackets should contain.
pub(super) enum Entry {
    /// The existing entry with this index. Kept entries must stay in their original order.
    Kept(usize),
    New(String),
}

pub(super) struct Brackets {
    /// The offset just inside the opening bracket.
    inside: usize,
    /// Each existing entry's byte range, and the offset of the comma after it.
    entries: Vec<(Range<usize>, Option<usize>)>,
}

/// Skips spaces and block comments from `at`. If only a newline or a line comment follows, returns
/// the offset of the end of the line and true. Otherwise returns the offset reached and false.
fn skip_within_line(text: &str, mut at: usize) -> (usize, bool) {
    loop {
        let rest = text[at..].trim_start_matches([' ', '\t']);
        at = text.len() - rest.len();
        match rest.starts_with("/*").then(|| tokens(rest).next()).flatten() {
            Some((comment, _)) => at += comment.end,
            None if rest.starts_with("//") => return (at + rest.find('\n').unwrap_or(0), true),
            None => return (at, rest.starts_with('\n')),
        }
    }
}

/// Skips all white space and comments from `at`, and returns the offset reached.
fn skip_space_and_comments(text: &str, mut at: usize) -> usize {
    loop {
        at = text.len() - text[at..].trim_start().len();
        match text[at..].starts_with('/').then(|| tokens(&text[at..]).next()).flatten() {
            Some((comment, _)) => at += comment.end,
            None => return at,
        }
    }
}

impl Brackets {
    /// `whole` is the range of a value that ends with the closing bracket. It may have a struct
    /// name or attributes before the opening bracket.
    pub(super) fn new(
        text: &str,
        whole: Range<usize>,
        entries: impl Iterator<Item = Range<usize>>,
    ) -> Self {
        let comma = |end: usize| {
            Some(skip_space_and_comments(text, end)).filter(|&at| text[at..].starts_with(','))
        };
        let entries = Vec::from_iter(entries.map(|entry| (entry.clone(), comma(entry.end))));
        let before = &text[whole.start..entries.first().map_or(whole.end, |entry| entry.0.start)];
        let opening = tokens(before).filter(|(_, token)| *token == Token::Open).last();
        Self { inside: whole.start + opening.map_or(0, |(range, _)| range.end), entries }
    }

    /// The indentation of an existing entry, if that entry starts a line.
    fn own_line_indent<'a>(&self, edits: &Edits<'a>, entry: usize) -> Option<&'a str> {
        let start = self.entries.get(entry)?.0.start;
        let before = entry.checked_sub(1).map_or(self.inside, |last| self.entries[last].0.end);
        edits.text[before..start].contains('\n').then(|| edits.indent_at(start))
    }

    /// What to put after a comma: a space, unless the existing entries omit it.
    fn space(&self, text: &str) -> &'static str {
        let has_no_space =
            |pair: &[(Range<usize>, Option<usize>)]| &text[pair[0].0.end..pair[1].0.start] == ",";
        if self.entries.windows(2).any(has_no_space) { "" } else { " " }
    }

    /// Edits the brackets to contain exactly `wanted`, adding and removing commas as needed.
    pub(super) fn set_entries(&self, edits: &mut Edits<'_>, wanted: Vec<Entry>) {
        let (text, count) = (edits.text, wanted.len());
        let trailing_comma = self.entries.last().is_some_and(|entry| entry.1.is_some());
        let (space, mut kept) = (self.space(text), vec![false; self.entries.len()]);
        let first_kept = wanted.iter().position(|entry| matches!(entry, Entry::Kept(_)));
        // The latest entry that was kept, and the offset just after it and its comma.
        let (mut last, mut after): (Option<usize>, usize) = (None, self.inside);
        for (position, entry) in wanted.into_iter().enumerate() {
            let comma = if position + 1 < count || trailing_comma { "," } else { "" };
            match entry {
                Entry::Kept(index) => {
                    let (range, old_comma) = &self.entries[index];
                    match old_comma {
                        Some(at) if comma.is_empty() => edits.delete(*at..at + 1),
                        None if !comma.is_empty() => edits.insert(range.end, comma),
                        _ => {}
                    }
                    (kept[index], last) = (true, Some(index));
                    after = old_comma.map_or(range.end, |at| at + 1);
                }
                Entry::New(new) => {
                    let (end, ends_line) = skip_within_line(text, after);
                    let neighbour = last.unwrap_or(0);
                    // In the middle of a line with several entries, a new entry joins that line.
                    let may_start_line = ends_line || neighbour + 1 == self.entries.len();
                    match self.own_line_indent(edits, neighbour).filter(|_| may_start_line) {
                        Some(indent) => {
                            let at = if ends_line { end } else { after };
                            edits.insert(at, format!("\n{indent}{new}{comma}"));
                        }
                        None if last.is_some() => {
                            edits.insert(after, format!("{space}{new}{comma}"))
                        }
                        None => {
                            let more = position + 1 < count || first_kept.is_some();
                            edits.insert(
                                after,
                                format!("{new}{comma}{}", if more { space } else { "" }),
                            );
                        }
                    }
                }
            }
        }
        for ((range, comma), _) in self.entries.iter().zip(kept).filter(|(_, kept)| !kept) {
            edits.delete(range.clone());
            comma.iter().for_each(|&at| edits.delete(at..at + 1));
            edits.delete_leftover_spaces(comma.map_or(range.end, |at| at + 1));
        }
    }
}
