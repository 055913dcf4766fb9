//! Writes one picture as an SVG or PNG file.

use std::io::Write;
use std::path::Path;

use super::raster::Raster;
use super::{ExportError, Output, extension, svg};
use crate::picture::{Color, Picture, Size};

/// An image file that is open for writing.
pub(crate) struct ImageFile {
    output: Output,
    is_svg: bool,
}

impl ImageFile {
    /// Opens the file. Its extension selects the format.
    pub(crate) fn create(path: &Path) -> Result<Self, ExportError> {
        match extension(path).as_str() {
            known @ ("svg" | "png") => {
                Ok(Self { output: Output::create(path)?, is_svg: known == "svg" })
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
        let written = match self.is_svg {
            true => self.output.write_all(svg::document(picture, size, background).as_bytes()),
            false => Raster::new(picture, size, background).write_png(&mut self.output),
        };
        written.map_err(ExportError::writing(self.output.path()))?;
        self.output.finish()
    }
}
