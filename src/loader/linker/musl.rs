//! Lets a child process that is linked against musl start with us in `LD_PRELOAD`.
//!
//! Its loader refuses a library that needs a name or a file which only glibc has. So the names that
//! our own code uses are weak, and those that the C runtime's archives use are defined here.

use super::{elf::Address, elf::Object, objects};
use std::arch::global_asm;
use std::ffi::{CStr, c_int, c_void};
use std::{hint::black_box, mem::transmute};

global_asm!(
    ".weak dlvsym",
    ".weak _r_debug",
    ".weak __libc_single_threaded",
    // Both libraries have these, but a strong reference makes glibc's loader a needed file.
    ".weak __tls_get_addr",
    ".weak ___tls_get_addr",
    ".hidden __register_atfork",
    ".hidden _dl_find_object",
);

/// Whether the weak functions may be called.
pub fn is_glibc() -> bool {
    !black_box(libc::dlvsym as *const ()).is_null()
}

fn exported(name: &CStr) -> Option<Address> {
    objects::find(objects::ALL, |object| object.function(name))
}

/// glibc's `pthread_atfork` is linked into us, and calls this.
#[unsafe(no_mangle)]
unsafe extern "C" fn __register_atfork(
    before: *const c_void,
    in_parent: *const c_void,
    in_child: *const c_void,
    owner: *const c_void,
) -> c_int {
    type Pointer = *const c_void;
    type Glibcs = unsafe extern "C" fn(Pointer, Pointer, Pointer, Pointer) -> c_int;
    type Musls = unsafe extern "C" fn(Pointer, Pointer, Pointer) -> c_int;
    // SAFETY: these are the types of the two functions, and the caller's arguments to them.
    unsafe {
        if let Some(real) = exported(c"__register_atfork") {
            transmute::<Address, Glibcs>(real)(before, in_parent, in_child, owner)
        } else if let Some(real) = exported(c"pthread_atfork") {
            transmute::<Address, Musls>(real)(before, in_parent, in_child)
        } else {
            libc::ENOSYS
        }
    }
}

/// How glibc's `struct dl_find_object` starts: its flags, three words that an unwinder does not read,
/// and the frame table.
#[repr(C)]
struct Found(u64, [usize; 3], usize);

fn frame_table(address: *const c_void) -> Option<usize> {
    let table = |object: &Object| object.segments(libc::PT_GNU_EH_FRAME).next();
    Some(objects::containing(address, table)??.addresses.start)
}

/// The unwinder that is linked into us calls this for each frame. glibc has it since 2.35.
#[unsafe(no_mangle)]
unsafe extern "C" fn _dl_find_object(address: *const c_void, found: *mut Found) -> c_int {
    type Real = unsafe extern "C" fn(*const c_void, *mut Found) -> c_int;
    if let Some(real) = exported(c"_dl_find_object") {
        // SAFETY: this is the function's type, and these are the caller's arguments to it.
        return unsafe { transmute::<Address, Real>(real)(address, found) };
    }
    let Some(frame_table) = frame_table(address) else {
        return -1;
    };
    // SAFETY: the caller has room for the whole struct.
    unsafe { found.write(Found(0, [0; 3], frame_table)) };
    0
}

#[cfg(all(test, not(target_arch = "arm")))]
mod tests {
    use super::*;

    #[test]
    fn we_find_the_frame_table_that_glibc_does() {
        for code in [frame_table as *const c_void, libc::getpid as *const c_void] {
            let mut room = [0u64; 32];
            let found = room.as_mut_ptr().cast::<Found>();
            // SAFETY: `room` is larger than glibc's struct.
            let theirs = unsafe { (_dl_find_object(code, found) == 0).then(|| (*found).2) };
            assert!(theirs.is_some());
            assert_eq!(frame_table(code), theirs);
        }
    }
}
