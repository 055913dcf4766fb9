//! Recognizes common kinds of file that hiernav does not read, so that an error can name them.

use super::file::{InputFile, has_extension};

/// The bytes that each kind of file starts with.
const SIGNATURES: [(&[u8], &str); 14] = [
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"GIF87a", "a GIF image"),
    (b"GIF89a", "a GIF image"),
    (b"II*\0", "a TIFF image"),
    (b"MM\0*", "a TIFF image"),
    (b"%PDF", "a PDF document"),
    (b"PK\x03\x04", "a ZIP archive, or a workbook such as .xlsx or .ods"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook or another Office document"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"\x1a\x45\xdf\xa3", "a video"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"MATLAB 5", "a MATLAB data file"),
    (b"#ROSBAG", "a ROS bag"),
];

/// What the file seems to be, with its article, if that is a kind that no format reads.
pub(super) fn kind(file: &InputFile) -> Option<&'static str> {
    if let Some(signature) = SIGNATURES.iter().find(|signature| file.bytes.starts_with(signature.0))
    {
        return Some(signature.1);
    }
    let is_binary = file.text().is_err();
    let first = file.lines().next().unwrap_or_default();
    let is_json = || {
        let parses = serde_json::from_slice::<serde::de::IgnoredAny>(&file.bytes).is_ok();
        // JSON is also valid YAML.
        parses && !["yaml", "yml"].iter().any(|extension| has_extension(&file.name, extension))
    };
    Some(match file.bytes[..] {
        [b'P', b'1'..=b'6', b'\n' | b'\r', ..] => "a PGM or PPM image",
        [b'B', b'M', ..] if is_binary => "a BMP image",
        [_, _, _, _, b'f', b't', b'y', b'p', ..] if is_binary => "a video or a photo",
        [b'R', b'I', b'F', b'F', ..] if is_binary => "a WebP image or another media file",
        _ if is_binary => "a binary file, or a text file that is damaged or not in UTF-8",
        _ if ["<?xml", "<svg", "<!", "<html"].iter().any(|start| first.starts_with(start)) => {
            "an XML, SVG or HTML document"
        }
        _ if first.starts_with("{\"kind\"") => "a trace of a run",
        _ if first.starts_with(['{', '[']) && is_json() => "a JSON file",
        _ => return None,
    })
}
