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
use bevy_egui::egui::OutputCommand;
use bevy_egui::egui::os::OperatingSystem;
use bevy_egui::{EguiContexts, EguiFullOutput, EguiPostUpdateSet, EguiPrimaryContextPass};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use super::files::{ChosenFiles, Prompt, Purpose};
use super::frame_pacing::FramePacing;
use super::notice::Notice;
use super::requests::{FileRequest, ViewRequest};
use super::view::PresentationMode;
use crate::platform::page;
use crate::scene::Scene;
pub(super) use address::copy_link;

/// Something that has happened on the page, outside the canvas.
enum PageEvent {
    /// Files were chosen or dropped.
    Files(ChosenFiles, Box<Purpose>),
    LinkCopied,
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
    let keeps_address = !is_new_address && restored.document.is_some();
    if !keeps_address {
        post(PageEvent::AddressChanged);
    }
    let document = restored.document.clone().map_or_else(super::first_document, Ok)?;
    let addresses = address::Addresses::new(keeps_address.then_some(&document));
    let mut app = App::new();
    super::add_plugins(&mut app, document, false, page::query_value("report").map(PathBuf::from));
    // web/events.js decides which keys the browser keeps, so that reloading and pasting work. This comes
    // after the plugins, because bevy_egui would otherwise offer no keyboard on a phone.
    let world = app.world_mut();
    world.query::<&mut Window>().single_mut(world)?.prevent_default_event_handling = false;
    // This replaces the hook that Bevy has just set.
    std::panic::set_hook(Box::new(|panic| page::show_crash(&panic.to_string())));
    app.insert_resource(addresses)
        .add_plugins((address::plugin, tab_copy::plugin(restored)))
        .add_systems(Startup, |proxy: Res<EventLoopProxyWrapper>| {
            EVENT_LOOP.set(Some((**proxy).clone()))
        })
        .add_systems(Update, (file_picker::answer_prompt, handle_event).chain())
        .add_systems(
            PostUpdate,
            copy_text.after(EguiPostUpdateSet::EndPass).before(EguiPostUpdateSet::ProcessOutput),
        )
        .add_systems(Last, follow_presentation_mode)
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

/// Tells the user that the browser has copied the link.
#[wasm_bindgen(js_name = linkCopied)]
pub fn link_copied() {
    post(PageEvent::LinkCopied);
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

fn has_waiting_events() -> bool {
    EVENTS.with_borrow(|events| !events.is_empty())
}

/// Handles the oldest event, unless a question is waiting for its answer.
fn handle_event(
    mut prompt: ResMut<Prompt>,
    mut notice: ResMut<Notice>,
    mut pace: ResMut<FramePacing>,
    mut commands: Commands,
) {
    if prompt.is_open() {
        return;
    }
    let Some(event) = EVENTS.with_borrow_mut(VecDeque::pop_front) else { return };
    pace.note_activity();
    match event {
        PageEvent::Files(chosen, purpose) => {
            *prompt = Prompt::File(*purpose);
            commands.trigger(FileRequest::Picked(chosen));
        }
        PageEvent::LinkCopied => {
            notice.info("Copied a link that holds this scene. It is also in the address bar.")
        }
        PageEvent::AddressChanged => commands.run_system_cached(address::open),
        PageEvent::LeftFullScreen => commands.trigger(ViewRequest::EndPresenting),
    }
}

/// Asks for full screen while presenting. winit would panic in a browser that has none, as on an iPhone.
fn follow_presentation_mode(presenting: Res<PresentationMode>, mut was_presenting: Local<bool>) {
    if std::mem::replace(&mut *was_presenting, presenting.0) != presenting.0 {
        page::set_full_screen(presenting.0);
    }
}

/// Copies a text field's selection through the page, which offers another way if the browser refuses.
fn copy_text(mut output: Single<&mut EguiFullOutput>) {
    let Some(output) = &mut output.0 else { return };
    output.platform_output.commands.retain(|command| match command {
        OutputCommand::CopyText(text) => {
            page::copy_text(text);
            false
        }
        _ => true,
    });
}

/// Makes the menus say Cmd on a Mac, and leaves Ctrl with + or - to the browser.
fn set_up_keys(mut contexts: EguiContexts) -> Result {
    let ctx = contexts.ctx_mut()?;
    ctx.set_os(OperatingSystem::from_user_agent(&page::user_agent()));
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
    Ok(())
}
