//! Gives a key or a click the modifiers that were held when it was pressed.
//!
//! bevy_egui gives it those that are held at the end of the frame, so that on a slow machine a
//! quick Ctrl+S would read as S. It also goes by a key's logical name, which may change while the
//! key is down: with Shift held, Alt comes up as Meta, and would seem to be held for ever.

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::window::WindowEvent;
use bevy_egui::egui::{Event, Modifiers};
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiInput, EguiInputSet, EguiPreUpdateSet};

/// The modifiers that are down: each physical key, and what it meant when it was pressed.
#[derive(Resource, Default)]
struct Held(Vec<(KeyCode, Key)>);

impl Held {
    /// Returns whether the key is a modifier going down.
    fn take_in(&mut self, input: &KeyboardInput) -> bool {
        self.0.retain(|held| held.0 != input.key_code);
        let meaning = match (&input.logical_key, input.key_code) {
            _ if !input.state.is_pressed() => return false,
            (Key::Meta, KeyCode::AltLeft | KeyCode::AltRight) => Key::Alt,
            (Key::Meta, _) => Key::Super,
            (key @ (Key::Shift | Key::Control | Key::Alt | Key::Super), _) => key.clone(),
            _ => return false,
        };
        self.0.push((input.key_code, meaning));
        true
    }

    fn write_to(&self, state: &mut ModifierKeysState) {
        [state.shift, state.ctrl, state.alt, state.win] =
            [Key::Shift, Key::Control, Key::Alt, Key::Super]
                .map(|key| self.0.iter().any(|held| held.1 == key));
    }
}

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
    held.write_to(&mut state);
    input.events.retain(|event| match *event {
        Event::ModifiersChanged(now) => std::mem::replace(&mut *announced, now) != now,
        _ => true,
    });
}

fn rewind(
    mut events: MessageReader<WindowEvent>,
    mut held: ResMut<Held>,
    mut state: ResMut<ModifierKeysState>,
) {
    let mut has_press = false;
    for event in events.read() {
        let pressed = match event {
            WindowEvent::KeyboardInput(input) => !held.take_in(input) && input.state.is_pressed(),
            WindowEvent::MouseButtonInput(input) => input.state.is_pressed(),
            WindowEvent::WindowFocused(focus) if !focus.focused => {
                held.0.clear();
                false
            }
            _ => false,
        };
        if pressed {
            held.write_to(&mut state);
        }
        has_press |= pressed;
    }
    if !has_press {
        held.write_to(&mut state);
    }
}
