//! Presses and drags on the canvas: moving goals and disks, selecting, panning and orbiting.
//! They act before the frame is drawn, so that what is held does not trail the pointer.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Commands, On, Res, ResMut, Resource, Result};
use bevy_egui::EguiContexts;
use bevy_egui::egui::{Modifiers, PointerButton};

use super::walls::{Hold, Plan};
use crate::app::editing::{Handle, Selection, Sketch, Tool};
use crate::app::requests::{Editor, ViewRequest};
use crate::app::ui::paint;
use crate::app::ui::pointer::{self, Pointing};
use crate::app::view::{LetGo, Viewer, Viewport};
use crate::geometry::{Vector, VectorExt};
use crate::picture::{Pickable, Point, Projection, Rect, Space};
use crate::sim::Action;
use crate::tree::Disk;

/// A press that travels fewer pixels is a click.
const CLICK: f64 = 3.0;

enum Kind {
    /// The selection, and where it was at the press.
    Carry(Vec<Vector<3>>),
    Wall(Box<Hold>),
    /// A click that adds a corner to a polygon.
    Corner,
    Band,
    Pan,
    Orbit,
}

struct Press {
    kind: Kind,
    pressed: Option<Pickable>,
    modifiers: Modifiers,
    from: Point,
    at: Point,
    travelled: bool,
}

impl Press {
    fn band(&self) -> Option<Rect> {
        let size = (self.at - self.from).abs();
        (matches!(self.kind, Kind::Band) && self.travelled)
            .then(|| Rect::around(self.from.toward(self.at, 0.5), size.x, size.y))
    }
}

/// The press that is being held, if one is.
#[derive(Resource, Default)]
pub(in crate::app::ui) struct Drag(Option<Press>);

impl Drag {
    pub(super) fn is_held(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn wall(&self) -> Option<&Hold> {
        if let Kind::Wall(hold) = &self.0.as_ref()?.kind { Some(hold) } else { None }
    }

    /// The rectangle of a box selection.
    pub(super) fn band(&self) -> Option<Rect> {
        self.0.as_ref()?.band()
    }
}

pub(super) fn let_go(_: On<LetGo>, mut drag: ResMut<Drag>) {
    drag.0 = None;
}

/// What a drag can move.
#[derive(SystemParam)]
pub(in crate::app::ui) struct Movables<'w, 's> {
    editor: Editor<'w>,
    selection: ResMut<'w, Selection>,
    sketch: ResMut<'w, Sketch>,
    viewport: ResMut<'w, Viewport>,
    viewer: Res<'w, Viewer>,
    out: Commands<'w, 's>,
}

pub(in crate::app::ui) fn follow_pointer(
    mut contexts: EguiContexts,
    mut drag: ResMut<Drag>,
    mut movables: Movables,
) -> Result {
    let Some(area) = movables.viewport.area else { return Ok(()) };
    for event in pointer::events(contexts.ctx_mut()?, paint::area(area)) {
        if let (Pointing::Press(at, ..), None) = (event, &drag.0) {
            movables.viewport.enter(at);
        }
        let Some(view) = movables.viewport.projection() else { break };
        match (event, &mut drag.0) {
            (Pointing::Press(at, button, modifiers), None) => {
                drag.0 = Some(movables.press(view, at, button, modifiers))
            }
            (Pointing::Move(at), Some(press)) => movables.travel(press, &view, at),
            (Pointing::Release(at), Some(press)) => {
                movables.travel(press, &view, at);
                movables.release(press, &view);
                drag.0 = None;
            }
            _ => {}
        }
    }
    // A held disk would otherwise be pulled from under the pointer.
    if let Some((press, view)) = drag.0.as_mut().zip(movables.viewport.projection()) {
        movables.carry(press, &view);
    }
    Ok(())
}

fn grip(target: Pickable) -> Option<(Handle, Disk)> {
    match target {
        Pickable::Goal(disk) => Some((Handle::Goal, disk)),
        Pickable::Disk(disk) => Some((Handle::Disk, disk)),
        Pickable::Line(_) | Pickable::Node(_) => None,
    }
}

impl Movables<'_, '_> {
    fn space(&self) -> Space {
        self.viewer.space(self.editor.session.scene())
    }

    /// What a press does to the walls, if anything. Disks and goals come before all but a grip.
    fn press_wall(&self, plan: Plan, at: Point, is_on_disk: bool) -> Option<Kind> {
        let run = self.editor.session.run();
        let hold = match self.sketch.tool {
            Some(Tool::Polygon) => return Some(Kind::Corner),
            Some(tool) => plan.start(run, tool, at),
            None => plan
                .grip_at(run, &self.selection, at)
                .or_else(|| plan.wall_at(run, at).filter(|_| !is_on_disk))?,
        };
        Some(Kind::Wall(Box::new(hold)))
    }

    fn press(
        &mut self,
        view: Projection,
        at: Point,
        button: PointerButton,
        modifiers: Modifiers,
    ) -> Press {
        let wanted = |target: Pickable| {
            button == PointerButton::Primary
                && !(modifiers.command && matches!(target, Pickable::Goal(_)))
        };
        let pressed = self.viewport.picture.pick(at, wanted);
        let plan = Plan::of(view, self.space());
        let on_wall =
            plan.and_then(|plan| self.press_wall(plan, at, pressed.and_then(grip).is_some()));
        let kind = match pressed.and_then(grip) {
            _ if button != PointerButton::Primary => Kind::Pan,
            _ if modifiers.shift => Kind::Band,
            _ if let Some(kind) = on_wall => {
                self.editor.commit();
                if let Kind::Wall(hold) = &kind {
                    *self.selection = Selection { wall: Some(hold.part), ..Selection::default() };
                }
                kind
            }
            Some((handle, disk)) => {
                self.editor.commit();
                if !self.selection.disks.contains(&disk) {
                    self.selection.disks = vec![disk];
                }
                (self.selection.handle, self.selection.wall) = (handle, None);
                Kind::Carry(self.selection.places(self.editor.session.run(), self.space()))
            }
            None if self.space().is_3d() => Kind::Orbit,
            None => Kind::Pan,
        };
        Press { kind, pressed, modifiers, from: at, at, travelled: false }
    }

    fn travel(&mut self, press: &mut Press, view: &Projection, at: Point) {
        press.travelled |= (at - press.from).norm() > CLICK;
        let viewport = &mut *self.viewport;
        let Some(camera) = viewport.camera.as_mut().filter(|_| press.travelled) else { return };
        let shift = at - std::mem::replace(&mut press.at, at);
        match press.kind {
            Kind::Pan => {
                camera.view.center =
                    (Vector::from(camera.view.center) - view.displacement(shift)).into();
                viewport.manual = true;
            }
            Kind::Orbit => {
                let [turn, tilt] = camera.view.orbit;
                camera.view.orbit =
                    [turn - 0.4 * shift.x, (tilt - 0.4 * shift.y).clamp(0.1, 179.9)];
            }
            Kind::Carry(_) | Kind::Wall(_) | Kind::Corner | Kind::Band => {}
        }
    }

    fn carry(&mut self, press: &mut Press, view: &Projection) {
        if let (Kind::Wall(hold), true, Some(plan)) =
            (&mut press.kind, press.travelled, Plan::of(*view, self.space()))
        {
            hold.drag(&mut self.editor, plan, [press.from, press.at]);
            self.selection.wall = Some(hold.part);
        }
        let (Kind::Carry(origins), true) = (&press.kind, press.travelled) else { return };
        let (run, shift) = (self.editor.session.run(), view.displacement(press.at - press.from));
        let places = origins.iter().map(|&origin| origin + shift);
        let x = self.selection.configuration(run).1;
        let changes = |action: &Action| match action {
            Action::MoveGoals(places) | Action::MoveDisks(places) => {
                places.iter().any(|(disk, point)| x[disk.index()] != *point)
            }
            _ => false,
        };
        if let Some(action) = self.selection.put(run, self.space(), view, places).filter(changes) {
            self.editor.act(action);
            self.out.trigger(ViewRequest::DismissHint);
            let shed = self.editor.session.shed();
            self.editor.notice.check(shed);
        }
    }

    fn release(&mut self, press: &mut Press, view: &Projection) {
        self.carry(press, view);
        if let Kind::Wall(hold) = &press.kind {
            if press.travelled && hold.finish(&mut self.editor) {
                self.sketch.tool = None;
            }
        } else if let (Kind::Corner, Some(plan)) = (&press.kind, Plan::of(*view, self.space())) {
            self.selection.wall = plan.add_corner(&mut self.editor, &mut self.sketch, press.from);
            self.sketch.tool.take_if(|_| self.selection.wall.is_some());
        } else if let Some(band) = press.band() {
            *self.selection = self.within(view, band, press.modifiers.command);
        } else if !press.travelled {
            self.click(press);
        }
        self.editor.commit();
    }

    fn click(&mut self, press: &Press) {
        let selection = &mut *self.selection;
        selection.wall = None;
        match (press.pressed, press.pressed.and_then(grip)) {
            (_, Some((handle, disk))) if press.modifiers.shift => {
                match selection.disks.iter().position(|&other| other == disk) {
                    Some(place) => _ = selection.disks.remove(place),
                    None => selection.disks.push(disk),
                }
                selection.handle = handle;
            }
            (_, Some((_, disk))) => selection.disks = vec![disk],
            (Some(Pickable::Line(cluster)), _) => {
                selection.disks = self.editor.session.run().tree().members(cluster).to_vec()
            }
            _ => selection.disks.clear(),
        }
    }

    /// The goals in a rectangle, or the disks if there are more of those or they are asked for.
    fn within(&self, view: &Projection, band: Rect, only_disks: bool) -> Selection {
        let run = self.editor.session.run();
        let [goals, disks] = [Handle::Goal, Handle::Disk].map(|handle| {
            let mut selection =
                Selection::of(handle, Disk::all(run.positions().disk_count()).collect());
            let places = selection.places(run, self.space());
            selection.disks.retain(|&disk| band.touches(view.screen(places[disk]), 0.0));
            selection
        });
        if only_disks || disks.disks.len() > goals.disks.len() { disks } else { goals }
    }
}
