//! Results in the XML that JUnit made common.

use super::Outcome;
use super::test::Verdict;

/// XML cannot hold control characters at all, even as references.
fn escape(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '<' | '>' | '&' | '"' | '\n' => format!("&#{};", u32::from(c)),
        c if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') => {
            c.escape_unicode().to_string()
        }
        c => c.into(),
    });
    escaped.collect()
}

pub fn report(verdicts: &[Verdict]) -> String {
    let [failures, errors] = [Outcome::Failure, Outcome::BadInput].map(|outcome| {
        verdicts
            .iter()
            .filter(|verdict| verdict.outcome == outcome)
            .count()
    });
    let counts = format!(
        r#"tests="{}" failures="{failures}" errors="{errors}""#,
        verdicts.len()
    );
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite name=\"overscan\" {counts}>\n"
    );
    for Verdict {
        path,
        outcome,
        messages,
        seconds,
    } in verdicts
    {
        let (name, text) = (
            escape(&path.to_string_lossy()),
            escape(&messages.join("\n")),
        );
        let first = escape(
            messages
                .last()
                .and_then(|message| message.lines().next())
                .unwrap_or_default(),
        );
        let body = match outcome {
            Outcome::Success => format!("<system-err>{text}</system-err>"),
            Outcome::Failure => format!(r#"<failure message="{first}">{text}</failure>"#),
            _ => format!(r#"<error message="{first}">{text}</error>"#),
        };
        xml += &format!(
            "    <testcase classname=\"scenarios\" name=\"{name}\" time=\"{seconds:.3}\">{body}</testcase>\n"
        );
    }
    xml + "  </testsuite>\n</testsuites>\n"
}
