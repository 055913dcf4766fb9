//! From a file's bytes to text, and what can be told about the text without parsing it.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{MAX_BYTES, MAX_NESTING, SceneError};

pub(crate) fn read_text(path: &Path) -> Result<String, SceneError> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| SceneError::plain(format!("cannot read the file: {error}")))?;
    check_length(bytes.len())?;
    decode(&bytes)
}

pub(super) fn check_length(bytes: usize) -> Result<(), SceneError> {
    if bytes > MAX_BYTES {
        return Err(SceneError::plain(format!("a scene may be at most {} MB", MAX_BYTES >> 20)));
    }
    Ok(())
}

/// A scene starts with an ASCII character, so UTF-16 with no mark shows by its zero byte.
fn decode(bytes: &[u8]) -> Result<String, SceneError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    });
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    text.filter(|text| !text.contains('\0')).map(String::from).ok_or_else(|| {
        SceneError::plain("this is not a text file, or it is damaged; save it as UTF-8")
    })
}

/// What lies outside strings, by its offset and first byte: brackets, comments and no-break spaces.
fn punctuation(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    let past = move |from: usize, end: &str| {
        text[from..].find(end).map_or(text.len(), |found| from + found + end.len())
    };
    std::iter::from_fn(move || {
        loop {
            let start = at;
            at += 1;
            match bytes.get(start..)? {
                [b'/', b'/', ..] => at = past(at, "\n"),
                [b'/', b'*', ..] => at = past(at + 1, "*/"),
                [b'(' | b')' | b'[' | b']' | b'{' | b'}', ..] | [0xc2, 0xa0, ..] => {}
                [b'"', ..] => {
                    let hashes = bytes[..start].iter().rev().take_while(|&&b| b == b'#').count();
                    if bytes[..start - hashes].ends_with(b"r") {
                        at = past(at, &format!("\"{}", "#".repeat(hashes)));
                        continue;
                    }
                    while bytes.get(at).is_some_and(|&byte| byte != b'"') {
                        at += 1 + usize::from(bytes[at] == b'\\');
                    }
                    at += 1;
                    continue;
                }
                _ => continue,
            }
            return Some((start, bytes[start]));
        }
    })
}

/// With plain line ends, and plain spaces for those that text pasted from a web page brings.
pub(super) fn normalized(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let (mut plain, mut copied) = (String::new(), 0);
    for (offset, _) in punctuation(&text).filter(|(_, byte)| !byte.is_ascii()) {
        plain.extend([&text[copied..offset], " "]);
        copied = offset + '\u{a0}'.len_utf8();
    }
    plain + &text[copied..] + "\n"
}

/// Whether saving over this text would lose comments.
pub(crate) fn has_comments(text: &str) -> bool {
    punctuation(text).any(|(_, byte)| byte == b'/')
}

/// The first bracket that opens too deep.
pub(super) fn too_deep(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    punctuation(text).find_map(|(offset, byte)| {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        (depth > MAX_NESTING).then_some(offset)
    })
}
