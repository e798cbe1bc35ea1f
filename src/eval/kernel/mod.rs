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
    sources: [Option<Target>; 5],
    vertex: Target,
    auto_normal: bool,
    /// Automatic normals have length 1, as they do unless a vertex shader is active.
    pub unit_normals: bool,
}

impl<'a> Patch<'a> {
    /// `None` if no vertex map is enabled.
    #[inline]
    pub fn new(maps: &'a Maps, switches: Switches, dim: Dim) -> Option<Self> {
        let mut sources = Channel::ALL.map(|channel| switches.widest(dim, channel));
        let auto_normal = dim == Dim::Two && switches.has(Switch::AUTO_NORMAL);
        if auto_normal {
            sources[Channel::Normal as usize] = None;
        }
        let vertex = sources[Channel::Vertex as usize]?;
        Some(Self {
            maps,
            sources,
            vertex,
            auto_normal,
            unit_normals: true,
        })
    }

    /// The number of values that the patch gives a channel; 0 if it leaves it alone.
    #[inline]
    pub fn size(&self, channel: Channel) -> usize {
        match self.sources[channel as usize] {
            Some(target) => target.size(),
            None if channel == Channel::Normal && self.auto_normal => 3,
            None => 0,
        }
    }

    #[inline]
    fn map(&self, channel: Channel) -> Option<&'a Map> {
        self.sources[channel as usize].map(|target| self.maps.get(target))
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
        for channel in Channel::ALL {
            let output = &mut self.output[channel as usize];
            if patch.size(channel) > 0 && output.len() < blocks {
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

    /// Evaluates one point. Values that the patch does not give are those of (0, 0, 0, 1).
    pub fn point(&mut self, patch: &Patch, at: [f64; 2]) -> Fallible<[Point; 5]> {
        let fractions = |map: &Map| [0, 1].map(|axis| map.domains[axis].fraction(at[axis]));
        let mut values = [[0.0, 0.0, 0.0, 1.0]; 5];
        for channel in Channel::ALL {
            if let Some(map) = patch.map(channel) {
                let mut value = sweep::point(self.kernel, &map.net, fractions(map));
                if patch.size(channel) < 4 {
                    // The weights add up to 1 only within a rounding.
                    value[3] = 1.0;
                }
                values[channel as usize] = value;
            }
        }
        if patch.auto_normal {
            self.tangents.prepare(self.kernel, patch)?;
            let at = fractions(patch.maps.get(patch.vertex));
            values[Channel::Normal as usize] =
                normals::point(self.kernel, &self.tangents, patch.unit_normals, at);
        }
        Ok(values)
    }
}
