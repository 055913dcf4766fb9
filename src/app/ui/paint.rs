//! Draws a `Picture` with egui's painter, and converts between the two sets of geometry types.

use bevy_egui::egui::epaint::{Mesh, Shape as Painted};
use bevy_egui::egui::{self, Color32, FontId, Pos2, Stroke, Ui};

use crate::picture::convex::{circle, oval};
use crate::picture::{Color, Pen, Picture, Point, Rect, Shape, point};

pub(super) fn color(Color([r, g, b, a]): Color) -> Color32 {
    Color32::from_rgba_unmultiplied(r, g, b, a)
}

pub(super) fn to_point(at: Pos2) -> Point {
    point(at.x.into(), at.y.into())
}

pub(super) fn to_rect(rect: egui::Rect) -> Rect {
    Rect {
        left: rect.left().into(),
        top: rect.top().into(),
        right: rect.right().into(),
        bottom: rect.bottom().into(),
    }
}

pub(super) fn position(at: Point) -> Pos2 {
    Pos2::new(at.x as f32, at.y as f32)
}

pub(super) fn area(rect: Rect) -> egui::Rect {
    egui::Rect::from_min_max(
        position(point(rect.left, rect.top)),
        position(point(rect.right, rect.bottom)),
    )
}

fn stroke(pen: Pen) -> Stroke {
    Stroke::new(pen.width as f32, color(pen.color))
}

fn line(out: &mut Vec<Painted>, points: impl Iterator<Item = Point>, closed: bool, pen: Pen) {
    let mut points = Vec::from_iter(points.map(position));
    match pen.dash {
        Some(dash) => {
            points.extend(points.first().copied().filter(|_| closed));
            Painted::dashed_line_many(&points, stroke(pen), dash as f32, dash as f32, out);
        }
        None if closed => out.push(Painted::closed_line(points, stroke(pen))),
        None => out.push(Painted::line(points, stroke(pen))),
    }
}

/// How many polygon vertices approximate a circle to about a tenth of a pixel. `scale` is the
/// number of physical pixels per unit of `radius`.
fn corners(radius: f64, scale: f64) -> usize {
    (6.5 * (radius * scale).sqrt()).clamp(8.0, 256.0) as usize
}

/// A shaded sphere: rings of vertices from the highlight to the outline, and a transparent outer
/// ring for antialiasing.
fn sphere(center: Point, radii: Point, base: Color, scale: f64) -> Mesh {
    let corners = corners(radii.max(), scale);
    let stops = Shape::shading(base);
    let rings = stops.map(|(fraction, color)| (fraction, radii.add_scalar(-0.5) * fraction, color));
    let mut mesh = Mesh::default();
    for (fraction, reach, shade) in
        rings.into_iter().chain([(1.0, radii.add_scalar(0.5), base.faded(0.0))])
    {
        let middle = center + Shape::HIGHLIGHT.component_mul(&radii) * (1.0 - fraction);
        oval(middle, reach, corners).for_each(|at| mesh.colored_vertex(position(at), color(shade)));
    }
    let corners = corners as u32;
    for here in 0..corners * stops.len() as u32 {
        let next = here - here % corners + (here + 1) % corners;
        mesh.add_triangle(here, next, here + corners);
        mesh.add_triangle(next, next + corners, here + corners);
    }
    mesh
}

pub(super) fn paint(ui: &Ui, clip: egui::Rect, picture: &Picture) {
    paint_shapes(ui, clip, &picture.shapes);
}

fn paint_shapes(ui: &Ui, clip: egui::Rect, shapes: &[Shape]) {
    let (painter, mut out) = (ui.painter_at(clip), Vec::with_capacity(shapes.len()));
    let scale = f64::from(ui.pixels_per_point());
    for shape in shapes {
        match *shape {
            Shape::Dot { center, radius, color: fill } => {
                out.push(Painted::circle_filled(position(center), radius as f32, color(fill)))
            }
            Shape::Clipped { rect, ref shapes } => {
                painter.extend(out.drain(..));
                paint_shapes(ui, clip.intersect(area(rect)), shapes);
            }
            Shape::Sphere { center, radii, color } => {
                out.push(sphere(center, radii, color, scale).into())
            }
            Shape::Ring { center, radius, pen } => {
                line(&mut out, circle(center, radius, corners(radius, scale)), true, pen);
            }
            Shape::Line { ref points, closed, pen } => {
                line(&mut out, points.iter().copied(), closed, pen)
            }
            Shape::Polygon { ref points, color: fill } => {
                let mut points = Vec::from_iter(points.iter().copied().map(position));
                points.dedup_by(|a, b| a.distance_sq(*b) < 0.01);
                out.push(Painted::convex_polygon(points, color(fill), Stroke::NONE));
            }
            Shape::Area { ref pieces, color: fill } => {
                let mut mesh = Mesh::default();
                for (first, piece) in (0..).step_by(4).zip(pieces) {
                    piece.iter().for_each(|&at| mesh.colored_vertex(position(at), color(fill)));
                    mesh.add_triangle(first, first + 1, first + 2);
                    mesh.add_triangle(first, first + 2, first + 3);
                }
                out.push(mesh.into());
            }
            Shape::Box { rect, rounding, color: fill } => {
                out.push(Painted::rect_filled(area(rect), rounding as f32, color(fill)));
            }
            Shape::Text { at, ref text, size, color: ink, align } => {
                let galley = painter.layout_no_wrap(
                    text.clone(),
                    FontId::proportional(size as f32),
                    color(ink),
                );
                let corner = position(at) - galley.size() * egui::vec2(align.share() as f32, 0.5);
                out.push(Painted::galley(corner, galley, color(ink)));
            }
        }
    }
    painter.extend(out);
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_ring_is_round_to_a_seventh_of_a_pixel_at_any_scale() {
        for (radius, scale) in [(2.0, 1.0), (30.0, 1.0), (30.0, 2.0), (500.0, 3.0)] {
            let half_step = std::f64::consts::PI / super::corners(radius, scale) as f64;
            assert!(radius * scale * (1.0 - half_step.cos()) < 1.0 / 7.0);
        }
    }
}
