//! The 18 map targets, their enables, and which maps an evaluation uses.

use super::Dim;
use crate::gl;

/// What a map produces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Channel {
    Color,
    Index,
    Normal,
    Texture,
    Vertex,
}

impl Channel {
    pub const ALL: [Self; 5] = [
        Self::Color,
        Self::Index,
        Self::Normal,
        Self::Texture,
        Self::Vertex,
    ];
    /// The channels that have a current value.
    pub const ATTRIBUTES: [Self; 4] = [Self::Color, Self::Index, Self::Normal, Self::Texture];

    /// This channel's bits among the nine targets of a dimension, narrowest first.
    const fn kinds(self) -> u32 {
        [0b1, 0b10, 0b100, 0b111_1000, 0b1_1000_0000][self as usize]
    }
}

/// A map target, numbered in the order of its enumerant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target(u8);

const KINDS: u8 = 9;
const SIZES: [u8; KINDS as usize] = [4, 1, 3, 1, 2, 3, 4, 3, 4];

impl Target {
    pub const COUNT: usize = 2 * KINDS as usize;

    pub fn all() -> impl Iterator<Item = Self> {
        (0..2 * KINDS).map(Self)
    }

    #[inline]
    pub fn parse(code: u32) -> Option<Self> {
        [(gl::MAP1_COLOR_4, 0), (gl::MAP2_COLOR_4, KINDS)]
            .iter()
            .find_map(|&(first, offset)| {
                let kind = code.wrapping_sub(first);
                (kind < KINDS.into()).then(|| Self(offset + kind as u8))
            })
    }

    pub fn code(self) -> u32 {
        [gl::MAP1_COLOR_4, gl::MAP2_COLOR_4][self.dim() as usize] + self.kind() as u32
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    fn kind(self) -> usize {
        (self.0 % KINDS).into()
    }

    pub fn dim(self) -> Dim {
        if self.0 < KINDS { Dim::One } else { Dim::Two }
    }

    /// The number of values in a control point.
    pub fn size(self) -> usize {
        SIZES[self.kind()].into()
    }

    pub fn initial_point(self) -> [f32; 4] {
        match self.kind() {
            0 | 1 => [1.0; 4],
            2 => [0.0, 0.0, 1.0, 1.0],
            _ => [0.0, 0.0, 0.0, 1.0],
        }
    }
}

/// An evaluator argument of `glEnable`: a target or `GL_AUTO_NORMAL`.
#[derive(Clone, Copy, PartialEq)]
pub struct Switch(u8);

impl Switch {
    pub const AUTO_NORMAL: Self = Self(2 * KINDS);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..=Self::AUTO_NORMAL.0).map(Self)
    }

    #[inline]
    pub fn parse(code: u32) -> Option<Self> {
        match code {
            gl::AUTO_NORMAL => Some(Self::AUTO_NORMAL),
            _ => Target::parse(code).map(Self::from),
        }
    }

    /// A map's enable has the index of its target. `GL_AUTO_NORMAL` comes after all those.
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn code(self) -> u32 {
        if self == Self::AUTO_NORMAL {
            gl::AUTO_NORMAL
        } else {
            Target(self.0).code()
        }
    }
}

impl From<Target> for Switch {
    fn from(target: Target) -> Self {
        Self(target.0)
    }
}

/// A set of switches.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Switches(u32);

impl Switches {
    pub fn has(self, switch: Switch) -> bool {
        self.0 >> switch.0 & 1 != 0
    }

    pub fn set(&mut self, switch: Switch, on: bool) {
        self.0 = self.0 & !(1 << switch.0) | u32::from(on) << switch.0;
    }

    /// A bit for each switch, at its index.
    pub fn bits(self) -> u32 {
        self.0
    }

    /// Only the enables of one dimension's maps.
    pub fn of(self, dim: Dim) -> Self {
        Self(self.0 & ((1 << KINDS) - 1) << (dim as u8 * KINDS))
    }

    /// The widest enabled map of a channel.
    #[inline]
    pub fn widest(self, dim: Dim, channel: Channel) -> Option<Target> {
        let first = dim as u8 * KINDS;
        let kind = (self.0 >> first & channel.kinds()).checked_ilog2()?;
        Some(Target(first + kind as u8))
    }

    #[inline]
    pub fn has_auto_normal(self, dim: Dim) -> bool {
        dim == Dim::Two && self.has(Switch::AUTO_NORMAL)
    }

    /// The number of values that an evaluation gives each channel; 0 if it leaves that alone.
    #[inline]
    pub fn sizes(self, dim: Dim) -> [u8; 5] {
        let mut sizes = Channel::ALL.map(|c| self.widest(dim, c).map_or(0, |it| it.size() as u8));
        sizes[Channel::Normal as usize] |= 3 * u8::from(self.has_auto_normal(dim));
        sizes
    }

    #[inline]
    pub fn draws(self, dim: Dim) -> bool {
        self.widest(dim, Channel::Vertex).is_some()
    }

    #[inline]
    pub fn draws_any(self) -> bool {
        self.draws(Dim::One) || self.draws(Dim::Two)
    }
}
