//! The indices that draw a tile. They depend only on its shape, so the latest few are kept.

use crate::driver::arrays::Elements;
use crate::eval::kernel::row_stride;
use crate::eval::mesh::{Pass, Span, Visitor};
use crate::sys::memory::Fallible;

/// Enough for a line mesh: two passes, each with a full tile and a last one. 0.6 MiB each at most.
const KEPT: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub struct Shape {
    pub pass: Pass,
    /// Strips are drawn as one batch of separate quads.
    pub quads: bool,
    pub size: [usize; 2],
}

#[derive(Default)]
pub struct IndexCache {
    shapes: [Option<Shape>; KEPT],
    elements: [Elements; KEPT],
    oldest: usize,
}

impl IndexCache {
    #[inline]
    pub fn get(&mut self, shape: Shape) -> Fallible<&Elements> {
        let place = match self.shapes.iter().position(|&kept| kept == Some(shape)) {
            Some(place) => place,
            None => self.build(shape)?,
        };
        Ok(&self.elements[place])
    }

    fn build(&mut self, shape: Shape) -> Fallible<usize> {
        let place = self.oldest;
        self.oldest = (place + 1) % KEPT;
        self.shapes[place] = None;
        let [width, height] = shape.size;
        let (batches, length) = match shape.pass {
            Pass::Points => (1, width * height),
            Pass::Segments | Pass::Rows => (height, width),
            Pass::Columns => (width, height),
            Pass::Strips if shape.quads => (1, 4 * (width - 1) * (height - 1)),
            Pass::Strips => (height - 1, 2 * width),
        };
        self.elements[place].refill(batches, length, |indices| {
            let stride = row_stride(width) as i32;
            let mut writer = Writer {
                indices,
                stride,
                quads: shape.quads,
                seen: 0,
                latest: [0; 4],
            };
            shape.pass.walk(
                shape.size.map(|len| Span::new(0, len as i32 - 1)),
                &mut writer,
            );
        })?;
        self.shapes[place] = Some(shape);
        Ok(place)
    }
}

struct Writer<'a> {
    indices: &'a mut Vec<u16>,
    stride: i32,
    quads: bool,
    /// Points so far in this batch.
    seen: usize,
    latest: [u16; 4],
}

impl Visitor for Writer<'_> {
    fn begin(&mut self, _: u32) {
        self.seen = 0;
    }

    #[inline]
    fn point(&mut self, i: i32, j: i32) {
        let index = (j * self.stride + i) as u16;
        if !self.quads {
            return self.indices.push(index);
        }
        let [_, a, b, c] = self.latest;
        self.latest = [a, b, c, index];
        self.seen += 1;
        if self.seen >= 4 && self.seen.is_multiple_of(2) {
            // The strip's winding, last vertex and diagonal.
            self.indices.extend([c, a, b, index]);
        }
    }

    fn end(&mut self) {}
}
