//! Sets the window's icon, on platforms where a running program can do so.

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::WindowCreated;
use bevy::winit::WINIT_WINDOWS;
use winit::window::Icon;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, |mut created: MessageReader<WindowCreated>, _: NonSendMarker| {
        for event in created.read() {
            WINIT_WINDOWS.with_borrow(|windows| {
                windows.get_window(event.window).map(|window| window.set_window_icon(icon()))
            });
        }
    });
}

fn icon() -> Option<Icon> {
    let file = std::io::Cursor::new(include_bytes!("../../assets/icon.png"));
    let mut reader = png::Decoder::new(file).read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut pixels).ok()?;
    Icon::from_rgba(pixels, frame.width, frame.height).ok()
}
