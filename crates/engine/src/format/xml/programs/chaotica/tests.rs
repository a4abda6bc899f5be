use crate::format::Flames;
use crate::genome::{Genome, Stage};
use crate::variation::Kind;

const CHAOS: &str = r#"<?xml version="1.0"?>
<world name="World"><IFS name="Vane">
<imaging name="imaging">
  <int name="image_width">200</int><int name="image_height">100</int><int name="image_aa_level">9</int>
  <real name="flam3_gamma">2.5</real><vec4 name="background_colour">0.5 0 0 1</vec4>
</imaging>
<camera name="camera">
  <vec2 name="pos">1 2</vec2><real name="sensor_width">4</real>
  <flam3_transform><node name="transforms"><transform><string name="type_name">fisheye</string></transform></node></flam3_transform>
</camera>
<node name="iterators"><iterator name="A">
  <flam3_transform>
    <affine2 name="Pre affine">
      <real name="x_axis_angle"><curve><table name="values"><values>90 450</values></table></curve></real>
      <real name="x_axis_length">2</real><real name="y_axis_angle">180</real><vec2 name="offset">3 4</vec2>
    </affine2>
    <node name="transforms"><flam3_variation><string name="variation_name">julian</string>
      <params><real name="julian">0.5</real><real name="julian_power">7</real></params>
    </flam3_variation></node>
    <node name="post_transforms"><flam3_variation><string name="variation_name">curl</string>
      <params><real name="c1">0.25</real></params>
    </flam3_variation></node>
  </flam3_transform>
  <flam3_shader><real name="palette_index">0.75</real></flam3_shader>
  <weights_selector><real name="Base weight">3</real>
    <node name="per_iterator_weights"><real name="A">0.5</real></node>
  </weights_selector>
</iterator></node>
<colouring>
  <curve name="hue"><table name="knots"><values>0 1</values></table><table name="values"><values>0 0.5</values></table></curve>
  <curve name="saturation"><table><values>0</values></table><table><values>1</values></table></curve>
  <curve name="value"><table><values>0</values></table><table><values>1</values></table></curve>
</colouring>
</IFS></world>"#;

fn read(text: &str) -> Genome {
    let mut flames = Flames::parse(text.as_bytes());
    assert_eq!((&flames.errors, &flames.warnings), (&vec![], &vec![]));
    flames.genomes.remove(0)
}

#[test]
fn the_image_and_the_camera_are_read() {
    let Genome { name, camera, tone, sampling, finals, palette, .. } = read(CHAOS);
    assert_eq!((&*name, camera.size, camera.centre, camera.scale), ("Vane", [200, 100], [1.0, -2.0], 50.0));
    assert_eq!((tone.gamma, tone.background, sampling.supersample), (2.5, [0.5, 0.0, 0.0], 4));
    assert_eq!((finals[0].variations[0].kind, finals[0].colour_speed), (Kind::Eyefish, 0.0));
    assert_eq!(
        [palette.table()[0], palette.table()[255]],
        [[255.0, 0.0, 0.0, 255.0], [0.0, 255.0, 255.0, 255.0]]
    );
}

#[test]
fn an_iterator_becomes_an_xform_at_its_first_key() {
    let xform = read(CHAOS).xforms.remove(0);
    assert_eq!(xform.affine.coefs(), [0.0, 2.0, -1.0, 0.0, 3.0, 4.0]);
    assert_eq!((xform.weight, &xform.colour[..], &xform.xaos[..]), (3.0, &[0.75][..], &[0.5][..]));
    let uses: Vec<_> =
        xform.variations.iter().map(|it| (it.kind, it.stage, it.weight, it.params[0])).collect();
    assert_eq!(uses, [(Kind::Julian, Stage::Main, 0.5, 7.0), (Kind::Curl, Stage::Post, 1.0, 0.25)]);
}

#[test]
fn damage_names_its_line_and_an_unknown_variation_is_named() {
    let damaged = Flames::parse(CHAOS.replace(">2.5<", ">2,5<").as_bytes());
    assert!(
        damaged.errors[0].to_string().starts_with("line 5: flam3_gamma is \"2,5\""),
        "{:?}",
        damaged.errors
    );
    let unknown = Flames::parse(CHAOS.replace("julian", "unheard").as_bytes());
    assert!(unknown.warnings[0].to_string().ends_with("unheard (as linear)"), "{:?}", unknown.warnings);
}
