//! What a vertex consists of, and where each part of it comes from.

use crate::output::Slot;
use smallvec::SmallVec;

/// The most attributes in a vertex: as many as every OpenGL from 2.0 on can draw.
pub const MAX_ATTRIBUTES: usize = 16;

#[derive(Clone, Copy)]
pub enum Source<M> {
    /// The patch's own value.
    Position,
    Normal,
    /// The grid's coordinates.
    Uv,
    /// A map of the patch's spec, whose control points lie so many floats after the patch's.
    Field(isize),
    /// A map for each patch, or one for all.
    Maps(M),
}

/// Why an attribute cannot be added.
#[derive(Clone, Copy)]
pub enum Misfit {
    /// It ends past the vertex.
    Outside,
    /// It overlaps an earlier attribute.
    Overlaps,
    /// There is a position, or a normal, already.
    Repeated,
}

pub struct VertexFormat<M> {
    pub(crate) position: Option<Slot>,
    pub(crate) normal: Option<Slot>,
    /// The attributes other than the position and the normal.
    pub(crate) others: SmallVec<[(Slot, Source<M>); MAX_ATTRIBUTES]>,
}

impl<M> VertexFormat<M> {
    #[inline(always)]
    pub fn empty() -> Self {
        Self::packed(None, false)
    }

    /// Values of this size, and normals, each in a buffer of their own.
    #[inline(always)]
    pub fn packed(size: Option<usize>, has_normals: bool) -> Self {
        Self {
            position: size.map(Slot::packed),
            normal: has_normals.then_some(Slot::packed(3)),
            others: SmallVec::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.position.is_none() && self.normal.is_none() && self.others.is_empty()
    }

    /// Adds one of at most `MAX_ATTRIBUTES`, whose slots all have the same stride.
    pub fn add(&mut self, mut slot: Slot, mut source: Source<M>) -> Result<(), Misfit> {
        if slot.size > slot.stride.saturating_sub(slot.offset) {
            return Err(Misfit::Outside);
        }
        let others = self.others.iter().map(|(slot, _)| slot);
        let mut taken = others.chain(&self.position).chain(&self.normal);
        if taken.any(|other| other.offset < slot.end() && slot.offset < other.end()) {
            return Err(Misfit::Overlaps);
        }
        // Four floats cost as much as one, so a field that adjoins the previous one is merged with it.
        if let (Some((last, Source::Field(last_from))), Source::Field(from)) =
            (self.others.last_mut(), &mut source)
            && (last.end(), last_from.checked_add_unsigned(last.size)) == (slot.offset, Some(*from))
        {
            let moved = slot.size.min(4 - last.size);
            (last.size, slot.offset, slot.size) =
                (last.size + moved, slot.offset + moved, slot.size - moved);
            *from = from.saturating_add_unsigned(moved);
        }
        let earlier = match source {
            Source::Position => self.position.replace(slot),
            Source::Normal => self.normal.replace(slot),
            _ => {
                self.others
                    .extend((slot.size > 0).then_some((slot, source)));
                None
            }
        };
        earlier.map_or(Ok(()), |_| Err(Misfit::Repeated))
    }
}
