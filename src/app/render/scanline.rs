//! Fills egui's triangles, row by row, by the rule that a graphics card follows: a pixel belongs
//! to the triangle that holds its centre.

use bevy::math::Vec2;
use bevy_egui::egui::Rect;
use bevy_egui::egui::epaint::{Mesh, Vertex, WHITE_UV};

use super::sprites::{Masks, upright};

/// Red, green, blue and opacity.
pub(super) type Pixel = [u8; 4];

#[derive(Default)]
pub(super) struct Bitmap<T> {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) pixels: Vec<T>,
}

impl<T: Copy> Bitmap<T> {
    pub(super) fn reset(&mut self, [width, height]: [usize; 2], value: T) {
        (self.width, self.height) = (width, height);
        self.pixels.clear();
        self.pixels.resize(width * height, value);
    }
}

impl Bitmap<u8> {
    /// The coverage, from 0 to 256, at a place given in sixteenths of a pixel.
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
pub(super) struct Wide(u64);

impl Wide {
    const LOW: u64 = 0x00ff_00ff_00ff_00ff;

    pub(super) fn new(pixel: Pixel) -> Self {
        let packed = u64::from(u32::from_le_bytes(pixel));
        Self((packed | packed << 24) & Self::LOW)
    }

    /// `share` is from 0 to 256.
    pub(super) fn scaled(self, share: u64) -> Self {
        Self((self.0 * share + 0x0080_0080_0080_0080) >> 8 & Self::LOW)
    }

    /// Lays this premultiplied colour over a pixel.
    pub(super) fn cover(self, pixel: &mut Pixel) {
        let opacity = self.0 >> 48;
        let sum = self.0 + Self::new(*pixel).scaled(256 - opacity - opacity / 128).0;
        let sum = (sum | ((sum >> 8 & Self::LOW) * 0xff)) & Self::LOW;
        *pixel = ((sum | sum >> 24) as u32).to_le_bytes();
    }
}

/// A value that is linear in a pixel's column and row, in fixed point.
#[derive(Clone, Copy)]
struct Slope {
    start: i64,
    across: i64,
    down: i64,
}

impl Slope {
    const ONE: f32 = 65536.0;

    fn at(self, column: i64, row: i64) -> i64 {
        self.start
            .wrapping_add(self.across.wrapping_mul(column))
            .wrapping_add(self.down.wrapping_mul(row))
            >> 16
    }
}

/// The first whole number at or above a value.
pub(super) fn ceiling(value: f32) -> i32 {
    let whole = value as i32;
    whole.saturating_add(i32::from((whole as f32) < value))
}

/// A triangle's corners from the top down, with the centres of pixels at whole numbers.
struct Triangle {
    corners: [Vec2; 3],
    /// The first row at or below each corner, within the clip.
    rows: [i32; 3],
    columns: [i32; 2],
}

impl Triangle {
    /// The linear function with these values at the corners, counted from a pixel near the first.
    fn slope(&self, [a, b, c]: [f32; 3]) -> Slope {
        let [top, middle, bottom] = self.corners;
        let (first, second) = (middle - top, bottom - top);
        let growth = (first.perp() * (c - a) - second.perp() * (b - a))
            * (Slope::ONE / first.perp_dot(second));
        let start = (a + 0.5) * Slope::ONE
            + growth.dot(Vec2::new(self.origin() as f32, self.rows[0] as f32) - top);
        Slope { start: start as i64, across: growth.x as i64, down: growth.y as i64 }
    }

    fn origin(&self) -> i32 {
        (self.corners[0].x as i32).clamp(self.columns[0], self.columns[1])
    }

    /// Neighbours work out a shared edge from the same end, so they leave no gap.
    fn edge(&self, from: usize, to: usize) -> impl Fn(i32) -> i32 {
        let (start, run, first) =
            (self.corners[from], self.corners[to] - self.corners[from], self.rows[from]);
        let lean = run.x / run.y;
        let [x, lean] = [start.x + (first as f32 - start.y) * lean, lean]
            .map(|value| (value * Slope::ONE) as i64);
        let [left, right] = self.columns.map(i64::from);
        move |row| {
            (x.wrapping_add(lean.wrapping_mul(i64::from(row - first))).wrapping_add(0xffff) >> 16)
                .max(left)
                .min(right) as i32
        }
    }

    /// Visits each pixel with its column and row as [`Slope::at`] takes them.
    fn fill(&self, bitmap: &mut Bitmap<Pixel>, shade: impl Fn(&mut Pixel, i64, i64)) {
        let (long, origin) = (self.edge(0, 2), self.origin());
        for half in (0..2).filter(|&half| self.rows[half] < self.rows[half + 1]) {
            let short = self.edge(half, half + 1);
            for row in self.rows[half]..self.rows[half + 1] {
                let (a, b) = (long(row), short(row));
                let span = &mut bitmap.pixels[row as usize * bitmap.width..]
                    [a.min(b) as usize..a.max(b) as usize];
                for (pixel, column) in span.iter_mut().zip(i64::from(a.min(b) - origin)..) {
                    shade(pixel, column, i64::from(row - self.rows[0]));
                }
            }
        }
    }
}

impl Bitmap<Pixel> {
    pub(super) fn swap_red_and_blue(&mut self) {
        for pixel in &mut self.pixels {
            let packed = u32::from_le_bytes(*pixel);
            *pixel = (packed & 0xff00_ff00 | (packed & 0x00ff_00ff).rotate_left(16)).to_le_bytes();
        }
    }

    /// `scale` is the number of pixels for each unit of `mesh` and `clip`.
    pub(super) fn draw(&mut self, mesh: &Mesh, clip: Rect, scale: f32, glyphs: &Bitmap<u8>) {
        let [columns, [top, bottom]] = [(0, self.width), (1, self.height)].map(|(axis, side)| {
            let [low, high] = [clip.min, clip.max]
                .map(|corner| ((corner[axis] * scale).round() as i32).clamp(0, side as i32));
            [low, high.max(low)]
        });
        let place = |vertex: &Vertex| Vec2::new(vertex.pos.x, vertex.pos.y) * scale - 0.5;
        let rows = Vec::from_iter(
            mesh.vertices.iter().map(|vertex| ceiling(place(vertex).y).clamp(top, bottom)),
        );
        let mut masks = Masks::default();
        let mut triangles = mesh.indices.as_chunks::<3>().0.iter();
        while let Some(&[a, b, c]) = triangles.next() {
            // egui writes a glyph or a small disk as two triangles over four corners in reading order.
            if triangles.as_slice().first() == Some(&[c, b, c + 1])
                && let Some(corners) =
                    upright([a, b, c, c + 1].map(|corner| &mesh.vertices[corner as usize]))
            {
                self.sprite(corners, scale, [columns, [top, bottom]], glyphs, &mut masks);
                triangles.next();
                continue;
            }
            let ordered =
                |a: u32, b: u32| if rows[a as usize] <= rows[b as usize] { (a, b) } else { (b, a) };
            let (a, b) = ordered(a, b);
            let (b, c) = ordered(b, c);
            let (a, b) = ordered(a, b);
            let [a, b, c] = [a as usize, b as usize, c as usize];
            if rows[a] < rows[c] {
                let vertices = [&mesh.vertices[a], &mesh.vertices[b], &mesh.vertices[c]];
                self.shade(
                    &Triangle {
                        corners: vertices.map(place),
                        rows: [rows[a], rows[b], rows[c]],
                        columns,
                    },
                    vertices,
                    glyphs,
                );
            }
        }
    }

    fn shade(&mut self, triangle: &Triangle, vertices: [&Vertex; 3], glyphs: &Bitmap<u8>) {
        let colors = vertices.map(|vertex| u32::from_le_bytes(vertex.color.to_array()));
        let color = colors[0] | colors[1] | colors[2];
        let (pixel, wide) = (color.to_le_bytes(), Wide::new(color.to_le_bytes()));
        if vertices[0].uv != WHITE_UV {
            let u = triangle
                .slope(vertices.map(|vertex| (vertex.uv.x * glyphs.width as f32 - 0.5) * 16.0));
            let v = triangle
                .slope(vertices.map(|vertex| (vertex.uv.y * glyphs.height as f32 - 0.5) * 16.0));
            let within = |slope: Slope, x: i64, y: i64| slope.at(x, y).clamp(0, 1 << 20) as usize;
            triangle.fill(self, |old, x, y| {
                wide.scaled(glyphs.sample(within(u, x, y), within(v, x, y))).cover(old)
            });
        } else if colors == [color; 3] && pixel[3] == 255 {
            triangle.fill(self, |old, _, _| *old = pixel);
        } else if colors.iter().all(|&corner| corner == color || corner == 0) {
            // Nearly all the rest are one colour that fades out, to smooth an edge.
            let share = triangle.slope(colors.map(|corner| if corner == 0 { 0.0 } else { 256.0 }));
            triangle.fill(self, |old, x, y| {
                wide.scaled(share.at(x, y).clamp(0, 256) as u64).cover(old)
            });
        } else {
            let channels = [0, 1, 2, 3]
                .map(|k| triangle.slope(colors.map(|corner| corner.to_le_bytes()[k].into())));
            triangle.fill(self, |old, x, y| {
                Wide::new(channels.map(|channel| channel.at(x, y).clamp(0, 255) as u8)).cover(old)
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use bevy_egui::egui::{Color32, pos2, vec2};

    use super::*;

    #[test]
    fn a_fan_of_triangles_covers_each_pixel_within_the_clip_once() {
        let (mut mesh, mut bitmap) = (Mesh::default(), Bitmap::default());
        let veil = Color32::from_rgba_premultiplied(100, 50, 0, 128);
        mesh.colored_vertex(pos2(10.25, 7.75), veil);
        for k in 0..37 {
            let (sin, cos) = (k as f32 * std::f32::consts::TAU / 37.0).sin_cos();
            mesh.colored_vertex(pos2(10.25, 7.75) + vec2(cos, sin) * 1e3, veil);
            mesh.add_triangle(0, k + 1, (k + 1) % 37 + 1);
        }
        bitmap.reset([50, 40], [200, 200, 200, 255]);
        bitmap.draw(
            &mesh,
            Rect::from_min_max(pos2(-5.0, 2.0), pos2(20.0, 99.0)),
            2.0,
            &Bitmap::default(),
        );
        for (index, pixel) in bitmap.pixels.iter().enumerate() {
            let inside = index % 50 < 40 && index / 50 >= 4;
            assert_eq!(
                *pixel,
                if inside { [199, 149, 99, 255] } else { [200, 200, 200, 255] },
                "{index}"
            );
        }
    }
}
