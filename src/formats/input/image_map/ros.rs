//! Parses the YAML file of a ROS map, as map_server and Nav2 read it.

use std::path::PathBuf;

use serde_norway::Value;

use super::UNKNOWN_GREY;
use super::pixels::Pixel;
use crate::formats::input::file::{FileSource, InputFile};
use crate::formats::input::yaml;
use crate::scene::SceneError;
use crate::world::Vector2;

const KEYS: [&str; 6] =
    ["image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh"];

/// Two keys are enough, so that a file that lacks some is told which.
pub(super) fn recognizes(file: &InputFile) -> bool {
    KEYS.iter().filter(|key| yaml::line_of(file, key).is_some()).count() >= 2
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Trinary,
    Scale,
    Raw,
}

pub(super) struct Description {
    pub(super) image: PathBuf,
    /// Metres per pixel.
    pub(super) resolution: f64,
    /// The image's lower left corner.
    pub(super) origin: Vector2,
    pub(super) yaw: f64,
    negate: bool,
    free_thresh: f64,
    mode: Mode,
}

impl Description {
    pub(super) fn parse(file: &InputFile, files: &dyn FileSource) -> Result<Self, SceneError> {
        let yaml = yaml::parse(file.text()?).map_err(|message| file.error(message))?;
        let expected = |key: &str, what: &str| match yaml::line_of(file, key) {
            Some(line) => file.error_at(line, format!("`{key}` must be {what}")),
            None => file.error(format!("a ROS map needs `{key}`, which is {what}")),
        };
        let fraction = |key: &str| {
            yaml::number(&yaml[key])
                .filter(|value| (0.0..=1.0).contains(value))
                .ok_or_else(|| expected(key, "a number from 0 to 1"))
        };
        let word = |key: &str| yaml::scalar(&yaml[key]).map(|text| text.to_lowercase());

        let name = yaml::scalar(&yaml["image"]).filter(|name| !name.is_empty());
        let name = name.ok_or_else(|| expected("image", "the name of a PGM or PNG file"))?;
        let resolution =
            yaml::number(&yaml["resolution"]).filter(|value| super::RESOLUTIONS.contains(value));
        let resolution = resolution
            .ok_or_else(|| expected("resolution", "the metres per pixel, from 0.000001 to 1000"))?;
        let Some([x, y, yaw]) = yaml::numbers(&yaml["origin"]) else {
            return Err(expected("origin", "three numbers: [x, y, yaw]"));
        };
        let negate = match (&yaml["negate"], word("negate").as_deref()) {
            (&Value::Bool(negate), _) => negate,
            (_, Some("no" | "off" | "false")) => false,
            (_, Some("yes" | "on" | "true")) => true,
            (value, _) => {
                yaml::number(value).ok_or_else(|| expected("negate", "0, 1, true or false"))? != 0.0
            }
        };
        let (occupied_thresh, free_thresh) =
            (fraction("occupied_thresh")?, fraction("free_thresh")?);
        if free_thresh > occupied_thresh {
            return Err(expected("free_thresh", "at most `occupied_thresh`"));
        }
        let mode = match word("mode").as_deref() {
            Some("trinary") => Mode::Trinary,
            None if yaml["mode"].is_null() => Mode::Trinary,
            Some("scale") => Mode::Scale,
            Some("raw") => Mode::Raw,
            _ => return Err(expected("mode", "trinary, scale or raw")),
        };
        let image = file.find_related(&name, files).ok_or_else(|| {
            let line = yaml::line_of(file, "image").unwrap_or(1);
            file.error_at(
                line,
                format!(
                    "its image {name:?} was not found; {}",
                    crate::wording::KEEP_FILES_TOGETHER
                ),
            )
        })?;
        Ok(Self { image, resolution, origin: Vector2::new(x, y), yaw, negate, free_thresh, mode })
    }

    /// Whatever is not known to be free is a wall.
    pub(super) fn is_free(&self, Pixel { grey, opacity }: Pixel) -> bool {
        let occupancy = match self.mode {
            Mode::Raw => grey.round() / 100.0,
            // Many saved maps have a `free_thresh` by which the grey of unknown space would be free.
            Mode::Trinary if grey.round() == UNKNOWN_GREY => return false,
            _ if self.negate => grey / 255.0,
            _ => 1.0 - grey / 255.0,
        };
        opacity == 1.0 && occupancy < self.free_thresh
    }
}
