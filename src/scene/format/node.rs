//! Splits RON one level of brackets at a time. Every value remains a slice of the original text, so
//! errors can point at it and saving can replace it.
//!
//! The `ron` crate checks the syntax once, and reads numbers and strings. The splitting is left to
//! `scanner`, because `ron` would parse each value three more times for every level around it.

use serde::de::IgnoredAny;

use super::scanner::{Token, first_excess_nesting, tokens, trimmed};
use crate::scene::SceneError;
use crate::scene::limits::MAX_NESTING;

/// A slice of the scene's text that holds one value.
#[derive(Clone, Copy)]
pub(super) struct Node<'a>(&'a str);

/// What is inside a node's brackets.
pub(super) enum Contents<'a> {
    /// `(name: value)`, with or without a struct name.
    Fields(Vec<(&'a str, Node<'a>)>),
    /// `{key: value}`.
    Entries(Vec<(Node<'a>, Node<'a>)>),
    /// `(a, b)` or `[a, b]`.
    Items(Vec<Node<'a>>),
    Some(Node<'a>),
}

impl<'a> Contents<'a> {
    /// `head` is the opening bracket, with any name before it.
    fn new(head: &str, items: Vec<Node<'a>>, entries: Vec<(Node<'a>, Node<'a>)>) -> Self {
        let field = |(name, value): (Node<'a>, _)| (name.0.trim_start_matches("r#"), value);
        match items[..] {
            _ if head.ends_with('{') => Self::Entries(entries),
            [inner] if head.strip_suffix('(').map(trimmed) == Some("Some") => Self::Some(inner),
            _ if entries.is_empty() => Self::Items(items),
            _ => Self::Fields(entries.into_iter().map(field).collect()),
        }
    }
}

impl<'a> Node<'a> {
    /// Checks the syntax of the whole text, and returns it as one node.
    pub(super) fn root(text: &'a str) -> Result<Self, SceneError> {
        let root = Self::unchecked_root(text)?;
        root.check_syntax(text.len()).map(|()| root)
    }

    /// The whole text as one node. What is read from it counts only after [`Self::check_syntax`].
    pub(super) fn unchecked_root(text: &'a str) -> Result<Self, SceneError> {
        let message = format!("brackets may nest at most {MAX_NESTING} deep");
        first_excess_nesting(text)
            .map_or(Ok(Self(text)), |at| Err(SceneError::located(text, vec![(at, message)])))
    }

    /// Checks the syntax of a root node, at least up to the byte offset `end`.
    pub(super) fn check_syntax(self, end: usize) -> Result<(), SceneError> {
        let comma = tokens(self.0).find(|(at, token)| *token == Token::Comma && at.start >= end);
        let text = comma.as_ref().map_or(self.0, |(at, _)| &self.0[..at.end]);
        let Err(error) = ron::from_str::<IgnoredAny>(text) else { return Ok(()) };
        let ron::error::Position { line, col } = error.span.end;
        let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        let within = text[start..].char_indices().nth(col - 1);
        let at = within.map_or(text.len(), |(at, _)| start + at).min(text.trim_end().len());
        if comma.is_some() && at == text.len() {
            // The parser only ran into the cut.
            return Ok(());
        }
        // The parser takes `#` for the start of an attribute and fails after it. The user probably
        // meant a comment, so point at the `#` itself.
        let hash = text[..at].rfind('#').filter(|_| error.code == ron::Error::ExpectedAttribute);
        let at = hash.unwrap_or(at);
        Err(SceneError::located(self.0, vec![(at, syntax_advice(&error.code, &text[at..]))]))
    }

    pub(super) fn text(self) -> &'a str {
        self.0
    }

    /// Splits one level of brackets. Returns `None` for a number, a string, a bare name or `()`.
    pub(super) fn contents(self) -> Option<Contents<'a>> {
        let text = self.0;
        let (mut items, mut entries) = (Vec::new(), Vec::new());
        // `start` is where the current entry, or the value after its key, begins.
        let (mut depth, mut start, mut key, mut head) = (0_usize, 0, None, "");
        for (range, token) in tokens(text) {
            match (token, depth) {
                (Token::Open, 0) => (depth, head) = (1, &text[start..range.end]),
                (Token::Colon, 1) => key = Some(Self(trimmed(&text[start..range.start]))),
                (Token::Comma | Token::Close, 1) => {
                    let value = Self(trimmed(&text[start..range.start]));
                    match key.take() {
                        Some(key) => entries.push((key, value)),
                        None => items.extend(Some(value).filter(|value| !value.0.is_empty())),
                    }
                    if token == Token::Close {
                        if trimmed(&text[range.end..]).is_empty() {
                            return (text != "()").then(|| Contents::new(head, items, entries));
                        }
                        // This was an attribute before the scene, such as `#![enable(...)]`.
                        (depth, items, entries) = (0, Vec::new(), Vec::new());
                    }
                }
                (_, _) => {
                    depth += usize::from(token == Token::Open);
                    depth = depth.saturating_sub(usize::from(token == Token::Close));
                    continue;
                }
            }
            start = range.end;
        }
        None
    }

    /// This value without any `Some(...)` around it, or `None` if it is RON's `None`.
    pub(super) fn given(self) -> Option<Self> {
        match self.0.starts_with("Some").then(|| self.contents()).flatten() {
            Some(Contents::Some(inner)) => inner.given(),
            _ => (self.0 != "None").then_some(self),
        }
    }

    /// The value as a number, in any of RON's notations, such as `0x2`, `1u8` or `1.5f32`.
    pub(super) fn number(self) -> Option<f64> {
        if self.0.ends_with([')', ']', '}']) {
            return None;
        }
        let is_decimal = self.0.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'));
        if let Some(Ok(number)) = is_decimal.then(|| self.0.parse()) {
            return Some(number);
        }
        let typed = || match ron::from_str(self.0) {
            Ok(ron::Value::Number(number)) => Some(number.into_f64()),
            _ => None,
        };
        ron::from_str(self.0).ok().or_else(typed)
    }

    /// The value of a string or a character literal.
    pub(super) fn string(self) -> Option<String> {
        self.0.ends_with(['"', '\'', '#']).then_some(())?;
        ron::from_str(self.0).or_else(|_| ron::from_str::<char>(self.0).map(String::from)).ok()
    }

    /// The name before a struct's brackets, such as `Box`. It is empty if there is none.
    pub(super) fn struct_name(self) -> &'a str {
        let text = self.0.trim_start_matches("r#");
        text.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("")
    }

    /// The value as a name, which may be written with or without quotes.
    pub(super) fn word(self) -> String {
        self.string().unwrap_or_else(|| self.0.trim_start_matches("r#").to_owned())
    }
}

/// Rewords a parser error as advice. `rest` is the text from the error's position on.
fn syntax_advice(error: &ron::Error, rest: &str) -> String {
    use ron::Error::*;
    let advice = match (error, rest.chars().next()) {
        (ExpectedStringEnd, _) => "this text has no closing quote; add a \"",
        (UnclosedBlockComment, _) => "a comment is never closed; add */",
        (Eof, _) | (_, None) => "the scene ends too soon; look for a bracket that is not closed",
        (_, Some('“' | '”' | '‘' | '’')) | (ExpectedChar, _) => {
            "write text in straight double quotes: \"...\""
        }
        (SuggestRawIdentifier(name), _) if name.starts_with(|c: char| c.is_ascii_digit()) => {
            "this number has no field name; write decimals with a point, as in 1.5"
        }
        (_, Some('#')) => "start a comment with //, and put a colour in quotes",
        (_, Some('=')) | (ExpectedMapColon, _) => {
            "expected a colon after the field's name, as in `radius: 2`"
        }
        (ExpectedComma, Some(':')) => {
            "a field is not allowed here; look for a missing bracket or colon before it"
        }
        (ExpectedComma, _) => "expected a comma or a closing bracket before this",
        (ExpectedIdentifier, _) => "expected a field name, as in `radius: 2`, or a closing bracket",
        (TrailingCharacters, _) => "expected the end of the file; a scene is one `Scene( ... )`",
        (InvalidEscape(_), _) => {
            "a backslash in text starts an escape; write \\\\ for one backslash"
        }
        _ => {
            return format!(
                "this is not valid RON ({error}); look at the brackets and commas here"
            );
        }
    };
    advice.to_owned()
}
