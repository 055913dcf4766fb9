//! Makes Cmd+Q ask about unsaved work on macOS.
//!
//! winit's default menu has a Quit item that takes Cmd+Q and ends the process at once, and Bevy has
//! no setting to turn that menu off. Without the item, the key reaches the app's own Quit command.
//! Quitting from the Dock still does not ask, but it leaves the recovery copies.

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use objc2::{MainThreadMarker, sel};
use objc2_app_kit::NSApplication;

pub(super) fn plugin(app: &mut App) {
    // winit builds the menu before the first frame.
    app.add_systems(Startup, remove_quit_item);
}

/// The parameter keeps this system on the main thread, as AppKit requires.
fn remove_quit_item(_: NonSendMarker) {
    let bar =
        MainThreadMarker::new().and_then(|main| NSApplication::sharedApplication(main).mainMenu());
    let Some(menu) = bar.and_then(|bar| bar.itemArray().firstObject()?.submenu()) else { return };
    for item in menu.itemArray().to_vec() {
        if item.action() == Some(sel!(terminate:)) {
            menu.removeItem(&item);
        }
    }
}
