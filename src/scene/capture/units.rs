//! Times and sample rates, as captures write them.

/// The seconds in a unit such as `ns` or `microseconds`.
pub fn seconds_in(unit: &str) -> Option<f64> {
    match unit.trim().to_lowercase().as_str() {
        "s" | "sec" | "seconds" => Some(1.0),
        "ms" | "milliseconds" => Some(1e-3),
        "us" | "µs" | "μs" | "microseconds" => Some(1e-6),
        "ns" | "nanoseconds" => Some(1e-9),
        "ps" | "picoseconds" => Some(1e-12),
        "fs" | "femtoseconds" => Some(1e-15),
        _ => None,
    }
}

/// The seconds in a length of time such as `10 ns`.
pub fn duration(text: &str) -> Option<f64> {
    let (count, unit) = quantity(text)?;
    Some(count * seconds_in(unit)?)
}

/// The hertz in a rate such as `12.5 MHz`.
pub fn rate(text: &str) -> Option<f64> {
    let (count, unit) = quantity(text)?;
    let hertz = match unit.to_lowercase().as_str() {
        "" | "hz" => 1.0,
        "k" | "khz" => 1e3,
        "m" | "mhz" => 1e6,
        "g" | "ghz" => 1e9,
        _ => return None,
    };
    Some(count * hertz)
}

/// Splits text into a number above zero and the unit that follows it.
fn quantity(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let count: f64 = text.strip_suffix(unit)?.parse().ok()?;
    if count <= 0.0 {
        return None;
    }
    Some((count, unit.trim()))
}
