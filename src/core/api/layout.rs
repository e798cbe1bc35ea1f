//! Whole vertices, interleaved as a renderer wants them.

use super::control::zeros;
use crate::input::{MAX_ATTRIBUTES, Source, VertexFormat};
use crate::output::{Primitive, Slot, VertexBuffers, write_indices};
use crate::pipeline::write_vertices;
use crate::plan::Totals;
use crate::{Error, Index, Patch};

/// A part of a vertex.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Attribute<'a> {
    /// The patch's own value, with as many floats as its control points.
    Position,
    /// The unit normal of a surface of positions: 3 floats.
    Normal,
    /// u and v, from 0 to 1. A curve has only u.
    Uv,
    /// Other floats of your control vertices, blended as the positions are. It suits patches from
    /// [`Patch::strided`].
    Field {
        /// How many floats after each control point they start.
        from: isize,
        /// Their number, from 1 to 4.
        size: usize,
    },
    /// A further map, of any orders: one for each patch, or one for all. They agree in size, and are
    /// evaluated on the patches' grids; their own segments are not used.
    Maps(&'a [Patch<'a>]),
}

/// How patches become a vertex buffer and an index buffer that are ready to upload.
///
/// Each patch's vertices follow those of the patch before. Among them, grid point (i, j) is vertex
/// `j * (segments[0] + 1) + i`. The patches are all curves or all surfaces, and agree in size.
///
/// ```
/// use gl_eval_core::{Attribute, Layout, Patch, Primitive, Surface};
///
/// let corners = [[0.0, 0.0], [8.0, 0.0], [0.0, 4.0], [8.0, 4.0]];
/// let patches = [Patch::from(Surface::new(&corners, [2, 2])?).with_segments([2, 1])];
/// let attributes = [(0, Attribute::Position), (2, Attribute::Uv)];
/// let layout = Layout::new(4, &attributes, Primitive::Lines);
///
/// let (vertices, indices) = layout.tessellate(&patches)?;
/// assert_eq!(vertices[16..20], [4.0, 4.0, 0.5, 1.0]);
/// assert_eq!(indices, [0, 1, 1, 2, 3, 4, 4, 5, 0, 3, 1, 4, 2, 5]);
/// # Ok::<(), gl_eval_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    stride: usize,
    attributes: &'a [(usize, Attribute<'a>)],
    primitive: Primitive,
}

/// How many vertices and indices a [`Layout`] makes of some patches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Each vertex takes the layout's stride in floats.
    pub vertices: usize,
    /// Three for a triangle, or two for a line.
    pub indices: usize,
}

impl<'a> Layout<'a> {
    /// Vertices of `stride` floats, with up to 16 attributes, each from its offset in floats on.
    /// Divide what `size_of` and `offset_of!` give by 4.
    pub fn new(
        stride: usize,
        attributes: &'a [(usize, Attribute<'a>)],
        primitive: Primitive,
    ) -> Self {
        Self {
            stride,
            attributes,
            primitive,
        }
    }

    /// The floats of all the vertices, and their indices. A float that no attribute fills is 0.
    pub fn tessellate(&self, patches: &[Patch]) -> Result<(Vec<f32>, Vec<u32>), Error> {
        let counts = self.measure(patches)?;
        let mut vertices = zeros::<_, 1>(counts.vertices * self.stride)?.into_flattened();
        let mut indices = zeros::<_, 1>(counts.indices)?.into_flattened();
        self.fill(patches, &mut vertices, &mut indices)?;
        Ok((vertices, indices))
    }

    /// Checks the patches and the layout, and tells how much [`fill`](Self::fill) will write.
    pub fn measure(&self, patches: &[Patch]) -> Result<Counts, Error> {
        self.checked(patches)?;
        self.counts(&Totals::of(patches))
    }

    /// Writes the vertices and the indices to the start of your buffers. Floats that no attribute
    /// fills are left alone. A layout with no attributes and a stride of 0 gives only indices.
    pub fn fill<I: Index>(
        &self,
        patches: &[Patch],
        vertices: &mut [f32],
        indices: &mut [I],
    ) -> Result<Counts, Error> {
        self.write(patches, vertices, Some(indices))
    }

    /// Writes only the vertices. The indices stay the same while only control points move.
    pub fn fill_vertices(&self, patches: &[Patch], vertices: &mut [f32]) -> Result<Counts, Error> {
        self.write::<u32>(patches, vertices, None)
    }

    fn write<I: Index>(
        &self,
        patches: &[Patch],
        vertices: &mut [f32],
        indices: Option<&mut [I]>,
    ) -> Result<Counts, Error> {
        let (format, totals) = (self.checked(patches)?, Totals::of(patches));
        let counts = self.counts(&totals)?;
        let indices = match indices {
            Some(_) if totals.vertices > I::LIMIT => return Err(Error::TooManyVertices),
            Some(indices) => indices
                .get_mut(..counts.indices)
                .ok_or(Error::ShortBuffer)?,
            None => &mut [],
        };
        let floats = vertices.get_mut(..counts.vertices * self.stride);
        let out = VertexBuffers::of(floats.ok_or(Error::ShortBuffer)?);
        write_vertices((patches, &totals), &format, out)?;
        write_indices::<I>(patches, self.primitive, indices);
        Ok(counts)
    }

    fn counts(&self, totals: &Totals) -> Result<Counts, Error> {
        match (
            totals.floats(self.stride),
            totals.floats(1),
            totals.indices(self.primitive),
        ) {
            (Some(_), Some(vertices), Some(indices)) => Ok(Counts { vertices, indices }),
            _ => Err(Error::TooManyVertices),
        }
    }

    fn checked<'p>(&'p self, patches: &'p [Patch]) -> Result<VertexFormat<&'p [Patch<'p>]>, Error> {
        let mut format = VertexFormat::empty();
        if self.attributes.len() > MAX_ATTRIBUTES {
            return Err(Error::BadLayout);
        }
        let Some((dim, size, is_vertex_map)) = patches.first().map(Patch::format) else {
            return Ok(format);
        };
        for patch in patches {
            patch.check_segments()?;
            if patch.format() != (dim, size, is_vertex_map) {
                return Err(Error::MixedPatches);
            }
        }
        for &(offset, attribute) in self.attributes {
            let (size, source) = match attribute {
                Attribute::Position => (size, Source::Position),
                Attribute::Normal if is_vertex_map && dim.count() == 2 => (3, Source::Normal),
                Attribute::Normal => return Err(Error::NotPositions),
                Attribute::Uv => (dim.count(), Source::Uv),
                Attribute::Field { from, size } => {
                    patches
                        .iter()
                        .try_for_each(|patch| patch.points.check_field(from, size))?;
                    (size, Source::Field(from))
                }
                Attribute::Maps(maps) => {
                    if maps.len() != 1 && maps.len() != patches.len() {
                        return Err(Error::BadLayout);
                    }
                    let size = maps[0].points.size;
                    if maps
                        .iter()
                        .any(|map| (map.dim, map.points.size) != (dim, size))
                    {
                        return Err(Error::MixedPatches);
                    }
                    (size, Source::Maps(maps))
                }
            };
            let slot = Slot {
                offset,
                size,
                stride: self.stride,
            };
            format.add(slot, source).map_err(|_| Error::BadLayout)?;
        }
        Ok(format)
    }
}
