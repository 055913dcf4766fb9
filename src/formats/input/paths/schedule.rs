//! The schedules of libMultiRobotPlanning: `schedule: {agent0: [{x: 0, y: 0, t: 0}, …], …}`. y runs up.
//!
//! A schedule can be far larger than other YAML files, so it is read event by event, and not as a tree.

use saphyr_parser::{Event, Parser};

use super::{ParsedPaths, Samples, finite, plain_schedule};
use crate::formats::input::file::InputFile;
use crate::formats::input::yaml;
use crate::scene::SceneError;
use crate::strategy::Units;
use crate::wording;

const STATE: &str = "a state such as {x: 1, y: 2, t: 0}";

pub(super) fn recognizes(file: &InputFile) -> bool {
    yaml::line_of(file, "schedule").is_some()
}

struct Reader<'a> {
    parser: Parser<'a, saphyr_parser::StrInput<'a>>,
    /// The line of the last event.
    line: usize,
    samples: Samples,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Result<Event<'a>, String> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => {
                self.line = span.start.line();
                Ok(event)
            }
            Some(Err(error)) => {
                self.line = error.marker().line();
                Err(format!("it is not valid YAML: {}", error.info()))
            }
            None => Err("it has no `schedule`".to_owned()),
        }
    }

    /// The next key of the mapping that is being read. `None` at its end.
    fn key(&mut self) -> Result<Option<std::borrow::Cow<'a, str>>, String> {
        match self.next()? {
            Event::Scalar(key, ..) => Ok(Some(key)),
            Event::MappingEnd => Ok(None),
            _ => Err("expected a name".to_owned()),
        }
    }

    fn skip_value(&mut self) -> Result<(), String> {
        let mut depth = 0;
        loop {
            match self.next()? {
                Event::MappingStart(..) | Event::SequenceStart(..) => depth += 1,
                Event::MappingEnd | Event::SequenceEnd => depth -= 1,
                _ => {}
            }
            if depth <= 0 {
                return Ok(());
            }
        }
    }

    fn file(&mut self) -> Result<(), String> {
        while !matches!(self.next()?, Event::MappingStart(..)) {}
        while let Some(key) = self.key()? {
            if key != "schedule" {
                self.skip_value()?;
            } else if matches!(self.next()?, Event::MappingStart(..)) {
                while let Some(name) = self.key()? {
                    self.agent(&name)?;
                }
            } else {
                return Err(
                    "`schedule` must give each agent's name and its list of states".to_owned()
                );
            }
        }
        Ok(())
    }

    fn agent(&mut self, name: &str) -> Result<(), String> {
        let robot = self.samples.new_robot(name)?;
        if !matches!(self.next()?, Event::SequenceStart(..)) {
            return Err(format!(
                "agent {} needs a list, with {STATE} for each step",
                wording::quoted(name)
            ));
        }
        loop {
            match self.next()? {
                Event::SequenceEnd => return Ok(()),
                Event::MappingStart(..) => self.state(robot)?,
                _ => return Err(format!("expected {STATE}")),
            }
        }
    }

    fn state(&mut self, robot: usize) -> Result<(), String> {
        let (first_line, mut values) = (self.line, [None; 3]);
        while let Some(key) = self.key()? {
            let Some(place) = ["x", "y", "t"].iter().position(|&known| known == key) else {
                self.skip_value()?;
                continue;
            };
            let value =
                if let Event::Scalar(text, ..) = self.next()? { finite(&text) } else { None };
            values[place] = Some(value.ok_or_else(|| format!("`{key}` must be a number"))?);
        }
        self.line = first_line;
        match values {
            [_, _, Some(t)] if t < 0.0 => Err("`t` must not be negative".to_owned()),
            [Some(x), Some(y), Some(t)] => self.samples.add(robot, t, &[x, y]),
            _ => Err(format!("expected {STATE}")),
        }
    }
}

/// An error comes with its line.
fn read_yaml(text: &str) -> Result<Samples, (usize, String)> {
    let samples = Samples::new(Units::CellsFromBottom, 2, false);
    let mut reader = Reader { parser: Parser::new_from_str(text), line: 1, samples };
    reader.file().map_err(|message| (reader.line, message))?;
    Ok(reader.samples)
}

pub(super) fn read(file: &InputFile) -> Result<ParsedPaths, SceneError> {
    let text = file.text()?;
    let samples = plain_schedule::read(text).map_or_else(|| read_yaml(text), Ok);
    let mut parsed = samples
        .map_err(|(line, message)| file.error_at(line, message))?
        .finish(0, "cells as (x, y), with y up")
        .map_err(|message| file.error(message))?;
    // The library's examples call the two files so.
    parsed.map_name =
        Some(file.title().replace("output", "input")).filter(|name| *name != file.title());
    Ok(parsed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_the_plain_reader_accepts_the_yaml_parser_reads_alike() {
        let indented = "statistics:\n  cost: 1\nschedule:\n  a0:\n    - x: 0\n      y: 1\n      t: 0\n    - x: 2\n      y: 3\n      t: 1\n  a1:\n    - x: 4\n      y: 5\n      t: 0\n";
        let flush = "cost: 9\nschedule:\n  a0:\n  - t: 0\n    x: 0\n    y: 1\n  a1:\n  - t: 0\n    x: 2\n    y: 3\nend: 1\n";
        for text in [indented, flush] {
            assert!(plain_schedule::read(text).is_some());
            for at in 0..text.len() {
                for (removed, new) in
                    [(0, ""), (1, ""), (0, " "), (0, "-"), (0, "\n"), (1, "x"), (1, "#")]
                {
                    let changed = [&text[..at], new, &text[at + removed..]].concat();
                    if let Some(plain) = plain_schedule::read(&changed) {
                        let parsed = read_yaml(&changed).map(|samples| samples.paths);
                        assert_eq!(Ok(plain.paths), parsed, "{changed}");
                    }
                }
            }
        }
    }
}
