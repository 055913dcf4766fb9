//! Each disk's one label and one colour.

use std::collections::HashMap;

use super::{Color, Theme};
use crate::scene::{Scene, ThemeName};
use crate::tree::Disk;

/// A default colour, in either theme.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shade {
    Palette(usize),
    /// From 0 to 1.
    Ramp(f64),
}

#[derive(Clone, Debug)]
pub(crate) struct DiskStyles {
    pub(crate) labels: Vec<String>,
    /// By theme, then by disk.
    colors: [Vec<Color>; 2],
    /// By the disk's key, also for disks that undo may bring back.
    shades: HashMap<u64, Shade>,
}

impl DiskStyles {
    /// A group too large for the palette is coloured in the order of its goal tree, so that it can
    /// be seen to sort itself.
    pub(crate) fn new(scene: &Scene) -> Self {
        let (disks, [_, tree]) = (&scene.draft().disks, scene.problem().trees());
        let shade = |disk: Disk| match disks.len() <= Theme::PALETTE {
            true => Shade::Palette(disk.index()),
            false => Shade::Ramp(tree.span(disk.leaf()).start as f64 / (disks.len() - 1) as f64),
        };
        let shades = Disk::all(disks.len()).map(|disk| (disks[disk].id.key(), shade(disk)));
        Self::with(scene, shades.collect())
    }

    /// For an edited scene: each disk keeps its colour, and a new one takes one that is free.
    pub(crate) fn following(&self, scene: &Scene) -> Self {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let (disks, mut shades) = (&scene.draft().disks, self.shades.clone());
        let known =
            |shade: Shade| disks.iter().any(|disk| self.shades.get(&disk.id.key()) == Some(&shade));
        let mut free = (0..Theme::PALETTE).map(Shade::Palette).filter(|&shade| !known(shade));
        for disk in disks {
            let spare = Shade::Ramp((shades.len() as f64 * GOLDEN).fract());
            shades.entry(disk.id.key()).or_insert_with(|| free.next().unwrap_or(spare));
        }
        Self::with(scene, shades)
    }

    fn with(scene: &Scene, shades: HashMap<u64, Shade>) -> Self {
        let draft = scene.draft();
        let colors = [ThemeName::Dark, ThemeName::Light].map(Theme::named).map(|theme| {
            let colors =
                draft.disks.iter().map(|disk| match (disk.color, shades[&disk.id.key()]) {
                    (Some(color), _) => theme.legible(color.into()),
                    (None, Shade::Palette(place)) => theme.disks[place],
                    (None, Shade::Ramp(share)) => theme.ramp(share),
                });
            colors.collect()
        });
        let labels = (0..draft.disks.len()).map(|disk| draft.label(disk)).collect();
        Self { labels, colors, shades }
    }

    pub(crate) fn color(&self, theme: ThemeName, disk: Disk) -> Color {
        self.colors[theme as usize][disk]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::add_remove;

    #[test]
    fn adding_and_removing_disks_recolours_no_other() {
        for name in ["welcome", "paper-16", "swarm-256"] {
            let scene = Scene::built_in(name).unwrap();
            let first = DiskStyles::new(&scene);
            let fewer = scene.edited(|draft| add_remove::remove(draft, &[Disk::new(1)])).unwrap();
            let second = first.following(&fewer);
            assert_eq!(second.colors[0][1..], first.colors[0][2..]);
            assert_eq!(second.following(&scene).colors, first.colors);
            let more = scene.edited(|draft| add_remove::add(draft, &[0.0, 0.0])).unwrap();
            let (new, others) = first.following(&more).colors[0]
                .split_last()
                .map(|(a, b)| (*a, b.to_vec()))
                .unwrap();
            assert!(others == first.colors[0] && !others.contains(&new));
        }
    }
}
