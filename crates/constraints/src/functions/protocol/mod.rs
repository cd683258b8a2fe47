//! The functions that belong to the protocol which defined the language, by subject.

mod delegation;
mod economy;
mod governance;
mod integrity;
mod saga;
mod state;
mod tree;

use super::{Function, Part};

pub(super) fn table() -> Vec<Function> {
    [
        delegation::table(),
        tree::table(),
        saga::table(),
        governance::table(),
        economy::table(),
        integrity::table(),
        state::table(),
    ]
    .concat()
}

/// The most items or nodes that the protocol's bounded checks take.
const MOST: usize = 100;

impl<'p> Part<'p> {
    /// The items, if it is an array that is not too long to be checked.
    fn few_items(self) -> Option<impl ExactSizeIterator<Item = Self> + Clone> {
        self.items().filter(|items| items.len() <= MOST)
    }

    /// The sum of the `weight`s in a short array, and how many there are. What is no number counts 0.
    fn weights(self) -> Option<(f64, usize)> {
        let items = self.few_items()?;
        Some((items.clone().filter_map(|item| item.get("weight").number()).sum(), items.len()))
    }

    fn filled_text(self) -> Option<&'p str> {
        self.text().filter(|text| !text.is_empty())
    }

    fn is(self, text: &str) -> bool {
        self.text() == Some(text)
    }

    fn is_container(self) -> bool {
        matches!(self.view, Some(tercet_core::View::Array(_) | tercet_core::View::Object(_)))
    }
}

fn is_about_one(sum: f64) -> bool {
    (sum - 1.0).abs() <= 0.001
}
