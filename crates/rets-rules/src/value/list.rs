//! Lists, which borrow a record's arrays and know the size of their own.

use std::{fmt, sync::Arc};

use tercet_core::{Budget, Container, Diagnostic, Span, View};

use super::Value;

/// A list of values. [`Call::list`](crate::Call::list) makes one.
#[derive(Clone)]
pub struct List<'a>(Items<'a>);

#[derive(Clone)]
enum Items<'a> {
    Record(&'a dyn Container),
    Borrowed(&'a Built<'a>),
    Shared(Arc<Built<'a>>),
}

/// Lists share their items, so a rule that doubles one costs little until someone walks it.
/// The size and depth that such a walk would meet are therefore counted as it is built.
struct Built<'a> {
    items: Vec<Value<'a>>,
    bytes: usize,
    depth: usize,
}

impl<'a> List<'a> {
    #[inline]
    pub(super) fn of_record(array: &'a dyn Container) -> Self {
        Self(Items::Record(array))
    }

    /// A list of `items`, unless it would be past the limit on size or depth.
    pub(crate) fn build(items: Vec<Value<'a>>, budget: &Budget<'_>, span: Span) -> Result<Self, Diagnostic> {
        let (mut bytes, mut depth) = (0, 0);
        budget.spend(items.len(), span)?;
        for item in &items {
            bytes += item.weigh(budget, span)?;
            budget.hold(bytes, span)?;
            if let Value::List(list) = item {
                depth = depth.max(list.built().map_or(0, |built| built.depth));
            }
        }
        Ok(Self(Items::Shared(Arc::new(Built { items, bytes, depth: budget.descend(depth, span)? }))))
    }

    /// A list of items that borrow nothing from a record, and so need no budget to be weighed.
    pub(crate) fn of_owned(items: Vec<Value<'a>>) -> Self {
        let size = |item: &Value<'_>| match item {
            Value::Char(text) => (text.len(), 0),
            Value::List(list) => list.built().map_or((0, 0), |built| (built.bytes, built.depth)),
            _ => (0, 0),
        };
        let bytes = items.iter().map(|item| 8 + size(item).0).sum();
        let depth = 1 + items.iter().map(|item| size(item).1).max().unwrap_or(0);
        Self(Items::Shared(Arc::new(Built { items, bytes, depth })))
    }

    /// The number of items.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Items::Record(array) => array.count(),
            _ => self.as_slice().map_or(0, <[_]>::len),
        }
    }

    /// Whether it has no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items, in order.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Value<'a>> {
        (0..self.len()).map(|index| {
            match &self.0 {
                Items::Record(array) => array.item(index).map(Value::from),
                Items::Borrowed(built) => built.items.get(index).map(Value::borrowed),
                Items::Shared(built) => built.items.get(index).cloned(),
            }
            .unwrap_or_default()
        })
    }

    /// The items, unless they are a record's.
    #[inline]
    pub(crate) fn as_slice(&self) -> Option<&[Value<'a>]> {
        self.built().map(|built| built.items.as_slice())
    }

    #[inline]
    fn built(&self) -> Option<&Built<'a>> {
        match &self.0 {
            Items::Record(_) => None,
            Items::Borrowed(built) => Some(built),
            Items::Shared(built) => Some(built),
        }
    }

    #[inline]
    pub(super) fn borrowed(&'a self) -> Self {
        self.built().map_or_else(|| self.clone(), |built| Self(Items::Borrowed(built)))
    }

    pub(super) fn to_owned_list(&self) -> List<'static> {
        let (bytes, depth) = self.built().map_or((0, 1), |built| (built.bytes, built.depth));
        List(Items::Shared(Arc::new(Built {
            items: self.iter().map(Value::into_owned).collect(),
            bytes,
            depth,
        })))
    }
}

impl fmt::Debug for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl Value<'_> {
    /// Its rough size in bytes. A part of a record is walked, which costs steps and has a limit on depth.
    #[inline]
    pub(crate) fn weigh(&self, budget: &Budget<'_>, span: Span) -> Result<usize, Diagnostic> {
        const SLOT: usize = 8;
        match self {
            Value::Char(text) => Ok(SLOT + text.len()),
            Value::List(List(Items::Record(array))) => View::Array(*array).weigh(budget, 0, span),
            Value::List(list) => Ok(SLOT + list.built().map_or(0, |built| built.bytes)),
            Value::Object(object) => object.view().weigh(budget, 0, span),
            _ => Ok(SLOT),
        }
    }
}
