//! With the released ROMs, each built-in scene does what it did in the first release.
//!
//! The expected values are from the program at commit 98985b5, run for the same number of fields. That release's
//! ROMs are in `tests/released`, since the built-in ones go on changing. So are the scenes that have changed since, of
//! which users have copies.

use crate::support::{Folder, ROOT, project_text};

const FIELDS: u32 = 61;
/// Every processor in these scenes runs at 2 MHz.
const CYCLES: u64 = 2_035_431;

struct Case {
    scene: &'static str,
    /// Each processor, with its program counter at the end.
    processors: &'static [(&'static str, u16)],
    /// Each RAM, with the Adler-32 checksum of its bytes at the end.
    memories: &'static [(&'static str, u32)],
}

const CASES: &[Case] = &[
    Case {
        scene: "tv",
        processors: &[("cpu", 49743)],
        memories: &[("ram", 0x3A6D_4D35)],
    },
    Case {
        scene: "camcorder",
        processors: &[("cpu", 50855)],
        memories: &[("ram", 0x36DB_6EFD)],
    },
    Case {
        scene: "studio",
        processors: &[("cpu", 51197), ("cam_cpu", 50855), ("vtr_cpu", 49204)],
        memories: &[
            ("ram", 0xDF50_4F4D),
            ("cam_ram", 0x36DB_6EFD),
            ("vtr_ram", 0xEBDA_5710),
        ],
    },
    Case {
        scene: "sbc",
        processors: &[("cpu", 49184)],
        memories: &[("ram", 0x894F_043C)],
    },
    Case {
        scene: "lab",
        processors: &[("cpu_a", 49579), ("cpu_b", 49579)],
        memories: &[("ram_a", 0x8D6F_07FA), ("ram_b", 0x8D6F_07FA)],
    },
    Case {
        scene: "via",
        processors: &[("cpu", 49214)],
        memories: &[("ram", 0x87B9_0123)],
    },
    Case {
        scene: "dual",
        processors: &[("master", 49219), ("slave", 49219)],
        memories: &[
            ("shared", 0x87DA_0071),
            ("master_ram", 0x883A_039A),
            ("slave_ram", 0x0800_0001),
        ],
    },
];

/// As in RFC 1950.
fn adler32(bytes: &[u8]) -> u32 {
    const MODULUS: u32 = 65_521;
    let mut sum = 1;
    let mut sum_of_sums = 0;
    for &byte in bytes {
        sum = (sum + u32::from(byte)) % MODULUS;
        sum_of_sums = (sum_of_sums + sum) % MODULUS;
    }
    sum_of_sums << 16 | sum
}

/// Writes `scene.ron`, which is today's built-in scene with the released ROMs in its sockets.
fn write_with_released_roms(folder: &Folder, scene: &str) {
    let text = project_text(format!("scenes/{scene}.ron"));
    let roms = format!("image: \"{ROOT}/tests/released/");
    folder.write("scene.ron", text.replace("image: \"builtin:", &roms));
}

#[test]
fn each_built_in_scene_has_the_same_cycles_and_memory() {
    for case in CASES {
        let folder = Folder::new();
        write_with_released_roms(&folder, case.scene);
        let mut arguments = format!("run scene.ron --fields {FIELDS} --json");
        for (memory, _) in case.memories {
            arguments += &format!(" --dump {memory}={memory}.bin");
        }
        let report = folder.overscan(&arguments).succeeded().json();

        for &(name, pc) in case.processors {
            let processor = &report["parts"][name];
            assert_eq!(processor["cycles"], CYCLES, "{} {name}", case.scene);
            assert_eq!(processor["pc"], pc, "{} {name}", case.scene);
        }
        for &(name, checksum) in case.memories {
            let bytes = folder.read(&format!("{name}.bin"));
            assert_eq!(adler32(&bytes), checksum, "{} {name}", case.scene);
        }
    }
}

/// Plays one of the built-in scene's scenarios on the folder's `scene.ron` instead.
fn play_on_copy(folder: &Folder, scene: &str, scenario: &str) {
    let text = project_text(format!("tests/scenarios/{scene}/{scenario}.ron"));
    let built_in = format!("scene: \"{scene}\"");
    assert!(text.contains(&built_in), "{scenario}");
    folder.write("test.ron", text.replace(&built_in, "scene: \"scene.ron\""));
    folder.overscan("test --deny-warnings test.ron").succeeded();
}

#[test]
fn the_released_roms_record_and_play_in_the_present_studio() {
    let folder = Folder::new();
    write_with_released_roms(&folder, "studio");
    play_on_copy(&folder, "studio", "three_layers");
}

#[test]
fn the_built_in_roms_work_in_copies_of_the_released_scenes() {
    for (scene, scenario) in [("tv", "channels"), ("studio", "three_layers")] {
        let folder = Folder::new();
        let copy = project_text(format!("tests/released/{scene}.ron"));
        folder.write("scene.ron", copy);
        play_on_copy(&folder, scene, scenario);
    }
}
