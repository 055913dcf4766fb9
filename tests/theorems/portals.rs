//! The portal theorem: every NNI move has a portal, and the map finds one.

use hiernav::{Configuration, InputError};
use proptest::prelude::*;

use crate::layouts::*;

fn centroid(x: &Configuration, disks: &[usize]) -> Vec<f64> {
    let mean = |axis: usize| disks.iter().map(|&k| x[k][axis]).sum::<f64>() / disks.len() as f64;
    (0..x.dimension()).map(mean).collect()
}

fn check_every_portal(radii: &[f64], points: &Points) {
    let (disks, x) = (disks(radii), configuration(points));
    let (tree, all) = (x.two_means(), Vec::from_iter(0..radii.len()));
    for next in tree.neighbours() {
        let stages = disks.portal(&tree, &next, &x).unwrap();
        assert_eq!(disks.check_support(&tree, &stages.portal), Ok(()));
        assert_eq!(disks.check_support(&next, &stages.portal), Ok(()));
        assert!(crate::audit::swept_clearance(radii, &stages.portal, &stages.portal) > -1e-9);
        assert!(distance(&centroid(&x, &all), &centroid(&stages.portal, &all)) < 1e-9);

        let [a, b, c] = stages.triplet.each_ref().map(|part| centroid(&stages.scaled, part));
        let side = distance(&a, &b);
        assert!((distance(&b, &c) - side).abs() < 1e-9 && (distance(&a, &c) - side).abs() < 1e-9);
        for ((part, centre), ball) in
            stages.triplet.iter().zip([a, b, c]).zip(stages.consensus_radii)
        {
            let fits =
                |&k: &usize| distance(&stages.scaled[k], &centre) + radii[k] < ball * stages.scale;
            assert!(part.iter().all(fits));
        }
    }
}

#[test]
fn collinear_and_symmetric_configurations_have_portals() {
    for count in 3..=12 {
        for points in [line(count, 2.0), grid(count, 2.0), ring(count, 2.0)] {
            check_every_portal(&vec![1.0; count], &points);
        }
    }
}

#[test]
fn a_portal_needs_neighbouring_trees() {
    let x = configuration(&line(4, 3.0));
    for other in ["((1,3),(2,4))", "((1,2),(3,4))", "(1,2)"] {
        let result = disks(&[1.0; 4]).portal(&x.two_means(), &other.parse().unwrap(), &x);
        assert_eq!(result, Err(InputError::NotAdjacent));
    }
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn every_portal_lies_inside_both_strata(seed: u64, count in 3..16usize, dimension in 2..=3usize) {
        let mut random = Random(seed);
        let radii = random.mixed_radii(count);
        check_every_portal(&radii, &random.scattered(&radii, dimension));
    }
}
