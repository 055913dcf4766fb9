//! The little of RON's syntax that the ron crate does not show: where brackets and comments are.

use std::ops::Range;

use crate::scene::limits::MAX_NESTING;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Open,
    Close,
    Comma,
    /// A line comment takes in the end of its line.
    Comment,
    NoBreakSpace,
}

/// The end of a block comment, which may hold others.
fn past_block(bytes: &[u8], mut at: usize) -> usize {
    let mut depth = 0;
    loop {
        match bytes[at..] {
            [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b'/', ..] if depth > 1 => (depth, at) = (depth - 1, at + 2),
            [b'*', b'/', ..] => return at + 2,
            [] => return at,
            _ => at += 1,
        }
    }
}

/// The end of a string or a character.
fn past_quotes(text: &str, start: usize) -> usize {
    let (bytes, mut at) = (text.as_bytes(), start + 1);
    let hashes = bytes[..start].iter().rev().take_while(|&&byte| byte == b'#').count();
    if bytes[start] == b'"' && bytes[..start - hashes].ends_with(b"r") {
        let end = format!("\"{}", "#".repeat(hashes));
        return text[at..].find(&end).map_or(text.len(), |found| at + found + end.len());
    }
    while bytes.get(at).is_some_and(|&byte| byte != bytes[start]) {
        at += 1 + usize::from(bytes[at] == b'\\');
    }
    at + 1
}

/// The marks that lie outside quotes.
pub(super) fn marks(text: &str) -> impl Iterator<Item = (Range<usize>, Mark)> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        loop {
            let start = at;
            let (end, mark) = match bytes.get(start..)? {
                [b'/', b'/', ..] => {
                    let end = text[start..].find('\n').map_or(text.len(), |end| start + end + 1);
                    (end, Some(Mark::Comment))
                }
                [b'/', b'*', ..] => (past_block(bytes, start), Some(Mark::Comment)),
                [b'(' | b'[' | b'{', ..] => (start + 1, Some(Mark::Open)),
                [b')' | b']' | b'}', ..] => (start + 1, Some(Mark::Close)),
                [b',', ..] => (start + 1, Some(Mark::Comma)),
                [0xc2, 0xa0, ..] => (start + 2, Some(Mark::NoBreakSpace)),
                [b'"' | b'\'', ..] => (past_quotes(text, start), None),
                _ => (start + 1, None),
            };
            at = end;
            if let Some(mark) = mark {
                return Some((start..end, mark));
            }
        }
    })
}

pub(super) fn plain(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

/// With plain line ends, and plain spaces for those that text pasted from a web page brings.
pub(super) fn normalized(text: &str) -> String {
    replaced(&plain(text), Mark::NoBreakSpace, |_| " ") + "\n"
}

/// `text` with something else in the place of each mark of one kind.
pub(super) fn replaced(text: &str, kind: Mark, new: impl Fn(&str) -> &str) -> String {
    let (mut out, mut copied) = (String::new(), 0);
    for (range, _) in marks(text).filter(|(_, mark)| *mark == kind) {
        out.extend([&text[copied..range.start], new(&text[range.clone()])]);
        copied = range.end;
    }
    out + &text[copied..]
}

/// The first bracket that opens too deep.
pub(super) fn too_deep(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    marks(text).find_map(|(range, mark)| {
        match mark {
            Mark::Open => depth += 1,
            Mark::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        (depth > MAX_NESTING).then_some(range.start)
    })
}
