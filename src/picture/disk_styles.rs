//! Assigns each disk the label and colour that it has in every view.

use std::collections::HashMap;

use super::{Color, Theme};
use crate::scene::{Scene, ThemeName};
use crate::tree::Disk;

/// A disk's default colour, independent of the theme.
#[derive(Clone, Copy, Debug, PartialEq)]
enum DefaultColor {
    Palette(usize),
    /// A position on the theme's colour ramp, from 0 to 1.
    Ramp(f64),
}

#[derive(Clone, Debug)]
pub(crate) struct DiskStyles {
    pub(crate) labels: Vec<String>,
    /// Indexed by theme, then by disk.
    colors: [Vec<Color>; 2],
    /// Indexed by the disk's key. Removed disks are kept, since undo may restore them.
    defaults: HashMap<u64, DefaultColor>,
}

impl DiskStyles {
    /// A group too large for the palette is coloured along a ramp in the leaf order of its goal
    /// tree, so that the colours become sorted as the disks arrive.
    pub(crate) fn new(scene: &Scene) -> Self {
        let (disks, [_, tree]) = (&scene.draft().disks, scene.problem().trees());
        let default_color = |disk: Disk| match disks.len() <= Theme::PALETTE {
            true => DefaultColor::Palette(disk.index()),
            false => {
                DefaultColor::Ramp(tree.span(disk.leaf()).start as f64 / (disks.len() - 1) as f64)
            }
        };
        let defaults =
            Disk::all(disks.len()).map(|disk| (disks[disk].id.key(), default_color(disk)));
        Self::with(scene, defaults.collect())
    }

    /// The styles for an edited scene. Each disk keeps its colour, and a new disk gets an unused
    /// one.
    pub(crate) fn following(&self, scene: &Scene) -> Self {
        const GOLDEN_RATIO_CONJUGATE: f64 = 0.618_033_988_749_895;
        let (disks, mut defaults) = (&scene.draft().disks, self.defaults.clone());
        let is_used = |default_color: DefaultColor| {
            disks.iter().any(|disk| self.defaults.get(&disk.id.key()) == Some(&default_color))
        };
        let mut free = (0..Theme::PALETTE)
            .map(DefaultColor::Palette)
            .filter(|&default_color| !is_used(default_color));
        for disk in disks {
            let spare =
                DefaultColor::Ramp((defaults.len() as f64 * GOLDEN_RATIO_CONJUGATE).fract());
            defaults.entry(disk.id.key()).or_insert_with(|| free.next().unwrap_or(spare));
        }
        Self::with(scene, defaults)
    }

    fn with(scene: &Scene, defaults: HashMap<u64, DefaultColor>) -> Self {
        let draft = scene.draft();
        let colors = [ThemeName::Dark, ThemeName::Light].map(Theme::named).map(|theme| {
            let colors =
                draft.disks.iter().map(|disk| match (disk.color, defaults[&disk.id.key()]) {
                    (Some(color), _) => theme.legible(color.into()),
                    (None, DefaultColor::Palette(index)) => theme.disks[index],
                    (None, DefaultColor::Ramp(fraction)) => theme.ramp(fraction),
                });
            colors.collect()
        });
        let labels = (0..draft.disks.len()).map(|disk| draft.label(disk)).collect();
        Self { labels, colors, defaults }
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
