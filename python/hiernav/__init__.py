"""Coordinated robot navigation via hierarchical clustering.

A `Scene` describes the robots, their goals and the walls. A `Simulation` runs it, and a
`Controller` steers real robots through it. Arrays have a row for each robot. Bad input raises
`ValueError`.

>>> scene = Scene([[0, 0], [4, 0]], [[4, 0], [0, 0]])
>>> scene.simulation().run()["arrived"]
True
"""

from ._hiernav import TICK, Controller, Scene, Simulation
from ._values import Box, Circle, Differential, Holonomic, Polygon, Segment

__all__ = [
    "TICK",
    "Box",
    "Circle",
    "Controller",
    "Differential",
    "Holonomic",
    "Polygon",
    "Scene",
    "Segment",
    "Simulation",
]
