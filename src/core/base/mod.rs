//! The types that every stage uses: grids, control points in blocks, and working memory.

pub mod block;
pub mod grid;
pub mod map;
pub mod memory;

/// Settings for a property test. It tries the same cases each time, unless `PROPTEST_RNG_SEED` or
/// `PROPTEST_CASES` asks for others.
#[cfg(test)]
pub fn trials(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Curves and surfaces have separate grids, maps and enables.
///
/// Elsewhere a curve is treated as a surface one row high and of order 1 in v.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dim {
    One,
    Two,
}

impl Dim {
    pub const BOTH: [Self; 2] = [Self::One, Self::Two];

    pub fn count(self) -> usize {
        self as usize + 1
    }
}
