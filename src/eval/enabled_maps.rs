//! Evaluates all the enabled maps of a context, each with an evaluator from `gl-eval-core`.

use super::Dim;
use super::grid::{Grid, Span};
use super::map::{Block, MAX_ORDER, Map, Maps};
use super::target::{Channel, Switch, Switches, Target};
use crate::sys::memory::Fallible;
use gl_eval_core::internal::kernel::Evaluator;
pub use gl_eval_core::internal::kernel::{Kernel, row_stride};
use gl_eval_core::internal::map::{MapView, Role};

/// The cap on a table of basis weights, in points times order: 2 MiB.
const MAX_WEIGHTS: u64 = 1 << 17;

/// The maps that one evaluation uses: for each channel, the widest that is enabled.
#[derive(Clone, Copy)]
pub struct EnabledMaps<'a> {
    all: &'a Maps,
    switches: Switches,
    dim: Dim,
    vertex: Target,
    auto_normal: bool,
    sizes: [u8; 5],
    /// Automatic normals have length 1, as they do unless a vertex shader is active.
    pub unit_normals: bool,
}

impl<'a> EnabledMaps<'a> {
    /// `None` if no vertex map is enabled.
    #[inline]
    pub fn new(all: &'a Maps, switches: Switches, dim: Dim) -> Option<Self> {
        let vertex = switches.widest(dim, Channel::Vertex)?;
        let auto_normal = dim == Dim::Two && switches.has(Switch::AUTO_NORMAL);
        let mut sizes =
            Channel::ALL.map(|c| switches.widest(dim, c).map_or(0, |it| it.size() as u8));
        sizes[Channel::Normal as usize] |= 3 * u8::from(auto_normal);
        Some(Self {
            all,
            switches,
            dim,
            vertex,
            auto_normal,
            sizes,
            unit_normals: true,
        })
    }

    #[inline]
    fn source(&self, channel: Channel) -> Option<Target> {
        let is_automatic = channel == Channel::Normal && self.auto_normal;
        self.switches
            .widest(self.dim, channel)
            .filter(|_| !is_automatic)
    }

    /// The number of values that they give a channel; 0 if they leave it alone.
    #[inline]
    pub fn size(&self, channel: Channel) -> usize {
        self.sizes[channel as usize].into()
    }

    /// The `size` of each channel.
    #[inline]
    pub fn sizes(&self) -> [u8; 5] {
        self.sizes
    }

    /// The number of channels that they give values.
    #[inline]
    pub fn channels(&self) -> u64 {
        self.sizes.iter().filter(|&&size| size > 0).count() as u64
    }

    /// Whether they give a vertex more than its position.
    #[inline]
    pub fn has_attributes(&self) -> bool {
        self.sizes[..Channel::ATTRIBUTES.len()] != [0; 4]
    }

    #[inline]
    fn map(&self, channel: Channel) -> Option<&'a Map> {
        self.source(channel).map(|target| self.all.get(target))
    }

    #[inline(always)]
    fn view(&self, target: Target, role: Role) -> MapView<'a> {
        let map = self.all.get(target);
        map.net.view(map.domains, role, self.all.revision(target))
    }

    #[inline(always)]
    fn vertex_role(&self) -> Role {
        if self.auto_normal {
            Role::VertexAndNormal {
                rational: self.size(Channel::Vertex) == 4,
                unit: self.unit_normals,
            }
        } else {
            Role::Vertex
        }
    }

    /// Whether the basis tables stay within their cap for a tile with this longest side.
    #[inline]
    pub fn fits_tables(&self, longest: u64) -> bool {
        let mut orders = Channel::ALL
            .iter()
            .filter_map(|&c| self.map(c))
            .flat_map(|m| m.net.orders());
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
    pub fn output(&self, channel: Channel) -> &[Block] {
        if channel == Channel::Normal && self.auto_normal {
            self.by_channel[Channel::Vertex as usize].normals()
        } else {
            self.by_channel[channel as usize].values()
        }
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
        self.auto_normal = maps.auto_normal;
        for channel in Channel::ATTRIBUTES {
            if let Some(target) = maps.source(channel) {
                let map = maps.view(target, Role::Attribute);
                evaluate(&mut self.by_channel[channel as usize], &map)?;
            }
        }
        let map = maps.view(maps.vertex, maps.vertex_role());
        evaluate(&mut self.by_channel[Channel::Vertex as usize], &map)
    }
}
