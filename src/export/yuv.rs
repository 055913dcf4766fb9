//! RGB to the planar 4:2:0 of BT.709. A frame is mostly one colour, which makes this several times
//! quicker than ffmpeg's own conversion, and there is under half as much to send it.

use super::raster::Pixel;

/// Each in 65536ths, for red, green and blue.
const LUMA: [i32; 3] = [11_966, 40_254, 4_064];
const BLUENESS: [i32; 3] = [-6_596, -22_188, 28_784];
const REDNESS: [i32; 3] = [28_784, -26_145, -2_639];

fn weighed(weights: [i32; 3], pixel: &Pixel) -> i32 {
    (0..3).map(|channel| weights[channel] * i32::from(pixel[channel])).sum()
}

/// Two pixels above two others: the luma of each, and their one blueness and redness.
fn convert_block(block: [[Pixel; 2]; 2]) -> ([[u8; 2]; 2], [u8; 2]) {
    let luma =
        block.map(|row| row.map(|pixel| (16 + ((weighed(LUMA, &pixel) + (1 << 15)) >> 16)) as u8));
    let mean = |weights: [i32; 3]| {
        block.as_flattened().iter().map(|pixel| weighed(weights, pixel)).sum::<i32>()
    };
    (luma, [BLUENESS, REDNESS].map(|weights| (128 + ((mean(weights) + (1 << 17)) >> 18)) as u8))
}

/// The width and the number of rows must be even.
pub(super) fn convert(pixels: &[Pixel], width: usize, planes: &mut Vec<u8>) {
    planes.resize(pixels.len() * 3 / 2, 0);
    let (luma, chroma) = planes.split_at_mut(pixels.len());
    let (blueness, redness) = chroma.split_at_mut(pixels.len() / 4);
    let mut chroma = blueness.iter_mut().zip(redness);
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
