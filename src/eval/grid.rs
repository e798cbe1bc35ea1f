//! The grid of `glMapGrid`.

use super::Dim;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    pub segments: i32,
    pub from: f64,
    pub to: f64,
}

impl Axis {
    pub const UNIT: Self = Self::new(1, 0.0, 1.0);

    pub const fn new(segments: i32, from: f64, to: f64) -> Self {
        Self { segments, from, to }
    }

    /// Unlike `==`, this tells 0 from -0.
    #[inline]
    pub fn same_bits(&self, other: &Self) -> bool {
        let bits = |axis: &Self| (axis.segments, axis.from.to_bits(), axis.to.to_bits());
        bits(self) == bits(other)
    }

    /// The only place that computes a grid point, so every caller gets the same bits.
    #[inline]
    pub fn at(&self, index: i32) -> f64 {
        if index == 0 {
            self.from
        } else if index == self.segments {
            self.to
        } else {
            self.from + f64::from(index) * (self.to - self.from) / f64::from(self.segments)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub dim: Dim,
    /// Given in doubles, and so evaluated through the double form of `glEvalCoord`.
    pub double: bool,
    pub axes: [Axis; 2],
}

/// The argument of `glEvalCoord`.
#[derive(Clone, Copy)]
pub struct Coord {
    pub dim: Dim,
    pub double: bool,
    pub at: [f64; 2],
}

impl Grid {
    pub const fn initial(dim: Dim) -> Self {
        Self {
            dim,
            double: false,
            axes: [Axis::UNIT; 2],
        }
    }

    pub fn is_valid(&self) -> bool {
        self.axes.iter().all(|axis| axis.segments > 0)
    }

    #[inline]
    pub fn coord(&self, i: i32, j: i32) -> Coord {
        Coord {
            dim: self.dim,
            double: self.double,
            at: [self.axes[0].at(i), self.axes[1].at(j)],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::random::Random;

    const UNIT: f64 = 1.0 / (1u64 << 24) as f64;

    /// Axes whose ends are whole numbers of `UNIT`, so that integers give the exact answer.
    fn axes(seed: u64) -> impl Iterator<Item = (Axis, [i64; 2], Random)> {
        let mut random = Random(seed);
        (0..50_000).map(move |_| {
            let most = (1 << random.between(1, 31)) - 1;
            let segments = random.between(1, most) as i32;
            let ends = [(); 2].map(|()| random.between(-1 << 24, 1 << 24));
            let axis = Axis::new(segments, ends[0] as f64 * UNIT, ends[1] as f64 * UNIT);
            (axis, ends, Random(random.bits()))
        })
    }

    #[test]
    fn ends_are_exact_for_any_bits() {
        let mut random = Random(1);
        for _ in 0..50_000 {
            let [from, to] = [(); 2].map(|()| f64::from_bits(random.bits()));
            let axis = Axis::new(random.between(1, i32::MAX.into()) as i32, from, to);
            assert_eq!(axis.at(0).to_bits(), from.to_bits());
            assert_eq!(axis.at(axis.segments).to_bits(), to.to_bits());
        }
    }

    #[test]
    fn any_index_is_within_two_double_roundings_of_the_exact_fraction() {
        for (axis, [from, to], mut random) in axes(2) {
            let inner = random.between(0, axis.segments.into()) as i32;
            for index in [inner, random.bits() as i32, i32::MIN, i32::MAX] {
                let n = i128::from(axis.segments);
                let numerator = i128::from(from) * n + i128::from(index) * i128::from(to - from);
                let exact = numerator as f64 / n as f64 * UNIT;
                let bound = 2.0 * f64::EPSILON * (exact.abs() + axis.from.abs());
                assert!(
                    (axis.at(index) - exact).abs() <= bound,
                    "{axis:?} at {index}"
                );
            }
        }
    }

    #[test]
    fn points_never_step_backwards() {
        for (axis, _, mut random) in axes(3) {
            let inner = random.between(0, i64::from(axis.segments) - 1) as i32;
            for index in [-1, 0, inner, axis.segments - 1] {
                let step = axis.at(index + 1) - axis.at(index);
                assert!(step * (axis.to - axis.from) >= 0.0, "{axis:?} at {index}");
            }
        }
    }

    #[test]
    fn a_unit_grid_gives_correctly_rounded_floats() {
        for segments in 1..=300 {
            let axis = Axis::new(segments, 0.0, 1.0);
            for index in 0..=segments {
                assert_eq!(axis.at(index) as f32, index as f32 / segments as f32);
            }
        }
    }
}
