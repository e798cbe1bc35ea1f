//! Evaluates many meshes and batches into arrays that can be drawn in a few calls. Calls no GL.

use super::indices::{IndexWriter, Topology};
use super::{Native, tiling};
use crate::driver::elements::Elements;
use crate::eval::enabled_maps::{EnabledMaps, Evaluators, row_stride};
use crate::eval::grid::Grid;
use crate::eval::map::Point;
use crate::eval::mesh::{Mesh, Pass, Span, Visitor};
use crate::eval::target::Channel;
use crate::sys::memory::{Fallible, OutOfMemory, TryVec, try_collect};

/// The indices have 16 bits, which all hardware takes.
const MOST_VERTICES: usize = u16::MAX as usize;
/// A piece that needs more parts than this, which is over a million vertices, is drawn mesh by mesh.
const MOST_PARTS: usize = 48;
/// A mesh of no more points gains less from a tile than from sharing them with the batches round it.
const FEW_POINTS: u64 = 16;

/// What is drawn from one set of arrays.
#[derive(Default)]
pub struct Part {
    pub sizes: [u8; 5],
    pub values: [Vec<Point>; 5],
    pub elements: Elements,
}

impl Part {
    fn len(&self) -> usize {
        self.values[Channel::Vertex as usize].len()
    }

    /// Appends `rows` of the evaluators' output, each of `width` points.
    fn append(&mut self, evaluators: &Evaluators, [width, rows]: [usize; 2]) -> Fallible {
        for (channel, values) in Channel::ALL.into_iter().zip(&mut self.values) {
            if self.sizes[channel as usize] > 0 {
                values.try_reserve(width * rows)?;
                let output = evaluators.output(channel).chunks(row_stride(width));
                output.for_each(|row| values.extend_from_slice(&row[..width]));
            }
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct Geometry(pub Vec<Part>);

impl Geometry {
    pub fn bytes(&self) -> usize {
        let values = |part: &Part| {
            part.values
                .iter()
                .map(|it| size_of_val(&it[..]))
                .sum::<usize>()
        };
        (self
            .0
            .iter()
            .map(|part| size_of::<Part>() + values(part) + part.elements.bytes()))
        .sum()
    }

    pub fn try_clone(&self) -> Fallible<Self> {
        let mut parts = try_collect(self.0.iter().map(|_| Part::default()))?;
        for (new, old) in parts.iter_mut().zip(&self.0) {
            (new.sizes, new.elements) = (old.sizes, old.elements.try_clone()?);
            for (new, old) in new.values.iter_mut().zip(&old.values) {
                *new = try_collect(old.iter().copied())?;
            }
        }
        Ok(Self(parts))
    }

    /// Keeps the first part's memory for the next piece.
    pub fn emptied(mut self) -> Self {
        self.0.truncate(1);
        for part in &mut self.0 {
            part.values.iter_mut().for_each(Vec::clear);
            part.elements.clear();
        }
        self
    }

    /// The last part, which is a new one unless that has these sizes and room for so many vertices.
    fn part_for(&mut self, sizes: [u8; 5], vertices: usize) -> Fallible<&mut Part> {
        let fits =
            |it: &Part| it.len() == 0 || it.sizes == sizes && it.len() + vertices <= MOST_VERTICES;
        if !self.0.last().is_some_and(fits) {
            (self.0.len() < MOST_PARTS)
                .then_some(())
                .ok_or(OutOfMemory)?;
            self.0.try_push(Part::default())?;
        }
        self.last().sizes = sizes;
        Ok(self.last())
    }

    fn last(&mut self) -> &mut Part {
        self.0.last_mut().expect("a run starts with a part")
    }
}

/// The working memory of a `Run`.
pub struct Scratch {
    /// The distinct points that are yet to be evaluated.
    at: Vec<[f32; 2]>,
    /// A hash table of places in `at`. An entry counts only if that place has the point in question.
    places: [u16; 1024],
    writer: IndexWriter,
}

impl Scratch {
    pub const EMPTY: Self = Self {
        at: Vec::new(),
        places: [0; 1024],
        writer: IndexWriter::EMPTY,
    };
}

/// Adds batches and meshes to a geometry, all under the same maps and grid. GLU names most points
/// more than once, and those share a vertex.
pub struct Run<'a> {
    geometry: &'a mut Geometry,
    evaluators: &'a mut Evaluators,
    scratch: &'a mut Scratch,
    maps: &'a EnabledMaps<'a>,
    grid: &'a Grid,
    triangles: bool,
    /// The index that the first of `scratch.at` will have.
    first: usize,
    result: Fallible,
}

impl Native {
    /// With `triangles`, all polygons go as one batch of triangles.
    pub fn run<'a>(
        &'a mut self,
        geometry: &'a mut Geometry,
        maps: &'a EnabledMaps,
        grid: &'a Grid,
        triangles: bool,
    ) -> Fallible<Run<'a>> {
        self.scratch.at.clear();
        Ok(Run {
            first: geometry.part_for(maps.sizes(), 0)?.len(),
            geometry,
            evaluators: &mut self.evaluators,
            scratch: &mut self.scratch,
            maps,
            grid,
            triangles,
            result: Ok(()),
        })
    }
}

impl Run<'_> {
    #[inline(always)]
    pub fn coord(&mut self, point: [f32; 2]) {
        let Scratch { at, places, writer } = &mut *self.scratch;
        let bits = |[u, v]: [f32; 2]| u64::from(u.to_bits()) << 32 | u64::from(v.to_bits());
        let hash = (bits(point) ^ bits(point) >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let place = &mut places[(hash >> 54) as usize];
        if at.get(usize::from(*place)).map(|&it| bits(it)) != Some(bits(point)) {
            *place = at.len() as u16;
            self.result = self.result.and(at.try_push(point));
        }
        writer.push(self.first + usize::from(*place));
    }

    pub fn mesh(&mut self, mesh: &Mesh, passes: &[Pass]) {
        let [width, height] = mesh.spans.map(|span| span.len());
        for &pass in passes {
            if width.saturating_mul(height) <= FEW_POINTS {
                pass.walk(mesh.spans, self);
            } else if tiling::can_tile(self.maps, pass, mesh.spans, true) {
                let tiles = tiling::tiles(pass, mesh.spans);
                self.result = self
                    .result
                    .and_then(|()| { tiles }.try_for_each(|it| self.tile(pass, it)));
            } else {
                self.result = Err(OutOfMemory);
            }
        }
    }

    fn tile(&mut self, pass: Pass, spans: [Span; 2]) -> Fallible {
        let size = spans.map(|span| span.len() as usize);
        self.make_room(size[0] * size[1])?;
        self.evaluators.tile(self.maps, self.grid, spans)?;
        let (part, triangles) = (self.geometry.last(), self.triangles);
        let topology = Topology {
            pass,
            triangles,
            size,
        };
        self.scratch
            .writer
            .tile(topology, self.first, size[0], &mut part.elements)?;
        self.first += size[0] * size[1];
        part.append(self.evaluators, size)
    }

    /// Evaluates the points that wait, and then makes sure that so many more fit in the last part.
    fn make_room(&mut self, vertices: usize) -> Fallible {
        let at = &mut self.scratch.at;
        if self.first + at.len() > MOST_VERTICES {
            return Err(OutOfMemory);
        } else if !at.is_empty() {
            self.evaluators.points(self.maps, self.grid, at)?;
            self.geometry
                .last()
                .append(self.evaluators, [at.len(), 1])?;
            at.clear();
        }
        self.first = self.geometry.part_for(self.maps.sizes(), vertices)?.len();
        Ok(())
    }

    /// Fails for want of memory, or for a batch that is too long. The geometry is then of no use.
    pub fn finish(mut self) -> Fallible {
        self.result.and_then(|()| self.make_room(0))
    }
}

impl Visitor for Run<'_> {
    #[inline]
    fn begin(&mut self, primitive: u32) {
        // A batch cannot be split between parts, so it starts with at least half of one.
        if self.first + self.scratch.at.len() > MOST_VERTICES / 2 {
            self.result = self
                .result
                .and_then(|()| self.make_room(MOST_VERTICES / 2 + 1));
        }
        self.scratch.writer.begin(primitive);
    }

    #[inline(always)]
    fn point(&mut self, [i, j]: [i32; 2]) {
        self.coord(self.grid.coord(i, j).at.map(|t| t as f32));
    }

    #[inline]
    fn end(&mut self) {
        let elements = &mut self.geometry.last().elements;
        self.result = self
            .result
            .and(self.scratch.writer.end(elements, self.triangles));
    }
}
