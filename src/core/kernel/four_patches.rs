//! Evaluates a coarse grid on four patches of a low order at once.
//!
//! Here a vector holds the same point of each patch, not four points of one. A row of a coarse grid
//! is too short to fill vectors, and one small patch is a single chain of steps that each wait for
//! the last. Every value goes through the same operations as in a tile, and gets the same bits.

use super::basis::Table;
use super::degenerate::biquadratic::CrossNet;
use super::gather::{gather_four, point_of_four};
use super::lanes::{load, repeat, store};
use super::normals::{cross, scale};
use super::rim::edge_point;
use super::tangents::SlopesOfFour;
use super::{Kernel, vectorized};
use crate::base::map::{Block, Role};
use crate::input::Strided;
use fearless_simd::{f32x16, prelude::*};

/// Finer grids gain too little. Without vector instructions no grid gains, and the kernel,
/// which is then slow to compile, is left out.
pub const MOST_VERTICES: usize = if cfg!(any(
    target_feature = "sse2",
    target_arch = "aarch64",
    target_feature = "simd128"
)) {
    128
} else {
    0
};

/// Whether there is a kernel here for such maps, whose points have `size` floats, and whether it is
/// quicker than tiles on a grid of so many points.
#[inline]
pub fn suits([m, n]: [usize; 2], size: usize, role: Role, [width, height]: [usize; 2]) -> bool {
    let has_kernel = match role {
        Role::VertexAndNormal { .. } => size == 3 && matches!(m, 3 | 4),
        Role::Vertex | Role::Attribute => matches!(m, 2..=4),
    };
    has_kernel && m == n && height > 1 && width.saturating_mul(height) <= MOST_VERTICES
}

/// The control points of four patches, by their place along v and then along u.
type Nets<S, const ORDER: usize> = [[f32x16<S>; ORDER]; ORDER];

/// Four patches and their whole grid, which `suits` accepts. A grid of positions runs forwards.
pub struct FourPatches<'a> {
    pub kernel: Kernel,
    pub patches: &'a [Strided<'a>; 4],
    pub order: usize,
    /// The grid points along u and along v.
    pub size: [usize; 2],
    pub tables: [Table<'a>; 2],
}

impl FourPatches<'_> {
    /// Fills a block of `values` for each grid point, from control points of `floats` values.
    pub fn values(&self, floats: usize, has_rim: bool, values: &mut [Block]) {
        if const { MOST_VERTICES == 0 } {
            return;
        }
        let mut net = [Block::ZERO; 16];
        gather_four(
            self.kernel,
            self.patches,
            floats,
            self.order,
            &mut net[..self.order * self.order],
        );
        match self.order {
            2 => vectorized!(self.kernel, simd => self.sweep::<_, 2>(simd, &net, has_rim, values)),
            3 => vectorized!(self.kernel, simd => self.sweep::<_, 3>(simd, &net, has_rim, values)),
            _ => vectorized!(self.kernel, simd => self.sweep::<_, 4>(simd, &net, has_rim, values)),
        }
    }

    #[inline(always)]
    fn sweep<S: Simd, const ORDER: usize>(
        &self,
        simd: S,
        blocks: &[Block; 16],
        has_rim: bool,
        values: &mut [Block],
    ) {
        let mut net = [[f32x16::splat(simd, 0.0); ORDER]; ORDER];
        for (point, block) in net.as_flattened_mut().iter_mut().zip(blocks) {
            *point = load(simd, block);
        }
        let ([width, height], [across, down]) = (self.size, self.tables);
        for j in 0..height {
            let curve = blend_rows(&net, weights(down.values, j));
            for (i, value) in values[j * width..][..width].iter_mut().enumerate() {
                store(blend(curve, weights(across.values, i)), value);
            }
        }
        if has_rim {
            self.write_rim(&net, values);
        }
    }

    /// Fills a block of `positions` and of unit `normals` for each grid point. Returns false if some
    /// normals are left as NaN, for `Limits`.
    pub fn with_normals(&self, positions: &mut [Block], normals: &mut [Block]) -> bool {
        if const { MOST_VERTICES == 0 } {
            false
        } else if self.order == 3 {
            vectorized!(self.kernel, simd => {
                let slopes = self.products::<_, 3, 2>(simd, positions, normals);
                scale(slopes.noise, false, None, normals) || self.mend(simd, &slopes, normals)
            })
        } else {
            vectorized!(self.kernel, simd => {
                let slopes = self.products::<_, 4, 3>(simd, positions, normals);
                scale(slopes.noise, false, None, normals)
            })
        }
    }

    /// The positions and the cross products.
    #[inline(always)]
    fn products<S: Simd, const ORDER: usize, const LOW: usize>(
        &self,
        simd: S,
        positions: &mut [Block],
        products: &mut [Block],
    ) -> SlopesOfFour<S, ORDER, LOW> {
        let mut net = [[f32x16::splat(simd, 0.0); ORDER]; ORDER];
        for (j, row) in net.iter_mut().enumerate() {
            for (i, point) in row.iter_mut().enumerate() {
                *point = point_of_four::<S, 3>(simd, self.patches, i, j);
            }
        }
        let slopes = SlopesOfFour::new(&net);
        let ([width, height], [across, down]) = (self.size, self.tables);
        for j in 0..height {
            let (values_v, slopes_v) = (weights(down.values, j), weights(down.slopes, j));
            let curve = blend_rows(&net, values_v);
            let du = blend_rows(&slopes.along_u, values_v);
            let dv = blend_rows(&slopes.along_v, slopes_v);
            let row = positions[j * width..][..width]
                .iter_mut()
                .zip(&mut products[j * width..]);
            for (i, (position, product)) in row.enumerate() {
                let (values_u, slopes_u) = (weights(across.values, i), weights(across.slopes, i));
                store(blend(curve, values_u), position);
                store(
                    cross([blend(du, slopes_u), blend(dv, values_u)], None),
                    product,
                );
            }
        }
        self.write_rim(&net, positions);
        slopes
    }

    /// Mends what `CrossNet` can, and returns whether that was all.
    #[inline(always)]
    fn mend<S: Simd>(
        &self,
        simd: S,
        slopes: &SlopesOfFour<S, 3, 2>,
        normals: &mut [Block],
    ) -> bool {
        let (products, [across, down], mut all) = (CrossNet::new(slopes), self.tables, true);
        for (j, row) in normals.chunks_exact_mut(self.size[0]).enumerate() {
            let curve = products.row(repeat(simd, down.fraction(j)));
            for (i, block) in row.iter_mut().enumerate() {
                if load(simd, block).is_nan().any_true() {
                    let u = repeat(simd, across.fraction(i));
                    all &= products.mend(curve, u, block);
                }
            }
        }
        all
    }

    #[inline(always)]
    fn write_rim<S: Simd, const ORDER: usize>(
        &self,
        net: &Nets<S, ORDER>,
        positions: &mut [Block],
    ) {
        let ([width, height], [across, down]) = (self.size, self.tables);
        for end in [0, 1] {
            let row = &mut positions[end * (height - 1) * width..];
            write_edge(net[(ORDER - 1) * end], across.edges, 0..width, 1, row);
            let mut column = net[0];
            for (point, row) in column.iter_mut().zip(net) {
                *point = row[(ORDER - 1) * end];
            }
            write_edge(
                column,
                down.edges,
                1..height - 1,
                width,
                &mut positions[end * (width - 1)..],
            );
        }
    }
}

/// The weights of one point of a table.
#[inline(always)]
fn weights<const ORDER: usize>(table: &[Block], index: usize) -> [f32; ORDER] {
    let group = &table[index / 4 * ORDER..][..ORDER];
    std::array::from_fn(|k| group[k].0[index % 4][0])
}

#[inline(always)]
fn blend<S: Simd, const ORDER: usize>(
    points: [f32x16<S>; ORDER],
    weights: [f32; ORDER],
) -> f32x16<S> {
    let mut sum = points[0] * weights[0];
    for k in 1..ORDER {
        sum = points[k].mul_add(weights[k], sum);
    }
    sum
}

/// The control points of the curve that a net traces at one v.
#[inline(always)]
fn blend_rows<S: Simd, const M: usize, const N: usize>(
    net: &[[f32x16<S>; M]; N],
    weights: [f32; N],
) -> [f32x16<S>; M] {
    let mut curve = net[0];
    for (i, point) in curve.iter_mut().enumerate() {
        *point = blend(std::array::from_fn(|j| net[j][i]), weights);
    }
    curve
}

/// Overwrites the positions at these indices along an edge, which lie `step` blocks apart.
#[inline(always)]
fn write_edge<S: Simd, const ORDER: usize>(
    points: [f32x16<S>; ORDER],
    table: &[Block],
    indices: std::ops::Range<usize>,
    step: usize,
    out: &mut [Block],
) {
    let first = points[0];
    let mut range = (points[1] - first).abs();
    for &point in &points[2..] {
        range += (point - first).abs();
    }
    for index in indices {
        let weights = weights::<ORDER>(table, index);
        let position = edge_point(
            ORDER,
            range,
            #[inline(always)]
            |k| points[k],
            #[inline(always)]
            |k| f32x16::splat(first.token(), weights[k]),
        );
        store(position, &mut out[index * step]);
    }
}
