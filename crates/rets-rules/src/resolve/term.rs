//! The resolved tree.

use std::slice;

use tercet_core::{Span, Spanned};
use tercet_rulefile::uses::PathStep;

use crate::{
    Function, Value,
    ast::{Arithmetic, Comparison, Expr},
    functions::{Native, Pattern},
    listing::CUSTOM_FIELDS,
    semantics::Lookup,
    vocabulary::VARIABLES,
};

/// A node of a resolved tree.
#[derive(Clone)]
pub(crate) struct Term<'t> {
    /// What is written, inside any parentheses.
    pub(crate) expr: &'t Expr,
    /// Where it stands with them.
    pub(crate) outer: Span,
    pub(crate) kind: TermKind<'t>,
}

#[derive(Clone)]
pub(crate) enum TermKind<'t> {
    Constant(Value<'static>),
    Field(Read<'t>),
    Variable(Variable),
    Or(Vec<Term<'t>>),
    And(Vec<Term<'t>>),
    Not(Box<Term<'t>>),
    Compare(Spanned<Comparison>, Box<[Term<'t>; 2]>),
    Member(Lookup, Box<[Term<'t>; 2]>),
    Arithmetic(Box<Term<'t>>, Vec<(Spanned<Arithmetic>, Term<'t>)>),
    List(Vec<Term<'t>>),
    Call(&'t Function, &'t Native, Vec<Term<'t>>),
    If(Box<[Term<'t>; 3]>),
    /// The text and the pattern, which is compiled if it is a literal.
    Match(Box<[Term<'t>; 2]>, Option<Pattern>),
    /// A custom field, by its group and its name.
    Custom(Box<[Term<'t>; 2]>),
    Picklist {
        field: Read<'t>,
        related: Option<Read<'t>>,
        narrowed: bool,
    },
    Type(Box<Term<'t>>),
    /// What has an error, with those of its parts that could be resolved.
    Invalid(Vec<Term<'t>>),
}

/// A standard field, or a custom one in a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Address<'t> {
    pub(crate) group: Option<&'t str>,
    pub(crate) name: &'t str,
}

impl<'t> Address<'t> {
    pub(crate) fn standard(name: &'t str) -> Self {
        Self { group: None, name }
    }

    /// What reports call it: `Field`, or `Group.Field`.
    pub(crate) fn key(self) -> String {
        match self.group {
            Some(group) => format!("{group}.{}", self.name),
            None => self.name.to_owned(),
        }
    }

    /// The keys that lead to it, as types know them.
    pub(crate) fn path(self) -> Vec<PathStep> {
        let holders = self.group.into_iter().flat_map(|group| [CUSTOM_FIELDS, group]);
        holders.chain([self.name]).map(PathStep::key).collect()
    }

    /// The key of the listing under which it stands.
    pub(crate) fn holder(self) -> &'t str {
        if self.group.is_some() { CUSTOM_FIELDS } else { self.name }
    }
}

/// A place where a field is read.
#[derive(Clone, Copy)]
pub(crate) struct Read<'t> {
    pub(crate) address: Address<'t>,
    /// The name, or the variable that stands for it.
    pub(crate) span: Span,
    pub(crate) is_previous: bool,
    /// Whether it is the rule's own field, written `.ENTRY.` or `.OLDVALUE.`.
    pub(crate) is_entry: bool,
    /// Whether the name stands by itself, with no brackets and no `LAST`.
    pub(crate) is_bare: bool,
}

/// What a name is probably meant to be, if not a field.
pub(crate) enum Word<'t> {
    /// `LAST` and this field.
    Last(&'t str),
    /// This keyword or variable, between dots.
    Dotted(&'static str),
}

impl<'t> Read<'t> {
    pub(crate) fn misspelt_word(&self) -> Option<Word<'t>> {
        let name = Some(self.address.name).filter(|_| !self.is_entry)?;
        let after_last = name.strip_prefix("LAST").filter(|rest| {
            rest.starts_with(|c: char| c.is_ascii_uppercase())
                && rest.contains(|c: char| c.is_ascii_lowercase())
        });
        let in_any_case = ["TRUE", "FALSE", "EMPTY", "NULL", "TODAY", "NOW"];
        let word = match name {
            "CURRENT_DATE" | "CURDATE" => Some("TODAY"),
            "CURRENT_TIMESTAMP" | "SYSDATE" => Some("NOW"),
            _ => in_any_case.into_iter().find(|word| word.eq_ignore_ascii_case(name)),
        };
        let word = word.or(VARIABLES.into_iter().find(|&word| word == name)).filter(|_| self.is_bare);
        after_last.map(Word::Last).or(word.map(Word::Dotted))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Variable {
    /// `.ENTRY.` outside a rule, where the context names the field.
    Entry,
    OldValue,
    Now,
    Today,
    UpdateAction,
    Named(Box<str>),
}

impl<'t> Term<'t> {
    pub(crate) fn span(&self) -> Span {
        self.expr.span
    }

    pub(crate) fn children(&self) -> Vec<&Self> {
        match &self.kind {
            TermKind::Constant(_)
            | TermKind::Field(_)
            | TermKind::Variable(_)
            | TermKind::Picklist { .. } => Vec::new(),
            TermKind::Or(terms)
            | TermKind::And(terms)
            | TermKind::List(terms)
            | TermKind::Call(.., terms)
            | TermKind::Invalid(terms) => terms.iter().collect(),
            TermKind::Not(inner) | TermKind::Type(inner) => vec![inner],
            TermKind::Compare(_, pair)
            | TermKind::Member(_, pair)
            | TermKind::Match(pair, _)
            | TermKind::Custom(pair) => pair.iter().collect(),
            TermKind::Arithmetic(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|(_, term)| term)).collect()
            }
            TermKind::If(parts) => parts.iter().collect(),
        }
    }

    pub(crate) fn constant(&self) -> Option<&Value<'static>> {
        if let TermKind::Constant(value) = &self.kind { Some(value) } else { None }
    }

    /// The field, if it is a `customField` of two literals.
    pub(crate) fn custom_address(&self) -> Option<Address<'_>> {
        let TermKind::Custom(pair) = &self.kind else { return None };
        let [group, name] = pair.each_ref().map(|name| name.constant()?.as_str());
        Some(Address { group: Some(group?), name: name? })
    }

    /// The two sides, if it is `Field = value` for this field.
    pub(crate) fn assignment(&self, field: Address<'_>) -> Option<(Read<'t>, &Self)> {
        let TermKind::Compare(Spanned { value: Comparison::Eq, .. }, pair) = &self.kind else { return None };
        let [Self { kind: TermKind::Field(target), .. }, value] = &**pair else { return None };
        (target.address.name == field.name && !target.is_previous).then_some((*target, value))
    }

    /// The items of a list that is written out.
    pub(crate) fn items(&self) -> Option<&[Self]> {
        match &self.kind {
            TermKind::List(items) => Some(items),
            // What `SET` makes of one value depends on whether that is a list.
            TermKind::Call(function, _, items) if function.lists_arguments => match items.as_slice() {
                [only] if only.constant().is_none() => None,
                _ => Some(items),
            },
            _ => None,
        }
    }

    /// For a membership test, the value that is sought and the items that are written out for it to be among.
    pub(crate) fn sought_among(&self) -> Option<(&Self, &[Self])> {
        let TermKind::Member(lookup, pair) = &self.kind else { return None };
        let [left, right] = &**pair;
        match lookup {
            Lookup::In => Some((left, right.items()?)),
            Lookup::InGroup => Some((left, right.items().unwrap_or(slice::from_ref(right)))),
            Lookup::Contains => Some((right, left.items()?)),
        }
    }
}
