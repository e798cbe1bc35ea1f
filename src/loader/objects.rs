//! The program and the libraries that it has loaded.
//!
//! Their symbol tables are read directly. `dlsym` and `dlopen` take the loader's lock, which a
//! constructor may hold while it waits for this thread. And even with `RTLD_NOLOAD`, `dlopen` may run
//! a library's constructors: too early while the process starts, or a second time while it exits.

use super::dl::Address;
use crate::sys::fork;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{ptr, slice};

#[cfg(target_pointer_width = "32")]
pub(super) use libc::Elf32_Sym as Symbol;
#[cfg(target_pointer_width = "64")]
pub(super) use libc::Elf64_Sym as Symbol;

const DT_NULL: usize = 0;
const DT_HASH: usize = 4;
pub(super) const DT_STRTAB: usize = 5;
pub(super) const DT_SYMTAB: usize = 6;
const DT_SONAME: usize = 14;
const DT_GNU_HASH: usize = 0x6fff_fef5;
const STT_FUNC: u8 = 2;

/// Exists only within `find`, while no thread can unload it.
pub struct Object<'a> {
    /// In load order; the program is 0.
    pub place: usize,
    info: &'a libc::dl_phdr_info,
}

/// Visits the objects in load order until `visit` answers. It must not call the loader or GL.
pub fn find<R>(mut visit: impl FnMut(&Object) -> Option<R>) -> Option<R> {
    type Step<'a> = &'a mut dyn FnMut(&libc::dl_phdr_info) -> bool;
    unsafe extern "C" fn each(info: *mut libc::dl_phdr_info, _: usize, step: *mut c_void) -> c_int {
        // SAFETY: `step` is the closure below, and the loader passes a valid `info`.
        unsafe { (*step.cast::<Step>())(&*info).into() }
    }
    let (mut place, mut answer) = (0, None);
    let mut step: Step = &mut |info| {
        answer = visit(&Object { place, info });
        place += 1;
        answer.is_some()
    };
    // SAFETY: `step` outlives the call.
    fork::not_during(|| unsafe { libc::dl_iterate_phdr(Some(each), (&raw mut step).cast()) });
    answer
}

/// Visits the object that an address lies in.
pub fn containing<R>(address: *const c_void, visit: impl Fn(&Object) -> R) -> Option<R> {
    find(|object| object.segment_flags(address).map(|_| visit(object)))
}

pub fn place_of(address: *const c_void) -> Option<usize> {
    containing(address, |object| object.place)
}

pub fn our_place() -> Option<usize> {
    place_of(our_place as *const c_void)
}

/// Whether an address is a variable. Code that was made at run time lies in no object.
pub fn is_data(address: Address) -> bool {
    find(|object| object.segment_flags(address.as_ptr()))
        .is_some_and(|flags| flags & libc::PF_X == 0)
}

/// Changes whenever a library is loaded or unloaded.
pub fn generation() -> u64 {
    find(|object| Some(object.info.dlpi_adds + object.info.dlpi_subs)).unwrap_or(0)
}

/// How many objects came with the program. They are relocated, in the global scope, and stay.
///
/// This is first asked before any `dlopen` that we hear of. If we come after the C library we hear
/// of none, and may have been opened ourselves; it is then 0.
pub fn initial_count() -> usize {
    static COUNT: AtomicUsize = AtomicUsize::new(usize::MAX);
    if COUNT.load(Relaxed) == usize::MAX {
        let (mut count, mut c_library) = (0, None);
        find(|object| {
            count += 1;
            if c_library.is_none() && object.function(c"__libc_start_main").is_some() {
                c_library = Some(object.place);
            }
            None::<()>
        });
        let count = if our_place() < c_library { count } else { 0 };
        let _ = COUNT.compare_exchange(usize::MAX, count, Relaxed, Relaxed);
    }
    COUNT.load(Relaxed)
}

impl Object<'_> {
    /// Empty for the program.
    pub fn path(&self) -> &CStr {
        // SAFETY: the loader gives every object a name.
        unsafe { CStr::from_ptr(self.info.dlpi_name) }
    }

    pub(super) fn base(&self) -> usize {
        self.info.dlpi_addr as usize
    }

    /// The start, size and flags of each segment of a type.
    pub fn segments(&self, kind: u32) -> impl Iterator<Item = (usize, usize, u32)> {
        // SAFETY: the loader describes the object's own program headers.
        let headers =
            unsafe { slice::from_raw_parts(self.info.dlpi_phdr, self.info.dlpi_phnum.into()) };
        let start = |offset| self.base().wrapping_add(offset as usize);
        headers
            .iter()
            .filter(move |header| header.p_type == kind)
            .map(move |header| {
                (
                    start(header.p_vaddr),
                    header.p_memsz as usize,
                    header.p_flags,
                )
            })
    }

    pub(super) fn segment_flags(&self, address: *const c_void) -> Option<u32> {
        self.segments(libc::PT_LOAD)
            .find(|&(start, size, _)| address.addr().wrapping_sub(start) < size)
            .map(|(.., flags)| flags)
    }

    pub(super) fn dynamic(&self, tag: usize) -> Option<usize> {
        let (start, size, _) = self.segments(libc::PT_DYNAMIC).next()?;
        let count = size / size_of::<[usize; 2]>();
        // SAFETY: the segment is mapped, and is made of tags and their values.
        let entries = unsafe {
            slice::from_raw_parts(ptr::with_exposed_provenance::<[usize; 2]>(start), count)
        };
        let mut entries = entries.iter().take_while(|entry| entry[0] != DT_NULL);
        entries.find(|entry| entry[0] == tag).map(|entry| entry[1])
    }

    /// glibc adds the base to a table's address only where the dynamic section is writable.
    pub(super) fn table<T>(&self, tag: usize) -> Option<*const T> {
        let value = self.dynamic(tag)?;
        [value, value.wrapping_add(self.base())]
            .map(ptr::with_exposed_provenance::<T>)
            .into_iter()
            .find(|table| self.segment_flags(table.cast()).is_some())
    }

    pub fn soname(&self) -> Option<&CStr> {
        let (strings, offset) = (self.table::<c_char>(DT_STRTAB)?, self.dynamic(DT_SONAME)?);
        // SAFETY: the loader has read the same string.
        Some(unsafe { CStr::from_ptr(strings.add(offset)) })
    }

    /// A function that this object itself exports.
    pub fn function(&self, name: &CStr) -> Option<Address> {
        let (symbols, strings) = (
            self.table::<Symbol>(DT_SYMTAB)?,
            self.table::<c_char>(DT_STRTAB)?,
        );
        self.candidates(name)?.find_map(|index| {
            // SAFETY: the hash table gives indices into the symbol table, whose names are strings.
            let (symbol, its_name) = unsafe {
                let symbol = &*symbols.add(index);
                (symbol, CStr::from_ptr(strings.add(symbol.st_name as usize)))
            };
            let address = self.base().wrapping_add(symbol.st_value as usize);
            Address::new(ptr::with_exposed_provenance_mut(address)).filter(|_| {
                symbol.st_shndx != 0 && symbol.st_info & 15 == STT_FUNC && its_name == name
            })
        })
    }

    /// The symbols that may have a name: its chain in the GNU hash table, or else all.
    fn candidates(&self, name: &CStr) -> Option<std::ops::Range<usize>> {
        let Some(table) = self.table::<u32>(DT_GNU_HASH) else {
            // SAFETY: the second word of the older table is the number of symbols.
            return Some(0..unsafe { self.table::<u32>(DT_HASH)?.add(1).read() } as usize);
        };
        let hash = name.to_bytes().iter().fold(5381, |hash: u32, &byte| {
            hash.wrapping_mul(33).wrapping_add(byte.into())
        });
        // SAFETY: the table has four words, a filter, the buckets, and a word for each symbol from
        // `first_hashed` on, which is odd at the end of a chain.
        let word = |index: usize| unsafe { table.add(index).read() } as usize;
        let (buckets, first_hashed) = (word(0), word(1));
        let bucket_0 = 4 + word(2) * size_of::<usize>() / 4;
        let first = word(bucket_0 + (hash as usize).checked_rem(buckets)?);
        if first == 0 {
            return None;
        }
        let last =
            (first..).find(|index| word(bucket_0 + buckets + index - first_hashed) & 1 != 0)?;
        Some(first..last + 1)
    }
}
