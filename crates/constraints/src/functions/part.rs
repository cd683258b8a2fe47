//! Looking into an argument the way JavaScript does, where a wrong shape gives undefined and no error.

use std::cell::Cell;

use tercet_core::{Budget, View};

use crate::{Value, semantics::Identity};

/// An argument or something inside one. It keeps count of the work that is done through it.
#[derive(Clone, Copy)]
pub(super) struct Part<'p> {
    /// `None` is undefined.
    pub(super) view: Option<View<'p>>,
    owed: &'p Cell<usize>,
}

impl<'p> Part<'p> {
    #[inline]
    pub(super) fn new(view: Option<View<'p>>, owed: &'p Cell<usize>) -> Self {
        let bytes = view.and_then(View::as_str).map_or(0, str::len);
        let part = Self { view, owed };
        part.charge(2 + bytes / Budget::BYTES_PER_STEP);
        part
    }

    #[inline]
    pub(super) fn charge(self, steps: usize) {
        self.owed.set(self.owed.get().saturating_add(steps));
    }

    /// The value of a key. A key of something that is not an object is undefined.
    #[inline]
    pub(super) fn get(self, key: &str) -> Self {
        Self::new(self.view.and_then(|view| view.get(key)), self.owed)
    }

    /// The value at a path such as `a.b`.
    #[inline]
    pub(super) fn at(self, path: &str) -> Self {
        let mut part = self;
        for key in path.split('.') {
            if part.view.is_none() {
                break;
            }
            part = part.get(key);
        }
        part
    }

    /// The items, if it is an array.
    #[inline]
    pub(super) fn items(self) -> Option<impl ExactSizeIterator<Item = Self> + Clone> {
        let View::Array(array) = self.view? else { return None };
        Some((0..array.count()).map(move |index| Self::new(array.item(index), self.owed)))
    }

    /// The keys, if it is an object.
    pub(super) fn keys(self) -> Option<Vec<&'p str>> {
        let View::Object(object) = self.view? else { return None };
        let keys = object.keys();
        self.charge(keys.iter().map(|key| 2 + key.len() / Budget::BYTES_PER_STEP).sum());
        Some(keys)
    }

    #[inline]
    pub(super) fn text(self) -> Option<&'p str> {
        self.view?.as_str()
    }

    pub(super) fn number(self) -> Option<f64> {
        if let Value::Number(number) = self.value() { Some(number) } else { None }
    }

    pub(super) fn positive_integer(self) -> Option<usize> {
        self.number().filter(|number| *number >= 1.0 && number.fract() == 0.0).map(|number| number as usize)
    }

    pub(super) fn is_present(self) -> bool {
        self.value().is_present()
    }

    #[inline]
    pub(super) fn value(self) -> Value<'p> {
        self.view.into()
    }

    pub(super) fn identity(self) -> Identity<'p> {
        Identity::of(self.view)
    }
}
