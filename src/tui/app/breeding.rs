//! New generations. The one that Enter would give is bred while the user is still rating, and
//! thrown away if a later key makes it the wrong one.

use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use anyhow::{Context, bail};
use breed::animate::MOTION;
use breed::evolve::{Composition, Locks, Operator, Settings, Style, atlas, dressed};
use breed::judge::{Phrase, Wish};
use breed::plan::{Offspring, Parents, Plan};
use breed::store::BREEDS;
use engine::format::PICTURE_SIZES;
use engine::genome::Genome;

use super::{App, List, Notice, Source};
use crate::tui::Event;
use crate::tui::work::{BreedJob, Breeder};

/// Breeding ahead waits this long for another key.
const PAUSE: Duration = Duration::from_millis(120);

/// One named size of each shape.
const SHAPES: [&str; 4] = ["1080p", "phone", "square", "a4"];

/// What can be kept from mutating.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Shape,
    Colours,
    Camera,
}

pub struct Breeding {
    breeder: Breeder,
    /// What the user is waiting for, and since when.
    awaited: Option<(BreedJob, Instant)>,
    /// What Enter will probably ask for.
    ahead: Option<BreedJob>,
    /// When to see whether `ahead` is still right.
    review: Option<Instant>,
    /// Generations begun in this run, so that trying again gives other flames.
    begun: u64,
}

impl Breeding {
    pub(super) fn new(events: Sender<Event>) -> anyhow::Result<Self> {
        Ok(Self { breeder: Breeder::new(events)?, awaited: None, ahead: None, review: None, begun: 0 })
    }

    /// How long the user has been waiting for a generation.
    pub fn awaited(&self) -> Option<Duration> {
        self.awaited.as_ref().map(|(_, since)| since.elapsed())
    }

    pub fn is_busy(&self) -> bool {
        self.awaited.is_some() || self.ahead.as_ref().is_some_and(|job| job.offspring.is_none())
    }

    /// The flames bred ahead, whose pictures can be made ahead too.
    pub fn upcoming(&self) -> &[(String, std::sync::Arc<Genome>)] {
        self.ahead.as_ref().map_or(&[], |job| &job.flames)
    }

    pub fn next_tick(&self) -> Option<Duration> {
        self.review.map(|time| time.saturating_duration_since(Instant::now()))
    }

    /// Stops waiting, and says whether there was anything to wait for.
    pub fn abandon(&mut self) -> bool {
        self.awaited.take().is_some()
    }
}

impl App {
    /// Call after anything that may change what Enter gives.
    pub fn plan_ahead(&mut self) {
        self.breeding.review = Some(Instant::now() + PAUSE);
    }

    pub fn breed_ahead(&mut self) {
        let due = self.breeding.review.take_if(|time| *time <= Instant::now()).is_some();
        if due && self.breeding.awaited.is_none() {
            self.breeding.ahead = Some(self.next_job());
        }
    }

    /// What Enter asks for: the order made ahead, if that is still right.
    fn next_job(&mut self) -> BreedJob {
        let parents = match self.list.source {
            Source::Favourites => Parents::Chosen(self.population.favourites()),
            Source::Set(_) => Parents::Chosen(self.list.ids.clone()),
            // The user means the flames on show, wherever another program has gone.
            _ if self.generation != self.population.generation().number => {
                let liked = self.list.ids.iter().filter(|id| self.population.rating(id) >= BREEDS);
                Some(liked.cloned().collect::<Vec<_>>())
                    .filter(|ids| !ids.is_empty())
                    .map_or(Parents::Rated, Parents::Chosen)
            }
            _ => Parents::Rated,
        };
        let plan = Plan::new(&self.population, &self.setup.settings, self.setup.count, parents);
        let plan = if self.shows_motions() && self.setup.settings.wish.is_empty() {
            plan.for_motions()
        } else {
            plan
        };
        let ahead = self.breeding.ahead.take().filter(|job| job.plan.same_as(&plan));
        let seed = self.seed();
        ahead.unwrap_or_else(|| self.breeding.breeder.job(plan, seed))
    }

    fn seed(&self) -> u64 {
        self.setup.seed.wrapping_add(self.breeding.begun)
    }

    pub fn breed_next(&mut self) -> anyhow::Result<()> {
        if !self.refresh()? && self.breeding.awaited.is_none() {
            let job = self.next_job();
            self.wait_for(job);
        }
        Ok(())
    }

    /// Fills the grid with the selected flame's children by one operator.
    pub fn vary(&mut self, operator: Operator) -> anyhow::Result<()> {
        let mate = self.mate.clone().filter(|_| operator.is_cross());
        let parents = mate.into_iter().chain([self.selected()?]).collect();
        self.breed_from(Parents::Chosen(parents), Some(operator));
        Ok(())
    }

    /// With an operator, the locks are left out: the user has said exactly what is to change.
    pub fn breed_from(&mut self, parents: Parents, operator: Option<Operator>) {
        // Of two flames to be crossed, the one chosen first gives the form.
        let form_from = match &parents {
            Parents::Chosen(ids) if operator.is_some_and(Operator::is_cross) => ids.first().cloned(),
            _ => None,
        };
        let settings =
            Settings { operator, form_from, locks: Locks::default(), ..self.setup.settings.clone() };
        let plan = Plan::new(&self.population, &settings, self.setup.count, parents);
        self.start(plan);
    }

    /// Whether the grid holds one flame in different motions.
    pub fn shows_motions(&self) -> bool {
        let is_motion = |id: &String| self.genome(id).is_ok_and(|genome| genome.lineage.operator == MOTION);
        self.list.source == Source::Generation
            && !self.list.ids.is_empty()
            && self.list.ids.iter().all(is_motion)
    }

    pub fn vary_motion(&mut self) -> anyhow::Result<()> {
        let parents = Parents::Chosen(vec![self.selected()?]);
        self.start(
            Plan::new(&self.population, &self.setup.settings, self.setup.count, parents).for_motions(),
        );
        Ok(())
    }

    pub fn copy_look(&mut self) -> anyhow::Result<()> {
        let id = self.selected()?;
        self.look = Some(self.genome(&id).map_err(anyhow::Error::msg)?);
        self.say(format!("Copied the look of {}.", self.name(&id)));
        Ok(())
    }

    pub fn paste_look(&mut self) -> anyhow::Result<()> {
        let look = self.look.clone().context("Copy a flame's look first.")?;
        let id = self.selected()?;
        let genome = dressed(&*self.genome(&id).map_err(anyhow::Error::msg)?, &look);
        self.keep(&id, &genome, "dressed").map(drop)
    }

    /// Breeds founders in the copied look, or else in the selected flame's.
    pub fn fill_with_look(&mut self) -> anyhow::Result<()> {
        let look = self
            .look
            .clone()
            .or_else(|| self.selected_genome())
            .context("There is no flame to take a look from.")?;
        let settings = Settings {
            style: Some(Style::of(&look)),
            only_palettes: vec![look.palette.clone()],
            look: Some(Genome::clone(&look)),
            ..self.setup.settings.clone()
        };
        self.start(Plan::new(&self.population, &settings, self.setup.count, Parents::Fresh));
        Ok(())
    }

    pub fn allow_any_ingredients(&mut self) {
        let settings = &mut self.setup.settings;
        (settings.family, settings.style, self.breeding.ahead) = (None, None, None);
        settings.only_palettes.clear();
        settings.variations.clear();
        self.say("New flames may be of any family, style, palette and variations.");
    }

    fn start(&mut self, plan: Plan) {
        self.breeding.ahead = None;
        let job = self.breeding.breeder.job(plan, self.seed());
        self.wait_for(job);
    }

    fn wait_for(&mut self, mut job: BreedJob) {
        match job.offspring.take() {
            Some(offspring) => self.begin(offspring),
            None => self.breeding.awaited = Some((job, Instant::now())),
        }
    }

    /// The job of this number is ready.
    pub fn bred(&mut self, number: u64, offspring: Offspring) {
        if self.breeding.awaited.take_if(|(job, _)| job.number == number).is_some() {
            self.begin(offspring);
        } else if let Some(job) = self.breeding.ahead.as_mut().filter(|job| job.number == number) {
            job.deliver(offspring);
        }
    }

    fn begin(&mut self, offspring: Offspring) {
        self.breeding.begun += 1;
        let outcome = offspring.save(&mut self.population).map(|()| self.show_generation());
        self.report(outcome.context("No new generation"));
    }

    pub fn show_generation(&mut self) {
        self.list = List::of_generation(&self.population);
        self.generation = self.population.generation().number;
        self.mate = None;
        self.breeding.abandon();
        self.plan_ahead();
    }

    /// Changes what new flames should look like.
    pub(super) fn wish(&mut self) -> &mut Wish {
        self.breeding.ahead = None;
        &mut self.setup.settings.wish
    }

    /// Breeds toward the words: from the flames that are liked here, or else from any that are near.
    pub fn ask_for(&mut self, words: Phrase) -> anyhow::Result<()> {
        let caution = atlas::caution(&words);
        self.wish().words = Some(words);
        self.breeding.abandon();
        if self.population.liked().is_empty() {
            self.breed_from(Parents::Fresh, None);
        } else {
            self.breed_next()?;
        }
        self.notice = caution.map(|text| Notice { text, is_error: true });
        Ok(())
    }

    pub fn change_strength(&mut self, stronger: bool) {
        let strength = &mut self.setup.settings.strength;
        *strength = if stronger { strength.stronger() } else { strength.weaker() };
        self.breeding.ahead = None;
    }

    /// Steps through the shapes that new flames can be given.
    pub fn change_shape(&mut self) {
        let sizes = PICTURE_SIZES.into_iter().filter(|(name, _)| SHAPES.contains(name));
        let mut after =
            sizes.skip_while(|(_, size)| self.setup.settings.shape.is_some_and(|shape| shape != *size));
        let next = after.nth(self.setup.settings.shape.is_some().into());
        self.say(match next {
            Some((name, [width, height])) => {
                format!("New flames will have the shape of {name}, {width}x{height}. Enter breeds them.")
            }
            None => "New flames will keep their parents' shape.".into(),
        });
        (self.setup.settings.shape, self.breeding.ahead) = (next.map(|(_, size)| size), None);
    }

    /// Steps through the ways in which new flames can fill their frame.
    pub fn change_framing(&mut self) {
        let (next, words) = match self.setup.settings.framing {
            None => (Some(Composition::Subject), "be whole, with room around them. Enter breeds them"),
            Some(Composition::Subject) => (Some(Composition::Fill), "fill their frame. Enter breeds them"),
            Some(Composition::Fill) => (None, "be framed as their parents are"),
        };
        self.say(format!("New flames will {words}."));
        self.setup.settings.framing = next;
        self.breeding.ahead = None;
    }

    pub fn toggle_lock(&mut self, part: Part) -> anyhow::Result<()> {
        let mut locks = self.setup.settings.locks;
        *match part {
            Part::Shape => &mut locks.shape,
            Part::Colours => &mut locks.colours,
            Part::Camera => &mut locks.camera,
        } ^= true;
        if locks.shape && locks.colours && locks.camera {
            bail!("With all three locked, nothing could change.");
        }
        self.setup.settings.locks = locks;
        self.breeding.ahead = None;
        Ok(())
    }

    /// What the selected flame can be bred with: the crosses, once it has a mate.
    pub fn operators(&self) -> Vec<Operator> {
        let paired = self.mate.is_some() && self.mate.as_ref() != self.list.selected();
        let usable = |operator: &Operator| operator.about().is_some() && operator.is_cross() == paired;
        Operator::all().into_iter().filter(usable).collect()
    }

    /// Chooses a flame to cross; the second choice starts the breeding.
    pub fn choose_mate(&mut self) -> anyhow::Result<()> {
        let id = self.selected()?;
        match self.mate.take() {
            None => self.mate = Some(id),
            Some(mate) if mate == id => {}
            Some(mate) => self.breed_from(Parents::Chosen(vec![mate, id]), Some(Operator::CROSS)),
        }
        Ok(())
    }
}
