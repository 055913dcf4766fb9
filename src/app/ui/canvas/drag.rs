//! Clicks and drags on the canvas: moving goals, disks and walls, selecting, panning and orbiting.
//!
//! They are handled before the frame is drawn, so that a dragged object does not lag the pointer.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Commands, On, Res, ResMut, Resource, Result};
use bevy_egui::EguiContexts;
use bevy_egui::egui::{Key, Modifiers, MultiTouchInfo, PointerButton};

use super::walls::{TopView, WallDrag, WallEditor};
use crate::app::editing::{Selection, SelectionTarget, WallSketch};
use crate::app::requests::{Editor, ViewRequest};
use crate::app::ui::paint;
use crate::app::ui::pointer::{self, PointerEvent};
use crate::app::view::{CancelDrag, ViewState, Viewport};
use crate::geometry::{Vector, VectorExt};
use crate::picture::{Pickable, Point, Projection, Rect, Space};
use crate::platform::is_touch_screen;
use crate::sim::Action;
use crate::tree::Disk;

/// A press that moves no more than this many logical pixels is a click. A finger slips more.
const DRAG_THRESHOLD: f64 = 3.0;
const TOUCH_DRAG_THRESHOLD: f64 = 8.0;

enum DragKind {
    /// Moves the selected disks or goals. Holds their positions at the start of the drag.
    MoveSelection(Vec<Vector<3>>),
    /// Turns a robot, or the heading at its goal, toward the pointer.
    Turn(SelectionTarget, Disk),
    Wall(Box<WallDrag>),
    BoxSelect,
    Pan,
    Orbit,
}

/// A mouse button that is down.
struct Press {
    kind: DragKind,
    button: PointerButton,
    pressed: Option<Pickable>,
    modifiers: Modifiers,
    from: Point,
    at: Point,
    has_moved: bool,
}

impl Press {
    fn selection_box(&self) -> Option<Rect> {
        let size = (self.at - self.from).abs();
        (matches!(self.kind, DragKind::BoxSelect) && self.has_moved)
            .then(|| Rect::around(self.from.toward(self.at, 0.5), size.x, size.y))
    }
}

/// The drag in progress, if any.
#[derive(Resource, Default)]
pub(in crate::app::ui) struct Drag(Option<Press>);

impl Drag {
    pub(super) fn is_held(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn wall(&self) -> Option<&WallDrag> {
        if let DragKind::Wall(wall_drag) = &self.0.as_ref()?.kind { Some(wall_drag) } else { None }
    }

    /// The rectangle of a box selection.
    pub(super) fn selection_box(&self) -> Option<Rect> {
        self.0.as_ref()?.selection_box()
    }
}

pub(super) fn cancel_drag(_: On<CancelDrag>, mut drag: ResMut<Drag>) {
    drag.0 = None;
}

/// The state that a drag can change.
#[derive(SystemParam)]
pub(in crate::app::ui) struct DragContext<'w, 's> {
    editor: Editor<'w>,
    selection: ResMut<'w, Selection>,
    sketch: ResMut<'w, WallSketch>,
    viewport: ResMut<'w, Viewport>,
    view_state: Res<'w, ViewState>,
    out: Commands<'w, 's>,
}

pub(in crate::app::ui) fn handle_pointer(
    mut contexts: EguiContexts,
    mut drag: ResMut<Drag>,
    mut context: DragContext,
) -> Result {
    let Some(area) = context.viewport.area else { return Ok(()) };
    let ctx = contexts.ctx_mut()?;
    if let Some(fingers) = ctx.multi_touch() {
        // The second finger ends whatever the first was dragging.
        if drag.0.take().is_some() {
            context.editor.commit();
        }
        if paint::area(area).contains(fingers.start_pos) {
            context.pinch(&fingers);
        }
        return Ok(());
    }
    // On a slow machine, the key may go down or up in the same frame as the mouse button.
    let is_snapping_off = ctx.input(|input| input.modifiers.command);
    context.sketch.is_snapping_off |= is_snapping_off;
    if ctx.input(|input| input.key_pressed(Key::Enter)) && !ctx.text_edit_focused() {
        context.wall_editor().end_chain();
    }
    for event in pointer::events(ctx, paint::area(area)) {
        if let (PointerEvent::Press(at, _, modifiers), None) = (event, &drag.0) {
            context.viewport.select_pane_at(at);
            context.sketch.is_snapping_off |= modifiers.command;
            if ctx.text_edit_focused() {
                ctx.memory_mut(|memory| memory.stop_text_input());
                // The wall must stay selected until its field has applied the typed number.
                if context.selection.wall.is_some() && context.sketch.tool.is_none() {
                    continue;
                }
            }
        }
        let Some(view) = context.viewport.projection() else { break };
        match (event, &mut drag.0) {
            (PointerEvent::Press(at, button, modifiers), None) => {
                drag.0 = Some(context.press(view, at, button, modifiers))
            }
            (PointerEvent::Move(at), Some(press)) => context.pointer_moved(press, at),
            (PointerEvent::Release(at), Some(press)) => {
                context.pointer_moved(press, at);
                context.release(press, &view);
                drag.0 = None;
            }
            _ => {}
        }
    }
    // Reapply the drag every frame, or the controller would pull a held disk from under the
    // pointer.
    if let Some((press, view)) = drag.0.as_mut().zip(context.viewport.projection()) {
        context.move_dragged(press, &view);
    }
    context.sketch.is_snapping_off = is_snapping_off;
    Ok(())
}

fn draggable(target: Pickable) -> Option<(SelectionTarget, Disk)> {
    match target {
        Pickable::Goal(disk) => Some((SelectionTarget::Goal, disk)),
        Pickable::Disk(disk) => Some((SelectionTarget::Disk, disk)),
        Pickable::Line(_) | Pickable::Node(_) | Pickable::Heading(_) | Pickable::GoalHeading(_) => {
            None
        }
    }
}

fn turnable(target: Pickable) -> Option<(SelectionTarget, Disk)> {
    match target {
        Pickable::Heading(disk) => Some((SelectionTarget::Disk, disk)),
        Pickable::GoalHeading(disk) => Some((SelectionTarget::Goal, disk)),
        _ => None,
    }
}

impl<'w> DragContext<'w, '_> {
    fn space(&self) -> Space {
        self.view_state.space(self.editor.session.scene())
    }

    fn wall_editor(&mut self) -> WallEditor<'_, 'w> {
        let (editor, sketch, selection) =
            (&mut self.editor, &mut *self.sketch, &mut *self.selection);
        WallEditor { editor, sketch, selection }
    }

    /// Pans and zooms, so that the scene stays under two fingers.
    fn pinch(&mut self, fingers: &MultiTouchInfo) {
        let center = paint::to_point(fingers.center_pos);
        let before = paint::to_point(fingers.center_pos - fingers.translation_delta);
        let mean_radius = self.editor.session.run().disks().0.mean_radius;
        self.viewport.select_pane_at(center);
        self.viewport.pan(center - before);
        self.viewport.zoom(center, fingers.zoom_delta.into(), mean_radius);
    }

    /// The wall edit that a press starts, if any. A tool comes first. Resize handles take precedence
    /// over disks and goals, which take precedence over the rest of a wall.
    fn press_wall(&self, top_view: TopView, at: Point, is_on_disk: bool) -> Option<WallDrag> {
        let run = self.editor.session.run();
        WallDrag::with_tool(run, &self.sketch, top_view, at)
            .or_else(|| top_view.handle_at(run, &self.selection, at))
            .or_else(|| top_view.wall_at(run, at).filter(|_| !is_on_disk))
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
        let top_view = TopView::of(view, self.space());
        let on_wall = top_view.and_then(|top_view| {
            self.press_wall(top_view, at, pressed.and_then(draggable).is_some())
        });
        let kind = match pressed.and_then(draggable) {
            _ if button != PointerButton::Primary => DragKind::Pan,
            _ if let Some((target, disk)) = pressed.and_then(turnable) => {
                self.editor.commit();
                DragKind::Turn(target, disk)
            }
            _ if modifiers.shift && self.sketch.tool.is_none() => DragKind::BoxSelect,
            _ if let Some(wall_drag) = on_wall => {
                self.editor.commit();
                if let Some(part) = wall_drag.grabbed_part() {
                    *self.selection = Selection { wall: Some(part), ..Selection::default() };
                }
                DragKind::Wall(Box::new(wall_drag))
            }
            Some((selected, disk)) => {
                self.editor.commit();
                if !self.selection.disks.contains(&disk) {
                    self.selection.disks = vec![disk];
                }
                (self.selection.target, self.selection.wall) = (selected, None);
                DragKind::MoveSelection(
                    self.selection.places(self.editor.session.run(), self.space()),
                )
            }
            None if self.space().is_3d() => DragKind::Orbit,
            None => DragKind::Pan,
        };
        Press { kind, button, pressed, modifiers, from: at, at, has_moved: false }
    }

    /// Records the pointer's position, and pans or orbits the camera.
    fn pointer_moved(&mut self, press: &mut Press, at: Point) {
        let threshold = if is_touch_screen() { TOUCH_DRAG_THRESHOLD } else { DRAG_THRESHOLD };
        press.has_moved |= (at - press.from).norm() > threshold;
        let viewport = &mut *self.viewport;
        let Some(camera) = viewport.camera.as_mut().filter(|_| press.has_moved) else { return };
        let shift = at - std::mem::replace(&mut press.at, at);
        match press.kind {
            DragKind::Pan => viewport.pan(shift),
            DragKind::Orbit => {
                let [azimuth, tilt] = camera.view.orbit;
                camera.view.orbit =
                    [azimuth - 0.4 * shift.x, (tilt - 0.4 * shift.y).clamp(0.1, 179.9)];
            }
            DragKind::MoveSelection(_)
            | DragKind::Turn(..)
            | DragKind::Wall(_)
            | DragKind::BoxSelect => {}
        }
    }

    /// Moves the dragged wall, disks or goals to the pointer.
    fn move_dragged(&mut self, press: &mut Press, view: &Projection) {
        if let (DragKind::Wall(wall_drag), true, Some(top_view)) =
            (&mut press.kind, press.has_moved, TopView::of(*view, self.space()))
        {
            self.viewport.frozen = true;
            self.wall_editor().drag(wall_drag, top_view, press.at);
        }
        if let (&DragKind::Turn(target, disk), true) = (&press.kind, press.has_moved) {
            let selection = Selection::of(target, vec![disk]);
            let pointer = self.space().lift(&[0.0; 2], view.world(press.at));
            let action = selection.turn_toward(
                self.editor.session.run(),
                &pointer,
                !self.sketch.is_snapping_off,
            );
            action.into_iter().for_each(|action| self.editor.act(action));
        }
        let (DragKind::MoveSelection(origins), true) = (&press.kind, press.has_moved) else {
            return;
        };
        let (run, shift) = (self.editor.session.run(), view.displacement(press.at - press.from));
        let places = origins.iter().map(|&origin| origin + shift);
        let x = self.selection.configuration(run).1;
        let changes = |action: &Action| match action {
            Action::MoveGoals(places) | Action::MoveDisks(places) => {
                places.iter().any(|(disk, point)| x[disk.index()] != *point)
            }
            _ => false,
        };
        if let Some(action) =
            self.selection.move_to(run, self.space(), view, places).filter(changes)
        {
            self.editor.drag(action);
            let bounded = self.editor.session.bound_script();
            self.editor.notice.check(bounded);
        }
    }

    fn release(&mut self, press: &mut Press, view: &Projection) {
        self.move_dragged(press, view);
        if press.has_moved && matches!(press.kind, DragKind::MoveSelection(_)) {
            self.out.trigger(ViewRequest::DismissHint);
        }
        if let (DragKind::Wall(wall_drag), Some(top_view)) =
            (&mut press.kind, TopView::of(*view, self.space()))
        {
            self.wall_editor().release(wall_drag, top_view, [press.from, press.at]);
        } else if self.sketch.tool.is_some() {
            if press.button == PointerButton::Secondary && !press.has_moved {
                self.wall_editor().end_chain();
            }
        } else if let Some(selection_box) = press.selection_box() {
            *self.selection = self.within(view, selection_box, press.modifiers.command);
        } else if !press.has_moved && !matches!(press.kind, DragKind::Turn(..)) {
            self.click(press);
        }
        self.editor.commit();
    }

    fn click(&mut self, press: &Press) {
        let selection = &mut *self.selection;
        selection.wall = None;
        match (press.pressed, press.pressed.and_then(draggable)) {
            (_, Some((selected, disk))) if press.modifiers.shift => {
                match selection.disks.iter().position(|&other| other == disk) {
                    Some(place) => _ = selection.disks.remove(place),
                    None => selection.disks.push(disk),
                }
                selection.target = selected;
            }
            (_, Some((_, disk))) => selection.disks = vec![disk],
            (Some(Pickable::Line(cluster)), _) => {
                selection.disks = self.editor.session.run().tree().members(cluster).to_vec()
            }
            _ => selection.disks.clear(),
        }
    }

    /// Selects the goals in a rectangle. Selects the disks instead if there are more of them in it,
    /// or if `only_disks` is set.
    fn within(&self, view: &Projection, selection_box: Rect, only_disks: bool) -> Selection {
        let run = self.editor.session.run();
        let [goals, disks] = [SelectionTarget::Goal, SelectionTarget::Disk].map(|selected| {
            let mut selection =
                Selection::of(selected, Disk::all(run.positions().disk_count()).collect());
            let places = selection.places(run, self.space());
            selection.disks.retain(|&disk| selection_box.touches(view.screen(places[disk]), 0.0));
            selection
        });
        if only_disks || disks.disks.len() > goals.disks.len() { disks } else { goals }
    }
}
