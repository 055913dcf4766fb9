//! A scanline rasterizer for egui's triangles. It uses the same fill rule as a GPU: a pixel belongs
//! to the triangle that contains its centre.

use bevy::math::Vec2;
use bevy_egui::egui::Rect;
use bevy_egui::egui::epaint::{Mesh, Vertex, WHITE_UV};

use super::bitmap::{Bitmap, Pixel, WidePixel, ceiling};
use super::sprites::{Masks, as_sprite};

/// A linear function of a pixel's column and row, in fixed point with 16 fractional bits.
#[derive(Clone, Copy)]
struct Gradient {
    start: i64,
    per_column: i64,
    per_row: i64,
}

impl Gradient {
    const ONE: f32 = 65536.0;

    fn at(self, column: i64, row: i64) -> i64 {
        self.start
            .wrapping_add(self.per_column.wrapping_mul(column))
            .wrapping_add(self.per_row.wrapping_mul(row))
            >> 16
    }
}

/// A triangle in pixel coordinates, where pixel centres are integers. Its corners are sorted from
/// top to bottom.
struct Triangle {
    corners: [Vec2; 3],
    /// The first row at or below each corner, clamped to the clip rectangle.
    rows: [i32; 3],
    /// The left and right limits of the clip rectangle.
    columns: [i32; 2],
}

impl Triangle {
    /// The linear function with these values at the corners. Its origin is a pixel near the top
    /// corner.
    fn gradient(&self, [a, b, c]: [f32; 3]) -> Gradient {
        let [top, middle, bottom] = self.corners;
        let (first, second) = (middle - top, bottom - top);
        let rate = (first.perp() * (c - a) - second.perp() * (b - a))
            * (Gradient::ONE / first.perp_dot(second));
        let start = (a + 0.5) * Gradient::ONE
            + rate.dot(Vec2::new(self.origin() as f32, self.rows[0] as f32) - top);
        Gradient { start: start as i64, per_column: rate.x as i64, per_row: rate.y as i64 }
    }

    fn origin(&self) -> i32 {
        (self.corners[0].x as i32).clamp(self.columns[0], self.columns[1])
    }

    /// Returns a function from a row to the column where the edge crosses it. Adjacent triangles
    /// evaluate a shared edge from the same end, so no gap opens between them.
    fn edge(&self, from: usize, to: usize) -> impl Fn(i32) -> i32 {
        let (start, run, first) =
            (self.corners[from], self.corners[to] - self.corners[from], self.rows[from]);
        let slope = run.x / run.y;
        let [x, slope] = [start.x + (first as f32 - start.y) * slope, slope]
            .map(|value| (value * Gradient::ONE) as i64);
        let [left, right] = self.columns.map(i64::from);
        move |row| {
            (x.wrapping_add(slope.wrapping_mul(i64::from(row - first))).wrapping_add(0xffff) >> 16)
                .max(left)
                .min(right) as i32
        }
    }

    /// Calls `shade` for each pixel, with the column and row that [`Gradient::at`] expects.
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
    /// Draws a mesh. `scale` is the number of pixels per unit of `mesh` and `clip`.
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
            // egui emits a glyph or a small disk as a quad of two triangles, with its corners in
            // reading order. Drawing it as a sprite is faster.
            if triangles.as_slice().first() == Some(&[c, b, c + 1])
                && let Some(corners) =
                    as_sprite([a, b, c, c + 1].map(|corner| &mesh.vertices[corner as usize]))
            {
                self.draw_sprite(corners, scale, [columns, [top, bottom]], glyphs, &mut masks);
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

    /// Fills one triangle, with the cheapest method that suits its texture and colours.
    fn shade(&mut self, triangle: &Triangle, vertices: [&Vertex; 3], glyphs: &Bitmap<u8>) {
        let colors = vertices.map(|vertex| u32::from_le_bytes(vertex.color.to_array()));
        let color = colors[0] | colors[1] | colors[2];
        let (pixel, wide) = (color.to_le_bytes(), WidePixel::new(color.to_le_bytes()));
        if vertices[0].uv != WHITE_UV {
            let u = triangle
                .gradient(vertices.map(|vertex| (vertex.uv.x * glyphs.width as f32 - 0.5) * 16.0));
            let v = triangle
                .gradient(vertices.map(|vertex| (vertex.uv.y * glyphs.height as f32 - 0.5) * 16.0));
            let within =
                |gradient: Gradient, x: i64, y: i64| gradient.at(x, y).clamp(0, 1 << 20) as usize;
            triangle.fill(self, |old, x, y| {
                wide.scaled(glyphs.sample(within(u, x, y), within(v, x, y))).blend_over(old)
            });
        } else if colors == [color; 3] && pixel[3] == 255 {
            triangle.fill(self, |old, _, _| *old = pixel);
        } else if colors.iter().all(|&corner| corner == color || corner == 0) {
            // Most other triangles antialias an edge: one colour that fades to transparent.
            let opacity =
                triangle.gradient(colors.map(|corner| if corner == 0 { 0.0 } else { 256.0 }));
            triangle.fill(self, |old, x, y| {
                wide.scaled(opacity.at(x, y).clamp(0, 256) as u64).blend_over(old)
            });
        } else {
            let channels = [0, 1, 2, 3]
                .map(|k| triangle.gradient(colors.map(|corner| corner.to_le_bytes()[k].into())));
            triangle.fill(self, |old, x, y| {
                WidePixel::new(channels.map(|channel| channel.at(x, y).clamp(0, 255) as u8))
                    .blend_over(old)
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
        let translucent = Color32::from_rgba_premultiplied(100, 50, 0, 128);
        mesh.colored_vertex(pos2(10.25, 7.75), translucent);
        for k in 0..37 {
            let (sin, cos) = (k as f32 * std::f32::consts::TAU / 37.0).sin_cos();
            mesh.colored_vertex(pos2(10.25, 7.75) + vec2(cos, sin) * 1e3, translucent);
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
