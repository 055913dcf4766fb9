//! What the app does only in a web page. The page's scripts are in the folder `web`, and call the
//! functions here that are marked `#[wasm_bindgen]`.

mod address;
mod file_picker;
mod tab_copy;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::PathBuf;

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy::winit::{EventLoopProxy, EventLoopProxyWrapper, WinitUserEvent};
use bevy_egui::egui::os::OperatingSystem;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use super::files::{Prompt, requests_for_drop};
use super::frame_pacing::FramePacing;
use super::requests::{FlightRequest, ViewRequest};
use crate::platform::page;
use crate::scene::Scene;
pub(super) use address::copy_link;

/// Something that has happened on the page, outside the canvas.
enum PageEvent {
    /// Files were chosen or dropped.
    Files(Vec<PathBuf>),
    /// A file was chosen for the starts (0) or the goals (1) of the import dialog.
    Formation(PathBuf, usize),
    AddressChanged,
    LeftFullScreen,
}

thread_local! {
    static EVENTS: RefCell<VecDeque<PageEvent>> = RefCell::default();
    static EVENT_LOOP: RefCell<Option<EventLoopProxy<WinitUserEvent>>> = RefCell::default();
}

/// Starts the app on the page's canvas, and returns at once.
#[wasm_bindgen]
pub fn start() -> Result<(), JsError> {
    let is_new_address = page::visit_address();
    let restored = tab_copy::restore(is_new_address);
    if is_new_address || restored.is_none() {
        post(PageEvent::AddressChanged);
    }
    let (document, typed) = match restored {
        Some(restored) => restored,
        None => (super::first_document()?, None),
    };
    let mut app = App::new();
    super::add_plugins(&mut app, document, false, page::query_value("report").map(PathBuf::from));
    // web/events.js decides which keys the browser keeps, so that reloading and pasting work. This comes
    // after the plugins, because bevy_egui would otherwise offer no keyboard on a phone.
    let world = app.world_mut();
    world.query::<&mut Window>().single_mut(world)?.prevent_default_event_handling = false;
    // This replaces the hook that Bevy has just set.
    std::panic::set_hook(Box::new(|panic| page::show_crash(&panic.to_string())));
    app.add_plugins((address::plugin, tab_copy::plugin(typed)))
        .add_systems(Startup, |proxy: Res<EventLoopProxyWrapper>| {
            EVENT_LOOP.set(Some((**proxy).clone()))
        })
        .add_systems(Update, (file_picker::answer_prompt, handle_event).chain())
        .add_systems(EguiPrimaryContextPass, set_up_keys.run_if(run_once))
        .add_systems(Last, page::show_app.run_if(|frames: Res<FrameCount>| frames.0 == 4))
        .run();
    Ok(())
}

/// Makes the app draw a frame. An idle app draws none, and so would not notice what the page sends it.
#[wasm_bindgen]
pub fn wake() {
    EVENT_LOOP
        .with_borrow(|proxy| proxy.as_ref().map(|proxy| proxy.send_event(WinitUserEvent::WakeUp)));
}

/// Opens the scene that the page's address now names.
#[wasm_bindgen(js_name = openAddress)]
pub fn open_address() {
    if page::visit_address() {
        post(PageEvent::AddressChanged);
    }
}

/// Ends presentation mode. When Esc ends full screen, the browser does not pass that key on to the app.
#[wasm_bindgen(js_name = endPresenting)]
pub fn end_presenting() {
    post(PageEvent::LeftFullScreen);
}

/// Simulates a scene to its end, and returns the summary as JSON. web/tests/benchmark.js times this.
#[wasm_bindgen]
pub fn simulate(scene: &str) -> Result<String, JsError> {
    Ok(serde_json::to_string(&scene.parse::<Scene>()?.simulation().run(None))?)
}

fn post(event: PageEvent) {
    EVENTS.with_borrow_mut(|events| events.push_back(event));
    wake();
}

/// Handles the oldest event, unless a question is waiting for its answer.
fn handle_event(prompt: Res<Prompt>, mut pace: ResMut<FramePacing>, mut commands: Commands) {
    if prompt.is_open() {
        return;
    }
    let Some(event) = EVENTS.with_borrow_mut(VecDeque::pop_front) else { return };
    pace.note_activity();
    match event {
        PageEvent::Files(files) => {
            requests_for_drop(files).into_iter().for_each(|request| commands.trigger(request))
        }
        PageEvent::Formation(file, end) => {
            commands.trigger(FlightRequest::Formation(file, Some(end)))
        }
        PageEvent::AddressChanged => commands.run_system_cached(address::open),
        PageEvent::LeftFullScreen => commands.trigger(ViewRequest::EndPresenting),
    }
}

/// Makes the menus say Cmd on a Mac, and leaves Ctrl with + or - to the browser.
fn set_up_keys(mut contexts: EguiContexts) -> Result {
    let ctx = contexts.ctx_mut()?;
    ctx.set_os(OperatingSystem::from_user_agent(&page::user_agent()));
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
    Ok(())
}
