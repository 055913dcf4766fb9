//! Saving over a file so that only what was edited changes.
//!
//! The ron crate finds each value's place in the old text. A value that still reads as what is
//! wanted stays as it is written; of any other, the smallest part that differs is replaced.

mod brackets;
mod edits;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::hash::Hash;

use super::encoding::SceneText;
use super::environment::ObstacleValue;
use super::fields;
use super::node::{Contents, Node};
use super::scanner::{self, Mark};
use super::serialized::{Presence, Serialized, SerializedField, number_text, point_text};
use super::values::{DiskSet, Name, Newick, ValueType};
use super::write::Printer;
use crate::scene::{DiskId, Draft, Layer, Scene, SceneError};
use crate::tree::{Disk, Tree};
use crate::world::Obstacle;
use brackets::{Brackets, Entry};
use edits::Edits;

impl SceneText {
    /// This file, which holds `old`, changed to hold `new`. The result has been read back.
    pub(crate) fn patched(&self, old: &Scene, new: &Scene) -> Result<SceneText, SceneError> {
        let text = self.normalized();
        let mut indents = text
            .lines()
            .map(|line| &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]);
        let tab = indents.find(|indent| indent.len() > 1 || *indent == "\t").unwrap_or("    ");
        let (labels, old_labels) = (&new.draft.labels(), &old.draft.labels());
        let patch = Patch {
            old: &old.draft,
            old_labels,
            new: &new.draft,
            printer: Printer { labels, tab },
        };
        let mut edits = Edits::new(&text);
        let wanted = Serialized::Struct(fields::serialize(&new.draft, false));
        patch.value(&mut edits, Node::root(&text)?, &wanted);
        let patched = SceneText::decode(self.spliced(&edits.finish()))?;
        match patched.scene()?.draft == new.draft {
            true => Ok(patched),
            false => Err(SceneError::plain("the changed file would not read back as the scene")),
        }
    }
}

struct Patch<'a> {
    old: &'a Draft,
    old_labels: &'a [Option<&'a str>],
    new: &'a Draft,
    printer: Printer<'a>,
}

/// For each new key, the next old one that equals it. The answers rise.
fn align<K: Hash + Eq>(
    old: impl Iterator<Item = K>,
    new: impl Iterator<Item = K>,
) -> Vec<Option<usize>> {
    let mut places: HashMap<K, Vec<usize>> = HashMap::new();
    old.enumerate().for_each(|(place, key)| places.entry(key).or_default().push(place));
    let mut free = 0;
    let next = |key: K| {
        let places = places.get(&key)?;
        let place = *places.get(places.partition_point(|&place| place < free))?;
        free = place + 1;
        Some(place)
    };
    new.map(next).collect()
}

fn ids(draft: &Draft) -> impl Iterator<Item = u64> {
    draft.disks.iter().map(|disk| DiskId::key(disk.id))
}

impl Patch<'_> {
    fn value(&self, edits: &mut Edits<'_>, node: Node<'_>, form: &Serialized<'_>) {
        let node = node.given().unwrap_or(node);
        let new = match (form, node.contents()) {
            (Serialized::Number(value), _) if node.number() == Some(*value) => return,
            (Serialized::Number(value), _) => {
                let (new, old) = (number_text(*value), node.text());
                let whole = !new.contains(['.', 'e']) && old.ends_with(".0");
                if whole { new + ".0" } else { new }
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
                let places = align(ids(self.old), ids(self.new));
                return self.list(edits, node, &old, places.into_iter().zip(all));
            }
            (Serialized::Events(all), Some(Contents::Items(old))) if !old.is_empty() => {
                let times = self.old.events.iter().map(|event| event.at.to_bits());
                let places = align(times, all.iter().map(|event| event.0.to_bits()));
                return self.list(
                    edits,
                    node,
                    &old,
                    places.into_iter().zip(all.iter().map(|event| &event.1)),
                );
            }
            (Serialized::Events(all), Some(Contents::Items(_))) if all.is_empty() => return,
            (Serialized::DiskPoints(few), Some(Contents::Entries(old))) => {
                return self.places(edits, node, &old, few);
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
                    .for_each(|(item, form)| self.value(edits, item, form));
            }
            (Serialized::DiskSet(disks), _)
                if DiskSet::read(node, self.printer.labels).is_ok_and(|read| read == *disks) =>
            {
                return;
            }
            (Serialized::Obstacles(all), Some(Contents::Items(old)))
                if !old.is_empty() || all.is_empty() =>
            {
                return self.obstacles(edits, node, &old, all);
            }
            (Serialized::Layers(layers), Some(Contents::Items(old))) => {
                let read =
                    Vec::from_iter(old.iter().map(|&item| Name::<Layer>::read(item, &[]).ok()));
                let kept =
                    (0..old.len()).filter(|&k| read[k].is_some_and(|layer| layers.has(layer)));
                let added = layers.iter().filter(|&layer| !read.contains(&Some(layer)));
                let added = added
                    .map(|layer| Entry::New(self.printer.print(&Name::<Layer>::write(&layer), "")));
                let parts = kept.map(Entry::Kept).chain(added).collect();
                return fill(edits, node, old.iter().map(|item| [item.text(); 2]), parts);
            }
            _ => self.printer.print(form, edits.indent_at(edits.span(node.text()).start)),
        };
        edits.replace(node.text(), new);
    }

    /// A tree that was written with numbers alone stays so.
    fn tree(&self, edits: &mut Edits<'_>, node: Node<'_>, tree: &Tree) {
        if Newick::read(node, self.printer.labels).is_ok_and(|read| read == *tree) {
            return;
        }
        let numbered = node.string().is_some_and(|text| text.parse::<Tree>().is_ok());
        let newick =
            if numbered { tree.to_string() } else { tree.to_labelled(self.printer.labels) };
        edits.replace(node.text(), format!("{newick:?}"));
    }

    /// A new field follows the last of those that usually come before it.
    fn fields(
        &self,
        edits: &mut Edits<'_>,
        node: Node<'_>,
        old: &[(&str, Node<'_>)],
        fields: &[SerializedField<'_>],
    ) {
        let mut parts: Vec<(Option<usize>, Entry)> = Vec::new();
        let mut last: Option<usize> = None;
        for SerializedField { name, value, .. } in fields {
            let found = old.iter().position(|field| field.0 == *name);
            let unset = found.is_some_and(|index| old[index].1.given().is_none());
            match (found, value) {
                (Some(_), Presence::Default(_) | Presence::Unset) if unset => {}
                (Some(index), Presence::Given(form) | Presence::Default(form)) => {
                    self.value(edits, old[index].1, form)
                }
                (None, Presence::Given(form)) => {
                    let (beside, value) = old[last.unwrap_or(0)];
                    let (name_span, value_span) = (edits.span(beside), edits.span(value.text()));
                    let colon = if name_span.end + 1 == value_span.start { ":" } else { ": " };
                    let text = self.printer.print(form, edits.indent_at(name_span.start));
                    parts.push((last, Entry::New(format!("{name}{colon}{text}"))));
                    continue;
                }
                _ => continue,
            }
            parts.extend(found.map(|index| (found, Entry::Kept(index))));
            last = last.max(found);
        }
        parts.sort_by_key(|part| part.0);
        let spans = old.iter().map(|(name, value)| [*name, value.text()]);
        fill(edits, node, spans, parts.into_iter().map(|part| part.1).collect());
    }

    /// A new item is a copy of its neighbour, patched, so that it has the same layout.
    fn list<'f>(
        &self,
        edits: &mut Edits<'_>,
        node: Node<'_>,
        old: &[Node<'_>],
        wanted: impl Iterator<Item = (Option<usize>, &'f Serialized<'f>)>,
    ) {
        let (mut parts, mut neighbour) = (Vec::new(), 0);
        for (place, form) in wanted {
            neighbour = place.unwrap_or(neighbour);
            parts.push(match place {
                Some(index) => {
                    self.value(edits, old[index], form);
                    Entry::Kept(index)
                }
                None => {
                    let indent = edits.indent_at(edits.span(old[neighbour].text()).start);
                    Entry::New(self.copy(old[neighbour], indent, form))
                }
            });
        }
        fill(edits, node, old.iter().map(|item| [item.text(); 2]), parts);
    }

    fn copy(&self, model: Node<'_>, indent: &str, form: &Serialized<'_>) -> String {
        let bare = scanner::replaced(model.text(), Mark::Comment, |comment| {
            if comment.ends_with('\n') { "\n" } else { "" }
        });
        let lines = bare.lines().map(str::trim_end).filter(|line| !line.is_empty());
        let text = format!("{indent}{}\n", Vec::from_iter(lines).join("\n"));
        let Ok(node) = Node::root(text.trim()) else { return self.printer.print(form, indent) };
        let mut edits = Edits::new(&text);
        self.value(&mut edits, node, form);
        edits.applied().trim().to_owned()
    }

    /// Those that are unchanged are found first. Any other is taken for the next old one of its kind.
    fn obstacles(
        &self,
        edits: &mut Edits<'_>,
        node: Node<'_>,
        old: &[Node<'_>],
        new: &[(&Obstacle, Serialized<'_>)],
    ) {
        let read =
            Vec::from_iter(old.iter().map(|&item| ObstacleValue::read(item.given()?, &[]).ok()));
        let keys = read.iter().map(|was| format!("{:?}", was.as_ref()));
        let mut places =
            align(keys, new.iter().map(|(obstacle, _)| format!("{:?}", Some(obstacle))));
        let (mut free, mut taken) = (0, vec![false; old.len()]);
        places.iter().flatten().for_each(|&place| taken[place] = true);
        for (place, &(obstacle, _)) in places.iter_mut().zip(new) {
            let is_alike =
                |was: &Obstacle| std::mem::discriminant(was) == std::mem::discriminant(obstacle);
            let mut gap = (free..old.len()).take_while(|&index| !taken[index]);
            *place =
                place.or_else(|| gap.find(|&index| read[index].as_ref().is_some_and(is_alike)));
            free = place.map_or(free, |place| place + 1);
        }
        self.list(edits, node, old, places.into_iter().zip(new.iter().map(|(_, value)| value)));
    }

    /// A disk keeps its entry when its number changes.
    fn places(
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
        let places = align(old_ids, wanted.iter().map(|entry| Some(id(self.new, entry.0))));
        let mut parts = Vec::new();
        for (place, (disk, point)) in places.into_iter().zip(wanted) {
            parts.push(
                place.map_or_else(
                    || Entry::New(format!("{disk}: {}", point_text(point))),
                    Entry::Kept,
                ),
            );
            let Some((key, value)) = place.map(|index| old[index]) else { continue };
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
        fill(edits, node, old.iter().map(|(key, value)| [key.text(), value.text()]), parts);
    }
}

/// Makes the brackets of `node` hold `parts`. Each old part is given by its first and last piece.
fn fill<'t>(
    edits: &mut Edits<'_>,
    node: Node<'_>,
    old: impl ExactSizeIterator<Item = [&'t str; 2]>,
    parts: Vec<Entry>,
) {
    if parts.len() == old.len() && parts.iter().all(|part| matches!(part, Entry::Kept(_))) {
        return;
    }
    let spans = old.map(|[first, last]| {
        let start = edits.span(first).start;
        // The ron crate gives a raw name without its mark.
        start - if edits.text[..start].ends_with("r#") { 2 } else { 0 }..edits.span(last).end
    });
    Brackets::new(edits.text, edits.span(node.text()), spans).fill(edits, parts);
}
