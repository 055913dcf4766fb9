//! Composes the frames of a video: the canvas, optional tree and plot panels, and a camera that
//! moves smoothly.

use super::{ExplanationPanel, heading, panes};
use crate::geometry::Vector;
use crate::picture::camera::{Camera, ViewBounds};
use crate::picture::canvas::inspector::Inspection;
use crate::picture::canvas::{self, Marks};
use crate::picture::trees::TreePair;
use crate::picture::{Color, Moment, Picture, Point, Rect, Size, Theme, plots, point};
use crate::scene::CameraMode;
use crate::wording::Named;

/// Which panels a frame has: only the canvas, also the trees, or also the plots.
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

/// The inputs for one frame, in addition to the state of the run.
#[derive(Clone, Copy)]
pub(crate) struct FrameInputs<'a> {
    pub(crate) camera_mode: CameraMode,
    /// An empty string between a scene's captions, so that their space stays reserved.
    pub(crate) caption: Option<&'a str>,
    /// The tick at the right edge of the plots.
    pub(crate) end: u64,
    /// The time since the previous frame, which drives the camera and tree animations.
    pub(crate) seconds: f64,
    pub(crate) inspection: Option<&'a Inspection>,
    pub(crate) tree_space: bool,
    pub(crate) pointer: Option<Pointer>,
}

/// The mouse pointer on the canvas.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pointer {
    pub(crate) pane: usize,
    /// Its position in display coordinates.
    pub(crate) at: Vector<3>,
    pub(crate) is_pressed: bool,
}

/// Composes successive frames, and keeps the camera and tree animations between them.
pub(crate) struct FrameComposer {
    rect: Rect,
    layout: Layout,
    scale_bar: bool,
    state: Option<(Camera, TreePair)>,
}

impl FrameComposer {
    pub(crate) fn new(size: Size, layout: Layout) -> Self {
        Self { rect: size.logical(), layout, scale_bar: false, state: None }
    }

    pub(crate) fn with_scale_bar(self) -> Self {
        Self { scale_bar: true, ..self }
    }

    pub(crate) fn frame(&mut self, moment: &Moment<'_>, direction: FrameInputs<'_>) -> Picture {
        let (whole, theme) = (self.rect, moment.theme);
        let bounds = direction
            .inspection
            .map_or_else(|| ViewBounds::of(moment), |inspection| inspection.subject(moment));
        let (camera, trees) = self.state.get_or_insert_with(|| {
            (Camera::new(direction.camera_mode, &bounds), TreePair::new(moment.run))
        });
        camera.follow(direction.camera_mode, &bounds, direction.seconds);
        let has_heading = self.layout != Layout::Canvas;
        let side_width = if self.layout == Layout::Canvas || !moment.look.layers.shows_trees() {
            0.0
        } else {
            (0.26 * whole.width()).clamp(240.0, 340.0)
        };
        let plots_height = if self.layout == Layout::Plots {
            (0.24 * whole.height())
                .clamp(120.0, 190.0)
                .max(90.0 * plots::rows_in_strip(whole.width() - 12.0) as f64)
                + plots::HEADING_HEIGHT * f64::from(!moment.comparisons.is_empty())
        } else {
            0.0
        };
        let canvas_rect = whole.inset([0.0, 0.0, side_width, plots_height]);

        let mut picture = Picture::default();
        let views = panes::views(
            moment,
            camera.view,
            canvas_rect,
            has_heading,
            direction.caption.is_some(),
        );
        let marks = Marks { inspection: direction.inspection, ..Marks::default() };
        panes::draw(&mut picture, moment, &views, marks);
        if self.scale_bar {
            canvas::scale::bar(&mut picture, moment, views[0], views[0].rect);
        }
        if let Some((pointer, view)) =
            direction.pointer.and_then(|pointer| Some((pointer, views.get(pointer.pane)?)))
        {
            draw_pointer(&mut picture, theme, view.screen(pointer.at), pointer.is_pressed);
        }
        canvas::caption::draw(&mut picture, moment, canvas_rect, direction.caption);

        let aside = ExplanationPanel::of(direction.inspection, direction.tree_space);
        if has_heading {
            heading::draw(&mut picture, moment, canvas_rect);
        }
        if side_width > 0.0 {
            let panel = Rect { left: canvas_rect.right, ..whole };
            picture.fill(panel, 0.0, theme.panel);
            let mut area = panel.inset([16.0, 14.0, 16.0, plots_height + 10.0]);
            if let Some(aside) = aside {
                let below = Rect { top: area.bottom - aside.height(area.height()), ..area };
                area.bottom = below.top - 16.0;
                picture.line(
                    [0.0, 1.0].map(|end| below.at(end, 0.0) - point(0.0, 8.0)),
                    theme.border.pen(1.0),
                );
                aside.draw(&mut picture, moment, below);
            }
            trees.follow(moment.run, direction.seconds);
            trees.draw(&mut picture, moment, area);
        } else if let Some(aside) = aside {
            let card = Rect {
                left: canvas_rect.right - 300.0,
                top: 24.0,
                right: canvas_rect.right - 24.0,
                bottom: 24.0 + aside.height(canvas_rect.height()),
            };
            picture.fill(card.inset([-12.0; 4]), 9.0, theme.panel.faded(0.92));
            aside.draw(&mut picture, moment, card);
        }
        if plots_height > 0.0 {
            let panel = Rect { top: canvas_rect.bottom, ..whole };
            picture.fill(panel, 0.0, theme.panel);
            plots::strip(&mut picture, moment, panel.inset([4.0, 8.0, 8.0, 4.0]), direction.end);
        }
        picture
    }
}

fn draw_pointer(picture: &mut Picture, theme: &Theme, tip: Point, is_pressed: bool) {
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
