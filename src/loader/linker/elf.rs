//! Reads one loaded ELF object: its segments, its dynamic section and its symbol table.

use std::ffi::{CStr, c_char, c_void};
use std::ops::Range;
use std::ptr::{self, NonNull};
use std::{iter, slice};

#[cfg(target_pointer_width = "32")]
pub use libc::{Elf32_Ehdr as FileHeader, Elf32_Phdr as ProgramHeader, Elf32_Sym as ElfSymbol};
#[cfg(target_pointer_width = "64")]
pub use libc::{Elf64_Ehdr as FileHeader, Elf64_Phdr as ProgramHeader, Elf64_Sym as ElfSymbol};

pub type Address = NonNull<c_void>;

pub const DT_NULL: usize = 0;
const DT_NEEDED: usize = 1;
const DT_HASH: usize = 4;
const DT_STRTAB: usize = 5;
const DT_SYMTAB: usize = 6;
const DT_SONAME: usize = 14;
const DT_GNU_HASH: usize = 0x6fff_fef5;
const DT_VERSYM: usize = 0x6fff_fff0;
const VERSYM_HIDDEN: u16 = 0x8000;
const SHN_UNDEF: u16 = 0;
const STB_LOCAL: u8 = 0;
const STT_FUNC: u8 = 2;

/// The program or a library. It stays loaded for the lifetime `'a`.
#[derive(Clone, Copy)]
pub struct Object<'a> {
    /// Its place in load order, from 0 for the program. It drops when an earlier library is closed.
    pub index: usize,
    /// What the loader adds to the addresses in the file.
    pub base: usize,
    path: *const c_char,
    headers: &'a [ProgramHeader],
}

#[derive(Clone, PartialEq)]
pub struct Segment {
    pub addresses: Range<usize>,
    pub flags: u32,
}

pub struct Symbol {
    /// A C string in the object.
    pub name: *const c_char,
    value: usize,
    pub is_defined: bool,
    pub is_local: bool,
    pub is_function: bool,
}

impl<'a> Object<'a> {
    /// # Safety
    /// `info` comes from `dl_iterate_phdr`, and its object stays loaded for `'a`.
    pub unsafe fn new(index: usize, info: &libc::dl_phdr_info) -> Self {
        Self {
            index,
            base: info.dlpi_addr as usize,
            path: info.dlpi_name,
            // SAFETY: the loader describes the object's own program headers.
            headers: unsafe { slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()) },
        }
    }

    /// Lets the object be used outside the walk that found it.
    ///
    /// # Safety
    /// The object stays loaded for `'b`.
    pub unsafe fn assume_loaded<'b>(self) -> Object<'b> {
        // SAFETY: only the lifetime changes, for which the caller vouches.
        unsafe { std::mem::transmute::<Object<'a>, Object<'b>>(self) }
    }

    pub fn is_program(&self) -> bool {
        self.index == 0
    }

    /// Under glibc, the program's path is empty.
    pub fn path(&self) -> &'a CStr {
        // SAFETY: the loader gives every object a name.
        unsafe { CStr::from_ptr(self.path) }
    }

    pub fn segments(&self, kind: u32) -> impl Iterator<Item = Segment> {
        let of_kind = self.headers.iter().filter(move |h| h.p_type == kind);
        of_kind.map(|header| {
            let start = self.base.wrapping_add(header.p_vaddr as usize);
            // The zeroed part of the thread-locals has no template. The GOT may lie at its addresses.
            let size = match header.p_type {
                libc::PT_TLS => header.p_filesz,
                _ => header.p_memsz,
            };
            Segment {
                addresses: start..start.wrapping_add(size as usize),
                flags: header.p_flags,
            }
        })
    }

    /// The loaded segment that an address lies in.
    pub fn segment_at(&self, address: usize) -> Option<Segment> {
        self.segments(libc::PT_LOAD)
            .find(|segment| segment.addresses.contains(&address))
    }

    pub fn contains(&self, address: *const c_void) -> bool {
        self.segment_at(address.addr()).is_some()
    }

    /// Whether an address lies in one of the object's segments that have no code.
    pub fn has_data_at(&self, address: Address) -> bool {
        self.segment_at(address.addr().get())
            .is_some_and(|segment| segment.flags & libc::PF_X == 0)
    }

    /// The values of the dynamic section's entries that have a tag.
    fn dynamic_entries(&self, tag: usize) -> impl Iterator<Item = usize> {
        let section = self.segments(libc::PT_DYNAMIC).next();
        let entries: &[[usize; 2]] = section.map_or(&[], |Segment { addresses, .. }| {
            let count = addresses.len() / size_of::<[usize; 2]>();
            // SAFETY: the segment is mapped, and is made of tags and their values.
            unsafe { slice::from_raw_parts(ptr::with_exposed_provenance(addresses.start), count) }
        });
        let entries = entries.iter().take_while(|entry| entry[0] != DT_NULL);
        entries.filter_map(move |entry| (entry[0] == tag).then_some(entry[1]))
    }

    pub fn dynamic(&self, tag: usize) -> Option<usize> {
        self.dynamic_entries(tag).next()
    }

    /// The table that a dynamic entry points to. glibc adds the base to the entry if the dynamic
    /// section is writable, and musl never does, so we take whichever lies in the object.
    pub fn table<T>(&self, tag: usize) -> Option<*const T> {
        let value = self.dynamic(tag)?;
        [value, value.wrapping_add(self.base)]
            .map(ptr::with_exposed_provenance::<T>)
            .into_iter()
            .find(|table| self.contains(table.cast()))
    }

    fn strings(&self, tag: usize) -> impl Iterator<Item = &'a CStr> {
        self.dynamic_entries(tag).filter_map(|offset| {
            let strings = self.table::<c_char>(DT_STRTAB)?;
            // SAFETY: the loader has read the same string.
            Some(unsafe { CStr::from_ptr(strings.add(offset)) })
        })
    }

    pub fn soname(&self) -> Option<&'a CStr> {
        self.strings(DT_SONAME).next()
    }

    /// The names of its direct dependencies, in the order that the loader searches them.
    pub fn needed(&self) -> impl Iterator<Item = &'a CStr> {
        self.strings(DT_NEEDED)
    }

    /// Whether this is the library that another means by one of its `needed` names.
    pub fn is_named(&self, name: &CStr) -> bool {
        let path = self.path().to_bytes();
        let file = path.rsplit(|&byte| byte == b'/').next().unwrap_or(path);
        self.soname() == Some(name) || [path, file].contains(&name.to_bytes())
    }

    /// A function that gives the dynamic symbol of an index.
    ///
    /// # Safety
    /// Each index comes from one of the object's own tables.
    pub unsafe fn symbols(&self) -> Option<impl Fn(usize) -> Symbol + use<>> {
        let entries = self.table::<ElfSymbol>(DT_SYMTAB)?;
        let strings = self.table::<c_char>(DT_STRTAB)?;
        // SAFETY: the caller vouches for the index, and a symbol's name lies in the string table.
        Some(move |index| unsafe {
            let entry = &*entries.add(index);
            Symbol {
                name: strings.add(entry.st_name as usize),
                value: entry.st_value as usize,
                is_defined: entry.st_shndx != SHN_UNDEF,
                is_local: entry.st_info >> 4 == STB_LOCAL,
                is_function: entry.st_info & 15 == STT_FUNC,
            }
        })
    }

    /// A function that this object itself exports. An indirect function (IFUNC) does not count,
    /// since its symbol has the address of its resolver.
    pub fn function(&self, name: &CStr) -> Option<Address> {
        self.definition(name, |symbol| symbol.is_function)
    }

    /// Anything that this object itself exports under a name.
    pub fn export(&self, name: &CStr) -> Option<Address> {
        self.definition(name, |_| true)
    }

    fn definition(&self, name: &CStr, is_wanted: fn(&Symbol) -> bool) -> Option<Address> {
        // SAFETY: a hash table has the layout of its tag. It gives indices into the symbol table,
        // and into the table of versions, which has an entry for each symbol.
        let symbol = unsafe {
            let symbols = self.symbols()?;
            let if_it_matches = |index| {
                // A hidden version is kept only for programs that ask for it.
                let is_hidden = |versions: *const u16| *versions.add(index) & VERSYM_HIDDEN != 0;
                Some(symbols(index)).filter(|symbol| {
                    symbol.is_defined
                        && !symbol.is_local
                        && CStr::from_ptr(symbol.name) == name
                        && !self.table(DT_VERSYM).is_some_and(is_hidden)
                })
            };
            match self.table(DT_GNU_HASH) {
                Some(table) => gnu_hash_chain(table, name).find_map(if_it_matches),
                None => sysv_hash_chain(self.table(DT_HASH)?, name).find_map(if_it_matches),
            }
        };
        let address = self.base.wrapping_add(symbol.filter(is_wanted)?.value);
        Address::new(ptr::with_exposed_provenance_mut(address))
    }
}

/// # Safety
/// The table has four words, a Bloom filter, the buckets, and a word for each hashed symbol, which
/// is odd at the end of a chain.
unsafe fn gnu_hash_chain(table: *const u32, name: &CStr) -> impl Iterator<Item = usize> {
    let step = |hash: u32, &byte: &u8| hash.wrapping_mul(33).wrapping_add(byte.into());
    let hash = name.to_bytes().iter().fold(5381, step) as usize;
    // SAFETY: each index follows from the table's own words.
    let word = move |index: usize| unsafe { table.add(index).read() } as usize;
    let (buckets, first_hashed) = (word(0), word(1));
    let bucket_0 = 4 + word(2) * size_of::<usize>() / 4;
    let first = hash.checked_rem(buckets).map(|n| word(bucket_0 + n));
    iter::successors(first.filter(|&index| index != 0), move |index| {
        (word(bucket_0 + buckets + index - first_hashed) & 1 == 0).then_some(index + 1)
    })
}

/// # Safety
/// The table has two words, the buckets, and for each symbol the next of its chain, or 0.
unsafe fn sysv_hash_chain(table: *const u32, name: &CStr) -> impl Iterator<Item = usize> {
    let hash = name.to_bytes().iter().fold(0, |hash: u32, &byte| {
        let hash = (hash << 4).wrapping_add(byte.into());
        (hash ^ hash >> 24 & 0xF0) & 0x0FFF_FFFF
    }) as usize;
    // SAFETY: each index follows from the table's own words.
    let word = move |index: usize| unsafe { table.add(index).read() } as usize;
    let first = hash.checked_rem(word(0)).map(|n| word(2 + n));
    iter::successors(first, move |index| Some(word(2 + word(0) + index)))
        .take_while(|&index| index != 0)
}
