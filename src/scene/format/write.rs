//! Prints a scene as RON that is easy to edit by hand: one disk or event per line, and no field
//! that has its default value.

use std::fmt;

use super::fields;
use super::serialized::{Presence, Serialized, SerializedField, number_text, point_text};
use crate::scene::{Draft, Scene};
use crate::wording::Named;

/// How many points of a long list go on one line.
const POINTS_PER_LINE: usize = 6;

fn comma_separated(parts: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(parts).join(", ")
}

#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    /// The disks' labels, which trees use in place of numbers.
    pub(super) labels: &'a [Option<&'a str>],
    /// One level of indentation.
    pub(super) tab: &'a str,
}

impl Printer<'_> {
    /// The text of a value that begins on a line indented by `indent`.
    pub(super) fn print(self, value: &Serialized<'_>, indent: &str) -> String {
        let inner = || format!("{indent}{}", self.tab);
        let entry = |value: &Serialized<'_>| self.print(value, &inner());
        let multiline = |lines: Vec<String>| {
            let (inner, mut text) = (inner(), "[\n".to_owned());
            lines.iter().for_each(|line| text.extend([&inner, line, ",\n"]));
            text + indent + "]"
        };
        let inline = |items: &[Serialized<'_>]| {
            comma_separated(items.iter().map(|item| self.print(item, indent)))
        };
        match value {
            Serialized::Number(number) => number_text(*number),
            Serialized::Literal { text, .. } => text.clone(),
            Serialized::Tree(tree) => format!("{:?}", tree.to_labelled(self.labels)),
            Serialized::Point(point) => point_text(point),
            Serialized::Struct(fields) => {
                format!("({})", comma_separated(self.fields(fields, indent)))
            }
            Serialized::Variant { name, fields, .. } => {
                format!("{name}({})", comma_separated(self.fields(fields, indent)))
            }
            Serialized::PerDisk(points) if matches!(points[..], [Serialized::Point(_), ..]) => {
                if points.len() <= POINTS_PER_LINE {
                    format!("[{}]", inline(points))
                } else {
                    multiline(points.chunks(POINTS_PER_LINE).map(inline).collect())
                }
            }
            Serialized::PerDisk(items) | Serialized::List { items, one_per_line: true } => {
                multiline(items.iter().map(entry).collect())
            }
            Serialized::List { items, one_per_line: false } => format!("[{}]", inline(items)),
            Serialized::Events(events) => {
                multiline(events.iter().map(|(_, event)| entry(event)).collect())
            }
            Serialized::Obstacles(obstacles) if obstacles.is_empty() => "[]".to_owned(),
            Serialized::Obstacles(obstacles) => {
                multiline(obstacles.iter().map(|(_, obstacle)| entry(obstacle)).collect())
            }
            Serialized::DiskPoints(points) => {
                let entries = points.iter().map(|(disk, at)| format!("{disk}: {}", point_text(at)));
                format!("{{{}}}", comma_separated(entries))
            }
            Serialized::DiskHeadings(headings) => {
                let text = |heading: Option<f64>| heading.map_or("None".to_owned(), number_text);
                let entries =
                    headings.iter().map(|&(disk, heading)| format!("{disk}: {}", text(heading)));
                format!("{{{}}}", comma_separated(entries))
            }
            Serialized::DiskSet(disks) => {
                format!("[{}]", comma_separated(disks.iter().map(ToString::to_string)))
            }
            Serialized::Layers(layers) => {
                format!("[{}]", comma_separated(layers.iter().map(Named::name)))
            }
        }
    }

    /// `name: value` for each field that must be written.
    fn fields(self, fields: &[SerializedField<'_>], indent: &str) -> Vec<String> {
        let print = |field: &SerializedField<'_>| match &field.value {
            Presence::Given(value) => {
                Some(format!("{}: {}", field.name, self.print(value, indent)))
            }
            _ => None,
        };
        fields.iter().filter_map(print).collect()
    }
}

impl Draft {
    /// The text of a scene file that starts with some `other` fields, which are given as RON.
    pub(in crate::scene) fn text_with(&self, other: &[String]) -> String {
        let (labels, tab) = (&self.labels(), "    ");
        let own = (Printer { labels, tab }).fields(&fields::serialize(self, other.is_empty()), tab);
        let lines = other.iter().chain(&own).flat_map(|field| [tab, field, ",\n"]);
        String::from_iter(["Scene(\n"].into_iter().chain(lines).chain([")\n"]))
    }
}

impl fmt::Display for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.draft.text_with(&[]))
    }
}
