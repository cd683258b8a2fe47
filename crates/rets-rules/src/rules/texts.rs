//! The fields that are equated with text by a detour: through `IIF`, a `SET`, a variable or a custom field.
//!
//! A table's `55802` must stay text in those, or the rule would never fire.

use std::{cell::Cell, collections::HashMap};

use tercet_core::Record;
use tercet_rulefile::uses::PathStep;

use super::set::RuleSet;
use crate::{
    Context, Type, Value,
    ast::Arithmetic,
    functions::{Patterns, TEXT},
    idiom::IDIOM,
    resolve::{Address, Term, TermKind, Variable, resolve},
    types::Use,
};

type Path = Vec<PathStep>;

/// Values that are meant to be of one type.
#[derive(Default)]
struct Group {
    fields: Vec<Path>,
    has_text: bool,
    has_other: bool,
    is_spread: Cell<bool>,
}

impl RuleSet {
    /// The places of those fields. `taken_as` tells what the rules take a field for directly.
    #[doc(hidden)]
    pub fn texts(&self, context: &Context, taken_as: impl Fn(&[PathStep]) -> Type) -> Vec<Path> {
        let (mut groups, mut patterns) = (Vec::new(), Patterns::default());
        for rule in &self.rules {
            let (address, profile) = (rule.address(), rule.tree.profile());
            let (root, _) = resolve(rule.tree.root(), profile, &self.options, Some(address), &mut patterns);
            let (used, value) = rule.action.use_of(&root, address, profile);
            if matches!(used, Use::Store | Use::Picklist) {
                let mut group = Group::of([value], context);
                group.fields.push(address.path());
                groups.push(group);
            }
            let mut pending = vec![value];
            while let Some(term) = pending.pop() {
                groups.extend(groups_of(term, context));
                pending.extend(term.children());
            }
        }
        for group in &mut groups {
            for types in group.fields.iter().map(|path| taken_as(path)).collect::<Vec<Type>>() {
                group.note(types);
            }
        }
        spread(&groups).into_iter().flat_map(|path| (IDIOM.places)(path)).collect()
    }
}

/// The fields of the groups that have text, and of those that share a field with one.
fn spread(groups: &[Group]) -> Vec<&Path> {
    let open = groups.iter().filter(|group| !group.has_other);
    let mut unmet: HashMap<&Path, Vec<&Group>> = HashMap::new();
    for group in open.clone() {
        group.fields.iter().for_each(|path| unmet.entry(path).or_default().push(group));
    }
    let mut pending: Vec<&Group> = open.filter(|group| group.has_text).collect();
    let mut texts = Vec::new();
    while let Some(group) = pending.pop() {
        if group.is_spread.replace(true) {
            continue;
        }
        for path in &group.fields {
            texts.push(path);
            pending.extend(unmet.remove(path).into_iter().flatten());
        }
    }
    texts
}

/// Those that a term makes of its operands.
fn groups_of(term: &Term<'_>, context: &Context) -> Vec<Group> {
    let text = |operand: &Term<'_>| Group { has_text: true, ..Group::of([operand], context) };
    match &term.kind {
        TermKind::Compare(_, pair) => vec![Group::of(pair.iter(), context)],
        TermKind::Member(_, pair) if term.sought_among().is_some() => vec![Group::of(pair.iter(), context)],
        TermKind::Match(pair, _) => pair.iter().map(text).collect(),
        TermKind::Arithmetic(_, rest) if rest.iter().all(|(own, _)| own.value == Arithmetic::Concat) => {
            term.children().into_iter().map(text).collect()
        }
        TermKind::Call(function, _, arguments) => {
            let texts =
                arguments.iter().enumerate().filter(|&(index, _)| is_text(function.signature.takes(index)));
            texts.map(|(_, argument)| text(argument)).collect()
        }
        _ => Vec::new(),
    }
}

impl Group {
    fn of<'t, 's: 't>(terms: impl IntoIterator<Item = &'t Term<'s>>, context: &Context) -> Self {
        let (mut group, mut pending) = (Self::default(), Vec::from_iter(terms));
        while let Some(term) = pending.pop() {
            match &term.kind {
                _ if let Some(items) = term.items() => pending.extend(items),
                TermKind::If(parts) => pending.extend(parts.iter().skip(1)),
                TermKind::Field(read) => group.fields.push(read.address.path()),
                TermKind::Custom(_) => group.fields.extend(term.custom_address().map(Address::path)),
                TermKind::Constant(value) => group.note_value(value),
                TermKind::Variable(Variable::Named(name)) if let Some(json) = context.variable(name) => {
                    group.note_value(&json.view().into())
                }
                TermKind::Call(function, ..) => group.note(function.signature.gives),
                _ => {}
            }
        }
        group
    }

    fn note_value(&mut self, value: &Value<'_>) {
        match value {
            _ if value.is_blank() => {}
            Value::Char(_) if value.as_time().is_none() => self.has_text = true,
            _ => self.has_other = true,
        }
    }

    fn note(&mut self, types: Type) {
        self.has_text |= is_text(types);
        self.has_other |= types.is_only(Type::ANY) && !types.meets(Type::WORDS);
    }
}

fn is_text(types: Type) -> bool {
    types.is_only(TEXT) && types.meets(Type::WORDS)
}
