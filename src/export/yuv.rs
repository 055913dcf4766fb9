//! Converts RGB to planar YUV 4:2:0 (BT.709, limited range).
//!
//! A frame is mostly one colour, so reusing the previous block's result makes this several times
//! faster than ffmpeg's own conversion. It also more than halves the data piped to ffmpeg.

use super::raster::Rgba;

/// The weights of red, green and blue, in units of 1/65536. `CB` and `CR` are the chroma channels.
const LUMA: [i32; 3] = [11_966, 40_254, 4_064];
const CB: [i32; 3] = [-6_596, -22_188, 28_784];
const CR: [i32; 3] = [28_784, -26_145, -2_639];

fn weighted_sum(weights: [i32; 3], pixel: &Rgba) -> i32 {
    (0..3).map(|channel| weights[channel] * i32::from(pixel[channel])).sum()
}

/// Converts a 2x2 block: one luma value per pixel, and one Cb and Cr value for the block.
fn convert_block(block: [[Rgba; 2]; 2]) -> ([[u8; 2]; 2], [u8; 2]) {
    let luma = block
        .map(|row| row.map(|pixel| (16 + ((weighted_sum(LUMA, &pixel) + (1 << 15)) >> 16)) as u8));
    let block_sum = |weights: [i32; 3]| {
        block.as_flattened().iter().map(|pixel| weighted_sum(weights, pixel)).sum::<i32>()
    };
    (luma, [CB, CR].map(|weights| (128 + ((block_sum(weights) + (1 << 17)) >> 18)) as u8))
}

/// Fills `planes` with the Y, Cb and Cr planes. The width and height must be even.
pub(super) fn convert(pixels: &[Rgba], width: usize, planes: &mut Vec<u8>) {
    planes.resize(pixels.len() * 3 / 2, 0);
    let (luma, chroma) = planes.split_at_mut(pixels.len());
    let (cb, cr) = chroma.split_at_mut(pixels.len() / 4);
    let mut chroma = cb.iter_mut().zip(cr);
    let mut last = ([[[0; 4]; 2]; 2], convert_block([[[0; 4]; 2]; 2]));
    for (rows, luma) in pixels.chunks(2 * width).zip(luma.chunks_mut(2 * width)) {
        let (above, below) = rows.as_chunks().0.split_at(width / 2);
        let (luma_above, luma_below) = luma.as_chunks_mut().0.split_at_mut(width / 2);
        let blocks = above.iter().zip(below).zip(luma_above.iter_mut().zip(luma_below));
        for (((&above, &below), (luma_above, luma_below)), (blue, red)) in blocks.zip(&mut chroma) {
            if [above, below] != last.0 {
                last = ([above, below], convert_block([above, below]));
            }
            ([*luma_above, *luma_below], [*blue, *red]) = last.1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn white_black_and_red_have_their_standard_values() {
        let row = [
            [255; 4],
            [255; 4],
            [0, 0, 0, 255],
            [0, 0, 0, 255],
            [255, 0, 0, 255],
            [255, 0, 0, 255],
        ];
        let mut planes = Vec::new();
        convert(&row.repeat(2), 6, &mut planes);
        assert_eq!(planes[6..], [235, 235, 16, 16, 63, 63, 128, 128, 102, 128, 128, 240]);
    }
}
