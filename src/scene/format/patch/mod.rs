//! Saves a scene over an existing file, changing only the text of the values that were edited.
//! Comments, layout and spelling are preserved.
//!
//! The file's values are compared with the serialized scene. A value that already means the right
//! thing is left alone. Otherwise, the smallest part of it that differs is replaced.

mod brackets;
mod edits;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::hash::Hash;

use super::drive::HeadingsByDisk;
use super::encoding::SceneText;
use super::environment::ObstacleValue;
use super::fields;
use super::node::{Contents, Node};
use super::scanner::{self, Token};
use super::serialized::{Presence, Serialized, SerializedField, number_text, point_text};
use super::values::{DiskSet, Labels, Name, Newick, ValueType};
use super::write::Printer;
use crate::scene::{DiskId, Draft, Layer, Scene, SceneError};
use crate::tree::{Disk, Tree};
use crate::world::Obstacle;
use brackets::{Brackets, Entry};
use edits::Edits;

impl SceneText {
    /// Edits this file, which contains `old`, so that it contains `new`. The result is read back
    /// and compared with `new` before it is returned.
    pub(crate) fn patched(&self, old: &Scene, new: &Scene) -> Result<SceneText, SceneError> {
        let text = self.normalized();
        // Use the file's own unit of indentation for new lines.
        let mut indents = text
            .lines()
            .map(|line| &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]);
        let tab = indents.find(|indent| indent.len() > 1 || *indent == "\t").unwrap_or("    ");
        let (labels, old_labels) = (&new.draft.labels(), &old.draft.labels());
        let patch = Patch {
            old: &old.draft,
            old_labels,
            labels: &Labels::new(labels),
            new: &new.draft,
            printer: Printer { labels, tab },
        };
        let mut edits = Edits::new(&text);
        let wanted = Serialized::Struct(fields::serialize(&new.draft, false));
        patch.value(&mut edits, Node::root(&text)?, &wanted);
        let patched = SceneText::decode(self.spliced(&edits.finish()))?;
        match patched.read_back(new)?.draft == new.draft {
            true => Ok(patched),
            false => {
                Err(SceneError::from_message("the changed file would not read back as the scene"))
            }
        }
    }
}

struct Patch<'a> {
    old: &'a Draft,
    old_labels: &'a [Option<&'a str>],
    /// The labels of `new`.
    labels: &'a Labels<'a>,
    new: &'a Draft,
    printer: Printer<'a>,
}

/// Matches new entries with old ones, keeping their order. For each new key, returns the index of
/// the first equal old key after the previous match, if there is one.
fn align<K: Hash + Eq>(
    old: impl Iterator<Item = K>,
    new: impl Iterator<Item = K>,
) -> Vec<Option<usize>> {
    let mut old_indices: HashMap<K, Vec<usize>> = HashMap::new();
    old.enumerate()
        .for_each(|(old_index, key)| old_indices.entry(key).or_default().push(old_index));
    let mut next_unused = 0;
    let next = |key: K| {
        let old_indices = old_indices.get(&key)?;
        let old_index =
            *old_indices.get(old_indices.partition_point(|&old_index| old_index < next_unused))?;
        next_unused = old_index + 1;
        Some(old_index)
    };
    new.map(next).collect()
}

fn ids(draft: &Draft) -> impl Iterator<Item = u64> {
    draft.disks.iter().map(|disk| DiskId::key(disk.id))
}

impl Patch<'_> {
    /// Edits the text of `node` so that it means `wanted`.
    fn value(&self, edits: &mut Edits<'_>, node: Node<'_>, wanted: &Serialized<'_>) {
        let node = node.given().unwrap_or(node);
        let new = match (wanted, node.contents()) {
            (Serialized::Number(value), _) if node.number() == Some(*value) => return,
            (Serialized::Number(value), _) => {
                // A number that was written like `2.0` keeps its decimal point.
                let (new, old) = (number_text(*value), node.text());
                let needs_point = !new.contains(['.', 'e']) && old.ends_with(".0");
                if needs_point { new + ".0" } else { new }
            }
            (Serialized::Literal { matches, .. }, _) if matches(node) => return,
            (Serialized::Tree(tree), _) => return self.tree(edits, node, tree),
            (Serialized::Point(point), Some(Contents::Items(items)))
                if items.len() == point.len() =>
            {
                let pairs = items.into_iter().zip(*point);
                return pairs.for_each(|(item, &value)| {
                    self.value(edits, item, &Serialized::Number(value))
                });
            }
            (Serialized::Struct(fields), Some(Contents::Fields(old))) => {
                return self.fields(edits, node, &old, fields);
            }
            (Serialized::PerDisk(all), Some(Contents::Items(old)))
                if old.len() == self.old.disks.len() =>
            {
                let old_indices = align(ids(self.old), ids(self.new));
                return self.list(edits, node, &old, old_indices.into_iter().zip(all));
            }
            (Serialized::Events(all), Some(Contents::Items(old))) if !old.is_empty() => {
                let times = self.old.events.iter().map(|event| event.at.to_bits());
                let old_indices = align(times, all.iter().map(|event| event.0.to_bits()));
                return self.list(
                    edits,
                    node,
                    &old,
                    old_indices.into_iter().zip(all.iter().map(|event| &event.1)),
                );
            }
            (Serialized::Events(all), Some(Contents::Items(_))) if all.is_empty() => return,
            (Serialized::DiskPoints(points), Some(Contents::Entries(old))) => {
                return self.disk_points(edits, node, &old, points);
            }
            (Serialized::Variant { name, fields, .. }, Some(Contents::Fields(old)))
                if node.struct_name().eq_ignore_ascii_case(name) =>
            {
                return self.fields(edits, node, &old, fields);
            }
            (Serialized::List { items: all, .. }, Some(Contents::Items(old)))
                if old.len() == all.len() =>
            {
                return old
                    .into_iter()
                    .zip(all)
                    .for_each(|(item, wanted)| self.value(edits, item, wanted));
            }
            (Serialized::DiskHeadings(headings), _)
                if HeadingsByDisk::read(node, self.labels).is_ok_and(|read| read == *headings) =>
            {
                return;
            }
            (Serialized::DiskSet(disks), _)
                if DiskSet::read(node, self.labels).is_ok_and(|read| read == *disks) =>
            {
                return;
            }
            (Serialized::Obstacles(all), Some(Contents::Items(old)))
                if !old.is_empty() || all.is_empty() =>
            {
                return self.obstacles(edits, node, &old, all);
            }
            (Serialized::Layers(layers), Some(Contents::Items(old))) => {
                let read = Vec::from_iter(
                    old.iter().map(|&item| Name::<Layer>::read(item, self.labels).ok()),
                );
                let kept =
                    (0..old.len()).filter(|&k| read[k].is_some_and(|layer| layers.has(layer)));
                let added = layers.iter().filter(|&layer| !read.contains(&Some(layer)));
                let added = added
                    .map(|layer| Entry::New(self.printer.print(&Name::<Layer>::write(&layer), "")));
                let entries = kept.map(Entry::Kept).chain(added).collect();
                return set_entries(edits, node, old.iter().map(|item| [item.text(); 2]), entries);
            }
            _ => self.printer.print(wanted, edits.indent_at(edits.span(node.text()).start)),
        };
        edits.replace(node.text(), new);
    }

    /// Edits a tree. One that was written with disk numbers only does not gain labels.
    fn tree(&self, edits: &mut Edits<'_>, node: Node<'_>, tree: &Tree) {
        if Newick::read(node, self.labels).is_ok_and(|read| read == *tree) {
            return;
        }
        let numbered = node.string().is_some_and(|text| text.parse::<Tree>().is_ok());
        let newick =
            if numbered { tree.to_string() } else { tree.to_labelled(self.printer.labels) };
        edits.replace(node.text(), format!("{newick:?}"));
    }

    /// Edits a struct. A new field is inserted after all the fields that precede it in its table.
    fn fields(
        &self,
        edits: &mut Edits<'_>,
        node: Node<'_>,
        old: &[(&str, Node<'_>)],
        fields: &[SerializedField<'_>],
    ) {
        // The resulting fields, each with the index of the old field that it is or follows.
        let mut entries: Vec<(Option<usize>, Entry)> = Vec::new();
        let mut last: Option<usize> = None;
        for SerializedField { name, value, .. } in fields {
            let found = old.iter().position(|field| field.0 == *name);
            let unset = found.is_some_and(|index| old[index].1.given().is_none());
            match (found, value) {
                (Some(_), Presence::Default(_) | Presence::Unset) if unset => {}
                (Some(index), Presence::Given(wanted) | Presence::Default(wanted)) => {
                    self.value(edits, old[index].1, wanted)
                }
                (None, Presence::Given(wanted)) => {
                    let (neighbour_name, value) = old[last.unwrap_or(0)];
                    let (name_span, value_span) =
                        (edits.span(neighbour_name), edits.span(value.text()));
                    let colon = if name_span.end + 1 == value_span.start { ":" } else { ": " };
                    let text = self.printer.print(wanted, edits.indent_at(name_span.start));
                    entries.push((last, Entry::New(format!("{name}{colon}{text}"))));
                    continue;
                }
                _ => continue,
            }
            entries.extend(found.map(|index| (found, Entry::Kept(index))));
            last = last.max(found);
        }
        entries.sort_by_key(|entry| entry.0);
        let spans = old.iter().map(|(name, value)| [*name, value.text()]);
        set_entries(edits, node, spans, entries.into_iter().map(|entry| entry.1).collect());
    }

    /// Edits a list. `wanted` gives each entry's index in `old`, if it has one, and its value. A
    /// new entry is an edited copy of its neighbour, so that it has the same layout.
    fn list<'f>(
        &self,
        edits: &mut Edits<'_>,
        node: Node<'_>,
        old: &[Node<'_>],
        wanted: impl Iterator<Item = (Option<usize>, &'f Serialized<'f>)>,
    ) {
        let (mut entries, mut neighbour) = (Vec::new(), 0);
        for (old_index, value) in wanted {
            neighbour = old_index.unwrap_or(neighbour);
            entries.push(match old_index {
                Some(index) => {
                    self.value(edits, old[index], value);
                    Entry::Kept(index)
                }
                None => {
                    let indent = edits.indent_at(edits.span(old[neighbour].text()).start);
                    Entry::New(self.edited_copy(old[neighbour], indent, value))
                }
            });
        }
        set_entries(edits, node, old.iter().map(|item| [item.text(); 2]), entries);
    }

    /// The text of `template`, without its comments and edited to mean `wanted`.
    fn edited_copy(&self, template: Node<'_>, indent: &str, wanted: &Serialized<'_>) -> String {
        let uncommented = scanner::replace_tokens(template.text(), Token::Comment, |comment| {
            if comment.ends_with('\n') { "\n" } else { "" }
        });
        let lines = uncommented.lines().map(str::trim_end).filter(|line| !line.is_empty());
        let text = format!("{indent}{}\n", Vec::from_iter(lines).join("\n"));
        let Ok(node) = Node::root(text.trim()) else { return self.printer.print(wanted, indent) };
        let mut edits = Edits::new(&text);
        self.value(&mut edits, node, wanted);
        edits.applied().trim().to_owned()
    }

    /// Edits a list of obstacles. Unchanged obstacles are matched first. Each remaining one is then
    /// treated as an edit of the next unmatched old obstacle of the same kind.
    fn obstacles(
        &self,
        edits: &mut Edits<'_>,
        node: Node<'_>,
        old: &[Node<'_>],
        new: &[(&Obstacle, Serialized<'_>)],
    ) {
        let read = Vec::from_iter(
            old.iter().map(|&item| ObstacleValue::read(item.given()?, self.labels).ok()),
        );
        let keys = read.iter().map(|previous| format!("{:?}", previous.as_ref()));
        let mut old_indices =
            align(keys, new.iter().map(|(obstacle, _)| format!("{:?}", Some(obstacle))));
        let (mut next_unused, mut taken) = (0, vec![false; old.len()]);
        old_indices.iter().flatten().for_each(|&old_index| taken[old_index] = true);
        for (old_index, &(obstacle, _)) in old_indices.iter_mut().zip(new) {
            let is_same_kind = |previous: &Obstacle| {
                std::mem::discriminant(previous) == std::mem::discriminant(obstacle)
            };
            let mut candidates = (next_unused..old.len()).take_while(|&index| !taken[index]);
            *old_index = old_index.or_else(|| {
                candidates.find(|&index| read[index].as_ref().is_some_and(is_same_kind))
            });
            next_unused = old_index.map_or(next_unused, |old_index| old_index + 1);
        }
        self.list(
            edits,
            node,
            old,
            old_indices.into_iter().zip(new.iter().map(|(_, value)| value)),
        );
    }

    /// Edits `{disk: point, ...}`. A disk keeps its entry even if its number or label has changed.
    fn disk_points(
        &self,
        edits: &mut Edits<'_>,
        node: Node<'_>,
        old: &[(Node<'_>, Node<'_>)],
        wanted: &[(Disk, Vec<f64>)],
    ) {
        let id = |draft: &Draft, disk: Disk| draft.disks[disk].id.key();
        let named = |key: Node<'_>, labels: &[Option<&str>]| Disk::named(&key.word(), labels).ok();
        let old_ids =
            old.iter().map(|entry| named(entry.0, self.old_labels).map(|disk| id(self.old, disk)));
        let old_indices = align(old_ids, wanted.iter().map(|entry| Some(id(self.new, entry.0))));
        let mut entries = Vec::new();
        for (old_index, (disk, point)) in old_indices.into_iter().zip(wanted) {
            entries.push(
                old_index.map_or_else(
                    || Entry::New(format!("{disk}: {}", point_text(point))),
                    Entry::Kept,
                ),
            );
            let Some((key, value)) = old_index.map(|index| old[index]) else { continue };
            if named(key, self.printer.labels) != Some(*disk) {
                let label = self.printer.labels[*disk].filter(|label| {
                    key.number().is_none()
                        && Disk::named(label, self.printer.labels).ok() == Some(*disk)
                });
                edits.replace(
                    key.text(),
                    label.map_or(disk.to_string(), |label| format!("{label:?}")),
                );
            }
            self.value(edits, value, &Serialized::Point(point));
        }
        set_entries(
            edits,
            node,
            old.iter().map(|(key, value)| [key.text(), value.text()]),
            entries,
        );
    }
}

/// Edits the brackets of `node` to contain `entries`. Each old entry is given by its first and last
/// slice of text, such as a field's name and its value.
fn set_entries<'t>(
    edits: &mut Edits<'_>,
    node: Node<'_>,
    old: impl ExactSizeIterator<Item = [&'t str; 2]>,
    entries: Vec<Entry>,
) {
    if entries.len() == old.len() && entries.iter().all(|entry| matches!(entry, Entry::Kept(_))) {
        return;
    }
    let spans = old.map(|[first, last]| {
        let start = edits.span(first).start;
        // The `ron` crate returns a raw identifier without its `r#` prefix.
        start - if edits.text[..start].ends_with("r#") { 2 } else { 0 }..edits.span(last).end
    });
    Brackets::new(edits.text, edits.span(node.text()), spans).set_entries(edits, entries);
}
