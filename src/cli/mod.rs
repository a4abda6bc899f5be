//! The command line: one file for each subcommand.

mod advice;
mod animate;
mod breeding;
mod completions;
mod config;
mod convert;
mod cross;
mod develop;
mod edit;
mod export;
mod grid;
mod input;
mod inspect;
mod kinds;
mod list;
mod look;
mod man;
mod merge;
mod mutate;
mod name;
mod next;
mod offspring;
mod output;
mod palettes;
mod picture;
mod play;
mod population;
mod program;
mod progress;
mod random;
mod remove;
mod render;
mod search;
mod set;
mod show;
mod signals;
mod sizing;
mod threads;
mod values;
mod view;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};

pub use crate::allocator::Allocator;

const EXAMPLES: &str = "Examples:
  flamebreed                                 opens the grid where it was left
  flamebreed my-flames/*.flame               breeds from flames that you have
  flamebreed render flame.ron -o flame.png

`flamebreed COMMAND --help` gives a command's options and examples. The grid also takes the
breeding options of `flamebreed next --help`; `flamebreed man` lists them all.";

/// The arguments that `flamebreed --help` lists, so that it fits two screens.
const MAIN_ARGUMENTS: &[&str] =
    &["files", "dir", "out", "count", "shape", "graphics", "family", "words", "like", "seed", "threads"];

/// Breed fractal flames in the terminal, and render them fast.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    grid: grid::Options,
    #[command(flatten)]
    common: Common,
}

// The options that every command takes.
#[derive(Args)]
struct Common {
    /// Makes the result repeatable
    #[arg(long, global = true, value_name = "N")]
    seed: Option<u64>,
    /// How many threads to work with [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = threads::count)]
    threads: Option<NonZeroUsize>,
}

impl Common {
    /// The user's seed, or a fresh one.
    fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(rand::random)
    }
}

// Defining every command's flags would take a fiftieth of a small render's time.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Render flames to pictures
    Render(render::Options),
    /// Print flames in the terminal and return
    Show(show::Options),
    /// Change one flame by hand, beside its live picture
    Edit(edit::Options),
    /// Play loops and transitions at full screen, without end
    ///
    /// Rate the flames as they play, and it breeds new ones from your ratings. Quality and size are fitted
    /// to the machine and the terminal.
    Play(play::Options),
    /// Rate, breed and print the next generation: what Enter does, for scripts
    ///
    /// The flames rated 3 or more breed, the higher the more. With none, it tries again from the same
    /// parents. On an empty population it makes the first generation.
    Next(next::Options),
    /// List the favourites, with their ids, ratings and names
    List(list::Options),
    /// Name a flame of the population
    ///
    /// Its id stays. Its exports and renders take the name.
    Name(name::Options),
    /// Keep flames in named sets
    ///
    /// `list`, `export`, `render`, `play` and `animate` take a set with --set.
    Set(set::Options),
    /// Take flames out of every list
    ///
    /// Their files stay until `prune`, and until then `undo` brings them back.
    Remove(remove::Remove),
    /// Delete the flames that nothing needs
    ///
    /// Those are the removed flames, and the unrated ones of older generations. Ancestors of kept flames stay. It lists
    /// them and asks first.
    Prune(remove::Prune),
    /// Take back the latest rating, name, change to a set or removal
    Undo(remove::Undo),
    /// Write flames of the population as genome files, or as a gallery for the web
    ///
    /// With no ID, writes the favourites: the flames rated 4 or 5, the best first.
    Export(export::Options),
    /// Make new flames from recipes
    ///
    /// Many candidates are tried for each flame, and the best varied ones are kept. The same seed
    /// gives the same flames, whether they are saved as genomes or as a sheet.
    Random(random::Options),
    /// Make children of one flame
    ///
    /// Each child is framed and exposed, passes the badness tests, and records its parent and its operator.
    Mutate(mutate::Options),
    /// Make children of two flames
    ///
    /// Their xforms are matched by likeness, then exchanged, joined or blended. About half of the
    /// children take most after each parent.
    Cross(cross::Options),
    /// Convert genomes between RON and flam3 XML
    ///
    /// Reads RON, the XML of flam3, Apophysis, Fractorium and JWildfire, tkoz's JSON, older text formats,
    /// archives, and pictures that carry their genome. What flamebreed cannot draw is kept; what XML cannot hold is named.
    Convert(convert::Options),
    /// Explain a flame's badness, and list its traits, lineage and anything unsupported
    ///
    /// Each test gives a badness that is 1 at its threshold, and the worst one counts. A flame above 1
    /// would never be shown by breeding or kept by the search. It is judged through its own camera.
    Inspect(inspect::Options),
    /// List palettes, with swatches
    ///
    /// With no PATH, lists the built-in palettes. Reads .ugr, .gradient, .map, .ggr, .gpl and .cpt files,
    /// lists of colours, flam3-palettes.xml, pictures, flames, archives and folders. Give one to `render` as
    /// --palette NAME, --palette FILE:NAME or --palette FILE:NUMBER.
    Palettes(palettes::Options),
    /// List the families, styles and operators that breeding can be asked for
    Kinds(kinds::Options),
    /// Search unattended for fine and different flames
    ///
    /// Runs at low priority until its time or count is up, or until Ctrl-C, and keeps the best flame of
    /// each kind of look. Ratings guide it, and running it again carries on. See the finds in the grid,
    /// or write them with `export --found N`.
    Search(search::Options),
    /// Take other populations into this one
    ///
    /// Copies their genomes, ratings, names, sets, palettes and the search's finds, and leaves them as they are.
    /// The order does not matter, and merging twice does no harm. Of two ratings of one flame, the
    /// later stands.
    Merge(merge::Options),
    /// Make a film: keyframes, a loop, or loops joined by transitions
    Animate(animate::Options),
    /// Add up saved histograms and tone them into a picture
    Develop(develop::Options),
    /// Print a completion script for a shell
    Completions(completions::Options),
    /// Print the manual page, or write one for every command
    Man(man::Options),
}

/// Flags that do not go together, or cannot be obeyed here: exit code 2, as for clap's own errors.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct WrongUse(String);

impl WrongUse {
    fn new(advice: impl Into<String>) -> Self {
        Self(advice.into())
    }
}

/// Runs the program with the process's own arguments.
pub fn main() -> ExitCode {
    crate::builtin::install();
    // Asking also switches them on. Until then, Windows' console prints escape sequences as text.
    #[cfg(windows)]
    if std::io::IsTerminal::is_terminal(&std::io::stdout()) {
        crossterm::ansi_support::supports_ansi();
    }
    run().unwrap_or_else(|error| {
        output::complain(advice::explained(&error));
        if error.is::<WrongUse>() { ExitCode::from(2) } else { ExitCode::FAILURE }
    })
}

fn run() -> anyhow::Result<ExitCode> {
    let mut definition = Cli::command().mut_args(|arg| {
        let is_main = MAIN_ARGUMENTS.contains(&arg.get_id().as_str());
        // Listing an argument's values would put the whole help in its long form.
        if is_main { arg.hide_possible_values(true) } else { arg.hide(true) }
    });
    if let Some(first) = std::env::args_os().nth(1) {
        advice::check_command(&definition, &first.to_string_lossy())?;
    }
    let matches = &definition.get_matches_mut();
    grid::check_placement(&definition, matches)?;
    let Cli { command, grid, common } = Cli::from_arg_matches(matches)?;
    // A full-screen command must first give the terminal back, so it has a handler of its own.
    #[cfg(unix)]
    if !matches!(matches.subcommand_name(), None | Some("edit" | "play")) {
        signals::report_lack_of_memory()?;
    }
    engine::simd::InstructionSet::requested().map_err(anyhow::Error::msg)?;
    match command {
        Some(Command::Render(_)) => threads::start_spread(common.threads)?,
        _ => threads::start(common.threads)?,
    }
    match command {
        None => grid::run(grid, &common),
        Some(Command::Render(options)) => render::run(options, &common),
        Some(Command::Show(options)) => show::run(options, &common),
        Some(Command::Edit(options)) => edit::run(options, &common),
        Some(Command::Play(options)) => play::run(options, &common),
        Some(Command::Next(options)) => next::run(options, &common),
        Some(Command::List(options)) => list::run(options, &common),
        Some(Command::Name(options)) => name::run(options, &common),
        Some(Command::Set(options)) => set::run(options, &common),
        Some(Command::Remove(options)) => remove::remove(options),
        Some(Command::Prune(options)) => remove::prune(options),
        Some(Command::Undo(options)) => remove::undo(options),
        Some(Command::Export(options)) => export::run(options, &common),
        Some(Command::Random(options)) => random::run(options, &common),
        Some(Command::Mutate(options)) => mutate::run(options, &common),
        Some(Command::Cross(options)) => cross::run(options, &common),
        Some(Command::Convert(options)) => convert::run(options, &common),
        Some(Command::Inspect(options)) => inspect::run(options, &common),
        Some(Command::Palettes(options)) => palettes::run(options, &common),
        Some(Command::Kinds(options)) => kinds::run(options, &common),
        Some(Command::Search(options)) => search::run(options, &common),
        Some(Command::Merge(options)) => merge::run(options, &common),
        Some(Command::Animate(options)) => animate::run(options, &common),
        Some(Command::Develop(options)) => develop::run(options, &common),
        Some(Command::Completions(options)) => completions::run(options, &common),
        Some(Command::Man(options)) => man::run(options, &common),
    }
}
