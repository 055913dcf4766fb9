//! The types of value that a field can hold, such as numbers, points and trees. Each type says how
//! it is read and how it is written.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::marker::PhantomData;
use std::sync::Arc;

use super::node::{Contents, Node};
use super::serialized::{Serialized, Versioned, point_text};
use crate::geometry::MAX_DIMENSION;
use crate::scene::limits::{MAX_DISKS, MAX_NAMES, MAX_TREE_TEXT};
use crate::scene::{CameraMode, Layer, Layers, Points, Rgb, View};
use crate::tree::{Disk, NewickError, Tree};
use crate::wording;

/// A value that cannot be read, and a message that says why.
pub(super) type ValueError<'a> = (Node<'a>, String);
pub(super) type ReadResult<'a, T> = Result<T, ValueError<'a>>;

/// The disks' labels. Values may refer to a disk by its label or its number.
#[derive(Default)]
pub(super) struct Labels<'a> {
    by_disk: &'a [Option<&'a str>],
    /// Each label's disk, or `None` if several disks have it.
    disks: HashMap<&'a str, Option<Disk>>,
}

impl<'a> Labels<'a> {
    pub(super) fn new(by_disk: &'a [Option<&'a str>]) -> Self {
        let mut disks = HashMap::new();
        for (disk, label) in Disk::all(by_disk.len()).filter_map(|k| Some((k, by_disk[k]?))) {
            disks.entry(label).and_modify(|shared| *shared = None).or_insert(Some(disk));
        }
        Self { by_disk, disks }
    }

    /// The same disk as [`Disk::named`] finds, without a search through all labels.
    fn disk(&self, name: &str) -> Result<Disk, NewickError> {
        let is_number = name.parse().is_ok_and(|number| (1..=self.by_disk.len()).contains(&number));
        let labelled = || self.disks.get(name).or_else(|| self.disks.get(&*name.replace('_', " ")));
        match (!is_number).then(labelled).flatten() {
            Some(&Some(disk)) => Ok(disk),
            _ => Disk::named(name, self.by_disk),
        }
    }
}

/// How one type of value is read and written. It is implemented by marker types, because one Rust
/// type can have several notations: both [`Text`] and [`Label`] are stored as a `String`.
pub(super) trait ValueType {
    type Value;
    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Self::Value>;
    fn write(value: &Self::Value) -> Serialized<'_>;
}

/// The error "expected `what`, found ...".
pub(super) fn expected<'a>(node: Node<'a>, what: &str) -> ValueError<'a> {
    let found = wording::shortened(node.text().lines().next().unwrap_or(""), 30);
    (node, format!("expected {what}, found `{}`", found.replace(char::is_control, " ")))
}

pub(super) fn positive_integer(node: Node<'_>) -> ReadResult<'_, usize> {
    let integer = node.number().filter(|&value| value >= 1.0 && value.fract() == 0.0);
    integer.map(|value| value as usize).ok_or_else(|| expected(node, "a whole number from 1"))
}

/// The entries of a list or tuple, of which there may be `max`. `what` describes it in an error.
fn items<'a>(node: Node<'a>, max: usize, what: &str) -> ReadResult<'a, Vec<Node<'a>>> {
    match node.contents() {
        Some(Contents::Items(items)) if items.len() <= max => {
            Ok(items.into_iter().map(|item| item.given().unwrap_or(item)).collect())
        }
        Some(Contents::Items(items)) => {
            Err((node, format!("there are {} entries, and the limit is {max}", items.len())))
        }
        _ => Err(expected(node, what)),
    }
}

/// The entries of a list, of which there may be `max`.
pub(super) fn list(node: Node<'_>, max: usize) -> ReadResult<'_, Vec<Node<'_>>> {
    items(node, max, "a list in square brackets")
}

/// A disk, given by number or label.
fn disk<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Disk> {
    labels.disk(&node.word()).map_err(|error| (node, error.to_string()))
}

/// The entries of `{disk: value, ...}`. `None` if the node is something else.
pub(super) fn by_disk<'a, T>(
    node: Node<'a>,
    labels: &Labels<'_>,
    read: impl Fn(Node<'a>) -> ReadResult<'a, T>,
) -> Option<ReadResult<'a, Vec<(Disk, T)>>> {
    let contents = node.text().starts_with('{').then(|| node.contents())?;
    let Some(Contents::Entries(entries)) = contents else { return None };
    let mut seen = HashSet::new();
    let values = entries.into_iter().map(|(key, value)| {
        let disk = disk(key, labels)?;
        if !seen.insert(disk) {
            return Err((key, format!("disk {disk} is given twice; keep one")));
        }
        Ok((disk, read(value)?))
    });
    Some(values.collect())
}

/// Writes `value` as `text`. Any spelling that `V` reads as the same value matches it.
fn literal<V: ValueType<Value: PartialEq>>(value: &V::Value, text: String) -> Serialized<'_> {
    let read: for<'a> fn(Node<'a>, &Labels<'_>) -> ReadResult<'a, V::Value> = V::read;
    Serialized::literal(text, move |node| {
        read(node, &Labels::default()).is_ok_and(|read| read == *value)
    })
}

pub(super) struct Number;

impl ValueType for Number {
    type Value = f64;

    fn read<'a>(node: Node<'a>, _: &Labels<'_>) -> ReadResult<'a, f64> {
        node.number().ok_or_else(|| expected(node, "a number such as 1.5"))
    }

    fn write(value: &f64) -> Serialized<'_> {
        Serialized::Number(*value)
    }
}

/// `true` or `false`, in upper or lower case.
pub(super) struct Flag;

impl ValueType for Flag {
    type Value = bool;

    fn read<'a>(node: Node<'a>, _: &Labels<'_>) -> ReadResult<'a, bool> {
        node.text().to_lowercase().parse().map_err(|_| expected(node, "true or false"))
    }

    fn write(value: &bool) -> Serialized<'_> {
        literal::<Self>(value, value.to_string())
    }
}

/// Text in quotes.
pub(super) struct Text;

impl ValueType for Text {
    type Value = String;

    fn read<'a>(node: Node<'a>, _: &Labels<'_>) -> ReadResult<'a, String> {
        node.string().ok_or_else(|| expected(node, "text in double quotes"))
    }

    fn write(text: &String) -> Serialized<'_> {
        literal::<Self>(text, format!("{text:?}"))
    }
}

/// Text in quotes, or a bare number that is kept as it was spelled.
pub(super) struct Label;

impl ValueType for Label {
    type Value = String;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, String> {
        if node.number().is_some() { Ok(node.word()) } else { Text::read(node, labels) }
    }

    fn write(text: &String) -> Serialized<'_> {
        literal::<Self>(text, format!("{text:?}"))
    }
}

/// `"#rrggbb"` or `"#rgb"`.
pub(super) struct Color;

impl ValueType for Color {
    type Value = Rgb;

    fn read<'a>(node: Node<'a>, _: &Labels<'_>) -> ReadResult<'a, Rgb> {
        node.word().parse().map_err(|message| (node, message))
    }

    fn write(color: &Rgb) -> Serialized<'_> {
        literal::<Self>(color, format!("\"{color}\""))
    }
}

/// One value of the enum `T`, by name, such as `Direct`.
pub(super) struct Name<T>(PhantomData<T>);

impl<T: Versioned> ValueType for Name<T> {
    type Value = T;

    fn read<'a>(node: Node<'a>, _: &Labels<'_>) -> ReadResult<'a, T> {
        T::from_name(&node.word()).map_err(|message| (node, message))
    }

    fn write(&value: &T) -> Serialized<'_> {
        Serialized::Literal {
            text: value.name(),
            since: value.since_version(),
            matches: Box::new(move |node| Self::read(node, &Labels::default()).ok() == Some(value)),
        }
    }
}

/// A list of at most `MAX` values of type `V`.
pub(super) struct List<V, const MAX: usize, const ONE_PER_LINE: bool = false>(PhantomData<V>);

impl<V: ValueType, const MAX: usize, const ONE_PER_LINE: bool> ValueType
    for List<V, MAX, ONE_PER_LINE>
{
    type Value = Vec<V::Value>;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Self::Value> {
        list(node, MAX)?.into_iter().map(|item| V::read(item, labels)).collect()
    }

    fn write(values: &Self::Value) -> Serialized<'_> {
        Serialized::List {
            items: values.iter().map(V::write).collect(),
            one_per_line: ONE_PER_LINE,
        }
    }
}

/// A large value of type `V`, stored in an `Arc` so that copies of the scene share it.
pub(super) struct Shared<V>(PhantomData<V>);

impl<V: ValueType> ValueType for Shared<V> {
    type Value = Arc<V::Value>;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Self::Value> {
        V::read(node, labels).map(Arc::new)
    }

    fn write(value: &Self::Value) -> Serialized<'_> {
        V::write(value)
    }
}

/// A point of any dimension.
pub(super) struct Point;

impl ValueType for Point {
    type Value = Vec<f64>;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Vec<f64>> {
        let coordinates = items(node, MAX_DIMENSION, "a point such as (0, 0)")?;
        // A file can hold millions of points, so none gets spare capacity.
        let mut point = Vec::with_capacity(coordinates.len());
        for item in coordinates {
            point.push(Number::read(item, labels)?);
        }
        Ok(point)
    }

    fn write(point: &Vec<f64>) -> Serialized<'_> {
        Serialized::Point(point)
    }
}

/// `[point, ...]` with a point for every disk, or `{disk: point, ...}` for some of them.
pub(super) struct PointsByDisk;

impl ValueType for PointsByDisk {
    type Value = Points;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Points> {
        if let Some(subset) =
            by_disk(node, labels, |value| Point::read(value.given().unwrap_or(value), labels))
        {
            return subset.map(Points::Subset);
        }
        let all = items(node, MAX_DISKS, "[a point for every disk] or {disk: point}")?;
        all.into_iter()
            .map(|item| Point::read(item, labels))
            .collect::<Result<_, _>>()
            .map(Points::All)
    }

    fn write(points: &Points) -> Serialized<'_> {
        match points {
            Points::All(all) => Serialized::PerDisk(all.iter().map(Point::write).collect()),
            Points::Subset(subset) => Serialized::DiskPoints(subset),
        }
    }
}

/// A list of disks, by number or label. They are stored sorted, without repeats.
pub(super) struct DiskSet;

impl ValueType for DiskSet {
    type Value = Vec<Disk>;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Vec<Disk>> {
        let disks = list(node, MAX_DISKS)?.into_iter().map(|item| disk(item, labels));
        disks.collect::<Result<BTreeSet<_>, _>>().map(Vec::from_iter)
    }

    fn write(disks: &Vec<Disk>) -> Serialized<'_> {
        Serialized::DiskSet(disks)
    }
}

/// A tree in Newick notation, in quotes.
pub(super) struct Newick;

impl ValueType for Newick {
    type Value = Tree;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Tree> {
        let newick =
            node.string().ok_or_else(|| expected(node, "a tree in quotes, as \"((1,2),3);\""))?;
        if newick.chars().nth(MAX_TREE_TEXT).is_some() {
            return Err((node, format!("a tree may have at most {MAX_TREE_TEXT} characters")));
        }
        Tree::parse_labelled(&newick, labels.by_disk).map_err(|error| (node, error.to_string()))
    }

    fn write(tree: &Tree) -> Serialized<'_> {
        Serialized::Tree(tree)
    }
}

/// A list of layers, by name.
pub(super) struct LayerSet;

impl ValueType for LayerSet {
    type Value = Layers;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Layers> {
        List::<Name<Layer>, MAX_NAMES>::read(node, labels).map(Layers::from_iter)
    }

    fn write(layers: &Layers) -> Serialized<'_> {
        Serialized::Layers(*layers)
    }
}

/// Two axes. Files count them from 1, and the code from 0.
pub(super) struct Axes;

impl ValueType for Axes {
    type Value = [usize; 2];

    fn read<'a>(node: Node<'a>, _: &Labels<'_>) -> ReadResult<'a, [usize; 2]> {
        const WHAT: &str = "two axes such as (1, 3)";
        match items(node, 2, WHAT)?[..] {
            [first, second] => Ok([positive_integer(first)? - 1, positive_integer(second)? - 1]),
            _ => Err(expected(node, WHAT)),
        }
    }

    fn write(axes: &[usize; 2]) -> Serialized<'_> {
        literal::<Self>(axes, format!("({}, {})", axes[0] + 1, axes[1] + 1))
    }
}

/// `Auto`, or `(center: ..., size: ..., orbit: ...)` with `orbit` optional.
pub(super) struct Camera;

impl ValueType for Camera {
    type Value = CameraMode;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, CameraMode> {
        const FIELDS: [&str; 3] = ["center", "size", "orbit"];
        if node.word().eq_ignore_ascii_case("auto") {
            return Ok(CameraMode::Auto);
        }
        let error = || expected(node, "Auto or a view such as (center: (0, 0), size: (40, 30))");
        let Some(Contents::Fields(fields)) = node.contents() else { return Err(error()) };
        let (mut center, mut size, mut orbit) = (None, None, [0.0; 2]);
        let mut seen = HashSet::new();
        for (name, value) in fields {
            if !FIELDS.contains(&name) {
                let (quoted, advice) = (wording::quoted(name), wording::suggestion(name, &FIELDS));
                return Err((value, format!("a view has no field {quoted}; {advice}")));
            }
            let Some(value) = value.given() else { continue };
            if !seen.insert(name) {
                return Err((value, format!("`{name}` is given twice; keep one")));
            }
            match (name, &Point::read(value, labels)?[..]) {
                ("center", &[x, y]) => center = Some([x, y, 0.0]),
                ("center", &[x, y, z]) => center = Some([x, y, z]),
                ("size", &[width, height]) => size = Some([width, height]),
                ("orbit", &[turn, tilt]) => orbit = [turn, tilt],
                _ => return Err(expected(value, "two numbers")),
            }
        }
        let (center, size) = center.zip(size).ok_or_else(error)?;
        Ok(CameraMode::Fixed(View { center, size, orbit }))
    }

    fn write(camera: &CameraMode) -> Serialized<'_> {
        let text = match camera {
            CameraMode::Auto => "Auto".to_owned(),
            CameraMode::Fixed(View { center, size, orbit }) => {
                let center = point_text(&center[..if center[2] == 0.0 { 2 } else { 3 }]);
                let orbit = (*orbit != [0.0; 2]).then(|| format!(", orbit: {}", point_text(orbit)));
                format!(
                    "(center: {center}, size: {}{})",
                    point_text(size),
                    orbit.unwrap_or_default()
                )
            }
        };
        literal::<Self>(camera, text)
    }
}
