//! Seeded random numbers.

/// SplitMix64, written out so that no update of a library changes what a seed gives.
#[derive(Clone)]
pub(crate) struct Random(pub(crate) u64);

impl Random {
    /// A uniform sample from [0, 1).
    pub(crate) fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// A random permutation in which no item keeps its position (Sattolo's algorithm).
    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, (self.unit() * last as f64) as usize);
        }
    }
}
