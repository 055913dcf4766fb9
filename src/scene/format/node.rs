//! Parses RON one level of brackets at a time. Every value remains a slice of the original text, so
//! errors can point at it and saving can replace it.

use std::fmt;

use ron::value::RawValue;
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, SeqAccess};

use super::scanner::first_excess_nesting;
use crate::scene::SceneError;
use crate::scene::limits::MAX_NESTING;

/// A slice of the scene's text that holds one well-formed value.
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

impl<'a> Node<'a> {
    /// Checks the syntax of the whole text, and returns it as one node.
    pub(super) fn root(text: &'a str) -> Result<Self, SceneError> {
        let error_at = |at: usize, message: String| SceneError::located(text, vec![(at, message)]);
        if let Some(at) = first_excess_nesting(text) {
            return Err(error_at(at, format!("brackets may nest at most {MAX_NESTING} deep")));
        }
        match ron::from_str::<IgnoredAny>(text) {
            Ok(_) => Ok(Self(text)),
            Err(error) => {
                let ron::error::Position { line, col } = error.span.end;
                let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
                let within = text[start..].char_indices().nth(col - 1);
                let at = within.map_or(text.len(), |(at, _)| start + at).min(text.trim_end().len());
                // The parser takes `#` for the start of an attribute and fails after it. The user
                // probably meant a comment, so point at the `#` itself.
                let hash =
                    text[..at].rfind('#').filter(|_| error.code == ron::Error::ExpectedAttribute);
                let at = hash.unwrap_or(at);
                Err(error_at(at, syntax_advice(&error.code, &text[at..])))
            }
        }
    }

    fn of(raw: &'a RawValue) -> Self {
        Self(raw.trim().get_ron())
    }

    pub(super) fn text(self) -> &'a str {
        self.0
    }

    /// Parses one level of brackets. Returns `None` for a number, a string or a bare name.
    pub(super) fn contents(self) -> Option<Contents<'a>> {
        let mut deserializer = ron::Deserializer::from_str(self.0).ok()?;
        deserializer.deserialize_any(ContentsVisitor { is_map: self.0.starts_with('{') }).ok()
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
        let typed = || match ron::from_str(self.0) {
            Ok(ron::Value::Number(number)) => Some(number.into_f64()),
            _ => None,
        };
        ron::from_str(self.0).ok().or_else(typed)
    }

    /// The value of a string or a character literal.
    pub(super) fn string(self) -> Option<String> {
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

/// A serde visitor that splits one level of brackets and leaves the values inside unparsed.
struct ContentsVisitor {
    /// Whether the brackets are `{}`. Serde presents both maps and structs as maps.
    is_map: bool,
}

impl<'a> de::Visitor<'a> for ContentsVisitor {
    type Value = Contents<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("brackets")
    }

    fn visit_some<D: Deserializer<'a>>(self, inner: D) -> Result<Contents<'a>, D::Error> {
        Ok(Contents::Some(Node::of(de::Deserialize::deserialize(inner)?)))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Contents<'a>, A::Error> {
        let items = std::iter::from_fn(|| list.next_element().transpose());
        items.map(|item| item.map(Node::of)).collect::<Result<_, _>>().map(Contents::Items)
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Contents<'a>, A::Error> {
        let (mut entries, mut fields) = (Vec::new(), Vec::new());
        if self.is_map {
            while let Some((key, value)) = map.next_entry()? {
                entries.push((Node::of(key), Node::of(value)));
            }
            return Ok(Contents::Entries(entries));
        }
        while let Some((name, value)) = map.next_entry()? {
            fields.push((name, Node::of(value)));
        }
        Ok(Contents::Fields(fields))
    }
}
