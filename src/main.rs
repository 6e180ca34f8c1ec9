//! The `overscan` program.

fn main() -> std::process::ExitCode {
    overscan::Overscan::new().run()
}
