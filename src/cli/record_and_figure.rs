//! `hiernav record` and `hiernav figure`: draw a scene's run as a video or as a single image.

use super::args::{FigureOptions, RecordOptions, SceneArgs, StyleOptions};
use super::progress::Progress;
use super::scenes::{check_outputs, warn_of_collisions};
use super::{Failure, note, print_summary, warn};
use crate::export::{ExportError, ImageFile, Video};
use crate::picture::canvas::inspector::Inspection;
use crate::picture::frames::figure::{self, Figure};
use crate::picture::frames::{FrameComposer, FrameInputs, Layout};
use crate::picture::{DiskStyles, Moment, Picture, ViewOptions, canvas, focus_on};
use crate::scene::{Scene, ThemeName};
use crate::sim::{ComparisonRuns, Player};
use crate::tick::{TICKS_PER_SECOND, tick_at};

/// How long a video holds its last frame, in seconds, so that viewers can see the result.
const END_HOLD_SECONDS: f64 = 1.5;

/// A scene's run, with everything needed to draw any moment of it.
struct Playback<'a> {
    scene: &'a Scene,
    style: &'a StyleOptions,
    player: Player,
    comparisons: ComparisonRuns,
    inspection: Option<Inspection>,
    styles: DiskStyles,
    look: ViewOptions,
    progress: Progress,
}

impl<'a> Playback<'a> {
    fn new(
        scene: &'a Scene,
        style: &'a StyleOptions,
        theme: ThemeName,
        progress: Progress,
    ) -> Result<Self, Failure> {
        let (player, mut look) =
            (Player::new(scene.problem().clone(), false), ViewOptions::of(scene, theme));
        look.theme = style.theme.unwrap_or(look.theme);
        if let Some(axes) = style.axes {
            let dimension = look.space.dimension;
            if axes.iter().any(|&axis| axis >= dimension) {
                return Err(Failure::Usage(format!(
                    "--axes must be from 1 to {dimension} for this scene"
                )));
            }
            look.space.axes = Some(axes);
        }
        let mut comparisons = ComparisonRuns::default();
        comparisons.follow(&player, &scene.draft().compare);
        Ok(Self {
            scene,
            style,
            styles: DiskStyles::new(scene),
            player,
            comparisons,
            inspection: None,
            look,
            progress,
        })
    }

    /// Simulates ahead to the end of the run, or to `max_tick`, and returns the tick reached.
    fn find_end(&mut self, max_tick: u64) -> Result<u64, ExportError> {
        let last_event_tick = self.scene.last_event_tick();
        while self.comparisons.end(&self.player) < max_tick
            && self.comparisons.look_ahead(&mut self.player, last_event_tick)
        {
            let fractions = self.comparisons.players().map(Player::fraction_known);
            self.progress
                .report("Simulating", fractions.fold(self.player.fraction_known(), f64::min))?;
        }
        Ok(self.comparisons.end(&self.player))
    }

    /// The state of the run at a time given in ticks, and the frame's camera, caption and overlays
    /// as the scene and the options set them. `seconds` is the frame's duration in the video.
    fn at(
        &mut self,
        ticks: f64,
        seconds: f64,
    ) -> Result<(Moment<'_>, FrameInputs<'_>), ExportError> {
        let tick = (ticks - 1e-6).ceil().max(0.0);
        while !self.comparisons.approach(&mut self.player, tick as u64) {
            self.progress.check()?;
        }
        let directives = self.scene.directives(tick as u64);
        let layers = self.style.layers.or(directives.layers).unwrap_or(self.look.layers);
        let caption = self.style.caption.as_deref().or(directives.caption);
        let run = self.player.run();
        self.inspection =
            self.style.inspect.or(directives.stage).and_then(|stage| Inspection::new(run, stage));
        let direction = FrameInputs {
            camera_mode: directives.camera,
            caption,
            end: self.comparisons.end(&self.player),
            seconds,
            inspection: self.inspection.as_ref(),
            tree_space: self.style.tree_space || directives.tree_space,
            pointer: None,
        };
        let moment = Moment::new(
            &self.player,
            (tick - ticks).max(0.0),
            &self.styles,
            ViewOptions { layers, ..self.look },
        );
        Ok((
            moment
                .with_focus(focus_on(run, directives.light))
                .with_inspector(direction.inspection.is_some())
                .with_comparisons(&self.comparisons),
            direction,
        ))
    }

    /// Removes the progress bar, and warns of the events that were skipped up to the last moment drawn.
    fn finish(self) {
        drop(self.progress);
        self.player.run().skipped_events().iter().for_each(warn);
        for run in self.comparisons.players().map(Player::run) {
            for event in run.skipped_events() {
                warn(format_args!("Under {}: {event}", run.strategy()));
            }
        }
    }
}

/// Loads the scene, and applies `--compare`.
fn load(source: &SceneArgs, style: &StyleOptions) -> Result<Scene, Failure> {
    let scene = source.load()?;
    warn_of_collisions(&scene);
    let Some(compared) = &style.compare else { return Ok(scene) };
    if compared.len() < 2 {
        return Err(Failure::Usage(
            "--compare needs two to four strategies, as in direct,orca".to_owned(),
        ));
    }
    compared
        .iter()
        .try_for_each(|&strategy| scene.problem().under(strategy).map(drop))
        .map_err(Failure::Usage)?;
    Ok(scene.edited(|draft| {
        (draft.strategy, draft.compare) = (Some(compared[0]), compared.clone());
        draft.events.iter_mut().for_each(|event| event.strategy = None);
    })?)
}

pub(super) fn record(options: &RecordOptions) -> Result<(), Failure> {
    let (scene, style) = (load(&options.source, &options.style)?, &options.style);
    check_outputs(&options.source.scene, &scene, &[Some(&options.output)])?;
    let video = Video::new(&options.output, style.size, options.fps)?;
    video.warnings.iter().for_each(note);
    let mut playback = Playback::new(&scene, style, ThemeName::Dark, Progress::new())?;
    let mut recording = video.open()?;

    let ticks_per_frame = options.speed * TICKS_PER_SECOND / video.fps;
    let requested_frames = options.duration.map(|seconds| (seconds * video.fps).round().max(1.0));
    let end = playback.find_end(
        requested_frames.map_or(u64::MAX, |frames| (frames * ticks_per_frame).ceil() as u64),
    )? as f64;
    let frames = requested_frames
        .unwrap_or((end / ticks_per_frame).ceil() + (END_HOLD_SECONDS * video.fps).ceil())
        as u64;
    let default_layout =
        if playback.comparisons.runs().is_empty() { Layout::Trees } else { Layout::Canvas };
    let mut composer = FrameComposer::new(video.size, style.layout.unwrap_or(default_layout));
    let written = (0..frames).try_for_each(|index| {
        playback.progress.report("Recording", index as f64 / frames as f64)?;
        let (moment, direction) =
            playback.at((index as f64 * ticks_per_frame).min(end), 1.0 / video.fps)?;
        recording.add(&composer.frame(&moment, direction), moment.theme.background)
    });
    let written = written.and_then(|()| recording.finish());
    // Ctrl-C also reaches ffmpeg and makes it fail. Report the cancellation, not ffmpeg's error.
    written.map_err(|error| playback.progress.check().err().unwrap_or(error))?;
    playback.finish();
    print_summary(&[Some(&options.output)], video.outcome(frames))
}

pub(super) fn figure(options: &FigureOptions) -> Result<(), Failure> {
    let (scene, style) = (load(&options.source, &options.style)?, &options.style);
    check_outputs(&options.source.scene, &scene, &[Some(&options.output)])?;
    let view = options.view.unwrap_or(if options.at.is_some() {
        Figure::Moment
    } else {
        Figure::Trajectories
    });
    let size = style.size.unwrap_or(figure::SIZE);
    let mut playback = Playback::new(&scene, style, ThemeName::Light, Progress::new())?;
    let still = ImageFile::create(&options.output)?;

    let layout = style.layout.unwrap_or(Layout::Canvas);
    let wanted = options.at.map_or(if view == Figure::Moment { 0 } else { u64::MAX }, tick_at);
    let end = playback.find_end(if layout == Layout::Plots { u64::MAX } else { wanted })?;
    let (mut moment, direction) = playback.at(wanted.min(end) as f64, 0.0)?;
    let mut picture = Picture::default();
    if view == Figure::Moment {
        picture = FrameComposer::new(size, layout).with_scale_bar().frame(&moment, direction);
    } else {
        moment.set_layers(style.layers.unwrap_or(Figure::path_layers(&moment)));
        let area =
            size.logical().inset([0.0, 0.0, 0.0, if style.caption.is_some() { 58.0 } else { 0.0 }]);
        figure::draw(&mut picture, &moment, view, area);
        canvas::caption::draw(&mut picture, &moment, size.logical(), style.caption.as_deref());
    }
    let background = moment.theme.background;
    playback.progress.check()?;
    still.write(&picture, size, background)?;
    playback.finish();
    print_summary(&[Some(&options.output)], format!("Wrote {} ({size}).", options.output.display()))
}
