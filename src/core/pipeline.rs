//! Takes a call through the stages: from its `input`, by the `plan`, through the `kernel`s, to its
//! `output`. All the working memory is reserved first, so a call that fails has written nothing.

use crate::base::Dim;
use crate::base::grid::Span;
use crate::base::map::Net;
use crate::base::memory::{Fallible, Inline};
use crate::input::{Model, PatchSpec, Source, Strided, VertexFormat};
use crate::kernel::{Evaluator, Kernel, Memory, four_patches, gather};
use crate::output::{Item, Slot, VertexBuffers, scatter, scatter_four, write_coordinates};
use crate::plan::{Placed, Totals, each_batch};
use smallvec::SmallVec;

/// Working memory up to this many blocks is on the stack. It serves a bicubic grid of 15 by 15.
const INLINE_BLOCKS: usize = 256;

/// The largest width and height of a tile, which cap the working memory at under 2 MiB. No
/// grid that `four_patches::suits` is larger.
const TILE_SIZE: [usize; 2] = [256, 64];
/// A tile of this many blocks stays in the processor's first cache until it is packed.
const TILE_BLOCKS: usize = 256;

/// Points at any parameters are evaluated so many at a time.
const RUN: usize = 64;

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
    each_batch(model, |spec, batch| {
        if format.position.is_some() || format.normal.is_some() {
            let points = |patch| model.points(patch, 0, spec.size);
            work.evaluate(spec, batch, points, [format.position, format.normal])?;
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
    buffers: VertexBuffers<impl Item<f32>>,
) -> Fallible {
    let slots = [
        (!buffers.floats.is_empty()).then_some(Slot::packed(spec.size)),
        (!buffers.normals_apart.is_empty()).then_some(Slot::packed(3)),
    ];
    let mut work = Workspace::new(buffers);
    let mut pairs = SmallVec::<[_; RUN]>::new();
    work.load(spec, points)?;
    let grid = Some(&spec.grid).filter(|grid| grid.is_valid());
    for (n, run) in parameters.chunks(RUN * spec.grid.dim.count()).enumerate() {
        let at = if spec.grid.dim == Dim::Two {
            run.as_chunks().0
        } else {
            pairs.clear();
            pairs.extend(run.iter().map(|&u| [u, 0.0]));
            &pairs[..]
        };
        let role = spec.role(slots[1].is_some());
        let map = work.net.view(spec.domains, role, work.revision);
        // Only the first run allocates, as none is longer.
        work.evaluator.points(&map, grid, at)?;
        work.pack(0, [at.len(), 1], slots, n * RUN);
    }
    Ok(())
}

/// The slots that a map's values and its normals go to, where they are wanted.
type Slots = [Option<Slot>; 2];

/// The working memory of one call, and its buffers. It is large, so it should stay where it is made.
struct Workspace<'a, F> {
    buffers: VertexBuffers<'a, F>,
    net: Net<Inline<4>>,
    /// Counts the nets, so that the evaluator can tell them apart.
    revision: u64,
    evaluator: Evaluator<Inline<INLINE_BLOCKS>>,
}

impl<'a, F: Item<f32>> Workspace<'a, F> {
    #[inline(always)]
    fn new(buffers: VertexBuffers<'a, F>) -> Self {
        Self {
            buffers,
            net: Net::default(),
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
        self.net.reshape(orders)?;
        self.evaluator
            .reserve(Memory::of(orders, role, size, blocks))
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
        let (size, grid, slots) = (slot.size, spec.grid, [Some(slot), None]);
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
        slots: Slots,
    ) -> Fallible {
        let role = spec.role(slots[1].is_some());
        let by_fours = four_patches::suits(spec.orders, spec.size, role, spec.grid_size());
        for few in patches.chunks(4) {
            if by_fours && few.len() > 1 {
                let lane = |k: usize| points(few[k.min(few.len() - 1)].patch);
                if self.four_grids(spec, few, &[lane(0), lane(1), lane(2), lane(3)], slots)? {
                    continue;
                }
            }
            for one in few {
                self.grid(spec, &points(one.patch), slots, one.first_vertex)?;
            }
        }
        Ok(())
    }

    /// Evaluates up to four patches at once; the last of them fills any `lanes` that are left over.
    /// Returns false, and writes nothing, if they have to go one by one.
    #[inline(never)]
    fn four_grids(
        &mut self,
        spec: &PatchSpec,
        patches: &[Placed],
        lanes: &[Strided; 4],
        slots: Slots,
    ) -> Fallible<bool> {
        let role = spec.role(slots[1].is_some());
        self.net.reshape(spec.orders)?;
        let like = self.net.view(spec.domains, role, self.revision);
        let Some(is_done) = self
            .evaluator
            .four_patches(lanes, spec.size, &like, &spec.grid)?
        else {
            return Ok(false);
        };
        for (n, points) in lanes[..patches.len()]
            .iter()
            .enumerate()
            .filter(|_| !is_done)
        {
            self.load(spec, points)?;
            let map = self.net.view(spec.domains, role, self.revision);
            self.evaluator.mend_one_of_four(n, &map);
        }
        if let Some(slot) = slots[0] {
            scatter_four(self.evaluator.values(), slot, patches, self.buffers.floats);
        }
        if let Some(slot) = slots[1] {
            scatter_four(
                self.evaluator.normals(),
                slot,
                patches,
                self.buffers.for_normals(),
            );
        }
        Ok(true)
    }

    /// Evaluates one patch, tile by tile, as the vertices from `first` on.
    #[inline(never)]
    fn grid(&mut self, spec: &PatchSpec, points: &Strided, slots: Slots, first: usize) -> Fallible {
        self.load(spec, points)?;
        let (role, [across, down]) = (spec.role(slots[1].is_some()), spec.grid_size());
        for (i, width) in pieces(across, TILE_SIZE[0]) {
            let most_rows = TILE_SIZE[1].min(TILE_BLOCKS / width.div_ceil(4));
            for (j, height) in pieces(down, most_rows) {
                let span =
                    |first: usize, len: usize| Span::new(first as i32, (first + len - 1) as i32);
                let map = self.net.view(spec.domains, role, self.revision);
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
    fn load(&mut self, spec: &PatchSpec, points: &Strided) -> Fallible {
        let (kernel, net) = (self.evaluator.kernel(), self.net.reshape(spec.orders)?);
        gather(kernel, points, spec.size, spec.orders, net);
        self.revision += 1;
        Ok(())
    }

    /// Writes rows of the evaluator's tile, from `first_row` on, as the vertices from `first` on.
    #[inline(always)]
    fn pack(&mut self, first_row: usize, size: [usize; 2], slots: Slots, first: usize) {
        let (kernel, start) = (self.evaluator.kernel(), first_row * size[0].div_ceil(4));
        if let Some(slot) = slots[0] {
            let rows = (&self.evaluator.values()[start..], size);
            scatter(kernel, rows, slot, first, self.buffers.floats);
        }
        if let Some(slot) = slots[1] {
            let rows = (&self.evaluator.normals()[start..], size);
            scatter(kernel, rows, slot, first, self.buffers.for_normals());
        }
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
