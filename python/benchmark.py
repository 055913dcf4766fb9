"""Prints the time of a step for 20 robots, as Python sees it. See docs/benchmarks.md."""

from time import perf_counter

import numpy as np

import hiernav

DT = 0.033


def controller_steps(scene: hiernav.Scene) -> list[float]:
    """The seconds of each step of a closed loop with 2 mm of noise."""
    start, random = scene.simulation(), np.random.default_rng(0)
    assert start.headings is not None
    poses = np.column_stack([start.positions, start.headings])
    controller, seconds = hiernav.Controller(scene, DT), []
    while controller.status == "moving":
        measured = poses + random.normal(0, 0.002, poses.shape)
        before = perf_counter()
        commands = controller.step(measured)
        seconds.append(perf_counter() - before)
        speed, turn_rate = commands.T
        rates = [speed * np.cos(poses[:, 2]), speed * np.sin(poses[:, 2]), turn_rate]
        poses += DT * np.column_stack(rates)
    return seconds


def simulation_steps(scene: hiernav.Scene) -> list[float]:
    """The seconds of each tick of a simulation, with the reading of its positions."""
    simulation, seconds = scene.simulation(), []
    while simulation.status == "moving":
        before = perf_counter()
        simulation.step()
        _ = simulation.positions
        seconds.append(perf_counter() - before)
    return seconds


print("| Call | Mean (µs) | 99th percentile (µs) |\n| --- | --- | --- |")
for name, steps in [("Controller.step", controller_steps), ("Simulation.step", simulation_steps)]:
    times = 1e6 * np.array(steps(hiernav.Scene.built_in("robotarium")))
    print(f"| `{name}` | {times.mean():.0f} | {np.percentile(times, 99):.0f} |")
