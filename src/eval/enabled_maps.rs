//! Evaluates all the enabled maps of a context, each with an evaluator from `gl-eval-core`.

use super::Dim;
use super::grid::{Grid, Span};
use super::map::{MAX_ORDER, Map, Point};
use super::target::{Channel, Switches, Target};
use crate::sys::float_env::DefaultFloatEnv;
use crate::sys::memory::Fallible;
use gl_eval_core::internal::kernel::Evaluator;
pub use gl_eval_core::internal::kernel::{Kernel, row_stride};
use gl_eval_core::internal::map::{MapView, Role};

/// The cap on a table of basis weights, in points times order: 2 MiB.
const MAX_WEIGHTS: u64 = 1 << 17;

/// The maps that one evaluation uses: for each channel, the widest that is enabled.
#[derive(Clone, Copy)]
pub struct EnabledMaps<'a> {
    maps: [Option<&'a Map>; 5],
    auto_normal: bool,
    sizes: [u8; 5],
    /// Automatic normals have length 1, as they do unless a vertex shader is active.
    pub unit_normals: bool,
}

impl<'a> EnabledMaps<'a> {
    /// `None` if no vertex map is enabled.
    #[inline]
    pub fn new(switches: Switches, dim: Dim, map: impl Fn(Target) -> &'a Map) -> Option<Self> {
        let auto_normal = switches.has_auto_normal(dim);
        let source = |channel| {
            let is_automatic = channel == Channel::Normal && auto_normal;
            switches.widest(dim, channel).filter(|_| !is_automatic)
        };
        switches.draws(dim).then(|| Self {
            maps: Channel::ALL.map(|channel| source(channel).map(&map)),
            auto_normal,
            sizes: switches.sizes(dim),
            unit_normals: true,
        })
    }

    /// See `Switches::sizes`.
    #[inline]
    pub fn sizes(&self) -> [u8; 5] {
        self.sizes
    }

    /// The number of channels that they give values.
    #[inline]
    pub fn channels(&self) -> u64 {
        self.sizes.iter().filter(|&&size| size > 0).count() as u64
    }

    #[inline(always)]
    fn role(&self, channel: Channel) -> Role {
        match channel {
            Channel::Vertex if self.auto_normal => Role::VertexAndNormal {
                rational: self.sizes[channel as usize] == 4,
                unit: self.unit_normals,
            },
            Channel::Vertex => Role::Vertex,
            _ => Role::Attribute,
        }
    }

    /// Whether the basis tables stay within their cap for a tile with this longest side.
    #[inline]
    pub fn fits_tables(&self, longest: u64) -> bool {
        let mut orders = self
            .maps
            .iter()
            .flatten()
            .flat_map(|map| map.net().orders());
        longest * MAX_ORDER as u64 <= MAX_WEIGHTS
            || orders.all(|order| longest * order as u64 <= MAX_WEIGHTS)
    }
}

/// The evaluators of one context. Their tables and buffers grow to fit and are reused.
///
/// `EnabledMaps::fits_tables` caps each table. The caller caps the output.
pub struct Evaluators {
    by_channel: [Evaluator; 5],
    /// The latest normals came from the vertex map.
    auto_normal: bool,
}

impl Evaluators {
    pub fn new(kernel: Kernel) -> Self {
        Self {
            by_channel: Channel::ALL.map(|_| Evaluator::new(kernel)),
            auto_normal: false,
        }
    }

    /// The values from the last `tile`, row after row, or from the last `points`.
    #[inline]
    pub fn output(&self, channel: Channel) -> &[Point] {
        bytemuck::cast_slice(if channel == Channel::Normal && self.auto_normal {
            self.by_channel[Channel::Vertex as usize].normals()
        } else {
            self.by_channel[channel as usize].values()
        })
    }

    /// Evaluates every grid point of a rectangle that is not empty.
    pub fn tile(&mut self, maps: &EnabledMaps, grid: &Grid, spans: [Span; 2]) -> Fallible {
        self.each_map(
            maps,
            #[inline(always)]
            |evaluator, map| evaluator.tile(map, grid, spans),
        )
    }

    /// Evaluates points at any parameters, into `output`, in their order.
    ///
    /// One whose parameters are those of a point of `grid` gets the bits that `tile` gives that.
    pub fn points(&mut self, maps: &EnabledMaps, grid: &Grid, at: &[[f32; 2]]) -> Fallible {
        self.each_map(
            maps,
            #[inline(always)]
            |evaluator, map| evaluator.points(map, Some(grid), at),
        )
    }

    #[inline(always)]
    fn each_map(
        &mut self,
        maps: &EnabledMaps,
        evaluate: impl Fn(&mut Evaluator, &MapView) -> Fallible,
    ) -> Fallible {
        let _env = DefaultFloatEnv::enter();
        self.auto_normal = maps.auto_normal;
        for (channel, evaluator) in Channel::ALL.into_iter().zip(&mut self.by_channel) {
            if let Some(map) = maps.maps[channel as usize] {
                evaluate(evaluator, &map.view(maps.role(channel)))?;
            }
        }
        Ok(())
    }
}
