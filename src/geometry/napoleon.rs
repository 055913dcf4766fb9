//! The double outer Napoleon triangle, in any dimension.

use nalgebra::{Matrix3, SMatrix};

use super::{Vector, VectorExt};

/// The equilateral triangle nearest to `corners` in least squares, corner for corner.
///
/// Corner k is `centre + u cos(2πk/3) + v sin(2πk/3)`. In the triangle's plane that is a sum of
/// two equilateral triangles of opposite orientation, and the answer is the larger. The single
/// Napoleon triangle is its reflection through the centre. For corners on a line, the plane and
/// the orientation are free, and [`VectorExt::turn_toward`] picks them.
pub(crate) fn double_napoleon<const D: usize>(corners: [Vector<D>; 3]) -> [Vector<D>; 3] {
    let sine = 0.75_f64.sqrt();
    let [a, b, c] = corners;
    let centre = (a + b + c) / 3.0;
    let (u, v) = (a - centre, (b - c) / (2.0 * sine));
    // A quarter turn in the plane, from `from` toward `to`.
    let turned = |from: Vector<D>, to: Vector<D>| {
        let along = from.direction(0.0).unwrap_or(Vector::axis(0));
        let side = along.turn_toward(to);
        (side * from.norm(), along * to.dot(&side) - side * to.dot(&along))
    };
    // Measure the plane from the longer of the two, as the other may vanish.
    let (u_turned, v_turned) = if u.norm() >= v.norm() {
        turned(u, v)
    } else {
        let (v_turned, u_turned) = turned(v, u);
        (u_turned, v_turned)
    };
    let frame =
        SMatrix::<f64, D, 3>::from_columns(&[centre, (u + v_turned) * 0.5, (v + u_turned) * 0.5]);
    // Column k is 1, cos(2πk/3) and sin(2πk/3).
    let triangle = frame * Matrix3::new(1.0, 1.0, 1.0, 1.0, -0.5, -0.5, 0.0, sine, -sine);
    [0, 1, 2].map(|corner| triangle.column(corner).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The classical construction, for a triangle in the plane.
    fn outer(t: [Vector<2>; 3]) -> [Vector<2>; 3] {
        std::array::from_fn(|k| {
            let (p, q) = (t[(k + 1) % 3], t[(k + 2) % 3]);
            let middle = (p + q) * 0.5;
            let outward = ((q - p) / (q - p).norm()).turn_toward(middle - t[k]);
            middle + outward * ((q - p).norm() / 12f64.sqrt())
        })
    }

    #[test]
    fn matches_the_classical_construction_done_twice() {
        for t in [[[0., 0.], [4., 1.], [1., 7.]], [[0., 0.], [-9., 1.], [8., 2.]]] {
            let t = t.map(Vector::from);
            for (ours, theirs) in double_napoleon(t).into_iter().zip(outer(outer(t))) {
                assert!((ours - theirs).norm() < 1e-12);
            }
        }
    }

    #[test]
    fn corners_on_a_line_give_an_equilateral_triangle() {
        for t in [[0., 1., 5.], [0., -2., 2.], [3., 0., 0.]] {
            let [a, b, c] = double_napoleon(t.map(|z| Vector::from([0., 0., z])));
            let side = (a - b).norm();
            assert!(side > 1.0);
            assert!(((b - c).norm() - side).abs() < 1e-12 && ((a - c).norm() - side).abs() < 1e-12);
        }
    }
}
