//! The commands: one table gives each its name, key and explanation, for menus, buttons and help.

use bevy::prelude::{Commands, MessageReader, Res, Result};
use bevy::window::WindowCloseRequested;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Button, Event, Key, KeyboardShortcut, Modifiers, Ui};

use super::tags::Tagged;
use crate::app::editing::{Selection, Session, Tool};
use crate::app::files::Prompt;
use crate::app::requests::{
    Edit, EditRequest, FileRequest, FlightRequest, TakeRequest, TimeRequest, ViewRequest,
};

/// A request that has a name and a key.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Command {
    File(FileRequest),
    Flight(FlightRequest),
    Take(TakeRequest),
    Edit(Edit),
    Time(TimeRequest),
    View(ViewRequest),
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
pub(super) static MENUS: [(&str, &[Entry]); 5] = [
    ("File", &[
        entry(Command::File(FileRequest::Open), "Open…", CTRL, Key::O, "Open a scene or a MovingAI map, or drop one on the window"),
        entry(Command::File(FileRequest::Save), "Save", CTRL, Key::S, "Write the scene to its file"),
        entry(Command::File(FileRequest::SaveAs), "Save as…", BOTH, Key::S, "Write the scene to another file"),
        entry(Command::Flight(FlightRequest::OpenImport), "Import formations…", CTRL, Key::I, "Make a scene from two CSV or Crazyswarm files"),
        entry(Command::Flight(FlightRequest::OpenExport), "Export a flight…", CTRL, Key::E, "Write smooth, checked paths that drones can follow"),
        entry(Command::Take(TakeRequest::Record), "Record", PLAIN, Key::V, "Start or end a take: what you do, for a video"),
        entry(Command::Take(TakeRequest::Still), "Save a still", PLAIN, Key::S, "Write this moment as a PNG"),
        entry(Command::File(FileRequest::Quit), "Quit", CTRL, Key::Q, "Close the app"),
    ]),
    ("Edit", &[
        entry(Command::Edit(Edit::Undo), "Undo", CTRL, Key::Z, "Take back the last edit"),
        entry(Command::Edit(Edit::Redo), "Redo", BOTH, Key::Z, "Make it again"),
        entry(Command::Edit(Edit::SelectAll), "Select all", CTRL, Key::A, "Select every disk"),
        entry(Command::Edit(Edit::Deselect), "Select none", PLAIN, Key::Escape, "Clear the selection"),
        entry(Command::Edit(Edit::Add), "Add disk", PLAIN, Key::A, "Add a disk, at the pointer if that is on the canvas"),
        entry(Command::Edit(Edit::Remove), "Remove", PLAIN, Key::Delete, "Remove the selected disks, or the selected wall"),
        entry(Command::Edit(Edit::Swap), "Swap goals", PLAIN, Key::X, "Swap the goals of two selected disks"),
        entry(Command::Edit(Edit::Shuffle), "Shuffle goals", PLAIN, Key::U, "Deal out anew the selected goals, or all"),
        entry(Command::Edit(Edit::Assign), "Assign goals", PLAIN, Key::D, "Deal out the goals so that the ways are shortest"),
        entry(Command::Edit(Edit::TurnLeft), "Rotate left", PLAIN, Key::Q, "Turn the selection by 15°"),
        entry(Command::Edit(Edit::TurnRight), "Rotate right", PLAIN, Key::E, "Turn the selection by 15°"),
        entry(Command::Edit(Edit::Mirror), "Mirror", PLAIN, Key::M, "Flip the selection from left to right"),
    ]),
    ("World", &[
        entry(Command::Edit(Edit::Draw(Tool::Box)), "Draw a box", PLAIN, Key::B, "Draw an obstacle"),
        entry(Command::Edit(Edit::Draw(Tool::Circle)), "Draw a circle", PLAIN, Key::C, "Draw a round obstacle"),
        entry(Command::Edit(Edit::Draw(Tool::Polygon)), "Draw a polygon", PLAIN, Key::G, "Draw an obstacle corner by corner"),
        entry(Command::Edit(Edit::Draw(Tool::Arena)), "Draw the arena", PLAIN, Key::N, "Draw the box that all disks stay in"),
        entry(Command::Edit(Edit::Pin), "Pin or unpin", PLAIN, Key::K, "Fix the selected disks where they stand, or set them free"),
    ]),
    ("Time", &[
        entry(Command::Time(TimeRequest::Play), "Play or pause", PLAIN, Key::Space, "Play or pause"),
        entry(Command::Time(TimeRequest::StepBack), "Step back", PLAIN, Key::ArrowLeft, "Go back one tick"),
        entry(Command::Time(TimeRequest::StepForward), "Step forward", PLAIN, Key::ArrowRight, "Go on one tick"),
        entry(Command::Time(TimeRequest::PreviousTransition), "Previous transition", SHIFT, Key::ArrowLeft, "Go to the last change of tree"),
        entry(Command::Time(TimeRequest::NextTransition), "Next transition", SHIFT, Key::ArrowRight, "Go to the next change of tree"),
        entry(Command::Time(TimeRequest::PreviousStep), "Previous step", PLAIN, Key::PageUp, "Go to the last caption, or with none the last move"),
        entry(Command::Time(TimeRequest::NextStep), "Next step", PLAIN, Key::PageDown, "Go to the next caption, or with none the next move"),
        entry(Command::Edit(Edit::Restart), "Restart", PLAIN, Key::R, "Run the scene, with your edits, from its start"),
        entry(Command::Time(TimeRequest::Slower), "Slower", PLAIN, Key::ArrowDown, "Play more slowly"),
        entry(Command::Time(TimeRequest::Faster), "Faster", PLAIN, Key::ArrowUp, "Play faster"),
        entry(Command::Time(TimeRequest::Loop), "Loop", PLAIN, Key::L, "Start again at the end"),
    ]),
    ("View", &[
        entry(Command::View(ViewRequest::Fit), "Fit", PLAIN, Key::F, "Let the camera follow the disks again"),
        entry(Command::View(ViewRequest::Inspect), "Inspect the portal", PLAIN, Key::I, "Step through the portal's construction"),
        entry(Command::Edit(Edit::Compare), "Side by side", PLAIN, Key::W, "Run other strategies beside this one, or stop that"),
        entry(Command::View(ViewRequest::Present), "Present", PLAIN, Key::F11, "Fill the screen with the canvas, the trees and the caption"),
        entry(Command::View(ViewRequest::Plots), "Plots", PLAIN, Key::P, "Show or hide the plots"),
        entry(Command::View(ViewRequest::Panels), "Side panels", PLAIN, Key::H, "Show or hide the side panels"),
        entry(Command::View(ViewRequest::Theme), "Dark or light", PLAIN, Key::T, "Change the theme"),
        entry(Command::View(ViewRequest::Help), "Help", PLAIN, Key::F1, "List the keys and mouse gestures"),
    ]),
];

/// Other keys that people try.
static ALIASES: [(Command, Modifiers, Key); 5] = [
    (Command::Edit(Edit::Redo), CTRL, Key::Y),
    (Command::Edit(Edit::Remove), PLAIN, Key::Backspace),
    (Command::Edit(Edit::Restart), PLAIN, Key::Home),
    (Command::View(ViewRequest::Help), SHIFT, Key::Questionmark),
    (Command::View(ViewRequest::Help), PLAIN, Key::Questionmark),
];

fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.iter().flat_map(|menu| menu.1)
}

/// Sends the commands whose keys were pressed in this frame.
pub(super) fn take_keys(
    mut contexts: EguiContexts,
    prompt: Res<Prompt>,
    mut closing: MessageReader<WindowCloseRequested>,
    mut out: Commands,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    // A control that has the keyboard's focus takes the keys that work it.
    let focused = ctx.memory(|memory| memory.focused().is_some());
    let taken = [Key::Space, Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
    let command = |event: &Event| {
        let &Event::Key { key, pressed: true, repeat, modifiers, .. } = event else { return None };
        (!focused || !taken.contains(&key)).then_some(())?;
        let aliases = ALIASES.iter().map(|alias| (&alias.0, alias.1, alias.2));
        let mut bindings =
            entries().map(|entry| (&entry.command, entry.modifiers, entry.key)).chain(aliases);
        let found = bindings.find(|binding| binding.2 == key && modifiers.matches_exact(binding.1));
        found.map(|binding| binding.0).filter(|command| !repeat || command.repeats())
    };
    let pressed: Vec<&Command> =
        ctx.input(|input| input.events.iter().filter_map(command).collect());
    for command in pressed.into_iter().filter(|_| !prompt.is_open()) {
        if !ctx.text_edit_focused() || matches!(command, Command::File(_)) {
            command.send(&mut out);
        }
    }
    if closing.read().count() > 0 {
        out.trigger(FileRequest::Quit);
    }
    Ok(())
}

impl Entry {
    pub(super) fn keys(&self, ctx: &egui::Context) -> String {
        ctx.format_shortcut(&KeyboardShortcut::new(self.modifiers, self.key))
    }
}

impl Command {
    fn send(&self, out: &mut Commands) {
        match self.clone() {
            Self::File(request) => out.trigger(request),
            Self::Flight(request) => out.trigger(request),
            Self::Take(request) => out.trigger(request),
            Self::Edit(edit) => out.trigger(EditRequest::Whole(edit)),
            Self::Time(request) => out.trigger(request),
            Self::View(request) => out.trigger(request),
        }
    }

    /// Whether holding its key does it again and again.
    fn repeats(&self) -> bool {
        matches!(
            self,
            Self::Time(TimeRequest::StepBack | TimeRequest::StepForward)
                | Self::Edit(Edit::TurnLeft | Edit::TurnRight | Edit::Undo | Edit::Redo)
        )
    }

    pub(super) fn is_allowed(&self, session: &Session, selection: &Selection) -> bool {
        !matches!(self, Self::Edit(edit) if edit.unsupported_reason(session, selection).is_some())
    }

    fn entry(&self) -> Option<&'static Entry> {
        entries().find(|entry| entry.command == *self)
    }

    /// A button that bears the command's name.
    pub(super) fn button(&self, ui: &mut Ui, enabled: bool, out: &mut Commands) {
        self.control(ui, Button::new(self.entry().map_or("", |entry| entry.name)), enabled, out);
    }

    pub(super) fn control(
        &self,
        ui: &mut Ui,
        button: Button<'_>,
        enabled: bool,
        out: &mut Commands,
    ) {
        let Some(entry) = self.entry() else { return };
        let tip = format!("{} ({})", entry.tip, entry.keys(ui.ctx()));
        let response = ui.add_enabled(enabled, button).tag(entry.name);
        if response.on_hover_text(&tip).on_disabled_hover_text(&tip).clicked() {
            self.send(out);
        }
    }
}
