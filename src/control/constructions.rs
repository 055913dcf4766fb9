//! The paper's constructions as public functions: the stratum test, the vector field and the portal
//! map, with the checks on their inputs.

use super::field::{evaluate, no_steering};
use super::portal::{Construction, Triplet, paper_portal};
use super::{InputError, Mode, Policy, State, Target};
use crate::geometry::{
    Body, Configuration, Group, Unsupported, Vector, centroid, fill_centroids, first_unsupported,
    is_narrow, overlaps, with_width,
};
use crate::tree::{Cluster, Disk, Move, Tree};

/// The largest coordinate, in mean radii. Beyond it, the last steps to a goal round to zero.
const MAX_COORDINATE: f64 = 1e9;

/// The value of the hierarchy-preserving field, and the local policy that gave it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// Each disk's velocity.
    pub velocities: Configuration,
    /// The clusters that the recursion visits, each as its disks in ascending order, and their modes.
    pub modes: Vec<(Vec<usize>, Mode)>,
    /// The policy's priority, from -n² to n².
    pub priority: i64,
}

/// Each stage of the paper's portal map for the move from `((A, B), C)` to `(A, (B, C))`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PortalStages {
    /// The disks of A, B and C, in ascending order.
    pub triplet: [Vec<usize>; 3],
    /// The centroids of A, B and C.
    pub centroids: Configuration,
    /// Their double outer Napoleon triangle.
    pub napoleon: Configuration,
    /// The disks with A, B and C moved onto that triangle, around their old joint centroid.
    pub centred: Configuration,
    /// The radii of the consensus balls in `centred`.
    pub consensus_radii: [f64; 3],
    /// The factor, 1 + ζ, by which the triangle grows so that each cluster fits its ball.
    pub scale: f64,
    /// The disks after that growth.
    pub scaled: Configuration,
    /// The map's value: `scaled` with the splits above opened to the margin α, or the disks as
    /// they were if they supported both trees already.
    pub portal: Configuration,
}

/// The radii and safety margins of a group of disks. The paper's constructions are its methods.
///
/// If it comes from a scene with `downwash`, the methods first divide heights by that factor.
#[derive(Clone, Debug, PartialEq)]
pub struct Disks(pub(crate) Group);

impl Disks {
    /// `alpha` (α) is the clearance kept between a disk's surface and a bisector. `beta` (β) is the
    /// clearance at which the bisector's repulsion has faded to zero.
    pub fn new(radii: impl Into<Vec<f64>>, alpha: f64, beta: f64) -> Result<Self, InputError> {
        let disks = Self(Group::new(radii.into(), Some(alpha), Some(beta)));
        disks.errors().into_iter().next().map_or(Ok(disks), Err)
    }

    /// Everything that is wrong with the radii and margins.
    pub(crate) fn errors(&self) -> Vec<InputError> {
        let Group { ref radii, alpha, beta, mean_radius, .. } = self.0;
        let bad = (0..radii.len()).filter(|&disk| !(0.0..f64::INFINITY).contains(&radii[disk]));
        let mut errors: Vec<InputError> = bad.map(InputError::Radius).collect();
        if radii.is_empty() {
            errors.push(InputError::NoDisks);
        } else if !(1e-30..=1e30).contains(&mean_radius) {
            errors.push(InputError::Size(mean_radius));
        } else if !(1e-4 * mean_radius..=1e4 * mean_radius).contains(&alpha) {
            errors.push(InputError::Alpha(alpha));
        } else if !(beta > alpha && beta <= 1e5 * mean_radius) {
            errors.push(InputError::Beta { alpha, beta });
        }
        errors
    }

    /// Each disk's radius.
    pub fn radii(&self) -> &[f64] {
        &self.0.radii
    }

    /// The margin α.
    pub fn alpha(&self) -> f64 {
        self.0.alpha
    }

    /// The margin β.
    pub fn beta(&self) -> f64 {
        self.0.beta
    }

    pub(crate) fn check_speed(&self, limit: Option<f64>) -> Result<(), InputError> {
        let bad = limit.filter(|speed| !(1e-3 * self.0.mean_radius..f64::INFINITY).contains(speed));
        bad.map_or(Ok(()), |speed| Err(InputError::MaxSpeed(speed)))
    }

    pub(crate) fn check_count(&self, found: usize) -> Result<(), InputError> {
        let expected = self.0.radii.len();
        (found == expected).then_some(()).ok_or(InputError::Count { expected, found })
    }

    /// Whether a point is near enough to the origin, relative to the mean radius.
    pub(crate) fn in_range(&self, point: &[f64]) -> bool {
        point.iter().all(|value| value.abs() <= MAX_COORDINATE * self.0.mean_radius)
    }

    /// Up to `limit` reasons why `x` is not a valid placement: disks too far away, or overlapping.
    pub(crate) fn placement_errors(&self, x: &Configuration, limit: usize) -> Vec<InputError> {
        let far = (0..x.disk_count()).filter(|&disk| !self.in_range(&x[disk]));
        let far: Vec<InputError> = far.map(InputError::TooFar).take(limit).collect();
        if !far.is_empty() {
            return far;
        }
        with_width!(x.dimension(), D => overlaps(&self.0, &self.0.height_scaled(x).padded::<D>(), limit))
            .into_iter()
            .map(|pair| InputError::Overlap {
                disks: pair.disks.map(Disk::index),
                depth: pair.depth,
            })
            .collect()
    }

    /// Checks that the disks can stand at `x`, in `dimension` dimensions.
    pub(crate) fn check_placement(
        &self,
        x: &Configuration,
        dimension: usize,
    ) -> Result<(), InputError> {
        self.check_count(x.disk_count())?;
        check_dimension(x, dimension)?;
        self.placement_errors(x, 1).pop().map_or(Ok(()), Err)
    }

    /// Checks that `x` is in the stratum of `tree`: every disk is on its own cluster's side of
    /// every bisector, or on it. The error names the split and the disk.
    pub fn check_support(&self, tree: &Tree, x: &Configuration) -> Result<(), InputError> {
        self.check_count(tree.disk_count())?;
        self.check_count(x.disk_count())?;
        match with_width!(x.dimension(), D => first_unsupported(&self.0, tree, &self.0.height_scaled(x).padded::<D>()))
        {
            None => Ok(()),
            Some(Unsupported { cluster, disk }) => Err(InputError::Unsupported {
                halves: tree.children(cluster).map(|half| indices(tree, half)),
                disk: disk.map(Disk::index),
            }),
        }
    }

    /// Whether `x` is narrow for the split of `first` from `second`: each half's radius is under
    /// half the distance between their centroids. False if a half is empty or names no disk.
    pub fn is_narrow(&self, x: &Configuration, first: &[usize], second: &[usize]) -> bool {
        let count = x.disk_count();
        let valid = |half: &&[usize]| !half.is_empty() && half.iter().all(|&disk| disk < count);
        if self.check_count(count).is_err() || ![first, second].iter().all(valid) {
            return false;
        }
        let halves =
            [first, second].map(|half| Vec::from_iter(half.iter().copied().map(Disk::new)));
        with_width!(x.dimension(), D => {
            let x = self.0.height_scaled(x).padded::<D>();
            let bodies = halves.each_ref().map(|members| Body { members, centroid: centroid(&x, members) });
            is_narrow(&x, &self.0.radii, &bodies)
        })
    }

    /// Whether `x` is standard for `tree`: narrow for every split.
    pub fn is_standard(&self, tree: &Tree, x: &Configuration) -> bool {
        self.check_support(tree, x).is_ok()
            && tree.top_down().all(|cluster| {
                let [first, second] = tree.children(cluster).map(|half| indices(tree, half));
                self.is_narrow(x, &first, &second)
            })
    }

    /// The paper's hierarchy-preserving field at `x` for `target`. Both must support `tree`.
    pub fn field(
        &self,
        tree: &Tree,
        x: &Configuration,
        target: &Configuration,
    ) -> Result<Field, InputError> {
        self.check_support(tree, x)?;
        self.check_support(tree, target)?;
        check_dimension(target, x.dimension())?;
        Ok(self.field_of(tree, x, target))
    }

    pub(crate) fn field_of(&self, tree: &Tree, x: &Configuration, target: &Configuration) -> Field {
        let mut policy = Policy::default();
        let velocities = with_width!(x.dimension(), D => {
            let mut target = Target { y: self.0.height_scaled(target).padded::<D>(), centroids: Vec::new() };
            fill_centroids(tree, &target.y, &mut target.centroids);
            let (state, mut u) = (self.state(tree, x), vec![Vector::zeros(); x.disk_count()]);
            policy.restart(&state, &target);
            evaluate(&state, &target, &policy, no_steering, &mut u);
            self.0.height_unscaled(Configuration::from_padded(x.dimension(), &u))
        });
        let visited = Cluster::all(tree.cluster_count()).filter(|&c| policy.visits(tree, c));
        let modes =
            visited.map(|cluster| (indices(tree, cluster), policy.modes[cluster])).collect();
        Field { velocities, modes, priority: policy.priority }
    }

    /// The paper's portal map, from `x` in the stratum of `tree` to the neighbouring tree `next`.
    pub fn portal(
        &self,
        tree: &Tree,
        next: &Tree,
        x: &Configuration,
    ) -> Result<PortalStages, InputError> {
        self.check_support(tree, x)?;
        Ok(self.portal_of(tree, tree.move_to(next).ok_or(InputError::NotAdjacent)?, x))
    }

    pub(crate) fn portal_of(&self, tree: &Tree, step: Move, x: &Configuration) -> PortalStages {
        with_width!(x.dimension(), D => stages(&self.state::<D>(tree, x), step, x.dimension()))
    }

    fn state<const D: usize>(&self, tree: &Tree, x: &Configuration) -> State<D> {
        State::new(self.0.clone(), tree.clone(), self.0.height_scaled(x).padded())
    }
}

fn check_dimension(x: &Configuration, expected: usize) -> Result<(), InputError> {
    let found = x.dimension();
    (found == expected).then_some(()).ok_or(InputError::Dimension { expected, found })
}

fn indices(tree: &Tree, cluster: Cluster) -> Vec<usize> {
    let mut disks: Vec<usize> = tree.members(cluster).iter().map(|disk| disk.index()).collect();
    disks.sort_unstable();
    disks
}

fn stages<const D: usize>(state: &State<D>, step: Move, dimension: usize) -> PortalStages {
    let (triplet, construction) = (Triplet::of(state, step), Construction::new(state, step));
    let unscaled =
        |x: &[Vector<D>]| state.group.height_unscaled(Configuration::from_padded(dimension, x));
    let placed = |corners: &[Vector<D>; 3]| {
        let mut y = state.x.clone();
        triplet.place(&mut y, corners);
        unscaled(&y)
    };
    let mut portal = state.x.clone();
    paper_portal(state, step, &mut portal);
    PortalStages {
        triplet: step.triplet().map(|cluster| indices(&state.tree, cluster)),
        centroids: unscaled(&triplet.corners()),
        napoleon: unscaled(&construction.napoleon),
        centred: placed(&construction.centred),
        consensus_radii: construction.consensus_radii,
        scale: construction.scale,
        scaled: placed(&construction.scaled),
        portal: unscaled(&portal),
    }
}
