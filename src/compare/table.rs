//! Formats the results of a comparison as JSON, CSV or a Markdown table, and groups them for
//! plotting.

use serde_json::{Value, json};

use super::{Case, Row};
use crate::picture::plots::comparison::{RunGroup, median};
use crate::strategy::Strategy;
use crate::wording::{self, Named};

const COLUMNS: [&str; 16] = [
    "scene",
    "disks",
    "seed",
    "strategy",
    "arrived",
    "time",
    "ticks",
    "transitions",
    "min_clearance",
    "wall_clearance",
    "detour",
    "spread",
    "fallbacks",
    "peak_speed",
    "peak_acceleration",
    "error",
];

impl Case {
    /// The name under which runs are grouped. Generated scenes that differ only in seed share it.
    fn group_name(&self) -> String {
        match self {
            Self::Given(name, _) => name.clone(),
            Self::Generated(generator) => {
                format!("{} {}", generator.kind.name().to_lowercase(), self.disks())
            }
        }
    }

    fn disks(&self) -> usize {
        match self {
            Self::Given(_, scene) => scene.draft().disks.len(),
            Self::Generated(generator) => generator.disks.unwrap_or_default(),
        }
    }
}

impl Row<'_> {
    /// A sentence for each skipped event, which names the scene and the strategy.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let warning =
            |event| format!("{} under {}: {event}", self.case.group_name(), self.strategy);
        self.skipped_events.iter().map(warning)
    }

    /// The row as a JSON object: the scene and strategy, with the run's summary or its error.
    fn value(&self) -> Value {
        let mut value = match &self.outcome {
            Ok(summary) => json!(summary),
            Err(error) => {
                json!({ "strategy": self.strategy.name().to_lowercase(), "error": error })
            }
        };
        (value["scene"], value["disks"]) =
            (self.case.group_name().into(), self.case.disks().into());
        if let Case::Generated(generator) = self.case {
            value["seed"] = generator.seed.into();
        }
        value
    }
}

pub(crate) fn json(rows: &[Row<'_>]) -> String {
    format!("[{}]", Vec::from_iter(rows.iter().map(|row| row.value().to_string())).join(",\n "))
}

/// Formats one CSV cell. Text that a spreadsheet would read as a formula gets a leading apostrophe.
fn cell(value: &Value) -> String {
    let Value::String(text) = value else {
        return if value.is_null() { String::new() } else { value.to_string() };
    };
    let text = if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.clone()
    };
    if text.contains([',', ';', '"', '\t', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

pub(crate) fn csv(rows: &[Row<'_>]) -> String {
    let lines =
        rows.iter().map(Row::value).map(|value| COLUMNS.map(|key| cell(&value[key])).join(","));
    [COLUMNS.join(",")].into_iter().chain(lines).map(|line| line + "\n").collect()
}

/// Groups the rows by scene (or, for generated scenes, by number of disks) and by strategy.
pub(crate) fn groups<'a>(rows: &'a [Row<'_>], strategies: &[Strategy]) -> Vec<RunGroup<'a>> {
    let mut groups = Vec::new();
    for (scene_index, scene_rows) in
        rows.chunk_by(|a, b| a.case.group_name() == b.case.group_name()).enumerate()
    {
        for &strategy in strategies {
            let outcomes =
                scene_rows.iter().filter(|row| row.strategy == strategy).map(|row| &row.outcome);
            groups.push(RunGroup {
                scene_index,
                name: scene_rows[0].case.group_name(),
                disks: matches!(scene_rows[0].case, Case::Generated(_))
                    .then(|| scene_rows[0].case.disks()),
                strategy,
                attempts: outcomes.clone().count(),
                error: outcomes
                    .clone()
                    .find_map(|outcome| outcome.as_ref().err())
                    .map(String::as_str),
                runs: outcomes.flatten().collect(),
            });
        }
    }
    groups
}

/// A summary table in Markdown, with padded columns so that it is also readable in a terminal.
pub(crate) fn table(groups: &[RunGroup<'_>]) -> String {
    let header = [
        "Scene",
        "Strategy",
        "Arrived",
        "Time",
        "Detour",
        "Min clearance",
        "Spread",
        "Transitions",
    ]
    .map(str::to_owned);
    let line = |group: &RunGroup<'_>| {
        let median_text = |values: Vec<f64>, decimals: usize| {
            median(&values).map_or("-".to_owned(), |value| format!("{value:.decimals$}"))
        };
        let arrived = match (group.attempts, group.arrived().count()) {
            _ if group.runs.is_empty() => "cannot".to_owned(),
            (1, count) => ["no", "yes"][count].to_owned(),
            (attempts, count) => format!("{count}/{attempts}"),
        };
        [
            group.name.replace(char::is_control, " ").replace('|', "\\|"),
            group.strategy.name(),
            arrived,
            median_text(group.values(|run| Some(run.time)), 1),
            median_text(group.values(|run| run.detour), 2),
            group.min_clearance().map_or("-".to_owned(), wording::number),
            median_text(group.values(|run| Some(run.spread)), 2),
            median_text(group.values(|run| Some(run.transitions as f64)), 0),
        ]
    };
    let mut lines = Vec::from_iter([header].into_iter().chain(groups.iter().map(line)));
    let widths: [usize; 8] = std::array::from_fn(|column| {
        lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0)
    });
    lines.insert(1, widths.map(|width| "-".repeat(width)));
    let padded = |line: &[String; 8]| {
        String::from_iter(line.iter().zip(widths).map(|(cell, width)| format!("| {cell:width$} ")))
            + "|"
    };
    let errors =
        groups.iter().filter_map(|group| Some(format!("\n{}: {}.", group.name, group.error?)));
    let errors = String::from_iter(errors);
    Vec::from_iter(lines.iter().map(padded)).join("\n")
        + if errors.is_empty() { "" } else { "\n" }
        + &errors
}
