//! The pointer on the arena and the obstacles: drawing, taking hold, and the marks that show it.

use crate::app::editing::building::{self, dragged, grips, shape_of, tidied};
use crate::app::editing::{Selection, Sketch, Tool};
use crate::app::requests::Editor;
use crate::control::InputError;
use crate::geometry::VectorExt;
use crate::picture::{Color, Moment, Picture, Point, Projection, Rect, Space};
use crate::sim::{Action, Simulation};
use crate::world::{Environment, Obstacle, Vector2, WorldPart};

/// How near the pointer must be to a grip or an edge, in pixels.
const REACH: f64 = 7.0;

/// The canvas, while it shows the obstacles' plane.
#[derive(Clone, Copy)]
pub(super) struct Plan(Projection, Space);

impl Plan {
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
        (self.screen(place) - at).norm() <= REACH
    }

    /// The grip of the selected wall that the pointer is on.
    pub(super) fn grip_at(
        self,
        run: &Simulation,
        selection: &Selection,
        at: Point,
    ) -> Option<Hold> {
        let shape = shape_of(&run.world().environment, selection.wall?)?;
        let grip = grips(&shape).into_iter().position(|grip| self.is_near(grip, at))?;
        Some(Hold::new(run, (selection.wall?, shape), Some(grip)))
    }

    pub(super) fn wall_at(self, run: &Simulation, at: Point) -> Option<Hold> {
        let part = building::part_near(run.world(), self.place(at), REACH / self.0.scale)?;
        Some(Hold::new(run, (part, shape_of(&run.world().environment, part)?), None))
    }

    pub(super) fn start(self, run: &Simulation, tool: Tool, at: Point) -> Hold {
        let at = tidied(self.place(at), run.disks().0.mean_radius);
        Hold::new(run, tool.start(&run.world().environment, at), Some(0))
    }

    /// Adds a corner to the polygon, or closes it. Returns the part that it has then become.
    pub(super) fn add_corner(
        self,
        editor: &mut Editor<'_>,
        sketch: &mut Sketch,
        at: Point,
    ) -> Option<WorldPart> {
        let (run, corners) = (editor.session.run(), &mut sketch.corners);
        if !corners.first().into_iter().chain(corners.last()).any(|&end| self.is_near(end, at)) {
            corners.push(tidied(self.place(at), run.disks().0.mean_radius));
            return None;
        }
        (corners.len() > 2).then_some(())?;
        let part = WorldPart::Obstacle(run.world().environment.obstacles.len());
        let mut hold =
            Hold::new(run, (part, Obstacle::Polygon { points: std::mem::take(corners) }), None);
        hold.reshape(editor, hold.shape.clone());
        hold.finish(editor).then_some(part)
    }
}

/// A wall that is being dragged. It follows the pointer wherever it fits, and waits where it does not.
pub(super) struct Hold {
    pub(super) part: WorldPart,
    grip: Option<usize>,
    /// Both as they were at the press.
    environment: Environment,
    shape: Obstacle,
    /// The shape that the pointer asks for, if that cannot be, and why not.
    refused: Option<(Obstacle, String)>,
}

impl Hold {
    fn new(run: &Simulation, (part, shape): (WorldPart, Obstacle), grip: Option<usize>) -> Self {
        Self { part, grip, environment: run.world().environment.clone(), shape, refused: None }
    }

    pub(super) fn drag(&mut self, editor: &mut Editor<'_>, plan: Plan, [from, to]: [Point; 2]) {
        let size = editor.session.run().disks().0.mean_radius;
        self.reshape(
            editor,
            dragged(&self.shape, self.grip, plan.place(to) - plan.place(from), size),
        );
    }

    fn reshape(&mut self, editor: &mut Editor<'_>, shape: Obstacle) {
        let run = editor.session.run();
        let environment =
            building::with_part(run, &self.environment, self.part, Some(shape.clone()));
        let explain = |error: InputError| match error {
            InputError::InWall { disk, .. } => {
                format!("disk {} or its goal is in the way", disk + 1)
            }
            other => other.to_string(),
        };
        let outcome = match shape.fault() {
            Some(_) if !matches!(shape, Obstacle::Polygon { .. }) => {
                Err("it would have no inside".to_owned())
            }
            Some(fault) => Err(fault.to_owned()),
            None if environment == run.world().environment => Ok(()),
            None => editor.session.act(Action::Environment(environment)).map_err(explain),
        };
        self.refused = outcome.err().map(|reason| (shape, reason));
    }

    /// Returns whether the wall is where the pointer left it, and else says why not.
    pub(super) fn finish(&self, editor: &mut Editor<'_>) -> bool {
        match &self.refused {
            Some((_, reason)) => editor.notice.complain(format!("It cannot go there: {reason}.")),
            None => *editor.notice = Default::default(),
        }
        self.refused.is_none()
    }
}

/// The selected wall with its grips, a shape that is refused, and a polygon in the making.
pub(super) fn mark(
    picture: &mut Picture,
    moment: &Moment<'_>,
    plan: Plan,
    (selection, sketch, hold): (&Selection, &Sketch, Option<&Hold>),
    pointer: Option<Point>,
) {
    let theme = moment.theme;
    let mut outline = |shape: &Obstacle, color: Color| {
        let corners = shape.outline(0.1 / plan.0.scale).into_iter();
        picture.outline(corners.map(|at| plan.screen(at)), color.pen(1.6));
    };
    let selected = selection.wall.and_then(|part| shape_of(&moment.run.world().environment, part));
    selected.iter().for_each(|shape| outline(shape, theme.text));
    hold.and_then(|hold| hold.refused.as_ref())
        .inspect(|refused| outline(&refused.0, theme.danger));
    let corners = sketch.corners.iter().map(|&at| plan.screen(at));
    picture.line(corners.clone().chain(pointer), theme.text.pen(1.6));
    for at in selected.iter().flat_map(grips).map(|at| plan.screen(at)).chain(corners) {
        picture.fill(Rect::around(at, 10.0, 10.0), 2.0, theme.text);
        picture.fill(Rect::around(at, 6.0, 6.0), 1.0, theme.background);
    }
}
