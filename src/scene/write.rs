//! A scene as RON that reads well by hand: one disk or event a line, and no field at its default.

use std::fmt;

use super::draft::Points;
use super::{DiskSpec, Event, Layers, Scene, Shot, VERSION};
use crate::tree::Tree;
use crate::words::Named;

/// The fields of a struct, with `None` for one that is left out.
type Fields = Vec<(&'static str, Option<String>)>;

fn given(fields: Fields) -> impl Iterator<Item = String> {
    fields.into_iter().filter_map(|(name, value)| Some(format!("{name}: {}", value?)))
}

fn joined(parts: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(parts).join(", ")
}

/// The shortest text that reads back as the same number.
fn number(value: f64) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

fn point(values: &[f64]) -> String {
    format!("({})", joined(values.iter().copied().map(number)))
}

fn text(text: &str) -> String {
    format!("{text:?}")
}

fn layers(layers: Layers) -> String {
    format!("[{}]", joined(layers.iter().map(Named::name)))
}

fn points(points: &Points) -> String {
    match points {
        Points::All(all) => {
            let rows = all.chunks(6).map(|row| joined(row.iter().map(|p| point(p))));
            match &Vec::from_iter(rows)[..] {
                [row] => format!("[{row}]"),
                rows => format!("[\n            {},\n        ]", rows.join(",\n            ")),
            }
        }
        Points::Few(few) => {
            format!("{{{}}}", joined(few.iter().map(|(disk, p)| format!("{disk}: {}", point(p)))))
        }
    }
}

fn shot(shot: Shot) -> String {
    let Shot::Fixed(view) = shot else { return "Auto".to_owned() };
    let center = &view.center[..if view.center[2] == 0.0 { 2 } else { 3 }];
    let orbit = (view.orbit != [0.0; 2]).then(|| point(&view.orbit));
    let fields =
        vec![("center", Some(point(center))), ("size", Some(point(&view.size))), ("orbit", orbit)];
    format!("({})", joined(given(fields)))
}

fn rows(structs: impl Iterator<Item = Fields>) -> Option<String> {
    let rows: String =
        structs.map(|fields| format!("        ({}),\n", joined(given(fields)))).collect();
    (!rows.is_empty()).then(|| format!("[\n{rows}    ]"))
}

fn disk(disk: &DiskSpec) -> Fields {
    vec![
        ("start", Some(point(&disk.start))),
        ("goal", disk.goal.as_deref().map(point)),
        ("radius", (disk.radius != 1.0).then(|| number(disk.radius))),
        ("label", disk.label.as_deref().map(text)),
        ("color", disk.color.map(|color| text(&color.to_string()))),
    ]
}

fn event(event: &Event, tree: impl Fn(&Tree) -> String) -> Fields {
    vec![
        ("at", Some(number(event.at))),
        ("caption", event.caption.as_deref().map(text)),
        ("strategy", event.strategy.map(Named::name)),
        ("alpha", event.alpha.map(number)),
        ("beta", event.beta.map(number)),
        ("max_speed", event.max_speed.map(|limit| limit.map_or("None".to_owned(), number))),
        ("camera", event.camera.map(shot)),
        ("layers", event.layers.map(layers)),
        ("positions", event.positions.as_ref().map(points)),
        ("goals", event.goals.as_ref().map(points)),
        ("goal_tree", event.goal_tree.as_ref().map(tree)),
    ]
}

impl fmt::Display for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (draft, labels) = (&self.draft, self.draft.labels());
        let tree = |tree: &Tree| text(&tree.to_labelled(&labels));
        let unless_empty = |words: &str| (!words.is_empty()).then(|| text(words));
        let fields = vec![
            ("version", Some(VERSION.to_string())),
            ("name", unless_empty(&draft.name)),
            ("description", unless_empty(&draft.description)),
            ("strategy", draft.strategy.map(Named::name)),
            ("alpha", draft.alpha.map(number)),
            ("beta", draft.beta.map(number)),
            ("max_speed", draft.max_speed.map(number)),
            ("theme", draft.theme.map(Named::name)),
            ("layers", draft.layers.map(layers)),
            ("axes", draft.axes.map(|[a, b]| format!("({}, {})", a + 1, b + 1))),
            ("disks", rows(draft.disks.iter().map(disk))),
            ("start_tree", draft.start_tree.as_ref().map(tree)),
            ("goal_tree", draft.goal_tree.as_ref().map(tree)),
            ("events", rows(draft.events.iter().map(|e| event(e, tree)))),
        ];
        writeln!(f, "Scene(")?;
        given(fields).try_for_each(|field| writeln!(f, "    {field},"))?;
        writeln!(f, ")")
    }
}
