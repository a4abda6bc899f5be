//! How many candidates the search judges a second on two threads, beside `flam3-genome`.
//!
//! `cargo bench --bench search`

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};

/// Long enough to get past the first seconds, in which an empty archive makes every tenth
/// candidate a find, and so earn a second look.
const SECONDS: u64 = 60;
const FLAM3_SECONDS: u64 = 15;

fn main() -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    let search = Command::new(env!("CARGO_BIN_EXE_flamebreed"))
        .args(["search", "--seed", "1", "--threads", "2", "--json", "--dir", "population", "--for"])
        .arg(format!("{SECONDS}s"))
        .env("FLAMEBREED_CONFIG", "none.toml")
        .current_dir(&folder)
        .output()?;
    ensure!(search.status.success(), "{}", String::from_utf8_lossy(&search.stderr));
    let summary: serde_json::Value = serde_json::from_slice(&search.stdout)?;
    let number = |name: &str| summary[name].as_f64().context("the summary lacks a number");
    let rate = number("tried")? / number("seconds")?;
    println!("flamebreed search: {rate:.0} candidates a second");
    println!("reaching the picture probe: {:.0}%", 100.0 * number("probed")? / number("tried")?);
    println!("rejected: {}", summary["rejected"]);

    match flam3_rate() {
        Some(flam3) => {
            println!("flam3-genome: {flam3:.2} flames a second; the search is {:.0} times that", rate / flam3)
        }
        None => println!("flam3-genome is not installed, or failed"),
    }
    Ok(())
}

/// Random flames a second, from one process, as flam3 makes them.
fn flam3_rate() -> Option<f64> {
    const AT_ONCE: u32 = 4;
    let (start, mut runs) = (Instant::now(), 0);
    while start.elapsed() < Duration::from_secs(FLAM3_SECONDS) {
        runs += 1;
        let settings =
            [("repeat", AT_ONCE.to_string()), ("seed", runs.to_string()), ("isaac_seed", runs.to_string())];
        let status =
            Command::new("flam3-genome").envs(settings).stdout(Stdio::null()).stderr(Stdio::null()).status();
        status.ok()?.success().then_some(())?;
    }
    Some(f64::from(runs * AT_ONCE) / start.elapsed().as_secs_f64())
}
