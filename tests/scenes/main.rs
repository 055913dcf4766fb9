//! Scene files as people really write them, through the library's public interface.

mod faults;
mod fuzz;
mod spellings;

use hiernav::Scene;

/// The first version of the format, with every field that it has. It must open for good.
const VERSION_1: &str = include_str!("../data/version-1.ron");
const VERSION_2: &str = include_str!("../data/version-2.ron");

#[test]
fn a_scene_of_each_version_opens_whole() {
    for text in [VERSION_1, VERSION_2, include_str!("../data/version-2-solid.ron")] {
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
