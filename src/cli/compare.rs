//! `hiernav compare`: runs several strategies on several scenes, and writes a table, CSV or plot.

use std::io::Write;

use super::args::CompareOptions;
use super::progress::Progress;
use super::scenes::{check_outputs, load_scene, warn_of_collisions};
use super::{Failure, check_distinct, note, print_summary, warn};
use crate::compare::{self, Batch, Case, MAX_RUNS, Row};
use crate::export::{ExportError, ImageFile, Output};
use crate::picture::plots::comparison;
use crate::picture::{Picture, Theme};
use crate::platform::thread;
use crate::scene::Generator;
use crate::strategy::Strategy;

/// The scenes to compare on. `strategies` is how many strategies will run on each.
fn cases(options: &CompareOptions, strategies: usize) -> Result<Vec<Case>, Failure> {
    let mut disk_counts =
        if options.disks.is_empty() { vec![16, 32, 64] } else { options.disks.clone() };
    disk_counts.sort_unstable();
    disk_counts.dedup();
    let seeds = options.seeds.unwrap_or(10);
    let runs = strategies
        * options.generate.map_or(options.scenes.len(), |_| disk_counts.len() * seeds as usize);
    if runs > MAX_RUNS {
        return Err(Failure::Usage(format!("that makes {runs} runs, and the limit is {MAX_RUNS}")));
    }
    let Some(kind) = options.generate else {
        let load = |path: &std::path::PathBuf| {
            let scene = load_scene(path, &options.recording)?;
            check_outputs(path, &scene, &[options.csv.as_deref(), options.output.as_deref()])?;
            warn_of_collisions(&scene);
            Ok(Case::Given(path.display().to_string(), scene.into()))
        };
        return options.scenes.iter().map(load).collect();
    };
    check_distinct(&[options.csv.as_deref(), options.output.as_deref()])?;
    let generator = |disks: usize, seed: u64| {
        Case::Generated(Generator { kind, disks: Some(disks), seed, text: "HI".to_owned() })
    };
    Ok(disk_counts
        .into_iter()
        .flat_map(|disks| (1..=seeds).map(move |seed| generator(disks, seed)))
        .collect())
}

pub(super) fn compare(options: &CompareOptions) -> Result<(), Failure> {
    let mut strategies = options.strategies.clone().unwrap_or(Strategy::offered(false).collect());
    let cases = cases(options, strategies.len())?;
    let has_paths =
        |case: &Case| matches!(case, Case::Given(_, scene) if scene.problem().paths.is_some());
    if options.strategies.is_none() && cases.iter().all(has_paths) {
        strategies = vec![Strategy::Recorded, Strategy::Direct];
    }
    let sweep =
        Batch { cases, strategies, max_speed: options.max_speed, max_time: options.max_time };
    let has_limit =
        |case: &Case| matches!(case, Case::Given(_, scene) if scene.problem().max_speed.is_some());
    if let (None, false, Some(warning)) = (
        sweep.max_speed,
        sweep.cases.iter().all(has_limit),
        Strategy::speed_warning(&sweep.strategies),
    ) {
        note(format!("{warning} To compare times, give --max-speed."));
    }
    let progress = Progress::new();
    let plot = options.output.as_deref().map(ImageFile::create).transpose()?;
    let csv = options.csv.as_deref().map(Output::create).transpose()?;
    let threads = options.threads.unwrap_or(thread::core_count());
    let rows = sweep.run(threads, |fraction| progress.report("Comparing", fraction))?;
    drop(progress);
    rows.iter().flat_map(Row::warnings).for_each(warn);

    let groups = compare::groups(&rows, &sweep.strategies);
    if let Some(mut csv) = csv {
        csv.write_all(compare::csv(&rows).as_bytes()).map_err(ExportError::writing(csv.path()))?;
        csv.finish()?;
    }
    if let Some(plot) = plot {
        let (mut picture, theme) = (Picture::default(), Theme::named(options.theme));
        comparison::draw(&mut picture, theme, options.size.logical(), &groups);
        plot.write(&picture, options.size, theme.background)?;
    }
    let text = if options.json { compare::json(&rows) } else { compare::table(&groups) };
    print_summary(&[options.csv.as_deref(), options.output.as_deref()], text)
}
