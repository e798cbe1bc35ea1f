//! The queries that we answer from our own state.

use super::Context;
use crate::driver::invalid_call::{Function, InvalidCall, Reason};
use crate::eval::Dim;
use crate::eval::map::{Map, Point};
use crate::eval::target::{Switch, Target};
use crate::gl;

#[derive(Clone, Copy)]
pub enum Query {
    Segments(Dim),
    Domain(Dim),
    Switch(Switch),
    MaxOrder,
    ListIndex,
    ListMode,
}

impl Query {
    #[inline]
    pub fn parse(name: u32) -> Option<Self> {
        let ours = [
            (gl::MAP1_GRID_SEGMENTS, Self::Segments(Dim::One)),
            (gl::MAP2_GRID_SEGMENTS, Self::Segments(Dim::Two)),
            (gl::MAP1_GRID_DOMAIN, Self::Domain(Dim::One)),
            (gl::MAP2_GRID_DOMAIN, Self::Domain(Dim::Two)),
            (gl::MAX_EVAL_ORDER, Self::MaxOrder),
            (gl::LIST_INDEX, Self::ListIndex),
            (gl::LIST_MODE, Self::ListMode),
        ];
        let found = ours.into_iter().find(|it| it.0.code() == name);
        (found.map(|it| it.1)).or_else(|| Switch::parse(name).map(Self::Switch))
    }
}

impl Context {
    /// `glGetError`.
    pub fn error(&mut self) -> u32 {
        self.state.take_error()
    }

    /// `glGet`: gives `put` each value. In a batch it is left to the driver, which has an error to
    /// raise.
    pub fn answer(&mut self, query: Query, mut put: impl FnMut(f64)) -> bool {
        if self.state.in_batch() {
            return false;
        }
        let list = self
            .recorder
            .as_ref()
            .map_or((0, 0), |list| (list.name, list.mode));
        let (max_order, state) = (self.max_order(), self.state.attributes());
        let axes = |dim: Dim| state.grids[dim as usize].axes[..dim.count()].iter();
        match query {
            Query::Segments(dim) => axes(dim).for_each(|axis| put(axis.segments.into())),
            Query::Domain(dim) => axes(dim)
                .flat_map(|axis| [axis.from, axis.to])
                .for_each(put),
            Query::Switch(switch) => put(state.switches.has(switch).into()),
            Query::MaxOrder => put(max_order as f64),
            Query::ListIndex => put(list.0.into()),
            Query::ListMode => put(list.1.into()),
        }
        true
    }

    /// `glGetMap`.
    pub fn describe_map(&mut self, target: Target, name: u32, put: impl FnMut(f64)) {
        let state = &mut self.state;
        if state.require_outside_batch(Function::GetMap)
            && !describe_map(target, state.map(target), name, put)
        {
            state.raise(InvalidCall(Function::GetMap, Reason::Query));
        }
    }
}

/// Gives `put` each value of a `glGetMap`. Returns whether there is such a query.
fn describe_map(target: Target, map: &Map, name: u32, put: impl FnMut(f64)) -> bool {
    let axes = target.dim().count();
    let (orders, domains) = (&map.net().orders()[..axes], &map.domains()[..axes]);
    let ends = domains.iter().flat_map(|domain| [domain.0, domain.1]);
    let values = |point: Point| point.into_iter().take(target.size()).map(f64::from);
    match name {
        gl::ORDER => orders.iter().map(|&order| order as f64).for_each(put),
        gl::DOMAIN => ends.map(f64::from).for_each(put),
        gl::COEFF => map.net().points().flat_map(values).for_each(put),
        _ => return false,
    }
    true
}
