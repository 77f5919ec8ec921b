//! Many short lists that grow and shrink, in one allocation.
//!
//! With an allocation each, the lists of a large matrix soon lie scattered over the heap, and every
//! visit waits for memory. Here they lie in the order in which they were written.

use std::ops::{Index, IndexMut, Range};

use super::line::Line;

#[derive(Clone)]
pub(super) struct Lists<T> {
    items: Vec<T>,
    slots: Vec<Slot>,
    /// The number of items that belong to no slot.
    waste: usize,
}

/// The place of a list among the items.
#[derive(Clone, Copy, Default)]
struct Slot {
    start: usize,
    length: Line,
    room: Line,
}

impl Slot {
    #[inline]
    fn new(start: usize, length: usize, room: usize) -> Self {
        Self { start, length: length as Line, room: room as Line }
    }

    #[inline]
    fn filled(self) -> Range<usize> {
        self.start..self.start + self.length as usize
    }
}

impl<T> Lists<T> {
    /// This many empty lists, and memory for this many items.
    pub fn new(count: usize, items: usize) -> Self {
        Self { items: Vec::with_capacity(items), slots: vec![Slot::default(); count], waste: 0 }
    }

    pub fn count(&self) -> usize {
        self.slots.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        self.slots.iter().map(|slot| &self.items[slot.filled()])
    }

    /// The items of lists that have only been [added](Self::add), one list after another.
    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    /// The sum of the lengths.
    pub fn total(&self) -> usize {
        self.slots.iter().map(|slot| slot.length as usize).sum()
    }

    /// Adds a list after the last.
    pub fn add(&mut self, list: impl IntoIterator<Item = T>) {
        let start = self.items.len();
        self.items.extend(list);
        let length = self.items.len() - start;
        self.slots.push(Slot::new(start, length, length));
    }

    pub fn map<S>(&self, image: impl Fn(&T) -> S) -> Lists<S> {
        let mut images = Lists::new(0, self.total());
        self.iter().for_each(|list| images.add(list.iter().map(&image)));
        images
    }

    pub fn truncate(&mut self, index: usize, length: usize) {
        self.slots[index].length = self.slots[index].length.min(length as Line);
    }

    /// Empties a list and gives up its room.
    pub fn release(&mut self, index: usize) {
        self.waste += std::mem::take(&mut self.slots[index]).room as usize;
    }

    /// Keeps the items of a list that pass the test, in order.
    pub fn retain(&mut self, index: usize, mut keep: impl FnMut(&T) -> bool) {
        let (list, mut kept) = (&mut self[index], 0);
        for place in 0..list.len() {
            if keep(&list[place]) {
                list.swap(kept, place);
                kept += 1;
            }
        }
        self.truncate(index, kept);
    }

    /// Closes the gaps between the lists, once they are so large that this costs a constant for
    /// each item in them.
    fn compact_if_wasteful(&mut self) {
        if self.waste <= self.items.len() / 2 + self.slots.len() {
            return;
        }
        let mut in_use = Vec::from_iter(self.slots.iter_mut().filter(|slot| slot.room > 0));
        in_use.sort_by_cached_key(|slot| slot.start);
        let mut end = 0;
        for slot in in_use {
            (end..).zip(slot.filled()).for_each(|(to, from)| self.items.swap(to, from));
            (slot.start, slot.room) = (end, slot.room.min(2 * slot.length));
            end += slot.room as usize;
        }
        self.items.truncate(end);
        self.waste = 0;
        self.slots.iter_mut().filter(|slot| slot.room == 0).for_each(|slot| slot.start = 0);
    }
}

impl<T: Clone> Lists<T> {
    /// Empty lists with room for these numbers of items.
    pub fn with_room(rooms: impl Iterator<Item = usize>, filler: T) -> Self {
        let mut end = 0;
        let slots = rooms.map(|room| {
            end += room;
            Slot::new(end - room, 0, room)
        });
        let slots = slots.collect();
        Self { items: vec![filler; end], slots, waste: 0 }
    }

    #[inline]
    pub fn push(&mut self, index: usize, item: T) {
        let Slot { length, room, .. } = self.slots[index];
        if length == room {
            self.relocate(index, 2 * length as usize + 1, &item);
        }
        let slot = &mut self.slots[index];
        self.items[slot.start + length as usize] = item;
        slot.length += 1;
    }

    /// Moves all items of `list` here, in place of those of the list `index`.
    #[inline]
    pub fn replace(&mut self, index: usize, list: &mut Vec<T>) {
        let (length, room) = (list.len(), self.slots[index].room as usize);
        if length > room {
            self.truncate(index, 0);
            self.relocate(index, length.max(room + room / 2), &list[0]);
        }
        self.slots[index].length = length as Line;
        self[index].swap_with_slice(list);
        list.clear();
    }

    /// Moves a list to the end, with more room.
    fn relocate(&mut self, index: usize, room: usize, filler: &T) {
        self.compact_if_wasteful();
        let (old, start) = (self.slots[index], self.items.len());
        self.items.extend_from_within(old.filled());
        self.items.resize(start + room, filler.clone());
        self.slots[index] = Slot { start, room: room as Line, ..old };
        self.waste += old.room as usize;
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, index: usize) -> &[T] {
        &self.items[self.slots[index].filled()]
    }
}

impl<T> IndexMut<usize> for Lists<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut [T] {
        &mut self.items[self.slots[index].filled()]
    }
}
