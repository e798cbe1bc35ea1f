//! The queries that we answer from our own state.

use super::Context;
use crate::driver::fault::{Fault, Function, Reason};
use crate::eval::Dim;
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
        match name {
            gl::MAP1_GRID_SEGMENTS => Some(Self::Segments(Dim::One)),
            gl::MAP2_GRID_SEGMENTS => Some(Self::Segments(Dim::Two)),
            gl::MAP1_GRID_DOMAIN => Some(Self::Domain(Dim::One)),
            gl::MAP2_GRID_DOMAIN => Some(Self::Domain(Dim::Two)),
            gl::MAX_EVAL_ORDER => Some(Self::MaxOrder),
            gl::LIST_INDEX => Some(Self::ListIndex),
            gl::LIST_MODE => Some(Self::ListMode),
            _ => Switch::parse(name).map(Self::Switch),
        }
    }
}

impl Context {
    /// Gives `put` each value. Returns false in a batch, where the driver has an error to raise.
    pub fn answer(&mut self, query: Query, mut put: impl FnMut(f64)) -> bool {
        if self.executor.in_batch {
            return false;
        }
        self.executor.freshen();
        let state = &self.executor.state;
        let axes = |dim: Dim| &state.grids[dim as usize].axes[..dim.count()];
        let list = self.recorder.as_ref();
        match query {
            Query::Segments(dim) => axes(dim).iter().for_each(|axis| put(axis.segments.into())),
            Query::Domain(dim) => axes(dim)
                .iter()
                .flat_map(|axis| [axis.from, axis.to])
                .for_each(put),
            Query::Switch(switch) => put(state.switches.has(switch).into()),
            Query::MaxOrder => put(self.executor.caps.max_order as f64),
            Query::ListIndex => put(list.map_or(0, |list| list.name).into()),
            Query::ListMode => put(list.map_or(0, |list| list.mode).into()),
        }
        true
    }

    /// `glGetMap`.
    pub fn describe_map(&mut self, target: u32, query: u32, put: impl FnMut(f64)) {
        let executor = &mut self.executor;
        if !executor.admits(Function::GetMap) {
            return;
        }
        let Some(target) = Target::parse(target) else {
            return executor.fail(Fault(Function::GetMap, Reason::Target));
        };
        executor.fetch_maps();
        let (map, axes) = (executor.maps.get(target), target.dim().count());
        match query {
            gl::ORDER => map.net.orders()[..axes]
                .iter()
                .map(|&order| order as f64)
                .for_each(put),
            gl::DOMAIN => map.domains[..axes]
                .iter()
                .flat_map(|d| [d.0, d.1])
                .map(f64::from)
                .for_each(put),
            gl::COEFF => {
                let values = map
                    .net
                    .points()
                    .flat_map(|point| point.into_iter().take(target.size()));
                values.map(f64::from).for_each(put);
            }
            _ => executor.fail(Fault(Function::GetMap, Reason::Query)),
        }
    }
}
