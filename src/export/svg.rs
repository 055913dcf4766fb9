//! Converts a picture to SVG. Text is written as text elements, so it can be edited and searched.

use crate::picture::{Align, Color, Pen, Picture, Point, Shape, Size, font};

pub(super) fn document(picture: &Picture, size: Size, background: Color) -> String {
    let (Size { width, height }, view) = (size, size.logical());
    let fonts = "Inter, 'Helvetica Neue', Arial, sans-serif";
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {:.2} {:.2}" font-family="{fonts}" font-weight="500" stroke-linejoin="round">"#,
            view.right, view.bottom
        ),
        element("", &Shape::Box { rect: view, rounding: 0.0, color: background }),
    ];
    lines.extend(elements("", &picture.shapes));
    lines.join("\n") + "\n</svg>\n"
}

fn color_attributes(attribute: &str, color: Color) -> String {
    let opacity = (color.0[3] < 255)
        .then(|| format!(r#" {attribute}-opacity="{:.3}""#, f64::from(color.0[3]) / 255.0));
    format!(r#"{attribute}="{}"{}"#, color.rgb(), opacity.unwrap_or_default())
}

fn stroke_attributes(pen: Pen) -> String {
    let dash = pen.dash.map(|dash| format!(r#" stroke-dasharray="{dash:.3}""#)).unwrap_or_default();
    format!(
        r#"fill="none" {} stroke-width="{:.2}"{dash}"#,
        color_attributes("stroke", pen.color),
        pen.width
    )
}

fn circle(center: Point, radius: f64, style: &str) -> String {
    format!(r#"<circle cx="{:.2}" cy="{:.2}" r="{radius:.2}" {style}/>"#, center.x, center.y)
}

fn point_list(points: &[Point]) -> String {
    Vec::from_iter(points.iter().map(|at| format!("{:.2},{:.2}", at.x, at.y))).join(" ")
}

fn path(points: &[Point], closed: bool, style: &str) -> String {
    format!(
        r#"<{} points="{}" {style}/>"#,
        if closed { "polygon" } else { "polyline" },
        point_list(points)
    )
}

/// One SVG element per shape. `id_prefix` keeps the ids of nested lists unique.
fn elements(id_prefix: &str, shapes: &[Shape]) -> Vec<String> {
    shapes
        .iter()
        .enumerate()
        .map(|(index, shape)| element(&format!("{id_prefix}{index}"), shape))
        .collect()
}

fn element(index: &str, shape: &Shape) -> String {
    match *shape {
        Shape::Clipped { rect, ref shapes } => format!(
            "<clipPath id=\"c{index}\">{}</clipPath>\n<g clip-path=\"url(#c{index})\">\n{}\n</g>",
            path(&rect.corners(), true, ""),
            elements(&format!("{index}-"), shapes).join("\n")
        ),
        Shape::Dot { center, radius, color } => {
            circle(center, radius, &color_attributes("fill", color))
        }
        Shape::Sphere { center, radii, color } => {
            let stops = Shape::shading(color).map(|(offset, color)| {
                format!(r#"<stop offset="{offset}" stop-color="{}"/>"#, color.rgb())
            });
            let [x, y] = [Shape::HIGHLIGHT.x, Shape::HIGHLIGHT.y].map(|offset| 0.5 + offset / 2.0);
            let gradient = format!(
                r#"<radialGradient id="s{index}" fx="{x}" fy="{y}">{}</radialGradient>"#,
                stops.concat()
            );
            let style = format!(r#"fill="url(#s{index})""#);
            let oval = || {
                format!(
                    r#"<ellipse cx="{:.2}" cy="{:.2}" rx="{:.2}" ry="{:.2}" {style}/>"#,
                    center.x, center.y, radii.x, radii.y
                )
            };
            gradient + &if radii.x == radii.y { circle(center, radii.x, &style) } else { oval() }
        }
        Shape::Ring { center, radius, pen } => circle(center, radius, &stroke_attributes(pen)),
        Shape::Line { ref points, closed, pen } => path(points, closed, &stroke_attributes(pen)),
        Shape::Polygon { ref points, color } => {
            path(points, true, &color_attributes("fill", color))
        }
        Shape::Area { ref pieces, color } => {
            let pieces =
                String::from_iter(pieces.iter().map(|piece| format!("M{}z", point_list(piece))));
            format!(r#"<path d="{pieces}" {}/>"#, color_attributes("fill", color))
        }
        Shape::Box { rect, rounding, color } => format!(
            r#"<rect x="{:.2}" y="{:.2}" width="{:.2}" height="{:.2}" rx="{rounding:.2}" {}/>"#,
            rect.left,
            rect.top,
            rect.width(),
            rect.height(),
            color_attributes("fill", color)
        ),
        Shape::Text { at, ref text, size, color, align } => {
            let anchor = match align {
                Align::Left => "start",
                Align::Center => "middle",
                Align::Right => "end",
            };
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            let (x, y, fill) =
                (at.x, at.y + font::BASELINE * size, color_attributes("fill", color));
            format!(
                r#"<text x="{x:.2}" y="{y:.2}" font-size="{size}" text-anchor="{anchor}" {fill}>{text}</text>"#
            )
        }
    }
}
