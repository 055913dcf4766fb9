"""Tests of the installed package."""

import _thread
import doctest
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import hiernav

ROOT = Path(__file__).parents[2]
STARTS = np.array([[-2.0, 0.0], [2.0, 0.0], [0.0, 3.0]])
WHEELS = {"max_speed": 2, "drive": hiernav.Differential(3, 4), "tolerance": 0.1}


def endless():
    """A run that would go on for hours."""
    starts = 3.0 * np.indices((30, 30)).reshape(2, -1).T
    return hiernav.Scene(starts, starts + 1e7, strategy="direct").simulation()


def test_a_scene_from_arrays_is_the_one_that_its_text_gives(tmp_path):
    built = hiernav.Scene(
        [(0, 0), (5, 5)],
        [(3, 0), (5, 5)],
        [0.5, 1],
        headings=1,
        goal_headings=[2, np.nan],
        fixed=[False, True],
        labels=["a", 'b"'],
        strategy="direct",
        arena=[(-9, -9), (9, 9)],
        obstacles=[
            hiernav.Box((-8, -8), (-7, -7)),
            hiernav.Circle((-5, 5), 1),
            hiernav.Polygon([(5, -5), (6, -5), (6, -4)]),
            hiernav.Segment((0, 5), (0, 6), 0.1),
        ],
        fields="events: [(at: 1, hold: 2)]",
        **WHEELS,
    )
    text = """(strategy: Direct, max_speed: 2, tolerance: 0.1, arena: (min: (-9, -9), max: (9, 9)),
        drive: Differential(max_turn_rate: 3, max_acceleration: 4), events: [(at: 1, hold: 2)],
        obstacles: [Box(min: (-8, -8), max: (-7, -7)), Circle(center: (-5, 5), radius: 1),
            Polygon(points: [(5, -5), (6, -5), (6, -4)]),
            Segment(from: (0, 5), to: (0, 6), thickness: 0.1)],
        disks: [(start: (0, 0), goal: (3, 0), radius: 0.5, heading: 1, goal_heading: 2, label: "a"),
            (start: (5, 5), goal: (5, 5), fixed: true, heading: 1, label: "b\\"")])"""
    assert built == hiernav.Scene.parse(text)
    (tmp_path / "lab.ron").write_text(str(built))
    assert hiernav.Scene.load(tmp_path / "lab.ron") == built


def test_a_simulation_steps_and_runs_to_the_same_end():
    scene = hiernav.Scene(STARTS, -STARTS, **WHEELS)
    stepped, whole = scene.simulation(), scene.simulation()
    assert np.array_equal(stepped.positions, STARTS) and np.array_equal(stepped.goals, -STARTS)
    assert stepped.headings == pytest.approx([0, np.pi, -np.pi / 2])
    assert whole.run(max_time=1)["status"] == "moving" and whole.time == 1
    while stepped.status == "moving":
        before = stepped.positions
        stepped.step()
        assert stepped.velocities * hiernav.TICK == pytest.approx(stepped.positions - before)
    summary = whole.run()
    assert summary == stepped.summary() and summary["arrived"] and summary["min_clearance"] > 0
    assert sorted(re.findall(r"\d", whole.tree)) == ["1", "2", "3"]
    whole.set_goals(STARTS)
    whole.set_positions(STARTS + 5)
    assert whole.run()["arrived"] and whole.positions == pytest.approx(STARTS, abs=0.1)


@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray, np.ndarray.tolist])
def test_a_controller_brings_velocity_driven_robots_to_one_goal_after_another(layout):
    poses = STARTS.copy()
    controller = hiernav.Controller(hiernav.Scene(STARTS, -STARTS, max_speed=2), dt=0.05)
    for goals in [-STARTS, STARTS]:
        controller.set_goals(goals)
        while controller.status == "moving":
            commands = controller.step(layout(poses))
            assert np.linalg.norm(commands, axis=1).max() <= 2 + 1e-9
            poses += 0.05 * commands
        assert controller.status == "arrived" and poses == pytest.approx(goals, abs=0.01)


@pytest.mark.parametrize(
    ("measured", "message"),
    [
        (np.full((3, 3), np.nan), "robot 1 is not finite"),
        (STARTS, "3 numbers each"),
        (np.zeros(9), "two axes"),
        (np.zeros((0, 3)), "expected 3 robots"),
        ([[1, 2, 3], [4]], "array of numbers"),
        ("poses", "array of numbers"),
        (None, "two axes"),
    ],
)
def test_a_bad_measurement_raises_and_changes_nothing(measured, message):
    scene, poses = hiernav.Scene(STARTS, -STARTS, **WHEELS), np.column_stack([STARTS, [0, 1, 2]])
    controller = hiernav.Controller(scene, 0.05)
    with pytest.raises(ValueError, match=message):
        controller.step(measured)
    assert np.array_equal(controller.step(poses), hiernav.Controller(scene, 0.05).step(poses))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"radius": 5}, "overlap"),
        ({"radius": [1, 1]}, "each of the 3 robots"),
        ({"strategy": "best"}, "no strategy"),
        ({"drive": hiernav.Holonomic(1)}, "max_speed"),
        ({"drive": "wheels"}, "Holonomic"),
        ({"drive": hiernav.Differential(np.nan), "max_speed": 1}, "max_turn_rate"),
        ({"arena": [0, 0, 1, 1]}, "two axes"),
        ({"obstacles": [hiernav.Circle((0, 0, 0), 1)]}, "two coordinates"),
        ({"obstacles": [hiernav.Circle((np.nan, 9), 1)]}, "obstacle 1"),
        ({"obstacles": [(0, 0)]}, "an obstacle must be"),
        ({"fields": "flor: 0"}, "floor"),
    ],
)
def test_a_bad_scene_raises(arguments, message):
    with pytest.raises(ValueError, match=message):
        hiernav.Scene(STARTS, -STARTS, **arguments)


def test_other_bad_input_raises():
    scene = hiernav.Scene(STARTS, -STARTS)
    for call in [
        lambda: hiernav.Scene(STARTS, STARTS[:2]),
        lambda: hiernav.Scene.load("no such file.ron"),
        lambda: hiernav.Scene.parse("(disks: ["),
        lambda: hiernav.Scene.built_in("rnig"),
        lambda: hiernav.Controller(scene, dt=1),
        lambda: hiernav.Controller(scene, dt=0.1).set_goals(np.zeros((3, 2))),
        lambda: scene.simulation().run(max_time=np.nan),
    ]:
        with pytest.raises(ValueError):
            call()


def test_another_thread_runs_during_a_long_run_and_can_interrupt_it():
    # A shell starts background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    simulation = endless()
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        simulation.run()
    assert simulation.status == "moving" and simulation.time > 0


def test_the_examples_and_the_manual_run(tmp_path):
    def output(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout

    assert output(ROOT / "python/examples/closed_loop.py").startswith(b"arrived")
    output(ROOT / "python/examples/plot_run.py")
    assert (tmp_path / "run.png").read_bytes().startswith(b"\x89PNG")
    snippets = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    assert snippets and all(b"arrived" in output("-c", snippet) for snippet in snippets)
    assert doctest.testmod(hiernav) == (0, 2)


def test_everything_public_has_a_docstring():
    classes = [getattr(hiernav, name) for name in hiernav.__all__ if name != "TICK"]
    assert all(each.__doc__ for each in classes)
    for each in [hiernav.Scene, hiernav.Simulation, hiernav.Controller]:
        assert all(getattr(each, name).__doc__ for name in dir(each) if name[0] != "_")


def test_recorded_paths_list_their_collisions(tmp_path):
    (tmp_path / "lane.map").write_text("height 1\nwidth 2\nmap\n..\n")
    (tmp_path / "swap.txt").write_text("0:(0,0),(1,0),\n1:(1,0),(0,0),\n")
    scene = hiernav.Scene.load_with_paths(tmp_path / "lane.map", tmp_path / "swap.txt", radius=0.25)
    [collision] = scene.simulation().run()["collisions"]
    assert collision["disks"] == [1, 2] and collision["t"] == pytest.approx(0.25 / 1.5)
