//! The text along the top of the canvas: the status line, the time, and a legend.

use crate::picture::{Align, Color, Moment, Picture, Point, Rect, font, point, status};
use crate::scene::Layer;
use crate::tick::TICK;

const MIN_FONT_SIZE: f64 = 12.0;
const MAX_FONT_SIZE: f64 = 15.0;

/// The height that the camera leaves free for the heading, in pixels.
pub(super) fn height(canvas: Rect) -> f64 {
    if canvas.is_small() { 40.0 } else { 34.0 }
}

/// Draws nothing if the canvas is split into panes.
pub(crate) fn draw(picture: &mut Picture, moment: &Moment<'_>, canvas: Rect) {
    if !moment.comparisons.is_empty() {
        return;
    }
    let theme = moment.theme;
    let time = format!("{:.1} s", moment.ticks * TICK);
    let (at, width) = (point(canvas.right - 16.0, canvas.top + 23.0), font::width(&time, 13.0));
    picture.fill(
        Rect::around(at - point(width / 2.0, 0.0), width + 18.0, 27.0),
        7.0,
        theme.background,
    );
    picture.text(at, Align::Right, 13.0, theme.muted, &time);

    let left = point(canvas.left + 18.0, canvas.top + 23.0);
    let bottom = status_line(picture, moment, left, canvas.width() - 110.0);
    let has_portal = moment.shows(Layer::Portal) && !moment.moves.is_empty();
    if has_portal && !canvas.is_small() {
        legend(picture, moment, point(left.x, bottom + 8.0));
    }
}

/// Draws the status line from `left` on, and returns the y of its bottom.
fn status_line(picture: &mut Picture, moment: &Moment<'_>, left: Point, max_width: f64) -> f64 {
    // A long line gets a smaller font, and then a second row, before it is cut short.
    let line = status::line(moment);
    let size = (max_width / font::width(&line, 1.0)).floor().clamp(MIN_FONT_SIZE, MAX_FONT_SIZE);
    let rows = font::wrapped(&line, size, max_width, 2);
    let width = rows.iter().map(|row| font::width(row, size)).fold(0.0, f64::max);
    let row_height = 1.3 * size;
    let extra_height = row_height * rows.len().saturating_sub(1) as f64;
    let card = Rect::around(left + point(width / 2.0, 0.0), width + 18.0, 27.0 + extra_height);
    picture.fill(card, 7.0, moment.theme.background);

    // Wrapping changes only the white space, and may cut the end.
    let colored = line.chars().zip(status::colors(moment, &line));
    let mut colors = colored.filter(|(letter, _)| !letter.is_whitespace()).map(|(_, color)| color);
    for (index, row) in rows.iter().enumerate() {
        let at = left + point(0.0, row_height * index as f64 - extra_height / 2.0);
        // Where each run of one colour starts.
        let mut runs: Vec<(usize, Color)> = Vec::new();
        for (start, _) in row.char_indices().filter(|(_, letter)| !letter.is_whitespace()) {
            let color = colors.next().unwrap_or(moment.theme.text);
            if runs.last().is_none_or(|run| run.1 != color) {
                runs.push((start, color));
            }
        }
        let ends = runs.iter().skip(1).map(|run| run.0).chain([row.len()]);
        for (&(start, color), end) in runs.iter().zip(ends) {
            let offset = point(font::width(&row[..start], size), 0.0);
            picture.text(at + offset, Align::Left, size, color, row[start..end].trim_end());
        }
    }
    card.bottom
}

/// Names the three kinds of circle.
fn legend(picture: &mut Picture, moment: &Moment<'_>, left: Point) {
    const FONT_SIZE: f64 = 11.0;
    let ink = moment.theme.muted;
    let has_goals = moment.shows(Layer::Goals) && moment.run.goal().is_some();
    let mut at = left;
    for (label, pen) in [
        Some(("disk", None)),
        has_goals.then_some(("goal", Some(ink.pen(1.4)))),
        Some(("portal: where they head, so that both trees fit", Some(ink.pen(1.2).dashed(2.0)))),
    ]
    .into_iter()
    .flatten()
    {
        match pen {
            Some(pen) => picture.ring(at + point(5.0, 0.0), 5.0, pen),
            None => picture.dot(at + point(5.0, 0.0), 5.0, ink),
        }
        picture.text(at + point(15.0, 0.0), Align::Left, FONT_SIZE, ink, label);
        at.x += 28.0 + font::width(label, FONT_SIZE);
    }
}
