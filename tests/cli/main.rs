//! Tests of the real binary: one module for each topic, in one program so that it links once.

mod animate;
mod breeding;
#[cfg(unix)]
mod grid;
#[cfg(unix)]
mod pty;
#[cfg(unix)]
mod terminals;
mod home;
mod install;
mod next;
mod population;
mod search;
