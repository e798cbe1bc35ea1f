//! Any number of surfaces as one indexed mesh.

use super::control::{Uniform, room, unit_grid, zeros};
use crate::base::Dim;
use crate::input::VertexFormat;
use crate::output::{Integer, Primitive, VertexBuffers, write_indices};
use crate::pipeline::write_vertices;
use crate::plan::Totals;
use crate::{Error, Surface};

/// The type of a mesh's indices: `u16` or `u32`.
pub trait Index: Integer {}

impl Index for u16 {}
impl Index for u32 {}

/// Surfaces cut into triangles, as by `glEvalMesh2(GL_FILL)`, with indices of type `I`.
///
/// Each surface has `(segments[0] + 1) * (segments[1] + 1)` vertices, after those of the surface
/// before. Among them, grid point (i, j) is vertex `j * (segments[0] + 1) + i`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh<const N: usize, I = u32> {
    /// Each vertex's position, or its attribute.
    pub values: Vec<[f32; N]>,
    /// Each vertex's unit normal. It is empty for attributes.
    pub normals: Vec<[f32; 3]>,
    /// Two for each cell of a grid. They turn as OpenGL's do: clockwise, seen from the side that
    /// the normals point to.
    pub triangles: Vec<[I; 3]>,
}

impl<const N: usize, I: Index> Mesh<N, I> {
    /// Cuts each surface into `segments` equal steps along u and along v.
    pub fn new(surfaces: &[Surface<N>], segments: [usize; 2]) -> Result<Self, Error> {
        let job = Job::new(surfaces, segments)?;
        job.check_indices::<I>()?;
        let MeshSize {
            vertices,
            triangles,
        } = job.size;
        let mut mesh = Self {
            values: zeros(vertices)?,
            normals: zeros(if job.has_normals { vertices } else { 0 })?,
            triangles: zeros(triangles)?,
        };
        job.fill(MeshBuffers {
            values: Some(&mut mesh.values),
            normals: job.has_normals.then_some(&mut mesh.normals),
            triangles: Some(&mut mesh.triangles),
        })?;
        Ok(mesh)
    }
}

/// How long the parts of a [`Mesh`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MeshSize {
    /// The number of values, and of normals.
    pub vertices: usize,
    /// The number of triangles.
    pub triangles: usize,
}

impl MeshSize {
    /// The size of the mesh that [`Mesh::new`] would make.
    pub fn of<const N: usize>(
        surfaces: &[Surface<N>],
        segments: [usize; 2],
    ) -> Result<Self, Error> {
        Job::new(surfaces, segments).map(|job| job.size)
    }
}

/// Your own buffers for the parts of a [`Mesh`]. A part that is `None` is left out.
///
/// ```
/// use gl_eval_core::{MeshBuffers, MeshSize, Surface};
///
/// let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
/// let texture = [Surface::attribute(&corners, [2, 2])?];
/// let mut values = vec![[0.0; 2]; MeshSize::of(&texture, [4, 4])?.vertices];
/// let buffers: MeshBuffers<2> = MeshBuffers { values: Some(&mut values), ..Default::default() };
/// buffers.fill(&texture, [4, 4])?;
/// assert_eq!(values[7], [0.5, 0.25]);
/// # Ok::<(), gl_eval_core::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct MeshBuffers<'a, const N: usize, I = u32> {
    /// For [`Mesh::values`].
    pub values: Option<&'a mut [[f32; N]]>,
    /// For [`Mesh::normals`].
    pub normals: Option<&'a mut [[f32; 3]]>,
    /// For [`Mesh::triangles`].
    pub triangles: Option<&'a mut [[I; 3]]>,
}

impl<const N: usize, I: Index> MeshBuffers<'_, N, I> {
    /// Writes what [`Mesh::new`] would make to the start of each buffer, and returns its size.
    pub fn fill(self, surfaces: &[Surface<N>], segments: [usize; 2]) -> Result<MeshSize, Error> {
        let job = Job::new(surfaces, segments)?;
        job.fill(self)?;
        Ok(job.size)
    }
}

/// The checked arguments of a mesh.
struct Job<'a, const N: usize> {
    model: Uniform<'a, Surface<'a, N>>,
    totals: Totals,
    size: MeshSize,
    has_normals: bool,
}

impl<'a, const N: usize> Job<'a, N> {
    fn new(surfaces: &'a [Surface<N>], segments: [usize; 2]) -> Result<Self, Error> {
        let model = Uniform {
            items: surfaces,
            grid: unit_grid(Dim::Two, segments)?,
        };
        let has_normals = surfaces.iter().all(|surface| surface.0.is_vertex_map);
        if !has_normals && surfaces.iter().any(|surface| surface.0.is_vertex_map) {
            return Err(Error::NotPositions);
        }
        let totals = Totals::of(model);
        let (Some(_), Some(indices)) = (
            totals.floats(N.max(3)),
            totals.indices(Primitive::TrianglesCw),
        ) else {
            return Err(Error::TooManyVertices);
        };
        let size = MeshSize {
            vertices: totals.vertices as usize,
            triangles: indices / 3,
        };
        Ok(Self {
            model,
            totals,
            size,
            has_normals,
        })
    }

    fn check_indices<I: Index>(&self) -> Result<(), Error> {
        let fits = self.size.vertices as u64 <= I::LIMIT;
        fits.then_some(()).ok_or(Error::TooManyVertices)
    }

    fn fill<I: Index>(&self, buffers: MeshBuffers<N, I>) -> Result<(), Error> {
        if buffers.triangles.is_some() {
            self.check_indices::<I>()?;
        }
        if buffers.normals.is_some() && !self.has_normals {
            return Err(Error::NotPositions);
        }
        let format = VertexFormat::packed(
            buffers.values.is_some().then_some(N),
            buffers.normals.is_some(),
        );
        let vertices = VertexBuffers {
            floats: room(buffers.values, self.size.vertices)?,
            normals_apart: room(buffers.normals, self.size.vertices)?,
        };
        let indices = room(buffers.triangles, self.size.triangles)?;
        write_vertices((self.model, &self.totals), &format, vertices)?;
        write_indices::<I>(self.model, Primitive::TrianglesCw, indices);
        Ok(())
    }
}
