//! The schedules of libMultiRobotPlanning: `schedule: {agent0: [{x: 0, y: 0, t: 0}, …], …}`. y runs up.
//!
//! A schedule can be far larger than other YAML files, so it is read event by event, and not as a tree.

use saphyr_parser::{Event, Parser};

use super::{ParsedPaths, Samples, finite};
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

pub(super) fn read(file: &InputFile) -> Result<ParsedPaths, SceneError> {
    let samples = Samples::new(Units::CellsFromBottom, 2, false);
    let mut reader = Reader { parser: Parser::new_from_str(file.text()?), line: 1, samples };
    reader.file().map_err(|message| file.error_at(reader.line, message))?;
    let mut parsed = reader
        .samples
        .finish(0, "cells as (x, y), with y up")
        .map_err(|message| file.error(message))?;
    // The library's examples call the two files so.
    parsed.map_name =
        Some(file.title().replace("output", "input")).filter(|name| *name != file.title());
    Ok(parsed)
}
