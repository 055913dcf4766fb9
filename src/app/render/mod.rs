//! Renders egui's triangles to the window, on a GPU (`hardware`) or on the CPU (`software`).
//!
//! Both renderers blend colours in sRGB, as videos and figures do. By default bevy_egui blends in
//! linear light, which turns translucent colours grey and gives antialiased edges a dark fringe.

mod adapter;
mod bitmap;
mod hardware;
mod scanline;
mod software;
mod sprites;

use bevy::camera::CameraOutputMode;
use bevy::core_pipeline::Core2d;
use bevy::prelude::*;
use bevy::render::camera::CameraRenderGraph;
use bevy::render::renderer::RenderAdapterInfo;
use bevy_egui::EguiPlugin;

pub(super) use adapter::AdapterPlugin;

pub(super) struct DrawingPlugin;

impl Plugin for DrawingPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins(EguiPlugin { bindless_mode_array_size: None });
    }

    /// Chooses the renderer from the graphics adapter's type, which is not yet known in `build`.
    /// Setting `HIERNAV_RENDERER`, or a page's `?renderer`, to `gpu` or `cpu` overrides the choice.
    fn finish(&self, app: &mut App) {
        let kind = format!("{:?}", app.world().resource::<RenderAdapterInfo>().device_type);
        #[cfg(not(target_family = "wasm"))]
        let chosen = std::env::var("HIERNAV_RENDERER").ok();
        #[cfg(target_family = "wasm")]
        let chosen = crate::platform::page::query_value("renderer");
        let emulated = chosen.unwrap_or(kind).eq_ignore_ascii_case("cpu");
        // `Camera2d` would clear a depth buffer and run passes that draw nothing, so use a bare
        // camera. Multisampling is off because egui does its own antialiasing.
        let output_mode =
            CameraOutputMode::Write { blend_state: None, clear_color: ClearColorConfig::None };
        let camera = (
            Camera { output_mode, ..default() },
            CameraRenderGraph::new(Core2d),
            Projection::default(),
            Msaa::Off,
        );
        let camera = app.world_mut().spawn(camera).id();
        if emulated { software::set_up(app, camera) } else { hardware::set_up(app, camera) }
    }
}
