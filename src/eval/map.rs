//! Control points, laid out for the kernels.

use super::target::Target;
use crate::sys::memory::{Fallible, TryVec};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The highest order that we take, whatever the driver's.
pub const MAX_ORDER: usize = 64;

pub type Point = [f32; 4];

/// Four points: the unit in which the kernels work.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Block(pub [Point; 4]);

impl Block {
    pub const ZERO: Self = Self([[0.0; 4]; 4]);
}

/// A rectangle of control points. Each row runs along u and is padded to whole blocks.
#[derive(Default)]
pub struct Net {
    orders: [usize; 2],
    blocks: Vec<Block>,
}

impl Net {
    /// Leaves the points to the caller. A failure changes nothing.
    #[inline]
    pub fn reshape(&mut self, orders: [usize; 2]) -> Fallible {
        self.blocks
            .try_resize(orders[0].div_ceil(4) * orders[1], Block::ZERO)?;
        self.orders = orders;
        Ok(())
    }

    /// A failure changes nothing and asks for no point.
    #[inline(always)]
    pub fn fill(&mut self, orders: [usize; 2], point: impl Fn(usize, usize) -> Point) -> Fallible {
        self.reshape(orders)?;
        let pitch = self.pitch();
        for j in 0..orders[1] {
            for (b, block) in self.blocks[j * pitch..][..pitch].iter_mut().enumerate() {
                for (k, slot) in block.0.iter_mut().enumerate() {
                    let i = 4 * b + k;
                    *slot = if i < orders[0] { point(i, j) } else { [0.0; 4] };
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub fn orders(&self) -> [usize; 2] {
        self.orders
    }

    /// Blocks in a row.
    #[inline]
    pub fn pitch(&self) -> usize {
        self.orders[0].div_ceil(4)
    }

    #[inline]
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    #[inline]
    pub fn blocks_mut(&mut self) -> &mut [Block] {
        &mut self.blocks
    }

    #[inline]
    pub fn point(&self, i: usize, j: usize) -> Point {
        self.blocks[j * self.pitch() + i / 4].0[i % 4]
    }

    /// In the order of `glGetMap`: v varies fastest.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        let [across, down] = self.orders;
        (0..across).flat_map(move |i| (0..down).map(move |j| self.point(i, j)))
    }
}

/// The interval of one parameter of a map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Domain(pub f32, pub f32);

impl Domain {
    pub const UNIT: Self = Self(0.0, 1.0);

    /// Maps the domain onto [0, 1], its ends exactly.
    ///
    /// The value has the domain's precision, so that a double grid over the same interval lands
    /// on those ends too.
    #[inline]
    pub fn fraction(self, value: f32) -> f32 {
        let from = f64::from(self.0);
        ((f64::from(value) - from) / (f64::from(self.1) - from)) as f32
    }
}

/// Values that a target lacks are those of (0, 0, 0, 1).
pub struct Map {
    pub domains: [Domain; 2],
    pub net: Net,
    /// Tells a map that a list keeps, and its copies, from all others. It is 0 for any other map.
    serial: u64,
}

impl Map {
    pub fn empty() -> Self {
        Self {
            domains: [Domain::UNIT; 2],
            net: Net::default(),
            serial: 0,
        }
    }

    /// A map that is filled once, and then only copied.
    pub fn for_list() -> Self {
        static LATEST: AtomicU64 = AtomicU64::new(0);
        Self {
            serial: LATEST.fetch_add(1, Relaxed) + 1,
            ..Self::empty()
        }
    }

    #[inline]
    pub fn serial(&self) -> Option<u64> {
        Some(self.serial).filter(|&serial| serial != 0)
    }

    pub fn copy_from(&mut self, other: &Self) -> Fallible {
        self.net.reshape(other.net.orders)?;
        self.net.blocks.copy_from_slice(&other.net.blocks);
        (self.domains, self.serial) = (other.domains, other.serial);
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
        let map = &mut self.maps[target.index()];
        map.serial = 0;
        map
    }
}
