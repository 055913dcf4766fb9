//! The solutions of EECBS and MAPF-LNS2: a line for each agent, `Agent 0: (16,5)->(15,5)->`. A pair is a row
//! and a column.

use super::{ParsedPaths, Samples, take_pair};
use crate::formats::input::file::{InputFile, numbered_lines};
use crate::scene::SceneError;
use crate::strategy::Units;
use crate::wording;

pub(super) fn recognizes(file: &InputFile) -> bool {
    file.lines().take(5).any(|line| split_agent(line).is_some())
}

/// An agent's number, and the rest of its line.
fn split_agent(line: &str) -> Option<(u64, &str)> {
    let rest = line
        .get("agent".len()..)
        .filter(|_| line[.."agent".len()].eq_ignore_ascii_case("agent"))?;
    let (number, rest) = rest.strip_prefix([' ', '\t'])?.split_once(':')?;
    Some((number.trim().parse().ok()?, rest.trim_start()))
}

fn read_line(line: &str, samples: &mut Samples) -> Result<(), String> {
    let (agent, mut rest) = split_agent(line).ok_or_else(|| {
        format!("expected a path such as Agent 0: (1,2)->(1,3), found {}", wording::quoted(line))
    })?;
    let robot = samples.new_robot(&agent.to_string())?;
    for step in 0_u32.. {
        let ([row, column], _) = take_pair(&mut rest)?;
        samples.add(robot, step.into(), &[column, row])?;
        rest = rest.strip_prefix("->").unwrap_or(rest).trim_start();
        if rest.is_empty() {
            break;
        }
    }
    Ok(())
}

pub(super) fn read(file: &InputFile) -> Result<ParsedPaths, SceneError> {
    let mut samples = Samples::new(Units::CellsFromTop, 2, false);
    for (number, line) in numbered_lines(file.text()?).filter(|line| !line.1.starts_with('#')) {
        read_line(line, &mut samples).map_err(|message| file.error_at(number, message))?;
    }
    samples
        .finish(0, "cells as (row, column); disk 1 is the first agent")
        .map_err(|message| file.error(message))
}
