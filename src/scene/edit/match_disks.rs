//! Matches the disks of a reloaded file with those of the scene that was open before.

use std::collections::HashMap;

use crate::scene::{DiskSpec, Scene};

impl Scene {
    /// Gives each disk the id that it had in `earlier`. Disks are matched by index if their number
    /// is unchanged, and otherwise by start position and then by goal.
    pub(crate) fn match_disk_ids(&mut self, earlier: &Scene) {
        let (disks, earlier) = (&mut self.draft.disks, &earlier.draft.disks);
        if disks.len() == earlier.len() {
            return disks.iter_mut().zip(earlier).for_each(|(disk, old)| disk.id = old.id);
        }
        let mut unmatched_old: Vec<&DiskSpec> = earlier.iter().collect();
        let mut unmatched_new: Vec<&mut DiskSpec> = disks.iter_mut().collect();
        for by_goal in [false, true] {
            let key = |disk: &DiskSpec| -> Vec<u64> {
                let point = disk.goal.as_ref().filter(|_| by_goal).unwrap_or(&disk.start);
                point.iter().map(|value| value.to_bits()).collect()
            };
            let mut old_by_key: HashMap<Vec<u64>, &DiskSpec> =
                unmatched_old.iter().map(|&disk| (key(disk), disk)).collect();
            unmatched_new.retain_mut(|disk| {
                old_by_key.remove(&key(disk)).map(|old| disk.id = old.id).is_none()
            });
            unmatched_old = old_by_key.into_values().collect();
        }
    }
}
