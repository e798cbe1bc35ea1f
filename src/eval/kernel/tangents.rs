//! The nets of a vertex map's two derivatives, scaled so that normals neither overflow nor vanish.

use super::lanes::{load, spread, store};
use super::{Kernel, Patch, unrolled};
use crate::eval::map::{Block, Net, Point};
use crate::sys::memory::Fallible;
use fearless_simd::{f32x16, prelude::*};

/// The bounds on `Tangents::noise`.
const NOISE: (f32, f32) = (1e-6, 1e-4);

#[derive(Default)]
pub struct Tangents {
    /// Of the map that these were made from; no map has revision 0.
    revision: u64,
    /// Of the vertex map.
    pub orders: [usize; 2],
    /// Differences of control points along u and along v, each scaled to a largest value of 1.
    /// On a collapsed edge these are exactly zero, which differences of sums would not be.
    pub slopes: [Net; 2],
    pub rational: bool,
    /// A rational map's net, moved to the origin and scaled to a size and weights of 1.
    pub centred: Net,
    /// Undoes the scaling of a cross product.
    pub true_length: f32,
    /// A scaled cross product shorter than this may be nothing but rounding.
    pub noise: f32,
    /// The patch is a curve or a point, and has no normal anywhere.
    pub flat: bool,
}

impl Tangents {
    pub fn slope_orders(&self) -> [usize; 2] {
        lower(self.orders)
    }

    #[inline]
    pub fn prepare(&mut self, kernel: Kernel, patch: &Patch) -> Fallible {
        let revision = patch.maps.revision(patch.vertex);
        if self.revision != revision {
            self.revision = 0;
            self.rational = patch.vertex.size() == 4;
            self.derive(kernel, &patch.maps.get(patch.vertex).net)?;
            self.revision = revision;
        }
        Ok(())
    }

    fn derive(&mut self, kernel: Kernel, net: &Net) -> Fallible {
        self.orders = net.orders();
        let (net, size, distance) = if self.rational {
            let (size, distance) = centre(net, &mut self.centred)?;
            (&self.centred, size, distance)
        } else {
            (net, 1.0, largest(&net.point(0, 0)[..3]))
        };
        let ([m, n], [low_m, low_n]) = (self.orders, lower(self.orders));
        let [along_u, along_v] = &mut self.slopes;
        along_u.reshape([low_m, n])?;
        along_v.reshape([m, low_n])?;
        let [u, v] = unrolled!(kernel, [m, n], [[4, 4]], |simd, orders, _ROOM| {
            let u = differences::<_, 0>(simd, net, orders, along_u);
            [u, differences::<_, 1>(simd, net, orders, along_v)]
        });
        let degrees = ((self.orders[0] - 1) * (self.orders[1] - 1)) as f64;
        self.true_length = (degrees * f64::from(u) * f64::from(v) * size * size) as f32;
        self.flat = u == 0.0 || v == 0.0;
        // Points meant to coincide differ by a rounding of their distance from the origin.
        self.noise = (4.0 * f32::EPSILON * distance / u.min(v)).clamp(NOISE.0, NOISE.1);
        Ok(())
    }
}

/// The orders of the derivatives. That of a constant is the constant zero.
#[inline(always)]
pub fn lower(orders: [usize; 2]) -> [usize; 2] {
    [orders[0].max(2) - 1, orders[1].max(2) - 1]
}

fn largest(values: &[f32]) -> f32 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// Fills `out` with the scaled differences along an axis, and returns the scale taken out.
#[inline(always)]
fn differences<S: Simd, const AXIS: usize>(
    simd: S,
    net: &Net,
    orders: [usize; 2],
    out: &mut Net,
) -> f32 {
    let mut size = orders;
    size[AXIS] -= 1;
    if size[AXIS] == 0 {
        out.blocks_mut().fill(Block::ZERO);
        return 0.0;
    }
    let (pitch, out_pitch) = (orders[0].div_ceil(4), size[0].div_ceil(4));
    let blocks = &net.blocks()[..pitch * orders[1]];
    let out = &mut out.blocks_mut()[..out_pitch * size[1]];
    let (zero, places) = (f32x16::splat(simd, 0.0), spread(simd, [0.0, 1.0, 2.0, 3.0]));
    let mut most = zero;
    for j in 0..size[1] {
        for b in 0..out_pitch {
            let here = load(simd, &blocks[j * pitch + b]);
            let next = if AXIS == 0 {
                here.slide::<4>(load(simd, &blocks[j * pitch + (b + 1).min(pitch - 1)]))
            } else {
                load(simd, &blocks[(j + 1) * pitch + b])
            };
            let in_row = places.simd_lt((size[0] - 4 * b) as f32);
            let difference = in_row.select(next - here, zero);
            most = most.max(difference.abs());
            store(difference, &mut out[j * out_pitch + b]);
        }
    }
    let most = most.reduce_max();
    let scale = most.max(f32::MIN_POSITIVE);
    for block in out {
        store(load(simd, block) * scale.recip(), block);
    }
    if most == 0.0 { 0.0 } else { scale }
}

/// Moves and scales a rational net, which turns none of its normals and keeps the quotient rule
/// from cancelling. Returns the size taken out, and how many sizes away the net was.
fn centre(net: &Net, out: &mut Net) -> Fallible<(f64, f32)> {
    let heavier = |a: Point, b: Point| if b[3].abs() > a[3].abs() { b } else { a };
    let heaviest = net
        .points()
        .fold([0.0, 0.0, 0.0, f32::MIN_POSITIVE], heavier);
    let per_weight = f64::from(heaviest[3]).recip();
    let origin = [0, 1, 2].map(|k| f64::from(heaviest[k]) * per_weight);
    let moved =
        |p: Point| [0, 1, 2].map(|k| (f64::from(p[k]) - f64::from(p[3]) * origin[k]) * per_weight);
    let size = net
        .points()
        .flat_map(moved)
        .fold(f64::MIN_POSITIVE, |most, x| x.abs().max(most));
    let per_size = size.recip();
    out.fill(net.orders(), |i, j| {
        let point = net.point(i, j);
        let [x, y, z] = moved(point).map(|x| (x * per_size) as f32);
        [x, y, z, (f64::from(point[3]) * per_weight) as f32]
    })?;
    Ok((size, largest(&origin.map(|x| (x * per_size) as f32))))
}
