//! Draws from our own memory, and leaves the program's array state as it was.
//!
//! Client arrays need no buffer or vertex array object, whose names the program could notice.

use super::Driver;
use super::calls::Shading;
use super::caps::Caps;
use crate::eval::map::{Block, Point};
use crate::eval::target::Channel;
use crate::gl;
use crate::sys::memory::{Fallible, TryVec};
use std::ffi::c_void;

/// Indices stay below this, the one value that fixed-index restart takes for its own.
pub const MAX_POINTS: usize = u16::MAX as usize;

const ARRAYS: [u32; 5] = [
    gl::COLOR_ARRAY,
    gl::INDEX_ARRAY,
    gl::NORMAL_ARRAY,
    gl::TEXTURE_COORD_ARRAY,
    gl::VERTEX_ARRAY,
];

/// Batches of equal length, one after another.
#[derive(Default)]
pub struct Elements {
    indices: Vec<u16>,
    highest: u16,
    counts: Vec<i32>,
    /// Addresses in `indices`.
    starts: Vec<usize>,
}

impl Elements {
    /// `fill` pushes `batches` times `length` indices.
    pub fn refill(
        &mut self,
        batches: usize,
        length: usize,
        fill: impl FnOnce(&mut Vec<u16>),
    ) -> Fallible {
        self.indices.clear();
        self.counts.clear();
        self.indices.try_reserve_exact(batches * length)?;
        self.starts.try_resize(batches, 0)?;
        fill(&mut self.indices);
        assert_eq!(self.indices.len(), batches * length);
        self.highest = self.indices.iter().fold(0, |most, &index| most.max(index));
        for (start, batch) in self.starts.iter_mut().zip(self.indices.chunks(length)) {
            *start = batch.as_ptr().expose_provenance();
        }
        self.counts.try_resize(batches, length as i32)
    }
}

/// The context's array state, on loan.
pub struct Arrays {
    gl: Driver,
    /// The number of values that each channel takes from an array.
    sizes: [usize; 5],
    array_object: u32,
    /// A shader could tell one call from several, by `gl_PrimitiveID` or `gl_DrawID`.
    one_by_one: bool,
}

impl Arrays {
    /// `None` if the program's state leaves no way to draw from arrays.
    #[inline]
    pub fn borrow(gl: Driver, caps: &Caps, shading: Shading, sizes: [usize; 5]) -> Option<Self> {
        let restarts = |supported: bool, cap, index| {
            supported && gl.is_enabled(cap) && (gl.integer(index) as u32 as usize) < MAX_POINTS
        };
        if !caps.arrays
            || gl.integer(gl::CLIENT_ATTRIB_STACK_DEPTH) >= caps.client_attrib_depth
            || restarts(
                caps.restart,
                gl::PRIMITIVE_RESTART,
                gl::PRIMITIVE_RESTART_INDEX,
            )
            || restarts(
                caps.restart_nv,
                gl::PRIMITIVE_RESTART_NV,
                gl::PRIMITIVE_RESTART_INDEX_NV,
            )
        {
            return None;
        }
        // Only the default vertex array object may point into client memory.
        let array_object = if caps.array_objects {
            gl.integer(gl::VERTEX_ARRAY_BINDING) as u32
        } else {
            0
        };
        if array_object != 0 {
            gl.glBindVertexArray(0);
        }
        gl.glPushClientAttrib(gl::CLIENT_VERTEX_ARRAY_BIT);
        gl.glBindBuffer(gl::ARRAY_BUFFER, 0);
        gl.glBindBuffer(gl::ELEMENT_ARRAY_BUFFER, 0);
        for unit in (1..caps.texture_units).rev() {
            gl.glClientActiveTexture(gl::TEXTURE0 + unit);
            gl.glDisableClientState(gl::TEXTURE_COORD_ARRAY);
        }
        gl.glClientActiveTexture(gl::TEXTURE0);
        for array in [
            gl::EDGE_FLAG_ARRAY,
            gl::FOG_COORD_ARRAY,
            gl::SECONDARY_COLOR_ARRAY,
        ] {
            gl.glDisableClientState(array);
        }
        // Even those that no shader reads: Mesa's glthread copies every array that is enabled.
        (0..caps.generic_attribs).for_each(|index| gl.glDisableVertexAttribArray(index));
        for (array, size) in ARRAYS.into_iter().zip(sizes) {
            if size > 0 {
                gl.glEnableClientState(array)
            } else {
                gl.glDisableClientState(array)
            }
        }
        Some(Self {
            gl,
            sizes,
            array_object,
            one_by_one: shading.any,
        })
    }

    /// Points each enabled array at its values, of which there are at least `count`.
    #[inline]
    fn point_at(&self, values: [&[Block]; 5], count: usize) {
        const STRIDE: i32 = size_of::<Point>() as i32;
        for channel in Channel::ALL {
            let (size, blocks) = (
                self.sizes[channel as usize] as i32,
                values[channel as usize],
            );
            if size == 0 {
                continue;
            }
            assert!(4 * blocks.len() >= count);
            let data = blocks.as_ptr().cast::<c_void>();
            // SAFETY: the draw that follows is the only one to read this, and `drop` takes it back.
            unsafe {
                match channel {
                    Channel::Color => self.gl.glColorPointer(size, gl::FLOAT, STRIDE, data),
                    Channel::Index => self.gl.glIndexPointer(gl::FLOAT, STRIDE, data),
                    Channel::Normal => self.gl.glNormalPointer(gl::FLOAT, STRIDE, data),
                    Channel::Texture => self.gl.glTexCoordPointer(size, gl::FLOAT, STRIDE, data),
                    Channel::Vertex => self.gl.glVertexPointer(size, gl::FLOAT, STRIDE, data),
                }
            }
        }
    }

    /// Draws the first `count` points as one batch.
    #[inline]
    pub fn draw_run(&self, primitive: u32, values: [&[Block]; 5], count: usize) {
        self.point_at(values, count);
        // SAFETY: every array that is enabled holds `count` points.
        unsafe { self.gl.glDrawArrays(primitive, 0, count as i32) };
    }

    #[inline]
    pub fn draw(&self, primitive: u32, values: [&[Block]; 5], elements: &Elements) {
        let Elements {
            indices,
            highest,
            counts,
            starts,
        } = elements;
        self.point_at(values, usize::from(*highest) + 1);
        const KIND: u32 = gl::UNSIGNED_SHORT;
        // SAFETY: every array that is enabled holds the highest index, and `refill` made a start
        // for each count.
        unsafe {
            if counts.len() == 1 || self.one_by_one {
                for (batch, &count) in indices.chunks(counts[0] as usize).zip(counts) {
                    let batch = batch.as_ptr().cast();
                    self.gl.glDrawRangeElements(
                        primitive,
                        0,
                        (*highest).into(),
                        count,
                        KIND,
                        batch,
                    );
                }
            } else {
                let (starts, batches) = (starts.as_ptr().cast(), counts.len() as i32);
                self.gl
                    .glMultiDrawElements(primitive, counts.as_ptr(), KIND, starts, batches);
            }
        }
    }
}

impl Drop for Arrays {
    #[inline]
    fn drop(&mut self) {
        self.gl.glPopClientAttrib();
        if self.array_object != 0 {
            self.gl.glBindVertexArray(self.array_object);
        }
    }
}
