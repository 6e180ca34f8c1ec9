//! Lays out RON text as a person would.

pub fn quoted(text: &str) -> String {
    ron::to_string(text).unwrap_or_default()
}

/// Writes `key: [...],` over several lines. An empty list is left out altogether.
pub fn list(key: &str, items: impl Iterator<Item = String>) -> String {
    let items = one_to_a_line(items);
    if items.is_empty() {
        return String::new();
    }
    format!("{key}: [\n{items}],\n")
}

pub fn one_to_a_line(items: impl Iterator<Item = String>) -> String {
    items.map(|item| indented(&format!("{item},"))).collect()
}

pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}\n")).collect()
}
