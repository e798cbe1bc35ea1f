//! What a mesh needs in all, added up before anything is written.

use crate::input::{Model, PatchSpec};
use crate::output::Primitive;

/// The most vertices in a mesh: as many as 32 bits can index.
pub const MAX_VERTICES: u64 = 1 << 32;

#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// This sum saturates, and the other sums then mean nothing.
    pub vertices: u64,
    /// The rows and the columns of all the grids.
    strips: u64,
    patches: u64,
    /// The highest orders, and the most grid points, along u and along v. They bound the working
    /// memory.
    pub(crate) orders: [usize; 2],
    pub(crate) grid_size: [usize; 2],
}

impl Totals {
    pub fn of(model: impl Model) -> Self {
        let mut totals = Self::default();
        (0..model.count()).for_each(|patch| totals.add(&model.spec(patch)));
        totals
    }

    #[inline(always)]
    pub fn add(&mut self, spec: &PatchSpec) {
        let size = spec.grid_size();
        let [across, down] = size.map(|points| points as u64);
        self.vertices = self.vertices.saturating_add(across.wrapping_mul(down));
        self.strips = self.strips.wrapping_add(across + down);
        self.patches += 1;
        self.orders = [0, 1].map(|k| self.orders[k].max(spec.orders[k]));
        self.grid_size = [0, 1].map(|k| self.grid_size[k].max(size[k]));
    }

    /// The length of a buffer with so many floats a vertex. `None` if an index would not fit in 32
    /// bits, or the buffer in memory.
    #[inline]
    pub fn floats(&self, stride: usize) -> Option<usize> {
        let vertices = Some(self.vertices).filter(|&vertices| vertices <= MAX_VERTICES)?;
        buffer_length(vertices, stride)
    }

    /// The length of the index buffer, with the same limits.
    #[inline]
    pub fn indices(&self, primitive: Primitive) -> Option<usize> {
        self.floats(0)?;
        // A grid of m by n points has 2mn − (m + n) lines, and mn − (m + n) + 1 cells.
        match primitive {
            Primitive::Lines => buffer_length(2 * self.vertices - self.strips, 2),
            _ => buffer_length(self.vertices + self.patches - self.strips, 6),
        }
    }
}

#[inline]
fn buffer_length(count: u64, each: usize) -> Option<usize> {
    let length = count.checked_mul(each as u64)?;
    (length <= isize::MAX as u64 / 4).then_some(length as usize)
}
