//! What reaches the screen.

use super::desktop::Desktop;
use super::*;

/// Red, green and blue, row by row.
fn screenshot(app: &Desktop) -> Vec<u8> {
    let grab = r#"ffmpeg -v error -f x11grab -draw_mouse 0 -s 1280x720 -i "$DISPLAY" -frames:v 1 -f rawvideo -pix_fmt rgb24 -"#;
    let pixels = app.command("sh").args(["-c", grab]).output().unwrap().stdout;
    assert_eq!(pixels.len(), 1280 * 720 * 3);
    pixels
}

#[test]
#[ignore = "needs Xvfb"]
fn both_renderers_draw_the_same_picture_with_the_disks_in_their_colours() {
    // Between them these draw every kind of shape, in both themes and at both scales.
    for (scene, keys, scale) in
        [("welcome", "f", 1.0), ("cube", "f", 1.0), ("paper-4", "t p", 1.0), ("paper-6", "f", 2.0)]
    {
        let [card, app] = ["gpu", "cpu"].map(|renderer| {
            let mut app = Desktop::new();
            (app.renderer, app.scale) = (Some(renderer), scale);
            app.start(&[scene, "--paused"]);
            app.at_rest();
            app.keys(keys);
            let ([x, y], pixels) = (shown(&app.at_rest(), "disks", 1), screenshot(&app));
            let beside_label = &pixels[3 * (1280 * y as usize + x as usize + 15)..][..3];
            assert!(
                scene != "welcome" || beside_label == [0xe6, 0x9f, 0x00],
                "{renderer}: {beside_label:?}"
            );
            pixels
        });
        let unlike = card.iter().zip(&app).filter(|(a, b)| a.abs_diff(**b) > 12).count();
        assert!(unlike < card.len() / 2000, "{unlike} values differ in {scene}");
    }
}
