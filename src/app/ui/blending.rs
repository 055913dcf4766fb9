//! The camera, set up to blend in sRGB as videos and figures do.
//!
//! bevy_egui blends in linear light, where a translucent colour turns grey and a smoothed edge gets
//! a dark fringe. With a plain target and our own shader, the window matches the files, and a
//! software renderer has less to do.

use bevy::camera::CompositingSpace;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::prelude::*;
use bevy::render::render_resource::{PipelineCache, SpecializedRenderPipelines, TextureFormat};
use bevy::render::{Render, RenderApp, RenderSystems};
use bevy::shader::Shader;
use bevy_egui::render::systems::{EguiPipelines, queue_pipelines_system};
use bevy_egui::render::{EGUI_SHADER_HANDLE, EguiPipeline, EguiPipelineKey};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, set_up);
    app.sub_app_mut(RenderApp)
        .add_systems(Render, retarget.in_set(RenderSystems::Queue).after(queue_pipelines_system));
}

fn set_up(mut commands: Commands, mut shaders: ResMut<Assets<Shader>>) -> Result {
    // egui smooths its own edges, and multisampling is slow on a software renderer.
    commands.spawn((
        Camera2d,
        CompositingSpace::Srgb,
        Msaa::Off,
        Tonemapping::None,
        DebandDither::Disabled,
    ));
    let shader =
        Shader::from_wgsl(include_str!("../../../assets/shaders/shapes.wgsl"), "shapes.wgsl");
    Ok(shaders.insert(&EGUI_SHADER_HANDLE, shader)?)
}

fn retarget(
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
