//! Sets egui's sizes, and its colours from the app's theme.

use bevy::prelude::{ClearColor, Color, Local, Res, ResMut, Result};
use bevy_egui::EguiContexts;
use bevy_egui::egui::style::ScrollStyle;
use bevy_egui::egui::{self, CornerRadius, FontId, Stroke, TextStyle, Visuals, vec2};

use super::paint::color;
use super::screen;
use crate::app::editing::Session;
use crate::app::preferences::Preferences;
use crate::app::view::ViewState;
use crate::picture::Theme;
use crate::scene::ThemeName;

/// How far a finger or the mouse may slip during a click, in logical pixels.
const MAX_CLICK_SLIP: f32 = 12.0;

pub(super) fn sync_theme(
    mut contexts: EguiContexts,
    (session, view_state, preferences): (Res<Session>, Res<ViewState>, Res<Preferences>),
    mut clear: ResMut<ClearColor>,
    mut applied: Local<Option<ThemeName>>,
) -> Result {
    let (ctx, theme) =
        (contexts.ctx_mut()?, view_state.options(session.scene(), preferences.theme).theme);
    if applied.replace(theme) != Some(theme) {
        apply(ctx, theme);
        let [r, g, b, _] = Theme::named(theme).background.0;
        clear.0 = Color::srgb_u8(r, g, b);
    }
    Ok(())
}

/// Sizes the text and the controls for a mouse or for a finger.
pub(super) fn sync_sizes(mut contexts: EguiContexts, mut applied: Local<Option<bool>>) -> Result {
    let ctx = contexts.ctx_mut()?;
    let is_for_fingers = screen::is_for_fingers(ctx);
    if applied.replace(is_for_fingers) == Some(is_for_fingers) {
        return Ok(());
    }
    ctx.options_mut(|options| {
        // A long press has no meaning of its own here, so it is a click too.
        options.input_options.max_click_duration = f64::INFINITY;
        options.input_options.max_click_dist = MAX_CLICK_SLIP;
    });
    let larger_by = if is_for_fingers { 1.5 } else { 0.0 };
    ctx.all_styles_mut(|style| {
        for (kind, size) in [
            (TextStyle::Body, 12.5),
            (TextStyle::Button, 12.5),
            (TextStyle::Small, 11.0),
            (TextStyle::Heading, 16.0),
        ] {
            style.text_styles.insert(kind, FontId::proportional(size + larger_by));
        }
        style.text_styles.insert(TextStyle::Monospace, FontId::monospace(12.0 + larger_by));
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(7.0, 2.5);
        style.spacing.interact_size.y = if is_for_fingers { screen::FINGER_SIZE } else { 20.0 };
        style.spacing.icon_width = if is_for_fingers { 20.0 } else { 14.0 };
        style.interaction.interact_radius = if is_for_fingers { 10.0 } else { 5.0 };
        // A finger cannot hover, so its scroll bars always show.
        style.spacing.scroll =
            if is_for_fingers { ScrollStyle::thin() } else { ScrollStyle::floating() };
        style.spacing.combo_height = if is_for_fingers { 220.0 } else { 400.0 };
        style.interaction.selectable_labels = false;
    });
    Ok(())
}

pub(super) fn modal(ctx: &egui::Context, name: &'static str) -> egui::Modal {
    egui::Modal::new(name.into()).frame(egui::Frame::popup(&ctx.global_style()).inner_margin(16))
}

fn apply(ctx: &egui::Context, name: ThemeName) {
    let theme = Theme::named(name);
    let (kind, mut visuals) = if name == ThemeName::Dark {
        (egui::Theme::Dark, Visuals::dark())
    } else {
        (egui::Theme::Light, Visuals::light())
    };
    let (border, raised) = (Stroke::new(1.0, color(theme.border)), |fraction: f64| {
        color(theme.border.mixed(theme.muted, fraction))
    });
    (visuals.panel_fill, visuals.window_fill) = (color(theme.panel), color(theme.panel));
    (visuals.window_stroke, visuals.extreme_bg_color) = (border, color(theme.background));
    (visuals.weak_text_color, visuals.error_fg_color) =
        (Some(color(theme.muted)), color(theme.danger));
    visuals.selection.bg_fill = color(theme.triplet[0].mixed(theme.panel, 0.62));
    visuals.selection.stroke = Stroke::new(1.0, color(theme.text));
    // A blinking cursor would keep an idle window redrawing.
    visuals.text_cursor.blink = false;
    visuals.indent_has_left_vline = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke = border;
    widgets.noninteractive.fg_stroke.color = color(theme.text);
    for (widget, fraction) in [
        (&mut widgets.inactive, 0.0),
        (&mut widgets.hovered, 0.2),
        (&mut widgets.active, 0.35),
        (&mut widgets.open, 0.2),
    ] {
        (widget.bg_fill, widget.weak_bg_fill) = (raised(fraction), raised(fraction));
        (widget.fg_stroke.color, widget.corner_radius) = (color(theme.text), CornerRadius::same(4));
    }
    ctx.set_theme(kind);
    ctx.set_visuals_of(kind, visuals);
}
