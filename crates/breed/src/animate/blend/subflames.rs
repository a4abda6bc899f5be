//! Mixing the subflames of xforms that may have different ones.

use engine::genome::{Subflame, Xform};

use super::mix::Mix;

impl Mix<'_, Xform> {
    /// Inner flames are not blended. One that some key lacks fades out, by its weight and its colour speed.
    pub(super) fn subflames(&self) -> Vec<Subflame> {
        // Pair the subflames that have the same inner flame.
        let mut rows: Vec<Vec<Option<&Subflame>>> = Vec::new();
        for (key, xform) in self.items().enumerate() {
            for subflame in &xform.subflames {
                let suits = |row: &Vec<Option<&Subflame>>| {
                    row[key].is_none() && row.iter().flatten().all(|it| it.flame == subflame.flame)
                };
                let index = rows.iter().position(suits).unwrap_or_else(|| {
                    rows.push(vec![None; self.parts.len()]);
                    rows.len() - 1
                });
                rows[index][key] = Some(subflame);
            }
        }
        rows.iter().filter_map(|row| self.subflame(row)).filter(|mixed| mixed.weight != 0.0).collect()
    }

    fn subflame(&self, row: &[Option<&Subflame>]) -> Option<Subflame> {
        let model = *row.iter().flatten().next()?;
        let absent = Subflame { weight: 0.0, colour_speed: 0.0, ..model.clone() };
        let parts = row.iter().zip(&self.parts).map(|(cell, &(_, share))| (cell.unwrap_or(&absent), share));
        let mix = Mix { parts: parts.collect() };
        Some(Subflame {
            weight: mix.sum(|it| it.weight),
            scale: mix.sum(|it| it.scale),
            angle: mix.angle(360.0, mix.items().map(|it| it.angle)),
            offset: [0, 1, 2].map(|axis| mix.sum(|it| it.offset[axis])),
            colour_to_z: mix.sum(|it| it.colour_to_z),
            colour_speed: mix.fraction(|it| it.colour_speed),
            ..mix.nearest().clone()
        })
    }
}

#[cfg(test)]
mod tests {
    use engine::genome::Genome;

    use super::*;

    #[test]
    fn a_shared_inner_flame_moves_and_another_fades() {
        let of = |xforms| Subflame::of(Genome::new(vec![Xform::default(); xforms]).into_layer());
        let from = Xform { subflames: vec![of(1), of(2)], ..Xform::default() };
        let to = Subflame { scale: 5.0, ..of(2) }.into_xform();
        let at = |t: f64| Mix { parts: vec![(&from, 1.0 - t), (&to, t)] }.subflames();
        let faded = Subflame { weight: 0.75, colour_speed: 0.75, ..of(1) };
        assert_eq!(at(0.25), [faded, Subflame { scale: 2.0, ..of(2) }]);
        assert_eq!([at(0.0), at(1.0)], [from.subflames.clone(), to.subflames.clone()]);
    }
}
