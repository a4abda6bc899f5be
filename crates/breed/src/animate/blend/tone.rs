//! Blends tone mapping and sampling.

use engine::genome::limits::MAX_RADIAL_FILTER_RADIUS;
use engine::genome::{Curve, Curves, Estimator, Filter, Gradient, Jitter, Sampling, Tone};

use super::mix::Mix;

/// Curves of different forms are blended level by level, at this many levels.
const KNOTS: usize = 33;

impl Mix<'_, Tone> {
    pub fn tone(&self) -> Tone {
        Tone {
            brightness: self.positive(|tone| tone.brightness),
            gamma: self.positive(|tone| tone.gamma),
            gamma_threshold: self.bounded(|tone| tone.gamma_threshold),
            vibrancy: self.bounded(|tone| tone.vibrancy),
            highlight_power: self.bounded(|tone| tone.highlight_power),
            background: [0, 1, 2].map(|channel| self.bounded(|tone| tone.background[channel])),
            contrast: self.bounded(|tone| tone.contrast),
            lift: self.bounded(|tone| tone.lift),
            white_level: self.bounded(|tone| tone.white_level),
            balance: [0, 1, 2].map(|channel| self.bounded(|tone| tone.balance[channel])),
            coverage: self.bounded(|tone| tone.coverage),
            background_gradient: self
                .items()
                .any(|tone| tone.background_gradient.is_some())
                .then(|| self.gradient()),
            curves: Curves::from_array(
                [0, 1, 2, 3].map(|which| self.of(|tone| tone.curves.each()[which]).curve()),
            ),
            saturation: self.bounded(|tone| tone.saturation),
            ..self.nearest().clone()
        }
    }

    fn gradient(&self) -> Gradient {
        let colour = |of: &dyn Fn(Gradient) -> [f64; 3]| {
            [0, 1, 2].map(|channel| self.sum(|tone| of(tone.backdrop())[channel]).clamp(0.0, 1.0))
        };
        let has_centre = self.items().any(|tone| tone.backdrop().centre.is_some());
        Gradient {
            corners: [0, 1, 2, 3].map(|corner| colour(&|gradient| gradient.corners[corner])),
            centre: has_centre.then(|| colour(&|gradient| gradient.middle())),
        }
    }
}

impl Mix<'_, Curve> {
    fn curve(&self) -> Curve {
        let nearest = self.nearest();
        if self.parts.iter().all(|&(curve, share)| curve == nearest || share == 0.0) {
            return nearest.clone();
        }
        Curve::sampled(KNOTS, |level| self.sum(|curve| curve.at(level)))
    }
}

impl Mix<'_, Sampling> {
    pub fn sampling(&self) -> Sampling {
        let supersample = self.whole(|it| it.supersample);
        let filter = self.nearest().filter;
        let max_radius =
            if filter.radial { MAX_RADIAL_FILTER_RADIUS / f64::from(supersample) } else { f64::MAX };
        Sampling {
            quality: self.bounded(|it| it.quality),
            supersample,
            passes: self.whole(|it| it.passes),
            filter: Filter {
                radius: self.bounded(|it| it.filter.radius).min(max_radius),
                density_radius: filter.density_radius.min(max_radius),
                ..filter
            },
            jitter: Jitter {
                share: self.bounded(|it| it.jitter.share),
                radius: self.bounded(|it| it.jitter.radius),
            },
            shift: self.bounded(|it| it.shift),
            estimator: Estimator {
                radius: self.bounded(|it| it.estimator.radius),
                minimum: self.bounded(|it| it.estimator.minimum),
                curve: self.bounded(|it| it.estimator.curve),
            },
        }
    }
}
