//! The fields of each kind of drive, and the headings in an event.

use super::node::Node;
use super::serialized::Serialized;
use super::table::enum_value;
use super::values::{Labels, Number, ReadResult, ValueType, by_disk, expected};
use crate::scene::Headings;
use crate::strategy::Drive;

enum_value! {
    DriveValue for Drive, "kind of drive" {
        since 3, Holonomic, "Holonomic(max_acceleration: 2)" {
            since 3, max_acceleration: Required<Number>;
        }
        since 3, Differential, "Differential(max_turn_rate: 2.84, max_acceleration: 2.5)" {
            since 3, max_turn_rate: Required<Number>;
            since 3, max_acceleration: Optional<Number>;
        }
    }
}

/// `{disk: heading, ...}`, where a heading may be `None`.
pub(super) struct HeadingsByDisk;

impl ValueType for HeadingsByDisk {
    type Value = Headings;

    fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, Headings> {
        let heading =
            |value: Node<'a>| value.given().map(|value| Number::read(value, labels)).transpose();
        by_disk(node, labels, heading)
            .unwrap_or_else(|| Err(expected(node, "headings such as {1: 1.57, 3: 0}")))
    }

    fn write(headings: &Headings) -> Serialized<'_> {
        Serialized::DiskHeadings(headings)
    }
}
