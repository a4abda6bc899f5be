//! Writing XML for a chosen program.

use crate::home::Home;

const WILD: &str = r#"<flame version="JWildfire V7" name="wild" size="32 24" scale="8" saturation="1.2" cam_pitch="0.5">
<xform weight="1" linear="1" coefs="0.5 0 0 0.5 0 0"/><xform weight="1" linear="1" coefs="0.5 0 0 0.5 1 1"/>
<color index="0" rgb="255 0 0"/></flame>"#;

#[test]
fn a_flame_is_written_for_its_own_program_unless_another_is_chosen() {
    let home = Home::new();
    home.write("wild.flame", WILD);
    let same = home.command("convert wild.flame -o same.flame").output().unwrap();
    assert!(same.status.success() && same.stderr.is_empty(), "{same:?}");
    assert!(home.read("same.flame").contains(r#"version="JWildfire V7""#));

    let other = home.command("convert wild.flame -o others --program fractorium").output().unwrap();
    let warning = String::from_utf8_lossy(&other.stderr);
    assert!(warning.contains("Fractorium XML cannot keep") && warning.contains("saturation"), "{warning}");
    let written = home.read("others/wild.flame");
    assert!(written.contains(r#"version="EMBER"#) && written.contains(r#" cam_pitch="0.5""#), "{written}");
}

#[test]
fn a_program_needs_xml() {
    let home = Home::new();
    home.write("wild.flame", WILD);
    home.fails("convert wild.flame -o wild.ron --program flam3", 2, "--program writes XML");
    home.fails("export -o gallery.html --program jwildfire", 2, "--program writes XML");
}

#[test]
fn a_flame_file_is_for_a_program_that_can_draw_it() {
    let home = Home::new();
    home.write("solid.ron", "Flame(dimensions: 3, xforms: [(variations: [linear(weight: 1)])], camera: (turns: [(axes: (0, 2), degrees: 30)]))");
    for (arguments, version) in
        [("a.flame", "EMBER"), ("a.flam3", "flamebreed"), ("b.flame --program flam3", "flamebreed")]
    {
        let path = home.run(&format!("convert solid.ron -o {arguments}"));
        assert!(home.read(path.trim()).contains(&format!(" version=\"{version}")), "{arguments}");
        assert!(home.run(&format!("convert {} -o -", path.trim())).contains("dimensions: 3"), "{arguments}");
    }
}

#[test]
fn xml_carries_the_name_that_the_grid_shows_and_its_file_the_id() {
    let home = Home::with_stored_population();
    let listed = &home.json("list")["flames"][0];
    let [id, name] = ["id", "name"].map(|field| listed[field].as_str().unwrap());
    for command in [format!("export {id} -o out --program flam3"), format!("convert {id} -o a.flam3")] {
        let path = home.run(&command);
        assert!(home.read(path.trim()).contains(&format!("<flame name=\"{name}\"")), "{command}");
        assert_eq!(home.json(&format!("inspect {}", path.trim()))["id"], id);
    }
    assert!(home.path(format!("out/{id}.flam3")).exists());
}
