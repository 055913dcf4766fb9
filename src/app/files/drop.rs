//! Decides what to open when several files arrive at once.

use std::path::{Path, PathBuf};

use super::chosen::ChosenFiles;
use crate::formats::input::{self, has_extension};
use crate::wording;

/// The extensions of the files that are opened in preference to others, each with the extensions of the
/// files that it may name, such as a ROS map's image.
const NAMING_OTHERS: [(&str, &[&str]); 4] =
    [("ron", &[]), ("yaml", &["pgm", "png"]), ("yml", &["pgm", "png"]), ("scen", &["map"])];

#[derive(Debug, PartialEq)]
pub(in crate::app) enum Opening {
    File(PathBuf),
    /// A scene or a map, and recorded paths to play in it.
    WithPaths {
        setting: PathBuf,
        paths: PathBuf,
    },
    /// One or two files for the import dialog.
    Formations(Vec<PathBuf>),
}

/// The extensions of the files that `file` may name. `None` if it is of no kind in [`NAMING_OTHERS`].
fn named_extensions(file: &Path) -> Option<&'static [&'static str]> {
    NAMING_OTHERS.iter().find(|kind| has_extension(file, kind.0)).map(|kind| kind.1)
}

impl ChosenFiles {
    /// What to open, and a note that names the files that are left out, if any.
    pub(in crate::app) fn opening(&self) -> Option<(Opening, Option<String>)> {
        let files = self.source.files();
        let (mut paths, mut others): (Vec<_>, Vec<_>) =
            self.paths.iter().cloned().partition(|file| input::is_paths_file(file, files));
        let are_formations = others.iter().all(|file| input::is_formation(file, files));
        let opening = if others.is_empty() {
            if paths.is_empty() {
                return None;
            }
            Opening::File(paths.remove(0))
        } else if are_formations && paths.is_empty() {
            Opening::Formations(others.drain(..others.len().min(2)).collect())
        } else {
            others.sort_by_key(|file| named_extensions(file).is_none());
            let setting = others.remove(0);
            let named = named_extensions(&setting).unwrap_or_default();
            others.retain(|file| !named.iter().any(|extension| has_extension(file, extension)));
            match paths.is_empty() {
                true => Opening::File(setting),
                false => Opening::WithPaths { setting, paths: paths.remove(0) },
            }
        };
        let name = |file: &PathBuf| file.file_name().unwrap_or_default().display().to_string();
        let left_out = Vec::from_iter(others.iter().chain(&paths).map(name)).join(", ");
        let note = format!(
            "Only one scene can be open. Left out: {}.",
            wording::shortened(&left_out, 120)
        );
        Some((opening, (!left_out.is_empty()).then_some(note)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::files::Source;
    use crate::formats::input::GivenFiles;

    fn opening(names: &[&str]) -> (Opening, Option<String>) {
        let mut files = GivenFiles::default();
        for name in names {
            let text = match *name {
                "log.csv" => "t,disk,x,y\n0,1,0,0\n",
                "map.yaml" => "image: map.pgm\nresolution: 0.05\n",
                _ => "",
            };
            files.insert(name.as_ref(), text.into());
        }
        let paths = names.iter().map(PathBuf::from).collect();
        ChosenFiles { paths, source: Source::Given(files) }.opening().unwrap()
    }

    #[test]
    fn files_that_belong_together_open_together_and_the_rest_are_named() {
        let on_map = Opening::WithPaths { setting: "map.yaml".into(), paths: "log.csv".into() };
        assert_eq!(opening(&["log.csv", "map.pgm", "map.yaml"]), (on_map, None));
        let formations = Opening::Formations(vec!["a.csv".into(), "b.csv".into()]);
        assert_eq!(opening(&["a.csv", "b.csv"]), (formations, None));
        let (first, note) = opening(&["a.ron", "b.ron"]);
        assert_eq!(first, Opening::File("a.ron".into()));
        assert!(note.unwrap().ends_with("Left out: b.ron."));
    }
}
