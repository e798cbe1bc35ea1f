//! The patches of a call, wherever the caller keeps them.

use crate::base::Dim;
use crate::base::grid::Grid;
use crate::base::map::{Block, Domain, MapView, Role, net_len};

/// A borrowed list of patches that have been checked.
pub trait Model: Copy {
    fn count(&self) -> usize;

    fn spec(&self, patch: usize) -> PatchSpec;

    /// True only if the two have the same spec.
    fn are_alike(&self, a: usize, b: usize) -> bool;

    /// The `size` floats that lie `from` floats after each control point of a patch.
    fn points(&self, patch: usize, from: isize, size: usize) -> Strided<'_>;
}

/// Control points as the caller has them.
#[derive(Clone, Copy)]
pub struct Strided<'a> {
    pub floats: &'a [f32],
    /// Floats from one point to the next, along u and along v.
    pub strides: [usize; 2],
}

/// The arguments of `glMap` and `glMapGrid` for one patch, without its control points.
#[derive(Clone, Copy)]
pub struct PatchSpec {
    /// The number of values in a control point, from 1 to 4.
    pub size: usize,
    pub is_vertex_map: bool,
    pub domains: [Domain; 2],
    /// From 1 to `MAX_ORDER`.
    pub orders: [usize; 2],
    /// A mesh's grid `is_valid`. That of a list of points need not be.
    pub grid: Grid,
}

impl PatchSpec {
    /// The grid points along u and along v.
    #[inline(always)]
    pub(crate) fn grid_size(&self) -> [usize; 2] {
        let [across, down] = self
            .grid
            .axes
            .map(|axis| axis.segments.wrapping_add(1) as u32 as usize);
        [across, if self.grid.dim == Dim::Two { down } else { 1 }]
    }

    #[inline(always)]
    pub(crate) fn is_rational(&self) -> bool {
        self.is_vertex_map && self.size == 4
    }

    /// Only a surface of positions `wants_normals`.
    #[inline(always)]
    pub(crate) fn role(&self, wants_normals: bool) -> Role {
        if wants_normals {
            Role::VertexAndNormal {
                rational: self.is_rational(),
                unit: true,
            }
        } else if self.is_vertex_map {
            Role::Vertex
        } else {
            Role::Attribute
        }
    }

    /// The map whose control points `gather` has put at the start of `net`.
    #[inline(always)]
    pub(crate) fn view<'a>(&self, net: &'a [Block], role: Role, revision: u64) -> MapView<'a> {
        MapView {
            orders: self.orders,
            blocks: &net[..net_len(self.orders)],
            domains: self.domains,
            role,
            revision,
        }
    }

    /// The same map as an attribute of `size` values, under another grid.
    #[inline]
    pub(crate) fn as_attribute(&self, size: usize, grid: Grid) -> Self {
        Self {
            size,
            is_vertex_map: false,
            grid,
            ..*self
        }
    }
}
