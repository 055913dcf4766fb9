"""Steers twenty differential-drive robots across the Robotarium's arena, in your own loop."""

import numpy as np
from numpy.typing import NDArray

import hiernav

DT = 0.033


class Robots:
    """A stand-in for your robots. They are measured with noise, and their wheels slip."""

    def __init__(self, poses: NDArray[np.float64]) -> None:
        self.poses = poses
        self.random = np.random.default_rng(1)

    def measure(self) -> NDArray[np.float64]:
        """Returns a row of x, y and heading for each robot."""
        return self.poses + self.random.normal(0, 0.002, self.poses.shape)

    def drive(self, commands: NDArray[np.float64]) -> None:
        """Takes a row of forward speed and turn rate for each robot, and waits for DT."""
        speed, turn_rate = (commands * self.random.uniform(0.95, 1.05, commands.shape)).T
        heading = self.poses[:, 2]
        rates = [speed * np.cos(heading), speed * np.sin(heading), turn_rate]
        self.poses += DT * np.column_stack(rates)


angles = np.linspace(0, 2 * np.pi, 20, endpoint=False)
starts = np.column_stack([1.4 * np.cos(angles), 0.85 * np.sin(angles)])
scene = hiernav.Scene(
    starts,
    -starts,
    radius=0.095,
    max_speed=0.2,
    drive=hiernav.Differential(max_turn_rate=3.63),
    tolerance=0.03,
    arena=[(-1.6, -1), (1.6, 1)],
)

robots = Robots(np.column_stack([starts, angles + np.pi]))
controller = hiernav.Controller(scene, dt=DT)
while controller.status == "moving":
    robots.drive(controller.step(robots.measure()))
print(f"{controller.status} after {controller.time:.1f} s")
