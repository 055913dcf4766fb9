//! Writes a video in any supported format. Frames are encoded on a second thread.

use super::codecs::{Codec, Container};
use crate::platform::thread;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use super::ffmpeg::Ffmpeg;
use super::frame_sink::FrameSink;
use super::gif::Gif;
use super::png_sequence::{FrameNames, PngSequence, is_folder};
use super::raster::Raster;
use super::{ExportError, Output, extension};
use crate::picture::{Color, Picture, Size};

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

/// A video file that is open for writing.
pub(crate) struct VideoWriter {
    sink: Box<dyn FrameSink>,
    size: Size,
}

impl VideoWriter {
    /// Writes `frames` frames and finishes the file. `frame` returns the picture and the background
    /// colour for a frame index.
    pub(crate) fn write(
        self,
        frames: u64,
        mut frame: impl FnMut(u64) -> Result<(Picture, Color), ExportError>,
    ) -> Result<(), ExportError> {
        let Self { mut sink, size } = self;
        let (sender, receiver) = mpsc::sync_channel(1);
        let encoder = thread::spawn(move || {
            receiver.into_iter().try_for_each(|raster| sink.add(raster)).map(|()| sink)
        });
        let mut drawn = Ok(());
        for index in 0..frames {
            match frame(index)
                .map(|(picture, background)| sender.send(Raster::new(&picture, size, background)))
            {
                Ok(Ok(())) => continue,
                // The encoder thread has failed. Joining it below returns its error.
                Ok(Err(_)) => {}
                Err(error) => drawn = Err(error),
            }
            break;
        }
        drop(sender);
        let sink = encoder.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        drawn.and(sink)?.finish()
    }
}
