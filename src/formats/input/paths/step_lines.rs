//! The solutions of LaCAM and PIBT: an optional header of `key=value` lines, and then a line for each step,
//! `0:(x,y),(x,y),`. y runs down.

use std::f64::consts::{FRAC_PI_2, PI};

use super::{ParsedPaths, Samples, take_pair};
use crate::formats::input::file::{InputFile, numbered_lines};
use crate::scene::SceneError;
use crate::strategy::Units;
use crate::wording;

/// The directions that a cell's third field may name, as headings in a scene, whose y runs up.
const DIRECTIONS: [(&str, f64); 4] =
    [("X_PLUS", 0.0), ("Y_MINUS", FRAC_PI_2), ("X_MINUS", PI), ("Y_PLUS", -FRAC_PI_2)];

pub(super) fn recognizes(file: &InputFile) -> bool {
    let is_key =
        |line: &str| ["solution=", "solved=", "map_file="].iter().any(|key| line.starts_with(key));
    file.lines()
        .take(40)
        .any(|line| is_key(line) || split_step(line).is_some_and(|step| step.1.starts_with('(')))
}

/// A step's number, and the rest of its line.
fn split_step(line: &str) -> Option<(u32, &str)> {
    let (number, rest) = line.split_once(':')?;
    Some((number.trim().parse().ok()?, rest.trim_start()))
}

/// A cell, and the heading there if the file names one.
type Pose = ([f64; 2], Option<f64>);

fn read_poses(mut rest: &str, poses: &mut Vec<Pose>) -> Result<(), String> {
    poses.clear();
    while !rest.is_empty() && poses.len() <= crate::scene::MAX_DISKS {
        let (cell, word) = take_pair(&mut rest)?;
        poses.push((
            cell,
            DIRECTIONS.iter().find(|known| Some(known.0) == word).map(|known| known.1),
        ));
        // In pickup and delivery, the agent's target and task follow: `->(x,y):task`.
        if let Some(target) = rest.strip_prefix("->") {
            rest = target.trim_start();
            take_pair(&mut rest)?;
            rest = rest.trim_start_matches(|letter: char| {
                letter.is_ascii_digit() || ":-".contains(letter)
            });
        }
        rest = rest.trim_start_matches([',', ' ', '\t']);
    }
    Ok(())
}

pub(super) fn read(file: &InputFile) -> Result<ParsedPaths, SceneError> {
    let lines = || numbered_lines(file.text().unwrap_or_default());
    let header_end = lines().find(|line| line.1.starts_with("solution=")).map(|line| line.0);
    let is_header = |&(number, line): &(usize, &str)| {
        header_end.map_or(split_step(line).is_none() && line.contains('='), |end| number <= end)
    };
    let header = |key: &str| {
        lines().take_while(is_header).find_map(|(number, line)| {
            Some((number, line.strip_prefix(key)?.strip_prefix('=')?.trim()))
        })
    };
    let stated = |key: &str| header(key).and_then(|entry| entry.1.parse::<usize>().ok());

    let (mut samples, mut poses, mut last) = (None::<Samples>, Vec::new(), None);
    let mut agents = stated("agents");
    for (number, line) in lines().skip_while(is_header).filter(|line| !line.1.starts_with('#')) {
        let mut read_step = || {
            let (step, rest) = split_step(line).ok_or_else(|| {
                format!("expected a step such as 0:(1,2),(3,4), found {}", wording::quoted(line))
            })?;
            if let Some((_, before)) =
                last.replace((number, step)).filter(|before| before.1 >= step)
            {
                return Err(format!("step {step} comes after step {before}"));
            }
            read_poses(rest, &mut poses)?;
            let has_headings = poses.iter().all(|pose| pose.1.is_some());
            let samples =
                samples.get_or_insert_with(|| Samples::new(Units::CellsFromTop, 2, has_headings));
            (samples.paths.robots.len()..poses.len())
                .try_for_each(|_| samples.add_robot(None).map(drop))?;
            let expected = *agents.get_or_insert(poses.len());
            if poses.len() != expected {
                return Err(format!(
                    "step {step} has {}, but there are {expected}",
                    wording::count(poses.len(), "agent")
                ));
            } else if samples.paths.has_headings && !has_headings {
                return Err("every agent needs a direction, as in the first step: X_PLUS, X_MINUS, Y_PLUS or Y_MINUS".to_owned());
            }
            let stride = samples.paths.stride();
            poses.iter().enumerate().try_for_each(|(robot, &([x, y], heading))| {
                samples.add(robot, step.into(), &[x, y, heading.unwrap_or(0.0)][..stride])
            })
        };
        read_step().map_err(|message| file.error_at(number, message))?;
    }
    let (Some(samples), Some((last_line, last_step))) = (samples, last) else {
        return Err(match header("solved") {
            Some((line, "0")) => file
                .error_at(line, "the planner found no solution (solved=0), so there are no steps"),
            _ => file.error_at(
                lines().last().map_or(1, |line| line.0),
                "the file ends before its first step",
            ),
        });
    };
    if let Some(makespan) = stated("makespan").filter(|&makespan| makespan > last_step as usize) {
        return Err(file.error_at(
            last_line,
            format!("the file ends at step {last_step}, but its makespan is {makespan}"),
        ));
    }
    let mut parsed = samples
        .finish(0, "cells as (x, y), with y down; disk 1 is the first agent")
        .map_err(|message| file.error(message))?;
    parsed.map_name = header("map_file").map(|entry| entry.1.to_owned());
    if matches!(header("solved"), Some((_, "0"))) {
        parsed.notes.push("The planner says that this is no solution (solved=0).".to_owned());
    }
    let mut goals = Vec::new();
    if header("goals").is_some_and(|entry| read_poses(entry.1, &mut goals).is_ok()) {
        let ends = goals.iter().zip(&poses).enumerate();
        let missed =
            Vec::from_iter(ends.filter(|(_, (goal, end))| goal.0 != end.0).map(|end| end.0));
        parsed.notes.extend((!missed.is_empty()).then(|| {
            let disks = wording::set(missed.into_iter());
            format!("The paths of disks {disks} do not end at the file's own `goals`.")
        }));
    }
    Ok(parsed)
}
