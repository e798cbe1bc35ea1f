//! Defines the functions of glibc that the C runtime's archives call, since musl's loader would
//! refuse us for lacking them. Each passes the call on to the real function where there is one.

use super::{elf::Address, elf::Object, objects};
use std::{ffi::CStr, ffi::c_int, ffi::c_void, mem::transmute};

std::arch::global_asm!(".hidden __register_atfork", ".hidden _dl_find_object");

type Ptr = *const c_void;

fn exported(name: &CStr) -> Option<Address> {
    objects::find(objects::ALL, |object| object.function(name))
}

/// glibc's `pthread_atfork` is linked into us, and calls this.
#[unsafe(no_mangle)]
unsafe extern "C" fn __register_atfork(before: Ptr, parent: Ptr, child: Ptr, owner: Ptr) -> c_int {
    type Glibcs = unsafe extern "C" fn(Ptr, Ptr, Ptr, Ptr) -> c_int;
    type Musls = unsafe extern "C" fn(Ptr, Ptr, Ptr) -> c_int;
    // SAFETY: these are the types of the two functions, and the caller's arguments to them.
    unsafe {
        if let Some(real) = exported(c"__register_atfork") {
            transmute::<Address, Glibcs>(real)(before, parent, child, owner)
        } else if let Some(real) = exported(c"pthread_atfork") {
            transmute::<Address, Musls>(real)(before, parent, child)
        } else {
            libc::ENOSYS
        }
    }
}

/// How glibc's `struct dl_find_object` starts: its flags, three words that an unwinder does not read,
/// and the frame table.
#[repr(C)]
struct Found(u64, [usize; 3], usize);

fn frame_table(address: Ptr) -> Option<usize> {
    let table = |object: &Object| object.segments(libc::PT_GNU_EH_FRAME).next();
    Some(objects::containing(address, table)??.addresses.start)
}

/// The unwinder that is linked into us calls this for each frame. glibc has it since 2.35.
#[unsafe(no_mangle)]
unsafe extern "C" fn _dl_find_object(address: Ptr, found: *mut Found) -> c_int {
    type Real = unsafe extern "C" fn(Ptr, *mut Found) -> c_int;
    if let Some(real) = exported(c"_dl_find_object") {
        // SAFETY: this is the function's type, and these are the caller's arguments to it.
        return unsafe { transmute::<Address, Real>(real)(address, found) };
    }
    // SAFETY: the caller has room for the whole struct.
    let write = |table| unsafe { found.write(Found(0, [0; 3], table)) };
    frame_table(address).map(write).map_or(-1, |()| 0)
}

#[cfg(all(test, not(target_arch = "arm")))]
mod tests {
    use super::*;

    #[test]
    fn we_find_the_frame_table_that_glibc_does() {
        for code in [frame_table as Ptr, libc::getpid as Ptr] {
            let mut room = [0u64; 32];
            let found = room.as_mut_ptr().cast::<Found>();
            // SAFETY: `room` is larger than glibc's struct.
            let theirs = unsafe { (_dl_find_object(code, found) == 0).then(|| (*found).2) };
            assert!(theirs.is_some());
            assert_eq!(frame_table(code), theirs);
        }
    }
}
