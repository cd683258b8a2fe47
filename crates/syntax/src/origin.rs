//! What a tree remembers besides its nodes.

use std::{
    panic::{RefUnwindSafe, UnwindSafe},
    sync::Arc,
};

use tercet_core::Diagnostic;

/// The text and the options that a tree was parsed from. It is not stored, and takes no part in equality.
#[derive(Clone, Default)]
pub struct Origin<O> {
    pub source: Source,
    pub options: O,
}

impl<O> PartialEq for Origin<O> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

// A tree only holds a caller's functions, and never runs them.
impl<O> UnwindSafe for Origin<O> {}
impl<O> RefUnwindSafe for Origin<O> {}

/// The text that spans point into, if it is known.
#[derive(Clone, Debug, Default)]
pub struct Source(Option<Arc<str>>);

impl Source {
    #[inline]
    pub fn new(text: &str) -> Self {
        Self(Some(text.into()))
    }

    pub fn text(&self) -> Option<&str> {
        self.0.as_deref()
    }

    /// The error with the text, so that miette can show it.
    #[cold]
    pub fn attach(&self, error: Diagnostic) -> Diagnostic {
        match &self.0 {
            Some(text) => error.with_source(text.clone()),
            None => error,
        }
    }
}
