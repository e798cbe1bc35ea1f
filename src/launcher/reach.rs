//! Whether a program will heed `LD_PRELOAD`.

use crate::program::is_executable;
use elf::abi::{DT_SONAME, EM_386, ET_DYN, ET_EXEC, PT_INTERP};
use elf::{ElfStream, endian::AnyEndian};
use rustix::fs::{StatVfsMountFlags, getxattr, statvfs};
use rustix::process::{getgid, getuid};
use std::fs::{File, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

pub const IS_32_BIT: &str = "is a 32-bit program";

/// Why it will not, in words that follow "it". A file that we cannot judge gets no objection.
pub fn obstacle(program: &Path, has_i386_library: bool) -> Option<&'static str> {
    let metadata = program.metadata().ok()?;
    if !metadata.is_file() || !is_executable(program) {
        return None;
    }
    // A setuid program need not be readable. A script gains no privilege, whatever its mode.
    if let Ok(file) = File::open(program) {
        let elf = ElfStream::open_stream(file).ok()?;
        let is_i386 = elf.ehdr.e_machine == EM_386;
        if is_static(elf) {
            return Some("is statically linked");
        } else if cfg!(target_arch = "x86_64") && is_i386 && !has_i386_library {
            return Some(IS_32_BIT);
        }
    }
    privilege(program, &metadata).filter(|_| privileges_are_granted(program))
}

fn is_static(mut program: ElfStream<AnyEndian, File>) -> bool {
    let mut segments = program.segments().iter();
    let has_loader = segments.any(|segment| segment.p_type == PT_INTERP);
    if has_loader || ![ET_EXEC, ET_DYN].contains(&program.ehdr.e_type) {
        return false;
    }
    // The dynamic loader has no loader either, and may be run as a program. It alone has a SONAME.
    let table = program.dynamic().ok().flatten();
    !table.is_some_and(|table| table.iter().any(|entry| entry.d_tag == DT_SONAME))
}

/// What the file gives a process that it did not have; the loader then distrusts the environment.
fn privilege(program: &Path, file: &Metadata) -> Option<&'static str> {
    let (user, group) = (getuid().as_raw(), getgid().as_raw());
    let has_mode = |bits| file.mode() & bits == bits;
    if has_mode(libc::S_ISUID) && file.uid() != user {
        Some("is setuid")
    } else if has_mode(libc::S_ISGID | libc::S_IXGRP) && file.gid() != group {
        Some("is setgid")
    } else if user != 0 && has_capabilities(program) {
        Some("has file capabilities")
    } else {
        None
    }
}

fn has_capabilities(program: &Path) -> bool {
    // With no room for the value, this gives its length.
    getxattr(program, "security.capability", &mut [0u8; 0]).is_ok_and(|length| length > 0)
}

fn privileges_are_granted(program: &Path) -> bool {
    rustix::thread::no_new_privs() != Ok(true)
        && statvfs(program).is_ok_and(|mount| !mount.f_flag.contains(StatVfsMountFlags::NOSUID))
}
