//! The kinds of value in a scene, each read from one node.

use super::draft::Points;
use super::node::{Node, Value};
use super::{CameraMode, Layers, MAX_DISKS, View};
use crate::geometry::MAX_DIMENSION;
use crate::tree::{Disk, Tree};
use crate::wording::{self, Named};

/// A value that cannot be read, and why.
pub(super) type Misread<'a> = (Node<'a>, String);

pub(super) fn expected<'a>(node: Node<'a>, what: &str) -> Misread<'a> {
    let found = wording::shortened(node.text().lines().next().unwrap_or(""), 30);
    (node, format!("expected {what}, found `{}`", found.replace(char::is_control, " ")))
}

pub(super) fn number(node: Node<'_>) -> Result<f64, Misread<'_>> {
    node.number().ok_or_else(|| expected(node, "a number such as 1.5"))
}

pub(super) fn counting_number(node: Node<'_>) -> Result<usize, Misread<'_>> {
    let whole = node.number().filter(|&value| value >= 1.0 && value.fract() == 0.0);
    whole.map(|value| value as usize).ok_or_else(|| expected(node, "a whole number from 1"))
}

pub(super) fn text(node: Node<'_>) -> Result<String, Misread<'_>> {
    node.string().ok_or_else(|| expected(node, "text in double quotes"))
}

/// Text, or a number as it is written.
pub(super) fn label(node: Node<'_>) -> Result<String, Misread<'_>> {
    if node.number().is_some() { Ok(node.word()) } else { text(node) }
}

pub(super) fn named<T: Named>(node: Node<'_>) -> Result<T, Misread<'_>> {
    T::from_name(&node.word()).map_err(|message| (node, message))
}

fn items<'a>(node: Node<'a>, most: usize, what: &str) -> Result<Vec<Node<'a>>, Misread<'a>> {
    match node.open() {
        Some(Value::Items(items)) if items.len() <= most => {
            Ok(items.into_iter().map(|item| item.given().unwrap_or(item)).collect())
        }
        Some(Value::Items(items)) => {
            Err((node, format!("there are {} entries, and the limit is {most}", items.len())))
        }
        _ => Err(expected(node, what)),
    }
}

pub(super) fn list(node: Node<'_>, most: usize) -> Result<Vec<Node<'_>>, Misread<'_>> {
    items(node, most, "a list in square brackets")
}

pub(super) fn point(node: Node<'_>) -> Result<Vec<f64>, Misread<'_>> {
    items(node, MAX_DIMENSION, "a point such as (0, 0)")?.into_iter().map(number).collect()
}

pub(super) fn layers(node: Node<'_>) -> Result<Layers, Misread<'_>> {
    list(node, 100)?.into_iter().map(named).collect()
}

pub(super) fn axes(node: Node<'_>) -> Result<[usize; 2], Misread<'_>> {
    const WHAT: &str = "two axes such as (1, 3)";
    match items(node, 2, WHAT)?[..] {
        [first, second] => Ok([counting_number(first)? - 1, counting_number(second)? - 1]),
        _ => Err(expected(node, WHAT)),
    }
}

pub(super) fn tree<'a>(node: Node<'a>, labels: &[Option<&str>]) -> Result<Tree, Misread<'a>> {
    let newick =
        node.string().ok_or_else(|| expected(node, "a tree in quotes, as \"((1,2),3);\""))?;
    Tree::parse_labelled(&newick, labels).map_err(|error| (node, error.to_string()))
}

pub(super) fn points<'a>(node: Node<'a>, labels: &[Option<&str>]) -> Result<Points, Misread<'a>> {
    let Some(Value::Entries(entries)) = node.open() else {
        let all = items(node, MAX_DISKS, "[a point for every disk] or {disk: point}")?;
        return all.into_iter().map(point).collect::<Result<_, _>>().map(Points::All);
    };
    let mut seen = std::collections::HashSet::new();
    let places = entries.into_iter().map(|(key, value)| {
        let disk = Disk::named(&key.word(), labels).map_err(|error| (key, error.to_string()))?;
        if !seen.insert(disk) {
            return Err((key, format!("disk {disk} is given twice; keep one")));
        }
        Ok((disk, point(value.given().unwrap_or(value))?))
    });
    places.collect::<Result<_, _>>().map(Points::Few)
}

pub(super) fn flag(node: Node<'_>) -> Result<bool, Misread<'_>> {
    node.text().to_lowercase().parse().map_err(|_| expected(node, "true or false"))
}

/// By number or label. They come in rising order.
pub(super) fn some_disks<'a>(
    node: Node<'a>,
    labels: &[Option<&str>],
) -> Result<Vec<Disk>, Misread<'a>> {
    let disk = |item: Node<'a>| {
        Disk::named(&item.word(), labels).map_err(|error| (item, error.to_string()))
    };
    let disks: Result<std::collections::BTreeSet<Disk>, _> =
        list(node, MAX_DISKS)?.into_iter().map(disk).collect();
    disks.map(Vec::from_iter)
}

pub(super) fn shot(node: Node<'_>) -> Result<CameraMode, Misread<'_>> {
    if node.word().eq_ignore_ascii_case("auto") {
        return Ok(CameraMode::Auto);
    }
    let misread = || expected(node, "Auto or a view such as (center: (0, 0), size: (40, 30))");
    let Some(Value::Fields(fields)) = node.open() else { return Err(misread()) };
    let (mut center, mut size, mut orbit) = (None, None, [0.0; 2]);
    for (name, value) in fields {
        const KNOWN: [&str; 3] = ["center", "size", "orbit"];
        if !KNOWN.contains(&name) {
            let advice = wording::suggestion(name, &KNOWN);
            return Err((
                value,
                format!("a view has no field {}; {advice}", wording::quoted(name)),
            ));
        }
        let Some(value) = value.given() else { continue };
        match (name, &point(value)?[..]) {
            ("center", &[x, y]) => center = Some([x, y, 0.0]),
            ("center", &[x, y, z]) => center = Some([x, y, z]),
            ("size", &[width, height]) => size = Some([width, height]),
            ("orbit", &[turn, tilt]) => orbit = [turn, tilt],
            _ => return Err(expected(value, "two numbers")),
        }
    }
    center
        .zip(size)
        .map(|(center, size)| CameraMode::Fixed(View { center, size, orbit }))
        .ok_or_else(misread)
}
