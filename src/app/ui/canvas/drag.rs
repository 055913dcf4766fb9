//! Presses and drags on the canvas: moving goals and disks, selecting, panning and orbiting.

use bevy_egui::egui::{Modifiers, PointerButton};

use crate::app::editing::{Handle, Selection};
use crate::app::ui::Workspace;
use crate::app::ui::pointer::Pointing;
use crate::geometry::{Vector, VectorExt};
use crate::picture::{Point, Projection, Rect, Target};
use crate::sim::Action;
use crate::tree::Disk;

/// A press that travels fewer pixels is a click.
const CLICK: f64 = 3.0;

enum Kind {
    /// The selection, and where it was at the press.
    Carry(Vec<Vector<3>>),
    Band,
    Pan,
    Orbit,
}

pub(super) struct Drag {
    kind: Kind,
    pressed: Option<Target>,
    modifiers: Modifiers,
    from: Point,
    at: Point,
    travelled: bool,
}

impl Drag {
    /// The rectangle of a box selection.
    pub(super) fn band(&self) -> Option<Rect> {
        let size = (self.at - self.from).abs();
        (matches!(self.kind, Kind::Band) && self.travelled)
            .then(|| Rect::around(self.from.toward(self.at, 0.5), size.x, size.y))
    }
}

pub(super) fn follow(space: &mut Workspace<'_>, events: Vec<Pointing>) {
    let Some(view) = space.viewer.viewport.projection else { return };
    let mut drag = space.viewer.viewport.drag.take();
    for event in events {
        match (event, &mut drag) {
            (Pointing::Press(at, button, modifiers), None) => {
                drag = Some(press(space, at, button, modifiers))
            }
            (Pointing::Move(at), Some(drag)) => travel(space, drag, &view, at),
            (Pointing::Release(at), Some(ended)) => {
                travel(space, ended, &view, at);
                release(space, ended, &view);
                drag = None;
            }
            _ => {}
        }
    }
    // A held disk would otherwise be pulled from under the pointer.
    drag.iter().for_each(|drag| carry(space, drag, &view));
    space.viewer.viewport.drag = drag;
}

fn grip(target: Target) -> Option<(Handle, Disk)> {
    match target {
        Target::Goal(disk) => Some((Handle::Goal, disk)),
        Target::Disk(disk) => Some((Handle::Disk, disk)),
        Target::Line(_) | Target::Node(_) => None,
    }
}

fn press(
    space: &mut Workspace<'_>,
    at: Point,
    button: PointerButton,
    modifiers: Modifiers,
) -> Drag {
    let wanted = |target: Target| {
        button == PointerButton::Primary
            && !(modifiers.command && matches!(target, Target::Goal(_)))
    };
    let (pressed, shown) = (space.viewer.viewport.picture.pick(at, wanted), space.look().space);
    let kind = match pressed.and_then(grip) {
        _ if button != PointerButton::Primary => Kind::Pan,
        _ if modifiers.shift => Kind::Band,
        Some((handle, disk)) => {
            space.commit();
            if !space.selection.disks.contains(&disk) {
                space.selection.disks = vec![disk];
            }
            space.selection.handle = handle;
            Kind::Carry(space.selection.places(space.session.run(), shown))
        }
        None if shown.is_solid() => Kind::Orbit,
        None => Kind::Pan,
    };
    Drag { kind, pressed, modifiers, from: at, at, travelled: false }
}

fn travel(space: &mut Workspace<'_>, drag: &mut Drag, view: &Projection, at: Point) {
    drag.travelled |= (at - drag.from).norm() > CLICK;
    let viewport = &mut space.viewer.viewport;
    let Some(camera) = viewport.camera.as_mut().filter(|_| drag.travelled) else { return };
    let shift = at - std::mem::replace(&mut drag.at, at);
    match drag.kind {
        Kind::Pan => {
            camera.view.center =
                (Vector::from(camera.view.center) - view.displacement(shift)).into();
            viewport.manual = true;
        }
        Kind::Orbit => {
            let [turn, tilt] = camera.view.orbit;
            camera.view.orbit = [turn - 0.4 * shift.x, (tilt - 0.4 * shift.y).clamp(0.1, 179.9)];
        }
        Kind::Carry(_) | Kind::Band => {}
    }
}

fn carry(space: &mut Workspace<'_>, drag: &Drag, view: &Projection) {
    let (Kind::Carry(origins), true) = (&drag.kind, drag.travelled) else { return };
    let (run, shift) = (space.session.run(), view.displacement(drag.at - drag.from));
    let action = space.selection.put(
        run,
        space.look().space,
        view,
        origins.iter().map(|&origin| origin + shift),
    );
    let x = space.selection.configuration(run).1;
    let changes = |action: &Action| matches!(action, Action::MoveGoals(places) | Action::MoveDisks(places) if places.iter().any(|(disk, point)| x[disk.index()] != *point));
    if let Some(action) = action.filter(changes) {
        space.act(action);
        space.preferences.hint = false;
        let shed = space.session.shed();
        space.notice.check(shed);
    }
}

fn release(space: &mut Workspace<'_>, drag: &Drag, view: &Projection) {
    carry(space, drag, view);
    if let Some(band) = drag.band() {
        *space.selection = within(space, view, band, drag.modifiers.command);
    } else if !drag.travelled {
        click(space, drag);
    }
    space.commit();
}

fn click(space: &mut Workspace<'_>, drag: &Drag) {
    let selection = &mut *space.selection;
    match (drag.pressed, drag.pressed.and_then(grip)) {
        (_, Some((handle, disk))) if drag.modifiers.shift => {
            match selection.disks.iter().position(|&other| other == disk) {
                Some(place) => _ = selection.disks.remove(place),
                None => selection.disks.push(disk),
            }
            selection.handle = handle;
        }
        (_, Some((_, disk))) => selection.disks = vec![disk],
        (Some(Target::Line(cluster)), _) => {
            selection.disks = space.session.run().tree().members(cluster).to_vec()
        }
        _ => selection.disks.clear(),
    }
}

/// The goals in a rectangle, or the disks if there are more of those or they are asked for.
fn within(space: &Workspace<'_>, view: &Projection, band: Rect, only_disks: bool) -> Selection {
    let run = space.session.run();
    let [goals, disks] = [Handle::Goal, Handle::Disk].map(|handle| {
        let mut selection =
            Selection { handle, disks: Disk::all(run.positions().disk_count()).collect() };
        let places = selection.places(run, space.look().space);
        selection.disks.retain(|&disk| band.touches(view.screen(places[disk]), 0.0));
        selection
    });
    if only_disks || disks.disks.len() > goals.disks.len() { disks } else { goals }
}
