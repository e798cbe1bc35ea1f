//! Allocation that fails with an error. Rust's default would abort the host program.
#![forbid(unsafe_code)]

pub use gl_eval_core::internal::memory::{Fallible, OutOfMemory};

pub fn try_arc<T>(value: T) -> Fallible<triomphe::Arc<T>> {
    triomphe::Arc::try_new(value).map_err(|_| OutOfMemory)
}

/// Each method leaves the vector as it was when it fails.
pub trait TryVec<T> {
    fn try_push(&mut self, item: T) -> Fallible;

    fn try_resize(&mut self, len: usize, filler: T) -> Fallible
    where
        T: Clone;
}

impl<T> TryVec<T> for Vec<T> {
    fn try_push(&mut self, item: T) -> Fallible {
        self.try_reserve(1)?;
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_resize(&mut self, len: usize, filler: T) -> Fallible
    where
        T: Clone,
    {
        if len != self.len() {
            self.try_reserve_exact(len.saturating_sub(self.len()))?;
            self.resize(len, filler);
        }
        Ok(())
    }
}

pub fn try_collect<T>(items: impl Iterator<Item = T>) -> Fallible<Vec<T>> {
    let mut all = Vec::new();
    all.try_reserve_exact(items.size_hint().0)?;
    for item in items {
        all.try_push(item)?;
    }
    Ok(all)
}
