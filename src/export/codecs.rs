//! Chooses the ffmpeg encoder for an MP4 or WebM file, and warns if players may not support the
//! result.

use std::io::Write;

use super::ExportError;
use crate::picture::Size;
use crate::platform::process::{self, Stdio};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Container {
    Mp4,
    Webm,
}

/// An ffmpeg encoder's name and its command-line options.
pub(super) type Codec = (&'static str, &'static str);

impl Container {
    /// The encoders for this container, in order of preference.
    fn codecs(self) -> &'static [Codec] {
        match self {
            Self::Mp4 => &[
                ("libx264", "-preset superfast -mbtree 1 -rc-lookahead 10 -bf 0 -crf 18"),
                ("libopenh264", "-b:v 8M"),
                ("mpeg4", "-q:v 2"),
            ],
            Self::Webm => &[
                ("libvpx-vp9", "-deadline realtime -cpu-used 8 -row-mt 1 -crf 24 -b:v 0"),
                ("libvpx", "-deadline realtime -cpu-used 8 -crf 8 -b:v 8M"),
                ("libsvtav1", "-preset 10 -crf 24"),
                ("libaom-av1", "-cpu-used 8 -row-mt 1 -crf 24 -b:v 0"),
            ],
        }
    }

    pub(super) fn options(self) -> &'static str {
        match self {
            Self::Mp4 => "-movflags +faststart -f mp4",
            Self::Webm => "-f webm",
        }
    }

    /// Returns the first encoder that works, with a warning if it is not the first choice. Each is
    /// tested on one frame, because an ffmpeg build may list an encoder whose library is missing.
    pub(super) fn choose(
        self,
        path: &std::path::Path,
    ) -> Result<(Codec, Option<String>), ExportError> {
        let (first_choice, mut first_log) = (self.codecs()[0].0, None);
        for &codec in self.codecs() {
            let Some(log) = test_encoder(codec).map_err(ExportError::NoFfmpeg)? else {
                let warning = format!(
                    "This ffmpeg has no {first_choice}, so {} is used. Some players may refuse the file; an ffmpeg built with {first_choice} avoids that.",
                    codec.0
                );
                return Ok((codec, (codec.0 != first_choice).then_some(warning)));
            };
            first_log.get_or_insert(log);
        }
        let log = format!(
            "{}\nInstall an ffmpeg built with {first_choice}, or write a .gif or .png instead.",
            first_log.unwrap_or_default()
        );
        Err(ExportError::Ffmpeg { path: path.to_owned(), log })
    }

    /// A warning if the video exceeds level 6.2, the highest of H.264. That level limits the number
    /// of 16x16 macroblocks per frame and per second.
    pub(super) fn warning(self, size: Size, fps: f64) -> Option<String> {
        let macroblocks = size.width.div_ceil(16) * size.height.div_ceil(16);
        let exceeds_level = macroblocks > 139_264 || f64::from(macroblocks) * fps > 16_711_680.0;
        (self == Self::Mp4 && exceeds_level).then(|| {
            format!("{size} at {fps} frames a second exceeds H.264's highest level, so players may refuse the file. It allows 8192x4320 at 120.")
        })
    }
}

/// Encodes one test frame with `codec`. Returns ffmpeg's error output if that fails.
fn test_encoder((name, options): Codec) -> std::io::Result<Option<String>> {
    let arguments = format!(
        "-loglevel error -f rawvideo -pix_fmt yuv420p -s 128x128 -i pipe:0 -c:v {name} {options} -f null -"
    );
    let mut command = process::command("ffmpeg");
    command.args(arguments.split(' ')).stdin(Stdio::piped()).stdout(Stdio::null());
    let mut child = command.stderr(Stdio::piped()).spawn()?;
    child.stdin.take().map(|mut input| input.write_all(&[128; 128 * 128 * 3 / 2]));
    let output = child.wait_with_output()?;
    let log = crate::wording::shortened(String::from_utf8_lossy(&output.stderr).trim(), 500);
    Ok((!output.status.success()).then_some(log))
}
