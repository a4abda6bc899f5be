//! `search`, left alone and interrupted.

use crate::home::Home;

#[test]
fn it_ends_with_a_summary_a_sheet_and_the_renders() {
    let home = Home::new();
    home.fails("export --found 3 -o none", 1, "no finds yet");
    home.write("config.toml", "out = \"pictures\"\n[render]\nsize = [64, 40]\nquality = 10\n");
    let summary = home.json("search --seed 1 --count 12 --render 2");
    let rejected: u64 = summary["rejected"].as_object().unwrap().values().map(|n| n.as_u64().unwrap()).sum();
    assert_eq!((summary["tried"].as_u64(), summary["kept"].as_u64()), (Some(12), Some(12 - rejected)));
    assert!(image::image_dimensions(home.path("pictures/found.png")).unwrap().0 > 256);
    let best = home.exported("--found 2");
    assert_eq!(best.len(), 2);
    for id in best {
        assert_eq!(image::image_dimensions(home.path(format!("pictures/{id}.png"))).unwrap(), (64, 40));
    }
}

#[test]
fn wrong_use_is_named() {
    let home = Home::new();
    home.fails("search --shard 5/4", 2, "I from 1 to N");
    home.fails("search --for 8", 2, "unit");
    home.fails("search --from missing.ron", 1, "missing.ron");
    assert!(!home.path("population").exists());
}

#[cfg(unix)]
mod interrupted {
    use std::process::{Child, Stdio};
    use std::time::Duration;

    use rand::{RngExt, SeedableRng};
    use rustix::process::{Pid, Signal, getpriority_process, kill_process};
    use serde_json::Value;

    use crate::home::{Home, ids};

    /// A search that does not outlive a failing test.
    struct Search(Child);

    impl Drop for Search {
        fn drop(&mut self) {
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
    }

    fn archive(home: &Home) -> Value {
        let text = std::fs::read(home.path("population/found/archive.json"));
        text.map_or(Value::Null, |text| serde_json::from_slice(&text).expect("the archive is always whole"))
    }

    /// Returns once the search has changed this part of the archive.
    fn start(home: &Home, arguments: &str, part: &str) -> Search {
        let before = archive(home)[part].clone();
        let mut command = home.command(&format!("search --seed 1 --threads 1 --json {arguments}"));
        let mut search = Search(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        while archive(home)[part] == before {
            assert_eq!(search.0.try_wait().unwrap(), None, "the search ended");
            std::thread::sleep(Duration::from_millis(5));
        }
        search
    }

    #[test]
    fn a_signal_ends_it_cleanly() {
        for signal in [Signal::INT, Signal::TERM] {
            let home = Home::new();
            // Few pass, so that the sheet is quick.
            let mut search = start(&home, "--threshold min_coverage=0.999", "runs");
            let pid = Pid::from_child(&search.0);
            assert_eq!(getpriority_process(Some(pid)), Ok(19));
            kill_process(pid, signal).unwrap();
            let summary: Value = serde_json::from_reader(search.0.stdout.take().unwrap()).unwrap();
            assert!(search.0.wait().unwrap().success());
            assert_eq!(summary["archive"], archive(&home)["finds"].as_array().unwrap().len());
        }
    }

    #[test]
    fn kills_beside_a_rating_user_lose_no_rating_and_no_saved_find() {
        let home = Home::with_stored_population();
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let mut favourites = home.exported("");
        let best = || archive(&home)["finds"][0]["merit"].as_f64().unwrap();
        for round in 0..4 {
            let search = start(&home, "", "runs");
            let shown = ids(&home.json("next --seed 1 --count 1")).remove(0);
            let found = home.exported("--found 1").remove(0);
            home.run(&format!("next --seed 1 --count 1 --rate {shown}=5 --rate {found}=5"));
            favourites.extend([shown, found]);
            std::thread::sleep(Duration::from_millis(rng.random_range(0..200)));
            drop(search);

            let named = archive(&home)["finds"].as_array().unwrap().len();
            assert!(named >= 3 && best() > 0.0);
            assert_eq!(home.exported("--found 10000").len(), named, "after kill {round}");
            let kept = home.exported("");
            assert!(favourites.iter().all(|id| kept.contains(id)), "after kill {round}");
        }
    }

    #[test]
    fn finds_reach_the_disk_while_it_runs() {
        let home = Home::new();
        home.run("search --count 0");
        drop(start(&home, "", "finds"));
        assert_eq!(home.exported("--found 5").len(), 5);
    }
}
