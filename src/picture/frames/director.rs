//! One frame of a video: the canvas, with or without panels, under a camera that moves smoothly.

use crate::clock::TICK;
use crate::picture::camera::{Camera, Subject};
use crate::picture::canvas::inspector::Inspection;
use crate::picture::canvas::{self, Marks};
use crate::picture::trees::TreePair;
use crate::picture::{Align, Moment, Picture, Projection, Rect, Size, font, plots, point, status};
use crate::scene::Shot;
use crate::words::Named;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Layout {
    Canvas,
    #[default]
    Trees,
    Plots,
}

impl Named for Layout {
    const KIND: &'static str = "layout";
    const ALL: &'static [Self] = &[Self::Canvas, Self::Trees, Self::Plots];
}

/// What a frame shows besides the moment.
#[derive(Clone, Copy)]
pub(crate) struct Direction<'a> {
    pub(crate) shot: Shot,
    /// Empty between the captions of a scene that has some, so that their room stays free.
    pub(crate) caption: Option<&'a str>,
    /// The last tick of the plots.
    pub(crate) end: u64,
    /// The time since the frame before, for the camera and the trees to ease by.
    pub(crate) seconds: f64,
    pub(crate) inspection: Option<&'a Inspection>,
}

/// Composes frame after frame.
pub(crate) struct Director {
    rect: Rect,
    layout: Layout,
    scale_bar: bool,
    state: Option<(Camera, TreePair)>,
}

impl Director {
    pub(crate) fn new(size: Size, layout: Layout) -> Self {
        Self { rect: size.logical(), layout, scale_bar: false, state: None }
    }

    pub(crate) fn with_scale_bar(self) -> Self {
        Self { scale_bar: true, ..self }
    }

    pub(crate) fn frame(&mut self, moment: &Moment<'_>, direction: Direction<'_>) -> Picture {
        let (whole, theme, subject) = (self.rect, moment.theme, Subject::of(moment));
        let (camera, trees) = self.state.get_or_insert_with(|| {
            (Camera::new(direction.shot, &subject), TreePair::new(moment.run))
        });
        camera.follow(direction.shot, &subject, direction.seconds);
        let side = if self.layout == Layout::Canvas {
            0.0
        } else {
            (0.26 * whole.width()).clamp(240.0, 340.0)
        };
        let foot = if self.layout == Layout::Plots {
            (0.24 * whole.height())
                .clamp(120.0, 190.0)
                .max(90.0 * plots::rows_in_strip(whole.width() - 12.0) as f64)
        } else {
            0.0
        };
        let stage = whole.inset([0.0, 0.0, side, foot]);

        let mut picture = Picture::default();
        let view =
            Projection::clear_of_text(camera.view, stage, side > 0.0, direction.caption.is_some());
        let marks = Marks { inspection: direction.inspection, ..Marks::default() };
        canvas::draw(&mut picture, moment, view, marks);
        if self.scale_bar {
            canvas::scale::bar(&mut picture, moment, view, stage);
        }
        canvas::caption(&mut picture, moment, stage, direction.caption);
        if side > 0.0 {
            heading(&mut picture, moment, stage);
            let panel = Rect { left: stage.right, ..whole };
            picture.fill(panel, 0.0, theme.panel);
            trees.follow(moment.run, direction.seconds);
            trees.draw(&mut picture, moment, panel.inset([16.0, 14.0, 16.0, foot + 10.0]));
        }
        if foot > 0.0 {
            let panel = Rect { top: stage.bottom, ..whole };
            picture.fill(panel, 0.0, theme.panel);
            plots::strip(&mut picture, moment, panel.inset([4.0, 8.0, 8.0, 4.0]), direction.end);
        }
        picture
    }
}

/// The status line and the time, along the top of the canvas.
pub(crate) fn heading(picture: &mut Picture, moment: &Moment<'_>, stage: Rect) {
    const SIZE: f64 = 15.0;
    let theme = moment.theme;
    let text = font::fitted(&status::line(moment), SIZE, stage.width() - 110.0);
    let time = format!("{:.1} s", moment.ticks * TICK);
    for (x, align, size, ink, text) in [
        (stage.left + 18.0, Align::Left, SIZE, theme.text, text),
        (stage.right - 16.0, Align::Right, 13.0, theme.muted, time),
    ] {
        let (at, width) = (point(x, stage.top + 23.0), font::width(&text, size));
        let middle = at + point(width * (0.5 - align.share()), 0.0);
        picture.fill(Rect::around(middle, width + 18.0, 27.0), 7.0, theme.background);
        picture.text(at, align, size, ink, &text);
    }
}
