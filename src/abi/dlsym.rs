//! `dlsym`, for programs that open a GL library themselves.
//!
//! glibc takes the scope of `RTLD_NEXT` and `RTLD_DEFAULT` from the return address. So a look-up
//! that we do not answer leaves by a jump, with the caller's return address still in place.

use super::Export;
use super::lookup::export;
use crate::context::thread::shielded;
use crate::driver::{Driver, search};
use crate::sys::loader::{self, Address, Dlsym};
use crate::sys::objects::{self, Object};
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
#[cold]
#[inline(never)]
unsafe fn decide(
    handle: *mut c_void,
    export: &Export,
    caller: *const c_void,
) -> Option<*mut c_void> {
    let (name, ours) = (export.entry.name, objects::our_place()?);
    let from = objects::place_of(caller).unwrap_or(0);
    let is_global = handle == libc::RTLD_DEFAULT || loader::is_program(handle);
    if is_global || handle == libc::RTLD_NEXT {
        // These find our export by themselves. They must not where it would be the only one.
        let finds_ours = (is_global || from < ours)
            && loader::global_symbol(name).and_then(|found| objects::place_of(found.as_ptr()))
                == Some(ours);
        // A plugin's scope also has the libraries that it was opened with.
        let in_callers_scope =
            handle == libc::RTLD_DEFAULT && from != 0 && search::anywhere(name).is_some();
        // The last of these leaves its failure for `dlerror`.
        return (finds_ours && !in_callers_scope && loader::next_symbol(name).is_none())
            .then_some(null_mut());
    }
    // A GL library or a shim below us is looking for what lies below itself.
    let provides = |caller: &Object| {
        [name, c"glEnable"]
            .iter()
            .any(|name| caller.function(name).is_some())
    };
    if from > ours && objects::containing(caller, provides)? {
        return None;
    }
    // SAFETY: this is `dlsym`, with the program's own arguments.
    let real = Address::new(unsafe {
        std::mem::transmute::<Address, Dlsym>(loader::next_dlsym()?)(handle, name.as_ptr())
    })?;
    // A private GL library, such as a browser's, is left alone. Another shim may answer for GL.
    let is_gl = search::is_system_function(name, real) || loader::next_symbol(name) == Some(real);
    (is_gl && export.entry.find(Driver::System).is_some()).then(|| {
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
