//! The window systems' contexts that exist.

use super::lists::group::Group;
use super::thread::Slot;
use crate::driver::Driver;
use crate::driver::functions::{self, Handle};
use crate::sys::lock::Locked;
use crate::sys::memory::{Fallible, share, try_collect};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use triomphe::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Api {
    Glx,
    Egl,
    OsMesa,
}

impl Api {
    pub const ALL: [Self; 3] = [Self::Glx, Self::Egl, Self::OsMesa];

    pub fn driver(self) -> Driver {
        if self == Self::OsMesa {
            Driver::OsMesa
        } else {
            Driver::System
        }
    }

    /// Asks for this thread's context. `None` if the process lacks this window system.
    pub fn current(self) -> Option<Handle> {
        let gl = self.driver();
        match self {
            Self::Glx => functions::glXGetCurrentContext
                .find(gl)
                .map(|_| gl.glXGetCurrentContext()),
            Self::Egl => functions::eglGetCurrentContext
                .find(gl)
                .map(|_| gl.eglGetCurrentContext()),
            Self::OsMesa => functions::OSMesaGetCurrentContext
                .find(gl)
                .map(|_| gl.OSMesaGetCurrentContext()),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key {
    pub api: Api,
    handle: usize,
}

impl Key {
    pub fn new(api: Api, handle: Handle) -> Option<Self> {
        (!handle.is_null()).then(|| Self {
            api,
            handle: handle.addr(),
        })
    }
}

/// Orders a call that destroys contexts against those that another thread makes meanwhile, perhaps
/// at the address just freed.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Moment(u64);

impl Moment {
    pub fn now() -> Self {
        static CLOCK: AtomicU64 = AtomicU64::new(0);
        Self(CLOCK.fetch_add(1, Relaxed))
    }
}

struct Record {
    made: Moment,
    slot: Arc<Slot>,
    /// 0 if we did not see the context created.
    display: usize,
    /// Unknown until we have seen the context created, shared or used.
    group: Option<Arc<Group>>,
}

impl Drop for Record {
    fn drop(&mut self) {
        self.slot.destroyed.store(true, Relaxed);
    }
}

type Records = FxHashMap<Key, Record>;

static RECORDS: Locked<Records> = Locked::new(FxHashMap::with_hasher(FxBuildHasher));

fn foreign_group() -> Fallible<Arc<Group>> {
    let group = share(Group::default())?;
    group.foreign.store(true, Relaxed);
    // There is no telling who else uses it.
    group.shared.store(true, Relaxed);
    Ok(group)
}

fn record(records: &mut Records, key: Key) -> Fallible<&mut Record> {
    if !records.contains_key(&key) {
        records.try_reserve(1)?;
        records.insert(
            key,
            Record {
                made: Moment::now(),
                slot: share(Slot::new(Some(key), false))?,
                display: 0,
                group: None,
            },
        );
    }
    Ok(records
        .get_mut(&key)
        .expect("it was there or has been added"))
}

/// Without memory for this, the context is adopted when it is first used.
pub fn created(api: Api, display: Handle, handle: Handle, sharing: Handle) {
    let Some(key) = Key::new(api, handle) else {
        return;
    };
    destroyed(api, handle, Moment::now());
    let _ = RECORDS.write(|records| {
        let group = match Key::new(api, sharing) {
            None => share(Group::default())?,
            Some(other) => {
                let other = record(records, other)?;
                let group = other.group.clone().map_or_else(foreign_group, Ok)?;
                group.shared.store(true, Relaxed);
                other.group.insert(group).clone()
            }
        };
        let slot = share(Slot::new(Some(key), true))?;
        records.try_reserve(1)?;
        records.insert(
            key,
            Record {
                made: Moment::now(),
                slot,
                display: display.addr(),
                group: Some(group),
            },
        );
        Fallible::Ok(())
    });
}

/// A thread that has the context current keeps it until it lets go, as the window system does.
pub fn destroyed(api: Api, handle: Handle, start: Moment) {
    if let Some(key) = Key::new(api, handle) {
        RECORDS.write(|records| {
            if records.get(&key).is_some_and(|record| record.made < start) {
                records.remove(&key);
            }
        });
    }
}

pub fn terminated(api: Api, display: Handle, start: Moment) {
    RECORDS.write(|records| {
        records.retain(|key, record| {
            key.api != api || record.display != display.addr() || record.made > start
        })
    });
}

/// The driver has changed the context's state without us.
pub fn changed(api: Api, handle: Handle) {
    if let Some(slot) = Key::new(api, handle).and_then(|key| slot(key).ok()) {
        slot.changed.store(true, Relaxed);
    }
}

pub(super) fn has(key: Key) -> bool {
    RECORDS.read(|records| records.contains_key(&key))
}

pub(super) fn slot(key: Key) -> Fallible<Arc<Slot>> {
    RECORDS.write(|records| Ok(record(records, key)?.slot.clone()))
}

/// The share group of the context that is current. The driver must not be compiling.
pub(super) fn group(key: Option<Key>, gl: Driver) -> Fallible<Arc<Group>> {
    let Some(key) = key else {
        return share(Group::default());
    };
    let group = match RECORDS.read(|records| records.get(&key)?.group.clone()) {
        Some(group) => group,
        None => {
            let all = RECORDS
                .read(|records| try_collect(records.values().filter_map(|r| r.group.clone())))?;
            let is_here =
                |group: &Arc<Group>| group.marker().is_some_and(|name| gl.glIsList(name) != 0);
            let group = all
                .into_iter()
                .find(is_here)
                .map_or_else(foreign_group, Ok)?;
            group.shared.store(true, Relaxed);
            RECORDS.write(|records| {
                records
                    .get_mut(&key)
                    .map(|record| record.group = Some(group.clone()))
            });
            group
        }
    };
    if group.foreign.load(Relaxed) {
        group.mark(gl);
    }
    Ok(group)
}
