//! Bisecting 2-means, and the stratum, narrow and standard tests.

use hiernav::{InputError, Tree};
use proptest::prelude::*;

use crate::layouts::*;

fn on_a_line(places: &[f64]) -> hiernav::Configuration {
    configuration(&places.iter().map(|&x| vec![x, 0.0]).collect())
}

#[test]
fn two_clusters_with_one_centroid_are_not_supported() {
    let error =
        disks(&[1.0; 3]).check_support(&"((1,3),2)".parse().unwrap(), &on_a_line(&[0., 3., 6.]));
    assert_eq!(error, Err(InputError::Unsupported { halves: [vec![0, 2], vec![1]], disk: None }));
}

#[test]
fn a_disk_across_a_bisector_is_named() {
    let error =
        disks(&[1.0; 3]).check_support(&"((1,2),3)".parse().unwrap(), &on_a_line(&[0., 20., 23.]));
    assert!(error.unwrap_err().to_string().contains("{1,2} | {3}: disk 2 is nearer"));
}

#[test]
fn narrow_and_standard_follow_the_definition() {
    let (disks, tree): (_, Tree) = (disks(&[1.0; 3]), "((1,2),3)".parse().unwrap());
    // {1,2} has radius 2.5, so disk 3 must be more than 5 from its centroid at 1.5.
    for (third, expected) in [(6.4, false), (6.6, true)] {
        let x = on_a_line(&[0.0, 3.0, third]);
        assert_eq!(disks.is_narrow(&x, &[0, 1], &[2]), expected);
        assert_eq!(disks.is_standard(&tree, &x), expected);
    }
    assert!(!disks.is_standard(&tree, &on_a_line(&[0.0, 2.0, 50.0])), "touching is not narrow");
    assert!(!disks.is_narrow(&on_a_line(&[0.0, 3.0, 9.0]), &[0], &[7]));
}

#[test]
fn ties_on_lines_grids_and_rings_leave_no_disk_on_a_bisector() {
    for count in 1..=40 {
        for points in [line(count, 2.0), grid(count, 2.0), ring(count, 2.0)] {
            let tree = configuration(&points).two_means();
            // A disk on a bisector would cross it under one of these nudges.
            for nudge in
                (0..count).flat_map(|k| [(k, 0, 1e-5), (k, 0, -1e-5), (k, 1, 1e-5), (k, 1, -1e-5)])
            {
                let mut nudged = points.clone();
                nudged[nudge.0][nudge.1] += nudge.2;
                assert_eq!(
                    disks(&vec![1.0; count]).check_support(&tree, &configuration(&nudged)),
                    Ok(())
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn a_configuration_supports_its_own_tree(seed: u64, count in 1..60usize, dimension in 2..9usize) {
        let mut random = Random(seed);
        let radii = random.mixed_radii(count);
        let x = configuration(&random.scattered(&radii, dimension));
        prop_assert_eq!(disks(&radii).check_support(&x.two_means(), &x), Ok(()));
    }
}
