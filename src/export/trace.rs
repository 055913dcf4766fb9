//! Writes a run at full precision: the JSON Lines trace, and the CSV of positions. See
//! docs/runs.md.

use std::io::{self, Write};

use serde::Serialize;

use super::{ExportError, Output};
use crate::control::Switch;
use crate::geometry::Configuration;
use crate::sim::{Problem, Simulation};
use crate::tree::Tree;

/// One line of the trace.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Record<'a> {
    Header {
        radii: &'a [f64],
        #[serde(skip_serializing_if = "Option::is_none")]
        downwash: Option<f64>,
        alpha: f64,
        beta: f64,
        start_tree: String,
        goal_tree: String,
    },
    Tick {
        t: f64,
        x: &'a Configuration,
        #[serde(skip_serializing_if = "Option::is_none")]
        headings: Option<Vec<f64>>,
        /// Under a drive: the positions that `tree` and `field` belong to.
        #[serde(skip_serializing_if = "Option::is_none")]
        ideal: Option<&'a Configuration>,
        tree: String,
        target: &'a Configuration,
        field: Option<Configuration>,
    },
    Portal {
        t: f64,
        x: &'a Configuration,
        from: String,
        to: Vec<String>,
        target: &'a Configuration,
    },
    Transition {
        t: f64,
        x: &'a Configuration,
        from: String,
        to: String,
    },
    Event {
        t: f64,
        x: &'a Configuration,
        goal: Option<&'a Configuration>,
        goal_tree: String,
        alpha: f64,
        beta: f64,
    },
}

/// Writes the JSON Lines trace of a run.
pub(crate) struct Trace {
    output: Output,
    /// The tree as of the last line written. The two counts below are also as of that line.
    tree: Tree,
    targets: u64,
    transitions: u64,
}

impl Trace {
    pub(crate) fn new(output: Output, problem: &Problem) -> Result<Self, ExportError> {
        let ([tree, goal_tree], disks) = (problem.trees(), &problem.disks);
        let header = Record::Header {
            radii: disks.radii(),
            downwash: problem.world.environment.downwash,
            alpha: disks.alpha(),
            beta: disks.beta(),
            start_tree: tree.to_string(),
            goal_tree: goal_tree.to_string(),
        };
        let mut trace = Self { output, tree, targets: 0, transitions: 0 };
        trace.write(&header).map(|()| trace)
    }

    fn write(&mut self, record: &Record<'_>) -> Result<(), ExportError> {
        let written = serde_json::to_writer(&mut self.output, record).map_err(io::Error::from);
        written
            .and_then(|()| self.output.write_all(b"\n"))
            .map_err(|e| ExportError::writing(self.output.path())(e))
    }

    /// Writes the tree transitions and the portal that are new since the last call.
    pub(crate) fn decisions(&mut self, run: &Simulation) -> Result<(), ExportError> {
        let (t, x, strategy_state) = (run.time(), run.ideal_positions(), run.strategy_state());
        let new = run.transitions() - std::mem::replace(&mut self.transitions, run.transitions());
        for switch in &run.switches()[run.switches().len() - new as usize..] {
            let from = self.tree.to_string();
            match switch {
                Switch::Move(step) => self.tree.apply(&[*step]),
                Switch::Jump(tree) | Switch::Recluster(tree, _) => self.tree = tree.clone(),
            }
            self.write(&Record::Transition { t, x, from, to: self.tree.to_string() })?;
        }
        if std::mem::replace(&mut self.targets, run.targets()) != run.targets() {
            // Take the strategy's copy, because an equal tree may number its clusters differently.
            self.tree = strategy_state.tree.clone();
            if !strategy_state.moves().is_empty() {
                let to = strategy_state
                    .moves()
                    .iter()
                    .map(|&step| strategy_state.tree.after(step).to_string())
                    .collect();
                self.write(&Record::Portal {
                    t,
                    x,
                    from: strategy_state.tree.to_string(),
                    to,
                    target: run.target(),
                })?;
            }
        }
        Ok(())
    }

    /// Writes the state just after an event, then any transitions and portal that it caused.
    pub(crate) fn event(&mut self, run: &Simulation) -> Result<(), ExportError> {
        self.write(&Record::Event {
            t: run.time(),
            x: run.positions(),
            goal: run.goal(),
            goal_tree: run.goal_tree().to_string(),
            alpha: run.disks().alpha(),
            beta: run.disks().beta(),
        })?;
        self.decisions(run)
    }

    pub(crate) fn tick(&mut self, run: &Simulation) -> Result<(), ExportError> {
        let (x, tree, target) = (run.positions(), run.tree(), run.target());
        let follows = run.strategy().profile().follows_field;
        let field =
            follows.then(|| run.disks().field_of(tree, run.ideal_positions(), target).velocities);
        let (headings, ideal) = (run.headings(), run.drive().map(|_| run.ideal_positions()));
        self.write(&Record::Tick {
            t: run.time(),
            x,
            headings,
            ideal,
            tree: tree.to_string(),
            target,
            field,
        })
    }

    pub(crate) fn finish(self) -> Result<(), ExportError> {
        self.output.finish()
    }
}

/// Writes positions as CSV, with the columns `t,disk,x,y`, then `z`, `x4` and so on, or `heading`. Disks are
/// identified by number, so no text needs escaping.
pub(crate) struct PositionsCsv(Output);

impl PositionsCsv {
    pub(crate) fn new(mut output: Output, run: &Simulation) -> Result<Self, ExportError> {
        let mut axes = Vec::from_iter((0..run.positions().dimension()).map(crate::wording::axis));
        axes.extend(run.has_headings().then(|| "heading".to_owned()));
        writeln!(output, "t,disk,{}", axes.join(","))
            .map_err(ExportError::writing(output.path()))?;
        Ok(Self(output))
    }

    pub(crate) fn tick(&mut self, run: &Simulation) -> Result<(), ExportError> {
        let headings = run.headings().unwrap_or_default();
        let written = run.positions().points().zip(1_usize..).try_for_each(|(point, disk)| {
            write!(self.0, "{:?},{disk}", run.time())?;
            point
                .iter()
                .chain(headings.get(disk - 1))
                .try_for_each(|value| write!(self.0, ",{value:?}"))?;
            writeln!(self.0)
        });
        written.map_err(|error| ExportError::writing(self.0.path())(error))
    }

    pub(crate) fn finish(self) -> Result<(), ExportError> {
        self.0.finish()
    }
}
