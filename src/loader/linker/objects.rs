//! The list of loaded objects: the program and its libraries.
//!
//! We read their symbol tables ourselves. `dlsym` and `dlopen` take the loader's main lock, which a
//! constructor may hold while it waits for this thread. And even with `RTLD_NOLOAD`, `dlopen` may run
//! a library's constructors: too early while the process starts, or a second time while it exits.
//!
//! An *initial* object is one that came with the program. All others are *late*.

use super::elf::{Address, Object};
use super::{fork, frozen};
use std::ffi::{CStr, c_int, c_void};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

type Step<'a> = &'a mut dyn FnMut(usize, &libc::dl_phdr_info) -> bool;

/// Gives `step` each object until it returns true. If it never does, returns the number of objects.
/// glibc holds a recursive lock meanwhile, which it needs to add an object or to unmap one.
fn walk(step: Step) -> usize {
    unsafe extern "C" fn each(info: *mut libc::dl_phdr_info, _: usize, data: *mut c_void) -> c_int {
        // SAFETY: `data` is the pair below, and the loader passes a valid `info`.
        let ((count, step), info) = unsafe { (&mut *data.cast::<(usize, Step)>(), &*info) };
        *count += 1;
        step(*count - 1, info).into()
    }
    if let Some(objects) = frozen::objects() {
        let goes_on = |(index, info): &(usize, _)| !step(*index, info);
        return objects.enumerate().take_while(goes_on).count();
    }
    let mut data: (usize, Step) = (0, step);
    // SAFETY: `data` outlives the call.
    unsafe { libc::dl_iterate_phdr(Some(each), (&raw mut data).cast()) };
    data.0
}

pub const ALL: Range<usize> = 0..usize::MAX;

/// Visits the objects of these indices in load order, until `visit` answers. It must not call the
/// loader or GL, and must only read: another thread may still be relocating an object.
pub fn find<R>(indices: Range<usize>, mut visit: impl FnMut(&Object) -> Option<R>) -> Option<R> {
    let mut answer = None;
    let _no_fork = fork::postpone();
    walk(&mut |index, info| {
        if indices.contains(&index) {
            // SAFETY: no object is unmapped during the walk.
            answer = visit(&unsafe { Object::new(index, info) });
        }
        answer.is_some() || indices.is_empty() || index + 1 >= indices.end
    });
    answer
}

/// # Safety
/// The object stays loaded for `'a`.
pub unsafe fn nth<'a>(index: usize) -> Option<Object<'a>> {
    // SAFETY: the caller vouches for the lifetime.
    find(index..index + 1, |it| Some(unsafe { it.assume_loaded() }))
}

/// Visits the object that an address lies in.
pub fn containing<R>(address: *const c_void, visit: impl Fn(&Object) -> R) -> Option<R> {
    // Libraries are mapped downwards, so the first test passes over most of those that are older,
    // without a cache miss on each one's headers. It is wrong only for a prelinked library.
    let is_likely = |object: &Object| object.base <= address.addr() && object.contains(address);
    find(ALL, |object| is_likely(object).then(|| visit(object)))
        .or_else(|| find(ALL, |it| it.contains(address).then(|| visit(it))))
}

/// Whether an address lies in an object that passes a test. Code made at run time lies in none.
pub fn is_in(address: Address, test: impl Fn(&Object) -> bool) -> bool {
    containing(address.as_ptr(), test) == Some(true)
}

/// The object that an address lies in.
///
/// # Safety
/// It stays loaded for `'a`.
pub unsafe fn at<'a>(address: *const c_void) -> Option<Object<'a>> {
    // SAFETY: the caller vouches for the lifetime.
    containing(address, |object| unsafe { object.assume_loaded() })
}

/// Our own library.
pub fn ours() -> Option<Object<'static>> {
    // SAFETY: we are linked with `-z nodelete`.
    unsafe { at(ours as *const c_void) }
}

pub fn our_index() -> Option<usize> {
    ours().map(|ours| ours.index)
}

pub fn is_ours(address: *const c_void) -> bool {
    ours().is_some_and(|ours| ours.contains(address))
}

/// Runs `action` while the list cannot change, with the counts of objects ever added and removed.
fn with_list_locked<R: Default>(mut action: impl FnMut(u64, u64) -> R) -> R {
    let mut result = R::default();
    let _no_fork = fork::postpone();
    walk(&mut |_, info| {
        result = action(info.dlpi_adds, info.dlpi_subs);
        true
    });
    result
}

/// Changes whenever a library is loaded or unloaded, and is never 0. The two counts are kept apart:
/// glibc's second one drops when `dlmopen` fills a new namespace, so that their sum can recur.
pub fn generation() -> u64 {
    with_list_locked(|added, removed| added << 32 | removed & 0xFFFF_FFFF | 1 << 63)
}

/// Remembers which objects of the list its user has already seen.
pub struct Cursor {
    added: AtomicUsize,
    length: AtomicUsize,
}

impl Cursor {
    pub const fn new() -> Self {
        Self {
            added: AtomicUsize::new(0),
            length: AtomicUsize::new(0),
        }
    }

    /// Visits the late objects that were loaded since the last call, as `find` does, and gives their
    /// indices. For each of those that is already unloaded, one older object may be visited again.
    pub fn advance(&self, mut visit: Option<&mut dyn FnMut(&Object)>) -> Range<usize> {
        let initial = initial_count();
        with_list_locked(|added, _| {
            // A frozen list has no count, and only its length tells what is new.
            let since_last = |added| usize::wrapping_sub(added, self.added.swap(added, Relaxed));
            let new = (added != 0).then(|| since_last(added as usize));
            if new == Some(0) {
                return 0..0;
            }
            let length = walk(&mut |_, _| false);
            // New objects go at the end. musl counts calls of `dlopen`, but never removes an object.
            let old_length = self.length.swap(length, Relaxed);
            let first_new = length.saturating_sub(new.unwrap_or(0)).min(old_length);
            let indices = first_new.max(initial)..length;
            if let Some(visit) = &mut visit {
                walk(&mut |index, info| {
                    // SAFETY: no object is unmapped during the walk.
                    (index >= indices.start).then(|| visit(&unsafe { Object::new(index, info) }));
                    false
                });
            }
            indices
        })
    }
}

/// How many objects are initial. They are in the global scope, in this order, and stay loaded.
///
/// This is first asked before any `dlopen` that we see. If we come after the C library we see none,
/// and may have been opened ourselves; it is then 0.
pub fn initial_count() -> usize {
    static COUNT: AtomicUsize = AtomicUsize::new(usize::MAX);
    if COUNT.load(Relaxed) == usize::MAX {
        let length = with_list_locked(|_, _| walk(&mut |_, _| false));
        let c_library = c_library().map(|library| library.index);
        let count = if our_index() < c_library { length } else { 0 };
        let _ = COUNT.compare_exchange(usize::MAX, count, Relaxed, Relaxed);
    }
    COUNT.load(Relaxed)
}

pub fn is_initial(object: &Object) -> bool {
    object.index < initial_count()
}

pub fn c_library() -> Option<Object<'static>> {
    // SAFETY: our library depends on the C library, which is therefore never unloaded.
    let keep = |object: &Object| unsafe { object.assume_loaded() };
    find(ALL, |it| it.export(c"__libc_start_main").map(|_| keep(it)))
}

/// The definition that the loader binds a name to, if an initial object has one.
pub fn first_initial_export(name: &CStr) -> Option<Address> {
    find(0..initial_count(), |object| object.export(name))
}
