//! The mathematics of section 5.1 of the OpenGL 2.1 specification. Calls no GL.
#![forbid(unsafe_code)]

pub mod grid;
pub mod kernel;
pub mod map;
pub mod mesh;
pub mod target;
pub mod triangles;

/// Settings for a property test. It tries the same cases each time, unless `PROPTEST_RNG_SEED` or
/// `PROPTEST_CASES` asks for others.
#[cfg(test)]
fn trials(cases: u32) -> proptest::test_runner::Config {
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
