//! `ExpectWarning` and `ExpectNoWarning`.

use super::verdict::{Verdict, can_never_fail, can_never_pass};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::tools::firmware;
use crate::scene::scenario::{Scenario, Warning};

/// Checks an `ExpectWarning`: the code and the part must exist, and the warning must be reported.
pub fn check_expected(machine: &Machine, expected: &Warning) -> Result<()> {
    check_code(machine, &expected.code)?;
    if let Some(part) = &expected.part {
        machine.part(part)?;
    }
    match why_never_reported(machine, &expected.code, expected.part.as_deref()) {
        Some(reason) => Err(can_never_pass(reason)),
        None => Ok(()),
    }
}

/// Checks the code of an `ExpectNoWarning`.
pub fn check_unwanted(machine: &Machine, code: &str) -> Result<()> {
    check_code(machine, code)?;
    match why_never_reported(machine, code, None) {
        Some(reason) => Err(can_never_fail(reason)),
        None => Ok(()),
    }
}

fn check_code(machine: &Machine, code: &str) -> Result<()> {
    if machine.warning_codes().any(|known| known == code) {
        Ok(())
    } else {
        Err(Error::unknown("warning", code, machine.warning_codes()))
    }
}

/// Says so if the scene's `allow` list hides this warning from `part` or, with none, from all parts.
fn why_never_reported(machine: &Machine, code: &str, part: Option<&str>) -> Option<String> {
    for allowance in &machine.allowed {
        let covers_part = allowance.part.is_none() || allowance.part.as_deref() == part;
        if allowance.code == code && covers_part {
            return Some(format!(
                "the scene allows `{code}`, so that warning is never reported"
            ));
        }
    }
    None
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
            let description = firmware::describe_warning(machine, part, warning);
            return Verdict::Unmet(format!("there was a warning: {description}"));
        }
    }
    Verdict::Met
}
