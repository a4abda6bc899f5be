//! What the terminal can do, from the environment and from its answers to queries.

/// One answer to a query.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(not(unix), allow(dead_code, reason = "only Unix terminals are queried"))]
pub enum Reply {
    /// It accepted a picture in kitty's protocol.
    Kitty {
        compressed: bool,
    },
    /// It kept a 24-bit colour as given.
    TrueColour,
    /// It marks the start and end of pasted text.
    BracketedPaste,
    Name(String),
    /// In pixels.
    CellSize([u32; 2]),
    /// The monitor's, in pixels.
    ScreenSize([u32; 2]),
    SixelColours(u32),
    SixelLimit([u32; 2]),
    /// Every terminal answers this, and it is asked last, so no more answers follow.
    Attributes {
        sixel: bool,
    },
}

#[cfg(unix)]
impl Reply {
    /// From `ESC [ numbers last`.
    pub(super) fn from_control(numbers: &[u32], last: u8) -> Option<Self> {
        Some(match (last, numbers) {
            (b'c', [_, features @ ..]) => Self::Attributes { sixel: features.contains(&4) },
            (b't', &[6, height @ 1..=512, width @ 1..=512]) => Self::CellSize([width, height]),
            (b't', &[5, height @ 100..=20_000, width @ 100..=20_000]) => Self::ScreenSize([width, height]),
            (b'y', [2004, 1..=3]) => Self::BracketedPaste,
            (b'S', &[1, 0, colours]) => Self::SixelColours(colours),
            (b'S', &[2, 0, width @ 1..=u32::MAX, height @ 1..=u32::MAX]) => Self::SixelLimit([width, height]),
            _ => return None,
        })
    }

    /// From `ESC kind text ESC \`.
    pub(super) fn from_string(kind: u8, text: &str) -> Option<Self> {
        match kind {
            b'_' if text == "Gi=31;OK" => Some(Self::Kitty { compressed: true }),
            b'_' if text == "Gi=32;OK" => Some(Self::Kitty { compressed: false }),
            _ if kind != b'P' => None,
            _ if text.replace(';', ":").contains(":1:2:3") => Some(Self::TrueColour),
            _ => text.strip_prefix(">|").map(|name| Self::Name(name.into())),
        }
    }
}

/// What is known of the terminal so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Capabilities {
    pub kitty: bool,
    /// It accepted a picture in kitty's protocol that was compressed.
    pub kitty_inflates: bool,
    pub iterm: bool,
    /// It has given its name.
    pub is_named: bool,
    /// It is Apple's Terminal, which prints the queries that it does not know.
    pub prints_queries: bool,
    pub brackets_pastes: bool,
    pub sixel: bool,
    pub true_colour: bool,
    /// tmux or screen stands between us and the real terminal.
    pub multiplexed: bool,
    /// The user has set `NO_COLOR` (<https://no-color.org>).
    pub no_colour: bool,
    pub cell: Option<[u32; 2]>,
    pub screen: Option<[u32; 2]>,
    /// How many cells the window has.
    pub window_cells: u32,
    pub sixel_colours: Option<u32>,
    pub sixel_limit: Option<[u32; 2]>,
}

impl Capabilities {
    pub fn from_environment() -> Self {
        let mut capabilities = Self::from_variables(|name| std::env::var(name).unwrap_or_default());
        capabilities.measure_cell();
        capabilities
    }

    fn from_variables(variable: impl Fn(&str) -> String) -> Self {
        let term = variable("TERM");
        let is_set = |name| !variable(name).is_empty();
        // GNU screen passes on COLORTERM, but before version 5 garbles 24-bit colours. tmux converts them.
        let is_screen = is_set("STY") || (term.starts_with("screen") && !is_set("TMUX"));
        let claims_true_colour =
            matches!(variable("COLORTERM").as_str(), "truecolor" | "24bit") || term.ends_with("-direct");
        Self {
            // ssh passes on LC_TERMINAL.
            iterm: speaks_iterm(&variable("TERM_PROGRAM")) || speaks_iterm(&variable("LC_TERMINAL")),
            true_colour: cfg!(windows) || (claims_true_colour && !is_screen),
            prints_queries: variable("TERM_PROGRAM") == "Apple_Terminal",
            // tmux brackets pastes, but answers no query about it in most versions. Windows' console
            // passes no brackets on.
            brackets_pastes: cfg!(unix) && !is_screen && (is_set("TMUX") || term.starts_with("tmux")),
            multiplexed: ["TMUX", "STY", "ZELLIJ"].into_iter().any(is_set)
                || term.starts_with("tmux")
                || term.starts_with("screen"),
            no_colour: is_set("NO_COLOR"),
            ..Self::default()
        }
    }

    /// Takes the cell's size from the window's, which follows changes of font, and says whether it could.
    pub fn measure_cell(&mut self) -> bool {
        let window = crossterm::terminal::window_size();
        window.is_ok_and(|window| {
            self.take_window([window.width, window.height], [window.columns, window.rows])
        })
    }

    fn take_window(&mut self, pixels: [u16; 2], cells: [u16; 2]) -> bool {
        /// What Windows' ssh reports for every window.
        const MADE_UP: [u16; 2] = [640, 480];
        self.window_cells = u32::from(cells[0]) * u32::from(cells[1]);
        let side =
            |axis: usize| pixels[axis].checked_div(cells[axis]).filter(|&side| side > 0).map(u32::from);
        let measured = side(0).zip(side(1)).filter(|_| pixels != MADE_UP);
        self.cell = measured.map(Into::into).or(self.cell);
        measured.is_some()
    }

    /// Takes in a change of the window. Returns a query to send, if only the terminal knows its cells.
    pub fn resized(&mut self) -> &'static str {
        if !self.measure_cell() && self.cell.is_some() { "\x1b[16t" } else { "" }
    }

    /// The queries to send. They leave nothing on the screen, even where they are not understood.
    #[cfg(unix)]
    pub(super) fn queries(&self) -> String {
        // One black pixel, compressed and then plain.
        const KITTY: &str = "\x1b_Gi=31,s=1,v=1,a=q,t=d,o=z,f=24;eJxjYGAAAAADAAE=\x1b\\";
        const PLAIN_KITTY: &str = "\x1b_Gi=32,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\";
        const COLOUR: &str = "\x1b[48;2;1;2;3m\x1bP$qm\x1b\\\x1b[m";
        const NAME: &str = "\x1b[>q";
        // xterm gives sixel 16 colours unless it is asked for more.
        const SIXEL: &str = "\x1b[?1;3;256S\x1b[?1;1;0S\x1b[?2;4;0S";
        const SCREEN: &str = "\x1b[15t";
        const PASTE: &str = "\x1b[?2004$p";
        const CELL: &str = "\x1b[16t";
        const ATTRIBUTES: &str = "\x1b[c";
        // A multiplexer would take kitty's query for a window title.
        let queries: &[&str] = if self.multiplexed || self.prints_queries {
            &[CELL]
        } else {
            &[KITTY, PLAIN_KITTY, COLOUR, NAME, SIXEL, SCREEN, PASTE, CELL]
        };
        // Each is erased by itself in case it was printed: together they would run over one line.
        queries.iter().flat_map(|&query| [query, "\r\x1b[K"]).chain([ATTRIBUTES]).collect()
    }

    pub fn learn(&mut self, reply: &Reply) {
        match *reply {
            Reply::Kitty { compressed } => {
                (self.kitty, self.true_colour) = (true, true);
                self.kitty_inflates |= compressed;
            }
            Reply::TrueColour => self.true_colour = true,
            // Better evidence than the environment, which another terminal may have left behind.
            Reply::Name(ref name) => {
                self.iterm = speaks_iterm(name);
                self.is_named = true;
            }
            Reply::BracketedPaste => self.brackets_pastes = true,
            Reply::CellSize(size) => self.cell = Some(size),
            Reply::ScreenSize(size) => self.screen = Some(size),
            Reply::SixelColours(colours) => self.sixel_colours = Some(colours),
            Reply::SixelLimit(size) => self.sixel_limit = Some(size),
            Reply::Attributes { sixel } => {
                self.sixel = sixel;
                // All that speak iTerm2's protocol give their name or report sixel. Something that does
                // neither, such as mosh, stands between us and the terminal that set the environment.
                self.iterm &= self.is_named || sixel;
            }
        }
    }
}

fn speaks_iterm(name: &str) -> bool {
    ["iTerm", "WezTerm", "mintty"].iter().any(|known| name.starts_with(known))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(variable: &str, value: &str) -> Capabilities {
        Capabilities::from_variables(|name| if name == variable { value.into() } else { String::new() })
    }

    #[test]
    fn the_environment_shows_iterm_and_multiplexers_over_ssh() {
        assert!(with("LC_TERMINAL", "iTerm2").iterm);
        assert!(with("TERM", "tmux-256color").multiplexed);
        assert!(!with("TERM", "xterm-256color").multiplexed);
    }

    #[test]
    fn the_size_that_windows_ssh_makes_up_leaves_the_terminals_own_answer_standing() {
        let mut capabilities = Capabilities::default();
        capabilities.learn(&Reply::CellSize([10, 20]));
        capabilities.take_window([640, 480], [160, 48]);
        assert_eq!(capabilities.cell, Some([10, 20]));
        capabilities.take_window([1440, 864], [160, 48]);
        assert_eq!(capabilities.cell, Some([9, 18]));
    }

    #[test]
    fn the_terminals_own_name_outweighs_the_environment() {
        let mut capabilities = with("TERM_PROGRAM", "iTerm.app");
        capabilities.learn(&Reply::Name("XTerm(379)".into()));
        assert!(!capabilities.iterm);
    }

    #[test]
    fn iterm_is_believed_over_ssh_and_not_through_mosh() {
        for (sixel, iterm) in [(true, true), (false, false)] {
            let mut capabilities = with("LC_TERMINAL", "iTerm2");
            capabilities.learn(&Reply::Attributes { sixel });
            assert_eq!(capabilities.iterm, iterm);
        }
    }

    #[cfg(unix)]
    #[test]
    fn colorterm_is_believed_in_tmux_and_not_in_gnu_screen() {
        for (variables, true_colour) in [
            (&[("TERM", "screen"), ("TMUX", "1")][..], true),
            (&[("TERM", "xterm"), ("STY", "1")], false),
            (&[("TERM", "screen.xterm-256color")], false),
        ] {
            let variable = |name: &str| {
                let mut all = variables.iter().chain(&[("COLORTERM", "truecolor")]);
                all.find(|set| set.0 == name).map_or("", |set| set.1).to_owned()
            };
            assert_eq!(Capabilities::from_variables(variable).true_colour, true_colour, "{variables:?}");
        }
    }

    #[cfg(unix)]
    #[test]
    fn apples_terminal_is_sent_nothing_that_it_would_print_and_elsewhere_it_is_erased() {
        assert!(!with("TERM_PROGRAM", "Apple_Terminal").queries().contains(['_', 'P', '$', '>']));
        // A terminal that knows no control string prints its content.
        let printed = Capabilities::default().queries().replace("\x1b_", "").replace("\x1bP", "");
        let mut terminal = vt100::Parser::default();
        terminal.process(printed.as_bytes());
        assert_eq!(terminal.screen().contents(), "");
    }

    #[cfg(unix)]
    #[test]
    fn a_colour_rounded_to_the_palette_is_not_true_colour() {
        assert_eq!(Reply::from_string(b'P', "1$r0;48:2::1:2:3m"), Some(Reply::TrueColour));
        assert_eq!(Reply::from_string(b'P', "1$r0;48;5;16m"), None);
    }
}
