//! Sets of indexes that can be joined.

#[derive(Default)]
pub(crate) struct Sets(Vec<usize>);

impl Sets {
    /// The smallest index in the same set.
    pub(crate) fn first(&mut self, index: usize) -> usize {
        self.0.extend(self.0.len()..=index);
        let mut at = index;
        while let Some(&parent) = self.0.get(at).filter(|&&parent| parent != at) {
            let grandparent = self.0.get(parent).copied().unwrap_or(parent);
            self.point(at, grandparent);
            at = grandparent;
        }
        at
    }

    pub(crate) fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.first(a), self.first(b));
        self.point(a.max(b), a.min(b));
    }

    fn point(&mut self, from: usize, to: usize) {
        if let Some(parent) = self.0.get_mut(from) {
            *parent = to;
        }
    }
}
