//! `GL_AUTO_NORMAL`: the cross product of the two derivatives, scaled to a normal.

use super::basis::{Table, with_slopes};
use super::degenerate::biquadratic::CrossNet;
use super::degenerate::{Limits, Term};
use super::lanes::{
    IsoCurve, Row, TURN, blend_apart, fractions, is_fourth, load, repeat, store, swizzle, transpose,
};
use super::tangents::{Scales, SlopesOfFour, Tangents, lower};
use super::{Kernel, Tile, unrolled, vectorized};
use crate::base::map::{Block, MapView, Role, net_len};
use fearless_simd::{f32x16, prelude::*};

/// The cross products of four points. `point` is given for a rational map, whose products come out
/// w⁴ times too long, with that factor as their fourth value.
#[inline(always)]
pub fn cross<S: Simd>([mut du, mut dv]: [f32x16<S>; 2], point: Option<f32x16<S>>) -> f32x16<S> {
    if let Some(point) = point {
        // The quotient rule without its division by w², which would fail at infinity.
        let w = swizzle(point, [3; 4]);
        du = du * w - swizzle(du, [3; 4]) * point;
        dv = dv * w - swizzle(dv, [3; 4]) * point;
    }
    let product = swizzle(du * swizzle(dv, TURN) - swizzle(du, TURN) * dv, TURN);
    let Some(point) = point else { return product };
    is_fourth(point.token()).select((point * point) * (point * point), product)
}

/// Turns cross products into normals, with one root and one division for 16 of them.
///
/// A product that is no longer than the `noise` of its place in a block, or whose square overflows,
/// is not sound, and becomes NaN. Returns whether all were sound.
/// With a `true_length` from `Scales`, the normals are not scaled to length 1.
#[inline(always)]
pub fn scale<S: Simd>(
    noise: f32x16<S>,
    rational: bool,
    true_length: Option<f32>,
    products: &mut [Block],
) -> bool {
    let simd = noise.token();
    let one = f32x16::splat(simd, 1.0);
    let mut all_sound = one.simd_eq(one);
    for blocks in products.chunks_mut(4) {
        let last = blocks.len() - 1;
        let four = [
            load(simd, &blocks[0]),
            load(simd, &blocks[last.min(1)]),
            load(simd, &blocks[last.min(2)]),
            load(simd, &blocks[last]),
        ];
        let [x, y, z, excess] = transpose(four);
        let length2 = x.mul_add(x, y.mul_add(y, z * z));
        let excess = if rational { excess } else { one };
        let sound = length2.simd_gt(excess * (noise * noise)) & length2.simd_lt(f32::INFINITY);
        all_sound &= sound;
        let factor = match true_length {
            None => one / length2.sqrt(),
            Some(length) => one * length / excess,
        };
        let factor = sound.select(factor, f32x16::splat(simd, f32::NAN));
        store(four[3] * swizzle(factor, [3; 4]), &mut blocks[last]);
        store(four[2] * swizzle(factor, [2; 4]), &mut blocks[last.min(2)]);
        store(four[1] * swizzle(factor, [1; 4]), &mut blocks[last.min(1)]);
        store(four[0] * swizzle(factor, [0; 4]), &mut blocks[0]);
    }
    all_sound.all_true()
}

/// The automatic normals of one patch.
pub struct Normals<'a> {
    kernel: Kernel,
    map: &'a MapView<'a>,
    tangents: Tangents<'a>,
    scales: Scales,
    rational: bool,
    unit: bool,
}

impl<'a> Normals<'a> {
    /// `tangents` and `scales` come from `derive`. Gives `None` if the map's role has no normals.
    #[inline(always)]
    pub fn of(
        kernel: Kernel,
        map: &'a MapView,
        tangents: &'a [Block],
        scales: Scales,
    ) -> Option<Self> {
        let Role::VertexAndNormal { rational, unit } = map.role else {
            return None;
        };
        Some(Self {
            kernel,
            map,
            tangents: Tangents::new(tangents, map.orders),
            scales,
            rational,
            unit,
        })
    }

    /// Evaluates a tile's normals, and also its positions, which take the same weights.
    #[inline(always)]
    pub(super) fn tile(
        &self,
        tile: &Tile,
        tables: &[Table; 2],
        positions: &mut [Block],
        out: &mut [Block],
        scratch: &mut [Term],
    ) {
        let sound = unrolled!(
            self.kernel,
            self.map.orders,
            [[3, 3], [4, 4]],
            |simd, orders, ROOM| {
                if self.rational {
                    self.rows::<_, ROOM, true>(simd, orders, tile.size, tables, positions, out)
                } else {
                    self.rows::<_, ROOM, false>(simd, orders, tile.size, tables, positions, out)
                }
                self.scale(simd, out)
            }
        );
        if !sound {
            self.mend(
                Places::Tile(tables),
                tile.spans[0].len() as usize,
                out,
                scratch,
            );
        }
    }

    /// The positions and the cross products of a tile.
    #[inline(always)]
    fn rows<S: Simd, const ROOM: usize, const RATIONAL: bool>(
        &self,
        simd: S,
        [m, n]: [usize; 2],
        [groups, rows]: [usize; 2],
        &[across, down]: &[Table; 2],
        positions: &mut [Block],
        products: &mut [Block],
    ) {
        let [low_m, low_n] = lower([m, n]);
        let net = &self.map.blocks[..net_len([m, n])];
        let Tangents {
            slopes: [along_u, along_v],
            centred,
        } = self.tangents.trimmed([m, n]);
        let (mut positions, mut products) = (positions, &mut products[..groups * rows]);
        positions = &mut positions[..products.len()];
        let (values_u, slopes_u) = (
            &across.values[..groups * m],
            &across.slopes[..groups * low_m],
        );
        let [mut curve, mut du, mut dv, mut point] = [
            IsoCurve::<ROOM>::new(),
            IsoCurve::new(),
            IsoCurve::new(),
            IsoCurve::new(),
        ];
        for row in 0..rows {
            let values_v = &down.values[row / 4 * n..][..n];
            curve.blend(simd, net, [m, n], values_v, row);
            du.blend(simd, along_u, [low_m, n], values_v, row);
            dv.blend(
                simd,
                along_v,
                [m, low_n],
                &down.slopes[row / 4 * low_n..],
                row,
            );
            if RATIONAL {
                point.blend(simd, centred, [m, n], values_v, row);
            }
            let positions = positions.split_off_mut(..groups).unwrap_or_default();
            let products = products.split_off_mut(..groups).unwrap_or_default();
            let columns = values_u.chunks_exact(m).zip(slopes_u.chunks_exact(low_m));
            for ((position, product), (values, low)) in
                positions.iter_mut().zip(products).zip(columns)
            {
                let point = if RATIONAL {
                    Some(point.at_four(simd, values))
                } else {
                    None
                };
                let derivatives = [du.at_four(simd, low), dv.at_four(simd, values)];
                store(curve.at_four(simd, values), position);
                store(cross(derivatives, point), product);
            }
        }
    }

    /// Evaluates the normals and the positions of a list of points.
    #[inline(always)]
    pub fn points(
        &self,
        at: &[[f32; 2]],
        positions: &mut [Block],
        out: &mut [Block],
        scratch: &mut [Term],
    ) {
        let sound = unrolled!(
            self.kernel,
            self.map.orders,
            [[3, 3], [4, 4]],
            small = 8,
            |simd, [m, n], ROOM| {
                let mut weights = Weights::<_, ROOM>::new(simd);
                let (net, domains) = (&self.map.blocks[..net_len([m, n])], self.map.domains);
                let (tangents, rational) = (self.tangents.trimmed([m, n]), self.rational);
                for (group, (normal, position)) in out.iter_mut().zip(positions).enumerate() {
                    let at = fractions(simd, domains, at, group);
                    store(weights.cross(&tangents, rational, [m, n], at), normal);
                    let [across, down, ..] = &weights.0;
                    store(blend_apart(net, &across[..m], &down[..n]), position);
                }
                self.scale(simd, out)
            }
        );
        if !sound {
            self.mend(Places::Points(at), at.len(), out, scratch);
        }
    }

    /// Replaces the NaNs among the normals, which lie in rows of `width` points.
    #[inline(never)]
    fn mend(&self, places: Places, width: usize, out: &mut [Block], scratch: &mut [Term]) {
        let is_biquadratic = self.map.orders == [3, 3] && !self.rational && self.unit;
        if is_biquadratic && self.mend_biquadratic(places, width.div_ceil(4), out) {
            return;
        }
        let mut limits = Limits::new(
            self.kernel,
            self.map,
            self.rational,
            self.true_length(),
            scratch,
        );
        for (j, row) in out.chunks_exact_mut(width.div_ceil(4)).enumerate() {
            for (group, Block(four)) in row.iter_mut().enumerate() {
                if !(four[0][0] + four[1][0] + four[2][0] + four[3][0]).is_nan() {
                    continue;
                }
                for (i, normal) in (4 * group..width).zip(four) {
                    if normal[0].is_nan() {
                        *normal = limits.normal(match places {
                            Places::Tile([across, down]) => {
                                [across.fraction(i)[0], down.fraction(j)[0]]
                            }
                            Places::Points(at) => {
                                [0, 1].map(|k| self.map.domains[k].fraction(at[i][k]))
                            }
                        });
                    }
                }
            }
        }
    }

    /// Mends what `CrossNet` can, in rows of so many blocks, and returns whether that was all.
    fn mend_biquadratic(&self, places: Places, groups: usize, out: &mut [Block]) -> bool {
        vectorized!(self.kernel, simd => {
            let mut net = [[f32x16::splat(simd, 0.0); 3]; 3];
            for (row, block) in net.iter_mut().zip(&self.map.blocks[..3]) {
                for (four_times, point) in row.iter_mut().zip(&block.0) {
                    *four_times = repeat(simd, point);
                }
            }
            let (products, mut all) = (CrossNet::new(&SlopesOfFour::new(&net)), true);
            for (j, row) in out.chunks_exact_mut(groups).enumerate() {
                let mut curve = None;
                for (group, block) in row.iter_mut().enumerate() {
                    if !load(simd, block).is_nan().any_true() {
                        continue;
                    }
                    let [u, v] = match places {
                        Places::Tile([across, down]) => {
                            [load(simd, &across.fractions[group]), repeat(simd, down.fraction(j))]
                        }
                        Places::Points(at) => {
                            curve = None;
                            fractions(simd, self.map.domains, at, group)
                        }
                    };
                    let curve = curve.get_or_insert_with(#[inline(always)] || products.row(v));
                    all &= products.mend(*curve, u, block);
                }
            }
            all
        })
    }

    #[inline(always)]
    fn true_length(&self) -> Option<f32> {
        (!self.unit).then_some(self.scales.true_length)
    }

    #[inline(always)]
    fn scale<S: Simd>(&self, simd: S, products: &mut [Block]) -> bool {
        let noise = f32x16::splat(simd, self.scales.noise);
        scale(noise, self.rational, self.true_length(), products)
    }
}

/// Where some normals lie: on a tile with these tables, or in one row at these parameters.
#[derive(Clone, Copy)]
enum Places<'a> {
    Tile(&'a [Table<'a>; 2]),
    Points(&'a [[f32; 2]]),
}

/// Room for the weights of four points: along u and v, for the map and for its derivatives.
struct Weights<S: Simd, const ROOM: usize>([Row<f32x16<S>, ROOM>; 4]);

impl<S: Simd, const ROOM: usize> Weights<S, ROOM> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let zero = f32x16::splat(simd, 0.0);
        Self([
            Row::new(zero),
            Row::new(zero),
            Row::new(zero),
            Row::new(zero),
        ])
    }

    #[inline(always)]
    fn cross(
        &mut self,
        tangents: &Tangents,
        rational: bool,
        [m, n]: [usize; 2],
        [u, v]: [f32x16<S>; 2],
    ) -> f32x16<S> {
        let ([across, down, low_across, low_down], [low_m, low_n]) = (&mut self.0, lower([m, n]));
        with_slopes(u, &mut across[..m], &mut low_across[..low_m]);
        with_slopes(v, &mut down[..n], &mut low_down[..low_n]);
        let du = blend_apart(tangents.slopes[0], &low_across[..low_m], &down[..n]);
        let dv = blend_apart(tangents.slopes[1], &across[..m], &low_down[..low_n]);
        let point = if rational {
            Some(blend_apart(tangents.centred, &across[..m], &down[..n]))
        } else {
            None
        };
        cross([du, dv], point)
    }
}
