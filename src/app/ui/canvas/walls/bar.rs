//! The bar at the top of the canvas. It says how to use the active tool, and has fields for the
//! tool's settings and for the selected wall's position and size.

use bevy::prelude::Commands;
use bevy_egui::egui::{self, Align2, Area, DragValue, Frame, RichText, Ui, vec2};

use crate::app::editing::dimensions::{self, Dimension};
use crate::app::editing::{DrawTool, ToolSettings, walls};
use crate::app::requests::{Edit, EditRequest};
use crate::app::ui::canvas::Overlays;
use crate::app::ui::commands::with_platform_keys;
use crate::app::ui::screen;
use crate::app::ui::test_tags::Tagged;
use crate::platform::is_touch_screen;
use crate::sim::{Simulation, round_to_step};
use crate::world::{Obstacle, WorldPart};

/// The widest brush, in cells.
const MAX_BRUSH: u8 = 32;

pub(in crate::app::ui::canvas) fn show(
    ctx: &egui::Context,
    area: egui::Rect,
    run: &Simulation,
    Overlays { sketch, selection, .. }: Overlays<'_>,
    out: &mut Commands,
) {
    let environment = &run.world().environment;
    let selected =
        selection.wall.and_then(|part| Some((part, walls::shape_of(environment, part)?)));
    if sketch.tool.is_none() && selected.is_none() {
        return;
    }
    let bar = Area::new("wall bar".into()).pivot(Align2::CENTER_TOP).fade_in(false);
    let bar = bar.fixed_pos(area.center_top() + vec2(0.0, 4.0)).show(ctx, |ui| {
        let frame = Frame::NONE.fill(ui.visuals().panel_fill).stroke(ui.visuals().window_stroke);
        frame.corner_radius(8).inner_margin(vec2(10.0, 6.0)).show(ui, |ui| {
            // The bar covers the status line, so that it takes little of the drawing area.
            ui.set_width((area.width() - 32.0).max(120.0));
            ui.spacing_mut().item_spacing = vec2(4.0, 3.0);
            let mut settings = sketch.settings;
            if let Some(tool) = sketch.tool {
                ui.horizontal_wrapped(|ui| hint(ui, tool, out));
            }
            let edits_cells = sketch.tool.is_some_and(DrawTool::edits_cells);
            let has_fields = match sketch.tool {
                // A phone needs the room to draw. The fields are there once the tool is put away.
                Some(_) if screen::is_small(ctx) => edits_cells,
                tool => edits_cells || selected.is_some() || tool == Some(DrawTool::Segment),
            };
            if has_fields {
                ui.horizontal_wrapped(|ui| match &selected {
                    _ if edits_cells => map_fields(ui, run, &mut settings, out),
                    Some((part, shape)) => wall_fields(ui, run, (*part, shape), &mut settings, out),
                    None => {
                        let range = 0.0..=1e6 * run.disks().0.mean_radius;
                        let field = length_field(&mut settings.thickness, "thickness", run);
                        ui.add(field.range(range)).tag("Wall thickness");
                    }
                });
            }
            if settings != sketch.settings {
                out.trigger(EditRequest::ToolSettings(settings));
            }
        })
    });
    bar.response.tag("wall bar");
}

fn hint(ui: &mut Ui, tool: DrawTool, out: &mut Commands) {
    ui.label(tool.hint().replace("Click", if is_touch_screen() { "Tap" } else { "Click" }));
    if screen::is_for_fingers(ui.ctx()) {
        return button(ui, "Done", "Stop drawing", Edit::Draw(tool), out);
    }
    if tool == DrawTool::Segment {
        ui.label("Enter ends a chain.");
    }
    if !tool.edits_cells() {
        ui.weak(with_platform_keys(ui.ctx(), "Hold Ctrl to turn snapping off."));
    }
    ui.weak("Esc stops drawing.");
}

/// A field for a length, with its name inside it.
fn length_field<'a>(value: &'a mut f64, name: &str, run: &Simulation) -> DragValue<'a> {
    let mean_radius = run.disks().0.mean_radius;
    DragValue::new(value)
        .prefix(format!("{name} "))
        .speed(0.02 * mean_radius)
        .clamp_existing_to_range(false)
        .custom_formatter(move |value, _| round_to_step(value, 1e-4 * mean_radius).to_string())
        .custom_parser(|text| text.trim().parse().ok().filter(|value: &f64| value.is_finite()))
}

/// Adds a field that applies a typed number once it is complete. Returns the new value, if any.
fn edited(ui: &mut Ui, run: &Simulation, name: &str, value: f64) -> Option<f64> {
    let shown = round_to_step(value, 1e-4 * run.disks().0.mean_radius);
    let mut value = shown;
    ui.add(length_field(&mut value, name, run).update_while_editing(false))
        .tag(format_args!("Wall {name}"));
    (value != shown).then_some(value)
}

fn wall_fields(
    ui: &mut Ui,
    run: &Simulation,
    (part, shape): (WorldPart, &Obstacle),
    settings: &mut ToolSettings,
    out: &mut Commands,
) {
    let (name, about) = match shape {
        _ if part == WorldPart::Arena => ("Arena", "x and y give its lower left corner"),
        Obstacle::Box { .. } => ("Box", "x and y give its lower left corner"),
        Obstacle::Circle { .. } => ("Circle", "x and y give its centre"),
        Obstacle::Polygon { .. } => ("Polygon", "The numbers are those of its bounding box"),
        Obstacle::Segment { .. } => ("Segment", "Changing the length moves its second end"),
    };
    ui.label(RichText::new(name).strong()).on_hover_text(about);
    for (dimension, value) in dimensions::of(shape) {
        if let Some(value) = edited(ui, run, dimension.name(), value) {
            out.trigger(EditRequest::Dimension(part, dimension, value));
            if dimension == Dimension::Thickness && value >= 0.0 {
                settings.thickness = value;
            }
        }
    }
    let arena = run.world().environment.arena.as_ref();
    if let Some(arena) = arena.filter(|arena| part == WorldPart::Arena && arena.min.len() > 2) {
        let (low, high) = (arena.min[2], arena.max[2]);
        let new = [edited(ui, run, "lowest z", low), edited(ui, run, "highest z", high)];
        if new != [None; 2] {
            out.trigger(EditRequest::ArenaHeights([new[0].unwrap_or(low), new[1].unwrap_or(high)]));
        }
    }
    button(ui, "Remove", "Remove this wall (Delete)", Edit::Remove, out);
}

fn map_fields(ui: &mut Ui, run: &Simulation, settings: &mut ToolSettings, out: &mut Commands) {
    ui.add(DragValue::new(&mut settings.brush).range(1..=MAX_BRUSH).speed(0.1).prefix("brush "))
        .on_hover_text("The width of the brush, in cells")
        .tag("Brush");
    ui.separator();
    let (mut cell, mean_radius) = (settings.cell(run), run.disks().0.mean_radius);
    let field =
        length_field(&mut cell, "cell size", run).range(1e-3 * mean_radius..=1e6 * mean_radius);
    if ui.add(field).on_hover_text("The cell size for a new map").tag("Cell size").changed() {
        settings.cell = Some(cell);
    }
    button(
        ui,
        "New empty map",
        "Start a map with this cell size, in place of any other",
        Edit::NewMap,
        out,
    );
    if run.world().environment.map.is_some() {
        button(ui, "Remove map", "Remove the map with all its cells", Edit::RemoveMap, out);
    }
}

fn button(ui: &mut Ui, name: &str, tip: &str, edit: Edit, out: &mut Commands) {
    if ui.button(name).on_hover_text(tip).tag(format_args!("Wall bar: {name}")).clicked() {
        out.trigger(EditRequest::Discrete(edit));
    }
}
