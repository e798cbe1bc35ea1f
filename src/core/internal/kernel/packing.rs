//! Copies between the caller's floats and the kernels' blocks, where every point has four values.

use super::lanes::{load, store};
use super::{Kernel, unrolled, vectorized};
use crate::internal::map::{Block, Point};
use fearless_simd::{f32x4, f32x16, prelude::*};

/// Control points as the caller has them.
#[derive(Clone, Copy)]
pub struct Strided<'a> {
    pub floats: &'a [f32],
    /// Floats from one point to the next, along u and along v.
    pub strides: [usize; 2],
}

impl Strided<'_> {
    /// A point of `SIZE` floats. The values that it lacks are those of (0, 0, 0, 1).
    #[inline(always)]
    pub(super) fn point<S: Simd, const SIZE: usize>(
        &self,
        simd: S,
        i: usize,
        j: usize,
    ) -> f32x4<S> {
        let first = i * self.strides[0] + j * self.strides[1];
        let given = &self.floats[first..first + SIZE];
        let value = |k: usize, or: f32| given.get(k).copied().unwrap_or(or);
        f32x4::from_slice(
            simd,
            &[given[0], value(1, 0.0), value(2, 0.0), value(3, 1.0)],
        )
    }
}

/// Fills a net with points of `size` floats.
pub fn gather(kernel: Kernel, from: &Strided, size: usize, orders: [usize; 2], net: &mut [Block]) {
    unrolled!(
        kernel,
        orders,
        [[3, 3], [4, 4]],
        |simd, orders, _ROOM| match size {
            1 => gather_as::<_, 1>(simd, from, orders, net),
            2 => gather_as::<_, 2>(simd, from, orders, net),
            3 => gather_as::<_, 3>(simd, from, orders, net),
            _ => gather_as::<_, 4>(simd, from, orders, net),
        }
    )
}

#[inline(always)]
fn gather_as<S: Simd, const SIZE: usize>(
    simd: S,
    from: &Strided,
    [m, n]: [usize; 2],
    net: &mut [Block],
) {
    let (from, pitch) = (*from, m.div_ceil(4));
    for j in 0..n {
        for (b, block) in net[j * pitch..][..pitch].iter_mut().enumerate() {
            let mut four = [f32x4::splat(simd, 0.0); 4];
            for (k, point) in four.iter_mut().enumerate() {
                let i = 4 * b + k;
                if i < m {
                    *point = from.point::<S, SIZE>(simd, i, j);
                }
            }
            // One store, since a load that spans several recent stores has to wait for them.
            store(
                four[0].combine(four[1]).combine(four[2].combine(four[3])),
                block,
            );
        }
    }
}

/// Fills a block for each control point, in rows along u, with that point of each of four patches.
pub fn gather_four(
    kernel: Kernel,
    from: &[Strided; 4],
    size: usize,
    order: usize,
    net: &mut [Block],
) {
    vectorized!(kernel, simd => {
        match size {
            1 => gather_four_as::<_, 1>(simd, from, order, net),
            2 => gather_four_as::<_, 2>(simd, from, order, net),
            3 => gather_four_as::<_, 3>(simd, from, order, net),
            _ => gather_four_as::<_, 4>(simd, from, order, net),
        }
    })
}

#[inline(always)]
fn gather_four_as<S: Simd, const SIZE: usize>(
    simd: S,
    from: &[Strided; 4],
    order: usize,
    net: &mut [Block],
) {
    let mut place = [0, 0];
    for block in net {
        store(
            point_of_four::<S, SIZE>(simd, from, place[0], place[1]),
            block,
        );
        place = if place[0] + 1 < order {
            [place[0] + 1, place[1]]
        } else {
            [0, place[1] + 1]
        };
    }
}

/// The same control point of four patches.
#[inline(always)]
pub fn point_of_four<S: Simd, const SIZE: usize>(
    simd: S,
    [a, b, c, d]: &[Strided; 4],
    i: usize,
    j: usize,
) -> f32x16<S> {
    let low = a
        .point::<S, SIZE>(simd, i, j)
        .combine(b.point::<S, SIZE>(simd, i, j));
    low.combine(
        c.point::<S, SIZE>(simd, i, j)
            .combine(d.point::<S, SIZE>(simd, i, j)),
    )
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

    /// Writes a point to each vertex, and leaves the rest of the vertex alone.
    #[inline(always)]
    pub fn write<'a>(self, points: impl Iterator<Item = &'a Point>, vertices: &mut [f32]) {
        match self.size {
            1 => self.write_as::<1>(points, vertices),
            2 => self.write_as::<2>(points, vertices),
            3 => self.write_as::<3>(points, vertices),
            _ => self.write_as::<4>(points, vertices),
        }
    }

    #[inline(always)]
    fn write_as<'a, const SIZE: usize>(
        self,
        points: impl Iterator<Item = &'a Point>,
        vertices: &mut [f32],
    ) {
        for (vertex, point) in vertices.chunks_exact_mut(self.stride).zip(points) {
            vertex[self.offset..][..SIZE].copy_from_slice(&point[..SIZE]);
        }
    }
}

/// Fills a slot of the vertices of four patches, one patch after another, from blocks that each have
/// the same point of all four.
pub fn scatter_four(blocks: &[Block], slot: Slot, vertices: &mut [f32]) {
    let length = slot.stride * blocks.len();
    for patch in 0..4 {
        let out = &mut vertices[patch * length..][..length];
        if (slot.size, slot.stride) != (3, 3) {
            slot.write(blocks.iter().map(|block| &block.0[patch]), out);
            continue;
        }
        let ((fours, rest), (slots, last_slots)) =
            (blocks.as_chunks::<4>(), out.as_chunks_mut::<12>());
        for (four, slots) in fours.iter().zip(slots) {
            // Four floats are quicker to copy than three. The next point overwrites the fourth.
            for (k, block) in four[..3].iter().enumerate() {
                slots[3 * k..][..4].copy_from_slice(&block.0[patch]);
            }
            slots[9..].copy_from_slice(&four[3].0[patch][..3]);
        }
        for (block, slot) in rest.iter().zip(last_slots.as_chunks_mut::<3>().0) {
            slot.copy_from_slice(&block.0[patch][..3]);
        }
    }
}

/// Fills a slot of the vertices `out` with the points of a tile that is `width` points wide.
pub fn scatter(kernel: Kernel, tile: &[Block], width: usize, slot: Slot, out: &mut [f32]) {
    if slot.size != slot.stride {
        let rows = out.chunks_exact_mut(width * slot.stride);
        for (row, out) in tile.chunks_exact(width.div_ceil(4)).zip(rows) {
            slot.write((0..width).map(|i| &row[i / 4].0[i % 4]), out);
        }
        return;
    }
    match slot.size {
        1 => scatter_as::<1>(kernel, tile, width, out),
        2 => scatter_as::<2>(kernel, tile, width, out),
        3 => scatter_as::<3>(kernel, tile, width, out),
        _ => scatter_as::<4>(kernel, tile, width, out),
    }
}

#[inline]
fn scatter_as<const SIZE: usize>(kernel: Kernel, tile: &[Block], width: usize, out: &mut [f32]) {
    vectorized!(kernel, simd => {
        let (mut out, mut left) = (out, width);
        for block in tile {
            let count = left.min(4);
            // A whole vector is quickest. What it has too much is overwritten by the next.
            if let Some(slots) = out.first_chunk_mut::<16>() {
                store_packed::<_, SIZE>(simd, block, slots);
            } else {
                for (slot, point) in out.as_chunks_mut::<SIZE>().0.iter_mut().zip(&block.0) {
                    slot.copy_from_slice(&point[..SIZE]);
                }
            }
            out = &mut out[count * SIZE..];
            left = if left > 4 { left - 4 } else { width };
        }
    })
}

/// Writes `SIZE` values of each point to the start of `slots`, and anything after them.
#[inline(always)]
fn store_packed<S: Simd, const SIZE: usize>(simd: S, block: &Block, slots: &mut [f32; 16]) {
    if const { <S::f32s as SimdBase<S>>::LEN == 16 } {
        load(simd, block)
            .swizzle_dyn(const { packing(SIZE) })
            .store_slice(slots);
    } else {
        // A shuffle across several registers costs more than stores that overlap.
        for (k, point) in block.0.iter().enumerate() {
            f32x4::from_slice(simd, point).store_slice(&mut slots[k * SIZE..][..4]);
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
