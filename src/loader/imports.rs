//! The symbols that an object takes from others, and the slots through which it calls them.

use super::dl::Address;
use super::objects::{DT_STRTAB, DT_SYMTAB, Object, Symbol};
use std::ffi::{CStr, c_char, c_void};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::{ptr, slice};

const DT_PLTRELSZ: usize = 2;
const DT_RELA: usize = 7;
const DT_RELASZ: usize = 8;
const DT_REL: usize = 17;
const DT_RELSZ: usize = 18;
const DT_PLTREL: usize = 20;
const DT_JMPREL: usize = 23;
const DT_RELACOUNT: usize = 0x6fff_fff9;
const DT_RELCOUNT: usize = 0x6fff_fffa;

/// A relocation's second word has the symbol above this many bits of type.
const TYPE_BITS: u32 = if usize::BITS == 64 { 32 } else { 8 };

/// `GLOB_DAT` and `JUMP_SLOT`, where we know them.
const SLOT_TYPES: Option<[usize; 2]> = if cfg!(any(target_arch = "x86_64", target_arch = "x86")) {
    Some([6, 7])
} else if cfg!(target_arch = "aarch64") {
    Some([1025, 1026])
} else if cfg!(target_arch = "arm") {
    Some([21, 22])
} else {
    None
};

pub struct Import<'a> {
    pub name: &'a CStr,
    object: &'a Object<'a>,
    slot: *mut *mut c_void,
    kind: usize,
}

impl<'a> Object<'a> {
    /// The imports whose names start with `gl`. A name may come more than once.
    pub fn gl_imports(&'a self) -> impl Iterator<Item = Import<'a>> {
        let tables = self
            .table::<Symbol>(DT_SYMTAB)
            .zip(self.table::<c_char>(DT_STRTAB));
        let plt_words = if self.dynamic(DT_PLTREL) == Some(DT_RELA) {
            3
        } else {
            2
        };
        let all = [
            self.relocations(DT_JMPREL, DT_PLTRELSZ, plt_words, None),
            self.relocations(DT_RELA, DT_RELASZ, 3, self.dynamic(DT_RELACOUNT)),
            self.relocations(DT_REL, DT_RELSZ, 2, self.dynamic(DT_RELCOUNT)),
        ];
        all.into_iter()
            .flatten()
            .flatten()
            .filter_map(move |relocation| {
                let (symbols, strings) = tables?;
                // SAFETY: a relocation has an index into the symbol table, whose names are strings.
                let name = unsafe {
                    let symbol = &*symbols.add(relocation[1] >> TYPE_BITS);
                    let name = strings.add(symbol.st_name as usize);
                    let is_gl = || *name as u8 == b'g' && *name.add(1) as u8 == b'l';
                    (symbol.st_shndx == 0 && is_gl()).then(|| CStr::from_ptr(name))?
                };
                Some(Import {
                    name,
                    object: self,
                    slot: ptr::with_exposed_provenance_mut(self.base().wrapping_add(relocation[0])),
                    kind: relocation[1] & ((1 << TYPE_BITS) - 1),
                })
            })
    }

    /// The first `relative` of them have no symbol, and are left out.
    fn relocations(
        &self,
        table: usize,
        size: usize,
        words: usize,
        relative: Option<usize>,
    ) -> Option<slice::ChunksExact<'_, usize>> {
        let (start, size) = (self.table::<usize>(table)?, self.dynamic(size)?);
        // SAFETY: the loader has read the same table.
        let all = unsafe { slice::from_raw_parts(start, size / size_of::<usize>()) };
        Some(
            all.get(words * relative.unwrap_or(0)..)?
                .chunks_exact(words),
        )
    }
}

impl Import<'_> {
    /// Whether the object's code cannot take the function's address from here.
    pub fn is_only_called(&self) -> bool {
        SLOT_TYPES.is_some_and(|[_, jump]| self.kind == jump)
    }

    /// Makes the object's calls of `function` go to `other`. Returns whether they now do.
    ///
    /// # Safety
    /// The object is relocated, `function` is the first function of this name in its scope, and
    /// `other` does what that does. No other thread is redirecting.
    pub unsafe fn redirect(&self, function: Address, other: Address) -> bool {
        let Some([global, jump]) = SLOT_TYPES.filter(|types| types.contains(&self.kind)) else {
            return false;
        };
        // SAFETY: a slot of either type is an aligned pointer in the object's memory.
        let slot = unsafe { AtomicPtr::from_ptr(self.slot) };
        // A jump slot may not be bound yet. The other kind may stand for a variable of this name.
        if self.kind != jump && (self.kind, slot.load(Relaxed)) != (global, function.as_ptr()) {
            return false;
        }
        // SAFETY: this only reads a constant.
        let page_size = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
        let page_of = |address: usize| address & !(page_size - 1);
        let page = self.slot.map_addr(page_of).cast();
        // The loader has made these pages read-only; the last, partial one stays writable.
        let is_sealed = self
            .object
            .segments(libc::PT_GNU_RELRO)
            .any(|(start, size, _)| {
                (page_of(start)..page_of(start + size)).contains(&self.slot.addr())
            });
        // SAFETY: the page is the object's, and gets back the protection that it had.
        let protect = |mode| !is_sealed || unsafe { libc::mprotect(page, page_size, mode) } == 0;
        let flags = self.object.segment_flags(self.slot.cast());
        let is_writable = flags.is_some_and(|flags| flags & libc::PF_W != 0)
            && protect(libc::PROT_READ | libc::PROT_WRITE);
        if is_writable {
            slot.store(other.as_ptr(), Relaxed);
            protect(libc::PROT_READ);
        }
        is_writable
    }
}
