//! Measures the window's frame rate against an empty Bevy and egui window, and the CPU use of an idle
//! window. Like the window tests, it runs on a private X server.

#[path = "../tests/support/desktop.rs"]
mod desktop;
#[path = "support/measure.rs"]
mod measure;

use std::thread::sleep;
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass, egui};
use desktop::Desktop;
use measure::{header, median, peak_megabytes};

/// Seconds to wait before each measurement.
const WARM_UP: f64 = 3.0;
/// The duration of each measurement, in seconds.
const SPAN: f64 = 8.0;
const ROUNDS: usize = 3;

/// Runs an empty window and prints its frame rate. Like the app, it has no multisampling.
fn empty_window() {
    let count =
        |mut contexts: EguiContexts, time: Res<Time<Real>>, mut frames: Local<u32>| -> Result {
            egui::Area::new("label".into()).show(contexts.ctx_mut()?, |ui| ui.label("Empty"));
            *frames += u32::from(time.elapsed_secs_f64() > WARM_UP);
            if time.elapsed_secs_f64() > WARM_UP + SPAN {
                println!("{}", f64::from(*frames) / SPAN);
                std::process::exit(0);
            }
            Ok(())
        };
    App::new()
        .add_plugins((DefaultPlugins, EguiPlugin::default()))
        .insert_resource(bevy::winit::WinitSettings::continuous())
        .add_systems(Startup, |mut commands: Commands| _ = commands.spawn((Camera2d, Msaa::Off)))
        .add_systems(EguiPrimaryContextPass, count)
        .run();
}

fn empty_rate(desktop: &mut Desktop) -> f64 {
    desktop.app = None;
    let output = desktop.command(std::env::current_exe().unwrap()).arg("empty").output().unwrap();
    String::from_utf8_lossy(&output.stdout).trim().parse().unwrap()
}

fn process(desktop: &Desktop) -> String {
    desktop.app.as_ref().unwrap().0.id().to_string()
}

/// Returns the frames per second.
fn playing(desktop: &mut Desktop, disks: usize, renderer: &'static str) -> f64 {
    let new = format!("new random --disks {disks} -o scene.ron");
    assert!(
        desktop
            .command(env!("CARGO_BIN_EXE_hiernav"))
            .args(new.split(' '))
            .status()
            .unwrap()
            .success()
    );
    desktop.renderer = Some(renderer);
    desktop.start(&["scene.ron"]);
    let [before, after] = [WARM_UP, SPAN].map(|seconds| {
        sleep(Duration::from_secs_f64(seconds));
        desktop.state()["frames"].as_f64().unwrap()
    });
    (after - before) / SPAN
}

/// The fraction of one core that a process uses.
fn load(process: &str) -> f64 {
    let [before, after] = [WARM_UP, SPAN].map(|seconds| {
        sleep(Duration::from_secs_f64(seconds));
        let stat = std::fs::read_to_string(format!("/proc/{process}/stat")).unwrap();
        stat.split(' ')
            .skip(13)
            .take(2)
            .map(|hundredths| hundredths.parse::<f64>().unwrap())
            .sum::<f64>()
    });
    (after - before) / 100.0 / SPAN
}

fn main() {
    if std::env::args().any(|argument| argument == "empty") {
        return empty_window();
    }
    let desktop = &mut Desktop::new();
    let cases = [
        (128, "cpu"),
        (128, "gpu"),
        (1024, "gpu"),
        (1024, "cpu"),
        (10_000, "gpu"),
        (10_000, "cpu"),
    ];
    let rounds = [(); ROUNDS].map(|()| {
        (empty_rate(desktop), cases.map(|(disks, renderer)| playing(desktop, disks, renderer)))
    });
    let empty = median(rounds.iter().map(|round| round.0));
    header(
        "The window at 1280x720",
        &["Disks", "Triangles filled by", "Frames a second", "Against empty"],
    );
    println!("| Empty window | the adapter | {empty:.0} | 1 |");
    for (index, (disks, renderer)) in cases.into_iter().enumerate() {
        let rate = median(rounds.iter().map(|round| round.1[index]));
        let filler = if renderer == "gpu" { "the adapter" } else { "the app" };
        println!("| {disks} | {filler} | {rate:.0} | {:.2} |", rate / empty);
    }
    playing(desktop, 1024, "cpu");
    desktop.keys("space");
    let process = process(desktop);
    println!("\nPaused on 1,024 disks: {:.1}% of a core.", 100.0 * load(&process));

    // With this many disks, Paper runs for hours of simulated time, which tests memory growth.
    desktop.click("Paper");
    desktop.keys("Up Up Up Up Up space");
    for _ in 0..3 {
        sleep(Duration::from_secs(30));
        println!(
            "After {} ticks, the whole process has held {:.0} MB.",
            desktop.state()["tick"],
            peak_megabytes(&process)
        );
    }
}
