//! What the user can ask for, by a key or from the list of actions.

use breed::evolve::Operator;

use super::breeding::Part;
use super::list::Jump;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Go(Jump),
    Rate(u8),
    /// Gives this rating, or clears it if it is already given.
    Toggle(u8),
    Undo,
    Queue,
    Confirm,
    Cancel,
    Back,
    Fresh,
    Ask,
    Stronger(bool),
    Lock(Part),
    Vary(Operator),
    Operators,
    Actions,
    Cross,
    FullScreen,
    Favourites,
    /// By its place in order of name.
    OpenSet(usize),
    Keep,
    KeepIn,
    Find,
    Remove,
    Finds,
    Likest,
    Family,
    Play,
    Watch,
    Shape,
    Framing,
    Choose(Ingredient),
    AnyIngredients,
    CopyLook,
    PasteLook,
    FillWithLook,
    Motions,
    Render,
    RenderLoop,
    Export,
    ExportFavourites,
    Edit,
    Name,
    CopyXml,
}

/// What founders can be limited by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ingredient {
    Family,
    Style,
    Palettes,
    Variations,
}
