//! `GL_AUTO_NORMAL`: the cross product of the two derivatives, and its limit where it vanishes.

use super::basis::{bernstein, shares};
use super::lanes::{
    Curve, Row, blend_apart, fractions, load, repeat, spread, store, swizzle, transpose,
};
use super::tangents::{Tangents, lower};
use super::{Kernel, Patch, Tile, unrolled};
use crate::eval::map::{Block, Domain, Net, Point};
use fearless_simd::{f32x16, prelude::*};

/// How far into the patch to look for the limit normal, nearest first. The nearest is far above
/// the rounding of control points and far below what shading can show. Last comes no nudge.
const NUDGES: [f32; 4] = [1.0 / 4096.0, 1.0 / 256.0, 1.0 / 16.0, 0.0];

/// The cross products of four points. `point` is given for a rational map, whose products come out
/// w⁴ times too long, with that factor as their fourth value.
#[inline(always)]
fn cross<S: Simd>([mut du, mut dv]: [f32x16<S>; 2], point: Option<f32x16<S>>) -> f32x16<S> {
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

/// The automatic normals of one patch.
#[derive(Clone, Copy)]
pub struct Normals<'a> {
    kernel: Kernel,
    tangents: &'a Tangents,
    domains: [Domain; 2],
    unit: bool,
}

impl<'a> Normals<'a> {
    #[inline(always)]
    pub fn new(kernel: Kernel, tangents: &'a Tangents, patch: &Patch) -> Self {
        Self {
            kernel,
            tangents,
            domains: patch.maps.get(patch.vertex).domains,
            unit: patch.unit_normals,
        }
    }

    /// `values` are the tables of the vertex map, and `slopes` those of its derivatives.
    #[inline(always)]
    pub fn tile(
        &self,
        tile: &Tile,
        values: [&[Block]; 2],
        slopes: [&[Block]; 2],
        out: &mut [Block],
    ) {
        let (tangents, size) = (self.tangents, tile.size());
        let sound = unrolled!(
            self.kernel,
            tangents.orders,
            [[3, 3], [4, 4]],
            |simd, orders, ROOM| {
                if tangents.rational {
                    rows::<_, ROOM, true>(simd, tangents, orders, size, [values, slopes], out)
                } else {
                    rows::<_, ROOM, false>(simd, tangents, orders, size, [values, slopes], out)
                }
                self.scale(simd, out)
            }
        );
        if !sound {
            let (over, [across, down]) = (tile.over(self.domains), tile.spans);
            for (row, j) in out.chunks_exact_mut(size[0]).zip(down.indices()) {
                self.settle(row, across.len() as usize, &|i| {
                    [
                        over[0].fraction(across.first + i as i32),
                        over[1].fraction(j),
                    ]
                });
            }
        }
    }

    /// Also gives the positions, as `sweep::points` would: they take the same weights.
    #[inline(always)]
    pub fn points(&self, net: &Net, at: &[[f32; 2]], positions: &mut [Block], out: &mut [Block]) {
        let (tangents, domains) = (self.tangents, self.domains);
        let sound = unrolled!(
            self.kernel,
            tangents.orders,
            [[3, 3], [4, 4]],
            small = 8,
            |simd, [m, n], ROOM| {
                let mut weights = Weights::<_, ROOM>::new(simd);
                for (group, (normal, position)) in out.iter_mut().zip(positions).enumerate() {
                    let at = fractions(simd, domains, at, group);
                    store(weights.cross(tangents, [m, n], at), normal);
                    let [across, down, ..] = &weights.0;
                    store(blend_apart(net, &across[..m], &down[..n]), position);
                }
                self.scale(simd, out)
            }
        );
        if !sound {
            self.settle(out, at.len(), &|k| {
                [0, 1].map(|n| domains[n].fraction(at[k][n]))
            });
        }
    }

    /// Turns cross products into normals, with one root and one division for 16 of them.
    ///
    /// A product that may be nothing but rounding, or whose square overflows, is not sound, and
    /// becomes NaN. Returns whether all were sound.
    #[inline(always)]
    fn scale<S: Simd>(&self, simd: S, products: &mut [Block]) -> bool {
        let Tangents {
            noise,
            true_length,
            rational,
            ..
        } = *self.tangents;
        let (unit, one) = (self.unit, f32x16::splat(simd, 1.0));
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

    /// Replaces those of the first `count` normals that were not sound.
    #[inline(never)]
    fn settle(&self, out: &mut [Block], count: usize, fractions: &dyn Fn(usize) -> [f32; 2]) {
        if self.tangents.flat {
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
        let tangents = self.tangents;
        let [u, v] = at.map(|t| NUDGES.map(|nudge| if t < 0.5 { t + nudge } else { t - nudge }));
        let (mut normals, mut products) = ([Block::ZERO], Block::ZERO);
        unrolled!(
            self.kernel,
            tangents.orders,
            [[4, 4]],
            |simd, orders, ROOM| {
                let inside = [spread(simd, u), spread(simd, v)];
                store(
                    Weights::<_, ROOM>::new(simd).cross(tangents, orders, inside),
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
            tangents.true_length.into()
        };
        product.map(|x| (x * scale) as f32)
    }
}

/// The cross products of a tile.
#[inline(always)]
fn rows<S: Simd, const ROOM: usize, const RATIONAL: bool>(
    simd: S,
    tangents: &Tangents,
    [m, n]: [usize; 2],
    [groups, rows]: [usize; 2],
    [values, slopes]: [[&[Block]; 2]; 2],
    out: &mut [Block],
) {
    let [low_m, low_n] = lower([m, n]);
    let [mut du, mut dv, mut point] = [Curve::<ROOM>::new(), Curve::new(), Curve::new()];
    let [along_u, along_v] = [tangents.slopes[0].blocks(), tangents.slopes[1].blocks()];
    for row in 0..rows {
        du.blend(simd, along_u, [low_m, n], values[1], row);
        dv.blend(simd, along_v, [m, low_n], slopes[1], row);
        if RATIONAL {
            point.blend(simd, tangents.centred.blocks(), [m, n], values[1], row);
        }
        let columns = values[0].chunks_exact(m).zip(slopes[0].chunks_exact(low_m));
        for (block, (across, low)) in out[row * groups..][..groups].iter_mut().zip(columns) {
            let point = if RATIONAL {
                Some(point.at_four(simd, across))
            } else {
                None
            };
            store(
                cross([du.at_four(simd, low), dv.at_four(simd, across)], point),
                block,
            );
        }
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
        [m, n]: [usize; 2],
        [u, v]: [f32x16<S>; 2],
    ) -> f32x16<S> {
        let ([across, down, low_across, low_down], [low_m, low_n]) = (&mut self.0, lower([m, n]));
        bernstein(shares(u), &mut across[..m]);
        bernstein(shares(v), &mut down[..n]);
        bernstein(shares(u), &mut low_across[..low_m]);
        bernstein(shares(v), &mut low_down[..low_n]);
        let du = blend_apart(&tangents.slopes[0], &low_across[..low_m], &down[..n]);
        let dv = blend_apart(&tangents.slopes[1], &across[..m], &low_down[..low_n]);
        let point = if tangents.rational {
            Some(blend_apart(&tangents.centred, &across[..m], &down[..n]))
        } else {
            None
        };
        cross([du, dv], point)
    }
}
