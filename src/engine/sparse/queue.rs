//! Rows or columns, ordered by their number of entries.

use super::line::Line;

const NONE: Line = Line::MAX;

/// Memory is set aside for this many buckets, so that adding one does not copy all links.
const USUAL_BUCKETS: usize = 256;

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
    previous: Line,
    next: Line,
}

const UNLINKED: Link = Link { previous: NONE, next: NONE };

impl Queue {
    pub fn new(indices: usize) -> Self {
        let mut links = Vec::with_capacity(indices + USUAL_BUCKETS);
        links.resize(indices, UNLINKED);
        Self { links, indices, lowest: 0, length: 0 }
    }

    /// Moves `index` to the end of the bucket for `count`, or out of the queue if that is zero.
    pub fn set(&mut self, index: usize, count: usize) {
        self.remove(index);
        if count == 0 {
            return;
        }
        let head = self.indices + count;
        let empty_bucket = |node: usize| Link { previous: node as Line, next: node as Line };
        self.links.extend((self.links.len()..=head).map(empty_bucket));
        let last = std::mem::replace(&mut self.links[head].previous, index as Line);
        self.links[last as usize].next = index as Line;
        self.links[index] = Link { previous: last, next: head as Line };
        self.lowest = if self.length == 0 { count } else { self.lowest.min(count) };
        self.length += 1;
    }

    pub fn remove(&mut self, index: usize) {
        let Link { previous, next } = std::mem::replace(&mut self.links[index], UNLINKED);
        if next != NONE {
            self.links[previous as usize].next = next;
            self.links[next as usize].previous = previous;
            self.length -= 1;
        }
    }

    /// An index of the least count.
    pub fn first(&mut self) -> Option<usize> {
        if self.length == 0 {
            return None;
        }
        loop {
            match self.after(self.indices + self.lowest) {
                None => self.lowest += 1,
                first => return first,
            }
        }
    }

    /// The index after `index` in its bucket.
    pub fn after(&self, index: usize) -> Option<usize> {
        Some(self.links[index].next as usize).filter(|&next| next < self.indices)
    }
}
