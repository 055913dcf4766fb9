//! Detects a stalled hierarchical controller. The theorems rule stalls out, so this only guards
//! against numerical failure.

#[derive(Clone, Debug, Default)]
pub(super) struct StallDetector {
    /// The priority and the distance to the target when progress was last made.
    best: Option<(i64, f64)>,
    idle_steps: u32,
}

impl StallDetector {
    /// Five minutes of the controller's clock.
    const TIMEOUT: u32 = 18_000;

    /// A higher priority or a new low in the distance to the target is progress.
    pub(super) fn observe(&mut self, priority: i64, distance: f64) {
        if self.best.is_none_or(|best| priority > best.0 || distance < 0.999 * best.1) {
            *self = Self { best: Some((priority, distance)), idle_steps: 0 };
        } else {
            self.idle_steps = self.idle_steps.saturating_add(1);
        }
    }

    pub(super) fn stalled(&self) -> bool {
        self.idle_steps > Self::TIMEOUT
    }
}
