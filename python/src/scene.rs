//! `hiernav.Scene`.

use std::path::PathBuf;

use hiernav::nalgebra::Vector2;
use hiernav::{Drive, Obstacle, SceneBuilder, Strategy};
use pyo3::prelude::*;

use crate::convert::{columns, numbers, points, shape_error, value_error};
use crate::simulation::Simulation;

type Value<'py> = Bound<'py, PyAny>;

/// Robots, their goals, the walls and the settings of a run.
///
/// `starts` and `goals` have a row for each robot. `radius`, `headings`, `goal_headings` and `fixed` take
/// one value for all robots, or one for each. The radius is 1 by default, and a goal heading of NaN allows
/// any. `strategy` is "paper", "compact", "direct" or "orca". `arena` has two rows: the lowest corner and
/// the highest. `fields` holds any other fields of a scene file, such as "floor: 0, downwash: 2".
#[pyclass(module = "hiernav", frozen, eq)]
#[derive(PartialEq)]
pub struct Scene(pub hiernav::Scene);

#[pymethods]
impl Scene {
    #[new]
    #[pyo3(signature = (
        starts, goals, radius = None, *, headings = None, goal_headings = None, fixed = None, labels = None,
        strategy = None, max_speed = None, drive = None, tolerance = None, arena = None, obstacles = None,
        fields = ""
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keyword arguments")]
    fn new(
        starts: &Value<'_>,
        goals: &Value<'_>,
        radius: Option<&Value<'_>>,
        headings: Option<&Value<'_>>,
        goal_headings: Option<&Value<'_>>,
        fixed: Option<&Value<'_>>,
        labels: Option<Vec<String>>,
        strategy: Option<&str>,
        max_speed: Option<f64>,
        drive: Option<&Value<'_>>,
        tolerance: Option<f64>,
        arena: Option<&Value<'_>>,
        obstacles: Option<Vec<Value<'_>>>,
        fields: &str,
    ) -> PyResult<Self> {
        let (py, starts) = (starts.py(), points("starts", starts)?);
        let each = |name: &str, value: Option<&Value<'_>>| {
            value.map(|value| per_robot(name, value, starts.disk_count())).transpose()
        };
        let mut scene = hiernav::Scene::builder(&starts, &points("goals", goals)?).fields(fields);
        scene = with(scene, each("radius", radius)?, SceneBuilder::radii);
        scene = with(scene, each("headings", headings)?, SceneBuilder::headings);
        scene = with(scene, each("goal_headings", goal_headings)?, |scene, headings| {
            scene.goal_headings(
                headings.into_iter().map(|heading| (!heading.is_nan()).then_some(heading)),
            )
        });
        scene = with(scene, each("fixed", fixed)?, |scene, fixed| {
            scene.fixed(fixed.into_iter().map(|flag| flag != 0.0))
        });
        scene = with(scene, labels, SceneBuilder::labels);
        scene = with(scene, strategy.map(to_strategy).transpose()?, SceneBuilder::strategy);
        scene = with(scene, max_speed, SceneBuilder::max_speed);
        scene = with(scene, drive.map(to_drive).transpose()?, SceneBuilder::drive);
        scene = with(scene, tolerance, SceneBuilder::tolerance);
        scene = with(scene, arena.map(to_corners).transpose()?, |scene, [min, max]| {
            scene.arena(min, max)
        });
        for obstacle in obstacles.iter().flatten() {
            scene = scene.obstacle(to_obstacle(obstacle)?);
        }
        py.detach(|| scene.build()).map(Self).map_err(value_error)
    }

    /// Reads a scene file, a map or recorded paths.
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        py.detach(|| hiernav::Scene::load(path)).map(Self).map_err(value_error)
    }

    /// Reads a scene file or a map, with recorded paths to play in it. `radius` is that of every robot.
    #[staticmethod]
    #[pyo3(signature = (scene, paths, radius = None))]
    fn load_with_paths(
        py: Python<'_>,
        scene: PathBuf,
        paths: PathBuf,
        radius: Option<f64>,
    ) -> PyResult<Self> {
        py.detach(|| hiernav::Scene::load_with_paths(scene, paths, radius))
            .map(Self)
            .map_err(value_error)
    }

    /// Reads the text of a scene file. `str(scene)` gives such a text.
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str) -> PyResult<Self> {
        py.detach(|| text.parse()).map(Self).map_err(value_error)
    }

    /// The scene with a name from `hiernav list`.
    #[staticmethod]
    fn built_in(name: &str) -> PyResult<Self> {
        hiernav::Scene::built_in(name).map(Self).map_err(value_error)
    }

    /// A new simulation of this scene, at time 0.
    fn simulation(&self, py: Python<'_>) -> Simulation {
        Simulation(py.detach(|| self.0.simulation()))
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }
}

fn with<T>(
    scene: SceneBuilder,
    value: Option<T>,
    set: impl FnOnce(SceneBuilder, T) -> SceneBuilder,
) -> SceneBuilder {
    match value {
        Some(value) => set(scene, value),
        None => scene,
    }
}

fn per_robot(name: &str, value: &Value<'_>, count: usize) -> PyResult<Vec<f64>> {
    match numbers(name, value)? {
        (shape, numbers) if shape.is_empty() => Ok(numbers.repeat(count)),
        (shape, numbers) if shape == [count] => Ok(numbers),
        (shape, _) => Err(shape_error(
            name,
            &format!("one value, or one for each of the {count} robots"),
            &shape,
        )),
    }
}

fn to_strategy(name: &str) -> PyResult<Strategy> {
    let all = [Strategy::Paper, Strategy::Compact, Strategy::Direct, Strategy::Orca];
    let found = all.into_iter().find(|strategy| strategy.to_string().eq_ignore_ascii_case(name));
    found.ok_or_else(|| {
        value_error(format!("there is no strategy {name:?}; use paper, compact, direct or orca"))
    })
}

/// Whether a value is of a class in hiernav/_values.py.
fn is(value: &Value<'_>, class: &str) -> PyResult<bool> {
    value.is_instance(&value.py().import("hiernav._values")?.getattr(class)?)
}

fn number(value: &Value<'_>, field: &str) -> PyResult<f64> {
    value
        .getattr(field)?
        .extract()
        .map_err(|_| value_error(format!("{field} must be a number, in {value}")))
}

fn planar_point(value: &Value<'_>, field: &str) -> PyResult<Vector2<f64>> {
    match numbers(field, &value.getattr(field)?)? {
        (shape, numbers) if shape == [2] => Ok(Vector2::from_vec(numbers)),
        (shape, _) => Err(shape_error(field, "two coordinates", &shape)),
    }
}

fn to_drive(value: &Value<'_>) -> PyResult<Drive> {
    if is(value, "Holonomic")? {
        Ok(Drive::Holonomic { max_acceleration: number(value, "max_acceleration")? })
    } else if is(value, "Differential")? {
        let is_limited = !value.getattr("max_acceleration")?.is_none();
        let max_acceleration = is_limited.then(|| number(value, "max_acceleration")).transpose()?;
        Ok(Drive::Differential { max_turn_rate: number(value, "max_turn_rate")?, max_acceleration })
    } else {
        Err(value_error(format!(
            "drive must be a hiernav.Holonomic or a hiernav.Differential, not {value:?}"
        )))
    }
}

fn to_corners(value: &Value<'_>) -> PyResult<[Vec<f64>; 2]> {
    match columns("arena", value)? {
        corners if corners.ncols() == 2 => {
            Ok([0, 1].map(|end| corners.column(end).iter().copied().collect()))
        }
        other => Err(shape_error(
            "arena",
            "two rows, its lowest and its highest corner",
            &[other.ncols(), other.nrows()],
        )),
    }
}

fn to_obstacle(value: &Value<'_>) -> PyResult<Obstacle> {
    let point = |field: &str| planar_point(value, field);
    if is(value, "Box")? {
        Ok(Obstacle::Box { min: point("min")?, max: point("max")? })
    } else if is(value, "Circle")? {
        Ok(Obstacle::Circle { center: point("center")?, radius: number(value, "radius")? })
    } else if is(value, "Segment")? {
        Ok(Obstacle::Segment {
            from: point("start")?,
            to: point("end")?,
            thickness: number(value, "thickness")?,
        })
    } else if is(value, "Polygon")? {
        let corners = points("a polygon's points", &value.getattr("points")?)?;
        Ok(Obstacle::Polygon { points: corners.to_vectors().map_err(value_error)? })
    } else {
        Err(value_error(format!(
            "an obstacle must be a hiernav.Box, Circle, Polygon or Segment, not {value:?}"
        )))
    }
}
