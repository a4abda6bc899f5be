//! Only an abort that follows a failed allocation is reported as lack of memory.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use crate::home::{Home, PROGRAM, assert_fails};

fn with_backtraces(home: &Home, limit: &str, arguments: &str) -> Command {
    let mut command = home.start("sh");
    let script = format!("ulimit {limit} && exec \"$0\" {arguments} --threads 2");
    command.args(["-c", &script, PROGRAM]).env("RUST_BACKTRACE", "1");
    command
}

#[test]
fn another_abort_is_not_blamed_on_memory() {
    let home = Home::new();
    let mut command = with_backtraces(&home, "-c 0", "convert - -o a.ron");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // More than a pipe holds, so the program is past its start-up when this returns.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&vec![b' '; 4 << 20]).unwrap();
    kill_process(Pid::from_child(&child), Signal::ABORT).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(Signal::ABORT.as_raw()));
    assert!(!String::from_utf8_lossy(&output.stderr).contains("memory"));
}

#[test]
fn a_lack_of_memory_is_named_after_a_backtrace() {
    let home = Home::new();
    home.write("a.flame", format!("<flame>{}</flame>", "<a/>".repeat(6_000_000)));
    let output = with_backtraces(&home, "-v 400000", "convert a.flame -o a.ron").output().unwrap();
    assert_fails(&output, 1, "not enough memory");
}
