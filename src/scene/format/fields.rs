//! Every field of a scene, a disk and an event, with the format version that introduced it.
//!
//! To add a field, add it to its struct in `model::draft` and add one row here. It is then read,
//! written, suggested for misspellings and counted in the version of a saved file. Rows are in the
//! order in which fields are written. `table` explains the field types, and `values` the values.

use super::drive::{DriveValue, HeadingsByDisk};
use super::environment::{ArenaValue, MapValue, ObstacleList, ObstacleValue};
use super::field_reader::FieldReader;
use super::node::Node;
use super::serialized::{Presence, Serialized, SerializedField, min_version};
use super::table::{Clearable, Field, FieldType, Optional, OrDefault, Required, Table, field};
use super::values::{
    Axes, Camera, Color, DiskSet, Flag, Label, Labels, LayerSet, List, Name, Newick, Number, Point,
    PointsByDisk, ReadResult, Shared, Text, ValueType, list, positive_integer,
};
use crate::scene::error::FieldPath;
use crate::scene::limits::{MAX_DISKS, MAX_EVENTS, MAX_NAMES, MAX_OBSTACLES};
use crate::scene::{DiskSpec, Draft, Event, PortalStage, ThemeName};
use crate::strategy::Strategy;

/// The newest format version that this build reads. No row may have a higher one.
pub(super) const NEWEST_VERSION: usize = 3;

/// A field that refers to disks by number or label must come after `disks`.
pub(super) const SCENE: Table<Draft> = Table {
    example: "a scene looks like Scene(disks: [(start: (0, 0), goal: (5, 0))])",
    fields: &[
        // The version is not stored: `read` checks it first, and `serialize` computes it last.
        Field { name: "version", since: 1, read: |_, _, _, _| true, write: |_| Presence::Absent },
        field!("name", since 1, name: OrDefault<Text>),
        field!("description", since 1, description: OrDefault<Text>),
        field!("strategy", since 1, strategy: Optional<Name<Strategy>>),
        field!("alpha", since 1, alpha: Optional<Number>),
        field!("beta", since 1, beta: Optional<Number>),
        field!("max_speed", since 1, max_speed: Optional<Number>),
        field!("drive", since 3, drive: Optional<DriveValue>),
        field!("tolerance", since 3, tolerance: Optional<Number>),
        field!("compare", since 2, compare: OrDefault<List<Name<Strategy>, MAX_NAMES>>),
        field!("theme", since 1, theme: Optional<Name<ThemeName>>),
        field!("layers", since 1, layers: Optional<LayerSet>),
        field!("axes", since 1, axes: Optional<Axes>),
        field!("arena", since 2, arena: Optional<ArenaValue>),
        Field { name: "obstacles", since: 2, read: read_obstacles, write: write_obstacles },
        field!("map", since 2, map: Optional<Shared<MapValue>>),
        field!("floor", since 2, floor: Optional<Number>),
        field!("downwash", since 2, downwash: Optional<Number>),
        field!("assign", since 2, assign: OrDefault<Flag>),
        field!("paths", since 3, paths: Optional<Text>),
        Field { name: "disks", since: 1, read: read_disks, write: write_disks },
        field!("start_tree", since 1, start_tree: Optional<Newick>),
        field!("goal_tree", since 1, goal_tree: Optional<Newick>),
        Field { name: "events", since: 1, read: read_events, write: write_events },
    ],
};

const DISK: Table<DiskSpec> = Table {
    example: "a disk looks like (start: (0, 0), goal: (5, 0))",
    fields: &[
        field!("start", since 1, start: Required<Point>),
        field!("goal", since 1, goal: Optional<Point>),
        field!("fixed", since 2, fixed: OrDefault<Flag>),
        field!("radius", since 1, radius: Radius),
        field!("heading", since 3, heading: Optional<Number>),
        field!("goal_heading", since 3, goal_heading: Optional<Number>),
        field!("label", since 1, label: Optional<Label>),
        field!("color", since 1, color: Optional<Color>),
    ],
};

const EVENT: Table<Event> = Table {
    example: "an event looks like (at: 5, caption: \"Hello\")",
    fields: &[
        field!("at", since 1, at: Required<Number>),
        field!("hold", since 3, hold: Optional<Number>),
        field!("caption", since 1, directive.caption: Optional<Text>),
        field!("strategy", since 1, strategy: Optional<Name<Strategy>>),
        field!("alpha", since 1, alpha: Optional<Number>),
        field!("beta", since 1, beta: Optional<Number>),
        field!("max_speed", since 1, max_speed: Clearable<Number>),
        field!("arena", since 2, arena: Clearable<ArenaValue>),
        field!("obstacles", since 2, obstacles: Optional<ObstacleList>),
        field!("map", since 3, map: Clearable<Shared<MapValue>>),
        field!("fixed", since 2, fixed: Optional<DiskSet>),
        field!("camera", since 1, directive.camera: Optional<Camera>),
        field!("layers", since 1, directive.layers: Optional<LayerSet>),
        field!("inspect", since 2, directive.inspect: Clearable<Name<PortalStage>>),
        field!("light", since 2, directive.light: Optional<DiskSet>),
        field!("tree_space", since 2, directive.tree_space: Optional<Flag>),
        field!("positions", since 1, positions: Optional<PointsByDisk>),
        field!("headings", since 3, headings: Optional<HeadingsByDisk>),
        field!("assign", since 2, assign: Optional<Flag>),
        field!("goals", since 1, goals: Optional<PointsByDisk>),
        field!("goal_headings", since 3, goal_headings: Optional<HeadingsByDisk>),
        field!("goal_tree", since 1, goal_tree: Optional<Newick>),
    ],
};

/// The fields of a scene, starting with the lowest format version that can hold it. Version 1 is
/// the default, so it need not be written unless `always_write_version` is set.
pub(super) fn serialize(draft: &Draft, always_write_version: bool) -> Vec<SerializedField<'_>> {
    let mut fields = SCENE.write(draft);
    let needed = min_version(&fields);
    // An existing file may keep a higher version than it needs.
    let version = Serialized::literal(needed.to_string(), move |node| {
        positive_integer(node).is_ok_and(|stated| stated >= needed)
    });
    fields[0].value = Presence::unless_default(version, needed == 1 && !always_write_version);
    fields
}

/// A disk's radius, which is 1 if it is omitted.
struct Radius;

impl FieldType for Radius {
    type Stored = f64;

    fn read<'a>(node: Option<Node<'a>>, labels: &Labels<'_>) -> ReadResult<'a, Option<f64>> {
        Ok(Required::<Number>::read(node, labels)?.or(Some(DiskSpec::DEFAULT_RADIUS)))
    }

    fn write(radius: &f64) -> Presence<'_> {
        Presence::unless_default(Number::write(radius), *radius == DiskSpec::DEFAULT_RADIUS)
    }
}

// The scene's three lists are read entry by entry, so that an error can name its entry.

fn read_disks(
    reader: &mut FieldReader<'_>,
    path: FieldPath,
    labels: &Labels<'_>,
    draft: &mut Draft,
) -> bool {
    let nodes = reader.get(path, |node| list(node, MAX_DISKS)).unwrap_or_default();
    for (index, node) in nodes.into_iter().enumerate() {
        let path = FieldPath::Disk(index, "");
        let mut disk = DISK.read(reader, path, node, labels, DiskSpec::new(Vec::new(), None));
        // The default radius could cause false overlap errors. The checks treat NaN as 0.
        if reader.failed.contains(&path.at("radius")) {
            disk.radius = f64::NAN;
        }
        draft.disks.push(disk);
    }
    // The checks report a scene without disks, however it was made.
    true
}

fn write_disks(draft: &Draft) -> Presence<'_> {
    let disks = draft.disks.iter().map(|disk| Serialized::Struct(DISK.write(disk)));
    Presence::Given(Serialized::PerDisk(disks.collect()))
}

fn read_events(
    reader: &mut FieldReader<'_>,
    path: FieldPath,
    labels: &Labels<'_>,
    draft: &mut Draft,
) -> bool {
    let nodes = reader.get(path, |node| list(node, MAX_EVENTS)).unwrap_or_default();
    for (index, node) in nodes.into_iter().enumerate() {
        let path = FieldPath::Event(index, "");
        draft.events.push(EVENT.read(reader, path, node, labels, Event::default()));
    }
    true
}

fn write_events(draft: &Draft) -> Presence<'_> {
    let events =
        draft.events.iter().map(|event| (event.at, Serialized::Struct(EVENT.write(event))));
    Presence::unless_default(Serialized::Events(events.collect()), draft.events.is_empty())
}

/// If one obstacle is unreadable, all are dropped: later errors would misnumber the others.
fn read_obstacles(
    reader: &mut FieldReader<'_>,
    path: FieldPath,
    labels: &Labels<'_>,
    draft: &mut Draft,
) -> bool {
    let nodes = reader.get(path, |node| list(node, MAX_OBSTACLES)).unwrap_or_default();
    let obstacles = Vec::from_iter(nodes.into_iter().enumerate().map(|(index, node)| {
        reader.register(FieldPath::Obstacle(index), node);
        reader.accept(FieldPath::Obstacle(index), ObstacleValue::read(node, labels))
    }));
    draft.obstacles = obstacles.into_iter().collect::<Option<_>>().unwrap_or_default();
    true
}

fn write_obstacles(draft: &Draft) -> Presence<'_> {
    OrDefault::<ObstacleList>::write(&draft.obstacles)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_have_unique_names_and_only_versions_that_this_build_reads() {
        fn check<T>(table: &Table<T>) {
            for (index, field) in table.fields.iter().enumerate() {
                assert!((1..=NEWEST_VERSION).contains(&field.since), "{}", field.name);
                assert!(table.fields[..index].iter().all(|earlier| earlier.name != field.name));
            }
        }
        check(&SCENE);
        check(&DISK);
        check(&EVENT);
    }
}
