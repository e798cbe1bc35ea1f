//! Whose copy of each part of the state is newer: ours, the driver's, or neither. Calls no GL.

use crate::eval::Dim;
use crate::eval::target::{Switch, Switches, Target};
use std::ops::{BitAnd, BitOr, Sub};

/// A set of parts of the state.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Parts(u64);

impl Parts {
    pub const NONE: Self = Self(0);
    pub const SWITCHES: Self = Self((2 << Target::COUNT) - 1);
    pub const GRIDS: Self = Self(3 << 20);
    pub const LIST_BASE: Self = Self(1 << 22);
    /// The depth of the attribute stack.
    pub const DEPTH: Self = Self(1 << 23);
    pub const MAPS: Self = Self(((1 << Target::COUNT) - 1) << 32);
    /// All but the maps.
    pub const ATTRIBUTES: Self =
        Self(Self::SWITCHES.0 | Self::GRIDS.0 | Self::LIST_BASE.0 | Self::DEPTH.0);
    pub const ALL: Self = Self(Self::ATTRIBUTES.0 | Self::MAPS.0);

    pub fn switch(switch: Switch) -> Self {
        Self(1 << switch.index())
    }

    pub fn switches_differing(a: Switches, b: Switches) -> Self {
        Self((a.bits() ^ b.bits()).into())
    }

    pub fn grid(dim: Dim) -> Self {
        Self(1 << (20 + dim as u32))
    }

    pub fn map(target: Target) -> Self {
        Self(1 << (32 + target.index()))
    }

    pub fn enabled_maps(switches: Switches) -> Self {
        Self(u64::from(switches.bits()) << 32) & Self::MAPS
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub fn only_if(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }
}

impl BitOr for Parts {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Parts {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Parts {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// No part is in both sets.
#[derive(Default)]
pub struct Ledger {
    ours: Parts,
    drivers: Parts,
}

impl Ledger {
    /// The parts that the driver has yet to be given.
    pub fn unsent(&self) -> Parts {
        self.ours
    }

    /// The parts that we have yet to ask the driver for.
    pub fn unread(&self) -> Parts {
        self.drivers
    }

    pub fn both_have(&mut self, parts: Parts) {
        (self.ours, self.drivers) = (self.ours - parts, self.drivers - parts);
    }

    pub fn only_we_have(&mut self, parts: Parts) {
        (self.ours, self.drivers) = (self.ours | parts, self.drivers - parts);
    }

    /// The driver's may have changed. Where ours was newer, it is still the better guess.
    pub fn doubt(&mut self, parts: Parts) {
        self.drivers = self.drivers | (parts - self.ours);
    }

    /// The caller sends these.
    pub fn take_unsent(&mut self, among: Parts) -> Parts {
        let parts = self.ours & among;
        self.both_have(parts);
        parts
    }

    /// The caller reads these.
    pub fn take_unread(&mut self, among: Parts) -> Parts {
        let parts = self.drivers & among;
        self.both_have(parts);
        parts
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn every_part_has_a_bit_of_its_own() {
        let parts = (Switch::all().map(Parts::switch))
            .chain(Target::all().map(Parts::map))
            .chain(Dim::BOTH.map(Parts::grid))
            .chain([Parts::LIST_BASE, Parts::DEPTH]);
        let all = parts.fold(Parts::NONE, |all, part| {
            assert!(!part.is_empty() && !all.meets(part));
            all | part
        });
        assert_eq!(all, Parts::ALL);
    }

    proptest! {
        /// Two copies of eight values, changed on either side, as the mirror would.
        #[test]
        fn sending_and_reading_what_it_says_leaves_the_last_value_on_both_sides(
            changes in prop::collection::vec((0..4, 0..8usize), 0..60),
        ) {
            let (mut ledger, mut last) = (Ledger::default(), [0; 8]);
            let (mut ours, mut drivers) = (last, last);
            let settle = (0..8).map(|n| (3, n));
            for (time, (kind, n)) in changes.into_iter().chain(settle).enumerate() {
                let part = Parts(1 << n);
                last[n] = if kind < 3 { time + 1 } else { last[n] };
                match kind {
                    0 => {
                        ours[n] = last[n];
                        ledger.only_we_have(part);
                    }
                    1 => {
                        (ours[n], drivers[n]) = (last[n], last[n]);
                        ledger.both_have(part);
                    }
                    // The driver is brought up to date before it runs a list of its own.
                    2 => {
                        ledger.take_unsent(part);
                        drivers[n] = last[n];
                        ledger.doubt(part);
                    }
                    _ if ledger.take_unsent(part) == part => drivers[n] = ours[n],
                    _ if ledger.take_unread(part) == part => ours[n] = drivers[n],
                    _ => {}
                }
                prop_assert!(!ledger.unsent().meets(ledger.unread()));
            }
            prop_assert_eq!((ours, drivers), (last, last));
        }
    }
}
