//! The GPU renderer: bevy_egui's render pass, with a shader and target format that blend in sRGB.

use bevy::camera::CompositingSpace;
use bevy::prelude::*;
use bevy::render::camera::ExtractedCamera;
use bevy::render::render_resource::{PipelineCache, SpecializedRenderPipelines, TextureFormat};
use bevy::render::renderer::RenderAdapterInfo;
use bevy::render::settings::Backends;
use bevy::render::view::{ExtractedView, prepare_view_targets};
use bevy::render::{Render, RenderApp, RenderSystems};
use bevy::shader::Shader;
use bevy_egui::render::systems::{EguiPipelines, queue_pipelines_system};
use bevy_egui::render::{EGUI_SHADER_HANDLE, EguiPipeline, EguiPipelineKey};

/// A format that stores colours without gamma conversion. Bevy gives its own choice, `Rgba8Unorm`, a
/// second view format, which OpenGL and WebGL2 do not allow.
fn target_format(adapter: &RenderAdapterInfo) -> TextureFormat {
    match Backends::from(adapter.backend) {
        Backends::GL => TextureFormat::Rgb10a2Unorm,
        _ => TextureFormat::Rgba8Unorm,
    }
}

pub(super) fn set_up(app: &mut App, camera: Entity) {
    app.world_mut().entity_mut(camera).insert(CompositingSpace::Srgb);
    app.add_systems(Startup, replace_shader);
    app.sub_app_mut(RenderApp).add_systems(
        Render,
        (
            set_target_format.after(RenderSystems::ExtractCommands).before(prepare_view_targets),
            select_pipeline.in_set(RenderSystems::Queue).after(queue_pipelines_system),
        ),
    );
}

fn replace_shader(mut shaders: ResMut<Assets<Shader>>) -> Result {
    let shader =
        Shader::from_wgsl(include_str!("../../../assets/shaders/shapes.wgsl"), "shapes.wgsl");
    Ok(shaders.insert(&EGUI_SHADER_HANDLE, shader)?)
}

fn set_target_format(
    mut views: Query<&mut ExtractedView, With<ExtractedCamera>>,
    adapter: Res<RenderAdapterInfo>,
) {
    views.iter_mut().for_each(|mut view| view.target_format = target_format(&adapter));
}

/// bevy_egui would select the pipeline for an sRGB target.
fn select_pipeline(
    mut chosen: ResMut<EguiPipelines>,
    mut variants: ResMut<SpecializedRenderPipelines<EguiPipeline>>,
    cache: Res<PipelineCache>,
    pipeline: Res<EguiPipeline>,
    adapter: Res<RenderAdapterInfo>,
) {
    let plain = variants.specialize(
        &cache,
        &pipeline,
        EguiPipelineKey { target_format: target_format(&adapter) },
    );
    chosen.0.values_mut().for_each(|id| *id = plain);
}
