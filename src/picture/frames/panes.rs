//! Splits the canvas into panes, one for each strategy being compared.

use super::heading;
use crate::picture::canvas::{self, Marks};
use crate::picture::{Align, Moment, Pickable, Picture, Projection, Rect, font, point};
use crate::scene::View;
use crate::strategy::{PhaseKind, Strategy};
use crate::tick::seconds;

/// The height of a pane's header, which shows its strategy and metrics, in pixels.
const HEADER_HEIGHT: f64 = 58.0;
/// The height reserved for a caption below the panes, in pixels.
const CAPTION_HEIGHT: f64 = 74.0;

/// The drawing area of each pane, in the grid that makes the panes largest. A grid with empty cells
/// is used only if it makes them much larger, and its last row is centred.
pub(super) fn cells(moment: &Moment<'_>, rect: Rect) -> Vec<Rect> {
    let count = 1 + moment.comparisons.len();
    let cell = |index: usize, columns: usize| {
        let cell = rect.cell(index, columns, count.div_ceil(columns));
        let empty_cells = (index / columns * columns + columns).saturating_sub(count);
        let shift = 0.5 * empty_cells as f64 * cell.width();
        cell.inset([shift, HEADER_HEIGHT, -shift, 0.0])
    };
    let score = |&columns: &usize| {
        let side = cell(0, columns).width().min(1.2 * cell(0, columns).height());
        (side * if count.is_multiple_of(columns) { 1.0 } else { 0.75 }) as u64
    };
    let columns = (1..=count).rev().max_by_key(score).unwrap_or(1);
    (0..count).map(|index| cell(index, columns)).collect()
}

/// One projection per pane, leaving space for the heading and the caption if they are shown.
pub(crate) fn views(
    moment: &Moment<'_>,
    view: View,
    rect: Rect,
    heading: bool,
    caption: bool,
) -> Vec<Projection> {
    if moment.comparisons.is_empty() {
        let top = if heading { heading::height(rect) } else { 0.0 };
        let bottom = if caption { canvas::caption::reserved_height(rect) } else { 0.0 };
        return vec![Projection::fitted_to(view, rect, rect.inset([0.0, top, 0.0, bottom]))];
    }
    let area = rect.inset([0.0, 0.0, 0.0, CAPTION_HEIGHT * f64::from(caption)]);
    cells(moment, area).into_iter().map(|cell| Projection::new(view, cell)).collect()
}

/// Draws all panes. `marks` apply to the first; in the others, only goals can be picked.
pub(crate) fn draw(
    picture: &mut Picture,
    moment: &Moment<'_>,
    views: &[Projection],
    marks: Marks<'_>,
) {
    if let [view] = *views {
        return canvas::draw(picture, moment, view, marks);
    }
    each(picture, moment, views.iter().map(|view| view.rect), |part, pane, index| {
        let shared = Marks { selected_goals: marks.selected_goals, ..Marks::default() };
        canvas::draw(part, pane, views[index], if index == 0 { marks } else { shared });
        part.hits.retain(|hit| index == 0 || matches!(hit.target, Pickable::Goal(_)));
    });
}

/// Draws each pane's header and border, and calls `fill` with the pane's index to draw its
/// contents.
pub(super) fn each(
    picture: &mut Picture,
    moment: &Moment<'_>,
    cells: impl Iterator<Item = Rect>,
    fill: impl Fn(&mut Picture, &Moment<'_>, usize),
) {
    let comparisons = moment.comparisons.iter().map(|(strategy, pane)| (*strategy, pane.as_ref()));
    let panes = [(moment.run.strategy(), Ok(moment))].into_iter().chain(comparisons);
    let mut borders = Vec::new();
    for (index, (cell, (strategy, pane))) in cells.zip(panes).enumerate() {
        let (mut part, theme) = (Picture::default(), moment.theme);
        let whole = cell.inset([0.0, -HEADER_HEIGHT, 0.0, 0.0]);
        match pane {
            Ok(pane) => fill(&mut part, pane, index),
            Err(reason) => {
                for (row, line) in
                    font::wrapped(&format!("{reason}."), 13.0, cell.width() - 40.0, 4)
                        .iter()
                        .enumerate()
                {
                    part.text(
                        cell.center() + point(0.0, 19.0 * row as f64),
                        Align::Center,
                        13.0,
                        theme.muted,
                        line,
                    );
                }
            }
        }
        header(&mut part, moment, Rect { bottom: cell.top, ..whole }, strategy, pane.ok());
        picture.add_clipped(whole, part);
        borders.push(whole.corners());
    }
    // Draw the borders last, so that no pane covers half of its neighbour's.
    borders.into_iter().for_each(|corners| picture.outline(corners, moment.theme.muted.pen(1.5)));
}

fn header(
    picture: &mut Picture,
    moment: &Moment<'_>,
    rect: Rect,
    strategy: Strategy,
    pane: Option<&Moment<'_>>,
) {
    let (theme, left) = (moment.theme, rect.left + 12.0);
    picture.fill(rect, 0.0, theme.panel);
    let (name, width) = (strategy.to_string(), rect.width() - 24.0);
    picture.text(point(left, rect.top + 16.0), Align::Left, 16.0, theme.text, &name);
    let Some(Moment { run, .. }) = pane else { return };
    let (away, status_width) = (run.disks_away().count(), width - font::width(&name, 16.0) - 8.0);
    let on_the_way = format!("{away} on the way");
    let (status, color) = match (run.at_goal(), run.stalled()) {
        (true, _) if !run.arrived() => ("in position".to_owned(), theme.muted),
        (true, _) => ("arrived".to_owned(), theme.phase_color(PhaseKind::Straight)),
        (_, true) => (format!("{away} stuck"), theme.danger),
        _ if run.is_holding() => ("holding still".to_owned(), theme.muted),
        _ if font::width(&on_the_way, 13.0) <= status_width => (on_the_way, theme.muted),
        _ => (format!("{away} left"), theme.muted),
    };
    let status = font::fitted(&status, 13.0, status_width);
    picture.text(point(rect.right - 12.0, rect.top + 16.0), Align::Right, 13.0, color, &status);

    let overlaps = run.min_clearance().is_some_and(|clearance| clearance < 0.0);
    let format_clearance = |clearance: f64| {
        if clearance != 0.0 && clearance.abs() < 1e-3 {
            format!("{clearance:.0e}")
        } else {
            format!("{clearance:.3}")
        }
    };
    let metrics = [
        ("time", Some(format!("{:.1} s", seconds(run.travel_ticks()))), theme.text),
        ("detour", run.least_detour().map(|detour| format!("{detour:.2}")), theme.text),
        (
            "clearance",
            run.min_clearance().map(format_clearance),
            if overlaps { theme.danger } else { theme.text },
        ),
    ];
    // Each value goes beside its name if the columns are wide enough, and otherwise below it.
    let column_width = (width / 3.0).min(120.0);
    let is_one_row = column_width > font::width("clearance -0.000", 13.0) + 8.0;
    for (column, (name, value, ink)) in metrics.into_iter().enumerate() {
        let at = point(left + column_width * column as f64, rect.top);
        let (name_size, name_offset, value_offset) = match is_one_row {
            true => (13.0, point(0.0, 41.0), point(font::width(name, 13.0) + 5.0, 41.0)),
            false => (10.0, point(0.0, 34.0), point(0.0, 47.0)),
        };
        // The last column has the longest texts, and may reach into the right margin.
        let right = if column == 2 { rect.right } else { at.x + column_width };
        for (text, size, offset, ink) in [
            (name, name_size, name_offset, theme.muted),
            (value.as_deref().unwrap_or("–"), 13.0, value_offset, ink),
        ] {
            let text = font::fitted(text, size, right - at.x - offset.x - 2.0);
            picture.text(at + offset, Align::Left, size, ink, &text);
        }
    }
}
