//! Driver calls in our own types.

use super::Driver;
use super::caps::Caps;
use crate::eval::Dim;
use crate::eval::grid::{Axis, Coord, Grid};
use crate::eval::map::{Domain, MAX_ORDER, Map, Point};
use crate::eval::target::{Channel, Switch, Target};
use crate::gl::{self, Query};
use crate::sys::memory::{Fallible, TryVec};
use crate::usage::usage;

impl Driver {
    /// The first value of a query.
    #[inline]
    pub fn integer(self, name: Query) -> i32 {
        self.integers(name, 0)[0]
    }

    /// A value that the driver does not write stays `unanswered`.
    #[inline]
    fn integers(self, name: Query, unanswered: i32) -> [i32; 4] {
        let mut values = [unanswered; 4];
        // SAFETY: a `Query` has at most four values.
        unsafe { self.glGetIntegerv(name.code(), values.as_mut_ptr()) };
        values
    }

    /// A query of one value that is never negative. `None` if the driver refuses it.
    pub fn try_integer(self, name: Query) -> Option<i32> {
        Some(self.integers(name, -1)[0]).filter(|&value| value >= 0)
    }

    pub fn floats(self, name: Query) -> [f32; 4] {
        let mut values = [0.0; 4];
        // SAFETY: a `Query` has at most four values.
        unsafe { self.glGetFloatv(name.code(), values.as_mut_ptr()) };
        values
    }

    /// The shader program in use. Mesa's glthread answers `glGetIntegerv` from a copy of its own,
    /// which changes when `glUseProgram` is compiled and not when that list is called.
    pub fn current_program(self) -> u32 {
        let mut name = 0.0;
        // SAFETY: this query has one value.
        unsafe { self.glGetDoublev(gl::CURRENT_PROGRAM.code(), &raw mut name) };
        name as u32
    }

    #[inline]
    pub fn is_enabled(self, cap: u32) -> bool {
        self.glIsEnabled(cap) != 0
    }

    pub fn set_switch(self, switch: Switch, on: bool) {
        if on {
            self.glEnable(switch.code())
        } else {
            self.glDisable(switch.code())
        }
    }

    #[inline]
    pub fn eval_coord(self, coord: Coord) {
        let [u, v] = coord.at;
        match (coord.dim, coord.double) {
            (Dim::One, false) => self.glEvalCoord1f(u as f32),
            (Dim::One, true) => self.glEvalCoord1d(u),
            (Dim::Two, false) => self.glEvalCoord2f(u as f32, v as f32),
            (Dim::Two, true) => self.glEvalCoord2d(u, v),
        }
    }

    pub fn set_grid(self, grid: &Grid) {
        let [u, v] = grid.axes;
        let [u1, u2, v1, v2] = [u.from, u.to, v.from, v.to];
        match (grid.dim, grid.double) {
            (Dim::One, false) => self.glMapGrid1f(u.segments, u1 as f32, u2 as f32),
            (Dim::One, true) => self.glMapGrid1d(u.segments, u1, u2),
            (Dim::Two, false) => self.glMapGrid2f(
                u.segments, u1 as f32, u2 as f32, v.segments, v1 as f32, v2 as f32,
            ),
            (Dim::Two, true) => self.glMapGrid2d(u.segments, u1, u2, v.segments, v1, v2),
        }
    }

    /// `None` if the driver does not answer.
    pub fn grid(self, dim: Dim) -> Option<Grid> {
        let [segments, domain] = gl::GRID_QUERIES[dim as usize];
        let (segments, ends) = (self.integers(segments, 0), self.floats(domain));
        let mut grid = Grid::initial(dim);
        for n in 0..dim.count() {
            grid.axes[n] = Axis::new(segments[n], ends[2 * n].into(), ends[2 * n + 1].into());
        }
        grid.is_valid().then_some(grid)
    }

    pub fn set_map(self, target: Target, map: &Map) {
        let [Domain(u1, u2), Domain(v1, v2)] = map.domains();
        let [m, n] = map.net().orders().map(|order| order as i32);
        let (points, row) = (
            map.net().blocks().as_ptr().cast(),
            16 * map.net().pitch() as i32,
        );
        // SAFETY: the net holds `n` rows of `m` points, at these strides.
        unsafe {
            match target.dim() {
                Dim::One => self.glMap1f(target.code(), u1, u2, 4, m, points),
                Dim::Two => self.glMap2f(target.code(), u1, u2, 4, m, v1, v2, row, n, points),
            }
        }
    }

    /// Leaves `map` alone if the driver does not answer, or has an order that we do not take.
    pub fn read_map(self, target: Target, map: &mut Map) -> Fallible {
        let (mut orders, mut ends) = ([0, 1], [0.0, 1.0, 0.0, 1.0]);
        // SAFETY: a map has at most two orders and four ends.
        unsafe {
            self.glGetMapiv(target.code(), gl::ORDER, orders.as_mut_ptr());
            self.glGetMapfv(target.code(), gl::DOMAIN, ends.as_mut_ptr());
        }
        let orders = orders.map(|order| order as usize);
        if !orders.iter().all(|order| (1..=MAX_ORDER).contains(order)) {
            return Ok(());
        }
        let (mut values, size) = (Vec::new(), target.size());
        values.try_resize(orders[0] * orders[1] * size, 0.0)?;
        // SAFETY: there is room for every value of every control point.
        unsafe { self.glGetMapfv(target.code(), gl::COEFF, values.as_mut_ptr()) };
        let domains = [Domain(ends[0], ends[1]), Domain(ends[2], ends[3])];
        map.fill(domains, orders, |i, j| {
            let mut point = [0.0, 0.0, 0.0, 1.0];
            point[..size].copy_from_slice(&values[(i * orders[1] + j) * size..][..size]);
            point
        })
    }

    /// Whether polygons are drawn as outlines or points, or with smoothed edges.
    pub fn shows_polygon_edges(self) -> bool {
        self.integers(gl::POLYGON_MODE, 0)[..2] != [gl::FILL as i32; 2]
            || self.is_enabled(gl::POLYGON_SMOOTH)
    }

    /// An empty `glCallLists`. It does nothing, but the driver cannot merge calls across it, and
    /// carries out a list that it has put off.
    pub fn separate_calls(self) {
        // SAFETY: no offset is read.
        unsafe { self.glCallLists(0, gl::UNSIGNED_INT, std::ptr::dangling::<u32>().cast()) };
    }

    /// The current value of one of `Channel::ATTRIBUTES`.
    pub fn current(self, caps: &Caps, channel: Channel) -> Point {
        match channel {
            Channel::Color => self.floats(gl::CURRENT_COLOR),
            Channel::Index => self.floats(gl::CURRENT_INDEX),
            Channel::Normal => self.floats(gl::CURRENT_NORMAL),
            _ => self.on_first_texture_unit(caps, || self.floats(gl::CURRENT_TEXTURE_COORDS)),
        }
    }

    /// The active texture unit, if it is not the first.
    #[inline]
    pub fn other_texture_unit(self, caps: &Caps) -> Option<u32> {
        let unit = (caps.texture_units > 0 && usage().may_select_texture_units())
            .then(|| self.integer(gl::ACTIVE_TEXTURE) as u32);
        unit.filter(|&unit| unit > gl::TEXTURE0)
    }

    pub fn on_first_texture_unit<R>(self, caps: &Caps, action: impl FnOnce() -> R) -> R {
        let Some(unit) = self.other_texture_unit(caps) else {
            return action();
        };
        self.glActiveTexture(gl::TEXTURE0);
        let result = action();
        self.glActiveTexture(unit);
        result
    }
}
