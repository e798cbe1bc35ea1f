//! The order in which `glEvalMesh` visits the grid. Both engines walk meshes with this.

use super::Dim;
pub use super::grid::Span;
use crate::gl;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Point,
    Line,
    Fill,
}

impl Mode {
    pub fn parse(dim: Dim, mode: u32) -> Option<Self> {
        match mode {
            gl::POINT => Some(Self::Point),
            gl::LINE => Some(Self::Line),
            gl::FILL if dim == Dim::Two => Some(Self::Fill),
            _ => None,
        }
    }

    pub fn code(self) -> u32 {
        gl::POINT + self as u32
    }
}

#[derive(Clone, Copy)]
pub struct Mesh {
    pub dim: Dim,
    pub mode: Mode,
    pub spans: [Span; 2],
}

impl Mesh {
    pub fn is_empty(&self) -> bool {
        let least_rows = if self.mode == Mode::Fill { 2 } else { 1 };
        self.spans[0].is_empty() || self.spans[1].len() < least_rows
    }

    /// The number of vertices in all its batches, up to `u64::MAX`. It is not empty.
    #[inline]
    pub fn vertices(&self) -> u64 {
        let [width, height] = self.spans.map(Span::len);
        match (self.mode, self.dim) {
            (Mode::Fill, _) => width.saturating_mul(2 * (height - 1)),
            (Mode::Line, Dim::Two) => width.saturating_mul(2 * height),
            _ => width.saturating_mul(height),
        }
    }

    /// `segments` asks for a curve as `GL_LINES`, as the reference pages have it.
    pub fn passes(&self, segments: bool) -> &'static [Pass] {
        match (self.mode, self.dim) {
            (Mode::Point, _) => &[Pass::Points],
            (Mode::Line, Dim::One) if segments => &[Pass::Segments],
            (Mode::Line, Dim::One) => &[Pass::Rows],
            (Mode::Line, Dim::Two) => &[Pass::Rows, Pass::Columns],
            (Mode::Fill, _) => &[Pass::Strips],
        }
    }
}

/// One run over a mesh's points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pass {
    Points,
    Segments,
    Rows,
    Columns,
    Strips,
}

pub trait Visitor {
    fn begin(&mut self, primitive: u32);
    fn point(&mut self, indices: [i32; 2]);
    fn end(&mut self);
}

impl Pass {
    pub fn primitive(self) -> u32 {
        match self {
            Self::Points => gl::POINTS,
            Self::Segments => gl::LINES,
            Self::Rows | Self::Columns => gl::LINE_STRIP,
            Self::Strips => gl::QUAD_STRIP,
        }
    }

    /// The axis that its batches run along.
    fn along(self) -> usize {
        (self == Self::Columns).into()
    }

    /// The points in each of the rows or columns that it runs along, and the number of those lines.
    #[inline]
    pub fn lines(self, spans: [Span; 2]) -> [u64; 2] {
        [spans[self.along()].len(), spans[1 - self.along()].len()]
    }

    /// Cuts a mesh into bands of at most so many lines, which together draw the same primitives.
    /// Neighbouring bands of strips share a row, so there must be room for two.
    #[inline]
    pub fn bands(self, spans: [Span; 2], lines: usize) -> impl Iterator<Item = [Span; 2]> {
        let (cut, shared) = (1 - self.along(), (self == Self::Strips).into());
        spans[cut].pieces(lines, shared).map(move |piece| {
            let mut band = spans;
            band[cut] = piece;
            band
        })
    }

    #[inline]
    pub fn walk<V: Visitor>(self, [across, down]: [Span; 2], visitor: &mut V) {
        let batch = |visitor: &mut V, points: &dyn Fn(&mut V)| {
            visitor.begin(self.primitive());
            points(visitor);
            visitor.end();
        };
        let row = |visitor: &mut V, j| across.indices().for_each(|i| visitor.point([i, j]));
        match self {
            Self::Points => batch(visitor, &|v| down.indices().for_each(|j| row(v, j))),
            Self::Segments | Self::Rows => {
                for j in down.indices() {
                    batch(visitor, &|v| row(v, j));
                }
            }
            Self::Columns => {
                for i in across.indices() {
                    batch(visitor, &|v| down.indices().for_each(|j| v.point([i, j])));
                }
            }
            Self::Strips => {
                for j in down.first..down.last {
                    batch(visitor, &|v| {
                        for i in across.indices() {
                            v.point([i, j]);
                            v.point([i, j + 1]);
                        }
                    });
                }
            }
        }
    }
}
