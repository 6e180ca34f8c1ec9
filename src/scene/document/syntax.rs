//! Puts the RON parser's errors into a user's words, and recognises habits that people bring from other languages.

use crate::error::Error;
use ron::Error::*;

/// Explains an error at a column of `line`, counted from 1.
pub fn explain(error: ron::Error, line: &str, column: usize) -> String {
    let at = line
        .char_indices()
        .nth(column - 1)
        .map_or(line.len(), |(at, _)| at);
    let (before, after) = line.split_at(at);
    match error {
        NoSuchStructField {
            expected: [],
            found,
            ..
        } => format!("there is no field `{found}`; this takes none"),
        NoSuchStructField {
            expected, found, ..
        } => Error::unknown("field", &found, expected.iter().copied()).to_string(),
        NoSuchEnumVariant {
            expected,
            found,
            outer,
        } => {
            let kind = outer.as_deref().unwrap_or("choice").to_lowercase();
            let cause = Error::unknown(&kind, &found, expected.iter().copied());
            format!("{cause}{}", nesting_hint(&kind))
        }
        MissingStructField { field, .. } => format!("the field `{field}` is missing"),
        ExpectedDifferentStructName { expected, found } if is_misspelling(&found, expected) => {
            Error::unknown("kind of file", &found, [expected]).to_string()
        }
        ExpectedDifferentStructName { expected, found } => {
            format!("this is a {found}, where a {expected} is needed")
        }
        InvalidEscape(_) => {
            "a `\\` in a string starts an escape; in a path, write `/` or `\\\\`".into()
        }
        ExceededRecursionLimit => "this is nested too deeply".into(),
        Eof => "the file ends too soon".into(),
        // These are about a value that was well formed.
        Message(_) | IntegerOutOfBounds | DuplicateStructField { .. } => in_lower_case(&error),
        _ if let Some(advice) = advise(before, after) => advice,
        ExpectedString if after.starts_with(char::is_alphabetic) => {
            let rest = after.trim_start_matches(char::is_alphanumeric);
            let word = &after[..after.len() - rest.len()];
            format!("text is needed here, between double quotes: write \"{word}\"")
        }
        ExpectedComma if after.starts_with('.') => "a whole number is needed here".into(),
        _ => in_lower_case(&error),
    }
}

/// In a design, a state goes inside a condition, and that inside a trigger. It is easy to leave one out.
fn nesting_hint(kind: &str) -> &'static str {
    match kind {
        "condition" => " (a state is written as in `While(Recording)`)",
        "kind of trigger" => " (a state is written as in `When(While(Recording))`)",
        _ => "",
    }
}

fn is_misspelling(found: &str, expected: &str) -> bool {
    strsim::osa_distance(&found.to_lowercase(), &expected.to_lowercase()) <= 1
}

fn in_lower_case(error: &ron::Error) -> String {
    let mut message = error.to_string();
    if let Some(first) = message.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    message
}

/// Looks for a known mistake in the text on both sides of the place where parsing stopped.
fn advise(before: &str, after: &str) -> Option<String> {
    let is_in_word = |c: char| !c.is_whitespace() && !",:()[]{}=".contains(c);
    let start = before.trim_end_matches(is_in_word);
    let end = after.trim_start_matches(is_in_word);
    let word = format!(
        "{}{}",
        &before[start.len()..],
        &after[..after.len() - end.len()]
    );

    if word.starts_with(['\'', '‘', '’', '“', '”', '`']) {
        return Some("text goes between plain double quotes, as in \"8N1\"".into());
    }
    if matches!(word.as_str(), "True" | "TRUE" | "False" | "FALSE") {
        return Some(format!(
            "`{word}` is written `{}` here",
            word.to_lowercase()
        ));
    }
    if word.starts_with(['#', ';']) {
        return Some("a comment starts with `//` here, and a `,` separates values".into());
    }
    if end.trim_start().starts_with('=') {
        return Some("a field's name is followed by `:` here, not `=`".into());
    }
    advise_on_radix(&word)
        .or_else(|| advise_on_unit(&word))
        .or_else(|| advise_on_grouping(start, &word, end))
}

/// Recognises `$C000`, `0XC000`, `&HC000`, `C000h` and `%1010`.
fn advise_on_radix(word: &str) -> Option<String> {
    if let Some(digits) = word.strip_prefix('%') {
        return Some(format!(
            "binary is written with `0b` here, not `%`: write 0b{digits}"
        ));
    }
    let prefixed = ["$", "0X", "&H", "&h", "&"]
        .into_iter()
        .find_map(|mark| Some((mark, word.strip_prefix(mark)?)));
    let suffixed = ["h", "H"]
        .into_iter()
        .find_map(|mark| Some((mark, word.strip_suffix(mark)?)));
    let (mark, digits) = prefixed.or(suffixed)?;
    let value = u32::from_str_radix(digits, 16).ok()?;
    Some(format!(
        "hexadecimal is written with `0x` here, not `{mark}`: write 0x{value:04X}"
    ))
}

/// Recognises `16K`, `32KB` and `2MHz`.
fn advise_on_unit(word: &str) -> Option<String> {
    let unit = word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let count: f64 = word.strip_suffix(unit)?.parse().ok()?;
    let scale = match unit.to_lowercase().as_str() {
        "k" | "kb" | "kib" => 1024.0,
        "hz" | "ms" => 1.0,
        "khz" => 1e3,
        "mhz" => 1e6,
        _ => return None,
    };
    Some(format!(
        "a number has no unit here; for {word}, write {:.0}",
        count * scale
    ))
}

/// Recognises a field's value such as `2,000,000`, of which `word` is one group.
fn advise_on_grouping(before: &str, word: &str, after: &str) -> Option<String> {
    let is_in_number = |c: char| c.is_ascii_digit() || c == ',';
    let start = before.trim_end_matches(is_in_number);
    let rest = format!("{word}{after}");
    let end = rest.trim_start_matches(is_in_number);
    let number = format!(
        "{}{}",
        &before[start.len()..],
        &rest[..rest.len() - end.len()]
    );
    let number = number.trim_end_matches(',');

    let (_first, groups) = number.split_once(',')?;
    if !start.trim_end().ends_with(':') || groups.split(',').any(|group| group.len() != 3) {
        return None;
    }
    Some(format!(
        "digits are grouped with `_` here, not `,`: write {}",
        number.replace(',', "_")
    ))
}
