//! Flames, palettes and pictures as files.
//!
//! A file is recognised by its content and written as its extension says. Readers take what they
//! can: a damaged flame is an error beside its intact neighbours, and whatever another program
//! wrote that is not drawn here stays on the genome, to be named and saved again.

mod archive;
mod builtin;
mod disk;
mod error;
mod flames;
#[cfg(test)]
mod forms_tests;
#[cfg(test)]
mod fuzz;
mod gallery;
mod histogram;
mod json;
mod legacy;
mod methods;
mod names;
mod palette;
mod parsed;
mod picture;
mod repair;
mod ron;
mod sources;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod upgrade;
mod xml;

pub use self::palette::{hex, numbered as numbered_palette, parse_palettes, read_palettes, read_photograph};
pub use self::ron::{genome_id, to_ron, to_ron_list};
pub use builtin::{Builtins, builtin_palettes, founders};
pub use disk::{WriteError, is_unsupported, read_limited, sync, write_atomic, write_with};
pub use error::ReadError;
pub use flames::{Flames, GenomeFormat, write_genomes};
pub use gallery::{Exhibit, is_gallery, write_gallery};
pub use histogram::{Histograms, is_histogram, write_histogram};
pub use names::{Claim, claim_path};
pub use picture::{Indexed, PICTURE_SIZES, PictureFormat, contact_sheet, quantise, write_picture};
pub use sources::{flame_files, parse_flames, parse_flames_of, read_flames};
pub use text::{decode as decode_text, plain, suggestion};
pub use upgrade::from_ron;
pub use xml::{choose_program, program_name, set_program, set_shown_name, to_xml, unsupported, xml_losses};
