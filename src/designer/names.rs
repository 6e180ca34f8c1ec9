//! Finds a name that is not yet taken, for a page, a field or a routine.

/// Returns `stem` if it is free. Otherwise a number from 2 upwards follows it, after `separator`.
pub fn free_name(stem: &str, separator: char, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = stem.to_owned();
    let mut number = 1;
    while is_taken(&name) {
        number += 1;
        name = format!("{stem}{separator}{number}");
    }
    name
}
