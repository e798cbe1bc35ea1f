//! The real GL, found at run time. Holds no state of any context.

pub mod arrays;
pub mod calls;
pub mod caps;
pub mod fault;
pub mod functions;
pub mod search;

use crate::sys::loader::{self, Address};
use crate::sys::log::warn_once;
use std::ffi::{CStr, c_void};
use std::ptr;
use std::sync::atomic::{AtomicPtr, AtomicU64, Ordering::Relaxed};

/// A set of GL functions. A process may hold libOSMesa beside libGL, each with its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Driver {
    System,
    OsMesa,
}

/// One function of the driver.
pub struct Entry {
    pub name: &'static CStr,
    addresses: [AtomicPtr<c_void>; 2],
    /// The loader's count at the last search that failed: another is futile until that changes.
    missed_at: [AtomicU64; 2],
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
            missed_at: [const { AtomicU64::new(0) }; 2],
        }
    }

    #[inline]
    pub fn known(&self, driver: Driver) -> Option<Address> {
        Address::new(self.addresses[driver as usize].load(Relaxed))
    }

    /// Looks among the libraries that the process has loaded.
    #[inline]
    pub fn find(&self, driver: Driver) -> Option<Address> {
        self.known(driver).or_else(|| self.search(driver))
    }

    /// For a call that has to be made: says so if it cannot be.
    #[inline]
    pub fn require(&self, driver: Driver) -> Option<Address> {
        self.known(driver).or_else(|| self.insist(driver))
    }

    #[cold]
    fn search(&self, driver: Driver) -> Option<Address> {
        let loads = loader::load_count();
        if self.missed_at[driver as usize].load(Relaxed) == loads {
            return None;
        }
        let found = search::function(driver, self.name);
        match found {
            Some(address) => self.addresses[driver as usize].store(address.as_ptr(), Relaxed),
            None => self.missed_at[driver as usize].store(loads, Relaxed),
        }
        loader::clear_error();
        found
    }

    #[cold]
    fn insist(&self, driver: Driver) -> Option<Address> {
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
