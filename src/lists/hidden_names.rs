//! Which names of a share group are hidden: ours, and no list to the program. Calls no GL.

use crate::sys::memory::{Fallible, OutOfMemory, TryVec};
use rustc_hash::FxHashSet;
use std::ops::{Range, RangeInclusive};

/// The first hidden name: above those that programs pick, and not a round number. It is no higher because
/// Mesa 25 keeps a bit for every name below the highest.
const FIRST_SEGMENT: u32 = 0x00F3_5A17;
/// The names for markers. Each share group defines one as an empty list, which tells it from the others.
pub const MARKERS: Range<u32> = FIRST_SEGMENT - 0x1_0000..FIRST_SEGMENT;

#[derive(Default)]
pub struct HiddenNames {
    /// How many names from `FIRST_SEGMENT` on we have gone through.
    count: u32,
    /// Those among them, or beyond, that are the program's.
    skipped: FxHashSet<u32>,
    /// Hidden names not in use.
    spare: Vec<u32>,
    pub marker: Option<u32>,
    /// The program's highest name so far.
    highest: u32,
    /// The names that `generate` has given to the program. The driver has yet to get their empty lists.
    pub generated: Vec<u32>,
}

impl HiddenNames {
    fn end(&self) -> u32 {
        FIRST_SEGMENT + self.count
    }

    pub fn is_hidden(&self, name: u32) -> bool {
        (FIRST_SEGMENT..self.end()).contains(&name) && !self.skipped.contains(&name)
            || self.marker == Some(name)
    }

    /// The driver has, or will have, lists of the program's up to this name.
    pub fn note_used(&mut self, name: u32) {
        self.highest = self.highest.max(name);
    }

    /// The program is compiling a list, which the driver does not show until it ends. Returns
    /// whether the name is hidden.
    pub fn claim(&mut self, name: u32) -> Fallible<bool> {
        self.note_used(name);
        if name >= self.end() {
            self.skip(name)?;
        }
        Ok(self.is_hidden(name))
    }

    /// The name is the program's after all.
    pub fn skip(&mut self, name: u32) -> Fallible {
        self.skipped.try_reserve(1)?;
        self.skipped.insert(name);
        Ok(())
    }

    /// A name, and whether the program is known to have no list under it.
    pub fn hide(&mut self) -> Fallible<(u32, bool)> {
        if let Some(name) = self.spare.pop() {
            return Ok((name, true));
        }
        let name = (self.end()..u32::MAX)
            .find(|n| !self.skipped.contains(n))
            .ok_or(OutOfMemory)?;
        self.count = name + 1 - FIRST_SEGMENT;
        Ok((name, name > self.highest))
    }

    /// Without memory for this, the names stay hidden and idle.
    pub fn recycle(&mut self, names: &[u32]) {
        names.iter().for_each(|&name| _ = self.spare.try_push(name));
    }

    /// The first of `count` names after the program's highest, while they stay below ours.
    pub fn generate(&mut self, count: u32) -> Option<u32> {
        let last = self
            .highest
            .checked_add(count)
            .filter(|&last| last < MARKERS.start)?;
        self.generated.try_reserve(count as usize).ok()?;
        let first = std::mem::replace(&mut self.highest, last) + 1;
        self.generated.extend(first..=last);
        Some(first)
    }

    /// The first run of these names that are not hidden.
    pub fn first_run(&self, names: RangeInclusive<u32>) -> Option<RangeInclusive<u32>> {
        let (first, last) = (
            names.clone().find(|&name| !self.is_hidden(name))?,
            *names.end(),
        );
        let segments = first.max(FIRST_SEGMENT)..=last.min(self.end() - 1);
        let mut later = self.marker.into_iter().chain(segments);
        let stop = later.find(|name| (first..=last).contains(name) && self.is_hidden(*name));
        Some(first..=stop.map_or(last, |stop| stop - 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use std::collections::BTreeSet;

    const NEAR: Range<u32> = FIRST_SEGMENT - 8..FIRST_SEGMENT + 40;

    proptest! {
        #[test]
        fn a_hidden_name_is_never_the_programs_nor_given_twice_nor_deleted(
            actions in prop::collection::vec((0..3, NEAR), 0..60),
            (first, last) in (NEAR, NEAR),
        ) {
            let mut names = HiddenNames { marker: Some(NEAR.start + 2), ..HiddenNames::default() };
            let (mut programs, mut in_use) = (BTreeSet::new(), BTreeSet::new());
            for (action, name) in actions {
                match action {
                    0 if !names.is_hidden(name) => {
                        names.claim(name).unwrap();
                        programs.insert(name);
                    }
                    1 if in_use.remove(&name) => names.recycle(&[name]),
                    _ => prop_assert!(in_use.insert(names.hide().unwrap().0)),
                }
            }
            prop_assert!(in_use.iter().all(|&name| names.is_hidden(name)));
            prop_assert!(programs.iter().all(|&name| !names.is_hidden(name)));
            let (mut deleted, mut next) = (Vec::new(), first);
            while let Some(run) = names.first_run(next..=last) {
                next = run.end() + 1;
                deleted.extend(run);
            }
            prop_assert!((first..=last).filter(|&name| !names.is_hidden(name)).eq(deleted));
        }
    }

    #[test]
    fn generated_names_follow_the_highest_and_stop_short_of_ours() {
        let mut names = HiddenNames::default();
        names.claim(7).unwrap();
        assert_eq!(names.generate(3), Some(8));
        assert_eq!(names.generate(MARKERS.start - 10), None);
        names.note_used(MARKERS.start - 3);
        assert_eq!(names.generate(2), Some(MARKERS.start - 2));
        assert_eq!(names.generate(1), None);
    }
}
