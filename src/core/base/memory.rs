//! Working memory whose allocation fails with an error. Rust's default would abort the program.

use super::block::Block;
use smallvec::SmallVec;
use std::collections::TryReserveError;
use std::ops::DerefMut;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OutOfMemory;

pub type Fallible<T = ()> = Result<T, OutOfMemory>;

impl From<TryReserveError> for OutOfMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

/// A buffer of blocks that grows to fit and never shrinks.
pub trait Storage: Default + DerefMut<Target = [Block]> {
    /// Makes it at least `len` blocks long, and keeps its contents. A failure changes nothing.
    fn grow_to(&mut self, len: usize) -> Fallible;
}

impl Storage for Vec<Block> {
    #[inline]
    fn grow_to(&mut self, len: usize) -> Fallible {
        grow(self, len, Block::ZERO)
    }
}

/// Makes a vector at least `len` items long. A failure changes nothing.
#[inline]
pub fn grow<T: Clone>(items: &mut Vec<T>, len: usize, filler: T) -> Fallible {
    if items.len() < len {
        items.try_reserve_exact(len - items.len())?;
        items.resize(len, filler);
    }
    Ok(())
}

/// Gives at least `len` blocks: those on the `stack` if they suffice, and else those of the `heap`.
#[inline(always)]
pub fn stack_or_heap<'a>(
    stack: &'a mut [Block],
    heap: &'a mut Vec<Block>,
    len: usize,
) -> Fallible<&'a mut [Block]> {
    if len <= stack.len() {
        return Ok(stack);
    }
    heap.grow_to(len).map(|()| &mut heap[..])
}

/// Holds up to `N` blocks without the heap, whose cost would exceed that of a small mesh.
pub type Inline<const N: usize> = SmallVec<[Block; N]>;

impl<const N: usize> Storage for Inline<N> {
    #[inline]
    fn grow_to(&mut self, len: usize) -> Fallible {
        if self.len() < len {
            let more = len - self.len();
            self.try_reserve_exact(more).map_err(|_| OutOfMemory)?;
            // `resize` would clear each block with narrow stores. From 2 KiB on, glibc clears with
            // an instruction that is slow to start.
            static ZEROS: [Block; 31] = [Block::ZERO; 31];
            while self.len() < len {
                self.extend_from_slice(&ZEROS[..ZEROS.len().min(len - self.len())]);
            }
        }
        Ok(())
    }
}
