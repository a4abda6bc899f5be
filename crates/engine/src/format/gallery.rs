//! A gallery: one web page that holds its pictures and genomes, and so can be mailed or put anywhere.

use std::io::{self, Write};
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::names::safe_stem;
use super::text::escape;
use super::{WriteError, disk, picture, ron, xml};
use crate::genome::Genome;
use crate::render::Picture;

/// The page runs no script and fetches nothing, whatever a name may hold.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/// One flame of a gallery.
pub struct Exhibit {
    pub id: String,
    pub name: String,
    /// The heading that it goes under; empty for none.
    pub group: String,
    /// From 1 to 5, or 0 for none.
    pub rating: u8,
    pub genome: Genome,
    pub picture: Picture,
}

pub fn is_gallery(path: &Path) -> bool {
    matches!(disk::extension(path).as_str(), "html" | "htm")
}

/// Takes the exhibits one at a time, so that memory does not grow with their number. The page's title is
/// its file's name.
pub fn write_gallery(path: &Path, exhibits: impl Iterator<Item = Exhibit>) -> Result<(), WriteError> {
    let title = escape(&path.file_stem().unwrap_or_default().to_string_lossy());
    disk::write_with(path, |page| {
        writeln!(page, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(page, "<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">")?;
        writeln!(page, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
        writeln!(page, "<title>{title}</title>\n<style>\n{}</style>\n</head>", include_str!("gallery.css"))?;
        writeln!(page, "<body>\n<h1>{title}</h1>\n<main>")?;
        let mut group = String::new();
        for exhibit in exhibits {
            if exhibit.group != group {
                group.clone_from(&exhibit.group);
                writeln!(page, "<header>{}</header>", escape(&group))?;
            }
            write_exhibit(page, &exhibit)?;
        }
        writeln!(page, "</main>\n</body>\n</html>")
    })
}

fn write_exhibit(page: &mut impl Write, exhibit: &Exhibit) -> io::Result<()> {
    let Exhibit { rating, genome, picture, .. } = exhibit;
    let [id, name, stem] = [&exhibit.id, &exhibit.name, &safe_stem(&exhibit.name)].map(|text| escape(text));
    let mut jpeg = Vec::new();
    picture::write_jpeg(&mut jpeg, picture.image())?;
    writeln!(
        page,
        "<figure>\n<img alt=\"{name}\" src=\"data:image/jpeg;base64,{}\">",
        BASE64_STANDARD.encode(jpeg)
    )?;
    writeln!(page, "<figcaption>\n<h2 dir=\"auto\">{name}</h2>")?;
    if *rating > 0 {
        let stars = "★".repeat(usize::from(*rating));
        writeln!(page, "<span class=\"rating\" role=\"img\" aria-label=\"rated {rating}\">{stars}</span>")?;
    }
    writeln!(page, "<code>{id}</code>")?;
    let mut named = genome.clone();
    xml::set_shown_name(&mut named, &exhibit.name);
    for (extension, text) in [("ron", ron::to_ron(genome)), ("flam3", xml::to_xml(&[named]))] {
        let address = format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(text));
        writeln!(page, "<a download=\"{stem}.{extension}\" href=\"{address}\">.{extension}</a>")?;
    }
    writeln!(page, "</figcaption>\n</figure>")
}
