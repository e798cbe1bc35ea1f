//! The maps of a context, and those that display lists keep.

use super::target::Target;
use crate::sys::memory::Fallible;
pub use gl_eval_core::internal::map::{Domain, MAX_ORDER, Point};
use gl_eval_core::internal::map::{MapView, Net, Role};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Values that a target lacks are those of (0, 0, 0, 1).
pub struct Map {
    domains: [Domain; 2],
    net: Net,
    /// Maps with the same revision have the same contents, so evaluators can reuse their work.
    revision: u64,
}

impl Map {
    pub fn empty() -> Self {
        Self {
            domains: [Domain::UNIT; 2],
            net: Net::default(),
            revision: 0,
        }
    }

    /// `point(i, j)` gives a control point. A failure changes nothing.
    #[inline(always)]
    pub fn fill(
        &mut self,
        domains: [Domain; 2],
        orders: [usize; 2],
        point: impl Fn(usize, usize) -> Point,
    ) -> Fallible {
        static LATEST: AtomicU64 = AtomicU64::new(1);
        self.net.fill(orders, point)?;
        (self.domains, self.revision) = (domains, LATEST.fetch_add(1, Relaxed));
        Ok(())
    }

    pub fn copy_from(&mut self, other: &Self) -> Fallible {
        self.net.copy_from(&other.net)?;
        (self.domains, self.revision) = (other.domains, other.revision);
        Ok(())
    }

    #[inline]
    pub fn domains(&self) -> [Domain; 2] {
        self.domains
    }

    #[inline]
    pub fn net(&self) -> &Net {
        &self.net
    }

    #[inline]
    pub fn has_order_above(&self, limit: usize) -> bool {
        self.net.orders().iter().any(|&order| order > limit)
    }

    #[inline(always)]
    pub fn view(&self, role: Role) -> MapView<'_> {
        self.net.view(self.domains, role, self.revision)
    }
}

/// The maps of a context, by `Target::index`.
pub type Maps = [Map; Target::COUNT];

pub fn initial_maps() -> Fallible<Maps> {
    let mut maps = std::array::from_fn(|_| Map::empty());
    for (map, target) in maps.iter_mut().zip(Target::all()) {
        map.fill([Domain::UNIT; 2], [1, 1], |_, _| target.initial_point())?;
    }
    Ok(maps)
}
