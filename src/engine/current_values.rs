//! The program's current colour, index, normal and texture coordinates, which an evaluation must
//! leave as they were.

use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::vertex_call::VertexCall;
use crate::eval::enabled_maps::EnabledMaps;
use crate::eval::target::Channel;
use crate::gl;

/// A shadow copy of those values. A query stalls a threaded driver, so each is asked for once, and
/// then tracked. Whoever keeps this must tell it of every change, or have it `forget`.
pub struct CurrentValues {
    /// A bit for each of `values` that is valid.
    known: u8,
    /// Those that are the program's own calls, which may have fewer than four values.
    tracked: u8,
    values: [VertexCall; 4],
}

impl CurrentValues {
    pub fn unknown() -> Self {
        let values = Channel::ATTRIBUTES.map(|channel| VertexCall::setting(channel, [0.0; 4]));
        Self {
            known: 0,
            tracked: 0,
            values,
        }
    }

    #[inline]
    pub fn knows_any(&self) -> bool {
        self.known != 0
    }

    #[inline]
    fn knows(&self, channel: Channel) -> bool {
        self.known >> channel as u8 & 1 != 0
    }

    #[inline]
    pub fn forget(&mut self) {
        self.known = 0;
    }

    /// A pop has restored the state of this mask.
    #[inline]
    pub fn pop(&mut self, mask: u32) {
        if mask & gl::CURRENT_BIT != 0 {
            self.forget();
        }
    }

    /// Asks for those that `maps` overwrite, unless we know them. Only outside a batch.
    #[inline]
    pub fn query(&mut self, gl: Driver, caps: &Caps, maps: &EnabledMaps) {
        for channel in Channel::ATTRIBUTES {
            if maps.size(channel) > 0 && !self.knows(channel) {
                self.values[channel as usize] =
                    VertexCall::setting(channel, gl.current(caps, channel));
                self.known |= 1 << channel as u8;
                self.tracked &= !(1 << channel as u8);
            }
        }
    }

    /// The program has made this call.
    #[inline]
    pub fn track(&mut self, call: &VertexCall) {
        if let Some(channel) = call.channel() {
            self.values[channel as usize] = *call;
            self.tracked |= 1 << channel as u8;
        }
    }

    /// Puts back the values that `maps` overwrite.
    #[inline]
    pub fn restore(&self, gl: Driver, maps: &EnabledMaps) {
        self.restore_if(gl, |channel| maps.size(channel) > 0);
    }

    #[inline]
    pub fn restore_if(&self, gl: Driver, is_lost: impl Fn(Channel) -> bool) {
        for channel in Channel::ATTRIBUTES {
            if self.knows(channel) && is_lost(channel) {
                // Mesa 22's `glColor3f` can leave the alpha of the `glColor4f` before it.
                let has_four = matches!(channel, Channel::Color | Channel::Texture);
                if has_four && self.tracked >> channel as u8 & 1 != 0 {
                    VertexCall::setting(channel, [0.0, 0.0, 0.0, 1.0]).send(gl);
                }
                self.values[channel as usize].send(gl);
            }
        }
    }
}
