//! What a scene's events ask of the picture.

use super::{Event, Layers, Scene, Shot, Stage};
use crate::clock::tick_at;
use crate::tree::Disk;

/// One event's part. Each value holds until a later event gives another.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cue {
    /// An empty one clears the one before.
    pub(crate) caption: Option<String>,
    pub(crate) camera: Option<Shot>,
    pub(crate) layers: Option<Layers>,
    /// `Some(None)` closes the inspector.
    pub(crate) inspect: Option<Option<Stage>>,
    pub(crate) light: Option<Vec<Disk>>,
    pub(crate) tree_space: Option<bool>,
}

/// What holds at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cues<'a> {
    /// `None` if the scene has none at any time.
    pub(crate) caption: Option<&'a str>,
    pub(crate) camera: Shot,
    pub(crate) layers: Option<Layers>,
    pub(crate) stage: Option<Stage>,
    /// The smallest cluster that holds these is lit.
    pub(crate) light: &'a [Disk],
    pub(crate) tree_space: bool,
}

fn latest<'a, T>(events: &'a [Event], tick: u64, part: impl Fn(&'a Cue) -> Option<T>) -> Option<T> {
    let past = events.iter().filter_map(|event| Some((part(&event.cue)?, tick_at(event.at))));
    past.filter(|(_, at)| *at <= tick).max_by_key(|(_, at)| *at).map(|(value, _)| value)
}

impl Scene {
    pub(crate) fn cues(&self, tick: u64) -> Cues<'_> {
        let events = &self.draft.events;
        Cues {
            caption: latest(events, tick, |cue| cue.caption.as_deref())
                .or(events.iter().any(|event| event.cue.caption.is_some()).then_some("")),
            camera: latest(events, tick, |cue| cue.camera).unwrap_or(Shot::Auto),
            layers: latest(events, tick, |cue| cue.layers).or(self.draft.layers),
            stage: latest(events, tick, |cue| cue.inspect).flatten(),
            light: latest(events, tick, |cue| cue.light.as_deref()).unwrap_or_default(),
            tree_space: latest(events, tick, |cue| cue.tree_space).unwrap_or_default(),
        }
    }

    /// The ticks at which a caption comes up, in no order.
    pub(crate) fn caption_ticks(&self) -> impl Iterator<Item = u64> {
        let has_text =
            |event: &&Event| event.cue.caption.as_ref().is_some_and(|text| !text.is_empty());
        self.draft.events.iter().filter(has_text).map(|event| tick_at(event.at))
    }

    /// The tick of the last event, before which a showing does not end.
    pub(crate) fn last_cue(&self) -> u64 {
        self.draft.events.iter().map(|event| tick_at(event.at)).max().unwrap_or(0)
    }
}
