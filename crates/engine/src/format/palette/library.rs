//! Palettes in JSON: FLAM3H's library, or any list of hex colours or of triples, bare or under a name.

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;

use super::{hex_list, named, rows};
use crate::format::ReadError;
use crate::genome::Palette;

/// `None` if `text` does not start as JSON does.
pub fn read(text: &str) -> Option<Result<Vec<Palette>, ReadError>> {
    let start = text.trim_start();
    let entries = if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        serde_json::Deserializer::from_str(text).deserialize_map(InOrder)
    } else if start.starts_with('[') {
        Ok(vec![(String::new(), serde_json::from_str(text).ok()?)])
    } else {
        return None;
    };
    let palettes = |entries: Vec<(String, Value)>| {
        // In a file of other things, such as a flame, numbers that come in threes need not be colours.
        let has_other_parts =
            entries.iter().any(|(_, it)| (it.is_array() || it.is_object()) && palette(it).is_none());
        let is_apt = |name: &str| {
            ["col", "pal", "grad", "rgb", "map", "stop"].iter().any(|it| name.to_lowercase().contains(it))
        };
        let is_doubtful =
            |(name, value): &&(String, Value)| has_other_parts && value[0].is_array() && !is_apt(name);
        let entries = entries.iter().filter(|entry| !is_doubtful(entry));
        entries.filter_map(|(name, value)| Some(named(palette(value)?, name))).collect()
    };
    Some(entries.map(palettes).map_err(|error| ReadError::new(format!("the JSON is damaged: {error}"))))
}

fn palette(value: &Value) -> Option<Palette> {
    match value {
        Value::Object(fields) => ["f3h_hex", "hex", "colors", "colours", "Colors"].iter().find_map(|key| {
            match fields.get(*key)? {
                Value::String(hex) => hex_list::read(hex),
                list => palette(list),
            }
        }),
        Value::Array(items) if items.iter().all(Value::is_string) => {
            let colours =
                items.iter().map(|item| hex_list::colours_of(item.as_str()?)).collect::<Option<Vec<_>>>()?;
            (!colours.is_empty()).then(|| Palette::even(&colours.concat()))
        }
        // IFSRenderer saves each colour as a vector.
        Value::Array(items) if items.iter().all(Value::is_object) => {
            let channels = |item: &Value| {
                [["X", "Y", "Z"], ["r", "g", "b"]]
                    .iter()
                    .find_map(|keys| keys.iter().map(|key| item.get(key).cloned()).collect::<Option<Value>>())
            };
            palette(&items.iter().map(channels).collect::<Option<Value>>()?)
        }
        Value::Array(items) if items.iter().all(Value::is_array) => {
            rows::read(&Vec::from_iter(items.iter().map(Value::to_string)).join("\n")).ok()
        }
        _ => None,
    }
}

/// Reads an object's entries in the file's order, which `Value` would sort.
struct InOrder;

impl<'de> Visitor<'de> for InOrder {
    type Value = Vec<(String, Value)>;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("palettes by name")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
