"""A program that uses every public item of the Python package at release 08f5944.

Never edit it to follow a change: if it stops passing, the change is a break.
"""

import dataclasses

import hiernav
import numpy as np
import pytest
from hiernav import Box, Circle, Controller, Differential, Holonomic, Polygon, Scene, Segment

STARTS = np.array([[-3.0, 0.0], [3.0, 0.5]])
SUMMARY_KEYS = """arrived time ticks transitions min_clearance detour spread strategy fallbacks
    wall_clearance stuck peak_speed peak_acceleration extent skipped_events status deadlocks
    no_plan collisions"""


def test_values_keep_their_fields_in_order():
    for by_place, by_name in [
        (Holonomic(1), Holonomic(max_acceleration=1)),
        (Differential(1, 2), Differential(max_turn_rate=1, max_acceleration=2)),
        (Differential(1), Differential(max_turn_rate=1, max_acceleration=None)),
        (Box((0, 0), (1, 1)), Box(min=(0, 0), max=(1, 1))),
        (Circle((0, 0), 1), Circle(center=(0, 0), radius=1)),
        (Polygon(((0, 0), (1, 0), (0, 1))), Polygon(points=((0, 0), (1, 0), (0, 1)))),
        (Segment((0, 0), (1, 1)), Segment(start=(0, 0), end=(1, 1), thickness=0.0)),
    ]:
        assert dataclasses.replace(by_place) == by_name and hash(by_place) == hash(by_name)
    assert hiernav.TICK == 1 / 60


def test_scenes(tmp_path):
    scene = Scene(
        starts=[(0, 0), (5, 5)],
        goals=[(3, 0), (5, 5)],
        radius=[0.5, 1],
        headings=1,
        goal_headings=[2, np.nan],
        fixed=[False, True],
        labels=["a", "b"],
        strategy="direct",
        max_speed=2,
        drive=Differential(3, 4),
        tolerance=0.1,
        arena=[(-9, -9), (9, 9)],
        obstacles=[
            Box((-8, -8), (-7, -7)),
            Circle((-5, 5), 1),
            Polygon([(5, -5), (6, -5), (6, -4)]),
            Segment((0, 5), (0, 6), 0.1),
        ],
        fields="events: [(at: 1, hold: 2)]",
    )
    file = tmp_path / "lab.ron"
    file.write_text(str(scene))
    assert Scene.parse(text=str(scene)) == Scene.load(path=file) == Scene.load(str(file)) == scene
    assert Scene.built_in(name="turtlebots") != scene
    assert scene.simulation().run()["arrived"]


def test_a_simulation():
    run = Scene(STARTS, -STARTS, 0.5, max_speed=2, drive=Holonomic(4)).simulation()
    assert isinstance(run, hiernav.Simulation)
    assert run.step() is None and run.time == hiernav.TICK
    assert run.status == "moving" and run.headings is None and run.tree == "(1,2);"
    assert run.positions.shape == run.velocities.shape == (2, 2)
    assert run.positions.dtype == np.float64 and run.radii.tolist() == [0.5, 0.5]
    assert run.run(max_time=1)["status"] == "moving"
    assert run.run(None)["status"] == run.status == "arrived"
    run.set_goals(goals=STARTS)
    run.set_positions(positions=STARTS + 5)
    assert np.array_equal(run.goals, STARTS)
    summary = run.run()
    assert summary == run.summary() and summary["arrived"] is True
    assert set(SUMMARY_KEYS.split()) <= set(summary)


def test_a_controller():
    scene = Scene(STARTS, STARTS, max_speed=2, drive=Differential(3), tolerance=0.1)
    controller = Controller(scene=scene, dt=0.05)
    controller.set_goals(goals=STARTS + [0, 4])
    poses = np.column_stack([STARTS, scene.simulation().headings])
    while controller.status == "moving":
        speed, turn_rate = controller.step(measured=poses).T
        heading = poses[:, 2] + 0.025 * turn_rate
        rates = [speed * np.cos(heading), speed * np.sin(heading), turn_rate]
        poses += 0.05 * np.column_stack(rates)
    assert controller.status == "arrived" and controller.time > 2 and controller.tree == "(1,2);"
    assert poses[:, :2] == pytest.approx(STARTS + [0, 4], abs=0.2)


def test_recorded_paths(tmp_path):
    (tmp_path / "lane.map").write_text("type octile\nheight 1\nwidth 2\nmap\n..\n")
    (tmp_path / "swap.txt").write_text("0:(0,0),(1,0),\n1:(1,0),(0,0),\n")
    scene = Scene.load_with_paths(
        scene=tmp_path / "lane.map", paths=tmp_path / "swap.txt", radius=0.25
    )
    [collision] = scene.simulation().run()["collisions"]
    assert collision["disks"] == [1, 2] and collision["t"] == pytest.approx(0.25 / 1.5)


def test_bad_input_is_a_value_error():
    scene = Scene(STARTS, -STARTS)
    for call in [
        lambda: Scene(STARTS, STARTS, 9),
        lambda: Scene.load("no such file.ron"),
        lambda: Scene.parse("(disks: ["),
        lambda: Scene.built_in("no such scene"),
        lambda: scene.simulation().set_goals(np.zeros((2, 2))),
        lambda: Controller(scene, 1),
        lambda: Controller(scene, 0.05).step(np.full((2, 2), np.nan)),
    ]:
        with pytest.raises(ValueError):
            call()
