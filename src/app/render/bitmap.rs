//! Bitmaps and pixel arithmetic for the CPU renderer.

/// Red, green, blue and alpha.
pub(super) type Pixel = [u8; 4];

/// An image in row-major order: of [`Pixel`]s for a frame, or of coverage bytes for the font atlas.
#[derive(Default)]
pub(super) struct Bitmap<T> {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) pixels: Vec<T>,
}

impl<T: Copy> Bitmap<T> {
    /// Resizes the bitmap and fills it with `value`.
    pub(super) fn reset(&mut self, [width, height]: [usize; 2], value: T) {
        (self.width, self.height) = (width, height);
        self.pixels.clear();
        self.pixels.resize(width * height, value);
    }
}

impl Bitmap<Pixel> {
    pub(super) fn swap_red_and_blue(&mut self) {
        for pixel in &mut self.pixels {
            let packed = u32::from_le_bytes(*pixel);
            *pixel = (packed & 0xff00_ff00 | (packed & 0x00ff_00ff).rotate_left(16)).to_le_bytes();
        }
    }
}

impl Bitmap<u8> {
    /// The bilinearly interpolated coverage, from 0 to 256, at a position in sixteenths of a pixel.
    pub(super) fn sample(&self, x: usize, y: usize) -> u64 {
        let at = |step: usize| {
            usize::from(*self.pixels.get(y / 16 * self.width + x / 16 + step).unwrap_or(&0))
        };
        let along = |step: usize| at(step) * (16 - x % 16) + at(step + 1) * (x % 16);
        let coverage = (along(0) * (16 - y % 16) + along(self.width) * (y % 16)) / 256;
        (coverage + coverage / 128) as u64
    }
}

/// A pixel with 16 bits for each channel, so that one multiplication scales all four.
#[derive(Clone, Copy)]
pub(super) struct WidePixel(u64);

impl WidePixel {
    const LOW: u64 = 0x00ff_00ff_00ff_00ff;

    pub(super) fn new(pixel: Pixel) -> Self {
        let packed = u64::from(u32::from_le_bytes(pixel));
        Self((packed | packed << 24) & Self::LOW)
    }

    /// Multiplies each channel by `factor / 256`, for `factor` from 0 to 256.
    pub(super) fn scaled(self, factor: u64) -> Self {
        Self((self.0 * factor + 0x0080_0080_0080_0080) >> 8 & Self::LOW)
    }

    /// Composites this colour, which has premultiplied alpha, over `pixel`.
    pub(super) fn blend_over(self, pixel: &mut Pixel) {
        let opacity = self.0 >> 48;
        let sum = self.0 + Self::new(*pixel).scaled(256 - opacity - opacity / 128).0;
        let sum = (sum | ((sum >> 8 & Self::LOW) * 0xff)) & Self::LOW;
        *pixel = ((sum | sum >> 24) as u32).to_le_bytes();
    }
}

/// Rounds up to an integer, saturating at the limits of `i32`.
pub(super) fn ceiling(value: f32) -> i32 {
    let whole = value as i32;
    whole.saturating_add(i32::from((whole as f32) < value))
}
