//! One frame of a video: the canvas, with or without panels, under a camera that moves smoothly.

use super::{Aside, panes};
use crate::geometry::Vector;
use crate::picture::camera::{Camera, ViewBounds};
use crate::picture::canvas::inspector::Inspection;
use crate::picture::canvas::{self, Marks};
use crate::picture::trees::TreePair;
use crate::picture::{
    Align, Color, Moment, Picture, Point, Rect, Size, Theme, font, plots, point, status,
};
use crate::scene::CameraMode;
use crate::tick::TICK;
use crate::wording::Named;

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
    pub(crate) shot: CameraMode,
    /// Empty between the captions of a scene that has some, so that their room stays free.
    pub(crate) caption: Option<&'a str>,
    /// The last tick of the plots.
    pub(crate) end: u64,
    /// The time since the frame before, for the camera and the trees to ease by.
    pub(crate) seconds: f64,
    pub(crate) inspection: Option<&'a Inspection>,
    pub(crate) tree_space: bool,
    pub(crate) pointer: Option<Pointer>,
}

/// The mouse pointer, on the canvas.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pointer {
    pub(crate) pane: usize,
    /// In the space shown.
    pub(crate) at: Vector<3>,
    pub(crate) is_pressed: bool,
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
        let (whole, theme) = (self.rect, moment.theme);
        let subject = direction
            .inspection
            .map_or_else(|| ViewBounds::of(moment), |inspection| inspection.subject(moment));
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
        let views =
            panes::views(moment, camera.view, stage, side > 0.0, direction.caption.is_some());
        let marks = Marks { inspection: direction.inspection, ..Marks::default() };
        panes::draw(&mut picture, moment, &views, marks);
        if self.scale_bar {
            canvas::scale::bar(&mut picture, moment, views[0], views[0].rect);
        }
        if let Some((pointer, view)) =
            direction.pointer.and_then(|pointer| Some((pointer, views.get(pointer.pane)?)))
        {
            arrow(&mut picture, theme, view.screen(pointer.at), pointer.is_pressed);
        }
        canvas::caption(&mut picture, moment, stage, direction.caption);

        let aside = Aside::of(direction.inspection, direction.tree_space);
        if side > 0.0 {
            heading(&mut picture, moment, stage);
            let panel = Rect { left: stage.right, ..whole };
            picture.fill(panel, 0.0, theme.panel);
            let mut room = panel.inset([16.0, 14.0, 16.0, foot + 10.0]);
            if let Some(aside) = aside {
                let below = Rect { top: room.bottom - aside.height(room.height()), ..room };
                room.bottom = below.top - 16.0;
                picture.line(
                    [0.0, 1.0].map(|end| below.at(end, 0.0) - point(0.0, 8.0)),
                    theme.border.pen(1.0),
                );
                aside.draw(&mut picture, moment, below);
            }
            trees.follow(moment.run, direction.seconds);
            trees.draw(&mut picture, moment, room);
        } else if let Some(aside) = aside {
            let card = Rect {
                left: stage.right - 300.0,
                top: 24.0,
                right: stage.right - 24.0,
                bottom: 24.0 + aside.height(stage.height()),
            };
            picture.fill(card.inset([-12.0; 4]), 9.0, theme.panel.faded(0.92));
            aside.draw(&mut picture, moment, card);
        }
        if foot > 0.0 {
            let panel = Rect { top: stage.bottom, ..whole };
            picture.fill(panel, 0.0, theme.panel);
            plots::strip(&mut picture, moment, panel.inset([4.0, 8.0, 8.0, 4.0]), direction.end);
        }
        picture
    }
}

fn arrow(picture: &mut Picture, theme: &Theme, tip: Point, is_pressed: bool) {
    if is_pressed {
        picture.dot(tip, 13.0, theme.text.faded(0.25));
    }
    let corners =
        [(0.0, 0.0), (0.0, 19.0), (5.2, 14.2), (13.0, 13.6)].map(|(x, y)| tip + point(x, y));
    picture.outline(corners, Color::BLACK.pen(3.0));
    picture.polygon([0, 1, 2].map(|k| corners[k]), Color::WHITE);
    picture.polygon([0, 2, 3].map(|k| corners[k]), Color::WHITE);
    picture.line([corners[0], corners[2]], Color::WHITE.pen(1.0));
}

/// The status line and the time, along the top of a canvas that is not split.
pub(crate) fn heading(picture: &mut Picture, moment: &Moment<'_>, stage: Rect) {
    const SIZE: f64 = 15.0;
    if !moment.comparisons.is_empty() {
        return;
    }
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
