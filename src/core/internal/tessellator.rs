//! Whole grids as packed values and triangles, for renderers that have no evaluator.
//!
//! A call goes over its patches twice. A `Plan` adds up what they need, and all that can fail
//! fails there or in `Tessellator::reserve`. Only then is anything written.

use super::Dim;
use super::grid::{Grid, Span};
pub use super::kernel::packing::Strided;
use super::kernel::packing::{gather, scatter};
use super::kernel::{Evaluator, Kernel, four_patches, four_patches_memory, tile_memory};
use super::map::{Domain, Net, Role, net_len};
use super::memory::{Fallible, Inline};
use super::triangles::Indices;

/// The widest tile, which caps the working memory at under 2 MiB.
const TILE_WIDTH: usize = 256;
/// A tile of about this many points stays in the processor's first cache until it is packed.
const TILE_POINTS: usize = 1024;
/// A tile has no more rows than this, so that the table along v stays small too.
const TILE_HEIGHT: usize = 32;
/// Working memory up to this many blocks is on the stack. It serves a bicubic grid of 15 by 15.
const INLINE_BLOCKS: usize = 256;

/// One map and its grid, without the control points.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The number of values in a control point, from 1 to 4.
    pub size: usize,
    pub is_vertex_map: bool,
    pub domains: [Domain; 2],
    /// From 1 to `MAX_ORDER`.
    pub orders: [usize; 2],
    /// It `is_valid`.
    pub grid: Grid,
}

impl Shape {
    /// The grid points along u and along v.
    #[inline]
    fn points(&self) -> [usize; 2] {
        let [across, down] = self.grid.axes.map(|axis| axis.segments as usize + 1);
        [across, if self.grid.dim == Dim::Two { down } else { 1 }]
    }

    #[inline]
    pub fn has_normals(&self) -> bool {
        self.is_vertex_map && self.grid.dim == Dim::Two
    }

    #[inline]
    fn role(&self, wants_normals: bool) -> Role {
        if wants_normals && self.has_normals() {
            let rational = self.size == 4;
            Role::VertexAndNormal {
                rational,
                unit: true,
            }
        } else if self.is_vertex_map {
            Role::Vertex
        } else {
            Role::Attribute
        }
    }

    /// Whether patches of this shape, with their normals, are quicker four at a time.
    #[inline]
    fn suits_four_at_once(&self) -> bool {
        let [across, down] = self.points();
        (self.size, self.orders) == (3, [4, 4])
            && self.has_normals()
            && across.saturating_mul(down) <= four_patches::MOST_VERTICES
    }

    /// The width and height of its largest tile.
    #[inline]
    fn tile(&self) -> [usize; 2] {
        let [across, down] = self.points();
        let width = across.min(TILE_WIDTH);
        let rows = (TILE_POINTS >> width.ilog2()).min(TILE_HEIGHT);
        [width, down.min(rows)]
    }
}

/// What some patches need in all. A count that would overflow stays at its maximum.
#[derive(Clone, Copy, Default)]
pub struct Plan {
    pub vertices: u64,
    /// Each has two triangles.
    pub cells: u64,
    /// The orders of the largest net.
    orders: [usize; 2],
    /// The evaluator's memory, in blocks.
    memory: usize,
}

impl Plan {
    /// Adds `count` patches of this shape.
    #[inline(always)]
    pub fn add(&mut self, shape: &Shape, count: usize) {
        let [across, down] = shape.points().map(|points| points as u64);
        let more = |sum: u64, each: u64| sum.saturating_add(each.saturating_mul(count as u64));
        self.vertices = more(self.vertices, across * down);
        self.cells = more(self.cells, (across - 1) * (down - 1));
        if net_len(shape.orders) > net_len(self.orders) {
            self.orders = shape.orders;
        }
        let memory = tile_memory(shape.orders, shape.role(true), shape.tile());
        self.memory = self.memory.max(memory);
        if count >= 4 && shape.suits_four_at_once() {
            self.memory = self.memory.max(four_patches_memory(shape.points()));
        }
    }

    /// The lengths of the values, the normals and the indices, given the floats that a vertex has
    /// in the first two. `None` if an index would not fit in 32 bits, or a buffer in memory.
    #[inline]
    pub fn lengths(&self, [value_size, normal_size]: [usize; 2]) -> Option<[usize; 3]> {
        if self.vertices > 1 << 32 {
            return None;
        }
        let length = |count: u64| isize::try_from(4 * count).ok().map(|_| count as usize);
        Some([
            length(self.vertices * value_size as u64)?,
            length(self.vertices * normal_size as u64)?,
            length(self.cells * 6)?,
        ])
    }
}

/// The parts of the buffers that are still to be written. One that is not wanted is empty.
pub struct Output<'a> {
    values: &'a mut [f32],
    normals: &'a mut [f32],
    indices: Indices<'a>,
    /// The vertices so far.
    vertices: usize,
}

impl<'a> Output<'a> {
    /// Each is empty, or at least as long as `Plan::lengths` says. They are never read before they
    /// are written.
    #[inline]
    pub fn new(values: &'a mut [f32], normals: &'a mut [f32], indices: Indices<'a>) -> Self {
        Self {
            values,
            normals,
            indices,
            vertices: 0,
        }
    }

    /// Writes the indices of so many more patches, and returns the room for their values and normals.
    #[inline(always)]
    fn take(&mut self, shape: &Shape, patches: usize) -> [&'a mut [f32]; 2] {
        let [across, down] = shape.points();
        for _ in 0..patches {
            if down > 1 {
                self.indices
                    .push_grid(self.vertices, [across - 1, down - 1]);
            }
            self.vertices = self.vertices.wrapping_add(across * down);
        }
        let (count, size) = (patches * across * down, shape.size);
        [
            self.values
                .split_off_mut(..count * size)
                .unwrap_or_default(),
            self.normals.split_off_mut(..count * 3).unwrap_or_default(),
        ]
    }
}

/// The working memory of one call. It is large, so it should stay where it is made.
pub struct Tessellator {
    net: Net<Inline<4>>,
    /// Counts the nets, so that the evaluator can tell them apart.
    revision: u64,
    evaluator: Evaluator<Inline<INLINE_BLOCKS>>,
}

impl Tessellator {
    #[inline(always)]
    pub fn new(kernel: Kernel) -> Self {
        Self {
            net: Net::default(),
            revision: 0,
            evaluator: Evaluator::new(kernel),
        }
    }

    /// After this, `grids` cannot fail for any patch of the plan.
    #[inline]
    pub fn reserve(&mut self, plan: &Plan) -> Fallible {
        self.net.reshape(plan.orders)?;
        self.evaluator.reserve(plan.memory)
    }

    /// Adds the whole grids of patches of one shape to the output. The plan had them in one `add`.
    #[inline]
    pub fn grids<'p, P>(
        &mut self,
        shape: &Shape,
        patches: &'p [P],
        points: impl Fn(&'p P) -> Strided<'p>,
        out: &mut Output,
    ) -> Fallible {
        let by_fours = shape.suits_four_at_once() && !out.normals.is_empty();
        for some in patches.chunks(4) {
            if let [a, b, c, d] = some
                && by_fours
                && self.four_grids(shape, &[a, b, c, d].map(&points), out)?
            {
                continue;
            }
            for patch in some {
                self.grid(shape, &points(patch), out)?;
            }
        }
        Ok(())
    }

    /// Returns false, and adds nothing, if these patches have to go one by one.
    fn four_grids(
        &mut self,
        shape: &Shape,
        patches: &[Strided; 4],
        out: &mut Output,
    ) -> Fallible<bool> {
        self.net.reshape(shape.orders)?;
        let like = self
            .net
            .view(shape.domains, shape.role(true), self.revision);
        if !self.evaluator.four_patches(patches, &like, &shape.grid)? {
            return Ok(false);
        }
        let [values, normals] = out.take(shape, 4);
        four_patches::scatter(self.evaluator.normals(), normals);
        if !values.is_empty() {
            four_patches::scatter(self.evaluator.values(), values);
        }
        Ok(true)
    }

    fn grid(&mut self, shape: &Shape, points: &Strided, out: &mut Output) -> Fallible {
        let mut out = out.take(shape, 1);
        if out[0].is_empty() && out[1].is_empty() {
            return Ok(());
        }
        self.load(shape, points)?;
        let map = self
            .net
            .view(shape.domains, shape.role(!out[1].is_empty()), self.revision);
        let ([across, down], tile) = (shape.points(), shape.tile());
        for (i, width) in pieces(across, tile[0]) {
            for (j, height) in pieces(down, tile[1]) {
                let span =
                    |first: usize, len: usize| Span::new(first as i32, (first + len - 1) as i32);
                self.evaluator
                    .tile(&map, &shape.grid, [span(i, width), span(j, height)])?;
                // Rows that follow one another in the output are packed in one go.
                let rows = if width == across { height } else { 1 };
                for (row, _) in pieces(height, rows) {
                    self.pack(
                        row,
                        [width, rows],
                        (j + row) * across + i,
                        shape.size,
                        &mut out,
                    );
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn load(&mut self, shape: &Shape, points: &Strided) -> Fallible {
        let (kernel, net) = (self.evaluator.kernel(), self.net.reshape(shape.orders)?);
        gather(kernel, points, shape.size, shape.orders, net);
        self.revision += 1;
        Ok(())
    }

    /// Writes the values and normals of `count` points anywhere. A failure writes nothing.
    pub fn list(
        &mut self,
        shape: &Shape,
        points: &Strided,
        count: usize,
        parameters: impl Fn(usize) -> [f32; 2],
        mut out: [&mut [f32]; 2],
    ) -> Fallible {
        self.load(shape, points)?;
        let map = self
            .net
            .view(shape.domains, shape.role(!out[1].is_empty()), self.revision);
        let mut run = [[0.0; 2]; TILE_WIDTH];
        for (first, width) in pieces(count, TILE_WIDTH) {
            for (k, at) in run[..width].iter_mut().enumerate() {
                *at = parameters(first + k);
            }
            // Only the first run allocates, as none is longer.
            self.evaluator.points(&map, None, &run[..width])?;
            self.pack(0, [width, 1], first, shape.size, &mut out);
        }
        Ok(())
    }

    /// Writes `rows` of the evaluator's tile, from `first_row` on, as the vertices from `first` on.
    #[inline(always)]
    fn pack(
        &self,
        first_row: usize,
        [width, rows]: [usize; 2],
        first: usize,
        size: usize,
        [values, normals]: &mut [&mut [f32]; 2],
    ) {
        let (kernel, groups) = (self.evaluator.kernel(), width.div_ceil(4));
        let (blocks, count) = (
            first_row * groups..(first_row + rows) * groups,
            rows * width,
        );
        if !normals.is_empty() {
            let out = &mut normals[first * 3..][..count * 3];
            scatter(
                kernel,
                &self.evaluator.normals()[blocks.clone()],
                width,
                3,
                out,
            );
        }
        if !values.is_empty() {
            let out = &mut values[first * size..][..count * size];
            scatter(kernel, &self.evaluator.values()[blocks], width, size, out);
        }
    }
}

/// Cuts `0..total` into pieces of at most `most`, and gives the start and the length of each.
#[inline(always)]
fn pieces(total: usize, most: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, len) = (next, most.min(total - next));
        next += len;
        (len > 0).then_some((start, len))
    })
}
