//! Text that describes a run: the status line, and the tooltip of a cluster.

use super::{Color, Focus, Moment, Side};
use crate::control::Mode;
use crate::strategy::{DeadlockStage, DeadlockState, Plan};
use crate::tree::{Cluster, Disk, Tree};
use crate::wording;

/// The status line, such as "Move 2 of 5: disk 3 leaves disk 1 to join {2,4}".
pub(crate) fn line(moment: &Moment<'_>) -> String {
    let (run, strategy_state) = (moment.run, moment.run.strategy_state());
    let (shows_moves, deadlocks) = (moment.look.layers.shows_moves(), run.deadlocks());
    let (mut present, so_far) = (run.present_collisions(), run.collisions_so_far().len());
    match strategy_state.phase.filter(|_| !run.at_goal()) {
        _ if let Some(collision) = present.next() => {
            let what = collision.describe(|disk| name(moment, run.tree(), disk.leaf()));
            let others = match present.count() {
                0 => String::new(),
                count => format!(" ({} elsewhere)", wording::count(count, "more collision")),
            };
            format!("At {:.2} s, {what}{others}", collision.t)
        }
        _ if run.recorded_paths().is_some() && run.arrived() && so_far > 0 => {
            format!("Arrived, after {}", wording::count(so_far, "collision"))
        }
        _ if run.stalled() => {
            let stuck = wording::named_set(run.disks_away().map(Disk::index), |disk| {
                wording::shortened(&moment.styles.labels[disk], 20)
            });
            format!("Stuck: {stuck}. {}", run.stall_reason())
        }
        _ if run.is_holding() && shows_moves && strategy_state.lead().is_some() => {
            format!("Holding still. {}", progress(moment))
        }
        _ if run.is_holding() => "The disks hold still".to_owned(),
        _ if run.at_goal() && !run.arrived() => {
            "In position, waiting for the next event".to_owned()
        }
        _ if !run.at_goal() && !shows_moves => "The disks are moving".to_owned(),
        _ if run.robots().is_some_and(|robots| robots.is_in_lockstep()) => {
            format!("Little room: the robots move in lockstep. {}", progress(moment))
        }
        _ if run.robots().is_some()
            && run.has_headings()
            && !run.at_goal()
            && run.disks_away().next().is_none() =>
        {
            "The robots stop, and turn to their goals' headings".to_owned()
        }
        _ if !deadlocks.is_empty() && !run.at_goal() => about_deadlocks(moment, &deadlocks),
        None => progress(moment),
        Some(phase) if strategy_state.plan.is_some() => {
            format!("{}. {}", phase.sentence, progress(moment))
        }
        Some(phase) => {
            let away = run.disks_away().count();
            let overlaps = match strategy_state.overlapping.len() {
                0 => String::new(),
                pairs => format!(", with {}", wording::count(pairs, "overlap")),
            };
            format!("{} ({away} of {} still on the way){overlaps}", phase.sentence, moment.count())
        }
    }
}

/// Describes the oldest deadlock, such as "Joint plan for {1,2,3}: 3 waits for 1".
fn about_deadlocks(moment: &Moment<'_>, deadlocks: &[DeadlockState]) -> String {
    const MAX_WAITS: usize = 3;
    let DeadlockState { disks, stage, waits } = &deadlocks[0];
    let label = |disk: usize| wording::shortened(&moment.styles.labels[disk], 20);
    let group = match disks.len() {
        many if many > max_listed(moment) => format!("{many} disks"),
        _ => wording::named_set(disks.iter().map(|disk| disk.index()), label),
    };
    let mut text = match stage {
        DeadlockStage::Searching => format!("Deadlock of {group}, searching for a joint plan"),
        DeadlockStage::Running => format!("Joint plan for {group}"),
        DeadlockStage::Unsolvable(reason) => format!("Deadlock of {group}, {reason}"),
    };
    let wait = |pair: &[Disk; 2]| {
        format!("{} waits for {}", label(pair[0].index()), label(pair[1].index()))
    };
    match waits.len() {
        0 => {}
        1..=MAX_WAITS => {
            text += &format!(": {}", Vec::from_iter(waits.iter().map(wait)).join(", "))
        }
        many => text += &format!(": {many} wait for others"),
    }
    if deadlocks.len() > 1 {
        text += &format!(" ({} elsewhere)", wording::count(deadlocks.len() - 1, "more deadlock"));
    }
    text
}

fn progress(moment: &Moment<'_>) -> String {
    let (run, strategy_state) = (moment.run, moment.run.strategy_state());
    let Some((plan, shown)) = strategy_state.plan.zip(moment.moves.first()) else {
        return match (run.at_goal(), run.goal()) {
            (true, Some(_)) => "Arrived",
            (true, None) => "Settled: the disks have the goal tree",
            (false, _) if strategy_state.plan.is_none() => "The disks head for their goals",
            (false, Some(_)) => "The trees match: the disks head for their goals",
            (false, None) => "The trees match: the clusters open to their margins",
        }
        .to_owned();
    };
    let made = run.moves_made() as usize;
    if shown.since_made.is_some() {
        let [a, b, c] = shown.triplet.map(|cluster| name(moment, strategy_state.tree, cluster));
        return format!("Move made: {b} has left {a} and joined {c}");
    }
    let others = match plan.moves.len() {
        0 | 1 => String::new(),
        moves => format!(" ({} more under way)", moves - 1),
    };
    let change = describe(moment, strategy_state.tree, shown.triplet);
    format!("Move {} of {}: {change}{others}", made + 1, made + plan.moves_left)
}

/// Describes in words the NNI move with the clusters A, B and C.
pub(super) fn describe(moment: &Moment<'_>, tree: &Tree, triplet: [Cluster; 3]) -> String {
    let [a, b, c] = triplet.map(|cluster| name(moment, tree, cluster));
    format!("{b} leaves {a} to join {c}")
}

/// The colour of each character of the status `line`. The names of A, B and C have their colours on the canvas.
pub(super) fn colors(moment: &Moment<'_>, line: &str) -> Vec<Color> {
    let mut colors = vec![moment.theme.text; line.chars().count()];
    let Some((shown, start)) = moment.moves.first().zip(line.find("Move ")) else { return colors };
    let Some(mut position) = line[start..].find(": ").map(|colon| start + colon) else {
        return colors;
    };
    // The sentence names B, then A, then C.
    for role in [1, 0, 2] {
        let name = name(moment, moment.run.tree(), shown.triplet[role]);
        let Some(offset) = line[position..].find(&format!(" {name}")) else { break };
        let first = line[..position + offset].chars().count() + 1;
        let color = moment.theme.with_contrast(moment.theme.triplet[role], 4.5);
        colors[first..first + name.chars().count()].fill(color);
        position += offset + 1 + name.len();
    }
    colors
}

/// The largest cluster whose members are listed. A larger one is described by its size.
fn max_listed(moment: &Moment<'_>) -> usize {
    if moment.count() <= 32 { 6 } else { 3 }
}

/// A cluster's name: "disk 3", "scout", "{1,3}" or "a cluster of 40".
pub(super) fn name(moment: &Moment<'_>, tree: &Tree, cluster: Cluster) -> String {
    let label = |disk: usize| wording::shortened(&moment.styles.labels[disk], 20);
    match tree.members(cluster) {
        [disk] if label(disk.index()) == disk.to_string() => format!("disk {disk}"),
        [disk] => label(disk.index()),
        few if few.len() <= max_listed(moment) => {
            wording::named_set(few.iter().map(|disk| disk.index()), label)
        }
        many => format!("a cluster of {}", many.len()),
    }
}

/// The lines of a cluster's tooltip: its members, its mode and margin, and whether both trees have
/// it.
pub(crate) fn about(moment: &Moment<'_>, focus: Focus) -> Vec<String> {
    let (tree, strategy_state) = (moment.tree(focus.side), moment.run.strategy_state());
    let label = |disk: usize| moment.styles.labels[disk].clone();
    let mut lines = vec![match tree.members(focus.cluster) {
        &[disk] => format!(
            "{}, radius {}",
            name(moment, tree, focus.cluster),
            wording::number(moment.radius(disk))
        ),
        members => {
            format!(
                "Cluster {}",
                wording::named_set(members.iter().map(|disk| disk.index()), label)
            )
        }
    }];
    if moment.look.layers.withholds_anything() {
        return lines;
    }
    let twin = |side: Side| tree.matching_clusters(moment.tree(side))[focus.cluster];
    let Some(cluster) = twin(Side::Current) else {
        lines.push("The current tree does not have it yet.".to_owned());
        return lines;
    };
    // For a single disk, describe the split of its parent.
    let leaf = strategy_state.tree.is_leaf(cluster);
    let Some(split) = (if leaf { strategy_state.tree.parent(cluster) } else { Some(cluster) })
    else {
        return lines;
    };
    if leaf {
        lines.push(format!("In {}", name(moment, strategy_state.tree, split)));
    }
    lines.extend(strategy_state.plan.into_iter().flat_map(|plan| policy(moment, plan, split)));
    if !leaf {
        lines.push(
            if twin(Side::Goal).is_some() {
                "Both trees have it."
            } else if strategy_state.plan.is_some() {
                "The goal tree lacks it: a move will undo it."
            } else {
                "The goal tree lacks it."
            }
            .to_owned(),
        );
    }
    lines
}

/// Describes a split's control mode and margin.
fn policy(moment: &Moment<'_>, plan: Plan<'_>, split: Cluster) -> Vec<String> {
    let mode = plan.policy.modes[split];
    let meaning = match mode {
        _ if mode == Mode::Separate && !plan.policy.visits(moment.run.tree(), split) => {
            "it moves as one body with a cluster above"
        }
        Mode::Attract => "its disks go straight to their targets",
        Mode::Separate => "its halves move apart to regain their margin",
        Mode::Preserve => "its halves steer, and keep clear of their line",
    };

    let [margin, alpha] = [plan.margins[split], moment.run.disks().alpha()].map(wording::number);
    let mut lines = vec![
        format!("Mode {mode}: {meaning}."),
        format!("Margin {margin}, from disk surface to line; α is {alpha}."),
    ];
    if plan.margins[split] < 0.0 {
        lines.push("Below 0 is no collision: only centres must stay on their side.".to_owned());
    }
    lines
}
