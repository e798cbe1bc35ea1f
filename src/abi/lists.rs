//! Display lists.

use super::values::list_offsets;
use crate::context::Context;
use crate::current::{self, driver_if, registry, with_context};
use std::ffi::c_void;

/// Runs an action on the context. If that returns false, this gives `None`: the call is the driver's.
#[inline(always)]
fn handled_by(action: impl FnMut(&mut Context) -> bool) -> Option<()> {
    with_context(action)?.then_some(())
}

/// The slow path of `glCallList`. As `extern "C"` it cannot unwind, so the export can jump to it.
#[inline(never)]
extern "C" fn call_list(list: u32) {
    handled_by(|context| context.call_list(list)).unwrap_or_else(|| pass!(glCallList(list)));
}

exports! {
    fn glNewList(list: u32, mode: u32) {
        with_context(|context| {
            context.unmarked_group().map(|group| registry::check_for_duplicate_group(group, current::driver()))
        });
        handled_by(|context| context.new_list(list, mode))
    }
    fn glEndList() { handled_by(Context::end_list) }
    fn glCallList(list: u32) {
        let mut target = None;
        let is_direct = |context: &mut Context| {
            target = context.direct_call(list);
            target.is_some()
        };
        match driver_if(is_direct).zip(target) {
            Some((gl, target)) => gl.glCallList(target),
            None => call_list(list),
        }
        Some(())
    }
    fn glCallLists(count: i32, kind: u32, lists: *const c_void) {
        // SAFETY: the program's own arguments.
        unsafe { list_offsets(count, kind, lists) }
            .filter(|_| driver_if(|context| context.calls_any_list_directly()).is_none())
            .and_then(|offsets| with_context(|context| context.call_lists(kind, offsets)))
    }
    fn glGenLists(range: i32) -> u32 { with_context(|context| context.gen_lists(range)).flatten() }
    fn glDeleteLists(list: u32, range: i32) { handled_by(|context| context.delete_lists(list, range)) }
    fn glIsList(list: u32) -> u8 { with_context(|context| context.is_list(list)).flatten().map(u8::from) }
}
