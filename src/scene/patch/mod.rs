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

use super::form::{self, Field, Presence, Serialized};
use super::node::{Node, Value};
use super::syntax::{self, Mark};
use super::write::{self, Printer};
use super::{DiskId, Draft, Layer, Scene, SceneError, SceneText, values, world_values};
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
        patch.value(&mut edits, Node::root(&text)?, &new.draft.form(false));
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
        let new = match (form, node.open()) {
            (Serialized::Number(value), _) if node.number() == Some(*value) => return,
            (Serialized::Number(value), _) => {
                let (new, old) = (write::number(*value), node.text());
                let whole = !new.contains(['.', 'e']) && old.ends_with(".0");
                if whole { new + ".0" } else { new }
            }
            (Serialized::Plain(_, same), _) if same(node) => return,
            (Serialized::Tree(tree), _) => return self.tree(edits, node, tree),
            (Serialized::Point(point), Some(Value::Items(items))) if items.len() == point.len() => {
                let pairs = items.into_iter().zip(*point);
                return pairs.for_each(|(item, &value)| {
                    self.value(edits, item, &Serialized::Number(value))
                });
            }
            (Serialized::Fields(fields), Some(Value::Fields(old))) => {
                return self.fields(edits, node, &old, fields);
            }
            (Serialized::Disks(all), Some(Value::Items(old)))
                if old.len() == self.old.disks.len() =>
            {
                let places = align(ids(self.old), ids(self.new));
                return self.list(edits, node, &old, places.into_iter().zip(all));
            }
            (Serialized::Events(all), Some(Value::Items(old))) if !old.is_empty() => {
                let times = self.old.events.iter().map(|event| event.at.to_bits());
                let places = align(times, all.iter().map(|event| event.0.to_bits()));
                return self.list(
                    edits,
                    node,
                    &old,
                    places.into_iter().zip(all.iter().map(|event| &event.1)),
                );
            }
            (Serialized::Events(all), Some(Value::Items(_))) if all.is_empty() => return,
            (Serialized::DiskPoints(few), Some(Value::Entries(old))) => {
                return self.places(edits, node, &old, few);
            }
            (Serialized::Named(name, fields), Some(Value::Fields(old)))
                if node
                    .text()
                    .trim_start_matches("r#")
                    .get(..3)
                    .is_some_and(|start| start.eq_ignore_ascii_case(&name[..3])) =>
            {
                return self.fields(edits, node, &old, fields);
            }
            (Serialized::List(all, _), Some(Value::Items(old))) if old.len() == all.len() => {
                return old
                    .into_iter()
                    .zip(all)
                    .for_each(|(item, form)| self.value(edits, item, form));
            }
            (Serialized::Set(disks), _)
                if values::some_disks(node, self.printer.labels)
                    .is_ok_and(|read| read == *disks) =>
            {
                return;
            }
            (Serialized::Obstacles(all), Some(Value::Items(old)))
                if !old.is_empty() || all.is_empty() =>
            {
                return self.obstacles(edits, node, &old, all);
            }
            (Serialized::Layers(layers), Some(Value::Items(old))) => {
                let read =
                    Vec::from_iter(old.iter().map(|&item| values::named::<Layer>(item).ok()));
                let kept =
                    (0..old.len()).filter(|&k| read[k].is_some_and(|layer| layers.has(layer)));
                let added = layers.iter().filter(|&layer| !read.contains(&Some(layer)));
                let added =
                    added.map(|layer| Entry::New(self.printer.print(&form::named(layer), "")));
                let parts = kept.map(Entry::Kept).chain(added).collect();
                return fill(edits, node, old.iter().map(|item| [item.text(); 2]), parts);
            }
            _ => self.printer.print(form, edits.indent_at(edits.span(node.text()).start)),
        };
        edits.replace(node.text(), new);
    }

    /// A tree that was written with numbers alone stays so.
    fn tree(&self, edits: &mut Edits<'_>, node: Node<'_>, tree: &Tree) {
        if values::tree(node, self.printer.labels).is_ok_and(|read| read == *tree) {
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
        fields: &[Field<'_>],
    ) {
        let mut parts: Vec<(Option<usize>, Entry)> = Vec::new();
        let mut last: Option<usize> = None;
        for Field { name, value } in fields {
            let found = old.iter().position(|field| field.0 == *name);
            let unset = found.is_some_and(|index| old[index].1.given().is_none());
            match (found, value) {
                (Some(_), Presence::Implied(_) | Presence::Unset) if unset => {}
                (Some(index), Presence::Given(form) | Presence::Implied(form)) => {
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
        let bare = syntax::replaced(model.text(), Mark::Comment, |comment| {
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
    fn obstacles(&self, edits: &mut Edits<'_>, node: Node<'_>, old: &[Node<'_>], new: &[Obstacle]) {
        let read =
            Vec::from_iter(old.iter().map(|&item| world_values::obstacle(item.given()?).ok()));
        let keys = read.iter().map(|was| format!("{:?}", was.as_ref()));
        let mut places = align(keys, new.iter().map(|obstacle| format!("{:?}", Some(obstacle))));
        let (mut free, mut taken) = (0, vec![false; old.len()]);
        places.iter().flatten().for_each(|&place| taken[place] = true);
        for (place, obstacle) in places.iter_mut().zip(new) {
            let is_alike =
                |was: &Obstacle| std::mem::discriminant(was) == std::mem::discriminant(obstacle);
            let mut gap = (free..old.len()).take_while(|&index| !taken[index]);
            *place =
                place.or_else(|| gap.find(|&index| read[index].as_ref().is_some_and(is_alike)));
            free = place.map_or(free, |place| place + 1);
        }
        let forms = Vec::from_iter(new.iter().map(form::obstacle));
        self.list(edits, node, old, places.into_iter().zip(&forms));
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
            parts.push(place.map_or_else(
                || Entry::New(format!("{disk}: {}", write::point(point))),
                Entry::Kept,
            ));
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
