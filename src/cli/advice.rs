//! The flags that remedy the library's errors. The library itself knows no flag.

use std::path::Path;

use breed::animate::{FilmError, FilmWarning};
use breed::store::StoreError;
use engine::format::{plain, suggestion};
use engine::render::RenderError;

use super::WrongUse;

/// An error with its causes, and any flag that would help.
pub fn explained(error: &anyhow::Error) -> String {
    let advice = match (error.downcast_ref(), error.downcast_ref(), error.downcast_ref()) {
        (Some(RenderError::TooLarge { .. }), ..) => ", or raise --memory and any limit on the process",
        (Some(RenderError::OutOfMemory(_)), ..) => "; lower the size, or lower --memory to render in strips",
        (_, Some(StoreError::NoHome), _) => "; name one with --dir",
        (.., Some(FilmError::TooLong(_))) => "; set a shorter one with --seconds",
        (.., Some(FilmError::SameTime(_))) => ", or join the flames with --sequence",
        (.., Some(FilmError::TooFastForGif(_))) => "; lower --fps, or write .png or .mp4",
        (.., Some(FilmError::OtherFilm(_))) => "; choose another output, or add --restart to delete them",
        _ => "",
    };
    format!("{error:#}{advice}")
}

/// The grid takes files, so clap would take a mistyped command for one.
pub fn check_command(definition: &clap::Command, word: &str) -> Result<(), WrongUse> {
    let is_other = word.starts_with('-')
        || word.contains(|letter: char| ['.', '/', ' '].contains(&letter) || letter.is_uppercase())
        || word.bytes().all(|byte| byte.is_ascii_hexdigit())
        || Path::new(word).exists();
    let names = || definition.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    if is_other || names().any(|name| name == word) {
        return Ok(());
    }
    let hint = Some(suggestion(word, names())).filter(|hint| !hint.is_empty());
    let hint = hint.unwrap_or_else(|| "; `flamebreed --help` lists the commands".into());
    Err(WrongUse::new(format!("`{}` is no command, file or id{hint}", plain(word))))
}

pub fn film_warning(warning: FilmWarning) -> String {
    let advice = match warning {
        FilmWarning::OneKeyframe => "; --loop turns it",
        FilmWarning::StillLoop => "; try --turn camera",
        FilmWarning::RelativeScaling => "",
    };
    format!("{warning}{advice}")
}
