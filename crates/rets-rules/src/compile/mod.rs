//! From a resolved tree to a program: fields get slots and constant lists are built, once.

mod clauses;
mod program;

use std::{collections::HashMap, sync::Arc};

use tercet_core::{Budget, Diagnostic, Fields, Limits, Span, key::Key, stack::with_stack};
use tercet_syntax::Source;

use crate::{
    List, Options, Profile, Tree, Value,
    functions::{self, Native, Patterns},
    listing,
    resolve::{Address, Read, Term, TermKind, Variable, resolve},
    vocabulary::RETS,
};

pub(crate) use clauses::Clauses;
pub use program::Program;
pub(crate) use program::{Call, Field, Op, OpKind};

impl Tree {
    /// Checks the names and the argument counts of functions, and compiles the expression.
    ///
    /// It has the functions and the limits that the tree was parsed with.
    pub fn compile(&self) -> Result<Program, Diagnostic> {
        self.compile_with(&self.origin.options)
    }

    /// The same, with the functions and limits of `options` instead. The profile stays the tree's own.
    pub fn compile_with(&self, options: impl Into<Options>) -> Result<Program, Diagnostic> {
        let (options, source) = (options.into(), &self.origin.source);
        let (root, errors) = resolve(self.root(), self.profile(), &options, None, &mut Patterns::default());
        let compiled = match errors.into_iter().next() {
            Some(error) => Err(error),
            None => compile(&root, self.profile(), options.limits, &mut Slots::default()),
        };
        let mut program =
            Program { source: source.clone(), ..compiled.map_err(|error| source.attach(error))? };
        if program.reads_previous {
            listing::select_previous(&mut program.fields);
        }
        Ok(program)
    }
}

/// The slots of the fields that the programs of one rule set use.
#[derive(Debug, Default)]
pub(crate) struct Slots(HashMap<String, usize>);

impl Slots {
    pub(crate) fn field(&mut self, address: Address<'_>) -> Field {
        let next = self.0.len();
        let slot = *self.0.entry(address.key()).or_insert(next);
        Field { group: address.group.map(Into::into), name: address.name.into(), slot }
    }

    /// The name of the field in each slot.
    pub(crate) fn into_names(self) -> Vec<Key> {
        let mut slots: Vec<(String, usize)> = self.0.into_iter().collect();
        slots.sort_by_key(|&(_, slot)| slot);
        slots.iter().map(|(name, _)| Key::new(name)).collect()
    }
}

/// It fails if a constant list is past a limit.
pub(crate) fn compile(
    root: &Term<'_>,
    profile: Profile,
    limits: Limits,
    slots: &mut Slots,
) -> Result<Program, Diagnostic> {
    let mut compiler =
        Compiler { limits, slots, size: 0, fields: Fields::default(), reads_previous: false, error: None };
    let root = Arc::new(compiler.op(root));
    let Compiler { size, fields, reads_previous, error, .. } = compiler;
    error.map_or(
        Ok(Program {
            root,
            size,
            limits,
            source: Source::default(),
            fields,
            reads_previous,
            is_crmls: profile == Profile::Crmls,
        }),
        Err,
    )
}

struct Compiler<'c> {
    limits: Limits,
    slots: &'c mut Slots,
    size: usize,
    fields: Fields,
    reads_previous: bool,
    error: Option<Diagnostic>,
}

impl Compiler<'_> {
    fn op(&mut self, term: &Term<'_>) -> Op {
        self.size += 1;
        Op { span: term.span(), clause: Op::UNSHARED, kind: with_stack(|| self.kind(term)) }
    }

    fn all(&mut self, terms: &[Term<'_>]) -> Vec<Op> {
        terms.iter().map(|term| self.op(term)).collect()
    }

    fn each<const N: usize>(&mut self, terms: &[Term<'_>; N]) -> Box<[Op; N]> {
        Box::new(terms.each_ref().map(|term| self.op(term)))
    }

    fn kind(&mut self, term: &Term<'_>) -> OpKind {
        match &term.kind {
            TermKind::Constant(value) => OpKind::Constant(value.clone()),
            TermKind::Field(read) => {
                self.reads_previous |= read.is_previous;
                self.read(read)
            }
            TermKind::Variable(variable) => {
                self.reads_previous |= matches!(variable, Variable::OldValue | Variable::UpdateAction);
                if matches!(variable, Variable::Entry | Variable::OldValue) {
                    self.fields = Fields::everything();
                }
                OpKind::Variable(variable.clone())
            }
            TermKind::Or(operands) => OpKind::Junction { stop_at: true, operands: self.all(operands) },
            TermKind::And(operands) => OpKind::Junction { stop_at: false, operands: self.all(operands) },
            TermKind::Not(operand) => OpKind::Not(Box::new(self.op(operand))),
            TermKind::Compare(operator, pair) => OpKind::Compare(operator.value, self.each(pair)),
            TermKind::Member(lookup, pair) => OpKind::Member(*lookup, self.each(pair)),
            TermKind::Arithmetic(first, rest) => {
                let first = Box::new(self.op(first));
                OpKind::Arithmetic(
                    first,
                    rest.iter().map(|(operator, right)| (operator.value, self.op(right))).collect(),
                )
            }
            TermKind::List(items) => self.list(items, term.span()),
            TermKind::Call(_, native, arguments) => self.call(Native::clone(native), arguments),
            TermKind::If(parts) => OpKind::If(self.each(parts)),
            TermKind::Match(pair, Some(pattern)) => {
                let [text, _] = &**pair;
                OpKind::Match(Box::new(self.op(text)), pattern.clone())
            }
            TermKind::Match(pair, None) => self.call(functions::match_computed(), pair.as_slice()),
            TermKind::Custom(pair) => {
                listing::select(&mut self.fields, listing::CUSTOM_FIELDS);
                OpKind::Custom(self.each(pair))
            }
            TermKind::Picklist { field, related, narrowed } => {
                listing::select(&mut self.fields, listing::PROPERTY_TYPE);
                let related = related.map(|related| Box::new(self.field(related.address)));
                OpKind::Picklist { field: Box::new(self.field(field.address)), related, narrowed: *narrowed }
            }
            TermKind::Type(subject) => OpKind::Type(Box::new(self.op(subject))),
            // It has been reported, and is never run.
            TermKind::Invalid(_) => OpKind::Constant(Value::Empty),
        }
    }

    fn read(&mut self, read: &Read<'_>) -> OpKind {
        let field = self.field(read.address);
        match (read.address.group, read.is_previous) {
            (Some(_), is_previous) => OpKind::OwnCustom { field: Box::new(field), is_previous },
            (None, true) => OpKind::Last(field),
            (None, false) => OpKind::Field(field),
        }
    }

    fn field(&mut self, address: Address<'_>) -> Field {
        listing::select(&mut self.fields, address.holder());
        self.slots.field(address)
    }

    fn call(&mut self, native: Native, arguments: &[Term<'_>]) -> OpKind {
        let spans = arguments.iter().map(Term::span).collect();
        OpKind::Call(Box::new(Call { native, arguments: self.all(arguments), spans }))
    }

    fn list(&mut self, items: &[Term<'_>], span: Span) -> OpKind {
        let items = self.all(items);
        let constant =
            |op: &Op| if let OpKind::Constant(value) = &op.kind { Some(value.clone()) } else { None };
        let Some(values) = items.iter().map(constant).collect() else { return OpKind::List(items) };
        match List::build(values, &Budget::new(RETS, &self.limits), span) {
            Ok(list) => OpKind::Constant(Value::List(list)),
            Err(error) => {
                self.error.get_or_insert(error);
                OpKind::List(items)
            }
        }
    }
}
