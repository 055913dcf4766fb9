//! Decides what to open when several files arrive at once.

use std::path::PathBuf;

use crate::app::requests::FileRequest;
use crate::formats::input::{self, FileSystem};

/// The extensions of files that can name other files, such as a ROS map's image.
const NAMING_OTHERS: [&str; 4] = ["ron", "yaml", "yml", "scen"];

/// Two formations go to the import dialog, and recorded paths play on a map or a scene that comes with them.
/// Of any other files, only one is opened.
pub(in crate::app) fn requests_for_drop(files: Vec<PathBuf>) -> Vec<FileRequest> {
    let (paths, mut others): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| input::is_paths_file(file, &FileSystem));
    let are_formations = others.iter().all(|file| input::is_formation(file, &FileSystem));
    others.sort_by_key(|file| {
        let extension = file.extension().unwrap_or_default();
        !are_formations && !NAMING_OTHERS.iter().any(|other| extension.eq_ignore_ascii_case(other))
    });
    match (&others[..], paths.first()) {
        ([scene, ..], Some(paths)) => {
            vec![FileRequest::LoadWithPaths(scene.clone(), paths.clone())]
        }
        (_, Some(paths)) => vec![FileRequest::Load(paths.clone())],
        _ => others
            .into_iter()
            .take(if are_formations { 2 } else { 1 })
            .map(FileRequest::Load)
            .collect(),
    }
}
