//! The parts that artists build flames from. Any part fits any flame, so recipes and operators both use
//! them, and the range comes from their combinations.

pub mod compose;
pub mod covers;
pub mod finals;
pub mod relief;
pub mod substitutions;
pub mod warps;
