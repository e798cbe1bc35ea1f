//! The hook on `__gmon_start__`, from which libraries are patched, and our constructor.
//!
//! The loader relocates all the libraries of one `dlopen`, or of the program, before it initializes
//! any. It then calls each one's `_init`, and after that its constructors. `_init` comes from
//! glibc's `crti.o`, and calls `__gmon_start__` if any object defines it: that is how gprof starts.

use super::patching::{Scope, is_client, patch_library};
use super::{load_order, trampoline::Leave};
use crate::current;
use crate::loader::inventory::{crti, gl_libraries, scan};
use crate::loader::linker::imports::{Slot, Writer};
use crate::loader::linker::{elf::Address, elf::Object, fork, frozen, glibc, objects, pin};
use crate::sys::settings;
use crate::usage::{self, usage};
use std::ffi::{CStr, c_void};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::{mem, panic, ptr, sync::OnceLock};

const MUST_SEE: [&CStr; 4] = [
    c"dlsym",
    c"glXGetProcAddressARB",
    c"eglGetProcAddress",
    c"glVertex3f",
];

/// Those exports of ours are the first in the global scope, so that we can watch the program.
static IS_WATCHING: OnceLock<bool> = OnceLock::new();
/// Another preloaded library's `__gmon_start__`.
static NEXT_HOOK: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());

/// Whether an object's imports have been patched, or will be before its code runs.
pub fn patches(object: &Object) -> bool {
    IS_WATCHING.get() == Some(&true) && objects::is_initial(object)
        || crti::is_patched_in_time(object)
}

/// `caller` lies in the library that is about to be initialized.
pub fn gmon_start(caller: *const c_void) -> Leave {
    frozen::thaw();
    match IS_WATCHING.get() {
        None if glibc::is_ready_and_unwrapped() => or_assume_everything(|| start(false)),
        Some(false) => or_assume_everything(load_order::report),
        _ => {}
    }
    if crti::AFTER_HOOK.get().is_some() {
        or_assume_everything(|| patch_new_libraries(caller));
    }
    Leave::JumpTo(after_hook as *mut c_void)
}

/// What our hook ends in. `crti.rs` says how its address also serves as a record.
extern "C" fn after_hook() {
    // SAFETY: this is null or a `__gmon_start__`, which takes and returns nothing.
    let next: Option<extern "C" fn()> = unsafe { mem::transmute(NEXT_HOOK.load(Relaxed)) };
    next.inspect(|next| next());
}

/// The loader runs this after the constructors of all the libraries that come after ours.
#[used]
#[unsafe(link_section = ".init_array")]
static CONSTRUCTOR: extern "C" fn() = constructor;

extern "C" fn constructor() {
    let head = objects::find(1..usize::MAX, |library| library.export(c"_r_debug"));
    head.inspect(|head| glibc::LOADERS_HEAD.store(head.as_ptr(), Relaxed));
    fork::register_handlers();
    or_assume_everything(|| start(true));
}

fn or_assume_everything(action: impl FnOnce() + panic::UnwindSafe) {
    if panic::catch_unwind(action).is_err() {
        usage::assume_everything();
    }
}

fn is_ours_first(name: &CStr) -> bool {
    objects::first_initial_export(name).is_some_and(|first| objects::is_ours(first.as_ptr()))
}

/// Patches the initial objects, once.
fn start(constructors_have_run: bool) {
    let is_watching = MUST_SEE.into_iter().all(is_ours_first);
    if IS_WATCHING.set(is_watching).is_err() {
        return;
    }
    gl_libraries::next_initial(crti::HOOK).inspect(|next| NEXT_HOOK.store(next.as_ptr(), Relaxed));
    if !is_watching {
        return load_order::report();
    }
    // Any library that a constructor has opened by now stays unpatched.
    scan::scan_new_libraries();
    // A program built with `-pg` has a `__gmon_start__` of its own.
    if is_ours_first(crti::HOOK) {
        let _ = crti::AFTER_HOOK.set(after_hook as *const () as usize);
    }
    // SAFETY: an initial object is never unloaded.
    let initial = (0..objects::initial_count()).filter_map(|index| unsafe { objects::nth(index) });
    for object in initial.filter(is_client) {
        // The program's copy relocations read a library's data, and its constructors read its GOT.
        let copied: &[Slot] = match crti::hook_import(&object) {
            _ if object.is_program() => &[],
            Some(_) if !constructors_have_run => &[Slot::Data],
            _ => &[Slot::Data, Slot::Got],
        };
        // SAFETY: initializers are running, so all initial objects are relocated.
        unsafe { patch_library(&Scope::of(&object, false), copied) };
    }
    // If a constructor has already used GL, it may have made calls that we did not see.
    if !settings::were_read() {
        usage::drop_initial_assumptions();
    }
    pin::set_deferred(usage().bypass().is_none());
}

/// The first `_init` of a `dlopen` patches all its libraries, since a constructor may call any.
fn patch_new_libraries(caller: *const c_void) {
    static CURSOR: objects::Cursor = objects::Cursor::new();
    // SAFETY: the caller's code is running.
    let Some(caller) = unsafe { objects::at(caller) }.filter(|it| !objects::is_initial(it)) else {
        return;
    };
    let was_bypassed = usage().bypass().is_some();
    let new = CURSOR.advance(None);
    let is_first_init = new.contains(&caller.index);
    let root = is_first_init.then(|| root_of(&caller, new.start));
    patch_late_library(&caller, true, root == Some(caller.index));
    for index in (root.unwrap_or(new.end)..new.end).filter(|&index| index != caller.index) {
        // SAFETY: the loader holds its main lock, so no library is closed meanwhile.
        if let Some(library) = unsafe { objects::nth(index) } {
            patch_late_library(&library, false, root == Some(index));
        }
    }
    current::loader_state().end_every_open();
    if usage().bypass().is_some() && !was_bypassed {
        current::flush_state();
    }
}

/// The index of the library that `dlopen` was given. Each other comes after one that needs it.
fn root_of(library: &Object, first_new: usize) -> usize {
    let dependent = objects::find(first_new..library.index, |other| {
        let needs_it = other.needed().any(|name| library.is_named(name));
        // SAFETY: the loader holds its main lock, so no library is closed meanwhile.
        needs_it.then(|| unsafe { other.assume_loaded() })
    });
    dependent.map_or(library.index, |dependent| root_of(&dependent, first_new))
}

/// `is_caller` says that this is its own `_init`, and `is_root` that `dlopen` was given this library.
fn patch_late_library(library: &Object, is_caller: bool, is_root: bool) {
    let hook = is_client(library).then(|| crti::hook_import(library));
    let Some(Some(hook)) = hook else { return };
    // The root is initialized last. Any other that does not call us may have been initialized already.
    let has_known_init = crti::has_known_init(library);
    if crti::is_recorded(&hook) || !(is_caller || is_root || has_known_init) {
        return;
    }
    if current::loader_state().is_opening_deepbound() {
        scan::note_deepbound_gl();
    }
    // SAFETY: the loader has relocated all the libraries of this `dlopen`, and holds its main lock.
    unsafe {
        patch_library(&Scope::of(library, is_root), &[]);
        // The usual plugin needs no record, which would cost two system calls.
        if !(is_caller && has_known_init) && settings::is_hook_on() {
            Writer::default().write(&hook, Address::new_unchecked(after_hook as _));
        }
    }
}
