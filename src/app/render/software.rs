//! Drawing where the adapter is only an emulation, as in a virtual machine or a remote desktop.
//! It is slow at small triangles, so we fill them ourselves and hand it one finished image. Under
//! X11 the image goes straight to the window.

use bevy::camera::CameraMainTextureUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{
    Extent3d, TexelCopyBufferLayout, TextureFormat, TextureUsages,
};
use bevy::render::renderer::RenderQueue;
use bevy::render::view::ViewTarget;
use bevy::render::{MainWorld, Render, RenderApp, RenderSystems};
use bevy::window::{PrimaryWindow, RawHandleWrapper};
use bevy_egui::egui::epaint::{ImageData, ImageDelta, Primitive};
use bevy_egui::{EguiOutput, EguiPostUpdateSet, EguiRenderOutput};

use super::scanline::{Bitmap, Pixel};
use super::x11::Screen;

/// One in each world. They trade places after every frame.
#[derive(Resource, Default)]
struct Frame(Bitmap<Pixel>);

/// There while the frames do not go through the adapter.
#[derive(Resource)]
struct Bypassed;

pub(super) fn set_up(app: &mut App, camera: Entity) {
    let mut camera = app.world_mut().entity_mut(camera);
    camera.insert(CameraMainTextureUsages::default().with(TextureUsages::COPY_DST));
    camera
        .get_mut::<Camera>()
        .into_iter()
        .for_each(|mut camera| camera.clear_color = ClearColorConfig::None);
    app.init_resource::<Frame>().add_systems(
        PostUpdate,
        (fill, show)
            .chain()
            .after(EguiPostUpdateSet::ProcessOutput)
            .before(EguiPostUpdateSet::PostProcessOutput),
    );
    app.sub_app_mut(RenderApp)
        .init_resource::<Frame>()
        .add_systems(ExtractSchedule, |mut main: ResMut<MainWorld>, mut frame: ResMut<Frame>| {
            if !main.contains_resource::<Bypassed>() {
                std::mem::swap(&mut main.resource_mut::<Frame>().0, &mut frame.0)
            }
        })
        .add_systems(Render, upload.in_set(RenderSystems::PrepareBindGroups));
}

fn fill(
    mut frame: ResMut<Frame>,
    mut glyphs: Local<Bitmap<u8>>,
    egui: Single<(&mut EguiRenderOutput, &EguiOutput)>,
    window: Single<&Window, With<PrimaryWindow>>,
    clear: Res<ClearColor>,
) {
    let (mut output, facts) = egui.into_inner();
    // The only texture is the font atlas.
    output
        .textures_delta
        .set
        .drain()
        .flat_map(|(_, changes)| changes)
        .for_each(|change| update(&mut glyphs, &change));
    frame.0.reset(
        window.physical_size().to_array().map(|side| side as usize),
        clear.0.to_srgba().to_u8_array(),
    );
    for job in output.paint_jobs.drain(..) {
        if let Primitive::Mesh(mesh) = job.primitive {
            frame.0.draw(&mesh, job.clip_rect, facts.pixels_per_point, &glyphs);
        }
    }
}

/// The adapter lets go of a window that has no handle.
fn show(
    mut frame: ResMut<Frame>,
    window: Query<(Entity, &RawHandleWrapper), Added<RawHandleWrapper>>,
    mut screen: Local<Option<Screen>>,
    mut commands: Commands,
) {
    if let Ok((entity, handle)) = window.single() {
        *screen = Screen::of(handle.get_window_handle());
        if screen.is_some() {
            commands.entity(entity).remove::<RawHandleWrapper>();
            commands.insert_resource(Bypassed);
        }
    }
    screen.iter().for_each(|screen| screen.show(&mut frame.0));
}

fn update(glyphs: &mut Bitmap<u8>, change: &ImageDelta) {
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

fn upload(mut frame: ResMut<Frame>, view: Single<&ViewTarget>, queue: Res<RenderQueue>) {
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
