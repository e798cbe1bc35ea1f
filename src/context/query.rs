//! The queries that we answer from our own state.

use crate::eval::Dim;
use crate::eval::map::Map;
use crate::eval::target::{Switch, Target};
use crate::gl;
use crate::state::Attributes;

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

    /// Gives `put` each value. `list` is the name and mode of the one being compiled.
    pub fn answer(
        self,
        state: &Attributes,
        max_order: usize,
        list: (u32, u32),
        mut put: impl FnMut(f64),
    ) {
        let axes = |dim: Dim| state.grids[dim as usize].axes[..dim.count()].iter();
        match self {
            Self::Segments(dim) => axes(dim).for_each(|axis| put(axis.segments.into())),
            Self::Domain(dim) => axes(dim)
                .flat_map(|axis| [axis.from, axis.to])
                .for_each(put),
            Self::Switch(switch) => put(state.switches.has(switch).into()),
            Self::MaxOrder => put(max_order as f64),
            Self::ListIndex => put(list.0.into()),
            Self::ListMode => put(list.1.into()),
        }
    }
}

/// Gives `put` each value of a `glGetMap`. Returns whether there is such a query.
pub fn describe_map(target: Target, map: &Map, name: u32, put: impl FnMut(f64)) -> bool {
    let axes = target.dim().count();
    match name {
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
        _ => return false,
    }
    true
}
