//! From egui's triangles to the window's pixels, by a graphics card or without one.
//!
//! Either way colours blend in sRGB, as in videos and figures. bevy_egui would blend in linear
//! light, where a translucent colour turns grey and a smoothed edge gets a dark fringe.

mod hardware;
mod scanline;
mod software;
mod sprites;
mod x11;

use bevy::camera::CameraOutputMode;
use bevy::core_pipeline::Core2d;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use bevy::render::camera::CameraRenderGraph;
use bevy::render::renderer::RenderAdapterInfo;
use bevy_egui::EguiPlugin;

pub(super) struct DrawingPlugin;

impl Plugin for DrawingPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins(EguiPlugin { bindless_mode_array_size: None });
    }

    /// The adapter is known only now. `HIERNAV_RENDERER`, as `gpu` or `cpu`, overrules its kind.
    fn finish(&self, app: &mut App) {
        let kind = format!("{:?}", app.world().resource::<RenderAdapterInfo>().device_type);
        let emulated =
            std::env::var("HIERNAV_RENDERER").unwrap_or(kind).eq_ignore_ascii_case("cpu");
        // Not a `Camera2d`, which would clear a depth buffer and run passes that draw nothing.
        // No multisampling either: egui smooths its own edges.
        let output_mode =
            CameraOutputMode::Write { blend_state: None, clear_color: ClearColorConfig::None };
        let camera = (
            Camera { output_mode, ..default() },
            CameraRenderGraph::new(Core2d),
            Projection::default(),
            Msaa::Off,
        );
        let camera = app.world_mut().spawn(camera).id();
        if emulated {
            software::set_up(app, camera)
        } else {
            hardware::set_up(app, camera)
        }

        // Our systems are few and small: handing them between threads costs more than they do.
        for part in app.sub_apps_mut().iter_mut() {
            for (_, schedule) in part.world_mut().resource_mut::<Schedules>().iter_mut() {
                schedule.set_executor(SingleThreadedExecutor::new());
            }
        }
    }
}
