//! Writes what was done to a machine as a scenario.

use crate::host::cc65::shorten;
use crate::machine::Machine;
use crate::scene::scenario::Action;
use crate::scene::{Origin, files};
use crate::time::Time;
use ron::extensions::Extensions;
use std::path::Path;

/// It is for the current folder, and ends by expecting what the displays show now.
pub fn write(origin: &Origin, inputs: &[(Time, Action)], machine: &Machine) -> String {
    let options = ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES);
    let style = ron::ser::PrettyConfig::new()
        .depth_limit(0)
        .extensions(Extensions::empty());
    let quoted = |text: &str| ron::to_string(text).unwrap_or_default();
    let path = |path: &Path| quoted(&shorten(path).to_string_lossy());

    let (mut steps, mut clock) = (Vec::new(), Time::ZERO);
    let mut wait_for = |time: Time, steps: &mut Vec<String>| {
        let ms = ((time.since(clock).as_ns() + 500_000) / 1_000_000) as u32;
        // A wait ends with a line, so the next is measured from there.
        clock = Time((clock + Time::from_ms(ms)).0.next_multiple_of(Time::LINE.0));
        steps.extend((ms > 0).then(|| format!("WaitMs({ms})")));
    };
    for (time, action) in inputs {
        wait_for(*time, &mut steps);
        steps.extend(options.to_string_pretty(action, style.clone()));
    }
    wait_for(machine.now(), &mut steps);
    for name in machine.osd_names() {
        for line in machine
            .osd_text(Some(name))
            .unwrap_or_default()
            .iter()
            .map(|line| line.trim())
            .filter(|line| !line.is_empty())
        {
            steps.push(format!(
                "ExpectOsd(part: {}, text: {})",
                quoted(name),
                quoted(line)
            ));
        }
    }

    let built_in = files::built_in_scenes().find(|name| Origin::built_in(name).path == origin.path);
    let mut text = format!(
        "Scenario(\n    version: 1,\n    scene: {},\n",
        built_in.map_or_else(|| path(&origin.path), quoted)
    );
    let changes = &origin.changes;
    for (field, file) in [
        ("firmware", &changes.firmware),
        ("picture", &changes.picture),
        ("tape", &changes.tape),
    ] {
        text.extend(
            file.as_ref()
                .map(|file| format!("    {field}: {},\n", path(file))),
        );
    }
    text.extend(
        changes
            .channel
            .map(|channel| format!("    channel: {channel},\n")),
    );
    text + "    steps: [\n"
        + &steps
            .iter()
            .map(|step| format!("        {step},\n"))
            .collect::<String>()
        + "    ],\n)\n"
}
