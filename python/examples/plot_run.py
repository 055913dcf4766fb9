"""Simulates eight robots that swap places around a pillar, and plots their paths in run.png."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.patches import Circle

import hiernav

angles = np.linspace(0, 2 * np.pi, 8, endpoint=False)
starts = np.column_stack([1.3 * np.cos(angles), 0.8 * np.sin(angles)])
scene = hiernav.Scene(
    starts,
    -starts,
    radius=0.1,
    max_speed=0.22,
    drive=hiernav.Differential(max_turn_rate=2.84, max_acceleration=2.5),
    obstacles=[hiernav.Circle(center=(0, 0), radius=0.2)],
)

simulation = scene.simulation()
history = [simulation.positions]
while simulation.status == "moving":
    simulation.step()
    history.append(simulation.positions)

figure, axes = plt.subplots()
axes.add_patch(Circle((0, 0), 0.2, color="0.7"))
for path in np.swapaxes(history, 0, 1):
    (line,) = axes.plot(path[:, 0], path[:, 1])
    axes.add_patch(Circle(path[-1], 0.1, color=line.get_color()))
axes.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
axes.set_title(f"{simulation.status.capitalize()} after {simulation.time:.1f} s")
figure.savefig("run.png", dpi=150)
