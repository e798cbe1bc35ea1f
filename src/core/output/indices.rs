//! The indices of a grid's triangles or lines.

use super::Item;
use crate::input::Model;
use std::ops::Add;

/// What the indices of a mesh make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Primitive {
    /// Two triangles for each cell of a surface. They turn as the quads of `glEvalMesh2` do:
    /// clockwise, seen from the side that the normals point to.
    TrianglesCw,
    /// The same triangles, counter-clockwise. Each still ends on its quad's last vertex.
    TrianglesCcw,
    /// The lines of `glEvalMesh2(GL_LINE)`, or of a curve, as pairs for `GL_LINES`: each row's
    /// along u, and then each column's along v.
    Lines,
}

/// An integer that can index vertices.
pub trait Integer: Copy + Default + Add<Output = Self> {
    /// The number of vertices that it can tell apart.
    const LIMIT: u64;

    /// `vertex` is below the limit.
    fn from_vertex(vertex: u32) -> Self;
}

impl Integer for u16 {
    const LIMIT: u64 = 1 << 16;

    #[inline(always)]
    fn from_vertex(vertex: u32) -> Self {
        vertex as Self
    }
}

impl Integer for u32 {
    const LIMIT: u64 = 1 << 32;

    #[inline(always)]
    fn from_vertex(vertex: u32) -> Self {
        vertex
    }
}

/// Fills `out` with the indices of a model. It is as long as the model's `Totals` say, or empty.
#[inline(always)]
pub fn write_indices<I: Integer>(
    model: impl Model,
    primitive: Primitive,
    mut out: &mut [impl Item<I>],
) {
    let mut first = 0u32;
    for patch in 0..model.count() {
        if out.is_empty() {
            return;
        }
        let [across, down] = model.spec(patch).grid_size().map(|points| points as u32);
        let (here, right, above) = (first, first + 1, first.wrapping_add(across));
        let (cells, diagonal) = ([across - 1, down - 1], above.wrapping_add(1));
        // Both triangles end on the last vertex of `glEvalMesh2`'s quad.
        out = match primitive {
            Primitive::TrianglesCw => repeat(
                [right, here, diagonal, here, above, diagonal],
                cells,
                [1, across],
                out,
            ),
            Primitive::TrianglesCcw => repeat(
                [here, right, diagonal, above, here, diagonal],
                cells,
                [1, across],
                out,
            ),
            Primitive::Lines => {
                let rest = repeat([here, right], [across - 1, down], [1, across], out);
                repeat([here, above], [down - 1, across], [across, 1], rest)
            }
        };
        first = first.wrapping_add(across.wrapping_mul(down));
    }
}

/// Writes `strips` strips of `length` copies of a cell or a line, and returns the rest of `out`.
/// `steps` are the vertices from one copy to the next, and from one strip to the next.
#[inline(always)]
fn repeat<I: Integer, T: Item<I>, const N: usize>(
    first: [u32; N],
    [length, strips]: [u32; 2],
    steps: [u32; 2],
    mut out: &mut [T],
) -> &mut [T] {
    for strip in 0..strips {
        let (copies, rest) = out.split_at_mut(N * length as usize);
        let mut vertices = first.map(|vertex| vertex.wrapping_add(strip * steps[1]));
        for copy in copies.as_chunks_mut::<N>().0 {
            *copy = vertices.map(|vertex| T::of(I::from_vertex(vertex)));
            vertices = vertices.map(|vertex| vertex.wrapping_add(steps[0]));
        }
        out = rest;
    }
    out
}
