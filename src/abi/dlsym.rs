//! `dlsym`, for programs that open a GL library themselves.
//!
//! glibc takes the scope of `RTLD_NEXT` and `RTLD_DEFAULT` from the return address. So a look-up
//! that we do not answer leaves by a jump, with the caller's return address still in place.

use super::Export;
use super::lookup::export;
use crate::context::thread::shielded;
use crate::driver::{Driver, search};
use crate::sys::loader::{self, Address, Dlsym, Object};
use std::arch::naked_asm;
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

/// Returns the function to jump to, or null after writing the answer.
unsafe extern "C" fn route(
    handle: *mut c_void,
    name: *const c_char,
    caller: *const c_void,
    answer: *mut *mut c_void,
) -> *mut c_void {
    // SAFETY: the program passes a C string, and the trampoline has room for the answer.
    unsafe {
        let export = (!name.is_null())
            .then(|| export(CStr::from_ptr(name)))
            .flatten();
        let ours = export.and_then(|export| shielded(|| decide(handle, export, caller))?);
        answer.write(ours.unwrap_or(null_mut()));
        loader::next_dlsym()
            .filter(|_| ours.is_none())
            .map_or(null_mut(), Address::as_ptr)
    }
}

/// `None` leaves the look-up to the real `dlsym`, which also sets `dlerror` afresh.
///
/// # Safety
/// `handle` is one that `dlsym` takes.
unsafe fn decide(
    handle: *mut c_void,
    export: &Export,
    caller: *const c_void,
) -> Option<*mut c_void> {
    let (name, ours) = (export.entry.name, Object::ours()?);
    let caller = Object::containing(caller);
    let is_global = handle == libc::RTLD_DEFAULT || Object::at(0)?.library()?.has_handle(handle);
    if is_global || handle == libc::RTLD_NEXT {
        // These find our export by themselves. They must not where it would be the only one.
        let from = caller.as_ref().map_or(0, |caller| caller.place);
        let first = if is_global { 0 } else { from + 1 };
        let finds_ours = first <= ours.place
            && !(first..ours.place)
                .filter_map(Object::at)
                .any(|object| object.symbol(name).is_some());
        let in_callers_scope = handle == libc::RTLD_DEFAULT
            && from != 0
            && caller
                .and_then(|caller| caller.library()?.symbol(name))
                .is_some();
        // The last of these leaves its failure for `dlerror`.
        let is_global_export = loader::global_symbol(name).is_some_and(|found| ours.holds(found));
        return (finds_ours
            && is_global_export
            && !in_callers_scope
            && loader::next_symbol(name).is_none())
        .then_some(null_mut());
    }
    // A GL library or a shim below us is looking for what lies below itself.
    let provides = |caller: Object| {
        caller.place > ours.place
            && [name, c"glEnable"]
                .iter()
                .any(|name| caller.symbol(name).is_some())
    };
    if caller.is_some_and(provides) {
        return None;
    }
    // SAFETY: this is `dlsym`, with the program's own arguments.
    let real = Address::new(unsafe {
        std::mem::transmute::<Address, Dlsym>(loader::next_dlsym()?)(handle, name.as_ptr())
    })?;
    // A private GL library, such as a browser's, is left alone.
    let forward = export.entry.find(Driver::System)?;
    (real == forward || search::is_system_function(name, real)).then(|| {
        loader::clear_error();
        export.ours.cast_mut().cast()
    })
}

#[cfg(target_arch = "x86_64")]
#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void {
    naked_asm!(
        "push rdi",
        "push rsi",
        "push rax",
        "mov rdx, [rsp + 24]",
        "mov rcx, rsp",
        "call {route}",
        "mov r11, rax",
        "pop rax",
        "pop rsi",
        "pop rdi",
        "test r11, r11",
        "jz 2f",
        "jmp r11",
        "2: ret",
        route = sym route,
    )
}

#[cfg(target_arch = "x86")]
#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void {
    naked_asm!(
        "sub esp, 12",
        "push esp",
        "push dword ptr [esp + 16]",
        "push dword ptr [esp + 28]",
        "push dword ptr [esp + 28]",
        "call {route}",
        "mov ecx, eax",
        "mov eax, [esp + 16]",
        "add esp, 28",
        "test ecx, ecx",
        "jz 2f",
        "jmp ecx",
        "2: ret",
        route = sym route,
    )
}

#[cfg(target_arch = "aarch64")]
#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void {
    naked_asm!(
        "stp x0, x1, [sp, -32]!",
        "str x30, [sp, 16]",
        "mov x2, x30",
        "add x3, sp, 24",
        "bl {route}",
        "mov x16, x0",
        "ldp x30, x2, [sp, 16]",
        "ldp x0, x1, [sp], 32",
        "cbz x16, 2f",
        "br x16",
        "2: mov x0, x2",
        "ret",
        route = sym route,
    )
}
