//! Cuts a mesh into tiles: rectangles of its grid that are evaluated in one go, and keep its
//! batches whole.

use crate::eval::enabled_maps::{EnabledMaps, row_stride};
use crate::eval::mesh::{Pass, Span};

/// A tile of about this many points stays in the processor's cache until the driver reads it.
const TILE_POINTS: usize = 8192;
/// Neighbouring tiles of a filled mesh evaluate one row twice, so a tile is not made too thin.
const LEAST_LINES: usize = 8;
/// The longest batch with which a tile's indices fit in 16 bits.
const LONGEST_LINE: u64 = (u16::MAX as usize / LEAST_LINES / 4 * 4) as u64;

#[inline]
fn lines_per_tile(line: u64) -> usize {
    (TILE_POINTS / row_stride(line as usize) / 4 * 4).max(LEAST_LINES)
}

/// Whether `tiles` can draw this pass. A `GL_POINTS` pass is a single batch, which may be split between tiles
/// only if `may_cut_points`.
#[inline]
pub fn can_tile(maps: &EnabledMaps, pass: Pass, spans: [Span; 2], may_cut_points: bool) -> bool {
    let [line, lines] = pass.lines(spans);
    line <= LONGEST_LINE && {
        let most = lines_per_tile(line) as u64;
        (pass != Pass::Points || lines <= most || may_cut_points)
            && maps.fits_tables(line.max(lines.min(most)))
    }
}

#[inline]
pub fn tiles(pass: Pass, spans: [Span; 2]) -> impl Iterator<Item = [Span; 2]> {
    pass.bands(spans, lines_per_tile(pass.lines(spans)[0]))
}
