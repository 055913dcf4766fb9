//! The CPU renderer's fast path for sprites: axis-aligned rectangles from egui's font atlas. egui
//! draws glyphs and small disks this way, and they need no triangle rasterization.

use bevy::math::Vec2;
use bevy_egui::egui::epaint::Vertex;

use super::bitmap::{Bitmap, Pixel, WidePixel, ceiling};

/// Sprite positions are rounded to `1 / PHASES` of a pixel.
const PHASES: i32 = 16;

/// The pixels that a sprite covers: each one's offset from the corner, and its coverage (0 to 256).
type Mask = Vec<([u16; 2], u16)>;

/// A cache of one sprite's masks, by subpixel offset. A scene with many disks draws the same sprite
/// many times.
#[derive(Default)]
pub(super) struct Masks {
    /// The sprite's corners in the atlas, and its size in pixels.
    sprite: [Vec2; 3],
    by_phase: Vec<Mask>,
}

/// If the quad is an axis-aligned rectangle of the atlas, returns two opposite corners.
pub(super) fn as_sprite([a, b, c, d]: [&Vertex; 4]) -> Option<[&Vertex; 2]> {
    let is_axis_aligned =
        (b.pos.x, b.pos.y, c.pos.x, c.pos.y) == (d.pos.x, a.pos.y, a.pos.x, d.pos.y);
    (is_axis_aligned && a.uv.x < d.uv.x && a.pos.x < d.pos.x && a.pos.y < d.pos.y).then_some([a, d])
}

impl Masks {
    fn get(&mut self, sprite: [Vec2; 3], phase: [i32; 2], glyphs: &Bitmap<u8>) -> &Mask {
        if self.sprite[..2] != sprite[..2] || !self.sprite[2].abs_diff_eq(sprite[2], 0.01) {
            self.sprite = sprite;
            self.by_phase.resize_with((PHASES * PHASES) as usize, Mask::new);
            self.by_phase.iter_mut().for_each(Mask::clear);
        }
        let mask = &mut self.by_phase[(phase[0] * PHASES + phase[1]) as usize];
        if mask.is_empty() {
            let [source, end, size] = sprite;
            // For one axis: each pixel, and its position in the atlas in sixteenths of a pixel.
            let along = |axis: usize| {
                let (first, step) =
                    (phase[axis] as f32 / PHASES as f32, (end[axis] - source[axis]) / size[axis]);
                let place = move |pixel: u16| {
                    (source[axis] + (first + f32::from(pixel)) * step - 0.5) * 16.0 + 0.5
                };
                (0..ceiling(size[axis] - first).clamp(0, 4096) as u16)
                    .map(move |pixel| (pixel, place(pixel) as usize))
            };
            let all = along(1).flat_map(|(row, y)| {
                along(0).map(move |(column, x)| ([column, row], glyphs.sample(x, y) as u16))
            });
            mask.extend(all.filter(|pixel| pixel.1 > 0));
        }
        mask
    }
}

impl Bitmap<Pixel> {
    /// Draws the sprite with these opposite corners. `clip` is the pixel range on each axis.
    pub(super) fn draw_sprite(
        &mut self,
        corners: [&Vertex; 2],
        scale: f32,
        clip: [[i32; 2]; 2],
        glyphs: &Bitmap<u8>,
        masks: &mut Masks,
    ) {
        if self.copy_aligned(corners, scale, clip, glyphs) {
            return;
        }
        let atlas = Vec2::new(glyphs.width as f32, glyphs.height as f32);
        let [from, to] = corners.map(|corner| Vec2::new(corner.pos.x, corner.pos.y) * scale);
        let [source, end] = corners.map(|corner| Vec2::new(corner.uv.x, corner.uv.y) * atlas);
        // The first pixel whose centre is inside the sprite, and that centre's subpixel offset.
        let [(left, across), (top, down)] = [from.x, from.y].map(|edge| {
            let fine = ceiling((0.5 - edge.clamp(-1e6, 1e6)) * PHASES as f32 - 0.5);
            (-fine.div_euclid(PHASES), fine.rem_euclid(PHASES))
        });
        let color = WidePixel::new(corners[0].color.to_array());
        for &([column, row], coverage) in
            masks.get([source, end, to - from], [across, down], glyphs)
        {
            let (x, y) = (left + i32::from(column), top + i32::from(row));
            if (clip[0][0]..clip[0][1]).contains(&x) && (clip[1][0]..clip[1][1]).contains(&y) {
                color
                    .scaled(coverage.into())
                    .blend_over(&mut self.pixels[y as usize * self.width + x as usize]);
            }
        }
    }

    /// Draws the sprite without resampling if it is aligned with the pixel grid, unscaled, and
    /// wholly inside the clip rectangle. Returns whether it did.
    fn copy_aligned(
        &mut self,
        corners: [&Vertex; 2],
        scale: f32,
        clip: [[i32; 2]; 2],
        glyphs: &Bitmap<u8>,
    ) -> bool {
        let atlas = Vec2::new(glyphs.width as f32, glyphs.height as f32);
        let [from, to] = corners.map(|corner| Vec2::new(corner.pos.x, corner.pos.y) * scale);
        let [source, end] = corners.map(|corner| Vec2::new(corner.uv.x, corner.uv.y) * atlas);
        let (place, size, origin) =
            ((from + 0.5).as_ivec2(), (end - source + 0.5).as_uvec2(), (source + 0.5).as_uvec2());
        let aligned = from.abs_diff_eq(place.as_vec2(), 0.01)
            && (to - from).abs_diff_eq(size.as_vec2(), 0.01);
        if !aligned
            || (0..2).any(|axis| {
                place[axis] < clip[axis][0]
                    || place[axis].saturating_add_unsigned(size[axis]) > clip[axis][1]
            })
        {
            return false;
        }
        let color = WidePixel::new(corners[0].color.to_array());
        let rows =
            glyphs.pixels.chunks(glyphs.width.max(1)).skip(origin.y as usize).take(size.y as usize);
        for (coverages, row) in rows.zip(place.y as usize..) {
            let pixels = &mut self.pixels[row * self.width + place.x as usize..][..size.x as usize];
            for (pixel, &coverage) in pixels.iter_mut().zip(&coverages[origin.x as usize..]) {
                color.scaled(u64::from(coverage) + u64::from(coverage / 128)).blend_over(pixel);
            }
        }
        true
    }
}
