//! Sorting networks as lists of comparators, built at compile time.

/// Batcher's network for 32 inputs has 191 comparators.
const CAPACITY: usize = 192;

/// Pairs of positions. Applying one leaves the smaller value at the first.
#[derive(Clone, Copy)]
pub struct Comparators {
    pub pairs: [(u8, u8); CAPACITY],
    pub len: usize,
    inputs: usize,
}

/// The networks on `N` inputs. They work depth first, so that a few registers go a long way.
pub struct Networks<const N: usize>;

impl<const N: usize> Networks<N> {
    /// Sorts any input, by Batcher's odd-even merges.
    const SORT: &Comparators = &Comparators::on(N).sort(0, N.next_power_of_two());
    /// Sorts a bitonic input.
    const CLEAN: &Comparators = &Comparators::on(N).clean(0, N);

    pub const fn get(bitonic: bool) -> &'static Comparators {
        if bitonic { Self::CLEAN } else { Self::SORT }
    }
}

impl Comparators {
    const fn on(inputs: usize) -> Self {
        Self { pairs: [(0, 0); CAPACITY], len: 0, inputs }
    }

    /// Positions beyond the inputs hold infinity, so a comparator that reaches one is left out.
    const fn with(mut self, low: usize, high: usize) -> Self {
        if high < self.inputs {
            self.pairs[self.len] = (low as u8, high as u8);
            self.len += 1;
        }
        self
    }

    const fn sort(self, start: usize, len: usize) -> Self {
        if len < 2 || start + 1 >= self.inputs {
            return self;
        }
        self.sort(start, len / 2).sort(start + len / 2, len / 2).merge(start, len, 1)
    }

    /// Merges the two sorted halves of the `len` positions that lie `stride` apart from `start` on.
    const fn merge(self, start: usize, len: usize, stride: usize) -> Self {
        if len == 2 {
            return self.with(start, start + stride);
        }
        let mut network = self.merge(start, len / 2, 2 * stride).merge(start + stride, len / 2, 2 * stride);
        let mut i = 1;
        while i + 1 < len {
            network = network.with(start + i * stride, start + (i + 1) * stride);
            i += 2;
        }
        network
    }

    const fn clean(mut self, start: usize, len: usize) -> Self {
        if len % 2 == 1 {
            // An odd length has no halves; a bubble sort of three is as short as any.
            return self.bubble(start, len);
        }
        let mut i = start;
        while i < start + len / 2 {
            self = self.with(i, i + len / 2);
            i += 1;
        }
        self.clean(start, len / 2).clean(start + len / 2, len / 2)
    }

    const fn bubble(mut self, start: usize, len: usize) -> Self {
        let mut i = start;
        while i + 1 < start + len {
            self = self.with(i, i + 1);
            i += 1;
        }
        if len > 2 { self.bubble(start, len - 1) } else { self }
    }
}
