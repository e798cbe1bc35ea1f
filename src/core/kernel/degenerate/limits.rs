//! Finds one normal at a time, by the quickest method that is sure of it.

use super::Term;
use super::pole::Pole;
use super::taylor::Taylor;
use crate::base::block::Point;
use crate::base::map::MapView;
use crate::kernel::Kernel;

/// The specification's normal has length zero where ours is a limit. Unless normals are scaled to
/// length 1, none is shorter than this share of the patch's usual, so a shader can normalise it.
const SHORTEST: f64 = 1.0 / (1 << 20) as f64;

/// The normals of one patch.
pub struct Limits<'a> {
    map: &'a MapView<'a>,
    rational: bool,
    /// The usual length of the patch's normals, if they are not to be scaled to 1.
    true_length: Option<f32>,
    /// What is known of each edge so far, indexed by its axis and then by its end of the other axis.
    poles: [[Option<Option<Pole>>; 2]; 2],
    taylor: Taylor<'a>,
}

impl<'a> Limits<'a> {
    /// `scratch` has the map's `scratch_len`.
    #[inline(always)]
    pub fn new(
        kernel: Kernel,
        map: &'a MapView,
        rational: bool,
        true_length: Option<f32>,
        scratch: &'a mut [Term],
    ) -> Self {
        Self {
            map,
            rational,
            true_length,
            poles: [[None, None], [None, None]],
            taylor: Taylor::new(kernel, map, rational, scratch),
        }
    }

    /// The normal at these fractions of the domains. It is zero if the patch has no area.
    #[inline(never)]
    pub fn normal(&mut self, at: [f32; 2]) -> Point {
        let Some(([x, y, z], factor)) = self.direction(at.map(f64::from)) else {
            return [0.0; 4];
        };
        let per_length = (x * x + y * y + z * z).sqrt().recip();
        let scale = match self.true_length {
            None => per_length,
            Some(usual) => factor.max(SHORTEST * f64::from(usual) * per_length),
        };
        [x, y, z, 0.0].map(|value| (value * scale) as f32)
    }

    /// Also gives the factor that turns the result into the specification's normal.
    #[inline(always)]
    fn direction(&mut self, at: [f64; 2]) -> Option<([f64; 3], f64)> {
        if self.map.orders[0] == 1 || self.map.orders[1] == 1 {
            return None;
        }
        for along in 0..2 {
            let far = at[1 - along] == 1.0;
            if (far || at[1 - along] == 0.0)
                && let Some(pole) = self.poles[along][usize::from(far)]
                    .get_or_insert_with(|| Pole::find(self.map, self.rational, along, far))
                && let Some(normal) = pole.normal(at[along])
            {
                return Some((normal, 0.0));
            }
        }
        let term = self.taylor.lowest_term(at)?;
        // Its square might leave the range of a double.
        let size: f64 = term.vector.iter().map(|value| value.abs()).sum();
        Some((term.vector.map(|value| value / size), term.factor * size))
    }
}
