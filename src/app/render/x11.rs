//! Sends finished frames straight to an X server. An emulated graphics adapter takes longer to copy
//! a frame to the screen than the CPU renderer takes to draw it.

use std::error::Error;
use std::sync::mpsc::{self, Receiver, SyncSender};

use bevy::prelude::{Added, Commands, Entity, Local, Query, ResMut};
use bevy::window::RawHandleWrapper;
use winit::raw_window_handle::RawWindowHandle;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::xproto::{ConnectionExt, CreateGCAux, ImageFormat, ImageOrder};
use x11rb::rust_connection::RustConnection;

use super::bitmap::{Bitmap, Pixel};
use super::software::{AdapterBypassed, Framebuffer};
use crate::platform::thread;

type X11Result<T> = Result<T, Box<dyn Error>>;

struct X11Window {
    connection: RustConnection,
    window: u32,
    context: u32,
    depth: u8,
}

impl X11Window {
    /// Fails unless the window has the common 32-bit pixel layout: blue, green, red and a spare
    /// byte.
    fn new(window: u32) -> X11Result<Self> {
        let connection = RustConnection::connect(None)?.0;
        let visual = connection.get_window_attributes(window)?.reply()?.visual;
        let (depth, setup) = (connection.get_geometry(window)?.reply()?.depth, connection.setup());
        let mut visuals = setup
            .roots
            .iter()
            .flat_map(|root| &root.allowed_depths)
            .flat_map(|depth| &depth.visuals);
        let is_supported = setup.image_byte_order == ImageOrder::LSB_FIRST
            && setup
                .pixmap_formats
                .iter()
                .any(|format| (format.depth, format.bits_per_pixel) == (depth, 32))
            && visuals.any(|each| {
                (each.visual_id, each.red_mask, each.blue_mask) == (visual, 0xff_0000, 0xff)
            });
        is_supported.then_some(()).ok_or("unsupported pixel layout")?;
        let context = connection.generate_id()?;
        connection.create_gc(context, window, &CreateGCAux::new())?.check()?;
        Ok(Self { connection, window, context, depth })
    }

    /// Sends an image, in bands of rows that each fit in one X request.
    fn put(&self, image: &mut Bitmap<Pixel>) -> X11Result<()> {
        image.swap_red_and_blue();
        let width = image.width.max(1);
        let rows = ((self.connection.maximum_request_bytes() - 64) / (4 * width)).max(1);
        for (index, band) in image.pixels.chunks(rows * width).enumerate() {
            let (size, top) =
                ([width, band.len() / width].map(|side| side as u16), (index * rows) as i16);
            let Self { window, context, depth, .. } = *self;
            self.connection
                .put_image(
                    ImageFormat::Z_PIXMAP,
                    window,
                    context,
                    size[0],
                    size[1],
                    0,
                    top,
                    0,
                    depth,
                    band.as_flattened(),
                )?
                .check()?;
        }
        Ok(())
    }
}

/// Sends each frame on a separate thread while the next is drawn.
pub(super) struct X11Presenter {
    images: SyncSender<Bitmap<Pixel>>,
    recycled: Receiver<Bitmap<Pixel>>,
}

impl X11Presenter {
    /// Returns `None` unless this is an X11 window with a supported pixel layout.
    fn of(handle: RawWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(handle) = handle else { return None };
        let target = X11Window::new(u32::try_from(handle.window).ok()?).ok()?;
        let ((images, queue), (done, recycled)) =
            (mpsc::sync_channel::<Bitmap<Pixel>>(0), mpsc::channel());
        let work = move || {
            for mut image in queue {
                // This fails only once the window is gone.
                target.put(&mut image).ok();
                done.send(image).ok();
            }
        };
        thread::try_spawn(work).then_some(Self { images, recycled })
    }

    /// Sends `image`, and replaces it with a buffer to draw the next frame into.
    fn present(&self, image: &mut Bitmap<Pixel>) {
        self.images.send(std::mem::take(image)).ok();
        *image = self.recycled.try_recv().unwrap_or_default();
    }
}

/// Sends the frame to the X server, if it supports that. Removing the window's `RawHandleWrapper`
/// stops Bevy from presenting to the window too.
pub(super) fn present(
    mut frame: ResMut<Framebuffer>,
    window: Query<(Entity, &RawHandleWrapper), Added<RawHandleWrapper>>,
    mut presenter: Local<Option<X11Presenter>>,
    mut commands: Commands,
) {
    if let Ok((entity, handle)) = window.single() {
        *presenter = X11Presenter::of(handle.get_window_handle());
        if presenter.is_some() {
            commands.entity(entity).remove::<RawHandleWrapper>();
            commands.insert_resource(AdapterBypassed);
        }
    }
    presenter.iter().for_each(|presenter| presenter.present(&mut frame.0));
}
