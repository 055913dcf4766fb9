//! What the canvas shows for editing walls: the scale bar, the grid, the selected wall's handles,
//! previews with their sizes, and what they have snapped to.

use super::TopView;
use super::gestures::{Gesture, Preview, next_point, segment};
use crate::app::editing::cells::{Cell, Grid, Stroke};
use crate::app::editing::snapping::{Feature, grid_spacing};
use crate::app::editing::walls::{handles, shape_of};
use crate::app::editing::{DrawTool, WallSketch};
use crate::app::ui::canvas::Overlays;
use crate::app::view::Viewport;
use crate::picture::canvas::scale;
use crate::picture::{Align, Color, Moment, Picture, Point, Rect, Theme, font, point};
use crate::sim::{Simulation, round_to_step};
use crate::world::{Obstacle, Vector2, bounds, box_corners};

/// A grid is drawn only if its lines are at least this many pixels apart.
const MIN_DRAWN_SPACING: f64 = 5.0;

struct Overlay<'a> {
    picture: Picture,
    top_view: TopView,
    theme: &'a Theme,
    run: &'a Simulation,
    /// The pointer's position, if it is over the canvas.
    pointer: Option<Point>,
}

pub(in crate::app::ui::canvas) fn draw_overlay(
    picture: &mut Picture,
    moment: &Moment<'_>,
    overlays: Overlays<'_>,
    viewport: &Viewport,
) {
    let Overlays { selection, sketch, drag, .. } = overlays;
    let (Some(view), Moment { run, theme, .. }) = (viewport.projection(), moment) else { return };
    if overlays.has_scale_bar(moment) {
        scale::bar(picture, moment, viewport.panes[0], viewport.panes[0].rect);
    }
    let Some(top_view) = TopView::of(view, moment.look.space) else { return };
    let pointer = viewport.pointer;
    let mut overlay = Overlay { picture: Picture::default(), top_view, theme, run, pointer };
    let gesture = drag.wall().map(|wall_drag| &wall_drag.gesture);
    let preview = drag.wall().and_then(|wall_drag| wall_drag.preview.as_ref());
    if sketch.tool.is_some_and(DrawTool::edits_cells) {
        let stroke = if let Some(Gesture::Paint(stroke)) = gesture { Some(stroke) } else { None };
        overlay.painting(sketch, stroke);
    } else if (sketch.tool.is_some() || preview.is_some()) && !sketch.is_snapping_off {
        overlay.grid(Vector2::zeros(), grid_spacing(top_view.pixel()));
    }
    if let Some(shape) = selection.wall.and_then(|part| shape_of(&run.world().environment, part)) {
        overlay.outline(&shape, theme.text);
        // With a tool on, a press on a corner starts a new wall.
        handles(&shape)
            .into_iter()
            .filter(|_| sketch.tool.is_none())
            .for_each(|at| overlay.handle(at));
    }
    match (preview, sketch.tool.filter(|tool| !tool.edits_cells())) {
        (Some(preview), _) => {
            overlay.preview(preview, matches!(gesture, Some(Gesture::Grab { handle: None, .. })))
        }
        (None, Some(tool)) => overlay.next_click(sketch, tool),
        (None, None) => {}
    }
    if !overlay.picture.shapes.is_empty() {
        picture.add_clipped(view.rect, overlay.picture);
    }
}

impl Overlay<'_> {
    fn screen<const N: usize>(&self, places: [Vector2; N]) -> [Point; N] {
        places.map(|at| self.top_view.screen(at))
    }

    /// Draws the lines of a square grid that has a vertex at `origin`.
    fn grid(&mut self, origin: Vector2, spacing: f64) {
        let view = self.top_view.0;
        if spacing * view.scale < MIN_DRAWN_SPACING {
            return;
        }
        let visible = bounds(view.rect.corners().into_iter().map(|at| self.top_view.place(at)));
        for axis in 0..2 {
            let [first, last] = visible.map(|at| ((at - origin)[axis] / spacing).ceil() as i64);
            for index in first..last {
                let mut ends = visible;
                ends.iter_mut().for_each(|at| at[axis] = origin[axis] + index as f64 * spacing);
                let opacity = if index % 5 == 0 { 0.15 } else { 0.07 };
                self.picture.line(self.screen(ends), self.theme.line.faded(opacity).pen(1.0));
            }
        }
    }

    fn outline(&mut self, shape: &Obstacle, color: Color) {
        let pixel = self.top_view.pixel();
        match *shape {
            Obstacle::Segment { from, to, thickness } if thickness < 3.0 * pixel => {
                self.picture.line(self.screen([from, to]), color.pen(2.4))
            }
            _ => {
                let corners = shape.outline(0.1 * pixel).into_iter();
                self.picture.outline(corners.map(|at| self.top_view.screen(at)), color.pen(1.6))
            }
        }
    }

    fn handle(&mut self, at: Vector2) {
        let at = self.top_view.screen(at);
        self.picture.fill(Rect::around(at, 10.0, 10.0), 2.0, self.theme.text);
        self.picture.fill(Rect::around(at, 6.0, 6.0), 1.0, self.theme.background);
    }

    /// Marks the corners and edges that something has snapped to.
    fn targets(&mut self, targets: &[Feature]) {
        for &[from, to] in targets {
            match from == to {
                true => {
                    self.picture.ring(self.top_view.screen(from), 8.0, self.theme.accent.pen(2.0))
                }
                false => self.picture.line(self.screen([from, to]), self.theme.accent.pen(2.4)),
            }
        }
    }

    /// A length, with the digits that matter at this zoom.
    fn length(&self, value: f64) -> f64 {
        round_to_step(value, self.top_view.pixel())
    }

    fn position(&self, at: Vector2) -> String {
        format!("x {}, y {}", self.length(at.x), self.length(at.y))
    }

    /// Draws a text beside the pointer.
    fn label(&mut self, text: &str, color: Color) {
        const SIZE: f64 = 12.0;
        let (Some(pointer), rect) = (self.pointer, self.top_view.0.rect) else { return };
        let width = font::width(text, SIZE) + 14.0;
        let below = if pointer.y + 42.0 < rect.bottom { 26.0 } else { -26.0 };
        let at = point((pointer.x + 14.0).min(rect.right - width) + width / 2.0, pointer.y + below);
        self.picture.fill(Rect::around(at, width + 2.0, 22.0), 6.0, self.theme.border);
        self.picture.fill(Rect::around(at, width, 20.0), 5.0, self.theme.panel);
        self.picture.text(at, Align::Center, SIZE, color, text);
    }

    /// Draws a shape with its size, or with its position if it `is_moved` as a whole.
    fn preview(&mut self, Preview { shape, problem }: &Preview, is_moved: bool) {
        let color = if problem.is_some() { self.theme.danger } else { self.theme.text };
        self.outline(&shape.value, color);
        self.targets(&shape.targets);
        let [min, max] = shape.value.bounds();
        let text = match shape.value {
            Obstacle::Circle { center: at, .. } | Obstacle::Segment { from: at, .. }
                if is_moved =>
            {
                self.position(at)
            }
            _ if is_moved => self.position(min),
            Obstacle::Circle { radius, .. } => format!("radius {}", self.length(radius)),
            Obstacle::Segment { from, to, .. } => self.length_and_angle(to - from),
            _ => format!("{} × {}", self.length(max.x - min.x), self.length(max.y - min.y)),
        };
        self.label(&text, color);
    }

    fn length_and_angle(&self, along: Vector2) -> String {
        let degrees = round_to_step(along.y.atan2(along.x).to_degrees(), 0.1);
        format!("length {}, {degrees}°", self.length(along.norm()))
    }

    /// Draws an unfinished polygon or chain, and where a click would put the next point.
    fn next_click(&mut self, sketch: &WallSketch, tool: DrawTool) {
        let (run, top_view, ink) = (self.run, self.top_view, self.theme.text);
        let next = self.pointer.map(|at| next_point(run, sketch, (tool, top_view), at));
        if tool == DrawTool::Polygon {
            let corners = sketch.corners.iter().chain(next.as_ref().map(|next| &next.value));
            self.picture.line(corners.map(|&at| top_view.screen(at)), ink.pen(1.6));
        }
        sketch.corners.iter().for_each(|&at| self.handle(at));
        let Some(next) = next else { return };
        let at = next.value;
        match sketch.corners.last().filter(|&&last| last != at) {
            Some(&last) if tool == DrawTool::Segment => {
                let (part, shape) =
                    (tool.part(&run.world().environment), next.map(|to| segment(sketch, last, to)));
                self.preview(&Preview::new(run, part, shape), false);
            }
            last => {
                self.targets(&next.targets);
                let text = last.map_or(self.position(at), |last| self.length_and_angle(at - last));
                self.label(&text, ink);
            }
        }
        self.picture.dot(top_view.screen(at), 3.5, self.theme.accent);
    }

    /// Draws the map's grid, the stroke so far and the brush.
    fn painting(&mut self, sketch: &WallSketch, stroke: Option<&Stroke>) {
        let (grid, theme) = (Grid::of(self.run, sketch.settings.cell(self.run)), self.theme);
        self.grid(grid.corner, grid.cell);
        if let Some(stroke) = stroke {
            let occupied = stroke.occupied(self.run);
            let color = if stroke.blocks { theme.wall_edge } else { theme.ground };
            self.cells(stroke.grid, stroke.cells.difference(&occupied), color.faded(0.85));
            self.cells(stroke.grid, occupied.iter(), theme.danger.faded(0.3));
        }
        if let Some(pointer) = self.pointer {
            let brush = grid.brush(self.top_view.place(pointer), sketch.settings.brush);
            let covered = bounds(brush.into_iter().flat_map(|cell| grid.bounds(cell)));
            self.picture.outline(self.screen(box_corners(covered)), theme.accent.pen(1.6));
        }
    }

    fn cells<'c>(&mut self, grid: Grid, cells: impl Iterator<Item = &'c Cell>, color: Color) {
        let pieces = cells.map(|&cell| self.screen(box_corners(grid.bounds(cell)))).collect();
        self.picture.area(pieces, color);
    }
}
