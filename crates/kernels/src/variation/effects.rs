//! What a formula does besides mapping x and y, and what it is compiled for.

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Effects: u16 {
        /// z, or the sum's z, can reach x, y, the colour or whether the point is hidden.
        const READS_Z = 1;
        /// It makes its own z. Without this, z is left to the caller.
        const WRITES_Z = 1 << 1;
        /// The colour can reach the position.
        const READS_COLOUR = 1 << 2;
        const WRITES_COLOUR = 1 << 3;
        const HIDES = 1 << 4;
        /// It reads or overwrites the running sum, so its place among the variations matters.
        const READS_SUM = 1 << 5;
        /// It ignores the point that it is given.
        const BLUR = 1 << 6;
        /// Fractorium adds its `pre_` and `post_` forms to the point, where others replace the point.
        const SUMS = 1 << 7;
        /// It has a loop or a table, and so no vector code.
        const SCALAR = 1 << 8;
        /// After the main sum, its point is the one that the main variations saw, and it reads the sum as well.
        const READS_INNER = 1 << 9;
        /// A point for which the formula gives no number repeats the last one for which it did.
        const REPEATS = 1 << 10;
        /// It is used so often that it has a vector loop for every mode.
        const COMMON = 1 << 11;

        /// Those that need a column besides x and y.
        const EXTENDED = Self::Z.bits() | Self::COLOUR.bits() | Self::HIDES.bits();
        const Z = Self::READS_Z.bits() | Self::WRITES_Z.bits();
        const COLOUR = Self::READS_COLOUR.bits() | Self::WRITES_COLOUR.bits();
    }
}

impl Effects {
    /// Whether it has any of `flags`.
    pub const fn has(self, flags: Self) -> bool {
        self.intersects(flags)
    }
}
