//! `flamebreed animate`: its files, and stopping and sharing the work.

use std::fs::{self, File};
use std::io::BufReader;

use image::codecs::{gif::GifDecoder, png::PngDecoder};
use image::{AnimationDecoder, Frame};

use crate::home::{Home, assert_fails};

const FLAME: &str = r#"<flame size="40 30" scale="14" quality="30" estimator_radius="0" background="0 0 0.2">
  <xform weight="1" color="0" linear="0.7" swirl="0.3" coefs="0.5 0.1 -0.1 0.5 0.5 0"/>
  <xform weight="1" color="0.5" linear="1" coefs="0.5 0 0 0.5 -0.3 0.4"/>
  <xform weight="1" color="1" linear="1" coefs="0.4 -0.3 0.3 0.4 -0.3 -0.4"/>
</flame>"#;
const LOOP: &str = "animate --loop flame.flam3 --fps 20 --seconds 0.3";

fn home_with_flame() -> Home {
    let home = Home::new();
    home.write("flame.flam3", FLAME);
    home
}

/// Runs a command that must fail, with only the folder's own programs on its PATH.
fn fails_alone(home: &Home, arguments: &str, code: i32, cause: &str) {
    assert_fails(&home.command(arguments).env("PATH", home.path("")).output().unwrap(), code, cause);
}

/// Every frame's RGBA bytes, up to the first that is missing.
fn frames_in(home: &Home, folder: &str) -> Vec<Vec<u8>> {
    let open = |number: u32| image::open(home.path(folder).join(format!("{number:05}.png"))).ok();
    (0..).map_while(open).map(|frame| frame.into_rgba8().into_raw()).collect()
}

fn open(home: &Home, name: &str) -> BufReader<File> {
    BufReader::new(File::open(home.path(name)).unwrap())
}

fn pixels_at_20_fps<'a>(film: impl AnimationDecoder<'a>) -> Vec<Vec<u8>> {
    let pixels = |frame: Frame| {
        assert_eq!(std::time::Duration::from(frame.delay()).as_millis(), 50);
        frame.into_buffer().into_raw()
    };
    film.into_frames().map(Result::unwrap).map(pixels).collect()
}

#[test]
fn parts_at_any_thread_count_make_the_same_film() {
    let home = home_with_flame();
    home.run(&format!("{LOOP} -o whole"));
    home.run(&format!("{LOOP} -o parts --frames 4..100 --threads 3"));
    assert!(frames_in(&home, "parts").is_empty());
    home.run(&format!("{LOOP} -o parts --frames 0..4 --threads 1"));
    let whole = frames_in(&home, "whole");
    assert_eq!(whole.len(), 6);
    assert!(whole[0] != whole[1] && whole == frames_in(&home, "parts"));
}

#[test]
fn a_second_run_renders_only_what_is_missing_or_cut_short() {
    let home = home_with_flame();
    home.run(&format!("{LOOP} -o film"));
    let mut expected = frames_in(&home, "film");
    fs::remove_file(home.path("film/00005.png")).unwrap();
    File::options().write(true).open(home.path("film/00003.png")).unwrap().set_len(100).unwrap();
    fs::copy(home.path("film/00000.png"), home.path("film/00001.png")).unwrap();
    expected[1] = expected[0].clone();
    home.run(&format!("{LOOP} -o film"));
    assert!(frames_in(&home, "film") == expected);
}

#[test]
fn frames_of_another_film_are_neither_used_nor_lost() {
    let home = home_with_flame();
    home.run(&format!("{LOOP} -o film"));
    let before = frames_in(&home, "film");
    for change in ["--quality 31", "--blur 3", "--turn camera", "--size 20x20"] {
        home.fails(&format!("{LOOP} -o film {change}"), 1, "--restart");
    }
    assert!(frames_in(&home, "film") == before);
    home.run(&format!("{LOOP} -o film --size 20x20 --restart"));
    assert_eq!(frames_in(&home, "film")[5].len(), 20 * 20 * 4);
}

#[test]
fn an_animated_png_holds_the_frames_exactly() {
    let home = home_with_flame();
    home.run(&format!("{LOOP} --transparent -o film.png --frame-dir kept"));
    let film = PngDecoder::new(open(&home, "film.png")).unwrap().apng().unwrap();
    let frames = frames_in(&home, "kept");
    assert_eq!((frames.len(), frames[0][3]), (6, 0));
    assert!(pixels_at_20_fps(film) == frames);
}

#[test]
fn a_gif_is_close_to_the_frames_and_leaves_none_behind() {
    let home = home_with_flame();
    home.run(&format!("{LOOP} -o frames"));
    assert_eq!(home.run(&format!("{LOOP} -o film.gif")), "film.gif\n");
    assert!(!home.path("film.gif.frames").exists());
    let found = pixels_at_20_fps(GifDecoder::new(open(&home, "film.gif")).unwrap()).concat();
    let expected = frames_in(&home, "frames").concat();
    assert_eq!((found.len(), &found[..4]), (expected.len(), &expected[..4]));
    let error: usize = found.iter().zip(&expected).map(|(a, b)| usize::from(a.abs_diff(*b))).sum();
    assert!(error < found.len(), "{error}");
}

#[test]
fn a_sequence_has_a_loop_and_a_transition_for_each_flame() {
    let home = home_with_flame();
    assert_eq!(home.run("animate --sequence flame.flam3 flame.flam3 --fps 10 --dry-run"), "240\n");
}

#[test]
fn a_sequence_of_no_files_is_of_the_favourites() {
    let home = home_with_flame();
    home.fails("animate --sequence -o film", 1, "no favourites");
    let generation: serde_json::Value = serde_json::from_str(&home.run("next flame.flam3 --json")).unwrap();
    let id = generation["flames"][0]["id"].as_str().unwrap();
    home.run(&format!("next --rate {id}=5"));
    home.run("animate --sequence --size 16x12 --quality 5 --frames 149.. -o film");
    assert!(home.path("film/00149.png").exists() && !home.path("film/00150.png").exists());
}

#[test]
fn what_cannot_be_made_is_refused_before_any_frame() {
    let home = home_with_flame();
    let cases = [
        ("-o film.mp4", 1, "apt install ffmpeg"),
        ("-o film.avi", 2, ".webm"),
        ("-o film.gif --transparent", 1, "transparent"),
        ("-o film.gif --fps 60", 1, "at most 50"),
        ("-o film --frames 150..", 1, "last frame is 149"),
        ("-o film missing.ron", 1, "missing.ron"),
        ("-o film --fps 0", 2, "--fps"),
        ("-o film --sequence", 2, "--sequence"),
    ];
    for (arguments, code, cause) in cases {
        fails_alone(&home, &format!("animate --loop flame.flam3 {arguments}"), code, cause);
    }
    assert_eq!(fs::read_dir(home.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn an_ffmpeg_without_the_encoder_is_named() {
    let home = home_with_flame();
    std::os::unix::fs::symlink("/bin/echo", home.path("ffmpeg")).unwrap();
    fails_alone(&home, &format!("{LOOP} -o film.webm"), 1, "without libvpx-vp9");
}
