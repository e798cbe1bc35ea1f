//! Evaluated tiles of the maps that lists set, kept for the next call of the list.

use crate::eval::grid::Grid;
use crate::eval::kernel::{Patch, Tessellator, row_stride};
use crate::eval::map::Block;
use crate::eval::mesh::Span;
use crate::eval::target::Channel;
use crate::sys::memory::{Fallible, TryVec};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// The cap: 8 MiB of values in all, in at most so many tiles.
const MOST_BLOCKS: usize = (8 << 20) / size_of::<Block>();
const MOST_TILES: usize = 4096;
/// A full cache takes no more, since a scene too large for it would only churn it. It is emptied
/// after this many misses, so that the lists of an earlier scene do not stay for good.
const PATIENCE: usize = 64 * MOST_TILES;

/// All that a tile's values depend on.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    maps: [u64; 5],
    ends: [[u64; 2]; 2],
    counts: [[i32; 3]; 2],
    flags: [bool; 3],
}

impl Key {
    #[inline]
    fn new(patch: &Patch, grid: &Grid, spans: [Span; 2]) -> Option<Self> {
        Some(Self {
            maps: patch.listed_maps()?,
            ends: grid
                .axes
                .map(|axis| [axis.from.to_bits(), axis.to.to_bits()]),
            counts: [0, 1].map(|n| [grid.axes[n].segments, spans[n].first, spans[n].last]),
            flags: [
                grid.double,
                patch.size(Channel::Normal) > 0,
                patch.unit_normals,
            ],
        })
    }
}

#[derive(Default)]
pub struct TileCache {
    /// Where each tile starts in `blocks`, with one channel after another.
    starts: FxHashMap<Key, usize>,
    blocks: Vec<Block>,
    misses: usize,
    /// Hashes of tiles that have been drawn once. A list that is compiled anew for each frame would
    /// fill the cache for nothing.
    seen: Vec<u32>,
}

impl TileCache {
    /// Each channel's values, from here or else from the tessellator.
    #[inline]
    pub fn get<'a>(
        &'a mut self,
        tessellator: &'a mut Tessellator,
        patch: &Patch,
        grid: &Grid,
        spans: [Span; 2],
    ) -> Fallible<[&'a [Block]; 5]> {
        let key = Key::new(patch, grid, spans);
        let lengths = || {
            let blocks = row_stride(spans[0].len() as usize) / 4 * spans[1].len() as usize;
            Channel::ALL.map(|channel| blocks * usize::from(patch.size(channel) > 0))
        };
        if let Some(&start) = key.as_ref().and_then(|key| self.starts.get(key)) {
            let mut rest = &self.blocks[start..];
            return Ok(lengths().map(|length| rest.split_off(..length).unwrap_or_default()));
        }
        tessellator.tile(patch, grid, spans)?;
        let values = Channel::ALL.map(|channel| tessellator.output(channel));
        if let Some(key) = key.filter(|key| self.has_seen(key)) {
            self.keep(key, values, lengths());
        }
        Ok(values)
    }

    fn has_seen(&mut self, key: &Key) -> bool {
        let hash = FxBuildHasher.hash_one(key) as u32;
        self.seen.try_resize(MOST_TILES, 0).is_ok()
            && std::mem::replace(&mut self.seen[hash as usize % MOST_TILES], hash) == hash
    }

    fn keep(&mut self, key: Key, values: [&[Block]; 5], lengths: [usize; 5]) {
        let start = self.blocks.len();
        let end = start + lengths.iter().sum::<usize>();
        if end > MOST_BLOCKS || self.starts.len() == MOST_TILES {
            self.misses += 1;
            if self.misses == PATIENCE {
                *self = Self::default();
            }
        } else if self
            .blocks
            .try_reserve_exact(end.next_power_of_two() - start)
            .is_ok()
            && self.starts.try_reserve(1).is_ok()
        {
            for (values, length) in values.into_iter().zip(lengths) {
                self.blocks.extend_from_slice(&values[..length]);
            }
            self.starts.insert(key, start);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::Dim;
    use crate::eval::grid::Axis;
    use crate::eval::kernel::Kernel;
    use crate::eval::map::{Map, Maps};
    use crate::eval::target::{Switch, Switches, Target};
    use proptest::prelude::*;

    fn color_target() -> Target {
        Target::parse(crate::gl::MAP2_COLOR_4).unwrap()
    }

    /// `GL_MAP2_VERTEX_3` or `GL_MAP2_VERTEX_4`.
    fn vertex_target(rational: bool) -> Target {
        Target::parse(crate::gl::MAP2_COLOR_4 + 7 + u32::from(rational)).unwrap()
    }

    fn listed(seed: usize) -> Map {
        let mut map = Map::for_list();
        let point = |i, j| [i, j, (seed + 3 * i * j) % 7, 1].map(|x| x as f32);
        map.net.fill([3, 3], point).unwrap();
        map
    }

    fn bits(values: &[Block], count: usize) -> Vec<u32> {
        let floats = values[..count]
            .iter()
            .flat_map(|block| block.0.as_flattened());
        floats.map(|value| value.to_bits()).collect()
    }

    proptest! {
        #[test]
        fn a_tile_has_the_tessellators_bits_whatever_was_drawn_before(
            draws in prop::collection::vec((0..3usize, 0..3usize, 1..3, 0..2, any::<[bool; 5]>()), 1..60),
        ) {
            let (lists, mut maps) = ([0, 1, 2].map(listed), Maps::initial().unwrap());
            let [mut used, mut fresh] = [(); 2].map(|()| Tessellator::new(Kernel::best()));
            let mut cache = TileCache::default();
            for (shape, color, segments, first, [colored, normals, unit, rational, wide]) in draws {
                let (vertex, mut switches) = (vertex_target(rational), Switches::default());
                maps.edit(vertex).copy_from(&lists[shape]).unwrap();
                maps.edit(color_target()).copy_from(&lists[color]).unwrap();
                switches.set(vertex.into(), true);
                switches.set(color_target().into(), colored);
                switches.set(Switch::AUTO_NORMAL, normals);
                let mut patch = Patch::new(&maps, switches, Dim::Two).unwrap();
                patch.unit_normals = unit;
                let axes = [Axis::new(segments, 0.0, if wide { 2.0 } else { 1.0 }), Axis::UNIT];
                let grid = Grid { dim: Dim::Two, double: false, axes };
                let spans = [Span::new(first, first + 3), Span::new(0, 1)];
                cache.get(&mut used, &patch, &grid, spans).unwrap();
                let values = cache.get(&mut used, &patch, &grid, spans).unwrap();
                fresh.tile(&patch, &grid, spans).unwrap();
                for channel in Channel::ALL.into_iter().filter(|&c| patch.size(c) > 0) {
                    prop_assert_eq!(bits(values[channel as usize], 2), bits(fresh.output(channel), 2));
                }
            }
            prop_assert!(!cache.starts.is_empty());
        }
    }

    #[test]
    fn it_stays_within_its_cap() {
        let (mut maps, mut cache) = (Maps::initial().unwrap(), TileCache::default());
        let mut tessellator = Tessellator::new(Kernel::best());
        let (vertex, mut switches) = (vertex_target(false), Switches::default());
        switches.set(vertex.into(), true);
        for side in [0, 63] {
            for seed in 0..if side == 0 { MOST_TILES + 9 } else { 200 } {
                maps.edit(vertex).copy_from(&listed(seed)).unwrap();
                let patch = Patch::new(&maps, switches, Dim::Two).unwrap();
                let (grid, spans) = (Grid::initial(Dim::Two), [Span::new(0, side); 2]);
                for _ in 0..2 {
                    cache.get(&mut tessellator, &patch, &grid, spans).unwrap();
                }
            }
            assert!(cache.misses > 0 && cache.starts.len() <= MOST_TILES);
            assert!(std::mem::take(&mut cache).blocks.capacity() <= MOST_BLOCKS);
        }
    }
}
