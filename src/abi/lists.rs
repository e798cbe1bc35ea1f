//! Display lists.

use super::values::list_offsets;
use crate::context::Context;
use crate::context::thread::{driver_if, with_context};
use std::ffi::c_void;

#[inline(never)]
extern "C" fn call_list(list: u32) {
    with_context(|context| context.call_list(list)).unwrap_or_else(|| pass!(glCallList(list)));
}

exports! {
    fn glNewList(list: u32, mode: u32) { with_context(|context| context.new_list(list, mode)) }
    fn glEndList() { with_context(Context::end_list) }
    fn glCallList(list: u32) {
        match driver_if(|context| context.calls_are_plain()) {
            Some(gl) => gl.glCallList(list),
            None => call_list(list),
        }
        Some(())
    }
    fn glCallLists(count: i32, kind: u32, lists: *const c_void) {
        // SAFETY: the program's own arguments.
        let offsets = unsafe { list_offsets(count, kind, lists) };
        offsets.and_then(|mut offsets| with_context(|context| context.call_lists(&mut offsets))?.then_some(()))
    }
    fn glGenLists(range: i32) -> u32 { with_context(|context| context.gen_lists(range)) }
    fn glDeleteLists(list: u32, range: i32) {
        with_context(|context| context.delete_lists(list, range))
    }
    fn glIsList(list: u32) -> u8 { with_context(|context| context.is_list(list).into()) }
}
