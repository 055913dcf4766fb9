//! What a scene's text has to say, value by value. It can be printed, or held against a file.

use super::draft::Points;
use super::node::Node;
use super::{Cue, DiskSpec, Draft, Event, Layer, Layers, Rgb, Shot, values};
use crate::strategy::Strategy;
use crate::tree::{Disk, Tree};
use crate::words::Named;
use crate::world::{Arena, Flat, Map, Obstacle};

pub(super) enum Form<'a> {
    Number(f64),
    /// A value's usual text, and a test of whether some other text means the same.
    Plain(String, Box<dyn Fn(Node<'_>) -> bool + 'a>),
    Tree(&'a Tree),
    Point(&'a [f64]),
    Fields(Vec<Field<'a>>),
    /// One entry for each disk, in order.
    Disks(Vec<Form<'a>>),
    /// Points for some of the disks.
    Places(&'a [(Disk, Vec<f64>)]),
    Events(Vec<(f64, Form<'a>)>),
    Layers(Layers),
    Obstacles(&'a [Obstacle]),
    /// A struct that is written with its name.
    Named(&'static str, Vec<Field<'a>>),
    /// Values that are told apart by their place alone, and whether each gets a line.
    List(Vec<Form<'a>>, bool),
    /// Some of the disks, by number.
    Set(&'a [Disk]),
}

pub(super) struct Field<'a> {
    pub(super) name: &'static str,
    pub(super) value: Want<'a>,
}

pub(super) enum Want<'a> {
    Given(Form<'a>),
    /// The default, which need not be written.
    Implied(Form<'a>),
    /// Left out, or `None`.
    Unset,
    /// Left out, since `None` would mean something.
    Absent,
}

fn field<'a>(name: &'static str, value: Option<Form<'a>>) -> Field<'a> {
    Field { name, value: value.map_or(Want::Unset, Want::Given) }
}

fn with_default<'a>(name: &'static str, form: Form<'a>, is_default: bool) -> Field<'a> {
    Field { name, value: if is_default { Want::Implied(form) } else { Want::Given(form) } }
}

fn text(text: &str) -> Form<'_> {
    let same = move |node: Node<'_>| values::label(node).is_ok_and(|read| read == text);
    Form::Plain(format!("{text:?}"), Box::new(same))
}

pub(super) fn named<'a, T: Named + PartialEq>(value: T) -> Form<'a> {
    Form::Plain(value.name(), Box::new(move |node| values::named(node).ok() == Some(value)))
}

fn flag<'a>(value: bool) -> Form<'a> {
    Form::Plain(value.to_string(), Box::new(move |node| values::flag(node).ok() == Some(value)))
}

fn color<'a>(color: Rgb) -> Form<'a> {
    Form::Plain(format!("\"{color}\""), Box::new(move |node| node.word().parse() == Ok(color)))
}

fn shot<'a>(shot: Shot) -> Form<'a> {
    let point = super::write::point;
    let text = match shot {
        Shot::Auto => "Auto".to_owned(),
        Shot::Fixed(view) => {
            let center = point(&view.center[..if view.center[2] == 0.0 { 2 } else { 3 }]);
            let orbit =
                (view.orbit != [0.0; 2]).then(|| format!(", orbit: {}", point(&view.orbit)));
            format!("(center: {center}, size: {}{})", point(&view.size), orbit.unwrap_or_default())
        }
    };
    Form::Plain(text, Box::new(move |node| values::shot(node).ok() == Some(shot)))
}

fn axes<'a>(axes: [usize; 2]) -> Form<'a> {
    let text = format!("({}, {})", axes[0] + 1, axes[1] + 1);
    Form::Plain(text, Box::new(move |node| values::axes(node).ok() == Some(axes)))
}

/// A file may claim a later version than it needs.
fn version<'a>(needed: usize) -> Form<'a> {
    let enough =
        move |node: Node<'_>| values::counting_number(node).is_ok_and(|read| read >= needed);
    Form::Plain(needed.to_string(), Box::new(enough))
}

fn points(points: &Points) -> Form<'_> {
    match points {
        Points::All(all) => Form::Disks(all.iter().map(|point| Form::Point(point)).collect()),
        Points::Few(few) => Form::Places(few),
    }
}

/// A field of an event that `None` switches off.
fn switch<'a>(name: &'static str, value: Option<Option<Form<'a>>>) -> Field<'a> {
    let none = || Form::Plain("None".to_owned(), Box::new(|node| node.given().is_none()));
    Field {
        name,
        value: value.map_or(Want::Absent, |value| Want::Given(value.unwrap_or_else(none))),
    }
}

fn flat<'a>(name: &'static str, point: &'a Flat) -> Field<'a> {
    field(name, Some(Form::Point(point.as_slice())))
}

fn arena(arena: &Arena) -> Form<'_> {
    Form::Fields(vec![
        field("min", Some(Form::Point(&arena.min))),
        field("max", Some(Form::Point(&arena.max))),
    ])
}

pub(super) fn obstacle(obstacle: &Obstacle) -> Form<'_> {
    match obstacle {
        Obstacle::Box { min, max } => Form::Named("Box", vec![flat("min", min), flat("max", max)]),
        Obstacle::Circle { center, radius } => Form::Named(
            "Circle",
            vec![flat("center", center), field("radius", Some(Form::Number(*radius)))],
        ),
        Obstacle::Polygon { points } => {
            let points = points.iter().map(|point| Form::Point(point.as_slice())).collect();
            Form::Named("Polygon", vec![field("points", Some(Form::List(points, false)))])
        }
    }
}

fn map(map: &Map) -> Form<'_> {
    let rows = Form::List(map.rows.iter().map(|row| text(row)).collect(), true);
    Form::Fields(vec![
        flat("origin", &map.origin),
        field("cell", Some(Form::Number(map.cell))),
        field("rows", Some(rows)),
    ])
}

fn disk(disk: &DiskSpec) -> Form<'_> {
    Form::Fields(vec![
        field("start", Some(Form::Point(&disk.start))),
        field("goal", disk.goal.as_deref().map(Form::Point)),
        with_default("fixed", flag(disk.fixed), !disk.fixed),
        with_default("radius", Form::Number(disk.radius), disk.radius == 1.0),
        field("label", disk.label.as_deref().map(text)),
        field("color", disk.color.map(color)),
    ])
}

fn event(event: &Event) -> Form<'_> {
    Form::Fields(vec![
        field("at", Some(Form::Number(event.at))),
        field("caption", event.cue.caption.as_deref().map(text)),
        field("strategy", event.strategy.map(named)),
        field("alpha", event.alpha.map(Form::Number)),
        field("beta", event.beta.map(Form::Number)),
        switch("max_speed", event.max_speed.map(|limit| limit.map(Form::Number))),
        switch("arena", event.arena.as_ref().map(|given| given.as_ref().map(arena))),
        field("obstacles", event.obstacles.as_deref().map(Form::Obstacles)),
        field("fixed", event.fixed.as_deref().map(Form::Set)),
        field("camera", event.cue.camera.map(shot)),
        field("layers", event.cue.layers.map(Form::Layers)),
        switch("inspect", event.cue.inspect.map(|stage| stage.map(named))),
        field("light", event.cue.light.as_deref().map(Form::Set)),
        field("tree_space", event.cue.tree_space.map(flag)),
        field("positions", event.positions.as_ref().map(points)),
        field("assign", event.assign.map(flag)),
        field("goals", event.goals.as_ref().map(points)),
        field("goal_tree", event.goal_tree.as_ref().map(Form::Tree)),
    ])
}

impl Draft {
    /// `states_version` has the version written even if it is the first.
    pub(super) fn form(&self, states_version: bool) -> Form<'_> {
        let events = self.events.iter().map(|each| (each.at, event(each))).collect();
        Form::Fields(vec![
            with_default(
                "version",
                version(self.version()),
                self.version() == 1 && !states_version,
            ),
            with_default("name", text(&self.name), self.name.is_empty()),
            with_default("description", text(&self.description), self.description.is_empty()),
            field("strategy", self.strategy.map(named)),
            field("alpha", self.alpha.map(Form::Number)),
            field("beta", self.beta.map(Form::Number)),
            field("max_speed", self.max_speed.map(Form::Number)),
            with_default(
                "compare",
                Form::List(self.compare.iter().copied().map(named).collect(), false),
                self.compare.is_empty(),
            ),
            field("theme", self.theme.map(named)),
            field("layers", self.layers.map(Form::Layers)),
            field("axes", self.axes.map(axes)),
            field("arena", self.arena.as_ref().map(arena)),
            with_default("obstacles", Form::Obstacles(&self.obstacles), self.obstacles.is_empty()),
            field("map", self.map.as_deref().map(map)),
            field("floor", self.floor.map(Form::Number)),
            field("downwash", self.downwash.map(Form::Number)),
            with_default("assign", flag(self.assign), !self.assign),
            field("disks", Some(Form::Disks(self.disks.iter().map(disk).collect()))),
            field("start_tree", self.start_tree.as_ref().map(Form::Tree)),
            field("goal_tree", self.goal_tree.as_ref().map(Form::Tree)),
            with_default("events", Form::Events(events), self.events.is_empty()),
        ])
    }

    /// The earliest version of the format that can hold this scene.
    fn version(&self) -> usize {
        let all = self.events.iter().map(|event| (event.strategy, event.cue.layers));
        let is_new = |(strategy, layers): (Option<Strategy>, Option<Layers>)| {
            strategy.is_some_and(|strategy| strategy.profile().since_version > 1)
                || layers
                    .is_some_and(|layers| layers.has(Layer::Neighbours) || layers.has(Layer::Ways))
        };
        let uses_new = all.chain([(self.strategy, self.layers)]).any(is_new);
        let is_for_drones = self.floor.or(self.downwash).is_some() || self.assign;
        let has_new_event = self.events.iter().any(|event| {
            let Cue { inspect, light, tree_space, .. } = &event.cue;
            event.changes_site()
                || event.assign.or(*tree_space).is_some()
                || inspect.is_some()
                || light.is_some()
        });
        let is_compared = !self.compare.is_empty();
        1 + usize::from(
            uses_new || is_for_drones || has_new_event || is_compared || !self.site().is_open(),
        )
    }
}
