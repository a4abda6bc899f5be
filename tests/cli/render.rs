//! `flamebreed render`: its flags, its files, and being stopped.

use image::{ColorType, DynamicImage};

use crate::home::{Home, assert_fails, files};

pub const FLAME: &str = r#"Flame(
    version: 1,
    name: "spiral",
    xforms: [
        (affine: [[0.7, -0.4, 0.1], [0.4, 0.7, 0]], weight: 3, colour: [0]),
        (affine: [[0.5, 0, 0.6], [0, 0.5, 0]], variations: [julian(weight: 0.7, power: 3), blur(weight: 0.4)], colour: [0.9]),
    ],
    camera: (size: (64, 48), scale: 30),
    tone: (brightness: 2, gamma: 2.5),
    sampling: (quality: 400, estimator: (radius: 3)),
)"#;

pub fn home_with_flame() -> Home {
    let home = Home::new();
    home.write("flame.ron", FLAME);
    home
}

pub fn picture(home: &Home, name: &str) -> DynamicImage {
    image::open(home.path(name)).unwrap()
}

/// The mean difference of two pictures, in levels of 255.
pub fn difference(one: &DynamicImage, other: &DynamicImage) -> f64 {
    let (one, other) = (one.to_rgb8(), other.to_rgb8());
    assert_eq!(one.dimensions(), other.dimensions());
    one.iter().zip(other.iter()).map(|(one, other)| f64::from(one.abs_diff(*other))).sum::<f64>()
        / one.len() as f64
}

#[test]
fn every_format_holds_the_same_picture() {
    let home = home_with_flame();
    home.run("render flame.ron -o plain.png --seed 1");
    let plain = picture(&home, "plain.png");
    assert!(plain.color() == ColorType::Rgb8 && difference(&plain, &DynamicImage::new_rgb8(64, 48)) > 20.0);
    for (flags, colour, within) in
        [("--depth 16 -o a.png", ColorType::Rgb16, 0.6), ("-o a.jpg", ColorType::Rgb8, 4.0)]
    {
        let other = picture(&home, home.run(&format!("render flame.ron --seed 1 {flags}")).trim());
        assert!(other.color() == colour && difference(&plain, &other) < within, "{flags}");
    }

    home.run("render flame.ron -o clear.png --seed 1 --transparent");
    let mut on_black = image::RgbaImage::from_pixel(64, 48, image::Rgba([0, 0, 0, 255]));
    image::imageops::overlay(&mut on_black, &picture(&home, "clear.png").to_rgba8(), 0, 0);
    assert!(picture(&home, "clear.png").color().has_alpha() && difference(&plain, &on_black.into()) < 1.0);

    home.run("render flame.ron -o light.exr --seed 1");
    let mut coded = picture(&home, "light.exr").to_rgb32f();
    coded.iter_mut().for_each(|light| *light = (1.055 * light.powf(1.0 / 2.4) - 0.055).max(0.0));
    assert!(difference(&plain, &coded.into()) < 1.0);
}

#[test]
fn another_size_keeps_the_view_and_the_png_renders_again() {
    let home = home_with_flame();
    home.run("render flame.ron -o small.png --seed 1 --estimator-radius 0");
    home.run("render flame.ron -o large.png --seed 1 --estimator-radius 0 --size 128x96 --supersample 2");
    let shrunk = |name| picture(&home, name).thumbnail_exact(16, 12);
    assert!(difference(&shrunk("small.png"), &shrunk("large.png")) < 4.0);
    home.run("render large.png -o again.png --seed 1");
    assert!(picture(&home, "large.png") == picture(&home, "again.png"));
}

#[test]
#[cfg(not(feature = "avx2-only"))]
fn every_instruction_set_and_precision_draws_the_same_picture() {
    let home = home_with_flame();
    home.run("render flame.ron -o best.png --seed 1");
    for precision in ["f32", "f64"] {
        let mut baseline =
            home.command(&format!("render flame.ron -o baseline.png --seed 1 --precision {precision}"));
        assert!(baseline.env("FLAMEBREED_SIMD", "baseline").output().unwrap().status.success());
        assert!(
            difference(&picture(&home, "best.png"), &picture(&home, "baseline.png")) < 1.0,
            "{precision}"
        );
    }
    let unknown = home.command("render flame.ron -o a.png").env("FLAMEBREED_SIMD", "mmx").output().unwrap();
    assert_fails(&unknown, 1, "this processor has: baseline");
}

#[test]
fn a_batch_goes_on_past_a_bad_file_and_replaces_nothing() {
    let home = home_with_flame();
    home.write("out/spiral.png", "mine");
    home.fails("render flame.ron missing.ron flame.ron -o out --quality 1", 1, "missing.ron");
    let written = files(&home.path("out"));
    assert!(written.len() == 3 && written[std::path::Path::new("spiral.png")] == b"mine");
}

#[test]
fn what_cannot_be_done_is_refused_before_rendering() {
    let home = home_with_flame();
    for (flags, code, message) in [
        ("-o a.bmp", 2, ".png"),
        ("-o a.jpg --transparent", 2, "JPEG"),
        ("-o a.png --size 0x4", 2, "WIDTHxHEIGHT"),
        ("-o a.png --memory lots", 2, "2GiB"),
        ("-o a.png --voxels 4", 2, ".hist"),
        ("-o a.hist --voxels 4", 1, "three dimensions"),
        ("-o a.png --size 70000x4", 1, "size"),
        ("-o a.png --memory 1MiB", 1, "--memory"),
        ("-o a.png --index 1", 1, "no flame 1"),
        ("-o flame.ron/a.png", 1, "cannot write"),
    ] {
        home.fails(&format!("render flame.ron --quality 1e9 {flags}"), code, message);
    }
    assert_eq!(files(&home.path("")).len(), 1);
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_picture_so_far() {
    use rustix::process::{Pid, Signal, kill_process};

    let home = home_with_flame();
    let mut command = home.command("render flame.ron -o out/stopped.png --quality 1e9");
    let child =
        command.stdout(std::process::Stdio::null()).stderr(std::process::Stdio::piped()).spawn().unwrap();
    // The folder is made just before sampling starts.
    while !home.path("out").exists() {
        std::thread::yield_now();
    }
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_fails(&child.wait_with_output().unwrap(), 0, "stopped at quality");
    home.run("render flame.ron -o timed.png --for 20ms");
    assert!(difference(&picture(&home, "out/stopped.png"), &picture(&home, "timed.png")) < 3.0);
}

/// Its first job alone would take hours.
#[test]
fn a_flame_of_slow_samples_stops_at_its_time() {
    let home = Home::new();
    let slow = "dc_perlin(weight: 0.05, select_range: 0, select_bailout: 1000), ".repeat(100);
    home.write("slow.ron", format!("(xforms: [(variations: [{slow}])], camera: (size: (16, 12), scale: 5))"));
    let output = home.command("render slow.ron -o slow.png --for 10ms").output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(picture(&home, "slow.png").width(), 16);
}

#[test]
fn a_clean_render_stops_at_its_noise_level_or_at_its_time() {
    let home = home_with_flame();
    home.run("render flame.ron -o long.png --seed 1 --quality 5000");
    let error = |flags: &str| {
        home.run(&format!("render flame.ron -o clean.png --seed 2 --clean {flags}"));
        difference(&picture(&home, "clean.png"), &picture(&home, "long.png"))
    };
    let [rough, fine] = ["--noise 8", "--noise 1"].map(error);
    assert!(rough < 8.0 && fine < 1.5 && fine < rough, "{rough} and {fine}");
    // No render reaches this level, so only the time can end it.
    assert!(error("--noise 0.00001 --for 200ms") < 8.0);
}

#[cfg(target_os = "linux")]
#[test]
fn threads_keep_to_a_core_only_if_each_core_has_one() {
    use rustix::process::Pid;
    use rustix::thread::sched_getaffinity;

    let cores = sched_getaffinity(None).unwrap().count();
    for (threads, expected) in [(cores, cores), (cores + 1, 0)].into_iter().filter(|_| cores > 1) {
        let home = home_with_flame();
        let mut child = home
            .command(&format!("render flame.ron -o out/a.png --for 30s --threads {threads}"))
            .spawn()
            .unwrap();
        while !home.path("out").exists() {
            std::thread::yield_now();
        }
        let tasks = std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap();
        let ids = tasks.map(|task| task.unwrap().file_name().to_str().unwrap().parse().unwrap());
        let sets = ids.map(|id| sched_getaffinity(Pid::from_raw(id)).unwrap());
        let own: std::collections::HashSet<_> = sets.filter(|set| set.count() == 1).collect();
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(own.len(), expected as usize);
    }
}
