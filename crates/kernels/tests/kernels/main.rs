//! All the tests are one program, which is linked once.

mod definitions;
mod derived;
mod flam3;
mod peers;
mod rig;
mod simd;
mod special;
