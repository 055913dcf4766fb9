//! Composes complete pictures: video frames and figures for publication.

mod explanation_panel;
pub(crate) mod figure;
pub(crate) mod heading;
pub(crate) mod panes;
mod video_frame;

pub(crate) use explanation_panel::ExplanationPanel;
pub(crate) use video_frame::{FrameComposer, FrameInputs, Layout, Pointer};
