//! What the commands that take a scenario have in common.

use crate::error::Result;
use crate::scene::Changes;
use crate::scene::document::Document;
use crate::scene::scenario::Scenario;
use std::path::Path;
use std::sync::Arc;

/// Reads a scenario, and adds the changes that it makes to its scene to those in `base`.
pub fn read(path: &Path, base: &Changes) -> Result<Arc<Scenario>> {
    let mut scenario = Scenario::parse(Document::read(path)?)?;
    let own = scenario.changes;
    scenario.changes = Changes {
        firmware: own.firmware,
        picture: own.picture,
        tape: own.tape,
        tape_named_by: own.tape_named_by,
        channel: own.channel,
        ..base.clone()
    };
    Ok(Arc::new(scenario))
}
