//! Deletions and insertions in a text, gathered in any order. No comment is ever deleted.

use std::ops::Range;

use crate::scene::format::scanner::{Mark, marks};

pub(super) struct Edits<'a> {
    pub(super) text: &'a str,
    /// By byte.
    deleted: Vec<bool>,
    inserted: Vec<(usize, String)>,
}

impl<'a> Edits<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, deleted: vec![false; text.len()], inserted: Vec::new() }
    }

    /// Where a slice of the text lies.
    pub(super) fn span(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.len()
    }

    /// The white space that starts the line of an offset.
    pub(super) fn indent_at(&self, offset: usize) -> &'a str {
        let line = &self.text[self.text[..offset].rfind('\n').map_or(0, |end| end + 1)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// Texts at one offset follow one another in the order of the calls.
    pub(super) fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.inserted.push((offset, text.into()));
    }

    pub(super) fn delete(&mut self, range: Range<usize>) {
        self.deleted[range.clone()].fill(true);
        let inside = &self.text[range.clone()];
        for (comment, _) in marks(inside).filter(|(_, mark)| *mark == Mark::Comment) {
            self.deleted[range.clone()][comment].fill(false);
        }
    }

    pub(super) fn replace(&mut self, part: &str, new: String) {
        let span = self.span(part);
        self.insert(span.start, new);
        self.delete(span);
    }

    /// Deletes the spaces that would be left over beside a gap at `offset`.
    pub(super) fn close_gap(&mut self, offset: usize) {
        let bytes = self.text.as_bytes();
        let blank = |at: &usize| self.deleted[*at] || matches!(bytes[*at], b' ' | b'\t');
        let end = (offset..bytes.len()).find(|at| !blank(at)).unwrap_or(bytes.len());
        let start = (0..offset).rfind(|at| !blank(at)).map_or(0, |at| at + 1);
        let starts_line = start == 0 || bytes[start - 1] == b'\n';
        let ends_part = bytes.get(end).is_none_or(|next| b"\n)]}".contains(next));
        self.deleted[if ends_part && !starts_line { start } else { offset }..end].fill(true);
    }

    /// A line that has lost all but white space goes too.
    fn drop_emptied_lines(&mut self) {
        let (mut start, mut touched, mut blank) = (0, false, true);
        for (at, byte) in self.text.bytes().enumerate() {
            if self.deleted[at] {
                touched = true;
            } else if byte == b'\n' {
                let next = self.inserted.partition_point(|insertion| insertion.0 < start);
                let filled = self.inserted.get(next).is_some_and(|insertion| insertion.0 <= at);
                if touched && blank && !filled {
                    self.deleted[start..=at].fill(true);
                }
                (start, touched, blank) = (at + 1, false, true);
            } else {
                blank &= matches!(byte, b' ' | b'\t');
            }
        }
    }

    /// Rising ranges that do not overlap, each with the text that takes its place.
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

    pub(super) fn applied(self) -> String {
        let (text, mut out, mut copied) = (self.text, String::new(), 0);
        for (range, new) in self.finish() {
            out.extend([&text[copied..range.start], &new]);
            copied = range.end;
        }
        out + &text[copied..]
    }
}
