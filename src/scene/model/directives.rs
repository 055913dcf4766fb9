//! Finds the view directives (caption, camera, layers and so on) in effect at a given tick.

use super::appearance::{CameraMode, Layers, PortalStage, Topic};
use super::draft::{Event, ViewDirective};
use crate::scene::Scene;
use crate::tick::tick_at;
use crate::tree::Disk;

/// The view settings in effect at one tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ActiveDirectives<'a> {
    /// `None` if the scene has no caption at any time, and empty if it has none at this tick.
    pub(crate) caption: Option<&'a str>,
    pub(crate) camera: CameraMode,
    pub(crate) layers: Option<Layers>,
    /// The stage that the portal inspector shows, if it is open.
    pub(crate) stage: Option<PortalStage>,
    /// The smallest cluster that contains these disks is highlighted.
    pub(crate) light: &'a [Disk],
    pub(crate) tree_space: bool,
}

/// The value of one setting in the last event that gives it, at or before `tick`.
fn latest<'a, T>(
    events: &'a [Event],
    tick: u64,
    setting: impl Fn(&'a ViewDirective) -> Option<T>,
) -> Option<T> {
    let past =
        events.iter().filter_map(|event| Some((setting(&event.directive)?, tick_at(event.at))));
    past.filter(|(_, at)| *at <= tick).max_by_key(|(_, at)| *at).map(|(value, _)| value)
}

impl Scene {
    pub(crate) fn directives(&self, tick: u64) -> ActiveDirectives<'_> {
        let events = &self.draft.events;
        ActiveDirectives {
            caption: latest(events, tick, |directive| directive.caption.as_deref())
                .or(events.iter().any(|event| event.directive.caption.is_some()).then_some("")),
            camera: latest(events, tick, |directive| directive.camera).unwrap_or(CameraMode::Auto),
            layers: self.layers_at(tick),
            stage: latest(events, tick, |directive| directive.inspect).flatten(),
            light: latest(events, tick, |directive| directive.light.as_deref()).unwrap_or_default(),
            tree_space: latest(events, tick, |directive| directive.tree_space).unwrap_or_default(),
        }
    }

    /// Whether the scene is a lesson: one that begins with a caption and a hold.
    pub(crate) fn is_lesson(&self) -> bool {
        let holds_at_start = |event: &Event| event.hold.is_some() && tick_at(event.at) == 0;
        self.draft.events.iter().any(holds_at_start) && self.caption_ticks().any(|tick| tick == 0)
    }

    /// The scene's choice of layers. A lesson withholds each topic that it introduces later.
    fn layers_at(&self, tick: u64) -> Option<Layers> {
        let events = &self.draft.events;
        let at =
            |tick: u64| latest(events, tick, |directive| directive.layers).or(self.draft.layers);
        if !self.is_lesson() {
            return at(tick);
        }
        let is_withheld = |topic: Topic| {
            let scripted = events
                .iter()
                .filter_map(|event| Some((tick_at(event.at), event.directive.layers?)));
            let all = scripted.chain([(0, at(0).unwrap_or_default())]);
            let introductions = all.filter(|&(_, layers)| topic.is_introduced_by(layers));
            introductions.map(|(at, _)| at).min().is_some_and(|first| tick < first)
        };
        at(tick).map(|layers| layers.withholding(is_withheld))
    }

    /// The ticks at which a caption appears, unsorted.
    pub(crate) fn caption_ticks(&self) -> impl Iterator<Item = u64> {
        let has_text =
            |event: &&Event| event.directive.caption.as_ref().is_some_and(|text| !text.is_empty());
        self.draft.events.iter().filter(has_text).map(|event| tick_at(event.at))
    }

    /// The tick of the last event. Playback lasts at least this long.
    pub(crate) fn last_event_tick(&self) -> u64 {
        self.draft.events.iter().map(|event| tick_at(event.at)).max().unwrap_or(0)
    }
}
