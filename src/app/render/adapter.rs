//! Chooses the graphics adapter. Bevy does that by itself, except for OpenGL on Linux and the BSDs.

use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::settings::RenderCreation;

/// Takes the place of Bevy's `RenderPlugin`, and adds that once the display is known.
pub(in crate::app) struct AdapterPlugin;

impl Plugin for AdapterPlugin {
    fn build(&self, app: &mut App) {
        #[cfg(all(unix, not(target_os = "macos")))]
        let render_creation = vulkan_or_opengl::choose(app.world().resource());
        #[cfg(not(all(unix, not(target_os = "macos"))))]
        let render_creation = RenderCreation::default();
        app.add_plugins(RenderPlugin {
            render_creation,
            // A paused window stops redrawing, so the shaders must be ready for the first frame.
            synchronous_pipeline_compilation: true,
            ..default()
        });
    }
}

#[cfg(all(unix, not(target_os = "macos")))]
mod vulkan_or_opengl {
    use std::sync::Arc;

    use bevy::prelude::default;
    use bevy::render::renderer::{
        RenderAdapter, RenderAdapterInfo, RenderInstance, RenderQueue, WgpuWrapper,
    };
    use bevy::render::settings::WgpuSettings;
    use bevy::tasks::block_on;
    use bevy::winit::DisplayHandleWrapper;
    use wgpu::{Backends, DeviceDescriptor, Instance, InstanceDescriptor, Limits};

    use super::RenderCreation;

    /// Vulkan if it has an adapter, and otherwise OpenGL. `WGPU_BACKEND` can rule out either.
    pub(super) fn choose(display: &DisplayHandleWrapper) -> RenderCreation {
        let allowed = Backends::from_env().unwrap_or(Backends::all());
        let backends = allowed - Backends::GL;
        if allowed.contains(Backends::GL)
            && !has_adapter(backends)
            && let Some(opengl) = open_opengl(display)
        {
            return opengl;
        }
        WgpuSettings { backends: Some(backends), ..default() }.into()
    }

    fn has_adapter(backends: Backends) -> bool {
        let descriptor =
            InstanceDescriptor { backends, ..InstanceDescriptor::new_without_display_handle() };
        !block_on(Instance::new(descriptor).enumerate_adapters(backends)).is_empty()
    }

    /// OpenGL can draw to a window only if it is given the display first, which Bevy leaves out.
    fn open_opengl(display: &DisplayHandleWrapper) -> Option<RenderCreation> {
        let descriptor = InstanceDescriptor::new_with_display_handle(Box::new(display.0.clone()));
        let instance = Instance::new(InstanceDescriptor { backends: Backends::GL, ..descriptor });
        let adapter = block_on(instance.request_adapter(&default())).ok()?;
        // The app needs no more than a browser offers, and old drivers have no more.
        let required_limits =
            Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits());
        let request = DeviceDescriptor { required_limits, ..default() };
        let (device, queue) = block_on(adapter.request_device(&request)).ok()?;
        Some(RenderCreation::manual(
            device.into(),
            RenderQueue(Arc::new(WgpuWrapper::new(queue))),
            RenderAdapterInfo(WgpuWrapper::new(adapter.get_info())),
            RenderAdapter(Arc::new(WgpuWrapper::new(adapter))),
            RenderInstance(Arc::new(WgpuWrapper::new(instance))),
        ))
    }
}
