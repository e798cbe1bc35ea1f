//! `GL_AUTO_NORMAL`: the cross product of the two derivatives, and its limit where it vanishes.

use super::basis::{Side, Table, with_slopes};
use super::lanes::{
    Curve, Row, blend_apart, fractions, load, repeat, spread, store, swizzle, transpose,
};
use super::tangents::{Scales, Tangents, lower};
use super::{Kernel, Tile, unrolled};
use crate::internal::map::{Block, MapView, Point, net_len};
use fearless_simd::{f32x16, prelude::*};

/// How far into the patch to look for the limit normal, nearest first. The nearest is far above
/// the rounding of control points and far below what shading can show. Last comes no nudge.
const NUDGES: [f32; 4] = [1.0 / 4096.0, 1.0 / 256.0, 1.0 / 16.0, 0.0];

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
    const TURN: [u8; 4] = [1, 2, 0, 3];
    let product = swizzle(du * swizzle(dv, TURN) - swizzle(du, TURN) * dv, TURN);
    let Some(point) = point else { return product };
    let fourth = repeat(point.token(), &[0.0, 0.0, 0.0, 1.0]).simd_eq(1.0);
    fourth.select((point * point) * (point * point), product)
}

/// Turns cross products into normals, with one root and one division for 16 of them.
///
/// A product that may be nothing but rounding, or whose square overflows, is not sound, and
/// becomes NaN. Returns whether all were sound.
#[inline(always)]
pub fn scale<S: Simd>(
    simd: S,
    scales: &Scales,
    rational: bool,
    unit: bool,
    products: &mut [Block],
) -> bool {
    let Scales {
        noise, true_length, ..
    } = *scales;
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
        let factor = if unit {
            one / length2.sqrt()
        } else {
            one * true_length / excess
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
    pub kernel: Kernel,
    pub map: &'a MapView<'a>,
    pub tangents: Tangents<'a>,
    pub scales: &'a Scales,
    pub rational: bool,
    pub unit: bool,
}

impl Normals<'_> {
    /// Also gives the positions, as `sweep::tile` would: they take the same weights.
    #[inline(always)]
    pub fn tile(
        &self,
        tile: &Tile,
        tables: &[Table; 2],
        positions: &mut [Block],
        out: &mut [Block],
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
            self.mend_tile(tile, out);
        }
    }

    #[inline(never)]
    fn mend_tile(&self, tile: &Tile, out: &mut [Block]) {
        let [across, down] = [0, 1].map(|n| Side::new(tile, self.map, n));
        for (row, j) in out.chunks_exact_mut(tile.size[0]).zip(down.span.indices()) {
            self.mend_unsound(row, across.span.len() as usize, &|i| {
                [
                    across.fraction(across.span.first + i as i32),
                    down.fraction(j),
                ]
            });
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
            Curve::<ROOM>::new(),
            Curve::new(),
            Curve::new(),
            Curve::new(),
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

    /// Also gives the positions, as `sweep::points` would.
    #[inline(always)]
    pub fn points(&self, at: &[[f32; 2]], positions: &mut [Block], out: &mut [Block]) {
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
            self.mend_unsound(out, at.len(), &|k| {
                [0, 1].map(|n| self.map.domains[n].fraction(at[k][n]))
            });
        }
    }

    #[inline(always)]
    fn scale<S: Simd>(&self, simd: S, products: &mut [Block]) -> bool {
        scale(simd, self.scales, self.rational, self.unit, products)
    }

    /// Replaces those of the first `count` normals that were not sound.
    #[inline(never)]
    fn mend_unsound(&self, out: &mut [Block], count: usize, fractions: &dyn Fn(usize) -> [f32; 2]) {
        if self.scales.flat {
            return out.fill(Block::ZERO);
        }
        let normals = out.iter_mut().flat_map(|block| &mut block.0);
        for (k, normal) in normals.take(count).enumerate() {
            if normal[0].is_nan() {
                *normal = self.limit(fractions(k));
            }
        }
    }

    /// The normal where the cross product is not sound: that of a point just inside the patch.
    fn limit(&self, at: [f32; 2]) -> Point {
        let [u, v] = at.map(|t| NUDGES.map(|nudge| if t < 0.5 { t + nudge } else { t - nudge }));
        let (mut normals, mut products) = ([Block::ZERO], Block::ZERO);
        unrolled!(
            self.kernel,
            self.map.orders,
            [[4, 4]],
            |simd, orders, ROOM| {
                let inside = [spread(simd, u), spread(simd, v)];
                store(
                    Weights::<_, ROOM>::new(simd).cross(
                        &self.tangents,
                        self.rational,
                        orders,
                        inside,
                    ),
                    &mut products,
                );
                normals = [products];
                self.scale(simd, &mut normals);
            }
        );
        if let Some(&normal) = normals[0].0.iter().find(|normal| !normal[0].is_nan()) {
            return normal;
        }
        // Nothing nearby is sound either: the patch is a sliver, or the square overflowed.
        let product = products.0[3].map(f64::from);
        let scale = if self.unit {
            let length = product[..3].iter().map(|x| x * x).sum::<f64>().sqrt();
            length.max(f64::MIN_POSITIVE).recip()
        } else {
            self.scales.true_length.into()
        };
        product.map(|x| (x * scale) as f32)
    }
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
