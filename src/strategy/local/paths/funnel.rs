//! From a row of edges to the direction in which a disk should go now.

use crate::geometry::VectorExt;
use crate::world::Vector2;

/// A edge's right end and its left, each with the distance to keep from it.
pub(super) type Endpoints = [(Vector2, f64); 2];

/// The direction that passes a endpoint on the side `hand`: 1 keeps it on the right, -1 on the left.
/// From too near, it also leads outward.
fn tangent(from: Vector2, (endpoint, clearance): (Vector2, f64), hand: f64) -> (Vector2, f64) {
    let distance = (endpoint - from).norm();
    let (toward, ratio) = ((endpoint - from) / distance, clearance / distance);
    let cosine = if ratio < 1.0 { (1.0 - ratio * ratio).sqrt() } else { 1.0 / ratio - 1.0 };
    let sine = (1.0 - cosine * cosine).sqrt();
    (
        toward * cosine + Vector2::new(-toward.y, toward.x) * (hand * sine),
        distance * cosine.max(0.0),
    )
}

/// Narrows the directions that lead through the edges, until none is left or the end is reached.
/// Returns the way past the endpoint that is then in the way, or `None` if none is.
///
/// `end` is the point beyond the last edge, if all are given.
pub(super) fn direction(
    from: Vector2,
    edges: impl Iterator<Item = Endpoints>,
    end: Option<Vector2>,
) -> Option<Vector2> {
    const HANDS: [f64; 2] = [1.0, -1.0];
    let mut bounds: Option<[(Vector2, f64); 2]> = None;
    let (mut last, mut seen) = (from, [from; 2]);
    for endpoints in edges {
        let new = |side: usize| tangent(from, endpoints[side], HANDS[side]);
        let bounds = bounds.get_or_insert_with(|| [new(0), new(1)]);
        for side in 0..2 {
            if std::mem::replace(&mut seen[side], endpoints[side].0) != endpoints[side].0 {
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
        last = (endpoints[0].0 + endpoints[1].0) / 2.0;
    }
    let (bounds, wanted) = (bounds?, (end.unwrap_or(last) - from).direction(0.0)?);
    let beyond = (0..2).filter(|&side| HANDS[side] * bounds[side].0.perp(&wanted) < 0.0);
    let nearest =
        beyond.max_by(|&a, &b| bounds[a].0.dot(&wanted).total_cmp(&bounds[b].0.dot(&wanted)));
    nearest.map(|side| bounds[side].0).or(end.is_none().then_some(wanted))
}

/// The corners of the shortest line through the edges, each narrowed by its endpoints' berths.
pub(super) fn taut(
    from: Vector2,
    edges: impl Iterator<Item = Endpoints>,
    end: Vector2,
) -> Vec<Vector2> {
    let narrowed = |[(right, a), (left, b)]: Endpoints| {
        let across = (left - right).direction(0.0).unwrap_or_default();
        [right + across * a, left - across * b]
    };
    let edges = Vec::from_iter(edges.map(narrowed).chain([[end; 2]]));
    let (mut line, mut apex, mut next) = (vec![from], from, 0);
    'corners: while next < edges.len() {
        let mut bounds = [next; 2];
        for (index, edge) in edges.iter().enumerate().skip(next + 1) {
            for (side, hand) in [(0, 1.0), (1, -1.0)] {
                let turn = |other: usize| {
                    hand * (edges[bounds[other]][other] - apex).perp(&(edge[side] - apex))
                };
                if turn(side) >= 0.0 && turn(1 - side) > 0.0 {
                    (apex, next) = (edges[bounds[1 - side]][1 - side], bounds[1 - side] + 1);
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
