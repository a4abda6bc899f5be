//! The screens, as snapshots, and what the keys do to the population. No terminal is involved.

mod drafts;
mod editor;
mod input;
mod library;
mod renders;

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use breed::evolve;
use breed::store::Population;
use crossterm::event::{KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use engine::format::{genome_id, read_flames};
use engine::genome::{Affine, Genome, Lineage, Xform};
use insta::assert_snapshot;
use ratatui::layout::Size;
use tempfile::TempDir;

use super::Event;
use super::app::{App, Setup};
use super::graphics::Image;
use super::screens::Stack;
use super::work::ImageState;

const NAMES: [&str; 14] = [
    "ash",
    "birch",
    "cedar",
    "damson",
    "elm",
    "fir",
    "gum",
    "hazel",
    "ivy",
    "juniper",
    "kapok",
    "larch",
    "maple",
    "a name too long for its place",
];

struct Rig {
    app: App,
    screens: Stack,
    inbox: Receiver<Event>,
    window: Size,
    folder: Arc<TempDir>,
}

/// Triangles, each the child of the next; the second is a cross.
fn named(count: usize) -> Vec<Genome> {
    let corner = |offset| Xform { affine: Affine::similarity(0.0, 0.5, offset), ..Xform::default() };
    let triangle = Genome::new([[0.0, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(corner).into()).with_size(160, 120);
    let mut flames: Vec<Genome> = Vec::new();
    for (index, &name) in NAMES[..count].iter().enumerate().rev() {
        let parents =
            flames.iter().take([1, 2, 0, 1, 0].get(index).copied().unwrap_or(0)).map(genome_id).collect();
        let lineage = Lineage { parents, ..Lineage::default() };
        flames.insert(0, Genome { name: name.into(), lineage, ..triangle.clone() });
    }
    flames
}

impl Rig {
    fn new(flames: &[Genome], count: usize) -> Self {
        Self::in_folder(Arc::new(TempDir::new().unwrap()), flames, count)
    }

    /// Another grid on the same population.
    fn again(&self) -> Self {
        Self::in_folder(self.folder.clone(), &[], self.app.setup.count)
    }

    fn in_folder(folder: Arc<TempDir>, flames: &[Genome], count: usize) -> Self {
        crate::builtin::install();
        let (events, inbox) = channel();
        let mut population = Population::open(&folder.path().join("population")).unwrap();
        population.import(flames).unwrap();
        let setup = Setup {
            count,
            out: folder.path().join("out"),
            finish: Box::new(|genome| genome.with_size(16, 12).with_quality(1.0)),
            ..Setup::default()
        };
        let mut app = App::new(population, setup, &events).unwrap();
        Self { screens: Stack::new(&mut app).unwrap(), app, inbox, window: Size::new(80, 24), folder }
    }

    /// Two fine flames, in a grid of two.
    fn founders() -> Self {
        let mut rig = Self::new(&[], 2);
        rig.wait_for_breeding();
        rig
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.app.fit(self.window, self.app.graphics);
            let code = match key {
                '\r' => KeyCode::Enter,
                '\x1b' => KeyCode::Esc,
                '\t' => KeyCode::Tab,
                key => KeyCode::Char(key),
            };
            self.screens.press(code.into(), &mut self.app);
        }
        self
    }

    fn click(&mut self, column: u16, row: u16) {
        self.point(MouseEventKind::Down(MouseButton::Left), column, row);
    }

    fn point(&mut self, kind: MouseEventKind, column: u16, row: u16) {
        self.app.fit(self.window, self.app.graphics);
        self.screens.point(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }, &mut self.app);
    }

    fn wait_for_breeding(&mut self) {
        while self.app.breeding.is_busy() {
            if let Event::Bred(order, offspring) = self.inbox.recv().unwrap() {
                self.screens.bred(order, offspring, &mut self.app);
            }
        }
    }

    fn wait_for_renders(&mut self) {
        while !self.app.queue.is_empty() {
            if let Event::Rendered(outcome) = self.inbox.recv().unwrap() {
                self.app.rendered(outcome);
            }
        }
    }

    fn ratings(&self) -> Vec<u8> {
        self.app.list.ids.iter().map(|id| self.app.population.rating(id)).collect()
    }

    fn breed_ahead(&mut self) -> Vec<String> {
        while let Some(wait) = self.app.next_tick() {
            std::thread::sleep(wait);
            self.screens.tick(&mut self.app);
        }
        self.wait_for_breeding();
        self.app.breeding.upcoming().iter().map(|(id, _)| id.clone()).collect()
    }

    fn flames(&self) -> Vec<Genome> {
        self.app.list.ids.iter().map(|id| self.app.population.genome(id).unwrap()).collect()
    }

    /// With pictures as shading, and without the ids, which follow the file format.
    fn screen(&mut self) -> String {
        self.app.fit(self.window, self.app.graphics);
        self.screens.tick(&mut self.app);
        let mut scene = self.screens.draw(&self.app, self.window);
        let picture = ImageState::Image(Arc::new(Image::Painted(Vec::new())));
        for picture in scene.place_pictures(|now, _| vec![picture; now.len()]) {
            picture.area.positions().for_each(|place| _ = scene.text[place].set_char('░'));
        }
        let rows = scene.text.content.chunks(self.window.width.max(1).into());
        let rows =
            rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned());
        self.app.list.ids.iter().fold(rows.collect::<Vec<_>>().join("\n"), |text, id| text.replace(id, "ID"))
    }
}

#[test]
fn the_screens_at_80_by_24() {
    let mut rig = Rig::new(&named(12), 12);
    assert_snapshot!("first", rig.screen());
    assert_snapshot!("rated", rig.press(" l3lxj4cl]S").screen());
    assert_snapshot!("favourites", rig.press("\x1bf").screen());
    assert_snapshot!("family", rig.press("htj").screen());
    assert_snapshot!("full_screen", rig.press("z+").screen());
    assert_snapshot!("help", rig.press("?").screen());
}

#[test]
fn the_screens_at_other_sizes() {
    let mut rig = Rig::new(&named(14), 12);
    rig.window = Size::new(120, 40);
    assert_snapshot!("large_scrolled", rig.press("jjjl5").screen());
    rig.window = Size::new(40, 12);
    assert_snapshot!("smallest", rig.press("h").screen());
    rig.window = Size::new(30, 6);
    assert_snapshot!("too_small", rig.screen());
}

#[test]
fn no_screen_fails_at_any_size() {
    let mut rig = Rig::new(&named(14), 12);
    for keys in [
        "5",
        "f",
        "t",
        "z",
        "?jj",
        "\x1b\x1bok",
        "\x1be",
        "R",
        "\x1br",
        "\x1bN",
        "\x1bm",
        "\tjj",
        "v",
        "\x1b?",
        "\x1b\x1b:",
        "choose style\r",
        "\x1b/ice a",
    ] {
        rig.press(keys);
        for (width, height) in
            [(0, 0), (0, 9), (9, 0), (1, 1), (40, 12), (41, 90), (77, 13), (500, 12), (300, 100)]
        {
            rig.window = Size::new(width, height);
            assert!(rig.screen().contains("flamebreed") || width < 40);
        }
    }
}

#[test]
fn a_click_selects_rates_and_enlarges() {
    let mut rig = Rig::new(&named(12), 12);
    let tile = rig.app.tiling().tile(4);
    rig.click(tile.stars().x + 3, tile.stars().y);
    assert_eq!(rig.app.population.rating(&rig.app.list.ids[4]), 4);
    rig.click(tile.picture.x, tile.picture.y);
    assert!(rig.screen().contains("5 of 12"));
}

#[test]
fn enter_shows_what_was_bred_ahead_unless_a_rating_has_changed() {
    let mut rig = Rig::founders();
    let ahead = rig.press("5").breed_ahead();
    assert_eq!(rig.press("\r").app.list.ids, ahead);

    rig.press("5").breed_ahead();
    let parent = rig.press("0l5\r").app.list.ids[1].clone();
    rig.wait_for_breeding();
    assert!(rig.flames().iter().all(|child| child.lineage.parents == [parent.clone()]));
}

#[test]
fn a_generation_shows_its_parent_and_says_what_changed() {
    let mut rig = Rig::founders();
    rig.press("NOld Oak\rp").wait_for_breeding();
    let screen = rig.screen();
    assert!(screen.contains(" Parent\n") && screen.contains("▐Old Oak"), "{screen}");
    assert_eq!(screen.matches(" new palette").count(), 3, "two tiles and the status line:\n{screen}");
}

#[test]
fn a_waiting_tile_says_so_and_one_with_parts_missing_is_marked() {
    let mut flames = named(2);
    flames[0].xforms[0].foreign.attributes.push(("no_such_variation".into(), "1".into()));
    let mut rig = Rig::new(&flames, 2);
    let screen = rig.press("3").screen();
    assert!(
        screen.matches(" ! ").count() == 1 && screen.contains("not drawn: no_such_variation"),
        "{screen}"
    );
    let mut scene = rig.screens.draw(&rig.app, rig.window);
    scene.place_pictures(|now, _| vec![ImageState::Nothing; now.len()]);
    assert_eq!(
        scene.text.content.iter().map(|cell| cell.symbol()).collect::<String>().matches("drawing…").count(),
        2
    );
}

#[test]
fn a_generation_can_be_bred_for_a_phone_and_its_tiles_stand_upright() {
    let mut rig = Rig::founders();
    assert!(rig.press("5gg").screen().contains("phone"));
    rig.press("\r").wait_for_breeding();
    rig.screen();
    assert!(rig.flames().iter().all(|child| child.size()[1] > 2 * child.size()[0]));
    let picture = rig.app.tiling().picture;
    assert!(picture.height > picture.width, "{picture}");
}

#[test]
fn one_operator_or_a_cross_fills_the_grid() {
    let mut rig = Rig::founders();
    let (ids, first) = (rig.app.list.ids.clone(), rig.flames().remove(0));
    rig.press("p").wait_for_breeding();
    assert!(rig.flames().iter().all(|child| child.palette != first.palette && child.camera == first.camera));

    rig.press("uclc").wait_for_breeding();
    assert!(rig.flames().iter().all(|child| ids.iter().all(|id| child.lineage.parents.contains(id))));

    let screen = rig.press("o").screen();
    assert!(screen.contains(evolve::Operator::all().into_iter().find_map(evolve::Operator::about).unwrap()));
}

#[test]
fn changes_at_full_screen_are_kept_as_a_child_and_the_tree_leads_back() {
    let mut rig = Rig::founders();
    let (id, parent) = (rig.app.list.ids[0].clone(), rig.flames().remove(0));
    rig.press("5\r").wait_for_breeding();
    rig.press("tj\r");
    assert_eq!((rig.app.population.generation().number, rig.app.list.selected()), (1, Some(&id)));

    let kept = rig.press("z++bp.\r").flames().remove(0);
    assert!(kept.camera.scale > parent.camera.scale && kept.tone.brightness > parent.tone.brightness);
    assert!(kept.palette != parent.palette && kept.camera.rotation != parent.camera.rotation);
    assert_eq!((kept.lineage.parents, rig.ratings()), (vec![id], vec![5, 0]));
}

#[test]
fn favourites_are_exported_in_both_formats_and_nothing_is_replaced() {
    let mut rig = Rig::new(&named(3), 3);
    rig.press("5ll4EE");
    for file in ["favourites.ron", "favourites.flam3", "favourites-2.ron"] {
        let flames = read_flames(&rig.folder.path().join("out").join(file)).unwrap().genomes;
        assert_eq!(flames.iter().map(Genome::name).collect::<Vec<_>>(), ["ash", "cedar"]);
    }
}

#[test]
fn an_unnamed_flame_keeps_its_id_as_a_file_and_has_its_shown_name_in_xml() {
    let mut rig = Rig::new(&[Genome { name: String::new(), ..named(1).remove(0) }], 1);
    let id = rig.press("e").app.list.ids[0].clone();
    let path = |extension| rig.folder.path().join(format!("out/{id}.{extension}"));
    assert_eq!(read_flames(&path("ron")).unwrap().genomes[0].id(), id);
    let attribute = format!("name=\"{}\"", rig.app.name(&id));
    assert!(std::fs::read_to_string(path("flam3")).unwrap().contains(&attribute));
    assert!(rig.app.xml_to_copy().unwrap().contains(&attribute));
}

#[test]
fn a_loop_is_queued_as_a_gif() {
    let mut rig = Rig::new(&named(1), 1);
    assert!(rig.press("A").screen().contains("loop"));
    rig.wait_for_renders();
    assert_eq!(image::image_dimensions(rig.folder.path().join("out/ash.gif")).unwrap(), (16, 12));
    assert!(rig.app.population.queued_renders().is_empty());
}
