//! Dirty flags: for each part of the evaluator state, whether our shadow copy is newer than the
//! driver's (*unsent*), may be older (*stale*), or is the same (*clean*). Calls no GL.

use crate::eval::Dim;
use crate::eval::target::{Switch, Switches, Target};

bitflags::bitflags! {
    /// A set of parts of the state.
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct StateBits: u64 {
        const SWITCHES = (2 << Target::COUNT) - 1;
        const GRIDS = 3 << 20;
        const LIST_BASE = 1 << 22;
        /// The depth of the attribute stack.
        const STACK_DEPTH = 1 << 23;
        const MAPS = ((1 << Target::COUNT) - 1) << 32;
    }
}

impl StateBits {
    pub const ATTRIBUTES: Self = Self::all().difference(Self::MAPS);

    pub fn switch(switch: Switch) -> Self {
        Self::from_bits_retain(1 << switch.index())
    }

    pub fn switches_differing(a: Switches, b: Switches) -> Self {
        Self::from_bits_retain((a.bits() ^ b.bits()).into())
    }

    pub fn grid(dim: Dim) -> Self {
        Self::from_bits_retain(1 << (20 + dim as u32))
    }

    pub fn map(target: Target) -> Self {
        Self::from_bits_retain(1 << (32 + target.index()))
    }

    pub fn enabled_maps(switches: Switches) -> Self {
        Self::from_bits_retain(u64::from(switches.bits()) << 32) & Self::MAPS
    }

    pub fn only_if(self, condition: bool) -> Self {
        if condition { self } else { Self::empty() }
    }
}

/// No part is in both sets.
#[derive(Default)]
pub struct DirtyFlags {
    unsent: StateBits,
    stale: StateBits,
}

impl DirtyFlags {
    /// The parts that the driver has yet to be given.
    pub fn unsent(&self) -> StateBits {
        self.unsent
    }

    /// The parts that we have yet to ask the driver for.
    pub fn stale(&self) -> StateBits {
        self.stale
    }

    pub fn mark_clean(&mut self, parts: StateBits) {
        (self.unsent, self.stale) = (self.unsent - parts, self.stale - parts);
    }

    pub fn mark_unsent(&mut self, parts: StateBits) {
        (self.unsent, self.stale) = (self.unsent | parts, self.stale - parts);
    }

    /// The driver's copy may have changed. An unsent part stays so, since ours is the better guess.
    pub fn invalidate(&mut self, parts: StateBits) {
        self.stale |= parts - self.unsent;
    }

    /// Returns the unsent parts, which the caller must send.
    pub fn take_unsent(&mut self) -> StateBits {
        std::mem::take(&mut self.unsent)
    }

    /// Returns the stale parts `among` these, which the caller must read.
    pub fn take_stale(&mut self, among: StateBits) -> StateBits {
        let parts = self.stale & among;
        self.mark_clean(parts);
        parts
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn every_part_has_a_bit_of_its_own() {
        let parts = (Switch::all().map(StateBits::switch))
            .chain(Target::all().map(StateBits::map))
            .chain(Dim::BOTH.map(StateBits::grid))
            .chain([StateBits::LIST_BASE, StateBits::STACK_DEPTH]);
        let all = parts.fold(StateBits::empty(), |all, part| {
            assert!(!part.is_empty() && !all.intersects(part));
            all | part
        });
        assert_eq!(all, StateBits::all());
    }

    proptest! {
        /// Two copies of eight values, changed on either side, as the shadow state would.
        #[test]
        fn sending_and_reading_what_it_says_leaves_the_last_value_on_both_sides(
            changes in prop::collection::vec((0..4, 0..8usize), 0..60),
        ) {
            let (mut dirty, mut last) = (DirtyFlags::default(), [0; 8]);
            let (mut ours, mut drivers) = (last, last);
            let synchronize = (0..8).map(|n| (3, n));
            for (time, (kind, n)) in changes.into_iter().chain(synchronize).enumerate() {
                let part = StateBits::from_bits_retain(1 << n);
                last[n] = if kind < 3 { time + 1 } else { last[n] };
                match kind {
                    0 => {
                        ours[n] = last[n];
                        dirty.mark_unsent(part);
                    }
                    1 => {
                        (ours[n], drivers[n]) = (last[n], last[n]);
                        dirty.mark_clean(part);
                    }
                    // The driver is brought up to date before it runs a list of its own.
                    2 => {
                        dirty.mark_clean(part);
                        drivers[n] = last[n];
                        dirty.invalidate(part);
                    }
                    _ if dirty.unsent().contains(part) => {
                        let sent = dirty.take_unsent().bits();
                        (0..8).filter(|k| sent >> k & 1 != 0).for_each(|k| drivers[k] = ours[k]);
                    }
                    _ if dirty.take_stale(part) == part => ours[n] = drivers[n],
                    _ => {}
                }
                prop_assert!(!dirty.unsent().intersects(dirty.stale()));
            }
            prop_assert_eq!((ours, drivers), (last, last));
        }
    }
}
