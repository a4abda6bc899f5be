//! Branch-free elementary functions: a range reduction, then a polynomial.
//!
//! `f64` uses Taylor series. `f32` does nearly all the work, so it uses shorter minimax polynomials,
//! fitted over the reduced range by Lawson's algorithm.

use std::f64::consts::{FRAC_1_PI, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2};

use super::{Float, Lane, Mode};

/// `sign^k / (first + step k)!`, or without the factorial.
const fn series<const TERMS: usize>(first: usize, step: usize, sign: f64, factorial: bool) -> [f64; TERMS] {
    let mut terms = [0.0; TERMS];
    let (mut k, mut signed) = (0, 1.0);
    while k < TERMS {
        let mut n = first + step * k;
        let mut divisor = if n == 0 { 1.0 } else { n as f64 };
        while factorial && n > 2 {
            n -= 1;
            divisor *= n as f64;
        }
        terms[k] = signed / divisor;
        signed *= sign;
        k += 1;
    }
    terms
}

/// The coefficients for each float type, from the constant up.
struct Polynomial {
    single: &'static [f64],
    double: &'static [f64],
}

const SIN: Polynomial = Polynomial {
    single: &[1.0, -0.166666571, 0.00833301729, -0.000198066152, 2.60005472e-6],
    double: &series::<11>(1, 2, -1.0, true),
};
const COS: Polynomial = Polynomial {
    single: &[1.0, -0.499999323, 0.0416639895, -0.00138559272, 2.31943859e-5],
    double: &series::<11>(0, 2, -1.0, true),
};
const EXP: Polynomial = Polynomial {
    single: &[1.0, 0.999999707, 0.499991495, 0.166676363, 0.041897938, 0.00829031317],
    double: &series::<14>(0, 1, 1.0, true),
};
const ATAN: Polynomial = Polynomial {
    single: &[
        1.0,
        -0.33331659,
        0.19962704,
        -0.13976582,
        0.097942341,
        -0.0577735824,
        0.0230401302,
        -0.00435540407,
    ],
    double: &series::<20>(1, 2, -1.0, false),
};
const ATANH: Polynomial =
    Polynomial { single: &[1.0, 0.333277997, 0.206014583], double: &series::<10>(1, 2, 1.0, false) };

impl<M: Mode> Lane<M> {
    #[inline(always)]
    fn polynomial(self, polynomial: Polynomial) -> Self {
        let terms = if M::Float::DOUBLE { polynomial.double } else { polynomial.single };
        let mut k = terms.len() - 1;
        let mut sum = Self::new(terms[k]);
        while k > 0 {
            k -= 1;
            sum = sum.mul_add(self, terms[k]);
        }
        sum
    }

    /// Cody-Waite range reduction. Returns the remainder, and the quotient in the lowest bits. The
    /// constant is split into a short head, whose multiples are exact, and a tail.
    #[inline(always)]
    fn reduce(self, inverse: f64, head: f64, tail: f64) -> (Self, Self) {
        let rounded = self.mul_add(inverse, M::Float::ROUNDER);
        let multiple = rounded - M::Float::ROUNDER;
        (multiple.mul_add(-tail, multiple.mul_add(-head, self)), rounded)
    }

    #[inline(always)]
    pub fn sin_cos(self) -> (Self, Self) {
        const HEAD: f64 = 3.140625;
        if M::SCALAR {
            return (self.to_f64().sin().into(), self.to_f64().cos().into());
        }
        let (rest, half_turns) = self.reduce(FRAC_1_PI, HEAD, PI - HEAD);
        // An angle too large to have a phase must still give a bounded answer.
        let rest = rest.within(1.6);
        let square = rest.square();
        let sin = rest * square.polynomial(SIN);
        let cos = square.polynomial(COS);
        (Self(sin.0.negated_if_odd(half_turns.0)), Self(cos.0.negated_if_odd(half_turns.0)))
    }

    #[inline(always)]
    pub fn sin(self) -> Self {
        self.sin_cos().0
    }

    #[inline(always)]
    pub fn cos(self) -> Self {
        self.sin_cos().1
    }

    #[inline(always)]
    pub fn tan(self) -> Self {
        let (sin, cos) = self.sin_cos();
        sin / cos
    }

    /// Saturates at the largest and smallest normal numbers.
    #[inline(always)]
    pub fn exp(self) -> Self {
        const HEAD: f64 = 0.693359375;
        if M::SCALAR {
            return self.within(M::Float::MAX_LOG).to_f64().exp().into();
        }
        let (rest, doublings) = self.within(M::Float::MAX_LOG).reduce(LOG2_E, HEAD, LN_2 - HEAD);
        rest.polynomial(EXP) * Self(doublings.0.power_of_two())
    }

    /// Zero gives about the log of the smallest normal number.
    #[inline(always)]
    pub fn ln(self) -> Self {
        if M::SCALAR {
            return Self::new(-M::Float::MAX_LOG).max(self.to_f64().ln());
        }
        let (mantissa, exponent) = self.0.split();
        let ratio = (Self(mantissa) - 1.0) / (Self(mantissa) + 1.0);
        let log = (ratio + ratio).mul_add(ratio.square().polynomial(ATANH), Self(exponent) * LN_2);
        if self >= 0.0 { log } else { Self::new(f64::NAN) }
    }

    /// `ln(1 + self)` for `self` from 0 up, exact for small values too.
    #[inline(always)]
    pub fn ln_1p(self) -> Self {
        let small = self * self.mul_add(self.mul_add(1.0 / 3.0, -0.5), 1.0);
        if self < 0.01 && !M::Float::DOUBLE { small } else { (self + 1.0).ln() }
    }

    #[inline(always)]
    pub fn pow(self, exponent: Self) -> Self {
        (self.ln() * exponent).exp()
    }

    #[inline(always)]
    pub fn sinh_cosh(self) -> (Self, Self) {
        let rising = self.exp() * 0.5;
        let falling = 0.25 / rising;
        (rising - falling, rising + falling)
    }

    /// The angle of the point `(x, self)`.
    #[inline(always)]
    pub fn atan2(self, x: Self) -> Self {
        if M::SCALAR {
            return self.to_f64().atan2(x.to_f64()).into();
        }
        let (rise, run) = (self.abs(), x.abs());
        let (small, large) = (rise.min(run), run.max(rise));
        // Past a sixteenth of a turn the series is slow, so `f64` measures from the diagonal.
        let (top, bottom, base) = if M::Float::DOUBLE && small > large * (SQRT_2 - 1.0) {
            (small - large, small + large, FRAC_PI_4.into())
        } else {
            (small, large, Self::new(0.0))
        };
        let slope = top / bottom.max(1e-37);
        let angle = slope.mul_add(slope.square().polynomial(ATAN), base);
        let angle = if rise > run { FRAC_PI_2 - angle } else { angle };
        let angle = if x < 0.0 { PI - angle } else { angle };
        angle.copysign(self)
    }
}
