//! What screens are drawn with. A view is a pure function of the state: text, and a list of the
//! pictures wanted in it.

pub mod family;
mod hints;
pub mod parents;
mod scene;
pub mod status;
pub mod theme;
pub mod tiles;
mod title;
pub mod words;

pub use hints::Hints;
pub use scene::Scene;
pub use title::Title;
