//! Rasterises a picture on the CPU with tiny-skia, and encodes the result as PNG.

use tiny_skia::{
    FillRule, GradientStop, LineJoin, Paint, Path, PathBuilder, Pixmap, RadialGradient, SpreadMode,
    Stroke, StrokeDash, Transform,
};

use crate::picture::font::{self, Glyph};
use crate::picture::{Color, Pen, Picture, Point, Rect, Shape, Size, point, polar};

/// Red, green, blue and alpha.
pub(super) type Rgba = [u8; 4];

/// An opaque bitmap of a picture.
pub(crate) struct Raster {
    pixels: Pixmap,
    transform: Transform,
}

fn skia_color(Color([r, g, b, a]): Color) -> tiny_skia::Color {
    tiny_skia::Color::from_rgba8(r, g, b, a)
}

fn paint(color: Color) -> Paint<'static> {
    Paint { shader: tiny_skia::Shader::SolidColor(skia_color(color)), ..Paint::default() }
}

fn skia_point(at: Point) -> tiny_skia::Point {
    tiny_skia::Point::from_xy(at.x as f32, at.y as f32)
}

fn circle(center: Point, radius: f64) -> Option<Path> {
    PathBuilder::from_circle(center.x as f32, center.y as f32, radius as f32)
}

fn polyline(points: impl IntoIterator<Item = Point>, closed: bool) -> Option<Path> {
    let mut path = PathBuilder::new();
    for at in points.into_iter().map(skia_point) {
        if path.is_empty() { path.move_to(at.x, at.y) } else { path.line_to(at.x, at.y) }
    }
    if closed {
        path.close();
    }
    path.finish()
}

fn rounded_rect(rect: Rect, rounding: f64) -> Option<Path> {
    let (inner, steps) = (rect.inset([rounding; 4]), if rounding > 0.0 { 8 } else { 0 });
    let centers = [
        (inner.right, inner.bottom),
        (inner.left, inner.bottom),
        (inner.left, inner.top),
        (inner.right, inner.top),
    ];
    let arc = |(quarter, (x, y)): (u8, (f64, f64))| {
        let angle = move |step: u8| {
            (f64::from(quarter) + f64::from(step) / 8.0) * std::f64::consts::FRAC_PI_2
        };
        (0..=steps).map(move |step| point(x, y) + polar(angle(step)) * rounding)
    };
    polyline((0..).zip(centers).flat_map(arc), true)
}

/// Builds one path from the glyph outlines of a line of text, converting font units to picture
/// coordinates.
struct TextOutline {
    path: PathBuilder,
    origin: tiny_skia::Point,
    scale: f32,
}

impl TextOutline {
    fn of(text: &str, mut pen: Point, size: f64) -> Option<Path> {
        let mut outline = Self { path: PathBuilder::new(), origin: skia_point(pen), scale: 1.0 };
        for glyph in text.chars().map(Glyph::of) {
            (outline.origin, outline.scale) =
                (skia_point(pen), size as f32 / f32::from(glyph.face.units_per_em()));
            glyph.face.outline_glyph(glyph.id, &mut outline);
            pen += point(size * glyph.advance(), 0.0);
        }
        outline.path.finish()
    }

    fn at(&self, x: f32, y: f32) -> (f32, f32) {
        (self.origin.x + x * self.scale, self.origin.y - y * self.scale)
    }
}

impl ttf_parser::OutlineBuilder for TextOutline {
    fn move_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.at(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.at(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let ((x1, y1), (x, y)) = (self.at(x1, y1), self.at(x, y));
        self.path.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let ((x1, y1), (x2, y2), (x, y)) = (self.at(x1, y1), self.at(x2, y2), self.at(x, y));
        self.path.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

impl Raster {
    pub(crate) fn new(picture: &Picture, size: Size, background: Color) -> Self {
        let mut pixels =
            Pixmap::new(size.width, size.height).expect("sizes are checked where they are given");
        pixels.fill(skia_color(background));
        let mut raster = Self {
            pixels,
            transform: Transform::from_scale(size.scale() as f32, size.scale() as f32),
        };
        picture.shapes.iter().for_each(|shape| raster.shape(shape));
        raster
    }

    /// The pixels in row-major order.
    pub(super) fn pixels(&self) -> &[Rgba] {
        self.pixels.data().as_chunks().0
    }

    pub(crate) fn write_png(&self, writer: impl std::io::Write) -> std::io::Result<()> {
        let mut encoder = png::Encoder::new(writer, self.pixels.width(), self.pixels.height());
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        let colors = Vec::from_iter(self.pixels().iter().map(|&[r, g, b, _]| [r, g, b]));
        let mut writer = encoder.write_header()?;
        writer.write_image_data(colors.as_flattened())?;
        Ok(writer.finish()?)
    }

    fn shape(&mut self, shape: &Shape) {
        match *shape {
            Shape::Dot { center, radius, color } => {
                self.fill(circle(center, radius), &paint(color))
            }
            Shape::Sphere { center, radii, color } => {
                let (at, size) = (skia_point(center), skia_point(radii));
                let placed = Transform::from_row(size.x, 0.0, 0.0, size.y, at.x, at.y);
                let stops = Shape::shading(color)
                    .map(|(offset, color)| GradientStop::new(offset as f32, skia_color(color)));
                let [highlight, middle] = [Shape::HIGHLIGHT, Point::zeros()].map(skia_point);
                let shader = RadialGradient::new(
                    highlight,
                    0.0,
                    middle,
                    1.0,
                    stops.to_vec(),
                    SpreadMode::Pad,
                    placed,
                );
                let oval = tiny_skia::Rect::from_xywh(
                    at.x - size.x,
                    at.y - size.y,
                    2.0 * size.x,
                    2.0 * size.y,
                );
                self.fill(
                    oval.and_then(PathBuilder::from_oval),
                    &shader.map_or(paint(color), |shader| Paint { shader, ..Paint::default() }),
                );
            }
            Shape::Clipped { rect, ref shapes } => _ = self.clipped(rect, shapes),
            Shape::Ring { center, radius, pen } => self.stroke(circle(center, radius), pen),
            Shape::Line { ref points, closed, pen } => {
                self.stroke(polyline(points.iter().copied(), closed), pen)
            }
            Shape::Polygon { ref points, color } => {
                self.fill(polyline(points.iter().copied(), true), &paint(color))
            }
            Shape::Area { ref pieces, color } => {
                let mut path = PathBuilder::new();
                pieces
                    .iter()
                    .filter_map(|&piece| polyline(piece, true))
                    .for_each(|piece| path.push_path(&piece));
                self.fill(path.finish(), &paint(color))
            }
            Shape::Box { rect, rounding, color } => {
                // Anti-aliasing a large panel would take longer than drawing everything else.
                let anti_alias = rounding > 0.0 || rect.height().min(rect.width()) < 40.0;
                self.fill(rounded_rect(rect, rounding), &Paint { anti_alias, ..paint(color) });
            }
            Shape::Text { at, ref text, size, color, align } => {
                let start =
                    at + point(-align.share() * font::width(text, size), font::BASELINE * size);
                self.fill(TextOutline::of(text, start, size), &paint(color));
            }
        }
    }

    /// Draws `shapes` clipped to `rect`. It draws on a copy of that region, which is faster than
    /// using a clip mask.
    fn clipped(&mut self, rect: Rect, shapes: &[Shape]) -> Option<()> {
        let area = tiny_skia::Rect::from_ltrb(
            rect.left as f32,
            rect.top as f32,
            rect.right as f32,
            rect.bottom as f32,
        )?;
        let area = area.transform(self.transform)?.round()?.intersect(
            &tiny_skia::IntRect::from_xywh(0, 0, self.pixels.width(), self.pixels.height())?,
        )?;
        let transform = self.transform.post_translate(-area.x() as f32, -area.y() as f32);
        let mut part = Self { pixels: self.pixels.clone_rect(area)?, transform };
        shapes.iter().for_each(|shape| part.shape(shape));
        let (left, width) = (area.x() as usize, self.pixels.width() as usize);
        let rows = self.pixels.pixels_mut().chunks_mut(width).skip(area.y() as usize);
        for (row, new) in rows.zip(part.pixels.pixels().chunks(area.width() as usize)) {
            row[left..][..new.len()].copy_from_slice(new);
        }
        Some(())
    }

    fn fill(&mut self, path: Option<Path>, paint: &Paint<'_>) {
        if let Some(path) = path {
            self.pixels.fill_path(&path, paint, FillRule::Winding, self.transform, None);
        }
    }

    fn stroke(&mut self, path: Option<Path>, pen: Pen) {
        let dash = pen.dash.and_then(|dash| StrokeDash::new(vec![dash as f32; 2], 0.0));
        let stroke = Stroke {
            width: pen.width as f32,
            line_join: LineJoin::Bevel,
            dash,
            ..Stroke::default()
        };
        if let Some(path) = path {
            self.pixels.stroke_path(&path, &paint(pen.color), &stroke, self.transform, None);
        }
    }
}
