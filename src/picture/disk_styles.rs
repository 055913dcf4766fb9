//! Each disk's one label and one colour.

use super::{Color, Theme};
use crate::scene::{Scene, ThemeName};
use crate::tree::{Disk, Tree};

#[derive(Clone, Debug)]
pub(crate) struct DiskStyles {
    pub(crate) labels: Vec<String>,
    /// By theme, then by disk.
    colors: [Vec<Color>; 2],
}

impl DiskStyles {
    /// A group too large for the palette is coloured in the order of `goal_tree`, so that it can
    /// be seen to sort itself.
    pub(crate) fn new(scene: &Scene, goal_tree: &Tree) -> Self {
        let (draft, count) = (scene.draft(), goal_tree.disk_count());
        let colors = [ThemeName::Dark, ThemeName::Light].map(Theme::named).map(|theme| {
            let default = |disk: Disk| match count <= theme.disks.len() {
                true => theme.disks[disk],
                false => theme.ramp(goal_tree.span(disk.leaf()).start as f64 / (count - 1) as f64),
            };
            Disk::all(count)
                .map(|disk| {
                    draft.disks[disk]
                        .color
                        .map_or(default(disk), |color| theme.legible(color.into()))
                })
                .collect()
        });
        Self { labels: (0..count).map(|disk| draft.label(disk)).collect(), colors }
    }

    pub(crate) fn color(&self, theme: ThemeName, disk: Disk) -> Color {
        self.colors[theme as usize][disk]
    }
}
