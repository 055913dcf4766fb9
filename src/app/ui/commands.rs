//! The command table. It gives each command's name, shortcut and tooltip to the menus, the buttons
//! and the help overlay.

use bevy::prelude::{Commands, MessageReader, Res, Result};
use bevy::window::WindowCloseRequested;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Button, Event, Key, KeyboardShortcut, ModifierNames, Modifiers, Ui};

use super::test_tags::Tagged;
use crate::app::editing::{DrawTool, Selection, Session};
use crate::app::files::Prompt;
use crate::app::requests::{
    Edit, EditRequest, FileRequest, FlightRequest, TakeRequest, TimeRequest, ViewRequest,
};
use crate::platform::IS_BROWSER;

/// A request that has a name and a keyboard shortcut.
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
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);

/// Each menu's title and entries.
#[rustfmt::skip]
pub(super) static MENUS: [(&str, &[Entry]); 5] = [
    ("File", &[
        entry(Command::File(FileRequest::Open), "Open…", CTRL, Key::O, "Open a scene, a map or recorded paths, or drop them on the window"),
        entry(Command::File(FileRequest::Save), "Save", CTRL, Key::S, if IS_BROWSER { "Download the scene" } else { "Write the scene to its file" }),
        entry(Command::File(FileRequest::SaveAs), "Save as…", CTRL_SHIFT, Key::S, "Write the scene to another file"),
        entry(Command::File(FileRequest::CopyLink), "Copy link", PLAIN, Key::F4, "Copy a link that holds this scene. Nothing is sent to a server"),
        entry(Command::File(FileRequest::ToggleText), "Edit as RON", PLAIN, Key::F2, "Show or hide the scene's text, which you can edit"),
        entry(Command::Flight(FlightRequest::OpenImport), "Import formations…", CTRL, Key::I, "Make a scene from two CSV or Crazyswarm files"),
        entry(Command::Flight(FlightRequest::OpenExport), "Export a flight…", CTRL, Key::E, "Write smooth, checked paths that drones can follow"),
        entry(Command::Take(TakeRequest::Record), "Record", PLAIN, Key::V, "Start or stop a take: a recording of your actions, for a video"),
        entry(Command::Take(TakeRequest::Still), "Save a still", PLAIN, Key::S, "Save the current view as a PNG"),
        entry(Command::Take(TakeRequest::Figure), "Save a figure", SHIFT, Key::S, "Save the paths so far as an SVG"),
        entry(Command::File(FileRequest::Quit), "Quit", CTRL, Key::Q, "Close the app"),
    ]),
    ("Edit", &[
        entry(Command::Edit(Edit::Undo), "Undo", CTRL, Key::Z, "Undo the last edit"),
        entry(Command::Edit(Edit::Redo), "Redo", CTRL_SHIFT, Key::Z, "Redo the last undone edit"),
        entry(Command::Edit(Edit::SelectAll), "Select all", CTRL, Key::A, "Select every disk"),
        entry(Command::Edit(Edit::Deselect), "Select none", PLAIN, Key::Escape, "Clear the selection, and stop drawing"),
        entry(Command::Edit(Edit::Add), "Add disk", PLAIN, Key::A, "Add a disk, at the pointer if that is on the canvas"),
        entry(Command::Edit(Edit::Remove), "Remove", PLAIN, Key::Delete, "Remove the selected disks, or the selected wall"),
        entry(Command::Edit(Edit::Swap), "Swap goals", PLAIN, Key::X, "Swap the goals of two selected disks"),
        entry(Command::Edit(Edit::Shuffle), "Shuffle goals", PLAIN, Key::U, "Randomly permute the selected goals, or all goals"),
        entry(Command::Edit(Edit::Assign), "Assign goals", PLAIN, Key::D, "Reassign the goals so that the paths are shortest"),
        entry(Command::Edit(Edit::RotateLeft), "Rotate left", PLAIN, Key::Q, "Rotate the selection by 15°"),
        entry(Command::Edit(Edit::RotateRight), "Rotate right", PLAIN, Key::E, "Rotate the selection by 15°"),
        entry(Command::Edit(Edit::Mirror), "Mirror", PLAIN, Key::M, "Flip the selection from left to right"),
    ]),
    ("World", &[
        entry(Command::Edit(Edit::Draw(DrawTool::Segment)), "Draw segments", PLAIN, Key::Z, "Draw thin walls from point to point"),
        entry(Command::Edit(Edit::Draw(DrawTool::Box)), "Draw a box", PLAIN, Key::B, "Draw an obstacle"),
        entry(Command::Edit(Edit::Draw(DrawTool::Circle)), "Draw a circle", PLAIN, Key::C, "Draw a round obstacle"),
        entry(Command::Edit(Edit::Draw(DrawTool::Polygon)), "Draw a polygon", PLAIN, Key::G, "Draw an obstacle corner by corner"),
        entry(Command::Edit(Edit::Draw(DrawTool::Arena)), "Draw the arena", PLAIN, Key::N, "Draw the box that all disks stay in"),
        entry(Command::Edit(Edit::Draw(DrawTool::Paint)), "Paint cells", PLAIN, Key::O, "Block cells of the map, or make a map"),
        entry(Command::Edit(Edit::Draw(DrawTool::Erase)), "Erase cells", SHIFT, Key::O, "Free cells of the map"),
        entry(Command::Edit(Edit::Pin), "Pin or unpin", PLAIN, Key::K, "Fix the selected disks in place, or release them"),
    ]),
    ("Time", &[
        entry(Command::Time(TimeRequest::Play), "Play or pause", PLAIN, Key::Space, "Play or pause"),
        entry(Command::Time(TimeRequest::StepBack), "Previous tick", PLAIN, Key::ArrowLeft, "Go back one tick"),
        entry(Command::Time(TimeRequest::StepForward), "Next tick", PLAIN, Key::ArrowRight, "Go forward one tick"),
        entry(Command::Time(TimeRequest::PreviousTransition), "Previous move", SHIFT, Key::ArrowLeft, "Go to the previous change of tree"),
        entry(Command::Time(TimeRequest::NextTransition), "Next move", SHIFT, Key::ArrowRight, "Go to the next change of tree"),
        entry(Command::Time(TimeRequest::NextCollision), "Next collision", PLAIN, Key::J, "Go to the next collision of the recorded paths"),
        entry(Command::Time(TimeRequest::PreviousStep), "Previous step", PLAIN, Key::PageUp, "Go to the previous caption, or the previous move if there are no captions"),
        entry(Command::Time(TimeRequest::NextStep), "Next step", PLAIN, Key::PageDown, "Go to the next caption, or the next move if there are no captions"),
        entry(Command::Edit(Edit::Restart), "Restart", PLAIN, Key::R, "Run the scene, with your edits, from its start"),
        entry(Command::Time(TimeRequest::Slower), "Slower", PLAIN, Key::ArrowDown, "Play more slowly"),
        entry(Command::Time(TimeRequest::Faster), "Faster", PLAIN, Key::ArrowUp, "Play faster"),
        entry(Command::Time(TimeRequest::Loop), "Loop", PLAIN, Key::L, "Start again at the end"),
        entry(Command::Time(TimeRequest::StopAtMoves), "Stop at moves", SHIFT, Key::L, "Pause whenever the tree changes"),
    ]),
    ("View", &[
        entry(Command::View(ViewRequest::Fit), "Fit", PLAIN, Key::F, "Let the camera follow the disks again"),
        entry(Command::View(ViewRequest::Inspect), "Inspect the portal", PLAIN, Key::I, "Step through the portal's construction"),
        entry(Command::Edit(Edit::Compare), "Side by side", PLAIN, Key::W, "Show or hide other strategies running beside this one"),
        entry(Command::View(ViewRequest::Present), "Present", PLAIN, Key::F11, "Fill the screen with the canvas, the trees and the caption"),
        entry(Command::View(ViewRequest::Plots), "Plots", PLAIN, Key::P, "Show or hide the plots"),
        entry(Command::View(ViewRequest::Panels), "Side panels", PLAIN, Key::H, "Show or hide the side panels"),
        entry(Command::View(ViewRequest::Theme), "Dark or light", PLAIN, Key::T, "Change the theme"),
        entry(Command::View(ViewRequest::Help), "Help", PLAIN, Key::F1, "List the keys and gestures"),
    ]),
];

/// Alternative shortcuts that users commonly expect. The menus do not list them.
static ALIASES: [(Command, Modifiers, Key); 5] = [
    (Command::Edit(Edit::Redo), CTRL, Key::Y),
    (Command::Edit(Edit::Remove), PLAIN, Key::Backspace),
    (Command::Edit(Edit::Restart), PLAIN, Key::Home),
    (Command::View(ViewRequest::Help), SHIFT, Key::Questionmark),
    (Command::View(ViewRequest::Help), PLAIN, Key::Questionmark),
];

fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.iter().flat_map(|menu| menu.1).filter(|entry| entry.command.is_on_this_platform())
}

/// Sends the commands whose keys were pressed in this frame.
pub(super) fn handle_keys(
    mut contexts: EguiContexts,
    prompt: Res<Prompt>,
    mut closing: MessageReader<WindowCloseRequested>,
    mut out: Commands,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    // A widget with keyboard focus gets Space and the arrow keys.
    let focused = ctx.memory(|memory| memory.focused().is_some());
    let widget_keys = [Key::Space, Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
    let command = |event: &Event| {
        let &Event::Key { key, pressed: true, repeat, modifiers, .. } = event else { return None };
        (!focused || !widget_keys.contains(&key)).then_some(())?;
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

/// `text` with each "Ctrl" replaced by "Cmd" on macOS, where that key does its job.
pub(super) fn with_platform_keys(ctx: &egui::Context, text: &str) -> String {
    text.replace("Ctrl", &ModifierNames::NAMES.format(&CTRL, ctx.os().is_mac()))
}

impl Entry {
    pub(super) fn keys(&self, ctx: &egui::Context) -> String {
        let shortcut = KeyboardShortcut::new(self.modifiers, self.key);
        shortcut.format(&ModifierNames::NAMES, ctx.os().is_mac())
    }
}

impl Command {
    fn send(&self, out: &mut Commands) {
        match self.clone() {
            Self::File(request) => out.trigger(request),
            Self::Flight(request) => out.trigger(request),
            Self::Take(request) => out.trigger(request),
            Self::Edit(edit) => out.trigger(EditRequest::Discrete(edit)),
            Self::Time(request) => out.trigger(request),
            Self::View(request) => out.trigger(request),
        }
    }

    /// Whether the command repeats while its key is held.
    fn repeats(&self) -> bool {
        matches!(
            self,
            Self::Time(TimeRequest::StepBack | TimeRequest::StepForward)
                | Self::Edit(Edit::RotateLeft | Edit::RotateRight | Edit::Undo | Edit::Redo)
        )
    }

    pub(super) fn is_on_this_platform(&self) -> bool {
        match self {
            Self::File(FileRequest::CopyLink) => IS_BROWSER,
            Self::File(FileRequest::SaveAs | FileRequest::Quit)
            | Self::Flight(FlightRequest::OpenExport) => !IS_BROWSER,
            _ => true,
        }
    }

    /// Whether the menus list it.
    pub(super) fn applies(&self, session: &Session) -> bool {
        self.is_on_this_platform()
            && (*self != Self::Time(TimeRequest::NextCollision) || session.recorded_run().is_some())
    }

    pub(super) fn is_allowed(&self, session: &Session, selection: &Selection) -> bool {
        !matches!(self, Self::Edit(edit) if edit.unsupported_reason(session, selection).is_some())
    }

    fn entry(&self) -> Option<&'static Entry> {
        entries().find(|entry| entry.command == *self)
    }

    /// Adds a button labelled with the command's name.
    pub(super) fn button(&self, ui: &mut Ui, enabled: bool, out: &mut Commands) {
        self.control(ui, Button::new(self.entry().map_or("", |entry| entry.name)), enabled, out);
    }

    /// Adds `button` with the command's tooltip, and sends the command when it is clicked. Returns
    /// whether it was.
    pub(super) fn control(
        &self,
        ui: &mut Ui,
        button: Button<'_>,
        enabled: bool,
        out: &mut Commands,
    ) -> bool {
        let Some(entry) = self.entry() else { return false };
        let tip = format!("{} ({})", entry.tip, entry.keys(ui.ctx()));
        let response = ui.add_enabled(enabled, button).tag(entry.name);
        let is_clicked = response.on_hover_text(&tip).on_disabled_hover_text(&tip).clicked();
        if is_clicked {
            self.send(out);
        }
        is_clicked
    }
}

#[cfg(test)]
mod tests {
    use egui::os::OperatingSystem;

    use super::*;

    #[test]
    fn keys_are_named_as_on_the_users_keyboard() {
        let (ctx, undo) = (egui::Context::default(), Command::Edit(Edit::Undo).entry().unwrap());
        for (os, key) in [(OperatingSystem::Mac, "Cmd"), (OperatingSystem::Windows, "Ctrl")] {
            ctx.set_os(os);
            assert_eq!(undo.keys(&ctx), format!("{key}+Z"));
            assert_eq!(with_platform_keys(&ctx, "Ctrl-drag"), format!("{key}-drag"));
        }
    }
}
