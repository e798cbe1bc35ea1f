//! The functions that an object takes from others, and the slots in which the loader puts them.

use super::elf::{Address, DT_NULL, Object, Segment};
use std::ffi::{CStr, c_int};
use std::{ptr, slice, slice::ChunksExact};

const DT_PLTRELSZ: usize = 2;
const DT_RELA: usize = 7;
const DT_RELASZ: usize = 8;
const DT_REL: usize = 17;
const DT_RELSZ: usize = 18;
const DT_PLTREL: usize = 20;
const DT_JMPREL: usize = 23;
const DT_RELACOUNT: usize = 0x6fff_fff9;
const DT_RELCOUNT: usize = 0x6fff_fffa;

/// The tags of each table of relocations, of its size, and of its count of relative ones, if any.
const TABLES: [[usize; 3]; 3] = [
    [DT_RELA, DT_RELASZ, DT_RELACOUNT],
    [DT_REL, DT_RELSZ, DT_RELCOUNT],
    [DT_JMPREL, DT_PLTRELSZ, DT_NULL],
];

/// A relocation's second word has the symbol above this many bits of type.
const TYPE_BITS: u32 = if usize::BITS == 64 { 32 } else { 8 };

#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    /// `JUMP_SLOT`. The object can only call through it, and the loader may bind it at the first call.
    Plt,
    /// `GLOB_DAT`. The object's code may also copy the address from it.
    Got,
    /// A pointer in the object's initialized data, or an address in code that is not PIC.
    Data,
    /// The operand of a `call` in i386 code that is not PIC: a distance from the end of the slot.
    Call,
    /// Any other kind of slot, which we neither read nor write.
    Other,
}

impl Slot {
    fn of(relocation_type: usize) -> Self {
        match (std::env::consts::ARCH, relocation_type) {
            ("x86_64" | "x86", 7) | ("aarch64", 1026) | ("arm", 22) => Self::Plt,
            ("x86_64" | "x86", 6) | ("aarch64", 1025) | ("arm", 21) => Self::Got,
            ("x86_64" | "x86", 1) | ("aarch64", 257) | ("arm", 2) => Self::Data,
            ("x86", 2) => Self::Call,
            _ => Self::Other,
        }
    }
}

/// One relocation against a name.
pub struct Import<'a> {
    pub name: &'a CStr,
    pub slot: Slot,
    object: &'a Object<'a>,
    address: usize,
}

/// The object's imports whose names start with one of the `prefixes`. A name may come more than once.
/// A function that the object defines itself counts too, since another definition may be preferred.
pub fn starting_with<'a>(
    object: &'a Object,
    prefixes: &[&str],
) -> impl Iterator<Item = Import<'a>> {
    // SAFETY: a relocation has an index into the symbol table.
    let symbols = unsafe { object.symbols() };
    let tables = TABLES.iter().filter_map(|tags| relocations(object, tags));
    tables.flatten().filter_map(move |relocation| {
        let symbol = symbols.as_ref()?(relocation[1] >> TYPE_BITS);
        let is_import = !symbol.is_defined || !symbol.is_local && symbol.is_function;
        // SAFETY: the name is a C string. A comparison ends at its NUL, or sooner: C++ names are long.
        let name = unsafe {
            let has_at = |(letter, n)| symbol.name.cast::<u8>().add(n).read() == letter;
            let is_wanted = is_import && prefixes.iter().any(|it| it.bytes().zip(0..).all(has_at));
            is_wanted.then(|| CStr::from_ptr(symbol.name))?
        };
        Some(Import {
            name,
            slot: Slot::of(relocation[1] & ((1 << TYPE_BITS) - 1)),
            object,
            address: object.base.wrapping_add(relocation[0]),
        })
    })
}

/// A table of relocations, less the relative ones at its start, which have no symbol.
fn relocations<'a>(object: &Object<'a>, tags: &[usize; 3]) -> Option<ChunksExact<'a, usize>> {
    let &[table, size, relative_count] = tags;
    let has_addends =
        table == DT_RELA || table == DT_JMPREL && object.dynamic(DT_PLTREL)? == DT_RELA;
    let words = if has_addends { 3 } else { 2 };
    let length = object.dynamic(size)? / size_of::<usize>();
    // SAFETY: the loader reads the same table.
    let all = unsafe { slice::from_raw_parts(object.table(table)?, length) };
    let first = words * object.dynamic(relative_count).unwrap_or(0);
    Some(all.get(first..)?.chunks_exact(words))
}

/// What a slot holds.
pub enum Binding {
    To(Address),
    /// The loader will bind it at the first call, or has bound it to the object's own function.
    NotYetBound,
    /// A weak import that nothing defines.
    Null,
    Unreadable,
}

impl Import<'_> {
    /// What the word in the slot is relative to.
    fn origin(&self) -> usize {
        match self.slot {
            Slot::Call => self.address + size_of::<usize>(),
            _ => 0,
        }
    }

    pub fn binding(&self) -> Binding {
        // Each thread has its own copy of the thread-locals, and the slot is only their template.
        let is_in = |segment: Segment| segment.addresses.contains(&self.address);
        let is_thread_local = self.object.segments(libc::PT_TLS).any(is_in);
        let flags = self.object.segment_at(self.address).map_or(0, |s| s.flags);
        if self.slot == Slot::Other || flags & libc::PF_R == 0 || is_thread_local {
            return Binding::Unreadable;
        }
        // SAFETY: the slot lies in a readable segment.
        let word = unsafe { ptr::with_exposed_provenance::<usize>(self.address).read_unaligned() };
        let target = ptr::with_exposed_provenance_mut(word.wrapping_add(self.origin()));
        // Until it is bound, a PLT slot points back into the PLT.
        if self.slot == Slot::Plt && self.object.contains(target) {
            return Binding::NotYetBound;
        }
        Address::new(target).map_or(Binding::Null, Binding::To)
    }

    /// The pages around the slot that the loader has made read-only again after relocation.
    fn read_only_pages(&self) -> Option<Segment> {
        // We avoid `sysconf` and `mprotect`, since many preloaded libraries wrap them.
        // SAFETY: this only reads a constant.
        let page_size = unsafe { libc::getauxval(libc::AT_PAGESZ) } as usize;
        let page_of = |address: usize| address & !(page_size - 1);
        let mut pages = self.object.segment_at(self.address)?;
        if pages.flags & libc::PF_W == 0 {
            pages.addresses.end += page_size - 1;
        } else {
            // The loader protects a RELRO segment from the start of its first page, and leaves its
            // last, partial page writable.
            let holds_slot = |Segment { addresses, .. }: &Segment| {
                (page_of(addresses.start)..addresses.end).contains(&self.address)
            };
            pages = self.object.segments(libc::PT_GNU_RELRO).find(holds_slot)?;
        }
        pages.addresses = page_of(pages.addresses.start)..page_of(pages.addresses.end);
        pages.addresses.contains(&self.address).then_some(pages)
    }
}

/// Writes slots. It holds the read-only pages that it has made writable, until it needs others.
#[derive(Default)]
pub struct Writer(Option<Segment>);

impl Writer {
    /// Returns whether the slot could be written.
    ///
    /// # Safety
    /// The loader has fully relocated the object, and no other thread is patching it. The slot is
    /// readable, and `function` does what the function that it is bound to does.
    pub unsafe fn write(&mut self, import: &Import, function: Address) -> bool {
        let pages = import.read_only_pages();
        if let Some(pages) = pages.filter(|pages| Some(pages) != self.0.as_ref()) {
            if !protect(&pages, libc::PROT_WRITE) {
                return false;
            }
            *self = Self(Some(pages));
        }
        let slot = ptr::with_exposed_provenance_mut::<usize>(import.address);
        let word = function.addr().get().wrapping_sub(import.origin());
        // SAFETY: the slot is writable now, and the caller vouches for the function.
        unsafe { slot.write_unaligned(word) };
        true
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        self.0.as_ref().map(|pages| protect(pages, 0));
    }
}

fn protect(pages: &Segment, more: c_int) -> bool {
    let (start, length) = (pages.addresses.start, pages.addresses.len());
    let is_code = pages.flags & libc::PF_X != 0;
    let access = libc::PROT_READ | more | if is_code { libc::PROT_EXEC } else { 0 };
    // SAFETY: the pages are the object's, and keep the access that they had.
    unsafe { libc::syscall(libc::SYS_mprotect, start, length, access) == 0 }
}
