//! Parses YAML in bounded time and memory, and reads its values.

use std::cell::Cell;

use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde_norway::Value;

use super::file::{InputFile, numbered_lines};

/// The largest file. Parsing takes about 100 bytes of memory for each byte of text.
const MAX_BYTES: usize = 2 << 20;
/// The most values, once aliases are expanded: 50 for each robot of the largest formation.
const MAX_VALUES: usize = 500_000;
/// A string counts as one more value for every so many bytes: about the memory that a value takes.
const BYTES_PER_VALUE: usize = 64;
/// The deepest nesting of brackets. The parser's time grows with its square.
const MAX_DEPTH: usize = 64;

/// Parses a document, and applies its merge keys (`<<`).
pub(super) fn parse(text: &str) -> Result<Value, String> {
    if text.len() > MAX_BYTES {
        return Err(format!("a YAML file may be at most {} MB", MAX_BYTES >> 20));
    }
    let depth = |depth: usize, byte: u8| match byte {
        b'[' | b'{' => (depth < MAX_DEPTH).then_some(depth + 1),
        b']' | b'}' => Some(depth.saturating_sub(1)),
        _ => Some(depth),
    };
    text.bytes().try_fold(0, depth).ok_or("its brackets are nested too deeply")?;
    // Aliases can make a short text stand for billions of values, so count before storing any.
    let count = Cell::new(0);
    let counted = Counter(&count).deserialize(serde_norway::Deserializer::from_str(text));
    if count.get() > MAX_VALUES {
        return Err(format!(
            "a YAML file may have at most {MAX_VALUES} values, with its aliases expanded"
        ));
    }
    counted
        .and_then(|()| serde_norway::from_str::<Value>(text))
        .and_then(|mut file| file.apply_merge().map(|()| file))
        .map_err(|error| format!("it is not valid YAML: {error}"))
}

/// A string or a number, as text.
pub(super) fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// A finite number, which may be quoted.
pub(super) fn number(value: &Value) -> Option<f64> {
    scalar(value)?.parse().ok().filter(|value: &f64| value.is_finite())
}

/// A list of exactly `N` numbers.
pub(super) fn numbers<const N: usize>(value: &Value) -> Option<[f64; N]> {
    value.as_sequence()?.iter().map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

/// The first line that has a key, within the size of file that [`parse`] accepts.
pub(super) fn line_of(file: &InputFile, key: &str) -> Option<usize> {
    let text = file.text().unwrap_or_default();
    let has_key = |line: &str| {
        line.match_indices(key).any(|(at, _)| {
            let (before, after) =
                (line[..at].trim_end_matches(['"', '\'', ' ']), &line[at + key.len()..]);
            (before.is_empty() || before.ends_with(['{', ',']))
                && after.trim_start_matches(['"', '\'', ' ']).starts_with(':')
        })
    };
    let mut lines = numbered_lines(&text[..text.floor_char_boundary(MAX_BYTES)]);
    lines.find(|(_, line)| !line.starts_with('#') && has_key(line)).map(|(number, _)| number)
}

/// Visits every value, and fails once there are too many.
#[derive(Clone, Copy)]
struct Counter<'a>(&'a Cell<usize>);

impl Counter<'_> {
    fn add<E: de::Error>(self, values: usize) -> Result<(), E> {
        self.0.set(self.0.get() + values);
        if self.0.get() > MAX_VALUES { Err(E::custom("too many values")) } else { Ok(()) }
    }
}

impl<'de> DeserializeSeed<'de> for Counter<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.add(1)?;
        deserializer.deserialize_any(self)
    }
}

/// Visitor methods for values that have a fixed size.
macro_rules! accept {
    ($($method:ident($($type:ty)?)),*) => {
        $(fn $method<E>(self $(, _: $type)?) -> Result<(), E> { Ok(()) })*
    };
}

impl<'de> Visitor<'de> for Counter<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("any YAML value")
    }

    accept!(visit_unit(), visit_none(), visit_bool(bool), visit_f64(f64));
    accept!(visit_i64(i64), visit_u64(u64), visit_i128(i128), visit_u128(u128));

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.add(text.len() / BYTES_PER_VALUE)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while entries.next_entry_seed(self, self)?.is_some() {}
        Ok(())
    }

    /// A value with a tag, such as `!point [1, 2]`.
    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        tagged.variant_seed(self)?.1.newtype_variant_seed(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn aliases_work_until_they_expand_beyond_the_limit() {
        let file = parse("a: &a {b: !point [1, ~, 2.5]}\nc: {<<: *a}").unwrap();
        assert_eq!(file["c"]["b"][2], 2.5);
        for anchor in [format!("[{}]", "1,".repeat(1000)), "w".repeat(64_000)] {
            let text = format!("a: &a {anchor}\nb: [{}]", "*a,".repeat(1000));
            assert!(parse(&text).unwrap_err().contains("500000 values"));
        }
        assert!(parse(&" ".repeat(MAX_BYTES + 1)).unwrap_err().contains("2 MB"));
    }
}
