use image::{Rgb, Rgb32FImage, RgbImage, Rgba, Rgba32FImage};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::format::read_flames;

fn written(name: &str, image: impl Into<DynamicImage>) -> DynamicImage {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    write_picture(&path, &Picture::from(image.into()), None).unwrap();
    image::open(path).unwrap()
}

proptest! {
    #![proptest_config(crate::testing::seeded(24))]
    /// The larger ones take several bands, and the reader checks the sum that joins them.
    #[test]
    fn a_png_keeps_every_bit(width in 1..500u32, height in 1..400u32, kind in 0..4, seed: u64) {
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        let speckled = |_, y| Rgba(if y % 7 < 3 { [0.0; 4] } else { rng.random() });
        let image = DynamicImage::from(Rgba32FImage::from_fn(width, height, speckled));
        let image: DynamicImage = match kind {
            0 => image.to_rgb8().into(),
            1 => image.to_rgba8().into(),
            2 => image.to_rgb16().into(),
            _ => image.to_rgba16().into(),
        };
        let mut bytes = Vec::new();
        super::png::write(&mut bytes, &image, None).unwrap();
        assert!(image::load_from_memory(&bytes).unwrap() == image);
        let mut options = ::png::DecodeOptions::default();
        options.set_ignore_adler32(false);
        let mut reader = ::png::Decoder::new_with_options(io::Cursor::new(bytes), options).read_info().unwrap();
        reader.next_frame(&mut vec![0; image.as_bytes().len()]).unwrap();
        reader.finish().unwrap();
    }
}

#[test]
fn openexr_holds_the_linear_light_that_shows_over_black() {
    let near = |value: f32, wanted: f32| (value - wanted).abs() < 1e-3;
    let opaque = written("a.exr", Rgb32FImage::from_pixel(2, 2, Rgb([0.5, 1.0, 0.0]))).into_rgb32f();
    assert!(near(opaque[(0, 0)][0], 0.214) && near(opaque[(0, 0)][1], 1.0));
    let clear = written("a.exr", Rgba32FImage::from_pixel(2, 2, Rgba([0.5, 1.0, 0.0, 0.5]))).into_rgba32f();
    assert!(near(clear[(0, 0)][1], 0.214) && near(clear[(0, 0)][3], 0.5));
    let bright = written("a.exr", Rgb32FImage::from_pixel(2, 2, Rgb([2.0; 3]))).into_rgb32f();
    assert!(near(bright[(0, 0)][0], (2.055f32 / 1.055).powf(2.4)));
}

#[test]
fn a_png_says_that_it_is_srgb() {
    let mut bytes = Vec::new();
    super::png::write(&mut bytes, &RgbImage::new(1, 1).into(), None).unwrap();
    assert!(::png::Decoder::new(io::Cursor::new(bytes)).read_info().unwrap().info().srgb.is_some());
}

#[test]
fn a_jpeg_takes_any_depth() {
    let pixel = written("a.JPG", Rgb32FImage::from_pixel(8, 8, Rgb([0.8, 0.4, 0.2]))).into_rgb8()[(4, 4)];
    assert!(pixel.0.iter().zip([204, 102, 51]).all(|(got, wanted)| got.abs_diff(wanted) <= 2), "{pixel:?}");
}

#[test]
fn flam3s_pngs_open_and_plain_ones_say_why_not() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.png");
    let mut encoder = ::png::Encoder::new(std::fs::File::create(&path).unwrap(), 1, 1);
    let flame = "<flame name='inside'><xform weight='1' linear='1'/></flame>";
    encoder.add_ztxt_chunk("flam3_genome".into(), flame.into()).unwrap();
    encoder.write_header().unwrap().write_image_data(&[0]).unwrap();
    assert_eq!(read_flames(&path).unwrap().genomes[0].name, "inside");
    RgbImage::new(1, 1).save(&path).unwrap();
    assert!(read_flames(&path).unwrap_err().to_string().contains("a.png: this PNG carries no genome"));
}

#[test]
fn a_sheet_shows_every_picture() {
    let tile = |level| {
        (DynamicImage::from(RgbImage::from_pixel(20, 10, Rgb([level, 0, 0]))).into(), "é\u{4e2d}".into())
    };
    let sheet = contact_sheet(&(101..=107).map(tile).collect::<Vec<_>>()).into_image().into_rgb8();
    for level in 101..=107 {
        assert_eq!(sheet.pixels().filter(|pixel| pixel.0 == [level, 0, 0]).count(), 200);
    }
}
