//! A pseudo-terminal with the real binary in it. Every wait is for a condition, never for a time.

use std::io::{Read, Write};
use std::sync::{Arc, Condvar, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};

use crate::home::{ENVIRONMENT, Home, PROGRAM};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(180);

/// What each kind of terminal answers to the queries.
pub const SILENT: &str = "";
pub const PLAIN: &str = "\x1b[?62;22c";
pub const SIXEL: &str = "\x1b[6;12;6t\x1b[?62;4;22c";
pub const KITTY: &str = "\x1b_Gi=31;OK\x1b\\\x1b[6;12;6t\x1b[?62c";
pub const ITERM: &str = "\x1bP>|iTerm2 3.5.0\x1b\\\x1b[6;12;6t\x1b[?62;4c";

impl Home {
    /// With the flames ash, birch and cedar in `trees.flam3`, and a config that keeps everything small.
    pub fn with_trees() -> Self {
        let home = Self::new();
        home.renders_at_quality(5.0);
        let flame = |(name, turn): (&str, f64)| {
            let xforms = [(0.0, -0.5, 0.0), (0.5, 0.5, 0.5), (-0.5, 0.5, 1.0)].map(|(x, y, colour)| {
                format!(r#"<xform weight="1" color="{colour}" linear="1" coefs="0.5 {turn} -{turn} 0.5 {x} {y}"/>"#)
            });
            let palette = (0..=255).map(|step| format!("FF{step:02X}40")).collect::<String>();
            let palette = format!(r#"<palette count="256" format="RGB">{palette}</palette>"#);
            format!(r#"<flame name="{name}" size="400 300" scale="110">{}{palette}</flame>"#, xforms.concat())
        };
        let flames = [("ash", 0.1), ("birch", 0.2), ("cedar", 0.3)].map(flame).concat();
        home.write("trees.flam3", format!("<flames>{flames}</flames>"));
        home
    }

    pub fn renders_at_quality(&self, quality: f64) {
        let config = format!("[grid]\ncount = 4\n[render]\nsize = [64, 48]\nquality = {quality:.1}\n");
        self.write("config.toml", config);
    }

    /// Starts `command` here, in an 80x24 terminal that gives these answers.
    pub fn terminal(&self, answers: &'static str, command: &[&str]) -> Terminal {
        let mut command = CommandBuilder::from_argv(command.iter().map(Into::into).collect());
        for name in ["TMUX", "STY", "ZELLIJ", "COLORTERM", "TERM_PROGRAM", "LC_TERMINAL"] {
            command.env_remove(name);
        }
        command.env("TERM", "xterm-256color");
        for (name, value) in ENVIRONMENT {
            command.env(name, value);
        }
        command.cwd(self.path(""));
        Terminal::start(command, answers)
    }

    /// The grid, once it shows the flames ash, birch and cedar.
    pub fn trees(&self, answers: &'static str) -> Terminal {
        let terminal = self.terminal(answers, &[PROGRAM, "--seed", "1", "trees.flam3"]);
        terminal.wait_for("cedar");
        terminal
    }
}

/// All that the program has sent.
#[derive(Default)]
pub struct Received {
    bytes: Vec<u8>,
    parser: vt100::Parser,
    closed: bool,
}

impl Received {
    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn sent(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }
}

pub struct Terminal {
    master: Box<dyn MasterPty>,
    keyboard: Arc<Mutex<Box<dyn Write + Send>>>,
    child: Box<dyn Child + Send + Sync>,
    seen: Arc<(Mutex<Received>, Condvar)>,
    modes_before: String,
}

impl Terminal {
    fn start(command: CommandBuilder, answers: &'static str) -> Self {
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut output = pty.master.try_clone_reader().unwrap();
        let terminal = Self {
            modes_before: format!("{:?}", pty.master.get_termios().unwrap()),
            keyboard: Arc::new(Mutex::new(pty.master.take_writer().unwrap())),
            child: pty.slave.spawn_command(command).unwrap(),
            master: pty.master,
            seen: Arc::default(),
        };
        let (shared, keyboard) = (terminal.seen.clone(), terminal.keyboard.clone());
        std::thread::spawn(move || {
            let (mut buffer, mut answers) = (vec![0; 1 << 16], Some(answers));
            // Linux may report the end of a pty just before its last bytes arrive, so the end is read twice.
            let mut read =
                |buffer: &mut [u8]| (0..2).find_map(|_| output.read(buffer).ok().filter(|&count| count > 0));
            while let Some(count) = read(&mut buffer) {
                let mut seen = shared.0.lock().unwrap();
                seen.bytes.extend(&buffer[..count]);
                seen.parser.process(&buffer[..count]);
                if let Some(answers) = answers.take_if(|_| seen.sent().contains("\x1b[c")) {
                    keyboard.lock().unwrap().write_all(answers.as_bytes()).unwrap();
                }
                shared.1.notify_all();
            }
            shared.0.lock().unwrap().closed = true;
            shared.1.notify_all();
        });
        terminal
    }

    pub fn press(&self, keys: &str) {
        self.keyboard.lock().unwrap().write_all(keys.as_bytes()).unwrap();
    }

    pub fn id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_raw(self.id().cast_signed()).unwrap(), signal).unwrap();
    }

    pub fn resize(&self, columns: u16, rows: u16) {
        let [height, width] = [rows, columns].map(|side| side.try_into().unwrap());
        self.seen.0.lock().unwrap().parser.screen_mut().set_size(height, width);
        self.resize_unseen(columns, rows);
    }

    /// Leaves the emulated screen as it is, since that must have cells.
    pub fn resize_unseen(&self, columns: u16, rows: u16) {
        self.master.resize(PtySize { rows, cols: columns, ..PtySize::default() }).unwrap();
    }

    pub fn look<T>(&self, look: impl FnOnce(&Received) -> T) -> T {
        look(&self.seen.0.lock().unwrap())
    }

    #[track_caller]
    pub fn wait_until(&self, what: &str, is_met: impl Fn(&Received) -> bool) {
        let waiting = |seen: &mut Received| !is_met(seen) && !seen.closed;
        let (seen, _) =
            self.seen.1.wait_timeout_while(self.seen.0.lock().unwrap(), PATIENCE, waiting).unwrap();
        assert!(is_met(&seen), "never saw {what}; the screen is:\n{}", seen.screen().contents());
    }

    #[track_caller]
    pub fn wait_for(&self, text: &str) {
        self.wait_until(text, |seen| seen.screen().contents().contains(text));
    }

    /// For a condition that no output announces.
    pub fn poll_until(&self, what: &str, mut is_met: impl FnMut() -> bool) {
        let start = Instant::now();
        while !is_met() {
            assert!(start.elapsed() < PATIENCE, "never saw {what}");
            std::thread::sleep(Duration::from_millis(300));
        }
    }

    /// Waits for the end, checks that the terminal is as it was, and returns the exit code.
    #[track_caller]
    pub fn finish(&mut self) -> u32 {
        self.wait_until("the end", |seen| seen.closed);
        self.assert_restored();
        self.child.wait().unwrap().exit_code()
    }

    #[track_caller]
    pub fn assert_restored(&self) {
        assert_eq!(format!("{:?}", self.master.get_termios().unwrap()), self.modes_before);
        let (screen, sent) = self.look(|seen| (seen.screen().clone(), seen.sent()));
        assert!(!screen.alternate_screen() && !screen.hide_cursor());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!((screen.fgcolor(), screen.bgcolor()), Default::default());
        assert!(sent.rfind("\x1b[?7h") >= sent.rfind("\x1b[?7l"), "lines no longer wrap");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            self.signal(Signal::KILL);
            self.child.wait().unwrap();
        }
    }
}
