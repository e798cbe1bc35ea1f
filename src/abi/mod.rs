//! The exported C functions. Each has the safety contract of the GL function that it stands for.
#![allow(non_snake_case, non_upper_case_globals)]

use crate::driver::{Driver, Entry};

/// One of our functions, and the driver's function of that name.
pub struct Export {
    pub entry: &'static Entry,
    pub ours: *const (),
}

// SAFETY: `ours` is the address of a function, which any thread may read.
unsafe impl Sync for Export {}

/// Lists functions of this module for look-up by name.
macro_rules! listed {
    ($($name:ident),* $(,)?) => {
        pub static EXPORTS: &[$crate::abi::Export] = &[$($crate::abi::Export {
            entry: &$crate::driver::functions::$name,
            ours: $name as *const (),
        }),*];
    };
}
pub(crate) use listed;

/// Gives the call to the driver as it came.
macro_rules! pass {
    ($name:ident($($arg:expr),*)) => {{
        let gl = $crate::current::driver();
        // SAFETY: these are the program's own arguments to this function.
        #[allow(unused_unsafe)]
        unsafe { gl.$name($($arg),*) }
    }};
}

/// Exports a function, unless it is `hooked`: the program then gets it only by a look-up or by a
/// patched import. Libraries keep pointers to the later functions in variables of the same name,
/// whose place our export would take.
macro_rules! export {
    (hooked $function:item) => {
        $function
    };
    ($function:item) => {
        #[unsafe(no_mangle)]
        $function
    };
}

/// Exports and lists functions. Each body gives `None` to leave its call to the driver.
macro_rules! exports {
    ($($(#[$hooked:ident])? fn $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)? $body:block)*) => {
        $(export! { $($hooked)? unsafe extern "C" fn $name($($arg: $type),*) $(-> $result)? {
            let answer: Option<_> = $body;
            answer.unwrap_or_else(|| pass!($name($($arg),*)))
        }})*
        listed![$($name),*];
    };
}

pub mod dispatch;
mod evaluator;
mod lists;
mod material;
mod public;
mod state;
mod values;
mod vertex_calls;
mod window;

pub fn all_exports() -> impl Iterator<Item = &'static Export> {
    let modules = [
        public::EXPORTS,
        evaluator::EXPORTS,
        state::EXPORTS,
        lists::EXPORTS,
        window::EXPORTS,
        vertex_calls::EXPORTS,
        material::EXPORTS,
    ];
    modules.into_iter().flatten()
}

/// See `Driver::pin_all`.
fn pin_all(gl: Driver) {
    gl.pin_all();
    vertex_calls::EXPORTS
        .iter()
        .for_each(|export| export.entry.pin(gl));
}
