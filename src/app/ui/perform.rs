//! What each command does.

use super::Workspace;
use super::command::Command;
use super::filing::{Intent, Purpose};
use crate::app::editing::{Handle, add_remove};
use crate::app::preferences::Tab;
use crate::picture::canvas::inspector::Stage;
use crate::scene::ThemeName;
use crate::sim::Action;
use crate::tree::Disk;

impl Workspace<'_> {
    pub(super) fn allows(&self, command: Command) -> bool {
        let (selected, run) = (self.selection.disks.len(), self.session.run());
        match command {
            Command::Undo => self.session.can_undo()[0] || self.session.is_editing(),
            Command::Redo => self.session.can_undo()[1],
            Command::Remove => (1..run.positions().disk_count()).contains(&selected),
            Command::Swap => selected == 2 && run.goal().is_some(),
            Command::Shuffle => run.positions().disk_count() > 1 && run.goal().is_some(),
            Command::TurnLeft | Command::TurnRight | Command::Mirror => selected > 1,
            _ => true,
        }
    }

    pub(super) fn perform(&mut self, command: Command) {
        if !self.allows(command) {
            return match command {
                Command::Remove if !self.selection.disks.is_empty() => {
                    self.notice.say("A scene needs at least one disk.")
                }
                Command::Remove => self.notice.say("Select the disks to remove first."),
                Command::Swap => self.notice.say("Select two disks that have goals first."),
                Command::TurnLeft | Command::TurnRight | Command::Mirror => {
                    self.notice.say("Select two or more disks first.")
                }
                _ => {}
            };
        }
        let now = self.session.seek.unwrap_or(self.session.run().ticks());
        match command {
            Command::Play if self.session.is_at_end() && !self.playback.looping => {
                (self.session.seek, self.playback.playing) = (Some(0), true);
            }
            Command::Play => {
                (self.playback.playing, self.viewer.stage) = (!self.playback.playing, None)
            }
            Command::StepBack => self.go_to(now.saturating_sub(1)),
            Command::StepForward => self.go_to(now + 1),
            Command::PreviousTransition => {
                let earlier = self.session.player.history().marks_around(now.saturating_sub(1)).0;
                self.go_to(earlier.last().map_or(0, |mark| mark.tick));
            }
            Command::NextTransition => {
                let history = self.session.player.history();
                self.go_to(
                    history
                        .marks_around(now)
                        .1
                        .first()
                        .map_or(history.end().max(now), |mark| mark.tick),
                );
            }
            Command::Slower => self.playback.shift_speed(-1),
            Command::Faster => self.playback.shift_speed(1),
            Command::Loop => self.playback.looping ^= true,
            Command::Fit => self.viewer.viewport.manual = false,
            Command::Inspect => self.inspect_next_stage(),
            Command::Plots => self.preferences.plots ^= true,
            Command::Panels => {
                let shown = !(self.preferences.sidebar || self.preferences.trees);
                (self.preferences.sidebar, self.preferences.trees) = (shown, shown);
            }
            Command::Theme => {
                let other = if self.look().theme == ThemeName::Dark {
                    ThemeName::Light
                } else {
                    ThemeName::Dark
                };
                (self.viewer.theme, self.preferences.theme) = (Some(other), other);
            }
            Command::Help => self.forms.help ^= true,
            Command::Record => self.toggle_recording(),
            Command::Still => self.save_still(),
            _ => {
                *self.notice = Default::default();
                self.viewer.viewport.let_go();
                self.commit();
                self.edit(command);
                self.commit();
            }
        }
    }

    /// The commands that first end whatever drag is under way.
    fn edit(&mut self, command: Command) {
        let (sin, cos) = 15_f64.to_radians().sin_cos();
        match command {
            Command::Restart => self.session.restart(),
            Command::Undo => self.session.undo(),
            Command::Redo => self.session.redo(),
            Command::SelectAll => {
                self.selection.disks =
                    Disk::all(self.session.run().positions().disk_count()).collect()
            }
            Command::Deselect => {
                (self.selection.disks, self.viewer.stage, self.forms.help) =
                    (Vec::new(), None, false)
            }
            Command::Add => self.add_disk(),
            Command::Remove => {
                let gone = std::mem::take(&mut self.selection.disks);
                let done = self.session.rebuild(|draft| add_remove::remove(draft, &gone));
                self.notice.check(done);
            }
            Command::Swap | Command::Shuffle => {
                let action = self.selection.shuffled(self.session.run(), &mut self.forms.random);
                self.act_if_room(action);
            }
            Command::TurnLeft => self.transform([[cos, -sin], [sin, cos]]),
            Command::TurnRight => self.transform([[cos, sin], [-sin, cos]]),
            Command::Mirror => self.transform([[-1.0, 0.0], [0.0, 1.0]]),
            Command::Open => self.choose_file(Purpose::Open),
            Command::Save => self.save(None),
            Command::SaveAs => self.choose_file(Purpose::Save(None)),
            Command::Quit => self.leave(Intent::Quit),
            _ => {}
        }
        let count = self.session.run().positions().disk_count();
        self.selection.disks.retain(|disk| disk.index() < count);
    }

    pub(super) fn go_to(&mut self, tick: u64) {
        self.viewer.viewport.let_go();
        self.commit();
        (self.session.seek, self.playback.playing) = (Some(tick), false);
    }

    fn inspect_next_stage(&mut self) {
        let mut stages = Stage::all(self.session.run()).iter().copied();
        self.viewer.stage = stages.find(|&stage| Some(stage) > self.viewer.stage);
        (self.preferences.trees, self.preferences.tab) = (true, Some(Tab::Portal));
        self.playback.playing = false;
    }

    fn add_disk(&mut self) {
        let Some(view) = self.viewer.viewport.projection else { return };
        let shown = view.world(self.viewer.viewport.pointer.unwrap_or(view.rect.center()));
        let at = self.look().space.lift(&self.session.run().positions()[0], shown);
        let done = self.session.rebuild(|draft| add_remove::add(draft, &at));
        if self.notice.check(done).is_some() {
            let last = Disk::new(self.session.run().positions().disk_count() - 1);
            (self.selection.handle, self.selection.disks) = (Handle::Goal, vec![last]);
        }
    }

    fn transform(&mut self, map: [[f64; 2]; 2]) {
        let Some(view) = self.viewer.viewport.projection else { return };
        let action = self.selection.transformed(self.session.run(), self.look().space, &view, map);
        self.act_if_room(action);
    }

    pub(super) fn act_if_room(&mut self, action: Option<Action>) {
        match action {
            Some(action) => self.act(action),
            None => self.notice.complain("There is no room: some disks would overlap."),
        }
    }
}
