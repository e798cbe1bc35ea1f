//! Runs the kernels for one map, and keeps what the next map may reuse.

use super::basis::{Side, Table, table_len};
use super::degenerate::{self, Limits, Term};
use super::four_patches::FourPatches;
use super::normals::Normals;
use super::rim::{self, Rim};
use super::tangents::{self, Scales, Tangents};
use super::{Kernel, Tile, sweep, tile_size};
use crate::base::Dim;
use crate::base::grid::{Axis, Grid, Span};
use crate::base::map::{Block, Domain, MapView, Role};
use crate::base::memory::{Fallible, Storage, grow};
use crate::input::{PatchSpec, Strided};
use std::ops::Range;

/// Evaluates one map at a time. Maps of the same orders under the same grid share their tables.
///
/// What it works with lies in one buffer, so that a call seldom allocates twice: the tangents, the
/// table along u, the table along v, the values and the normals.
pub struct Evaluator<M = Vec<Block>> {
    contents: Contents,
    memory: M,
    /// Working memory for the limit normals of high orders.
    scratch: Vec<Term>,
}

/// What the buffer holds.
struct Contents {
    kernel: Kernel,
    /// The orders and role of the latest map. A change of either lays the buffer out anew.
    orders: [usize; 2],
    role: Role,
    /// The revision of the map that the tangents were derived from.
    tangents_of: Option<u64>,
    scales: Scales,
    /// The kind of grid that the tables were made for, and the sides of its tile. `None` if there
    /// are no tables.
    dim: Option<Dim>,
    sides: [Side; 2],
    /// Where each table lies. Equal sides share one.
    tables: [Range<usize>; 2],
    /// What `rim::directions` gave for that tile.
    rim: Option<[bool; 2]>,
    values: Range<usize>,
    normals: Range<usize>,
}

#[inline(always)]
fn has_normals(role: Role) -> bool {
    matches!(role, Role::VertexAndNormal { .. })
}

#[inline(always)]
fn tangents_len(orders: [usize; 2], role: Role) -> usize {
    Tangents::len(orders) * usize::from(has_normals(role))
}

/// The most memory that an evaluator needs for some work.
#[derive(Clone, Copy)]
pub struct MemoryNeed {
    blocks: usize,
    scratch: usize,
}

impl MemoryNeed {
    /// The need for the tables of a tile of this width and height, and `blocks` of values. It grows
    /// with each argument.
    #[inline(always)]
    pub fn of(orders: [usize; 2], role: Role, [width, height]: [usize; 2], blocks: usize) -> Self {
        let (is_vertex, normals) = (role != Role::Attribute, usize::from(has_normals(role)));
        let tables =
            table_len(width, orders[0], is_vertex) + table_len(height, orders[1], is_vertex);
        Self {
            blocks: tangents_len(orders, role) + tables + (1 + normals) * blocks,
            scratch: normals * degenerate::scratch_len(orders),
        }
    }
}

impl<M: Storage> Evaluator<M> {
    #[inline(always)]
    pub fn new(kernel: Kernel) -> Self {
        Self {
            contents: Contents::new(kernel),
            memory: M::default(),
            scratch: Vec::new(),
        }
    }

    #[inline]
    pub fn kernel(&self) -> Kernel {
        self.contents.kernel
    }

    /// After this, work that stays within `memory` cannot fail.
    #[inline]
    pub fn reserve(&mut self, memory: MemoryNeed) -> Fallible {
        grow(&mut self.scratch, memory.scratch, [0.0; 4])?;
        self.memory.grow_to(memory.blocks)
    }

    /// The values from the last `tile`, in rows of `row_stride` points, or from the last `points`.
    #[inline]
    pub fn values(&self) -> &[Block] {
        &self.memory[self.contents.values.clone()]
    }

    /// The normals that go with `values`, if the map's role has them.
    #[inline]
    pub fn normals(&self) -> &[Block] {
        &self.memory[self.contents.normals.clone()]
    }

    /// Evaluates every grid point of a rectangle that is not empty.
    #[inline(always)]
    pub fn tile(&mut self, map: &MapView, grid: &Grid, spans: [Span; 2]) -> Fallible {
        let size = spans.map(|span| span.len() as usize);
        self.reserve(MemoryNeed::of(
            map.orders,
            map.role,
            size,
            size[0].div_ceil(4) * size[1],
        ))?;
        let size = tile_size(spans);
        self.contents.tile(
            map,
            &Tile { grid, spans, size },
            &mut self.memory,
            &mut self.scratch,
        );
        Ok(())
    }

    /// Prepares for `four_patches` on maps whose spec `four_patches::suits`. Returns false if they
    /// have to be evaluated as tiles.
    #[inline]
    pub(crate) fn prepare_fours(&mut self, spec: &PatchSpec, role: Role) -> Fallible<bool> {
        let (contents, size) = (&self.contents, spec.grid_size());
        let memory = |role| MemoryNeed::of(spec.orders, role, size, size[0] * size[1]);
        // The positions' tables serve an attribute of the same orders too, and so are kept.
        let keeps_tables = (role, spec.orders) == (Role::Attribute, contents.orders)
            && memory(contents.role).blocks <= self.memory.len();
        if !keeps_tables {
            self.reserve(memory(role))?;
            self.contents.lay_out_for(spec.orders, role);
        }
        let spans = spec.grid.axes.map(|axis| Span::new(0, axis.segments));
        let tile = Tile {
            grid: &spec.grid,
            spans,
            size: tile_size(spans),
        };
        self.contents
            .update_tables(&spec.domains, &tile, &mut self.memory);
        Ok(role == Role::Attribute || self.contents.rim == Some([false; 2]))
    }

    /// Evaluates the whole grid on four patches, into a block for each grid point. Returns false
    /// if some normals are missing; each patch then needs `mend_one_of_four`.
    #[inline(always)]
    pub(crate) fn four_patches(
        &mut self,
        spec: &PatchSpec,
        role: Role,
        patches: &[Strided; 4],
    ) -> bool {
        let (contents, size) = (&mut self.contents, spec.grid_size());
        let [inputs, values, normals] = contents.place_output(size[0] * size[1], &mut self.memory);
        let four = FourPatches {
            kernel: contents.kernel,
            patches,
            order: spec.orders[0],
            size,
            tables: contents.tables(size, inputs),
        };
        if has_normals(role) {
            return four.with_normals(values, normals);
        }
        four.values(spec.size, role != Role::Attribute, values);
        true
    }

    /// Finds the normals that `four_patches` has left open in one of its patches, which is `map`.
    pub(crate) fn mend_one_of_four(&mut self, patch: usize, map: &MapView) {
        let (contents, size) = (
            &self.contents,
            self.contents.sides.map(|side| side.span.len() as usize),
        );
        let mut limits = Limits::new(contents.kernel, map, false, None, &mut self.scratch);
        let (inputs, normals) =
            self.memory[..contents.normals.end].split_at_mut(contents.normals.start);
        let [across, down] = contents.tables(size, inputs);
        for (j, row) in normals.chunks_exact_mut(size[0]).enumerate() {
            for (i, block) in row.iter_mut().enumerate() {
                if block.0[patch][0].is_nan() {
                    block.0[patch] = limits.normal([across.fraction(i)[0], down.fraction(j)[0]]);
                }
            }
        }
    }

    /// Evaluates points at any parameters.
    ///
    /// A point that lies on `grid` gets the same bits as it does from `tile`.
    #[inline(always)]
    pub fn points(&mut self, map: &MapView, grid: Option<&Grid>, at: &[[f32; 2]]) -> Fallible {
        self.contents.lay_out_for(map.orders, map.role);
        let normals = usize::from(has_normals(map.role));
        self.reserve(MemoryNeed {
            blocks: self.contents.tables[1].end + (1 + normals) * at.len().div_ceil(4),
            scratch: normals * degenerate::scratch_len(map.orders),
        })?;
        self.contents
            .points(map, grid, at, &mut self.memory, &mut self.scratch);
        Ok(())
    }
}

impl Contents {
    #[inline(always)]
    fn new(kernel: Kernel) -> Self {
        const SIDE: Side = Side {
            axis: Axis::UNIT,
            domain: Domain::UNIT,
            span: Span::new(0, 0),
        };
        Self {
            kernel,
            orders: [0; 2],
            role: Role::Attribute,
            tangents_of: None,
            scales: Scales::default(),
            dim: None,
            sides: const { [SIDE; 2] },
            tables: [0..0, 0..0],
            rim: None,
            values: 0..0,
            normals: 0..0,
        }
    }

    #[inline(always)]
    fn lay_out_for(&mut self, orders: [usize; 2], role: Role) {
        if (self.orders, self.role) != (orders, role) {
            let start = tangents_len(orders, role);
            (self.orders, self.role) = (orders, role);
            (self.tangents_of, self.dim) = (None, None);
            self.tables = [start..start, start..start];
        }
    }

    #[inline(always)]
    fn update_tangents(&mut self, map: &MapView, memory: &mut [Block]) {
        if let Role::VertexAndNormal { rational, .. } = map.role
            && self.tangents_of != Some(map.revision)
        {
            let blocks = &mut memory[..Tangents::len(map.orders)];
            self.scales = tangents::derive(self.kernel, map, rational, blocks);
            self.tangents_of = Some(map.revision);
        }
    }

    #[inline(always)]
    fn update_tables(&mut self, domains: &[Domain; 2], tile: &Tile, memory: &mut [Block]) {
        let keeps_u =
            self.dim == Some(tile.grid.dim) && self.sides[0] == Side::new(tile, domains, 0);
        if !(keeps_u && self.sides[1] == Side::new(tile, domains, 1)) {
            self.remake_tables(domains, tile, keeps_u, memory);
        }
    }

    #[inline(never)]
    fn remake_tables(
        &mut self,
        domains: &[Domain; 2],
        tile: &Tile,
        keeps_u: bool,
        memory: &mut [Block],
    ) {
        let sides = [Side::new(tile, domains, 0), Side::new(tile, domains, 1)];
        let (orders, is_vertex) = (self.orders, self.role != Role::Attribute);
        let mut tabulate = |n: usize, start: usize| {
            let (side, order) = (&sides[n], orders[n]);
            let place = start..start + table_len(side.span.len() as usize, order, is_vertex);
            side.tabulate(self.kernel, order, is_vertex, &mut memory[place.clone()]);
            place
        };
        if !keeps_u {
            self.tables[0] = tabulate(0, self.tables[0].start);
        }
        self.tables[1] = if sides[0] == sides[1] && orders[0] == orders[1] {
            self.tables[0].clone()
        } else {
            tabulate(1, self.tables[0].end)
        };
        self.rim = rim::directions(*domains, tile.grid).filter(|_| is_vertex);
        (self.dim, self.sides) = (Some(tile.grid.dim), sides);
    }

    /// Splits the buffer into the tangents and tables, `blocks` values, and their normals.
    #[inline(always)]
    fn place_output<'m>(&mut self, blocks: usize, memory: &'m mut [Block]) -> [&'m mut [Block]; 3] {
        let (start, normals) = (
            self.tables[1].end,
            blocks * usize::from(has_normals(self.role)),
        );
        let (inputs, outputs) = memory.split_at_mut(start);
        let (values, rest) = outputs.split_at_mut(blocks);
        self.values = start..start + blocks;
        self.normals = self.values.end..self.values.end + normals;
        [inputs, values, &mut rest[..normals]]
    }

    #[inline(always)]
    fn tables<'a>(&self, size: [usize; 2], inputs: &'a [Block]) -> [Table<'a>; 2] {
        let [across, down] = self.tables.clone();
        [
            Table::new(&inputs[across], size[0], self.orders[0]),
            Table::new(&inputs[down], size[1], self.orders[1]),
        ]
    }

    #[inline(never)]
    fn tile(&mut self, map: &MapView, tile: &Tile, memory: &mut [Block], scratch: &mut [Term]) {
        self.lay_out_for(map.orders, map.role);
        self.update_tables(&map.domains, tile, memory);
        self.update_tangents(map, memory);
        let [inputs, values, normals] = self.place_output(tile.size[0] * tile.size[1], memory);
        let (tables, grid) = (
            self.tables(tile.spans.map(|span| span.len() as usize), inputs),
            tile.grid,
        );
        let rim = self.rim.map(|backwards| Rim {
            map,
            grid,
            backwards,
        });
        if let Some(with_normals) = Normals::of(self.kernel, map, inputs, self.scales) {
            with_normals.tile(tile, &tables, values, normals, scratch);
        } else if !rim.as_ref().is_some_and(|rim| rim.covers(tile)) {
            sweep::tile(
                self.kernel,
                map,
                tile,
                [tables[0].values, tables[1].values],
                values,
            );
        }
        if let Some(rim) = rim {
            rim.tile(
                self.kernel,
                tile,
                [tables[0].edges, tables[1].edges],
                values,
            );
        }
    }

    #[inline(never)]
    fn points(
        &mut self,
        map: &MapView,
        grid: Option<&Grid>,
        at: &[[f32; 2]],
        memory: &mut [Block],
        scratch: &mut [Term],
    ) {
        self.update_tangents(map, memory);
        let [inputs, values, normals] = self.place_output(at.len().div_ceil(4), memory);
        let with_normals = Normals::of(self.kernel, map, inputs, self.scales);
        points_at(
            self.kernel,
            (map, grid),
            with_normals.as_ref(),
            at,
            [values, normals],
            scratch,
        );
    }
}

/// Does the work of `Evaluator::points` in the caller's memory.
#[inline(always)]
pub fn points_at(
    kernel: Kernel,
    (map, grid): (&MapView, Option<&Grid>),
    with_normals: Option<&Normals>,
    at: &[[f32; 2]],
    [values, normals]: [&mut [Block]; 2],
    scratch: &mut [Term],
) {
    match with_normals {
        Some(with_normals) => with_normals.points(at, values, normals, scratch),
        None => sweep::points(kernel, map, at, values),
    }
    rim::points(kernel, map, grid, at, values);
}
