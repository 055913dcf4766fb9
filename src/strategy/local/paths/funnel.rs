//! The funnel algorithm (string pulling): turns a corridor of navmesh edges into a direction or a
//! shortest path, with clearance around the corners.

use crate::geometry::VectorExt;
use crate::world::Vector2;

/// An edge's right and left endpoints, each with the distance to keep from it.
pub(super) type Endpoints = [(Vector2, f64); 2];

/// The direction and length of the tangent to the circle around an endpoint. `hand` is 1 to keep
/// the endpoint on the right, and -1 on the left. From inside the circle the direction points
/// outward.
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

/// The direction to move in now: the tangent past the first corner that blocks the line of sight,
/// or `None` if no corner does.
///
/// `end` is the end of the path, if `edges` go all the way to it.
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
            // Nearly opposite bounds have not crossed: the funnel is wider than 180°.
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

/// The waypoints of the shortest path through the edges, each narrowed by its endpoints'
/// clearances.
pub(super) fn shortest_path(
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
