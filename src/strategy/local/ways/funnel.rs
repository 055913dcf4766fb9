//! From a row of gates to the direction in which a disk should go now.

use crate::geometry::VectorExt;
use crate::world::Flat;

/// A gate's right end and its left, each with the distance to keep from it.
pub(super) type Posts = [(Flat, f64); 2];

/// The direction that passes a post on the side `hand`: 1 keeps it on the right, -1 on the left.
/// From too near, it also leads outward.
fn tangent(from: Flat, (post, berth): (Flat, f64), hand: f64) -> (Flat, f64) {
    let distance = (post - from).norm();
    let (toward, ratio) = ((post - from) / distance, berth / distance);
    let cosine = if ratio < 1.0 { (1.0 - ratio * ratio).sqrt() } else { 1.0 / ratio - 1.0 };
    let sine = (1.0 - cosine * cosine).sqrt();
    (toward * cosine + Flat::new(-toward.y, toward.x) * (hand * sine), distance * cosine.max(0.0))
}

/// Narrows the directions that lead through the gates, until none is left or the end is reached.
/// Returns the way past the post that is then in the way, or `None` if none is.
///
/// `end` is the point beyond the last gate, if all are given.
pub(super) fn direction(
    from: Flat,
    gates: impl Iterator<Item = Posts>,
    end: Option<Flat>,
) -> Option<Flat> {
    const HANDS: [f64; 2] = [1.0, -1.0];
    let mut bounds: Option<[(Flat, f64); 2]> = None;
    let (mut last, mut seen) = (from, [from; 2]);
    for posts in gates {
        let new = |side: usize| tangent(from, posts[side], HANDS[side]);
        let bounds = bounds.get_or_insert_with(|| [new(0), new(1)]);
        for side in 0..2 {
            if std::mem::replace(&mut seen[side], posts[side].0) != posts[side].0 {
                let new = new(side);
                if HANDS[side] * bounds[side].0.perp(&new.0) > 0.0 {
                    bounds[side] = new;
                }
            }
            // Bounds that face apart have not crossed, but opened wider than a half turn.
            if bounds[0].0.perp(&bounds[1].0) < 0.0 && bounds[0].0.dot(&bounds[1].0) > -0.9 {
                return Some(bounds[usize::from(bounds[1].1 < bounds[0].1)].0);
            }
        }
        last = (posts[0].0 + posts[1].0) / 2.0;
    }
    let (bounds, wanted) = (bounds?, (end.unwrap_or(last) - from).direction(0.0)?);
    let beyond = (0..2).filter(|&side| HANDS[side] * bounds[side].0.perp(&wanted) < 0.0);
    let nearest =
        beyond.max_by(|&a, &b| bounds[a].0.dot(&wanted).total_cmp(&bounds[b].0.dot(&wanted)));
    nearest.map(|side| bounds[side].0).or(end.is_none().then_some(wanted))
}

/// The corners of the shortest line through the gates, each narrowed by its posts' berths.
pub(super) fn taut(from: Flat, gates: impl Iterator<Item = Posts>, end: Flat) -> Vec<Flat> {
    let narrowed = |[(right, a), (left, b)]: Posts| {
        let across = (left - right).direction(0.0).unwrap_or_default();
        [right + across * a, left - across * b]
    };
    let gates = Vec::from_iter(gates.map(narrowed).chain([[end; 2]]));
    let (mut line, mut apex, mut next) = (vec![from], from, 0);
    'corners: while next < gates.len() {
        let mut bounds = [next; 2];
        for (index, gate) in gates.iter().enumerate().skip(next + 1) {
            for (side, hand) in [(0, 1.0), (1, -1.0)] {
                let turn = |other: usize| {
                    hand * (gates[bounds[other]][other] - apex).perp(&(gate[side] - apex))
                };
                if turn(side) >= 0.0 && turn(1 - side) > 0.0 {
                    (apex, next) = (gates[bounds[1 - side]][1 - side], bounds[1 - side] + 1);
                    line.push(apex);
                    continue 'corners;
                } else if turn(side) >= 0.0 {
                    bounds[side] = index;
                }
            }
        }
        break;
    }
    line.push(end);
    line
}
