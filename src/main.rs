//! The `flamebreed` command.

#[global_allocator]
static ALLOCATOR: flamebreed::cli::Allocator = flamebreed::cli::Allocator;

fn main() -> std::process::ExitCode {
    flamebreed::cli::main()
}
