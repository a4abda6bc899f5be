//! The real binary in a pseudo-terminal that reads as fast as it can.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use portable_pty::{Child, CommandBuilder, PtySize, native_pty_system};
use sysinfo::{Pid, ProcessesToUpdate, System};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_flamebreed");

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    pub keyboard: Box<dyn Write + Send>,
    output: Box<dyn Read + Send>,
    end_of_frame: &'static [u8],
}

impl Terminal {
    pub fn start(arguments: &str, population: &Path, window: PtySize) -> Result<Self> {
        let mut command = CommandBuilder::new(PROGRAM);
        command.args(arguments.split_whitespace());
        command.cwd(env!("CARGO_MANIFEST_DIR"));
        command.env("FLAMEBREED_DIR", population);
        command.env("FLAMEBREED_CONFIG", population.join("none.toml"));
        command.env("TERM", "xterm-256color");
        ["TMUX", "STY", "ZELLIJ"].into_iter().for_each(|name| command.env_remove(name));
        let pty = native_pty_system().openpty(window)?;
        let mut terminal = Self {
            child: pty.slave.spawn_command(command)?,
            output: pty.master.try_clone_reader()?,
            keyboard: pty.master.take_writer()?,
            // kitty's pictures are placed outside the synchronised update.
            end_of_frame: if arguments.contains("kitty") { b"\x1b_Ga=p,i" } else { b"\x1b[?2026l" },
        };
        // Answer as a terminal that brackets its pastes, so that no key is held back.
        terminal.read_until(b"\x1b[c")?;
        terminal.keyboard.write_all(b"\x1b[?2004;1$y\x1b[?62c")?;
        Ok(terminal)
    }

    pub fn frame(&mut self) -> Result<Vec<u8>> {
        self.read_until(self.end_of_frame)
    }

    fn read_until(&mut self, end: &[u8]) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut buffer = [0; 1 << 16];
        loop {
            let searched = bytes.len().saturating_sub(end.len());
            let count = self.output.read(&mut buffer)?;
            ensure!(count > 0, "the program ended: {}", String::from_utf8_lossy(&bytes));
            bytes.extend(&buffer[..count]);
            if bytes[searched..].windows(end.len()).any(|run| run == end) {
                return Ok(bytes);
            }
        }
    }

    /// The program's resident MiB, and the CPU seconds that it has used.
    pub fn usage(&self) -> Result<[f64; 2]> {
        let pid = Pid::from_u32(self.child.process_id().context("no process")?);
        let mut system = System::new()?;
        system.refresh_processes(ProcessesToUpdate::Some(&[pid]), true);
        let process = system.process(pid).context("the program has ended")?;
        Ok([process.memory() as f64 / f64::from(1 << 20), process.accumulated_cpu_time() as f64 / 1000.0])
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().ok();
    }
}
