//! Mistakes on the command line, and too little memory.

use crate::home::Home;

const FLAME: &str = include_str!("../fixtures/forms/base.flame");

fn home() -> Home {
    let home = Home::new();
    home.write("a.flame", FLAME);
    home
}

#[test]
fn a_mistyped_command_gets_a_suggestion() {
    Home::new().fails("serach --for 8h", 2, "`serach` is no command, file or id; did you mean `search`?");
}

#[test]
fn too_many_threads_are_refused() {
    home().fails("render a.flame -o a.png --threads 100000", 2, "from 1 to 4096");
}

/// Runs the program with this many KiB of address space.
#[cfg(target_os = "linux")]
fn limited(home: &Home, kibibytes: u32, arguments: &str) -> std::process::Output {
    let script = format!("ulimit -v {kibibytes} && exec \"$0\" {arguments} --threads 2");
    home.start("sh").args(["-c", &script, crate::home::PROGRAM]).output().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_render_keeps_within_the_limit_on_its_process_or_says_why_not() {
    let home = home();
    for memory in ["", "--memory 64GiB"] {
        let output =
            limited(&home, 2_000_000, &format!("render a.flame -o a.png --size 30000x30000 {memory}"));
        crate::home::assert_fails(&output, 1, "lower the size");
    }
    // The histogram alone would take 512 MiB.
    let strips = limited(
        &home,
        600_000,
        "render a.flame -o a.png --size 1024x512 --supersample 8 --quality 1 --estimator-radius 0",
    );
    assert!(strips.status.success(), "{}", String::from_utf8_lossy(&strips.stderr));
}

#[test]
#[cfg(target_os = "linux")]
fn any_other_lack_of_memory_is_an_error_too() {
    let home = Home::new();
    home.write("a.flame", format!("<flame>{}</flame>", "<a/>".repeat(6_000_000)));
    crate::home::assert_fails(&limited(&home, 400_000, "convert a.flame -o a.ron"), 1, "not enough memory");
}

#[test]
fn a_transparent_exr_over_black_is_the_opaque_one_and_keeps_its_highlights() {
    let home = home();
    let light = |flags: &str| {
        home.run(&format!("render a.flame -o a.exr --seed 1 --brightness 40 {flags}"));
        image::open(home.path("a.exr")).unwrap().into_rgb32f().into_raw()
    };
    let (opaque, transparent) = (light(""), light("--transparent"));
    assert!(opaque.iter().zip(&transparent).all(|(a, b)| (a - b).abs() <= 1e-3 * a.max(0.1)));
    assert!(opaque.iter().any(|&light| light > 1.5));
}

#[test]
fn programs_that_write_to_one_folder_keep_all_their_files() {
    let home = Home::new();
    home.write("pack.flame", FLAME.repeat(60));
    let start =
        |_| home.command("convert pack.flame -o out").stdout(std::process::Stdio::null()).spawn().unwrap();
    assert!([0; 4].map(start).iter_mut().all(|child| child.wait().unwrap().success()));
    assert_eq!(std::fs::read_dir(home.path("out")).unwrap().count(), 240);
}
