//! The indices that draw a tile. They depend only on its topology, so the latest few are kept.

use crate::driver::elements::Elements;
use crate::eval::enabled_maps::row_stride;
use crate::eval::mesh::{Pass, Span, Visitor};
use crate::sys::memory::{Fallible, TryVec};

/// Enough for a line mesh: two passes, each with a full tile and a last one. 0.7 MiB each at most.
const KEPT: usize = 4;

/// How the points of a tile are joined. Its padded rows have no more than 65,535 points in all.
#[derive(Clone, Copy, PartialEq)]
pub struct Topology {
    pub pass: Pass,
    /// Strips are drawn as one batch of separate triangles.
    pub triangles: bool,
    /// The width and the height, in points.
    pub size: [usize; 2],
}

#[derive(Default)]
pub struct IndexCache {
    kept: [(Option<Topology>, Elements); KEPT],
    oldest: usize,
}

impl IndexCache {
    #[inline]
    pub fn get(&mut self, topology: Topology) -> Fallible<&Elements> {
        let kept = self.kept.iter().position(|it| it.0 == Some(topology));
        let place = kept.map_or_else(|| self.build(topology), Ok)?;
        Ok(&self.kept[place].1)
    }

    fn build(&mut self, topology: Topology) -> Fallible<usize> {
        let (place, mut writer) = (self.oldest, IndexWriter::EMPTY);
        self.oldest = (place + 1) % KEPT;
        let (key, elements) = &mut self.kept[place];
        *key = None;
        elements.clear();
        writer.tile(topology, 0, row_stride(topology.size[0]), elements)?;
        *key = Some(topology);
        Ok(place)
    }
}

/// Collects the indices of one batch at a time.
pub struct IndexWriter {
    primitive: u32,
    batch: Vec<u16>,
    result: Fallible,
}

impl IndexWriter {
    pub const EMPTY: Self = Self {
        primitive: 0,
        batch: Vec::new(),
        result: Ok(()),
    };

    #[inline]
    pub fn begin(&mut self, primitive: u32) {
        (self.primitive, self.result) = (primitive, Ok(()));
        self.batch.clear();
    }

    #[inline(always)]
    pub fn push(&mut self, index: usize) {
        self.result = self.result.and(self.batch.try_push(index as u16));
    }

    #[inline]
    pub fn end(&mut self, elements: &mut Elements, triangles: bool) -> Fallible {
        self.result?;
        elements.push(self.primitive, &self.batch, triangles)
    }

    /// Adds the batches of a tile whose rows start at `first`, and lie `stride` apart.
    pub fn tile(
        &mut self,
        topology: Topology,
        first: usize,
        stride: usize,
        elements: &mut Elements,
    ) -> Fallible {
        struct Tile<'a, F>(&'a mut IndexWriter, [usize; 2], F);
        impl<F: FnMut(&mut IndexWriter)> Visitor for Tile<'_, F> {
            fn begin(&mut self, primitive: u32) {
                self.0.begin(primitive);
            }
            #[inline(always)]
            fn point(&mut self, [i, j]: [i32; 2]) {
                self.0.push(self.1[0] + j as usize * self.1[1] + i as usize);
            }
            fn end(&mut self) {
                self.2(self.0);
            }
        }
        let mut result = Ok(());
        let end = |writer: &mut Self| result = result.and(writer.end(elements, topology.triangles));
        let spans = topology.size.map(|len| Span::new(0, len as i32 - 1));
        (topology.pass).walk(spans, &mut Tile(self, [first, stride], end));
        result
    }
}
