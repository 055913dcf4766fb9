//! Identifies where a scene came from. It is stored with each recovery copy.

use std::ffi::OsString;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::scene::SceneText;
use crate::wording;

/// The field names are keys in the recovery copies, so they must not change.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Origin {
    /// The file's name without its extension, or the built-in scene's name.
    pub(super) name: String,
    #[cfg_attr(target_family = "wasm", serde(skip))]
    path: Option<OsString>,
    /// The CRC-32 of the file's bytes when it was last read or written.
    checksum: Option<u32>,
    /// What older recovery copies have in place of `checksum`. It can differ between compilers, and the
    /// file then counts as changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    fingerprint: Option<u64>,
}

fn checksum(text: &SceneText) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(text.bytes());
    crc.sum()
}

impl Origin {
    /// A scene with no file. Its name will be suggested for one, so characters that a file
    /// name cannot hold are replaced.
    pub(super) fn named(name: &str) -> Self {
        let is_forbidden = |letter: char| letter.is_control() || r#"/\:*?"<>|"#.contains(letter);
        Self { name: wording::shortened(name, 60).replace(is_forbidden, "-"), ..Self::default() }
    }

    pub(super) fn of_file(path: &Path, text: &SceneText) -> Self {
        Self {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            path: Some(std::path::absolute(path).unwrap_or(path.to_owned()).into()),
            checksum: Some(checksum(text)),
            fingerprint: None,
        }
    }

    pub(super) fn path(&self) -> Option<&Path> {
        self.path.as_deref().map(Path::new)
    }

    /// Whether the file had this text.
    pub(super) fn had(&self, text: &SceneText) -> bool {
        let fingerprint = || BuildHasherDefault::<DefaultHasher>::default().hash_one(text.bytes());
        self.checksum == Some(checksum(text))
            || self.fingerprint.is_some_and(|old| old == fingerprint())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_recognized_by_a_standard_checksum_or_by_an_older_copys_fingerprint() {
        let [text, other] =
            ["123456789", "12345678"].map(|text| SceneText::decode(text.into()).unwrap());
        let origin = Origin::of_file("a.ron".as_ref(), &text);
        assert_eq!(serde_json::to_value(&origin).unwrap()["checksum"], 0xcbf4_3926_u32);
        let fingerprint = BuildHasherDefault::<DefaultHasher>::default().hash_one(text.bytes());
        let older = format!(r#"{{"name":"a","path":null,"fingerprint":{fingerprint}}}"#);
        for origin in [origin, serde_json::from_str(&older).unwrap()] {
            assert!(origin.had(&text) && !origin.had(&other));
        }
    }
}
