//! Tells whether a late library is patched before its code runs.
//!
//! Once we have patched one, we can record that in its own import of `__gmon_start__`, where the
//! record lasts exactly as long as the library. But another thread may come upon a library that is
//! still being loaded, and must decide at once. For that we also recognize the `_init` of glibc's
//! `crti.o`. An import alone proves nothing: a library linked with `-init` has it and never calls it.

use crate::loader::linker::elf::{Address, Object};
use crate::loader::linker::imports::{self, Binding, Import};
use libc::PF_R;
use std::{ffi::CStr, slice, sync::OnceLock};

pub const HOOK: &CStr = c"__gmon_start__";

const DT_INIT: usize = 12;

/// How `_init` starts in `sysdeps/*/crti.S`, in hexadecimal. `?` is a digit that the linker fills in.
const INIT_CODE: Option<&str> = match std::env::consts::ARCH.as_bytes() {
    // sub rsp, 8; mov rax, [rip + slot]; test rax, rax; je
    b"x86_64" => Some("4883ec08 488b05???????? 4885c0 74"),
    // push ebx; sub esp, 8; call get_pc; add ebx, got; mov eax, [ebx + slot]; test eax, eax; je
    b"x86" => Some("53 83ec08 e8???????? 81c3???????? 8b83???????? 85c0 74"),
    // stp x29, x30, [sp, -16]!; mov x29, sp; bl call_weak_fn; ldp x29, x30, [sp], 16
    b"aarch64" => Some("fd7bbfa9 fd030091 ??????9? fd7bc1a8"),
    // push {r3, lr}; bl call_weak_fn; pop {r3, pc}
    b"arm" => Some("08402de9 ??????eb 0880bde8"),
    _ => None,
};

/// Some builds put an instruction of this size first: `endbr64`, `paciasp` or the like.
const LANDING_PAD: usize = 4;

/// Once our hook patches the libraries that call it: the function that it ends in. A library whose
/// import leads straight there is recorded as patched.
pub static AFTER_HOOK: OnceLock<usize> = OnceLock::new();

pub fn hook_import<'a>(library: &'a Object) -> Option<Import<'a>> {
    imports::starting_with(library, &["__gmon"]).find(|import| import.name == HOOK)
}

pub fn is_recorded(hook: &Import) -> bool {
    matches!(hook.binding(), Binding::To(to) if Some(&to.addr().get()) == AFTER_HOOK.get())
}

pub fn is_patched_in_time(library: &Object) -> bool {
    let hook = AFTER_HOOK.get().and_then(|_| hook_import(library));
    hook.is_some_and(|hook| is_recorded(&hook) || has_known_init(library))
}

/// Whether a library that imports the hook is sure to call it. Before glibc 2.16 `_init` had other
/// code, but most libraries of that time export it.
pub fn has_known_init(library: &Object) -> bool {
    let init = library.table::<u8>(DT_INIT).unwrap_or_default();
    let Some(segment) = library.segment_at(init.addr()) else {
        return false;
    };
    let length = segment.addresses.end - init.addr();
    // SAFETY: this is the rest of a readable segment.
    let code = (segment.flags & PF_R != 0).then(|| unsafe { slice::from_raw_parts(init, length) });
    let is_crti_at = |offset| Some(starts_with(code?.get(offset..)?, INIT_CODE?));
    let is_crti = [0, LANDING_PAD].map(is_crti_at).contains(&Some(true));
    let is_exported = || library.function(c"_init") == Address::new(init as _);
    (is_crti || is_exported()) && library.export(HOOK).is_none()
}

fn starts_with(code: &[u8], pattern: &str) -> bool {
    let mut digits = code.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    pattern.chars().filter(|&c| c != ' ').all(|wanted| {
        let digit = digits.next().map(u32::from);
        digit.is_some() && (wanted == '?' || wanted.to_digit(16) == digit)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::loader::linker::objects;

    fn is_recognized(soname: &CStr) -> Option<bool> {
        let if_named = |object: &Object| object.is_named(soname).then(|| has_known_init(object));
        objects::find(objects::ALL, if_named)
    }

    #[test]
    fn this_processors_crti_is_recognized() {
        // SAFETY: the name is a C string, and the library has no constructor to fear.
        assert!(!unsafe { libc::dlopen(c"libEGL.so.1".as_ptr(), libc::RTLD_LAZY) }.is_null());
        assert_eq!(is_recognized(c"libEGL.so.1"), Some(true));
        // The C library is linked without it.
        assert_eq!(is_recognized(c"libc.so.6"), Some(false));
    }
}
