//! Points in vector registers: one in an `f32x4`, four in an `f32x16`.

use crate::eval::map::{Block, MAX_ORDER, Net};
use fearless_simd::{f32x4, f32x16, prelude::*};

#[inline(always)]
pub fn load<S: Simd>(simd: S, block: &Block) -> f32x16<S> {
    f32x16::from_slice(simd, block.0.as_flattened())
}

#[inline(always)]
pub fn store<S: Simd>(value: f32x16<S>, block: &mut Block) {
    value.store_slice(block.0.as_flattened_mut());
}

/// Rearranges the four values of each point.
#[inline(always)]
pub fn swizzle<S: Simd, V: SimdFloat<S, Element = f32>>(value: V, order: [u8; 4]) -> V {
    let bytes: [u8; 64] = std::array::from_fn(|n| 4 * order[n / 4 % 4] + n as u8 % 4);
    value.swizzle_dyn_within_blocks(V::ByteVector::from_slice(
        value.token(),
        &bytes[..4 * V::LEN],
    ))
}

/// Runs `$body` with the orders as constants where they are the usual ones, so that its loops
/// unroll, and with `$room` as the number of blocks that a row of the net takes at most.
macro_rules! unrolled {
    ($orders:expr, [$($usual:tt),*], |$bound:ident, $room:ident| $body:expr) => {
        match $orders {
            $($usual => {
                const $room: usize = 1;
                let $bound = $usual;
                $body
            })*
            $bound => {
                const $room: usize = $crate::eval::kernel::lanes::ANY_ROOM;
                $body
            }
        }
    };
}
pub(super) use unrolled;

pub const ANY_ROOM: usize = MAX_ORDER / 4;

/// The control points of the curve that a surface traces at one v.
pub struct Curve<const ROOM: usize>([Block; ROOM]);

impl<const ROOM: usize> Curve<ROOM> {
    #[inline(always)]
    pub fn new() -> Self {
        Self([Block::ZERO; ROOM])
    }

    /// Blends the rows of `net`, one for each weight.
    #[inline(always)]
    pub fn blend<S: Simd>(&mut self, simd: S, net: &Net, weights: &[f32]) {
        let pitch = if ROOM == 1 { 1 } else { net.pitch() };
        let blocks = &net.blocks()[..pitch * weights.len()];
        for (b, out) in self.0[..pitch].iter_mut().enumerate() {
            let mut sum = load(simd, &blocks[b]) * weights[0];
            for (j, &weight) in weights.iter().enumerate().skip(1) {
                sum = load(simd, &blocks[j * pitch + b]).mul_add(weight, sum);
            }
            store(sum, out);
        }
    }

    #[inline(always)]
    fn control_point<S: Simd>(&self, simd: S, i: usize) -> f32x4<S> {
        f32x4::from_slice(simd, &self.0[i / 4].0[i % 4])
    }

    /// Four points of the curve, from a group of a table.
    #[inline(always)]
    pub fn at_four<S: Simd>(&self, simd: S, weights: &[Block]) -> f32x16<S> {
        let mut sum = f32x16::block_splat(self.control_point(simd, 0)) * load(simd, &weights[0]);
        for (i, weight) in weights.iter().enumerate().skip(1) {
            sum = f32x16::block_splat(self.control_point(simd, i)).mul_add(load(simd, weight), sum);
        }
        sum
    }

    /// One point of the curve, with the bits that `at_four` gives.
    #[inline(always)]
    pub fn at_one<S: Simd>(&self, simd: S, weights: &[f32]) -> f32x4<S> {
        let mut sum = self.control_point(simd, 0) * weights[0];
        for (i, &weight) in weights.iter().enumerate().skip(1) {
            sum = self.control_point(simd, i).mul_add(weight, sum);
        }
        sum
    }
}
