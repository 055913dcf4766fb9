//! Names for widgets, so that the window tests can find them on screen. The app itself never reads
//! them, and none are stored until [`Tags::collect`] is first called.

use std::collections::BTreeMap;

use bevy_egui::egui::{Context, Id, Rect, Response};

/// Each tagged widget's rectangle, by name.
#[derive(Clone, Default)]
pub(in crate::app) struct Tags(pub(in crate::app) BTreeMap<String, Rect>);

impl Tags {
    /// Returns the tags set since the last call, and turns on storing them.
    pub(in crate::app) fn collect(ctx: &Context) -> Self {
        ctx.data_mut(|data| {
            data.get_temp_mut_or_default::<Option<Self>>(Id::NULL).replace(Self::default())
        })
        .unwrap_or_default()
    }
}

pub(super) fn tag_area(ctx: &Context, name: impl std::fmt::Display, area: Rect) {
    ctx.data_mut(|data| {
        if let Some(tags) = data.get_temp_mut_or_default::<Option<Tags>>(Id::NULL) {
            tags.0.insert(name.to_string(), area);
        }
    });
}

pub(super) trait Tagged {
    fn tag(self, name: impl std::fmt::Display) -> Self;
}

impl Tagged for Response {
    fn tag(self, name: impl std::fmt::Display) -> Self {
        tag_area(&self.ctx, name, self.rect);
        self
    }
}
