//! The lists of a share group: keeps our table and the driver's lists in step.

use super::script::Script;
use super::table::{FIRST_HIDDEN, Found, Opened, Table};
use crate::driver::Driver;
use crate::gl;
use crate::sys::lock::Locked;
use crate::sys::memory::Fallible;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use triomphe::Arc;

#[derive(Default)]
pub struct Group {
    table: Locked<Table>,
    /// Some list is not quiet, or some name is hidden.
    loud: AtomicBool,
    pub shared: AtomicBool,
    /// The driver has made lists of glyphs, which we did not see compiled.
    pub has_font: AtomicBool,
    /// It may hold lists that we never saw compiled.
    pub foreign: AtomicBool,
    /// An empty list by which a context that we did not see created is known to belong here.
    /// 0 until we hide a name.
    marker: AtomicU32,
}

impl Group {
    #[inline]
    pub fn is_quiet(&self) -> bool {
        !self.loud.load(Relaxed)
    }

    #[inline]
    pub fn find(&self, name: u32, wanted: impl Fn(&Script) -> bool) -> Found {
        self.table.read(|table| table.find(name, wanted))
    }

    pub fn find_drivers(&self, name: u32, wanted: impl Fn(&Script) -> bool) -> Found {
        self.table.read(|table| table.find_drivers(name, wanted))
    }

    pub fn all(
        &self,
        mut names: impl Iterator<Item = u32>,
        wanted: impl Fn(&Script) -> bool,
        test: impl Fn(Found) -> bool,
    ) -> bool {
        self.table
            .read(|table| names.all(|name| test(table.find(name, &wanted))))
    }

    pub fn set_stand_in(&self, script: Arc<Script>) -> Fallible {
        self.table.write(|table| table.set_stand_in(script))
    }

    pub fn take_outdated(&self) -> Fallible<Vec<Arc<Script>>> {
        self.table.write(Table::take_outdated)
    }

    pub fn is_list(&self, gl: Driver, name: u32) -> bool {
        let known = self.table.read(|table| table.is_list(name));
        known.unwrap_or_else(|| gl.glIsList(name) != 0)
    }

    pub fn marker(&self) -> Option<u32> {
        Some(self.marker.load(Relaxed)).filter(|&name| name != 0)
    }

    /// Gives the group its marker. The driver must not be compiling.
    pub fn mark(&self, gl: Driver) {
        static MARKERS: AtomicU32 = AtomicU32::new(0);
        if self.marker().is_some() {
            return;
        }
        // Spread out, since a driver's `glGenLists` goes on from the highest name.
        let name = FIRST_HIDDEN - 1 - MARKERS.fetch_add(4099, Relaxed) % (FIRST_HIDDEN / 2);
        if gl.glIsList(name) == 0
            && self
                .table
                .write(|table| !table.is_taken(name) && table.hide(name).is_ok())
        {
            self.loud.store(true, Relaxed);
            gl.glNewList(name, gl::COMPILE);
            gl.glEndList();
            self.marker.store(name, Relaxed);
        }
    }

    /// Waits for a driver that queues its calls, before another context may define, call or delete
    /// the segments that this one has used. Only outside a batch.
    #[inline]
    pub fn settle(&self, gl: Driver) {
        if self.shared.load(Relaxed) {
            gl.glIsList(FIRST_HIDDEN);
        }
    }

    /// A name for a segment.
    pub fn hide(&self, gl: Driver) -> Fallible<u32> {
        self.loud.store(true, Relaxed);
        loop {
            let ((name, reused), highest) = self
                .table
                .write(|t| Fallible::Ok((t.hide_next()?, t.highest)))?;
            let is_free = reused || name > highest && !self.foreign.load(Relaxed);
            if is_free || gl.glIsList(name) == 0 {
                return Ok(name);
            }
            self.table.write(|table| table.unhide(name));
        }
    }

    pub fn open(&self, name: u32) -> Fallible<Opened> {
        self.table.write(|table| table.open(name))
    }

    /// To be called before the driver stores an open list's first segment under the list's name.
    pub fn store_early(&self, gl: Driver, name: u32) {
        let is_list = self.is_list(gl, name);
        self.table.write(|table| table.store_early(name, is_list));
    }

    pub fn close(&self, name: u32, script: Fallible<Arc<Script>>) -> Fallible {
        if script.as_ref().is_ok_and(|script| !script.quiet) {
            self.loud.store(true, Relaxed);
        }
        self.table.write(|table| table.close(name, script))
    }

    /// `glGenLists`. The driver would go on from our hidden names, or hand out a spare one.
    pub fn generate(&self, gl: Driver, range: u32) -> Fallible<u32> {
        if !self.table.read(Table::hides_any) {
            let first = gl.glGenLists(range as i32);
            if first != 0 {
                self.cede(first..=first.saturating_add(range - 1));
            }
            return Ok(first);
        }
        while let Some(names) = self.table.write(|table| table.generate(range))? {
            let is_drivers = |name| gl.glIsList(name) != 0 && !self.table.read(|t| t.is_ours(name));
            if !names.clone().any(is_drivers) {
                return Ok(*names.start());
            }
            let at_end = self.table.write(|table| {
                table.remove(names.clone());
                table.highest != *names.end()
            });
            if at_end {
                return Ok(gl.glGenLists(range as i32));
            }
        }
        Ok(0)
    }

    /// The driver has made lists of these names.
    pub fn cede(&self, names: RangeInclusive<u32>) {
        self.table.write(|table| table.cede(names));
    }

    pub fn delete(&self, gl: Driver, names: RangeInclusive<u32>) {
        self.table.write(|table| table.remove(names.clone()));
        let (mut next, last) = (Some(*names.start()), *names.end());
        let run = |from| self.table.read(|t| t.first_run(from..=last, self.marker()));
        while let Some([from, to]) = next.and_then(run) {
            gl.glDeleteLists(from, (to - from + 1) as i32);
            next = to.checked_add(1);
        }
        self.sweep(gl);
    }

    /// Frees the segments of retired scripts that nothing uses any more.
    pub fn sweep(&self, gl: Driver) {
        while let Some(script) = self.table.write(Table::take_unused) {
            let hidden = || script.segments().filter(|&name| name != script.name);
            hidden().for_each(|name| gl.glDeleteLists(name, 1));
            self.settle(gl);
            self.table
                .write(|table| hidden().for_each(|name| table.recycle(name)));
        }
    }
}
