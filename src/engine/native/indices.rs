//! The indices that draw a tile. They depend only on its topology, so the latest few are kept.

use crate::driver::client_arrays::Elements;
use crate::eval::enabled_maps::row_stride;
use crate::eval::mesh::{Pass, Span, Visitor};
use crate::sys::memory::Fallible;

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

impl Topology {
    /// Visits the tile's batches. Each point is given as its place in the evaluators' output.
    #[inline]
    pub fn walk(self, visitor: &mut impl Visitor<usize>) {
        struct Places<'a, V>(&'a mut V, usize);
        impl<V: Visitor<usize>> Visitor for Places<'_, V> {
            #[inline]
            fn begin(&mut self, primitive: u32) {
                self.0.begin(primitive);
            }
            #[inline(always)]
            fn point(&mut self, [i, j]: [i32; 2]) {
                self.0.point(j as usize * self.1 + i as usize);
            }
            #[inline]
            fn end(&mut self) {
                self.0.end();
            }
        }
        let spans = self.size.map(|len| Span::new(0, len as i32 - 1));
        self.pass
            .walk(spans, &mut Places(visitor, row_stride(self.size[0])));
    }

    /// The number of batches, and of the indices in each.
    fn batches(self) -> (usize, usize) {
        let [width, height] = self.size;
        match self.pass {
            Pass::Points => (1, width * height),
            Pass::Segments | Pass::Rows => (height, width),
            Pass::Columns => (width, height),
            Pass::Strips if self.triangles => (1, 6 * (width - 1) * (height - 1)),
            Pass::Strips => (height - 1, 2 * width),
        }
    }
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
        let (place, (batches, length)) = (self.oldest, topology.batches());
        self.oldest = (place + 1) % KEPT;
        let mut writer = Writer {
            indices: Vec::new(),
            triangles: topology.triangles,
            seen: 0,
            latest: [0; 4],
        };
        writer.indices.try_reserve_exact(batches * length)?;
        topology.walk(&mut writer);
        assert_eq!(writer.indices.len(), batches * length);
        self.kept[place] = (Some(topology), Elements::new(writer.indices, batches));
        Ok(place)
    }
}

struct Writer {
    indices: Vec<u16>,
    triangles: bool,
    /// Points so far in this batch.
    seen: usize,
    latest: [u16; 4],
}

impl Visitor<usize> for Writer {
    fn begin(&mut self, _: u32) {
        self.seen = 0;
    }

    #[inline]
    fn point(&mut self, place: usize) {
        let index = place as u16;
        if !self.triangles {
            return self.indices.push(index);
        }
        let [_, a, b, c] = self.latest;
        self.latest = [a, b, c, index];
        self.seen += 1;
        if self.seen >= 4 && self.seen.is_multiple_of(2) {
            // The strip's winding and last vertex, and the diagonal that Mesa gives its quads.
            self.indices.extend([c, a, index, a, b, index]);
        }
    }

    fn end(&mut self) {}
}
