//! What each list name of a share group stands for. Calls no GL.

use super::names::Names;
use super::script::{Callees, Named, Nesting, Script, Step};
use crate::state::command::Command;
use crate::sys::memory::{Fallible, TryVec};
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;
use std::sync::atomic::Ordering::Relaxed;
use triomphe::Arc;

/// A plain list that calls none and has nothing to follow. A block of ours for each would spread the
/// driver's over the heap, and slow its calls by a tenth.
#[derive(Clone, Copy, Default)]
pub struct Leaf {
    /// 0 if the list has no hidden one.
    pub segment: u32,
    /// It has a `glEnd`.
    pub ends: bool,
}

pub enum Found {
    Leaf(Leaf),
    /// With whether the lists that its segments call are all plain.
    Script(Arc<Script>, bool),
    Hidden,
    /// We have not seen it defined.
    Unknown,
}

#[derive(Default)]
pub struct Table {
    pub names: Names,
    /// The driver may have lists that we never saw compiled.
    pub is_foreign: bool,
    leaves: FxHashMap<u32, Leaf>,
    scripts: FxHashMap<u32, Arc<Script>>,
    /// Counts the lists defined that were not plain. Only such a one can end another's plainness.
    epoch: u64,
    /// Likewise for the lists defined that open or close a batch.
    batch_epoch: u32,
    /// Replaced scripts, which another thread may still be playing.
    retired: Vec<Arc<Script>>,
    /// Hidden names whose lists are to be deleted.
    unused: Vec<u32>,
}

impl Table {
    pub fn find(&self, name: u32) -> Found {
        if let Some(script) = self.scripts.get(&name) {
            Found::Script(
                script.clone(),
                self.calls_only_plain(script, &mut Nesting::default()),
            )
        } else if let Some(&leaf) = self.leaves.get(&name) {
            Found::Leaf(leaf)
        } else if self.names.is_hidden(name) {
            Found::Hidden
        } else {
            Found::Unknown
        }
    }

    /// Whether a call, outside a batch, can be left to the driver.
    pub fn is_plain(&self, name: u32, nesting: &mut Nesting) -> bool {
        match self.scripts.get(&name) {
            Some(script) => script.is_plain && self.calls_only_plain(script, nesting),
            None => {
                self.leaves.contains_key(&name) || !self.is_foreign && !self.names.is_hidden(name)
            }
        }
    }

    fn calls_only_plain(&self, script: &Script, nesting: &mut Nesting) -> bool {
        let mut is_plain = |name| nesting.enter(|inner| self.is_plain(name, inner)) == Some(true);
        let all_are = script.checked.load(Relaxed) == self.epoch + 1
            || script.steps.iter().all(|step| match step {
                Step::Called(callees) => callees.fixed().is_some_and(|mut n| n.all(&mut is_plain)),
                _ => true,
            });
        if all_are {
            script.checked.store(self.epoch + 1, Relaxed);
        }
        all_are
    }

    /// How deep the calls of these lists nest, if all of them are defined and plain.
    pub fn plain_depth(&self, callees: &Callees) -> Option<u8> {
        callees
            .fixed()?
            .try_fold(0, |deepest, name| match self.scripts.get(&name) {
                Some(script) => self
                    .is_plain(name, &mut Nesting::default())
                    .then(|| deepest.max(script.depth)),
                None => self.leaves.contains_key(&name).then_some(deepest),
            })
    }

    /// Whether a call would leave a batch open or closed. `None` if it has no `glBegin` or `glEnd`.
    pub fn batch_after(&self, callees: &Callees, base: u32, nesting: &mut Nesting) -> Option<bool> {
        let base = callees.base.unwrap_or(base);
        callees
            .names(base)
            .rev()
            .find_map(|name| match self.scripts.get(&name) {
                None => self.leaves.get(&name)?.ends.then_some(false),
                Some(script) => {
                    nesting.enter(|inner| self.batch_after_script(script, base, inner))?
                }
            })
    }

    fn batch_after_script(
        &self,
        script: &Script,
        base: u32,
        nesting: &mut Nesting,
    ) -> Option<bool> {
        let now = u64::from(self.batch_epoch.wrapping_add(1)) << 32 | u64::from(base);
        if script.batchless.load(Relaxed) == now {
            return None;
        }
        let after = script.steps.iter().rev().find_map(|step| match step {
            Step::Run(Command::Begin(_)) | Step::Ran(Command::Begin(_)) => Some(true),
            Step::Run(Command::End) | Step::Ran(Command::End) => Some(false),
            Step::Call(inner) | Step::Called(inner) => self.batch_after(inner, base, nesting),
            _ => None,
        });
        if after.is_none() {
            script.batchless.store(now, Relaxed);
        }
        after
    }

    pub fn define_leaves(&mut self, names: RangeInclusive<u32>, leaf: Leaf) -> Fallible {
        self.remove(names.clone());
        self.names.note_used(*names.end());
        self.batch_epoch = self.batch_epoch.wrapping_add(leaf.ends.into());
        self.leaves.try_reserve(names.size_hint().0)?;
        self.leaves.extend(names.map(|name| (name, leaf)));
        Ok(())
    }

    pub fn define(&mut self, name: u32, script: Fallible<Arc<Script>>) -> Fallible {
        self.remove(name..=name);
        self.scripts.try_reserve(1)?;
        self.scripts.insert(name, script?);
        self.epoch += u64::from(!self.is_plain(name, &mut Nesting::default()));
        let has_batch = self.batch_after(&Named::One(name).into(), 0, &mut Nesting::default());
        self.batch_epoch = self.batch_epoch.wrapping_add(has_batch.is_some().into());
        Ok(())
    }

    /// Without memory for this, the lists' segments stay in the driver for good.
    pub fn remove(&mut self, names: RangeInclusive<u32>) {
        take(&mut self.scripts, &names, |script| {
            _ = self.retired.try_push(script)
        });
        take(&mut self.leaves, &names, |leaf| {
            if leaf.segment != 0 {
                let _ = self.unused.try_push(leaf.segment);
            }
        });
    }

    /// A hidden name whose list nothing uses any more, or several.
    pub fn take_unused(&mut self) -> Option<Vec<u32>> {
        if !self.unused.is_empty() {
            return Some(std::mem::take(&mut self.unused));
        }
        let place = self.retired.iter().rposition(Arc::is_unique)?;
        Arc::try_unwrap(self.retired.swap_remove(place))
            .ok()
            .map(|script| script.hidden)
    }
}

/// Takes time in proportion to the range or the map, whichever is smaller.
fn take<T>(map: &mut FxHashMap<u32, T>, names: &RangeInclusive<u32>, taken: impl FnMut(T)) {
    if names.size_hint().0 <= map.len() {
        names
            .clone()
            .filter_map(|name| map.remove(&name))
            .for_each(taken);
    } else if !map.is_empty() {
        map.extract_if(|name, _| names.contains(name))
            .map(|entry| entry.1)
            .for_each(taken);
    }
}

#[cfg(test)]
mod tests;
