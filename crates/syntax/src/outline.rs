//! A tree for people and for snapshot tests.

use std::fmt;

use tercet_core::{Node, Span, Spanned};

use crate::{TreeKind, text::printable};

/// A tree as text: a node a line, indented under its parent, with its span in bytes after `@`.
#[derive(Clone, PartialEq, Eq)]
pub struct Outline(Vec<Line>);

#[derive(Clone, PartialEq, Eq)]
struct Line {
    depth: usize,
    text: String,
    span: Option<Span>,
}

impl Outline {
    /// The same outline without spans, so that it stays the same when only blanks or comments change.
    #[must_use]
    pub fn without_spans(mut self) -> Self {
        for line in &mut self.0 {
            line.span = None;
        }
        self
    }
}

impl fmt::Display for Outline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Line { depth, text, span } in &self.0 {
            write!(f, "{:indent$}{text}", "", indent = 2 * depth)?;
            match span {
                Some(span) => writeln!(f, " @{span:?}")?,
                None => writeln!(f)?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Outline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// What stands on a line below a node.
pub enum Part<'t, K> {
    Child(&'t Node<K>),
    /// A child, after a word for its role.
    Named(&'static str, &'t Node<K>),
    /// A name, an operator or the like, which is no node.
    Leaf(String, Span),
}

impl<K> Part<'_, K> {
    /// The line of an operator, which goes by the name of its variant.
    pub fn operator(operator: &Spanned<impl fmt::Debug>) -> Self {
        Self::Leaf(format!("operator: \"{:?}\"", operator.value).to_lowercase(), operator.span)
    }
}

/// Text as an outline shows it: as a JSON string that is safe to print.
pub fn outline_text(text: &str) -> String {
    printable(&serde_json::Value::from(text).to_string()).into_owned()
}

pub fn outline<K: TreeKind>(root: &Node<K>) -> Outline {
    let mut lines = Vec::new();
    let mut pending = vec![(0, Part::Child(root))];
    while let Some((depth, part)) = pending.pop() {
        let (role, node) = match part {
            Part::Child(node) => (String::new(), node),
            Part::Named(role, node) => (format!("{role}: "), node),
            Part::Leaf(text, span) => {
                lines.push(Line { depth, text, span: Some(span) });
                continue;
            }
        };
        let (heading, parts) = node.kind.outline();
        lines.push(Line { depth, text: role + &heading, span: Some(node.span) });
        pending.extend(parts.into_iter().rev().map(|part| (depth + 1, part)));
    }
    Outline(lines)
}
