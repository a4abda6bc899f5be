//! The offer of a draft that an earlier run left behind.

use breed::store::{Draft, DraftFile};
use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::editor::Editor;
use super::{Behaviour, Next, Screen};
use crate::tui::app::{App, Autosave, Opening};
use crate::tui::keys::{Group, Hint};
use crate::tui::view::theme::{DIM, GOLD, tinted};
use crate::tui::view::{Hints, Scene, Title, status};
use crate::tui::work::{Detail, ImageRequest};

const KEYS: &[Hint] = &[("Enter", "go on editing"), ("d", "discard"), ("Esc", "later")];

pub struct Offer {
    draft: Draft,
    /// Until the user has answered.
    file: Option<DraftFile>,
}

impl Offer {
    pub fn screen((file, draft): (DraftFile, Draft)) -> Screen {
        Screen::Offer(Self { draft, file: Some(file) })
    }

    /// Goes on to what the program was started for.
    fn decline(&self, app: &App) -> anyhow::Result<Next> {
        Ok(match &app.setup.opening {
            Opening::Editor { id, exports } => {
                Next::replace(Screen::Editor(Editor::new(id.clone(), *exports, app)?))
            }
            _ => Next::Close,
        })
    }
}

impl Behaviour for Offer {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        match crate::tui::keys::code(key) {
            Some(KeyCode::Enter | KeyCode::Char('y')) => {
                let exports = matches!(app.setup.opening, Opening::Editor { exports: true, .. });
                let editor = Editor::resuming(&self.draft, exports, app)?;
                if let Some(file) = self.file.take() {
                    // The changes of a draft resumed before this one have been kept or dropped by now.
                    app.save_draft(None, true);
                    app.autosave = Autosave::resuming(file, self.draft.clone());
                }
                Ok(Next::replace(Screen::Editor(editor)))
            }
            Some(KeyCode::Char('d')) => {
                self.file.take().map_or(Ok(()), DraftFile::discard)?;
                self.decline(app)
            }
            Some(KeyCode::Esc | KeyCode::Char('n')) => self.decline(app),
            _ => Ok(Next::Stay),
        }
    }

    fn title(&self, app: &App) -> Title {
        let mut title = Title::named("Draft");
        title.left.push_span(tinted(format!("  {}", app.name(&self.draft.original)), DIM));
        title
    }

    fn view(&self, app: &App, _: Rect, scene: &mut Scene) {
        let Draft { original, genome, .. } = &self.draft;
        let area = app.full_screen_area(genome);
        let request = ImageRequest::new(original, genome, area.as_size(), Detail::Thumbnail);
        scene.show(ImageRequest { live: true, ..request }, area);
    }

    fn status(&self, _: &App, room: usize) -> Line<'static> {
        status::say("You left these changes without keeping them.", GOLD, room)
    }

    fn hints(&self, _: &App) -> Hints {
        Hints { keys: Vec::new(), always: KEYS }
    }

    fn help(&self) -> Vec<Group> {
        vec![Group { title: "A draft", lines: KEYS.into() }]
    }
}
