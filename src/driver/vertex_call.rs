//! Vertex calls: `glVertex`, and the calls that set a vertex's colour, index, normal, texture
//! coordinates, edge flag or material. They are all that a batch may have besides evaluated points
//! and calls of lists.

use super::{Driver, functions, jump};
use crate::eval::map::Point;
use crate::eval::target::Channel;
use crate::gl;
use crate::loader::Address;
use std::ops::Range;

bitflags::bitflags! {
    /// The current values that a call sets. The first four bits are `Channel::ATTRIBUTES`.
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct Sets: u32 {
        const COLOR = 1;
        const INDEX = 1 << 1;
        const NORMAL = 1 << 2;
        /// The coordinates of the first texture unit. The next seven bits are the other units.
        const TEXTURE = 1 << 3;
        const TEXTURES = 0xFF << 3;
        const EDGE_FLAG = 1 << 11;
        /// Six properties of the front, then six of the back.
        const MATERIAL = 0xFFF << 12;
    }
}

impl Sets {
    /// `glVertex` sets no current value.
    pub const VERTEX: Self = Self::empty();

    /// The number of its lowest bit.
    pub const fn index(self) -> usize {
        self.bits().trailing_zeros() as usize
    }
}

/// A vertex call and its arguments. `repeat` makes the very call that the program made.
#[derive(Clone, Copy)]
pub struct VertexCall {
    pub repeat: fn(Driver, &VertexCall),
    /// The four values that a colour or texture coordinates get from it.
    pub floats: fn(&VertexCall) -> Point,
    pub sets: Sets,
    /// A texture unit, or a face and a property.
    pub keys: [u16; 2],
    pub values: [f64; 4],
}

impl VertexCall {
    /// The call that sets a current value to what a query gave.
    pub fn setting(channel: Channel, value: Point) -> Self {
        fn repeat(gl: Driver, call: &VertexCall) {
            gl.set_value(Channel::ATTRIBUTES[call.sets.index()], 4, &call.as_floats());
        }
        Self {
            repeat,
            floats: Self::as_floats,
            sets: Sets::from_bits_retain(1 << channel as u32),
            keys: [0; 2],
            values: value.map(f64::from),
        }
    }

    pub fn as_floats(&self) -> Point {
        self.values.map(|value| value as f32)
    }

    #[inline]
    pub fn send(&self, gl: Driver) {
        (self.repeat)(gl, self);
    }

    /// The channel whose current value it sets.
    #[inline]
    pub fn channel(&self) -> Option<Channel> {
        Channel::ATTRIBUTES.get(self.sets.index()).copied()
    }
}

/// What `glMultiTexCoord` sets. `None` for a unit that we do not follow.
pub fn texture_unit(unit: u32) -> Option<Sets> {
    let unit = unit.wrapping_sub(gl::TEXTURE0);
    (unit < 8).then(|| Sets::from_bits_retain(Sets::TEXTURE.bits() << unit))
}

/// What `glMaterial` sets, and how many values it takes. `None` if the call is in error.
pub fn material(face: u32, property: u32) -> Option<(Sets, usize)> {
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
    Some((
        Sets::from_bits_retain(bits << Sets::MATERIAL.index()),
        count,
    ))
}

/// The driver's function that gives a channel some floats, such as `glNormal3fv`.
#[derive(Clone, Copy)]
struct Setter(Address);

impl Setter {
    /// Below a `size` of 4 the last value is left to the driver: a map's weights add up to 1 only
    /// within a rounding.
    #[inline]
    fn find(gl: Driver, channel: Channel, size: u8) -> Option<Self> {
        let entry = match (channel, size) {
            (Channel::Color, _) => &functions::glColor4fv,
            (Channel::Index, _) => &functions::glIndexfv,
            (Channel::Normal, _) => &functions::glNormal3fv,
            (Channel::Texture, 1) => &functions::glTexCoord1fv,
            (Channel::Texture, 2) => &functions::glTexCoord2fv,
            (Channel::Texture, 3) => &functions::glTexCoord3fv,
            (Channel::Texture, _) => &functions::glTexCoord4fv,
            (Channel::Vertex, 3) => &functions::glVertex3fv,
            (Channel::Vertex, _) => &functions::glVertex4fv,
        };
        entry.require(gl).map(Self)
    }

    #[inline(always)]
    fn send(self, point: &Point) {
        let values = point.as_ptr();
        // SAFETY: each function of `find` has this signature, and reads at most four values.
        unsafe { jump!(self.0.as_ptr(), (values: *const f32)) }
    }
}

impl Driver {
    /// Sets a current value by a call with `size` components, if the channel has such a call.
    #[inline]
    pub fn set_value(self, channel: Channel, size: u8, value: &Point) {
        Setter::find(self, channel, size).inspect(|setter| setter.send(value));
    }
}

/// Sends evaluated vertices as vertex calls, which overwrite the driver's current values.
#[derive(Clone, Copy)]
pub struct VertexSender<'a> {
    /// For each channel that is sent, the driver's function and every vertex's value.
    channels: [Option<(Setter, &'a [Point])>; 5],
}

impl<'a> VertexSender<'a> {
    /// A channel whose size is 0 is left out.
    #[inline(always)]
    pub fn new(gl: Driver, sizes: [u8; 5], values: impl Fn(Channel) -> &'a [Point]) -> Self {
        let mut channels = [None; 5];
        for channel in Channel::ALL {
            if let size @ 1.. = sizes[channel as usize] {
                let setter = Setter::find(gl, channel, size);
                channels[channel as usize] = setter.map(|setter| (setter, values(channel)));
            }
        }
        Self { channels }
    }

    #[inline(always)]
    pub fn send(&self, vertex: usize) {
        // The position comes last.
        for (setter, points) in self.channels.iter().flatten() {
            setter.send(&points[vertex]);
        }
    }

    #[inline(always)]
    pub fn send_all(&self, vertices: Range<usize>) {
        vertices.for_each(|vertex| self.send(vertex));
    }
}
