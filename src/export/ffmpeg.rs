//! Encodes MP4 and WebM by piping raw frames to the installed ffmpeg.

use super::codecs::{Codec, Container};
use crate::platform::process::{self, Child, Stdio};
use crate::platform::thread::{self, JoinHandle};
use std::ffi::OsString;
use std::io::{Read, Write};

use super::frame_sink::FrameSink;
use super::raster::Raster;
use super::{ExportError, Output};
use crate::picture::Size;

/// Tags the video with its colour space. Without the tags, players guess it and may shift the
/// colours.
const COLOR_OPTIONS: &str =
    "-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1";

pub(crate) fn has_ffmpeg() -> bool {
    let name = format!("ffmpeg{}", std::env::consts::EXE_SUFFIX);
    std::env::var_os("PATH")
        .is_some_and(|all| std::env::split_paths(&all).any(|folder| folder.join(&name).is_file()))
}

/// A child process that is killed when this is dropped.
struct KillOnDrop(Child);

impl Drop for KillOnDrop {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub(super) struct Ffmpeg {
    // Fields are dropped in order, so ffmpeg is killed before its output file is removed.
    process: KillOnDrop,
    log: Option<JoinHandle<String>>,
    output: Output,
    width: usize,
    planes: Vec<u8>,
}

impl Ffmpeg {
    pub(super) fn new(
        output: Output,
        container: Container,
        (name, options): Codec,
        size: Size,
        fps: f64,
    ) -> Result<Self, ExportError> {
        // The prefix stops ffmpeg from reading the file name as an option or a URL.
        let mut file = OsString::from("file:");
        file.push(output.working_path());
        let input = format!(
            "-y -loglevel error -xerror -f rawvideo -pix_fmt yuv420p -s {size} -framerate {fps} -i pipe:0"
        );
        let mut command = process::command("ffmpeg");
        command
            .args(
                [COLOR_OPTIONS, &input, COLOR_OPTIONS, "-c:v", name, options, container.options()]
                    .iter()
                    .flat_map(|words| words.split(' ')),
            )
            .arg(file);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut child = command.spawn().map_err(ExportError::NoFfmpeg)?;
        let log = child.stderr.take().map(|mut stream| {
            thread::spawn(move || {
                let mut start = Vec::new();
                stream.by_ref().take(1500).read_to_end(&mut start).ok();
                std::io::copy(&mut stream, &mut std::io::sink()).ok();
                String::from_utf8_lossy(&start).trim().to_owned()
            })
        });
        Ok(Self {
            process: KillOnDrop(child),
            log,
            output,
            width: size.width as usize,
            planes: Vec::new(),
        })
    }

    /// Closes ffmpeg's input and waits for it to exit. The log is checked too, because some
    /// versions report a full disk only there.
    fn close(&mut self, complete: bool) -> Result<(), ExportError> {
        self.process.0.stdin = None;
        let status = self.process.0.wait().map_err(ExportError::NoFfmpeg)?;
        let log = self.log.take().and_then(|log| log.join().ok()).unwrap_or_default();
        let empty = self
            .output
            .working_path()
            .metadata()
            .is_ok_and(|file| file.is_file() && file.len() == 0);
        if complete && status.success() && !empty && !log.contains("Error") {
            return Ok(());
        }
        let log = if log.is_empty() { format!("it stopped early ({status})") } else { log };
        Err(ExportError::Ffmpeg { path: self.output.path().to_owned(), log })
    }
}

impl FrameSink for Ffmpeg {
    fn add(&mut self, raster: Raster) -> Result<(), ExportError> {
        super::yuv::convert(raster.pixels(), self.width, &mut self.planes);
        let sent = self
            .process
            .0
            .stdin
            .as_mut()
            .is_some_and(|input| input.write_all(&self.planes).is_ok());
        if sent { Ok(()) } else { self.close(false) }
    }

    fn finish(mut self: Box<Self>) -> Result<(), ExportError> {
        self.close(true)?;
        self.output.finish()
    }
}
