//! Tests of the kernels, joined as a transmitter and a receiver join them.

mod bench;
mod receiver;
mod reference;
mod standard;
