//! Rows or columns, ordered by their number of entries.

const NONE: usize = usize::MAX;

/// A bucket queue of the indices below a bound. Equal counts are served first come, first served,
/// which spreads the elimination evenly over the matrix.
pub(super) struct Queue {
    /// Circular lists. The node of an index is that index; the heads of the buckets follow.
    links: Vec<Link>,
    indices: usize,
    /// No bucket below this one is filled.
    lowest: usize,
    length: usize,
}

#[derive(Clone, Copy)]
struct Link {
    previous: usize,
    next: usize,
}

const UNLINKED: Link = Link { previous: NONE, next: NONE };

impl Queue {
    pub fn new(indices: usize) -> Self {
        Self { links: vec![UNLINKED; indices], indices, lowest: 0, length: 0 }
    }

    /// Moves `index` to the end of the bucket for `count`, or out of the queue if that is zero.
    pub fn set(&mut self, index: usize, count: usize) {
        self.remove(index);
        if count == 0 {
            return;
        }
        let head = self.indices + count;
        self.links
            .extend((self.links.len()..=head).map(|node| Link { previous: node, next: node }));
        let last = std::mem::replace(&mut self.links[head].previous, index);
        self.links[last].next = index;
        self.links[index] = Link { previous: last, next: head };
        self.lowest = if self.length == 0 { count } else { self.lowest.min(count) };
        self.length += 1;
    }

    pub fn remove(&mut self, index: usize) {
        let Link { previous, next } = std::mem::replace(&mut self.links[index], UNLINKED);
        if next != NONE {
            self.links[previous].next = next;
            self.links[next].previous = previous;
            self.length -= 1;
        }
    }

    /// An index of the least count.
    pub fn first(&mut self) -> Option<usize> {
        if self.length == 0 {
            return None;
        }
        while self.links[self.indices + self.lowest].next >= self.indices {
            self.lowest += 1;
        }
        Some(self.links[self.indices + self.lowest].next)
    }

    /// The index after `index` in its bucket.
    pub fn after(&self, index: usize) -> Option<usize> {
        Some(self.links[index].next).filter(|&next| next < self.indices)
    }
}
