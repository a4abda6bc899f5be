use engine::format::{
    genome_id, parse_flames, read_flames, set_program, to_ron, to_xml, write_genomes, write_picture,
    xml_losses,
};
use engine::genome::{ColourModel, Genome};
use engine::variation::Program;

use crate::evolve::{self, Parent, Settings};

/// A founder or two, then children of whatever has been bred so far.
fn family(settings: &Settings, seed: u64) -> Vec<Genome> {
    let mut bred: Vec<Parent> = Vec::new();
    for seed in (seed * 1000..).take(200) {
        let child = match &bred[..] {
            [] | [_] => evolve::random(settings, seed),
            [first, .., last] if seed % 3 == 0 => {
                evolve::child(last, Some(first), settings, &Default::default(), seed)
            }
            [.., last] => evolve::child(last, None, settings, &Default::default(), seed),
        };
        bred.extend(child.map(|child| Parent::new(genome_id(&child.genome), child.genome)));
        if bred.len() == 8 {
            return bred.into_iter().map(|parent| parent.genome).collect();
        }
    }
    panic!("breeding stalled");
}

#[test]
fn bred_flames_survive_every_format() {
    let folder = tempfile::tempdir().unwrap();
    let (ron, xml, png) =
        (folder.path().join("a.ron"), folder.path().join("a.flam3"), folder.path().join("a.png"));
    let picture = image::DynamicImage::new_rgb8(1, 1).into();
    let spaces = [(3, ColourModel::Rgb), (5, ColourModel::Shares), (1, ColourModel::HueSaturation)];
    for ((dimensions, colour_model), seed) in
        [(2, ColourModel::Palette); 10].into_iter().chain(spaces).zip(0..)
    {
        for genome in family(&Settings { dimensions, colour_model, ..Settings::default() }, seed) {
            let genomes = [genome];
            write_genomes(&ron, &genomes).unwrap();
            write_genomes(&xml, &genomes).unwrap();
            write_picture(&png, &picture, genomes.first()).unwrap();
            let [from_ron, from_xml, from_png] =
                [&ron, &xml, &png].map(|path| read_flames(path).unwrap().genomes);
            assert!(from_ron == genomes && from_png == genomes, "{}", to_ron(&genomes[0]));
            assert!(dimensions == 2 || !xml_losses(&genomes[0]).is_empty());
            assert_eq!(to_ron(&from_xml[0]), to_ron(&genomes[0]));
            for program in [Program::Apophysis, Program::Fractorium, Program::JWildfire] {
                let mut genome = genomes[0].clone();
                set_program(&mut genome, program);
                let read = parse_flames(to_xml(std::slice::from_ref(&genome)).as_bytes()).unwrap();
                assert_eq!(to_ron(&read.genomes[0]), to_ron(&genome));
            }
        }
    }
}
