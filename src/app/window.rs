//! The window's size and full-screen mode. It opens at its last size, limited to the screen, and
//! never exceeds the graphics adapter's largest texture.

use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::window::{
    Monitor, MonitorSelection, OnMonitor, PrimaryWindow, WindowMode, WindowResizeConstraints,
};

use super::preferences::Preferences;
use super::view::PresentationMode;
use crate::platform::IS_BROWSER;

/// The smallest size at which the panels fit, in logical pixels.
const MIN_SIZE: Vec2 = Vec2::new(320.0, 320.0);

pub(super) fn primary([width, height]: [u16; 2]) -> Window {
    let window =
        Window { title: "hiernav".to_owned(), name: Some("hiernav".to_owned()), ..default() };
    if IS_BROWSER {
        return Window { canvas: Some("#app".to_owned()), fit_canvas_to_parent: true, ..window };
    }
    let size = Vec2::new(width.into(), height.into()).clamp(MIN_SIZE, Vec2::splat(8192.0));
    Window {
        resolution: size.as_uvec2().into(),
        resize_constraints: WindowResizeConstraints {
            min_width: MIN_SIZE.x,
            min_height: MIN_SIZE.y,
            ..default()
        },
        ..window
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(First, (fit_screen.run_if(|| !IS_BROWSER), fit_adapter))
        .add_systems(PostUpdate, sync_mode_and_size.run_if(|| !IS_BROWSER))
        .add_observer(detach_from_monitor);
}

/// Bevy despawns a monitor's windows with it, so the app would quit without asking when a screen is
/// unplugged or a laptop's lid is closed. Nothing here needs to know the window's monitor.
fn detach_from_monitor(attached: On<Insert, OnMonitor>, mut commands: Commands) {
    commands.entity(attached.entity).try_remove::<OnMonitor>();
}

/// Shrinks the window once, at startup, if it is larger than the screen.
fn fit_screen(
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    monitors: Query<&Monitor>,
    mut done: Local<bool>,
) {
    // We cannot tell which monitor the window is on, so use the largest.
    let screen = monitors.iter().map(Monitor::physical_size).reduce(UVec2::max);
    let Some(screen) = screen.filter(|screen| screen.min_element() > 0) else { return };
    if !std::mem::replace(&mut *done, true) && window.physical_size().cmpgt(screen).any() {
        // Leave space for the title bar and a task bar.
        let size =
            window.physical_size().min((screen.as_vec2() * Vec2::new(0.96, 0.88)).as_uvec2());
        window.resolution.set_physical_resolution(size.x, size.y);
    }
}

fn fit_adapter(mut window: Single<&mut Window, With<PrimaryWindow>>, device: Res<RenderDevice>) {
    let size = window.physical_size().min(UVec2::splat(device.limits().max_texture_dimension_2d));
    if size != window.physical_size() {
        window.resolution.set_physical_resolution(size.x, size.y);
    }
}

/// Goes full screen in presentation mode. Otherwise stores the window's size in the preferences.
fn sync_mode_and_size(
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    presenting: Res<PresentationMode>,
    mut preferences: ResMut<Preferences>,
) {
    let mode = if presenting.0 {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    if window.mode != mode {
        window.mode = mode;
    } else if !presenting.0 && window.width() >= 1.0 {
        preferences.size = window.size().to_array().map(|side| side.round() as u16);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_window_outlives_its_monitor() {
        let mut app = App::new();
        app.add_plugins(plugin);
        let world = app.world_mut();
        let monitor = world.spawn_empty().id();
        let window = world.spawn((Window::default(), OnMonitor(monitor))).id();
        world.flush();
        world.despawn(monitor);
        assert!(world.get::<Window>(window).is_some());
    }
}
