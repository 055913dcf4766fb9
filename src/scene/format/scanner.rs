//! Finds the brackets, commas, colons and comments in RON text, whose positions the `ron` crate does not
//! report.

use std::ops::Range;

use crate::scene::limits::MAX_NESTING;

/// The kinds of token that the scanner finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    Comma,
    Colon,
    /// A line comment includes its newline.
    Comment,
    NoBreakSpace,
}

/// The offset just after the block comment that starts at `at`. Block comments can nest.
fn block_comment_end(bytes: &[u8], mut at: usize) -> usize {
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

/// The offset just after the string, raw string or character literal whose quote is at `start`.
fn quoted_end(text: &str, start: usize) -> usize {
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

/// The tokens of `text` with their byte ranges. The contents of strings are skipped.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Range<usize>, Token)> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        loop {
            let start = at;
            let (end, token) = match bytes.get(start..)? {
                [b'/', b'/', ..] => {
                    let end = text[start..].find('\n').map_or(text.len(), |end| start + end + 1);
                    (end, Some(Token::Comment))
                }
                [b'/', b'*', ..] => (block_comment_end(bytes, start), Some(Token::Comment)),
                [b'(' | b'[' | b'{', ..] => (start + 1, Some(Token::Open)),
                [b')' | b']' | b'}', ..] => (start + 1, Some(Token::Close)),
                [b',', ..] => (start + 1, Some(Token::Comma)),
                [b':', ..] => (start + 1, Some(Token::Colon)),
                [0xc2, 0xa0, ..] => (start + 2, Some(Token::NoBreakSpace)),
                [b'\'', b'\'', b'\'', ..] => (start + 3, None),
                [b'"' | b'\'', ..] => (quoted_end(text, start), None),
                _ => (start + 1, None),
            };
            at = end;
            if let Some(token) = token {
                return Some((start..end, token));
            }
        }
    })
}

/// `text` without the white space and comments at its ends.
pub(super) fn trimmed(text: &str) -> &str {
    // RON also counts the left-to-right and right-to-left marks as white space.
    let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{200e}' | '\u{200f}');
    if !text.contains('/') {
        return text.trim_matches(is_space);
    }
    let comments = tokens(text).filter(|token| token.1 == Token::Comment).map(|token| token.0);
    let (mut kept, mut from) = (None::<Range<usize>>, 0);
    for comment in comments.chain(std::iter::once(text.len()..text.len())) {
        let code = text[from..comment.start].trim_start_matches(is_space);
        if !code.is_empty() {
            let start = comment.start - code.len();
            let end = start + code.trim_end_matches(is_space).len();
            kept = Some(kept.map_or(start, |kept| kept.start)..end);
        }
        from = comment.end;
    }
    &text[kept.unwrap_or_default()]
}

/// `text` with `\n` line endings and no byte-order mark.
pub(super) fn plain(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    if text.contains('\r') { text.replace('\r', "\n") } else { text }
}

/// `text` as the parser needs it: with `\n` line endings, a final newline, and ordinary spaces
/// instead of the no-break spaces that come with text pasted from a web page.
pub(super) fn normalized(text: &str) -> String {
    replace_tokens(&plain(text), Token::NoBreakSpace, |_| " ") + "\n"
}

/// `text` with every token of one kind replaced by `new(token)`.
pub(super) fn replace_tokens(text: &str, kind: Token, new: impl Fn(&str) -> &str) -> String {
    let (mut out, mut copied) = (String::new(), 0);
    for (range, _) in tokens(text).filter(|(_, token)| *token == kind) {
        out.extend([&text[copied..range.start], new(&text[range.clone()])]);
        copied = range.end;
    }
    out + &text[copied..]
}

/// The offset of the first bracket that is nested more than [`MAX_NESTING`] deep.
pub(super) fn first_excess_nesting(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    tokens(text).find_map(|(range, token)| {
        match token {
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        (depth > MAX_NESTING).then_some(range.start)
    })
}
