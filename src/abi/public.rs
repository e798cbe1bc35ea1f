//! What `gl_eval.h` declares. The comments here become the header's.
#![allow(clippy::missing_safety_doc)]

use super::values::get;
use crate::current::{passes, with_bypassed_context, with_context, with_known_context};
use crate::engine::Engine;
use crate::eval::Dim;
use crate::eval::grid::{Axis, Grid};
use crate::eval::mesh::Span;
use crate::state::command::Command;
use crate::sys::log::say;
use std::ffi::{c_char, c_int, c_uchar, c_uint};

/// gl-eval walks the grid, and the driver evaluates the maps.
/// The default, except on gl4es.
pub const GL_EVAL_ENGINE_FORWARD: c_int = 0;

/// gl-eval evaluates the maps itself.
pub const GL_EVAL_ENGINE_NATIVE: c_int = 1;

/// The library's version, such as "0.1.5". The string is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn gl_eval_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Chooses the engine for the whole process, from the next mesh or glBegin on,
/// whatever GL_EVAL_ENGINE says. No state is lost, and no context is needed.
/// Returns the engine chosen before, or else the default for the current context;
/// -1 if there is no such engine.
#[unsafe(no_mangle)]
pub extern "C" fn gl_eval_set_engine(engine: c_int) -> c_int {
    let engine = match engine {
        GL_EVAL_ENGINE_FORWARD => Engine::Forward,
        GL_EVAL_ENGINE_NATIVE => Engine::Native,
        _ => return -1,
    };
    say!(Info, "engine {engine}");
    let default = with_known_context(|context| context.engine()).unwrap_or(Engine::Forward);
    match engine.choose().unwrap_or(default) {
        Engine::Forward => GL_EVAL_ENGINE_FORWARD,
        Engine::Native => GL_EVAL_ENGINE_NATIVE,
    }
}

#[inline(always)]
fn run(command: impl Fn() -> Command) -> Option<()> {
    with_context(|context| context.command(command()))
}

#[inline(always)]
fn mesh(dim: Dim, mode: u32, spans: [Span; 2]) -> Option<()> {
    let command = || Command::mesh(dim, mode, spans);
    run(command).or_else(|| {
        with_bypassed_context(|context| context.mesh_in_pass_through(&command()))?.then_some(())
    })
}

#[inline(always)]
fn grid(dim: Dim, double: bool, axes: impl Fn() -> [Axis; 2]) -> Option<()> {
    run(|| {
        Command::Grid(Grid {
            dim,
            double,
            axes: axes(),
        })
    })
}

#[inline(always)]
fn point(dim: Dim, at: [i32; 2]) -> Option<()> {
    #[inline(never)]
    fn slow_path(dim: Dim, at: [i32; 2]) -> Option<()> {
        with_known_context(|context| context.command(Command::Point(dim, at)))
    }
    let is_gathered = passes(|context| context.try_gather(&Command::Point(dim, at)));
    is_gathered.then_some(()).or_else(|| slow_path(dim, at))
}

#[unsafe(no_mangle)]
pub extern "C" fn glMapGrid1f(un: c_int, u1: f32, u2: f32) {
    grid(Dim::One, false, || {
        [Axis::new(un, u1.into(), u2.into()), Axis::UNIT]
    })
    .unwrap_or_else(|| pass!(glMapGrid1f(un, u1, u2)));
}

#[unsafe(no_mangle)]
pub extern "C" fn glMapGrid1d(un: c_int, u1: f64, u2: f64) {
    grid(Dim::One, true, || [Axis::new(un, u1, u2), Axis::UNIT])
        .unwrap_or_else(|| pass!(glMapGrid1d(un, u1, u2)));
}

#[unsafe(no_mangle)]
pub extern "C" fn glMapGrid2f(un: c_int, u1: f32, u2: f32, vn: c_int, v1: f32, v2: f32) {
    grid(Dim::Two, false, || {
        [
            Axis::new(un, u1.into(), u2.into()),
            Axis::new(vn, v1.into(), v2.into()),
        ]
    })
    .unwrap_or_else(|| pass!(glMapGrid2f(un, u1, u2, vn, v1, v2)));
}

#[unsafe(no_mangle)]
pub extern "C" fn glMapGrid2d(un: c_int, u1: f64, u2: f64, vn: c_int, v1: f64, v2: f64) {
    grid(Dim::Two, true, || {
        [Axis::new(un, u1, u2), Axis::new(vn, v1, v2)]
    })
    .unwrap_or_else(|| pass!(glMapGrid2d(un, u1, u2, vn, v1, v2)));
}

#[unsafe(no_mangle)]
pub extern "C" fn glEvalMesh1(mode: c_uint, i1: c_int, i2: c_int) {
    mesh(Dim::One, mode, [Span::new(i1, i2), Span::new(0, 0)])
        .unwrap_or_else(|| pass!(glEvalMesh1(mode, i1, i2)));
}

#[unsafe(no_mangle)]
pub extern "C" fn glEvalMesh2(mode: c_uint, i1: c_int, i2: c_int, j1: c_int, j2: c_int) {
    mesh(Dim::Two, mode, [Span::new(i1, i2), Span::new(j1, j2)])
        .unwrap_or_else(|| pass!(glEvalMesh2(mode, i1, i2, j1, j2)));
}

#[unsafe(no_mangle)]
pub extern "C" fn glEvalPoint1(i: c_int) {
    point(Dim::One, [i, 0]).unwrap_or_else(|| pass!(glEvalPoint1(i)));
}

#[unsafe(no_mangle)]
pub extern "C" fn glEvalPoint2(i: c_int, j: c_int) {
    point(Dim::Two, [i, j]).unwrap_or_else(|| pass!(glEvalPoint2(i, j)));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glGetBooleanv(pname: c_uint, params: *mut c_uchar) {
    // SAFETY: the program gives room for the answer.
    unsafe { get(pname, params) }.unwrap_or_else(|| pass!(glGetBooleanv(pname, params)));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glGetIntegerv(pname: c_uint, params: *mut c_int) {
    // SAFETY: the program gives room for the answer.
    unsafe { get(pname, params) }.unwrap_or_else(|| pass!(glGetIntegerv(pname, params)));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glGetInteger64v(pname: c_uint, params: *mut i64) {
    // SAFETY: the program gives room for the answer.
    unsafe { get(pname, params) }.unwrap_or_else(|| pass!(glGetInteger64v(pname, params)));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glGetFloatv(pname: c_uint, params: *mut f32) {
    // SAFETY: the program gives room for the answer.
    unsafe { get(pname, params) }.unwrap_or_else(|| pass!(glGetFloatv(pname, params)));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glGetDoublev(pname: c_uint, params: *mut f64) {
    // SAFETY: the program gives room for the answer.
    unsafe { get(pname, params) }.unwrap_or_else(|| pass!(glGetDoublev(pname, params)));
}

listed![
    glMapGrid1f,
    glMapGrid1d,
    glMapGrid2f,
    glMapGrid2d,
    glEvalMesh1,
    glEvalMesh2,
    glEvalPoint1,
    glEvalPoint2,
    glGetBooleanv,
    glGetIntegerv,
    glGetInteger64v,
    glGetFloatv,
    glGetDoublev,
];
