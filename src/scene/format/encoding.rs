//! Decodes a scene file's bytes as text. The bytes are kept, so that saving can preserve the file's
//! encoding and line endings.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::read::PathsReader;
use super::scanner;
use crate::scene::limits::MAX_BYTES;
use crate::scene::{Scene, SceneError};

/// A text file's bytes, its detected encoding, and the decoded text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SceneText {
    bytes: Vec<u8>,
    /// If this is UTF-8, any byte that is not valid UTF-8 is read as Windows-1252.
    encoding: &'static Encoding,
    text: String,
}

pub(super) fn check_length(bytes: usize) -> Result<(), SceneError> {
    if bytes > MAX_BYTES {
        return Err(SceneError::from_message(format!(
            "a file may be at most {} MB",
            MAX_BYTES >> 20
        )));
    }
    Ok(())
}

/// Detects the encoding. A byte-order mark decides it if there is one. Otherwise UTF-16 is
/// recognised by a zero byte, since a scene starts with an ASCII character.
fn detect_encoding(bytes: &[u8]) -> &'static Encoding {
    let non_ascii =
        || bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    let invalid_bytes = || bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>();
    Encoding::for_bom(bytes).map(|found| found.0).unwrap_or_else(|| match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ if bytes.is_ascii() => UTF_8,
        // Windows-1252 text such as `ß“` can be valid UTF-8 by accident, but almost never decodes
        // to a Latin letter (below U+0180). Such a letter, or mostly valid sequences, means UTF-8.
        _ if non_ascii().any(|c| c < '\u{180}') || non_ascii().count() >= invalid_bytes() => UTF_8,
        _ => WINDOWS_1252,
    })
}

/// Decodes one Windows-1252 byte, in the form that [`characters`] returns.
fn decode_windows_1252(byte: u8) -> (usize, char) {
    let bytes = [byte];
    (1, WINDOWS_1252.decode_without_bom_handling(&bytes).0.chars().next().unwrap_or('\0'))
}

/// Each character's length in bytes, and the character. Invalid UTF-16 is returned as NUL.
fn characters<'a>(
    bytes: &'a [u8],
    encoding: &'static Encoding,
) -> Box<dyn Iterator<Item = (usize, char)> + 'a> {
    if encoding == WINDOWS_1252 {
        Box::new(bytes.iter().copied().map(decode_windows_1252))
    } else if encoding == UTF_8 {
        Box::new(bytes.utf8_chunks().flat_map(|chunk| {
            let valid = chunk.valid().chars().map(|c| (c.len_utf8(), c));
            valid.chain(chunk.invalid().iter().copied().map(decode_windows_1252))
        }))
    } else {
        let (pairs, odd) = bytes.as_chunks::<2>();
        let unit = if encoding == UTF_16BE { u16::from_be_bytes } else { u16::from_le_bytes };
        let decoded = char::decode_utf16(pairs.iter().copied().map(unit));
        let all = decoded.map(|c| c.unwrap_or('\0')).chain(odd.iter().map(|_| '\0'));
        Box::new(all.map(|c| (2 * c.len_utf16(), c)))
    }
}

fn decoded<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>, SceneError> {
    let text = match str::from_utf8(bytes) {
        Ok(text) if encoding == UTF_8 => Cow::Borrowed(text),
        _ => characters(bytes, encoding).map(|(_, c)| c).collect(),
    };
    if text.contains('\0') {
        return Err(SceneError::from_message(
            "this is not a text file, or it is damaged; save it as UTF-8",
        ));
    }
    Ok(text)
}

/// Any text file's contents, with `\n` line endings and no byte-order mark. Plain UTF-8 is not copied.
pub(crate) fn decode_plain(bytes: &[u8]) -> Result<Cow<'_, str>, SceneError> {
    let text = decoded(bytes, detect_encoding(bytes))?;
    let is_plain = !text.starts_with('\u{feff}') && !text.contains('\r');
    Ok(if is_plain { text } else { scanner::plain(&text).into() })
}

impl SceneText {
    pub(crate) fn read(path: &Path) -> Result<Self, SceneError> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| SceneError::from_message(format!("cannot read the file: {error}")))?;
        Self::decode(bytes)
    }

    pub(crate) fn decode(bytes: Vec<u8>) -> Result<Self, SceneError> {
        check_length(bytes.len())?;
        let encoding = detect_encoding(&bytes);
        let text = decoded(&bytes, encoding)?.into_owned();
        Ok(Self { bytes, encoding, text })
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The text with `\n` line endings, for editing.
    pub(crate) fn plain(&self) -> String {
        scanner::plain(&self.text)
    }

    /// A file with all of its text replaced, in the same encoding and with the same line endings.
    pub(crate) fn retyped(&self, plain: &str) -> Result<Self, SceneError> {
        Self::decode(self.spliced(&[(0..usize::MAX, plain.to_owned())]))
    }

    pub(crate) fn scene(&self, read_paths: PathsReader<'_>) -> Result<Scene, SceneError> {
        Scene::from_text(&self.text, read_paths)
    }

    /// Reads the text that was written for `scene`, whose recorded paths need not be read again.
    pub(crate) fn read_back(&self, scene: &Scene) -> Result<Scene, SceneError> {
        self.scene(&|_| {
            scene.draft.paths_file.clone().ok_or(SceneError::from_message("no paths were read"))
        })
    }

    pub(super) fn normalized(&self) -> String {
        scanner::normalized(&self.text)
    }

    /// The file's bytes with `edits` applied. Each edit replaces a range of the normalized text,
    /// and they are sorted by position. New text gets the file's encoding and the nearest preceding
    /// style of line ending. All other bytes are copied unchanged.
    pub(super) fn spliced(&self, edits: &[(Range<usize>, String)]) -> Vec<u8> {
        let mut units = characters(&self.bytes, self.encoding).peekable();
        let first_end = self.text.find(['\r', '\n']).map_or("\n", |at| &self.text[at..]);
        let mut line_end = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end));
        let mut read: usize = std::iter::from_fn(|| units.next_if(|unit| unit.1 == '\u{feff}'))
            .map(|unit| unit.0)
            .sum();
        let (mut out, mut edits) = (self.bytes[..read].to_vec(), edits.iter().peekable());
        let mut skip_until = 0;
        for (offset, _) in self.normalized().char_indices() {
            while let Some((range, new)) = edits.next_if(|edit| edit.0.start <= offset) {
                out.extend(self.encoded(&new.replace('\n', line_end.unwrap_or("\n"))));
                skip_until = range.end;
            }
            let Some((mut length, character)) = units.next() else { break };
            if character == '\r' {
                let line_feed = units.next_if(|unit| unit.1 == '\n');
                length += line_feed.map_or(0, |unit| unit.0);
                line_end = Some(if line_feed.is_some() { "\r\n" } else { "\r" });
            } else if character == '\n' {
                line_end = None;
            }
            if offset >= skip_until {
                out.extend(&self.bytes[read..read + length]);
            }
            read += length;
        }
        out
    }

    /// Encodes `text` like the file. A character that the encoding lacks is written as `\u{...}`,
    /// which is valid because new non-ASCII characters occur only inside strings.
    fn encoded(&self, text: &str) -> Vec<u8> {
        if self.encoding == UTF_8 {
            return text.into();
        }
        if self.encoding != WINDOWS_1252 {
            let unit = if self.encoding == UTF_16BE { u16::to_be_bytes } else { u16::to_le_bytes };
            return text.encode_utf16().flat_map(unit).collect();
        }
        let bytes = |character: char| match WINDOWS_1252.encode(&character.to_string()) {
            (bytes, _, false) => bytes.into_owned(),
            _ => character.escape_unicode().to_string().into_bytes(),
        };
        text.chars().flat_map(bytes).collect()
    }
}
