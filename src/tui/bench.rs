//! What the editor's benchmark drives: the real screens and workers, with no terminal.

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use anyhow::Context;
use breed::store::Population;
use crossterm::event::KeyCode;
use engine::genome::Genome;
use ratatui::layout::Size;

use super::Event;
use super::app::{App, Opening, Setup};
use super::graphics::{Compositor, Graphics, Image, Protocol};
use super::screens::Stack;
use super::work::ImageRenderer;

/// The editor, open on one flame in a window of 160x45 cells.
pub struct Editing {
    app: App,
    screens: Stack,
    images: ImageRenderer,
    compositor: Compositor,
    inbox: Receiver<Event>,
    graphics: Graphics,
}

impl Editing {
    /// `protocol` is a value of `--graphics`.
    pub fn new(folder: &Path, genome: &Genome, protocol: &str) -> anyhow::Result<Self> {
        let protocol = <Protocol as clap::ValueEnum>::from_str(protocol, true).map_err(anyhow::Error::msg)?;
        let (mut population, (events, inbox)) = (Population::open(folder)?, channel());
        let id = population.add(std::slice::from_ref(genome))?.pop().context("no flame")?;
        let app = App::new(
            population,
            Setup { opening: Opening::Editor { id, exports: false }, ..Setup::default() },
            &events,
        )?;
        let graphics = Graphics::choose(&Default::default(), protocol);
        let (screens, images) = (Stack::new(&app)?, ImageRenderer::start(graphics, &events)?);
        Ok(Self { app, screens, images, compositor: Compositor::default(), inbox, graphics })
    }

    /// Presses a key that changes the picture, and returns once the new one is ready to send.
    pub fn press(&mut self, key: char) -> anyhow::Result<()> {
        self.screens.press(if key == '\t' { KeyCode::Tab } else { KeyCode::Char(key) }.into(), &mut self.app);
        let old = self.draw()?;
        while self.draw()?.as_ref().map(Arc::as_ptr) == old.as_ref().map(Arc::as_ptr) {
            self.inbox.recv()?;
        }
        Ok(())
    }

    fn draw(&mut self) -> anyhow::Result<Option<Arc<Image>>> {
        self.app.fit(Size::new(160, 45), self.graphics);
        self.screens.tick(&mut self.app);
        let mut scene = self.screens.draw(&self.app);
        let mut pictures = scene.place_pictures(|now, next| self.images.show(now, next, self.graphics));
        self.compositor.frame(scene.text, &pictures, &self.graphics)?;
        Ok(pictures.pop().map(|placed| placed.image))
    }
}

/// The yardstick: a thumbnail of 320x240 at quality 10.
pub fn thumbnail(genome: &Genome) -> anyhow::Result<()> {
    engine::render::render(&genome.preview([320, 240], 10.0), &engine::render::RenderOptions::seeded(0))?;
    Ok(())
}
