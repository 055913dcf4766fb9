//! The commands: one table gives each its name, key and explanation, for menus, buttons and help.

use bevy_egui::egui::{self, Button, Event, Key, KeyboardShortcut, Modifiers, Ui};

use super::Workspace;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Play,
    StepBack,
    StepForward,
    PreviousTransition,
    NextTransition,
    Restart,
    Slower,
    Faster,
    Loop,
    Fit,
    Inspect,
    Plots,
    Panels,
    Theme,
    Help,
    Undo,
    Redo,
    SelectAll,
    Deselect,
    Add,
    Remove,
    Swap,
    Shuffle,
    TurnLeft,
    TurnRight,
    Mirror,
    Open,
    Save,
    SaveAs,
    Record,
    Still,
    Quit,
}

pub(super) struct Entry {
    pub(super) command: Command,
    pub(super) name: &'static str,
    modifiers: Modifiers,
    key: Key,
    tip: &'static str,
}

const fn entry(
    command: Command,
    name: &'static str,
    modifiers: Modifiers,
    key: Key,
    tip: &'static str,
) -> Entry {
    Entry { command, name, modifiers, key, tip }
}

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const CTRL: Modifiers = Modifiers::COMMAND;
const BOTH: Modifiers = CTRL.plus(SHIFT);

/// By menu.
#[rustfmt::skip]
pub(super) const MENUS: [(&str, &[Entry]); 4] = [
    ("File", &[
        entry(Command::Open, "Open…", CTRL, Key::O, "Open a scene file, or drop one on the window"),
        entry(Command::Save, "Save", CTRL, Key::S, "Write the scene to its file"),
        entry(Command::SaveAs, "Save as…", BOTH, Key::S, "Write the scene to another file"),
        entry(Command::Record, "Record", PLAIN, Key::V, "Start or end a take: what you do, for a video"),
        entry(Command::Still, "Save a still", PLAIN, Key::S, "Write this moment as a PNG"),
        entry(Command::Quit, "Quit", CTRL, Key::Q, "Close the app"),
    ]),
    ("Edit", &[
        entry(Command::Undo, "Undo", CTRL, Key::Z, "Take back the last edit"),
        entry(Command::Redo, "Redo", BOTH, Key::Z, "Make it again"),
        entry(Command::SelectAll, "Select all", CTRL, Key::A, "Select every disk"),
        entry(Command::Deselect, "Select none", PLAIN, Key::Escape, "Clear the selection"),
        entry(Command::Add, "Add disk", PLAIN, Key::A, "Add a disk, at the pointer if that is on the canvas"),
        entry(Command::Remove, "Remove", PLAIN, Key::Delete, "Remove the selected disks"),
        entry(Command::Swap, "Swap goals", PLAIN, Key::X, "Swap the goals of two selected disks"),
        entry(Command::Shuffle, "Shuffle goals", PLAIN, Key::U, "Deal out anew the selected goals, or all"),
        entry(Command::TurnLeft, "Rotate left", PLAIN, Key::Q, "Turn the selection by 15°"),
        entry(Command::TurnRight, "Rotate right", PLAIN, Key::E, "Turn the selection by 15°"),
        entry(Command::Mirror, "Mirror", PLAIN, Key::M, "Flip the selection from left to right"),
    ]),
    ("Time", &[
        entry(Command::Play, "Play or pause", PLAIN, Key::Space, "Play or pause"),
        entry(Command::StepBack, "Step back", PLAIN, Key::ArrowLeft, "Go back one tick"),
        entry(Command::StepForward, "Step forward", PLAIN, Key::ArrowRight, "Go on one tick"),
        entry(Command::PreviousTransition, "Previous transition", SHIFT, Key::ArrowLeft, "Go to the last change of tree"),
        entry(Command::NextTransition, "Next transition", SHIFT, Key::ArrowRight, "Go to the next change of tree"),
        entry(Command::Restart, "Restart", PLAIN, Key::R, "Run the scene, with your edits, from its start"),
        entry(Command::Slower, "Slower", PLAIN, Key::ArrowDown, "Play more slowly"),
        entry(Command::Faster, "Faster", PLAIN, Key::ArrowUp, "Play faster"),
        entry(Command::Loop, "Loop", PLAIN, Key::L, "Start again at the end"),
    ]),
    ("View", &[
        entry(Command::Fit, "Fit", PLAIN, Key::F, "Let the camera follow the disks again"),
        entry(Command::Inspect, "Inspect the portal", PLAIN, Key::I, "Step through the portal's construction"),
        entry(Command::Plots, "Plots", PLAIN, Key::P, "Show or hide the plots"),
        entry(Command::Panels, "Side panels", PLAIN, Key::H, "Show or hide the side panels"),
        entry(Command::Theme, "Dark or light", PLAIN, Key::T, "Change the theme"),
        entry(Command::Help, "Help", PLAIN, Key::F1, "List the keys and mouse gestures"),
    ]),
];

/// Other keys that people try.
const ALIASES: [(Command, Modifiers, Key); 5] = [
    (Command::Redo, CTRL, Key::Y),
    (Command::Remove, PLAIN, Key::Backspace),
    (Command::Restart, PLAIN, Key::Home),
    (Command::Help, SHIFT, Key::Questionmark),
    (Command::Help, PLAIN, Key::Questionmark),
];

fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.iter().flat_map(|menu| menu.1)
}

/// The commands whose keys were pressed in this frame.
pub(super) fn pressed(ctx: &egui::Context) -> Vec<Command> {
    use Command::{Redo, StepBack, StepForward, TurnLeft, TurnRight, Undo};
    let command = |event: &Event| {
        let &Event::Key { key, pressed: true, repeat, modifiers, .. } = event else { return None };
        let mut bindings =
            entries().map(|entry| (entry.command, entry.modifiers, entry.key)).chain(ALIASES);
        let command =
            bindings.find(|binding| binding.2 == key && modifiers.matches_exact(binding.1))?.0;
        (!repeat || matches!(command, StepBack | StepForward | TurnLeft | TurnRight | Undo | Redo))
            .then_some(command)
    };
    ctx.input(|input| input.events.iter().filter_map(command).collect())
}

impl Entry {
    pub(super) fn keys(&self, ctx: &egui::Context) -> String {
        ctx.format_shortcut(&KeyboardShortcut::new(self.modifiers, self.key))
    }
}

impl Workspace<'_> {
    /// A button that bears the command's name.
    pub(super) fn button(&mut self, ui: &mut Ui, command: Command) {
        let name = entries().find(|entry| entry.command == command).map_or("", |entry| entry.name);
        self.control(ui, command, Button::new(name));
    }

    pub(super) fn control(&mut self, ui: &mut Ui, command: Command, button: Button<'_>) {
        let entry = entries().find(|entry| entry.command == command);
        let tip = entry
            .map(|entry| format!("{} ({})", entry.tip, entry.keys(ui.ctx())))
            .unwrap_or_default();
        let response = ui
            .add_enabled(self.allows(command), button)
            .on_hover_text(&tip)
            .on_disabled_hover_text(&tip);
        if self.mark(&format!("{command:?}"), response).clicked() {
            self.ask(command);
        }
    }
}
