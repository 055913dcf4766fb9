//! Tests of the scene file format, through the library's public interface.

mod errors;
mod fuzz;
mod large;
mod limits;
mod spellings;
mod versions;

use hiernav::Scene;

/// A file in format version 1 that uses every field. Every later release must still open it.
const VERSION_1: &str = include_str!("../data/version-1.ron");
const VERSION_2: &str = include_str!("../data/version-2.ron");
const VERSION_3: &str = include_str!("../data/version-3.ron");

#[test]
fn a_file_of_each_version_loads_and_prints_back_unchanged() {
    for text in [VERSION_1, VERSION_2, include_str!("../data/version-2-solid.ron"), VERSION_3] {
        let scene: Scene = text.parse().unwrap();
        assert_eq!(scene.to_string(), text.replace("\r\n", "\n"));
        assert!(scene.simulation().run(None).arrived);
    }
}

#[test]
fn every_example_in_the_docs_loads_and_arrives() {
    let pages = [
        include_str!("../../docs/scenes.md"),
        include_str!("../../docs/walls.md"),
        include_str!("../../docs/drives.md"),
        include_str!("../../README.md"),
    ];
    let examples = Vec::from_iter(pages.iter().flat_map(|page| page.split("```ron").skip(1)));
    assert!(examples.len() >= 4);
    for example in examples {
        let scene: Scene =
            example.split("```").next().unwrap().parse().unwrap_or_else(|error| panic!("{error}"));
        assert!(scene.simulation().run(None).arrived, "{scene}");
    }
}
