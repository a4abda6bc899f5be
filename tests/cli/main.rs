//! Tests of the real binary: one module for each topic, in one program so that it links once.

mod animate;
mod breeding;
mod develop;
#[cfg(unix)]
mod files;
mod grid;
mod home;
mod install;
mod next;
mod population;
#[cfg(unix)]
mod pty;
mod render;
mod search;
#[cfg(unix)]
mod terminals;
