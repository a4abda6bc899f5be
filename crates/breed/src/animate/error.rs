//! What can be wrong with a film.

use std::path::PathBuf;

/// A film that cannot be made as it is specified.
#[derive(Debug, thiserror::Error)]
pub enum FilmError {
    #[error("the film would have more than {0} frames")]
    TooLong(u32),
    #[error("two keyframes have time {0}; give each its own")]
    SameTime(f64),
    #[error("a GIF plays at most {0} frames a second")]
    TooFastForGif(f64),
    #[error("{} holds frames of another film, or of this one with other settings", .0.display())]
    OtherFilm(PathBuf),
}

/// A result that the user may not expect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FilmWarning {
    #[error("one keyframe does not move")]
    OneKeyframe,
    #[error("none of this flame's xforms animates, so its loop is still")]
    StillLoop,
    #[error("a scaling relative to the densest pixel can flicker; log does not")]
    RelativeScaling,
}
