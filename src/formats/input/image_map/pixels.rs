//! Decodes a PNG or PGM image, and turns its pixels into a map.

use std::io::Cursor;

use image::{ImageDecoder, ImageReader};

use crate::formats::input::file::InputFile;
use crate::scene::{SceneError, map_size_error};
use crate::world::{Map, Vector2};

/// The most pixels. An uncropped map from SLAM usually has 4,000 by 4,000.
const MAX_PIXELS: u64 = 36_000_000;
/// The most bytes that they may take once decoded.
const MAX_DECODED_BYTES: u64 = 150 << 20;

pub(super) fn is_image(file: &InputFile) -> bool {
    file.bytes.starts_with(b"\x89PNG")
        || matches!(file.bytes[..], [b'P', b'1'..=b'6', b'\n' | b'\r' | b' ' | b'\t' | b'#', ..])
}

#[derive(Clone, Copy)]
pub(super) struct Pixel {
    /// The mean of the colour channels, from 0 (black) to 255.
    pub(super) grey: f64,
    /// From 0 (transparent) to 1.
    pub(super) opacity: f64,
}

/// Which pixels are free, row by row from the top.
pub(super) struct FreePixels {
    free: Vec<bool>,
    pub(super) size: [usize; 2],
}

impl FreePixels {
    pub(super) fn decode(
        file: &InputFile,
        is_free: impl Fn(Pixel) -> bool,
    ) -> Result<Self, SceneError> {
        if !is_image(file) {
            return Err(file.error("this is not a PNG or PGM image; save the map as one of those"));
        }
        let damaged = |error: &dyn std::error::Error| {
            file.error(format!("the image is damaged or cut off: {error}"))
        };
        let reader = ImageReader::new(Cursor::new(&file.bytes)).with_guessed_format();
        let decoder = reader
            .map_err(|error| damaged(&error))?
            .into_decoder()
            .map_err(|error| damaged(&error))?;
        let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
        if u64::from(width) * u64::from(height) > MAX_PIXELS
            || decoder.total_bytes() > MAX_DECODED_BYTES
        {
            return Err(file.error(format!(
                "it has {width} by {height} pixels; the limits are {MAX_PIXELS} pixels, and {} MB once decoded",
                MAX_DECODED_BYTES >> 20
            )));
        }
        let mut bytes = vec![0; decoder.total_bytes() as usize];
        decoder.read_image(&mut bytes).map_err(|error| damaged(&error))?;
        let depth = usize::from(color.bytes_per_pixel() / color.channel_count());
        let colors = usize::from(color.channel_count()) - usize::from(color.has_alpha());
        let pixel = |bytes: &[u8]| {
            let mut channels = bytes.chunks_exact(depth).map(|channel| match *channel {
                [a, b] => f64::from(u16::from_ne_bytes([a, b])) / 257.0,
                _ => f64::from(channel[0]),
            });
            let grey = channels.by_ref().take(colors).sum::<f64>() / colors as f64;
            Pixel { grey, opacity: channels.next().map_or(1.0, |alpha| alpha / 255.0) }
        };
        let pixels = bytes.chunks_exact(color.bytes_per_pixel().into()).map(pixel);
        Ok(Self { free: pixels.map(is_free).collect(), size: [width as usize, height as usize] })
    }

    /// The map of the free pixels and a border of one cell, given the image's lower left corner and a
    /// pixel's side. `None` if no pixel is free.
    ///
    /// If that is too many cells, each stands for a square of pixels. It is free only if they all are, so a
    /// robot never touches an occupied pixel.
    pub(super) fn map(&self, corner: Vector2, resolution: f64) -> Option<Map> {
        let [width, height] = self.size;
        let free = (0..self.free.len())
            .filter(|&index| self.free[index])
            .map(|index| [index % width, index / width]);
        let [min, max] = free.fold(None, |bounds: Option<[[usize; 2]; 2]>, at| {
            let [min, max] = bounds.unwrap_or([at; 2]);
            Some([
                [0, 1].map(|axis| min[axis].min(at[axis])),
                [0, 1].map(|axis| max[axis].max(at[axis])),
            ])
        })?;
        let cells = |side: usize| [0, 1].map(|axis| (max[axis] + 1 - min[axis]).div_ceil(side) + 2);
        let side = (1..).find(|&side| map_size_error(cells(side)[0], cells(side)[1]).is_none())?;
        // The first cell is the border's, which may lie outside the image.
        let pixels = |axis: usize, cell: usize| {
            (0..side).map(move |k| (min[axis] + cell * side + k).wrapping_sub(side))
        };
        let letter = |column: usize, row: usize| {
            let is_free = |x: usize, y: usize| x < width && y < height && self.free[y * width + x];
            if pixels(1, row).all(|y| pixels(0, column).all(|x| is_free(x, y))) { '.' } else { '#' }
        };
        let [columns, rows] = cells(side);
        let half = 0.5 * side as f64;
        let first = Vector2::new(min[0] as f64 - half, (height - min[1]) as f64 + half);
        Some(Map {
            origin: corner + first * resolution,
            cell: side as f64 * resolution,
            rows: (0..rows)
                .map(|row| (0..columns).map(|column| letter(column, row)).collect())
                .collect(),
        })
    }
}
