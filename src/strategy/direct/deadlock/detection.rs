//! Tells deadlocks from congestion, and chooses how large a search each one gets.
//!
//! A search starts small. If it fails, or if the same disks are soon stuck again, the next one takes
//! more disks and more space. The last resort is one plan for all disks that share the free space.
//!
//! Times are distances at full speed in mean radii: 5 is a second at the default speed.

use super::grouping::{Contacts, Snapshot};
use super::{Deadlock, Resolver, Stage, stalls};
use crate::strategy::joint::{self, Extent, MAX_TEAM};
use crate::tree::Disk;

struct LocalSearch {
    max_disks: usize,
    /// Other disks join if they are within this many mean radii of the deadlocked disks' paths.
    margin: f64,
    /// The size of the region, in nodes of the fine graph.
    max_nodes: usize,
}

/// The levels of search below the last resort. The widest is for a few disks that need a long detour.
const LOCAL_SEARCHES: [LocalSearch; 4] = [
    LocalSearch { max_disks: 4, margin: 0.2, max_nodes: 500 },
    LocalSearch { max_disks: 6, margin: 1.5, max_nodes: 1100 },
    LocalSearch { max_disks: 8, margin: 4.0, max_nodes: 2200 },
    LocalSearch { max_disks: 3, margin: 0.2, max_nodes: 8000 },
];
pub(super) const LAST_RESORT: usize = LOCAL_SEARCHES.len();

/// How often the stalled disks are examined.
const CHECK_INTERVAL: f64 = 0.5;
/// A closed space of up to this many squared radii is planned for as a whole, at the first stall.
const SMALL_AREA: f64 = 700.0;
/// How long a disk must be stalled before a local search starts, since congestion often clears by
/// itself. The first value applies if at least half of its cluster is stalled, and the second
/// otherwise.
const LOCAL_WAITS: [f64; 2] = [7.0, 10.0];
/// A cluster is too large for local searches if this many of its disks have been stalled for `CROWD_WAIT`.
const CROWD_SIZE: usize = 8;
const CROWD_WAIT: f64 = 5.6;
/// The same wait in a cluster of more than `CROWD_SIZE` disks, where a local plan rarely helps.
const LARGE_CLUSTER_WAIT: f64 = 25.0;
/// The last resort starts once more than this many local plans were recently dropped because other
/// disks blocked them. The count decays with time, so it need not be a whole number.
const MAX_INTERFERENCE: f64 = 4.2;
/// Among very many disks, a few small pile-ups are no reason to plan for all. Beyond this number of disks,
/// `CROWD_SIZE` and `MAX_INTERFERENCE` grow with its square, and one cluster's failed local searches
/// start over instead of ending in the last resort.
const LARGE_RUN: f64 = 400.0;
/// A disk that has come this many mean radii closer to its goal starts with the smallest search again.
const FRESH_START: f64 = 8.0;

/// What a disk's earlier deadlocks say about its next one.
#[derive(Clone, Copy)]
pub(super) struct Escalation {
    /// The size of its next search, from 0 to `LAST_RESORT`.
    level: usize,
    /// The length of its remaining path when `level` was last reset, in mean radii.
    distance: f64,
}

impl Escalation {
    pub(super) const NONE: Self = Self { level: 0, distance: f64::INFINITY };
}

impl Resolver {
    /// Starts a search for each new deadlock.
    pub(in crate::strategy::direct) fn detect<const D: usize>(
        &mut self,
        snapshot: Snapshot<'_, D>,
    ) {
        if self.clock < self.next_check {
            return;
        }
        self.next_check = self.clock + CHECK_INTERVAL;
        let mut seeds = stalls::stalled(&self.stalls);
        seeds.retain(|&disk| !self.is_held[disk]);
        if seeds.is_empty() {
            return;
        }
        let (contacts, mut is_examined) = (snapshot.contacts(), vec![false; self.stalls.len()]);
        for seed in seeds {
            if !is_examined[seed] && !self.is_held[seed] {
                let cluster = contacts.cluster(seed);
                cluster.iter().for_each(|&disk| is_examined[disk] = true);
                self.examine(snapshot, &contacts, &cluster);
            }
        }
    }

    /// Starts a search for a cluster of disks in contact, unless it is only congested. The first disk of
    /// the cluster has been stalled longest.
    fn examine<const D: usize>(
        &mut self,
        snapshot: Snapshot<'_, D>,
        contacts: &Contacts,
        cluster: &[Disk],
    ) {
        let free =
            cluster.iter().filter(|&&disk| !self.is_held[disk]).map(|&disk| self.stalls[disk]);
        let travelling = Vec::from_iter(free.filter(|stall| !stall.is_parked));
        let scale = (self.stalls.len() as f64 / LARGE_RUN).max(1.0).powi(2);
        let blocked = travelling.iter().filter(|stall| stall.time() > CROWD_WAIT).count();
        let is_crowd = blocked as f64 >= scale * CROWD_SIZE as f64;
        let may_plan_for_all = self.clock >= self.next_last_resort;
        if may_plan_for_all && (is_crowd || self.interference > scale * MAX_INTERFERENCE) {
            return self.start_last_resort(snapshot, contacts, cluster);
        } else if cluster.iter().any(|&disk| self.is_held[disk]) {
            // They are queueing behind a plan.
            return;
        }
        if let Some(disks) =
            snapshot.sharing_space(cluster, SMALL_AREA).filter(|all| all.len() <= MAX_TEAM)
        {
            return self.start(snapshot, contacts, disks, (LAST_RESORT, true));
        }
        let is_moving =
            2 * travelling.iter().filter(|stall| stall.is_stalled()).count() < travelling.len();
        let wait = if cluster.len() > CROWD_SIZE {
            LARGE_CLUSTER_WAIT
        } else {
            LOCAL_WAITS[usize::from(is_moving)]
        };
        if self.stalls[cluster[0]].time() < wait {
            return;
        }
        for &disk in cluster {
            if self.distances[disk] < self.escalations[disk].distance - FRESH_START {
                self.escalations[disk] = Escalation { level: 0, distance: self.distances[disk] };
            }
        }
        let core = &cluster[..cluster.len().min(LOCAL_SEARCHES[0].max_disks)];
        let fitting = LOCAL_SEARCHES.iter().position(|search| search.max_disks >= cluster.len());
        let level = core
            .iter()
            .map(|&disk| self.escalations[disk].level)
            .fold(fitting.unwrap_or(0), usize::max);
        core.iter()
            .for_each(|&disk| self.escalations[disk].level = (level + 1) % (LAST_RESORT + 1));
        if let Some(&LocalSearch { max_disks, margin, .. }) = LOCAL_SEARCHES.get(level) {
            let disks = snapshot.local_group(cluster, (max_disks, margin), &self.stalls, |disk| {
                !self.is_held[disk]
            });
            self.start(snapshot, contacts, disks, (level, false));
        } else if may_plan_for_all && scale == 1.0 {
            self.start_last_resort(snapshot, contacts, cluster);
        }
    }

    /// Starts the last resort in each free space where some disk is not parked. It is for when the run as
    /// a whole has stopped making progress.
    pub(in crate::strategy::direct) fn escalate<const D: usize>(
        &mut self,
        snapshot: Snapshot<'_, D>,
    ) {
        let mut seeds = Vec::from_iter(
            Disk::all(self.stalls.len()).filter(|&disk| !self.stalls[disk].is_parked),
        );
        seeds.sort_by(|&a, &b| self.stalls[b].time().total_cmp(&self.stalls[a].time()));
        let contacts = snapshot.contacts();
        for seed in seeds {
            let covers = |deadlock: &Deadlock| {
                deadlock.level == LAST_RESORT && deadlock.disks.contains(&seed)
            };
            if !self.deadlocks.iter().any(covers) {
                self.start_last_resort(snapshot, &contacts, &contacts.cluster(seed));
            }
        }
    }

    fn start_last_resort<const D: usize>(
        &mut self,
        snapshot: Snapshot<'_, D>,
        contacts: &Contacts,
        cluster: &[Disk],
    ) {
        let disks = snapshot.sharing_space(cluster, f64::INFINITY).unwrap_or_default();
        let has_one = |deadlock: &Deadlock| {
            deadlock.level == LAST_RESORT && deadlock.disks.iter().any(|disk| disks.contains(disk))
        };
        if !self.deadlocks.iter().any(has_one) {
            self.interference = 0.0;
            self.start(snapshot, contacts, disks, (LAST_RESORT, false));
        }
    }

    /// Starts a search, which replaces any other that has one of its disks.
    fn start<const D: usize>(
        &mut self,
        snapshot: Snapshot<'_, D>,
        contacts: &Contacts,
        disks: Vec<Disk>,
        (level, is_final): (usize, bool),
    ) {
        let extent = LOCAL_SEARCHES
            .get(level)
            .map_or(Extent::Whole, |search| Extent::Local(search.max_nodes));
        // A local plan goes around parked disks, and pushes moving ones aside.
        let is_standing =
            |disk: Disk| level < LAST_RESORT && !self.is_held[disk] && self.stalls[disk].is_parked;
        let stage = Stage::Searching(joint::start(snapshot.problem(&disks, extent, is_standing)));
        self.deadlocks.retain(|other| !other.disks.iter().any(|disk| disks.contains(disk)));
        let blockers = snapshot.blockers(&disks, contacts);
        self.deadlocks.push(Deadlock { disks, level, is_final, stage, blockers });
        self.update_held();
    }
}
