//! The segments of state-neutral lists, by name. Calls no GL, and takes no lock.
//!
//! Going through the fallback would make a call of a short list a third slower. And Mesa's glthread
//! miscounts how deeply lists are nested, so it misses the enables and matrix modes that a nested
//! list sets.

use crate::sys::memory::try_collect;
use once_cell::sync::OnceCell;
use std::num::NonZeroU32;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The number of slots. Of names that share a slot, only the one defined last has a shortcut.
const PLACES: usize = 8192;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shortcut {
    pub segment: NonZeroU32,
    /// It calls other lists, and is state-neutral only while they are.
    pub has_callees: bool,
}

/// A flag that is packed with the segment's name. Hidden names are far too low to have this bit.
const HAS_CALLEES: u32 = 1 << 31;

/// Each slot has a name and its shortcut, or 0.
#[derive(Default)]
pub struct Shortcuts(OnceCell<Vec<AtomicU64>>);

impl Shortcuts {
    #[inline]
    pub fn get(&self, name: u32) -> Option<Shortcut> {
        let place = self.0.get()?.get(name as usize % PLACES)?.load(Relaxed);
        let shortcut = Shortcut {
            segment: NonZeroU32::new(place as u32 & !HAS_CALLEES)?,
            has_callees: place as u32 & HAS_CALLEES != 0,
        };
        ((place >> 32) as u32 == name).then_some(shortcut)
    }

    pub fn set(&self, name: u32, segment: Option<NonZeroU32>, has_callees: bool) {
        let empty = || try_collect((0..PLACES).map(|_| AtomicU64::new(0)));
        if let Some(segment) = segment.filter(|segment| segment.get() < HAS_CALLEES)
            && let Ok(places) = self.0.get_or_try_init(empty)
        {
            let shortcut = segment.get() | if has_callees { HAS_CALLEES } else { 0 };
            places[name as usize % PLACES]
                .store(u64::from(name) << 32 | u64::from(shortcut), Relaxed);
        }
    }

    pub fn forget(&self, names: RangeInclusive<u32>) {
        let Some(places) = self.0.get() else { return };
        for name in names.clone().take(PLACES) {
            let place = &places[name as usize % PLACES];
            if names.contains(&((place.load(Relaxed) >> 32) as u32)) {
                place.store(0, Relaxed);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_never_gets_anothers_segment_nor_a_forgotten_one() {
        let (shortcuts, far) = (Shortcuts::default(), 5 + 3 * PLACES as u32);
        let get = |name| {
            shortcuts
                .get(name)
                .map(|it| (it.segment.get(), it.has_callees))
        };
        shortcuts.set(5, NonZeroU32::new(100), false);
        assert_eq!([0, 5, far].map(get), [None, Some((100, false)), None]);
        shortcuts.set(far, NonZeroU32::new(101), true);
        shortcuts.forget(0..=far - 1);
        assert_eq!([5, far].map(get), [None, Some((101, true))]);
        shortcuts.forget(0..=u32::MAX);
        assert_eq!(get(far), None);
    }
}
