//! The segments of leaf lists, by name. Going through the fallback would make a call of a short list
//! a third slower. Calls no GL, and takes no lock.

use crate::sys::memory::try_collect;
use once_cell::sync::OnceCell;
use std::num::NonZeroU32;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Of names that are this far apart, only the one defined last has a shortcut.
const PLACES: usize = 8192;

/// Each place has a name and its segment, or 0.
#[derive(Default)]
pub struct Shortcuts(OnceCell<Vec<AtomicU64>>);

impl Shortcuts {
    #[inline]
    pub fn get(&self, name: u32) -> Option<u32> {
        let place = self.0.get()?.get(name as usize % PLACES)?.load(Relaxed);
        ((place >> 32) as u32 == name && place as u32 != 0).then_some(place as u32)
    }

    pub fn set(&self, name: u32, segment: Option<NonZeroU32>) {
        let empty = || try_collect((0..PLACES).map(|_| AtomicU64::new(0)));
        if let Some(segment) = segment
            && let Ok(places) = self.0.get_or_try_init(empty)
        {
            places[name as usize % PLACES]
                .store(u64::from(name) << 32 | u64::from(segment.get()), Relaxed);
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
        shortcuts.set(5, NonZeroU32::new(100));
        assert_eq!(
            [0, 5, far].map(|name| shortcuts.get(name)),
            [None, Some(100), None]
        );
        shortcuts.set(far, NonZeroU32::new(101));
        shortcuts.forget(0..=far - 1);
        assert_eq!([5, far].map(|name| shortcuts.get(name)), [None, Some(101)]);
        shortcuts.forget(0..=u32::MAX);
        assert_eq!(shortcuts.get(far), None);
    }
}
