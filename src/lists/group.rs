//! The lists of a share group: keeps our table and the driver's lists in step.

use super::names::MARKERS;
use super::script::Script;
use super::shortcuts::Shortcuts;
use super::table::{Found, Leaf, Table};
use crate::driver::Driver;
use crate::gl;
use crate::loader::usage;
use crate::sys::lock::Locked;
use crate::sys::memory::{Fallible, share};
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use triomphe::Arc;

#[derive(Default)]
pub struct Group {
    table: Locked<Table>,
    shortcuts: Shortcuts,
    /// Some list is not plain, or has been.
    matters: AtomicBool,
    is_shared: AtomicBool,
    /// The driver generates names from the highest that it has, which is ours.
    counts_on: AtomicBool,
}

impl Group {
    /// For a context that we did not see created. There is no telling who else uses its lists.
    pub fn foreign() -> Self {
        let mut table = Table::default();
        table.is_foreign = true;
        Self {
            table: Locked::new(table),
            matters: true.into(),
            is_shared: true.into(),
            ..Self::default()
        }
    }

    pub fn share(&self) {
        self.is_shared.store(true, Relaxed);
    }

    pub(super) fn read<R>(&self, action: impl FnOnce(&Table) -> R) -> R {
        self.table.read(action)
    }

    /// `matters` says that the change may leave a list that is not plain.
    pub(super) fn write<R>(&self, matters: bool, action: impl FnOnce(&mut Table) -> R) -> R {
        if matters {
            self.matters.store(true, Relaxed);
        }
        self.table.write(action)
    }

    /// The driver's list to call for this one, if that is all that a call outside a batch needs.
    /// Where another context may replace a list, only its stand-in is safe to call.
    #[inline]
    pub fn plain_list(&self, name: u32) -> Option<u32> {
        match self.shortcuts.get(name) {
            Some(_) if self.is_shared.load(Relaxed) => Some(name),
            None if name < MARKERS.start && !self.matters.load(Relaxed) => Some(name),
            segment => segment,
        }
    }

    pub fn is_marked(&self) -> bool {
        self.read(|table| table.names.marker.is_some())
    }

    /// Whether the current context has this group's lists.
    pub fn is_here(&self, gl: Driver) -> bool {
        self.read(|table| table.names.marker)
            .is_some_and(|marker| gl.glIsList(marker) != 0)
    }

    /// Defines the empty list that `is_here` looks for. The driver must not be compiling.
    pub fn mark(&self, gl: Driver) {
        static GROUPS: AtomicU32 = AtomicU32::new(0);
        if self.is_marked() {
            return;
        }
        let marker = MARKERS.start + GROUPS.fetch_add(1, Relaxed) % MARKERS.len() as u32;
        // With a higher name in use, a driver that counts on never generates another's marker.
        if let (0, Ok(higher)) = (gl.glIsList(marker), self.hide(gl)) {
            define_empty(gl, [marker, higher]);
            self.table.write(|table| table.names.marker = Some(marker));
            let next = gl.glGenLists(1);
            gl.glDeleteLists(next, 1);
            self.counts_on.store(next > marker, Relaxed);
        }
    }

    pub(super) fn call_marker(&self, gl: Driver) {
        if let Some(marker) = self.read(|table| table.names.marker) {
            gl.glCallList(marker);
        }
    }

    /// Waits for a driver that queues its calls, before another context may define, call or delete
    /// the segments that this one has used. Only outside a batch.
    #[inline]
    pub(super) fn settle(&self, gl: Driver) {
        if self.is_shared.load(Relaxed) {
            gl.glIsList(MARKERS.start);
        }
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
    pub(super) fn sweep(&self, gl: Driver) {
        while let Some(names) = self.table.write(Table::take_unused) {
            names.iter().for_each(|&name| gl.glDeleteLists(name, 1));
            self.settle(gl);
            self.table
                .write(|table| names.iter().for_each(|&name| table.names.recycle(name)));
        }
    }

    /// Whether `generate` would compile lists, since ours have pushed the driver's names far up.
    pub(super) fn chooses_names(&self) -> bool {
        self.counts_on.load(Relaxed) && !usage().may_bypass_exports()
    }

    /// `glGenLists`.
    pub fn generate(&self, gl: Driver, count: u32, is_compiling: bool) -> u32 {
        let choose = |table: &mut Table| table.names.generate(count).filter(|_| !table.is_foreign);
        if !is_compiling
            && self.chooses_names()
            && let Some(names) = self.table.write(choose)
        {
            define_empty(gl, names.clone());
            return *names.start();
        }
        let mut first = gl.glGenLists(count as i32);
        // The driver does not count the segment that it is compiling.
        if self.read(|table| table.names.is_hidden(first)) {
            first = gl.glGenLists(count as i32);
        }
        self.table
            .write(|table| table.names.note_used(first.saturating_add(count - 1)));
        first
    }

    pub(super) fn define(&self, name: u32, script: Script) -> Fallible<Arc<Script>> {
        self.shortcuts.forget(name..=name);
        let (matters, script) = (!script.is_plain, share(script));
        self.write(matters, |table| table.define(name, script.clone()))?;
        script
    }

    pub(super) fn define_leaves(&self, names: RangeInclusive<u32>, leaf: Leaf) -> Fallible {
        self.shortcuts.forget(names.clone());
        if leaf.segment != 0 {
            self.shortcuts.set(*names.start(), leaf.segment);
        }
        self.table.write(|table| table.define_leaves(names, leaf))
    }

    /// The driver has made lists of glyphs.
    pub fn note_font(&self, names: RangeInclusive<u32>) -> Fallible {
        self.define_leaves(names, Leaf::default())
    }

    pub fn delete(&self, gl: Driver, names: RangeInclusive<u32>) {
        self.shortcuts.forget(names.clone());
        self.table.write(|table| table.remove(names.clone()));
        let (mut next, last) = (Some(*names.start()), *names.end());
        while let Some(run) = next.and_then(|next| self.read(|t| t.names.first_run(next..=last))) {
            gl.glDeleteLists(*run.start(), (run.end() - run.start() + 1) as i32);
            next = run.end().checked_add(1);
        }
        self.sweep(gl);
    }

    pub fn is_list(&self, gl: Driver, name: u32) -> bool {
        gl.glIsList(name) != 0 && !self.read(|table| table.names.is_hidden(name))
            || matches!(self.read(|table| table.find(name)), Found::Script(s, _) if s.stand_in != name)
    }
}

fn define_empty(gl: Driver, names: impl IntoIterator<Item = u32>) {
    for name in names {
        gl.glNewList(name, gl::COMPILE);
        gl.glEndList();
    }
}
