//! Evaluates maps with vector instructions, a tile of the grid or a single point at a time.
//!
//! Both ways do the same operations in the same order for each value, so they give the same bits.

mod basis;
mod lanes;
mod normals;
mod sweep;
mod tangents;
#[cfg(test)]
mod tests;

use super::Dim;
use super::grid::Grid;
use super::map::{Block, Map, Maps, Point};
use super::mesh::Span;
use super::target::{Channel, Switch, Switches, Target};
use crate::sys::memory::{Fallible, TryVec};
use basis::Tables;
use fearless_simd::Level;
use tangents::Tangents;

/// An instruction set that this processor has.
#[derive(Clone, Copy)]
pub struct Kernel(Level);

/// Runs `$body`, compiled for the kernel's instruction set.
///
/// The crate's own `dispatch!` would add a copy for SSE4.2, which gains us nothing.
macro_rules! vectorized {
    ($kernel:expr, $simd:ident => $body:expr) => {{
        let level = $kernel.0;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let result = if let Some($simd) = level.as_avx512() {
            $simd.vectorize(#[inline(always)] || $body)
        } else if let Some($simd) = level.as_avx2() {
            $simd.vectorize(#[inline(always)] || $body)
        } else {
            let $simd = level.as_sse2().expect("the build target has SSE2");
            $simd.vectorize(#[inline(always)] || $body)
        };
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let result = fearless_simd::dispatch!(level, $simd => $body);
        result
    }};
}
use vectorized;

impl Kernel {
    pub fn best() -> Self {
        Self(Level::new())
    }

    pub fn name(self) -> &'static str {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if self.0.as_avx512().is_some() {
            return "AVX-512";
        } else if self.0.as_avx2().is_some() {
            return "AVX2";
        }
        "baseline"
    }
}

/// The maps that one evaluation uses.
#[derive(Clone, Copy)]
pub struct Patch<'a> {
    maps: &'a Maps,
    switches: Switches,
    dim: Dim,
    vertex: Target,
    auto_normal: bool,
    /// Automatic normals have length 1, as they do unless a vertex shader is active.
    pub unit_normals: bool,
}

impl<'a> Patch<'a> {
    /// `None` if no vertex map is enabled.
    #[inline]
    pub fn new(maps: &'a Maps, switches: Switches, dim: Dim) -> Option<Self> {
        Some(Self {
            maps,
            switches,
            dim,
            vertex: switches.widest(dim, Channel::Vertex)?,
            auto_normal: dim == Dim::Two && switches.has(Switch::AUTO_NORMAL),
            unit_normals: true,
        })
    }

    #[inline]
    fn source(&self, channel: Channel) -> Option<Target> {
        let is_automatic = channel == Channel::Normal && self.auto_normal;
        self.switches
            .widest(self.dim, channel)
            .filter(|_| !is_automatic)
    }

    /// The number of values that the patch gives a channel; 0 if it leaves it alone.
    #[inline]
    pub fn size(&self, channel: Channel) -> usize {
        match self.source(channel) {
            Some(target) => target.size(),
            None if channel == Channel::Normal && self.auto_normal => 3,
            None => 0,
        }
    }

    /// Whether it gives a vertex more than its position.
    #[inline]
    pub fn has_attributes(&self) -> bool {
        self.auto_normal
            || Channel::ATTRIBUTES
                .iter()
                .any(|&c| self.source(c).is_some())
    }

    #[inline]
    fn map(&self, channel: Channel) -> Option<&'a Map> {
        self.source(channel).map(|target| self.maps.get(target))
    }

    /// Whether the basis tables stay within their cap for a tile with this longest side.
    #[inline]
    pub fn fits_tables(&self, longest: u64) -> bool {
        let mut orders = Channel::ALL
            .iter()
            .filter_map(|&c| self.map(c))
            .flat_map(|m| m.net.orders());
        longest * super::map::MAX_ORDER as u64 <= basis::MAX_WEIGHTS
            || orders.all(|order| longest * order as u64 <= basis::MAX_WEIGHTS)
    }
}

/// The number of points from one row of a tile to the next.
pub fn row_stride(width: usize) -> usize {
    width.next_multiple_of(4)
}

/// The tables and buffers of one context, which grow to fit and are reused.
pub struct Tessellator {
    kernel: Kernel,
    tables: [Tables; 5],
    /// For the vertex map's derivatives, which are one order lower.
    slope_tables: Tables,
    tangents: Tangents,
    output: [Vec<Block>; 5],
}

impl Tessellator {
    pub fn new(kernel: Kernel) -> Self {
        Self {
            kernel,
            tables: Default::default(),
            slope_tables: Tables::default(),
            tangents: Tangents::default(),
            output: Default::default(),
        }
    }

    /// The values from the last `tile`, row after row.
    pub fn output(&self, channel: Channel) -> &[Block] {
        &self.output[channel as usize]
    }

    /// Evaluates every grid point of a rectangle that is not empty.
    pub fn tile(&mut self, patch: &Patch, grid: &Grid, spans: [Span; 2]) -> Fallible {
        let blocks = row_stride(spans[0].len() as usize) / 4 * spans[1].len() as usize;
        for &channel in Channel::ALL.iter().filter(|&&c| patch.size(c) > 0) {
            let output = &mut self.output[channel as usize];
            if output.len() < blocks {
                output.try_resize(blocks, Block::ZERO)?;
            }
            if let Some(map) = patch.map(channel) {
                let tables = &mut self.tables[channel as usize];
                tables.prepare(grid, spans, map.domains, map.net.orders())?;
                sweep::tile(self.kernel, &map.net, tables, &mut output[..blocks]);
            }
        }
        if patch.auto_normal {
            self.tangents.prepare(self.kernel, patch)?;
            let domains = patch.maps.get(patch.vertex).domains;
            self.slope_tables
                .prepare(grid, spans, domains, self.tangents.slope_orders())?;
            let tables = [&self.tables[Channel::Vertex as usize], &self.slope_tables];
            let output = &mut self.output[Channel::Normal as usize][..blocks];
            normals::tile(
                self.kernel,
                &self.tangents,
                patch.unit_normals,
                tables,
                output,
            );
        }
        Ok(())
    }

    /// Evaluates points at any parameters, into `output`, in their order.
    pub fn points(&mut self, patch: &Patch, _grid: &Grid, at: &[[f32; 2]]) -> Fallible {
        for channel in Channel::ALL.into_iter().filter(|&c| patch.size(c) > 0) {
            let output = &mut self.output[channel as usize];
            output.try_resize(output.len().max(at.len().div_ceil(4)), Block::ZERO)?;
        }
        let mut output = std::mem::take(&mut self.output);
        let result = at.iter().enumerate().try_for_each(|(n, at)| {
            self.point(patch, at.map(f64::from), |channel, value| {
                output[channel as usize][n / 4].0[n % 4] = *value
            })
        });
        self.output = output;
        result
    }

    /// Evaluates one point, and gives `emit` each channel that the patch has, the vertex last.
    #[inline]
    pub fn point(
        &mut self,
        patch: &Patch,
        at: [f64; 2],
        mut emit: impl FnMut(Channel, &Point),
    ) -> Fallible {
        let fractions = |map: &Map| [0, 1].map(|axis| map.domains[axis].fraction(at[axis]));
        let vertex = patch.maps.get(patch.vertex);
        let on_vertex_map = fractions(vertex);
        let position = sweep::point(self.kernel, &vertex.net, on_vertex_map);
        if patch.auto_normal {
            self.tangents.prepare(self.kernel, patch)?;
            let normal = normals::point(
                self.kernel,
                &self.tangents,
                patch.unit_normals,
                on_vertex_map,
            );
            emit(Channel::Normal, &normal);
        }
        for &channel in &Channel::ATTRIBUTES {
            if let Some(map) = patch.map(channel) {
                emit(
                    channel,
                    &sweep::point(self.kernel, &map.net, fractions(map)),
                );
            }
        }
        emit(Channel::Vertex, &position);
        Ok(())
    }
}
