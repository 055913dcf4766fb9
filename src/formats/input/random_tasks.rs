//! Chooses starts and goals on a map with seeded random numbers.

use crate::random::Random;
use crate::world::Map;

/// One robot's start and goal cells, each as a column and a row.
pub(super) type Task = [[usize; 2]; 2];

/// Up to `max_count` tasks in the largest connected region that a disk of this radius, in cells, fits in, so that
/// every goal can be reached.
pub(super) fn choose(map: &Map, max_count: usize, radius: f64, seed: u64) -> Vec<Task> {
    let size = [map.width(), map.rows.len()];
    let radius = radius.min((size[0] + size[1]) as f64);
    let mut starts = largest_region(fitting_cells(map, radius), size);
    let (mut random, mut goals) = (Random(seed), starts.clone());
    random.shuffle(&mut starts);
    random.shuffle(&mut goals);
    let [starts, goals] = [starts, goals].map(|cells| spaced(cells, radius, size));
    starts.zip(goals).take(max_count).map(Task::from).collect()
}

/// For each cell, row by row, whether the square around a disk at its centre is free.
fn fitting_cells(map: &Map, radius: f64) -> Vec<bool> {
    let (width, height) = (map.width(), map.rows.len());
    let reach = (radius - 0.5).ceil().max(0.0) as usize;
    let (mut fits, mut free_above) = (vec![false; width * height], vec![0; width]);
    for y in 0..height {
        // How many columns, up to this one, are free over the square's whole height.
        let mut free_columns = 0;
        for (x, above) in free_above.iter_mut().enumerate() {
            *above = if map.is_blocked(x, y) { 0 } else { *above + 1 };
            free_columns = if *above > 2 * reach { free_columns + 1 } else { 0 };
            if free_columns > 2 * reach {
                fits[(y - reach) * width + x - reach] = true;
            }
        }
    }
    fits
}

fn largest_region(mut unvisited: Vec<bool>, [width, height]: [usize; 2]) -> Vec<[usize; 2]> {
    let mut largest = Vec::new();
    for first in 0..width * height {
        let (mut pending, mut region) = (vec![[first % width, first / width]], Vec::new());
        while let Some([x, y]) = pending.pop() {
            if x < width && y < height && std::mem::take(&mut unvisited[y * width + x]) {
                region.push([x, y]);
                pending.extend([
                    [x.wrapping_sub(1), y],
                    [x + 1, y],
                    [x, y.wrapping_sub(1)],
                    [x, y + 1],
                ]);
            }
        }
        largest = std::cmp::max_by_key(region, largest, Vec::len);
    }
    largest
}

/// The cells in order, without those where a disk could overlap one at an earlier cell.
fn spaced(
    cells: Vec<[usize; 2]>,
    radius: f64,
    [width, height]: [usize; 2],
) -> impl Iterator<Item = [usize; 2]> {
    let reach = ((2.0 * radius).ceil() as usize).saturating_sub(1);
    let mut taken = vec![false; width * height];
    cells.into_iter().filter(move |&[x, y]| {
        let is_free = !taken[y * width + x];
        if is_free {
            for row in y.saturating_sub(reach)..height.min(y + reach + 1) {
                taken[row * width..][x.saturating_sub(reach)..width.min(x + reach + 1)].fill(true);
            }
        }
        is_free
    })
}
