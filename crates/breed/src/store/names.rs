//! Flames' names. A given name is in the journal and not in the genome, so the id stays.

use engine::format::plain;
use engine::genome::Genome;
use sha2::{Digest, Sha256};

use super::error::{Result, StoreError};
use super::event::Event;
use super::population::{Population, now};

pub const MAX_NAME_CHARS: usize = 200;

// People remember these names, so the lists and their order must not change.
const ADJECTIVES: &str = "\
    Amber Ancient Arctic Ashen Astral Autumn Bold Braided Brave Bright Brisk Broken Burning Calm Carved Clear \
    Clever Cloudy Cosmic Crooked Crystal Curious Curling Dancing Dappled Daring Deep Distant Dreaming Drifting \
    Dusky Eager Early Electric Endless Fabled Fading Faint Falling Fearless Fierce Floating Flying Folded Fragile \
    Frozen Gentle Giddy Gilded Glassy Gleaming Glowing Graceful Grand Hazy Hidden Hollow Humble Hushed Idle \
    Jagged Keen Knotted Lacy Late Lively Lofty Lone Lost Lucid Lucky Lunar Marbled Mellow Merry Mighty \
    Misty Molten Nimble Noble Northern Patient Polar Proud Quick Quiet Radiant Rapid Rare Restless Rising Roaming \
    Royal Rustic Secret Serene Shining Shy Silent Silken Sleeping Slender Slow Smoky Soft Solar Sparkling Spinning \
    Steady Still Stormy Strange Sudden Sunken Swift Tangled Tender Tidal Twisted Veiled Velvet Vivid Wandering Wild \
    Winding Winter Woven Young";
const NOUNS: &str = "\
    Anchor Arbour Arrow Aurora Banner Beacon Bell Blossom Bramble Breeze Brook Candle Canyon Cascade Cavern Cedar \
    Chalice Cinder Citadel Cloud Clover Comet Compass Coral Crane Crater Crown Current Dahlia Dawn Delta Dragon \
    Dune Echo Eclipse Eddy Ember Falcon Feather Fern Finch Fjord Forest Fountain Fox Galaxy Garden Garland \
    Geyser Glacier Glade Grotto Grove Halo Harbour Harp Heron Horizon Iris Island Ivy Jewel Kestrel Kite \
    Lagoon Lantern Lark Lattice Laurel Lily Lotus Lyre Mantle Maple Meadow Meteor Mirage Mirror Mosaic Moth \
    Nebula Nest Oasis Ocean Oracle Orbit Orchard Orchid Otter Pearl Pebble Petal Phoenix Plume Prism Quill \
    Raven Reef Ribbon Ripple River Sail Shell Shore Spark Sparrow Spindle Spire Star Summit Swan Tapestry \
    Tempest Temple Thicket Thistle Thunder Tide Torch Tower Tulip Valley Vine Voyage Wave Whisper Willow Wren";

/// Two words that depend only on the id. They are for people: two flames may share them.
pub fn readable_name(id: &str) -> String {
    let hash = Sha256::digest(id);
    let word = |list: &'static str, at: usize| {
        let words: Vec<_> = list.split_whitespace().collect();
        words[usize::from(u16::from_le_bytes([hash[at], hash[at + 1]])) % words.len()]
    };
    format!("{} {}", word(ADJECTIVES, 0), word(NOUNS, 2))
}

/// One line, with single spaces and nothing that could steer a terminal.
fn tidy(name: &str) -> String {
    plain(name).split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Population {
    /// The name is on the disk when this returns. An empty one clears it.
    pub fn set_name(&mut self, id: &str, name: &str) -> Result<()> {
        let name = tidy(name);
        if name.chars().count() > MAX_NAME_CHARS {
            return Err(StoreError::LongName(MAX_NAME_CHARS));
        }
        self.keep(id)?;
        self.journal.append(|history| {
            let next = history.names.get(id).map_or(0, |named| named.at.saturating_add(1));
            vec![Event::Name { id: id.to_owned(), name, at: now().max(next) }]
        })?;
        Ok(())
    }

    /// The name that the user gave a flame, if any.
    pub fn given_name(&self, id: &str) -> Option<String> {
        self.history().names.get(id).map(|named| tidy(&named.name)).filter(|name| !name.is_empty())
    }

    /// What to call a flame: its given name, or its genome's, or one made from its id. It is never
    /// empty, and is safe to print. Reads no file.
    pub fn name(&self, id: &str, genome: &Genome) -> String {
        let own = || Some(tidy(&genome.name)).filter(|name| !name.is_empty());
        self.given_name(id).or_else(own).unwrap_or_else(|| readable_name(id))
    }

    /// The genome as exports and renders carry it: with its given name, if it has one.
    pub fn named_genome(&self, id: &str) -> Result<Genome> {
        let genome = self.genome(id)?;
        Ok(Genome { name: self.given_name(id).unwrap_or(genome.name), ..genome })
    }
}
