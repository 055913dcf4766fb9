//! Parsers for the values of command-line options, with error messages that say what is expected.

use crate::picture::Size;
use crate::scene::{Layer, Layers};
use crate::strategy::Strategy;
use crate::wording::Named;

pub(super) fn number_in(text: &str, min: f64, max: f64) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|value| (min..=max).contains(value));
    number.ok_or(format!("give a number from {min} to {max}"))
}

pub(super) fn time(text: &str) -> Result<f64, String> {
    number_in(text, 0.0, 1e12).map_err(|_| "give a number of seconds, 0 or more".to_owned())
}

/// Two whole numbers within `range`, with one of the separators between them.
fn pair(text: &str, separators: &[char], range: std::ops::RangeInclusive<u32>) -> Option<[u32; 2]> {
    let (first, second) = text.split_once(separators)?;
    let number = |text: &str| text.trim().parse().ok().filter(|value| range.contains(value));
    Some([number(first)?, number(second)?])
}

pub(super) fn size(text: &str) -> Result<Size, &'static str> {
    let sides =
        pair(text, &['x', 'X', '×'], 16..=8192).map(|[width, height]| Size { width, height });
    sides.ok_or("give a width and a height from 16 to 8192, as in 1280x720")
}

/// Two axes, which the user counts from 1, as indices from 0.
pub(super) fn axes(text: &str) -> Result<[usize; 2], &'static str> {
    let axes = pair(text, &[','], 1..=u32::MAX).filter(|[a, b]| a != b);
    axes.map(|axes| axes.map(|axis| axis as usize - 1)).ok_or("give two different axes, as in 1,3")
}

/// A list of layers. With a leading `+`, they are added to the default layers.
pub(super) fn layers(text: &str) -> Result<Layers, String> {
    let names = text.split([',', '+']).filter(|name| !["", "none"].contains(&name.trim()));
    let base = if text.starts_with('+') { Layers::unchosen() } else { Layers::from_iter([]) };
    names.map(Layer::from_name).try_fold(base, |layers, layer| Ok(layers.with(layer?, true)))
}

/// clap treats a field of type `Vec` as a repeated option. This alias makes it parse one value.
pub(super) type Strategies = Vec<Strategy>;

pub(super) fn strategies(text: &str) -> Result<Strategies, String> {
    let list: Strategies = text.split(',').map(Strategy::from_name).collect::<Result<_, _>>()?;
    let repeated = (0..list.len()).find(|&index| list[..index].contains(&list[index]));
    repeated.map_or(Ok(list.clone()), |index| Err(format!("{} is named twice", list[index])))
}
