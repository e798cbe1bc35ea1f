//! Disjoint sets of the axes that must have the same segment count.

/// For each axis, the index of another in its set, or its own if it is the set's root.
pub struct Groups(pub Vec<u32>);

impl Groups {
    /// The root of the set that holds an edge's axis.
    #[inline]
    pub fn root(&mut self, edge: u32) -> usize {
        let mut axis = edge as usize / 2;
        while self.0[axis] as usize != axis {
            // Halving the path keeps later searches short.
            self.0[axis] = self.0[self.0[axis] as usize];
            axis = self.0[axis] as usize;
        }
        axis
    }

    #[inline]
    pub fn join(&mut self, first: u32, second: u32) {
        let [a, b] = [self.root(first), self.root(second)];
        self.0[b] = a as u32;
    }
}
