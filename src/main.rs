//! The `flamebreed` command.

fn main() -> std::process::ExitCode {
    flamebreed::cli::main()
}
