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

    fn finds(archive: &Value) -> usize {
        archive["finds"].as_array().map_or(0, Vec::len)
    }

    /// Returns once the search has brought the archive this far.
    fn start(home: &Home, arguments: &str, ready: impl Fn(&Value) -> bool) -> Search {
        let mut command = home.command(&format!("search --seed 1 --threads 1 --json --for 5m {arguments}"));
        let mut search = Search(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        while !ready(&archive(home)) {
            assert_eq!(search.0.try_wait().unwrap(), None, "the search ended");
            std::thread::sleep(Duration::from_millis(10));
        }
        search
    }

    #[test]
    fn a_signal_ends_it_cleanly() {
        for signal in [Signal::INT, Signal::TERM] {
            let home = Home::new();
            // Few pass, so that the sheet is quick.
            let mut search = start(&home, "--threshold min_coverage=0.999", |archive| archive["runs"] == 1);
            let pid = Pid::from_child(&search.0);
            assert_eq!(getpriority_process(Some(pid)), Ok(19));
            kill_process(pid, signal).unwrap();
            let summary: Value = serde_json::from_reader(search.0.stdout.take().unwrap()).unwrap();
            assert!(search.0.wait().unwrap().success());
            assert_eq!(summary["archive"], finds(&archive(&home)));
        }
    }

    #[test]
    fn kills_beside_a_rating_user_lose_no_rating_and_no_saved_find() {
        let home = Home::with_stored_population();
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let mut favourites = home.exported("");
        for kill in 0..3 {
            // Each run must add to what the one before it left.
            let left = finds(&archive(&home));
            let search = start(&home, "", |archive| finds(archive) > left);
            let shown = ids(&home.json("next --seed 1 --count 1")).remove(0);
            home.run(&format!("next --seed 1 --count 1 --rate {shown}=5"));
            favourites.push(shown);
            std::thread::sleep(Duration::from_millis(rng.random_range(0..300)));
            drop(search);

            assert_eq!(home.exported("--found 10000").len(), finds(&archive(&home)), "after kill {kill}");
            let kept = home.exported("");
            assert!(favourites.iter().all(|id| kept.contains(id)), "after kill {kill}");
        }
    }
}
