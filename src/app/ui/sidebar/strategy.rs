//! The sidebar's choice of strategy, its settings, and the Side by side section. Changes take effect at once.

use bevy::prelude::Commands;
use bevy_egui::egui::{Button, Checkbox, DragValue, Ui};

use crate::app::editing::Session;
use crate::app::requests::EditRequest;
use crate::app::ui::test_tags::Tagged;
use crate::sim::{Action, Simulation, round_to_step};
use crate::strategy::{Requirements, Strategy};
use crate::wording::Named;

/// A number field for a length or a speed. Its drag step and precision scale with the mean radius.
pub(super) fn length_field(value: &mut f64, mean_radius: f64) -> DragValue<'_> {
    let field = DragValue::new(value)
        .speed(0.01 * mean_radius)
        .update_while_editing(false)
        .clamp_existing_to_range(false);
    field.custom_formatter(move |value, _| round_to_step(value, 1e-4 * mean_radius).to_string())
}

pub(in crate::app::ui) fn choice(ui: &mut Ui, session: &Session, out: &mut Commands) {
    let (strategy, has_paths) = (session.run().strategy(), session.has_paths());
    let requirements = Requirements { has_paths, ..session.run().requirements() };
    ui.horizontal_wrapped(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (1.0, 6.0);
        for choice in Strategy::offered(has_paths) {
            let unsupported_reason = choice.unsupported_reason(requirements);
            let label = ui
                .add_enabled(
                    unsupported_reason.is_none(),
                    Button::selectable(choice == strategy, choice.name()),
                )
                .tag(choice);
            let label = label
                .on_disabled_hover_text(format!("It {}", unsupported_reason.unwrap_or_default()));
            if label.on_hover_text(choice.profile().about).clicked() && choice != strategy {
                out.trigger(EditRequest::Act(Action::Strategy(choice)));
            }
        }
    });
}

pub(in crate::app::ui) fn margins_and_speed(
    ui: &mut Ui,
    run: &Simulation,
    last_speed: &mut Option<f64>,
    out: &mut Commands,
) {
    let mut act = |action: Action| out.trigger(EditRequest::Act(action));
    let (strategy, mean_radius, limit) =
        (run.strategy(), run.disks().0.mean_radius, run.max_speed());
    let (mut alpha, mut beta) = (run.disks().alpha(), run.disks().beta());
    ui.horizontal(|ui| {
        ui.weak("Margins");
        let range = 1e-3 * mean_radius..=0.99 * beta;
        let first = ui
            .add(length_field(&mut alpha, mean_radius).prefix("α ").range(range))
            .on_hover_text("The clearance between each disk's surface and a separating line");
        let second = ui
            .add(
                length_field(&mut beta, mean_radius)
                    .prefix("β ")
                    .range(1.01 * alpha..=1e3 * mean_radius),
            )
            .on_hover_text("The distance at which a line starts to repel");
        if first.tag("alpha").changed() | second.changed() {
            act(Action::Margins(alpha, beta));
        }
    });
    ui.horizontal(|ui| {
        *last_speed = limit.or(*last_speed);
        let (mut limited, mut speed) = (
            limit.is_some(),
            last_speed.unwrap_or(round_to_step(5.0 * mean_radius, 0.1 * mean_radius)),
        );
        let switch = ui
            .add_enabled(run.drive().is_none(), Checkbox::new(&mut limited, "Speed limit"))
            .on_disabled_hover_text("A drive needs a speed limit")
            .tag("Speed limit")
            .on_hover_text(strategy.profile().about_speed);
        if switch.changed()
            | ui.add_enabled(
                limited,
                length_field(&mut speed, mean_radius).range(0.1 * mean_radius..=1e4 * mean_radius),
            )
            .changed()
        {
            act(Action::MaxSpeed(limited.then_some(speed)));
        }
    });
}

/// Checkboxes for the strategies to run side by side.
pub(in crate::app::ui) fn compare(ui: &mut Ui, session: &Session, out: &mut Commands) {
    ui.horizontal_wrapped(|ui| {
        for strategy in Strategy::offered(session.has_paths())
            .filter(|&other| other != session.scene().problem().strategy)
        {
            let mut shown = session.comparisons.runs().iter().any(|run| run.0 == strategy);
            let check =
                ui.checkbox(&mut shown, strategy.name()).tag(format_args!("Beside {strategy}"));
            if check.on_hover_text("Run it beside the chosen strategy, from the start").changed() {
                out.trigger(EditRequest::ToggleComparison(strategy));
            }
        }
    });
}
