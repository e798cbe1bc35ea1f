//! The GL calls that matter to us, as values that can be run now or kept in a list.

use crate::driver::Driver;
use crate::driver::fault::{Fault, Function, Reason};
use crate::eval::Dim;
use crate::eval::grid::{Coord, Grid};
use crate::eval::map::{Domain, Map};
use crate::eval::mesh::{Mesh, Mode, Span};
use crate::eval::target::{Switch, Target};
use crate::sys::memory::{Fallible, try_collect};

/// A call that we carry out ourselves.
pub enum Command {
    Grid(Grid),
    Mesh(Mesh),
    Point(Dim, [i32; 2]),
    Coord(Coord),
    Switch(Switch, bool),
    Map(Target, Map),
    /// A call whose arguments are wrong. A list raises the error each time that it is called.
    Fault(Fault),
    Call(u32),
    /// Offsets from the list base.
    CallMany(Vec<u32>),
}

impl Command {
    #[inline]
    pub fn grid(grid: Grid) -> Self {
        if grid.is_valid() {
            Self::Grid(grid)
        } else {
            Self::Fault(Fault(Function::MapGrid(grid.dim), Reason::Segments))
        }
    }

    #[inline]
    pub fn mesh(dim: Dim, mode: u32, spans: [Span; 2]) -> Self {
        match Mode::parse(dim, mode) {
            Some(mode) => Self::Mesh(Mesh { dim, mode, spans }),
            None => Self::Fault(Fault(Function::EvalMesh(dim), Reason::Mode)),
        }
    }

    pub fn try_clone(&self) -> Fallible<Self> {
        Ok(match *self {
            Self::Grid(grid) => Self::Grid(grid),
            Self::Mesh(mesh) => Self::Mesh(mesh),
            Self::Point(dim, at) => Self::Point(dim, at),
            Self::Coord(coord) => Self::Coord(coord),
            Self::Switch(switch, on) => Self::Switch(switch, on),
            Self::Map(target, ref map) => {
                let mut copy = Map::empty();
                copy.copy_from(map)?;
                Self::Map(target, copy)
            }
            Self::Fault(fault) => Self::Fault(fault),
            Self::Call(name) => Self::Call(name),
            Self::CallMany(ref offsets) => Self::CallMany(try_collect(offsets.iter().copied())?),
        })
    }

    /// Leaves the command to the driver.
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
            // Compiling `glMap`, Mesa repairs some wrong arguments and trips over others.
            Self::Fault(fault) => fault.imitate(gl),
            Self::Call(name) => gl.glCallList(name),
            Self::CallMany(ref offsets) => gl.call_lists(offsets),
        }
    }

    pub fn is_call(&self) -> bool {
        matches!(self, Self::Call(_) | Self::CallMany(_))
    }

    /// Whether this shows that the program evaluates. Many that do not still reset the enables.
    #[inline]
    pub fn wakes(&self) -> bool {
        match *self {
            Self::Switch(switch, on) => on && switch != Switch::AUTO_NORMAL,
            _ => !self.is_call(),
        }
    }
}

/// A call that the driver carries out, and that we keep track of.
#[derive(Clone, Copy, PartialEq)]
pub enum Event {
    Begin(u32),
    End,
    Push(u32),
    Pop,
    Base(u32),
}

impl Event {
    #[inline]
    pub fn send(self, gl: Driver) {
        match self {
            Self::Begin(mode) => gl.glBegin(mode),
            Self::End => gl.glEnd(),
            Self::Push(mask) => gl.glPushAttrib(mask),
            Self::Pop => gl.glPopAttrib(),
            Self::Base(base) => gl.glListBase(base),
        }
    }
}

/// The arguments of `glMap`. A curve has order 1 and a stride of 4 along v.
pub struct MapCall {
    pub dim: Dim,
    pub target: u32,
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
    pub fn check(&self, max_order: usize) -> Result<(Target, [usize; 2]), Reason> {
        let orders = self.orders.map(|order| order as usize);
        if self.domains.iter().any(|domain| domain.0 == domain.1) {
            return Err(Reason::Domain);
        } else if !orders.iter().all(|order| (1..=max_order).contains(order)) {
            return Err(Reason::Order);
        }
        let target = Target::parse(self.target).ok_or(Reason::Target)?;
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
            Ok((target, orders))
        }
    }
}
