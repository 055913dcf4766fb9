//! The interface that each video format implements.

use super::ExportError;
use super::raster::Raster;

/// Receives the frames of a video. Dropping it before `finish` leaves no file behind.
pub(super) trait FrameSink: Send {
    fn add(&mut self, raster: Raster) -> Result<(), ExportError>;
    fn finish(self: Box<Self>) -> Result<(), ExportError>;
}
