//! A scene as RON that reads well by hand: one disk or event a line, and no field at its default.

use std::fmt;

use super::Scene;
use super::form::{self, Field, Presence, Serialized};
use crate::wording::Named;

/// The shortest text that reads back as the same number.
pub(super) fn number(value: f64) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

pub(super) fn point(values: &[f64]) -> String {
    format!("({})", joined(values.iter().copied().map(number)))
}

fn joined(parts: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(parts).join(", ")
}

#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    /// What trees call the disks.
    pub(super) labels: &'a [Option<&'a str>],
    /// One level of indentation.
    pub(super) tab: &'a str,
}

impl Printer<'_> {
    /// For a value on a line that starts with `indent`.
    pub(super) fn print(self, form: &Serialized<'_>, indent: &str) -> String {
        let inner = || format!("{indent}{}", self.tab);
        let rows = |rows: Vec<String>| {
            let (inner, mut text) = (inner(), "[\n".to_owned());
            rows.iter().for_each(|row| text.extend([&inner, row, ",\n"]));
            text + indent + "]"
        };
        match form {
            Serialized::Number(value) => number(*value),
            Serialized::Plain(text, _) => text.clone(),
            Serialized::Tree(tree) => format!("{:?}", tree.to_labelled(self.labels)),
            Serialized::Point(values) => point(values),
            Serialized::Fields(fields) => format!("({})", joined(self.fields(fields, indent))),
            Serialized::Disks(all) if matches!(all[..], [Serialized::Point(_), ..]) => {
                let row =
                    |row: &[Serialized<'_>]| joined(row.iter().map(|each| self.print(each, "")));
                if all.len() <= 6 {
                    format!("[{}]", row(all))
                } else {
                    rows(all.chunks(6).map(row).collect())
                }
            }
            Serialized::Disks(all) => {
                rows(all.iter().map(|each| self.print(each, &inner())).collect())
            }
            Serialized::Events(all) => {
                rows(all.iter().map(|each| self.print(&each.1, &inner())).collect())
            }
            Serialized::DiskPoints(few) => {
                format!(
                    "{{{}}}",
                    joined(few.iter().map(|(disk, at)| format!("{disk}: {}", point(at))))
                )
            }
            Serialized::Obstacles([]) => "[]".to_owned(),
            Serialized::Obstacles(all) => {
                rows(all.iter().map(|each| self.print(&form::obstacle(each), &inner())).collect())
            }
            Serialized::Named(name, fields) => {
                format!("{name}({})", joined(self.fields(fields, indent)))
            }
            Serialized::List(all, true) => {
                rows(all.iter().map(|each| self.print(each, &inner())).collect())
            }
            Serialized::List(all, false) => {
                format!("[{}]", joined(all.iter().map(|each| self.print(each, indent))))
            }
            Serialized::Set(disks) => {
                format!("[{}]", joined(disks.iter().map(ToString::to_string)))
            }
            Serialized::Layers(layers) => format!("[{}]", joined(layers.iter().map(Named::name))),
        }
    }

    fn fields(self, fields: &[Field<'_>], indent: &str) -> Vec<String> {
        let given = |field: &Field<'_>| match &field.value {
            Presence::Given(form) => Some(format!("{}: {}", field.name, self.print(form, indent))),
            _ => None,
        };
        fields.iter().filter_map(given).collect()
    }
}

impl fmt::Display for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (labels, tab) = (&self.draft.labels(), "    ");
        writeln!(f, "Scene(")?;
        if let Serialized::Fields(fields) = self.draft.form(true) {
            let lines = Printer { labels, tab }.fields(&fields, tab);
            lines.iter().try_for_each(|field| writeln!(f, "{tab}{field},"))?;
        }
        writeln!(f, ")")
    }
}
