//! Tests of the real binary: one module for each topic, in one program so that it links once.
//!
//! `home` is the harness: a folder to run the program in. `pty` runs it there in a pseudo-terminal.

#[cfg(target_os = "linux")]
mod aborts;
mod animate;
mod breeding;
mod develop;
#[cfg(unix)]
mod editor;
mod files;
mod forms;
#[cfg(unix)]
mod grid;
mod home;
#[cfg(unix)]
mod input;
mod install;
mod like;
mod limits;
mod names;
mod next;
#[cfg(unix)]
mod play;
mod population;
mod programs;
#[cfg(unix)]
mod pty;
mod render;
mod search;
mod sets;
#[cfg(unix)]
mod terminals;
mod words;
