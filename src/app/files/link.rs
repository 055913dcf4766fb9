//! Packs a scene into the text of a link, and unpacks it.
//!
//! The text is `scene=` and then, in URL-safe Base64, a zlib stream. That holds the scene's RON and, if it
//! has recorded paths, a zero byte and their file. The stream's checksum reveals a damaged link.

use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

const PREFIX: &str = "scene=";
/// The longest link. Not every browser takes longer ones.
pub(in crate::app) const MAX_LINK_LENGTH: usize = 64_000;
/// The most that is packed or unpacked, in bytes.
const MAX_BYTES: usize = 4 << 20;

#[derive(Debug, PartialEq, thiserror::Error)]
pub(in crate::app) enum LinkError {
    #[error("The link is damaged or cut short.")]
    Damaged,
    #[error("The link has {0} characters, and the limit is {MAX_LINK_LENGTH}.")]
    TooLong(usize),
    #[error("The scene is larger than {} MB, which is the limit for a link.", MAX_BYTES >> 20)]
    TooLarge,
}

/// What a link holds.
#[derive(Debug, PartialEq)]
pub(in crate::app) struct Contents {
    pub(in crate::app) scene: String,
    pub(in crate::app) paths: Option<Vec<u8>>,
}

impl Contents {
    /// Fails if the text would have more than `max_length` characters.
    pub(in crate::app) fn pack(&self, max_length: usize) -> Result<String, LinkError> {
        let paths = self.paths.iter().flat_map(|paths| [&[0][..], paths]);
        let parts = Vec::from_iter([self.scene.as_bytes()].into_iter().chain(paths));
        if parts.iter().map(|part| part.len()).sum::<usize>() > MAX_BYTES {
            return Err(LinkError::TooLarge);
        }
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        let stream = encoder.write_all(&parts.concat()).and_then(|()| encoder.finish());
        let stream = stream.map_err(|_| LinkError::TooLarge)?;
        let text = format!("{PREFIX}{}", URL_SAFE_NO_PAD.encode(stream));
        if text.len() > max_length { Err(LinkError::TooLong(text.len())) } else { Ok(text) }
    }

    pub(in crate::app) fn unpack(text: &str, max_length: usize) -> Result<Self, LinkError> {
        if text.len() > max_length {
            return Err(LinkError::TooLong(text.len()));
        }
        let stream = text.strip_prefix(PREFIX).and_then(|rest| URL_SAFE_NO_PAD.decode(rest).ok());
        let (stream, mut bytes) = (stream.ok_or(LinkError::Damaged)?, Vec::new());
        let mut decoder = ZlibDecoder::new(&stream[..]).take(MAX_BYTES as u64 + 1);
        if decoder.read_to_end(&mut bytes).map_err(|_| LinkError::Damaged)? > MAX_BYTES {
            return Err(LinkError::TooLarge);
        }
        let mut parts = bytes.splitn(2, |&byte| byte == 0).map(<[u8]>::to_vec);
        let scene = parts.next().and_then(|scene| String::from_utf8(scene).ok());
        let scene = scene.filter(|scene| !scene.is_empty()).ok_or(LinkError::Damaged)?;
        Ok(Self { scene, paths: parts.next() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{built_in_names, built_in_text};

    fn contents(scene: &str) -> Contents {
        Contents { scene: scene.to_owned(), paths: None }
    }

    #[test]
    fn every_built_in_scene_fits_in_a_link_with_or_without_paths() {
        for name in built_in_names() {
            for paths in [None, Some(b"t\0,\0x\0".to_vec())] {
                let packed = Contents { paths, ..contents(built_in_text(name).unwrap()) };
                let link = packed.pack(MAX_LINK_LENGTH).unwrap();
                assert!(link.bytes().all(|c| c.is_ascii_alphanumeric() || b"=-_".contains(&c)));
                assert_eq!(Contents::unpack(&link, MAX_LINK_LENGTH), Ok(packed));
            }
        }
    }

    /// Links are handed out, so this one must open in every later release.
    #[test]
    fn a_link_made_by_another_zlib_opens() {
        let scene = contents("(disks: [(start: (0, 0), goal: (5, 0))])");
        assert_eq!(
            Contents::unpack(
                "scene=eJzTSMkszi62UojWKC5JLCqxUtAw0FEw0NRRSM9PzAHyTEE8zVhNAPFaCqM",
                MAX_LINK_LENGTH
            ),
            Ok(scene)
        );
    }

    #[test]
    fn a_link_that_is_cut_or_changed_anywhere_never_gives_another_scene() {
        let original = contents(built_in_text("welcome").unwrap());
        let link = original.pack(MAX_LINK_LENGTH).unwrap();
        for at in 0..link.len() {
            let cut = Contents::unpack(&link[..at], MAX_LINK_LENGTH);
            assert_eq!(cut, Err(LinkError::Damaged), "cut at {at}");
            for new in ["A", "z", "%", "é"] {
                let changed = [&link[..at], new, &link[at + 1..]].concat();
                if let Ok(opened) = Contents::unpack(&changed, MAX_LINK_LENGTH) {
                    assert_eq!(opened, original);
                }
            }
        }
    }

    #[test]
    fn oversized_links_and_contents_are_refused() {
        let long = "A".repeat(MAX_LINK_LENGTH + 1);
        assert_eq!(Contents::unpack(&long, MAX_LINK_LENGTH), Err(LinkError::TooLong(long.len())));
        assert!(matches!(contents("(disks: [])").pack(10), Err(LinkError::TooLong(_))));

        let large = " ".repeat(MAX_BYTES + 1);
        assert_eq!(contents(&large).pack(MAX_LINK_LENGTH), Err(LinkError::TooLarge));
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(large.as_bytes()).unwrap();
        let link = format!("{PREFIX}{}", URL_SAFE_NO_PAD.encode(encoder.finish().unwrap()));
        assert_eq!(Contents::unpack(&link, MAX_LINK_LENGTH), Err(LinkError::TooLarge));
    }
}
