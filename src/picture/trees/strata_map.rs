//! Draws the paper's map of the strata for three disks. A stratum is the set of configurations that
//! support one tree.
//!
//! Up to translation, rotation and scale, three points are described by one complex number, z = (x₃
//! - x₁) / (x₂ - x₁). In the z plane, each stratum is bounded by circles.

use crate::geometry::{Configuration, VectorExt, distance};
use crate::picture::convex::{circle, cut};
use crate::picture::{Align, Color, Moment, Picture, Point, Projection, Rect, font, point};
use crate::scene::View;
use crate::tree::Disk;

/// For each of the three trees, the pair of disks that forms a cluster.
const PAIRS: [[usize; 2]; 3] = [[0, 1], [0, 2], [1, 2]];

/// An intersection of circles, each given as (centre on the real axis, radius), and whether its
/// points support each of the three trees.
type Region = (&'static [(f64, f64)], [bool; 3]);

const NEAR_FIRST: (f64, f64) = (-1.0 / 3.0, 2.0 / 3.0);
const NEAR_SECOND: (f64, f64) = (4.0 / 3.0, 2.0 / 3.0);

/// The regions in drawing order. Later ones cover earlier ones.
const REGIONS: [Region; 10] = [
    (&[], [true, false, false]),
    (&[(0.0, 2.0)], [true, true, false]),
    (&[(1.0, 2.0)], [true, false, true]),
    (&[(0.0, 2.0), (1.0, 2.0)], [true, true, true]),
    (&[NEAR_SECOND], [true, false, true]),
    (&[NEAR_FIRST], [true, true, false]),
    (&[(0.0, 0.5)], [false, true, true]),
    (&[(1.0, 0.5)], [false, true, true]),
    (&[(0.0, 0.5), NEAR_FIRST], [false, true, false]),
    (&[(1.0, 0.5), NEAR_SECOND], [false, false, true]),
];

/// The number z of a configuration. In more than two dimensions a triangle has no orientation, so z
/// is taken above the real axis.
fn shape_coordinate(x: &Configuration) -> Point {
    let [base, first, second] = PAIRS.map(|[a, b]| distance(&x[a], &x[b]).powi(2));
    let real = (base + first - second) / (2.0 * base);
    let turn =
        (x[1][0] - x[0][0]) * (x[2][1] - x[0][1]) - (x[1][1] - x[0][1]) * (x[2][0] - x[0][0]);
    let height = (first / base - real * real).max(0.0).sqrt();
    point(real, if x.dimension() == 2 && turn < 0.0 { -height } else { height })
}

pub(super) fn draw(picture: &mut Picture, moment: &Moment<'_>, rect: Rect) {
    let (theme, run, map) = (moment.theme, moment.run, rect.inset([0.0, 0.0, 0.0, 20.0]));
    let view =
        Projection::new(View { center: [0.5, 0.0, 0.0], size: [5.6, 4.2], orbit: [0.0; 2] }, map);
    let screen = |z: Point| view.screen(crate::geometry::Vector::padded(z.as_slice()));
    let tint = |supports: [bool; 3]| -> Color {
        match Vec::from_iter(
            theme.triplet.into_iter().zip(supports).filter(|pair| pair.1).map(|pair| pair.0),
        )[..]
        {
            [one] => one.mixed(theme.panel, 0.45),
            [a, b] => a.mixed(b, 0.5).mixed(theme.panel, 0.66),
            _ => theme.background,
        }
    };
    for (circles, supports) in REGIONS {
        let mut outline = map.corners().to_vec();
        for &(center, radius) in circles {
            let center = screen(point(center, 0.0));
            for on_circle in circle(center, radius * view.scale, 56) {
                outline = cut(&outline, on_circle, center - on_circle).0;
            }
        }
        outline.dedup_by(|a, b| (*a - *b).norm() < 0.2);
        picture.polygon(outline, tint(supports));
    }
    // Clamp points outside the map to its edge.
    let inner = map.inset([5.0; 4]);
    let place = |x: &Configuration| {
        let at = screen(shape_coordinate(x));
        point(at.x.max(inner.left).min(inner.right), at.y.max(inner.top).min(inner.bottom))
    };
    let [first, second, third] = [0, 1, 2].map(|disk| moment.color(Disk::new(disk)));
    picture.dot(screen(point(0.0, 0.0)), 3.5, first);
    picture.dot(screen(point(1.0, 0.0)), 3.5, second);
    let past = moment.whole_past();
    picture.line(
        past.iter().map(|(_, x)| place(x)).chain([place(run.positions())]),
        theme.text.faded(0.8).pen(1.3),
    );
    run.goal().into_iter().for_each(|goal| picture.ring(place(goal), 6.5, theme.text.pen(1.5)));
    if run.strategy_state().lead().is_some() {
        picture.ring(place(run.target()), 5.5, theme.text.pen(1.2).dashed(2.0));
    }
    picture.dot(place(run.positions()), 5.5, theme.text);
    picture.dot(place(run.positions()), 4.2, third);
    let label = |disk: usize| font::abridged(&moment.styles.labels[disk], 11.0, 40.0);
    let names = PAIRS.map(|[a, b]| format!("{{{},{}}}", label(a), label(b)));
    let entries = [0, 1, 2].map(|k| (tint([k == 0, k == 1, k == 2]), names[k].as_str()));
    let end = picture.legend(point(rect.left, rect.bottom - 8.0), theme.muted, &entries);
    if end.x + 94.0 < rect.right {
        picture.text(end, Align::Left, 11.0, theme.muted, "overlaps: portals");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Disks, Tree};

    #[test]
    fn the_map_agrees_with_the_stratum_test() {
        let disks = Disks::new([0.0; 3], 0.2, 1.0).unwrap();
        let trees: [Tree; 3] =
            ["((1,2),3)", "((1,3),2)", "((2,3),1)"].map(|text| text.parse().unwrap());
        for k in 0..6400 {
            let z = point(f64::from(k % 80) * 0.0713 - 2.3, f64::from(k / 80) * 0.0571 - 2.21);
            let x = Configuration::new([[0.0, 0.0], [1.0, 0.0], z.into()]).unwrap();
            assert!((shape_coordinate(&x) - z).norm() < 1e-9);
            let inside = |circles: &[(f64, f64)]| {
                circles.iter().all(|&(c, r)| (z - point(c, 0.0)).norm() < r)
            };
            let painted = REGIONS.iter().rfind(|region| inside(region.0)).unwrap().1;
            assert_eq!(
                painted,
                trees.each_ref().map(|tree| disks.check_support(tree, &x).is_ok()),
                "{z:?}"
            );
        }
    }
}
