//! What each list name of a share group stands for. Calls no GL.

use super::hidden_names::HiddenNames;
use super::script::{Class, MAX_NESTING, Op, Script, Step};
use crate::driver::callees::Callees;
use crate::state::command::Command;
use crate::sys::memory::{Fallible, TryVec, try_arc};
use rustc_hash::FxHashMap;
use std::num::NonZeroU32;
use std::ops::RangeInclusive;
use std::sync::atomic::Ordering::Relaxed;
use triomphe::Arc;

/// A state-neutral list that calls no other, and so needs no script. An allocation for each would
/// spread the driver's own over the heap, and slow its calls by a tenth.
#[derive(Clone, Copy, Default)]
pub struct Leaf {
    pub segment: Option<NonZeroU32>,
    pub has_end: bool,
}

pub enum List {
    Leaf(Leaf),
    Script(Arc<Script>),
}

impl List {
    pub fn new(script: Script) -> Fallible<Self> {
        let is_end = |step: &Step| matches!(step.tracked(), Some(Command::End));
        let is_needed = |step: &Step| matches!(step.tracked(), None | Some(Command::Vertex(_)));
        if script.class != Class::StateNeutral || script.steps[1..].iter().any(is_needed) {
            return try_arc(script).map(Self::Script);
        }
        let segment = script.first_hidden();
        let has_end = script.steps.iter().any(is_end);
        Ok(Self::Leaf(Leaf { segment, has_end }))
    }
}

pub enum Found {
    Leaf(Leaf),
    Script(Arc<Script>, Summary),
    /// One of our own names, which is no list to the program.
    Hidden,
    Undefined,
    /// We have not seen it defined, but the driver may have it.
    Foreign,
}

/// What a call of a list does, its callees included, as they are now defined.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub class: Class,
    /// The class of the callees that its segments call, which the driver plays.
    pub tracked: Class,
    /// Whether it leaves a batch open. `None` if it has no `glBegin` or `glEnd`.
    pub in_batch: Option<bool>,
    /// It has a `glCallLists` whose list base is not known. `in_batch` leaves those callees out.
    pub needs_base: bool,
    /// How many lists deep the calls go, this one included.
    pub depth: u8,
}

impl Summary {
    const UNKNOWN: Self = Self {
        class: Class::MayEvaluate,
        tracked: Class::MayEvaluate,
        in_batch: None,
        needs_base: false,
        depth: 0,
    };

    /// The summary of this call and then another.
    fn then(self, next: Self) -> Self {
        Self {
            class: self.class.max(next.class),
            in_batch: next.in_batch.or(self.in_batch),
            needs_base: self.needs_base || next.needs_base,
            depth: self.depth.max(next.depth),
            ..self
        }
    }

    /// Packs the summary into one word, so that threads can cache it under the read lock.
    fn pack(self, generation: u64) -> u64 {
        let in_batch = self.in_batch.map_or(2, u64::from);
        let classes = (self.class as u64) << 2 | self.tracked as u64;
        let flags = u64::from(self.needs_base) << 6 | classes << 2 | in_batch;
        generation << 16 | u64::from(self.depth) << 8 | flags
    }

    fn unpack(word: u64, generation: u64) -> Option<Self> {
        let classes = [Class::StateNeutral, Class::Stateful, Class::MayEvaluate];
        let field = |shift: u32| (word >> shift & 3) as usize;
        (word >> 16 == generation).then(|| Self {
            class: classes[field(4)],
            tracked: classes[field(2)],
            in_batch: [Some(false), Some(true), None][field(0)],
            needs_base: field(6) != 0,
            depth: (word >> 8) as u8,
        })
    }
}

/// The scripts that a search has come through, the innermost first.
#[derive(Default)]
pub struct Path<'a>(Option<(&'a Script, &'a Path<'a>)>);

impl Path<'_> {
    /// False if the list calls itself, or is nested too deep to be called.
    fn may_enter(&self, script: &Script) -> bool {
        let above = std::iter::successors(self.0, |(_, outer)| outer.0);
        let mut above = above.zip(1..);
        !above.any(|((caller, _), depth)| std::ptr::eq(caller, script) || depth > MAX_NESTING)
    }
}

#[derive(Default)]
pub struct Table {
    pub names: HiddenNames,
    /// The driver may have lists that we never saw compiled.
    pub is_foreign: bool,
    leaves: FxHashMap<u32, Leaf>,
    scripts: FxHashMap<u32, Arc<Script>>,
    /// For each name that scripts call, how often `visit_callees` has given it.
    callers: FxHashMap<u32, u32>,
    /// Counts the changes to those names, each of which outdates all cached summaries.
    generation: u64,
    /// Replaced scripts, which another thread may still be playing.
    retired: Vec<Arc<Script>>,
    /// Hidden names whose lists are to be deleted.
    unused: Vec<u32>,
}

impl Table {
    pub fn find(&self, name: u32) -> Found {
        if let Some(script) = self.scripts.get(&name) {
            return Found::Script(script.clone(), self.summarize(script, &Path::default()));
        }
        match self.leaves.get(&name) {
            Some(&leaf) => Found::Leaf(leaf),
            None if self.names.is_hidden(name) => Found::Hidden,
            None if self.is_foreign => Found::Foreign,
            None => Found::Undefined,
        }
    }

    /// Whether the driver can be left to call this name, outside a batch.
    pub fn is_state_neutral(&self, name: u32) -> bool {
        match self.find(name) {
            Found::Script(_, all) => all.class == Class::StateNeutral,
            other => matches!(other, Found::Leaf(_) | Found::Undefined),
        }
    }

    #[inline]
    pub fn summarize_call(&self, callees: &Callees, path: &Path) -> Summary {
        let Some(base) = callees.known_base() else {
            return Summary {
                needs_base: true,
                ..Summary::UNKNOWN
            };
        };
        let mut all = Summary::default();
        for name in callees.names(base) {
            all = all.then(match self.leaves.get(&name) {
                Some(leaf) => Summary {
                    in_batch: leaf.has_end.then_some(false),
                    depth: 1,
                    ..Summary::default()
                },
                None => match self.scripts.get(&name) {
                    Some(script) if path.may_enter(script) => self.summarize(script, path),
                    _ => Summary::UNKNOWN,
                },
            });
        }
        all
    }

    fn summarize(&self, script: &Script, path: &Path) -> Summary {
        let mut all = Summary::default();
        if let Some(cached) = Summary::unpack(script.cache.load(Relaxed), self.generation) {
            return cached;
        }
        for step in &script.steps {
            match step.op() {
                Some(Op::Command(Command::Begin(_))) => all.in_batch = Some(true),
                Some(Op::Command(Command::End)) => all.in_batch = Some(false),
                Some(Op::Piece(piece)) if piece.has_points() => all.in_batch = Some(false),
                Some(Op::Command(_) | Op::Piece(_)) | None => {}
                Some(Op::Call(callees)) => {
                    let call = self.summarize_call(callees, &Path(Some((script, path))));
                    all = all.then(call);
                    if matches!(step, Step::Track(_)) {
                        all.tracked = all.tracked.max(call.class);
                    }
                }
            }
        }
        (all.class, all.depth) = (all.class.max(script.class), all.depth.saturating_add(1));
        script.cache.store(all.pack(self.generation), Relaxed);
        all
    }

    /// Gives each of the names this list.
    pub fn define(&mut self, names: RangeInclusive<u32>, list: Fallible<List>) -> Fallible {
        self.remove(names.clone());
        self.names.note_used(*names.end());
        match list? {
            List::Leaf(leaf) => fill(&mut self.leaves, names, leaf),
            List::Script(script) => {
                let mut counted = Ok(());
                script.visit_callees(|callee| match self.callers.try_reserve(1) {
                    Ok(()) => *self.callers.entry(callee).or_default() += 1,
                    failure => counted = failure,
                });
                counted?;
                fill(&mut self.scripts, names, script)
            }
        }
    }

    /// Without memory for this, the lists' segments stay in the driver for good.
    pub fn remove(&mut self, names: RangeInclusive<u32>) {
        let is_one = names.start() == names.end();
        self.generation += u64::from(!is_one || self.callers.contains_key(names.start()));
        take(&mut self.scripts, &names, |old| {
            old.visit_callees(|callee| match self.callers.get_mut(&callee) {
                Some(count @ 2..) => *count -= 1,
                _ => _ = self.callers.remove(&callee),
            });
            _ = self.retired.try_push(old)
        });
        take(&mut self.leaves, &names, |old| {
            _ = old.segment.map(|name| self.unused.try_push(name.get()))
        });
    }

    /// Some hidden names whose lists nothing uses any more.
    pub fn take_unused(&mut self) -> Option<Vec<u32>> {
        if !self.unused.is_empty() {
            return Some(std::mem::take(&mut self.unused));
        }
        let place = self.retired.iter().rposition(Arc::is_unique)?;
        let script = Arc::try_unwrap(self.retired.swap_remove(place)).ok()?;
        Some(script.hidden)
    }
}

fn fill<T: Clone>(map: &mut FxHashMap<u32, T>, names: RangeInclusive<u32>, list: T) -> Fallible {
    map.try_reserve(names.size_hint().0)?;
    map.extend(names.map(|name| (name, list.clone())));
    Ok(())
}

/// Takes time in proportion to the range or the map, whichever is smaller.
fn take<T>(map: &mut FxHashMap<u32, T>, names: &RangeInclusive<u32>, taken: impl FnMut(T)) {
    if names.size_hint().0 <= map.len() {
        let removed = names.clone().filter_map(|name| map.remove(&name));
        removed.for_each(taken);
    } else if !map.is_empty() {
        let removed = map.extract_if(|name, _| names.contains(name));
        removed.map(|(_, list)| list).for_each(taken);
    }
}

#[cfg(test)]
mod tests;
