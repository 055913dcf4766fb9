//! The CPU renderer, used when the graphics adapter is emulated in software, as in a virtual
//! machine or on a remote desktop.
//!
//! Such adapters are slow with small triangles, so this module rasterizes them and uploads one
//! finished image.

use bevy::camera::CameraMainTextureUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{
    Extent3d, TexelCopyBufferLayout, TextureFormat, TextureUsages,
};
use bevy::render::renderer::RenderQueue;
use bevy::render::view::ViewTarget;
use bevy::render::{MainWorld, Render, RenderApp, RenderSystems};
use bevy::window::PrimaryWindow;
use bevy_egui::egui::epaint::{ImageData, ImageDelta, Primitive};
use bevy_egui::{EguiOutput, EguiPostUpdateSet, EguiRenderOutput};

use super::bitmap::{Bitmap, Pixel};

/// The main world and the render world each have one, and swap them after every frame.
#[derive(Resource, Default)]
struct Framebuffer(Bitmap<Pixel>);

pub(super) fn set_up(app: &mut App, camera: Entity) {
    let mut camera = app.world_mut().entity_mut(camera);
    camera.insert(CameraMainTextureUsages::default().with(TextureUsages::COPY_DST));
    camera
        .get_mut::<Camera>()
        .into_iter()
        .for_each(|mut camera| camera.clear_color = ClearColorConfig::None);
    app.init_resource::<Framebuffer>().add_systems(
        PostUpdate,
        rasterize
            .after(EguiPostUpdateSet::ProcessOutput)
            .before(EguiPostUpdateSet::PostProcessOutput),
    );
    app.sub_app_mut(RenderApp)
        .init_resource::<Framebuffer>()
        .add_systems(
            ExtractSchedule,
            |mut main: ResMut<MainWorld>, mut frame: ResMut<Framebuffer>| {
                std::mem::swap(&mut main.resource_mut::<Framebuffer>().0, &mut frame.0)
            },
        )
        .add_systems(Render, upload.in_set(RenderSystems::PrepareBindGroups));
}

fn rasterize(
    mut frame: ResMut<Framebuffer>,
    mut glyphs: Local<Bitmap<u8>>,
    egui: Single<(&mut EguiRenderOutput, &EguiOutput)>,
    window: Single<&Window, With<PrimaryWindow>>,
    clear: Res<ClearColor>,
) {
    let (mut output, egui_output) = egui.into_inner();
    // The only texture is the font atlas.
    output
        .textures_delta
        .set
        .drain()
        .flat_map(|(_, changes)| changes)
        .for_each(|change| update_atlas(&mut glyphs, &change));
    frame.0.reset(
        window.physical_size().to_array().map(|side| side as usize),
        clear.0.to_srgba().to_u8_array(),
    );
    for job in output.paint_jobs.drain(..) {
        if let Primitive::Mesh(mesh) = job.primitive {
            frame.0.draw(&mesh, job.clip_rect, egui_output.pixels_per_point, &glyphs);
        }
    }
}

/// Applies a change from egui to our copy of the font atlas, which keeps only coverage.
fn update_atlas(glyphs: &mut Bitmap<u8>, change: &ImageDelta) {
    let ImageData::Color(patch) = &change.image;
    if change.pos.is_none() {
        glyphs.reset(patch.size, 0);
    }
    let [left, top] = change.pos.unwrap_or_default();
    for (row, colors) in glyphs
        .pixels
        .chunks_mut(glyphs.width.max(1))
        .skip(top)
        .zip(patch.pixels.chunks(patch.width().max(1)))
    {
        row.iter_mut().skip(left).zip(colors).for_each(|(coverage, color)| *coverage = color.a());
    }
}

/// Copies the frame to the camera's texture.
fn upload(mut frame: ResMut<Framebuffer>, view: Single<&ViewTarget>, queue: Res<RenderQueue>) {
    let texture = view.main_texture();
    if matches!(texture.format(), TextureFormat::Bgra8Unorm | TextureFormat::Bgra8UnormSrgb) {
        frame.0.swap_red_and_blue();
    }
    let Bitmap { width, height, pixels } = &frame.0;
    let layout = TexelCopyBufferLayout {
        offset: 0,
        bytes_per_row: Some(4 * *width as u32),
        rows_per_image: None,
    };
    let size = Extent3d {
        width: texture.width().min(*width as u32),
        height: texture.height().min(*height as u32),
        depth_or_array_layers: 1,
    };
    queue.write_texture(texture.as_image_copy(), pixels.as_flattened(), layout, size);
}
