//! What presses, drags and clicks do to walls.
//!
//! An existing wall follows the pointer at once, and stays at its last valid place where it does not
//! fit. A new wall or a stroke of cells is only a preview until the button is released.

use super::{PICK_RADIUS, TopView};
use crate::app::editing::cells::{self, Grid, Stroke};
use crate::app::editing::snapping::Snapped;
use crate::app::editing::{DrawTool, Selection, WallSketch, walls};
use crate::app::requests::Editor;
use crate::picture::Point;
use crate::sim::Simulation;
use crate::wording;
use crate::world::{Environment, Obstacle, Vector2, WorldPart};

/// The shape under the pointer.
pub(super) struct Preview {
    pub(super) shape: Snapped<Obstacle>,
    /// Why the wall cannot have this shape, if it cannot.
    pub(super) problem: Option<String>,
}

impl Preview {
    pub(super) fn new(run: &Simulation, part: WorldPart, shape: Snapped<Obstacle>) -> Self {
        Self { problem: walls::check(run, part, &shape.value).err(), shape }
    }
}

pub(super) enum Gesture {
    /// Moves a wall, or one of its handles.
    Grab {
        part: WorldPart,
        handle: Option<usize>,
        /// The environment and the wall's shape at the start of the drag.
        environment: Environment,
        shape: Obstacle,
        from: Vector2,
    },
    /// Draws a shape with a tool, from a snapped point.
    Draw(DrawTool, Vector2),
    Paint(Stroke),
}

/// A press on the canvas that edits walls.
pub(in crate::app::ui::canvas) struct WallDrag {
    pub(super) gesture: Gesture,
    pub(super) preview: Option<Preview>,
}

/// Where a tool would put its next point.
pub(super) fn next_point(
    run: &Simulation,
    sketch: &WallSketch,
    (tool, top_view): (DrawTool, TopView),
    at: Point,
) -> Snapped<Vector2> {
    let ends =
        Vec::from_iter(sketch.corners.first().into_iter().chain(sketch.corners.last()).copied());
    if let Some(&end) = ends.iter().rev().find(|&&end| top_view.is_near(end, at)) {
        return Snapped { value: end, targets: vec![[end; 2]] };
    }
    let part = tool.part(&run.world().environment);
    top_view.snapping(run, sketch, part, tool == DrawTool::Segment).point(top_view.place(at), &ends)
}

pub(super) fn segment(sketch: &WallSketch, from: Vector2, to: Vector2) -> Obstacle {
    Obstacle::Segment { from, to, thickness: sketch.settings.thickness }
}

impl WallDrag {
    pub(super) fn grab(
        run: &Simulation,
        part: WorldPart,
        handle: Option<usize>,
        from: Vector2,
    ) -> Option<Self> {
        let environment = run.world().environment.clone();
        let shape = walls::shape_of(&environment, part)?;
        Some(Self {
            gesture: Gesture::Grab { part, handle, environment, shape, from },
            preview: None,
        })
    }

    /// Starts to use the active tool, if there is one.
    pub(in crate::app::ui::canvas) fn with_tool(
        run: &Simulation,
        sketch: &WallSketch,
        top_view: TopView,
        at: Point,
    ) -> Option<Self> {
        let (tool, settings) = (sketch.tool?, sketch.settings);
        let gesture = if tool.edits_cells() {
            let (grid, blocks) = (Grid::of(run, settings.cell(run)), tool == DrawTool::Paint);
            Gesture::Paint(Stroke::new(grid, blocks, settings.brush, top_view.place(at)))
        } else {
            Gesture::Draw(tool, next_point(run, sketch, (tool, top_view), at).value)
        };
        Some(Self { gesture, preview: None })
    }

    /// The existing wall that is being moved or resized.
    pub(in crate::app::ui::canvas) fn grabbed_part(&self) -> Option<WorldPart> {
        if let Gesture::Grab { part, .. } = self.gesture { Some(part) } else { None }
    }
}

/// The state that a gesture changes.
pub(in crate::app::ui::canvas) struct WallEditor<'a, 'w> {
    pub(in crate::app::ui::canvas) editor: &'a mut Editor<'w>,
    pub(in crate::app::ui::canvas) sketch: &'a mut WallSketch,
    pub(in crate::app::ui::canvas) selection: &'a mut Selection,
}

impl WallEditor<'_, '_> {
    pub(in crate::app::ui::canvas) fn drag(
        &mut self,
        wall_drag: &mut WallDrag,
        top_view: TopView,
        pointer: Point,
    ) {
        let (run, at) = (self.editor.session.run(), top_view.place(pointer));
        match wall_drag.gesture {
            Gesture::Grab { part, handle, ref environment, ref shape, from } => {
                let is_segment = matches!(shape, Obstacle::Segment { .. });
                let snapping = top_view.snapping(run, self.sketch, part, is_segment);
                let dragged = match handle {
                    Some(handle) => {
                        snapping.resized(shape, handle, walls::handles(shape)[handle] + (at - from))
                    }
                    None => snapping.moved(shape, [from, at]),
                };
                let mut preview = Preview::new(run, part, dragged);
                if preview.problem.is_none() {
                    let shape = Some(preview.shape.value.clone());
                    let environment = walls::with_part(run, environment, part, shape);
                    preview.problem = self.editor.set_walls(environment).err();
                }
                wall_drag.preview = Some(preview);
            }
            Gesture::Draw(DrawTool::Polygon, _) => {}
            Gesture::Draw(tool, from) => {
                let part = tool.part(&run.world().environment);
                let snapping = top_view.snapping(run, self.sketch, part, tool == DrawTool::Segment);
                let shape = match tool {
                    DrawTool::Segment => {
                        snapping.point(at, &[from]).map(|to| segment(self.sketch, from, to))
                    }
                    DrawTool::Circle => snapping.circle_to(from, at),
                    _ => snapping.box_to(from, at),
                };
                wall_drag.preview = Some(Preview::new(run, part, shape));
            }
            Gesture::Paint(ref mut stroke) => stroke.extend_to(at),
        }
    }

    /// Ends a gesture in which the pointer went from one point to another.
    pub(in crate::app::ui::canvas) fn release(
        &mut self,
        wall_drag: &mut WallDrag,
        top_view: TopView,
        [from, to]: [Point; 2],
    ) {
        if wall_drag.grabbed_part().is_none() {
            // A number that was typed just before the press is an undo step of its own.
            self.editor.commit();
        }
        let is_click = (to - from).norm() <= PICK_RADIUS;
        match (&mut wall_drag.gesture, wall_drag.preview.take()) {
            (Gesture::Grab { .. }, Some(Preview { problem: Some(reason), .. })) => {
                self.editor.refuse_wall(&reason)
            }
            (Gesture::Paint(stroke), _) => self.paint(stroke),
            (Gesture::Draw(DrawTool::Polygon, _), _) => {
                let run = self.editor.session.run();
                let corner = next_point(run, self.sketch, (DrawTool::Polygon, top_view), to);
                self.add_corner(corner.value)
            }
            (&mut Gesture::Draw(DrawTool::Segment, at), _) if is_click => self.extend_chain(at),
            (&mut Gesture::Draw(tool, _), Some(preview)) if !is_click => {
                self.sketch.corners.clear();
                self.add(tool, preview.shape.value);
            }
            _ => {}
        }
    }

    /// Adds a wall and selects it, so that its size can be typed. Returns whether it fits.
    fn add(&mut self, tool: DrawTool, shape: Obstacle) -> bool {
        let part = tool.part(&self.editor.session.run().world().environment);
        let fits = self.editor.place_wall(part, shape);
        if fits {
            *self.selection = Selection { wall: Some(part), ..Selection::default() };
        }
        fits
    }

    /// Adds a corner to the polygon. Its first or last corner closes it.
    fn add_corner(&mut self, at: Vector2) {
        let corners = &mut self.sketch.corners;
        if ![corners.first(), corners.last()].contains(&Some(&at)) {
            corners.push(at);
        } else if corners.len() > 2 {
            self.end_chain();
        }
    }

    /// Adds a segment from the chain's last point. The chain ends at its first or last point.
    fn extend_chain(&mut self, at: Vector2) {
        let (first, last) = (self.sketch.corners.first().copied(), self.sketch.corners.last());
        match last.copied() {
            None => self.sketch.corners.push(at),
            Some(last) if last == at || (first == Some(at) && self.sketch.corners.len() == 2) => {
                self.end_chain()
            }
            Some(last) if !self.add(DrawTool::Segment, segment(self.sketch, last, at)) => {}
            Some(_) if first == Some(at) => self.end_chain(),
            Some(_) => self.sketch.corners.push(at),
        }
    }

    /// Ends a chain of segments, or closes a polygon.
    pub(in crate::app::ui::canvas) fn end_chain(&mut self) {
        let points = std::mem::take(&mut self.sketch.corners);
        if self.sketch.tool == Some(DrawTool::Polygon) && !points.is_empty() {
            self.add(DrawTool::Polygon, Obstacle::Polygon { points });
        }
    }

    /// Applies a stroke to the map, which it first makes if there is none.
    fn paint(&mut self, stroke: &mut Stroke) {
        let run = self.editor.session.run();
        let occupied = stroke.occupied(run);
        stroke.cells.retain(|cell| !occupied.contains(cell));
        let map = match &run.world().environment.map {
            Some(map) => Some(stroke.applied_to(map)),
            None if stroke.blocks && !stroke.cells.is_empty() => Some(
                cells::empty_map(run, stroke.grid.cell).and_then(|map| stroke.applied_to(&map)),
            ),
            None => None,
        };
        if !occupied.is_empty() {
            let cells = wording::count(occupied.len(), "cell");
            self.editor
                .notice
                .info(format!("{cells} stayed free: a disk or a goal is in the way."));
        }
        if let Some(map) = map.and_then(|map| self.editor.notice.check(map)) {
            self.editor.set_map(Some(map));
        }
    }
}
