//! The lists of a share group, and the hidden names under which the driver keeps our segments.

use super::script::Script;
use crate::driver::Driver;
use crate::gl;
use crate::sys::lock::Locked;
use crate::sys::memory::{Fallible, OutOfMemory, TryVec};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use triomphe::Arc;

/// Far above the names that programs pick. One that picks it anyway is compiled under another.
const FIRST_HIDDEN: u32 = 1 << 24;

/// What a name stands for.
pub enum Found {
    Script(Arc<Script>),
    /// A list that we can leave to the driver.
    Quiet,
    /// No list, or an empty one, whatever the driver has under that name.
    Nothing,
    /// A name that we have not seen defined.
    Unknown,
}

#[derive(Default)]
struct Table {
    /// `None` for an empty list that we have generated.
    lists: FxHashMap<u32, Option<Arc<Script>>>,
    /// How many of the driver's lists call each name. Such a list cannot be split.
    pins: FxHashMap<u32, usize>,
    /// Names between `glNewList` and `glEndList`.
    open: Vec<u32>,
    /// The program's highest name so far.
    highest: u32,
    hidden: FxHashSet<u32>,
    /// Hidden names not in use. Has room for all of them.
    spare: Vec<u32>,
    last_hidden: u32,
    /// Replaced scripts, which another thread may still be playing.
    retired: Vec<Arc<Script>>,
}

impl Table {
    fn is_taken(&self, name: u32) -> bool {
        self.lists.contains_key(&name) || self.pins.contains_key(&name) || self.open.contains(&name)
    }

    fn find(&self, name: u32, wanted: impl Fn(&Script) -> bool) -> Found {
        match self.lists.get(&name) {
            Some(Some(script)) if wanted(script) => Found::Script(script.clone()),
            Some(Some(_)) => Found::Quiet,
            None if !self.hidden.contains(&name) => Found::Unknown,
            _ => Found::Nothing,
        }
    }

    fn retire(&mut self, script: Option<Arc<Script>>) {
        let Some(script) = script else { return };
        for name in script.pins() {
            if self.pins.get_mut(&name).is_some_and(|count| {
                *count -= 1;
                *count == 0
            }) {
                self.pins.remove(&name);
            }
        }
        if !script.whole {
            // If this fails, its segments stay in the driver for good.
            let _ = self.retired.try_push(script);
        }
    }

    fn remove(&mut self, names: RangeInclusive<u32>) {
        if (names.end() - names.start()) as usize <= self.lists.len() {
            for name in names {
                let script = self.lists.remove(&name);
                self.retire(script.flatten());
            }
        } else {
            let mut lists = std::mem::take(&mut self.lists);
            for (_, script) in lists.extract_if(|name, _| names.contains(name)) {
                self.retire(script);
            }
            self.lists = lists;
        }
    }

    /// A name, and whether the driver is sure to have nothing of the program's under it.
    fn hide_next(&mut self) -> Fallible<(u32, bool)> {
        if let Some(name) = self.spare.pop() {
            return Ok((name, true));
        }
        let mut later = self.last_hidden.max(FIRST_HIDDEN - 1).saturating_add(1)..u32::MAX;
        let name = later
            .find(|&name| !self.is_taken(name))
            .ok_or(OutOfMemory)?;
        self.hide(name)?;
        self.last_hidden = name;
        Ok((name, false))
    }

    fn hide(&mut self, name: u32) -> Fallible {
        self.hidden.try_reserve(1)?;
        self.spare
            .try_reserve(self.hidden.len() + 1 - self.spare.len())?;
        self.hidden.insert(name);
        Ok(())
    }

    /// Reserves names as Mesa would have without ours: after the highest, or else in a gap.
    fn generate(&mut self, range: u32) -> Fallible<Option<RangeInclusive<u32>>> {
        self.lists.try_reserve(range as usize)?;
        let mut first = if self.highest.checked_add(range).is_some() {
            self.highest + 1
        } else {
            1
        };
        loop {
            let Some(last) = first.checked_add(range - 1) else {
                return Ok(None);
            };
            match (first..=last)
                .rfind(|name| self.lists.contains_key(name) || self.open.contains(name))
            {
                Some(u32::MAX) => return Ok(None),
                Some(taken) => first = taken + 1,
                None => {
                    self.lists.extend((first..=last).map(|name| (name, None)));
                    self.highest = self.highest.max(last);
                    return Ok(Some(first..=last));
                }
            }
        }
    }
}

/// What `Group::open` tells about a name.
pub struct Opened {
    pub pinned: bool,
    pub hidden: bool,
    /// The present definition, if we know of one.
    pub script: Option<Arc<Script>>,
}

#[derive(Default)]
pub struct Group {
    table: Locked<Table>,
    /// Some list is not quiet, or some name is hidden.
    loud: AtomicBool,
    pub shared: AtomicBool,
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

    pub fn all(
        &self,
        mut names: impl Iterator<Item = u32>,
        wanted: impl Fn(&Script) -> bool,
        test: impl Fn(Found) -> bool,
    ) -> bool {
        self.table
            .read(|table| names.all(|name| test(table.find(name, &wanted))))
    }

    /// `None` where the driver's answer is right.
    pub fn is_list(&self, name: u32) -> Option<bool> {
        self.table.read(|table| {
            let known = table.lists.contains_key(&name);
            (known || table.hidden.contains(&name)).then_some(known)
        })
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
            self.table.write(|table| table.hidden.remove(&name));
        }
    }

    pub fn open(&self, name: u32) -> Fallible<Opened> {
        self.table.write(|table| {
            table.open.try_push(name)?;
            Ok(Opened {
                pinned: table.pins.contains_key(&name),
                hidden: table.hidden.contains(&name),
                script: table.lists.get(&name).cloned().flatten(),
            })
        })
    }

    /// Ends what `open` began. Without a script, the name is left to the driver.
    pub fn close(&self, name: u32, script: Fallible<Arc<Script>>) -> Fallible {
        if script.as_ref().is_ok_and(|script| !script.quiet) {
            self.loud.store(true, Relaxed);
        }
        self.table.write(|table| {
            if let Some(place) = table.open.iter().position(|&open| open == name) {
                table.open.swap_remove(place);
            }
            table.highest = table.highest.max(name);
            table.remove(name..=name);
            let script = script?;
            table.lists.try_reserve(1)?;
            table.pins.try_reserve(script.pins().count())?;
            script
                .pins()
                .for_each(|callee| *table.pins.entry(callee).or_default() += 1);
            table.lists.insert(name, Some(script));
            Ok(())
        })
    }

    /// `glGenLists`. The driver would go on from our hidden names, or hand out a spare one.
    pub fn generate(&self, gl: Driver, range: u32) -> Fallible<u32> {
        if self.table.read(|table| table.hidden.is_empty()) {
            let first = gl.glGenLists(range as i32);
            if first != 0 {
                self.cede(first..=first.saturating_add(range - 1));
            }
            return Ok(first);
        }
        while let Some(names) = self.table.write(|table| table.generate(range))? {
            let is_drivers = |&name: &u32| {
                gl.glIsList(name) != 0 && !self.table.read(|t| t.hidden.contains(&name))
            };
            if !names.clone().any(|name| is_drivers(&name)) {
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
        self.table.write(|table| {
            table.highest = table.highest.max(*names.end());
            table.remove(names);
        });
    }

    pub fn delete(&self, gl: Driver, names: RangeInclusive<u32>) {
        self.table.write(|table| table.remove(names.clone()));
        let (mut first, last) = (u64::from(*names.start()), u64::from(*names.end()));
        let marker = self.marker().map(u64::from);
        while first <= last {
            // The driver deletes each run of names that are not ours.
            let is_ours = |table: &Table, name: u64| {
                Some(name) == marker
                    || (FIRST_HIDDEN..=table.last_hidden).contains(&(name as u32))
                        && table.hidden.contains(&(name as u32))
            };
            let (start, end) = self.table.read(|table| {
                let start = (first..=last)
                    .find(|&name| !is_ours(table, name))
                    .unwrap_or(last + 1);
                let suspects = start.max(FIRST_HIDDEN.into())..=last.min(table.last_hidden.into());
                let mut stops = marker
                    .filter(|name| (start..=last).contains(name))
                    .into_iter()
                    .chain(suspects);
                (
                    start,
                    stops.find(|&name| is_ours(table, name)).unwrap_or(last + 1),
                )
            });
            if start < end {
                gl.glDeleteLists(start as u32, (end - start) as i32);
            }
            first = end;
        }
        self.sweep(gl);
    }

    /// Frees the segments of retired scripts that nothing uses any more.
    pub fn sweep(&self, gl: Driver) {
        let take_unused = |table: &mut Table| {
            let place = table.retired.iter().rposition(Arc::is_unique)?;
            Some(table.retired.swap_remove(place))
        };
        while let Some(script) = self.table.write(take_unused) {
            for name in script.segments().filter(|&name| name != script.name) {
                gl.glDeleteLists(name, 1);
                self.table.write(|table| table.spare.push(name));
            }
        }
    }
}
