//! Control points, laid out for the kernels.

pub use super::block::{Block, Point};
use super::memory::{Fallible, Storage};

/// The highest order that we take, whatever the driver's.
pub const MAX_ORDER: usize = 64;

/// A rectangle of control points. Each row runs along u and is padded to whole blocks.
#[derive(Default)]
pub struct Net {
    orders: [usize; 2],
    blocks: Vec<Block>,
}

/// The number of blocks in a net of these orders.
#[inline(always)]
pub fn net_len([m, n]: [usize; 2]) -> usize {
    m.div_ceil(4) * n
}

#[inline(always)]
fn fill_blocks(blocks: &mut [Block], [m, n]: [usize; 2], point: impl Fn(usize, usize) -> Point) {
    let pitch = m.div_ceil(4);
    for j in 0..n {
        for (b, block) in blocks[j * pitch..][..pitch].iter_mut().enumerate() {
            for (k, slot) in block.0.iter_mut().enumerate() {
                let i = 4 * b + k;
                *slot = if i < m { point(i, j) } else { [0.0; 4] };
            }
        }
    }
}

impl Net {
    /// Leaves the points to the caller. A failure changes nothing.
    #[inline(always)]
    fn reshape(&mut self, orders: [usize; 2]) -> Fallible<&mut [Block]> {
        self.blocks.grow_to(net_len(orders))?;
        self.orders = orders;
        Ok(&mut self.blocks[..net_len(orders)])
    }

    #[inline]
    pub fn copy_from(&mut self, other: &Self) -> Fallible {
        self.reshape(other.orders)?.copy_from_slice(other.blocks());
        Ok(())
    }

    /// An evaluator reuses what it derived from the points until it is given another `revision`.
    #[inline]
    pub fn view(&self, domains: [Domain; 2], role: Role, revision: u64) -> MapView<'_> {
        MapView {
            orders: self.orders,
            blocks: self.blocks(),
            domains,
            role,
            revision,
        }
    }

    /// A failure changes nothing and asks for no point.
    #[inline(always)]
    pub fn fill(&mut self, orders: [usize; 2], point: impl Fn(usize, usize) -> Point) -> Fallible {
        let blocks = self.reshape(orders)?;
        // With constant orders, the loops unroll.
        match orders {
            [4, 4] => fill_blocks(blocks, [4, 4], point),
            [2, 2] => fill_blocks(blocks, [2, 2], point),
            [4, 1] => fill_blocks(blocks, [4, 1], point),
            _ => fill_blocks(blocks, orders, point),
        }
        Ok(())
    }

    #[inline]
    pub fn orders(&self) -> [usize; 2] {
        self.orders
    }

    /// Blocks in a row.
    #[inline]
    pub fn pitch(&self) -> usize {
        self.orders[0].div_ceil(4)
    }

    #[inline]
    pub fn blocks(&self) -> &[Block] {
        &self.blocks[..net_len(self.orders)]
    }

    #[inline]
    pub fn point(&self, i: usize, j: usize) -> Point {
        self.blocks[j * self.pitch() + i / 4].0[i % 4]
    }

    /// In the order of `glGetMap`: v varies fastest.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        let [across, down] = self.orders;
        (0..across).flat_map(move |i| (0..down).map(move |j| self.point(i, j)))
    }
}

/// The interval of one parameter of a map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Domain(pub f32, pub f32);

impl Domain {
    pub const UNIT: Self = Self(0.0, 1.0);

    /// Whether `fraction` changes no bit of any value.
    #[inline(always)]
    pub(crate) fn is_unit(self) -> bool {
        (self.0.to_bits(), self.1.to_bits()) == (0, 1f32.to_bits())
    }

    /// Maps the domain onto [0, 1], its ends exactly.
    ///
    /// The value has the domain's precision, so that a double grid over the same interval lands
    /// on those ends too.
    #[inline]
    pub fn fraction(self, value: f32) -> f32 {
        if self.is_unit() {
            return value;
        }
        let from = f64::from(self.0);
        ((f64::from(value) - from) / (f64::from(self.1) - from)) as f32
    }
}

/// What a map's values are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Anything but positions: colours or texture coordinates, say.
    Attribute,
    /// Positions. Neighbouring patches get the same ones along a shared edge.
    Vertex,
    /// Positions of a surface, with its normals as from `GL_AUTO_NORMAL`.
    VertexAndNormal {
        /// The fourth value of a control point is its weight.
        rational: bool,
        /// The normals are scaled to length 1.
        unit: bool,
    },
}

/// A map as the kernels take it.
#[derive(Clone, Copy)]
pub struct MapView<'a> {
    pub(crate) orders: [usize; 2],
    pub(crate) blocks: &'a [Block],
    pub(crate) domains: [Domain; 2],
    pub(crate) role: Role,
    pub(crate) revision: u64,
}

impl MapView<'_> {
    #[inline(always)]
    pub(crate) fn point(&self, i: usize, j: usize) -> Point {
        self.blocks[j * self.orders[0].div_ceil(4) + i / 4].0[i % 4]
    }
}
