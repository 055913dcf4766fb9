//! Maps that are images, in metres: a ROS map, and a plain floor plan. A pixel becomes a cell.

mod pixels;
mod ros;

use std::ops::RangeInclusive;

use pixels::{FreePixels, Pixel};

use super::file::{FileSource, InputFile};
use super::grid::{self, Backdrop};
use super::{Choices, InputFormat, MAX_LARGE_BYTES, MapOptions, OpenedScene};
use crate::scene::{Draft, SceneError};
use crate::wording;
use crate::world::Vector2;

pub(super) const ROS_FORMAT: InputFormat = InputFormat {
    open: Some(open_ros_map),
    import_map: Some(open_ros_map),
    backdrop: Some(|file, _, files| read_ros_map(file, files)),
    ..InputFormat::new("ROS map", &["yaml", "yml"], ros::recognizes)
};

pub(super) const FLOOR_PLAN_FORMAT: InputFormat = InputFormat {
    open: Some(open_image),
    import_map: Some(import_floor_plan),
    backdrop: Some(|file, _, files| match description_of(file, files) {
        Some(description) => read_ros_map(&description, files),
        None => read_floor_plan(file, None),
    }),
    max_bytes: MAX_LARGE_BYTES,
    ..InputFormat::new("floor plan", &["png", "pgm"], pixels::is_image)
};

/// The default radius in metres and speed limit in m/s: those of a small indoor robot.
const RADIUS: f64 = 0.2;
const MAX_SPEED: f64 = 0.5;
const DEFAULT_COUNT: usize = 20;
/// Starts and goals get this many radii of room, so that none lies behind a gap that a robot only just fits.
const ROOM: f64 = 1.25;
/// The scale of a floor plan that is opened without one, in metres per pixel. It is the usual one in ROS.
const DEFAULT_RESOLUTION: f64 = 0.05;
pub(crate) const RESOLUTIONS: RangeInclusive<f64> = 1e-6..=1000.0;
/// The grey in which ROS saves unknown space.
const UNKNOWN_GREY: f64 = 205.0;

fn open_ros_map(
    file: &InputFile,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    with_robots(file, read_ros_map(file, files)?, options, None)
}

fn import_floor_plan(
    file: &InputFile,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    if options.resolution.is_none() && description_of(file, files).is_none() {
        return Err(file.error("an image needs a scale: give --resolution, in metres per pixel"));
    }
    open_image(file, options, files)
}

/// Unless it is given a scale, an image opens as the ROS map that names it, if there is one.
fn open_image(
    file: &InputFile,
    options: MapOptions,
    files: &dyn FileSource,
) -> Result<OpenedScene, SceneError> {
    if let Some(description) =
        options.resolution.is_none().then(|| description_of(file, files)).flatten()
    {
        return open_ros_map(&description, options, files);
    }
    let resolution = options.resolution.unwrap_or(DEFAULT_RESOLUTION);
    with_robots(file, read_floor_plan(file, options.resolution)?, options, Some(resolution))
}

/// The ROS map with an image's name, if it names that image.
fn description_of(image: &InputFile, files: &dyn FileSource) -> Option<InputFile> {
    let names = ROS_FORMAT.extensions.iter().map(|extension| image.name.with_extension(extension));
    names.filter(|name| files.contains(name)).filter_map(|name| files.read(&name).ok()).find(
        |file| {
            ros::Description::parse(file, files)
                .is_ok_and(|map| map.image.file_name() == image.name.file_name())
        },
    )
}

fn read_ros_map(file: &InputFile, files: &dyn FileSource) -> Result<Backdrop, SceneError> {
    let description = ros::Description::parse(file, files)?;
    let image = files.read(&description.image)?;
    let pixels = FreePixels::decode(&image, |pixel| description.is_free(pixel))?;
    let mut backdrop = backdrop(file, &pixels, description.origin, description.resolution)
        .ok_or_else(|| {
            file.error(format!(
                "no pixel of {} is free; check `negate`, `mode` and `free_thresh`",
                image.title()
            ))
        })?;
    backdrop.notes[0] += " Unknown space is wall.";
    if description.yaw != 0.0 {
        backdrop.notes.push(format!(
            "The origin's yaw of {} is ignored, as in Nav2's costmap.",
            description.yaw
        ));
    }
    Ok(backdrop)
}

fn read_floor_plan(file: &InputFile, resolution: Option<f64>) -> Result<Backdrop, SceneError> {
    // A drawing with no background is taken to be on white paper.
    let is_free = |Pixel { grey, opacity }: Pixel| {
        let shown = 255.0 - (255.0 - grey) * opacity;
        shown >= 128.0 && shown.round() != UNKNOWN_GREY
    };
    let pixels = FreePixels::decode(file, is_free)?;
    let mut backdrop =
        backdrop(file, &pixels, Vector2::zeros(), resolution.unwrap_or(DEFAULT_RESOLUTION))
            .ok_or_else(|| file.error("every pixel is dark, so there is no free space"))?;
    backdrop.notes[0] += " Dark is wall.";
    if resolution.is_none() {
        let how = crate::wording::on_the_command_line("hiernav import --resolution");
        backdrop.notes.push(format!("That scale is a guess: set the real one{how}."));
    }
    Ok(backdrop)
}

/// `None` if no pixel is free.
fn backdrop(
    file: &InputFile,
    pixels: &FreePixels,
    corner: Vector2,
    resolution: f64,
) -> Option<Backdrop> {
    let (map, [width, height]) = (pixels.map(corner, resolution)?, pixels.size);
    let mut notes =
        vec![format!("Read {}: {width} by {height} pixels of {resolution} m.", file.title())];
    if map.cell != resolution {
        let cell = wording::number(map.cell);
        notes.push(format!(
            "That is too many cells, so walls were thickened to a grid of {cell} m."
        ));
    }
    let draft = Draft {
        description: format!("The map {}.", file.title()),
        ..grid::draft(file, map, MAX_SPEED)
    };
    Some(Backdrop { draft, radius: Some(RADIUS), notes })
}

/// `resolution` is given if the user may choose another.
fn with_robots(
    file: &InputFile,
    Backdrop { mut draft, mut notes, .. }: Backdrop,
    options: MapOptions,
    resolution: Option<f64>,
) -> Result<OpenedScene, SceneError> {
    if options.tasks.is_some() {
        return Err(file.error("a list of tasks needs a MovingAI map; leave out --tasks"));
    }
    let (radius, seed) = (options.radius.unwrap_or(RADIUS), options.seed());
    if let Some(map) = &draft.map {
        draft.disks = options.deal((file, map), [radius, ROOM * radius], DEFAULT_COUNT)?;
    }
    let robots = wording::count(draft.disks.len(), "robot");
    notes[0] += &format!(" Dealt out {robots} of radius {radius} m (seed {seed}).");
    let scene = draft.check().map_err(|error| error.in_file(&file.name))?;
    Ok(OpenedScene { scene, text: None, notes, choices: Some(Choices::Robots { resolution }) })
}
