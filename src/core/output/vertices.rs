//! Copies the kernels' blocks, where every point has four values, into the caller's vertices.

use super::Item;
use crate::base::map::{Block, Point};
use crate::input::PatchSpec;
use crate::kernel::lanes::load;
use crate::kernel::{Kernel, vectorized};
use crate::plan::Placed;
use fearless_simd::prelude::*;

/// The caller's vertex buffers. What lies outside the slots of the vertex format is left alone.
pub struct VertexBuffers<'a, F> {
    pub floats: &'a mut [F],
    /// If this is not empty, the normals' slot lies here.
    pub normals_apart: &'a mut [F],
}

impl<'a, F> VertexBuffers<'a, F> {
    /// One buffer for all.
    pub(crate) fn of(floats: &'a mut [F]) -> Self {
        Self {
            floats,
            normals_apart: &mut [],
        }
    }

    #[inline(always)]
    pub(crate) fn for_normals(&mut self) -> &mut [F] {
        if self.normals_apart.is_empty() {
            self.floats
        } else {
            self.normals_apart
        }
    }
}

/// Where a value lies in each vertex of a buffer. All are counted in floats.
#[derive(Clone, Copy)]
pub struct Slot {
    pub offset: usize,
    /// From 1 to 4.
    pub size: usize,
    /// From one vertex to the next.
    pub stride: usize,
}

impl Slot {
    /// In a buffer that holds nothing else.
    #[inline]
    pub fn packed(size: usize) -> Self {
        Self {
            offset: 0,
            size,
            stride: size,
        }
    }

    #[inline]
    pub fn end(&self) -> usize {
        self.offset + self.size
    }

    /// Its first float in a vertex.
    #[inline(always)]
    fn start(&self, vertex: usize) -> usize {
        vertex * self.stride + self.offset
    }
}

/// Runs `$body` with a slot's size as the constant `SIZE`.
macro_rules! with_size {
    ($slot:expr, $body:expr) => {
        with_size!($slot.size, $body, 1 2 3)
    };
    ($size:expr, $body:expr, $($less:literal)*) => {
        match $size {
            $($less => {
                const SIZE: usize = $less;
                $body
            })*
            _ => {
                const SIZE: usize = 4;
                $body
            }
        }
    };
}

/// Writes the first `SIZE` values of a point, from `out[at]` on.
#[inline(always)]
fn put<const SIZE: usize>(point: &Point, out: &mut [impl Item<f32>], at: usize) {
    // In this form, the bounds cost a loop one comparison.
    assert!(out.len() >= SIZE && at <= out.len() - SIZE);
    out[at..at + SIZE].copy_from_slice(&point.map(Item::of)[..SIZE]);
}

/// Fills a slot of the vertices of up to four patches, from blocks that each have the same point of
/// all.
#[inline(never)]
pub fn scatter_four(blocks: &[Block], slot: Slot, patches: &[Placed], out: &mut [impl Item<f32>]) {
    with_size!(slot, {
        for (lane, patch) in (0..4).zip(patches) {
            let mut at = slot.start(patch.first_vertex);
            for block in blocks {
                put::<SIZE>(&block.0[lane], out, at);
                at += slot.stride;
            }
        }
    })
}

/// Fills a slot of the vertices from `first` on with the points of a tile of this width and height.
#[inline(always)]
pub fn scatter(
    kernel: Kernel,
    (tile, [width, height]): (&[Block], [usize; 2]),
    slot: Slot,
    first: usize,
    out: &mut [impl Item<f32>],
) {
    let out = &mut out[first * slot.stride..][..width * height * slot.stride];
    let tile = &tile[..width.div_ceil(4) * height];
    if slot.size == slot.stride && out.len() >= 16 {
        with_size!(slot, scatter_packed::<SIZE>(kernel, tile, width, out))
    } else {
        with_size!(slot, scatter_apart::<SIZE>(tile, width, slot, out))
    }
}

#[inline(never)]
fn scatter_apart<const SIZE: usize>(
    tile: &[Block],
    width: usize,
    slot: Slot,
    out: &mut [impl Item<f32>],
) {
    let (mut at, mut left) = (slot.offset, width);
    for block in tile {
        for point in block.0.iter().take(left) {
            put::<SIZE>(point, out, at);
            at += slot.stride;
        }
        left = if left > 4 { left - 4 } else { width };
    }
}

#[inline(never)]
fn scatter_packed<const SIZE: usize>(
    kernel: Kernel,
    tile: &[Block],
    width: usize,
    out: &mut [impl Item<f32>],
) {
    vectorized!(kernel, simd => {
        let (mut out, mut left) = (out, width);
        for block in tile {
            let count = left.min(4);
            // A whole vector is quickest. What it has too much is overwritten by the next.
            if let Some(floats) = out.first_chunk_mut::<16>() {
                store_packed::<_, SIZE>(simd, block, floats);
            } else {
                for (k, point) in block.0.iter().take(count).enumerate() {
                    put::<SIZE>(point, out, k * SIZE);
                }
            }
            out = &mut out[count * SIZE..];
            left = if left > 4 { left - 4 } else { width };
        }
    })
}

/// Writes `SIZE` values of each point to the start of `out`, and anything after them.
#[inline(always)]
fn store_packed<S: Simd, const SIZE: usize>(
    simd: S,
    block: &Block,
    out: &mut [impl Item<f32>; 16],
) {
    if const { <S::f32s as SimdBase<S>>::LEN == 16 } {
        let packed = load(simd, block).swizzle_dyn(const { packing(SIZE) });
        *out = (*packed).map(Item::of);
    } else {
        // A shuffle across several registers costs more than stores that overlap.
        for (k, point) in block.0.iter().enumerate() {
            put::<4>(point, out, k * SIZE);
        }
    }
}

/// The bytes of a block that hold the first `size` values of its points, in order.
const fn packing(size: usize) -> [u8; 64] {
    let (mut bytes, mut n) = ([0; 64], 0);
    while n < 16 * size {
        bytes[n] = (n / (4 * size) * 16 + n % (4 * size)) as u8;
        n += 1;
    }
    bytes
}

/// Fills a slot of the vertices of these patches with each grid point's u, and v if it has one.
pub fn write_coordinates(
    spec: &PatchSpec,
    slot: Slot,
    patches: &[Placed],
    out: &mut [impl Item<f32>],
) {
    let ([us, vs], [across, down]) = (spec.grid.axes, spec.grid_size());
    let mut columns = [0.0; 64];
    for first in (0..across).step_by(columns.len()) {
        let columns = &mut columns[..64.min(across - first)];
        for (i, u) in (first..).zip(&mut *columns) {
            *u = us.at(i as i32) as f32;
        }
        for j in 0..down {
            let v = vs.at(j as i32) as f32;
            for patch in patches {
                for (vertex, &u) in (patch.first_vertex + j * across + first..).zip(&*columns) {
                    match slot.size {
                        1 => put::<1>(&[u; 4], out, slot.start(vertex)),
                        _ => put::<2>(&[u, v, u, v], out, slot.start(vertex)),
                    }
                }
            }
        }
    }
}
