//! Gives each key press or click the modifier keys that were down when it happened.
//!
//! This works around two problems in bevy_egui. It uses the modifiers at the end of the frame, so
//! on a slow machine a quick Ctrl+S reads as S. It also tracks keys by logical name, which can
//! change while a key is down: with Shift held, Alt is released as Meta, and so appears to be
//! stuck.

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::window::WindowEvent;
use bevy_egui::egui::{Event, Modifiers};
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiInput, EguiInputSet, EguiPreUpdateSet};

/// The modifiers that are down: each physical key, with its logical meaning when it was pressed.
#[derive(Resource, Default)]
struct HeldModifiers(Vec<(KeyCode, Key)>);

impl HeldModifiers {
    /// Records a key event. Returns whether it is the press of a modifier.
    fn update(&mut self, input: &KeyboardInput) -> bool {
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
    let set_as_at_press =
        set_as_at_press.after(EguiInputSet::InitReading).before(EguiInputSet::FocusContext);
    app.init_resource::<HeldModifiers>().add_systems(
        PreUpdate,
        (
            set_as_at_press,
            set_as_at_frame_end
                .after(EguiInputSet::WriteEguiEvents)
                .in_set(EguiPreUpdateSet::ProcessInput),
        ),
    );
}

/// Restores the current modifiers after bevy_egui has translated this frame's events. Also removes
/// its `ModifiersChanged` event if nothing changed: it sends one every frame, which would keep egui
/// redrawing.
fn set_as_at_frame_end(
    held: Res<HeldModifiers>,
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

/// Sets the modifiers to those of this frame's last press, before bevy_egui translates the events.
fn set_as_at_press(
    mut events: MessageReader<WindowEvent>,
    mut held: ResMut<HeldModifiers>,
    mut state: ResMut<ModifierKeysState>,
) {
    let mut has_press = false;
    for event in events.read() {
        let pressed = match event {
            WindowEvent::KeyboardInput(input) => !held.update(input) && input.state.is_pressed(),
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
