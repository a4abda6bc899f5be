//! The config file, the completions and the manual.

use crate::home::{Home, ids};

#[test]
fn flags_override_the_environment_which_overrides_the_config_file() {
    let home = Home::new();
    home.write("config.toml", "\u{feff}dir = \"configured\"\r\n[grid]\r\ncount = 1\r\n");
    assert!(home.command("next").env_remove("FLAMEBREED_DIR").output().unwrap().status.success());
    assert_eq!(ids(&home.json("next")).len(), 1);
    assert_eq!(ids(&home.json("next --count 2 --dir flagged")).len(), 2);
    for (folder, flames) in [("configured", 1), ("population", 1), ("flagged", 2)] {
        assert_eq!(crate::home::files(&home.path(folder).join("genomes")).len(), flames, "{folder}");
    }
}

#[test]
fn a_mistake_in_the_config_file_is_named() {
    let home = Home::new();
    for (text, message) in [
        ("[grid]\ncuont = 3", "cuont"),
        ("[grid]\ncount = 0", "grid.count must be"),
        ("[render]\nsize = [0, 10]", "render.size"),
        ("dir = 3", "line 1"),
    ] {
        home.write("config.toml", text);
        home.fails("next", 1, message);
        home.fails("export -o out", 1, "config.toml");
    }
}

#[test]
fn every_command_has_examples_a_completion_and_a_manual_page() {
    let home = Home::new();
    let (help, completions) = (home.run("--help"), home.run("completions fish"));
    home.run("man -o man");
    assert!(home.run("man").contains(".TH flamebreed 1"));
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands =
        listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    let commands: Vec<_> = commands.filter(|command| *command != "help").collect();
    assert!(commands.contains(&"search"));
    for command in commands {
        let own = home.run(&format!("{command} --help"));
        // A doc comment on a struct of flags would take the place of the command's own.
        assert!(own.contains("Examples:") && help.contains(&own[..20]), "{command}");
        assert!(completions.contains(&format!("-a \"{command}\"")), "{command}");
        assert!(home.path(format!("man/flamebreed-{command}.1")).exists(), "{command}");
    }
}

#[test]
fn the_help_fits_two_screens_and_the_manual_has_the_rest() {
    let home = Home::new();
    let help = home.run("--help");
    assert!(help.lines().count() <= 60, "{help}");
    let manual = home.run("man").replace("\\-", "-");
    let next = home.run("next --help");
    for flag in ["--style", "--op", "--lock", "--threshold", "--no-eye", "--colour-model"] {
        assert!(!help.contains(flag) && manual.contains(flag) && next.contains(flag), "{flag}");
    }
    // It gets as far as needing a terminal.
    home.fails("--style ink --op palette --lock shape --no-eye", 2, "needs a terminal");
}

#[test]
fn the_kinds_listed_are_those_that_the_flags_take() {
    let home = Home::new();
    let text = home.run("kinds");
    for (list, flag, known) in
        [("families", "--family", "gasket"), ("styles", "--style", "ink"), ("operators", "--op", "xaos")]
    {
        let listed = home.json(&format!("kinds {list}"));
        let names = listed[list].as_array().unwrap().iter().map(|kind| kind["name"].as_str().unwrap());
        let names: Vec<_> = names.collect();
        assert!(names.contains(&known) && names.iter().all(|name| text.contains(&format!("\n  {name} "))));
        home.fails(&format!("next {flag} zzz"), 2, &format!("[possible values: {}]", names.join(", ")));
    }
}
