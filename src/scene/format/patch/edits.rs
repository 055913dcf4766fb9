//! Collects deletions and insertions in a text, in any order. Comments are never deleted.

use std::ops::Range;

use crate::scene::format::scanner::{Token, tokens};

pub(super) struct Edits<'a> {
    pub(super) text: &'a str,
    /// One flag for each byte of the text.
    deleted: Vec<bool>,
    /// Each insertion's byte offset and text.
    inserted: Vec<(usize, String)>,
}

impl<'a> Edits<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, deleted: vec![false; text.len()], inserted: Vec::new() }
    }

    /// The byte range of `part`, which must be a slice of the text.
    pub(super) fn span(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.len()
    }

    /// The indentation of the line that contains `offset`.
    pub(super) fn indent_at(&self, offset: usize) -> &'a str {
        let line = &self.text[self.text[..offset].rfind('\n').map_or(0, |end| end + 1)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// Several insertions at the same offset appear in the order of the calls.
    pub(super) fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.inserted.push((offset, text.into()));
    }

    /// Deletes a range, except for the comments in it.
    pub(super) fn delete(&mut self, range: Range<usize>) {
        self.deleted[range.clone()].fill(true);
        let inside = &self.text[range.clone()];
        for (comment, _) in tokens(inside).filter(|(_, token)| *token == Token::Comment) {
            self.deleted[range.clone()][comment].fill(false);
        }
    }

    pub(super) fn replace(&mut self, part: &str, new: String) {
        let span = self.span(part);
        self.insert(span.start, new);
        self.delete(span);
    }

    /// Deletes the spaces that a deletion at `offset` would leave behind.
    pub(super) fn delete_leftover_spaces(&mut self, offset: usize) {
        let bytes = self.text.as_bytes();
        let blank = |at: &usize| self.deleted[*at] || matches!(bytes[*at], b' ' | b'\t');
        let end = (offset..bytes.len()).find(|at| !blank(at)).unwrap_or(bytes.len());
        let start = (0..offset).rfind(|at| !blank(at)).map_or(0, |at| at + 1);
        let starts_line = start == 0 || bytes[start - 1] == b'\n';
        let ends_entry = bytes.get(end).is_none_or(|next| b"\n)]}".contains(next));
        self.deleted[if ends_entry && !starts_line { start } else { offset }..end].fill(true);
    }

    /// Deletes each line in which the deletions have left only white space.
    fn drop_emptied_lines(&mut self) {
        let (mut start, mut has_deletion, mut blank) = (0, false, true);
        for (at, byte) in self.text.bytes().enumerate() {
            if self.deleted[at] {
                has_deletion = true;
            } else if byte == b'\n' {
                let next = self.inserted.partition_point(|insertion| insertion.0 < start);
                let has_insertion =
                    self.inserted.get(next).is_some_and(|insertion| insertion.0 <= at);
                if has_deletion && blank && !has_insertion {
                    self.deleted[start..=at].fill(true);
                }
                (start, has_deletion, blank) = (at + 1, false, true);
            } else {
                blank &= matches!(byte, b' ' | b'\t');
            }
        }
    }

    /// The edits as sorted ranges that do not overlap, each with its replacement text.
    pub(super) fn finish(mut self) -> Vec<(Range<usize>, String)> {
        self.inserted.sort_by_key(|insertion| insertion.0);
        self.drop_emptied_lines();
        let mut insertions = self.inserted.into_iter().peekable();
        let mut edits: Vec<(Range<usize>, String)> = Vec::new();
        for (at, &deleted) in self.deleted.iter().enumerate() {
            while let Some((_, text)) = insertions.next_if(|insertion| insertion.0 == at) {
                edits.push((at..at, text));
            }
            match edits.last_mut() {
                Some((range, _)) if deleted && range.end == at => range.end += 1,
                _ if deleted => edits.push((at..at + 1, String::new())),
                _ => {}
            }
        }
        edits
    }

    /// The text with all edits applied.
    pub(super) fn applied(self) -> String {
        let (text, mut out, mut copied) = (self.text, String::new(), 0);
        for (range, new) in self.finish() {
            out.extend([&text[copied..range.start], &new]);
            copied = range.end;
        }
        out + &text[copied..]
    }
}
