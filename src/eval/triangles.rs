//! A whole grid as packed values and triangles, for renderers that have no evaluator.

use super::Dim;
use super::grid::Grid;
use super::kernel::{Kernel, Patch, Tessellator, row_stride};
use super::map::{Domain, Maps, Point};
use super::mesh::Span;
use super::target::{Channel, Switch, Switches, Target};
use crate::sys::memory::Fallible;
use std::mem::MaybeUninit;

/// The size of a tile, which caps the working memory at under 2 MiB.
const TILE: [usize; 2] = [256, 32];

/// One map and its grid.
pub struct Shape {
    /// The number of values in a control point, from 1 to 4.
    pub size: usize,
    pub is_vertex_map: bool,
    pub domains: [Domain; 2],
    pub orders: [usize; 2],
    pub grid: Grid,
}

/// Each is empty, or as long as `Shape::lengths` says.
pub struct Buffers<'a> {
    pub values: &'a mut [MaybeUninit<f32>],
    pub normals: &'a mut [MaybeUninit<f32>],
    pub indices: &'a mut [MaybeUninit<u32>],
}

impl Shape {
    fn spans(&self) -> [Span; 2] {
        let [across, down] = self.grid.axes.map(|axis| Span::new(0, axis.segments));
        match self.grid.dim {
            Dim::One => [across, Span::new(0, 0)],
            Dim::Two => [across, down],
        }
    }

    /// The lengths of the values, the normals and the indices. `None` if an index would not fit in
    /// 32 bits, or a buffer in memory.
    pub fn lengths(&self) -> Option<[usize; 3]> {
        let [width, height] = self.spans().map(Span::len);
        u32::try_from(width * height - 1).ok()?;
        let has_normals = self.is_vertex_map && self.grid.dim == Dim::Two;
        let length = |count: u64| isize::try_from(4 * count).ok().map(|_| count as usize);
        Some([
            length(width * height * self.size as u64)?,
            length(width * height * 3 * u64::from(has_normals))?,
            length((width - 1) * (height - 1) * 6)?,
        ])
    }

    /// The channel that carries the values, and its target.
    fn source(&self) -> (Channel, Target) {
        if self.is_vertex_map {
            (
                Channel::Vertex,
                Target::vertex(self.grid.dim, self.size == 4),
            )
        } else {
            (Channel::Color, Target::color(self.grid.dim))
        }
    }

    /// Copies the control points, for `fill`.
    pub fn load(&self, point: impl Fn(usize, usize) -> Point) -> Fallible<Maps> {
        let mut maps = Maps::initial()?;
        let map = maps.edit(self.source().1);
        map.domains = self.domains;
        map.net.fill(self.orders, point)?;
        Ok(maps)
    }

    /// A failure writes nothing.
    pub fn fill(&self, maps: &Maps, out: Buffers) -> Fallible {
        let (dim, (channel, target)) = (self.grid.dim, self.source());
        let mut switches = Switches::default();
        // An attribute is evaluated beside the initial vertex map.
        switches.set(Target::vertex(dim, false).into(), true);
        switches.set(target.into(), true);
        switches.set(Switch::AUTO_NORMAL, !out.normals.is_empty());
        let patch = Patch::new(maps, switches, dim).expect("a vertex map is enabled");

        let ([across, down], mut tessellator) = (self.spans(), Tessellator::new(Kernel::best()));
        for columns in across.pieces(TILE[0], 0) {
            for rows in down.pieces(TILE[1], 0) {
                // Only the first tile allocates, as none is larger.
                tessellator.tile(&patch, &self.grid, [columns, rows])?;
                let pack = |channel, size, out: &mut [MaybeUninit<f32>]| {
                    self.pack(&tessellator, channel, [columns, rows], size, out)
                };
                pack(channel, self.size, out.values);
                pack(Channel::Normal, 3, out.normals);
            }
        }
        self.connect(out.indices);
        Ok(())
    }

    /// Copies a tile to its place among the points of the whole grid.
    fn pack(
        &self,
        from: &Tessellator,
        channel: Channel,
        [columns, rows]: [Span; 2],
        size: usize,
        out: &mut [MaybeUninit<f32>],
    ) {
        if out.is_empty() {
            return;
        }
        let (width, count) = (self.spans()[0].len() as usize, columns.len() as usize);
        let tile = from.output(channel).chunks(row_stride(count) / 4);
        for (j, blocks) in rows.indices().zip(tile) {
            let first = j as usize * width + columns.first as usize;
            let slots = out[first * size..][..count * size].chunks_exact_mut(size);
            for (slots, point) in slots.zip(blocks.iter().flat_map(|block| block.0)) {
                for (slot, value) in slots.iter_mut().zip(point) {
                    slot.write(value);
                }
            }
        }
    }

    /// Two triangles a cell, with the winding and the last vertex of `glEvalMesh2`'s quad.
    fn connect(&self, indices: &mut [MaybeUninit<u32>]) {
        let cells = self.grid.axes[0].segments as usize;
        for (cell, slots) in indices.chunks_exact_mut(6).enumerate() {
            let here = cell + cell / cells;
            let above = here + cells + 1;
            let corners = [here + 1, here, above + 1, here, above, above + 1];
            for (slot, corner) in slots.iter_mut().zip(corners) {
                slot.write(corner as u32);
            }
        }
    }
}
