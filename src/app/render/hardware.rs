//! The GPU renderer: bevy_egui's render pass, with a shader and target format that blend in sRGB.

use bevy::camera::CompositingSpace;
use bevy::prelude::*;
use bevy::render::render_resource::{PipelineCache, SpecializedRenderPipelines, TextureFormat};
use bevy::render::{Render, RenderApp, RenderSystems};
use bevy::shader::Shader;
use bevy_egui::render::systems::{EguiPipelines, queue_pipelines_system};
use bevy_egui::render::{EGUI_SHADER_HANDLE, EguiPipeline, EguiPipelineKey};

pub(super) fn set_up(app: &mut App, camera: Entity) {
    app.world_mut().entity_mut(camera).insert(CompositingSpace::Srgb);
    app.add_systems(Startup, replace_shader);
    app.sub_app_mut(RenderApp).add_systems(
        Render,
        use_unorm_target.in_set(RenderSystems::Queue).after(queue_pipelines_system),
    );
}

fn replace_shader(mut shaders: ResMut<Assets<Shader>>) -> Result {
    let shader =
        Shader::from_wgsl(include_str!("../../../assets/shaders/shapes.wgsl"), "shapes.wgsl");
    Ok(shaders.insert(&EGUI_SHADER_HANDLE, shader)?)
}

/// Selects the pipeline for an `Rgba8Unorm` target, which stores colours without gamma conversion.
fn use_unorm_target(
    mut chosen: ResMut<EguiPipelines>,
    mut variants: ResMut<SpecializedRenderPipelines<EguiPipeline>>,
    cache: Res<PipelineCache>,
    pipeline: Res<EguiPipeline>,
) {
    let plain = variants.specialize(
        &cache,
        &pipeline,
        EguiPipelineKey { target_format: TextureFormat::Rgba8Unorm },
    );
    chosen.0.values_mut().for_each(|id| *id = plain);
}
