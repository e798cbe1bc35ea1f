//! What each list name of a share group stands for. Nothing here calls GL.

use super::script::{SHARED, Script, Step};
use crate::sys::memory::{Fallible, OutOfMemory, TryVec, try_collect};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::RangeInclusive;
use triomphe::Arc;

/// Far above the names that programs pick. One that picks it anyway is compiled under another.
pub const FIRST_HIDDEN: u32 = 1 << 24;

pub enum Found {
    Script(Arc<Script>),
    /// A list that we can leave to the driver.
    Quiet,
    /// A name that we have generated, under which the driver has nothing.
    Empty,
    /// No list, or an empty one. What the driver has under that name is ours.
    Hidden,
    /// A name that we have not seen defined.
    Unknown,
}

/// What `Table::open` tells about a name.
pub struct Opened {
    pub pinned: bool,
    /// Some list of the group is split, or has been.
    pub any_split: bool,
    /// The driver's list of this name is a segment, or another context may make it one.
    pub hidden: bool,
    /// The present definition, if we know of one.
    pub script: Option<Arc<Script>>,
}

#[derive(Default)]
pub struct Table {
    /// `None` for an empty list that we have generated.
    lists: FxHashMap<u32, Option<Arc<Script>>>,
    /// The shared scripts of one step and of two. A block of ours for each list would spread the
    /// driver's over the heap, and slow its calls by a tenth.
    shared: [Option<Arc<Script>>; 2],
    /// How many of the driver's lists call each name. Under such a name it needs a complete list.
    pins: FxHashMap<u32, usize>,
    /// How many of them may call any name.
    pins_on_all: usize,
    /// Those complete lists, where the program's list is split.
    stand_ins: FxHashMap<u32, Arc<Script>>,
    /// Some stand-in may have a copy of a list that has since changed.
    outdated: bool,
    /// Names between `glNewList` and `glEndList`, and whether the driver has their first segment.
    open: Vec<(u32, bool)>,
    /// The program's highest name so far.
    pub highest: u32,
    hidden: FxHashSet<u32>,
    /// Hidden names not in use. Has room for all of them.
    spare: Vec<u32>,
    last_hidden: u32,
    /// Replaced scripts, which another thread may still be playing.
    retired: Vec<Arc<Script>>,
}

impl Table {
    fn is_open(&self, name: u32) -> bool {
        self.open.iter().any(|open| open.0 == name)
    }

    pub fn is_taken(&self, name: u32) -> bool {
        self.lists.contains_key(&name) || self.pins.contains_key(&name) || self.is_open(name)
    }

    /// Whether what the driver has under this name is ours, and not the program's list.
    pub fn is_ours(&self, name: u32) -> bool {
        self.hidden.contains(&name) || self.open.contains(&(name, true))
    }

    pub fn hides_any(&self) -> bool {
        !self.hidden.is_empty()
    }

    /// The first run of these names that are not ours. `marker` is the one hidden name below
    /// `FIRST_HIDDEN`.
    pub fn first_run(&self, names: RangeInclusive<u32>, marker: Option<u32>) -> Option<[u32; 2]> {
        let (first, last) = (names.clone().find(|&n| !self.is_ours(n))?, *names.end());
        let is_stop = |name: &u32| (first..=last).contains(name) && self.is_ours(*name);
        let hidden = (first.max(FIRST_HIDDEN)..=last.min(self.last_hidden)).find(is_stop);
        let others = self.open.iter().map(|open| open.0).chain(marker);
        let stop = others.filter(is_stop).chain(hidden).min();
        Some([first, stop.map_or(last, |stop| stop - 1)])
    }

    pub fn find(&self, name: u32, wanted: impl Fn(&Script) -> bool) -> Found {
        match self.lists.get(&name) {
            Some(Some(script)) if wanted(script) => Found::Script(script.clone()),
            Some(Some(_)) => Found::Quiet,
            _ if self.is_ours(name) => Found::Hidden,
            Some(None) => Found::Empty,
            None => Found::Unknown,
        }
    }

    /// As `find`, for a call that the driver makes.
    pub fn find_drivers(&self, name: u32, wanted: impl Fn(&Script) -> bool) -> Found {
        match self.stand_ins.get(&name) {
            Some(script) if wanted(script) => Found::Script(script.clone()),
            Some(_) => Found::Quiet,
            None => self.find(name, wanted),
        }
    }

    pub fn set_stand_in(&mut self, script: Arc<Script>) -> Fallible {
        self.stand_ins.try_reserve(1)?;
        self.pin(&script)?;
        let old = self.stand_ins.insert(script.name, script);
        self.retire(old);
        Ok(())
    }

    /// The lists whose stand-ins must be made afresh.
    pub fn take_outdated(&mut self) -> Fallible<Vec<Arc<Script>>> {
        if !std::mem::take(&mut self.outdated) {
            return Ok(Vec::new());
        }
        let current = |name: &u32| self.lists.get(name)?.as_ref();
        let is_old = |step: &Step| {
            matches!(step, Step::Keep(copied)
            if !current(&copied.name).is_some_and(|script| Arc::ptr_eq(script, copied)))
        };
        let outdated = self
            .stand_ins
            .values()
            .filter(|script| script.steps.iter().any(is_old));
        try_collect(outdated.filter_map(|script| current(&script.name).cloned()))
    }

    fn pin(&mut self, script: &Script) -> Fallible {
        self.pins.try_reserve(script.pins().count())?;
        self.pins_on_all += usize::from(script.pins_all());
        for callee in script.pins() {
            *self.pins.entry(callee).or_default() += 1;
        }
        Ok(())
    }

    /// `None` where the driver's answer is right.
    pub fn is_list(&self, name: u32) -> Option<bool> {
        let known = self.lists.contains_key(&name);
        (known || self.is_ours(name)).then_some(known)
    }

    pub fn open(&mut self, name: u32) -> Fallible<Opened> {
        let hidden = self.hidden.contains(&name) || self.is_open(name);
        self.open.try_push((name, false))?;
        Ok(Opened {
            pinned: self.pins.contains_key(&name) || self.pins_on_all > 0,
            any_split: self.hides_any(),
            hidden,
            script: self.lists.get(&name).cloned().flatten(),
        })
    }

    /// The driver is about to store an open list's first segment under the list's own name.
    pub fn store_early(&mut self, name: u32, is_list: bool) {
        if let Some(open) = self.open.iter_mut().find(|open| open.0 == name) {
            open.1 = true;
        }
        if is_list && self.lists.try_reserve(1).is_ok() {
            self.lists.entry(name).or_default();
        }
    }

    /// Ends what `open` began. Without a script, the name is left to the driver.
    pub fn close(&mut self, name: u32, script: Fallible<Arc<Script>>) -> Fallible {
        if let Some(place) = self.open.iter().position(|open| open.0 == name) {
            self.open.swap_remove(place);
        }
        self.cede(name..=name);
        let mut script = script?;
        if script.name == SHARED {
            script = self.shared[script.steps.len() - 1]
                .get_or_insert(script)
                .clone();
        }
        self.lists.try_reserve(1)?;
        self.pin(&script)?;
        self.lists.insert(name, Some(script));
        Ok(())
    }

    /// The driver has made lists of these names.
    pub fn cede(&mut self, names: RangeInclusive<u32>) {
        self.highest = self.highest.max(*names.end());
        self.remove(names);
    }

    pub fn remove(&mut self, names: RangeInclusive<u32>) {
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

    fn retire(&mut self, script: Option<Arc<Script>>) {
        let Some(script) = script else { return };
        self.pins_on_all -= usize::from(script.pins_all());
        for name in script.pins() {
            match self.pins.get_mut(&name) {
                Some(count @ 2..) => *count -= 1,
                _ => _ = self.pins.remove(&name),
            }
        }
        if !script.whole {
            let stand_in = self.stand_ins.remove(&script.name);
            self.outdated |= stand_in.is_none() && self.pins.contains_key(&script.name);
            self.retire(stand_in);
            // If this fails, its segments stay in the driver for good.
            let _ = self.retired.try_push(script);
        }
    }

    /// A retired script that nothing uses any more.
    pub fn take_unused(&mut self) -> Option<Arc<Script>> {
        let place = self.retired.iter().rposition(Arc::is_unique)?;
        Some(self.retired.swap_remove(place))
    }

    /// A name, and whether the driver is sure to have nothing of the program's under it.
    pub fn hide_next(&mut self) -> Fallible<(u32, bool)> {
        if let Some(name) = self.spare.pop() {
            return Ok((name, true));
        }
        let mut later = self.last_hidden.max(FIRST_HIDDEN - 1).saturating_add(1)..u32::MAX;
        let name = later.find(|&n| !self.is_taken(n)).ok_or(OutOfMemory)?;
        self.hide(name)?;
        self.last_hidden = name;
        Ok((name, false))
    }

    /// The name is not taken.
    pub fn hide(&mut self, name: u32) -> Fallible {
        self.hidden.try_reserve(1)?;
        let room = self.hidden.len() + 1 - self.spare.len();
        self.spare.try_reserve(room)?;
        self.hidden.insert(name);
        Ok(())
    }

    /// The driver turns out to have a list of the program's under this name.
    pub fn unhide(&mut self, name: u32) {
        self.hidden.remove(&name);
    }

    /// A hidden name is free for another segment.
    pub fn recycle(&mut self, name: u32) {
        self.spare.push(name);
    }

    /// Reserves names as Mesa would have without ours: after the highest, or else in a gap.
    pub fn generate(&mut self, range: u32) -> Fallible<Option<RangeInclusive<u32>>> {
        self.lists.try_reserve(range as usize)?;
        let mut first = self
            .highest
            .checked_add(range)
            .map_or(1, |_| self.highest + 1);
        while let Some(last) = first.checked_add(range - 1) {
            match (first..=last).rfind(|&n| self.lists.contains_key(&n) || self.is_open(n)) {
                Some(u32::MAX) => break,
                Some(taken) => first = taken + 1,
                None => {
                    self.lists.extend((first..=last).map(|name| (name, None)));
                    self.highest = self.highest.max(last);
                    return Ok(Some(first..=last));
                }
            }
        }
        Ok(None)
    }
}
