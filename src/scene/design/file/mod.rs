//! Reads and writes a design as a RON file.

mod behaviour;
mod layout;
mod marks;
mod pages;
mod read;
mod schema;
mod write;
