//! Tests of all variations together: their definitions, and their results in other programs.

mod definitions;
mod derived;
mod peers;
mod rig;
