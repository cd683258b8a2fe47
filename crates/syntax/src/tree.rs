//! What the trees of all dialects can do: be compared, and be built by a program.

use std::fmt;

use tercet_core::{Diagnostic, Kind, Limits, Node, Span};

use crate::{Grammar, Part, SyntaxCode, outline, parse, text::quoted};

/// A dialect's kinds of node, as the shared code needs to know them.
pub trait TreeKind: Kind + Clone + fmt::Display {
    /// Any kind that has no children.
    const LEAF: Self;

    /// The words on its line of an outline, and what stands below.
    fn outline(&self) -> (String, Vec<Part<'_, Self>>);

    /// The tree in the one spelling that stands for all: without needless brackets, and with chains flat.
    fn canonical(root: Node<Self>) -> Node<Self>;
}

/// `first` alone, or one flat node of it and the operands after it.
#[inline(always)]
pub fn joined_by<K>(kind: fn(Vec<Node<K>>) -> K) -> impl Fn((Node<K>, Vec<Node<K>>)) -> Node<K> {
    #[inline(always)]
    move |(first, mut operands)| {
        let Some(last) = operands.last() else { return first };
        let span = first.span.to(last.span);
        operands.insert(0, first);
        Node { span, kind: kind(operands) }
    }
}

/// The only one of the operands that a program gives, or else one node of them all.
pub fn built_of<K: Kind>(
    operands: impl IntoIterator<Item = Node<K>>,
    kind: fn(Vec<Node<K>>) -> K,
) -> Node<K> {
    match <[Node<K>; 1]>::try_from(Vec::from_iter(operands)) {
        Ok([only]) => only,
        Err(others) => Node::new(kind(others)),
    }
}

/// A node inside a prefix operator or a pair of brackets.
pub fn wrapped_in<K>(kind: fn(Box<Node<K>>) -> K) -> impl Fn((Span, Node<K>)) -> Node<K> {
    move |(around, inner)| Node { span: around.to(inner.span), kind: kind(Box::new(inner)) }
}

/// An operand as it is printed: in parentheses if its own precedence is below the `least` that its place takes.
pub fn operand<T: fmt::Display>(text: T, own: u8, least: u8) -> impl fmt::Display {
    fmt::from_fn(move |f| if own < least { write!(f, "({text})") } else { text.fmt(f) })
}

/// Replaces each operand in which `inner` finds operands of the same operator by those.
pub fn flatten<K>(operands: &mut Vec<Node<K>>, inner: impl Fn(&mut K) -> Option<&mut Vec<Node<K>>>) {
    for mut operand in std::mem::take(operands) {
        match inner(&mut operand.kind) {
            Some(nested) => operands.append(nested),
            None => operands.push(operand),
        }
    }
}

/// A decimal number without the sign and the zeros that change nothing.
pub fn canonical_number(written: &str) -> String {
    let (whole, fraction) = written.split_once('.').unwrap_or((written, ""));
    if whole.len() > 15 {
        // With a point it is a float, which may round a number of this size.
        return written.to_owned();
    }
    let sign = if whole.starts_with('-') { "-" } else { "" };
    format!("{sign}{}.{}", whole.trim_start_matches(['+', '-', '0']), fraction.trim_end_matches('0'))
}

/// Whether two trees differ in nothing but spans and spelling.
pub fn same_tree<K: TreeKind>(a: &Node<K>, b: &Node<K>) -> bool {
    let [a, b] = [a, b].map(|root| outline(&K::canonical(root.clone())).without_spans());
    a == b
}

/// The text of a tree that a program has built, and that text's own tree, which must be the same.
pub fn written_and_parsed<G: Grammar<Kind: TreeKind>>(
    root: Node<G::Kind>,
    write: impl FnOnce(&Node<G::Kind>) -> String,
    extended: bool,
    limits: &Limits,
) -> Result<(String, Node<G::Kind>), Diagnostic> {
    let invalid = |cause: String| {
        G::NAMESPACE.error(SyntaxCode::InvalidTree, format!("no text parses to this tree: {cause}"))
    };
    // A level of brackets holds at most eight levels of operators.
    let deepest = limits.nesting.saturating_add(1).saturating_mul(8);
    if depth(&root) > deepest {
        take_apart(root);
        return Err(invalid(format!("it is past the limit of {deepest} nested nodes")));
    }
    let text = write(&root);
    match parse::<G>(&text, extended, limits) {
        Ok(parsed) if same_tree(&parsed, &root) => Ok((text, parsed)),
        Ok(_) => Err(invalid(format!("{} means something else", quoted(&text)))),
        Err(error) => {
            let (cause, span) = (error.diagnostic.message(), error.diagnostic.span());
            Err(invalid(format!("in {}, {cause}", quoted(&text))).with_label(span, "here").with_source(text))
        }
    }
}

fn depth<K: Kind>(root: &Node<K>) -> usize {
    let (mut level, mut depth) = (vec![root], 0);
    while !level.is_empty() {
        level = level.into_iter().flat_map(Node::children).collect();
        depth += 1;
    }
    depth
}

/// Drops a tree that is too deep for the recursion of its destructor.
fn take_apart<K: TreeKind>(root: Node<K>) {
    let mut pending = vec![root.kind];
    while let Some(mut kind) = pending.pop() {
        pending
            .extend(kind.children_mut().into_iter().map(|child| std::mem::replace(&mut child.kind, K::LEAF)));
    }
}
