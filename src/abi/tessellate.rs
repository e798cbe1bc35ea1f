//! The part of `gl_eval.h` that needs no GL. The comments here become the header's.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

use crate::eval::Dim;
use crate::eval::grid::{Axis, Grid};
use crate::eval::map::{Domain, MAX_ORDER};
use crate::eval::triangles::{Buffers, Shape};
use crate::sys::float_env::DefaultFloatEnv;
use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The result of a call that worked. After any other, nothing has been written.
pub const GL_EVAL_OK: c_int = 0;

/// A number is out of range, a pointer is null or misaligned, or buffers overlap.
pub const GL_EVAL_BAD_ARGUMENT: c_int = 1;

/// The mesh has over 2^32 vertices, or an array would not fit in the address space.
pub const GL_EVAL_OVERFLOW: c_int = 2;

/// A buffer is shorter than gl_eval_measure says.
pub const GL_EVAL_SHORT_BUFFER: c_int = 3;

/// The working memory, which is under 2 MiB, could not be had.
pub const GL_EVAL_NO_MEMORY: c_int = 4;

/// The arguments of glMap and then of glMapGrid, along u or along v. The ends are finite.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gl_eval_axis {
    /// The start of the map's domain.
    pub map_from: f32,
    /// Its end, which differs from its start.
    pub map_to: f32,
    /// Floats from one control point to the next: the patch's size, or more.
    pub stride: c_int,
    /// The number of control points, from 1 to 64.
    pub order: c_int,
    /// The number of the grid's steps, from 1.
    pub segments: c_int,
    /// The start of the grid.
    pub grid_from: f32,
    /// Its end.
    pub grid_to: f32,
}

/// A Bezier curve or surface, and its grid.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gl_eval_patch {
    /// 1 for a curve, which does not use v, or 2 for a surface.
    pub dimensions: c_int,
    /// Floats in a control point and in a value, from 1 to 4. A position's fourth is its w.
    pub size: c_int,
    /// 0 for positions. 1 for any other map, such as one of colours or texture coordinates.
    pub is_attribute: c_int,
    pub u: gl_eval_axis,
    pub v: gl_eval_axis,
    /// The control points.
    pub points: *const f32,
}

/// The lengths of a mesh's buffers, in floats and in indices.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gl_eval_lengths {
    /// The patch's size for each vertex. Grid point (i, j) is vertex j * (u.segments + 1) + i.
    pub values: usize,
    /// 3 for each vertex, of length 1, as from GL_AUTO_NORMAL. None for a curve or an attribute.
    pub normals: usize,
    /// 3 for each triangle, wound as by glEvalMesh2. None for a curve.
    pub indices: usize,
}

/// Tells how long the buffers of gl_eval_tessellate must be. It does not use the control points.
/// Returns GL_EVAL_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_measure(
    patch: *const gl_eval_patch,
    lengths: *mut gl_eval_lengths,
) -> c_int {
    guarded(|| {
        usable(lengths)?;
        // SAFETY: the caller gives a patch.
        let shape = unsafe { read(patch) }?.shape()?;
        let [values, normals, indices] = shape.lengths().ok_or(GL_EVAL_OVERFLOW)?;
        let answer = gl_eval_lengths {
            values,
            normals,
            indices,
        };
        // SAFETY: the caller gives room for the answer.
        unsafe { lengths.write(answer) };
        Ok(())
    })
}

/// Evaluates a patch over its whole grid, with the bits of the native engine. The buffers have at
/// least the lengths in `room`; pass NULL for one that you do not want.
/// It needs no context and no GL library, keeps nothing, and may run on any threads at once.
/// Returns GL_EVAL_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_tessellate(
    patch: *const gl_eval_patch,
    room: *const gl_eval_lengths,
    values: *mut f32,
    normals: *mut f32,
    indices: *mut u32,
) -> c_int {
    guarded(|| {
        // SAFETY: the caller gives a patch and its buffers' lengths.
        let (patch, room) = unsafe { (read(patch)?, read(room)?) };
        let shape = patch.shape()?;
        usable(patch.points)?;
        let needed = shape.lengths().ok_or(GL_EVAL_OVERFLOW)?;
        let values = Buffer::new(values, room.values, needed[0])?;
        let normals = Buffer::new(normals, room.normals, needed[1])?;
        let indices = Buffer::new(indices, room.indices, needed[2])?;
        let [a, b, c] = [values.bytes(), normals.bytes(), indices.bytes()];
        require(apart(&a, &b) && apart(&a, &c) && apart(&b, &c))?;

        // SAFETY: the patch has been checked, and the caller gives its control points.
        let maps = shape.load(|i, j| unsafe { patch.point(i, j) });
        // SAFETY: the caller gives this room. No part is given twice, and `points` is done with.
        let out = unsafe {
            Buffers {
                values: values.slice(),
                normals: normals.slice(),
                indices: indices.slice(),
            }
        };
        maps.and_then(|maps| shape.fill(&maps, out))
            .map_err(|_| GL_EVAL_NO_MEMORY)
    })
}

type Outcome<T = ()> = Result<T, c_int>;

/// Keeps the caller's floating-point environment from our arithmetic, and a panic from the caller.
fn guarded(action: impl FnOnce() -> Outcome) -> c_int {
    let _env = DefaultFloatEnv::enter();
    let outcome = catch_unwind(AssertUnwindSafe(action)).unwrap_or(Err(GL_EVAL_NO_MEMORY));
    outcome.err().unwrap_or(GL_EVAL_OK)
}

fn require(condition: bool) -> Outcome {
    condition.then_some(()).ok_or(GL_EVAL_BAD_ARGUMENT)
}

fn usable<T>(pointer: *const T) -> Outcome {
    require(!pointer.is_null() && pointer.is_aligned())
}

/// # Safety
/// A usable pointer points to a `T`.
unsafe fn read<T>(pointer: *const T) -> Outcome<T> {
    usable(pointer)?;
    // SAFETY: the caller vouches for it.
    Ok(unsafe { pointer.read() })
}

fn apart(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start.max(b.start) >= a.end.min(b.end)
}

impl gl_eval_patch {
    fn shape(&self) -> Outcome<Shape> {
        require(matches!(self.dimensions, 1 | 2))?;
        require(matches!(self.size, 1..=4) && matches!(self.is_attribute, 0 | 1))?;
        let mut shape = Shape {
            size: self.size as usize,
            is_vertex_map: self.is_attribute == 0,
            domains: [Domain::UNIT; 2],
            orders: [1; 2],
            grid: Grid::initial(Dim::BOTH[self.dimensions as usize - 1]),
        };
        // The floats from the first control value to the last.
        let mut reach = self.size as u64;
        for (n, axis) in [&self.u, &self.v][..shape.grid.dim.count()]
            .iter()
            .enumerate()
        {
            let ends = [axis.map_from, axis.map_to, axis.grid_from, axis.grid_to];
            require(ends.iter().all(|end| end.is_finite()) && axis.map_from != axis.map_to)?;
            require((1..=MAX_ORDER as c_int).contains(&axis.order))?;
            require(axis.stride >= self.size && axis.segments > 0)?;
            shape.domains[n] = Domain(axis.map_from, axis.map_to);
            shape.orders[n] = axis.order as usize;
            shape.grid.axes[n] = Axis::new(axis.segments, ends[2].into(), ends[3].into());
            reach += (axis.order as u64 - 1) * axis.stride as u64;
        }
        isize::try_from(4 * reach).map_err(|_| GL_EVAL_OVERFLOW)?;
        Ok(shape)
    }

    /// # Safety
    /// The patch has a shape, and this is one of its control points.
    unsafe fn point(&self, i: usize, j: usize) -> [f32; 4] {
        let down = if j == 0 {
            0
        } else {
            j * self.v.stride as usize
        };
        let first = i * self.u.stride as usize + down;
        let mut point = [0.0, 0.0, 0.0, 1.0];
        for (k, value) in point[..self.size as usize].iter_mut().enumerate() {
            // SAFETY: the caller vouches for it.
            *value = unsafe { self.points.add(first + k).read() };
        }
        point
    }
}

/// The part of a caller's buffer that we fill. It is empty if the caller wants none.
struct Buffer<T> {
    start: *mut T,
    length: usize,
}

impl<T> Buffer<T> {
    fn new(start: *mut T, room: usize, needed: usize) -> Outcome<Self> {
        let length = if start.is_null() { 0 } else { needed };
        require(start.is_aligned())?;
        if room < length {
            return Err(GL_EVAL_SHORT_BUFFER);
        }
        Ok(Self { start, length })
    }

    fn bytes(&self) -> Range<usize> {
        self.start.addr()
            ..self
                .start
                .addr()
                .saturating_add(self.length * size_of::<T>())
    }

    /// # Safety
    /// The buffer has the room that it was said to have, and nothing else uses it meanwhile.
    unsafe fn slice<'a>(self) -> &'a mut [MaybeUninit<T>] {
        if self.length == 0 {
            return &mut [];
        }
        // SAFETY: it is aligned and not null, and the caller vouches for the rest.
        unsafe { std::slice::from_raw_parts_mut(self.start.cast(), self.length) }
    }
}
