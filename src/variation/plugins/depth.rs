//! Variations that set z, or turn space about an axis.

use crate::variation::kind::{APO, EMBER, JWF, Placement};

plugins! {
    family 1;

    Flatten "flatten" [WRITES_Z READS_SUM SUMS] {EMBER, JWF.at(Placement::PostAdd), APO.at(Placement::PostAdd)} |_, at| {
        at.sum_z = 0.0.into();
        Pair::new(0.0, 0.0)
    };

    Zscale "zscale" [WRITES_Z] {EMBER, JWF} |_, at| Pair::new(0.0, 0.0).with_z(at.z);

    // It passes x and y through unweighted.
    ZscaleWf "zscale_wf" [WRITES_Z] {
        JWF.named("post_zscale_wf").at(Placement::Post),
        JWF.named("pre_zscale").at(Placement::Pre).params(&[("ztranslate", "")]),
        APO.named("pre_zscale").at(Placement::Pre).params(&[("ztranslate", "")]),
    } (ztranslate = 0.0, [-0.5, 0.5]) |p, at| (p / at.weight).with_z(at.z + ztranslate / at.weight);

    Ztranslate "ztranslate" [WRITES_Z SUMS] {EMBER, JWF, JWF.named("pre_ztranslate").at(Placement::PreAdd)} |_, _| {
        Pair::new(0.0, 0.0).with_z(1.0)
    };
}
