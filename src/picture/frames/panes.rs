//! The canvas, whole or split among the strategies that are compared.

use crate::picture::canvas::{self, Marks};
use crate::picture::{Align, Moment, Pickable, Picture, Projection, Rect, font, point};
use crate::scene::View;
use crate::strategy::{PhaseKind, Strategy};
use crate::tick::seconds;

/// The height of a pane's name and figures, above its picture.
const HEADER: f64 = 52.0;
const CAPTION: f64 = 74.0;

/// The rectangle of each pane's picture, in the grid that makes them largest. A grid with a
/// gap must make them much larger, and has its last row in the middle.
pub(super) fn cells(moment: &Moment<'_>, rect: Rect) -> Vec<Rect> {
    let count = 1 + moment.comparisons.len();
    let cell = |index: usize, columns: usize| {
        let cell = rect.cell(index, columns, count.div_ceil(columns));
        let gaps = (index / columns * columns + columns).saturating_sub(count);
        let shift = 0.5 * gaps as f64 * cell.width();
        cell.inset([shift, HEADER, -shift, 0.0])
    };
    let room = |&columns: &usize| {
        let side = cell(0, columns).width().min(1.2 * cell(0, columns).height());
        (side * if count.is_multiple_of(columns) { 1.0 } else { 0.75 }) as u64
    };
    let columns = (1..=count).rev().max_by_key(room).unwrap_or(1);
    (0..count).map(|index| cell(index, columns)).collect()
}

/// One view for each pane, clear of a heading and a caption where there are those.
pub(crate) fn views(
    moment: &Moment<'_>,
    view: View,
    rect: Rect,
    heading: bool,
    caption: bool,
) -> Vec<Projection> {
    if moment.comparisons.is_empty() {
        return vec![Projection::clear_of_text(view, rect, heading, caption)];
    }
    let room = rect.inset([0.0, 0.0, 0.0, CAPTION * f64::from(caption)]);
    cells(moment, room).into_iter().map(|cell| Projection::new(view, cell)).collect()
}

/// The marks are for the first pane. In the others, only the goals can be taken hold of.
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

/// Gives each cell its header, and lets `fill` draw the rest, given the pane's number.
pub(super) fn each(
    picture: &mut Picture,
    moment: &Moment<'_>,
    cells: impl Iterator<Item = Rect>,
    fill: impl Fn(&mut Picture, &Moment<'_>, usize),
) {
    let comparisons = moment.comparisons.iter().map(|(strategy, pane)| (*strategy, pane.as_ref()));
    let panes = [(moment.run.strategy(), Ok(moment))].into_iter().chain(comparisons);
    for (index, (cell, (strategy, pane))) in cells.zip(panes).enumerate() {
        let (mut part, theme) = (Picture::default(), moment.theme);
        let whole = cell.inset([0.0, -HEADER, 0.0, 0.0]);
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
        picture.outline(whole.corners(), theme.border.pen(1.5));
    }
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
    picture.text(
        point(left, rect.top + 17.0),
        Align::Left,
        16.0,
        theme.text,
        &strategy.to_string(),
    );
    let Some(Moment { run, player, .. }) = pane else { return };
    let (verdict, color) = match (run.at_goal(), run.stalled()) {
        (true, _) => ("arrived".to_owned(), theme.phase_color(PhaseKind::Straight)),
        (_, true) => (format!("{} stuck", run.disks_away().count()), theme.danger),
        _ => (format!("{} on the way", run.disks_away().count()), theme.muted),
    };
    picture.text(point(rect.right - 12.0, rect.top + 17.0), Align::Right, 13.0, color, &verdict);

    let ticks = player.history().finish().unwrap_or(u64::MAX).min(run.ticks());
    let overlaps = run.min_clearance().is_some_and(|gap| gap < 0.0);
    let gap = |gap: f64| {
        if gap != 0.0 && gap.abs() < 1e-3 { format!("{gap:.0e}") } else { format!("{gap:.3}") }
    };
    let figures = [
        ("time", Some(format!("{:.1} s", seconds(ticks))), theme.text),
        ("detour", run.least_detour().map(|detour| format!("{detour:.2}")), theme.text),
        ("gap", run.min_clearance().map(gap), if overlaps { theme.danger } else { theme.text }),
    ];
    let (step, size) =
        (((rect.width() - 24.0) / 3.0).min(110.0), (rect.width() / 24.0).floor().clamp(9.0, 13.0));
    for (column, (name, value, ink)) in figures.into_iter().enumerate() {
        let at = point(left + step * column as f64, rect.top + 38.0);
        picture.text(at, Align::Left, size, theme.muted, name);
        picture.text(
            at + point(font::width(name, size) + 5.0, 0.0),
            Align::Left,
            size,
            ink,
            value.as_deref().unwrap_or("–"),
        );
    }
}
