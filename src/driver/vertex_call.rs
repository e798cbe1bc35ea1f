//! Vertex calls: `glVertex`, and the calls that set a vertex's colour, index, normal, texture
//! coordinates, edge flag or material. They are all that a batch may have besides evaluated points
//! and calls of lists.

use super::{Driver, Entry, functions, jump};
use crate::eval::map::{Block, Point};
use crate::eval::target::Channel;
use crate::gl;
use crate::loader::Address;
use std::ffi::c_void;
use std::ops::Range;

/// The current values that a call sets, one bit each. The first four are `Channel::ATTRIBUTES`.
pub mod sets {
    pub const VERTEX: u32 = 0;
    pub const COLOR: u32 = 1;
    pub const INDEX: u32 = 1 << 1;
    pub const NORMAL: u32 = 1 << 2;
    /// Of the first unit; the next seven bits are the other units.
    pub const TEXTURE: u32 = 1 << 3;
    pub const TEXTURES: u32 = 0xFF << 3;
    pub const EDGE_FLAG: u32 = 1 << 11;
    /// Six properties of the front, then six of the back.
    pub const MATERIAL: u32 = 0xFFF << 12;
}

/// A vertex call and its arguments. `repeat` makes the very call that the program made.
#[derive(Clone, Copy)]
pub struct VertexCall {
    pub repeat: fn(Driver, &VertexCall),
    pub sets: u32,
    /// A texture unit, or a face and a property.
    pub keys: [u16; 2],
    pub values: [f64; 4],
}

impl VertexCall {
    /// The call that sets a current value to what a query gave.
    pub fn setting(channel: Channel, value: Point) -> Self {
        fn repeat(gl: Driver, call: &VertexCall) {
            let channel = Channel::ATTRIBUTES[call.sets.ilog2() as usize];
            if let Some(function) = function(channel, 4).require(gl) {
                send(function.as_ptr(), &call.values.map(|value| value as f32));
            }
        }
        Self {
            repeat,
            sets: 1 << channel as u32,
            keys: [0; 2],
            values: value.map(f64::from),
        }
    }

    #[inline]
    pub fn send(&self, gl: Driver) {
        (self.repeat)(gl, self);
    }

    /// The channel whose current value it sets.
    #[inline]
    pub fn channel(&self) -> Option<Channel> {
        Channel::ATTRIBUTES
            .get(self.sets.trailing_zeros() as usize)
            .copied()
    }
}

/// What `glMultiTexCoord` sets. `None` for a unit that we do not follow.
pub fn texture_unit(unit: u32) -> Option<u32> {
    let unit = unit.wrapping_sub(gl::TEXTURE0);
    (unit < sets::TEXTURES.count_ones()).then(|| sets::TEXTURE << unit)
}

/// What `glMaterial` sets, and how many values it takes. `None` if the call is in error.
pub fn material(face: u32, property: u32) -> Option<(u32, usize)> {
    let (bits, count): (u32, _) = match property {
        gl::AMBIENT => (1, 4),
        gl::DIFFUSE => (2, 4),
        gl::AMBIENT_AND_DIFFUSE => (3, 4),
        gl::SPECULAR => (4, 4),
        gl::EMISSION => (8, 4),
        gl::SHININESS => (16, 1),
        gl::COLOR_INDEXES => (32, 3),
        _ => return None,
    };
    let bits = match face {
        gl::FRONT => bits,
        gl::BACK => bits << 6,
        gl::FRONT_AND_BACK => bits | bits << 6,
        _ => return None,
    };
    Some((bits << sets::MATERIAL.trailing_zeros(), count))
}

/// The function that gives a channel `size` values.
///
/// Below a `size` of 4 the last value is left to the driver: a map's weights add up to 1 only
/// within a rounding.
#[inline]
fn function(channel: Channel, size: usize) -> &'static Entry {
    match channel {
        Channel::Color => &functions::glColor4fv,
        Channel::Index => &functions::glIndexfv,
        Channel::Normal => &functions::glNormal3fv,
        Channel::Texture if size < 3 => &functions::glTexCoord2fv,
        Channel::Texture if size < 4 => &functions::glTexCoord3fv,
        Channel::Texture => &functions::glTexCoord4fv,
        Channel::Vertex if size < 4 => &functions::glVertex3fv,
        Channel::Vertex => &functions::glVertex4fv,
    }
}

/// Calls one of the functions that `function` chooses from, at `address`.
#[inline(always)]
fn send(address: *mut c_void, point: &Point) {
    let values = point.as_ptr();
    // SAFETY: each of them has this signature, and reads at most four values.
    unsafe { jump!(address, (values: *const f32)) }
}

/// Sends evaluated vertices as vertex calls, which overwrite the driver's current values.
#[derive(Clone, Copy)]
pub struct VertexSender<'a> {
    /// For each channel that is sent, the driver's function and every vertex's value.
    channels: [Option<(Address, &'a [Point])>; 5],
}

impl<'a> VertexSender<'a> {
    /// A channel whose size is 0 is left out.
    #[inline(always)]
    pub fn new(gl: Driver, sizes: [u8; 5], values: impl Fn(Channel) -> &'a [Block]) -> Self {
        let mut channels = [None; 5];
        for channel in Channel::ALL {
            if let size @ 1.. = sizes[channel as usize] {
                let address = function(channel, size.into()).require(gl);
                channels[channel as usize] = address.map(|at| (at, as_points(values(channel))));
            }
        }
        Self { channels }
    }

    #[inline(always)]
    pub fn send(&self, vertex: usize) {
        // The position comes last.
        for (address, points) in self.channels.iter().flatten() {
            send(address.as_ptr(), &points[vertex]);
        }
    }

    #[inline(always)]
    pub fn send_all(&self, vertices: Range<usize>) {
        vertices.for_each(|vertex| self.send(vertex));
    }
}

#[inline(always)]
pub fn as_points(blocks: &[Block]) -> &[Point] {
    // SAFETY: a block is four points, with no padding.
    unsafe { std::slice::from_raw_parts(blocks.as_ptr().cast(), 4 * blocks.len()) }
}
