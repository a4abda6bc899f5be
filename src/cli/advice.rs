//! The flags that remedy the library's errors. The library itself knows no flag.

use crate::animate::{FilmError, FilmWarning};
use crate::render::RenderError;
use crate::store::StoreError;

/// An error with its causes, and any flag that would help.
pub fn explained(error: &anyhow::Error) -> String {
    let advice = match (error.downcast_ref(), error.downcast_ref(), error.downcast_ref()) {
        (Some(RenderError::TooLarge { .. }), ..) => ", or raise --memory",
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

pub fn film_warning(warning: FilmWarning) -> String {
    let advice = match warning {
        FilmWarning::OneKeyframe => "; --loop turns it",
        FilmWarning::StillLoop => "; try --turn camera",
        FilmWarning::RelativeScaling => "",
    };
    format!("{warning}{advice}")
}
