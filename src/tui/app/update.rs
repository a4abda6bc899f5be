//! What each key does.

use anyhow::{Context, anyhow, ensure};
use crossterm::event::{KeyCode, KeyEvent};

use super::{App, CloseUp, Dialogue, Source, WindowCommand, family};
use crate::genome::{Genome, Lineage};
use crate::plan::Parents;
use crate::tui::keys::{self, Action, Adjustment, Step};
use crate::tui::layout::Panes;

/// How many of the search's finds are offered.
const FINDS: usize = 600;

impl App {
    pub fn press(&mut self, key: KeyEvent) -> Option<WindowCommand> {
        let action = keys::action(key, self.close_up.is_some());
        match (action, self.dialogue) {
            (Some(Action::Suspend), _) => return Some(WindowCommand::Suspend),
            (Some(Action::Redraw), _) => return Some(WindowCommand::Redraw),
            (Some(Action::Interrupt), _) => return Some(WindowCommand::Quit),
            (_, Some(Dialogue::Quit))
                if matches!(key.code, KeyCode::Char('y' | 'Y' | 'q') | KeyCode::Enter) =>
            {
                return Some(WindowCommand::Quit);
            }
            _ if self.is_too_early_for(action) => self.typed_ahead.push(key),
            (Some(Action::Quit), _) if self.queue.is_empty() => return Some(WindowCommand::Quit),
            (Some(Action::Quit), _) => self.dialogue = Some(Dialogue::Quit),
            (_, Some(dialogue)) => self.answer(dialogue, action),
            (Some(action), None) => self.act(action),
            (None, None) => {}
        }
        None
    }

    fn is_too_early_for(&self, action: Option<Action>) -> bool {
        let needs_no_flames = self.dialogue.is_some() || matches!(action, Some(Action::Quit | Action::Help));
        let waiting = self.list.ids.is_empty() && self.breeding.awaited().is_some();
        waiting && !(needs_no_flames && self.typed_ahead.is_empty())
    }

    pub(super) fn answer(&mut self, dialogue: Dialogue, action: Option<Action>) {
        self.dialogue = match (dialogue, action) {
            (Dialogue::Help { scroll }, Some(Action::Go(Step::Rows(rows)))) => Some(Dialogue::Help {
                scroll: scroll
                    .saturating_add_signed(rows)
                    .min(keys::help_overflow(Panes::of(self.window).body)),
            }),
            (Dialogue::Operators { chosen }, Some(Action::Go(Step::Rows(by) | Step::Flames(by)))) => {
                let count = self.operators().len().cast_signed();
                Some(Dialogue::Operators {
                    chosen: (chosen.cast_signed() + by).rem_euclid(count).cast_unsigned(),
                })
            }
            (Dialogue::Operators { chosen }, Some(Action::Confirm)) => {
                self.act(Action::Vary(self.operators()[chosen]));
                None
            }
            _ => None,
        };
    }

    pub(super) fn act(&mut self, action: Action) {
        self.notice = None;
        let outcome = self.try_to(action);
        self.report(outcome);
        if !matches!(action, Action::Go(_) | Action::Adjust(_)) {
            self.plan_ahead();
        }
    }

    fn try_to(&mut self, action: Action) -> anyhow::Result<()> {
        match action {
            Action::Go(step) => self.go(step),
            Action::Rate(rating) => self.rate(|_| rating)?,
            Action::Toggle(rating) => self.rate(|old| if old == rating { 0 } else { rating })?,
            Action::Confirm if self.adjusted().is_some() => drop(self.keep_selected()?),
            Action::Confirm if matches!(self.list.source, Source::Family(_)) => self.return_to_ancestor()?,
            Action::Confirm => {
                self.population.refresh()?;
                self.breed_next();
            }
            Action::Cancel => self.cancel(),
            Action::Back if self.adjusted().is_some() => self.close_up = Some(CloseUp::default()),
            Action::Back if self.population.back()? => self.show_generation(),
            Action::Back => self.say("This is the first generation."),
            Action::Fresh => self.breed_from(Parents::Fresh, None),
            Action::Stronger(stronger) => self.change_strength(stronger),
            Action::Lock(part) => self.toggle_lock(part)?,
            Action::Vary(operator) => {
                let mate = self.mate.clone().filter(|_| operator.is_cross());
                let parents = mate.into_iter().chain([self.keep_selected()?]).collect();
                self.breed_from(Parents::Chosen(parents), Some(operator));
            }
            Action::Operators => self.dialogue = Some(Dialogue::Operators { chosen: 0 }),
            Action::Cross => self.keep_selected().map(|id| self.choose_mate(id))?,
            Action::FullScreen if self.close_up.is_some() => self.close_up = None,
            Action::FullScreen => self.close_up = self.list.selected().map(|_| CloseUp::default()),
            Action::Favourites => self.show_favourites()?,
            Action::Finds => self.show_finds()?,
            Action::Family => self.show_family()?,
            Action::Play => self.toggle_playing(),
            Action::Render { looped } => self.queue_selected(looped)?,
            Action::Export => self.export_selected()?,
            Action::ExportFavourites => self.export_favourites()?,
            Action::Adjust(adjustment) => self.adjust(adjustment)?,
            Action::Help => self.dialogue = Some(Dialogue::Help { scroll: 0 }),
            Action::Quit | Action::Interrupt | Action::Suspend | Action::Redraw => {}
        }
        Ok(())
    }

    fn go(&mut self, step: Step) {
        if self.adjusted().is_some() {
            return self.say("Enter keeps your changes, and u undoes them. Shift with an arrow pans.");
        }
        let in_one_line = self.close_up.is_some() || matches!(self.list.source, Source::Family(_));
        let step = match step {
            Step::Rows(count) if in_one_line => Step::Flames(count),
            step => step,
        };
        let grid = self.grid();
        self.list.go(step, &grid);
    }

    /// Leaves the innermost thing that can be left.
    fn cancel(&mut self) {
        let left = self.breeding.abandon()
            || self.close_up.take().is_some()
            || self.playing.take().is_some()
            || self.mate.take().is_some();
        if !left {
            self.list.close();
        }
    }

    fn rate(&mut self, rating: impl Fn(u8) -> u8) -> anyhow::Result<()> {
        let id = self.keep_selected()?;
        self.population.rate(&id, rating(self.population.rating(&id))).context("The rating was not saved")
    }

    fn adjust(&mut self, adjustment: Adjustment) -> anyhow::Result<()> {
        let original = self.list.selected().map(|id| self.genome(id));
        match self.close_up.as_mut().zip(original) {
            Some((close_up, original)) => {
                close_up.adjust(
                    &*original.map_err(|error| anyhow!(error))?,
                    adjustment,
                    &self.setup.settings,
                );
            }
            None => self.say("That key works at full screen: press z."),
        }
        Ok(())
    }

    /// The selected flame's id. If it has been adjusted, it first joins the grid as a new flame.
    pub(super) fn keep_selected(&mut self) -> anyhow::Result<String> {
        let id = self.list.selected().context("There is no flame here. Press n for some.")?.clone();
        let Some(adjusted) = self.adjusted() else { return Ok(id) };
        let lineage = Lineage { parents: vec![id], operator: "adjusted".into(), ..adjusted.lineage.clone() };
        let kept = self.population.import(&[Genome { lineage, ..Genome::clone(adjusted) }])?.concat();
        self.show_generation();
        self.list.select(&kept);
        self.close_up = Some(CloseUp::default());
        self.say("Kept, as a new flame in this generation.");
        Ok(kept)
    }

    fn open(&mut self, source: Source, ids: Vec<String>) {
        self.close_up = None;
        self.list.open(source, ids);
    }

    fn show_favourites(&mut self) -> anyhow::Result<()> {
        if self.list.source == Source::Favourites {
            self.close_up = None;
            self.list.close();
            return Ok(());
        }
        self.population.refresh()?;
        match self.population.favourites() {
            none if none.is_empty() => self.say("No favourites yet: rate a flame 4 or 5."),
            favourites => self.open(Source::Favourites, favourites),
        }
        Ok(())
    }

    fn show_finds(&mut self) -> anyhow::Result<()> {
        if self.list.source == Source::Finds {
            let page = self.grid().page();
            let more = self.list.first + page < self.list.ids.len();
            self.list.first = if more { self.list.first + page } else { 0 };
            (self.list.cursor, self.close_up) = (self.list.first, None);
            return Ok(());
        }
        match self.population.found(FINDS)? {
            none if none.is_empty() => {
                self.say("No finds yet: leave `flamebreed search` running for a while.")
            }
            finds => self.open(Source::Finds, finds),
        }
        Ok(())
    }

    fn show_family(&mut self) -> anyhow::Result<()> {
        let id = self.keep_selected()?;
        let (ids, branches) = family::tree(&id, |id| {
            self.population.genome(id).ok().map(|genome| (super::label(&genome).to_owned(), genome.lineage))
        });
        ensure!(!ids.is_empty(), "This flame cannot be read, so its parents are unknown.");
        self.open(Source::Family(branches), ids);
        Ok(())
    }

    /// Goes to the generation that showed the selected flame, or else brings the flame to this one.
    fn return_to_ancestor(&mut self) -> anyhow::Result<()> {
        let id = self.keep_selected()?;
        self.population.revisit(&id)?;
        if !self.population.generation().flames.contains(&id) {
            self.population.import(&[self.population.genome(&id)?])?;
        }
        self.show_generation();
        self.list.select(&id);
        Ok(())
    }
}
