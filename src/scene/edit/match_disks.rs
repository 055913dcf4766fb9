//! Matches the disks of a reloaded file with those of the scene that was open before.

use std::collections::HashMap;

use crate::scene::{DiskSpec, Scene};

impl Scene {
    /// Takes each disk for the one that it was in `earlier`: by its place in the list if their
    /// number is the same, or else by its start or its goal.
    pub(crate) fn recognize_disks(&mut self, earlier: &Scene) {
        let (disks, earlier) = (&mut self.draft.disks, &earlier.draft.disks);
        if disks.len() == earlier.len() {
            return disks.iter_mut().zip(earlier).for_each(|(disk, was)| disk.id = was.id);
        }
        let mut free: Vec<&DiskSpec> = earlier.iter().collect();
        let mut unknown: Vec<&mut DiskSpec> = disks.iter_mut().collect();
        for by_goal in [false, true] {
            let place = |disk: &DiskSpec| -> Vec<u64> {
                let point = disk.goal.as_ref().filter(|_| by_goal).unwrap_or(&disk.start);
                point.iter().map(|value| value.to_bits()).collect()
            };
            let mut places: HashMap<Vec<u64>, &DiskSpec> =
                free.iter().map(|&disk| (place(disk), disk)).collect();
            unknown.retain_mut(|disk| {
                places.remove(&place(disk)).map(|was| disk.id = was.id).is_none()
            });
            free = places.into_values().collect();
        }
    }
}
