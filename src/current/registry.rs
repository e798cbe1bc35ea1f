//! The table of the GL contexts that exist, by window system and handle, with their share groups.

use super::{local::local, slot::Slot};
use crate::driver::Driver;
use crate::driver::functions::Handle;
use crate::driver::window::{Api, Key};
use crate::lists::Group;
use crate::loader::note_bypass;
use crate::sys::lock::Locked;
use crate::sys::memory::{Fallible, try_arc, try_collect};
use crate::usage::{Bypass, usage};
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
}

impl Drop for Record {
    fn drop(&mut self) {
        self.slot.destroyed.store(true, Relaxed);
    }
}

type Records = FxHashMap<Key, Record>;

static RECORDS: Locked<Records> = Locked::new(FxHashMap::with_hasher(FxBuildHasher));

/// Gives the context's slot, which is new unless it has one already. We know its group from the start
/// only if we saw it created.
fn add(key: Key, group: Option<Arc<Group>>, display: usize) -> Fallible<Arc<Slot>> {
    let new = Slot {
        key: Some(key),
        saw_creation: group.is_some(),
        group: group.map(Into::into).unwrap_or_default(),
        ..Slot::default()
    };
    let (slot, created) = (try_arc(new)?, Timestamp::now());
    RECORDS.write(|records| {
        records.try_reserve(1)?;
        let record = records.entry(key).or_insert(Record {
            created,
            slot,
            display,
        });
        Ok(record.slot.clone())
    })
}

/// Records a new context. If memory runs out, the context is adopted when it is first used.
pub fn created(api: Api, display: Handle, handle: Handle, sharing: Handle) -> Fallible {
    let Some(key) = Key::new(api, handle) else {
        return Ok(());
    };
    destroyed(api, handle, Timestamp::now());
    let group = match (Key::new(api, sharing), local().own_slot()) {
        (None, _) => try_arc(Group::default())?,
        // A destroyed context has no record, but can be shared with while it is current.
        (Some(other), Some(held)) if held.key == Some(other) && !has(other) => share(&held, None)?,
        (Some(other), _) => share(&*slot(other)?, None)?,
    };
    add(key, Some(group), display.addr()).map(drop)
}

/// The group of a context that may share its lists. If it has none yet, it gets `found`, or else one
/// that may have lists which we did not see compiled.
fn share(slot: &Slot, found: Option<Arc<Group>>) -> Fallible<Arc<Group>> {
    let group = found.map_or_else(|| try_arc(Group::foreign()), Ok)?;
    let group = slot.group.get_or_init(|| group);
    group.share();
    Ok(group.clone())
}

/// As in GLX and EGL, a thread that has the context current can use it until it releases it.
pub fn destroyed(api: Api, handle: Handle, start: Timestamp) {
    let remove = |all: &mut Records| {
        let key = Key::new(api, handle)?;
        (all.get(&key)?.created < start).then(|| all.remove(&key))
    };
    // The context is freed after the lock is released.
    drop(RECORDS.write(remove));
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

/// A context that we did not see created gets its slot here.
pub(super) fn slot(key: Key) -> Fallible<Arc<Slot>> {
    let known = RECORDS.read(|records| Some(records.get(&key)?.slot.clone()));
    known.map_or_else(|| add(key, None, 0), Ok)
}

/// The share groups whose marker list the current context has.
fn groups_of_current_context(gl: Driver) -> Fallible<impl Iterator<Item = Arc<Group>>> {
    let group_of = |record: &Record| record.slot.group.get().cloned();
    let all = RECORDS.read(|records| try_collect(records.values().filter_map(group_of)))?;
    Ok(all.into_iter().filter(move |group| group.is_here(gl)))
}

/// The share group of the context that is current. The driver must not be compiling.
pub(super) fn group(slot: &Slot, gl: Driver) -> Fallible<Arc<Group>> {
    if slot.key.is_none() {
        return try_arc(Group::default());
    } else if let Some(group) = slot.group.get() {
        return Ok(group.clone());
    }
    let group = share(slot, groups_of_current_context(gl)?.next())?;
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
        note_bypass(Bypass::SHARING);
    }
}
