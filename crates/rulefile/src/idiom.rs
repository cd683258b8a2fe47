//! What shared code must know of a dialect to speak of its fields and values.

use tercet_core::Namespace;

use crate::uses::PathStep;

#[derive(Debug)]
pub struct Idiom {
    pub namespace: Namespace,
    /// A string literal, or a shorter spelling, that stands for a text.
    pub literal: fn(&str) -> Option<String>,
    /// The places in a record at which the value of a path may be kept, the usual one first. All end as the path does.
    pub places: fn(&[PathStep]) -> Vec<Vec<PathStep>>,
    /// The places at which a record carries its own previous state.
    pub previous: &'static [&'static [&'static str]],
    /// What becomes of an order between values that have none.
    pub unordered: &'static str,
    /// The cure for a number in quotes that is ordered.
    pub quoted_number: &'static str,
    /// The cure for text that is compared with a number.
    pub text_as_number: &'static str,
    /// The cure for a record that has its numbers or dates as text.
    pub spelled_value: &'static str,
}
