//! `ExpectWarning` and `ExpectNoWarning`.

use super::verdict::Verdict;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::scene::scenario::{Scenario, Warning};
use crate::signal::codes;

/// Checks that some warning has this code.
pub fn check_code(code: &str) -> Result<()> {
    if codes().any(|known| known == code) {
        Ok(())
    } else {
        Err(Error::unknown("warning", code, codes()))
    }
}

pub fn was_raised(machine: &Machine, expected: &Warning) -> Verdict {
    let mut raised = machine.warnings();
    if raised.any(|(part, warning)| expected.matches(part, warning)) {
        return Verdict::Met;
    }
    Verdict::Unmet(format!(
        "no such `{}` had been raised after {} ms",
        expected.code, expected.within_ms
    ))
}

/// With no code, every warning counts except those that a step of the scenario expects.
pub fn none_raised(machine: &Machine, code: Option<&str>, scenario: &Scenario) -> Verdict {
    for (part, warning) in machine.warnings() {
        let is_unwanted = match code {
            Some(code) => warning.code == code,
            None => !scenario.expects(part, warning),
        };
        if is_unwanted {
            let description = machine.describe(part, warning);
            return Verdict::Unmet(format!("there was a warning: {description}"));
        }
    }
    Verdict::Met
}
