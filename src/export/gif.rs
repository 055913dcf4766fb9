//! GIF: each frame holds only the pixels that changed, in a palette of its own.

use std::collections::HashMap;
use std::io;
use std::ops::{Div, Rem};

use super::raster::{Pixel, Raster};
use super::sink::Sink;
use super::{ExportError, Output};
use crate::picture::Size;

/// The palette entry that leaves a pixel as it was.
const UNCHANGED: u8 = 255;

pub(super) struct Gif {
    encoder: gif::Encoder<Output>,
    size: Size,
    fps: f64,
    frames: u32,
    previous: Option<Raster>,
}

fn cause(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}

impl Gif {
    /// Delays are in hundredths of a second, and viewers stretch any that is under two.
    pub(super) const MOST_FPS: f64 = 50.0;

    pub(super) fn new(output: Output, size: Size, fps: f64) -> Result<Self, ExportError> {
        let failed = ExportError::writing(output.path());
        let start = || {
            let mut encoder =
                gif::Encoder::new(output, size.width as u16, size.height as u16, &[])?;
            encoder.set_repeat(gif::Repeat::Infinite).map(|()| encoder)
        };
        Ok(Self {
            encoder: start().map_err(cause).map_err(failed)?,
            size,
            fps,
            frames: 0,
            previous: None,
        })
    }
}

impl Sink for Gif {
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
        written.map_err(cause).map_err(ExportError::writing(self.encoder.get_ref().path()))
    }

    fn finish(self: Box<Self>) -> Result<(), ExportError> {
        let failed = ExportError::writing(self.encoder.get_ref().path());
        self.encoder.into_inner().map_err(cause).map_err(failed)?.finish()
    }
}

/// A palette, and each colour's entry. Colours that cover much stay exact, or else a moving disk
/// would leave a smear; the rest, from smoothed edges, take one that is near.
fn quantize(pixels: impl Iterator<Item = Pixel>) -> (Vec<u8>, HashMap<Pixel, u8>) {
    const EXACT: usize = 40;
    let mut counts: HashMap<Pixel, u32> = HashMap::new();
    pixels.for_each(|pixel| *counts.entry(pixel).or_default() += 1);
    let mut colors = Vec::from_iter(counts);
    colors.sort_unstable_by_key(|&(color, count)| (std::cmp::Reverse(count), color));
    let apart =
        |a: Pixel, b: Pixel| (0..3).map(|k| u32::from(a[k].abs_diff(b[k])).pow(2)).sum::<u32>();
    let (mut chosen, mut tolerance) = (Vec::<Pixel>::new(), 30);
    'choose: loop {
        chosen.clear();
        for &(color, _) in &colors {
            if chosen.len() < EXACT || chosen.iter().all(|&other| apart(color, other) > tolerance) {
                if chosen.len() == usize::from(UNCHANGED) {
                    tolerance *= 2;
                    continue 'choose;
                }
                chosen.push(color);
            }
        }
        break;
    }
    let nearest = |color: Pixel| {
        (0..chosen.len()).min_by_key(|&entry| apart(color, chosen[entry])).unwrap_or(0) as u8
    };
    let entries = colors.iter().map(|&(color, _)| (color, nearest(color))).collect();
    chosen.resize(256, [0; 4]);
    (chosen.iter().flat_map(|color| &color[..3]).copied().collect(), entries)
}
