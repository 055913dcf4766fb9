//! Drawing, dragging and resizing walls with the pointer, and the outlines and handles shown
//! meanwhile.

pub(super) mod bar;

use super::Overlays;
use crate::app::editing::walls::{self, dragged, handles, rounded, shape_of};
use crate::app::editing::{DrawTool, Selection, WallSketch};
use crate::app::requests::Editor;
use crate::app::view::Viewport;
use crate::control::InputError;
use crate::geometry::VectorExt;
use crate::picture::{Color, Moment, Picture, Point, Projection, Rect, Space};
use crate::sim::{Action, Simulation};
use crate::world::{Environment, Obstacle, Vector2, WorldPart};

/// How close the pointer must be to a handle or an edge, in logical pixels.
const PICK_RADIUS: f64 = 7.0;

/// Converts between the screen and the xy plane, in which obstacles are defined. It exists only
/// while the canvas shows that plane.
#[derive(Clone, Copy)]
pub(super) struct TopView(Projection, Space);

impl TopView {
    pub(super) fn of(view: Projection, space: Space) -> Option<Self> {
        space.is_from_above().then_some(Self(view, space))
    }

    fn place(self, at: Point) -> Vector2 {
        Vector2::padded(&self.1.lift(&[0.0; 2], self.0.world(at)))
    }

    fn screen(self, at: Vector2) -> Point {
        self.0.screen(self.1.show(at.as_slice()))
    }

    fn is_near(self, place: Vector2, at: Point) -> bool {
        (self.screen(place) - at).norm() <= PICK_RADIUS
    }

    /// Starts resizing the selected wall, if the pointer is on one of its handles.
    pub(super) fn handle_at(
        self,
        run: &Simulation,
        selection: &Selection,
        at: Point,
    ) -> Option<WallDrag> {
        let shape = shape_of(&run.world().environment, selection.wall?)?;
        let handle = handles(&shape).into_iter().position(|handle| self.is_near(handle, at))?;
        Some(WallDrag::new(run, (selection.wall?, shape), Some(handle)))
    }

    /// Starts moving the wall under the pointer, if there is one.
    pub(super) fn wall_at(self, run: &Simulation, at: Point) -> Option<WallDrag> {
        let part = walls::part_near(run.world(), self.place(at), PICK_RADIUS / self.0.scale)?;
        Some(WallDrag::new(run, (part, shape_of(&run.world().environment, part)?), None))
    }

    /// Starts drawing a new wall.
    pub(super) fn start(self, run: &Simulation, tool: DrawTool, at: Point) -> WallDrag {
        let at = rounded(self.place(at), run.disks().0.mean_radius);
        WallDrag::new(run, tool.start(&run.world().environment, at), Some(0))
    }

    /// Adds a corner to the polygon, or closes it on a click at its first or last corner. Returns
    /// the new obstacle once it is closed.
    pub(super) fn add_corner(
        self,
        editor: &mut Editor<'_>,
        sketch: &mut WallSketch,
        at: Point,
    ) -> Option<WorldPart> {
        let (run, corners) = (editor.session.run(), &mut sketch.corners);
        if !corners.first().into_iter().chain(corners.last()).any(|&end| self.is_near(end, at)) {
            corners.push(rounded(self.place(at), run.disks().0.mean_radius));
            return None;
        }
        (corners.len() > 2).then_some(())?;
        let part = WorldPart::Obstacle(run.world().environment.obstacles.len());
        let mut wall_drag =
            WallDrag::new(run, (part, Obstacle::Polygon { points: std::mem::take(corners) }), None);
        wall_drag.reshape(editor, wall_drag.shape.clone());
        wall_drag.finish(editor).then_some(part)
    }
}

/// A wall being dragged. It follows the pointer where it fits, and otherwise stays at its last
/// valid position.
pub(super) struct WallDrag {
    pub(super) part: WorldPart,
    handle: Option<usize>,
    /// The environment and the wall's shape at the start of the drag.
    environment: Environment,
    shape: Obstacle,
    /// The shape under the pointer, if it is invalid, with the reason.
    rejected: Option<(Obstacle, String)>,
}

impl WallDrag {
    fn new(run: &Simulation, (part, shape): (WorldPart, Obstacle), handle: Option<usize>) -> Self {
        Self { part, handle, environment: run.world().environment.clone(), shape, rejected: None }
    }

    pub(super) fn drag(
        &mut self,
        editor: &mut Editor<'_>,
        top_view: TopView,
        [from, to]: [Point; 2],
    ) {
        let mean_radius = editor.session.run().disks().0.mean_radius;
        self.reshape(
            editor,
            dragged(
                &self.shape,
                self.handle,
                top_view.place(to) - top_view.place(from),
                mean_radius,
            ),
        );
    }

    fn reshape(&mut self, editor: &mut Editor<'_>, shape: Obstacle) {
        let run = editor.session.run();
        let environment = walls::with_part(run, &self.environment, self.part, Some(shape.clone()));
        let explain = |error: InputError| match error {
            InputError::InWall { disk, .. } => {
                format!("disk {} or its goal is in the way", disk + 1)
            }
            other => other.to_string(),
        };
        let outcome = match shape.shape_error() {
            Some(_) if !matches!(shape, Obstacle::Polygon { .. }) => {
                Err("it would have zero area".to_owned())
            }
            Some(problem) => Err(problem.to_owned()),
            None if environment == run.world().environment => Ok(()),
            None => editor.session.act(Action::Environment(environment)).map_err(explain),
        };
        self.rejected = outcome.err().map(|reason| (shape, reason));
    }

    /// Returns whether the last requested shape was accepted. If not, tells the user why.
    pub(super) fn finish(&self, editor: &mut Editor<'_>) -> bool {
        match &self.rejected {
            Some((_, reason)) => {
                editor.notice.error(format!("The wall cannot go there: {reason}."))
            }
            None => *editor.notice = Default::default(),
        }
        self.rejected.is_none()
    }
}

/// Draws the selected wall with its handles, any rejected shape, and an unfinished polygon.
pub(super) fn draw_overlay(
    picture: &mut Picture,
    moment: &Moment<'_>,
    Overlays { selection, sketch, drag, .. }: Overlays<'_>,
    viewport: &Viewport,
) {
    let top_view = viewport.projection().and_then(|view| TopView::of(view, moment.look.space));
    let Some(top_view) = top_view else { return };
    let (wall_drag, pointer) = (drag.wall(), viewport.pointer);
    let theme = moment.theme;
    let mut outline = |shape: &Obstacle, color: Color| {
        let corners = shape.outline(0.1 / top_view.0.scale).into_iter();
        picture.outline(corners.map(|at| top_view.screen(at)), color.pen(1.6));
    };
    let selected = selection.wall.and_then(|part| shape_of(&moment.run.world().environment, part));
    selected.iter().for_each(|shape| outline(shape, theme.text));
    wall_drag
        .and_then(|wall_drag| wall_drag.rejected.as_ref())
        .inspect(|rejected| outline(&rejected.0, theme.danger));
    let corners = sketch.corners.iter().map(|&at| top_view.screen(at));
    picture.line(corners.clone().chain(pointer), theme.text.pen(1.6));
    for at in selected.iter().flat_map(handles).map(|at| top_view.screen(at)).chain(corners) {
        picture.fill(Rect::around(at, 10.0, 10.0), 2.0, theme.text);
        picture.fill(Rect::around(at, 6.0, 6.0), 1.0, theme.background);
    }
}
