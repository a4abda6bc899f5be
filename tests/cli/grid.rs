//! The grid as a user drives it.

use std::fs;

use crate::home::{Home, PROGRAM};
use crate::pty::{KITTY, PLAIN, Terminal};

/// The stars in each caption, in reading order.
fn ratings(terminal: &Terminal) -> Vec<usize> {
    let screen = terminal.look(|seen| seen.screen().contents());
    let is_stars =
        |word: &&str| word.chars().count() == 5 && word.chars().all(|letter| "★·".contains(letter));
    screen.split_whitespace().filter(is_stars).map(|word| word.matches('★').count()).collect()
}

fn expect_ratings(terminal: &Terminal, expected: &[usize]) {
    terminal.poll_until(&format!("the ratings {expected:?}"), || ratings(terminal) == expected);
}

fn files(home: &Home, extension: &str) -> Vec<std::path::PathBuf> {
    let paths = fs::read_dir(home.path("flames")).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

#[test]
fn a_newcomer_rates_breeds_renders_exports_and_comes_back() {
    let home = Home::with_trees();
    let mut terminal = home.terminal(PLAIN, &[PROGRAM, "--seed", "1"]);
    terminal.wait_for("Rate the flames you like");
    terminal.press(" l3lx\r");
    terminal.wait_for("Generation 2");
    terminal.press("l4r\r");
    terminal.wait_for("Rendered flames/");
    terminal.press("e");
    terminal.wait_for("Exported flames/");
    // Unnamed, a child may be stacked under its parent among the favourites.
    terminal.press("N");
    terminal.wait_for("Name:");
    terminal.press("Mine\r");
    terminal.wait_for("It is called Mine.");
    terminal.press("q");
    assert_eq!(terminal.finish(), 0);

    let [picture, ron, xml] = ["png", "ron", "flam3"].map(|extension| files(&home, extension).remove(0));
    assert_eq!(image::image_dimensions(&picture).unwrap(), (64, 48));
    assert!(fs::read_to_string(ron).unwrap().contains("xforms"));
    assert!(fs::read_to_string(xml).unwrap().contains("<xform"));
    terminal.wait_for(picture.file_name().unwrap().to_str().unwrap());

    let mut terminal = home.terminal(PLAIN, &[PROGRAM]);
    terminal.wait_for("Generation 2");
    expect_ratings(&terminal, &[0, 4, 0, 0]);
    terminal.press("f");
    expect_ratings(&terminal, &[5, 4]);
    terminal.press("u");
    expect_ratings(&terminal, &[5, 3, 1, 0]);
    terminal.press("q");
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn a_rating_on_the_screen_survives_a_kill() {
    let home = Home::with_trees();
    let terminal = home.trees(KITTY);
    terminal.press("l4");
    terminal.wait_for("★★★★·");
    drop(terminal);
    expect_ratings(&home.terminal(KITTY, &[PROGRAM]), &[0, 4, 0]);
}

#[test]
fn quitting_with_a_render_queued_asks_and_the_render_resumes() {
    let home = Home::with_trees();
    home.renders_at_quality(1e7);
    let mut terminal = home.trees(KITTY);
    terminal.press("r\rq");
    terminal.wait_for("1 render is unfinished");
    terminal.press("n5");
    terminal.wait_for("★★★★★");
    terminal.press("qy");
    assert_eq!(terminal.finish(), 0);
    assert_eq!(fs::read_dir(home.path("flames")).unwrap().count(), 0);

    home.renders_at_quality(5.0);
    home.terminal(KITTY, &[PROGRAM]).wait_for("Rendered flames/ash.png");
    assert_eq!(files(&home, "png").len(), 1);
}

#[test]
fn a_damaged_genome_and_a_folder_that_cannot_be_made_cost_a_message_each() {
    let home = Home::with_trees();
    drop(home.trees(KITTY));
    let mut folders = vec![home.path("population/genomes")];
    while let Some(path) = folders.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => folders.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) if fs::read_to_string(&path).unwrap().contains("birch") => fs::write(path, "(").unwrap(),
            Err(_) => {}
        }
    }
    let mut terminal = home.terminal(KITTY, &[PROGRAM, "--out", "trees.flam3/out"]);
    terminal.wait_for("Cannot be read");
    terminal.press("l");
    terminal.wait_for("is damaged");
    terminal.press("he");
    terminal.wait_for("Cannot create trees.flam3/out");
    terminal.press("ll5");
    expect_ratings(&terminal, &[0, 0, 5]);
    terminal.press("q");
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn without_a_terminal_it_names_the_commands_that_need_none() {
    let home = Home::with_trees();
    let mut command = std::process::Command::new(PROGRAM);
    let output =
        command.arg("--dir").arg(home.path("population")).arg(home.path("trees.flam3")).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(
        ["flamebreed next", "flamebreed render", "flamebreed search"].iter().all(|it| message.contains(it))
    );
    assert!(output.stdout.is_empty() && !home.path("population").exists());
}

#[test]
fn the_grids_options_are_not_silently_lost_before_a_command() {
    let home = Home::with_trees();
    let mut terminal = home.terminal(PLAIN, &[PROGRAM, "--seed", "1", "--dir", "other", "next"]);
    assert_eq!(terminal.finish(), 2);
    terminal.wait_for("put --dir after `next`");
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_grid_never_wakes() {
    let home = Home::with_trees();
    let terminal = home.trees(KITTY);
    // How often each thread has been switched, if all are asleep.
    let switches = || -> Option<Vec<String>> {
        let threads = fs::read_dir(format!("/proc/{}/task", terminal.id())).unwrap();
        let statuses = threads.map(|thread| fs::read_to_string(thread.ok()?.path().join("status")).ok());
        let counts = |status: String| status.lines().filter(|line| line.contains("ctxt_switches")).collect();
        statuses.map(|status| status.filter(|it| it.contains("(sleeping)")).map(counts)).collect()
    };
    let mut looks = Vec::new();
    terminal.poll_until("five looks in a row with no thread run", || {
        looks.push(switches());
        looks.last_chunk::<5>().is_some_and(|last| last.iter().all(|look| look.is_some() && *look == last[0]))
    });
}
