//! One time step for all robots on a graph, by priority inheritance with backtracking (PIBT).
//!
//! In order of priority, each robot takes its best neighbouring vertex and pushes away the robot that
//! is on it. In a lane where two robots must change order, one backs up to a junction and pulls the
//! other along. Both rules are from Okumura, "Improving LaCAM for Scalable Eventually Optimal
//! Multi-Agent Pathfinding", IJCAI 2023. We add that robots never rotate around a full cycle, so that
//! a step can also be made by one robot at a time.

use crate::random::Random;

/// No robot, or no vertex.
pub(super) const NONE: u32 = u32::MAX;

/// The graph, and what each robot wants on it.
pub(super) struct Instance {
    pub(super) neighbours: Vec<Vec<u32>>,
    pub(super) goals: Vec<u32>,
    /// Per robot and vertex: the number of edges to the robot's goal.
    pub(super) distances: Vec<Vec<u16>>,
}

pub(super) struct Pibt<'a> {
    instance: &'a Instance,
    /// Per robot: its vertex now, and after the step.
    now: Vec<u32>,
    next: Vec<u32>,
    /// Per vertex: its robot now, and after the step.
    occupant: Vec<u32>,
    claimant: Vec<u32>,
    pub(super) random: Random,
}

impl<'a> Pibt<'a> {
    pub(super) fn new(instance: &'a Instance, random: Random) -> Self {
        let empty = vec![NONE; instance.neighbours.len()];
        Self {
            instance,
            now: Vec::new(),
            next: Vec::new(),
            occupant: empty.clone(),
            claimant: empty,
            random,
        }
    }

    /// The vertices after one step from `now`. The first robots of `order` go to the vertices in
    /// `forced`. `None` if that is impossible.
    pub(super) fn step(&mut self, now: &[u32], order: &[u32], forced: &[u32]) -> Option<&[u32]> {
        for &vertex in self.now.iter().chain(&self.next).filter(|&&vertex| vertex != NONE) {
            (self.occupant[vertex as usize], self.claimant[vertex as usize]) = (NONE, NONE);
        }
        now.clone_into(&mut self.now);
        self.next.clear();
        self.next.resize(now.len(), NONE);
        now.iter().zip(0..).for_each(|(&vertex, robot)| self.occupant[vertex as usize] = robot);
        let is_done = order.iter().zip(forced).all(|(&robot, &vertex)| self.claim(robot, vertex))
            && order.iter().all(|&robot| self.next[robot as usize] != NONE || self.choose(robot));
        is_done.then_some(&self.next)
    }

    /// Reserves a vertex for a robot, unless it is taken or the move would close a cycle.
    fn claim(&mut self, robot: u32, vertex: u32) -> bool {
        if self.claimant[vertex as usize] != NONE {
            return false;
        }
        let mut ahead = if vertex == self.now[robot as usize] { NONE } else { vertex };
        while ahead != NONE && self.occupant[ahead as usize] != NONE {
            if self.occupant[ahead as usize] == robot {
                return false;
            }
            ahead = self.next[self.occupant[ahead as usize] as usize];
        }
        (self.claimant[vertex as usize], self.next[robot as usize]) = (robot, vertex);
        true
    }

    fn distance(&self, robot: u32, vertex: u32) -> u16 {
        self.instance.distances[robot as usize][vertex as usize]
    }

    /// Finds a robot's next vertex. Returns false if it must stay although it is being pushed.
    fn choose(&mut self, robot: u32) -> bool {
        let at = self.now[robot as usize];
        let options = self.instance.neighbours[at as usize].iter().chain([&at]);
        let mut options = Vec::from_iter(
            options.map(|&vertex| (f64::from(self.distance(robot, vertex)), vertex)),
        );
        // Among equally good vertices a free one is better, since it pushes nobody.
        for (rank, vertex) in &mut options {
            *rank +=
                0.4 * self.random.unit() + 0.5 * f64::from(self.occupant[*vertex as usize] != NONE);
        }
        options.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let partner = self.swap_partner(robot, options[0].1);
        if partner.is_some() {
            options.reverse();
        }
        for (index, (_, vertex)) in options.into_iter().enumerate() {
            if !self.claim(robot, vertex) {
                continue;
            }
            let pushed = self.occupant[vertex as usize];
            if pushed != NONE && self.next[pushed as usize] == NONE && !self.choose(pushed) {
                self.next[robot as usize] = NONE;
                continue;
            }
            if let Some(partner) =
                partner.filter(|&partner| index == 0 && self.next[partner as usize] == NONE)
            {
                self.claim(partner, at);
            }
            return true;
        }
        (self.claimant[at as usize], self.next[robot as usize]) = (robot, at);
        false
    }

    /// The robot with which `robot`, which would like to go to `wanted`, must change order.
    fn swap_partner(&self, robot: u32, wanted: u32) -> Option<u32> {
        let at = self.now[robot as usize];
        if wanted == at {
            return None;
        }
        let ahead = Some(self.occupant[wanted as usize]).filter(|&other| {
            other != NONE
                && self.next[other as usize] == NONE
                && self.must_swap([robot, other], [at, wanted])
        });
        let behind = || {
            let others =
                self.instance.neighbours[at as usize].iter().filter(|&&vertex| vertex != wanted);
            let mut others = others.map(|&vertex| self.occupant[vertex as usize]);
            others.find(|&other| other != NONE && self.must_swap([other, robot], [at, wanted]))
        };
        ahead.or_else(behind).filter(|_| self.reaches_junction([wanted, at]))
    }

    /// The first two exits from the vertex `to` other than `from`. A dead end in which a robot is
    /// parked does not count.
    fn exits(&self, [from, to]: [u32; 2]) -> [Option<u32>; 2] {
        let Instance { neighbours, goals, .. } = self.instance;
        let is_parking = |vertex: u32| {
            neighbours[vertex as usize].len() == 1
                && goals.get(self.occupant[vertex as usize] as usize) == Some(&vertex)
        };
        let mut exits = neighbours[to as usize]
            .iter()
            .copied()
            .filter(|&vertex| vertex != from && !is_parking(vertex));
        [exits.next(), exits.next()]
    }

    /// Whether pushing the second robot along the lane would never let the first get past it.
    fn must_swap(&self, [pusher, pushed]: [u32; 2], [mut from, mut to]: [u32; 2]) -> bool {
        while self.distance(pusher, to) < self.distance(pusher, from) {
            match self.exits([from, to]) {
                [_, Some(_)] => return false,
                [Some(next), None] => (from, to) = (to, next),
                [None, None] => break,
            }
        }
        self.distance(pushed, from) < self.distance(pushed, to)
            && (self.distance(pusher, from) == 0
                || self.distance(pusher, to) < self.distance(pusher, from))
    }

    /// Whether the lane that is entered by this edge leads to a junction.
    fn reaches_junction(&self, first: [u32; 2]) -> bool {
        let mut edge = first;
        while edge[1] != first[0] {
            match self.exits(edge) {
                [_, Some(_)] => return true,
                [Some(next), None] => edge = [edge[1], next],
                [None, None] => break,
            }
        }
        false
    }
}
