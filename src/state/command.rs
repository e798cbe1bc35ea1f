//! The GL calls that matter to us, as values that can be run now or kept in a list.

use crate::driver::Driver;
use crate::driver::invalid_call::{Function, InvalidCall, Reason};
use crate::driver::vertex_call::VertexCall;
use crate::eval::Dim;
use crate::eval::grid::{Coord, Grid};
use crate::eval::map::{Domain, Map};
use crate::eval::mesh::{Mesh, Mode, Span};
use crate::eval::target::{Switch, Target};

pub enum Command {
    /// Valid or not.
    Grid(Grid),
    Mesh(Mesh),
    /// `glEvalPoint`.
    Point(Dim, [i32; 2]),
    Coord(Coord),
    /// `glEnable` or `glDisable`.
    Switch(Switch, bool),
    Map(Target, Map),
    /// A mesh or map whose arguments are wrong. A list raises the error each time that it is called.
    Invalid(InvalidCall),
    Begin(u32),
    End,
    Vertex(VertexCall),
    /// `glPushAttrib`.
    Push(u32),
    Pop,
    ListBase(u32),
}

impl Command {
    #[inline]
    pub fn mesh(dim: Dim, mode: u32, spans: [Span; 2]) -> Self {
        match Mode::parse(dim, mode) {
            Some(mode) => Self::Mesh(Mesh { dim, mode, spans }),
            None => Self::Invalid(InvalidCall(Function::EvalMesh(dim), Reason::Mode)),
        }
    }

    /// Leaves the command to the driver.
    #[inline(always)]
    pub fn send(&self, gl: Driver) {
        match *self {
            Self::Grid(ref grid) => gl.set_grid(grid),
            Self::Mesh(Mesh {
                dim,
                mode,
                spans: [u, v],
            }) => match dim {
                Dim::One => gl.glEvalMesh1(mode.code(), u.first, u.last),
                Dim::Two => gl.glEvalMesh2(mode.code(), u.first, u.last, v.first, v.last),
            },
            Self::Point(Dim::One, [i, _]) => gl.glEvalPoint1(i),
            Self::Point(Dim::Two, [i, j]) => gl.glEvalPoint2(i, j),
            Self::Coord(coord) => gl.eval_coord(coord),
            Self::Switch(switch, on) => gl.set_switch(switch, on),
            Self::Map(target, ref map) => gl.set_map(target, map),
            // When it compiles `glMap`, Mesa repairs some wrong arguments and trips over others.
            Self::Invalid(call) => call.imitate(gl),
            Self::Begin(mode) => gl.glBegin(mode),
            Self::End => gl.glEnd(),
            Self::Vertex(ref call) => call.send(gl),
            Self::Push(mask) => gl.glPushAttrib(mask),
            Self::Pop => gl.glPopAttrib(),
            Self::ListBase(base) => gl.glListBase(base),
        }
    }

    pub fn vertex_call(&self) -> Option<&VertexCall> {
        match self {
            Self::Vertex(call) => Some(call),
            _ => None,
        }
    }

    pub fn is_point(&self) -> bool {
        matches!(self, Self::Point(..) | Self::Coord(_))
    }

    /// Whether it is a map, a mesh or an evaluated point: one that we do not leave to the driver.
    pub fn is_evaluation_or_map(&self) -> bool {
        self.is_point() || matches!(self, Self::Mesh(_) | Self::Map(..))
    }

    pub fn needs_evaluator(&self) -> bool {
        self.is_evaluation_or_map() || matches!(self, Self::Grid(_) | Self::Switch(..))
    }
}

/// The arguments of `glMap`. A curve has order 1 and a stride of 4 along v.
pub struct MapCall {
    pub dim: Dim,
    pub target: Target,
    pub domains: [Domain; 2],
    pub strides: [i32; 2],
    pub orders: [i32; 2],
    pub has_points: bool,
}

impl MapCall {
    pub fn function(&self) -> Function {
        Function::Map(self.dim)
    }

    /// Of several errors this finds the one that Mesa does.
    #[inline]
    pub fn check(&self, max_order: usize) -> Result<[usize; 2], Reason> {
        let orders = self.orders.map(|order| order as usize);
        if self.domains.iter().any(|domain| domain.0 == domain.1) {
            return Err(Reason::Domain);
        } else if !orders.iter().all(|order| (1..=max_order).contains(order)) {
            return Err(Reason::Order);
        }
        let target = self.target;
        if self
            .strides
            .iter()
            .any(|&stride| stride < target.size() as i32)
        {
            Err(Reason::Stride)
        } else if target.dim() != self.dim {
            Err(Reason::Target)
        } else if !self.has_points {
            Err(Reason::NoPoints)
        } else {
            Ok(orders)
        }
    }
}
