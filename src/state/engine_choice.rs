//! Decides, once for each mesh or batch, who evaluates it.

use super::State;
use super::dirty::StateBits;
use crate::engine::Engine;
use crate::eval::Dim;
use crate::eval::target::Channel;

impl State {
    /// Returns the context's engine, or native if the driver cannot evaluate these maps for forward. `dims`
    /// are the dimensions whose maps the draw may use. The shadow attributes must be up to date.
    #[inline]
    pub(super) fn choose_engine(&self, dims: &[Dim]) -> Engine {
        match Engine::of(&self.caps) {
            Engine::Forward if dims.iter().all(|&dim| self.driver_can_evaluate(dim)) => {
                Engine::Forward
            }
            _ => Engine::Native,
        }
    }

    #[inline]
    fn driver_can_evaluate(&self, dim: Dim) -> bool {
        let switches = self.shadow.attributes().switches;
        // We always copy a map of order 1, so a map that is stale in our copy has another order.
        let has_order_one = |target| {
            !self.shadow.is_stale(StateBits::map(target))
                && self.shadow.map(target).net().orders().contains(&1)
        };
        let misplaces_vertices = self.caps.workarounds.misplaces_vertices_of_order_one
            && switches.has_auto_normal(dim)
            && (switches.widest(dim, Channel::Vertex)).is_some_and(has_order_one);
        !misplaces_vertices
            && !self
                .shadow
                .withheld_maps()
                .intersects(StateBits::enabled_maps(switches))
    }
}
