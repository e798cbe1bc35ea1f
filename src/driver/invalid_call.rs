//! GL errors. We raise one by making the driver raise it, so that it takes its turn in
//! `glGetError` and reaches a debug callback.

use super::Driver;
use super::caps::Caps;
use crate::eval::Dim;
use crate::gl;
use std::fmt;

#[derive(Clone, Copy)]
pub enum Function {
    MapGrid(Dim),
    EvalMesh(Dim),
    Map(Dim),
    GetMap,
    Enable,
    Disable,
}

impl Function {
    pub fn switch(on: bool) -> Self {
        if on { Self::Enable } else { Self::Disable }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::MapGrid(dim) => write!(out, "glMapGrid{}", dim.count()),
            Self::EvalMesh(dim) => write!(out, "glEvalMesh{}", dim.count()),
            Self::Map(dim) => write!(out, "glMap{}", dim.count()),
            Self::GetMap => out.write_str("glGetMap"),
            Self::Enable => out.write_str("glEnable"),
            Self::Disable => out.write_str("glDisable"),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    InBatch,
    Segments,
    Mode,
    Target,
    Query,
    Domain,
    Order,
    Stride,
    NoPoints,
    TextureUnit,
}

impl Reason {
    fn error(self) -> u32 {
        match self {
            Self::Mode | Self::Target | Self::Query => gl::INVALID_ENUM,
            Self::InBatch | Self::TextureUnit => gl::INVALID_OPERATION,
            _ => gl::INVALID_VALUE,
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::InBatch => "called between glBegin and glEnd",
            Self::Segments => "the number of segments is not positive",
            Self::Mode => "no such mode",
            Self::Target => "no such target",
            Self::Query => "no such query",
            Self::Domain => "the two ends of the domain are equal",
            Self::Order => "the order is not between 1 and GL_MAX_EVAL_ORDER",
            Self::Stride => "the stride is shorter than a control point",
            Self::NoPoints => "the control points are a null pointer",
            Self::TextureUnit => "the active texture unit is not the first",
        }
    }
}

/// A call that is in error, and what is wrong with it.
#[derive(Clone, Copy)]
pub struct InvalidCall(pub Function, pub Reason);

impl InvalidCall {
    /// A `glMapGrid` with no segments.
    pub fn grid(dim: Dim) -> Self {
        Self(Function::MapGrid(dim), Reason::Segments)
    }

    /// Makes a call that fails with the same error. In a batch, any of them does.
    #[cold]
    pub fn raise(self, gl: Driver, caps: &Caps) {
        if caps.workarounds.validates_evaluator_calls && !self.is_silent() {
            self.repeat(gl);
        } else {
            self.imitate(gl);
        }
    }

    /// Null control points: the specification has no error for them, and Mesa has one for curves only.
    fn is_silent(self) -> bool {
        matches!(self, Self(Function::Map(Dim::Two), Reason::NoPoints))
    }

    /// Raises the error through another function, which every driver checks and compiles alike.
    pub fn imitate(self, gl: Driver) {
        let Self(function, reason) = self;
        match (function, reason.error()) {
            _ if self.is_silent() => {}
            (_, gl::INVALID_VALUE) => gl.glLineWidth(-1.0),
            // A query is never compiled into a list, so its substitute must not be.
            (Function::GetMap, _) => _ = gl.glIsEnabled(0),
            _ if reason == Reason::TextureUnit => gl.glEnd(),
            _ => gl.glEnable(0),
        }
    }

    /// Calls the function itself, with arguments that are wrong in the same way.
    fn repeat(self, gl: Driver) {
        let Self(function, reason) = self;
        let target = |first| if reason == Reason::Target { 0 } else { first };
        let end = if reason == Reason::Domain { 0.0 } else { 1.0 };
        let order = i32::from(!matches!(reason, Reason::Order | Reason::InBatch));
        let stride = if reason == Reason::Stride { 0 } else { 4 };
        let mut point = [0.0; 4];
        let points = if reason == Reason::NoPoints {
            std::ptr::null()
        } else {
            point.as_ptr()
        };
        match function {
            Function::MapGrid(Dim::One) => gl.glMapGrid1f(0, 0.0, 1.0),
            Function::MapGrid(Dim::Two) => gl.glMapGrid2f(0, 0.0, 1.0, 0, 0.0, 1.0),
            Function::EvalMesh(Dim::One) => gl.glEvalMesh1(0, 0, 0),
            Function::EvalMesh(Dim::Two) => gl.glEvalMesh2(0, 0, 0, 0, 0),
            // SAFETY: there is one control point, or Mesa refuses the null pointer.
            Function::Map(Dim::One) => unsafe {
                gl.glMap1f(target(gl::MAP1_COLOR_4), 0.0, end, stride, order, points);
            },
            // SAFETY: there is one control point.
            Function::Map(Dim::Two) => unsafe {
                let target = target(gl::MAP2_COLOR_4);
                gl.glMap2f(target, 0.0, end, stride, order, 0.0, 1.0, 4, 1, points);
            },
            // SAFETY: there is no query 0, so nothing is written.
            Function::GetMap => unsafe {
                gl.glGetMapfv(target(gl::MAP1_COLOR_4), 0, point.as_mut_ptr());
            },
            Function::Enable => gl.glEnable(0),
            Function::Disable => gl.glDisable(0),
        }
    }
}
