//! flam3's variations as Chaotica draws them, where it differs.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use crate::variation::flam3::complex::{cos, edisc, sin, tan};
use crate::variation::flam3::polar::fan_angle;
use crate::variation::kind::CHAOTICA;

variations! {
    family 20;

    SinChaotica "sin_chaotica" [] {CHAOTICA.named("sin")} |p, _| sin(p * FRAC_PI_2);

    CosChaotica "cos_chaotica" [] {CHAOTICA.named("cos")} |p, _| cos(p * FRAC_PI_2);

    TanChaotica "tan_chaotica" [] {CHAOTICA.named("tan")} |p, _| tan(p * FRAC_PI_4, false);

    SecChaotica "sec_chaotica" [] {CHAOTICA.named("sec")} |p, _| cos(p * PI).inverse();

    CscChaotica "csc_chaotica" [] {CHAOTICA.named("csc")} |p, _| sin(p * FRAC_PI_2).inverted();

    CotChaotica "cot_chaotica" [] {CHAOTICA.named("cot")} |p, _| tan(p * FRAC_PI_4, true);

    SinhChaotica "sinh_chaotica" [] {CHAOTICA.named("sinh")} |p, _| sin(p.swapped() * FRAC_PI_4).swapped();

    CoshChaotica "cosh_chaotica" [] {CHAOTICA.named("cosh")} |p, _| cos(p.swapped() * FRAC_PI_2).conjugate();

    TanhChaotica "tanh_chaotica" [] {CHAOTICA.named("tanh")}
    |p, _| tan(p.swapped() * FRAC_PI_4, false).swapped();

    SechChaotica "sech_chaotica" [] {CHAOTICA.named("sech")} |p, _| cos(p.swapped() * FRAC_PI_4).inverse();

    CschChaotica "csch_chaotica" [] {CHAOTICA.named("csch")}
    |p, _| sin(p.swapped() * FRAC_PI_4).swapped().inverted();

    CothChaotica "coth_chaotica" [] {CHAOTICA.named("coth")}
    |p, _| tan(p.swapped() * FRAC_PI_4, true).swapped();

    Fan2Chaotica "fan2_chaotica" [] {CHAOTICA.named("fan2").z()} (x = 0.0, [0.1, 1.0]; y = 0.0, [-1.0, 1.0])
    |p, _| Pair::at_angle(fan_angle(p.theta(), x, y)) * p.r();

    CrossChaotica "cross_chaotica" [] {CHAOTICA.named("cross").z()} |p, _| p / ((p.x - p.y) * (p.x + p.y));

    EscherChaotica "escher_chaotica" [] {CHAOTICA.named("escher").z()} (beta = 0.0, [-PI, PI])
    |p, _| (p.swapped().ln() * ((Pair::at_angle(beta) + Pair::real(1.0)) * 0.5)).exp();

    EdiscChaotica "edisc_chaotica" [] {CHAOTICA.named("edisc")} |p, _| edisc(p).conjugate();

    CurveChaotica "curve_chaotica" [] {CHAOTICA.named("curve")}
    (xamp = 0.0, [-1.0, 1.0]; yamp = 0.0, [-1.0, 1.0]; xlength = 1.0, [0.3, 2.0]; ylength = 1.0, [0.3, 2.0])
    |p, _| p + Pair::new(xamp, yamp).scaled((-p.y.square() / xlength).exp(), (-p.x.square() / ylength).exp());
}
