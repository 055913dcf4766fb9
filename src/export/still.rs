//! One picture as an SVG or PNG file.

use std::io::Write;
use std::path::Path;

use super::raster::Raster;
use super::{ExportError, Output, extension, svg};
use crate::picture::{Color, Picture, Size};

pub(crate) struct Still {
    output: Output,
    vector: bool,
}

impl Still {
    /// The format follows from the name.
    pub(crate) fn create(path: &Path) -> Result<Self, ExportError> {
        match extension(path).as_str() {
            known @ ("svg" | "png") => {
                Ok(Self { output: Output::create(path)?, vector: known == "svg" })
            }
            _ => Err(ExportError::Format { path: path.to_owned(), known: ".svg or .png" }),
        }
    }

    pub(crate) fn write(
        mut self,
        picture: &Picture,
        size: Size,
        background: Color,
    ) -> Result<(), ExportError> {
        let written = match self.vector {
            true => self.output.write_all(svg::document(picture, size, background).as_bytes()),
            false => Raster::new(picture, size, background).write_png(&mut self.output),
        };
        written.map_err(ExportError::writing(self.output.path()))?;
        self.output.finish()
    }
}
