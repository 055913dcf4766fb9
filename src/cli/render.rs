//! `hiernav record` and `hiernav figure`.

use super::args::{FigureOptions, RecordOptions, SceneArgs, Style};
use super::progress::Progress;
use super::{Failure, check_distinct, note, print_beside};
use crate::export::{ExportError, Still, Video};
use crate::picture::canvas::inspector::Inspection;
use crate::picture::frames::figure::{self, Figure};
use crate::picture::frames::{Direction, Director, Layout};
use crate::picture::{DiskStyles, Moment, Picture, Size, ViewOptions, canvas, focus_on};
use crate::scene::{Scene, ThemeName};
use crate::sim::{ComparisonRuns, Player};
use crate::tick::{TICKS_PER_SECOND, tick_at};

/// How long a video rests on its last frame, in seconds.
const HOLD: f64 = 1.5;

/// A scene being played for the camera.
struct Showing<'a> {
    scene: &'a Scene,
    style: &'a Style,
    player: Player,
    comparisons: ComparisonRuns,
    inspection: Option<Inspection>,
    styles: DiskStyles,
    look: ViewOptions,
    progress: Progress,
}

impl<'a> Showing<'a> {
    fn new(
        scene: &'a Scene,
        style: &'a Style,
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

    /// Simulates ahead to the end of the run, or to tick `most`, and returns the tick reached.
    fn find_end(&mut self, most: u64) -> Result<u64, ExportError> {
        let last_event_tick = self.scene.last_event_tick();
        while self.comparisons.end(&self.player) < most
            && self.comparisons.look_ahead(&mut self.player, last_event_tick)
        {
            let shares = self.comparisons.players().map(Player::fraction_known);
            self.progress
                .report("Simulating", shares.fold(self.player.fraction_known(), f64::min))?;
        }
        Ok(self.comparisons.end(&self.player))
    }

    /// The moment at a time in ticks, and what the scene and the options ask of its frame.
    fn at(&mut self, ticks: f64, seconds: f64) -> Result<(Moment<'_>, Direction<'_>), ExportError> {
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
        let direction = Direction {
            shot: directives.camera,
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
            moment.with_focus(focus_on(run, directives.light)).with_comparisons(&self.comparisons),
            direction,
        ))
    }
}

/// The scene, with the strategies that the options ask to compare.
fn load(source: &SceneArgs, style: &Style) -> Result<Scene, Failure> {
    let scene = source.load()?;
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
    check_distinct(&[options.source.file(), Some(&options.output)])?;
    let video = Video::new(&options.output, style.size, options.fps)?;
    video.remarks.iter().for_each(note);
    let mut showing = Showing::new(&scene, style, ThemeName::Dark, Progress::new())?;
    let recording = video.open()?;

    let ticks_a_frame = options.speed * TICKS_PER_SECOND / video.fps;
    let exact = options.duration.map(|seconds| (seconds * video.fps).round().max(1.0));
    let end = showing
        .find_end(exact.map_or(u64::MAX, |frames| (frames * ticks_a_frame).ceil() as u64))?
        as f64;
    let frames = exact.unwrap_or((end / ticks_a_frame).ceil() + (HOLD * video.fps).ceil()) as u64;
    let usual = if showing.comparisons.runs().is_empty() { Layout::Trees } else { Layout::Canvas };
    let mut director = Director::new(video.size, style.layout.unwrap_or(usual));
    let written = recording.write(frames, |index| {
        showing.progress.report("Recording", index as f64 / frames as f64)?;
        let (moment, direction) =
            showing.at((index as f64 * ticks_a_frame).min(end), 1.0 / video.fps)?;
        Ok((director.frame(&moment, direction), moment.theme.background))
    });
    // Ctrl-C reaches ffmpeg too, which then fails; that is not the cause to name.
    written.map_err(|error| showing.progress.check().err().unwrap_or(error))?;
    drop(showing);
    print_beside(&[Some(&options.output)], video.outcome(frames))
}

pub(super) fn figure(options: &FigureOptions) -> Result<(), Failure> {
    let (scene, style) = (load(&options.source, &options.style)?, &options.style);
    check_distinct(&[options.source.file(), Some(&options.output)])?;
    let view = options.view.unwrap_or(if options.at.is_some() {
        Figure::Moment
    } else {
        Figure::Trajectories
    });
    let size = style.size.unwrap_or(Size { width: 1600, height: 1000 });
    let mut showing = Showing::new(&scene, style, ThemeName::Light, Progress::new())?;
    let still = Still::create(&options.output)?;

    let layout = style.layout.unwrap_or(Layout::Canvas);
    let wanted = options.at.map_or(if view == Figure::Moment { 0 } else { u64::MAX }, tick_at);
    let end = showing.find_end(if layout == Layout::Plots { u64::MAX } else { wanted })?;
    let (mut moment, direction) = showing.at(wanted.min(end) as f64, 0.0)?;
    let mut picture = Picture::default();
    if view == Figure::Moment {
        picture = Director::new(size, layout).with_scale_bar().frame(&moment, direction);
    } else {
        let layers = style.layers.unwrap_or(Figure::path_layers(&moment));
        moment.look.layers = layers;
        moment
            .comparisons
            .iter_mut()
            .flat_map(|rival| &mut rival.1)
            .for_each(|pane| pane.look.layers = layers);
        let room =
            size.logical().inset([0.0, 0.0, 0.0, if style.caption.is_some() { 58.0 } else { 0.0 }]);
        figure::draw(&mut picture, &moment, view, room);
        canvas::caption(&mut picture, &moment, size.logical(), style.caption.as_deref());
    }
    let background = moment.theme.background;
    showing.progress.check()?;
    still.write(&picture, size, background)?;
    drop(showing);
    print_beside(&[Some(&options.output)], format!("Wrote {} ({size}).", options.output.display()))
}
