//! Writes test results in the XML that JUnit made common.

use super::verdict::{self, Verdict};
use crate::cli::outcome::Outcome;

pub fn report(verdicts: &[Verdict]) -> String {
    let tests = verdicts.len();
    let failures = verdict::count(verdicts, Outcome::Failure);
    let errors = verdict::count(verdicts, Outcome::BadInput);
    let counts = format!(r#"tests="{tests}" failures="{failures}" errors="{errors}""#);

    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!("<testsuites {counts}>\n");
    xml += &format!("  <testsuite name=\"overscan\" {counts}>\n");
    for verdict in verdicts {
        xml += &format!("    {}\n", test_case(verdict));
    }
    xml += "  </testsuite>\n";
    xml += "</testsuites>\n";
    xml
}

fn test_case(verdict: &Verdict) -> String {
    let name = escape(&verdict.path.to_string_lossy());
    let seconds = verdict.seconds;
    let text = escape(&verdict.messages.join("\n"));
    let reason = escape(reason(verdict).unwrap_or_default());
    let body = match verdict.outcome {
        Outcome::Success => format!("<system-err>{text}</system-err>"),
        Outcome::Failure => format!(r#"<failure message="{reason}">{text}</failure>"#),
        Outcome::BadInput | Outcome::Interrupted => {
            format!(r#"<error message="{reason}">{text}</error>"#)
        }
    };
    format!(
        r#"<testcase classname="scenarios" name="{name}" time="{seconds:.3}">{body}</testcase>"#
    )
}

/// The first line of the message that says why a scenario failed.
fn reason(verdict: &Verdict) -> Option<&str> {
    verdict.messages.last()?.lines().next()
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if matches!(character, '<' | '>' | '&' | '"' | '\n') {
            escaped += &format!("&#{};", u32::from(character));
        } else if character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}') {
            // XML cannot hold these characters at all, even as references.
            escaped.extend(character.escape_unicode());
        } else {
            escaped.push(character);
        }
    }
    escaped
}
