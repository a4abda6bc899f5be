//! Populations that are old, new, damaged or cannot be written.

#[cfg(unix)]
use std::fs;

use crate::home::{Home, files, ids};

/// The stored population's favourites, the best first.
const FAVOURITES: [&str; 2] = ["eef5f54c6793", "79cc2a072d13"];

#[test]
fn a_population_of_format_1_opens_and_its_flames_keep_their_ids() {
    let home = Home::with_stored_population();
    assert_eq!(home.exported(""), FAVOURITES);
    assert_eq!(home.exported("--found 100").len(), 3);
    let next = home.command("next --seed 1 --count 1").output().unwrap();
    assert!(next.stdout.starts_with(b"Generation 3\n") && next.stderr.is_empty(), "{next:?}");
    home.run("export -o favourites.ron");
    assert_eq!(ids(&home.json("next favourites.ron --count 2 --dir other")), FAVOURITES);
}

#[test]
fn a_newer_population_is_refused_untouched() {
    let home = Home::with_stored_population();
    home.write("newer/journal.jsonl", "{\"format\":2}\n{\"something\":\"new\"}\n");
    let before = files(&home.path(""));
    for command in ["next", "search --count 1", "export -o out", "merge population"] {
        home.fails(&format!("{command} --dir newer"), 1, "upgrade flamebreed");
    }
    home.fails("merge newer", 1, "upgrade flamebreed");
    assert!(files(&home.path("")) == before);
}

#[test]
fn a_damaged_favourite_is_named_and_the_rest_are_exported() {
    let home = Home::with_stored_population();
    let [lost, kept] = FAVOURITES;
    home.write(format!("population/genomes/{}/{lost}.ron", &lost[..2]), "");
    home.fails("export -o out", 1, &format!("{lost}.ron is damaged"));
    assert_eq!(home.exported(""), [kept]);
}

#[test]
fn merge_goes_on_after_a_folder_that_is_no_population() {
    let home = Home::with_stored_population();
    home.fails("merge typo population --dir all", 1, "typo holds no population");
    assert_eq!(home.exported("--dir all"), FAVOURITES);
    assert_eq!(home.exported("--dir all --found 100"), home.exported("--found 100"));
    assert_eq!(home.run("merge all"), "all: 0 genomes, 0 ratings, 0 finds\n");
}

/// A limit on the size of files fails a write part of the way through, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_gives_a_message_and_costs_nothing_else() {
    use crate::home::{PROGRAM, assert_fails};
    const BLOCK: usize = 512;

    let home = Home::with_stored_population();
    // Leaves room for the start of one more line.
    let mut journal = fs::read(home.path("population/journal.jsonl")).unwrap();
    journal.resize((journal.len() + 10).next_multiple_of(BLOCK) - 10, b'\n');
    home.write("population/journal.jsonl", &journal);
    let rate = format!("next --rate {}=1", FAVOURITES[0]);
    for (command, blocks) in
        [(&*rate, journal.len().div_ceil(BLOCK)), ("next --count 1", 1), ("search --count 9", 1)]
    {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {command} --seed 1");
        let output = home.start("sh").args(["-c", &script, PROGRAM]).output().unwrap();
        assert_fails(&output, 1, "what was saved before is safe");
        assert_eq!(fs::read(home.path("population/journal.jsonl")).unwrap(), journal);
    }
    assert_eq!(home.exported("--found 100").len(), 3);
    assert!(home.command(&format!("{rate} --count 1")).output().unwrap().stderr.is_empty());
    assert_eq!(home.exported(""), FAVOURITES[1..]);
}

#[cfg(unix)]
#[test]
fn a_read_only_population_can_be_read_and_says_why_it_cannot_be_rated() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;

    use crate::home::{PROGRAM, assert_fails};
    const NOBODY: u32 = 65534;

    let home = Home::with_stored_population();
    let chmod =
        |mode| assert!(home.start("chmod").args(["-R", mode, "population"]).status().unwrap().success());
    // Root may write anywhere, so it runs a copy of the program as someone else.
    let is_root = home.path("").metadata().unwrap().uid() == 0;
    assert!(home.start("cp").args([PROGRAM, "program"]).status().unwrap().success());
    fs::set_permissions(home.path(""), fs::Permissions::from_mode(0o777)).unwrap();
    let run = |arguments: &str| {
        let mut command = home.start(home.path("program"));
        if is_root {
            command.uid(NOBODY);
        }
        command.args(arguments.split(' ')).output().unwrap()
    };
    chmod("a=rX");
    let before = files(&home.path("population"));
    let [export, rate] = ["export -o out.ron", &format!("next --rate {}=1", FAVOURITES[0])].map(run);
    chmod("u+w");
    assert!(export.status.success());
    assert_fails(&rate, 1, "cannot write population: Permission denied");
    assert!(files(&home.path("population")) == before);
}

#[test]
fn a_stored_archive_is_measured_again_and_loses_no_find() {
    let home = Home::with_stored_population();
    let finds = || {
        let archive: serde_json::Value =
            serde_json::from_str(&home.read("population/found/archive.json")).unwrap();
        archive["finds"].as_array().unwrap().clone()
    };
    assert!(finds().iter().all(|find| find["traits"]["embedding"].is_null()));
    assert_eq!(home.exported("--found 100").len(), 3);
    assert_eq!(finds().iter().filter(|find| find["traits"]["embedding"].is_string()).count(), 3);
}
