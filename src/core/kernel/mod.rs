//! Evaluates maps with vector instructions, a tile of the grid or a run of points at a time.
//!
//! Both ways give the same bits.

mod basis;
mod degenerate;
mod evaluator;
pub(crate) mod four_patches;
mod gather;
pub(crate) mod lanes;
mod normals;
mod rim;
mod sweep;
mod tangents;
#[cfg(test)]
mod tests;

use crate::base::grid::{Grid, Span};
pub use evaluator::{Evaluator, MemoryNeed};
use fearless_simd::Level;
pub(crate) use {degenerate::scratch_len, evaluator::points_at, gather::gather};
pub(crate) use {normals::Normals, tangents::Tangents, tangents::derive};
pub(crate) use {rim::is_on_edge, sweep::one_point};

/// An instruction set that this processor has.
#[derive(Clone, Copy)]
pub struct Kernel(pub(crate) Level);

/// Runs `$body`, compiled for the kernel's instruction set.
///
/// The crate's own `dispatch!` would add a copy for SSE4.2, which gains us nothing.
macro_rules! vectorized {
    ($kernel:expr, $simd:ident => $body:expr) => {{
        let level = $kernel.0;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let result = if let Some($simd) = level.as_avx512() {
            $simd.vectorize(#[inline(always)] || $body)
        } else if let Some($simd) = level.as_avx2() {
            $simd.vectorize(#[inline(always)] || $body)
        } else {
            let $simd = level.as_sse2().expect("the build target has SSE2");
            $crate::kernel::out_of_line(#[inline(always)] || $body)
        };
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let result = fearless_simd::dispatch!(level, $simd => $body);
        result
    }};
}
pub(crate) use vectorized;

/// Keeps the baseline's copy of a kernel out of its caller, where it would slow the other copies.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
#[inline(never)]
pub(crate) fn out_of_line<T>(body: impl FnOnce() -> T) -> T {
    body()
}

/// Runs `$body` as `vectorized!` does, with a copy for each of the `$usual` orders, in which its
/// loops unroll. No order is more than four times the constant `$room`.
///
/// `$room` sizes the body's arrays. Where clearing those for order 64 would be slow, `small` asks for
/// one more copy, for the orders up to that.
macro_rules! unrolled {
    (
        $kernel:expr, $orders:expr, [$($usual:tt),*], $(small = $small:literal,)?
        |$simd:ident, $bound:pat_param, $room:ident| $body:expr
    ) => {
        match $orders {
            $($usual => $crate::kernel::vectorized!($kernel, $simd => {
                const $room: usize = 1;
                let $bound = $usual;
                $body
            }),)*
            $(orders if orders.iter().all(|&order| order <= $small) => {
                const $room: usize = $small / 4;
                let $bound = orders;
                $crate::kernel::vectorized!($kernel, $simd => $body)
            })?
            $bound => {
                const $room: usize = $crate::base::map::MAX_ORDER / 4;
                $crate::kernel::vectorized!($kernel, $simd => $body)
            }
        }
    };
}
use unrolled;

impl Kernel {
    #[inline]
    pub fn best() -> Self {
        Self(Level::new())
    }

    /// What every processor of the build's target has.
    #[inline(always)]
    pub(crate) fn baseline() -> Self {
        Self(Level::baseline())
    }

    pub fn name(self) -> &'static str {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if self.0.as_avx512().is_some() {
            return "AVX-512";
        } else if self.0.as_avx2().is_some() {
            return "AVX2";
        }
        "baseline"
    }
}

/// The number of points from one row of a tile to the next.
#[inline]
pub fn row_stride(width: usize) -> usize {
    width.next_multiple_of(4)
}

/// A rectangle of a grid.
struct Tile<'a> {
    grid: &'a Grid,
    spans: [Span; 2],
    /// From `tile_size`.
    size: [usize; 2],
}

/// The blocks in a row of a tile, and its rows.
#[inline(always)]
fn tile_size(spans: [Span; 2]) -> [usize; 2] {
    [
        (spans[0].len() as usize).div_ceil(4),
        spans[1].len() as usize,
    ]
}
