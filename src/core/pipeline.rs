//! Takes a call through the stages: from its `input`, by the `plan`, through the `kernel`s, to its
//! `output`. All the working memory is reserved first, so a call that fails has written nothing.

use crate::base::Dim;
use crate::base::grid::Span;
use crate::base::map::{Block, net_len};
use crate::base::memory::{Fallible, Inline, Storage, grow, stack_or_heap};
use crate::input::{Model, PatchSpec, Source, Strided, VertexFormat};
use crate::kernel::{Evaluator, Kernel, MemoryNeed, Normals, Tangents};
use crate::kernel::{derive, four_patches, gather, is_on_edge, one_point, points_at, scratch_len};
use crate::output::{Item, Slot, Slots, VertexBuffers, write_coordinates};
use crate::plan::{Placed, Totals, each_batch};

/// Working memory up to this many blocks is on the stack. It serves a bicubic grid of 15 by 15.
const INLINE_BLOCKS: usize = 256;

/// The largest width and height of a tile, which cap the working memory at under 2 MiB. No
/// grid that `four_patches::suits` is larger.
const TILE_SIZE: [usize; 2] = [256, 64];
/// A tile of this many blocks stays in the processor's first cache until it is packed.
const TILE_BLOCKS: usize = 256;

/// A list of points is evaluated in runs of this many.
const RUN: usize = 32;

/// Fills buffers, which are as long as the `totals` of the model say, with its vertices.
#[inline(always)]
pub fn write_vertices<M: Model>(
    (model, totals): (M, &Totals),
    format: &VertexFormat<M>,
    buffers: VertexBuffers<impl Item<f32>>,
) -> Fallible {
    if model.count() == 0 || format.is_empty() {
        return Ok(());
    }
    let mut work = Workspace::new(buffers);
    work.reserve(model, totals, format)?;
    let slots = [format.position, format.normal];
    each_batch(model, |spec, batch| {
        if format.position.is_some() || format.normal.is_some() {
            let points = |patch| model.points(patch, 0, spec.size);
            work.evaluate(spec, batch, points, &slots)?;
        }
        for &(slot, source) in &format.others {
            work.attribute(model, spec, batch, slot, source)?;
        }
        Ok(())
    })
}

/// Fills each buffer that is not empty with the values, or the normals, at a list of parameters:
/// one a point for a curve, and two for a surface. If the spec's grid `is_valid`, its points get
/// the bits that they have in a mesh.
#[inline(always)]
pub fn write_points(
    spec: &PatchSpec,
    points: &Strided,
    parameters: &[f32],
    mut buffers: VertexBuffers<impl Item<f32>>,
) -> Fallible {
    let slots = &[
        (!buffers.floats.is_empty()).then_some(Slot::packed(spec.size)),
        (!buffers.normals_apart.is_empty()).then_some(Slot::packed(3)),
    ];
    let kernel = Kernel::best();
    // For one value, copying the control points would cost as much as blending them.
    if let (&[u, v], Dim::Two, None) = (parameters, spec.grid.dim, slots[1])
        && !(spec.is_vertex_map && is_on_edge(Dim::Two, spec.domains, [u, v]))
        && let orders @ [..=4, ..=4] = spec.orders
    {
        let at = [spec.domains[0].fraction(u), spec.domains[1].fraction(v)];
        let value = match spec.size {
            1 => one_point::<1>(kernel, points, orders, at),
            2 => one_point::<2>(kernel, points, orders, at),
            3 => one_point::<3>(kernel, points, orders, at),
            _ => one_point::<4>(kernel, points, orders, at),
        };
        buffers.scatter(kernel, slots, [&[Block([value; 4])]; 2], [1, 1], 0);
        return Ok(());
    }
    let (mut small, mut large) = ([Block::ZERO; 4], Vec::new());
    let net = stack_or_heap(&mut small, &mut large, net_len(spec.orders))?;
    gather(kernel, points, spec.size, spec.orders, net);
    let map = spec.view(net, spec.role(slots[1].is_some()), 0);
    let grid = Some(&spec.grid).filter(|grid| grid.is_valid());
    // Setting up an `Evaluator` would take longer than evaluating one point.
    let (mut small, mut large, mut scratch, mut with_normals);
    (large, scratch, with_normals) = (Vec::new(), Vec::new(), None);
    if slots[1].is_some() {
        small = [Block::ZERO; 12];
        let tangents = stack_or_heap(&mut small, &mut large, Tangents::len(spec.orders))?;
        grow(&mut scratch, scratch_len(spec.orders), [0.0; 4])?;
        let scales = derive(kernel, &map, spec.is_rational(), tangents);
        with_normals = Normals::of(kernel, &map, tangents, scales);
    }
    let (count, mut one, mut many);
    count = parameters.len() / spec.grid.dim.count();
    let output: &mut [Block] = if count <= 4 {
        one = [Block::ZERO; 2];
        &mut one
    } else {
        many = [Block::ZERO; RUN / 2];
        &mut many
    };
    for (first, len) in pieces(count, RUN) {
        let pairs: [_; RUN];
        let at = if spec.grid.dim == Dim::Two {
            &parameters.as_chunks().0[first..][..len]
        } else {
            pairs = std::array::from_fn(|k| [parameters[first + k.min(len - 1)], 0.0]);
            &pairs[..len]
        };
        let (values, normals) = output[..2 * len.div_ceil(4)].split_at_mut(len.div_ceil(4));
        let out = [&mut *values, &mut *normals];
        points_at(
            kernel,
            (&map, grid),
            with_normals.as_ref(),
            at,
            out,
            &mut scratch,
        );
        buffers.scatter(kernel, slots, [values, normals], [len, 1], first);
    }
    Ok(())
}

/// The working memory of one call, and its buffers. It is large, so it should stay where it is made.
struct Workspace<'a, F> {
    buffers: VertexBuffers<'a, F>,
    net: Inline<4>,
    /// Counts the nets, so that the evaluator can tell them apart.
    revision: u64,
    evaluator: Evaluator<Inline<INLINE_BLOCKS>>,
}

impl<'a, F: Item<f32>> Workspace<'a, F> {
    #[inline(always)]
    fn new(buffers: VertexBuffers<'a, F>) -> Self {
        Self {
            buffers,
            net: Inline::new(),
            revision: 0,
            evaluator: Evaluator::new(Kernel::best()),
        }
    }

    /// Gets enough memory for the highest orders under the largest grid.
    #[inline(always)]
    fn reserve<M: Model>(
        &mut self,
        model: M,
        totals: &Totals,
        format: &VertexFormat<M>,
    ) -> Fallible {
        let (mut orders, [across, down]) = (totals.orders, totals.grid_size);
        for (_, source) in &format.others {
            if let Source::Maps(maps) = *source {
                let theirs = Totals::of(maps).orders;
                orders = [0, 1].map(|k| orders[k].max(theirs[k]));
            }
        }
        let size = [across.min(TILE_SIZE[0]), down.min(TILE_SIZE[1])];
        let mut blocks = TILE_BLOCKS.min(size[0].div_ceil(4) * size[1]);
        if model.count() > 1 {
            blocks = blocks.max(four_patches::MOST_VERTICES.min(size[0] * size[1]));
        }
        let role = model.spec(0).role(format.normal.is_some());
        self.net.grow_to(net_len(orders))?;
        self.evaluator
            .reserve(MemoryNeed::of(orders, role, size, blocks))
    }

    /// Fills a slot that is neither the position's nor the normal's.
    #[inline(never)]
    fn attribute<M: Model>(
        &mut self,
        model: M,
        spec: &PatchSpec,
        batch: &[Placed],
        slot: Slot,
        source: Source<M>,
    ) -> Fallible {
        let (size, grid, slots) = (slot.size, spec.grid, &[Some(slot), None]);
        match source {
            Source::Field(from) => {
                let points = |patch| model.points(patch, from, size);
                self.evaluate(&spec.as_attribute(size, grid), batch, points, slots)
            }
            Source::Maps(maps) => {
                // One map may serve all the patches.
                let map = |patch: usize| patch.min(maps.count() - 1);
                let are_alike = |a: &Placed, b: &Placed| maps.are_alike(map(a.patch), map(b.patch));
                batch.chunk_by(are_alike).try_for_each(|alike| {
                    let spec = maps.spec(map(alike[0].patch)).as_attribute(size, grid);
                    self.evaluate(
                        &spec,
                        alike,
                        |patch| maps.points(map(patch), 0, size),
                        slots,
                    )
                })
            }
            _ => {
                write_coordinates(spec, slot, batch, self.buffers.floats);
                Ok(())
            }
        }
    }

    /// Evaluates a map of one spec for each of some patches. `points` gives a patch's.
    #[inline(always)]
    fn evaluate<'p>(
        &mut self,
        spec: &PatchSpec,
        patches: &[Placed],
        points: impl Fn(usize) -> Strided<'p>,
        slots: &Slots,
    ) -> Fallible {
        let role = spec.role(slots[1].is_some());
        let mut rest = patches;
        if patches.len() > 1
            && four_patches::suits(spec.orders, spec.size, role, spec.grid_size())
            && self.evaluator.prepare_fours(spec, role)?
        {
            while rest.len() > 1 {
                let few;
                (few, rest) = rest.split_at(rest.len().min(4));
                let lane = |k: usize| points(few[k.min(few.len() - 1)].patch);
                self.four_grids(spec, few, &[lane(0), lane(1), lane(2), lane(3)], slots);
            }
        }
        rest.iter()
            .try_for_each(|one| self.grid(spec, &points(one.patch), slots, one.first_vertex))
    }

    /// Evaluates up to four patches at once; the last of them fills any `lanes` that are left over.
    #[inline(never)]
    fn four_grids(
        &mut self,
        spec: &PatchSpec,
        patches: &[Placed],
        lanes: &[Strided; 4],
        slots: &Slots,
    ) {
        let role = spec.role(slots[1].is_some());
        if !self.evaluator.four_patches(spec, role, lanes) {
            for (n, points) in lanes[..patches.len()].iter().enumerate() {
                self.load(spec, points);
                let map = spec.view(&self.net, role, self.revision);
                self.evaluator.mend_one_of_four(n, &map);
            }
        }
        let blocks = [self.evaluator.values(), self.evaluator.normals()];
        self.buffers.scatter_four(slots, blocks, patches);
    }

    /// Evaluates one patch, tile by tile, as the vertices from `first` on.
    #[inline(never)]
    fn grid(
        &mut self,
        spec: &PatchSpec,
        points: &Strided,
        slots: &Slots,
        first: usize,
    ) -> Fallible {
        self.load(spec, points);
        let (role, [across, down]) = (spec.role(slots[1].is_some()), spec.grid_size());
        for (i, width) in pieces(across, TILE_SIZE[0]) {
            let most_rows = TILE_SIZE[1].min(TILE_BLOCKS / width.div_ceil(4));
            for (j, height) in pieces(down, most_rows) {
                let span =
                    |first: usize, len: usize| Span::new(first as i32, (first + len - 1) as i32);
                let map = spec.view(&self.net, role, self.revision);
                self.evaluator
                    .tile(&map, &spec.grid, [span(i, width), span(j, height)])?;
                // Rows that follow one another in the output are packed in one go.
                let rows = if width == across { height } else { 1 };
                for (row, _) in pieces(height, rows) {
                    self.pack(row, [width, rows], slots, first + (j + row) * across + i);
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn load(&mut self, spec: &PatchSpec, points: &Strided) {
        gather(
            self.evaluator.kernel(),
            points,
            spec.size,
            spec.orders,
            &mut self.net,
        );
        self.revision += 1;
    }

    /// Writes rows of the evaluator's tile, from `first_row` on, as the vertices from `first` on.
    #[inline(always)]
    fn pack(&mut self, first_row: usize, size: [usize; 2], slots: &Slots, first: usize) {
        let (kernel, start) = (self.evaluator.kernel(), first_row * size[0].div_ceil(4));
        let blocks = [self.evaluator.values(), self.evaluator.normals()];
        let rows = blocks.map(|blocks| blocks.get(start..).unwrap_or_default());
        self.buffers.scatter(kernel, slots, rows, size, first);
    }
}

/// Cuts `0..total` into pieces of at most `most`, and gives the start and the length of each.
#[inline(always)]
fn pieces(total: usize, most: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, len) = (next, most.min(total - next));
        next += len;
        (len > 0).then_some((start, len))
    })
}
