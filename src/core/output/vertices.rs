//! Copies the kernels' blocks, where every point has four values, into the caller's vertices.

use super::Item;
use crate::base::map::{Block, Point};
use crate::input::PatchSpec;
use crate::kernel::lanes::load;
use crate::kernel::{Kernel, vectorized};
use crate::plan::Placed;
use fearless_simd::{f32x4, prelude::*, u32x4};

/// The caller's vertex buffers. What lies outside the slots of the vertex format is left alone.
pub struct VertexBuffers<'a, F> {
    pub floats: &'a mut [F],
    /// If this is not empty, the normals' slot lies here.
    pub normals_apart: &'a mut [F],
}

impl<'a, F: Item<f32>> VertexBuffers<'a, F> {
    /// One buffer for all.
    pub(crate) fn of(floats: &'a mut [F]) -> Self {
        Self {
            floats,
            normals_apart: &mut [],
        }
    }

    /// Fills the slots of the vertices from `first` on, from the values and the normals of a tile of
    /// this width and height.
    #[inline(always)]
    pub(crate) fn scatter(
        &mut self,
        kernel: Kernel,
        slots: &Slots,
        tile: [&[Block]; 2],
        size: [usize; 2],
        first: usize,
    ) {
        self.each_slot(
            slots,
            tile,
            #[inline(always)]
            |tile, slot, out| scatter(kernel, (tile, size), slot, first, out),
        );
    }

    /// Fills the slots of up to four patches, from blocks that each hold one grid point of all four.
    #[inline(always)]
    pub(crate) fn scatter_four(
        &mut self,
        slots: &Slots,
        blocks: [&[Block]; 2],
        patches: &[Placed],
    ) {
        self.each_slot(slots, blocks, |blocks, slot, out| {
            scatter_four(blocks, slot, patches, out)
        });
    }

    /// Gives `write` each slot, with its blocks and its buffer. If the normal follows the position,
    /// they go as one slot of six floats, which is quicker to fill. Any other slot uses only the
    /// first of the two lists of blocks.
    #[inline(always)]
    fn each_slot(
        &mut self,
        slots: &Slots,
        [values, normals]: [&[Block]; 2],
        write: impl Fn([&[Block]; 2], Slot, &mut [F]),
    ) {
        if let &[Some(value), Some(normal)] = slots
            && (value.size, value.end()) == (3, normal.offset)
        {
            return write([values, normals], Slot { size: 6, ..value }, self.floats);
        }
        if let Some(slot) = slots[0] {
            write([values; 2], slot, self.floats);
        }
        match slots[1] {
            Some(slot) if self.normals_apart.is_empty() => write([normals; 2], slot, self.floats),
            Some(slot) => write([normals; 2], slot, self.normals_apart),
            None => {}
        }
    }
}

/// The slots that a map's values and its normals go to, where they are wanted.
pub type Slots = [Option<Slot>; 2];

/// Where a value lies in each vertex of a buffer. All are counted in floats.
#[derive(Clone, Copy)]
pub struct Slot {
    pub offset: usize,
    /// From 1 to 4, but see `each_slot`.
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

    /// The index of the slot's first float in that vertex.
    #[inline(always)]
    fn start(&self, vertex: usize) -> usize {
        vertex * self.stride + self.offset
    }
}

/// Runs `$body` with a slot's size as the constant `SIZE`.
macro_rules! with_size {
    ($slot:expr, $body:expr) => {
        with_size!($slot.size, $body, 1 2 3 6)
    };
    ($size:expr, $body:expr, $($other:literal)*) => {
        match $size {
            $($other => {
                const SIZE: usize = $other;
                $body
            })*
            _ => {
                const SIZE: usize = 4;
                $body
            }
        }
    };
}

/// Writes the first `SIZE` values of a point, from `out[at]` on. Six are three of each point.
#[inline(always)]
fn put<const SIZE: usize>([point, next]: [&Point; 2], out: &mut [impl Item<f32>], at: usize) {
    // In this form, the bounds cost a loop one comparison.
    assert!(out.len() >= SIZE && at <= out.len() - SIZE);
    let out = &mut out[at..at + SIZE];
    if SIZE == 6 {
        // Two stores, where the compiler would by itself make four.
        let first = fearless_simd::dispatch!(Kernel::baseline().0, simd => {
            let bits = |point: &Point| f32x4::from_slice(simd, point).bitcast::<u32x4<_>>();
            let mask = u32x4::from_slice(simd, &[!0, !0, !0, 0]);
            *(bits(point) & mask | bits(&[next[0]; 4]) & !mask).bitcast::<f32x4<_>>()
        });
        out[..4].copy_from_slice(&first.map(Item::of));
        out[4..].copy_from_slice(&next.map(Item::of)[1..3]);
    } else {
        out.copy_from_slice(&point.map(Item::of)[..SIZE]);
    }
}

#[inline(never)]
fn scatter_four(
    [blocks, next]: [&[Block]; 2],
    slot: Slot,
    patches: &[Placed],
    out: &mut [impl Item<f32>],
) {
    with_size!(slot, {
        for (lane, patch) in (0..4).zip(patches) {
            let mut out =
                &mut out[patch.first_vertex * slot.stride..][..blocks.len() * slot.stride];
            let mut blocks = blocks;
            if SIZE == 3 && slot.stride == 3 {
                let ((fours, rest), (twelves, last)) =
                    (blocks.as_chunks::<4>(), out.as_chunks_mut::<12>());
                for (four, out) in fours.iter().zip(twelves) {
                    // Four floats are quicker to copy than three. The next point overwrites the fourth.
                    for (k, block) in four[..3].iter().enumerate() {
                        put::<4>([&block.0[lane]; 2], out, 3 * k);
                    }
                    put::<3>([&four[3].0[lane]; 2], out, 9);
                }
                (blocks, out) = (rest, last);
            }
            for ((block, next), vertex) in blocks
                .iter()
                .zip(next)
                .zip(out.chunks_exact_mut(slot.stride))
            {
                put::<SIZE>([&block.0[lane], &next.0[lane]], vertex, slot.offset);
            }
        }
    })
}

#[inline(always)]
fn scatter(
    kernel: Kernel,
    ([tile, next], [width, height]): ([&[Block]; 2], [usize; 2]),
    slot: Slot,
    first: usize,
    out: &mut [impl Item<f32>],
) {
    let out = &mut out[first * slot.stride..][..width * height * slot.stride];
    let tile = &tile[..width.div_ceil(4) * height];
    match (slot.size, slot.stride) {
        (2, 2) if out.len() >= 16 => scatter_packed::<2>(kernel, tile, width, out),
        (3, 3) if out.len() >= 16 => scatter_packed::<3>(kernel, tile, width, out),
        (4, 4) if out.len() >= 16 => scatter_packed::<4>(kernel, tile, width, out),
        (1..=4, _) if width * height == 1 => {
            with_size!(slot, put::<SIZE>([&tile[0].0[0]; 2], out, slot.offset))
        }
        _ => with_size!(slot, scatter_apart::<SIZE>(tile, next, width, slot, out)),
    }
}

#[inline(never)]
fn scatter_apart<const SIZE: usize>(
    tile: &[Block],
    next: &[Block],
    width: usize,
    slot: Slot,
    out: &mut [impl Item<f32>],
) {
    let (mut at, mut left) = (slot.offset, width);
    for (block, next) in tile.iter().zip(next) {
        for k in 0..left.min(4) {
            put::<SIZE>([&block.0[k], &next.0[k]], out, at);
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
                    put::<SIZE>([point; 2], out, k * SIZE);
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
            put::<4>([point; 2], out, k * SIZE);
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
                        1 => put::<1>([&[u; 4]; 2], out, slot.start(vertex)),
                        _ => put::<2>([&[u, v, u, v]; 2], out, slot.start(vertex)),
                    }
                }
            }
        }
    }
}
