//! Reads and writes a design as a RON file.

mod marks;
mod read;
mod schema;
mod write;
