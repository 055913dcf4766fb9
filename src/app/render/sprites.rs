//! Upright pieces of egui's atlas, which glyphs and small disks are. They need no triangles.

use bevy::math::Vec2;
use bevy_egui::egui::epaint::Vertex;

use super::scanline::{Bitmap, Pixel, Wide, ceiling};

/// A sprite's place counts to this share of a pixel.
const PHASES: i32 = 16;

/// The pixels that a sprite covers, from its corner, and how much of each, from 0 to 256.
type Mask = Vec<([u16; 2], u16)>;

/// A crowd is one sprite again and again, so its masks are kept, by where within a pixel it lies.
#[derive(Default)]
pub(super) struct Masks {
    /// The sprite's corners in the atlas, and its size in pixels.
    of: [Vec2; 3],
    by_phase: Vec<Mask>,
}

/// Two opposite corners, if these four hold a piece of the atlas that is not turned.
pub(super) fn upright([a, b, c, d]: [&Vertex; 4]) -> Option<[&Vertex; 2]> {
    let is_level = (b.pos.x, b.pos.y, c.pos.x, c.pos.y) == (d.pos.x, a.pos.y, a.pos.x, d.pos.y);
    (is_level && a.uv.x < d.uv.x && a.pos.x < d.pos.x && a.pos.y < d.pos.y).then_some([a, d])
}

impl Masks {
    fn get(&mut self, sprite: [Vec2; 3], phase: [i32; 2], glyphs: &Bitmap<u8>) -> &Mask {
        if self.of[..2] != sprite[..2] || !self.of[2].abs_diff_eq(sprite[2], 0.01) {
            self.of = sprite;
            self.by_phase.resize_with((PHASES * PHASES) as usize, Mask::new);
            self.by_phase.iter_mut().for_each(Mask::clear);
        }
        let mask = &mut self.by_phase[(phase[0] * PHASES + phase[1]) as usize];
        if mask.is_empty() {
            let [source, end, size] = sprite;
            // Along one axis: each pixel, and its place in the atlas in sixteenths.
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
    /// `clip` is in pixels, along each axis.
    pub(super) fn sprite(
        &mut self,
        corners: [&Vertex; 2],
        scale: f32,
        clip: [[i32; 2]; 2],
        glyphs: &Bitmap<u8>,
        masks: &mut Masks,
    ) {
        if self.stamp(corners, scale, clip, glyphs) {
            return;
        }
        let atlas = Vec2::new(glyphs.width as f32, glyphs.height as f32);
        let [from, to] = corners.map(|corner| Vec2::new(corner.pos.x, corner.pos.y) * scale);
        let [source, end] = corners.map(|corner| Vec2::new(corner.uv.x, corner.uv.y) * atlas);
        // The first pixel whose centre it holds, and how far in that centre lies.
        let [(left, across), (top, down)] = [from.x, from.y].map(|edge| {
            let fine = ceiling((0.5 - edge.clamp(-1e6, 1e6)) * PHASES as f32 - 0.5);
            (-fine.div_euclid(PHASES), fine.rem_euclid(PHASES))
        });
        let color = Wide::new(corners[0].color.to_array());
        for &([column, row], coverage) in
            masks.get([source, end, to - from], [across, down], glyphs)
        {
            let (x, y) = (left + i32::from(column), top + i32::from(row));
            if (clip[0][0]..clip[0][1]).contains(&x) && (clip[1][0]..clip[1][1]).contains(&y) {
                color
                    .scaled(coverage.into())
                    .cover(&mut self.pixels[y as usize * self.width + x as usize]);
            }
        }
    }

    /// Copies a piece of the atlas, given by two opposite corners, if it lies pixel on pixel within
    /// the clip. Returns whether it did.
    fn stamp(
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
        let color = Wide::new(corners[0].color.to_array());
        let rows =
            glyphs.pixels.chunks(glyphs.width.max(1)).skip(origin.y as usize).take(size.y as usize);
        for (coverages, row) in rows.zip(place.y as usize..) {
            let pixels = &mut self.pixels[row * self.width + place.x as usize..][..size.x as usize];
            for (pixel, &coverage) in pixels.iter_mut().zip(&coverages[origin.x as usize..]) {
                color.scaled(u64::from(coverage) + u64::from(coverage / 128)).cover(pixel);
            }
        }
        true
    }
}
