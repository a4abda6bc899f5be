//! Flames, palettes and pictures as files.
//!
//! A file is recognised by its content and written as its extension says. Readers take what they
//! can: a damaged flame is an error beside its intact neighbours, and whatever another program
//! wrote that is not drawn here stays on the genome, to be named and saved again.

mod builtin;
mod disk;
mod error;
mod flames;
mod histogram;
mod json;
mod palette;
mod parsed;
mod picture;
mod ron;
#[cfg(test)]
mod tests;
mod text;
mod xml;

pub use self::palette::{hex, numbered as numbered_palette, read_palettes};
pub use self::ron::{from_ron, genome_id, to_ron, to_ron_list};
pub use builtin::{builtin_palettes, founders};
pub use disk::{WriteError, unused_path, write_atomic, write_with};
pub use error::ReadError;
pub use flames::{Flames, GenomeFormat, flame_files, parse_flames, read_flames, write_genomes};
pub use histogram::{Histograms, is_histogram, write_histogram};
pub use picture::{Indexed, PictureFormat, contact_sheet, quantise, write_picture};
pub use text::{decode as decode_text, plain, suggestion};
pub use xml::{to_xml, unsupported, xml_losses};
