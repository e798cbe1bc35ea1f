//! Evaluates maps with vector instructions, a tile of the grid or a run of points at a time.
//!
//! Both ways give the same bits.

mod basis;
mod lanes;
mod normals;
mod rim;
mod sweep;
mod tangents;
#[cfg(test)]
mod tests;

use super::Dim;
use super::grid::Grid;
use super::map::{Block, Domain, Map, Maps};
use super::mesh::Span;
use super::target::{Channel, Switch, Switches, Target};
use crate::sys::memory::{Fallible, TryVec};
use basis::{Over, Table};
use fearless_simd::Level;
use normals::Normals;
use rim::{Evenly, Rim};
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

/// Runs `$body` as `vectorized!` does, with the orders as constants where they are the usual ones,
/// so that its loops unroll. No order is more than four times the constant `$room`.
///
/// A body that clears much room asks for one more copy, for the orders that are `small`.
macro_rules! unrolled {
    (
        $kernel:expr, $orders:expr, [$($usual:tt),*], $(small = $small:literal,)?
        |$simd:ident, $bound:pat_param, $room:ident| $body:expr
    ) => {
        match $orders {
            $($usual => $crate::eval::kernel::vectorized!($kernel, $simd => {
                const $room: usize = 1;
                let $bound = $usual;
                $body
            }),)*
            $(orders if orders.iter().all(|&order| order <= $small) => {
                const $room: usize = $small / 4;
                let $bound = orders;
                $crate::eval::kernel::vectorized!($kernel, $simd => $body)
            })?
            $bound => {
                const $room: usize = $crate::eval::map::MAX_ORDER / 4;
                $crate::eval::kernel::vectorized!($kernel, $simd => $body)
            }
        }
    };
}
use unrolled;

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
    sizes: [u8; 5],
    /// Automatic normals have length 1, as they do unless a vertex shader is active.
    pub unit_normals: bool,
}

impl<'a> Patch<'a> {
    /// `None` if no vertex map is enabled.
    #[inline]
    pub fn new(maps: &'a Maps, switches: Switches, dim: Dim) -> Option<Self> {
        let vertex = switches.widest(dim, Channel::Vertex)?;
        let auto_normal = dim == Dim::Two && switches.has(Switch::AUTO_NORMAL);
        let mut sizes = switches.sizes(dim);
        sizes[Channel::Normal as usize] |= 3 * u8::from(auto_normal);
        Some(Self {
            maps,
            switches,
            dim,
            vertex,
            auto_normal,
            sizes,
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
        self.sizes[channel as usize].into()
    }

    /// Whether it gives a vertex more than its position.
    #[inline]
    pub fn has_attributes(&self) -> bool {
        self.sizes[..Channel::ATTRIBUTES.len()] != [0; 4]
    }

    #[inline]
    fn map(&self, channel: Channel) -> Option<&'a Map> {
        self.source(channel).map(|target| self.maps.get(target))
    }

    /// Identifies each channel's map and its size, if all of them come from lists.
    #[inline]
    pub fn listed_maps(&self) -> Option<[u64; 5]> {
        let mut all = [0; 5];
        for channel in Channel::ALL.into_iter().rev() {
            if let Some(target) = self.source(channel) {
                all[channel as usize] =
                    self.maps.get(target).serial()? << 5 | target.index() as u64;
            }
        }
        Some(all)
    }

    /// The maps other than the vertex map, each with the number of its channel.
    #[inline(always)]
    fn attribute_maps(&self) -> impl Iterator<Item = (usize, &'a Map)> {
        let any = self.switches.has_attribute_map(self.dim);
        let channels = if any { &Channel::ATTRIBUTES[..] } else { &[] };
        channels
            .iter()
            .filter_map(|&channel| Some((channel as usize, self.map(channel)?)))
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

/// A rectangle of a grid.
struct Tile<'a> {
    grid: &'a Grid,
    spans: [Span; 2],
}

impl Tile<'_> {
    /// The blocks in a row, and the rows.
    #[inline(always)]
    fn size(&self) -> [usize; 2] {
        let [width, height] = self.spans.map(|span| span.len() as usize);
        [row_stride(width) / 4, height]
    }

    #[inline(always)]
    fn over(&self, domains: [Domain; 2]) -> [Over; 2] {
        [0, 1].map(|n| Over(self.grid.axes[n], domains[n]))
    }

    /// The weights along u and along v.
    #[inline(always)]
    fn weights<'t>(
        &self,
        kernel: Kernel,
        [across, down]: &'t mut [Table<Over>; 2],
        domains: [Domain; 2],
        orders: [usize; 2],
    ) -> Fallible<[&'t [Block]; 2]> {
        let over = self.over(domains);
        Ok([
            across.get(kernel, over[0], self.spans[0], orders[0])?,
            down.get(kernel, over[1], self.spans[1], orders[1])?,
        ])
    }
}

/// The tables and buffers of one context, which grow to fit and are reused.
///
/// `Patch::fits_tables` caps each of the 14 tables. The caller caps the output.
pub struct Tessellator {
    kernel: Kernel,
    tables: [[Table<Over>; 2]; 5],
    /// For the vertex map's derivatives, which are one order lower.
    slope_tables: [Table<Over>; 2],
    rim_tables: [Table<Evenly>; 2],
    tangents: Tangents,
    output: [Vec<Block>; 5],
}

/// The start of a buffer, which grows to have one so long.
#[inline(always)]
fn room(output: &mut Vec<Block>, blocks: usize) -> Fallible<&mut [Block]> {
    if output.len() < blocks {
        output.try_resize(blocks, Block::ZERO)?;
    }
    Ok(&mut output[..blocks])
}

impl Tessellator {
    pub fn new(kernel: Kernel) -> Self {
        Self {
            kernel,
            tables: Default::default(),
            slope_tables: Default::default(),
            rim_tables: Default::default(),
            tangents: Tangents::default(),
            output: Default::default(),
        }
    }

    /// The values from the last `tile`, row after row, or from the last `points`.
    pub fn output(&self, channel: Channel) -> &[Block] {
        &self.output[channel as usize]
    }

    /// Evaluates every grid point of a rectangle that is not empty.
    pub fn tile(&mut self, patch: &Patch, grid: &Grid, spans: [Span; 2]) -> Fallible {
        let (kernel, tile) = (self.kernel, Tile { grid, spans });
        let blocks = tile.size()[0] * tile.size()[1];
        if patch.auto_normal {
            self.tangents.prepare(kernel, patch)?;
        }
        for (channel, map) in patch.attribute_maps() {
            let tables = &mut self.tables[channel];
            let weights = tile.weights(kernel, tables, map.domains, map.net.orders())?;
            let out = room(&mut self.output[channel], blocks)?;
            sweep::tile(kernel, &map.net, &tile, weights, out);
        }

        let map = patch.maps.get(patch.vertex);
        let rim = Rim::new(map, grid);
        if !rim.as_ref().is_some_and(|rim| rim.covers(&tile)) {
            let tables = &mut self.tables[Channel::Vertex as usize];
            let weights = tile.weights(kernel, tables, map.domains, map.net.orders())?;
            let out = room(&mut self.output[Channel::Vertex as usize], blocks)?;
            sweep::tile(kernel, &map.net, &tile, weights, out);
            if patch.auto_normal {
                let orders = self.tangents.slope_orders();
                let slopes = tile.weights(kernel, &mut self.slope_tables, map.domains, orders)?;
                let out = room(&mut self.output[Channel::Normal as usize], blocks)?;
                Normals::new(kernel, &self.tangents, patch).tile(&tile, weights, slopes, out);
            }
        }
        if let Some(rim) = rim {
            let out = room(&mut self.output[Channel::Vertex as usize], blocks)?;
            rim.tile(kernel, &mut self.rim_tables, &tile, out)?;
        }
        Ok(())
    }

    /// Evaluates points at any parameters, into `output`, in their order.
    ///
    /// One whose parameters are those of a point of `grid` gets the bits that `tile` gives that.
    pub fn points(&mut self, patch: &Patch, grid: &Grid, at: &[[f32; 2]]) -> Fallible {
        let (kernel, blocks) = (self.kernel, at.len().div_ceil(4));
        for (channel, map) in patch.attribute_maps() {
            sweep::points(kernel, map, at, room(&mut self.output[channel], blocks)?);
        }
        let [_, _, normals, _, positions] = &mut self.output;
        let (map, out) = (patch.maps.get(patch.vertex), room(positions, blocks)?);
        if patch.auto_normal {
            self.tangents.prepare(kernel, patch)?;
            let normals = room(normals, blocks)?;
            Normals::new(kernel, &self.tangents, patch).points(&map.net, at, out, normals);
        } else {
            sweep::points(kernel, map, at, out);
        }
        if let Some(rim) = Rim::new(map, grid) {
            rim.points(kernel, at, out);
        }
        Ok(())
    }
}
