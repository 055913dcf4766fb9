//! Encodes animated GIFs. Each frame stores only the pixels that changed, with its own palette.

use std::collections::HashMap;
use std::io;
use std::ops::{Div, Rem};

use super::frame_sink::FrameSink;
use super::raster::{Raster, Rgba};
use super::{ExportError, Output};
use crate::picture::Size;

/// The transparent palette index, which keeps the previous frame's pixel.
const UNCHANGED: u8 = 255;

pub(super) struct Gif {
    encoder: gif::Encoder<Output>,
    size: Size,
    fps: f64,
    frames: u32,
    previous: Option<Raster>,
}

fn to_io_error(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}

impl Gif {
    /// GIF frame delays are in hundredths of a second, and viewers lengthen any delay below two.
    pub(super) const MAX_FPS: f64 = 50.0;

    pub(super) fn new(output: Output, size: Size, fps: f64) -> Result<Self, ExportError> {
        let failed = ExportError::writing(output.path());
        let start = || {
            let mut encoder =
                gif::Encoder::new(output, size.width as u16, size.height as u16, &[])?;
            encoder.set_repeat(gif::Repeat::Infinite).map(|()| encoder)
        };
        Ok(Self {
            encoder: start().map_err(to_io_error).map_err(failed)?,
            size,
            fps,
            frames: 0,
            previous: None,
        })
    }
}

impl FrameSink for Gif {
    fn add(&mut self, raster: Raster) -> Result<(), ExportError> {
        let (pixels, width) = (raster.pixels(), self.size.width as usize);
        let changed: Vec<usize> = match &self.previous {
            Some(old) => (0..)
                .zip(pixels.iter().zip(old.pixels()))
                .filter_map(|(index, (new, old))| (new != old).then_some(index))
                .collect(),
            None => (0..pixels.len()).collect(),
        };
        let (palette, entries) = quantize(changed.iter().map(|&index| pixels[index]));
        let [(left, right), (top, bottom)] = [usize::rem, usize::div].map(|part| {
            let parts = changed.iter().map(|&index| part(index, width));
            (parts.clone().min().unwrap_or(0), parts.max().unwrap_or(0) + 1)
        });
        let mut buffer = vec![UNCHANGED; (right - left) * (bottom - top)];
        for index in changed {
            buffer[(index / width - top) * (right - left) + index % width - left] =
                entries[&pixels[index]];
        }
        let hundredths = |frames: u32| (100.0 * f64::from(frames) / self.fps).round();
        let frame = gif::Frame {
            delay: (hundredths(self.frames + 1) - hundredths(self.frames)) as u16,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            left: left as u16,
            top: top as u16,
            width: (right - left) as u16,
            height: (bottom - top) as u16,
            palette: Some(palette),
            buffer: buffer.into(),
            ..gif::Frame::default()
        };
        let written = self.encoder.write_frame(&frame);
        (self.frames, self.previous) = (self.frames + 1, Some(raster));
        written.map_err(to_io_error).map_err(ExportError::writing(self.encoder.get_ref().path()))
    }

    fn finish(self: Box<Self>) -> Result<(), ExportError> {
        let failed = ExportError::writing(self.encoder.get_ref().path());
        self.encoder.into_inner().map_err(to_io_error).map_err(failed)?.finish()
    }
}

/// Returns a palette and each colour's index in it. The most frequent colours are kept exactly,
/// since otherwise a moving disk would leave a smear. The others, which come from anti-aliased
/// edges, map to the nearest entry.
fn quantize(pixels: impl Iterator<Item = Rgba>) -> (Vec<u8>, HashMap<Rgba, u8>) {
    const EXACT_COLORS: usize = 40;
    let mut counts: HashMap<Rgba, u32> = HashMap::new();
    pixels.for_each(|pixel| *counts.entry(pixel).or_default() += 1);
    let mut colors = Vec::from_iter(counts);
    colors.sort_unstable_by_key(|&(color, count)| (std::cmp::Reverse(count), color));
    let squared_distance =
        |a: Rgba, b: Rgba| (0..3).map(|k| u32::from(a[k].abs_diff(b[k])).pow(2)).sum::<u32>();
    let (mut chosen, mut tolerance) = (Vec::<Rgba>::new(), 30);
    'choose: loop {
        chosen.clear();
        for &(color, _) in &colors {
            if chosen.len() < EXACT_COLORS
                || chosen.iter().all(|&other| squared_distance(color, other) > tolerance)
            {
                if chosen.len() == usize::from(UNCHANGED) {
                    tolerance *= 2;
                    continue 'choose;
                }
                chosen.push(color);
            }
        }
        break;
    }
    let nearest = |color: Rgba| {
        (0..chosen.len()).min_by_key(|&entry| squared_distance(color, chosen[entry])).unwrap_or(0)
            as u8
    };
    let entries = colors.iter().map(|&(color, _)| (color, nearest(color))).collect();
    chosen.resize(256, [0; 4]);
    (chosen.iter().flat_map(|color| &color[..3]).copied().collect(), entries)
}
