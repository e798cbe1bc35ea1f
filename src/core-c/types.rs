//! The constants and types of `gl_eval_core.h`. The documentation comments here become the header's.
#![allow(non_camel_case_types)]

use std::ffi::{c_char, c_int};

/// The result of a call that worked. After any other but GL_EVAL_INTERNAL_ERROR, nothing has been
/// written.
pub const GL_EVAL_OK: c_int = 0;

/// A number is out of range, a pointer is null or misaligned, or buffers overlap.
pub const GL_EVAL_BAD_ARGUMENT: c_int = 1;

/// The mesh has more vertices than its indices can name, 2^16 or 2^32, or an array would not fit in
/// the address space.
pub const GL_EVAL_OVERFLOW: c_int = 2;

/// A buffer is shorter than was measured.
pub const GL_EVAL_SHORT_BUFFER: c_int = 3;

/// The working memory could not be had.
pub const GL_EVAL_NO_MEMORY: c_int = 4;

/// A patch's distance from its mesh has no bound: a control value is not finite, a weight is not
/// positive, or the grid leaves the map's domain.
pub const GL_EVAL_UNBOUNDED: c_int = 5;

/// Rounding alone may exceed the tolerance, or the mesh would have over 2^32 vertices.
pub const GL_EVAL_TOLERANCE_TOO_SMALL: c_int = 6;

/// The fault is gl-eval's own, and not the caller's; please report it. The buffers may be partly
/// written.
pub const GL_EVAL_INTERNAL_ERROR: c_int = 7;

/// An attribute's source: the patch's own value. The size is the patch's.
pub const GL_EVAL_POSITION: c_int = 1;

/// An attribute's source: the unit normal of a surface, as from GL_AUTO_NORMAL. The size is 3.
pub const GL_EVAL_NORMAL: c_int = 2;

/// An attribute's source: the grid's u and v. The size is 2, or 1 for a curve.
pub const GL_EVAL_UV: c_int = 3;

/// An attribute's source: other floats of your control vertices, blended as the positions are.
pub const GL_EVAL_FIELD: c_int = 4;

/// An attribute's source: further maps, with orders, domains and control points of their own.
pub const GL_EVAL_MAPS: c_int = 5;

/// A primitive: two triangles a cell, wound as by glEvalMesh2. That is clockwise, seen from the side
/// that the normals point to. A curve has none.
pub const GL_EVAL_TRIANGLES_CW: c_int = 0;

/// A primitive: the same triangles, counter-clockwise.
pub const GL_EVAL_TRIANGLES_CCW: c_int = 1;

/// A primitive: the lines of glEvalMesh2(GL_LINE) or of a curve, as pairs for GL_LINES.
pub const GL_EVAL_LINES: c_int = 2;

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

/// A part of a vertex, made of floats.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gl_eval_attribute {
    /// GL_EVAL_POSITION, GL_EVAL_NORMAL, GL_EVAL_UV, GL_EVAL_FIELD or GL_EVAL_MAPS. The first two
    /// may each come once in a layout.
    pub source: c_int,
    /// Its floats, from 1 to 4.
    pub size: c_int,
    /// Bytes from the start of a vertex: a multiple of 4.
    pub offset: usize,
    /// For GL_EVAL_FIELD: bytes from each of a patch's control points to the field's floats.
    pub field_offset: isize,
    /// For GL_EVAL_MAPS: maps of this size, with the patches' dimensions. Each is evaluated on its
    /// patch's grid, so its own grid and is_attribute are not used.
    pub maps: *const gl_eval_patch,
    /// For GL_EVAL_MAPS: the number of patches, or 1 if they share one map.
    pub map_count: usize,
}

/// What the vertex buffer and the index buffer of a mesh hold.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gl_eval_layout {
    /// They do not overlap. The bytes of a vertex that none fills are left alone.
    pub attributes: *const gl_eval_attribute,
    /// Up to 16.
    pub attribute_count: usize,
    /// Bytes from one vertex to the next: a multiple of 4.
    pub vertex_size: usize,
    /// GL_EVAL_TRIANGLES_CW, GL_EVAL_TRIANGLES_CCW or GL_EVAL_LINES.
    pub primitive: c_int,
    /// 2 for indices of uint16_t, 4 for uint32_t, or 0 for none.
    pub index_size: usize,
}

/// The size of a mesh.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gl_eval_counts {
    /// Each patch's follow those of the patch before. Among them, grid point (i, j) is vertex
    /// j * (u.segments + 1) + i.
    pub vertices: usize,
    /// 3 for each triangle, or 2 for each line. They count from the first vertex of all.
    pub indices: usize,
}

/// What was wrong with a call. The texts last for ever.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gl_eval_error {
    /// The patch's index, or -1 if the mistake is in none. For GL_EVAL_MAPS, the map's index.
    pub patch: isize,
    /// The attribute's index, or -1 if the mistake is in none.
    pub attribute: c_int,
    /// The member or argument, such as "u.order".
    pub field: *const c_char,
    /// What is wrong with it, such as "is not from 1 to 64".
    pub problem: *const c_char,
}
