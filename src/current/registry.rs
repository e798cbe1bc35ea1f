//! The table of the GL contexts that exist, by window system and handle, with their share groups.

use super::slot::Slot;
use crate::driver::Driver;
use crate::driver::functions::Handle;
use crate::driver::window::{Api, Key};
use crate::lists::Group;
use crate::loader::{Bypass, note_bypass, usage};
use crate::sys::lock::Locked;
use crate::sys::memory::{Fallible, try_arc, try_collect};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use triomphe::Arc;

/// A logical time. While one thread destroys a context, another may create one with the handle
/// that was just freed. So a destroying call removes only records older than its own start.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Timestamp(u64);

impl Timestamp {
    pub fn now() -> Self {
        static CLOCK: AtomicU64 = AtomicU64::new(0);
        Self(CLOCK.fetch_add(1, Relaxed))
    }
}

struct Record {
    created: Timestamp,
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

/// A share group that may have lists which we did not see compiled.
fn foreign_group() -> Fallible<Arc<Group>> {
    try_arc(Group::foreign())
}

/// The record of a context, which is added if we did not see the context created.
fn record(records: &mut Records, key: Key) -> Fallible<&mut Record> {
    if !records.contains_key(&key) {
        records.try_reserve(1)?;
        records.insert(
            key,
            Record {
                created: Timestamp::now(),
                slot: try_arc(Slot::new(Some(key), false))?,
                display: 0,
                group: None,
            },
        );
    }
    Ok(records
        .get_mut(&key)
        .expect("it was there or has been added"))
}

/// Records a new context. If memory runs out, the context is adopted when it is first used.
pub fn created(api: Api, display: Handle, handle: Handle, sharing: Handle) {
    let Some(key) = Key::new(api, handle) else {
        return;
    };
    destroyed(api, handle, Timestamp::now());
    let _ = RECORDS.write(|records| {
        let group = match Key::new(api, sharing) {
            None => try_arc(Group::default())?,
            Some(other) => {
                let other = record(records, other)?;
                let group = other.group.clone().map_or_else(foreign_group, Ok)?;
                group.share();
                other.group.insert(group).clone()
            }
        };
        let slot = try_arc(Slot::new(Some(key), true))?;
        records.try_reserve(1)?;
        records.insert(
            key,
            Record {
                created: Timestamp::now(),
                slot,
                display: display.addr(),
                group: Some(group),
            },
        );
        Fallible::Ok(())
    });
}

/// As in GLX and EGL, a thread that has the context current can use it until it releases it.
pub fn destroyed(api: Api, handle: Handle, start: Timestamp) {
    if let Some(key) = Key::new(api, handle) {
        RECORDS.write(|records| {
            if records
                .get(&key)
                .is_some_and(|record| record.created < start)
            {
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

/// `eglTerminate` has destroyed every context of a display.
pub fn terminated(api: Api, display: Handle, start: Timestamp) {
    RECORDS.write(|records| {
        records.retain(|key, record| {
            key.api != api || record.display != display.addr() || record.created > start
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

/// The share groups whose marker list the current context has.
fn groups_of_current_context(gl: Driver) -> Fallible<impl Iterator<Item = Arc<Group>>> {
    let all =
        RECORDS.read(|records| try_collect(records.values().filter_map(|r| r.group.clone())))?;
    Ok(all.into_iter().filter(move |group| group.is_here(gl)))
}

/// The share group of the context that is current. The driver must not be compiling.
pub(super) fn group(key: Option<Key>, gl: Driver) -> Fallible<Arc<Group>> {
    let Some(key) = key else {
        return try_arc(Group::default());
    };
    if let Some(group) = RECORDS.read(|records| records.get(&key)?.group.clone()) {
        return Ok(group);
    }
    let group = groups_of_current_context(gl)?
        .next()
        .map_or_else(foreign_group, Ok)?;
    group.share();
    RECORDS.write(|records| records.get_mut(&key).map(|r| r.group = Some(group.clone())));
    if usage().may_evaluate() {
        group.define_marker(gl);
    }
    Ok(group)
}

/// Called before a group gets its first list. Contexts that we did not see created may share their
/// lists in the driver, and yet have a `Group` each here. Each would miss the other's changes, so
/// we then leave all lists to the driver.
#[cold]
pub fn check_for_duplicate_group(group: &Group, gl: Driver) {
    let is_other = |other: Arc<Group>| !std::ptr::eq(&*other, group);
    if groups_of_current_context(gl).is_ok_and(|mut here| here.any(is_other)) {
        note_bypass(Bypass::UnseenSharing);
    }
}
