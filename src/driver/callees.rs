//! The arguments of `glCallList` and `glCallLists`, kept in the program's own form.

use super::Driver;
use crate::gl;
use crate::sys::memory::{Fallible, try_collect};

pub enum Callees {
    /// `glCallList`.
    One(u32),
    /// `glCallLists`, with the list base if the calling list has set that itself.
    Many(Offsets, Option<u32>),
}

impl Callees {
    /// The names under this list base. It is read once for all of them, as in Mesa.
    #[inline]
    pub fn names(&self, base: u32) -> impl Iterator<Item = u32> {
        let count = match self {
            Self::One(_) => 1,
            Self::Many(offsets, _) => offsets.len(),
        };
        (0..count).map(move |n| match self {
            Self::One(name) => *name,
            Self::Many(offsets, _) => base.wrapping_add(offsets.get(n)),
        })
    }

    /// The list base that they are called under, if it is known beforehand or does not matter.
    pub fn known_base(&self) -> Option<u32> {
        match *self {
            Self::One(_) => Some(0),
            Self::Many(_, base) => base,
        }
    }

    pub fn send(&self, gl: Driver) {
        match self {
            Self::One(name) => gl.glCallList(*name),
            Self::Many(offsets, _) => offsets.send(gl),
        }
    }
}

/// Offsets from the list base.
pub struct Offsets {
    kind: u32,
    size: usize,
    /// From `malloc`, and so aligned for any of the types.
    bytes: Vec<u8>,
}

impl Offsets {
    /// The bytes in one offset. `None` if there is no such type.
    pub fn size_of(kind: u32) -> Option<usize> {
        match kind {
            gl::BYTE | gl::UNSIGNED_BYTE => Some(1),
            gl::SHORT | gl::UNSIGNED_SHORT | gl::TWO_BYTES => Some(2),
            gl::THREE_BYTES => Some(3),
            gl::INT | gl::UNSIGNED_INT | gl::FLOAT | gl::FOUR_BYTES => Some(4),
            _ => None,
        }
    }

    /// `kind` has a size, and there are no more offsets than a `GLsizei` counts.
    pub fn copy(kind: u32, bytes: &[u8]) -> Fallible<Self> {
        let size = Self::size_of(kind).expect("the caller has checked the type");
        let bytes = try_collect(bytes.iter().copied())?;
        Ok(Self { kind, size, bytes })
    }

    fn len(&self) -> usize {
        self.bytes.len() / self.size
    }

    fn get(&self, n: usize) -> u32 {
        let bytes = &self.bytes[n * self.size..][..self.size];
        match (self.kind, bytes) {
            (gl::BYTE, &[a]) => a as i8 as u32,
            (gl::SHORT, &[a, b]) => i16::from_ne_bytes([a, b]) as u32,
            (gl::UNSIGNED_SHORT, &[a, b]) => u16::from_ne_bytes([a, b]).into(),
            (gl::INT | gl::UNSIGNED_INT, &[a, b, c, d]) => u32::from_ne_bytes([a, b, c, d]),
            (gl::FLOAT, &[a, b, c, d]) => f32::from_ne_bytes([a, b, c, d]) as i32 as u32,
            _ => bytes
                .iter()
                .fold(0, |high, &low| high << 8 | u32::from(low)),
        }
    }

    fn send(&self, gl: Driver) {
        let count = self.len() as i32;
        // SAFETY: the array has that many offsets of that type.
        unsafe { gl.glCallLists(count, self.kind, self.bytes.as_ptr().cast()) };
    }
}
