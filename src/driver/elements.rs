//! The indices of some batches. Calls no GL.

use crate::gl;
use crate::sys::memory::{Fallible, TryVec, try_collect};

#[derive(Default)]
pub struct Elements {
    indices: Vec<u16>,
    /// Each batch's primitive and number of indices, in order.
    batches: Vec<(u32, i32)>,
    /// No index is higher.
    highest: u16,
}

impl Elements {
    /// Adds a batch. With `triangles`, a fan or quad strip becomes separate triangles with the same
    /// winding and last vertices, and joins those before it.
    #[inline]
    pub fn push(&mut self, primitive: u32, points: &[u16], triangles: bool) -> Fallible {
        let (start, indices) = (self.indices.len(), &mut self.indices);
        indices.try_reserve(3 * points.len())?;
        self.batches.try_reserve(1)?;
        match (primitive, points) {
            (gl::TRIANGLE_FAN, &[center, ref rim @ ..]) if triangles => {
                (rim.windows(2)).for_each(|it| indices.extend([center, it[0], it[1]]))
            }
            // This is the diagonal that Mesa gives its quads.
            (gl::QUAD_STRIP, _) if triangles => (points.windows(4).step_by(2))
                .for_each(|it| indices.extend([it[2], it[0], it[3], it[0], it[1], it[3]])),
            (gl::TRIANGLES, _) => indices.extend_from_slice(&points[..points.len() / 3 * 3]),
            _ => indices.extend_from_slice(points),
        }
        let is_converted = triangles && matches!(primitive, gl::TRIANGLE_FAN | gl::QUAD_STRIP);
        let primitive = if is_converted {
            gl::TRIANGLES
        } else {
            primitive
        };
        let added = (indices.len() - start) as i32;
        self.highest = points.iter().fold(self.highest, |most, &it| most.max(it));
        match self.batches.last_mut() {
            _ if added == 0 => {}
            Some((gl::TRIANGLES, length)) if primitive == gl::TRIANGLES => *length += added,
            _ => self.batches.try_push((primitive, added))?,
        }
        Ok(())
    }

    /// Each batch's primitive and indices.
    #[inline]
    pub fn batches(&self) -> impl ExactSizeIterator<Item = (u32, &[u16])> {
        let mut rest = &self.indices[..];
        self.batches.iter().map(move |&(primitive, length)| {
            let batch;
            (batch, rest) = rest.split_at(length as usize);
            (primitive, batch)
        })
    }

    #[inline]
    pub fn highest(&self) -> u16 {
        self.highest
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.indices[..]) + size_of_val(&self.batches[..])
    }

    pub fn clear(&mut self) {
        self.indices.clear();
        self.batches.clear();
        self.highest = 0;
    }

    pub fn try_clone(&self) -> Fallible<Self> {
        Ok(Self {
            indices: try_collect(self.indices.iter().copied())?,
            batches: try_collect(self.batches.iter().copied())?,
            highest: self.highest,
        })
    }
}
