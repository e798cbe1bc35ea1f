//! The lists of a share group: keeps our table and the driver's lists in step.

use super::hidden_names::MARKERS;
use super::script::Class;
use super::shortcuts::Shortcuts;
use super::table::{Found, List, Path, Summary, Table};
use crate::driver::Driver;
use crate::driver::callees::Callees;
use crate::gl;
use crate::sys::lock::Locked;
use crate::sys::memory::Fallible;
use crate::usage::usage;
use std::mem::take;
use std::num::NonZeroU32;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

#[derive(Default)]
pub struct Group {
    table: Locked<Table>,
    shortcuts: Shortcuts,
    /// Some list is or was not state-neutral. While this is false, calls need not look at the table.
    needs_table: AtomicBool,
    /// More than one context may have these lists.
    is_shared: AtomicBool,
    /// The driver's `glGenLists` goes on from the highest name in use, which is a hidden one.
    generates_above_highest: AtomicBool,
}

impl Group {
    /// For a context that we did not see created. There is no telling who else uses its lists.
    pub fn foreign() -> Self {
        let group = Self::default();
        group.share();
        group.become_foreign();
        group
    }

    fn become_foreign(&self) {
        self.needs_table.store(true, Relaxed);
        self.table.write(|table| table.is_foreign = true);
    }

    pub fn share(&self) {
        self.is_shared.store(true, Relaxed);
    }

    pub fn is_shared(&self) -> bool {
        self.is_shared.load(Relaxed)
    }

    pub(super) fn read<R>(&self, action: impl FnOnce(&Table) -> R) -> R {
        self.table.read(action)
    }

    pub(super) fn find(&self, name: u32) -> Found {
        self.read(|table| table.find(name))
    }

    pub(super) fn summarize(&self, callees: &Callees) -> Summary {
        self.read(|table| table.summarize_call(callees, &Path::default()))
    }

    /// The driver's list to call for this one, if that is all that a call outside a batch needs.
    #[inline]
    pub fn direct_call(&self, name: u32) -> Option<u32> {
        let all_are_neutral = || !self.needs_table.load(Relaxed);
        match self.shortcuts.get(name) {
            Some(it) => (!it.has_callees || all_are_neutral())
                .then(|| self.segment_or_fallback(Some(it.segment), name)),
            None => (name < MARKERS.start && all_are_neutral()).then_some(name),
        }
    }

    /// For an uncut list. Where another context may replace it, only its fallback is safe to call.
    #[inline]
    pub(super) fn segment_or_fallback(&self, segment: Option<NonZeroU32>, name: u32) -> u32 {
        segment
            .filter(|_| !self.is_shared())
            .map_or(name, NonZeroU32::get)
    }

    /// An empty hidden list, whose name tells this group from the others.
    pub fn marker(&self) -> Option<u32> {
        self.read(|table| table.names.marker)
    }

    /// Whether the current context has this group's lists.
    pub fn is_here(&self, gl: Driver) -> bool {
        self.marker().is_some_and(|marker| gl.glIsList(marker) != 0)
    }

    /// Defines the marker, if there is none yet. The driver must not be compiling.
    pub fn define_marker(&self, gl: Driver) {
        static GROUPS: AtomicU32 = AtomicU32::new(0);
        if self.marker().is_some() {
            return;
        }
        let marker = MARKERS.start + GROUPS.fetch_add(1, Relaxed) % MARKERS.len() as u32;
        // We define a higher name too, so that `glGenLists` never gives out another group's marker.
        if let (0, Ok(higher)) = (gl.glIsList(marker), self.hide(gl)) {
            define_empty(gl, marker);
            define_empty(gl, higher);
            self.table.write(|table| table.names.marker = Some(marker));
            let next = gl.glGenLists(1);
            gl.glDeleteLists(next, 1);
            self.generates_above_highest.store(next > marker, Relaxed);
        }
    }

    /// A query makes a threaded driver finish our calls, before another context may define, call or
    /// delete the segments that they use. Only outside a batch.
    #[inline]
    pub(super) fn wait_for_driver(&self, gl: Driver) {
        if self.is_shared() {
            gl.glIsList(MARKERS.start);
        }
    }

    /// The program starts to compile this list. Returns whether the name is a hidden one of ours.
    pub(super) fn claim(&self, name: u32) -> Fallible<bool> {
        self.table.write(|table| table.names.claim(name))
    }

    /// A name for a list of our own.
    pub(super) fn hide(&self, gl: Driver) -> Fallible<u32> {
        loop {
            let (hidden, is_foreign) = self.table.write(|t| (t.names.hide(), t.is_foreign));
            let (name, is_free) = hidden?;
            let is_sure = is_free && !is_foreign && !usage().may_bypass_exports();
            if is_sure || gl.glIsList(name) == 0 {
                return Ok(name);
            }
            self.table.write(|table| table.names.skip(name))?;
        }
    }

    /// Deletes the lists of our own that nothing uses any more.
    pub(super) fn delete_unused(&self, gl: Driver) {
        while let Some(names) = self.table.write(Table::take_unused) {
            names.iter().for_each(|&name| gl.glDeleteLists(name, 1));
            self.wait_for_driver(gl);
            self.table.write(|table| table.names.recycle(&names));
        }
    }

    /// `glGenLists`. If our hidden names would make the driver return very high names, we choose the names
    /// that it would have returned without them. `define_generated_names` gives it their empty lists.
    pub fn generate(&self, gl: Driver, count: u32) -> u32 {
        let choose = |table: &mut Table| table.names.generate(count);
        if self.generates_above_highest.load(Relaxed)
            && !usage().may_bypass_exports()
            && !self.read(|table| table.is_foreign)
            && let Some(first) = self.table.write(choose)
        {
            return first;
        }
        let mut first = gl.glGenLists(count as i32);
        // The driver does not count the segment that it is compiling.
        if self.read(|table| table.names.is_hidden(first)) {
            first = gl.glGenLists(count as i32);
        }
        let last = first.saturating_add(count - 1);
        self.table.write(|table| table.names.note_used(last));
        first
    }

    /// To be called as soon after `generate` as the driver is not compiling.
    pub fn define_generated_names(&self, gl: Driver) {
        for name in self.table.write(|table| take(&mut table.names.generated)) {
            // Another context, or the list just closed, may have defined it meanwhile.
            if let Found::Undefined = self.find(name) {
                define_empty(gl, name);
            }
        }
    }

    /// Records what the driver now has under these names.
    pub(super) fn define(&self, names: RangeInclusive<u32>, list: Fallible<List>) -> Fallible {
        self.shortcuts.forget(names.clone());
        match &list {
            Ok(List::Leaf(leaf)) => self.shortcuts.set(*names.start(), leaf.segment, false),
            Ok(List::Script(script)) if script.class != Class::StateNeutral => {
                self.needs_table.store(true, Relaxed)
            }
            Ok(List::Script(script)) => {
                let (name, segment) = (*names.start(), script.first_hidden());
                self.shortcuts.set(name, segment, script.has_callees())
            }
            Err(_) => {}
        }
        let defined = self.table.write(|table| table.define(names, list));
        // Without memory, we no longer know all of the driver's lists.
        defined.inspect_err(|_| self.become_foreign())
    }

    /// The driver has made lists of glyphs.
    pub fn note_font(&self, names: RangeInclusive<u32>) -> Fallible {
        self.define(names, Ok(List::Leaf(Default::default())))
    }

    /// `glDeleteLists`, which spares the hidden names in the range.
    pub fn delete(&self, gl: Driver, names: RangeInclusive<u32>) {
        self.shortcuts.forget(names.clone());
        self.table.write(|table| {
            table.names.generated.retain(|name| !names.contains(name));
            table.remove(names.clone());
        });
        let (mut next, last) = (Some(*names.start()), *names.end());
        while let Some(run) = next.and_then(|next| self.read(|t| t.names.first_run(next..=last))) {
            gl.glDeleteLists(*run.start(), (run.end() - run.start() + 1) as i32);
            next = run.end().checked_add(1);
        }
        self.delete_unused(gl);
    }

    pub fn is_list(&self, gl: Driver, name: u32) -> bool {
        let is_drivers = gl.glIsList(name) != 0;
        self.read(|table| match table.find(name) {
            Found::Script(script, _) if script.fallback != name => true,
            Found::Hidden => false,
            _ => is_drivers || table.names.generated.contains(&name),
        })
    }
}

fn define_empty(gl: Driver, name: u32) {
    gl.glNewList(name, gl::COMPILE);
    gl.glEndList();
}
