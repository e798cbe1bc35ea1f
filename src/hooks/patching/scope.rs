//! Works out which definition the loader would give a library for a name. We need that for a slot
//! that is bound lazily, and for `dlsym(RTLD_DEFAULT, ...)`.
//!
//! The loader searches the global scope, and then the library that `dlopen` was given and all its
//! dependencies: the local scope. With `RTLD_DEEPBIND` it searches them in the other order. It shows
//! us neither the local scope nor that flag, so each answer here is `None` unless it is safe.

use crate::loader::inventory::{gl_libraries, scan};
use crate::loader::linker::{dl, elf::Address, elf::Object, objects, pin};
use std::cell::OnceCell;
use std::ffi::CStr;

/// Further dependencies than these count as indirect ones.
const MOST_DEPENDENCIES: usize = 32;

pub struct Scope<'a> {
    pub library: &'a Object<'a>,
    /// We know that `dlopen` was given this very library, so that the local scope starts with it.
    is_root: bool,
    dependencies: OnceCell<[Option<Object<'a>>; MOST_DEPENDENCIES]>,
}

impl<'a> Scope<'a> {
    pub fn of(library: &'a Object<'a>, is_root: bool) -> Self {
        Self {
            library,
            is_root,
            dependencies: OnceCell::new(),
        }
    }

    /// What a lazy slot will be bound to, for a name that we do not export.
    pub fn bind(&self, name: &CStr) -> Option<Address> {
        let initial = objects::first_initial_export(name);
        if objects::is_initial(self.library) {
            return initial;
        }
        let global = initial.or_else(|| {
            let late = dl::global_symbol(name);
            dl::clear_error();
            late
        });
        self.choose(name, global)
    }

    /// What `dlsym(RTLD_DEFAULT, name)` gives, for a name that we do not export.
    pub fn look_up(&self, name: &CStr) -> Option<Address> {
        let global = dl::global_symbol(name);
        // A look-up that would fail must go on failing.
        global.or_else(|| self.in_dependencies(name))?;
        self.choose(name, global)
    }

    fn choose(&self, name: &CStr, global: Option<Address>) -> Option<Address> {
        if global.is_some() && !scan::may_prefer_local_scope(self.library) {
            return global;
        }
        let local = self.local(name)?;
        let kind = |address: Address| objects::containing(address.as_ptr(), system_kind).flatten();
        if let Some(global) = global {
            // We cannot tell which of the two the loader prefers, so it must not matter.
            if global == local || kind(global).is_some() && kind(global) == kind(local) {
                return Some(global);
            }
            // GLVND's function serves every context that a vendor's does.
            let is_vendors = objects::is_in(global, gl_libraries::is_glx_vendor);
            if !is_vendors || kind(local) != Some(SystemKind::Gl) {
                return None;
            }
        }
        // From the first call on, the loader would keep a library that is no direct dependency.
        if self.in_dependencies(name) != Some(local) {
            pin::pin_library_at(local);
        }
        Some(local)
    }

    /// The local scope's definition, or one that is as good. If the library was only brought in by
    /// another, that one's dependencies come first: it may link libOSMesa where this links libGL.
    pub fn local(&self, name: &CStr) -> Option<Address> {
        match self.in_dependencies(name) {
            Some(direct) if self.is_root => Some(direct),
            direct => in_any_scope(name).map(|any| direct.unwrap_or(any)),
        }
    }

    /// The first definition in the library itself or in its direct dependencies.
    fn in_dependencies(&self, name: &CStr) -> Option<Address> {
        let dependencies = self.dependencies.get_or_init(|| self.find_dependencies());
        let mut all = std::iter::once(self.library).chain(dependencies.iter().flatten());
        all.find_map(|object| object.export(name))
    }

    fn find_dependencies(&self) -> [Option<Object<'a>>; MOST_DEPENDENCIES] {
        let mut needed = self.library.needed();
        let mut missing: [_; MOST_DEPENDENCIES] = std::array::from_fn(|_| needed.next());
        let mut found = [None; MOST_DEPENDENCIES];
        objects::find(objects::ALL, |object| {
            for (name, place) in missing.iter_mut().zip(&mut found) {
                if name.take_if(|name| object.is_named(name)).is_some() {
                    // SAFETY: a library's dependencies stay loaded as long as it does.
                    *place = Some(unsafe { object.assume_loaded() });
                }
            }
            missing.iter().all(Option::is_none).then_some(())
        });
        found
    }
}

/// A definition other than ours, if it makes no difference which of those that are loaded is used.
fn in_any_scope(name: &CStr) -> Option<Address> {
    let ours = objects::our_index()?;
    let mut first = None;
    let conflict = objects::find(objects::ALL, |object| {
        let address = object.export(name)?;
        if object.index == ours || gl_libraries::is_glx_vendor(object) {
            return None;
        }
        let kind = system_kind(object);
        let (first_address, first_kind) = *first.get_or_insert((address, kind));
        (address != first_address && (kind.is_none() || kind != first_kind)).then_some(())
    });
    first.filter(|_| conflict.is_none()).map(|first| first.0)
}

/// libGL and libOpenGL have the same functions behind their names. libOSMesa has others.
#[derive(Clone, Copy, PartialEq)]
enum SystemKind {
    Gl,
    OsMesa,
}

fn system_kind(object: &Object) -> Option<SystemKind> {
    if gl_libraries::has_soname(object, &gl_libraries::OSMESA) {
        return Some(SystemKind::OsMesa);
    }
    gl_libraries::is_system(object).then_some(SystemKind::Gl)
}
