//! Borrows the client arrays for one mesh or piece: pushes the program's, draws from our memory, and pops.
//!
//! Client arrays take no object name that could clash with the program's, and they leave the upload to the
//! driver, which knows its hardware.

use super::Driver;
use super::caps::Caps;
use super::elements::Elements;
use super::shading::Shading;
use crate::eval::map::Point;
use crate::eval::target::Channel;
use crate::gl;
use crate::usage::usage;

const ARRAYS: [u32; 5] = [
    gl::COLOR_ARRAY,
    gl::INDEX_ARRAY,
    gl::NORMAL_ARRAY,
    gl::TEXTURE_COORD_ARRAY,
    gl::VERTEX_ARRAY,
];

/// For each channel, the number of values that a vertex takes from its array, and that array.
pub type Arrays<'a> = [(u8, &'a [Point]); 5];

/// The program's arrays are on the client attribute stack.
#[derive(Clone, Copy)]
pub struct BorrowedArrays {
    gl: Driver,
    /// The vertex array object that the program had bound.
    array_object: u32,
}

impl BorrowedArrays {
    /// `None` if a draw might go wrong, or if the program's state might not come back.
    #[inline]
    pub fn borrow(gl: Driver, caps: &Caps) -> Option<Self> {
        if !caps.client_arrays
            || gl.integer(gl::CLIENT_ATTRIB_STACK_DEPTH) >= caps.client_attrib_depth
            // Under these enables, which we do not see, the driver ignores our pointers.
            || caps.unified_memory && gl::UNIFIED_ARRAYS_NV.iter().any(|&it| gl.is_enabled(it))
            || usage().may_restrict_arrays()
                && (restarts_primitives(gl, caps) || confines_arrays(gl, caps))
        {
            return None;
        }
        let array_object = bound_array_object(gl, caps);
        // Only vertex array object 0 takes client memory.
        if array_object != 0 {
            gl.glBindVertexArray(0);
        }
        let arrays = Self { gl, array_object };
        // A pop binds buffers by name. That would revive a deleted one, or mistake another for it.
        let is_bound = |binding| gl.integer(binding) != 0;
        if usage().may_delete_buffers()
            && (is_bound(gl::ARRAY_BUFFER_BINDING) || is_bound(gl::ELEMENT_ARRAY_BUFFER_BINDING))
            || caps.divisors && usage().may_restrict_arrays() && has_aliased_divisor(gl)
        {
            arrays.rebind_array_object();
            return None;
        }
        gl.glPushClientAttrib(gl::CLIENT_VERTEX_ARRAY_BIT);
        gl.glBindBuffer(gl::ARRAY_BUFFER, 0);
        gl.glBindBuffer(gl::ELEMENT_ARRAY_BUFFER, 0);
        disable_other_arrays(gl, caps);
        Some(arrays)
    }

    /// Gives the program its arrays back.
    #[inline]
    pub fn restore(self) {
        // Mesa 25's pop does not mark the arrays that it restores as changed; disabling ours does.
        self.gl.glDisableClientState(gl::VERTEX_ARRAY);
        self.gl.glPopClientAttrib();
        self.rebind_array_object();
    }

    /// The same, after the program has jumped out of a mesh. An object that it has bound since stays bound.
    #[cold]
    pub fn restore_late(mut self, caps: &Caps) {
        let bound_since = bound_array_object(self.gl, caps);
        if bound_since != 0 {
            self.array_object = bound_since;
            self.gl.glBindVertexArray(0);
        }
        self.restore();
    }

    #[inline]
    fn rebind_array_object(self) {
        if self.array_object != 0 {
            self.gl.glBindVertexArray(self.array_object);
        }
    }

    /// Enables the arrays that have a size, each of which has at least `count` points, and no other.
    #[inline]
    fn point_at(self, arrays: Arrays, count: usize) {
        const STRIDE: i32 = size_of::<Point>() as i32;
        for (channel, (size, points)) in Channel::ALL.into_iter().zip(arrays) {
            if size == 0 {
                self.gl.glDisableClientState(ARRAYS[channel as usize]);
                continue;
            }
            self.gl.glEnableClientState(ARRAYS[channel as usize]);
            let size = size.min(4).into();
            let (gl, data) = (self.gl, points[..count].as_ptr().cast());
            // SAFETY: only the draw that follows reads this, and `restore` pops the pointer.
            unsafe {
                match channel {
                    Channel::Color => gl.glColorPointer(size, gl::FLOAT, STRIDE, data),
                    Channel::Index => gl.glIndexPointer(gl::FLOAT, STRIDE, data),
                    Channel::Normal => gl.glNormalPointer(gl::FLOAT, STRIDE, data),
                    Channel::Texture => gl.glTexCoordPointer(size, gl::FLOAT, STRIDE, data),
                    Channel::Vertex => gl.glVertexPointer(size, gl::FLOAT, STRIDE, data),
                }
            }
        }
    }

    /// Draws the first `count` of each channel's values as one batch.
    #[inline]
    pub fn draw_arrays(self, primitive: u32, arrays: Arrays, count: usize) {
        self.point_at(arrays, count);
        // SAFETY: every array that is enabled holds `count` points.
        unsafe { self.gl.glDrawArrays(primitive, 0, count as i32) };
    }

    /// Batches of one primitive go in one call, unless a shader could tell that by `gl_DrawID`.
    #[inline]
    pub fn draw_elements(self, arrays: Arrays, elements: &Elements, shading: Shading) {
        const KIND: u32 = gl::UNSIGNED_SHORT;
        const AT_ONCE: usize = 64;
        let (gl, highest) = (self.gl, elements.highest());
        let is_alone = elements.batches().len() == 1;
        let mut batches = elements.batches().peekable();
        if batches.peek().is_some() {
            self.point_at(arrays, usize::from(highest) + 1);
        }
        while let Some((primitive, first)) = batches.next() {
            let (mut lengths, mut starts) = (
                [first.len() as i32; AT_ONCE],
                [first.as_ptr().cast(); AT_ONCE],
            );
            let mut count = 1;
            let joins = |next: &(u32, _)| next.0 == primitive && !shading.any;
            while count < AT_ONCE
                && let Some((_, next)) = batches.next_if(joins)
            {
                (lengths[count], starts[count]) = (next.len() as i32, next.as_ptr().cast());
                count += 1;
            }
            let primitive = shading.drawable(primitive);
            // The driver copies the whole range, so each batch names only its own.
            let ends = |(low, high): (u16, u16), &it: &u16| (low.min(it), high.max(it));
            let (low, high) = if is_alone {
                (0, highest)
            } else {
                first.iter().fold((highest, 0), ends)
            };
            // SAFETY: every array that is enabled holds the highest index, and each of the first
            // `count` starts has its length.
            unsafe {
                match count {
                    1 => gl.glDrawRangeElements(
                        primitive,
                        low.into(),
                        high.into(),
                        lengths[0],
                        KIND,
                        starts[0],
                    ),
                    _ => gl.glMultiDrawElements(
                        primitive,
                        lengths.as_ptr(),
                        KIND,
                        starts.as_ptr(),
                        count as i32,
                    ),
                }
            }
        }
    }
}

/// Whether primitive restart is enabled. Even a restart index that we never use is not safe: zink on lavapipe
/// then misdraws our line strips, and Mesa's glthread loses track of the enable in a pop.
fn restarts_primitives(gl: Driver, caps: &Caps) -> bool {
    caps.restart && gl.is_enabled(gl::PRIMITIVE_RESTART)
        || caps.restart_fixed && gl.is_enabled(gl::PRIMITIVE_RESTART_FIXED_INDEX)
        || caps.restart_nv && gl.is_enabled(gl::PRIMITIVE_RESTART_NV)
}

/// Vertices outside the range that was locked, or given to `NV_vertex_array_range`, are undefined.
fn confines_arrays(gl: Driver, caps: &Caps) -> bool {
    caps.locked_arrays && gl.integer(gl::ARRAY_ELEMENT_LOCK_COUNT_EXT) != 0
        || caps.array_range && gl.is_enabled(gl::VERTEX_ARRAY_RANGE_NV)
}

/// NVIDIA's driver keeps the position, normal, colour and texture coordinates in these generic
/// attributes, so a divisor that the program has left on one would apply to our arrays.
fn has_aliased_divisor(gl: Driver) -> bool {
    [0, 2, 3, 8].into_iter().any(|index| {
        let mut divisor = 0;
        // SAFETY: this query has one value.
        unsafe { gl.glGetVertexAttribiv(index, gl::VERTEX_ATTRIB_ARRAY_DIVISOR, &raw mut divisor) };
        divisor != 0
    })
}

#[inline]
fn bound_array_object(gl: Driver, caps: &Caps) -> u32 {
    if caps.array_objects && usage().may_use_array_objects() {
        gl.integer(gl::VERTEX_ARRAY_BINDING) as u32
    } else {
        0
    }
}

/// Disables the arrays that no map feeds, and makes the first texture unit the client's active one.
#[inline]
fn disable_other_arrays(gl: Driver, caps: &Caps) {
    if usage().may_select_texture_units() {
        for unit in (0..caps.texture_units).rev() {
            gl.glClientActiveTexture(gl::TEXTURE0 + unit);
            gl.glDisableClientState(gl::TEXTURE_COORD_ARRAY);
        }
    }
    if usage().may_use_shaders() {
        // Even those that no shader reads: Mesa's glthread copies every array that is enabled.
        (0..caps.generic_attribs).for_each(|index| gl.glDisableVertexAttribArray(index));
    }
    gl.glDisableClientState(gl::EDGE_FLAG_ARRAY);
    gl.glDisableClientState(gl::FOG_COORD_ARRAY);
    gl.glDisableClientState(gl::SECONDARY_COLOR_ARRAY);
    // We do not see NV's primitive restart being enabled, and its restart index is 0 by default.
    if caps.restart_nv {
        gl.glDisableClientState(gl::PRIMITIVE_RESTART_NV);
    }
}
