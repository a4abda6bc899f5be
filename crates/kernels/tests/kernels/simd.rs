//! The vector code against plain loops and the standard library, in every instruction set.

use flamebreed_kernels::simd::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::{RngExt, SeedableRng};

/// Property tests try the same cases on every run.
fn seeded() -> ProptestConfig {
    ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

const CELLS: usize = 10;
const TABLE: [u64; 2] = [7, 1 << 62];

struct Adding<'a>(&'a [[Indices; 2]]);

impl WithMode for Adding<'_> {
    type Output = (Vec<u128>, usize);

    fn with<M: Mode>(self, mode: M) -> Self::Output {
        let mut batch = Batch::new(self.0.len() * BLOCK, CELLS as u32, TABLE.len());
        // What is done with misses depends on how many there were the time before.
        let extend = |blocks: &[[Indices; 2]]| {
            vectorised!(mode, batch.extend(mode, blocks.len(), |block| blocks[block]))
        };
        let hits = self.0.chunks(2).map(extend).sum();
        let (mut sums, mut wraps) = ([0; CELLS + BLOCK], [0u128; CELLS + BLOCK]);
        batch.add_to(&mut sums, &TABLE, |bin_index, _| wraps[bin_index] += 1 << 64);
        ((0..CELLS).map(|bin_index| wraps[bin_index] + u128::from(sums[bin_index])).collect(), hits)
    }
}

proptest! {
    #![proptest_config(seeded())]
    #[test]
    fn a_batch_adds_as_a_plain_loop_does(
        blocks in prop::collection::vec(prop::array::uniform2(prop::array::uniform16(
            prop_oneof![4 => 0u32..12, 1 => any::<u32>()]
        )), 0..30)
    ) {
        let pairs = blocks.iter().flat_map(|[bin_indices, lut_indices]| bin_indices.iter().zip(lut_indices));
        let (mut sums, mut hits) = (vec![0; CELLS], 0);
        for (&bin_index, &lut_index) in pairs.filter(|&(&bin_index, _)| bin_index < CELLS as u32) {
            sums[bin_index as usize] += u128::from(TABLE[lut_index.min(1) as usize]);
            hits += 1;
        }
        for set in InstructionSet::available() {
            assert_eq!(set.single(Adding(&blocks)), (sums.clone(), hits), "{}", set.name());
        }
    }
}

const BLOCKS: usize = 4;

struct Copying<'a>(Picked<'a>);

impl WithMode for Copying<'_> {
    type Output = Vec<u32>;

    fn with<M: Mode>(self, mode: M) -> Vec<u32> {
        let [mut from, mut to] = [BLOCKS * BLOCK, 0].map(Column::<Lane<M>>::new);
        (0..).zip(from.iter_mut()).for_each(|(lane, value)| *value = Lane::from_i32(lane));
        self.0.copy(mode, [&from], [&mut to]);
        to.iter().map(|value| value.to_f64() as u32).collect()
    }
}

proptest! {
    #![proptest_config(seeded())]
    #[test]
    fn each_chosen_lane_is_copied(choices in prop::collection::vec((0..BLOCKS, any::<u16>()), 0..20)) {
        let (mut lanes, mut picks) = (Vec::new(), Vec::new());
        for (block, mask) in choices.into_iter().chain([(1, u16::MAX)]) {
            picks.push(Pick::new(block, lanes.len(), mask));
            lanes.extend((0..BLOCK).filter(|lane| mask >> lane & 1 == 1).map(|lane| (block * BLOCK + lane) as u32));
        }
        lanes.truncate(lanes.len() / BLOCK * BLOCK);
        for set in InstructionSet::available() {
            assert_eq!(set.single(Copying(Picked { lanes: &lanes, picks: &picks })), lanes, "{}", set.name());
        }
    }
}

proptest! {
    #![proptest_config(seeded())]
    #[test]
    fn scatter_adds_as_a_plain_loop_does(pairs in prop::collection::vec((0u32..12, 0u32..3), 0..300)) {
        let table = [[1, 2, 3, 4], [50, 60, 70, 80]];
        let (mut rows, mut expected) = ([[0; 4]; 10], [[0; 4]; 10]);
        for &(bin_index, lut_index) in &pairs {
            (0..4).for_each(|part| expected[bin_index.min(9) as usize][part] += table[lut_index.min(1) as usize][part]);
        }
        let (mut bin_indices, mut lut_indices): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        let bits = scatter_add(&mut rows, &mut bin_indices, &table, &mut lut_indices);
        assert_eq!(rows, expected);
        assert!(rows.iter().all(|row| row[3] & bits[3] == row[3]));
    }
}

#[test]
fn a_word_has_its_first_byte_lowest() {
    let mut words = [0; 8];
    gather_words(&[1, 2, 3, 4, 5, 6], &[0, 2, 1, 0, 0, 0, 0, 2], &mut words);
    assert_eq!(
        [words[0], words[1], words[2], words[7]],
        [0x0403_0201, 0x0605_0403, 0x0504_0302, 0x0605_0403]
    );
}

struct AgainstStd;

impl WithMode for AgainstStd {
    type Output = ();

    fn with<M: Mode>(self, _: M) {
        let tolerance = if M::Float::DOUBLE { 2e-14 } else { 6e-7 };
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        for _ in 0..20_000 {
            let [a, b] = [(); 2].map(|()| Lane::<M>::new(rng.random_range(-20.0..20.0)));
            let (x, y) = (a.to_f64(), b.to_f64());
            let check = |name: &str, ours: Lane<M>, exact: f64, scale: f64| {
                let error = (ours.to_f64() - exact).abs();
                assert!(error <= tolerance * scale, "{name}({x}, {y}) is off by {error:e}");
            };
            check("sin", a.sin(), x.sin(), 1.0);
            check("cos", a.cos(), x.cos(), 1.0);
            check("exp", a.exp(), x.exp(), x.exp());
            check("ln", a.abs().ln(), x.abs().ln(), x.abs().ln().abs());
            check("ln_1p", a.abs().ln_1p(), x.abs().ln_1p(), x.abs().ln_1p() * 20.0);
            check("sinh", a.sinh_cosh().0, x.sinh(), x.cosh());
            check("cosh", a.sinh_cosh().1, x.cosh(), x.cosh());
            check("atan2", a.atan2(b), x.atan2(y), 1.0);
            check("floor", a.floor(), x.floor(), 0.0);
            check("round", a.round(), x.round_ties_even(), 0.0);
            check("trunc", a.trunc(), x.trunc(), 0.0);
            assert_eq!(f64::from(a.abs().to_index()), x.abs().round_ties_even());
        }
        let lane = Lane::<M>::new;
        assert_eq!(lane(0.0).atan2(lane(0.0)).to_f64(), 0.0);
        assert!(lane(1e30).sin().abs() <= 1.001);
        for lost in [lane(-1.0).ln(), lane(f64::NAN).exp(), lane(f64::NAN).sin()] {
            assert!(lost.to_f64().is_nan());
        }
    }
}

#[test]
fn every_mode_agrees_with_the_standard_library() {
    for set in InstructionSet::available() {
        set.single(AgainstStd);
        set.double(AgainstStd);
    }
}

#[test]
fn draws_are_even_and_independent_across_draws_and_lanes() {
    fn draw(rng: &mut CounterRng) -> u32 {
        (rng.uniform::<Scalar>().to_f64() * 32.0) as u32
    }
    let pairs: [fn(u64, usize) -> [u32; 2]; 2] = [
        |seed, lane| {
            let mut rng = CounterRng::new(seed, lane);
            [draw(&mut rng), draw(&mut rng)]
        },
        |seed, lane| [2 * lane, 2 * lane + 1].map(|lane| draw(&mut CounterRng::new(seed, lane))),
    ];
    for pair in pairs {
        let mut cells = [0.0f64; 1024];
        for (seed, lane) in (0..200).flat_map(|seed| (0..1024).map(move |lane| (seed, lane))) {
            let [a, b] = pair(seed, lane);
            cells[(a * 32 + b) as usize] += 1.0;
        }
        // 1,023 degrees of freedom, so a standard deviation of 45.
        let chi_squared: f64 = cells.iter().map(|count| (count - 200.0).powi(2) / 200.0).sum();
        assert!((840.0..1210.0).contains(&chi_squared), "{chi_squared}");
    }
}
