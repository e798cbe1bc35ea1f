//! The maps of a context, and those that display lists keep.

use super::target::Target;
use crate::sys::memory::Fallible;
pub use gl_eval_core::internal::map::{Block, Domain, MAX_ORDER, Net, Point};

/// Values that a target lacks are those of (0, 0, 0, 1).
pub struct Map {
    pub domains: [Domain; 2],
    pub net: Net,
}

impl Map {
    pub fn empty() -> Self {
        Self {
            domains: [Domain::UNIT; 2],
            net: Net::default(),
        }
    }

    pub fn copy_from(&mut self, other: &Self) -> Fallible {
        self.net.copy_from(&other.net)?;
        self.domains = other.domains;
        Ok(())
    }
}

/// The maps of a context.
pub struct Maps {
    maps: [Map; Target::COUNT],
    revisions: [u64; Target::COUNT],
    latest: u64,
}

impl Maps {
    pub fn initial() -> Fallible<Self> {
        let mut maps = Self {
            maps: std::array::from_fn(|_| Map::empty()),
            revisions: [0; Target::COUNT],
            latest: 0,
        };
        for target in Target::all() {
            maps.edit(target)
                .net
                .fill([1, 1], |_, _| target.initial_point())?;
        }
        Ok(maps)
    }

    pub fn get(&self, target: Target) -> &Map {
        &self.maps[target.index()]
    }

    /// Identifies the map's contents, among all targets.
    pub fn revision(&self, target: Target) -> u64 {
        self.revisions[target.index()]
    }

    pub fn edit(&mut self, target: Target) -> &mut Map {
        self.latest += 1;
        self.revisions[target.index()] = self.latest;
        &mut self.maps[target.index()]
    }
}
