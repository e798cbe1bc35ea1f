//! The real GL, found at run time. Holds no state of any context.

pub mod callees;
pub mod calls;
pub mod caps;
pub mod client_arrays;
pub mod compiled_batch;
pub mod elements;
pub mod functions;
pub mod invalid_call;
pub mod merged_batches;
pub mod search;
pub mod shading;
pub mod vertex_call;
pub mod window;
pub mod workarounds;

use crate::loader::{self, Address, objects};
use crate::sys::log::warn_once;
use crate::sys::settings;
use std::ffi::{CStr, c_void};
use std::ptr;
use std::sync::atomic::{AtomicPtr, AtomicU64, Ordering::*};

/// A set of GL functions. A process may hold libOSMesa beside libGL, each with its own.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Driver {
    System,
    OsMesa,
}

impl Driver {
    /// Pins every function that we call. A search may clear the errors of EGL and the loader, which
    /// a program may hold across a GL call, so it is done as a context is created or initialized.
    pub fn pin_all(self) {
        functions::ALL.iter().for_each(|entry| entry.pin(self));
    }
}

/// One function of the driver.
pub struct Entry {
    pub name: &'static CStr,
    /// Set once the function's library can no longer be unloaded.
    addresses: [AtomicPtr<c_void>; 2],
    /// The result of the last search, which holds until the loader's generation changes.
    provisional: [(AtomicPtr<c_void>, AtomicU64); 2],
}

impl Entry {
    /// `name` ends in a zero byte.
    pub const fn new(name: &'static str) -> Self {
        let Ok(name) = CStr::from_bytes_with_nul(name.as_bytes()) else {
            panic!("not a C string");
        };
        Self {
            name,
            addresses: [const { AtomicPtr::new(ptr::null_mut()) }; 2],
            provisional: [const { (AtomicPtr::new(ptr::null_mut()), AtomicU64::new(0)) }; 2],
        }
    }

    /// The address, if it is pinned.
    #[inline]
    pub fn known(&self, driver: Driver) -> Option<Address> {
        Address::new(self.addresses[driver as usize].load(Relaxed))
    }

    /// Looks among the libraries that the process has loaded.
    #[inline]
    pub fn find(&self, driver: Driver) -> Option<Address> {
        self.known(driver).or_else(|| self.search(driver))
    }

    /// For a call that has to be made. Prints a warning if no library has the function.
    #[inline]
    pub fn require(&self, driver: Driver) -> Option<Address> {
        self.known(driver).or_else(|| self.search_or_load(driver))
    }

    /// Fixes the function's address, and keeps its library from being unloaded. Call this only once
    /// there is a context. Before that we may be in a destructor that `dlclose` is running, and
    /// glibc aborts if a library is pinned while it is being closed.
    pub fn pin(&self, driver: Driver) {
        if self.known(driver).is_none()
            && let Some(address) = self.search(driver)
        {
            loader::pin_library_at(address);
            self.addresses[driver as usize].store(address.as_ptr(), Relaxed);
        }
    }

    #[cold]
    fn search(&self, driver: Driver) -> Option<Address> {
        let (address, searched_in) = &self.provisional[driver as usize];
        // A search is repeated if a library came or went meanwhile.
        for _ in 0..4 {
            let generation = objects::generation();
            if searched_in.load(Acquire) == generation {
                break;
            }
            // A bad setting is reported when the process first touches GL.
            settings::get();
            let found = search::function(driver, self.name);
            address.store(found.map_or(ptr::null_mut(), Address::as_ptr), Relaxed);
            searched_in.store(generation, Release);
        }
        Address::new(address.load(Relaxed))
    }

    #[cold]
    fn search_or_load(&self, driver: Driver) -> Option<Address> {
        let found = self.search(driver).or_else(|| {
            search::load_owner(self.name);
            self.search(driver)
        });
        if found.is_none() {
            warn_once!(
                "no GL library in this process has {}, so such calls do nothing; \
                 GL_EVAL_LIBGL can name one",
                self.name.to_bytes().escape_ascii()
            );
        }
        found
    }
}

/// Calls the function at an address. Unsafe: the types must be its own.
macro_rules! jump {
    ($address:expr, ($($arg:ident: $type:ty),*) $(-> $result:ty)?) => {{
        type Function = unsafe extern "C" fn($($type),*) $(-> $result)?;
        std::mem::transmute::<*mut std::ffi::c_void, Function>($address)($($arg),*)
    }};
}

/// Calls the driver's function, or gives zero if it has none. Unsafe: the types must be its own.
macro_rules! call {
    ($entry:expr, $driver:expr, ($($arg:ident: $type:ty),*) $(-> $result:ty)?) => {
        match $entry.require($driver) {
            Some(address) => {
                $crate::driver::jump!(address.as_ptr(), ($($arg: $type),*) $(-> $result)?)
            }
            None => Default::default(),
        }
    };
}
pub(crate) use {call, jump};
