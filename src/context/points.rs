//! Single points, in the program's own batches.

use super::executor::Executor;
use super::watch::Watch;
use crate::engine::Engine;
use crate::engine::current::{Current, Value};
use crate::eval::Dim;
use crate::eval::grid::Coord;
use crate::eval::kernel::Patch;
use crate::eval::target::{Channel, Switch};
use crate::sys::float_env::DefaultFloatEnv;
use crate::sys::log::{self, say};

/// What the native engine must know in the program's own batch, where it cannot ask.
pub struct NativeBatch {
    current: Current,
    unit_normals: bool,
    _watch: Watch,
}

impl Executor {
    /// Gets ready for a batch that may evaluate points, under `any_maps` or those now enabled.
    pub fn prepare_batch(&mut self, any_maps: bool) {
        if self.engine() == Engine::Forward {
            return self.mirror();
        }
        self.fetch_maps();
        let switches = self.state.switches;
        let auto_normal = switches.has(Switch::AUTO_NORMAL);
        let overwritten = |channel| {
            any_maps
                || channel == Channel::Normal && auto_normal
                || Dim::BOTH
                    .iter()
                    .any(|&dim| switches.widest(dim, channel).is_some())
        };
        self.native_batch = Some(NativeBatch {
            current: Current::read(self.gl, &self.caps, overwritten),
            unit_normals: !((any_maps || auto_normal) && self.gl.shading(&self.caps).vertex),
            _watch: Watch::start(),
        });
    }

    pub fn note_current(&mut self, channel: Channel, value: Value) {
        if let Some(batch) = &mut self.native_batch {
            batch.current.set(channel, value);
        }
    }

    #[inline]
    pub(super) fn coord(&mut self, coord: Coord) {
        if !self.in_batch || !self.state.switches.draws(coord.dim) {
            self.explain_idle_point(coord.dim);
            // Even without a vertex, Mesa's `glEvalCoord` may lose current values.
            if !self.bypassed && !self.stale && !self.state.switches.draws(coord.dim) {
                return;
            }
        } else {
            log::POINTS.count();
            if self.native_batch.is_some() {
                return self.native_coord(coord);
            }
        }
        if self.caps.evaluator {
            self.gl.eval_coord(coord);
        }
    }

    fn native_coord(&mut self, coord: Coord) {
        let patch = Patch::new(&self.maps, self.state.switches, coord.dim);
        if let (Some(batch), Some(mut patch)) = (&self.native_batch, patch) {
            let _env = DefaultFloatEnv::enter();
            patch.unit_normals = batch.unit_normals;
            let drawn = self.native.point(
                &patch,
                &self.state.grids[coord.dim as usize],
                coord.at,
                &batch.current,
            );
            self.check(drawn);
        }
    }

    #[cold]
    fn explain_idle_point(&self, dim: Dim) {
        let n = dim.count();
        if self.in_batch {
            say!(
                Debug,
                "glEvalCoord{n} or glEvalPoint{n}: no {n}D vertex map is enabled"
            );
        } else {
            say!(
                Debug,
                "glEvalCoord{n} or glEvalPoint{n}: called outside glBegin and glEnd"
            );
        }
    }
}
