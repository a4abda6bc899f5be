//! The flags that set a picture's size and samples, which `render` and `animate` share.

use engine::genome::Genome;

use super::values;

#[derive(clap::Args)]
pub struct Sizing {
    /// WIDTHxHEIGHT, or 1080p, 1440p, 4k, phone, square or a4; the whole view stays in it
    #[arg(long, value_name = "SIZE", value_parser = values::size)]
    pub size: Option<[u32; 2]>,
    /// Samples for each pixel
    #[arg(long, value_name = "N", value_parser = values::positive)]
    quality: Option<f64>,
    /// Bins along each side of a pixel
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    supersample: Option<u32>,
}

impl Sizing {
    pub fn apply(&self, Genome { camera, sampling, .. }: &mut Genome) {
        camera.resize(self.size.unwrap_or(camera.size));
        sampling.quality = self.quality.unwrap_or(sampling.quality);
        sampling.supersample = self.supersample.unwrap_or(sampling.supersample);
    }
}
