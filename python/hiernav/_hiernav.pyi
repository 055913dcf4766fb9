import os
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias, final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._values import Box, Circle, Differential, Holonomic, Polygon, Segment

__all__ = ["TICK", "Controller", "Scene", "Simulation"]

_Floats: TypeAlias = NDArray[np.float64]
_Status: TypeAlias = Literal["moving", "arrived", "stuck"]

TICK: float

@final
class Scene:
    """Robots, their goals, the walls and the settings of a run."""

    def __new__(
        cls,
        starts: ArrayLike,
        goals: ArrayLike,
        radius: ArrayLike | None = None,
        *,
        headings: ArrayLike | None = None,
        goal_headings: ArrayLike | None = None,
        fixed: ArrayLike | None = None,
        labels: Sequence[str] | None = None,
        strategy: str | None = None,
        max_speed: float | None = None,
        drive: Holonomic | Differential | None = None,
        tolerance: float | None = None,
        arena: ArrayLike | None = None,
        obstacles: Sequence[Box | Circle | Polygon | Segment] | None = None,
        fields: str = "",
    ) -> Scene: ...
    @staticmethod
    def load(path: str | os.PathLike[str]) -> Scene:
        """Reads a scene file, a map or recorded paths."""
    @staticmethod
    def load_with_paths(
        scene: str | os.PathLike[str], paths: str | os.PathLike[str], radius: float | None = None
    ) -> Scene:
        """Reads a scene file or a map, with recorded paths to play in it.

        `radius` is that of every robot.
        """
    @staticmethod
    def parse(text: str) -> Scene:
        """Reads the text of a scene file. `str(scene)` gives such a text."""
    @staticmethod
    def built_in(name: str) -> Scene:
        """The scene with a name from `hiernav list`."""
    def simulation(self) -> Simulation:
        """A new simulation of this scene, at time 0."""

@final
class Simulation:
    """A run of a scene, in steps of `TICK` seconds."""

    def step(self) -> None:
        """Advances by one tick."""
    def run(self, max_time: float | None = None) -> dict[str, Any]:
        """Steps until the run ends or `time` reaches `max_time`, and returns the summary."""
    def summary(self) -> dict[str, Any]:
        """The results so far, with the keys of `hiernav run --json`."""
    def set_goals(self, goals: ArrayLike) -> None:
        """Sends the robots to new goals."""
    def set_positions(self, positions: ArrayLike) -> None:
        """Moves the robots. Up to half a mean radius is a correction, and more is a push."""
    @property
    def positions(self) -> _Floats: ...
    @property
    def velocities(self) -> _Floats: ...
    @property
    def headings(self) -> _Floats | None: ...
    @property
    def goals(self) -> _Floats | None: ...
    @property
    def radii(self) -> _Floats: ...
    @property
    def time(self) -> float: ...
    @property
    def tree(self) -> str: ...
    @property
    def status(self) -> _Status: ...

@final
class Controller:
    """Steers real robots: measured poses in, commands out, every `dt` seconds."""

    def __new__(cls, scene: Scene, dt: float) -> Controller: ...
    def step(self, measured: ArrayLike) -> _Floats:
        """Takes a row for each robot, and returns a row of commands for each.

        Under a differential drive, rows of x, y and heading give rows of forward speed and turn
        rate. Otherwise positions give velocities.
        """
    def set_goals(self, goals: ArrayLike) -> None:
        """Sends the robots to new goals."""
    @property
    def status(self) -> _Status: ...
    @property
    def time(self) -> float: ...
    @property
    def tree(self) -> str: ...
