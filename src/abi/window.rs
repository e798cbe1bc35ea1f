//! The life of a context under GLX, EGL and OSMesa. Each call goes to the window system, and we
//! record what it did.

use crate::current::registry::{self, Timestamp};
use crate::current::{self, with_context, without_reentry};
use crate::driver::Driver::{OsMesa, System};
use crate::driver::functions::{self, Handle};
use crate::driver::window::Api;
use crate::gl;
use std::ffi::{c_int, c_ulong};
use std::ptr::null_mut;

/// Exports functions that make the real call, and then run a body on its result. A second parameter,
/// `name = expression`, is worked out before the call.
macro_rules! observers {
    ($($(#[$hooked:ident])? $driver:ident.$name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)?,
       |$outcome:pat_param $(, $before:tt = ($first:expr))?| $body:expr;)*) => {
        $(export! { $($hooked)? unsafe extern "C" fn $name($($arg: $type),*) $(-> $result)? {
            // SAFETY: the program's own arguments.
            #[allow(unused_unsafe)]
            let real = || unsafe { $driver.$name($($arg),*) };
            $(let $before = $first;)?
            // A call from within another, as when GLX is built on EGL, is not the program's.
            let Some(outcome) = without_reentry(real) else { return real() };
            let $outcome = outcome;
            $body;
            outcome
        }})*
        listed![$($name),*];
    };
}

fn created(api: Api, display: Handle, context: Handle, share: Handle) {
    if !context.is_null() {
        without_reentry(|| {
            super::pin_all(api.driver());
            let _ = registry::created(api, display, context, share);
        });
    }
}

fn destroyed(api: Api, context: Handle, start: Timestamp) {
    without_reentry(|| registry::destroyed(api, context, start));
}

/// With `EGL_KHR_display_reference`, only the last `eglTerminate` ends a display and its contexts.
fn terminated(display: Handle, start: Timestamp) {
    if registry::has_any_on(Api::Egl, display) && functions::eglQueryString.find(System).is_some() {
        // SAFETY: the program has just used this display.
        if unsafe { System.eglQueryString(display, gl::EGL_VERSION) }.is_null() {
            System.eglGetError();
            registry::terminated(Api::Egl, display, start);
        }
    }
}

fn made_current(succeeded: bool, api: Api, context: Handle) {
    if succeeded {
        current::made_current(api, context);
    } else {
        current::failed_to_make_current();
    }
}

/// `glXUseXFont` is ignored unless the current context is one of GLX.
fn used_font(first_list: u32, count: c_int) {
    if Api::Glx.current().is_some_and(|context| !context.is_null()) {
        with_context(|context| context.note_font(first_list, count));
    }
}

observers! {
    System.glXCreateContext(display: Handle, visual: Handle, share: Handle, direct: c_int) -> Handle,
        |context| created(Api::Glx, display, context, share);
    System.glXCreateNewContext(display: Handle, config: Handle, kind: c_int, share: Handle,
                               direct: c_int) -> Handle,
        |context| created(Api::Glx, display, context, share);
    #[hooked]
    System.glXCreateContextWithConfigSGIX(display: Handle, config: Handle, kind: c_int,
                                          share: Handle, direct: c_int) -> Handle,
        |context| created(Api::Glx, display, context, share);
    #[hooked]
    System.glXCreateContextAttribsARB(display: Handle, config: Handle, share: Handle,
                                      direct: c_int, attributes: *const c_int) -> Handle,
        |context| created(Api::Glx, display, context, share);
    System.glXMakeCurrent(display: Handle, draw: c_ulong, context: Handle) -> c_int,
        |done| made_current(done != 0, Api::Glx, context);
    System.glXMakeContextCurrent(display: Handle, draw: c_ulong, read: c_ulong,
                                 context: Handle) -> c_int,
        |done| made_current(done != 0, Api::Glx, context);
    #[hooked]
    System.glXMakeCurrentReadSGI(display: Handle, draw: c_ulong, read: c_ulong,
                                 context: Handle) -> c_int,
        |done| made_current(done != 0, Api::Glx, context);
    // Whether the driver copies anything is up to it: Mesa's direct contexts do not.
    System.glXCopyContext(display: Handle, from: Handle, to: Handle, mask: c_ulong),
        |()| without_reentry(|| registry::changed(Api::Glx, to));
    System.glXDestroyContext(display: Handle, context: Handle),
        |(), start = (Timestamp::now())| destroyed(Api::Glx, context, start);
    System.glXUseXFont(font: c_ulong, first: c_int, count: c_int, list: c_int),
        |()| used_font(list as u32, count);

    System.eglCreateContext(display: Handle, config: Handle, share: Handle,
                            attributes: *const i32) -> Handle,
        |context| created(Api::Egl, display, context, share);
    System.eglMakeCurrent(display: Handle, draw: Handle, read: Handle, context: Handle) -> u32,
        |done| made_current(done != 0, Api::Egl, context);
    System.eglReleaseThread() -> u32,
        |done| made_current(done != 0, Api::Egl, null_mut());
    System.eglDestroyContext(display: Handle, context: Handle) -> u32,
        |done, start = (Timestamp::now())| if done != 0 { destroyed(Api::Egl, context, start) };
    System.eglTerminate(display: Handle) -> u32,
        |done, start = (Timestamp::now())| if done != 0 { without_reentry(|| terminated(display, start)); };

    OsMesa.OSMesaCreateContext(format: u32, share: Handle) -> Handle,
        |context| created(Api::OsMesa, null_mut(), context, share);
    OsMesa.OSMesaCreateContextExt(format: u32, depth: i32, stencil: i32, accum: i32,
                                  share: Handle) -> Handle,
        |context| created(Api::OsMesa, null_mut(), context, share);
    OsMesa.OSMesaCreateContextAttribs(attributes: *const c_int, share: Handle) -> Handle,
        |context| created(Api::OsMesa, null_mut(), context, share);
    OsMesa.OSMesaMakeCurrent(context: Handle, buffer: Handle, kind: u32, width: i32,
                             height: i32) -> u8,
        |done| made_current(done != 0, Api::OsMesa, context);
    // Unlike the others, OSMesa takes a destroyed context from its thread.
    OsMesa.OSMesaDestroyContext(context: Handle), |(), start = (Timestamp::now())| {
        destroyed(Api::OsMesa, context, start);
        if Api::OsMesa.current() == Some(null_mut()) {
            current::made_current(Api::OsMesa, null_mut());
        }
    };
}
