//! Points that wait to be evaluated together.

/// More would gain nothing: the kernels' cost for a call is small beside that of so many points.
pub const LONGEST: usize = 128;

pub struct Run {
    at: [[f32; 2]; LONGEST],
    len: usize,
}

impl Run {
    pub const EMPTY: Self = Self {
        at: [[0.0; 2]; LONGEST],
        len: 0,
    };

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it has a point, and would not be full with another.
    #[inline]
    pub fn is_open(&self) -> bool {
        (1..LONGEST - 1).contains(&self.len)
    }

    /// Returns whether the run is now full, and has to be taken.
    #[inline]
    pub fn push(&mut self, at: [f64; 2]) -> bool {
        self.at[self.len % LONGEST] = at.map(|t| t as f32);
        self.len += 1;
        self.len == LONGEST
    }

    #[inline]
    pub fn take(&mut self) -> &[[f32; 2]] {
        &self.at[..std::mem::take(&mut self.len)]
    }
}
