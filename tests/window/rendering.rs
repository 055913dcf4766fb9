//! Compares screenshots from the GPU and CPU renderers.

use super::desktop::Desktop;
use super::*;

#[test]
#[ignore = "needs Xvfb"]
fn both_renderers_draw_the_same_picture_with_the_disks_in_their_colours() {
    // Together these cases cover every kind of shape, both themes and both scale factors.
    for (scene, keys, scale) in
        [("welcome", "f", 1.0), ("cube", "f", 1.0), ("paper-4", "t p", 1.0), ("paper-6", "f", 2.0)]
    {
        let [gpu, cpu] = ["gpu", "cpu"].map(|renderer| {
            let mut app = Desktop::new();
            (app.renderer, app.scale) = (Some(renderer), scale);
            app.start(&[scene, "--paused"]);
            app.until_idle();
            app.keys(keys);
            let ([x, y], pixels) =
                (screen_position(&app.until_idle(), "disks", 3), app.screenshot([1280, 720]));
            let beside_label = &pixels[3 * (1280 * y as usize + x as usize + 15)..][..3];
            assert!(
                scene != "welcome" || beside_label == [0x10, 0xad, 0x82],
                "{renderer}: {beside_label:?}"
            );
            pixels
        });
        let differing = gpu.iter().zip(&cpu).filter(|(a, b)| a.abs_diff(**b) > 12).count();
        assert!(differing < gpu.len() / 2000, "{differing} values differ in {scene}");
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn what_the_pointer_highlights_is_not_in_a_saved_figure() {
    let app = Desktop::with(&["welcome", "--paused"]);
    app.keys("shift+s");
    app.point(screen_position(&app.until_idle(), "disks", 1));
    assert_eq!(app.until_idle()["lit"], true);
    app.keys("shift+s");
    let figure =
        |number: u8| std::fs::read(app.path(&format!("welcome-figure-{number}.svg"))).unwrap();
    assert!(figure(1) == figure(2));
}
