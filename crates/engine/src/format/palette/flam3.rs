//! flam3's list of numbered palettes, a `<palette>` on its own, and the hex that it and flame files hold colours in.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs};

use super::named;
use crate::format::ReadError;
use crate::format::text::decode;
use crate::format::xml::scan::{Scanner, Token};
use crate::genome::Palette;

/// Where packages put the list. flam3's own variable, `flam3_palettes`, comes first.
const FOLDERS: [&str; 3] = ["/usr/share/flam3", "/usr/local/share/flam3", "/opt/homebrew/share/flam3"];

/// One palette of the list. Its hex is read only when it is wanted.
pub struct ListedPalette {
    line: usize,
    pub number: Option<u32>,
    name: String,
    data: String,
    /// How many colours it says it has.
    count: Option<usize>,
    layout: HexLayout,
}

#[derive(Clone, Copy)]
pub enum HexLayout {
    /// The list's own: an unused byte, then red, green and blue.
    Padded,
    Rgb,
    Rgba,
}

/// The palette of that number in the installed list.
pub fn numbered(number: u32) -> Option<Palette> {
    static LIST: LazyLock<Vec<ListedPalette>> = LazyLock::new(|| {
        let paths = match env::var_os("flam3_palettes") {
            Some(path) => vec![PathBuf::from(path)],
            None => FOLDERS.map(|folder| PathBuf::from(folder).join("flam3-palettes.xml")).into(),
        };
        paths.iter().find_map(|path| read(&decode(&fs::read(path).ok()?)).ok()).unwrap_or_default()
    });
    LIST.iter().find(|entry| entry.number == Some(number))?.palette().ok()
}

pub fn read(text: &str) -> Result<Vec<ListedPalette>, ReadError> {
    let (mut entries, mut open) = (Vec::new(), None);
    for (line, token) in Scanner::new(text) {
        match token {
            Token::Broken(cause) => return Err(ReadError::at(line, cause)),
            Token::Open(element, _) if element.is("palette") || element.is("colors") => {
                let is_rgba = element.get("format").is_some_and(|format| format.eq_ignore_ascii_case("RGBA"));
                let entry = ListedPalette {
                    line,
                    number: element.get("number").and_then(|number| number.trim().parse().ok()),
                    name: element.get("name").unwrap_or_default().to_owned(),
                    data: String::new(),
                    count: element.get("count").and_then(|count| count.trim().parse().ok()),
                    layout: if is_rgba { HexLayout::Rgba } else { HexLayout::Rgb },
                };
                match element.get("data") {
                    Some(data) => entries.push(ListedPalette {
                        data: data.to_owned(),
                        layout: HexLayout::Padded,
                        ..entry
                    }),
                    None => open = Some(entry),
                }
            }
            Token::Text(data) => {
                entries.extend(open.take().map(|entry| ListedPalette { data: data.into(), ..entry }))
            }
            _ => open = None,
        }
    }
    Ok(entries)
}

impl ListedPalette {
    pub fn palette(&self) -> Result<Palette, ReadError> {
        let colours =
            self.layout.colours(&self.data, self.count).map_err(|cause| ReadError::at(self.line, cause))?;
        Ok(named(Palette::even(&Vec::from_iter(colours.iter().map(|&[r, g, b, _]| [r, g, b]))), &self.name))
    }
}

impl HexLayout {
    /// The red, green, blue and alpha of each colour.
    pub fn colours(self, text: &str, count: Option<usize>) -> Result<Vec<[f32; 4]>, String> {
        Ok(match self {
            Self::Padded => hex_colours(text, count)?.iter().map(|&[_, r, g, b]| [r, g, b, 255.0]).collect(),
            Self::Rgb => hex_colours(text, count)?.iter().map(|&[r, g, b]| [r, g, b, 255.0]).collect(),
            Self::Rgba => hex_colours(text, count)?,
        })
    }
}

/// Colours of `N` bytes each; at least one, and `count` if that is given.
fn hex_colours<const N: usize>(text: &str, count: Option<usize>) -> Result<Vec<[f32; N]>, String> {
    let mut digits: Vec<u8> = text.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
    let odd_word = text.split_ascii_whitespace().any(|word| word.len() % 2 == 1);
    if odd_word && count != Some(digits.len() / (2 * N)) {
        // Some versions of flam3 wrote a space for a leading zero, which hides in a line's indent.
        let lines =
            text.lines().map(str::trim).flat_map(|line| b"0"[..line.len() % 2].iter().chain(line.as_bytes()));
        digits = lines.map(|&byte| if byte == b' ' { b'0' } else { byte }).collect();
    }
    let value =
        |pair: &[u8]| pair.iter().try_fold(0, |sum, &digit| Some(sum * 16 + char::from(digit).to_digit(16)?));
    let bytes: Option<Vec<f32>> = digits.chunks(2).map(|pair| Some(value(pair)? as f32)).collect();
    let bytes = bytes.ok_or("the palette holds something other than hex digits")?;
    let colours = bytes.as_chunks::<N>().0;
    if colours.is_empty()
        || !digits.len().is_multiple_of(2 * N)
        || count.is_some_and(|count| colours.len() < count)
    {
        return Err(format!("the palette is incomplete: it stops after {} colours", colours.len()));
    }
    Ok(colours.to_vec())
}
