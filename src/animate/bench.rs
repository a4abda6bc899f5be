//! What the benchmarks use.

use crate::format::{founders, to_xml, xml_losses};
use crate::genome::Genome;

/// Founders spread over the whole list, as flam3 keyframes `gap` frames apart.
pub fn keyframes(count: usize, gap: f64, [width, height]: [u32; 2], quality: f64, subframes: u32) -> String {
    let plain: Vec<Genome> = founders().into_iter().filter(|flame| xml_losses(flame).is_empty()).collect();
    let key = |index: usize| {
        let mut key =
            plain[index * plain.len() / count].clone().with_size(width, height).with_quality(quality);
        key.sampling.supersample = 1;
        key.animation.time = index as f64 * gap;
        key.animation.shutter.samples = subframes;
        key
    };
    to_xml(&(0..count).map(key).collect::<Vec<_>>())
}
