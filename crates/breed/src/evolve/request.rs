//! What a generation is bred from.

use engine::genome::Genome;

use super::{Settings, Taste};
use crate::judge::Traits;

#[derive(Clone, Debug)]
pub struct Rated {
    pub id: String,
    pub genome: Genome,
    /// 1 to 5. From 3 up it breeds, the higher the more. One with 0 may be a start toward a wish.
    pub rating: u8,
}

pub struct Request<'a> {
    /// With none, every flame is a new founder.
    pub parents: &'a [Rated],
    /// The traits of flames already shown, which children should differ from.
    pub seen: &'a [Traits],
    pub taste: &'a Taste,
    pub count: usize,
    pub settings: &'a Settings,
    pub seed: u64,
}
