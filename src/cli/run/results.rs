//! What a run writes and prints once it has ended.

use super::arguments::Arguments;
use crate::cli::output;
use crate::designer::Design;
use crate::devices::terminal::to_text;
use crate::error::{Error, Result};
use crate::host::export;
use crate::machine::Machine;
use crate::scene::Scene;
use serde_json::{Value, json};

/// Fails before the run if one of these files could not be written after it.
pub fn check(arguments: &Arguments, scene: &Scene) -> Result<()> {
    let machine = &scene.machine;
    let lacking = |cause| Error::in_file(&arguments.scene.scene, cause);
    for (part, path) in &arguments.dump {
        machine.memory(part).map_err(lacking)?;
        export::check_writable(path)?;
    }
    if let Some(path) = &arguments.png {
        export::check_writable(path)?;
    }
    if let Some(path) = &arguments.design {
        export::check_writable(path)?;
        machine.osd(None).map_err(lacking)?;
    }
    if arguments.png.is_some() || arguments.exports.video.is_some() {
        machine.tube(scene.tap.as_deref()).map_err(lacking)?;
    }
    Ok(())
}

pub fn write_files(arguments: &Arguments, scene: &Scene) -> Result<()> {
    let machine = &scene.machine;
    let lacking = |cause| Error::in_file(&arguments.scene.scene, cause);
    if let Some(path) = &arguments.png {
        let tube = machine.tube(scene.tap.as_deref()).map_err(lacking)?;
        export::write_png(path, tube.picture())?;
    }
    for (part, path) in &arguments.dump {
        let bytes = machine.memory(part).map_err(lacking)?;
        export::write(path, bytes)?;
    }
    if let Some(path) = &arguments.design {
        let design = Design::capture(machine.osd(None).map_err(lacking)?);
        export::replace(path, design.to_ron(path).as_bytes())?;
    }
    Ok(())
}

/// Prints the JSON report.
pub fn print_report(machine: &Machine, wall_s: f64, warnings: &[Value]) {
    let report = json!({
        "fields": machine.line().field(),
        "simulated_s": machine.now().as_seconds(),
        "wall_s": wall_s,
        "parts": machine.report(),
        "warnings": warnings,
    });
    output::result(format_args!("{report:#}"));
}

/// Prints what each terminal received, and how long the run was.
pub fn print_summary(scene: &Scene, wall_s: f64) {
    let machine = &scene.machine;
    for name in machine.terminal_names() {
        let Ok(terminal) = machine.terminal(Some(&name)) else {
            continue;
        };
        for line in to_text(terminal.received_after(0)).lines() {
            output::result(format_args!("{name} | {}", line.replace('\r', "")));
        }
    }
    let fields = machine.line().field();
    let simulated_s = machine.now().as_seconds();
    output::result(format_args!(
        "{}: {fields} fields, {simulated_s:.3} s simulated in {wall_s:.3} s",
        scene.name
    ));
}
