//! What a scene's text has to say, value by value. It can be printed, or held against a file.

use super::draft::Points;
use super::node::Node;
use super::{CameraMode, DiskSpec, Draft, Event, Layer, Layers, Rgb, ViewDirective, values};
use crate::strategy::Strategy;
use crate::tree::{Disk, Tree};
use crate::wording::Named;
use crate::world::{Arena, Map, Obstacle, Vector2};

pub(super) enum Serialized<'a> {
    Number(f64),
    /// A value's usual text, and a test of whether some other text means the same.
    Plain(String, Box<dyn Fn(Node<'_>) -> bool + 'a>),
    Tree(&'a Tree),
    Point(&'a [f64]),
    Fields(Vec<Field<'a>>),
    /// One entry for each disk, in order.
    Disks(Vec<Serialized<'a>>),
    /// Points for some of the disks.
    DiskPoints(&'a [(Disk, Vec<f64>)]),
    Events(Vec<(f64, Serialized<'a>)>),
    Layers(Layers),
    Obstacles(&'a [Obstacle]),
    /// A struct that is written with its name.
    Named(&'static str, Vec<Field<'a>>),
    /// Values that are told apart by their place alone, and whether each gets a line.
    List(Vec<Serialized<'a>>, bool),
    /// Some of the disks, by number.
    Set(&'a [Disk]),
}

pub(super) struct Field<'a> {
    pub(super) name: &'static str,
    pub(super) value: Presence<'a>,
}

pub(super) enum Presence<'a> {
    Given(Serialized<'a>),
    /// The default, which need not be written.
    Implied(Serialized<'a>),
    /// Left out, or `None`.
    Unset,
    /// Left out, since `None` would mean something.
    Absent,
}

fn field<'a>(name: &'static str, value: Option<Serialized<'a>>) -> Field<'a> {
    Field { name, value: value.map_or(Presence::Unset, Presence::Given) }
}

fn with_default<'a>(name: &'static str, form: Serialized<'a>, is_default: bool) -> Field<'a> {
    Field { name, value: if is_default { Presence::Implied(form) } else { Presence::Given(form) } }
}

fn text(text: &str) -> Serialized<'_> {
    let same = move |node: Node<'_>| values::label(node).is_ok_and(|read| read == text);
    Serialized::Plain(format!("{text:?}"), Box::new(same))
}

pub(super) fn named<'a, T: Named + PartialEq>(value: T) -> Serialized<'a> {
    Serialized::Plain(value.name(), Box::new(move |node| values::named(node).ok() == Some(value)))
}

fn flag<'a>(value: bool) -> Serialized<'a> {
    Serialized::Plain(
        value.to_string(),
        Box::new(move |node| values::flag(node).ok() == Some(value)),
    )
}

fn color<'a>(color: Rgb) -> Serialized<'a> {
    Serialized::Plain(
        format!("\"{color}\""),
        Box::new(move |node| node.word().parse() == Ok(color)),
    )
}

fn shot<'a>(shot: CameraMode) -> Serialized<'a> {
    let point = super::write::point;
    let text = match shot {
        CameraMode::Auto => "Auto".to_owned(),
        CameraMode::Fixed(view) => {
            let center = point(&view.center[..if view.center[2] == 0.0 { 2 } else { 3 }]);
            let orbit =
                (view.orbit != [0.0; 2]).then(|| format!(", orbit: {}", point(&view.orbit)));
            format!("(center: {center}, size: {}{})", point(&view.size), orbit.unwrap_or_default())
        }
    };
    Serialized::Plain(text, Box::new(move |node| values::shot(node).ok() == Some(shot)))
}

fn axes<'a>(axes: [usize; 2]) -> Serialized<'a> {
    let text = format!("({}, {})", axes[0] + 1, axes[1] + 1);
    Serialized::Plain(text, Box::new(move |node| values::axes(node).ok() == Some(axes)))
}

/// A file may claim a later version than it needs.
fn version<'a>(needed: usize) -> Serialized<'a> {
    let enough =
        move |node: Node<'_>| values::counting_number(node).is_ok_and(|read| read >= needed);
    Serialized::Plain(needed.to_string(), Box::new(enough))
}

fn points(points: &Points) -> Serialized<'_> {
    match points {
        Points::All(all) => {
            Serialized::Disks(all.iter().map(|point| Serialized::Point(point)).collect())
        }
        Points::Few(few) => Serialized::DiskPoints(few),
    }
}

/// A field of an event that `None` switches off.
fn switch<'a>(name: &'static str, value: Option<Option<Serialized<'a>>>) -> Field<'a> {
    let none = || Serialized::Plain("None".to_owned(), Box::new(|node| node.given().is_none()));
    Field {
        name,
        value: value.map_or(Presence::Absent, |value| Presence::Given(value.unwrap_or_else(none))),
    }
}

fn flat<'a>(name: &'static str, point: &'a Vector2) -> Field<'a> {
    field(name, Some(Serialized::Point(point.as_slice())))
}

fn arena(arena: &Arena) -> Serialized<'_> {
    Serialized::Fields(vec![
        field("min", Some(Serialized::Point(&arena.min))),
        field("max", Some(Serialized::Point(&arena.max))),
    ])
}

pub(super) fn obstacle(obstacle: &Obstacle) -> Serialized<'_> {
    match obstacle {
        Obstacle::Box { min, max } => {
            Serialized::Named("Box", vec![flat("min", min), flat("max", max)])
        }
        Obstacle::Circle { center, radius } => Serialized::Named(
            "Circle",
            vec![flat("center", center), field("radius", Some(Serialized::Number(*radius)))],
        ),
        Obstacle::Polygon { points } => {
            let points = points.iter().map(|point| Serialized::Point(point.as_slice())).collect();
            Serialized::Named(
                "Polygon",
                vec![field("points", Some(Serialized::List(points, false)))],
            )
        }
    }
}

fn map(map: &Map) -> Serialized<'_> {
    let rows = Serialized::List(map.rows.iter().map(|row| text(row)).collect(), true);
    Serialized::Fields(vec![
        flat("origin", &map.origin),
        field("cell", Some(Serialized::Number(map.cell))),
        field("rows", Some(rows)),
    ])
}

fn disk(disk: &DiskSpec) -> Serialized<'_> {
    Serialized::Fields(vec![
        field("start", Some(Serialized::Point(&disk.start))),
        field("goal", disk.goal.as_deref().map(Serialized::Point)),
        with_default("fixed", flag(disk.fixed), !disk.fixed),
        with_default("radius", Serialized::Number(disk.radius), disk.radius == 1.0),
        field("label", disk.label.as_deref().map(text)),
        field("color", disk.color.map(color)),
    ])
}

fn event(event: &Event) -> Serialized<'_> {
    Serialized::Fields(vec![
        field("at", Some(Serialized::Number(event.at))),
        field("caption", event.directive.caption.as_deref().map(text)),
        field("strategy", event.strategy.map(named)),
        field("alpha", event.alpha.map(Serialized::Number)),
        field("beta", event.beta.map(Serialized::Number)),
        switch("max_speed", event.max_speed.map(|limit| limit.map(Serialized::Number))),
        switch("arena", event.arena.as_ref().map(|given| given.as_ref().map(arena))),
        field("obstacles", event.obstacles.as_deref().map(Serialized::Obstacles)),
        field("fixed", event.fixed.as_deref().map(Serialized::Set)),
        field("camera", event.directive.camera.map(shot)),
        field("layers", event.directive.layers.map(Serialized::Layers)),
        switch("inspect", event.directive.inspect.map(|stage| stage.map(named))),
        field("light", event.directive.light.as_deref().map(Serialized::Set)),
        field("tree_space", event.directive.tree_space.map(flag)),
        field("positions", event.positions.as_ref().map(points)),
        field("assign", event.assign.map(flag)),
        field("goals", event.goals.as_ref().map(points)),
        field("goal_tree", event.goal_tree.as_ref().map(Serialized::Tree)),
    ])
}

impl Draft {
    /// `states_version` has the version written even if it is the first.
    pub(super) fn form(&self, states_version: bool) -> Serialized<'_> {
        let events = self.events.iter().map(|each| (each.at, event(each))).collect();
        Serialized::Fields(vec![
            with_default(
                "version",
                version(self.version()),
                self.version() == 1 && !states_version,
            ),
            with_default("name", text(&self.name), self.name.is_empty()),
            with_default("description", text(&self.description), self.description.is_empty()),
            field("strategy", self.strategy.map(named)),
            field("alpha", self.alpha.map(Serialized::Number)),
            field("beta", self.beta.map(Serialized::Number)),
            field("max_speed", self.max_speed.map(Serialized::Number)),
            with_default(
                "compare",
                Serialized::List(self.compare.iter().copied().map(named).collect(), false),
                self.compare.is_empty(),
            ),
            field("theme", self.theme.map(named)),
            field("layers", self.layers.map(Serialized::Layers)),
            field("axes", self.axes.map(axes)),
            field("arena", self.arena.as_ref().map(arena)),
            with_default(
                "obstacles",
                Serialized::Obstacles(&self.obstacles),
                self.obstacles.is_empty(),
            ),
            field("map", self.map.as_deref().map(map)),
            field("floor", self.floor.map(Serialized::Number)),
            field("downwash", self.downwash.map(Serialized::Number)),
            with_default("assign", flag(self.assign), !self.assign),
            field("disks", Some(Serialized::Disks(self.disks.iter().map(disk).collect()))),
            field("start_tree", self.start_tree.as_ref().map(Serialized::Tree)),
            field("goal_tree", self.goal_tree.as_ref().map(Serialized::Tree)),
            with_default("events", Serialized::Events(events), self.events.is_empty()),
        ])
    }

    /// The earliest version of the format that can hold this scene.
    fn version(&self) -> usize {
        let all = self.events.iter().map(|event| (event.strategy, event.directive.layers));
        let is_new = |(strategy, layers): (Option<Strategy>, Option<Layers>)| {
            strategy.is_some_and(|strategy| strategy.profile().since_version > 1)
                || layers
                    .is_some_and(|layers| layers.has(Layer::Neighbours) || layers.has(Layer::Ways))
        };
        let uses_new = all.chain([(self.strategy, self.layers)]).any(is_new);
        let is_for_drones = self.floor.or(self.downwash).is_some() || self.assign;
        let has_new_event = self.events.iter().any(|event| {
            let ViewDirective { inspect, light, tree_space, .. } = &event.directive;
            event.changes_environment()
                || event.assign.or(*tree_space).is_some()
                || inspect.is_some()
                || light.is_some()
        });
        let is_compared = !self.compare.is_empty();
        1 + usize::from(
            uses_new
                || is_for_drones
                || has_new_event
                || is_compared
                || !self.environment().is_open(),
        )
    }
}
