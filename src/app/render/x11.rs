//! Hands finished images straight to an X server. An emulated adapter would spend longer on copying
//! one to the screen than we spend on drawing it.

use std::error::Error;
use std::sync::mpsc::{self, Receiver, SyncSender};

use winit::raw_window_handle::RawWindowHandle;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::xproto::{ConnectionExt, CreateGCAux, ImageFormat, ImageOrder};
use x11rb::rust_connection::RustConnection;

use super::scanline::{Bitmap, Pixel};
use crate::platform::thread;

type Outcome<T> = Result<T, Box<dyn Error>>;

struct Pickable {
    connection: RustConnection,
    window: u32,
    context: u32,
    depth: u8,
}

impl Pickable {
    /// Only for the usual layout of pixels: blue, green, red and one more byte.
    fn new(window: u32) -> Outcome<Self> {
        let connection = RustConnection::connect(None)?.0;
        let visual = connection.get_window_attributes(window)?.reply()?.visual;
        let (depth, setup) = (connection.get_geometry(window)?.reply()?.depth, connection.setup());
        let mut visuals = setup
            .roots
            .iter()
            .flat_map(|root| &root.allowed_depths)
            .flat_map(|depth| &depth.visuals);
        let is_usual = setup.image_byte_order == ImageOrder::LSB_FIRST
            && setup
                .pixmap_formats
                .iter()
                .any(|format| (format.depth, format.bits_per_pixel) == (depth, 32))
            && visuals.any(|each| {
                (each.visual_id, each.red_mask, each.blue_mask) == (visual, 0xff_0000, 0xff)
            });
        is_usual.then_some(()).ok_or("the pixels are laid out otherwise")?;
        let context = connection.generate_id()?;
        connection.create_gc(context, window, &CreateGCAux::new())?.check()?;
        Ok(Self { connection, window, context, depth })
    }

    fn put(&self, image: &mut Bitmap<Pixel>) -> Outcome<()> {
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

/// Sends on a thread of its own, while the next image is drawn.
pub(super) struct Screen {
    images: SyncSender<Bitmap<Pixel>>,
    spent: Receiver<Bitmap<Pixel>>,
}

impl Screen {
    /// `None` unless it is a window of an X server that suits.
    pub(super) fn of(handle: RawWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(handle) = handle else { return None };
        let target = Pickable::new(u32::try_from(handle.window).ok()?).ok()?;
        let ((images, due), (done, spent)) =
            (mpsc::sync_channel::<Bitmap<Pixel>>(0), mpsc::channel());
        let work = move || {
            for mut image in due {
                // This fails only once the window is gone.
                target.put(&mut image).ok();
                done.send(image).ok();
            }
        };
        thread::try_spawn(work).then_some(Self { images, spent })
    }

    /// Leaves another image in its place, to be drawn over.
    pub(super) fn show(&self, image: &mut Bitmap<Pixel>) {
        self.images.send(std::mem::take(image)).ok();
        *image = self.spent.try_recv().unwrap_or_default();
    }
}
