//! The flags of `render` that change what the camera sees.

use breed::evolve::has_up;
use breed::judge::fill_frame;
use engine::genome::Genome;

use super::values;

#[derive(clap::Args)]
pub struct View {
    /// Moves, turns and magnifies the view until detail fills the picture's shape
    #[arg(long)]
    fill: bool,
    /// Magnifies this many times; below 1 shows more
    #[arg(long, value_name = "N", value_parser = values::positive)]
    zoom: Option<f64>,
    /// Turns the flame clockwise
    #[arg(long, value_name = "DEGREES", value_parser = values::finite, allow_negative_numbers = true)]
    rotate: Option<f64>,
}

impl View {
    /// `size` is the picture's. The search for a view starts from the flame's own size and view, and the
    /// other flags then adjust what it finds.
    pub fn apply(&self, genome: &mut Genome, size: [u32; 2]) {
        if self.fill {
            fill_frame(genome, size, has_up(genome))
        } else {
            genome.camera.resize(size)
        }
        genome.camera.scale *= self.zoom.unwrap_or(1.0);
        genome.camera.rotation += self.rotate.unwrap_or(0.0);
    }
}
