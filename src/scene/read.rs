//! From RON text to a draft. It reads on past a fault, so that all of them are reported at once.

use std::collections::{HashMap, HashSet};
use std::str::FromStr;

use super::error::FieldPath;
use super::node::{Node, Value};
use super::values::{
    Misread, axes, counting_number, flag, label, layers, list, named, number, point, points, shot,
    some_disks, text, tree,
};
use super::world_values::{arena, map, obstacle, obstacles};
use super::{
    DiskId, DiskSpec, Draft, Event, MAX_DISKS, MAX_EVENTS, MAX_OBSTACLES, Rgb, Scene, SceneError,
    VERSION, ViewDirective, source, syntax,
};
use crate::wording;
use crate::world::Obstacle;

const SCENE_FIELDS: &[&str] = &[
    "version",
    "name",
    "description",
    "strategy",
    "alpha",
    "beta",
    "max_speed",
    "compare",
    "theme",
    "layers",
    "axes",
    "arena",
    "obstacles",
    "map",
    "floor",
    "downwash",
    "assign",
    "disks",
    "start_tree",
    "goal_tree",
    "events",
];
const DISK_FIELDS: &[&str] = &["start", "goal", "fixed", "radius", "label", "color"];
const EVENT_FIELDS: &[&str] = &[
    "at",
    "goals",
    "assign",
    "goal_tree",
    "positions",
    "strategy",
    "alpha",
    "beta",
    "max_speed",
    "arena",
    "obstacles",
    "fixed",
    "caption",
    "camera",
    "layers",
    "inspect",
    "light",
    "tree_space",
];

impl FromStr for Scene {
    type Err = SceneError;

    fn from_str(text: &str) -> Result<Self, SceneError> {
        source::check_length(text.len())?;
        let text = syntax::normalized(text);
        if text.trim().is_empty() {
            return Err(SceneError::plain(format!("the file is empty; {EXAMPLE}")));
        }
        let mut reader = Reader { text: &text, ..Reader::default() };
        let checked = reader.scene(Node::root(&text)?).map(Draft::into_scene);
        match checked {
            Some(Ok(scene)) if reader.faults.is_empty() => return Ok(scene),
            Some(Err(faults)) => {
                faults.into_iter().for_each(|(at, fault)| reader.report(at, fault))
            }
            _ => {}
        }
        Err(SceneError::located(&text, reader.faults))
    }
}

const EXAMPLE: &str = "a scene looks like Scene(disks: [(start: (0, 0), goal: (5, 0))])";

#[derive(Default)]
struct Reader<'a> {
    text: &'a str,
    nodes: HashMap<FieldPath, Node<'a>>,
    /// DiskPoints that have a fault already. What follows from one is not reported again.
    failed: HashSet<FieldPath>,
    faults: Vec<(usize, String)>,
}

impl<'a> Reader<'a> {
    fn fault(&mut self, part: &str, message: String) {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        self.faults.push((offset.min(self.text.len()), message));
    }

    fn report(&mut self, place: FieldPath, message: String) {
        if !self.failed.contains(&place) && !self.failed.contains(&place.at("")) {
            let node =
                [place, place.at(""), FieldPath::Field("")].iter().find_map(|p| self.nodes.get(p));
            self.fault(node.map_or(self.text, |node| node.text()), message);
        }
    }

    /// Notes the fields of the struct at `place`.
    fn open(
        &mut self,
        node: Node<'a>,
        place: FieldPath,
        known: &[&'static str],
        example: &str,
    ) -> Option<()> {
        self.nodes.insert(place, node);
        let Some(Value::Fields(fields)) = node.given().and_then(Node::open) else {
            self.fault(node.text(), format!("{place} needs named fields; {example}"));
            self.failed.insert(place);
            return None;
        };
        for (name, value) in fields.into_iter().take(10 * SceneError::MOST) {
            let Some(field) = known.iter().find(|&&field| field == name) else {
                let advice = wording::suggestion(name, known);
                // The field that was meant is not missing as well.
                let meant = known.iter().filter(|field| advice.contains(&format!("`{field}`")));
                self.failed.extend(meant.map(|field| place.at(field)));
                self.fault(
                    name,
                    format!("{place} has no field {}; {advice}", wording::quoted(name)),
                );
                continue;
            };
            if self.nodes.insert(place.at(field), value).is_some() {
                self.fault(name, format!("{} is given twice; keep one", place.at(field)));
            }
        }
        Some(())
    }

    /// The field at `place`, if it is given and can be read.
    fn get<T>(
        &mut self,
        place: FieldPath,
        read: impl FnOnce(Node<'a>) -> Result<T, Misread<'a>>,
    ) -> Option<T> {
        let result = read(self.nodes.get(&place)?.given()?);
        result
            .map_err(|(node, message)| {
                self.fault(node.text(), format!("{place}: {message}"));
                self.failed.insert(place);
            })
            .ok()
    }

    fn require(&mut self, place: FieldPath, example: &str) {
        if self.nodes.get(&place).and_then(|node| node.given()).is_none() {
            self.report(place, format!("{place} is missing; add one, as in {example}"));
            self.failed.insert(place);
        }
    }

    /// `None` if there is no point in checking further.
    fn scene(&mut self, root: Node<'a>) -> Option<Draft> {
        let field = FieldPath::Field;
        self.open(root, field(""), SCENE_FIELDS, EXAMPLE)?;
        if let Some(version) =
            self.get(field("version"), counting_number).filter(|&v| v > VERSION as usize)
        {
            // What a newer format says cannot be judged by this one.
            self.faults.clear();
            let advice = format!("this hiernav reads up to version {VERSION}; update it");
            self.report(
                field("version"),
                format!("the scene has `version` {version}, but {advice}"),
            );
            return None;
        }
        let disks = self.get(field("disks"), |node| list(node, MAX_DISKS)).unwrap_or_default();
        let events = self.get(field("events"), |node| list(node, MAX_EVENTS)).unwrap_or_default();
        let mut draft = Draft {
            name: self.get(field("name"), text).unwrap_or_default(),
            description: self.get(field("description"), text).unwrap_or_default(),
            strategy: self.get(field("strategy"), named),
            alpha: self.get(field("alpha"), number),
            beta: self.get(field("beta"), number),
            max_speed: self.get(field("max_speed"), number),
            compare: self
                .get(field("compare"), |node| list(node, 100)?.into_iter().map(named).collect())
                .unwrap_or_default(),
            theme: self.get(field("theme"), named),
            layers: self.get(field("layers"), layers),
            axes: self.get(field("axes"), axes),
            arena: self.get(field("arena"), arena),
            obstacles: self.obstacles(),
            map: self.get(field("map"), map).map(Into::into),
            floor: self.get(field("floor"), number),
            downwash: self.get(field("downwash"), number),
            assign: self.get(field("assign"), flag).unwrap_or(false),
            disks: disks.into_iter().enumerate().map(|(k, node)| self.disk(k, node)).collect(),
            ..Draft::default()
        };
        if draft.disks.is_empty() {
            return Some(draft);
        }
        let labels = draft.labels();
        let [start_tree, goal_tree] = ["start_tree", "goal_tree"]
            .map(|name| self.get(field(name), |node| tree(node, &labels)));
        if self.failed.contains(&field("goal_tree"))
            && draft.disks.iter().all(|disk| disk.goal.is_none())
        {
            self.failed.extend((0..labels.len()).map(|disk| FieldPath::Disk(disk, "goal")));
        }
        let events =
            events.into_iter().enumerate().map(|(k, node)| self.event(k, node, &labels)).collect();
        (draft.start_tree, draft.goal_tree, draft.events) = (start_tree, goal_tree, events);
        Some(draft)
    }

    /// None at all if one cannot be read, since the others would get wrong numbers.
    fn obstacles(&mut self) -> Vec<Obstacle> {
        let nodes = self.get(FieldPath::Field("obstacles"), |node| list(node, MAX_OBSTACLES));
        let read = nodes.unwrap_or_default().into_iter().enumerate().map(|(index, node)| {
            self.nodes.insert(FieldPath::Obstacle(index), node);
            self.get(FieldPath::Obstacle(index), obstacle)
        });
        Vec::from_iter(read).into_iter().collect::<Option<_>>().unwrap_or_default()
    }

    fn disk(&mut self, index: usize, node: Node<'a>) -> DiskSpec {
        let field = |name: &'static str| FieldPath::Disk(index, name);
        self.open(node, field(""), DISK_FIELDS, "a disk looks like (start: (0, 0), goal: (5, 0))");
        self.require(field("start"), "`start: (0, 0)`");
        DiskSpec {
            id: DiskId::fresh(),
            start: self.get(field("start"), point).unwrap_or_default(),
            goal: self.get(field("goal"), point),
            fixed: self.get(field("fixed"), flag).unwrap_or(false),
            // A radius that cannot be read must not cause overlaps.
            radius: self.get(field("radius"), number).unwrap_or_else(|| {
                if self.failed.contains(&field("radius")) { f64::NAN } else { 1.0 }
            }),
            label: self.get(field("label"), label),
            color: self
                .get(field("color"), |node| node.word().parse::<Rgb>().map_err(|e| (node, e))),
        }
    }

    fn event(&mut self, index: usize, node: Node<'a>, labels: &[Option<&str>]) -> Event {
        let field = |name: &'static str| FieldPath::Event(index, name);
        self.open(node, field(""), EVENT_FIELDS, "an event looks like (at: 5, caption: \"Hello\")");
        self.require(field("at"), "`at: 5`");
        let (limit, bounds) =
            (self.get(field("max_speed"), number), self.get(field("arena"), arena));
        Event {
            at: self.get(field("at"), number).unwrap_or(0.0),
            goals: self.get(field("goals"), |node| points(node, labels)),
            assign: self.get(field("assign"), flag),
            goal_tree: self.get(field("goal_tree"), |node| tree(node, labels)),
            positions: self.get(field("positions"), |node| points(node, labels)),
            strategy: self.get(field("strategy"), named),
            alpha: self.get(field("alpha"), number),
            beta: self.get(field("beta"), number),
            max_speed: self.nodes.contains_key(&field("max_speed")).then_some(limit),
            arena: self.nodes.contains_key(&field("arena")).then_some(bounds),
            obstacles: self.get(field("obstacles"), obstacles),
            fixed: self.get(field("fixed"), |node| some_disks(node, labels)),
            directive: ViewDirective {
                caption: self.get(field("caption"), text),
                camera: self.get(field("camera"), shot),
                layers: self.get(field("layers"), layers),
                inspect: self
                    .nodes
                    .contains_key(&field("inspect"))
                    .then(|| self.get(field("inspect"), named)),
                light: self.get(field("light"), |node| some_disks(node, labels)),
                tree_space: self.get(field("tree_space"), flag),
            },
        }
    }
}
