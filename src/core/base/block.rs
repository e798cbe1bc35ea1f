//! The units in which the kernels work.

pub type Point = [f32; 4];

/// Four points, which fill the widest vector.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct Block(pub [Point; 4]);

impl Block {
    pub const ZERO: Self = Self([[0.0; 4]; 4]);
}
