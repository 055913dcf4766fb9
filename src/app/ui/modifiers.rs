//! Gives a key or a click the modifiers that were held when it was pressed.
//!
//! bevy_egui gives it those that are held at the end of the frame, so that on a slow machine a
//! quick Ctrl+S would read as S.

use bevy::input::keyboard::Key;
use bevy::prelude::*;
use bevy::window::WindowEvent;
use bevy_egui::egui::{Event, Modifiers};
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiInput, EguiInputSet, EguiPreUpdateSet};

/// The state at the end of the last frame.
#[derive(Resource, Default)]
struct Held(ModifierKeysState);

pub(super) fn plugin(app: &mut App) {
    let rewind = rewind.after(EguiInputSet::InitReading).before(EguiInputSet::FocusContext);
    app.init_resource::<Held>().add_systems(
        PreUpdate,
        (
            rewind,
            restore.after(EguiInputSet::WriteEguiEvents).in_set(EguiPreUpdateSet::ProcessInput),
        ),
    );
}

/// bevy_egui also announces the modifiers in every frame, which would never let egui rest.
fn restore(
    held: Res<Held>,
    mut state: ResMut<ModifierKeysState>,
    mut input: Single<&mut EguiInput>,
    mut announced: Local<Modifiers>,
) {
    *state = held.0;
    input.events.retain(|event| !matches!(*event, Event::ModifiersChanged(now) if std::mem::replace(&mut *announced, now) == now));
}

fn rewind(
    mut events: MessageReader<WindowEvent>,
    mut held: ResMut<Held>,
    mut state: ResMut<ModifierKeysState>,
) {
    let mut then = std::mem::replace(&mut held.0, *state);
    for event in events.read() {
        match event {
            WindowEvent::KeyboardInput(input) => {
                match (&input.logical_key, input.state.is_pressed()) {
                    (Key::Shift, down) => then.shift = down,
                    (Key::Control, down) => then.ctrl = down,
                    (Key::Alt, down) => then.alt = down,
                    (Key::Super | Key::Meta, down) => then.win = down,
                    (_, true) => *state = then,
                    (_, false) => {}
                }
            }
            WindowEvent::MouseButtonInput(input) if input.state.is_pressed() => *state = then,
            _ => {}
        }
    }
}
