//! Joins each battery-backed RAM to the file that keeps its bytes between runs.
//!
//! A file holds the bytes and nothing else. It is read when the scene is built, and written only by a caller that asks
//! for that, which `overscan test` never does.

use super::{Changes, files};
use crate::error::{Error, Result};
use crate::host::export;
use crate::host::guard::{self, Guard, Output};
use crate::machine::parts::memory::{self, BatteryBackup};
use crate::machine::{FieldError, Machine, PartError};
use std::path::{Path, PathBuf};

/// A `file` that starts with this is in the settings folder.
const SETTINGS: &str = "settings:";

/// A scene chooses every byte of the file, so it must not be able to give it the name of a script or a document.
const EXTENSIONS: [&str; 5] = ["bin", "ram", "sav", "nvram", "dat"];

/// The battery-backed RAMs of one machine that have a file.
#[derive(Clone, Default)]
pub struct Backups {
    backups: Vec<Backup>,
    /// Why files in the settings folder are not being used. They do not stop the scene from opening.
    pub problems: Vec<Error>,
}

#[derive(Clone)]
struct Backup {
    part: String,
    path: PathBuf,
    is_in_settings: bool,
    at_power_on: Vec<u8>,
    /// The bytes that need no saving, if any are known not to.
    saved: Option<Vec<u8>>,
}

impl Backups {
    /// Fills each battery-backed RAM of a machine that is at power-on. `scene` is the scene's file.
    pub fn connect(
        machine: &mut Machine,
        scene: &Path,
        changes: &Changes,
    ) -> std::result::Result<Self, PartError> {
        let mut this = Self::default();
        for ram in machine.with::<BatteryBackup>() {
            if changes.kept.contains_key(ram.name) {
                continue;
            }
            let bytes = memory::kept_bytes(machine, ram.item);
            let added = match ram.item.file.strip_prefix(SETTINGS) {
                Some(name) => {
                    this.add_from_settings(ram.name, name, bytes, scene, changes);
                    Ok(())
                }
                None => this.add_beside_scene(ram.name, &ram.item.file, bytes, scene),
            };
            added.map_err(|cause| PartError {
                part: Some(ram.name.into()),
                error: FieldError::new("file", cause),
            })?;
        }
        this.power_on(machine);
        Ok(this)
    }

    /// Only the program's own scenes reach the settings folder, and only as they were made. Other firmware would
    /// trample on the bytes, and a kept channel would undo the one that the user has asked for.
    fn add_from_settings(
        &mut self,
        part: &str,
        name: &str,
        unused: &[u8],
        scene: &Path,
        changes: &Changes,
    ) {
        let Some(folder) = &changes.settings_folder else {
            return;
        };
        let is_changed = changes.firmware.is_some()
            || changes.channel.is_some()
            || changes.picture.is_some()
            || changes.rig.is_some()
            || changes.design.is_some();
        if !files::is_built_in(scene) || is_changed {
            return;
        }
        let path = folder.join(name);
        match read(&path, unused.len()) {
            Ok(contents) => {
                let at_power_on = contents.unwrap_or_else(|| unused.into());
                self.backups.push(Backup {
                    part: part.into(),
                    path,
                    is_in_settings: true,
                    saved: Some(at_power_on.clone()),
                    at_power_on,
                });
            }
            Err(error) => self.problems.push(Error::new(format!(
                "{error}. Until then the settings are the factory's, and are not kept."
            ))),
        }
    }

    fn add_beside_scene(
        &mut self,
        part: &str,
        file: &str,
        unused: &[u8],
        scene: &Path,
    ) -> Result<()> {
        let path = files::beside(scene, file);
        check_name(&path)?;
        guard::confine(&path, scene)?;
        let saved = read(&path, unused.len())?;
        self.backups.push(Backup {
            part: part.into(),
            path,
            is_in_settings: false,
            at_power_on: saved.clone().unwrap_or_else(|| unused.into()),
            saved,
        });
        Ok(())
    }

    /// Checks that each file beside the scene may be written.
    pub fn admit(&self, guard: &mut Guard) -> Result<()> {
        for backup in &self.backups {
            if !backup.is_in_settings {
                guard.admit(&backup.path, Output::Whole)?;
            }
        }
        Ok(())
    }

    /// Writes each file whose bytes have changed, whatever becomes of the others. Returns whether any had.
    pub fn save(&mut self, machine: &Machine) -> Result<bool> {
        let mut outcome = Ok(false);
        for backup in &mut self.backups {
            let bytes = backup.bytes_in(machine);
            if backup.saved.as_deref() == Some(bytes) {
                continue;
            }
            let written = if backup.is_in_settings {
                export::replace(&backup.path, bytes)
            } else {
                export::write(&backup.path, bytes)
            };
            match written {
                Ok(()) => {
                    backup.saved = Some(bytes.into());
                    outcome = outcome.and(Ok(true));
                }
                Err(error) => outcome = Err(error),
            }
        }
        outcome
    }

    /// Makes what the RAMs hold now be what they hold at the next power-on.
    pub fn power_off(&mut self, machine: &Machine) {
        for backup in &mut self.backups {
            backup.at_power_on = backup.bytes_in(machine).into();
        }
    }

    /// Fills the RAMs of a machine that has not run yet.
    pub fn power_on(&self, machine: &mut Machine) {
        for backup in &self.backups {
            // The bytes were read from this part or were checked against it, so they fit.
            memory::set_kept_bytes(machine, &backup.part, &backup.at_power_on).ok();
        }
    }

    /// Takes the bytes for power-on from an earlier build of the scene, wherever the file and its size are the same.
    pub fn inherit(&mut self, earlier: &Self) {
        for backup in &mut self.backups {
            for old in &earlier.backups {
                if old.path == backup.path && old.at_power_on.len() == backup.at_power_on.len() {
                    backup.at_power_on.clone_from(&old.at_power_on);
                }
            }
        }
    }

    /// Makes the next save write every file, because another machine may have written them since they were read.
    pub fn forget_saved(&mut self) {
        for backup in &mut self.backups {
            backup.saved = None;
        }
    }

    /// Each part whose bytes at power-on a scenario must give, if it is to start as this machine did, and those bytes.
    pub fn for_scenario(&self) -> Vec<(&str, &[u8])> {
        let mut parts = Vec::new();
        for backup in &self.backups {
            let is_unused = backup.at_power_on.iter().all(|&byte| byte == 0);
            if !(backup.is_in_settings && is_unused) {
                parts.push((backup.part.as_str(), backup.at_power_on.as_slice()));
            }
        }
        parts
    }
}

impl Backup {
    fn bytes_in<'a>(&self, machine: &'a Machine) -> &'a [u8] {
        let backup = memory::battery_backup(machine, &self.part);
        memory::kept_bytes(machine, backup.expect("it was made from this machine"))
    }
}

fn check_name(path: &Path) -> Result<()> {
    if files::is_built_in(path) {
        return Err(Error::in_file(path, "a built-in file cannot be written"));
    }
    let extension = path.extension().unwrap_or_default();
    if EXTENSIONS
        .iter()
        .any(|&known| extension.eq_ignore_ascii_case(known))
    {
        return Ok(());
    }
    let endings = EXTENSIONS.map(|known| format!(".{known}")).join(", ");
    let cause = format!("the name of a RAM's file must end in one of {endings}");
    Err(Error::in_file(path, cause))
}

/// Reads a file that must have `size` bytes, or gives `None` if there is no such file.
///
/// It does not go through [`files::read`], which would have the window reload the scene each time that it was saved.
fn read(path: &Path, size: usize) -> Result<Option<Vec<u8>>> {
    let unreadable = |error| Error::io(path, "read", &error);
    if !path.try_exists().map_err(unreadable)? {
        return Ok(None);
    }
    let metadata = path.metadata().map_err(unreadable)?;
    if !metadata.is_file() {
        return Err(Error::in_file(path, "it is not an ordinary file"));
    }
    let length = metadata.len();
    if length != size as u64 {
        let cause = format!(
            "its length is {length} and the RAM keeps {size} bytes, so it is damaged or is some other file; \
             move it away to start afresh"
        );
        return Err(Error::in_file(path, cause));
    }
    std::fs::read(path).map(Some).map_err(unreadable)
}
