//! Tests of what whole frames show and say.

use super::frames::{FrameComposer, FrameInputs, Layout};
use super::*;
use crate::scene::{Layer, Scene, ThemeName};
use crate::sim::{ComparisonRuns, Player};
use crate::tick::tick_at;

/// A scene's run, drawn as in a video.
struct Film {
    scene: Scene,
    styles: DiskStyles,
    player: Player,
    comparisons: ComparisonRuns,
    theme: ThemeName,
}

impl Film {
    fn new(scene: Scene) -> Self {
        let (player, mut comparisons) =
            (Player::new(scene.problem().clone(), false), ComparisonRuns::default());
        comparisons.follow(&player, &scene.draft().compare);
        Self { styles: DiskStyles::new(&scene), scene, player, comparisons, theme: ThemeName::Dark }
    }

    fn built_in(name: &str) -> Self {
        Self::new(Scene::built_in(name).unwrap())
    }

    /// A scene of two disks that swap ends, with more fields.
    fn pair(fields: &str) -> Self {
        let disks = "[(start: (0, 0), goal: (9, 0)), (start: (9, 1), goal: (0, 1))]";
        Self::new(format!("(version: 3, disks: {disks}, {fields})").parse().unwrap())
    }

    fn at(&mut self, seconds: f64) -> Moment<'_> {
        let (tick, mut look) = (tick_at(seconds), ViewOptions::of(&self.scene, self.theme));
        while !self.comparisons.approach(&mut self.player, tick) {}
        look.layers = self.scene.directives(tick).layers.unwrap_or(look.layers);
        Moment::new(&self.player, 0.0, &self.styles, look).with_comparisons(&self.comparisons)
    }

    fn shapes(&mut self, seconds: f64, layout: Layout) -> Vec<Shape> {
        let directives = self.scene.directives(tick_at(seconds));
        let inputs = FrameInputs {
            camera_mode: directives.camera,
            caption: None,
            end: 600,
            seconds: 0.0,
            inspection: None,
            tree_space: directives.tree_space,
            pointer: None,
        };
        let mut composer = FrameComposer::new(Size { width: 1280, height: 720 }, layout);
        flattened(composer.frame(&self.at(seconds), inputs).shapes)
    }

    fn texts(&mut self, seconds: f64, layout: Layout) -> Vec<String> {
        text_boxes(self.shapes(seconds, layout)).into_iter().map(|(text, _)| text).collect()
    }
}

fn flattened(shapes: Vec<Shape>) -> Vec<Shape> {
    let parts = |shape: Shape| match shape {
        Shape::Clipped { shapes, .. } => flattened(shapes),
        shape => vec![shape],
    };
    shapes.into_iter().flat_map(parts).collect()
}

fn text_boxes(shapes: Vec<Shape>) -> Vec<(String, Rect)> {
    let text_box = |shape: Shape| {
        let Shape::Text { at, text, size, align, .. } = shape else { return None };
        let width = font::width(&text, size);
        Some((text, Rect::around(at + point(width * (0.5 - align.share()), 0.0), width, size)))
    };
    shapes.into_iter().filter_map(text_box).collect()
}

#[test]
fn the_tour_shows_nothing_before_the_caption_that_explains_it() {
    let mut tour = Film::built_in("tour");
    let captions =
        Vec::from_iter((0..130).map(|second| {
            tour.scene.directives(tick_at(second.into())).caption.unwrap().to_owned()
        }));
    let explained = |word: &str| captions.iter().position(|text| text.contains(word)).unwrap();
    let (mut texts, mut layers) = (Vec::new(), Vec::new());
    for second in (0..130).map(f64::from) {
        texts.push(tour.texts(second, Layout::Trees).join("|").to_lowercase());
        let moment = tour.at(second);
        layers.push([Layer::Lines, Layer::Portal].map(|layer| moment.shows(layer)));
    }
    for (shown, word) in
        [("tree", "tree"), ("move", "NNI move"), ("|b|", "NNI move"), ("attract", "Modes")]
    {
        assert_eq!(
            texts.iter().position(|text| text.contains(shown)),
            Some(explained(word)),
            "{shown}"
        );
    }
    for (index, word) in ["Lines", "portal"].into_iter().enumerate() {
        assert_eq!(layers.iter().position(|shown| shown[index]), Some(explained(word)), "{word}");
    }
    assert!(texts[0].contains("the disks hold still"));
    assert!(texts[50].contains("holding still. move 1 of 3"));
    assert!(texts[128].contains("arrived"));
}

#[test]
fn only_a_lesson_withholds_topics_and_only_those_that_it_introduces() {
    let shown = |first_event: &str| {
        let events = format!("layers: [Goals], events: [{first_event}, (at: 5, layers: [Lines])]");
        let layers = Film::pair(&events).at(0.0).look.layers;
        [layers.shows_trees(), layers.shows_moves(), layers.shows_modes()]
    };
    assert_eq!(shown(r#"(at: 0, caption: "a", hold: 1)"#), [false, true, true]);
    assert_eq!(shown(r#"(at: 0, caption: "a")"#), [true; 3]);
    assert_eq!(shown("(at: 0, hold: 1)"), [true; 3]);
}

#[test]
fn lines_are_off_by_default_where_they_steer_nothing() {
    let wall = "obstacles: [Circle(center: (4, 8), radius: 1)]";
    let has_lines = |fields: &str, seconds: f64| {
        Vec::from_iter(Film::pair(fields).at(seconds).all().map(|pane| pane.shows(Layer::Lines)))
    };
    assert_eq!(has_lines("compare: [Direct, Orca]", 0.0), [true, true, false]);
    assert_eq!(has_lines(wall, 0.0), [false]);
    assert_eq!(has_lines("events: [(at: 1, strategy: Orca)]", 0.5), [true]);
    assert_eq!(has_lines("events: [(at: 1, strategy: Orca)]", 1.5), [false]);
    assert_eq!(has_lines(&format!("{wall}, layers: [Lines]"), 0.0), [true]);
    assert_eq!(
        has_lines("strategy: Orca, layers: [Goals, Lines, Portal, Labels, Trails]", 0.0),
        [true]
    );
    // Choosing another layer is no choice about the lines.
    let unchosen = crate::scene::Layers::unchosen();
    assert!(!unchosen.with(Layer::Hulls, true).for_run(false).has(Layer::Lines));
    assert!(unchosen.with(Layer::Lines, true).for_run(false).has(Layer::Lines));
}

#[test]
fn no_scene_says_arrived_before_its_last_event() {
    let mut waits = Vec::new();
    for name in ["drone-show", "show", "errands"] {
        let mut film = Film::built_in(name);
        let ticks = (0..film.scene.problem().script.last().unwrap().tick).step_by(6);
        let lines =
            Vec::from_iter(ticks.map(|tick| status::line(&film.at(crate::tick::seconds(tick)))));
        assert!(!lines.contains(&"Arrived".to_owned()), "{name}");
        waits.push(lines.iter().any(|line| line.starts_with("In position")));
    }
    // The drones complete a formation before the next is due, which `show` does not.
    assert_eq!(waits[..2], [true, false]);
    let mut panes = Film::pair("compare: [Direct], events: [(at: 30, goals: {1: (9, 9)})]");
    let mut count = |seconds: f64, word: &str| {
        panes.texts(seconds, Layout::Canvas).iter().filter(|text| *text == word).count()
    };
    assert_eq!(
        [count(29.0, "arrived"), count(29.0, "in position"), count(60.0, "arrived")],
        [0, 2, 2]
    );
}

#[test]
fn a_negative_margin_is_explained() {
    // The centres are on their sides of the bisector x = 0, but disk 1 reaches across it.
    for (radius, is_negative) in [(3.0, true), (1.0, false)] {
        let scene = format!(
            "(disks: [(start: (-2, 0), goal: (-9, 0), radius: {radius}), (start: (2, 0), goal: (9, 0), radius: 0.5)])"
        );
        let mut film = Film::new(scene.parse().unwrap());
        let moment = film.at(0.0);
        let root = Focus { side: Side::Current, cluster: moment.run.tree().root() };
        let card = status::about(&moment, root).join(" ");
        assert_eq!(card.contains("only centres must stay on their side"), is_negative, "{card}");
    }
}

#[test]
fn the_texts_of_pane_headers_never_overlap() {
    let mut film = Film::pair("compare: [Paper, Direct, Orca], layers: []");
    let moment = film.at(0.5);
    for width in (280..1400).step_by(22).map(f64::from) {
        let (rect, mut picture) = (Rect::sized(width, 560.0), Picture::default());
        let views =
            frames::panes::views(&moment, camera::ViewBounds::of(&moment).fit(), rect, true, false);
        frames::panes::draw(&mut picture, &moment, &views, canvas::Marks::default());
        let boxes = text_boxes(flattened(picture.shapes));
        assert!(boxes.len() >= 4 * 8);
        for (index, (text, a)) in boxes.iter().enumerate() {
            // The canvas is 478 pixels wide in a window of 1024.
            assert!(width < 478.0 || !text.contains('…'), "{text} at {width}");
            for (other, b) in &boxes[..index] {
                let is_apart = a.right <= b.left
                    || b.right <= a.left
                    || a.bottom <= b.top
                    || b.bottom <= a.top;
                assert!(is_apart, "{text} and {other} at {width}");
            }
        }
    }
}

#[test]
fn plots_and_trees_name_their_strategy_in_a_comparison() {
    let texts = Film::pair("strategy: Direct, compare: [Orca]").texts(0.5, Layout::Plots);
    for wanted in ["Plots of Direct (the first pane)", "Current tree (Direct)"] {
        assert!(texts.iter().any(|text| text == wanted), "{texts:?}");
    }
}

#[test]
fn goal_rings_stand_out_on_a_large_map_in_both_themes() {
    for (count, theme) in
        [8, 200].into_iter().flat_map(|count| [(count, ThemeName::Dark), (count, ThemeName::Light)])
    {
        let disks = String::from_iter(
            (0..count).map(|k| format!("(start: ({0}, 0), goal: ({0}, 900)),", 6 * k)),
        );
        let scene = format!("(layers: [Goals], disks: [{disks}])").parse().unwrap();
        let background = Theme::named(theme).background;
        let mut rings = 0;
        for shape in (Film { theme, ..Film::new(scene) }).shapes(0.0, Layout::Canvas) {
            let Shape::Ring { radius, pen, .. } = shape else { continue };
            let seen = background.mixed(pen.color, f64::from(pen.color.0[3]) / 255.0);
            assert!(radius >= 4.0 && pen.width >= 1.4, "{radius}, {pen:?}");
            // WCAG's minimum contrast for graphics is 3.
            assert!(seen.contrast(background) >= 3.0, "{pen:?} in {theme:?}");
            rings += 1;
        }
        assert_eq!(rings, count);
    }
}

#[test]
fn the_timeline_marks_a_skipped_event_once_it_is_passed() {
    let wall = "(at: 1, obstacles: [Box(min: (1, -3), max: (8, 4))])";
    let mut film = Film::pair(&format!("strategy: Direct, max_speed: 2, events: [{wall}]"));
    for (seconds, wanted) in [(0.5, vec![]), (1.5, vec![300.0])] {
        let mut picture = Picture::default();
        plots::timeline::draw(&mut picture, &film.at(seconds), Rect::sized(600.0, 36.0), 120);
        let marks = text_boxes(picture.shapes).into_iter().filter(|(text, _)| text == "!");
        assert_eq!(Vec::from_iter(marks.map(|(_, rect)| rect.center().x.round())), wanted);
    }
}

#[test]
fn the_canvas_alone_shows_which_disks_leave_which_and_whom_they_join() {
    for name in ["welcome", "paper-16", "tight-grid", "cube"] {
        let mut film = Film::built_in(name);
        for seconds in [0.0, 0.7, 1.4, 2.1, 2.8] {
            let shown = film.at(seconds).moves.len();
            let texts = text_boxes(film.shapes(seconds, Layout::Canvas));
            for letter in ['A', 'B', 'C'] {
                let letters = texts.iter().filter(|(text, _)| text.starts_with(letter));
                assert!(shown > 0 && letters.count() == shown, "{letter} in {name} at {seconds}");
            }
        }
    }
}

#[test]
fn the_status_line_colours_a_move_and_still_names_it_just_after_it_is_made() {
    let mut film = Film::built_in("welcome");
    let triplet = Theme::named(ThemeName::Dark).triplet;
    let colored = film.shapes(0.0, Layout::Trees).into_iter().filter_map(|shape| match shape {
        Shape::Text { text, color, .. } if text.starts_with("disk ") => Some((text, color)),
        _ => None,
    });
    let expected = [("disk 3", 1), ("disk 2", 0), ("disk 6", 2)];
    assert_eq!(Vec::from_iter(colored), expected.map(|(text, role)| (text.into(), triplet[role])));

    film.at(5.0);
    let made = crate::tick::seconds(film.player.history().marks()[0].tick);
    let line = status::line(&film.at(made));
    assert_eq!(line, "Move made: disk 3 has left disk 2 and joined disk 6");
    assert!(status::line(&film.at(made).with_inspector(true)).starts_with("Move 2 of 5"));
    assert!(status::line(&film.at(made + 0.5)).starts_with("Move 2 of 5"));
}
