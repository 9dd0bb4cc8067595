//! Many short lists in one allocation.

use std::ops::Index;

/// A sequence of lists stored end to end, like a matrix in compressed sparse row form.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    /// Where each list starts in `items`, and lastly where the last one ends.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Lists {
            starts: vec![0],
            items: Vec::new(),
        }
    }
}

impl<T: Copy> Lists<T> {
    /// Sorts `(list, item)` pairs into `count` lists, keeping their order within each.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut lists = Lists::default();
        lists.regroup(count, pairs);
        lists
    }

    /// Like [`Lists::grouped`], but reuses the allocations. This is a counting sort.
    ///
    /// The pairs often come from `flat_map`, which is faster under `for_each` than in a loop.
    pub fn regroup(&mut self, count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) {
        let Lists { starts, items } = self;

        // Count each list two places up, so that after summing `starts[list + 1]` is its start.
        starts.clear();
        starts.resize(count + 2, 0);
        pairs.clone().for_each(|(list, _)| starts[list + 2] += 1);
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }

        items.clear();
        if let Some((_, filler)) = pairs.clone().next() {
            items.resize(starts[count + 1], filler);
        }

        // Placing the items moves `starts[list + 1]` on to the list's end, where the next starts.
        pairs.for_each(|(list, item)| {
            items[starts[list + 1]] = item;
            starts[list + 1] += 1;
        });
        starts.pop();
    }

    /// Adds a list at the end.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    /// Keeps only the first `count` lists.
    pub fn truncate(&mut self, count: usize) {
        self.starts.truncate(count + 1);
        self.items.truncate(self.starts[self.len()]);
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of items in all lists together.
    pub fn total(&self) -> usize {
        self.items.len()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator + Clone {
        self.starts
            .windows(2)
            .map(|ends| &self.items[ends[0]..ends[1]])
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, list: usize) -> &[T] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}
