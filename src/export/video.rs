//! Writes a video in any supported format.

use std::path::{Path, PathBuf};

use super::background_sink::BackgroundSink;
use super::codecs::{Codec, Container};
use super::ffmpeg::Ffmpeg;
use super::frame_sink::FrameSink;
use super::gif::Gif;
use super::png_sequence::{FrameNames, PngSequence, is_folder};
use super::raster::Raster;
use super::{ExportError, Output, extension};
use crate::picture::{Color, Picture, Size};
use crate::platform::IS_BROWSER;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Ffmpeg(Container, Codec),
    Gif,
    PngSequence,
}

/// The settings of a video file. [`Video::open`] starts writing it.
pub(crate) struct Video {
    path: PathBuf,
    format: Format,
    pub(crate) size: Size,
    pub(crate) fps: f64,
    /// Warnings to show the user before the video is written.
    pub(crate) warnings: Vec<String>,
}

impl Video {
    /// The file extension selects the format. The default size and frame rate depend on the format.
    pub(crate) fn new(
        path: &Path,
        size: Option<Size>,
        fps: Option<f64>,
    ) -> Result<Self, ExportError> {
        let mut warnings = Vec::new();
        let mut through_ffmpeg = |container: Container| {
            let (codec, warning) = container.choose(path)?;
            warnings.extend(warning);
            Ok::<_, ExportError>(Format::Ffmpeg(container, codec))
        };
        let format = match extension(path).as_str() {
            _ if is_folder(path) => Format::PngSequence,
            "mp4" => through_ffmpeg(Container::Mp4)?,
            "webm" => through_ffmpeg(Container::Webm)?,
            "gif" => Format::Gif,
            "png" => Format::PngSequence,
            _ => {
                return Err(ExportError::Format {
                    path: path.to_owned(),
                    known: ".mp4, .webm, .gif or .png",
                });
            }
        };
        let (width, height, rate) =
            if format == Format::Gif { (960, 540, 25.0) } else { (1920, 1080, 30.0) };
        let (mut size, mut fps) = (size.unwrap_or(Size { width, height }), fps.unwrap_or(rate));
        let even =
            Size { width: size.width.next_multiple_of(2), height: size.height.next_multiple_of(2) };
        if let Format::Ffmpeg(container, _) = format {
            let uneven =
                || format!("This format needs an even width and height, so the size is {even}.");
            warnings.extend(
                (even != size).then(uneven).into_iter().chain(container.warning(even, fps)),
            );
            size = even;
        }
        if format == Format::Gif && fps > Gif::MAX_FPS {
            fps = Gif::MAX_FPS;
            warnings
                .push(format!("A GIF shows at most {fps} frames a second, so that is its rate."));
        }
        Ok(Self { path: path.to_owned(), format, size, fps, warnings })
    }

    /// Opens the output, so that a bad path or a missing ffmpeg is reported before any rendering.
    pub(crate) fn open(&self) -> Result<VideoWriter, ExportError> {
        let Self { ref path, size, fps, .. } = *self;
        let sink: Box<dyn FrameSink> = match self.format {
            Format::Ffmpeg(container, codec) => {
                Box::new(Ffmpeg::new(Output::create(path)?, container, codec, size, fps)?)
            }
            Format::Gif => Box::new(Gif::new(Output::create(path)?, size, fps)?),
            Format::PngSequence => Box::new(PngSequence::new(path)?),
        };
        let sink = if IS_BROWSER { sink } else { Box::new(BackgroundSink::new(sink)) };
        Ok(VideoWriter { sink, size })
    }

    /// The message that tells the user what was written.
    pub(crate) fn outcome(&self, frames: u64) -> String {
        let facts = format!(
            "{}, {}, {:.2} s",
            self.size,
            crate::wording::count(frames as usize, "frame"),
            frames as f64 / self.fps
        );
        if self.format != Format::PngSequence {
            return format!("Wrote {} ({facts}).", self.path.display());
        }
        let names = FrameNames::new(&self.path);
        let older = if names.frame(frames + 1).exists() {
            " Later frames, from an older sequence, are still there."
        } else {
            ""
        };
        format!(
            "Wrote {} to {} ({facts}).{older}",
            names.frame(1).display(),
            names.frame(frames).display()
        )
    }
}

/// A video file that is open for writing. Dropping it unfinished leaves no file behind.
pub(crate) struct VideoWriter {
    sink: Box<dyn FrameSink>,
    size: Size,
}

impl VideoWriter {
    pub(crate) fn add(&mut self, picture: &Picture, background: Color) -> Result<(), ExportError> {
        self.sink.add(Raster::new(picture, self.size, background))
    }

    pub(crate) fn finish(self) -> Result<(), ExportError> {
        self.sink.finish()
    }
}
