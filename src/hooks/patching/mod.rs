//! The one rule by which a library's imports are patched. The top of `../mod.rs` states it.

mod intercept;
mod scope;
mod thunks;

pub use intercept::{Interceptor, Verdict, note_lookup};
pub use scope::Scope;

use crate::loader::inventory::{gl_functions, gl_libraries, gl_libraries::is_system, scan};
use crate::loader::linker::imports::{Binding, Slot, Writer};
use crate::loader::linker::{elf::Address, elf::Object, objects};
use crate::sys::settings;
use crate::usage::{Bypass, Feature};
use std::ffi::CStr;

/// Whether a library has imports to patch. One that implements GL is left alone.
pub fn is_client(library: &Object) -> bool {
    gl_functions::imports(library).next().is_some() && !gl_libraries::is_provider(library)
}

/// `copied` are the kinds of slot from which the real address may already have been copied.
///
/// # Safety
/// The loader has fully relocated the library, and no other thread is patching it.
pub unsafe fn patch_library(scope: &Scope, copied: &[Slot]) {
    let Some(us) = objects::ours() else { return };
    let (library, mut writer) = (scope.library, Writer::default());
    let may_be_deepbound = scan::may_be_deepbound(library);
    for import in gl_functions::imports(library) {
        let name = import.name;
        let feature = gl_functions::import_feature(library, name);
        // Lists must be compiled our way from the start, so this cannot wait for a call.
        if feature == Some(Feature::Evaluators) {
            Feature::Evaluators.note();
        }
        let export = us.function(name);
        let verdict = match (export, import.binding()) {
            (_, Binding::Null) => continue,
            (_, Binding::To(target)) if us.contains(target.as_ptr()) => continue,
            (Some(_), _) if !may_be_deepbound => continue,
            (Some(_), Binding::Unreadable) => Verdict::Unseen,
            (Some(export), Binding::To(target)) => judge_export(library, name, export, target),
            (Some(export), Binding::NotYetBound) => judge_unbound_export(scope, name, export),
            (None, binding) => match (Interceptor::for_name(name), binding) {
                (None, _) => Verdict::Keep,
                (Some(ours), Binding::To(to)) => judge_unexported(name, ours, Some(to)),
                (Some(ours), Binding::NotYetBound) => {
                    judge_unexported(name, ours, scope.bind(name))
                }
                (Some(_), _) => Verdict::Unseen,
            },
        };
        let is_seen = match verdict {
            Verdict::Keep => true,
            // SAFETY: the `judge` functions make sure that ours does what the real one does.
            Verdict::Replace(ours) => unsafe {
                writer.write(&import, ours) && !copied.contains(&import.slot)
            },
            Verdict::Unseen => false,
        };
        if !is_seen {
            // We will not see the calls, so we must assume that they are made.
            feature.inspect(|feature| feature.note());
            if export.is_some() {
                scan::note_bypass(Bypass::DEEPBIND);
            }
        }
    }
}

/// For a function that we intercept but do not export, which the loader binds to `target`, if known.
pub fn judge_unexported(name: &CStr, ours: Interceptor, target: Option<Address>) -> Verdict {
    // SAFETY: the loader keeps a library while another is bound to it.
    let owner = target.and_then(|target| unsafe { objects::at(target.as_ptr()) });
    let Some((target, owner)) = target.zip(owner) else {
        return Verdict::Unseen;
    };
    // The name is a library's pointer variable. That is filled in by a look-up, which we see.
    let is_variable = owner.has_data_at(target);
    // In a non-PIE program, its PLT entry is the function's address for everyone. We have patched
    // the slot that the entry jumps through.
    let is_programs_plt = owner.is_program() && owner.export(name).is_none();
    if is_variable || is_programs_plt {
        return Verdict::Keep;
    }
    let is_replaceable = match ours {
        // Names get a thunk by their prefix, and another library may have its own `glWeights`.
        Interceptor::Thunk(_) => gl_libraries::is_provider(&owner) || ours.is_for_glu(&owner),
        // Our wrapper calls the next initial definition after ours, or else the system's.
        Interceptor::Wrapper(_) => {
            gl_libraries::is_part_of_system(&owner)
                || objects::is_initial(&owner) && Some(owner.index) > objects::our_index()
        }
    };
    if !is_replaceable || owner.function(name) != Some(target) {
        return Verdict::Unseen;
    }
    ours.in_place_of(target, |_| true)
}

/// For one of our exports, in a library that may be deep-bound, and is not yet bound to it.
pub fn judge_unbound_export(scope: &Scope, name: &CStr, export: Address) -> Verdict {
    // If the library is not deep-bound after all, it gets a definition that comes before ours.
    if objects::first_initial_export(name) != Some(export) {
        return Verdict::Unseen;
    }
    match scope.local(name) {
        Some(target) => judge_export(scope.library, name, export, target),
        // Nobody else defines it, so it can only bind to us.
        None if gl_libraries::next_anywhere(name).is_none() => Verdict::Keep,
        None => Verdict::Unseen,
    }
}

/// For one of our exports, which `RTLD_DEEPBIND` may have bound to `target` instead.
fn judge_export(library: &Object, name: &CStr, export: Address, target: Address) -> Verdict {
    // SAFETY: the loader keeps a library while another is bound to it.
    let Some(owner) = (unsafe { objects::at(target.as_ptr()) }) else {
        return Verdict::Unseen;
    };
    // What comes before us in the global scope calls us in turn.
    let reaches_us = Some(owner.index) <= objects::our_index();
    if reaches_us || owner.has_data_at(target) || library.contains(target.as_ptr()) {
        return Verdict::Keep;
    }
    // A private GL is not ours to replace. Nor do we lead the library into another shim after ours:
    // that shim may have opened the library to reach the real GL, and the calls would go in circles.
    let next = gl_libraries::next_initial(name);
    let export_reaches_target = next == Some(target)
        || is_system(&owner) && next.is_none_or(|next| objects::is_in(next, is_system));
    if export_reaches_target && settings::is_hook_on() {
        Verdict::Replace(export)
    } else {
        Verdict::Unseen
    }
}
