"""The drives and obstacles of a `Scene`. Their fields have the names that scene files use."""

from dataclasses import dataclass

from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Holonomic:
    """A robot that moves in any direction, and whose velocity changes at a limited rate."""

    max_acceleration: float


@dataclass(frozen=True)
class Differential:
    """A planar robot on two wheels, which moves only along its heading.

    `max_turn_rate` is in radians per second. Without `max_acceleration`, the forward speed can
    change at once.
    """

    max_turn_rate: float
    max_acceleration: float | None = None


@dataclass(frozen=True)
class Box:
    """A rectangle along the axes, from its lower left corner to its upper right one."""

    min: ArrayLike
    max: ArrayLike


@dataclass(frozen=True)
class Circle:
    """A round pillar."""

    center: ArrayLike
    radius: float


@dataclass(frozen=True)
class Polygon:
    """A polygon that does not cross itself, with a row for each corner."""

    points: ArrayLike


@dataclass(frozen=True)
class Segment:
    """A thin wall with round ends. A scene file calls these ends `from` and `to`."""

    start: ArrayLike
    end: ArrayLike
    thickness: float = 0.0
