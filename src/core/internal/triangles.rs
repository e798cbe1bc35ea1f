//! The indices of a grid's triangles.

use std::ops::Add;

/// An integer that can index vertices.
pub trait Integer: Copy + Default + Add<Output = Self> {
    /// The number of vertices that it can tell apart.
    const LIMIT: u64;

    /// `vertex` is below the limit.
    fn of(vertex: usize) -> Self;

    fn indices(buffer: &mut [Self]) -> Indices<'_>;
}

impl Integer for u16 {
    const LIMIT: u64 = 1 << 16;

    fn of(vertex: usize) -> Self {
        vertex as Self
    }

    fn indices(buffer: &mut [Self]) -> Indices<'_> {
        Indices::Short(buffer)
    }
}

impl Integer for u32 {
    const LIMIT: u64 = 1 << 32;

    fn of(vertex: usize) -> Self {
        vertex as Self
    }

    fn indices(buffer: &mut [Self]) -> Indices<'_> {
        Indices::Long(buffer)
    }
}

/// A buffer for indices of either width. It is empty if none are wanted.
pub enum Indices<'a> {
    Short(&'a mut [u16]),
    Long(&'a mut [u32]),
}

impl Indices<'_> {
    /// Fills the start of the buffer for a grid of so many cells, and moves past that part.
    #[inline]
    pub(super) fn push_grid(&mut self, first_vertex: usize, cells: [usize; 2]) {
        match self {
            Self::Short([]) | Self::Long([]) => {}
            Self::Short(buffer) => push_grid(buffer, first_vertex, cells),
            Self::Long(buffer) => push_grid(buffer, first_vertex, cells),
        }
    }
}

/// Two triangles a cell, with the winding and the last vertex of `glEvalMesh2`'s quad.
fn push_grid<I: Integer>(buffer: &mut &mut [I], first_vertex: usize, [across, down]: [usize; 2]) {
    let (grid, rest) = std::mem::take(buffer).split_at_mut(6 * across * down);
    *buffer = rest;
    let (first_row, later_rows) = grid.split_at_mut(6 * across);
    for (cell, slots) in first_row.as_chunks_mut::<6>().0.iter_mut().enumerate() {
        let here = first_vertex + cell;
        let above = here + across + 1;
        *slots = [here + 1, here, above + 1, here, above, above + 1].map(I::of);
    }
    for (n, row) in later_rows.chunks_exact_mut(6 * across).enumerate() {
        let offset = I::of((n + 1) * (across + 1));
        for (slot, &index) in row.iter_mut().zip(&*first_row) {
            *slot = index + offset;
        }
    }
}
