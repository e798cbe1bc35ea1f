//! The window systems' contexts that exist.

use super::loading;
use super::slot::Slot;
use crate::driver::Driver;
use crate::driver::functions::Handle;
use crate::driver::window::{Api, Key};
use crate::lists::Group;
use crate::loader::usage::Habit;
use crate::sys::lock::Locked;
use crate::sys::memory::{Fallible, share, try_collect};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use triomphe::Arc;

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
    share(Group::foreign())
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
                group.share();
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

pub fn has_any_on(api: Api, display: Handle) -> bool {
    RECORDS.read(|all| {
        all.iter()
            .any(|(key, r)| key.api == api && r.display == display.addr())
    })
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

/// The groups whose lists the current context has, as far as they are marked.
fn groups_here(gl: Driver) -> Fallible<impl Iterator<Item = Arc<Group>>> {
    let all =
        RECORDS.read(|records| try_collect(records.values().filter_map(|r| r.group.clone())))?;
    Ok(all.into_iter().filter(move |group| group.is_here(gl)))
}

/// The share group of the context that is current. The driver must not be compiling.
pub(super) fn group(key: Option<Key>, gl: Driver) -> Fallible<Arc<Group>> {
    let Some(key) = key else {
        return share(Group::default());
    };
    if let Some(group) = RECORDS.read(|records| records.get(&key)?.group.clone()) {
        return Ok(group);
    }
    let group = groups_here(gl)?.next().map_or_else(foreign_group, Ok)?;
    group.share();
    RECORDS.write(|records| records.get_mut(&key).map(|r| r.group = Some(group.clone())));
    if Habit::Evaluates.is_possible() {
        group.mark(gl);
    }
    Ok(group)
}

/// A group is about to get its first list. If a context that we did not see created has started
/// another for the same lists, each table would miss the other's changes.
#[cold]
pub fn check_alone(group: &Group, gl: Driver) {
    let is_other = |other: Arc<Group>| !std::ptr::eq(&*other, group);
    if groups_here(gl).is_ok_and(|mut here| here.any(is_other)) {
        Habit::Bypasses.note();
        loading::announce();
    }
}
