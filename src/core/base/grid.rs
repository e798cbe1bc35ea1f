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

    /// Whether a step is longer than the gap between floats, so that no two points from 0 to
    /// `segments` round to the same one.
    #[inline]
    pub fn has_distinct_floats(&self) -> bool {
        let [from, to] = [self.from, self.to].map(|end| (end as f32).abs());
        let most = if from > to { from } else { to };
        let gap = most - f32::from_bits(most.to_bits().wrapping_sub(1));
        (self.to - self.from).abs() > f64::from(self.segments) * f64::from(gap)
    }

    /// The index, from 0 to `segments`, of the point that rounds to `value`.
    /// The axis `has_distinct_floats`.
    #[inline(always)]
    pub fn index_of(&self, value: f32) -> Option<i32> {
        let per_step = f64::from(self.segments) / (self.to - self.from);
        let nearest = ((f64::from(value) - self.from) * per_step + 0.5) as i32;
        let index = nearest.max(0).min(self.segments);
        (self.at(index) as f32 == value).then_some(index)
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

/// Grid indices from `first` to `last` inclusive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub first: i32,
    pub last: i32,
}

impl Span {
    pub const fn new(first: i32, last: i32) -> Self {
        Self { first, last }
    }

    #[inline]
    pub fn len(self) -> u64 {
        (i64::from(self.last) - i64::from(self.first) + 1).max(0) as u64
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.last < self.first
    }

    #[inline]
    pub fn indices(self) -> impl Iterator<Item = i32> {
        (i64::from(self.first)..i64::from(self.last) + 1).map(|index| index as i32)
    }

    /// Pieces of at most `most` indices, where neighbours have `shared` in common.
    #[inline]
    pub fn pieces(self, most: usize, shared: usize) -> impl Iterator<Item = Self> {
        let last = i64::from(self.last);
        (i64::from(self.first)..last + 1 - shared as i64)
            .step_by(most - shared)
            .map(move |first| Self::new(first as i32, last.min(first + most as i64 - 1) as i32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::trials;
    use proptest::prelude::*;

    const UNIT: f64 = 1.0 / (1u64 << 24) as f64;

    prop_compose! {
        /// An axis whose ends are whole numbers of `UNIT`, so that integers give the exact answer,
        /// and the index of a point before its end.
        fn axis()(bits in 0..31, [many, index] in [0..i32::MAX, 0..i32::MAX],
                  ends in [-1i64 << 24..1 << 24, -1i64 << 24..1 << 24]) -> (Axis, [i64; 2], i32) {
            let segments = (many >> bits) + 1;
            let axis = Axis::new(segments, ends[0] as f64 * UNIT, ends[1] as f64 * UNIT);
            (axis, ends, index % segments)
        }
    }

    proptest! {
        #![proptest_config(trials(10_000))]

        #[test]
        fn ends_are_exact_for_any_bits(segments in 1..=i32::MAX, from: u64, to: u64) {
            let axis = Axis::new(segments, f64::from_bits(from), f64::from_bits(to));
            prop_assert_eq!([axis.at(0).to_bits(), axis.at(segments).to_bits()], [from, to]);
        }

        #[test]
        fn any_index_is_within_two_double_roundings_of_the_exact_fraction(
            (axis, [from, to], inner) in axis(),
            outer: i32,
        ) {
            for index in [inner, outer, i32::MIN, i32::MAX] {
                let n = i128::from(axis.segments);
                let numerator = i128::from(from) * n + i128::from(index) * i128::from(to - from);
                let exact = numerator as f64 / n as f64 * UNIT;
                let bound = 2.0 * f64::EPSILON * (exact.abs() + axis.from.abs());
                prop_assert!((axis.at(index) - exact).abs() <= bound, "at {}", index);
            }
        }

        #[test]
        fn points_never_step_backwards((axis, _, inner) in axis()) {
            for index in [-1, 0, inner, axis.segments - 1] {
                let step = axis.at(index + 1) - axis.at(index);
                prop_assert!(step * (axis.to - axis.from) >= 0.0, "at {}", index);
            }
        }

        #[test]
        fn distinct_floats_give_back_their_index((axis, _, inner) in axis()) {
            if axis.has_distinct_floats() {
                for index in [0, 1, inner, axis.segments - 1, axis.segments] {
                    prop_assert_eq!(axis.index_of(axis.at(index) as f32), Some(index));
                }
            }
        }
    }

    #[test]
    fn floats_are_distinct_while_a_step_is_longer_than_their_gap() {
        // Floats near a million are 1/16 apart.
        assert!(Axis::new(15, 1e6, 1e6 + 1.0).has_distinct_floats());
        assert!(!Axis::new(17, 1e6, 1e6 + 1.0).has_distinct_floats());
        assert!(Axis::new((1 << 24) - 1, 1.0, 0.0).has_distinct_floats());
        for end in [0.0, f64::NAN, f64::INFINITY] {
            assert!(!Axis::new(1, 0.0, end).has_distinct_floats());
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

    #[test]
    fn spans_reach_the_ends_of_the_integers() {
        let top = Span::new(i32::MAX - 1, i32::MAX);
        assert!(top.indices().eq([i32::MAX - 1, i32::MAX]));
        assert_eq!(Span::new(i32::MIN, i32::MAX).len(), 1 << 32);
        assert_eq!(Span::new(i32::MAX, i32::MIN).len(), 0);
        assert!(top.pieces(8, 1).eq([top]));
    }

    #[test]
    fn pieces_cover_a_span_with_the_overlap_asked_for() {
        let cut = |shared| Span::new(0, 6).pieces(3, shared).map(|s| (s.first, s.last));
        assert!(cut(0).eq([(0, 2), (3, 5), (6, 6)]));
        assert!(cut(1).eq([(0, 2), (2, 4), (4, 6)]));
    }
}
