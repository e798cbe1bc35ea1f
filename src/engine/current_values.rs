//! The one owner of the program's current colour, index, normal and texture coordinates.
//!
//! The rule: **whoever evaluates may overwrite the values that the maps feed, and they are set again
//! before anything else can read them.** That holds for both engines, for meshes and points, in and
//! out of lists. An evaluation goes through four steps here:
//!
//! 1. `protect` learns the values, outside a batch. A query stalls a threaded driver, so each value
//!    is asked for once, and followed from then on through `send` and `track`.
//! 2. `overwrite` comes before evaluated vertices.
//! 3. `restore` comes before a plain vertex, a call that we cannot read, and `glEnd`.
//! 4. `finish` comes after the batch or the mesh.
//!
//! Mesa goes wrong if calls for one value mix sizes (`Workarounds::buffers_vertex_calls`). So from
//! `overwrite` to `finish`, we never set a value with fewer components than it has had.

use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::vertex_call::VertexCall;
use crate::eval::grid::Grid;
use crate::eval::target::Channel;
use crate::gl;

const DEFAULTS: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

/// A bit for each channel that has a size.
#[inline]
fn channels(sizes: [u8; 5]) -> u8 {
    (0..4).fold(0, |all, n| all | u8::from(sizes[n] > 0) << n)
}

#[inline]
fn each(mut channels: u8) -> impl Iterator<Item = Channel> {
    std::iter::from_fn(move || {
        let lowest = Channel::ATTRIBUTES.get(channels.trailing_zeros() as usize);
        channels &= channels.wrapping_sub(1);
        lowest.copied()
    })
}

pub struct CurrentValues {
    gl: Driver,
    caps: Caps,
    values: [VertexCall; 4],
    /// A bit for each of `values` that is valid. Callers must report every change, or call `forget`.
    known: u8,
    /// A bit for each value that the driver may no longer have.
    overwritten: u8,
    /// A bit for each value that has been overwritten since the last `finish`.
    used: u8,
    /// Since the last `finish`: the most texture components in any call, and the fewest in any map.
    texture_sizes: (u8, u8),
    /// The size of the texture map at the last `overwrite`.
    texture_map_size: u8,
    /// We have made Mesa draw its waiting vertices, and the program has drawn no batch since.
    has_flushed: bool,
}

impl CurrentValues {
    pub fn unknown(gl: Driver, caps: Caps) -> Self {
        Self {
            gl,
            caps,
            values: Channel::ATTRIBUTES.map(|channel| VertexCall::setting(channel, DEFAULTS)),
            known: 0,
            overwritten: 0,
            used: 0,
            texture_sizes: (0, 4),
            texture_map_size: 0,
            has_flushed: false,
        }
    }

    #[inline]
    pub fn knows_any(&self) -> bool {
        self.known != 0
    }

    /// Whether `restore` has anything to do.
    #[inline]
    pub fn is_overwritten(&self) -> bool {
        self.overwritten != 0
    }

    #[inline]
    pub fn forget(&mut self) {
        (self.known, self.overwritten) = (0, 0);
    }

    /// Asks for the values that maps of these sizes feed, unless we know them. Only outside a batch.
    #[inline]
    pub fn protect(&mut self, sizes: [u8; 5]) {
        let unknown = channels(sizes) & !self.known;
        if unknown != 0 {
            self.query(unknown);
        }
    }

    #[cold]
    fn query(&mut self, channels: u8) {
        for channel in each(channels) {
            let value = self.gl.current(&self.caps, channel);
            self.values[channel as usize] = VertexCall::setting(channel, value);
            self.known |= 1 << channel as u8;
        }
    }

    /// The driver is about to get vertices from maps of these sizes.
    #[inline]
    pub fn overwrite(&mut self, sizes: [u8; 5]) {
        let (fed, size) = (
            channels(sizes) & self.known,
            sizes[Channel::Texture as usize],
        );
        if (fed, size) != (self.overwritten, self.texture_map_size) {
            self.change_maps(fed, size);
        }
    }

    /// One batch may have points of both dimensions, whose maps differ. `size` is the texture map's.
    fn change_maps(&mut self, fed: u8, size: u8) {
        self.restore_only(self.overwritten & !fed);
        (self.overwritten, self.used, self.texture_map_size) = (fed, self.used | fed, size);
        if fed >> Channel::Texture as u8 != 0 {
            let (most, fewest) = self.texture_sizes;
            self.texture_sizes = (most.max(self.texture_size()).max(size), fewest.min(size));
            // The coordinates that the map lacks must not show in its vertices.
            if self.texture_sizes.0 > size {
                self.gl
                    .set_value(Channel::Texture, self.texture_sizes.0, &DEFAULTS);
            }
        }
    }

    /// How many of the current texture coordinates a call must give.
    fn texture_size(&self) -> u8 {
        let values = self.values[Channel::Texture as usize].values;
        let differs = |&n: &usize| values[n] != DEFAULTS[n].into();
        (1..4).rfind(differs).unwrap_or(0) as u8 + 1
    }

    #[inline]
    pub fn restore(&mut self) {
        if self.is_overwritten() {
            self.restore_only(self.overwritten);
        }
    }

    fn restore_only(&mut self, channels: u8) {
        self.overwritten &= !channels;
        for channel in each(channels) {
            let call = &self.values[channel as usize];
            match channel {
                Channel::Color => self.gl.set_value(channel, 4, &(call.floats)(call)),
                Channel::Texture => {
                    let size = self.texture_size().max(self.texture_sizes.0);
                    self.texture_sizes.0 = size;
                    self.gl.set_value(channel, size, &call.as_floats());
                }
                _ => call.send(self.gl),
            }
        }
    }

    /// Gives the driver a vertex call of the program's.
    #[inline]
    pub fn send(&mut self, call: &VertexCall) {
        let Some(channel) = call.channel() else {
            self.restore();
            return call.send(self.gl);
        };
        let bit = 1 << channel as u8;
        self.values[channel as usize] = *call;
        if self.used & self.known & bit != 0 {
            self.restore_only(bit);
        } else {
            call.send(self.gl);
        }
    }

    /// Whether `send` would pass a call on as it is, so that the caller may `track` it and do that.
    #[inline(always)]
    pub fn is_at_rest(&self) -> bool {
        self.used | self.overwritten == 0
    }

    /// The driver gets a vertex call from elsewhere, such as a list.
    #[inline(always)]
    pub fn track(&mut self, call: &VertexCall) {
        if let Some(channel) = call.channel() {
            self.values[channel as usize] = *call;
        }
    }

    /// Ends an evaluation, outside a batch. `grid` is one that the driver has.
    #[inline]
    pub fn finish(&mut self, grid: &Grid) {
        self.restore();
        let (most, fewest) = std::mem::replace(&mut self.texture_sizes, (0, 4));
        self.used = 0;
        // Mesa forgets the sizes that it has seen as it draws its vertices.
        if most > fewest {
            self.flush_vertices(grid);
        }
    }

    /// Makes Mesa draw the vertices that wait, by setting a `grid` that it has already.
    #[inline]
    pub fn flush_vertices(&mut self, grid: &Grid) {
        if self.caps.workarounds.buffers_vertex_calls {
            self.gl.set_grid(grid);
            self.has_flushed = true;
        }
    }

    /// The program has ended a batch, so vertices wait in Mesa just as they would without us.
    #[inline]
    pub fn note_batch(&mut self) {
        self.has_flushed = false;
    }

    /// Comes before each `glPushAttrib` and `glPopAttrib`. `saved` gives the bits on the stack.
    ///
    /// Mesa's pop restores only what it has noticed to change. It notices the current values and the
    /// material as it draws waiting vertices, and we have left it none. A query makes it look too.
    #[inline]
    pub fn before_push_or_pop(&self, saved: impl FnOnce() -> u32) {
        if self.has_flushed && saved() & (gl::CURRENT_BIT | gl::LIGHTING_BIT) != 0 {
            self.gl.floats(gl::CURRENT_COLOR);
        }
    }
}
