//! The driver's functions that we call. `abi::vertex_calls` has those that it only passes on.
#![allow(non_snake_case, non_upper_case_globals, clippy::too_many_arguments)]

use super::{Driver, Entry, call};
use std::ffi::{c_char, c_int, c_ulong, c_void};

/// A display, context, surface or other pointer that only the window system looks behind.
pub type Handle = *mut c_void;

macro_rules! functions {
    (
        safe { $($safe:ident($($a:ident: $at:ty),*) $(-> $ar:ty)?;)* }
        unsafe { $($raw:ident($($b:ident: $bt:ty),*) $(-> $br:ty)?;)* }
        by_address { $($other:ident)* }
    ) => {
        $(pub static $safe: Entry = Entry::new(concat!(stringify!($safe), "\0"));)*
        $(pub static $raw: Entry = Entry::new(concat!(stringify!($raw), "\0"));)*
        $(pub static $other: Entry = Entry::new(concat!(stringify!($other), "\0"));)*
        pub static ALL: &[&Entry] = &[$(&$safe,)* $(&$raw,)* $(&$other,)*];

        impl Driver {
            $(#[inline]
            pub fn $safe(self, $($a: $at),*) $(-> $ar)? {
                // SAFETY: this is the function's signature, and GL checks every value.
                unsafe { call!($safe, self, ($($a: $at),*) $(-> $ar)?) }
            })*
            $(#[inline]
            pub unsafe fn $raw(self, $($b: $bt),*) $(-> $br)? {
                // SAFETY: this is the function's signature; the caller vouches for the pointers.
                unsafe { call!($raw, self, ($($b: $bt),*) $(-> $br)?) }
            })*
        }
    };
}

functions! {
    safe {
        glBegin(mode: u32);
        glEnd();
        glEnable(cap: u32);
        glDisable(cap: u32);
        glIsEnabled(cap: u32) -> u8;
        glGetError() -> u32;
        glGetString(name: u32) -> *const c_char;
        glGetStringi(name: u32, index: u32) -> *const c_char;
        glPushAttrib(mask: u32);
        glPopAttrib();
        glActiveTexture(unit: u32);
        glPolygonMode(face: u32, mode: u32);
        glLineWidth(width: f32);
        glMaterialf(face: u32, property: u32, value: f32);
        glMateriali(face: u32, property: u32, value: i32);
        glArrayElement(index: i32);

        glMapGrid1f(un: i32, u1: f32, u2: f32);
        glMapGrid1d(un: i32, u1: f64, u2: f64);
        glMapGrid2f(un: i32, u1: f32, u2: f32, vn: i32, v1: f32, v2: f32);
        glMapGrid2d(un: i32, u1: f64, u2: f64, vn: i32, v1: f64, v2: f64);
        glEvalMesh1(mode: u32, i1: i32, i2: i32);
        glEvalMesh2(mode: u32, i1: i32, i2: i32, j1: i32, j2: i32);
        glEvalPoint1(i: i32);
        glEvalPoint2(i: i32, j: i32);
        glEvalCoord1f(u: f32);
        glEvalCoord1d(u: f64);
        glEvalCoord2f(u: f32, v: f32);
        glEvalCoord2d(u: f64, v: f64);

        glNewList(list: u32, mode: u32);
        glEndList();
        glCallList(list: u32);
        glListBase(base: u32);
        glGenLists(range: i32) -> u32;
        glDeleteLists(list: u32, range: i32);
        glIsList(list: u32) -> u8;

        glEnableClientState(array: u32);
        glDisableClientState(array: u32);
        glClientActiveTexture(unit: u32);
        glBindBuffer(target: u32, buffer: u32);
        glBindVertexArray(array: u32);
        glDisableVertexAttribArray(index: u32);
        glPushClientAttrib(mask: u32);
        glPopClientAttrib();

        glXGetCurrentContext() -> Handle;
        eglGetCurrentContext() -> Handle;
        eglGetError() -> i32;
        eglReleaseThread() -> u32;
        OSMesaGetCurrentContext() -> Handle;
    }
    unsafe {
        glGetBooleanv(name: u32, out: *mut u8);
        glGetIntegerv(name: u32, out: *mut i32);
        glGetInteger64v(name: u32, out: *mut i64);
        glGetFloatv(name: u32, out: *mut f32);
        glGetDoublev(name: u32, out: *mut f64);
        glGetProgramiv(program: u32, name: u32, out: *mut i32);
        glGetProgramPipelineiv(pipeline: u32, name: u32, out: *mut i32);
        glGetAttachedShaders(program: u32, room: i32, count: *mut i32, shaders: *mut u32);
        glGetVertexAttribiv(index: u32, name: u32, out: *mut i32);
        glGetShaderiv(shader: u32, name: u32, out: *mut i32);
        glCallLists(count: i32, kind: u32, lists: *const c_void);

        glMap1f(target: u32, u1: f32, u2: f32, stride: i32, order: i32, points: *const f32);
        glMap1d(target: u32, u1: f64, u2: f64, stride: i32, order: i32, points: *const f64);
        glMap2f(target: u32, u1: f32, u2: f32, ustride: i32, uorder: i32,
                v1: f32, v2: f32, vstride: i32, vorder: i32, points: *const f32);
        glMap2d(target: u32, u1: f64, u2: f64, ustride: i32, uorder: i32,
                v1: f64, v2: f64, vstride: i32, vorder: i32, points: *const f64);
        glEvalCoord1fv(at: *const f32);
        glEvalCoord1dv(at: *const f64);
        glEvalCoord2fv(at: *const f32);
        glEvalCoord2dv(at: *const f64);
        glGetMapiv(target: u32, query: u32, out: *mut i32);
        glGetMapfv(target: u32, query: u32, out: *mut f32);
        glGetMapdv(target: u32, query: u32, out: *mut f64);

        glMaterialfv(face: u32, property: u32, values: *const f32);
        glMaterialiv(face: u32, property: u32, values: *const i32);

        glColorPointer(size: i32, kind: u32, stride: i32, data: *const c_void);
        glIndexPointer(kind: u32, stride: i32, data: *const c_void);
        glNormalPointer(kind: u32, stride: i32, data: *const c_void);
        glTexCoordPointer(size: i32, kind: u32, stride: i32, data: *const c_void);
        glVertexPointer(size: i32, kind: u32, stride: i32, data: *const c_void);
        glDrawArrays(mode: u32, first: i32, count: i32);
        glDrawRangeElements(mode: u32, least: u32, most: u32, count: i32, kind: u32,
                            indices: *const c_void);
        glMultiDrawElements(mode: u32, counts: *const i32, kind: u32,
                            indices: *const *const c_void, batches: i32);

        glXGetProcAddress(name: *const c_char) -> *mut c_void;
        glXGetProcAddressARB(name: *const c_char) -> *mut c_void;
        glXCreateContext(display: Handle, visual: Handle, share: Handle, direct: c_int) -> Handle;
        glXCreateNewContext(display: Handle, config: Handle, kind: c_int, share: Handle,
                            direct: c_int) -> Handle;
        glXCreateContextWithConfigSGIX(display: Handle, config: Handle, kind: c_int, share: Handle,
                                       direct: c_int) -> Handle;
        glXCreateContextAttribsARB(display: Handle, config: Handle, share: Handle, direct: c_int,
                                   attributes: *const c_int) -> Handle;
        glXMakeCurrent(display: Handle, draw: c_ulong, context: Handle) -> c_int;
        glXMakeContextCurrent(display: Handle, draw: c_ulong, read: c_ulong,
                              context: Handle) -> c_int;
        glXMakeCurrentReadSGI(display: Handle, draw: c_ulong, read: c_ulong,
                              context: Handle) -> c_int;
        glXCopyContext(display: Handle, from: Handle, to: Handle, mask: c_ulong);
        glXDestroyContext(display: Handle, context: Handle);
        glXUseXFont(font: c_ulong, first: c_int, count: c_int, list: c_int);

        eglGetProcAddress(name: *const c_char) -> *mut c_void;
        eglCreateContext(display: Handle, config: Handle, share: Handle,
                         attributes: *const i32) -> Handle;
        eglMakeCurrent(display: Handle, draw: Handle, read: Handle, context: Handle) -> u32;
        eglDestroyContext(display: Handle, context: Handle) -> u32;
        eglQueryString(display: Handle, name: i32) -> *const c_char;
        eglTerminate(display: Handle) -> u32;

        OSMesaGetProcAddress(name: *const c_char) -> *mut c_void;
        OSMesaCreateContext(format: u32, share: Handle) -> Handle;
        OSMesaCreateContextExt(format: u32, depth: i32, stencil: i32, accum: i32,
                               share: Handle) -> Handle;
        OSMesaCreateContextAttribs(attributes: *const c_int, share: Handle) -> Handle;
        OSMesaMakeCurrent(context: Handle, buffer: Handle, kind: u32, width: i32,
                          height: i32) -> u8;
        OSMesaDestroyContext(context: Handle);
    }
    by_address {
        glColor4fv glIndexfv glNormal3fv glTexCoord1fv glTexCoord2fv glTexCoord3fv glTexCoord4fv
        glVertex3fv glVertex4fv
    }
}
