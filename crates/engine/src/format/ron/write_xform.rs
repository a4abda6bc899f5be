//! Writes an xform as RON.

use super::layout::{Ron, as_debug, changed, group, records};
use super::values::param_field;
use crate::genome::*;

records! {
    Xform { always: [], changed: [weight, affine, variations, subflames, post, colour, colour_speed, colouring, direct_colour, opacity, xaos, animate, motions, foreign] }
    Motion { always: [frequency, wave], changed: [weight, colour, colour_speed, opacity, affine, post, variations] }
    Subflame { always: [], changed: [weight, scale, angle, offset, colour_to_z, colouring, colour_speed, flame] }
}

as_debug!(Lookup, Stage, SubflameColouring, Wave, ZRule);

impl Ron for Foreign {
    fn ron(&self) -> String {
        let Self { attributes: _, elements: _, spellings: _, stored: _ } = self;
        let none = Self::default();
        group("(", &changed!(self, none; attributes, elements, spellings).collect::<Vec<_>>(), ")")
    }
}

impl Ron for Colouring {
    fn ron(&self) -> String {
        match self {
            Self::Cycle(step) => format!("Cycle({})", step.ron()),
            Self::Distance(rate) => format!("Distance({})", rate.ron()),
            Self::Target(rgb) => format!("Target({})", rgb.ron()),
            Self::Blend | Self::PaletteTarget => format!("{self:?}"),
        }
    }
}

impl Ron for Affine {
    fn ron(&self) -> String {
        let axes = 0..self.dimensions();
        let row = |row| axes.clone().map(|column| self.at(row, column)).chain([self.offset(row)]).collect();
        axes.clone().map(row).collect::<Vec<Vec<f64>>>().ron()
    }
}

impl Ron for Variation {
    fn ron(&self) -> String {
        let mut fields = vec![format!("weight: {}", self.weight.ron())];
        // Even default ones: they show what there is to edit.
        let params = self.kind.params().iter().zip(&self.params);
        fields.extend(params.map(|(param, value)| format!("{}: {}", param_field(param.name), value.ron())));
        let usual = Self::new(self.kind, 1.0);
        fields.extend(changed!(self, usual; stage, axes, swapped, z_rule));
        group(&format!("{}(", self.kind.name()), &fields, ")")
    }
}
