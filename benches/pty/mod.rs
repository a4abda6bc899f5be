//! The real binary in a pseudo-terminal that reads as fast as it can.

use std::io::Read;
use std::path::Path;

use anyhow::{Result, ensure};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_flamebreed");

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    #[allow(dead_code, reason = "a benchmark that types nothing only keeps it open")]
    pub master: Box<dyn MasterPty>,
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
        ["TMUX", "STY", "ZELLIJ"].into_iter().for_each(|name| command.env_remove(name));
        let pty = native_pty_system().openpty(window)?;
        Ok(Self {
            child: pty.slave.spawn_command(command)?,
            output: pty.master.try_clone_reader()?,
            master: pty.master,
            // kitty's pictures are placed outside the synchronised update.
            end_of_frame: if arguments.contains("kitty") { b"\x1b_Ga=p,i" } else { b"\x1b[?2026l" },
        })
    }

    /// Reads until a frame has ended.
    pub fn frame(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut buffer = [0; 1 << 16];
        loop {
            let searched = bytes.len().saturating_sub(self.end_of_frame.len());
            let count = self.output.read(&mut buffer)?;
            ensure!(count > 0, "the program ended: {}", String::from_utf8_lossy(&bytes));
            bytes.extend(&buffer[..count]);
            if bytes[searched..].windows(self.end_of_frame.len()).any(|run| run == self.end_of_frame) {
                return Ok(bytes);
            }
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().ok();
    }
}
